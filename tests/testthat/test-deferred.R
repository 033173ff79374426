# Scores and the series that follow from others are worked out when they are first read.
gjr <- ugarchspec(list(model = "gjrGARCH"), list(armaOrder = c(0, 0)), "std")

test_that("a fit's derived series are what R makes of its residuals and volatilities", {
  for (fit in list(ugarchfit(gjr, ftse), multifit(multispec(list(gjr, gjr)), list(rev(ftse), ftse))@fit[[2]])) {
    gc()
    slot <- fit@fit
    expect_identical(slot$var, slot$sigma^2)
    expect_identical(slot$z, slot$residuals / slot$sigma)
    expect_identical(slot$fitted.values, as.numeric(ftse) - slot$residuals)
    density <- ddist("std", slot$residuals, 0, slot$sigma, shape = slot$coef[["shape"]])
    expect_equal(slot$log.likelihoods, -log(density))
  }
})

test_that("the scores are the slopes of each period's term", {
  fit <- ugarchfit(gjr, ftse)
  terms <- function(name, step) {
    setfixed(gjr) <- as.list(coef(fit) + step * (names(coef(fit)) == name))
    ugarchfilter(gjr, ftse)@filter$log.likelihoods
  }
  slopes <- sapply(names(coef(fit)), function(name) (terms(name, -1e-7) - terms(name, 1e-7)) / 2e-7)
  expect_equal(fit@fit$scores, slopes, tolerance = 1e-6)
})

test_that("a saved fit holds plain numbers, and a changed copy leaves the fit alone", {
  fit <- ugarchfit(gjr, ftse)
  saved <- serialize(fit@fit[c("z", "scores")], NULL)
  expect_length(grepRaw("rustgarch", saved, fixed = TRUE), 0)
  expect_identical(unserialize(saved), fit@fit[c("z", "scores")])

  fit <- ugarchfit(gjr, ftse)
  copy <- fit
  copy@fit$residuals[1] <- 99
  copy@fit$z[2] <- 99
  expect_identical(fit@fit$z, fit@fit$residuals / fit@fit$sigma)
  expect_identical(copy@fit$z, replace(fit@fit$z, 2, 99))
})
