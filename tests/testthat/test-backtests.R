# RiskMetrics' forecasts for the DAX. The expected figures are rugarch 1.5-6's.
sigma <- as.numeric(sqrt(stats::filter(c(1, 0.06 * dax[-1859]^2), 0.94, "recursive")))
var <- qnorm(0.05) * sigma
es <- -dnorm(qnorm(0.05)) / 0.05 * sigma

test_that("VaRTest() gives rugarch's result", {
  expected <- list(
    expected.exceed = 92, actual.exceed = 91, uc.H0 = "Correct Exceedances", uc.LRstat = 0.0433505256,
    uc.critical = 3.8414588207, uc.LRp = 0.835066648, uc.Decision = "Fail to Reject H0",
    cc.H0 = "Correct Exceedances & Independent", cc.LRstat = 2.6185027403, cc.critical = 5.9914645471,
    cc.LRp = 0.2700221274, cc.Decision = "Fail to Reject H0"
  )
  expect_equal(untagged(VaRTest(0.05, dax, var)), expected)
  expect_identical(VaRTest(0.05, dax, var, conf.level = 0.5)$cc.Decision, "Reject H0")
})

test_that("VaRTest() works with no breaches and in long samples", {
  none <- VaRTest(0.01, dax, -100)
  expect_equal(c(none$uc.LRstat, none$cc.LRstat), rep(-2 * 1859 * log(0.99), 2))
  expect_equal(VaRTest(0.05, rep(dax, 100), rep(var, 100))$uc.LRstat, 4.33505256)
})

test_that("ESTest() gives rugarch's p-value, and a bootstrap that an R loop confirms", {
  expected <- list(boot.p.value = NA, p.value = 0.00394597113, Decision = "Reject H0")
  expect_equal(ESTest(0.05, dax, es, var)[4:6], expected)
  boot <- function() withr::with_seed(1, ESTest(0.05, dax, 1.1 * es, var, boot = TRUE, n.boot = 20000)$boot.p.value)
  excess <- (1.1 * es - dax)[dax < var]
  ratio <- function(x) mean(x) / sd(x)
  ratios <- withr::with_seed(2, replicate(4000, ratio(sample(excess - mean(excess), replace = TRUE))))
  expect_lt(abs(boot() - mean(ratios >= ratio(excess))), 0.02)
  expect_identical(boot(), boot())
})

test_that("VaRDurTest() and VaRloss() give rugarch's figures", {
  expected <- list(b = 0.8733214625, uLL = -361.044969942, rLL = -362.5185885652, LRp = 0.0860245043)
  expect_equal(VaRDurTest(0.05, dax, var)[1:4], expected, tolerance = 1e-5)
  expect_equal(mean(VaRloss(0.05, dax, var)), 11.5039386)
})

test_that("VaRDurTest()'s exact p-value is the least possible when every breach is in one cluster", {
  withr::local_seed(1)
  expect_equal(VaRDurTest(0.05, sort(dax), quantile(dax, 0.05), n.sim = 99)$LRp, 0.01)
})

test_that("BerkowitzTest() gives rugarch's figures", {
  expected <- list(
    uLL = -2801.63695, rLL = -2821.73912, LR = 40.2043474, mu = 0.0650397221, sigma = 1.09420791,
    rho = c(xlag1 = 0.0117061901, xlag2 = -0.00574844931), JB = 36742.9549
  )
  expect_equal(BerkowitzTest(dax / sigma, lags = 2)[names(expected)], expected)
  expected <- list(uLL = -449.08578005, rLL = -547.33841624, mu = 2.52671036, sigma = 2.4885503, rho = NA)
  expect_equal(BerkowitzTest(dax / sigma, tail.test = TRUE)[names(expected)], expected, tolerance = 1e-5)
})

test_that("DACTest() gives rugarch's figures", {
  forecast <- c(0.1, dax[-1859])
  expect_equal(DACTest(forecast, dax)[c("Stat", "DirAcc")], list(Stat = -4.838172843, DirAcc = 0.444862829))
  expect_equal(DACTest(forecast, dax, "AG")[c("Stat", "p.value")], list(Stat = 0.33468564, p.value = 0.368931117))
})

test_that("a test that does not exist is NA, with the reason", {
  expect_warning(shortfall <- ESTest(0.05, dax, -200, -100, boot = TRUE), "two breaches")
  expect_warning(duration <- VaRDurTest(0.05, dax, -100), "two breaches")
  expect_warning(direction <- DACTest(0.05, dax), "both signs")
  expect_identical(c(shortfall$p.value, duration$LRp, direction$p.value), rep(NA_real_, 3))
})

test_that("forecasts are aligned with outcomes, and common slips are named", {
  expect_message(late <- VaRloss(0.05, dax, replace(var, 1:9, NA)), "9 periods")
  expect_identical(late, VaRloss(0.05, dax, var)[-(1:9)])
  expect_error(VaRTest(0.05, dax, var[-1]), "1858 rows.*1859")
  expect_error(VaRTest(0.05, dax, cbind(var, es)), "2 columns")
  expect_warning(VaRTest(0.05, dax, -var), "not as a loss")
  expect_warning(VaRTest(0.95, dax, var), "probability of a breach")
  expect_warning(ESTest(0.05, dax, var, es), "order and sign")
  expect_warning(BerkowitzTest(pnorm(dax / sigma)), "qnorm")
  expect_error(BerkowitzTest(qnorm(c(pnorm(dax), 1))), "position 1860")
})

test_that("the losses of variance forecasts follow their definitions", {
  expected <- c(MSE = mean((dax^2 - sigma^2)^2), QLIKE = mean(log(sigma^2) + (dax / sigma)^2))
  expect_equal(volatility_losses(dax, sigma), expected)
})
