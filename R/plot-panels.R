# The panels that figures are made of. In each, `x` holds dates, times or numbers, as from `time_index()`; `main`,
# `xlab` and `ylab` are strings; and `options` is the list of the user's graphical arguments (see `panel_frame()`).

#' One series or several, as lines
#'
#' @param y Numeric vector, or a matrix with a column for each line.
#' @param labels Character vector for a legend, or NULL for none.
#' @param col,lty,lwd,type As for `lines()`, recycled over the columns.
#' @noRd
panel_series <- function(x, y, main = "", ylab = "", xlab = "", labels = NULL, col = line_colours(NCOL(y)), lty = 1,
                         lwd = 1, type = "l", options = list()) {
  y <- as.matrix(y)
  pen <- list(col = options[["col"]] %||% col, lty = options[["lty"]] %||% lty, lwd = options[["lwd"]] %||% lwd)
  panel_frame(x, y, main, xlab, ylab, c(list(legend = labels), pen), options)
  type <- options[["type"]] %||% if (nrow(y) == 1) "p" else type
  graphics::matlines(as.numeric(x), y, type = type, col = pen$col, lty = pen$lty, lwd = pen$lwd, pch = 16)
}

#' A series between two bands
#'
#' @param y,lower,upper Numeric vectors.
#' @param labels Two strings for a legend, naming the series and the bands, or NULL.
#' @noRd
panel_bands <- function(x, y, lower, upper, main = "", ylab = "Return", xlab = "", labels = NULL, options = list()) {
  col <- c(options[["col"]][1] %||% plot_colours[["data"]], plot_colours[["model"]])
  panel_frame(x, c(y, lower, upper), main, xlab, ylab, list(legend = labels, col = col, lty = 1), options)
  graphics::matlines(as.numeric(x), cbind(y, lower, upper), col = col[c(1, 2, 2)], lty = 1, lwd = c(0.6, 1, 1))
}

#' Correlations by lag, with 95% bands
#'
#' @param values Numeric vector of correlations.
#' @param n Integer: the number of observations, for the usual bands of `1.96 / sqrt(n)`.
#' @param lags Integer vector, as long as `values`.
#' @param robust_se Numeric vector of standard errors that allow for ARCH, or NULL. They give the shaded band, and
#'   the usual one is then dashed.
#' @param implied Numeric vector of a model's correlations to lay over the bars, or NULL.
#' @noRd
panel_acf <- function(values, n, main = "", ylab = "ACF", lags = seq_along(values), robust_se = NULL, implied = NULL,
                      options = list()) {
  usual <- stats::qnorm(0.975) / sqrt(n)
  band <- if (is.null(robust_se)) rep(usual, length(lags)) else stats::qnorm(0.975) * robust_se
  key <- if (!is.null(implied)) {
    list(legend = c("Sample", "Model"), col = plot_colours[c("model", "alert")], lwd = 2)
  } else if (!is.null(robust_se)) {
    list(legend = c("Under ARCH", "i.i.d."), col = plot_colours[c("band", "axis")], lwd = c(6, 1), lty = 1:2)
  }
  panel_frame(range(lags) + c(-0.5, 0.5), c(values, band, -band, implied), main, "Lag", ylab, key, options)
  steps <- rep(band, each = 2)
  shade(rep(lags, each = 2) + c(-0.5, 0.5), -steps, steps, plot_colours[["band"]])
  if (!is.null(robust_se)) graphics::abline(h = c(-usual, usual), lty = 2, col = plot_colours[["axis"]])
  graphics::abline(h = 0, col = plot_colours[["axis"]])
  graphics::segments(lags, 0, lags, values, col = options[["col"]] %||% plot_colours[["model"]], lwd = 2, lend = 1)
  if (!is.null(implied)) graphics::lines(lags, implied, col = plot_colours[["alert"]], lwd = 2)
}

#' Standardised residuals against the quantiles of a law
#'
#' @param z Numeric vector.
#' @param law String.
#' @param coef Named double vector with the law's coefficients.
#' @noRd
panel_qq <- function(z, law, coef, main = "QQ plot", options = list()) {
  # Every point of the tails is drawn; in the middle of a long series they would only overlap.
  n <- length(z)
  ranks <- if (n <= 3000) seq_len(n) else unique(c(1:500, round(seq(500, n - 500, length.out = 2000)), n - 499:0))
  expected <- law_quantile(law, stats::ppoints(n)[ranks], coef)
  observed <- sort(z)[ranks]
  panel_frame(expected, observed, main, paste(law_labels[[law]], "quantiles"), "Sample quantiles", NULL, options)
  graphics::abline(0, 1, col = plot_colours[["alert"]])
  graphics::points(expected, observed, pch = 19, cex = 0.45, col = options[["col"]] %||% plot_colours[["model"]])
}

