#' One figure for choosing a model
#'
#' Draws the returns, and the autocorrelations (ACF) and partial autocorrelations (PACF) of the returns, of their
#' squares and of their absolute values, each taken about the sample mean. The first pair suggests an ARMA order.
#' Correlation in the others is the mark of ARCH: a PACF of the squares that stops at lag \eqn{p} suggests ARCH(p),
#' and a slow decay suggests GARCH.
#'
#' The usual 95% bands, \eqn{\pm 1.96 / \sqrt{n}}{+/- 1.96 / sqrt(n)}, assume independence. Under ARCH they are too
#' narrow for the returns, and suggest ARMA terms that are not there. So the returns' shaded bands use the
#' robust standard error at lag \eqn{k},
#' \deqn{\sqrt{\sum_t e_t^2 e_{t-k}^2} \Big/ \sum_t e_t^2,}{sqrt(sum(e[t]^2 * e[t-k]^2)) / sum(e[t]^2),}
#' with \eqn{e} the returns less their mean, and the usual bands are dashed.
#'
#' @param x A series of returns, in any of the forms of [rustgarch-input].
#' @param lag.max Integer: the last lag. The default is \eqn{10 \log_{10} n}{10 log10(n)}.
#' @param plot Logical: whether to draw the figure.
#' @param ... Graphical arguments for the panel of the returns, such as `main`.
#' @return A data frame, invisibly if `plot` is `TRUE`, with the columns `series` (`"returns"`, `"squares"` or
#'   `"absolute values"`), `lag`, `acf`, `pacf` and `band`, the half-width of the shaded band.
#' @seealso [archTest()], [garchSelect()]
#' @examples
#' dax <- 100 * diff(log(EuStockMarkets[, "DAX"]))
#' garchIdentify(dax, main = "DAX")
#' garchIdentify(dax, lag.max = 3, plot = FALSE)
#' @export
garchIdentify <- function(x, lag.max = NULL, plot = TRUE, ...) {
  series <- read_series(x, "x", min_n = 5)
  n <- length(series$values)
  lag_max <- plotted_lags(lag.max, n)
  centred <- series$values - mean(series$values)
  transforms <- list(returns = centred, squares = centred^2, `absolute values` = abs(centred))
  found <- lapply(transforms, autocorrelations, lag_max)
  column <- function(name) unlist(lapply(found, `[[`, name), use.names = FALSE)
  table <- data.frame(
    series = rep(names(found), each = lag_max), lag = seq_len(lag_max), acf = column("acf"), pacf = column("pacf"),
    band = stats::qnorm(0.975) * c(found$returns$robust_se, rep(1 / sqrt(n), 2 * lag_max))
  )
  if (!check_flag(plot, "plot")) {
    return(table)
  }
  with_panels(3, 3, identification_panels(series, found, list(...)))
  invisible(table)
}

#' @param series List from `read_series()`.
#' @param found Named list of `autocorrelations()` results, the returns' first.
#' @param options List of the user's graphical arguments.
#' @noRd
identification_panels <- function(series, found, options) {
  n <- length(series$values)
  graphics::layout(rbind(1, 2:4, 5:7))
  panel_series(time_index(series$time, n), series$values, series$name %||% "Returns", "Return", options = options)
  for (kind in c("acf", "pacf")) {
    for (name in names(found)) {
      robust_se <- if (name == "returns") found$returns$robust_se
      panel_acf(found[[name]][[kind]], n, paste(toupper(kind), "of", name), toupper(kind), robust_se = robust_se)
    }
  }
}
