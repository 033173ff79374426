#' Plot a forecast
#'
#' Draws the forecasts of [predict.garch_fit()] after the latest observations: the mean within its intervals, and the
#' volatility. The intervals are those that `predict()` was asked for by `level`, or else two standard errors on each
#' side. The volatility has intervals where they come from paths, by `method = "simulation"` or `"bootstrap"`.
#' VaR and ES, if `p_loss` asked for them, are drawn as returns, with their sign changed.
#' Cumulative forecasts are drawn without the observations, which are on another scale.
#'
#' @param x A result of [predict.garch_fit()].
#' @param which 1 for the mean, 2 for the volatility, both numbers, `"ask"`, or `NULL` or `"all"` for both on one page.
#' @param nx Integer: how many observations to draw, of those that `predict()` kept. By default four times the
#'   horizon, and at least 50.
#' @param ... Graphical arguments, such as `main`, `ylim` or `col`.
#' @return `x`, invisibly.
#' @examples
#' fit <- garchFit(~ gjr(1, 1), 100 * diff(log(EuStockMarkets[, "DAX"])), cond.dist = "std")
#' plot(predict(fit, n.ahead = 30, level = 0.95), which = 1)
#' set.seed(1)
#' plot(predict(fit, n.ahead = 30, level = 0.9, method = "simulation", nsim = 2000))
#' @export
plot.garch_forecast <- function(x, which = NULL, nx = NULL, ...) {
  steps <- suppressWarnings(as.integer(rownames(x)))
  ahead <- attr(x, "ahead")$index[steps]
  if (!length(ahead) || anyNA(ahead) || !all(c("meanForecast", "meanError", "standardDeviation") %in% names(x))) {
    plot(as.data.frame(x), ...)
    return(invisible(x))
  }
  cumulative <- isTRUE(attr(x, "cumulative"))
  nx <- if (is.null(nx)) max(50, 4 * nrow(x)) else check_count(nx, "nx")
  history <- attr(x, "history")
  recent <- utils::tail(seq_along(history$y), if (cumulative) 0 else nx)
  options <- list(...)
  fan <- function(centre, limits, past, main, ylab, risk = NULL) {
    panel_fan(
      ahead, centre, limits$lower, limits$upper, history$time$index[recent], past[recent], main, ylab,
      labels = limits$label, options = options, risk = risk
    )
  }
  titles <- paste0("Forecast of the ", if (cumulative) "cumulative ", c("return", "volatility"))
  draw <- function(number) {
    if (number == 1) {
      fan(x$meanForecast, return_limits(x), history$y, titles[1], "Return", risk_lines(x))
    } else {
      fan(x$standardDeviation, forecast_limits(x, "Volatility"), history$sigma, titles[2], "Volatility")
    }
  }
  choose_plots(which, titles, draw)
  invisible(x)
}

#' An interval that a forecast has, as a list of `lower`, `upper` and `label`; or NULL
#'
#' @param forecast A `garch_forecast`.
#' @param suffix String: what follows "lower" and "upper" in the names of its columns.
#' @noRd
forecast_limits <- function(forecast, suffix) {
  level <- attr(forecast, "level")
  lower <- forecast[[paste0("lower", suffix)]]
  if (!is.null(lower)) {
    label <- if (is.null(level)) "Interval" else paste0(100 * level, "% interval")
    list(lower = lower, upper = forecast[[paste0("upper", suffix)]], label = label)
  }
}

#' VaR and ES as returns, in columns named for a legend; or NULL
#'
#' @param forecast A `garch_forecast`.
#' @noRd
risk_lines <- function(forecast) {
  if (all(c("VaR", "ES") %in% names(forecast))) {
    labels <- paste0(100 * attr(forecast, "p_loss"), "% ", c("VaR", "ES"))
    matrix(-c(forecast$VaR, forecast$ES), ncol = 2, dimnames = list(NULL, labels))
  }
}

return_limits <- function(forecast) {
  forecast_limits(forecast, "Interval") %||% list(
    lower = forecast$meanForecast - 2 * forecast$meanError, upper = forecast$meanForecast + 2 * forecast$meanError,
    label = "Two standard errors"
  )
}