#' A histogram of standardised residuals under the density of a law, and the normal one
#'
#' @param z,law,coef As for `panel_qq()`.
#' @noRd
panel_density <- function(z, law, coef, main = "Density of standardised residuals", options = list()) {
  bars <- graphics::hist(z, breaks = min(grDevices::nclass.FD(z), 100), plot = FALSE)
  grid <- seq(min(bars$breaks), max(bars$breaks), length.out = 401)
  laws <- unique(c(law, "norm"))
  curves <- vapply(laws, function(name) law_density(name, grid, coef), grid)
  pen <- list(col = line_colours(length(laws)), lty = seq_along(laws), lwd = 1.5)
  key <- c(list(legend = unname(law_labels[laws])), pen)
  panel_frame(grid, c(0, bars$density, curves), main, "Standardised residual", "Density", key, options)
  graphics::rect(utils::head(bars$breaks, -1), 0, bars$breaks[-1], bars$density, col = "grey80", border = NA)
  graphics::matlines(grid, curves, col = pen$col, lty = pen$lty, lwd = pen$lwd)
}

#' A forecast with its intervals, after the latest observations
#'
#' @param centre Numeric vector: the forecast at each of `x`.
#' @param lower,upper Numeric vectors, or matrices with a column for each interval, or NULL for none.
#' @param past_x,past_y Vectors: the history to show, or NULL. `past_x` has the class of `x`.
#' @param labels Character vector naming the intervals in a legend, or NULL.
#' @param actual Numeric vector: what happened at each of `x`, or NULL.
#' @param risk Numeric matrix with a named column for each further line, or NULL.
#' @noRd
panel_fan <- function(x, centre, lower = NULL, upper = NULL, past_x = NULL, past_y = NULL, main = "", ylab = "",
                      xlab = "", labels = NULL, actual = NULL, options = list(), risk = NULL) {
  col <- options[["col"]][1] %||% plot_colours[["model"]]
  lower <- matrix(as.numeric(lower), length(x))
  upper <- matrix(as.numeric(upper), length(x))
  widest_first <- order(colSums(lower - upper, na.rm = TRUE))
  shades <- grDevices::colorRampPalette(c(plot_colours[["band"]], "#80B8D8"))(ncol(lower))[order(widest_first)]
  dashes <- seq_along(colnames(risk)) + 1
  key <- if (!is.null(labels)) {
    counts <- c(1, length(labels), length(dashes))
    list(
      legend = c("Forecast", labels, colnames(risk)), col = c(col, shades, rep(plot_colours[["alert"]], counts[3])),
      lwd = rep(c(2, 8, 1.5), counts), lty = c(rep(1, 1 + counts[2]), dashes)
    )
  }
  span <- if (length(past_x)) c(past_x, x) else x
  panel_frame(span, c(past_y, centre, lower, upper, actual, risk), main, xlab, ylab, key, options)
  for (i in widest_first) shade(x, lower[, i], upper[, i], shades[i])
  if (length(past_x)) graphics::lines(as.numeric(past_x), past_y, col = plot_colours[["data"]])
  if (length(actual)) graphics::points(as.numeric(x), actual, pch = 16, cex = 0.6, col = plot_colours[["axis"]])
  type <- if (length(x) == 1) "p" else "l"
  graphics::lines(as.numeric(x), centre, type = type, pch = 16, col = col, lwd = 2)
  if (length(risk)) {
    graphics::matlines(as.numeric(x), risk, type = type, lty = dashes, lwd = 1.5, pch = 4, col = plot_colours["alert"])
  }
}

#' Returns against their Value-at-Risk, with the breaches marked
#'
#' @param y Numeric vector of returns.
#' @param limit Numeric vector: the quantile of the return that a breach falls below.
#' @param shortfall Numeric vector on the scale of `limit`, or NULL.
#' @param breached Logical vector: the returns to mark.
#' @noRd
panel_breaches <- function(x, y, limit, main = "", ylab = "Return", xlab = "", shortfall = NULL, breached = y < limit,
                           options = list()) {
  breached <- which(breached)
  col <- c(options[["col"]][1] %||% plot_colours[["data"]], plot_colours[c("model", "axis", "alert")])
  key <- list(
    legend = c("Return", "VaR", "ES", paste0("Breach (", length(breached), ")")), col = col,
    lty = c(NA, 1, 3, NA), pch = c(16, NA, NA, 17)
  )
  if (is.null(shortfall)) key <- lapply(key, `[`, -3)
  panel_frame(x, c(y, limit, shortfall), main, xlab, ylab, key, options)
  x <- as.numeric(x)
  graphics::points(x, y, pch = 16, cex = 0.45, col = col[1])
  if (!is.null(shortfall)) graphics::lines(x, shortfall, col = col[3], lty = 3)
  graphics::lines(x, limit, col = col[2], lwd = 1.3)
  graphics::points(x[breached], y[breached], pch = 17, cex = if (length(breached) > 100) 0.6 else 0.9, col = col[4])
}

#' Fill the area between two curves; a single period gets a thick bar
#'
#' @param lower,upper Numeric vectors.
#' @param col String: a colour.
#' @noRd
shade <- function(x, lower, upper, col) {
  known <- is.finite(lower) & is.finite(upper)
  x <- as.numeric(x)[known]
  if (length(x) == 1) graphics::segments(x, lower[known], x, upper[known], col = col, lwd = 10, lend = 1)
  graphics::polygon(c(x, rev(x)), c(lower[known], rev(upper[known])), col = col, border = NA)
}
