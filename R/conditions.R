#' Signal a classed error, warning or message
#'
#' The classes are `rustgarch_<kind>_<type>` and `rustgarch_<type>`.
#'
#' @param kind String: what is at fault, such as "argument", "data", "model" or "parameter".
#' @param ... Character or numeric scalars, pasted into the text: the argument, the cause and the remedy.
#' @noRd
abort <- function(kind, ...) stop(new_condition(kind, "error", paste0(...)))

warn <- function(kind, ...) warning(new_condition(kind, "warning", paste0(...)))

inform <- function(kind, ...) message(new_condition(kind, "message", paste0(..., "\n")))

#' @param kind String, as for `abort()`.
#' @param type String: "error", "warning" or "message".
#' @param text String.
#' @noRd
new_condition <- function(kind, type, text) {
  classes <- c(paste("rustgarch", kind, type, sep = "_"), paste0("rustgarch_", type), type, "condition")
  structure(list(message = text, call = NULL), class = classes)
}

#' Raise the failure that a Rust routine returned, or pass its value on
#'
#' @param value Any value from an `rs_*()` routine.
#' @noRd
checked <- function(value) {
  if (is_failure(value)) abort(value$kind, value$message)
  value
}

is_failure <- function(value) inherits(value, "rustgarch_failure")
