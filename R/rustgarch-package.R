#' @keywords internal
#' @import methods
#' @importFrom parallel clusterApplyLB
#' @useDynLib rustgarch, .registration = TRUE
"_PACKAGE"
