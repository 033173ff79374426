# Attached after this package, rugarch masks our generics with S4 ones that know only its own classes.

generics_shared_with_rugarch <- c(
  "persistence", "halflife", "uncvariance", "uncmean", "newsimpact", "infocriteria", "likelihood", "convergence",
  "signbias", "nyblom", "gof", "pit"
)

.onLoad <- function(libname, pkgname) setHook(packageEvent("rugarch", "attach"), extend_rugarch)

#' Give rugarch's generics a method for our fits
#'
#' @param ... The arguments of a hook, which are not used.
#' @noRd
extend_rugarch <- function(...) {
  rugarch <- asNamespace("rugarch")
  table <- new.env(parent = topenv())
  setPackageName("rustgarch", table)
  for (name in generics_shared_with_rugarch) {
    generic <- get0(name, rugarch, inherits = FALSE)
    if (is(generic, "standardGeneric")) setMethod(generic, "garch_fit", relay(name, formals(generic)), where = table)
  }
}

#' A function that passes the arguments it was given to one of ours
#'
#' @param name String: our function.
#' @param arguments Pairlist: the formal arguments that it must have.
#' @noRd
relay <- function(name, arguments) {
  ours <- get(name, topenv())
  method <- function() {
    given <- setdiff(names(match.call(expand.dots = FALSE)), c("", "..."))
    do.call(ours, mget(given, environment()))
  }
  formals(method) <- arguments
  method
}
