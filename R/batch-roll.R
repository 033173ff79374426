#' Backtest a model by rolling forecasts
#'
#' Steps through the data. At each *origin* it forecasts from the observations up to that one, with coefficients
#' estimated on a window that ends there or, between refits, at the latest refit. Nothing looks ahead. The last origin
#' is the last observation, so the last rows forecast the periods after the data end.
#'
#' With \eqn{q} the `p_loss` quantile of that window's fitted law, \eqn{VaR = -(mean + q \cdot error)}{VaR = -(mean +
#' q * error)}, and ES has the mean of the law below \eqn{q} in its place. As from [VaR()], both are losses: a breach
#' is `realized < -VaR`. This is exact one step ahead. Further ahead it is an approximation, since the forecast error
#' has heavier tails than the law.
#'
#' A window that cannot be fitted has the status `"failed"` and missing forecasts; the others are kept, and one warning
#' counts such windows. Regressors are taken as known at the origin, so lag those that are not.
#'
#' @param formula,data A model and its data, as for [garchFit()].
#' @param window.size Integer: the observations in a moving window, or in the first expanding one. By default 1,000 or
#'   half the data, whichever is less; or, with `forecast.length`, all that precede the first forecast.
#' @param refit.every Integer: the periods between refits.
#' @param refit.window String: `"moving"`, or `"expanding"` (rugarch's `"recursive"`), which keeps all earlier data.
#' @param n.ahead Integer: each origin forecasts the horizons from 1 to this.
#' @param forecast.length Integer: how many of the latest observations to forecast. By default, all after the first
#'   window.
#' @param p_loss Numeric vector: the probabilities of a breach.
#' @param cumulative Logical: whether horizon \eqn{h} is for the sum of the next \eqn{h} returns rather than the last
#'   of them. `volatility` is then the root of the summed variances.
#' @param ... Further arguments of [garchFit()], by name, such as `cond.dist` or `fixed`. For `print()`, arguments of
#'   [print.data.frame()].
#' @param newdata The regressors' values in the `n.ahead` periods after the data, as for [predict.garch_fit()]. Without
#'   it, a model with regressors has missing forecasts there.
#' @param cluster A cluster from [parallel::makeCluster()], or `NULL`: see [rustgarch-parallel].
#' @param object,x A result of `garchRoll()`.
#' @param digits Integer: the significant digits to print.
#' @return A data frame of class `garch_roll`, with a row for each origin and horizon:
#' * `origin`, `target`: the dates, times or numbers of the last period known and of the one forecast; and `horizon`.
#' * `mean`, `volatility`, and `error`, the standard deviation of the forecast error.
#' * `VaR`, `ES`. Several `p_loss` give a pair each, named as in `VaR_0.01`.
#' * `realized`: the return, or `NA` after the data end.
#' * `status`: that of the fit, as in [garchStatus()], or else `"failed"` or `"interrupted"`.
#'
#' `coef()` gives a matrix of estimates with a row for each refit, named by the end of its window.
#' @seealso [summary.garch_roll()], for the tests and the plot.
#' @examples
#' dax <- 100 * diff(log(EuStockMarkets[, "DAX"]))
#' roll <- garchRoll(~ gjr(1, 1), dax, window.size = 1000, refit.every = 10, cond.dist = "std", p_loss = 0.01)
#' roll
#' summary(roll)
#' plot(roll)
#' tail(coef(roll), 3)
#' @export
garchRoll <- function(formula = ~ garch(1, 1), data = NULL, window.size = NULL, refit.every = 1,
                      refit.window = c("moving", "expanding", "recursive"), n.ahead = 1, forecast.length = NULL,
                      p_loss = 0.05, cumulative = FALSE, ..., newdata = NULL, cluster = NULL) {
  options <- read_options(list(...), "`garchRoll()`", setdiff(names(formals(garchRoll)), "..."))
  problem <- garch_problem(formula, data, options = options, env = parent.frame())
  n <- length(problem$data$y)
  settings <- c(roll_span(n, window.size, refit.window, forecast.length), list(
    refit_every = check_count(refit.every, "refit.every", 1),
    n_ahead = check_count(n.ahead, "n.ahead", 1, limits$horizon),
    p_loss = unique(check_loss_probability(p_loss)), cumulative = check_flag(cumulative, "cumulative")
  ))
  plan <- window_plan(n, settings$first, settings$refit_every, settings$window)
  known <- with_future_regressors(problem, newdata, settings$n_ahead, parent.frame())
  roll <- roll_windows(problem$model, known, plan$from, plan$to, plan$last, settings$n_ahead, cluster = cluster)
  ends <- time_index(problem$time, n)[plan$to]
  warn_unsound(roll$status, roll$message, paste("the one that ends at", format(ends)), "windows")
  shown <- !colnames(roll$coef) %in% setdiff(problem$hidden, names(problem$options$fixed))
  record <- c(settings, list(
    title = paste0(model_title(problem$model), ", ", problem$cond_dist), ends = ends,
    coef = roll$coef[, shown, drop = FALSE]
  ))
  new_table(roll_columns(roll, problem, settings), "garch_roll", record)
}

