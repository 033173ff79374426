test_that("rolling forecasts have rugarch's figures and labels", {
  forecast <- ugarchforecast(known_ugarch(), ftse[1:60], n.ahead = 2, n.roll = 2, out.sample = 10)
  expect_figures(sigma(forecast), c(0.808951, 0.813212, 0.820641, 0.824611, 0.79349, 0.798144))
  expect_identical(dimnames(fitted(forecast)), list(c("T+1", "T+2"), c("1970-02-20", "1970-02-21", "1970-02-22")))
  expect_named(forecast@forecast, c("n.ahead", "N", "n.start", "n.roll", "sigmaFor", "seriesFor"))
  expect_equal(quantile(forecast, 0.05), 0.05 + qnorm(0.05) * sigma(forecast))
  monthly <- ts(ftse[1:200], start = 1990, frequency = 12)
  expect_identical(colnames(sigma(ugarchforecast(known_ugarch(), monthly))), format(zoo::as.yearmon("2006-08")))
})

test_that("one-step forecasts over the held-out periods are the filter's volatilities", {
  fit <- ugarchfit(ugarchspec(), dated_ftse(), out.sample = 50)
  spec <- getspec(fit)
  setfixed(spec) <- as.list(coef(fit))
  filtered <- ugarchfilter(spec, ftse, n.old = 1809)
  forecast <- ugarchforecast(fit, n.ahead = 1, n.roll = 49)
  expect_figures(sigma(forecast), as.numeric(sigma(filtered))[1810:1859], 1e-10)
  expect_figures(fitted(forecast), as.numeric(fitted(filtered))[1810:1859], 1e-10)
})

test_that("future regressors are used, whether or not the specification covers the held-out periods", {
  future <- two_regressors(1850:1853)
  for (rows in c(1859, 1849)) {
    forecast <- ugarchforecast(
      regressor_ugarch(two_regressors(seq_len(rows))), ftse, n.ahead = 2, n.roll = 2, out.sample = 10,
      external.forecasts = list(mregfor = future, vregfor = future)
    )
    expect_figures(fitted(forecast), c(0.00567459, 0.00214318, -0.0470745, 0.077741, -0.0442619, -0.0145906))
    expect_figures(sigma(forecast), c(1.0802, 1.0818, 1.0464, 1.0455, 1.06117, 1.06345))
  }
})

test_that("missing future regressors warn, and are the held-out values and then the means", {
  x <- two_regressors(1:1859)
  future <- rbind(x[1859, ], colMeans(x[-1859, ]))
  forecast <- function(...) {
    ugarchforecast(regressor_ugarch(x), ftse, n.ahead = 2, out.sample = 1, external.forecasts = list(...))
  }
  expect_warning(assumed <- forecast(vregfor = future), "held-out values for 1 period.*means.*mregfor")
  expect_equal(fitted(assumed), fitted(forecast(mregfor = future, vregfor = future)))
  expect_error(forecast(mregfor = future[1, , drop = FALSE], vregfor = future), "Give 2 rows")
})

test_that("the component model reports its permanent variance", {
  coef <- list(mu = 0.05, omega = 0.005, alpha1 = 0.05, beta1 = 0.7, eta11 = 0.99, eta21 = 0.03)
  spec <- plain_ugarch(list(model = "csGARCH"), fixed.pars = coef)
  expect_figures(ugarchfilter(spec, ftse)@filter$q[c(1, 2, 1859)], c(0.5, 0.477806, 1.13487))
  # The second step is omega + eta11 * q, as the shock has mean zero.
  expect_figures(ugarchforecast(spec, ftse, n.ahead = 2)@forecast$qFor, c(1.116145, 0.005 + 0.99 * 1.116145))
  expect_equal(persistence(spec), c(Transitory = 0.75, Permanent = 0.99))
  expect_figures(halflife(ugarchfilter(spec, ftse)), c(2.409421, 68.96756))
})

test_that("fpm() has rugarch's figures and shapes", {
  forecast <- function(...) ugarchforecast(known_ugarch(), ftse, ...)
  expected <- matrix(c(2.491583, 1.413897, 0.375, 8), dimnames = list(c("MSE", "MAE", "DAC", "N"), "1975-01-26"))
  expect_equal(fpm(forecast(out.sample = 8)), expected, tolerance = 1e-6)
  rolling <- forecast(n.ahead = 1, n.roll = 20, out.sample = 20)
  expect_equal(fpm(rolling), data.frame(MSE = 1.72683, MAE = 1.08402, DAC = 0.3), tolerance = 1e-5)
  first <- data.frame(SE = 0.000958026, AE = 0.030952, DAC = 1L, row.names = "1975-01-15")
  expect_equal(fpm(rolling, summary = FALSE)[1, ], first, tolerance = 1e-5)
  late <- fpm(forecast(n.ahead = 6, n.roll = 4, out.sample = 7))
  expect_figures(late["N", ], c(6, 6, 5, 4, 3))
  expect_identical(unname(is.na(late["MSE", ])), c(FALSE, FALSE, FALSE, TRUE, TRUE))
  expect_error(fpm(forecast()), "at least 5")
})

test_that("mistakes in the call get advice", {
  fit <- ugarchfit(plain_ugarch(), ftse)
  expect_warning(forecast <- ugarchforecast(fit, n.head = 1), "Did you mean `n.ahead`")
  expect_identical(dim(sigma(forecast)), c(10L, 1L))
  expect_warning(ugarchforecast(fit, 5), "Name the horizon")
  expect_warning(ugarchforecast(fit, data = dax), "setfixed")
  expect_silent(ugarchforecast(fit, data = dated_ftse()))
  expect_warning(ugarchforecast(fit, out.sample = 5), "Give it to `ugarchfit")
  expect_error(ugarchforecast(fit, n.roll = 5), "out.sample = 5")
  expect_error(ugarchforecast(fit, n.ahead = 1e9), "n.ahead")
  expect_error(ugarchforecast(known_ugarch()), "needs `data`")
  expect_error(ugarchforecast(garchFit(~ garch(1, 1), ftse)), "predict")
})
