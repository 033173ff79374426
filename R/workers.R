# Many fits, on this process's threads or in chunks on other processes, with identical results. `cluster` is a
# cluster from the parallel package, or NULL for the user's future plan if there is one. After an interrupt these
# return what was finished, and the user's call stops once it has built its result: see `stop_on_return()`.

#' The windows of a rolling forecast
#'
#' @param n Integer: the last origin, as the number of observations known there.
#' @param first Integer: the first origin.
#' @param refit_every Integer: the origins that each fit serves.
#' @param window Integer: the length of a moving window. NULL is an expanding one.
#' @return A list of the vectors `from`, `to` and `last` that `roll_windows()` takes.
#' @noRd
window_plan <- function(n, first, refit_every = 1L, window = NULL) {
  to <- as.integer(seq.int(first, n, by = refit_every))
  from <- if (is.null(window)) rep(1L, length(to)) else pmax(to - as.integer(window) + 1L, 1L)
  list(from = from, to = to, last = c(to[-1] - 1L, as.integer(n)))
}

#' `engine_fit_many()`, on workers if there are any
#'
#' @param models,datasets,robust_lags,series As for `engine_fit_many()`.
#' @param cluster A cluster, or NULL.
#' @return As `engine_fit_many()`. What was lost with a worker is a failure of kind "worker".
#' @noRd
fit_many <- function(models, datasets, robust_lags = 0L, series = TRUE, cluster = NULL) {
  if (!length(models) || !length(datasets)) {
    return(list())
  }
  n <- max(length(models), length(datasets))
  load <- n * mean(vapply(datasets, function(data) length(data$y), 0))
  chunks <- split_jobs(n, 1L, load, cluster)
  if (is_stopping()) {
    outcome <- list(value = rep(list(unmade_fit), n))
  } else if (is.null(chunks)) {
    outcome <- engine_outcome(engine_fit_many(models, datasets, robust_lags, series))
  } else {
    part <- function(values, jobs) if (length(values) == 1) values else values[jobs]
    lags <- rep_len(robust_lags, n)
    arguments <- function(jobs) list(part(models, jobs), part(datasets, jobs), lags[jobs], series)
    outcome <- run_chunks("engine_fit_many", chunks, arguments, cluster)
    spread <- function(reply, jobs) if (is_failure(reply)) rep(list(reply), length(jobs)) else reply
    outcome$value <- do.call(c, Map(spread, outcome$value, chunks))
  }
  kept_fits(outcome)
}

#' `engine_fit_stream()`, or where there are workers `fit_many()` of all the jobs, which then skip `then`
#'
#' @param n,more,then As for `engine_fit_stream()`.
#' @param cluster A cluster, or NULL.
#' @noRd
fit_stream <- function(n, more, then, cluster) {
  if (!has_workers(cluster) && !is_stopping()) {
    return(kept_fits(engine_outcome(engine_fit_stream(n, more, then))))
  }
  jobs <- list()
  while (length(jobs) < n) jobs <- c(jobs, more(length(jobs) + 1L))
  given <- lengths(jobs) > 0
  each <- function(part) lapply(jobs[given], `[[`, part)
  replace(jobs, given, fit_many(each(1), each(2), unlist(each(3)), cluster = cluster))
}

#' @param outcome List from `engine_outcome()`, whose value is a list of fits and failures.
#' @return That list. If the fits were stopped, so is the user's call once it returns.
#' @noRd
kept_fits <- function(outcome) {
  is_unmade <- function(result) is_failure(result) && result$kind == "interrupted"
  stop_on_return(outcome$cause, vapply(outcome$value, is_unmade, NA), "fits")
  outcome$value
}

#' `engine_roll()`, on workers if there are any
#'
#' @param model,data,from,to,last,n_ahead,robust_lags As for `engine_roll()`.
#' @param cluster A cluster, or NULL.
#' @return As `engine_roll()`. Windows that were lost with a worker have the status "failed".
#' @noRd
roll_windows <- function(model, data, from, to, last, n_ahead = 1L, robust_lags = NULL, cluster = NULL) {
  chunks <- split_jobs(length(to), windows_per_run, sum(to - from + 1), cluster)
  if (is_stopping()) {
    outcome <- list(value = missing_windows(unmade_fit, model, seq_along(to), to, last, n_ahead, !is.null(robust_lags)))
  } else if (is.null(chunks)) {
    outcome <- engine_outcome(engine_roll(model, data, from, to, last, n_ahead, robust_lags))
  } else {
    check_cells(n_ahead, sum(last - to + 1))
    lags <- if (!is.null(robust_lags)) rep_len(robust_lags, length(to))
    # A worker gets only the periods that its windows need, and counts from the first of them.
    skipped <- function(jobs) min(from[jobs]) - 1L
    arguments <- function(jobs) {
      skip <- skipped(jobs)
      rows <- seq.int(skip + 1L, min(max(last[jobs]) + n_ahead, length(data$y)))
      list(model, data_rows(data, rows), from[jobs] - skip, to[jobs] - skip, last[jobs] - skip, n_ahead, lags[jobs])
    }
    place <- function(reply, jobs) {
      if (is_failure(reply)) {
        return(missing_windows(reply, model, jobs, to[jobs], last[jobs], n_ahead, !is.null(lags)))
      }
      reply$origin <- reply$origin + skipped(jobs)
      reply$window <- reply$window + jobs[1] - 1L
      reply
    }
    outcome <- run_chunks("engine_roll", chunks, arguments, cluster)
    outcome$value <- join_rolls(Map(place, outcome$value, chunks))
  }
  warn_cautions(outcome$value$cautions, paste("Window", seq_along(to)), "windows")
  stop_on_return(outcome$cause, outcome$value$status == "interrupted", "windows")
  outcome$value
}

#' What `engine_roll()` would give for windows that were never fitted
#'
#' @param failure The failure that took their place.
#' @param model List.
#' @param windows,to,last Integer vectors: the windows' numbers, and their first and last origins.
#' @param n_ahead Integer.
#' @param errors Logical: whether standard errors were asked for.
#' @noRd
missing_windows <- function(failure, model, windows, to, last, n_ahead, errors) {
  names <- model_parameters(model)$name
  coef <- matrix(NA_real_, length(windows), length(names), dimnames = list(NULL, names))
  served <- last - to + 1L
  forecast <- matrix(NA_real_, n_ahead, sum(served))
  status <- if (failure$kind == "interrupted") "interrupted" else "failed"
  roll <- list(
    coef = coef, loglik = rep(NA_real_, length(windows)), status = rep(status, length(windows)),
    message = rep(failure$message, length(windows)), cautions = vector("list", length(windows)),
    origin = sequence(served, to), window = rep(windows, served),
    mean = forecast, sigma = forecast, error = forecast, sum_error = forecast
  )
  if (errors) c(roll, list(se = coef, robust_se = coef)) else roll
}

#' @param rolls List of `engine_roll()` results, in the order of their windows.
#' @noRd
join_rolls <- function(rolls) {
  lapply(stats::setNames(nm = names(rolls[[1]])), function(name) {
    parts <- lapply(rolls, `[[`, name)
    join <- if (!is.matrix(parts[[1]])) c else if (name %in% c("coef", "se", "robust_se")) rbind else cbind
    do.call(join, parts)
  })
}
