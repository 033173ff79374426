last_values <- new.env(parent = emptyenv())

#' A value that is computed again only when what it depends on has changed since the last call
#'
#' Describing a model takes R longer than fitting it takes Rust, and loops ask for the same model again and again.
#'
#' @param name String: what the value is.
#' @param key Any value: everything that `value` depends on.
#' @param value An expression. One that warns is never kept, so that it warns every time.
#' @noRd
remembered <- function(name, key, value) {
  last <- last_values[[name]]
  if (!is.null(last) && identical(last$key, key)) {
    return(last$value)
  }
  quiet <- TRUE
  withCallingHandlers(value, warning = function(condition) quiet <<- FALSE)
  if (quiet) last_values[[name]] <- list(key = key, value = value)
  value
}
