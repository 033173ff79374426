skip_if_not_installed("generics")
tidy <- generics::tidy
glance <- generics::glance
augment <- generics::augment

benchmark <- garchFit(~ garch(1, 1), dem2gbp)
days <- as.Date("2020-01-01") + seq_along(ftse)
plain <- ugarchspec(mean.model = list(armaOrder = c(0, 0)))

test_that("tidy() and glance() give the benchmark of Fiorentini, Calzolari and Panattoni", {
  estimate <- c(-0.00619041, 0.0107613, 0.153134, 0.805974)
  error <- c(0.00846212, 0.00285271, 0.0265228, 0.0335527)
  table <- tidy(benchmark, conf.int = TRUE, conf.level = 0.9)
  expect_identical(table$term, c("mu", "omega", "alpha1", "beta1"))
  expect_equal(table$statistic, estimate / error, tolerance = 1e-4)
  expect_equal(table$p.value[1], 2 * pnorm(estimate[1] / error[1]), tolerance = 1e-4)
  expect_equal(table$conf.low, estimate - 1.644854 * error, tolerance = 1e-4)
  robust <- c(0.00918935, 0.00649319, 0.0535317, 0.0724614)
  expect_equal(tidy(benchmark, type = "robust")$std.error, robust, tolerance = 1e-4)
  row <- glance(benchmark)
  expect_equal(row$AIC, 2 * 1106.607881 + 8)
  expect_equal(row$uncvariance, estimate[2] / (1 - sum(estimate[3:4])), tolerance = 1e-4)
  expect_identical(paste(row$model, row$nobs, row$status), "GARCH(1,1) 1974 converged")
  expect_warning(tidy(benchmark, conf.levl = 0.9), "conf.level", class = "rustgarch_unused_warning")
})

test_that("a coefficient that is not estimated has only its value", {
  table <- tidy(ugarchfit(ugarchspec(list(model = "iGARCH")), ftse), conf.int = TRUE)
  expect_identical(table$term[is.na(table$conf.low)], "beta1")
  expect_equal(sum(table$estimate[table$term %in% c("alpha1", "beta1")]), 1)
})

test_that("augment() follows the recursion and keeps dates", {
  fit <- ugarchfit(plain, xts::xts(ftse, days))
  table <- augment(fit)
  expect_equal(table$time, days, ignore_attr = c("tzone", "tclass"))
  expect_equal(table$.fitted + table$.std.resid * table$.sigma, ftse)
  step <- cbind(1, table$.resid^2, table$.sigma^2) %*% coef(fit)[-1]
  expect_equal(table$.sigma[-1]^2, head(c(step), -1))
})

test_that("augment() puts each value in the row of the data that it belongs to", {
  frame <- data.frame(day = rev(days), other = rev(dax), ret = rev(c(NA, ftse[-1])), label = "a")
  fit <- suppressMessages(garchFit(ret ~ garch(1, 1), frame))
  table <- augment(fit, frame)
  expect_identical(table[names(frame)], frame)
  expect_equal(table$.resid, frame$ret - coef(fit)[["mu"]])
  expect_error(augment(fit, frame[-3]), "No column", class = "rustgarch_data_error")
  expect_error(augment(fit, ftse), "data frame", class = "rustgarch_argument_error")
})

test_that("forecasts of both vocabularies have one shape", {
  fit <- ugarchfit(plain, xts::xts(ftse, days), out.sample = 2)
  rolled <- ugarchforecast(fit, n.ahead = 2, n.roll = 1)
  predicted <- predict(fit, 2, level = 0.9)
  table <- tidy(rolled, conf.int = TRUE, conf.level = 0.9)
  expect_identical(format(table$target), format(days[1857] + c(1, 2, 2, 3)))
  expect_identical(table$realized, c(ftse[c(1858, 1859, 1859)], NA))
  expect_equal(table$conf.high, table$mean + qnorm(0.95) * c(sigma(rolled)))
  shared <- c("origin", "target", "horizon", "mean", "volatility", "conf.low")
  expect_equal(tidy(predicted)[shared], table[1:2, shared])
  expect_identical(tidy(predicted[2, ])$horizon, 2L)
  expect_equal(unlist(glance(rolled)[2:3]), c(origins = 2, n.ahead = 2))
  expect_equal(glance(predicted)$volatility.last, sigma(rolled)[[2, 1]])
  expect_equal(tail(augment(predicted)$.sigma, 3), c(tail(as.numeric(sigma(fit)), 1), predicted$standardDeviation))
  expect_identical(augment(rolled, n.roll = 1)$y, c(ftse, NA))
})

test_that("a bootstrap's intervals are the quantiles of its paths", {
  set.seed(1)
  boot <- ugarchboot(ugarchfit(plain, ftse), method = "Partial", n.ahead = 3, n.bootpred = 101)
  table <- tidy(boot, conf.level = 0.9)
  expect_equal(table$conf.low[3], sort(boot@fseries[, 3])[[6]])
  expect_equal(table$volatility.high[3], sort(boot@fsigma[, 3])[[96]])
})

