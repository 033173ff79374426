#' Scores and bread, for the packages sandwich and lmtest
#'
#' With these methods, sandwich's covariances apply to a fit: `sandwich()` is Bollerslev and Wooldridge's, and
#' `NeweyWest()` or `vcovHAC()` allow for correlated scores too. `lmtest::coeftest()` takes any of them, and
#' `lmtest::lrtest()` compares fits.
#'
#' Both leave out a coefficient that has no standard error, such as GJR's `threshold`, so that the others keep theirs.
#'
#' sandwich cannot choose a bandwidth for a result of [ugarchfit()], whose residuals are an xts: give `NeweyWest()`
#' its `lag`.
#'
#' @param x A fit, of class [`garch_fit`][garch_fit-class].
#' @param ... Not used.
#' @return `estfun()`: the exact derivatives of each observation's log-likelihood, with a row for each observation and
#'   a column for each estimated coefficient. `bread()`: the inverse of minus the average Hessian.
#' @examples
#' fit <- garchFit(~ garch(1, 1), dem2gbp)
#' if (requireNamespace("lmtest", quietly = TRUE) && requireNamespace("sandwich", quietly = TRUE)) {
#'   print(lmtest::coeftest(fit))
#'   lmtest::coeftest(fit, vcov. = sandwich::sandwich)
#' }
#' @name report-sandwich
NULL

#' @rdname report-sandwich
#' @method estfun garch_fit
#' @exportS3Method sandwich::estfun garch_fit
estfun.garch_fit <- function(x, ...) {
  core <- stored(x)
  terms <- colnames(bread.garch_fit(x))
  scores <- core$scores[, match(terms, names(core$coef)[core$estimated]), drop = FALSE]
  structure(scores, dimnames = list(NULL, terms))
}

#' @rdname report-sandwich
#' @method bread garch_fit
#' @exportS3Method sandwich::bread garch_fit
bread.garch_fit <- function(x, ...) {
  covariance <- fit_vcov(stored(x), "hessian")
  known <- !is.na(diag(covariance))
  if (!any(known)) abort("argument", "No coefficient of `x` has a standard error. `garchStatus()` says why.")
  nobs(x) * covariance[known, known, drop = FALSE]
}
