#' Plot a fit
#'
#' Without `which`, one page shows the returns between bands of two conditional standard deviations, the volatility,
#' the autocorrelations of the standardised residuals and of their squares, and their QQ plot and histogram against
#' the fitted law. The numbered plots are fGarch's:
#'
#' | `which` | Plot | `which` | Plot |
#' |--:|---|--:|---|
#' | 1 | Returns | 9 | Standardised residuals, \eqn{z} |
#' | 2 | Conditional standard deviation | 10 | ACF of \eqn{z} |
#' | 3 | Returns with two-sigma bands | 11 | ACF of \eqn{z^2} |
#' | 4 | ACF of returns | 12 | Cross-correlation of \eqn{z^2} and \eqn{z} |
#' | 5 | ACF of squared returns | 13 | QQ plot of \eqn{z} against the fitted law |
#' | 6 | Cross-correlation of squared returns and returns | 14 | Returns with VaR |
#' | 7 | Residuals | 15 | Returns with ES |
#' | 8 | Conditional standard deviation | 16 | Returns with VaR and ES |
#'
#' The bands of plot 3 lie around the conditional mean. In plots 6 and 12, lag \eqn{k} pairs a square with the value
#' \eqn{k} periods earlier, so negative correlations at positive lags show a leverage effect. The results of
#' [ugarchfit()] have rugarch's numbers instead.
#'
#' @param x A fit from [garchFit()].
#' @param which `NULL` for the overview; a vector of the numbers above, each of which takes the next place in the
#'   current layout; `"all"`, for all on one page; or `"ask"`, for a menu when R is interactive and the overview when it
#'   is not.
#' @param lag.max Integer: the last lag of the correlations. The default is \eqn{10 \log_{10} n}{10 log10(n)}.
#' @param p_loss Number: the probability of a breach in plots 14 to 16.
#' @param ... Graphical arguments, such as `main`, `ylim` or `col`.
#' @return `x`, invisibly.
#' @seealso [tsdiag.garch_fit()], [plot.garch_forecast()], [plot.garch_news()], [garchIdentify()]
#' @examples
#' fit <- garchFit(~ garch(1, 1), 100 * diff(log(EuStockMarkets[, "DAX"])), cond.dist = "std")
#' plot(fit)
#' plot(fit, which = 3, main = "DAX")
#' plot(fit, which = 16, p_loss = 0.01)
#' @export
plot.garch_fit <- function(x, which = NULL, lag.max = NULL, p_loss = 0.05, ...) {
  view <- fit_view(stored(x), lag.max, check_probability(p_loss, "p_loss"))
  options <- list(...)
  draw <- function(number) fit_panel(view, names(fit_plots)[number], options)
  if (is.null(which) || (identical(which, "ask") && !interactive())) {
    overview <- c("bands", "sigma", "z_acf", "z_square_acf", "qq", "density")
    with_panels(3, 2, for (name in overview) fit_panel(view, name, options))
  } else {
    choose_plots(which, unname(fit_plots), draw)
  }
  invisible(x)
}

# fGarch's numbered plots, in its order. It has the volatility twice.
fit_plots <- c(
  y = "Returns", sigma = "Conditional standard deviation", bands = "Returns with two-sigma bands",
  y_acf = "ACF of returns", y_square_acf = "ACF of squared returns", y_cross = "Squared returns and lagged returns",
  residuals = "Residuals", sigma = "Conditional standard deviation", z = "Standardised residuals",
  z_acf = "ACF of standardised residuals", z_square_acf = "ACF of squared standardised residuals",
  z_cross = "Squared and lagged standardised residuals", qq = "QQ plot of standardised residuals",
  var = "Returns with VaR", es = "Returns with ES", var_es = "Returns with VaR and ES"
)

#' What the plots of a fit show
#'
#' @param core List from `fit_core()`.
#' @param lag_max Integer or NULL, as the user gave it.
#' @param p_loss Number.
#' @param arg String: the name under which `lag_max` was given.
#' @noRd
fit_view <- function(core, lag_max, p_loss = 0.05, arg = "lag.max") {
  y <- core$data$y
  list(
    x = time_index(core$time, length(y)), y = y, mean = y - core$residuals, residuals = core$residuals,
    sigma = core$sigma, z = core$residuals / core$sigma, law = core$model$law, coef = core$coef, core = core,
    lag_max = plotted_lags(lag_max, length(y), arg), p_loss = p_loss
  )
}

#' The last lag of a correlogram
#'
#' @param lag_max Any value, as the user gave it; NULL for the default of `acf()`.
#' @param n Integer: the number of observations.
#' @param arg String: the argument's name.
#' @noRd
plotted_lags <- function(lag_max, n, arg = "lag.max") {
  if (is.null(lag_max)) as.integer(min(10 * log10(n), n - 1)) else check_count(lag_max, arg, 1, n - 1)
}

#' @param view List from `fit_view()`.
#' @param name String: one of `names(fit_plots)`, or "density".
#' @param options List of the user's graphical arguments.
#' @noRd
fit_panel <- function(view, name, options = list()) {
  main <- unname(fit_plots[name])
  line <- function(values, ylab) panel_series(view$x, values, main, ylab, options = options)
  sigmas_away <- function(multiple) view$mean + multiple * view$sigma
  correlogram <- function(values, robust = FALSE) {
    found <- autocorrelations(values, view$lag_max)
    panel_acf(found$acf, length(values), main, robust_se = if (robust) found$robust_se, options = options)
  }
  switch(name,
    y = line(view$y, "Return"),
    sigma = line(view$sigma, "Volatility"),
    residuals = line(view$residuals, "Residual"),
    z = line(view$z, "Residual / volatility"),
    bands = panel_bands(view$x, view$y, sigmas_away(-2), sigmas_away(2), main, options = options),
    y_acf = correlogram(view$y, robust = TRUE),
    y_square_acf = correlogram(view$y^2),
    z_acf = correlogram(view$z),
    z_square_acf = correlogram(view$z^2),
    y_cross = leverage_panel(view$y, view$lag_max, main, options),
    z_cross = leverage_panel(view$z, view$lag_max, main, options),
    qq = panel_qq(view$z, view$law, view$coef, main, options),
    density = panel_density(view$z, view$law, view$coef, options = options),
    risk_panel(view, name, paste0(main, " at ", 100 * view$p_loss, "%"), options)
  )
}

#' The correlations of squares with earlier (positive lags) and later values
#'
#' @param values Double vector.
#' @param lag_max Integer.
#' @param main,options As for `panel_acf()`.
#' @noRd
leverage_panel <- function(values, lag_max, main, options) {
  cross <- stats::ccf(values^2, values, lag.max = lag_max, plot = FALSE)
  panel_acf(drop(cross$acf), length(values), main, "Correlation", drop(cross$lag), options = options)
}

#' @param view List from `fit_view()`.
#' @param name String: "var", "es" or "var_es".
#' @param main,options As for `panel_breaches()`.
#' @noRd
risk_panel <- function(view, name, main, options) {
  limit <- view$mean + view$sigma * shock_quantile(view$core, view$p_loss)
  shortfall <- if (name != "var") view$mean + view$sigma * shock_shortfall(view$core, view$p_loss)
  if (name == "es") {
    panel_series(
      view$x, cbind(view$y, shortfall), main, "Return",
      labels = c("Return", "ES"), col = plot_colours[c("data", "model")], options = options
    )
  } else {
    panel_breaches(view$x, view$y, limit, main, shortfall = shortfall, options = options)
  }
}