test_that("tests agree with stats, and other packages' tests are left alone", {
  expected <- Box.test(ftse, 10, "Ljung-Box")
  table <- tidy(autocorTest(ftse, 10))
  expect_equal(unlist(table[1:3], use.names = FALSE), unname(c(expected$statistic, expected$p.value, 10)))
  expect_equal(glance(archTest(ftse, 5, "F"))$den.df, length(ftse) - 2 * 5 - 1)
  expect_error(augment(archTest(ftse)), "on the fit", class = "rustgarch_argument_error")
  expect_false("htest" %in% getNamespaceInfo("rustgarch", "S3methods")[, 2])
  checks <- garchDiagnostics(benchmark)
  expect_identical(class(tidy(checks)), "data.frame")
  expect_identical(glance(checks)$tests, nrow(checks) - 1L)
})

test_that("a ranking is described by its best model", {
  ranking <- garchSelect(ftse, c("garch", "gjr"), cond.dist = "norm")
  best <- garchFit(~ gjr(1, 1), ftse)
  expect_identical(tidy(ranking)$model, c("GJR-GARCH(1,1)", "GARCH(1,1)"))
  expect_equal(glance(ranking)[c("model", "AIC")], glance(best)[c("model", "AIC")])
  expect_equal(augment(ranking)$.sigma, as.numeric(volatility(best)))
})

test_that("many series are stacked", {
  both <- cbind(ftse = ftse, dax = dax)
  many <- garchFitMany(~ garch(1, 1), both)
  single <- garchFit(~ garch(1, 1), dax)
  expect_equal(tidy(many)[5:8, -1], tidy(single), ignore_attr = "row.names")
  expect_equal(glance(many)$logLik[2], c(logLik(single)))
  expect_identical(augment(many)$y, c(ftse, dax))
  fits <- multifit(multispec(list(plain, plain)), both)
  expect_equal(tidy(fits)$estimate, c(coef(fits)))
  expect_identical(glance(fits)$series, c("ftse", "dax"))
  forecasts <- multiforecast(fits, n.ahead = 3)
  expect_equal(as.data.frame(forecasts)$volatility, c(sigma(forecasts)))
  partly <- suppressWarnings(garchFitMany(~ garch(1, 1), list(good = ftse, flat = rep(1, 100))))
  expect_warning(expect_identical(glance(partly)$series, "good"), "flat", class = "rustgarch_data_warning")
})

test_that("backtests give Kupiec's ratio of their own breaches", {
  rolls <- list(
    garchRoll(~ garch(1, 1), ftse, forecast.length = 400, refit.every = 200, p_loss = c(0.01, 0.05)),
    ugarchroll(plain, ftse, forecast.length = 400, refit.every = 200, VaR.alpha = c(0.01, 0.05))
  )
  for (roll in rolls) {
    rows <- augment(roll, p_loss = 0.05)[1:400, ]
    expect_equal(rows$ES, rows$volatility * dnorm(qnorm(0.05)) / 0.05 - rows$mean)
    expect_identical(rows$.breach, tail(ftse, 400) < rows$mean + qnorm(0.05) * rows$volatility)
    hits <- sum(rows$.breach)
    ratio <- 2 * diff(dbinom(hits, 400, c(0.05, hits / 400), log = TRUE))
    table <- tidy(roll)
    expect_equal(table$statistic[table$test == "Kupiec" & table$p_loss == 0.05], ratio)
    expect_equal(glance(roll, p_loss = 0.05)$kupiec.p, pchisq(ratio, 1, lower.tail = FALSE))
    expect_error(glance(roll, p_loss = 0.1), "0.01, 0.05", class = "rustgarch_argument_error")
  }
})

test_that("kable() and data.frame() take results as they are", {
  skip_if_not_installed("knitr")
  fit <- ugarchfit(plain, ftse)
  headed <- list(
    std.error = benchmark, std.error = fit, meanForecast = predict(fit), volatility = ugarchforecast(fit),
    p.value = archTest(fit), p.value = garchDiagnostics(fit), zy = newsimpact(fit), AICc = garchSelect(ftse, "garch")
  )
  for (i in seq_along(headed)) expect_match(knitr::kable(headed[[i]], "pipe")[1], names(headed)[i], fixed = TRUE)
  expect_identical(expect_silent(data.frame(benchmark)), tidy(benchmark))
})

test_that("a level asks for its interval", {
  expect_equal(tidy(benchmark, conf.level = 0.9)$conf.low, unname(confint(benchmark, level = 0.9)[, 1]))
  capture.output(report <- summary(benchmark))
  expect_equal(as.data.frame(report, conf.int = TRUE), tidy(benchmark, conf.int = TRUE))
})

test_that("dated and undated series keep their times in one table", {
  table <- augment(garchFitMany(~ garch(1, 1), list(a = dax[1:300], b = xts::xts(ftse, days))))
  expect_identical(table$time[c(1, 301)], c("1", "2020-01-02"))
})

test_that("a bootstrap's band follows the observations", {
  set.seed(1)
  boot <- ugarchboot(ugarchfit(plain, ftse), method = "Partial", n.ahead = 2, n.bootpred = 200)
  table <- augment(boot, conf.level = 0.8)
  expect_equal(table$.upper[table$.forecast], apply(boot@fseries, 2, quantile, 0.9), ignore_attr = TRUE)
  expect_equal(glance(boot)$n.ahead, 2)
})

test_that("undated series of unequal lengths keep the numbers of their rows", {
  table <- augment(garchFitMany(~ garch(1, 1), cbind(a = dax[1:400], b = c(rep(NA, 100), ftse[1:300]))))
  expect_equal(table$time, c(1:400, 101:400))
})
