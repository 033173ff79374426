#' Daily returns of the Deutsche Mark against the British pound
#'
#' The series of Bollerslev and Ghysels (1996), on which Fiorentini, Calzolari and Panattoni (1996) computed the
#' benchmark for GARCH(1,1) software: `mu` -0.00619041, `omega` 0.0107613, `alpha1` 0.153134 and `beta1` 0.805974.
#'
#' @format A data frame with 1,974 rows, the trading days of 1984 to 1991, and one column:
#' \describe{
#'   \item{DEM2GBP}{Numeric: the log return of the exchange rate, in percent.}
#' }
#' @source Bollerslev, T. and Ghysels, E. (1996). Periodic autoregressive conditional heteroscedasticity.
#'   *Journal of Business and Economic Statistics*, 14, 139-151. The values and the layout are those of `dem2gbp` in
#'   the package fGarch (GPL, version 2 or later).
#' @examples
#' coef(garchFit(~ garch(1, 1), dem2gbp))
#' @name dem2gbp
#' @docType data
#' @usage dem2gbp
#' @keywords datasets
NULL
