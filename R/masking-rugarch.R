# Standing in for rugarch while it is absent, and living beside it once it is loaded.

.onLoad <- function(libname, pkgname) {
  setPackageName(pkgname, session_definitions)
  setHook(packageEvent("rugarch", "onLoad"), function(...) answer_to_rugarch_classes(FALSE))
  setHook(packageEvent("rugarch", "attach"), extend_rugarch)
}

.onAttach <- function(libname, pkgname) {
  attached <- as.environment(paste0("package:", pkgname))
  rm(list = intersect(generics_of_r, names(attached)), envir = attached)
  # R caches a package's classes after `.onLoad()`, which would undo this.
  # The links rest on the internals of methods; where those differ, the package must still attach.
  if (!isNamespaceLoaded("rugarch")) try(answer_to_rugarch_classes(TRUE), silent = TRUE)
}

#' R's generics, under this package's name
#'
#' Scripts call `rugarch::sigma(fit)` or `fGarch::predict(fit)`. So that only the package's name need change,
#' `rustgarch::` reaches R's own `as.data.frame()`, `coef()`, `confint()`, `fitted()`, `formula()`, `plot()`,
#' `predict()`, `quantile()`, `residuals()`, `sigma()`, `summary()`, `update()` and `vcov()`. They are not attached,
#' so they never mask another package's S4 generics.
#'
#' @return What the generic returns.
#' @examples
#' fit <- ugarchfit(ugarchspec(), 100 * diff(log(EuStockMarkets[, "FTSE"])))
#' tail(rustgarch::sigma(fit))
#' @name rustgarch-generics
#' @keywords internal
#' @evalNamespace paste0("export(", generics_of_r, ")")
NULL

generics_of_r <- c(
  "as.data.frame", "coef", "confint", "fitted", "formula", "plot", "predict", "quantile", "residuals", "sigma",
  "summary", "update", "vcov"
)

rugarch_class_names <- c(
  ugarch_spec = "uGARCHspec", ugarch_fit = "uGARCHfit", ugarch_filter = "uGARCHfilter",
  ugarch_forecast = "uGARCHforecast", ugarch_sim = "uGARCHsim", ugarch_path = "uGARCHpath",
  ugarch_boot = "uGARCHboot", ugarch_roll = "uGARCHroll", ugarch_distribution = "uGARCHdistribution",
  ugarch_multispec = "uGARCHmultispec", ugarch_multifit = "uGARCHmultifit", ugarch_multifilter = "uGARCHmultifilter",
  ugarch_multiforecast = "uGARCHmultiforecast", arfima_spec = "ARFIMAspec", arfima_fit = "ARFIMAfit",
  arfima_filter = "ARFIMAfilter", arfima_forecast = "ARFIMAforecast"
)

# The S4 definitions that are made for one session, after the namespace is sealed.
session_definitions <- new.env()

#' Make `inherits(fit, "uGARCHfit")`, `is()` and their like true of our objects, or stop doing so
#'
#' Each of our classes gets a virtual parent with rugarch's name. These go when rugarch is loaded: its classes would
#' clash with them, and its methods would take our objects for its own.
#'
#' @param answer Logical.
#' @noRd
answer_to_rugarch_classes <- function(answer) {
  link <- getClass("ugarch_spec")@contains$garch_spec
  for (class in names(rugarch_class_names)) {
    alias <- rugarch_class_names[[class]]
    if (answer == exists(classMetaName(alias), session_definitions, inherits = FALSE)) next
    # `setIs()` would write to the sealed namespace, so the link is made by hand.
    definition <- getClass(class)
    link@subClass <- definition@className
    link@superClass <- structure(alias, package = "rustgarch")
    definition@contains[[alias]] <- if (answer) link
    assignClassDef(class, definition, session_definitions)
    if (answer) {
      setClass(alias, representation("VIRTUAL"), where = session_definitions)
    } else {
      removeClass(alias, session_definitions)
    }
  }
}

generics_shared_with_rugarch <- c(
  "persistence", "halflife", "uncvariance", "uncmean", "newsimpact", "infocriteria", "likelihood", "convergence",
  "signbias", "nyblom", "gof", "pit"
)

#' Give a method for our fits to the S4 generics with which rugarch, attached after this package, masks ours
#'
#' @param ... The arguments of a hook, which are not used.
#' @noRd
extend_rugarch <- function(...) {
  rugarch <- asNamespace("rugarch")
  for (name in generics_shared_with_rugarch) {
    generic <- get0(name, rugarch, inherits = FALSE)
    if (is(generic, "standardGeneric")) {
      setMethod(generic, "garch_fit", relay(name, formals(generic)), where = session_definitions)
    }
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
