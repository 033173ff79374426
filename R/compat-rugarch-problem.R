# From rugarch's arguments to the engine's model and data.

#' What `ugarchfit()` gives to the engine
#'
#' @param spec,data,out.sample,fit.control Any values: the arguments of `ugarchfit()`.
#' @param ... The user's further arguments, from which `realizedVol` is taken.
#' @return A list: `model`; `data` and `time`, for the sample; `whole`, NULL unless periods are held out, when it
#'   has the `data` and `time` of all periods; `robust_lags`; `fixed_se`, a logical; `name`; and `spec`.
#' @noRd
ugarch_problem <- function(spec, data, out.sample = 0, fit.control = list(), ...) { # nolint: object_name_linter.
  core <- stored(check_ugarch_spec(spec))
  control <- ugarch_options(fit.control, "fit.control")
  series <- read_series(data, "data", several = "first")
  n <- length(series$values) - check_count(out.sample, "out.sample", 0, length(series$values) - 1)
  observed <- garch_data(
    series$values,
    ugarch_regressors(core$mean_x, series, "mean.model$external.regressors"),
    ugarch_regressors(core$variance_x, series, "variance.model$external.regressors"),
    if (core$model$variance == "realgarch") ugarch_realized(list(...), series)
  )
  problem <- list(
    model = ugarch_controlled(core$model, control), data = observed, time = series$time, whole = NULL,
    robust_lags = ugarch_robust_lags(n), fixed_se = check_flag(control$fixed.se, "fit.control$fixed.se"),
    name = series$name %||% "y", spec = spec
  )
  if (n < length(series$values)) {
    problem$whole <- problem[c("data", "time")]
    problem[c("data", "time")] <- list(data_rows(observed, seq_len(n)), time_rows(series$time, seq_len(n)))
  }
  problem
}

#' @param n Integer vector: sample sizes.
#' @return The Newey-West lags of rugarch's robust covariance.
#' @noRd
ugarch_robust_lags <- function(n) as.integer(floor(1.2 * n^(1 / 3)))

#' @param spec Any value, as the user gave it.
#' @param arg String: the argument's name.
#' @noRd
check_ugarch_spec <- function(spec, arg = "spec") {
  if (!inherits(spec, "ugarch_spec")) {
    abort("argument", "`", arg, "` is ", describe_value(spec), ". Give a specification from `ugarchspec()`, and the ",
          "returns as `data`.")
  }
  spec
}

#' A model under the options of `fit.control`
#'
#' @param model List from `garch_model()`.
#' @param control List from `ugarch_options()`.
#' @noRd
ugarch_controlled <- function(model, control) {
  capped <- check_flag(control$stationarity, "fit.control$stationarity") && !length(model$variance_regressors)
  if (capped && !model$variance %in% c("igarch", "figarch", "constant")) model$max_persistence <- 0.999
  if (!identical(control$rec.init, "all")) {
    span <- control$rec.init
    if (!is.numeric(span) || length(span) != 1 || !isTRUE(is.finite(span) && span > 0)) {
      abort("argument", "`rec.init` is ", describe_value(span), ". Give \"all\", a number of observations, or a ",
            "decay between 0 and 1.")
    }
    model$startup_span <- if (span < 1) span else floor(span)
  }
  if (model$variance == "figarch") model$truncation <- check_count(control$trunclag, "trunclag", 1, limits$horizon)
  if ("omega" %in% names(model$fixed)) model$targeting <- FALSE
  model
}

#' @param x Any value: the user's regressors.
#' @param series List from `read_series()`.
#' @param arg String: the option's name.
#' @noRd
ugarch_regressors <- function(x, series, arg) {
  if (is.null(x)) NULL else read_regressors(x, series, arg)
}

#' @param arguments List: the user's further arguments.
#' @param series List from `read_series()`.
#' @noRd
ugarch_realized <- function(arguments, series) {
  given <- arguments[["realizedVol"]] %||% arguments[["RealizedVol"]]
  if (is.null(given)) {
    abort("data", "\"realGARCH\" needs `realizedVol`: the realized volatility of each period, in the unit of `data`.")
  }
  realized <- read_regressors(given, series, "realizedVol")
  if (ncol(realized) != 1) abort("data", "`realizedVol` has ", ncol(realized), " columns. Give one.")
  if (any(realized <= 0)) {
    first <- which(realized <= 0)[1]
    abort("data", "`realizedVol` must be positive, as its logarithm is modelled, but is ", realized[first],
          " at position ", series$rows[first], ".")
  }
  as.vector(realized)
}

#' The data and time of all periods, those held out included
#'
#' @param core List: a fit's `core`, or a list from `ugarch_problem()`.
#' @noRd
ugarch_whole <- function(core) core$whole %||% core[c("data", "time")]
