roll_spec <- function(...) ugarchspec(mean.model = list(armaOrder = c(1, 0)), distribution.model = "std", ...)
returns <- ftse
peer_roll <- function(...) {
  ugarchroll(
    roll_spec(), returns,
    forecast.length = 400, refit.every = 200, refit.window = "moving", window.size = 1000, ...
  )
}

# The figures in this file are rugarch 1.5-6's.
test_that("a backtest gives rugarch's windows, forecasts and tables", {
  roll <- peer_roll()
  expect_equal(roll@model$loglik, c(-993.9063496, -1072.4687373), tolerance = 1e-7)
  expect_identical(roll@model$rollind, list(459:1659, 659:1859))
  density <- as.data.frame(roll)
  expect_named(density, c("Mu", "Sigma", "Skew", "Shape", "Shape(GIG)", "Realized"))
  expect_identical(rownames(density)[c(1, 400)], c("1973-12-31", "1975-02-03"))
  expect_equal(density$Sigma[c(1, 200, 201, 400)], c(0.6634446, 1.0837324, 1.1994936, 1.1204003), tolerance = 1e-3)
  expect_identical(density$Realized, tail(ftse, 400))
  expect_equal(
    unlist(as.data.frame(roll, which = "VaR")[1, ]),
    c("alpha(1%)" = -1.5131754, "alpha(5%)" = -1.00008, realized = -0.4218624), tolerance = 1e-3
  )
  expect_identical(format(coef(roll)[[2]]$index), "1974-07-18")
  expect_equal(unname(coef(roll)[[2]]$coef["mu", 1:2]), c(0.04996096, 0.02024922), tolerance = 0.01)
  expect_equal(as.numeric(pit(roll))[c(1, 400)], c(0.2142598, 0.8255472), tolerance = 1e-3)
  expect_equal(as.numeric(quantile(roll, 0.05)), roll@forecast$VaR[, 2])
  expect_equal(fpm(roll)$Stats, c(0.9107709, 0.7274045, 0.5325), tolerance = 1e-4)
  expect_identical(colnames(fpm(roll, summary = FALSE)), c("SE", "AE", "HIT", "VaRLoss(0.01)", "VaRLoss(0.05)"))
  expect_identical(convergence(roll), 0)
})

test_that("the report has rugarch's figures", {
  roll <- peer_roll()
  lines <- gsub("\t+", " ", capture.output(report(roll, type = "VaR", VaR.alpha = 0.05)))
  expected <- c(
    "Model: sGARCH-std", "Expected Exceed: 20", "Actual VaR Exceed: 28", "LR.uc Statistic: 3.012", "Reject Null: NO",
    "LR.cc Statistic: 7.045", "LR.cc Critical: 5.991", "LR.cc p-value: 0.03", "Reject Null: YES"
  )
  expect_identical(intersect(lines, expected), expected)
  expect_output(report(roll, type = "fpm"), "MSE 0.9108")
  expect_output(show(roll), "GARCH Roll.*No.Refits\t\t: 2.*sGARCH\\(1,1\\).*Forecast Density")
})

test_that("each window is a fit and a rolling forecast, with its regressors, and nothing looks ahead", {
  x <- abs(dax[1:700])
  dated <- xts::xts(ftse[1:700], as.Date("2010-01-01") + 1:700)
  spec <- function(n) ugarchspec(list(model = "eGARCH", external.regressors = x[1:n]), list(armaOrder = c(1, 0)))
  roll <- ugarchroll(spec(700), dated, n.start = 600, refit.every = 60)
  fit <- ugarchfit(spec(700), dated, out.sample = 40)
  forecast <- ugarchforecast(fit, n.ahead = 1, n.roll = 39, external.forecasts = list(vregfor = x[661:700]))
  expect_equal(roll@forecast$density$Sigma[61:100], as.vector(sigma(forecast)), tolerance = 1e-4)
  expect_equal(coef(roll)[[2]]$coef, fit@fit$robust.matcoef, tolerance = 1e-3)
  expect_identical(coef(roll)[[2]]$index, as.Date("2010-01-01") + 660)
  shorter <- ugarchroll(spec(601), dated[1:601], n.start = 600)
  expect_equal(shorter@forecast$density, roll@forecast$density[1, ])
})

