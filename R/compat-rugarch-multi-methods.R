#' Read the results for many series
#'
#' Methods for the results of [multifit()], [multifilter()] and [multiforecast()]. As in rugarch, the columns are not
#' named; the series' names are in `object@desc$asset.names`.
#'
#' @param object A result of one of those functions.
#' @param standardize Logical: whether to divide the residuals by sigma.
#' @param ... Nothing: anything here gets a warning.
#' @return
#' * `coef()`: a matrix with a column for each series or, if the models' coefficients differ, a list.
#' * `likelihood()`: a vector.
#' * `sigma()`, `fitted()`, `residuals()`: a matrix with a row for each period and a column for each series, which is
#'   `NA` where the series has no observation. For forecasts, an array of horizons by origins by series.
#' @examples
#' fits <- multifit(multispec(replicate(4, ugarchspec())), 100 * diff(log(EuStockMarkets)))
#' coef(fits)
#' cor(residuals(fits, standardize = TRUE))
#' @name ugarch-multi
#' @aliases show,ugarch_multispec-method show,ugarch_multiresult-method show,ugarch_multiforecast-method
#' @include compat-rugarch-multi.R
NULL

#' @rdname ugarch-multi
#' @export
coef.ugarch_multiresult <- function(object, ...) {
  warn_unused(list(...), character(), "`coef()`")
  coefficients <- Map(function(result, spec) {
    order <- stored(spec)$order
    if (is_error(result)) stats::setNames(rep(NA_real_, length(order)), order) else ugarch_coef(result)
  }, members(object), stored(object)$multispec@spec)
  if (object@desc$type == "equal") do.call(cbind, coefficients) else coefficients
}

#' @rdname ugarch-multi
#' @export
likelihood.ugarch_multiresult <- function(object, ...) {
  warn_unused(list(...), character(), "`likelihood()`")
  vapply(members(object), function(result) if (is_error(result)) NA_real_ else likelihood(result), 0)
}

#' @rdname ugarch-multi
#' @export
sigma.ugarch_multiresult <- function(object, ...) {
  warn_unused(list(...), character(), "`sigma()`")
  series_columns(object, function(core) core$sigma)
}

#' @rdname ugarch-multi
#' @export
fitted.ugarch_multiresult <- function(object, ...) {
  warn_unused(list(...), character(), "`fitted()`")
  series_columns(object, function(core) core$data$y - core$residuals)
}

#' @rdname ugarch-multi
#' @export
residuals.ugarch_multiresult <- function(object, standardize = FALSE, ...) {
  warn_unused(list(...), "standardize", "`residuals()`")
  standardize <- check_flag(standardize, "standardize")
  series_columns(object, function(core) if (standardize) core$residuals / core$sigma else core$residuals)
}

#' @rdname ugarch-multi
#' @export
sigma.ugarch_multiforecast <- function(object, ...) forecast_layers(object, sigma, ...)

#' @rdname ugarch-multi
#' @export
fitted.ugarch_multiforecast <- function(object, ...) forecast_layers(object, fitted, ...)

setMethod("show", "ugarch_multispec", function(object) {
  print_banner(paste(ugarch_family(stored(object@spec[[1]])$model), "Multi-Spec"), 29, indent = 5)
  cat("Multiple Specifications\t: ", length(object@spec), "\nMulti-Spec Type\t\t\t: ", object@type, "\n", sep = "")
})

setMethod("show", "ugarch_multiresult", function(object) {
  is_fit <- is(object, "ugarch_multifit")
  what <- if (is_fit) "Fit" else "Filter"
  models <- lapply(stored(object)$multispec@spec, function(spec) stored(spec)$model)
  family <- print_multi_heading(object, what, if (is_fit) 28 else 31)
  same_equations <- length(unique(lapply(models, `[`, c("variance", "submodel", "law", "in_mean")))) == 1
  if (is_fit && object@desc$type == "equal" && same_equations) print_shared_model(models[[1]])
  cat(family, " Model ", what, "\n", strrep("-", 26), "\n", if (is_fit) "Optimal ", "Parameters:\n", sep = "")
  table <- coef(object)
  if (is.list(table)) {
    print(stats::setNames(table, object@desc$asset.names), digits = 5)
  } else {
    colnames(table) <- object@desc$asset.names
    print(round(rbind(table, "Log-Lik" = if (is_fit || family == "ARFIMA") likelihood(object)), 5))
  }
  if (is_fit) cat("\n")
  print_multi_troubles(object)
})

