test_that("autocorTest() is stats' Ljung-Box test", {
  ours <- autocorTest(ftse, lag = 10, fitdf = 2)
  theirs <- Box.test(ftse, 10, "Ljung-Box", fitdf = 2)
  expect_s3_class(ours, "htest")
  expect_equal(unname(unlist(ours[1:3])), unname(unlist(theirs[1:3])))
  expect_identical(ours$data.name, "ftse")
})

test_that("archTest() is the regression of the squares on their lags, in any unit", {
  lagged <- embed((dax - mean(dax))^2, 6)
  regression <- summary(lm(lagged[, 1] ~ lagged[, -1]))
  for (unit in c(1e-6, 1, 1e6)) {
    expect_equal(archTest(unit * dax, 5, demean = TRUE)$statistic, c(LM = 1854 * regression$r.squared))
  }
  f <- archTest(dax, 5, "F", demean = TRUE)
  expect_equal(unname(c(f$statistic, f$parameter)), unname(regression$fstatistic))
  expect_equal(unname(archTest(dax, 5, "Ljung")$statistic), unname(Box.test(dax^2, 5, "Ljung-Box")$statistic))
})

test_that("models of the mean are tested by their residuals", {
  model <- lm(dax ~ ftse)
  expect_equal(archTest(model)$statistic, archTest(residuals(model))$statistic)
  expect_equal(archTest(model, 5, "F")$parameter, c(df1 = 5, df2 = 1859 - 10 - 2))
  model <- arima(ftse, c(1, 0, 0))
  expect_equal(autocorTest(model)$statistic, autocorTest(residuals(model))$statistic)
})

test_that("tests that cannot be made say why", {
  expect_error(archTest(dax[1:20]), "20 observations.*at least 26", class = "rustgarch_data_error")
  expect_error(archTest(dax, lag = 0), "`lag`", class = "rustgarch_argument_error")
  expect_error(archTest(rep(c(1, -1), 50)), "squares.*constant")
  expect_error(autocorTest(dax, 2, fitdf = 2), "`fitdf`")
  expect_identical(ljung_box(dax[1:12], c(5, 20))$df, c(5, NA))
})

test_that("autocorrelations are stats', with errors that allow for ARCH", {
  ours <- autocorrelations(dax, 20)
  expect_equal(ours$acf, c(acf(dax, 20, plot = FALSE)$acf)[-1])
  expect_equal(ours$pacf, c(pacf(dax, 20, plot = FALSE)$acf))
  squares <- (dax - mean(dax))^2
  expect_equal(ours$robust_se[2], sqrt(sum(head(squares, -2) * tail(squares, -2))) / sum(squares))
})

test_that("realized volatility is measured within calendar periods", {
  days <- as.Date("2019-11-01") + 0:425
  r <- xts::xts(dax[1:426], days)
  by_period <- function(spelling, measure) as.vector(tapply(dax[1:426], format(days, spelling), measure))
  usual <- function(x) sqrt(length(x) * var(x))
  expect_equal(realizedVolatility(r), ts(by_period("%Y-%m", usual), start = c(2019, 11), frequency = 12))
  expect_equal(realizedVolatility(r, "year"), ts(by_period("%Y", usual), start = 2019))
  expect_equal(tsp(realizedVolatility(r, "quarter")), c(2019.75, 2020.75, 4))
  weekly <- realizedVolatility(r, "week", "squares")
  expect_equal(as.vector(weekly), by_period("%G-%V", function(x) sqrt(sum(x^2))))
  expect_identical(format(zoo::index(weekly)[1]), "2019-11-03")
  expect_s3_class(arima(log(weekly), c(1, 0, 0)), "Arima")
  expect_equal(realizedVolatility(dax[1:50], by = 21), ts(c(usual(dax[1:21]), usual(dax[22:42]))))
  expect_equal(c(realizedVolatility(ts(dax[1:480], 2000, frequency = 240))), c(realizedVolatility(dax[1:480], 20)))
})

test_that("realized volatility uses the data's own days, and flags thin periods", {
  hours <- as.POSIXct("2020-01-01", tz = "Asia/Tokyo") + 3600 * 0:47
  daily <- realizedVolatility(xts::xts(dax[1:48], hours), "day", "squares")
  expect_equal(as.vector(daily), sqrt(colSums(matrix(dax[1:48]^2, 24))))
  gap <- xts::xts(dax[1:40], as.Date("2020-01-01") + c(0:19, 60:79))
  expect_warning(monthly <- realizedVolatility(gap), "NA in 1 period")
  expect_identical(is.na(c(monthly)), c(FALSE, TRUE, FALSE))
  expect_error(realizedVolatility(gap, "day"), "two returns")
  expect_error(realizedVolatility(dax), "no dates")
})
