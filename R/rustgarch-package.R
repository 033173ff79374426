#' @keywords internal
#' @import methods
#' @importFrom parallel makeCluster
#' @useDynLib rustgarch, .registration = TRUE
"_PACKAGE"
