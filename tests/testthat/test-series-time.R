ahead <- function(index, n_ahead) time_ahead(series_time(index), length(index), n_ahead)$index

test_that("dates and time zones come back unchanged", {
  indexes <- list(
    as.Date("2020-01-01") + 1:50, as.POSIXct("2020-03-07 16:00", tz = "America/New_York") + 3600 * 1:50,
    zoo::as.yearmon(2000 + 1:50 / 12), zoo::as.yearqtr(2000 + 1:50 / 4)
  )
  for (index in indexes) {
    original <- xts::xts(ftse[1:50], index)
    expect_equal(with_time(ftse[1:50], read_series(original)$time), original)
    expect_equal(with_time(ftse[1:50], read_series(data.frame(index, ftse[1:50]))$time), original)
  }
  monthly <- ts(ftse[1:50], start = c(1999, 7), frequency = 12)
  expect_equal(with_time(ftse[1:50], read_series(monthly)$time), monthly)
})

test_that("series without dates get rugarch's index", {
  first <- function(x) format(zoo::index(as_xts(ftse[1:9], read_series(x)$time))[1])
  expect_identical(first(ftse[1:9]), "1970-01-02")
  expect_identical(first(ts(ftse[1:9], start = 1991.5, frequency = 260)), "1970-01-02")
  expect_identical(first(ts(ftse[1:9], start = 2000, frequency = 4)), "2000 Q1")
  expect_identical(first(ts(ftse[1:9], start = 1900)), "1900-01-01")
  expect_identical(time_index(time_rows(series_time(), 5:6), 2), 5:6)
})

test_that("later periods keep to the calendar of the series", {
  all_days <- as.Date("2021-02-01") + 0:39
  trading <- all_days[as.POSIXlt(all_days)$wday %in% 1:5]
  expect_identical(format(ahead(all_days, 2)), c("2021-03-13", "2021-03-14"))
  expect_identical(format(ahead(trading, 6)[c(1, 6)]), c("2021-03-15", "2021-03-22"))
  expect_identical(format(ahead(as.Date("2021-01-01") + 7 * 0:3, 1)), "2021-01-29")
  firsts <- seq(as.Date("2019-01-01"), by = "month", length.out = 14)
  expect_identical(format(ahead(firsts, 2)), c("2020-03-01", "2020-04-01"))
  expect_identical(format(ahead(firsts - 1, 2)), c("2020-02-29", "2020-03-31"))
  closes <- as.POSIXct(paste(trading, "16:00"), tz = "America/New_York")
  expect_identical(format(ahead(closes, 1), "%F %R %Z"), "2021-03-15 16:00 EDT")
  expect_equal(ahead(zoo::as.yearmon(firsts), 1), zoo::as.yearmon(2020 + 2 / 12))
  expect_equal(time_ahead(series_time(), 100, 2)$index, 101:102)
})
