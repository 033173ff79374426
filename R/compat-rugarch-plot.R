#' rugarch's numbered plots of a fit or a filtered series
#'
#' | `which` | Plot |
#' |---|---|
#' | 1 | The series, within two conditional standard deviations of its conditional mean |
#' | 2 | The series, with its conditional 1% and 99% quantiles |
#' | 3 | The conditional standard deviation, over the absolute returns |
#' | 4, 5, 6 | The ACF of the returns, of their squares and of their absolute values |
#' | 7 | The correlation of the squared return with the return so many periods before |
#' | 8, 9 | The standardised residuals against the fitted law: density and QQ plot |
#' | 10, 11 | The ACF of the standardised residuals, and of their squares |
#' | 12 | The news impact curve |
#'
#' @param x A result of [ugarchfit()] or [ugarchfilter()].
#' @param which Numbers of plots; `"all"` for all of them on one page; `"ask"` for a menu, when R is interactive;
#'   or `NULL` for an overview.
#' @param lag.max Whole number: the last lag of the correlograms. By default, that of [acf()].
#' @param ... Graphical arguments, such as `main`, `col` or `ylim`.
#' @return `x`, invisibly.
#' @examples
#' fit <- ugarchfit(ugarchspec(list(model = "gjrGARCH")), 100 * diff(log(EuStockMarkets[, "FTSE"])))
#' plot(fit)
#' plot(fit, which = 12)
#' @export
plot.ugarch_result <- function(x, which = NULL, lag.max = NULL, ...) {
  view <- fit_view(stored(x), lag.max)
  draw <- function(number) {
    options <- utils::modifyList(list(main = ugarch_plots[[number]]), list(...))
    ugarch_panel(x, view, names(ugarch_plots)[number], options)
  }
  choose_plots(which, unname(ugarch_plots), draw, overview = c(1, 3, 9, 11))
  invisible(x)
}

ugarch_plots <- c(
  bands = "Series with 2 Conditional SD", limits = "Series with 1% VaR Limits",
  sigma_absolute = "Conditional SD (vs |returns|)", y_acf = "ACF of Observations",
  y_square_acf = "ACF of Squared Observations", y_absolute_acf = "ACF of Absolute Observations",
  y_cross = "Cross-Correlation of Squares and Levels", density = "Density of Standardized Residuals",
  qq = "QQ Plot of Standardized Residuals", z_acf = "ACF of Standardized Residuals",
  z_square_acf = "ACF of Squared Standardized Residuals", news = "News Impact Curve"
)

#' @param object A `ugarch_result`.
#' @param view List from `fit_view()`.
#' @param name String: one of `names(ugarch_plots)`.
#' @param options List of graphical arguments, with the title.
#' @noRd
ugarch_panel <- function(object, view, name, options) {
  limit <- function(p) view$mean + view$sigma * law_quantile(view$law, p, view$coef)
  switch(name,
    limits = panel_bands(view$x, view$y, limit(0.01), limit(0.99), options = options),
    sigma_absolute = panel_series(
      view$x, cbind(abs(view$y), view$sigma),
      ylab = "Volatility", col = c("grey80", plot_colours[["model"]]), lwd = c(0.6, 1.3), options = options
    ),
    y_absolute_acf = panel_acf(autocorrelations(abs(view$y), view$lag_max)$acf, length(view$y), options = options),
    news = {
      curve <- newsimpact(object, z = NULL, all.terms = TRUE)
      panel_series(curve$zx, curve$zy, ylab = curve$yexpr, xlab = curve$xexpr, lwd = 2, options = options)
    },
    fit_panel(view, name, options)
  )
}

#' rugarch's numbered plots of a forecast
#'
#' | `which` | Plot |
#' |---|---|
#' | 1 | The forecast of the series from one origin, within one forecast standard deviation |
#' | 2 | The one-step forecasts from every origin, within two standard deviations, and what happened |
#' | 3 | The forecast of sigma from one origin |
#' | 4 | The one-step forecasts of sigma from every origin, and the absolute returns |
#'
#' Plots 2 and 4 are meant for forecasts made with `n.roll`.
#'
#' @param x A result of [ugarchforecast()].
#' @param n.roll Whole number: the origin of plots 1 and 3, counted from 0.
#' @inheritParams plot.ugarch_result
#' @return `x`, invisibly.
#' @examples
#' fit <- ugarchfit(ugarchspec(), 100 * diff(log(EuStockMarkets[, "FTSE"])), out.sample = 50)
#' plot(ugarchforecast(fit, n.ahead = 20, n.roll = 49), which = "all")
#' @export
plot.ugarch_forecast <- function(x, which = NULL, n.roll = 0, ...) {
  roll <- check_count(n.roll, "n.roll", 0, x@forecast$n.roll)
  titles <- c(
    "Forecast Series with 1-Sigma Bands", "Rolling Forecast with 2-Sigma Bands", "Forecast Sigma",
    "Rolling Forecast of Sigma (vs |returns|)"
  )
  draw <- function(number) draw_ugarch_forecast(x, number, roll, titles[number], list(...))
  choose_plots(which, titles, draw, if (x@forecast$n.roll > 0) 1:4 else c(1, 3))
  invisible(x)
}

#' @param object A `ugarch_forecast`.
#' @param number,roll Integers: the plot, and the origin of those that have one, counted from 0.
#' @param title String.
#' @param options List: the user's graphical arguments.
#' @noRd
draw_ugarch_forecast <- function(object, number, roll, title, options) {
  core <- stored(object)
  rolling <- number %in% c(2, 4)
  pick <- function(table) if (rolling) table[1, ] else table[, roll + 1]
  mean <- pick(object@forecast$seriesFor)
  sigma <- pick(object@forecast$sigmaFor)
  origin <- core$n + if (rolling) 0 else roll
  past <- max(1, origin - max(49, 2 * length(mean) * !rolling)):origin
  ahead <- origin + seq_along(mean)
  n <- length(core$y)
  time <- time_index(core$time, n)
  if (max(ahead) > n) time <- c(time, time_ahead(core$time, n, max(ahead) - n)$index)
  if (number <= 2) {
    panel_fan(time[ahead], mean, mean - number * sigma, mean + number * sigma, time[past], core$y[past], title,
              "Series", actual = core$y[ahead], options = options)
  } else {
    panel_fan(time[ahead], sigma, past_x = time[past], past_y = core$sigma[past], main = title, ylab = "Sigma",
              actual = if (rolling) abs(core$y[ahead]), options = options)
  }
}
