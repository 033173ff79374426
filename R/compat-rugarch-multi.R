#' Fit, filter and forecast many series, in rugarch's vocabulary
#'
#' `multispec()` collects one specification for each series. `multifit()` estimates them all, on the same code as
#' [garchFitMany()]; `multifilter()` and `multiforecast()` apply [ugarchfilter()] and [ugarchforecast()] to each.
#'
#' The series may differ in length. One that cannot be read or fitted gives a warning and loses nothing else: its
#' place in the list of results holds the error, and its figures are `NA`.
#'
#' @param speclist List of specifications from [ugarchspec()] or [arfimaspec()], such as `replicate(3, spec)`.
#' @param multispec A result of `multispec()`.
#' @param multifitORspec A result of `multifit()`, or of `multispec()` with every coefficient fixed.
#' @param data The returns: a matrix, xts object or data frame with a column for each series, or a list of series.
#'   `multiforecast()` needs them with specifications only.
#' @param out.sample Whole numbers, one or one for each series: how many of the last observations to hold out.
#' @param n.old,rec.init As for [ugarchfilter()]: one value, or one for each series.
#' @param n.ahead,n.roll,external.forecasts As for [ugarchforecast()].
#' @param solver,solver.control,fit.control As for [ugarchfit()].
#' @param cluster A cluster from [parallel::makeCluster()] to share the fits among, or `NULL`. The fits use this
#'   machine's cores without one. Filters and forecasts are too quick to share.
#' @param ... For `"realGARCH"`, `realizedVol`, and for `"mcsGARCH"`, `DailyVar`, each with a column for each series.
#'   Anything else gets a warning.
#' @return Objects of the classes `ugarch_multispec`, `ugarch_multifit`, `ugarch_multifilter` and
#'   `ugarch_multiforecast`. Their slots `spec`, `fit`, `filter` and `forecast` are lists of the single results.
#' @seealso [ugarch-multi] for the methods.
#' @examples
#' returns <- 100 * diff(log(EuStockMarkets))
#' spec <- ugarchspec(mean.model = list(armaOrder = c(0, 0)))
#' fits <- multifit(multispec(replicate(4, spec)), returns)
#' fits
#' sigma(multiforecast(fits, n.ahead = 3))[, 1, ]
#' @aliases ugarch_multispec-class ugarch_multi-class ugarch_multiresult-class ugarch_multifit-class
#'   ugarch_multifilter-class ugarch_multiforecast-class arfima_multispec-class arfima_multifit-class
#'   arfima_multifilter-class arfima_multiforecast-class
#' @exportClass arfima_multispec arfima_multifit arfima_multifilter arfima_multiforecast
#' @exportClass ugarch_multispec ugarch_multi ugarch_multiresult ugarch_multifit ugarch_multifilter ugarch_multiforecast
#' @export
multispec <- function(speclist) {
  if (is(speclist, "ugarch_spec")) speclist <- list(speclist)
  if (!is.list(speclist) || !length(speclist)) {
    abort("argument", "`speclist` is ", describe_value(speclist), ". Give a list such as `replicate(3, ugarchspec())`.")
  }
  if (is_from_rugarch(speclist[[1]])) {
    return(hand_over("multispec", speclist))
  }
  orders <- lapply(seq_along(speclist), function(i) {
    stored(check_class(speclist[[i]], "ugarch_spec", paste0("speclist[[", i, "]]"), "a result of `ugarchspec()`"))$order
  })
  class <- if (all(vapply(speclist, inherits, NA, "arfima_spec"))) "arfima_multispec" else "ugarch_multispec"
  new_object(class, spec = speclist, type = if (length(unique(orders)) == 1) "equal" else "unequal")
}

setClass("ugarch_multispec", representation(spec = "list", type = "character"))

setClass("ugarch_multi", representation("VIRTUAL", desc = "list", core = "list", version = "integer"))

setClass("ugarch_multiresult", contains = "ugarch_multi", representation("VIRTUAL"))

setClass("ugarch_multifit", contains = "ugarch_multiresult", representation(fit = "list"))

setClass("ugarch_multifilter", contains = "ugarch_multiresult", representation(filter = "list"))

setClass("ugarch_multiforecast", contains = "ugarch_multi", representation(forecast = "list"))

setClass("arfima_multispec", contains = "ugarch_multispec")

setClass("arfima_multifit", contains = "ugarch_multifit")

setClass("arfima_multifilter", contains = "ugarch_multifilter")

setClass("arfima_multiforecast", contains = "ugarch_multiforecast")

