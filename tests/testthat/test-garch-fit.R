errors_of <- function(fit, ...) unname(sqrt(diag(vcov(fit, ...))))

expect_close <- function(actual, expected, tolerance, scale = abs(expected)) {
  testthat::expect_length(unlist(actual), length(unlist(expected)))
  testthat::expect_lt(max(abs(unlist(actual) - unlist(expected)) / scale), tolerance)
}

test_that("DEM/GBP gives the benchmark of Fiorentini, Calzolari and Panattoni (1996)", {
  fit <- garchFit(~ garch(1, 1), dem2gbp)
  expect_close(coef(fit), c(-0.00619041, 0.0107613, 0.153134, 0.805974), 2e-5)
  expect_close(c(logLik(fit)), -1106.607881, 1e-6, scale = 1)
  expect_close(errors_of(fit), c(0.00846212, 0.00285271, 0.0265228, 0.0335527), 2e-5)
  expect_close(errors_of(fit, type = "opg"), c(0.00843359, 0.00132298, 0.0139737, 0.0165604), 2e-5)
  robust <- c(0.00918935, 0.00649319, 0.0535317, 0.0724614)
  expect_close(errors_of(fit, type = "robust"), robust, 5e-5)
  expect_close(garchFit(~ garch(1, 1), dem2gbp, cond.dist = "QMLE")@fit$se.coef, robust, 5e-5)
  expect_close(confint(fit, "beta1", 0.9), 0.805974 + c(-1, 1) * 1.644854 * 0.0335527, 2e-5)
  expect_close(c(AIC(fit), BIC(fit)), 2213.215762 + 4 * c(2, log(1974)), 1e-8)
  long_run <- c(0.959108, log(0.5) / log(0.959108), 0.0107613 / 0.040892)
  expect_close(c(persistence(fit), halflife(fit), uncvariance(fit)), long_run, 1e-4)
  expect_message(expect_equal(coef(garchFit()), coef(fit)), "dem2gbp")
})

test_that("calls give the figures that fGarch 4033.92 gave, or a higher likelihood", {
  skip_if_not_installed("jsonlite")
  for (case in jsonlite::fromJSON(test_path("fixtures", "fgarch.json"), simplifyDataFrame = FALSE)) {
    y <- eval(str2lang(case$data))
    fit <- eval(str2lang(case$name))
    expect_named(coef(fit), names(case$coef))
    gain <- -fit@fit$llh - case$loglik
    expect_gt(gain, -1e-4, label = case$name)
    if (gain > 1e-4 && (case$held_by_box || grepl("arma(1, 1)", case$name, fixed = TRUE))) next
    expect_close(coef(fit), case$coef, 0.07, scale = fit@fit$se.coef)
    expect_close(fit@fit$ics, case$ics, 1e-5, scale = 1)
    expect_close(fit@sigma.t[case$positions], case$sigma, 5e-3)
    if (length(case$predict)) expect_close(predict(fit), case$predict, 5e-3, scale = sd(y))
  }
})

test_that("standard errors are those of fGarch's central differences, not of its coarser default", {
  expect_close(errors_of(garchFit(~ garch(1, 1), ftse)), c(0.016799, 0.0048292, 0.01286, 0.01877), 1e-3)
})

test_that("fGarch's snig is the normal inverse Gaussian", {
  fit <- garchFit(~ garch(1, 1), ftse, cond.dist = "snig")
  expect_close(coef(fit), c(0.0479863, 0.00600897, 0.0368612, 0.954023, -0.0390413, 3.43783), 2e-3)
  expect_close(fit@fit$llh, 2110.747845, 1e-4, scale = 1)
})

test_that("a fit has fGarch's slots", {
  fit <- garchFit(~ arma(1, 0) + garch(1, 1), ftse)
  expect_named(fit@fit, c(
    "par", "objective", "convergence", "iterations", "evaluations", "message", "value", "coef", "llh", "hessian", "ics",
    "series", "params", "cvar", "se.coef", "tval", "matcoef"
  ))
  expect_identical(colnames(fit@fit$matcoef), c(" Estimate", " Std. Error", " t value", "Pr(>|t|)"))
  expect_equal(fit@fit$cvar, solve(-fit@fit$hessian))
  expect_identical(fit@fit$series$order, c(u = 1, v = 0, p = 1, q = 1))
  expect_identical(fit@fit$params$index, c(mu = 1L, ar1 = 2L, omega = 3L, alpha1 = 4L, beta1 = 6L))
  expect_equal(fit@fit$params$params[c("gamma1", "delta", "skew", "shape")], c(0, 2, 1, 4), ignore_attr = TRUE)
  expect_equal(fitted(fit)[1:3], c("1" = 0.67703, "2" = 0.10284, "3" = 0.00301), tolerance = 1e-4)
  expect_equal(fit@fitted + fit@residuals, fit@data)
  expect_identical(deparse(formula(fit)), "data ~ arma(1, 0) + garch(1, 1)")
  aparch <- garchFit(~ aparch(1, 1), ftse)
  expect_equal(aparch@h.t, aparch@sigma.t^coef(aparch)[["delta"]])
  expect_equal(volatility(aparch, "h"), structure(aparch@h.t, type = "h"))
})

