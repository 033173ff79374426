#' fGarch's options for its optimisers
#'
#' This package has one optimiser, which needs no tuning and checks its own result, so `garchFit(control =)` has no
#' effect. This function lets scripts that build such a list run unchanged.
#'
#' @param llh String: `"filter"`, `"internal"` or `"testing"`.
#' @param ... Options by name, such as `nlminb.iter.max`, `sqp.mit`, `lbfgsb.factr` or `nm.maxit`.
#' @return A list of fGarch's options, with its defaults for those that are not given.
#' @examples
#' control <- garchFitControl(nlminb.iter.max = 500)
#' coef(garchFit(~ garch(1, 1), dem2gbp, control = control))
#' @export
garchFitControl <- function(llh = c("filter", "internal", "testing"), ...) {
  control <- c(
    list(llh = llh),
    nlminb = list(
      eval.max = 2000, iter.max = 1500, abs.tol = 1e-20, rel.tol = 1e-14, x.tol = 1e-14, step.min = 2.2e-14, scale = 1,
      fscale = FALSE, xscale = FALSE
    ),
    sqp = list(
      mit = 200, mfv = 500, met = 2, mec = 2, mer = 1, mes = 4, xmax = 1000, tolx = 1e-16, tolc = 1e-6, tolg = 1e-6,
      told = 1e-6, tols = 1e-4, rpf = 1e-4
    ),
    lbfgsb = list(REPORT = 10, lmm = 20, pgtol = 1e-14, factr = 1, fnscale = FALSE, parscale = FALSE),
    nm = list(
      ndeps = 1e-14, maxit = 10000, abstol = 1e-14, reltol = 1e-14, alpha = 1, beta = 0.5, gamma = 2, fnscale = FALSE,
      parscale = FALSE
    )
  )
  given <- list(...)
  warn_unused(given, names(control), "`garchFitControl()`")
  known <- intersect(names(given), names(control))
  control[known] <- given[known]
  control
}
