# From a parsed formula and the user's data to the returns.

#' The variables that a container offers by name
#'
#' @param data Any value, as the user gave it, or NULL.
#' @param arg String: the argument's name.
#' @noRd
data_columns <- function(data, arg = "data") {
  if (is.list(data)) as.list(data) else if (length(colnames(data))) read_table(data, arg, counters = FALSE)$columns
}

#' @param expression An expression from the formula.
#' @param columns List from `data_columns()`.
#' @param env Environment in which whatever is not a column is found.
#' @noRd
formula_value <- function(expression, columns, env) {
  value <- tryCatch(eval(expression, columns, env), error = function(e) {
    unknown <- setdiff(all.vars(expression), names(columns))
    near <- unlist(lapply(unknown[nchar(unknown) > 2], suggestion, as.character(names(columns))))
    abort(
      "data", "`", deparse1(expression), "` in the formula could not be evaluated: ", conditionMessage(e), ".",
      if (length(columns)) paste0(" The data have the columns ", listed(names(columns)), "."),
      paste(near, collapse = "")
    )
  })
  if (inherits(value, "AsIs")) oldClass(value) <- setdiff(oldClass(value), "AsIs")
  value
}

#' The variables of the regressors and of the realized volatility
#'
#' @param parsed List from `parse_formula()`.
#' @noRd
explanatory_variables <- function(parsed) {
  unique(unlist(lapply(c(parsed$regressors, parsed$xreg, parsed$realizedVol), all.vars)))
}

has_regressors <- function(parsed) length(parsed$regressors) > 0 || !is.null(parsed$xreg)

#' Find and read the returns
#'
#' As in fGarch, the left side of the formula is passed over where the data are one series.
#'
#' @param parsed List from `parse_formula()`.
#' @param data Any value, as the user gave it, or NULL.
#' @param env Environment of the formula.
#' @param arg String: the name of the argument `data`.
#' @param ... Further arguments of `read_series()`.
#' @noRd
read_response <- function(parsed, data, env, arg = "data", ...) {
  response <- parsed$response
  if (could_name_columns(parsed, data)) {
    columns <- data_columns(data, arg)
    explaining <- names(columns) %in% explanatory_variables(parsed)
    inside <- any(all.vars(response) %in% names(columns))
    if (!is.null(response) && (any(inside, explaining) || !is_one_series(data, columns))) {
      return(read_left_side(response, data, columns, env, arg, ...))
    }
    if (any(explaining)) data <- other_columns(data, explaining)
  }
  if (is.call(response) && !term_name(response) %in% c("$", "[", "[[")) {
    warn("unused", "The left side `", deparse1(response), "` is ignored, because `", arg, "` is itself the series.")
  }
  read_series(data, arg, ...)
}

#' @param parsed,data As for `read_response()`.
#' @noRd
could_name_columns <- function(parsed, data) {
  has_variables <- !is.null(parsed$response %||% parsed$realizedVol) || has_regressors(parsed)
  has_variables && !(is.numeric(data) && is.null(dim(data)))
}

#' @param response The left side of the formula.
#' @param columns List from `data_columns()`.
#' @param data,env,arg,... As for `read_response()`.
#' @noRd
read_left_side <- function(response, data, columns, env, arg, ...) {
  label <- deparse1(response)
  if (is.name(response) && label %in% names(columns) && !is_plain_list(data)) {
    return(read_series(data, arg, column = label, ...))
  }
  values <- formula_value(response, columns, env)
  if (any(all.vars(response) %in% names(columns)) && !is_plain_list(data) && is.vector(values)) {
    values <- on_dates_of(values, read_table(data, arg), "diff" %in% all.names(response), arg)
    if (is.data.frame(values)) names(values)[2] <- label
  }
  series <- read_series(values, label, ...)
  series$name <- label
  series
}

#' @param data A table or a list.
#' @param dropped Logical vector: the columns to leave out.
#' @noRd
other_columns <- function(data, dropped) {
  if (is_plain_list(data)) as.data.frame(data[!dropped]) else data[, !dropped, drop = FALSE]
}

is_plain_list <- function(x) is.list(x) && !is.data.frame(x)

#' @param data Any value, as the user gave it, or NULL.
#' @param columns List from `data_columns()`.
#' @noRd
is_one_series <- function(data, columns) {
  !is.null(data) && (!length(columns) || !is_plain_list(data) && length(read_table(data, "data")$columns) == 1)
}

#' Values that were computed from the columns of a table, with its dates
#'
#' @param values Vector.
#' @param table List from `read_table()`.
#' @param differenced Logical: whether they came from `diff()`, which loses the first periods.
#' @param arg String: the name of the argument `data`.
#' @noRd
on_dates_of <- function(values, table, differenced, arg) {
  if (differenced && is.unsorted(table$rows)) {
    abort("data", "The rows of `", arg, "` are not in order of time, so `diff()` would be wrong. Sort them first.")
  }
  if (differenced) values <- c(rep(NA, max(0, table$n - length(values))), values)
  if (length(values) != table$n) {
    return(values)
  }
  if (!has_dates(table$time)) {
    return(with_time(values, table$time))
  }
  data.frame(date = table$time$index[match(seq_len(table$n), table$rows)], y = values)
}
