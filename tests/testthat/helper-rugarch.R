# Unless a test says otherwise, the figures in test-rugarch-*.R and fixtures/rugarch-* are rugarch 1.5-6's.

plain_ugarch <- function(...) ugarchspec(mean.model = list(armaOrder = c(0, 0)), ...)

plain_coef <- list(mu = 0.05, omega = 0.02, alpha1 = 0.08, beta1 = 0.9)

known_ugarch <- function() plain_ugarch(fixed.pars = plain_coef)

dated_ftse <- function() xts::xts(ftse, as.Date("2010-01-01") + seq_along(ftse))

# A dummy for every fifth period, and a smooth regressor.
two_regressors <- function(periods) cbind(as.numeric(periods %% 5 == 0), cos(periods)^2)

regressor_ugarch <- function(x) {
  coef <- c(plain_coef, ar1 = 0.3, ma1 = -0.2, archm = 0.05, mxreg1 = 0.1, mxreg2 = -0.1, vxreg1 = 0.02, vxreg2 = 0.01)
  ugarchspec(list(external.regressors = x), list(external.regressors = x, archm = TRUE), fixed.pars = coef)
}

expect_figures <- function(actual, expected, tolerance = 1e-5) {
  testthat::expect_equal(as.numeric(actual), expected, tolerance = tolerance, label = deparse1(substitute(actual)))
}
