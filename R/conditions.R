#' Signal a classed error, warning or message
#'
#' The classes are `rustgarch_<kind>_<type>` and `rustgarch_<type>`.
#'
#' @param kind String: what is at fault, such as "argument", "data", "model" or "parameter".
#' @param ... Character or numeric scalars, pasted into the text: the argument, the cause and the remedy.
#' @noRd
abort <- function(kind, ...) stop(new_condition(kind, "error", paste0(...)))

warn <- function(kind, ...) raise(new_condition(kind, "warning", paste0(...)))

inform <- function(kind, ...) raise(new_condition(kind, "message", paste0(..., "\n")))

#' @param condition An error, a warning or a message.
#' @noRd
raise <- function(condition) {
  show <- if (is_error(condition)) stop else if (inherits(condition, "warning")) warning else message
  if (!inherits(condition, c("rustgarch_unused_warning", "rustgarch_unused_message"))) {
    return(show(condition))
  }
  withRestarts(show_once(condition, show), muffleWarning = invisible, muffleMessage = invisible)
}

#' Run code, and hold back its warnings, messages and any error for `raise()`
#'
#' @param code An expression.
#' @return The list of conditions.
#' @noRd
held_conditions <- function(code) {
  held <- list()
  hold <- function(condition) {
    held[[length(held) + 1]] <<- condition
    if (!is_error(condition)) tryInvokeRestart(if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage")
  }
  tryCatch(withCallingHandlers(code, warning = hold, message = hold), error = hold)
  held
}

# What the console has been told of ignored options (`texts`), and in which script or typed command (`run`).
already_shown <- new.env(parent = emptyenv())

#' Let handlers see a condition every time, and the console once in a script
#'
#' @param condition A condition.
#' @param show Function: `warning` or `message`.
#' @noRd
show_once <- function(condition, show) {
  signalCondition(condition)
  run <- if (interactive()) sys.frame(1) else globalenv()
  texts <- if (identical(run, already_shown$run)) already_shown$texts
  if (!condition$message %in% texts) {
    # As a bare condition it passes the handlers that have just seen it.
    show(simpleCondition(condition$message))
    list2env(list(run = run, texts = c(texts, condition$message)), already_shown)
  }
  invisible()
}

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
  if (is_failure(value)) {
    if (is.null(value$cause)) abort(value$kind, value$message) else pass_on_stop(value)
  }
  value
}

is_error <- function(value) inherits(value, "error")

is_failure <- function(value) inherits(value, "rustgarch_failure")

#' Make a record, and keep in it the warnings of ignored options and doubtful data that were given meanwhile
#'
#' Reports are often knitted with warnings off, so a fit repeats these in its printout and tables. A specification
#' hands its doubts to the problem, and the problem to the fit.
#'
#' @param record An expression that gives a list, such as a problem, or a specification. Arguments that could
#'   make fits of their own should be evaluated before it.
#' @return The record, with the warnings' text added to its `doubts`, or to those of its `core`.
#' @noRd
with_doubts <- function(record) {
  doubts <- NULL
  withCallingHandlers(record, rustgarch_warning = function(condition) {
    if (inherits(condition, doubt_classes)) doubts <<- c(doubts, conditionMessage(condition))
  })
  if (is.null(doubts)) {
    return(record)
  }
  if (isS4(record)) {
    record@core$doubts <- unique(c(record@core$doubts, doubts))
  } else {
    record$doubts <- unique(c(record$doubts, doubts))
  }
  record
}

doubt_classes <- c("rustgarch_unused_warning", "rustgarch_data_warning", "rustgarch_prices_warning")

#' A fit's doubts, as sentences for a printout or the notes of a table
#'
#' @param core List from `fit_core()`.
#' @noRd
doubt_notes <- function(core) sprintf("Warning: %s", as.character(core$doubts))

#' `lapply()` in which an error of this package is that item's result
#'
#' @param items List or vector.
#' @param f Function of one item.
#' @noRd
lapply_past_errors <- function(items, f) {
  results <- stats::setNames(vector("list", length(items)), names(items))
  done <- 0L
  # One `tryCatch()` serves until an error, as each takes as long as reading a series.
  work <- function() {
    while (done < length(items)) {
      done <<- done + 1L
      results[done] <<- lapply(items[done], f)
    }
  }
  while (done < length(items)) tryCatch(work(), rustgarch_error = function(error) results[[done]] <<- error)
  results
}
