#' Figures for ggplot2
#'
#' Methods for `ggplot2::autoplot()`. Themes, labels and layers can be added to the result.
#'
#' | `object` | Figure |
#' |---|---|
#' | A fit of either vocabulary | The returns within two volatilities of their mean, above the volatility |
#' | A forecast, from `predict()` or [ugarchforecast()] | The same two panels, continued by the forecasts |
#' | A backtest, from [garchRoll()] or [ugarchroll()] | The returns against VaR, with the breaches marked |
#' | A ranking, from [garchSelect()] | Each model's distance from the best criterion |
#' | A curve, from [newsimpact()] | The next variance after each residual |
#'
#' @param object One of those.
#' @param nx Integer: how many observations to draw before a forecast. By default four times the horizon, and at
#'   least 50.
#' @param p_loss,horizon Numbers: which of a backtest's to draw. By default the first.
#' @param ... For forecasts, arguments of [`augment()`][report-forecasts]. Anything else gets a warning.
#' @return A ggplot.
#' @examples
#' if (requireNamespace("ggplot2", quietly = TRUE)) {
#'   fit <- garchFit(~ gjr(1, 1), 100 * diff(log(EuStockMarkets[, "DAX"])))
#'   ggplot2::autoplot(predict(fit, n.ahead = 20, level = 0.95)) + ggplot2::theme_minimal()
#' }
#' @name report-autoplot
NULL

#' @rdname report-autoplot
#' @method autoplot garch_fit
#' @exportS3Method ggplot2::autoplot garch_fit
autoplot.garch_fit <- function(object, ...) {
  warn_unused(list(...), character(), "`autoplot()`")
  table <- augment.garch_fit(object)
  table[c(".lower", ".upper")] <- list(table$.fitted - 2 * table$.sigma, table$.fitted + 2 * table$.sigma)
  return_panel(table) +
    line_layer(in_panel(table, "Volatility"), ".sigma", "model") +
    ggplot2::labs(title = model_title(stored(object)$model), subtitle = "Shaded: two volatilities about the mean")
}

#' @rdname report-autoplot
#' @method autoplot garch_forecast
#' @exportS3Method ggplot2::autoplot garch_forecast
autoplot.garch_forecast <- function(object, nx = NULL, ...) {
  table <- augment.garch_forecast(object, ...)
  # Sums of returns are on another scale than the observations.
  if (isTRUE(attr(object, "cumulative"))) {
    return(forecast_figure(table, 0, attr(object, "level")) + ggplot2::labs(title = "Cumulative forecast"))
  }
  forecast_figure(table, nx, attr(object, "level"))
}

#' @exportS3Method ggplot2::autoplot
autoplot.ugarch_forecast <- function(object, nx = NULL, conf.int = TRUE, conf.level = 0.95, ...) {
  table <- augment.ugarch_forecast(object, conf.int = conf.int, conf.level = conf.level, ...)
  forecast_figure(table, nx, if (conf.int) conf.level)
}

#' @rdname report-autoplot
#' @method autoplot garch_roll
#' @exportS3Method ggplot2::autoplot garch_roll
autoplot.garch_roll <- function(object, p_loss = NULL, horizon = NULL, ...) {
  warn_unused(list(...), c("p_loss", "horizon"), "`autoplot()`")
  record <- table_record(object, "object")
  p_loss <- among(p_loss, record$p_loss, "p_loss")
  table <- augment.garch_roll(object, p_loss)
  table <- table[table$horizon == among(horizon, table$horizon, "horizon"), ]
  table[c("time", "limit")] <- list(table$target, -table$VaR)
  breaches <- table[which(table$.breach), ]
  ggplot2::ggplot(table, columns_as(x = "time", y = "realized")) +
    ggplot2::geom_point(colour = plot_colours[["data"]], size = 0.5, na.rm = TRUE) +
    line_layer(table, "limit", "model") +
    ggplot2::geom_point(data = breaches, colour = plot_colours[["alert"]], shape = 17, size = 2) +
    ggplot2::labs(
      x = NULL, y = "Return", title = paste0(100 * p_loss, "% VaR: ", record$title),
      subtitle = sprintf("Breaches: %d, expected: %.1f", nrow(breaches), p_loss * sum(!is.na(table$.breach)))
    )
}

