test_that("fGarch's fits of a law are reproduced", {
  expect_fit <- function(estimate, objective, expected, expected_objective) {
    expect_equal(estimate, expected, tolerance = 1e-3)
    expect_equal(objective, expected_objective, tolerance = 1e-8)
  }
  fit <- snormFit(ftse)
  expect_fit(fit$par, fit$objective, c(mean = 0.043988, sd = 0.795547, xi = 1.010476), 2212.558132)
  fit <- stdFit(ftse)
  expect_fit(fit$par, fit$objective, c(mean = 0.044145, sd = 0.792322, nu = 6.652727), 2161.498238)
  fit <- gedFit(ftse)
  expect_fit(fit$par, fit$objective, c(mean = 0.034430, sd = 0.792424, nu = 1.341035), 2167.505875)
  fit <- sgedFit(ftse)
  expect_fit(fit$par, fit$objective, c(mean = 0.040741, sd = 0.793055, nu = 1.331846, xi = 1.024601), 2167.111180)
  expect_identical(fit$convergence, 0L)
  fit <- sstdFit(ftse)
  expect_fit(fit$estimate, fit$minimum, c(mean = 0.043178, sd = 0.792298, nu = 6.656525, xi = 0.994801), 2161.484871)
  expect_named(fit, c("minimum", "estimate", "gradient", "code", "iterations"))
})

test_that("the Hessian of sstdFit() is that of its objective", {
  fit <- sstdFit(ftse, hessian = TRUE)
  numerical <- optimHess(fit$estimate, function(par) -sum(dsstd(ftse, par, log = TRUE)))
  expect_equal(fit$hessian, unname(numerical), tolerance = 1e-3)
})

test_that("fitdist() reaches at least rugarch's maxima", {
  rugarch <- c(jsu = 2162.197098, nig = 2163.611086, ghyp = 2161.489933, ghst = 2161.487047)
  for (law in names(rugarch)) {
    fit <- fitdist(law, ftse)
    expect_equal(fit$convergence, 0)
    expect_lt(fit$values, rugarch[[law]] + 1e-5)
    expect_equal(fit$values, -sum(log(do.call(ddist, c(list(law, ftse), fit$pars)))))
  }
})

test_that("a misspelt option warns and a short sample stops", {
  expect_warning(stdFit(ftse, contol = list()), "control", class = "rustgarch_unused_warning")
  expect_error(fitdist("sstd", c(0.1, -0.2)), class = "rustgarch_data_error")
})