#' @rdname multispec
#' @export
multifit <- function(multispec, data, out.sample = 0, solver = "solnp", solver.control = list(),
                     fit.control = list(stationarity = 1, fixed.se = 0, scale = 0, rec.init = "all"), cluster = NULL,
                     ...) {
  if (is_from_rugarch(multispec)) {
    return(hand_call_over("multifit"))
  }
  check_class(multispec, "ugarch_multispec", "multispec", "a result of `multispec()`, with one model for each series")
  shared <- with_doubts({
    warn_extra(list(...), "multifit", realized_args)
    list(control = ugarch_options(fit.control, "fit.control"))
  })
  maker <- series_job_maker(multispec@spec, data, list(out.sample = out.sample), list(...))
  problem <- function(job) {
    job$series$doubts <- c(shared$doubts, job$series$doubts)
    with_doubts(ugarch_problem(
      job$spec, job$series, job$out.sample, shared$control,
      realizedVol = job$realized, DailyVar = job$daily
    ))
  }
  describe <- function(some) try_each(maker$jobs(some), problem)
  fits <- stats::setNames(estimate_ugarch_many(length(maker$labels), describe, cluster), maker$labels)
  stopped <- vapply(fits, is_unconverged, NA)
  if (any(stopped)) {
    warn("convergence", "The fit did not converge for ", listed(names(fits)[stopped]), ". See `garchStatus()` of each.")
  }
  warn_cautions(lapply(fits, function(fit) if (isS4(fit)) fit@core$cautions), names(fits), "series")
  new_ugarch_multi("fit", fits, multispec)
}

#' @rdname multispec
#' @export
multifilter <- function(multifitORspec, data = NULL, out.sample = 0, n.old = NULL, rec.init = "all", cluster = NULL,
                        ...) {
  if (is_from_rugarch(multifitORspec)) {
    return(hand_call_over("multifilter"))
  }
  warn_extra(list(...), "multifilter", realized_args)
  specs <- known_specs(multifitORspec)
  jobs <- series_jobs(specs, data, list(out.sample = out.sample, n.old = n.old, rec.init = rec.init), list(...))
  filters <- try_each(jobs, function(job) {
    span <- utils::type.convert(job$rec.init, as.is = TRUE)
    truncation <- stored(job$spec)$model$truncation
    ugarchfilter(
      job$spec, job$series, job$out.sample, job$n.old, span, truncation,
      realizedVol = job$realized, DailyVar = job$daily
    )
  })
  new_ugarch_multi("filter", filters, multispec_of(multifitORspec))
}

#' @rdname multispec
#' @export
multiforecast <- function(multifitORspec, data = NULL, n.ahead = 1, n.roll = 0, out.sample = 0,
                          external.forecasts = list(mregfor = NULL, vregfor = NULL), cluster = NULL, ...) {
  if (is_from_rugarch(multifitORspec)) {
    return(hand_call_over("multiforecast"))
  }
  warn_extra(list(...), "multiforecast", realized_args)
  forecast <- function(source, ...) {
    ugarchforecast(source, ..., n.ahead = n.ahead, n.roll = n.roll, external.forecasts = external.forecasts)
  }
  if (is(multifitORspec, "ugarch_multifit")) {
    if (!is.null(data) || any(out.sample != 0)) {
      warn("unused", "`data` and `out.sample` are ignored, because each fit forecasts from the end of its own sample.")
    }
    fits <- stats::setNames(multifitORspec@fit, multifitORspec@desc$asset.names)
    pair <- function(fit, daily) if (is_error(fit)) fit else list(fit = fit, daily = daily)
    jobs <- Map(pair, fits, daily_columns(list(...)[["DailyVar"]], length(fits)))
    forecasts <- try_each(jobs, function(job) forecast(job$fit, DailyVar = job$daily))
  } else {
    jobs <- series_jobs(known_specs(multifitORspec), data, list(out.sample = out.sample), list(...))
    forecasts <- try_each(jobs, function(job) {
      forecast(
        job$spec,
        data = job$series, out.sample = job$out.sample, realizedVol = job$realized, DailyVar = job$daily
      )
    })
  }
  new_ugarch_multi("forecast", forecasts, multispec_of(multifitORspec))
}

#' Specifications that fix every coefficient, from a `multispec()` or from the fits of a `multifit()`
#'
#' @param object Any value: the user's `multifitORspec`.
#' @noRd
known_specs <- function(object) {
  check_class(object, c("ugarch_multifit", "ugarch_multispec"), "multifitORspec", "a `multifit()` or a `multispec()`")
  if (is(object, "ugarch_multispec")) {
    return(object@spec)
  }
  try_each(object@fit, function(fit) {
    model <- stored(fit)$model
    fixed <- ugarch_fixed(ugarch_coef(fit), model, "coef(fit)")
    change_ugarch_model(getspec(fit), fixed = fixed, truncation = model$truncation)
  })
}

#' @param object A `ugarch_multispec` or `ugarch_multifit`.
#' @noRd
multispec_of <- function(object) if (is(object, "ugarch_multispec")) object else stored(object)$multispec

#' @param kind String: "fit", "filter" or "forecast".
#' @param results Named list with a result or an error for each series.
#' @param specs A `ugarch_multispec`.
#' @noRd
new_ugarch_multi <- function(kind, results, specs) {
  failed <- vapply(results, is_error, NA)
  if (all(failed)) stop(results[[1]])
  if (any(failed)) {
    warn("data", "There is no ", kind, " for ", listed(names(results)[failed]), ". The first reason: ",
         conditionMessage(results[failed][[1]]))
  }
  desc <- list(type = specs@type, asset.names = names(results))
  slots <- list(desc = desc, core = list(multispec = specs, kind = kind))
  slots[[kind]] <- unname(results)
  do.call(new_object, c(ugarch_class(specs, kind), slots))
}
