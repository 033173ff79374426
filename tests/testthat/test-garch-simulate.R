test_that("a seed gives the series that fGarch 4033.92 gave", {
  series <- garchSim(garchSpec(rseed = 1), n = 3, extended = TRUE)
  expect_identical(colnames(series), c("garch", "sigma", "eps"))
  expect_equal(as.numeric(series$garch), c(-0.0018127011, 0.0001202995, -0.0024994185), tolerance = 1e-6)
  set.seed(1)
  series <- garchSim(garchSpec(list(ar = 0.5, mu = 0.1, omega = 0.1), cond.dist = "std"), n = 3)
  expect_equal(as.numeric(series), c(0.392994756, 0.151440068, 0.319183722), tolerance = 1e-6)
  values <- list(ar = c(0.5, 0.1), alpha = c(0.2, 0.1), beta = 0.3, omega = 0.1)
  series <- garchSim(garchSpec(values, presample = matrix(1:6, 2), rseed = 1), n = 3, n.start = 1)
  expect_equal(as.numeric(series), c(1.7227842, 0.3503733, 1.3836571), tolerance = 1e-6)
})

test_that("a parameter list has fGarch's defaults, formula and printout", {
  spec <- garchSpec(list(ar = c(0.5, 0, 0.1), mu = 1, alpha = c(0.1, 0.1), beta = 0.5, delta = 1.5), cond.dist = "sstd")
  expect_named(spec@model, c("omega", "alpha", "gamma", "beta", "mu", "ar", "ma", "delta", "skew", "shape"))
  expect_equal(spec@presample[1, -1], c(h = 1e-6 / 0.3, y = 2.5))
  expect_identical(capture.output(spec)[2:14], c(
    "Formula:", " ~ ar(3) + aparch(2, 1)", "Model:", " ar:    0.5 0 0.1", " mu:    1", " omega: 1e-06",
    " alpha: 0.1 0.1", " beta:  0.5", " delta: 1.5", "Distribution:", " sstd", "Distributional Parameters:",
    " nu = 4  xi = 0.9"
  ))
  expect_identical(deparse(garchSpec(list(beta = 0))@formula), "~arch(1)")
  by_lag <- garchSpec(c(ma3 = 0.2, ma1 = 0.1, omega = 1, alpha1 = 0.3))@model
  expect_identical(by_lag[c("ma", "alpha", "beta")], list(ma = c(0.1, 0, 0.2), alpha = 0.3, beta = 0))
})

test_that("a parameter list can be read, updated and edited as in fGarch", {
  spec <- garchSpec(list(alpha = c(0.1, 0.1), beta = 0.5), cond.dist = "std")
  expect_named(coef(spec)[1:7], c("omega", "alpha1", "alpha2", "gamma1", "gamma2", "beta", "mu"))
  expect_identical(update(spec, cond.dist = "ged")@model$shape, 2)
  spec@model$beta <- 0.7
  expect_equal(persistence(spec), 0.9)
  expect_warning(garchSpec(list(shape = 5)), "cond.dist")
})

test_that("garchSim() gives a timeSeries, or else an xts", {
  skip_if_not_installed("timeSeries")
  series <- garchSim(n = 20)
  expect_s4_class(series, "timeSeries")
  expect_identical(rownames(series)[20], format(Sys.Date() - 1))
  expect_s3_class(daily_series(1:4, c("garch", "sigma"), NULL, as_time_series = FALSE), "xts")
})

test_that("simulations from a specification have its variance, regressors and seed", {
  spec <- garchSpec(~ gjr(1, 1), fixed = c(omega = 0.1, alpha1 = 0.05, gamma1 = 0.1, beta1 = 0.8))
  paths <- simulate(spec, 200, seed = 1, n = 500)
  expect_identical(dim(paths), c(500L, 200L))
  expect_equal(var(unlist(paths)), 1, tolerance = 0.03)
  expect_identical(simulate(spec, 2, seed = 1), simulate(spec, 2, seed = 1))
  expect_identical(withr::with_seed(1, simulate(spec)), withr::with_seed(1, simulate(spec)))
  spec <- garchSpec(~ x + inmean("var") + arch(1), fixed = c(x = 2, archm = 0.3, omega = 0.1, alpha1 = 0.2))
  path <- simulate(spec, n = 5, newdata = data.frame(x = 1:9), extended = TRUE)
  expect_equal(path$garch, 2 * 1:5 + 0.3 * path$sigma^2 + path$sigma * path$eps)
})

test_that("simulations from a fit go on from its end", {
  fit <- garchFit(~ egarch(1, 1), ftse)
  first <- predict(fit, 1)$standardDeviation
  expect_equal(unname(simulate(fit, 3, n = 2, extended = TRUE)$sigma[1, ]), rep(first, 3))
  expect_equal(as.numeric(garchSim(fit, 2, extended = TRUE)$sigma)[1], first)
})

test_that("processes without a long-run variance are simulated, and invalid ones refused", {
  expect_silent(path <- simulate(garchSpec(~ igarch(1, 1), fixed = c(omega = 0.1, alpha1 = 0.1)), seed = 1))
  expect_true(all(is.finite(path$sim_1)))
  expect_warning(spec <- garchSpec(list(alpha = 0.5, beta = 0.6), rseed = 1), "persistence below 1, and it is 1.1")
  expect_warning(expect_true(all(is.finite(garchSim(spec)))), "not covariance stationary")
  expect_warning(garchSpec(list(ar = 1.2)), "unit circle")
  expect_error(garchSpec(list(omega = -1)), "omega", class = "rustgarch_error")
  expect_error(garchSpec(list(shape = 2), cond.dist = "std"), "shape", class = "rustgarch_error")
  expect_error(garchSpec(list(alpha = c(0.1, 0.1), gamma = 0.2)), "one `gamma` for each")
  expect_warning(garchSpec(list(alfha = 0.2)), "Did you mean `alpha`")
  expect_error(garchSim(garchSpec(~ garch(1, 1), fixed = c(omega = 1))), "no value for alpha1, beta1")
  expect_error(garchSim(n = 1e12), "`n`")
})
