# Many fits in one call into Rust, on this process's threads. A job that fails does not affect the others.
# Progress is shown when R is interactive. After an interrupt, only `engine_outcome()` gets the value.

#' Fit models to data sets, pair by pair
#'
#' @param models,datasets Lists of `garch_model()` and `garch_data()` lists, of one length or of length 1.
#' @param robust_lags Integer vector, recycled: see `engine_fit()`.
#' @param series Logical: whether to return the elements that have a value for each period.
#' @return A list with an `engine_fit()` result for each pair, or else a failure (see `is_failure()`) with a
#'   `kind`, which is "interrupted" after an interrupt, and a `message`.
#' @noRd
engine_fit_many <- function(models, datasets, robust_lags = 0L, series = TRUE) {
  routine <- if (any(vapply(models, is_latent, NA))) latent_fit_many else fit_pairs
  checked(routine(models, datasets, as.double(robust_lags), series, thread_count(), interactive()))
}

#' `rs_fit_many()`, of jobs that are all known beforehand
#'
#' @param models,datasets,robust_lags As for `engine_fit_many()`.
#' @param ... The arguments `series`, `threads` and `progress` of `rs_fit_many()`.
#' @noRd
fit_pairs <- function(models, datasets, robust_lags, ...) {
  n <- if (length(models) && length(datasets)) max(length(models), length(datasets)) else 0L
  jobs <- .mapply(list, lapply(list(models, datasets, robust_lags), rep_len, n), NULL)
  rs_fit_many(n, function(first) jobs, ..., NULL)
}

#' Fit jobs that R describes, and builds on, while the other threads fit
#'
#' In `more` and `then`, R can neither warn nor be interrupted.
#'
#' @param n Integer: the number of jobs.
#' @param more Function of the number of a job. It gives a list of that job and any that follow: each a list of the
#'   model, the data and the robust lags as a double, or NULL for a job with nothing to fit.
#' @param then Function of a result and its position, whose value replaces the result unless it fails.
#' @return As `engine_fit_many()`, with NULL for a job that was NULL.
#' @noRd
engine_fit_stream <- function(n, more, then) {
  describe <- function(first) suspendInterrupts(more(first))
  build <- function(result, i) suspendInterrupts(then(result, i))
  checked(rs_fit_many(n, describe, TRUE, thread_count(), interactive(), build))
}

# Each run of this many windows starts cold and goes on from the previous estimates. Jobs that are split at
# multiples of it give identical results.
windows_per_run <- 25L

#' Refit a model on windows of the data, and forecast from each fit
#'
#' Window `i` is fitted on periods `from[i]` to `to[i]`, and forecasts from the origins `to[i]` to `last[i]`.
#' A forecast that needs regressors from beyond the data is NA.
#'
#' @param model,data Lists.
#' @param from,to,last Integer vectors.
#' @param n_ahead Integer: the horizon.
#' @param robust_lags Integer vector, recycled over the windows, or NULL for no standard errors.
#' @return A list. By window: `coef` (a matrix, windows in rows), `loglik`, `status` (`engine_fit()`'s, "failed" or
#'   "interrupted"), `message`, and if asked for `se` and `robust_se`, shaped like `coef`. By origin: `origin`,
#'   `window`, and `engine_forecast()`'s matrices `mean`, `sigma`, `error` and `sum_error`. What failed is NA.
#' @noRd
engine_roll <- function(model, data, from, to, last, n_ahead = 1L, robust_lags = NULL) {
  check_cells(n_ahead, sum(last - to + 1))
  plan <- list(
    from = as.double(from), to = as.double(to), last = as.double(last), n_ahead = n_ahead,
    robust_lags = as.double(robust_lags), windows_per_run = windows_per_run
  )
  routine <- if (is_latent(model)) rs_latent_roll else rs_roll
  checked(routine(model, data, plan, thread_count(), interactive()))
}
