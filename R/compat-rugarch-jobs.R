# Many series, each with a specification of its own: their jobs, and their fits.

#' Pair each specification with its series and options
#'
#' @param specs List of `ugarch_spec` objects, or errors.
#' @param data Any value, as the user gave it.
#' @param options Named list of the user's arguments that have one value, or one for each series.
#' @param arguments List: the user's further arguments.
#' @return A named list with, for each series, an error or a list of `spec`, `series`, `realized`, `daily` and the
#'   options.
#' @noRd
series_jobs <- function(specs, data, options, arguments) {
  maker <- series_job_maker(specs, data, options, arguments)
  maker$jobs(seq_along(maker$labels))
}

#' `series_jobs()`, some series at a time
#'
#' @param specs,data,options,arguments As for `series_jobs()`.
#' @return A list: the series' `labels`, and `jobs`, a function of some of their positions.
#' @noRd
series_job_maker <- function(specs, data, options, arguments) {
  if (is.null(data)) abort("data", "`data` is missing. Give the returns, with a column for each specification.")
  reader <- many_series_reader(data, "data")
  n <- length(reader$labels)
  if (n != length(specs)) {
    abort("argument", "`data` has ", n, " series, but there are ", counted(length(specs), "specification"), ". Give ",
          "one for each, as with `multispec(replicate(", n, ", spec))`.")
  }
  for (name in names(options)[!lengths(options) %in% c(0, 1, n)]) {
    abort("argument", "`", name, "` has ", length(options[[name]]), " values. Give one, or one for each series.")
  }
  realized <- given_realized(arguments)
  if (!is.null(realized) && NCOL(realized) != n) {
    abort("data", "`realizedVol` has ", counted(NCOL(realized), "column"), ". Give one for each of ", n, " series.")
  }
  daily <- daily_columns(arguments[["DailyVar"]], n)
  options <- lapply(options, function(values) if (length(values)) rep_len(as.list(values), n))
  job <- function(one, spec, i) {
    Find(is_error, list(one, spec)) %||% c(lapply(options, `[[`, i), list(
      spec = spec, series = as_read(by_row(with_rugarch_dates(one, data))),
      realized = if (n > 1) realized[, i] else realized, daily = daily[[i]]
    ))
  }
  list(labels = reader$labels, jobs = function(some) Map(job, reader$read(some), specs[some], some))
}

#' Number an undated series that starts late by its rows, so that its results line up with the other columns'
#'
#' @param series List from `read_series()`.
#' @noRd
by_row <- function(series) {
  if (is.null(series$time$index) && series$rows[1] > 1) series$time <- series_time(series$rows)
  series
}

#' Mark a series as read, so that `ugarch_problem()` takes it as it is
#'
#' @param series List from `read_series()`.
#' @noRd
as_read <- function(series) `class<-`(series, "rustgarch_series")

#' @param value Any value.
#' @noRd
is_unconverged <- function(value) inherits(value, "ugarch_fit") && !has_converged(stored(value))

#' `lapply()` that passes over errors, keeps new ones as results, and gives each distinct warning once
#'
#' @param items List.
#' @param f Function of one item.
#' @noRd
try_each <- function(items, f) {
  once_each(lapply_past_errors(items, function(item) if (is_error(item)) item else f(item)))
}

# So many problems are described at a time: few enough for the other threads to start soon.
problems_per_step <- 16L

#' `estimate_ugarch()` for many problems in one call into the engine. It does not warn of the fits.
#'
#' Describing a problem and building its object take R as long as the fit takes Rust, so both are done while other
#' threads fit.
#'
#' @param n Integer: the number of problems.
#' @param describe Function of some positions, which gives a list with a `ugarch_problem()` or an error for each.
#' @param cluster A cluster, or NULL.
#' @return A list with a fit or an error for each.
#' @noRd
estimate_ugarch_many <- function(n, describe, cluster) {
  started <- as.double(Sys.time())
  problems <- vector("list", n)
  conditions <- list()
  more <- function(first) {
    some <- first:min(n, first + problems_per_step - 1L)
    jobs <- vector("list", length(some))
    conditions <<- c(conditions, held_conditions({
      problems[some] <<- describe(some)
      jobs <- lapply(problems[some], engine_job)
    }))
    jobs
  }
  build <- function(result, i) new_ugarch_fit(result, problems[[i]], (as.double(Sys.time()) - started) / i)
  meanwhile <- function(result, i) {
    # A fit holds three series, and small objects that weigh about as much as another.
    if (i == 1) make_room(4 * sum(vapply(problems, function(problem) length(problem$data$y), 0)))
    build(result, i)
  }
  fits <- fit_stream(n, more, meanwhile, cluster)
  once_each(lapply(conditions, raise))
  apart <- vapply(fits, is.null, NA)
  for (i in which(!apart & !vapply(fits, isS4, NA))) {
    result <- fits[[i]]
    fits[[i]] <- if (is_failure(result)) new_condition(result$kind, "error", result$message) else build(result, i)
  }
  fits[apart] <- suppressWarnings(try_each(problems[apart], estimate_ugarch), classes = "rustgarch_convergence_warning")
  fits
}

#' A problem as `engine_fit_stream()` takes it, or NULL for one that needs more than a fit, or less
#'
#' @param problem List from `ugarch_problem()`, or an error.
#' @noRd
engine_job <- function(problem) {
  is_plain <- !is_error(problem) && !problem$fixed_se &&
    remembered("has free", problem$model, "free" %in% model_parameters(problem$model)$role)
  if (is_plain) list(problem$model, problem$data, as.double(problem$robust_lags))
}