test_that("dates name the slots and index sigma()", {
  days <- as.Date("2010-01-01") + seq_along(ftse)
  fit <- garchFit(I(100 * r) ~ garch(1, 1), data.frame(day = days, r = ftse / 100))
  expect_identical(names(fitted(fit)), format(days))
  expect_equal(zoo::index(sigma(fit)), days, ignore_attr = TRUE)
  expect_equal(coef(fit), coef(garchFit(~ garch(1, 1), ftse)), tolerance = 1e-7)
})

test_that("coefficients held by fGarch's arguments are hidden, and those held by `fixed` are listed", {
  hidden <- garchFit(~ garch(1, 1), ftse, cond.dist = "std", shape = 5, include.shape = FALSE)
  listed <- garchFit(garchSpec(~ garch(1, 1), cond.dist = "std", fixed = c(shape = 5)), ftse)
  expect_equal(c(coef(hidden), shape = 5), coef(listed))
  expect_true(is.na(listed@fit$se.coef[["shape"]]))
  expect_identical(attr(logLik(listed), "df"), 4L)
  expect_output(show(listed), "shape +5.0+ .*\\(fixed\\)")
  expect_output(show(garchFit(~ igarch(1, 1), ftse)), "beta1 .*\\(implied\\)")
})

test_that("the recursion starts as in fGarch for its models, and from a presample for the others", {
  startup <- function(formula, ...) garchFit(formula, ftse, ...)@fit$series$init.rec
  expect_identical(
    c(startup(~ aparch(1, 1)), startup(~ gjr(1, 1)), startup(~ arch(2), init.rec = "presample")),
    c("mci", "presample", "presample")
  )
})

test_that("printouts state the equations, the tests and what lies on a bound", {
  fit <- garchFit(~ arma(1, 0) + garch(1, 1), ftse)
  text <- capture.output(tests <- summary(fit)$stat_tests)
  expect_match(text, "y[t] = mu + ar1 * y[t-1] + e[t]", fixed = TRUE, all = FALSE)
  expect_match(text, "= 0.008921 + 0.0459 * e[t-1]^2 + 0.9408 * sigma[t-1]^2", fixed = TRUE, all = FALSE)
  from_fgarch <- c(178.8086, 0.9900033, 7.513918, 16.53416, 23.55409, 4.468907, 8.535125, 11.61467, 6.422273)
  expect_close(tests[, "Statistic"], from_fgarch, 1e-4)
  expect_output(show(garchFit(~ gjr(1, 1), ftse)), "This is GJR")
  expect_output(show(garchFit(~ tgarch(1, 1), ftse)), "Zakoian's")
  bounded <- garchFit(~ garch(2, 1), dem2gbp)
  expect_identical(garchStatus(bounded)[1:3], list(status = "boundary", converged = TRUE, bounds = "alpha2"))
  text <- capture.output(bounded)
  expect_match(text, "^alpha2 .*on a bound", all = FALSE)
  expect_match(text, "Half-life.*depends on a bound: alpha2", all = FALSE)
  expect_identical(garchStatus(fit)$status, "converged")
})

test_that("equations are typeset with users' names escaped", {
  data <- data.frame(y = ftse, x_1 = dax)
  fit <- garchFit(y ~ x_1 + garch(1, 1), data, fixed = c(mu = 0, x_1 = -0.5, omega = 2e-5, alpha1 = 0.1, beta1 = 0.8))
  expect_identical(equations(stored(fit), "latex")[-2], c(
    "y_{t} = 0 - 0.5 \\, \\mathrm{x\\_1}_{t} + \\varepsilon_{t}",
    "\\sigma_{t}^{2} = 2 \\times 10^{-5} + 0.1 \\, \\varepsilon_{t-1}^{2} + 0.8 \\, \\sigma_{t-1}^{2}"
  ))
})

test_that("update() changes the arguments and the terms", {
  order <- 1
  fit <- garchFit(~ ar(order) + garch(1, 1), ftse, cond.dist = "std")
  order <- 2
  expect_equal(coef(update(fit, cond.dist = NULL)), coef(garchFit(~ ar(1) + garch(1, 1), ftse)))
  expect_equal(coef(update(fit, ~ . + gjr(1, 1))), coef(garchFit(~ ar(1) + gjr(1, 1), ftse, cond.dist = "std")))
  expect_named(coef(update(fit, . ~ . - ar(1) - 1)), c("omega", "alpha1", "beta1", "shape"))
  expect_identical(nobs(update(fit, data = ftse[1:500])), 500L)
})

test_that("anova() gives likelihood-ratio tests, and refuses what cannot be compared", {
  small <- garchFit(~ garch(1, 1), ftse)
  large <- garchFit(~ garch(1, 1), ftse, leverage = TRUE)
  table <- anova(large, small)
  statistic <- 2 * (2134.807 - 2123.248)
  expect_close(table$Chisq[2], statistic, 1e-4)
  expect_close(table[["Pr(>Chisq)"]][2], pchisq(statistic, 1, lower.tail = FALSE), 1e-2)
  expect_error(anova(small, garchFit(~ gjr(1, 1), dax)), "same observations")
  expect_warning(anova(small, garchFit(~ egarch(1, 1), ftse)), "not a special case")
  expect_error(anova(small), "two or more")
})

test_that("a saved fit does not hold its caller's variables", {
  size <- function(ballast) {
    force(ballast)
    x <- dax
    formula <- ftse ~ x + garch(1, 1, xreg = abs(x))
    length(serialize(list(garchFit(formula), do.call(garchFit, list(formula)), garchSpec(formula)), NULL))
  }
  expect_lt(size(numeric(1e6)) - size(0), 100)
})
