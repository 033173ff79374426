# The expected figures are rugarch 1.5-6's.
student_spec <- function(...) ugarchspec(mean.model = list(armaOrder = c(0, 0)), distribution.model = "std", ...)
fixed <- student_spec(fixed.pars = list(mu = 0.07, omega = 0.02, alpha1 = 0.08, beta1 = 0.9, shape = 6))
filtered <- ugarchfilter(fixed, dax)
fit <- ugarchfit(student_spec(), dax)

test_that("signbias() and gof() give rugarch's tables", {
  expected <- data.frame(
    `t-value` = c(1.493456959, 1.207579532, 0.548611526, 4.962727588),
    prob = c(0.135487768, 0.227363062, 0.58333813, 0.174546847), sig = "",
    row.names = c("Sign Bias", "Negative Sign Bias", "Positive Sign Bias", "Joint Effect"), check.names = FALSE
  )
  expect_equal(untagged(signbias(filtered)), expected)
  expected <- cbind(
    group = c(`1` = 20, `2` = 50), statistic = c(60.5158687, 117.5734266),
    `p-value(g-1)` = c(3.20604186e-06, 1.44935881e-07)
  )
  expect_equal(untagged(gof(filtered, c(20, 50))), expected)
})

test_that("the weighted tests give the figures that rugarch prints", {
  z <- as.vector(residuals(filtered, standardize = TRUE))
  expect_equal(c(round(weighted_box_table(z, 0), 4)), c(0.2467, 0.3423, 0.6872, 0.6194, 0.7726, 0.9253))
  squares <- weighted_box_table(z, 2, squared = TRUE)
  expect_equal(c(round(squares, 4)), c(0.0941, 0.2813, 0.4902, 0.759, 0.9856, 0.9986), tolerance = 1e-3)
  expect_identical(rownames(squares), c("Lag[1]", "Lag[2*(p+q)+(p+q)-1][5]", "Lag[4*(p+q)+(p+q)-1][9]"))
  expected <- c(Statistic = 0.49319, Shape = 2.315, Scale = 1.543, `P-Value` = 0.979)
  expect_equal(weighted_arch_table(z, 2)["ARCH Lag[7]", ], expected, tolerance = 1e-3)
})

test_that("nyblom() gives rugarch's statistics", {
  test <- nyblom(fit)
  expected <- c(mu = 0.889662613, omega = 0.30723904, alpha1 = 1.133296389, beta1 = 1.057106444, shape = 1.284580824)
  expect_equal(test$IndividualStat, as.matrix(expected), tolerance = 2e-3)
  expect_equal(test$JointStat, 3.60885203, tolerance = 2e-3)
  expect_identical(test$JointCritical, c(`10%` = 1.28, `5%` = 1.47, `1%` = 1.88))
  expect_error(nyblom(filtered), "estimated coefficients")
})

test_that("nyblom() leaves out a threshold, which has no score", {
  test <- expect_silent(nyblom(garchFit(~ gjr(1, 1, threshold = NA), ftse[1:500])))
  expect_identical(rownames(test$IndividualStat), c("mu", "omega", "alpha1", "gamma1", "beta1"))
})

test_that("the limiting distribution agrees with Hansen's simulated table, and extends it", {
  expect_lt(max(abs(mapply(nyblom_p_value, hansen_critical[, "5%"], 1:20) - 0.05)), 0.006)
  expect_equal(nyblom_critical(21), 2 * hansen_critical[20, ] - hansen_critical[19, ], tolerance = 0.01)
})

test_that("garchDiagnostics() agrees with independent calculations", {
  table <- garchDiagnostics(fit, lags = 7)
  statistic <- function(test) table$statistic[table$test == test]
  z <- as.vector(residuals(fit, standardize = TRUE))
  moment <- function(k) mean((z - mean(z))^k) / mean((z - mean(z))^2)^(k / 2)
  expect_equal(statistic("Ljung-Box"), unname(c(Box.test(z, 7, "Lj")$statistic, Box.test(z^2, 7, "Lj")$statistic)))
  expect_equal(statistic("ARCH LM"), unname(archTest(fit)$statistic))
  expect_equal(statistic("Jarque-Bera"), 1859 * (moment(3)^2 / 6 + (moment(4) - 3)^2 / 24))
  expect_equal(statistic("Shapiro-Wilk"), unname(shapiro.test(z)$statistic))
  expect_equal(statistic("HMSE"), mean((z^2 - 1)^2))
  expect_identical(table$series[table$test == "Nyblom"], c("all coefficients", names(coef(fit))))
  expect_output(print(table), "Jarque-Bera .*<0.0001")
  expect_output(print(table[1:2, c("test", "p.value")]), "Ljung-Box")
})

test_that("garchDiagnostics() says why a test is lacking", {
  expect_output(print(garchDiagnostics(ugarchfilter(fixed, rep(dax, 3)))), "at most 5000.*no coefficient was estimated")
  expect_output(print(garchDiagnostics(ugarchfilter(fixed, dax[1:18]))), "too short.*Ljung-Box, ARCH LM")
  expect_error(garchDiagnostics(dax), "`fit`")
})
