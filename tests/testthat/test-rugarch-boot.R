no_arma <- list(armaOrder = c(0, 0))
boot_fit <- function() ugarchfit(ugarchspec(mean.model = no_arma), ftse)

# The shocks behind the first period of a bootstrap.
first_shocks <- function(boot) (boot@fseries[, 1] - fitted(boot@forc)[1]) / boot@fsigma[, 1]

test_that("the partial bootstrap runs the recursion on resampled residuals", {
  fit <- boot_fit()
  p <- as.list(coef(fit))
  boot <- ugarchboot(fit, method = "Partial", n.ahead = 3, n.bootpred = 200, rseed = 1:300)
  expect_identical(dim(boot@fseries), c(200L, 3L))
  expect_equal(boot@fsigma[, 1], rep(sigma(ugarchforecast(fit))[1], 200))
  expect_equal(boot@fsigma[, 2]^2, p$omega + p$alpha1 * (boot@fseries[, 1] - p$mu)^2 + p$beta1 * boot@fsigma[, 1]^2)
  expect_lt(max(vapply(first_shocks(boot), function(z) min(abs(z - fit@fit$z)), 0)), 1e-10)
  spec <- getspec(fit)
  setfixed(spec) <- p
  expect_equal(ugarchboot(spec, ftse, n.ahead = 3, n.bootpred = 200, rseed = 1:300)@fseries, boot@fseries)
})

test_that("the full bootstrap adds the error of the estimates", {
  fit <- boot_fit()
  boot <- ugarchboot(fit, method = "full", n.ahead = 2, n.bootfit = 40, n.bootpred = 5, rseed = 1)
  expect_identical(dim(boot@fsigma), c(200L, 2L))
  expect_named(boot@bcoef, names(coef(fit)))
  expect_equal(sd(boot@bcoef$mu) / fit@fit$se.coef[1], 1, tolerance = 0.35)
  third <- ugarchspec(mean.model = no_arma, fixed.pars = as.list(boot@bcoef[3, ]))
  expect_equal(boot@fsigma[11:15, 1], rep(sigma(ugarchforecast(third, ftse))[1], 5))
  expect_output(show(boot), "method:  full.*Series \\(summary\\).*forecast\\[analytic\\].*Sigma \\(summary\\)")
  withr::local_pdf(NULL)
  for (which in list("all", 1:3)) expect_silent(plot(boot, which = which))
})

test_that("smooth sampling keeps the residuals' scale and gives new values", {
  fit <- boot_fit()
  for (sampling in c("kernel", "spd")) {
    z <- first_shocks(ugarchboot(fit, sampling = sampling, n.ahead = 1, n.bootpred = 40000, rseed = 1))
    expect_equal(sd(z), sd(fit@fit$z), tolerance = 0.02)
    expect_equal(quantile(z, c(0.02, 0.98)), quantile(fit@fit$z, c(0.02, 0.98)), tolerance = 0.04)
    expect_gt(length(unique(z)), 10 * length(ftse))
  }
  expect_error(ugarchboot(fit, sampling = "spd", spd.options = list(lower = 0.001)), "too few to fit")
})

test_that("both estimators recover a generalised Pareto law", {
  excess <- 2 * ((1 - ppoints(5000))^-0.2 - 1) / 0.2
  for (type in c("pwm", "mle")) expect_equal(fit_pareto(excess, type), c(shape = 0.2, scale = 2), tolerance = 0.01)
})

test_that("a bootstrap's tables have rugarch's labels, and its regressors take their forecasts", {
  x <- as.numeric(seq_along(ftse) %% 5 == 0)
  fit <- ugarchfit(ugarchspec(mean.model = c(no_arma, list(external.regressors = x))), ftse + 10 * x)
  boot <- ugarchboot(fit, n.ahead = 2, external.forecasts = list(mregfor = cbind(0:1)), rseed = 1)
  expect_equal(colMeans(boot@fseries), c(0, 10), tolerance = 0.05)
  quantiles <- as.data.frame(boot, which = "series", type = "q", qtile = c(0.1, 0.9))
  expect_identical(dimnames(quantiles), list(c("q0.1", "q0.9"), c("t+1", "t+2")))
  expect_equal(quantiles[[2]], unname(quantile(boot@fseries[, 2], c(0.1, 0.9))))
  expect_identical(rownames(as.data.frame(boot, type = "summary")), c("min", "q0.25", "mean", "q0.75", "max"))
  expect_error(plot(boot, which = 1), "Full")
})

test_that("simulated estimates are those of ugarchfit() on the simulated series", {
  truth <- c(mu = 0, omega = 0.1, alpha1 = 0.15, beta1 = 0.75)
  spec <- ugarchspec(mean.model = no_arma, fixed.pars = truth)
  study <- ugarchdistribution(
    spec, 500,
    m.sim = 30, recursive = TRUE, recursive.length = 4500, recursive.window = 4000, rseed = 1
  )
  series <- fitted(ugarchpath(spec, 4500, n.start = 1, m.sim = 30, rseed = 1))[1:500, 2]
  fit <- ugarchfit(ugarchspec(mean.model = no_arma), unname(series))
  expect_equal(unlist(as.data.frame(study)[2, ]), coef(fit))
  expect_equal(unlist(as.data.frame(study, which = "coefse")[2, ]), fit@fit$robust.matcoef[, 2])
  expect_equal(unlist(as.data.frame(study, which = "stats")[2, c("llh", "maxret", "minsigma")], use.names = FALSE),
               c(likelihood(fit), max(series), min(sigma(fit))))
  expect_equal(colMeans(as.data.frame(study, window = 2)), truth, tolerance = 0.05)
  expect_true(all(as.data.frame(study, which = "rmse", window = 2) < 0.6 * as.data.frame(study, which = "rmse")))
  expect_output(show(study), "Recursive Window : 4000.*true-coef.*window-500.*window-4500")
  withr::local_pdf(NULL)
  expect_silent(plot(study, which = 1:4))
})
