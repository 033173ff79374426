moments_of <- function(formula, coef, law = "norm") garchMoments(garchSpec(formula, cond.dist = law, fixed = coef), 5)

test_that("GARCH(1,1) has Bollerslev's moments", {
  a <- 0.1
  b <- 0.85
  moments <- moments_of(~ garch(1, 1), c(mu = 0, omega = 0.05, alpha1 = a, beta1 = b))
  expect_equal(moments$variance, 1)
  expect_equal(moments$kurtosis, 3 * (1 - (a + b)^2) / (1 - (a + b)^2 - 2 * a^2))
  expect_equal(unname(moments$acf), a * (1 - a * b - b^2) / (1 - 2 * a * b - b^2) * (a + b)^(0:4))
})

test_that("the squares of a higher order have the autocorrelations of their ARMA form", {
  moments <- moments_of(~ garch(2, 1), c(mu = 0, omega = 0.1, alpha1 = 0.05, alpha2 = 0.1, beta1 = 0.7))
  expect_equal(unname(moments$acf), unname(ARMAacf(c(0.75, 0.1), -0.7, lag.max = 5)[-1]))
})

test_that("the closed forms agree with long simulations", {
  cases <- list(
    list(~ gjr(1, 1), c(omega = 0.2, alpha1 = 0.03, gamma1 = 0.14, beta1 = 0.7, skew = 0.8), "snorm"),
    list(~ qgarch(1, 1), c(omega = 0.2, alpha1 = 0.1, phi1 = -0.2, beta1 = 0.7), "norm"),
    list(~ tgarch(1, 1), c(omega = 0.2, alpha1 = 0.15, gamma1 = 0.4, beta1 = 0.7), "norm"),
    list(~ egarch(1, 1), c(omega = 0.02, alpha1 = -0.1, gamma1 = 0.25, beta1 = 0.85), "norm"),
    list(~ csgarch(1, 1), c(omega = 0.05, alpha1 = 0.1, beta1 = 0.4, eta11 = 0.95, eta21 = 0.04), "norm")
  )
  for (case in cases) {
    coef <- c(mu = 0, case[[2]])
    moments <- moments_of(case[[1]], coef, case[[3]])
    squares <- simulated_returns(case[[1]], coef, 1e6, case[[3]])^2
    expect_equal(moments$method, "closed form")
    expect_equal(moments$variance, mean(squares), tolerance = 0.01)
    expect_equal(moments$kurtosis, mean(squares^2) / mean(squares)^2, tolerance = 0.015)
    expect_lt(max(abs(moments$acf - acf(squares, 5, plot = FALSE)$acf[-1])), 0.007)
  }
})

test_that("simulated moments agree with the closed form of a neighbouring model", {
  coef <- c(mu = 0, omega = 0.2, alpha1 = 0.1, gamma1 = 0.3, beta1 = 0.7)
  simulated <- moments_of(~ aparch(1, 1), c(coef, delta = 1.001))
  figures <- c("variance", "kurtosis")
  expect_equal(simulated$method, "simulation")
  expect_equal(simulated[figures], moments_of(~ tgarch(1, 1), coef)[figures], tolerance = 0.01)
})

test_that("a moment that does not exist is infinite, with the reason", {
  # ARCH(1) has a fourth moment only if 3 alpha^2 < 1.
  expect_message(moments <- moments_of(~ arch(1), c(mu = 0, omega = 1, alpha1 = 0.6)), "1.08")
  expect_equal(c(moments$variance, moments$kurtosis), c(2.5, Inf))
  expect_message(moments_of(~ egarch(1, 1), c(mu = 0, example_models$egarch[[2]], shape = 8), "std"), "tails")
})
