# Each variance equation against the same recursion written out here, over more periods than the engine takes at once.
y <- ftse[1:1100]
e <- y - 0.05
start <- mean(e^2)

# The states of `h = step(news, h)`, where the news before the sample is its own mean at the starting state.
recursion <- function(first, news, step) {
  state <- step(rowMeans(rbind(vapply(e, news, news(0, first), first))), first)
  for (t in seq_along(e)[-1]) state[t] <- step(news(e[t - 1], state[t - 1]), state[t - 1])
  state
}

expect_variance <- function(formula, coef, variance, ...) {
  fit <- garchFit(formula, y, fixed = c(mu = 0.05, coef), init.rec = "presample", ...)
  expect_equal(as.numeric(sigma(fit))^2, variance, tolerance = 1e-11)
  invisible(fit)
}

expect_example <- function(name, variance) {
  expect_variance(example_models[[name]][[1]], example_models[[name]][[2]], variance)
}

square <- function(e, h) e^2

test_that("the models of the variance follow their equations", {
  garch <- recursion(start, square, function(u, h) 0.05 + 0.1 * u + 0.85 * h)
  expect_equal(c(logLik(expect_example("garch", garch))), sum(dnorm(e, 0, sqrt(garch), log = TRUE)))
  expect_example("arch", 0.5 + 0.3 * c(start, head(e^2, -1)) + 0.2 * c(start, start, head(e^2, -2)))
  expect_example("igarch", recursion(start, square, function(u, h) 0.02 + 0.1 * u + 0.9 * h))
  expect_example("ewma", recursion(start, square, function(u, h) 0.015 * u + 0.985 * h))
  gjr <- function(limit) {
    recursion(start, function(e, h) (0.04 + 0.12 * (e < limit)) * e^2, function(u, h) 0.05 + u + 0.85 * h)
  }
  expect_example("gjr", gjr(0))
  expect_variance(~ gjr(1, 1, threshold = -0.5), example_models$gjr[[2]], gjr(-0.5))
  expect_example("qgarch", recursion(start, function(e, h) 0.1 * e^2 - 0.08 * e, function(u, h) 0.06 + u + 0.85 * h))
})

test_that("the models of a power of sigma follow their equations", {
  powered <- function(d, news, alpha, beta) {
    recursion(start^(d / 2), news, function(u, h) 0.05 + alpha * u + beta * h)^(2 / d)
  }
  expect_example("tgarch", powered(1, function(e, h) abs(e) - 0.4 * e, 0.12, 0.85))
  expect_example("aparch", powered(1.4, function(e, h) (abs(e) - 0.4 * e)^1.4, 0.1, 0.85))
  shifted <- function(e, h) {
    x <- e / h^(1 / 1.5) - 0.4
    h * (sqrt(x^2 + 1e-6) - 0.2 * x)^1.5
  }
  expect_example("family", powered(1.5, shifted, 0.1, 0.82))
})

test_that("EGARCH centres |z| at its mean under the law", {
  egarch <- function(centre) {
    news <- function(e, h) -0.08 * e / exp(h / 2) + 0.2 * (abs(e) / exp(h / 2) - centre)
    exp(recursion(log(start), news, function(u, h) 0.01 + u + 0.95 * h))
  }
  expect_example("egarch", egarch(sqrt(2 / pi)))
  centre <- 2 * integrate(function(x) x * dt(x, 5), 0, Inf, rel.tol = 1e-13)$value * sqrt(3 / 5)
  expect_variance(~ egarch(1, 1), c(example_models$egarch[[2]], shape = 5), egarch(centre), cond.dist = "std")
})

test_that("EGARCH follows its equation through shocks that throw its state far off", {
  wild <- replace(y, c(300, 301, 1050), c(-25, 40, 30))
  state <- log(mean(wild^2))
  for (t in seq_along(wild)[-1]) {
    z <- wild[t - 1] / exp(state[t - 1] / 2)
    state[t] <- 0.01 - 0.1 * z + 0.6 * (abs(z) - sqrt(2 / pi)) + 0.9 * state[t - 1]
  }
  coef <- list(omega = 0.01, alpha1 = -0.1, gamma1 = 0.6, beta1 = 0.9)
  spec <- ugarchspec(list(model = "eGARCH"), list(armaOrder = c(0, 0), include.mean = FALSE), fixed.pars = coef)
  expect_equal(2 * log(as.numeric(sigma(ugarchfilter(spec, wild)))), state, tolerance = 1e-11)
})

