expect_recovered <- function(fit, truth) {
  expect_true(garchStatus(fit)$converged)
  errors <- sqrt(diag(vcov(fit)))[names(truth)]
  expect_lt(max(abs(coef(fit)[names(truth)] - truth) / errors), 3.5)
}

for (name in names(example_models)) {
  test_that(paste(name, "recovers simulated coefficients"), {
    formula <- example_models[[name]][[1]]
    truth <- c(mu = 0.05, example_models[[name]][[2]])
    expect_recovered(garchFit(formula, simulated_returns(formula, truth, 5000)), truth)
  })
}

test_that("each law's coefficients are recovered", {
  laws <- list(
    snorm = c(skew = 0.8), std = c(shape = 6), sstd = c(skew = 1.2, shape = 7), ged = c(shape = 1.3),
    sged = c(skew = 0.85, shape = 1.4), jsu = c(skew = -0.4, shape = 1.8), nig = c(skew = -0.2, shape = 1.5),
    ghyp = c(skew = -0.2, shape = 1, ghlambda = -1), ghst = c(skew = -0.6, shape = 9)
  )
  for (law in names(laws)) {
    truth <- c(mu = 0, example_models$garch[[2]], laws[[law]])
    y <- simulated_returns(~ garch(1, 1), truth, 4000, law)
    expect_recovered(garchFit(~ garch(1, 1), y, cond.dist = law), truth)
  }
})

test_that("each mean's coefficients are recovered", {
  means <- list(
    list(~ arma(2, 1) + garch(1, 1), c(ar1 = 0.5, ar2 = -0.3, ma1 = 0.4)),
    list(~ inmean("sd") + garch(1, 1), c(archm = 0.4)),
    list(~ inmean("var") + garch(1, 1), c(archm = 0.2)),
    list(~ arfima(1, 0) + garch(1, 1), c(ar1 = 0.2, arfima = 0.25))
  )
  for (mean in means) {
    truth <- c(mu = 0.1, mean[[2]], example_models$garch[[2]])
    expect_recovered(garchFit(mean[[1]], simulated_returns(mean[[1]], truth, 4000)), truth)
  }
})

test_that("realized GARCH recovers simulated coefficients", {
  truth <- c(omega = 0.06, alpha1 = 0.4, beta1 = 0.55, eta11 = -0.07, eta21 = 0.07, delta = 1, lambda = 0.4, xi = -0.2)
  path <- engine_simulate(garch_model("realgarch", constant = FALSE), truth, 3000, seeds = 1)
  measure <- c(path$realized)
  expect_recovered(garchFit(~ 0 + realgarch(1, 1, realizedVol = measure), c(path$y)), truth)
})

test_that("a threshold is found by profiling", {
  truth <- c(mu = 0, omega = 0.2, alpha1 = 0.02, gamma1 = 0.45, beta1 = 0.6)
  y <- simulated_returns(~ gjr(1, 1, threshold = -1), truth, 6000)
  fit <- garchFit(~ gjr(1, 1, threshold = NA), y)
  expect_equal(coef(fit)[["threshold"]], -1, tolerance = 0.15)
  expect_gte(c(logLik(fit)), c(logLik(garchFit(~ gjr(1, 1, threshold = -1), y))) - 0.01)
})

test_that("standard errors are those of the likelihood's numerical Hessian", {
  fit <- garchFit(~ garch(1, 1), ftse)
  loglik <- function(p) {
    e <- ftse - p[1]
    h <- stats::filter(p[2] + p[3] * c(mean(e^2), head(e, -1)^2), p[4], "recursive", init = mean(e^2))
    sum(dnorm(e, 0, sqrt(h), log = TRUE))
  }
  numerical <- optimHess(coef(fit), loglik, control = list(ndeps = rep(1e-5, 4)))
  expect_equal(vcov(fit), solve(-numerical), tolerance = 1e-3)
})

test_that("estimates, t-ratios and forecasts do not depend on the units", {
  x <- cos(seq_along(dax))
  v <- x^2
  results <- function(name, unit) {
    term <- example_models[[name]][[1]][[2]]
    term$xreg <- if (name != "ewma") quote(v)
    frame <- data.frame(y = unit * dax, x = x / unit, v = v * sqrt(unit))
    fit <- garchFit(eval(bquote(y ~ ar(1) + x + .(term))), frame, cond.dist = "std")
    # The units of these two involve other coefficients in some models, and so do their t-ratios.
    kept <- setdiff(rownames(vcov(fit)), c("omega", "v"))
    list(
      ratios = coef(fit)[kept] / sqrt(diag(vcov(fit)))[kept],
      loglik = c(logLik(fit)) + length(dax) * log(unit),
      forecast = as.matrix(predict(fit, 3, newdata = frame[1:3, ])) / unit
    )
  }
  for (name in names(example_models)) {
    for (unit in c(1e-6, 1e6)) expect_equal(results(name, unit), results(name, 1), tolerance = 1e-5, label = name)
  }
})

test_that("one more observation moves the estimates only a little", {
  for (formula in c(~ garch(1, 1), ~ egarch(1, 1), ~ aparch(1, 1))) {
    fits <- lapply(c(1500, 1501), function(n) garchFit(formula, ftse[1:n], cond.dist = "std"))
    expect_lt(max(abs(coef(fits[[2]]) - coef(fits[[1]])) / sqrt(diag(vcov(fits[[1]])))), 0.25)
  }
})

test_that("awkward series give a fit that prints and states its status", {
  set.seed(4)
  awkward <- list(
    spikes = replace(rnorm(500), c(100, 350), c(20, -20)), growing = rnorm(500) * exp(1:500 / 60),
    white = rnorm(500), cauchy = rcauchy(500), short = rnorm(30), zeros = rnorm(500) * (runif(500) < 0.1)
  )
  for (y in awkward) {
    for (formula in c(~ arma(1, 1) + garch(1, 1), ~ egarch(1, 1), ~ aparch(1, 1))) {
      fit <- suppressWarnings(garchFit(formula, y, cond.dist = "std"))
      expect_true(all(is.finite(c(coef(fit), logLik(fit), sigma(fit)))))
      expect_output(show(fit), substr(garchStatus(fit)$message, 1, 12))
    }
  }
})

test_that("an unbounded likelihood is reported as such", {
  # With the mean at zero, the variance of a closing run of zeros can shrink without limit.
  y <- c(ftse[1:100], numeric(200))
  expect_warning(fit <- garchFit(~ garch(1, 1), y), "unbounded", class = "rustgarch_convergence_warning")
  expect_equal(garchStatus(fit)$status, "unbounded")
  expect_false(garchStatus(fit)$converged)
})

test_that("a bound is named, and a singular Hessian keeps the estimates", {
  # Large and small returns alternate, so a positive alpha can only do harm.
  y <- rep(c(2, 0.2, -2, -0.2), 100) * (1 + sin(1:400) / 10)
  fit <- garchFit(~ 0 + arch(1), y)
  expect_equal(garchStatus(fit)[c("status", "bounds")], list(status = "boundary", bounds = "alpha1"))
  expect_equal(coef(fit), c(omega = mean(y^2), alpha1 = 0), tolerance = 1e-7)

  # Without a reaction to shocks, their asymmetry cannot matter.
  fit <- garchFit(~ tgarch(1, 0), y, fixed = c(alpha1 = 0))
  expect_true(is.na(vcov(fit)["gamma1", "gamma1"]) && all(is.finite(coef(fit))))
  expect_match(garchStatus(fit)$errors, "gamma1.*singular")
})
