# Many fits, on this process's threads or in chunks on other processes, with identical results. `cluster` is a
# cluster from the parallel package, or NULL for the user's future plan if there is one.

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
  if (is.null(chunks)) {
    results <- engine_fit_many(models, datasets, robust_lags, series)
  } else {
    part <- function(values, jobs) if (length(values) == 1) values else values[jobs]
    lags <- rep_len(robust_lags, n)
    arguments <- function(jobs) list(part(models, jobs), part(datasets, jobs), lags[jobs], series)
    replies <- run_chunks("engine_fit_many", chunks, arguments, cluster)
    spread <- function(reply, jobs) if (is_failure(reply)) rep(list(reply), length(jobs)) else reply
    results <- do.call(c, Map(spread, replies, chunks))
  }
  warn_interrupted(vapply(results, function(result) is_failure(result) && result$kind == "interrupted", NA), "fits")
  results
}

#' `engine_roll()`, on workers if there are any
#'
#' @param model,data,from,to,last,n_ahead,robust_lags As for `engine_roll()`.
#' @param cluster A cluster, or NULL.
#' @return As `engine_roll()`. Windows that were lost with a worker have the status "failed".
#' @noRd
roll_windows <- function(model, data, from, to, last, n_ahead = 1L, robust_lags = NULL, cluster = NULL) {
  chunks <- split_jobs(length(to), windows_per_run, sum(to - from + 1), cluster)
  if (is.null(chunks)) {
    roll <- engine_roll(model, data, from, to, last, n_ahead, robust_lags)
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
    roll <- join_rolls(Map(place, run_chunks("engine_roll", chunks, arguments, cluster), chunks))
  }
  warn_interrupted(roll$status == "interrupted", "windows")
  roll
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
    message = rep(failure$message, length(windows)), origin = sequence(served, to), window = rep(windows, served),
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

#' @param undone Logical vector: the jobs that an interrupt left undone.
#' @param what String: what the jobs are, in the plural.
#' @noRd
warn_interrupted <- function(undone, what) {
  if (any(undone)) {
    warn(
      "interrupt", "Interrupted after ", sum(!undone), " of ", length(undone), " ", what,
      ". These are kept, and the rest are marked \"interrupted\"."
    )
  }
}

#' Threads, workers and interrupts
#'
#' [garchRoll()], [garchFitMany()], [garchSelect()], [ugarchroll()] and [multifit()] fit their windows, series and
#' candidates in parallel, and simulations draw their paths so. The results are identical for any number of threads or
#' workers on machines of one kind. Different processors may differ in the last digits.
#'
#' @section Threads:
#' By default there is a thread for each core. `options(rustgarch.threads = 4)` sets their number. Under `R CMD check`
#' at most two are used. Forking, as by [parallel::mclapply()], is safe after a threaded call.
#'
#' Threads need no set-up and copy no data, so on one machine they are the fastest choice.
#'
#' @section Workers:
#' To go beyond one machine, give `cluster =` a cluster from [parallel::makeCluster()], or set a plan of the future
#' package. The same calls then send chunks of fits to those workers; `cluster` takes precedence over a plan.
#' rustgarch must be installed on each. A worker uses one thread, unless the option `rustgarch.threads` is set in the
#' calling session or, failing that, on the worker.
#'
#' If a worker dies, during the call or before it, its chunk is tried once more on another, and a warning says so. Fits
#' that no worker could make have the status `"failed"`. Nothing that finished is lost. Start new workers after that,
#' since future may go on sending your other work to the dead one.
#'
#' @section Slurm:
#' future.batchtools submits each chunk as a job. This set-up has not been tested.
#'
#' ```r
#' future::plan(
#'   future.batchtools::batchtools_slurm,
#'   template = "slurm.tmpl", workers = 10,
#'   resources = list(ncpus = 16, memory = 2000, walltime = 1800)
#' )
#' options(rustgarch.threads = 16)
#' fits <- garchFitMany(~ gjr(1, 1), returns, cond.dist = "sstd")
#' ```
#'
#' `slurm.tmpl` is your site's batchtools template, which turns `resources` into `#SBATCH` lines and makes R available.
#' The work is split into at most four jobs for each of `workers`, and 200 in all.
#'
#' @section Progress and interrupts:
#' When R is interactive, a long job shows its progress. An interrupt (Ctrl-C or Esc) stops it within a second, and the
#' call returns, with a warning, what had finished; the rest has the status `"interrupted"`. Chunks that are under way
#' on workers run to their end, and are not kept unless they end at once.
#'
#' @examples
#' returns <- 100 * diff(log(EuStockMarkets))
#' old <- options(rustgarch.threads = 1)
#' fits <- garchFitMany(~ garch(1, 1), returns)
#' options(old)
#'
#' cluster <- parallel::makeCluster(2)
#' identical(coef(garchFitMany(~ garch(1, 1), returns, cluster = cluster)), coef(fits))
#' parallel::stopCluster(cluster)
#' @name rustgarch-parallel
#' @aliases rustgarch.threads
NULL
