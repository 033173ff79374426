# The version of what specs and fits store. Raise it, and migrate in `stored()`, when their contents change.
format_version <- 2L

#' Classes of specifications and fits
#'
#' Every specification extends `garch_spec`. Every fit or filtered series extends `garch_fit`, which carries the
#' methods, so that they work on the results of [garchFit()] and [ugarchfit()] alike. The objects hold plain R
#' data: they can be saved, cached and sent to other processes.
#'
#' @slot core List: the package's own record of the model and, in a fit, of the data and the results. Read it
#'   through the methods, or through the slots that fGarch and rugarch document.
#' @slot version Integer: the version of the stored format. An object from a newer format is refused with an error.
#' @name garch_fit-class
#' @aliases garch_spec-class
#' @exportClass garch_fit garch_spec
NULL

setClass("garch_spec", representation("VIRTUAL", core = "list", version = "integer"))

setClass("garch_fit", representation("VIRTUAL", core = "list", version = "integer"))

#' The record that a fit keeps
#'
#' @param result List from `engine_fit()` or `engine_filter()`.
#' @param model List from `garch_model()`.
#' @param data List from `garch_data()`: the periods that `result` covers.
#' @param time List: the `time` of `read_series()`, for those periods.
#' @param ... Further named elements. Those with a shared meaning are `order`, the coefficients' names in the
#'   order that users see; `errors`, the default type of covariance; `name`, the series' name; and `n_start`, as
#'   for `engine_filter()`.
#' @param doubts Character vector or NULL: the problem's, from `with_doubts()`.
#' @return `result`, with the other arguments as further elements.
#' @noRd
fit_core <- function(result, model, data, time, ..., doubts = NULL) {
  core <- c(result, list(
    model = model, data = data, time = time, order = names(result$coef), errors = "hessian", name = "y",
    n_start = length(data$y), doubts = as.character(doubts)
  ))
  extra <- list(...)
  core[names(extra)] <- extra
  core
}

#' The `core` of a spec or fit, in the current format
#'
#' @param object A `garch_spec` or `garch_fit`.
#' @noRd
stored <- function(object) {
  if (object@version > format_version) {
    abort(
      "version", "This object was saved in format ", object@version, " by a newer rustgarch; this one reads up to ",
      "format ", format_version, ". Update the package to open it."
    )
  }
  if (object@version < 2L) from_format_1(object@core) else object@core
}

#' A core of format 1, with the defaults of what has been added since
#'
#' @param core List.
#' @noRd
from_format_1 <- function(core) {
  if (!is.null(core$model)) core$model <- do.call(garch_model, core$model)
  core$doubts <- character()
  # Format 1 took the half-life from the persistence, which is right only with one lag.
  if (!is.null(core$properties) && max(core$model$p, core$model$q) > 1) {
    core$properties$halflife <- engine_properties(core$model, core$coef, core$data)$halflife
  }
  core
}

#' An S4 object, without the checks of `new()`, which take as long as a small fit
#'
#' @param class String: one of this package's classes.
#' @param ... Its slots, by name. `version` is filled in where the class has it.
#' @noRd
new_object <- function(class, ...) {
  prototype <- prototypes[[class]]
  if (is.null(prototype)) {
    object <- new(class)
    if (.hasSlot(object, "version")) object@version <- format_version
    prototype <- prototypes[[class]] <- list(object = object, slots = attributes(object))
  }
  # To replace a slot, R searches all of the new value for a cycle. It does not when it sets all of them afresh.
  given <- list(...)
  prototype$slots[names(given)] <- given
  object <- `attributes<-`(prototype$object, prototype$slots)
  for (name in names(given)) if (is.null(given[[name]])) slot(object, name, check = FALSE) <- NULL
  object
}

prototypes <- new.env(parent = emptyenv())
