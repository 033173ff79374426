# The laws of the standardised residuals, each with mean 0 and variance 1.
law_labels <- c(
  norm = "Normal",
  snorm = "Skewed normal",
  std = "Student t",
  sstd = "Skewed Student t",
  ged = "Generalised error",
  sged = "Skewed generalised error",
  jsu = "Johnson SU",
  nig = "Normal inverse Gaussian",
  ghyp = "Generalised hyperbolic",
  ghst = "Generalised hyperbolic skewed t"
)

#' The density, distribution function, quantiles, shortfall and draws of a law
#'
#' The first vector and the sets of coefficients are recycled to one length. What is missing gives NA.
#'
#' @param law String: one of `names(law_labels)`.
#' @param x,q Numeric vectors of standardised values.
#' @param p Numeric vector of probabilities.
#' @param n Integer: the number of draws.
#' @param coef Named double vector from which `skew`, `shape` and `ghlambda` are picked; or a matrix with one in
#'   each row.
#' @param log Logical: whether to return the logarithm.
#' @return A plain double vector. The shortfall is the mean of the law below its `p` quantile.
#' @noRd
law_density <- function(law, x, coef, log = FALSE) {
  log_density <- checked(rs_law_log_density(law, as.double(x), law_columns(coef)))
  if (log) log_density else exp(log_density)
}

law_cdf <- function(law, q, coef) checked(rs_law_cdf(law, as.double(q), law_columns(coef)))

law_quantile <- function(law, p, coef) checked(rs_law_quantile(law, law_probabilities(p), law_columns(coef)))

law_shortfall <- function(law, p, coef) checked(rs_law_shortfall(law, law_probabilities(p), law_columns(coef)))

law_draw <- function(law, n, coef) checked(rs_law_draw(law, as.double(n), law_columns(coef), draw_seed()))

#' @param law,coef As for `law_density()`.
#' @return A list of `skewness` and `kurtosis` (3 for the normal law), with a value for each set of coefficients.
#'   A moment that diverges is infinite, or NaN where the two tails diverge with opposite signs.
#' @noRd
law_moments <- function(law, coef) {
  moments <- matrix(checked(rs_law_moments(law, law_columns(coef))), 2)
  list(skewness = moments[1, ], kurtosis = moments[2, ])
}

#' `E (|z| - rotation z)^power`, infinite where it does not exist
#'
#' @param law,coef As for `law_density()`.
#' @param power,rotation Numbers.
#' @noRd
law_shock_moment <- function(law, coef, power, rotation = 0) {
  checked(rs_law_shock_moment(law, law_columns(coef), as.double(power), as.double(rotation)))
}

#' @param coef As for `law_density()`.
#' @return A list with a double vector for each of the laws' coefficients that `coef` has.
#' @noRd
law_columns <- function(coef) {
  wanted <- c(skew = "skew", shape = "shape", ghlambda = "ghlambda")
  if (is.matrix(coef)) {
    return(lapply(wanted[wanted %in% colnames(coef)], function(name) as.double(coef[, name])))
  }
  lapply(wanted, function(name) as.double(coef[names(coef) == name]))
}

#' @param p Numeric vector.
#' @noRd
law_probabilities <- function(p) {
  p <- as.double(p)
  outside <- which(p < 0 | p > 1)
  if (length(outside)) {
    abort("argument", "`p` has ", p[outside[1]], " at position ", outside[1], ". Give probabilities from 0 to 1.")
  }
  p
}
