y <- ftse[1:100]
x <- dax[1:100]
days <- as.Date("2020-01-01") + 1:100
dated <- read_series(xts::xts(y, days))
regressors <- function(x, series = dated) suppressMessages(read_regressors(x, series, "xreg"))

test_that("regressors come in any container", {
  for (given in list(x, cbind(x), data.frame(x), zoo::zoo(x, days), data.frame(days, x)[100:1, ], ts(x))) {
    expect_identical(unname(regressors(given)), matrix(x))
  }
  expect_identical(regressors(data.frame(trend = 1:100, up = x > 0)), cbind(trend = 1:100, up = as.double(x > 0)))
  expect_null(regressors(NULL))
  expect_error(regressors(factor(x > 0, labels = c("down", "up"))), "model.matrix")
})

test_that("regressors follow their series through dropped and reversed rows", {
  series <- suppressMessages(read_series(data.frame(days, y = replace(y, 1, NA))[100:1, ]))
  expect_identical(c(regressors(rev(replace(x, 1, NA)), series)), x[-1])
  expect_identical(c(regressors(rev(x[-1]), series)), x[-1])
  expect_error(regressors(x[1:60], series), "60 rows but the series has 100", class = "rustgarch_data_error")
})

test_that("dated regressors are matched by date", {
  expect_identical(c(regressors(xts::xts(c(9, x, 9), days[1] + -1:100))), x)
  expect_identical(c(regressors(xts::xts(x, as.POSIXct(format(days), tz = "Asia/Tokyo")))), x)
  expect_identical(c(regressors(ts(c(9, x), start = 1900), read_series(ts(y, start = 1901)))), x)
  expect_error(regressors(xts::xts(x, days)[-40]), paste0(days[40], ".*99 rows.*100"))
  expect_error(regressors(xts::xts(1:4, zoo::as.yearmon(2020 + 0:3 / 12))), "4 rows")
  expect_warning(shifted <- regressors(xts::xts(x, days - 1)), "by position")
  expect_identical(c(shifted), x)
  expect_silent(regressors(as_xts(x, series_time())))
})

test_that("a lagged regressor shortens the series and the other regressors", {
  given <- list(mean = c(NA, NA, x[1:98]), none = NULL, variance = x^2)
  expect_message(aligned <- align_regressors(dated, given), "2 periods at the start, where `mean`")
  expect_identical(aligned$series$values, y[-(1:2)])
  expect_identical(aligned$series$time$index, days[-(1:2)])
  expect_identical(lapply(aligned$regressors, c), list(mean = x[1:98], none = NULL, variance = x[-(1:2)]^2))
  gap <- list(xreg = cbind(a = x, b = replace(x, 40, NA)))
  expect_error(align_regressors(dated, gap), paste0("\"b\".*position 40 \\(", days[40]))
})

test_that("collinear columns are named, in any unit", {
  dummies <- cbind(up = x > 0, size = 1e-8 * y, down = x <= 0)
  expect_error(check_collinear(dummies, "xreg", TRUE), "\"down\" is collinear with the constant, \"up\",")
  expect_silent(check_collinear(dummies, "xreg", FALSE))
  expect_error(check_collinear(cbind(x, never = 0), "xreg", TRUE), "\"never\" is zero")
})

test_that("future regressors are picked by name or order, and must be complete", {
  future <- function(x, n) read_future_regressors(x, n, c("a", "b"), "newdata")
  expected <- cbind(a = c(1, 2), b = c(4, 5))
  expect_identical(future(data.frame(b = 4:6, other = 0, a = 1:3), 2), expected)
  expect_identical(future(cbind(1:2, 4:5), 2), expected)
  expect_identical(future(c(b = 4, a = 1), 1), expected[1, , drop = FALSE])
  expect_error(future(expected, 3), "2 rows.*Give 3 rows")
  expect_error(future(NULL, 3), "missing")
  expect_error(future(cbind(1:2, c(4, NA)), 2), "missing value")
})
