test_that("foreign objects go to the masked function, whatever its first argument is called", {
  masked <- list(volatility = function(ohlc, n = 10) c(ohlc, n), VaR = function(r, p = 0.95) c(r, p))
  attach(masked, name = "masked functions", pos = length(search()), warn.conflicts = FALSE)
  withr::defer(detach("masked functions"))
  skip_if(any(c("package:TTR", "package:fGarch", "package:fBasics") %in% search()))
  expect_identical(volatility(1, n = 2), c(1, 2))
  expect_identical(volatility(n = 2, ohlc = 1), c(1, 2))
  expect_identical(VaR(1, p = 0.5), c(1, 0.5))
  expect_identical(VaR(r = 1), c(1, 0.95))
})

test_that("an object that nobody has a method for is refused", {
  skip_if("package:rugarch" %in% search())
  expect_error(persistence(1:3), "class integer", class = "rustgarch_error")
})

test_that("our generics take fGarch's fits, and its generics take ours", {
  skip_if_not_installed("fGarch")
  theirs <- fGarch::garchFit(~ garch(1, 1), ftse[1:300], trace = FALSE)
  expect_equal(as.numeric(volatility(theirs)), theirs@sigma.t)
  ours <- garchFit(~ garch(1, 1), ftse[1:300])
  outside <- function(call) eval(call, list(fit = ours), globalenv())
  expect_equal(outside(quote(fBasics::volatility(fit))), volatility(ours))
  expect_equal(outside(quote(fGarch::predict(fit, 2))), predict(ours, 2))
  skip_if_not_installed("fGarch", "4032.91")
  expect_equal(outside(quote(fGarch::VaR(fit, 0.01))), VaR(ours, 0.01))
})