test_that("no volatility depends on later returns, even in its last bit", {
  for (name in c("garch", "egarch", "family", "csgarch", "figarch")) {
    fit <- garchFit(example_models[[name]][[1]], y[1:200], fixed = c(mu = 0.05, example_models[[name]][[2]]))
    extended <- function(later) as.numeric(sigma(garchFilter(fit, c(y[201:700], later))))
    shortest <- extended(numeric())
    expect_identical(extended(y[701:1100])[seq_along(shortest)], shortest, label = name)
    expect_identical(extended(9 * y[701:703])[seq_along(shortest)], shortest, label = name)
  }
})

test_that("the component model and FIGARCH follow their equations", {
  h <- q <- start
  news <- c(start, e^2)
  for (t in seq_along(e)) {
    q[t + 1] <- 0.01 + 0.99 * q[t] + 0.04 * (news[t] - h[t])
    h[t + 1] <- q[t + 1] + 0.12 * (news[t] - q[t]) + 0.6 * (h[t] - q[t])
  }
  expect_example("csgarch", h[-1])

  difference <- choose(0.45, 0:200) * (-1)^(0:200)
  weights <- -(c(difference, 0) - 0.2 * c(0, difference))[-1] - c(0.5, rep(0, 200))
  padded <- c(rep(start, 201), e^2)
  shocks <- vapply(seq_along(e), function(t) sum(weights * padded[201 + t - 1:201]), 0)
  expect_example("figarch", c(stats::filter(0.05 + shocks, 0.5, "recursive", init = start)))
})

test_that("realized GARCH has a joint likelihood", {
  x <- abs(y) + 0.3
  coef <- c(omega = 0.05, alpha1 = 0.3, beta1 = 0.6, eta11 = -0.1, eta21 = 0.1, delta = 0.9, lambda = 0.4, xi = -0.1)
  h <- c(stats::filter(0.05 + 0.3 * c(mean(log(x)), head(log(x), -1)), 0.6, "recursive", init = log(start)))
  fit <- expect_variance(~ realgarch(1, 1, realizedVol = x), coef, exp(h))
  z <- e / exp(h / 2)
  measured <- dnorm(log(x), -0.1 + 0.9 * h - 0.1 * z + 0.1 * (z^2 - 1), 0.4, log = TRUE)
  expect_equal(c(logLik(fit)), sum(dnorm(e, 0, exp(h / 2), log = TRUE), measured))
})

test_that("volatility in the mean and regressors follow their equations", {
  x <- cos(seq_along(y))
  v <- x^2
  for (power in 1:2) {
    news <- h <- mean((e - 0.3 * x)^2)
    residuals <- numeric()
    for (t in seq_along(y)) {
      h <- 0.05 + 0.02 * v[t] + 0.1 * news + 0.85 * h
      residuals[t] <- e[t] - 0.3 * x[t] - 0.2 * sqrt(h)^power
      news <- residuals[t]^2
    }
    fixed <- c(mu = 0.05, x = 0.3, archm = 0.2, v = 0.02, example_models$garch[[2]])
    fit <- garchFit(~ x + inmean(c("sd", "var")[power]) + garch(1, 1, xreg = v), y, fixed = fixed)
    expect_equal(as.numeric(residuals(fit)), residuals, tolerance = 1e-11)
  }
})

test_that("an ARFIMA mean differences from the first observation", {
  weights <- choose(0.3, seq_along(e) - 1) * (-1)^(seq_along(e) - 1)
  differenced <- vapply(seq_along(e), function(t) sum(weights[1:t] * e[t:1]), 0)
  fit <- garchFit(~ arfima(0, 0) + garch(1, 1), y, fixed = c(mu = 0.05, arfima = 0.3, example_models$garch[[2]]))
  expect_equal(as.numeric(residuals(fit)), differenced, tolerance = 1e-10)
})