setMethod("show", "ugarch_multiforecast", function(object) {
  print_multi_heading(object, "Forecast", 33)
  first <- Find(Negate(is_error), members(object))@forecast
  cat(sprintf("n.ahead    :%d\nn.roll     :%d\n", first$n.ahead, first$n.roll))
  print_multi_troubles(object)
})

#' @param object A `ugarch_multi`.
#' @return The list of its single results and errors.
#' @noRd
members <- function(object) slot(object, stored(object)$kind)

#' One series of each result, side by side, matched by date or by period
#'
#' @param object A `ugarch_multiresult`.
#' @param extract Function of a fit's `core` that gives a value for each period.
#' @noRd
series_columns <- function(object, extract) {
  cores <- lapply(members(object), function(result) if (!is_error(result)) stored(result))
  periods <- lapply(cores, function(core) as.double(time_index(core$time, length(core$sigma))))
  all_periods <- sort(unique(unlist(unique(periods))))
  values <- matrix(NA_real_, length(all_periods), length(cores))
  for (j in which(lengths(cores) > 0)) values[match(periods[[j]], all_periods), j] <- extract(cores[[j]])
  values
}

#' @param object A `ugarch_multiforecast`.
#' @param extract Function of a `ugarch_forecast` that gives a matrix.
#' @param ... The user's further arguments.
#' @noRd
forecast_layers <- function(object, extract, ...) {
  blank <- NA * extract(Find(Negate(is_error), object@forecast), ...)
  layers <- lapply(object@forecast, function(forecast) if (is_error(forecast)) blank else extract(forecast))
  array(unlist(layers), c(dim(blank), length(layers)))
}

#' @param object A `ugarch_multi`.
#' @param what String: "Fit", "Filter" or "Forecast".
#' @param width Integer, as for `print_banner()`.
#' @return "GARCH" or "ARFIMA".
#' @noRd
print_multi_heading <- function(object, what, width) {
  family <- ugarch_family(stored(stored(object)$multispec@spec[[1]])$model)
  print_banner(paste0(family, " Multi-", what), width, indent = if (what == "Forecast") 7 else 5)
  cat("No. Assets :", length(members(object)), "\n", sep = "")
  family
}

#' @param model List from `garch_model()`.
#' @noRd
print_shared_model <- function(model) {
  family <- ugarch_family(model)
  regressors <- function(equation, names) {
    writeLines(paste("Exogenous Regressors in", equation, "equation:", if (length(names)) length(names) else "none"))
  }
  cat(family, " Multi-Spec Type : Equal\n", family, " Model Spec\n", strrep("-", 26), "\n", sep = "")
  print_model_name(model)
  if (family == "GARCH") regressors("variance", model$variance_regressors)
  cat("\nMean Equation :\nInclude Mean :  ", as.integer(model$constant), "\nAR(FI)MA Model : (", model$ar, ",d,",
      model$ma, ")\n", sep = "")
  if (family == "GARCH") cat("GARCH-in-Mean :  ", model$in_mean > 0, "\n", sep = "")
  regressors("mean", model$mean_regressors)
  cat("Conditional Distribution:  ", model$law, " \n\n", sep = "")
}

#' Name each series that has no result, or one that is not at a verified maximum
#'
#' @param object A `ugarch_multi`.
#' @noRd
print_multi_troubles <- function(object) {
  for (i in seq_along(members(object))) {
    result <- members(object)[[i]]
    trouble <- if (is_error(result)) result else if (is_unconverged(result)) stored(result)
    if (length(trouble)) writeLines(strwrap(paste0(object@desc$asset.names[i], ": ", trouble$message), exdent = 2))
  }
}
