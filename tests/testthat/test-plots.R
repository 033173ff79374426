# What some code draws on its last page: the arguments of each graphics call, named by the routine.
drawn <- function(code) {
  withr::local_pdf(NULL, width = 7, height = 5)
  grDevices::dev.control("enable")
  settings <- c("mfrow", "mar", "mgp", "cex", "cex.main", "las")
  graphics::par(cex = 0.9, mar = c(4, 4, 3, 1))
  before <- graphics::par(settings)
  force(code)
  testthat::expect_identical(graphics::par(settings), before)
  calls <- lapply(grDevices::recordPlot()[[1]], function(entry) as.list(entry[[2]]))
  routines <- vapply(calls, function(call) if (is.list(call[[1]])) call[[1]]$name else "", "")
  stats::setNames(lapply(calls, `[`, -1), routines)
}

calls_of <- function(page, routine) page[names(page) == routine]

panel_count <- function(page) length(calls_of(page, "C_plot_new"))

shows <- function(page, values, axis = "y") {
  matches <- function(call) isTRUE(all.equal(as.double(call[[1]][[axis]]), as.double(values)))
  any(vapply(calls_of(page, "C_plotXY"), matches, NA))
}

words <- function(page) trimws(unlist(lapply(page, Filter, f = is.character), use.names = FALSE))

days <- as.Date("2015-01-01") + 1:600
y <- dax[1:600]
fit <- garchFit(~ ar(1) + gjr(1, 1), xts::xts(y, days), cond.dist = "std")

test_that("a fit has an overview and numbered plots, on real dates", {
  expect_identical(panel_count(drawn(plot(fit))), 6L)
  expect_identical(panel_count(drawn(plot(fit, which = "all"))), 16L)
  page <- drawn(plot(fit, which = 3, main = "Mine"))
  expect_true(shows(page, days, "x") && shows(page, y) && shows(page, fitted(fit) + 2 * volatility(fit)))
  expect_true("Mine" %in% words(page))
  page <- drawn(plot(fit, which = 16, p_loss = 0.01))
  expect_true(shows(page, -VaR(fit, 0.01)) && shows(page, -ES(fit, 0.01)))
  expect_true(shows(drawn(plot(fit, which = 13)), qstd(ppoints(600), nu = coef(fit)[["shape"]]), "x"))
  bars <- calls_of(drawn(plot(fit, which = 11, lag.max = 7)), "C_segments")[[1]][[4]]
  expect_equal(bars, acf(residuals(fit, standardize = TRUE)^2, 7, plot = FALSE)$acf[-1])
  expect_error(plot(fit, which = 17), "13: QQ plot", class = "rustgarch_error")
})

test_that("numbered plots fill the user's layout", {
  page <- drawn({
    old <- par("mfrow", "cex")
    par(mfrow = c(2, 2))
    plot(fit, which = c(10, 11, 3, 16))
    par(old)
  })
  expect_identical(panel_count(page), 4L)
})

test_that("nothing prompts when R is not interactive", {
  skip_if(interactive())
  expect_identical(panel_count(drawn(plot(fit, which = "ask"))), 6L)
  expect_identical(panel_count(drawn(tsdiag(fit, ask = TRUE, plot = TRUE))), 7L)
})

test_that("tsdiag and the identification figure draw their panels", {
  expect_identical(panel_count(drawn(checks <- tsdiag(fit))), 3L)
  expect_equal(checks$residuals, residuals(fit, standardize = TRUE), ignore_attr = TRUE)
  expect_identical(panel_count(drawn(tsdiag(fit, plot = 4:7, layout = list(matrix(1:4, 2))))), 4L)
  expect_identical(panel_count(drawn(garchIdentify(y))), 7L)
})

test_that("forecast fans follow the latest observations", {
  forecast <- predict(fit, 5, level = 0.9)
  page <- drawn(plot(forecast, nx = 30))
  expect_true(shows(page, days[600] + 1:5, "x") && shows(page, tail(y, 30)) && shows(page, forecast$standardDeviation))
  expect_equal(calls_of(page, "C_polygon")[[1]][[2]], c(forecast$lowerInterval, rev(forecast$upperInterval)))
  expect_true("90% interval" %in% words(page))
  expect_true(shows(drawn(plot(forecast[4:5, ], which = 1)), days[600] + 4:5, "x"))
  set.seed(1)
  expect_length(calls_of(drawn(plot(predict(fit, 5, level = 0.9, method = "boot", nsim = 200))), "C_polygon"), 2)
})

test_that("news impact curves share a chart and a legend", {
  other <- garchFit(~ garch(1, 1), y)
  curve <- newsimpact(fit)
  page <- drawn(plot(curve, other, named = newsimpact(other, z = -1:1)))
  expect_true(shows(page, curve$zy) && shows(page, newsimpact(other, z = curve$zx)$zy))
  expect_true(all(c("ARMA(1,0)-GJR-GARCH(1,1)", "GARCH(1,1)", "named") %in% words(page)))
  expect_error(plot(curve, other, labels = "one"), "`labels`")
})

test_that("a backtest marks its breaches, and moments overlay the sample", {
  roll <- garchRoll(~ garch(1, 1), y, 300, refit.every = 100)
  expect_true(shows(drawn(plot(roll)), roll$realized[which(roll$realized < -roll$VaR)]))
  expect_true(shows(drawn(plot(roll, which = 2)), roll$volatility))
  expect_error(plot(roll, p_loss = 0.01), "has 0.05")
  moments <- garchMoments(garchFit(~ garch(1, 1), ftse))
  expect_true(shows(drawn(plot(moments)), moments$acf))
})