test_that("the component, long-memory and realized models roll as they fit and forecast", {
  no_arma <- list(armaOrder = c(0, 0))
  specs <- list(
    ugarchspec(list(model = "csGARCH"), no_arma), ugarchspec(list(model = "fiGARCH"), no_arma),
    ugarchspec(mean.model = c(no_arma, arfima = TRUE)), ugarchspec(list(model = "realGARCH"), no_arma)
  )
  for (spec in specs) {
    realized <- if (spec@model$modeldesc$vmodel == "realGARCH") 0.2 + abs(dax[1:820])
    control <- list(trunclag = 200)
    roll <- ugarchroll(spec, ftse[1:820], n.start = 800, fit.control = control, realizedVol = realized)
    fit <- ugarchfit(spec, ftse[1:820], out.sample = 20, fit.control = control, realizedVol = realized)
    forecast <- ugarchforecast(fit, n.ahead = 1, n.roll = 19, returnDistribution = FALSE)
    expect_equal(unname(as.matrix(as.data.frame(roll)[1:2])), cbind(c(fitted(forecast)), c(sigma(forecast))))
  }
})

test_that("a failed window is flagged, the rest are kept, and resume() fits only that one", {
  stale <- c(rep(0, 300), ftse[1:900])
  spec <- ugarchspec(mean.model = list(armaOrder = c(0, 0)))
  expect_warning(
    roll <- ugarchroll(spec, stale, n.start = 300, refit.every = 450, refit.window = "moving"), "1 of 2 windows"
  )
  expect_identical(convergence(roll), structure(1, nonconverged = 1L))
  expect_identical(is.na(roll@forecast$VaR[, 1]), rep(c(TRUE, FALSE), each = 450))
  expect_warning(expect_output(report(roll), "Backtest Length:\t450"), "450 of 900 forecasts")

  whole <- peer_roll()
  broken <- whole
  broken@core$result$status[2] <- "interrupted"
  broken@core$result$sigma[201:400] <- NA
  expect_equal(resume(broken, solver = "gosolnp")@forecast, whole@forecast, tolerance = 1e-5)
  expect_identical(resume(whole), whole)
  expect_error(resume(broken, spec = spec), "not the model of this roll")
})

test_that("options are checked, and levels keep distinct names", {
  expect_error(ugarchroll(roll_spec(), ftse, n.ahead = 5), "garchRoll")
  expect_error(ugarchroll(roll_spec(), ftse[1:400]), "`forecast.length` is 500, but `data` has 400")
  expect_warning(ugarchroll(roll_spec(), ftse, forecast.length = 5, window.size = 500), "needs `refit.window")
  expect_named(peer_roll(VaR.alpha = c(0.001, 0.004))@forecast$VaR, c("alpha(0.1%)", "alpha(0.4%)", "realized"))
  bare <- peer_roll(calculate.VaR = FALSE, keep.coef = FALSE)
  expect_identical(coef(bare)[[1]]$coef, NA)
  expect_error(as.data.frame(bare, which = "VaR"), "calculate.VaR")
})

test_that("every plot draws and restores the layout", {
  withr::local_pdf(NULL)
  before <- par("mfrow", "mar")
  for (roll in list(peer_roll(), peer_roll(keep.coef = FALSE))) {
    for (which in list(NULL, "all", 1:5)) expect_silent(plot(roll, which = which))
  }
  expect_silent(VaRplot(0.01, roll@forecast$VaR$realized, quantile(roll, 0.01)))
  expect_identical(par("mfrow", "mar"), before)
  expect_error(VaRplot(0.01, ftse, 1:3), "has 3 rows")
})
