test_that("the moments of GARCH(1,1) are Bollerslev's", {
  alpha <- 0.1
  beta <- 0.8
  p <- alpha + beta
  for (shape in c(Inf, 8)) {
    values <- list(omega = 0.05, alpha = alpha, beta = beta)
    spec <- if (is.finite(shape)) garchSpec(c(values, shape = shape), cond.dist = "std") else garchSpec(values)
    moments <- garchMoments(spec, lag.max = 6)
    kappa <- 3 + 6 / (shape - 4)
    expect_equal(moments$variance, 0.5)
    expect_equal(moments$kurtosis, kappa * (1 - p^2) / (1 - p^2 - (kappa - 1) * alpha^2))
    expect_equal(moments$acf, alpha * (1 - beta * p) / (1 - p^2 + alpha^2) * p^(0:5))
    expect_equal(c(moments$persistence, moments$halflife), c(p, log(0.5) / log(p)))
  }
  expect_output(print(moments), "closed form.*Kurtosis.*lag 6")
})

test_that("a moment that does not exist is said not to", {
  spec <- garchSpec(list(omega = 1, alpha = 0.6, beta = 0))
  expect_message(moments <- garchMoments(spec), "fourth|kurtosis", class = "rustgarch_moment_message")
  expect_equal(moments$variance, 2.5)
  expect_false(any(is.finite(c(moments$kurtosis, moments$acf))))
  expect_output(print(moments), "Kurtosis +none")
  expect_error(plot(moments), "no autocorrelations")
  expect_error(garchMoments(garchSpec(~ garch(1, 1))), "no value for omega")
  expect_error(garchMoments(ftse), "`object`")
})

test_that("a fit's moments come with those of its residuals", {
  fit <- garchFit(~ garch(1, 1), ftse)
  e <- residuals(fit)
  table <- as.data.frame(garchMoments(fit, 3))
  expect_equal(table$sample, c(mean(e^2), mean(e^4) / mean(e^2)^2, NA, NA, acf(e^2, 3, plot = FALSE)$acf[-1]))
})

test_that("identification gives the correlations, and bands that allow for ARCH", {
  table <- split(garchIdentify(dax, 5, plot = FALSE), ~series)
  e <- dax - mean(dax)
  expect_equal(table$returns$acf, acf(dax, 5, plot = FALSE)$acf[-1])
  expect_equal(table$squares$pacf, c(pacf(e^2, 5, plot = FALSE)$acf))
  expect_equal(table$`absolute values`$acf, acf(abs(e), 5, plot = FALSE)$acf[-1])
  expect_equal(table$returns$band[2], qnorm(0.975) * sqrt(sum(e[-(1:2)]^2 * head(e, -2)^2)) / sum(e^2))
  expect_error(garchIdentify(dax[1:20], 20), "`lag.max`")
})
