skip_if_not_installed("jsonlite")

every_fifth <- two_regressors(1:1869)[, 1]

case_spec <- function(case, ...) {
  if (case$regressors != "none") case[[case$regressors]]$external.regressors <- every_fifth[1:1859]
  ugarchspec(case$variance, case$mean, case$law, ...)
}

for (case in jsonlite::fromJSON(test_path("fixtures", "rugarch-models.json"), simplifyDataFrame = FALSE)) {
  test_that(paste(case$name, "filters and forecasts as rugarch does"), {
    spec <- case_spec(case, fixed.pars = case$coef)
    filtered <- ugarchfilter(spec, ftse)
    expect_lt(abs(likelihood(filtered) - case$loglik), 1e-3)
    expect_figures(sigma(filtered)[c(1, 3, 1859)], case$sigma, 1e-4)
    expect_figures(residuals(filtered)[c(1, 3, 1859)], case$residuals)
    future <- list(mean = list(mregfor = every_fifth[1860:1869]))
    future$variance <- list(vregfor = future$mean$mregfor)
    forecast <- ugarchforecast(spec, ftse, external.forecasts = future[[case$regressors]])
    expect_lt(max(abs(fitted(forecast)[c(1, 2, 10)] - case$forecast_mean)), 1e-5)
    # After the first step rugarch's component model loses the last shock, and its FIGARCH has no true persistence.
    steps <- if (case$variance$model == "csGARCH") 1 else 1:3
    if (case$variance$model == "fiGARCH") case$derived$persistence <- 1
    expect_figures(sigma(forecast)[c(1, 2, 10)][steps], case$forecast_sigma[steps], 1e-4)
    for (name in names(case$derived)) {
      derived <- if (name == "quantile") quantile(filtered, 0.01)[1859] else match.fun(name)(filtered)
      expect_figures(derived, case$derived[[name]], 2e-3)
    }
  })

  test_that(paste(case$name, "reaches rugarch's maximum or a higher one"), {
    fit <- ugarchfit(case_spec(case), ftse)
    expect_identical(convergence(fit), 0)
    expect_named(coef(fit), case$order)
    expect_gt(likelihood(fit), case$maximum - 1e-3)
    expect_equal(likelihood(ugarchfilter(case_spec(case, fixed.pars = coef(fit)), ftse)), likelihood(fit))
  })
}
