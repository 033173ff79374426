# Quantiles and tail means: of a fit's standardised shocks, and of simulated paths.

#' The quantiles of a fit's shocks, and their means below those
#'
#' QMLE assumes no law, so there they are those of the standardised residuals.
#'
#' @param core List from `fit_core()`.
#' @param p Double vector of probabilities.
#' @noRd
shock_quantile <- function(core, p) {
  if (!is_qmle(core)) {
    return(law_quantile(core$model$law, p, core$coef))
  }
  warn_thin_tail(p, length(core$sigma), "residual", "Choose a law by `cond.dist`.")
  stats::quantile(core$residuals / core$sigma, p, names = FALSE, type = 3)
}

shock_shortfall <- function(core, p) {
  if (!is_qmle(core)) {
    return(law_shortfall(core$model$law, p, core$coef))
  }
  z <- core$residuals / core$sigma
  vapply(shock_quantile(core, p), function(limit) mean(z[z <= limit]), 0)
}

is_qmle <- function(core) identical(core$cond_dist, "QMLE")

#' Warn of a probability that lies beyond the most extreme value of a sample
#'
#' @param p Double vector of probabilities.
#' @param n Integer: the size of the sample.
#' @param noun,remedy Strings: what it is a sample of, and what to do.
#' @noRd
warn_thin_tail <- function(p, n, noun, remedy) {
  tail <- min(p, 1 - p)
  if (tail * n < 1 - 1e-8) {
    warn(
      "argument", "A tail of probability ", format(tail), " is too thin for ", counted(n, noun), ", so the risk is ",
      "understated. ", remedy
    )
  }
}

#' `path_quantiles()` of the returns that an outlook has simulated
#'
#' @param outlook List from `forecast_outlook()`.
#' @param core List from `fit_core()`.
#' @param p Double vector of probabilities.
#' @noRd
return_quantiles <- function(outlook, core, p) {
  warn_thin_tail(p, ncol(outlook$returns), "path", "Raise `nsim`.")
  if (outlook$method == "bootstrap") warn_thin_tail(p, length(core$sigma), "residual", "Use `method = \"simulation\"`.")
  path_quantiles(outlook$returns, p)
}

#' @param paths Double matrix with a row for each period.
#' @noRd
running_sums <- function(paths) {
  matrix(checked(rs_running_sums(as.double(paths), nrow(paths))), nrow(paths), dimnames = dimnames(paths))
}

#' `stats::quantile()` of each row, without its checks and names
#'
#' @param paths Double matrix with a row for each period.
#' @param p Double vector of probabilities.
#' @return A matrix, periods by probabilities. A period in which a path overflowed has NA.
#' @noRd
path_quantiles <- function(paths, p) {
  matrix(checked(rs_path_quantiles(as.double(paths), nrow(paths), as.double(p))), nrow(paths))
}
