fit <- garchFit(~ arma(1, 0) + garch(1, 1), ftse)
skewed <- garchFit(~ arma(1, 0) + garch(1, 1), ftse, cond.dist = "sstd")

test_that("intervals, VaR and ES are fGarch's", {
  from_fgarch <- c(
    0.113982, 0.0530722, 1.1335, 1.13341, 1.1335, 1.13086, -1.7343, -1.79506, 1.93965, 1.8786, 2.71602, 2.77034,
    3.33692, 3.3898
  )
  forecast <- predict(skewed, 2, level = 0.9, p_loss = 0.01)
  expect_named(forecast[-(1:3)], c("lowerInterval", "upperInterval", "VaR", "ES"))
  expect_equal(unlist(forecast, use.names = FALSE), from_fgarch, tolerance = 1e-3)
  expect_equal(VaR(skewed, 0.01, n.ahead = 2), forecast$VaR)
  expect_equal(tail(VaR(skewed, 0.01), 2), c("1858" = 2.75986, "1859" = 2.87623), tolerance = 1e-3)
  expect_equal(unname(tail(ES(skewed, c(0.05, 0.01))[, "1%"], 2)), c(3.38327, 3.50026), tolerance = 1e-3)
  expect_equal(predict(fit, 3, mse = "uncond")$meanError, c(0.7922134, 0.7951116, 0.7951328), tolerance = 1e-3)
  expect_equal(predict(fit, 1, crit_val = c(-1, 2))$upperInterval, 2.459858, tolerance = 1e-5)
  quasi <- predict(garchFit(~ garch(1, 1), ftse, cond.dist = "QMLE"), 1, conf = 0.95)
  expect_equal(c(quasi$lowerInterval, quasi$upperInterval), c(-2.291583, 2.19792), tolerance = 1e-5)
})

test_that("cumulative forecasts add up the AR weights", {
  single <- predict(fit, 3)
  total <- predict(fit, 3, cumulative = TRUE)
  weights <- rev(cumsum(coef(fit)[["ar1"]]^(0:2)))
  expect_equal(total$meanForecast, cumsum(single$meanForecast))
  expect_equal(total$meanError[3], sqrt(sum(weights^2 * single$standardDeviation^2)))
})

test_that("paths agree with the closed forms, and repeat", {
  set.seed(1)
  for (cumulative in c(FALSE, TRUE)) {
    exact <- predict(fit, 5, level = 0.9, p_loss = 0.05, cumulative = cumulative)
    paths <- predict(fit, 5, level = 0.9, p_loss = 0.05, cumulative = cumulative, method = "simulation", nsim = 40000)
    expect_equal(unlist(paths[names(exact)[-1]]), unlist(exact[-1]), tolerance = 0.02)
    expect_true(all(paths$lowerVolatility[-1] < paths$standardDeviation[-1]))
  }
  draw <- function() withr::with_seed(2, predict(fit, 2, method = "bootstrap", nsim = 40000, p_loss = 0.05))
  expect_identical(draw(), draw())
  z <- scale(residuals(fit, standardize = TRUE)[-1])
  first <- predict(fit, 1)
  expect_equal(draw()$VaR[1], -first$meanForecast - first$meanError * quantile(z, 0.05)[[1]], tolerance = 0.03)
})

test_that("VaR over several periods of the sample is what was forecast before them", {
  early <- garchFit(~ arma(1, 0) + garch(1, 1), ftse[1:1000])
  whole <- VaR(garchFilter(early, ftse[1001:1010]), 0.01, periods = 10)
  expect_equal(whole[[1010]], VaR(early, 0.01, n.ahead = 10, cumulative = TRUE)[10])
  expect_identical(unname(which(is.na(whole))), 1:10)
})

test_that("new observations give the same volatilities one at a time and all at once", {
  data <- data.frame(day = as.Date("2010-01-01") + 1:1005, y = ftse[1:1005], x = dax[1:1005])
  for (formula in c(y ~ ma(1) + aparch(1, 1), y ~ x + inmean() + egarch(1, 1, xreg = abs(x)))) {
    early <- garchFit(formula, data[1:1000, ])
    at_once <- garchFilter(early, data[1001:1005, ])
    in_turn <- Reduce(function(fit, row) garchFilter(fit, data[row, ]), 1001:1005, early)
    expect_identical(sigma(in_turn), sigma(at_once))
    expect_equal(at_once@sigma.t[1:1000], early@sigma.t)
    ahead <- suppressWarnings(predict(early, 1, newdata = data[1001, ]))
    expect_equal(at_once@sigma.t[1001], ahead$standardDeviation)
    expect_identical(at_once@fit$matcoef, early@fit$matcoef)
    expect_identical(names(at_once@data), format(data$day))
  }
  expect_error(garchFilter(early, data[1000:1005, ]), "only the later")
  expect_error(garchFilter(early, ftse[1001]), "lacks \"x\"")
  spec <- garchSpec(~ arma(1, 0) + garch(1, 1), fixed = coef(fit))
  expect_equal(garchFilter(spec, ftse)@sigma.t, fit@sigma.t)
})

