# Other packages export functions with the names of our generics. Each default method passes on what is not ours.

# Where fGarch's users got these functions from without attaching anything else.
reexported_from <- c(volatility = "fBasics", VaR = "cvar", ES = "cvar")

#' Call the function that ours masks
#'
#' @param .name String: the name of both functions. The dot keeps TTR's `n =` from matching it.
#' @param ... The arguments. A default method passes its first one without a name, and only if it is not missing,
#'   because the masked function may call it something else.
#' @noRd
hand_over <- function(.name, ...) {
  masked <- attached_function(.name) %||% namespace_function(.name, if (...length()) ..1)
  if (is.null(masked)) {
    given <- if (...length()) paste("an object of class", class(..1)[1]) else "nothing"
    abort(
      "argument", "`", .name, "()` was given ", given, ", for which rustgarch has no method. Give it a result of ",
      "this package, such as a fit, or attach the package whose `", .name, "()` you mean."
    )
  }
  # Called from this namespace, a masked S3 generic would find our default method and come straight back.
  outside <- function(...) masked(...)
  environment(outside) <- list2env(list(masked = masked), parent = globalenv())
  outside(...)
}

#' The first function of a name on the search path that is not ours, or NULL
#'
#' @param name String.
#' @noRd
attached_function <- function(name) {
  for (place in setdiff(search(), c(".GlobalEnv", "package:rustgarch"))) {
    found <- get0(name, as.environment(place), mode = "function", inherits = FALSE)
    if (!is.null(found) && !identical(environment(found), topenv())) {
      return(found)
    }
  }
  NULL
}

#' The function of a name from a package that is not attached, or NULL
#'
#' @param name String.
#' @param object Any value. The package that defines its S4 class is tried first.
#' @noRd
namespace_function <- function(name, object) {
  packages <- c(attr(class(object), "package"), reexported_from[names(reexported_from) == name])
  for (package in setdiff(packages, c("rustgarch", ".GlobalEnv"))) {
    if (requireNamespace(package, quietly = TRUE) && name %in% getNamespaceExports(package)) {
      return(getExportedValue(package, name))
    }
  }
  NULL
}
