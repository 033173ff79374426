skip_if_not_installed("generics")
tidy <- generics::tidy

fit <- garchFit(~ garch(1, 1), dax)
results <- list(
  var = VaRTest(0.05, dax, -1.6), es = ESTest(0.05, dax, -2.2, -1.6), duration = VaRDurTest(0.05, dax, -1.6),
  density = BerkowitzTest(dax), tail = BerkowitzTest(dax, tail.test = TRUE), direction = DACTest(ftse, dax),
  nyblom = nyblom(fit), signs = signbias(fit), pearson = gof(fit)
)

test_that("tidy() gives rugarch's tests one shape", {
  tables <- lapply(results, tidy)
  expect_equal(unname(vapply(tables, nrow, 0)), c(2, 1, 1, 2, 1, 1, 5, 4, 4))
  for (table in tables) expect_true(all(c("test", "statistic", "p.value") %in% names(table)))
  hits <- dax < -1.6
  kupiec <- 2 * sum(dbinom(hits, 1, mean(hits), log = TRUE) - dbinom(hits, 1, 0.05, log = TRUE))
  expect_equal(tables$var$statistic[1], kupiec)
  expect_equal(tables$es$statistic, t.test(-2.2 - dax[hits])$statistic, ignore_attr = TRUE)
  expect_equal(pchisq(tables$duration$statistic, 1, lower.tail = FALSE), results$duration$LRp)
  expect_identical(tables$nyblom$p.value[-1] < 0.05, unname(results$nyblom$IndividualStat[, 1] > 0.47))
  expect_identical(as.data.frame(results$nyblom), tables$nyblom)
  expect_equal(generics::glance(results$signs)$tests, 4)
})

test_that("they print, convert and combine as the plain values do", {
  uses <- list(
    function(x) capture.output(x), function(x) capture.output(str(x)), function(x) x[1], t, as.matrix,
    function(x) unname(as.list(rbind(x, x)))
  )
  for (result in results) for (use in uses) expect_identical(use(result), use(untagged(result)))
  expect_identical(dim(as.data.frame(results$var)), c(1L, 12L))
})

test_that("tidy() names the models of a likelihood-ratio test", {
  larger <- garchFit(~ gjr(1, 1), dax)
  table <- tidy(anova(fit, larger))
  expect_identical(table$model, c("GARCH(1,1), norm", "GJR-GARCH(1,1), norm"))
  expect_equal(table$statistic[2], 2 * c(logLik(larger) - logLik(fit)))
})