test_that("the news impact curve is the equation at the long-run variance", {
  spec <- garchSpec(~ gjr(1, 1), fixed = c(omega = 0.1, alpha1 = 0.05, gamma1 = 0.1, beta1 = 0.8))
  curve <- newsimpact(spec, z = c(-2, 0, 2))
  expect_named(curve, c("zy", "zx", "yexpr", "xexpr"))
  expect_equal(curve$zy, 0.9 + c(0.15, 0, 0.05) * 4)
  expect_equal(uncmean(garchSpec(list(mu = 1, ar = 0.5))), 2)
})

test_that("what does not exist or does not apply is said", {
  expect_warning(predict(fit, n.head = 1), "Did you mean `n.ahead`")
  expect_error(predict(fit, 0), "n.ahead")
  expect_error(predict(fit, level = 95), "probability")
  expect_error(VaR(fit, method = "bootstrap"), "n.ahead")
  expect_warning(VaR(fit, 0.95), "p_loss = 0.05")
  integrated <- garchFit(~ igarch(1, 1), ftse)
  expect_warning(uncvariance(integrated), "persistence below 1")
  expect_warning(halflife(integrated), "no half-life")
  heavy <- garchFit(~ egarch(1, 1), ftse, cond.dist = "std")
  expect_warning(predict(heavy, 2, method = "simulation", nsim = 10), "does not exist")
})

test_that("after QMLE, VaR and ES come from the residuals, as the intervals do", {
  quasi <- garchFit(~ garch(1, 1), ftse[1:1000], cond.dist = "QMLE")
  worst <- sort(residuals(quasi, standardize = TRUE))[1:250]
  forecast <- predict(quasi, 1, level = 0.5, p_loss = 0.25)
  expect_equal(forecast$VaR, -forecast$lowerInterval)
  expect_equal(c(forecast$VaR, forecast$ES), -forecast$meanForecast - forecast$meanError * c(max(worst), mean(worst)))
})

test_that("sums and quantiles of paths are R's own, and a tail beyond the sample is flagged", {
  for (periods in c(1, 7)) {
    paths <- matrix(ftse[seq_len(periods * 30)], periods)
    expect_equal(c(running_sums(paths)), c(apply(paths, 2, cumsum)))
    expect_equal(path_quantiles(paths, c(0.03, 0.5)), t(apply(paths, 1, quantile, c(0.03, 0.5), names = FALSE)))
  }
  expect_warning(VaR(fit, 0.001, n.ahead = 1, method = "simulation", nsim = 100), "Raise `nsim`")
  expect_warning(ES(fit, 2e-4, n.ahead = 1, method = "bootstrap"), "1859 residuals")
})

test_that("the horizon is that of newdata, unless it is given", {
  driven <- garchFit(y ~ x + garch(1, 1), data.frame(y = ftse, x = dax))
  ahead <- predict(driven, newdata = data.frame(x = 1:12))
  expect_equal(ahead$meanForecast, coef(driven)[[1]] + coef(driven)[[2]] * 1:12)
  expect_identical(nrow(predict(driven, 2, newdata = 1:12)), 2L)
})

test_that("a result of ugarchfit() is carried on as ugarchfilter() does with n.old", {
  spec <- function(x, ...) ugarchspec(list(model = "gjrGARCH"), list(external.regressors = x), ...)
  for (x in list(NULL, cbind(dax[1:1005]))) {
    early <- ugarchfit(spec(x), ftse[1:1005], out.sample = 5)
    later <- cbind(r = ftse[1001:1005], mxreg1 = x[1001:1005])
    in_turn <- garchFilter(garchFilter(early, later[1, , drop = FALSE]), later[-1, , drop = FALSE])
    expected <- ugarchfilter(spec(x, fixed.pars = coef(early)), ftse[1:1005], n.old = 1000)
    expect_equal(in_turn@filter[c("sigma", "residuals", "LLH")], expected@filter[c("sigma", "residuals", "LLH")])
    expect_equal(sigma(in_turn), sigma(expected))
    expect_identical(capture.output(in_turn), capture.output(expected))
  }
  expect_error(garchFilter(early, ftse[1001]), "lacks \"mxreg1\"")
})
