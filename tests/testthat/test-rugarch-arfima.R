# The figures in this file are rugarch 1.5-6's.
test_that("a fit and its forecast are rugarch's", {
  fit <- arfimafit(arfimaspec(list(armaOrder = c(1, 0)), "std"), ftse)
  expect_equal(likelihood(fit), -2157.336063, tolerance = 1e-8)
  expect_equal(coef(fit), c(mu = 0.0437243, ar1 = 0.0650149, sigma = 0.7893088, shape = 6.8523148), tolerance = 1e-3)
  forecast <- arfimaforecast(fit, n.ahead = 2)
  expect_equal(as.vector(forecast@forecast[[5]]), c(0.1073675, 0.0478620), tolerance = 1e-3)
  spec <- getspec(fit)
  setfixed(spec) <- as.list(coef(fit))
  filtered <- arfimafilter(spec, ftse)
  expect_equal(residuals(filtered), residuals(fit))
  expect_equal(fitted(arfimaforecast(spec, ftse, n.ahead = 2)), fitted(forecast))
  expect_output(show(spec), "ARFIMA Model Spec.*ARFIMA\\(1,0,0\\)")
  expect_output(show(fit), "ARFIMA Model Fit.*Robust Standard Errors.*Weighted Ljung-Box.*ARCH LM Tests.*Nyblom")
  expect_output(show(filtered), "Filter Parameters.*Lag\\[p\\+q\\+5\\]\\[6\\].*ARCH Lag\\[10\\]")
  expect_output(show(forecast), "0-roll forecast")
})

test_that("paths take standardised shocks or residuals, as in rugarch", {
  spec <- arfimaspec(fixed.pars = list(mu = 0.5, ar1 = 0.3, ma1 = 0.2, sigma = 2))
  shocks <- function(type) list(name = "sample", distfit = matrix(c(1, -2, 0.5, 1.5)), type = type)
  path <- arfimapath(spec, 4, custom.dist = shocks("z"))
  expect_equal(path@path, list(seriesSim = matrix(c(2.5, -2.5, -0.2, 3.49)), residSim = matrix(c(2, -4, 1, 3))))
  started <- arfimapath(spec, 4, prereturns = 3, preresiduals = 1, custom.dist = shocks("res"))
  expect_equal(as.vector(fitted(started)), c(2.45, -0.715, 0.2355, 2.02065))
  expect_output(show(arfimasim(arfimafilter(spec, ftse), 5)), "ARFIMA Model Simulation.*Seed Series.Mean.*Actual")
})

test_that("simulated long memory is recovered", {
  terms <- list(armaOrder = c(0, 0), arfima = TRUE, include.mean = FALSE)
  spec <- arfimaspec(terms, fixed.pars = list(arfima = 0.3, sigma = 2))
  study <- arfimadistribution(spec, 1000, m.sim = 10, rseed = 1)
  expect_equal(colMeans(as.data.frame(study)), c(arfima = 0.3, sigma = 2), tolerance = 0.03)
  expect_named(as.data.frame(study, which = "stats"),
               c("llh", "uncmean", "maxret", "minret", "meanret", "kurtosis", "skewness"))
})

test_that("a roll of a constant mean forecasts the window's mean and standard deviation", {
  roll <- arfimaroll(arfimaspec(list(armaOrder = c(0, 0))), ftse[1:300], n.start = 200, refit.every = 50)
  window <- ftse[1:250]
  expected <- c(Mu = mean(window), Sigma = sqrt(mean((window - mean(window))^2)))
  expect_equal(unlist(as.data.frame(roll)[51, 1:2]), expected, tolerance = 1e-6)
  expect_output(report(roll), "ARFIMA-norm")
})

test_that("autoarfima ranks candidates as rugarch does", {
  partial <- autoarfima(ftse[1:600], ar.max = 1, ma.max = 1, method = "partial")
  expect_identical(colnames(partial$rank.matrix), c("AR", "MA", "Mean", "ARFIMA", "AIC", "converged"))
  expect_equal(unname(partial$rank.matrix[, "AIC"]),
               c(2.4423714, 2.4431525, 2.4431743, 2.4435135, 2.4441537, 2.4443108, 2.4479076), tolerance = 1e-6)
  expect_named(coef(partial$fit), c("ma1", "sigma"))
  full <- autoarfima(ftse[1:600], 2, 2, method = "full", include.mean = FALSE, return.all = TRUE)
  expect_identical(dim(full$rank.matrix), c(15L, 8L))
  expect_equal(full$rank.matrix[1:4, "AIC"], c(2.443174, 2.448502, 2.443636, 2.442371), tolerance = 1e-6)
  expect_equal(coef(full$fit[[2]]), c(ar1 = 0, ar2 = -0.04459345, sigma = 0.82035279), tolerance = 1e-4)
  expect_error(autoarfima(ftse, 10, 10, method = "full"), "2\\^20")
})

test_that("a GARCH model is sent to its own functions", {
  expect_error(arfimafit(ugarchspec(), ftse), "use `ugarchfit\\(\\)`")
  expect_error(arfimaspec(list(archm = TRUE)), "ugarchspec")
  expect_warning(arfimafit(arfimaspec(), ftse, outsample = 5), "`arfimafit\\(\\)` has no option `outsample`")
})
