# What coefficients imply, in the forms that only rugarch's vocabulary has.

#' A specification's model, coefficients and properties, with its regressors at their means
#'
#' @param spec A `ugarch_spec` that fixes every coefficient.
#' @return A list like `known_process()`'s.
#' @noRd
ugarch_process <- function(spec) {
  core <- stored(spec)
  coef <- ugarch_coef(spec)
  means <- function(part) {
    if (!is.null(core[[part]])) {
      table <- read_table(core[[part]], ugarch_regressor_args[[part]], counters = FALSE)
      t(colMeans(regressor_matrix(table, table$rows, ugarch_regressor_args[[part]]), na.rm = TRUE))
    }
  }
  data <- garch_data(0, means("mean_x"), means("variance_x"), if (core$model$variance == "realgarch") 1)
  list(model = core$model, coef = coef, data = data, properties = engine_properties(core$model, coef, data))
}

#' The specification that rugarch's `persistence(pars = , distribution = , model = )` describes
#'
#' The orders are read from the names of `pars`. Coefficients of the mean play no part.
#'
#' @param pars Named numeric vector or list.
#' @param distribution,model,submodel Strings, as for `ugarchspec()`.
#' @param vexdata The regressors of the variance, or NULL to leave them out.
#' @noRd
ugarch_spec_of <- function(pars, distribution = "norm", model = "sGARCH", submodel = "GARCH", vexdata = NULL) {
  if (is.null(names(pars))) abort("argument", "`pars` needs the names of the coefficients, as `coef(fit)` has.")
  pars <- pars[!grepl("^(mu|ar[0-9]+|ma[0-9]+|arfima|archm|mxreg[0-9]+)$", names(pars))]
  if (is.null(vexdata)) pars <- pars[!startsWith(names(pars), "vxreg")]
  order <- c(sum(startsWith(names(pars), "alpha")), sum(startsWith(names(pars), "beta")))
  ugarchspec(
    list(model = model, garchOrder = order, submodel = submodel, external.regressors = vexdata),
    list(armaOrder = c(0, 0), include.mean = FALSE), distribution,
    fixed.pars = pars
  )
}