#' Where a backtest starts, and the length of its window
#'
#' @param n Integer: the number of observations.
#' @param size,kind,tested Any values, as the user gave them for `window.size`, `refit.window` and `forecast.length`.
#' @return A list: `first`, the first origin; and `window`, which is NULL for an expanding one.
#' @noRd
roll_span <- function(n, size, kind, tested) {
  moving <- check_choice(kind, c("moving", "expanding", "recursive"), "refit.window") == "moving"
  if (!is.null(size)) size <- check_count(size, "window.size", fewest_observations, n)
  if (is.null(tested)) {
    first <- size %||% max(min(1000L, n %/% 2L), fewest_observations)
  } else {
    first <- n - check_count(tested, "forecast.length", 0, n - (size %||% fewest_observations))
    if (!moving && isTRUE(size != first)) {
      warn("unused", "`window.size` is ignored: the first expanding window has all ", first, " earlier observations.")
    }
  }
  list(first = first, window = if (moving) size %||% first)
}

#' A problem's data, continued by the regressors' future values
#'
#' @param problem List from `garch_problem()`.
#' @param newdata Any value, as the user gave it, or NULL.
#' @param n_ahead Integer.
#' @param env Environment in which the functions in the formula are found.
#' @noRd
with_future_regressors <- function(problem, newdata, n_ahead, env) {
  data <- problem$data
  future <- if (!is.null(newdata)) future_regressors(problem, newdata, n_ahead, env)
  if (is.null(future$mean_x) && is.null(future$variance_x)) {
    return(data)
  }
  # The returns are only padded: no window reaches these periods.
  pad <- function(values) if (!is.null(values)) c(values, rep(values[1], n_ahead))
  garch_data(
    pad(data$y), rbind(data$mean_x, future$mean_x), rbind(data$variance_x, future$variance_x), pad(data$realized)
  )
}

#' @param roll List from `roll_windows()`.
#' @param problem List from `garch_problem()`.
#' @param settings List: `n_ahead`, `p_loss` and `cumulative`.
#' @noRd
roll_columns <- function(roll, problem, settings) {
  n <- length(problem$data$y)
  n_ahead <- settings$n_ahead
  origin <- rep(roll$origin, each = n_ahead)
  window <- rep(roll$window, each = n_ahead)
  horizon <- rep_len(seq_len(n_ahead), length(origin))
  times <- c(time_index(problem$time, n), time_index(time_ahead(problem$time, n, n_ahead), n_ahead))
  if (is.null(problem$time$index)) times <- as.integer(times)
  realized <- matrix(problem$data$y[origin + horizon], n_ahead)
  forecast <- list(mean = roll$mean, volatility = roll$sigma, error = roll$error)
  if (settings$cumulative) {
    realized <- running_sums(realized)
    forecast[] <- list(running_sums(roll$mean), sqrt(running_sums(roll$sigma^2)), roll$sum_error)
  }
  forecast <- lapply(forecast, as.vector)
  loss <- function(measure, p) {
    -(forecast$mean + forecast$error * rep_len(measure(problem$model$law, p, roll$coef), nrow(roll$coef))[window])
  }
  risks <- do.call(c, lapply(settings$p_loss, function(p) list(loss(law_quantile, p), loss(law_shortfall, p))))
  c(
    list(origin = times[origin], target = times[origin + horizon], horizon = horizon), forecast,
    stats::setNames(risks, risk_names(settings$p_loss)), list(realized = c(realized), status = roll$status[window])
  )
}

#' The names of the columns of VaR and ES: a matrix with these two rows, and a column for each probability
#'
#' @param p_loss Double vector.
#' @noRd
risk_names <- function(p_loss) {
  suffixes <- if (length(p_loss) == 1) "" else paste0("_", vapply(p_loss, format, "", scientific = FALSE, digits = 15))
  outer(c("VaR", "ES"), suffixes, paste0)
}

#' @rdname garchRoll
#' @export
coef.garch_roll <- function(object, ...) {
  record <- table_record(object, "object")
  structure(record$coef, dimnames = list(format(record$ends, trim = TRUE), colnames(record$coef)))
}

#' @rdname garchRoll
#' @export
print.garch_roll <- function(x, digits = 4, ...) {
  record <- table_record(x)
  losses <- paste0("VaR and ES are losses, at ", toString(paste0(100 * record$p_loss, "%")))
  writeLines(c(roll_heading(record), losses, ""))
  shown <- as.data.frame(x)
  shown[c("origin", "target")] <- lapply(shown[c("origin", "target")], format)
  print_rows(shown[setdiff(names(x), if (record$n_ahead == 1) c("horizon", "error"))], digits, 30, ...)
  invisible(x)
}

#' @param record List: that of a `garch_roll`.
#' @noRd
roll_heading <- function(record) {
  window <- if (is.null(record$window)) "An expanding window" else paste("A moving window of", record$window)
  every <- if (record$refit_every == 1) "period" else paste(record$refit_every, "periods")
  c(
    paste0("Rolling forecasts", if (record$cumulative) " of cumulative returns", ": ", record$title),
    paste0(window, ", refitted every ", every, " (", counted(length(record$ends), "fit"), ")")
  )
}