#' @exportS3Method ggplot2::autoplot
autoplot.ugarch_roll <- function(object, ...) autoplot.garch_roll(as_garch_roll(object), ...)

#' @exportS3Method ggplot2::autoplot
autoplot.garch_selection <- function(object, ...) {
  warn_unused(list(...), character(), "`autoplot()`")
  table <- as.data.frame(object)
  table$model <- factor(table$model, rev(unique(table$model)))
  criterion <- table_record(object, "object")$criterion
  ggplot2::ggplot(table, columns_as(x = "delta", y = "model", colour = "cond.dist")) +
    ggplot2::geom_point(size = 2.5, na.rm = TRUE) +
    ggplot2::scale_colour_manual(values = line_colours(length(unique(table$cond.dist)))) +
    ggplot2::labs(x = paste(criterion, "above the best"), y = NULL, colour = "Law")
}

#' @exportS3Method ggplot2::autoplot
autoplot.garch_news <- function(object, ...) {
  warn_unused(list(...), character(), "`autoplot()`")
  ggplot2::ggplot(as.data.frame(object), columns_as(x = "zx", y = "zy")) +
    ggplot2::geom_line(colour = plot_colours[["model"]]) +
    ggplot2::labs(x = "Residual", y = "Next variance", title = paste("News impact curve:", attr(object, "label")))
}

#' A mapping from the names of columns
#'
#' @param ... Strings, named by their aesthetics.
#' @noRd
columns_as <- function(...) do.call(ggplot2::aes, lapply(list(...), as.name))

#' @param table Data frame.
#' @param panel String: "Return" or "Volatility".
#' @noRd
in_panel <- function(table, panel) cbind(table, panel = rep(panel, nrow(table)))

#' A column against time: a line, or a point if it has one value
#'
#' @param table Data frame with the column `time`.
#' @param column String.
#' @param colour String: one of `names(plot_colours)`.
#' @noRd
line_layer <- function(table, column, colour) {
  layer <- if (sum(!is.na(table[[column]])) == 1) ggplot2::geom_point else ggplot2::geom_line
  layer(columns_as(y = column), table, colour = plot_colours[[colour]], na.rm = TRUE)
}

#' The returns and their band, in the upper of two panels
#'
#' @param table Data frame with the columns `time`, `y`, `.lower` and `.upper`.
#' @noRd
return_panel <- function(table) {
  returns <- in_panel(table, "Return")
  band <- returns[!is.na(returns$.lower), ]
  limits <- columns_as(ymin = ".lower", ymax = ".upper")
  shade <- grDevices::adjustcolor(plot_colours[["model"]], 0.3)
  ggplot2::ggplot(table, columns_as(x = "time")) +
    (if (nrow(band) == 1) ggplot2::geom_linerange(limits, band, colour = shade)) +
    (if (nrow(band) > 1) ggplot2::geom_ribbon(limits, band, fill = shade)) +
    line_layer(returns, "y", "data") +
    ggplot2::facet_grid(panel ~ ., scales = "free_y") +
    ggplot2::labs(x = NULL, y = NULL)
}

#' @param table Data frame from `after_history()`.
#' @param nx Any value, as the user gave it, or NULL.
#' @param level Number or NULL: the probability inside the band.
#' @noRd
forecast_figure <- function(table, nx, level) {
  ahead <- table[table$.forecast, ]
  past <- utils::tail(table[!table$.forecast, ], if (is.null(nx)) max(50, 4 * nrow(ahead)) else check_count(nx, "nx"))
  return_panel(rbind(past, ahead)) +
    line_layer(in_panel(ahead, "Return"), ".fitted", "model") +
    line_layer(in_panel(past, "Volatility"), ".sigma", "data") +
    line_layer(in_panel(ahead, "Volatility"), ".sigma", "model") +
    ggplot2::labs(title = "Forecast", subtitle = if (!is.null(level)) paste0("Shaded: ", 100 * level, "% interval"))
}
