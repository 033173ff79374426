# From a parsed formula and the user's data to the observations of a model. A "design" records how the regressors of
# one equation were built, so that they can be built again from new data.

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
    near <- unlist(lapply(setdiff(all.vars(expression), names(columns)), suggestion, as.character(names(columns))))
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
  columns <- if (!is.null(response) || length(explanatory_variables(parsed))) data_columns(data, arg)
  inside <- any(all.vars(response) %in% names(columns))
  explaining <- names(columns) %in% explanatory_variables(parsed)
  if (all(inside, is.name(response), !is_plain_list(data))) {
    return(read_series(data, arg, column = as.character(response), ...))
  }
  if (is.null(response) || (!any(inside, explaining) && is_one_series(data, columns))) {
    return(read_series(if (any(explaining)) data[, !explaining, drop = FALSE] else data, arg, ...))
  }
  label <- deparse1(response)
  series <- read_series(on_dates_of(formula_value(response, columns, env), data, arg), label, ...)
  series$name <- label
  series
}

is_plain_list <- function(x) is.list(x) && !is.data.frame(x)

#' @param data Any value, as the user gave it, or NULL.
#' @param columns List from `data_columns()`.
#' @noRd
is_one_series <- function(data, columns) {
  !is.null(data) && (!length(columns) || !is_plain_list(data) && length(read_table(data, "data")$columns) == 1)
}

#' Values that were computed from a table, with its dates if they have none of their own
#'
#' @param values Any value.
#' @param data Any value, as the user gave it, or NULL.
#' @param arg String: the name of the argument `data`.
#' @noRd
on_dates_of <- function(values, data, arg) {
  if (is.object(values) || NCOL(values) > 1 || is_plain_list(data) || NROW(data) != NROW(values)) {
    return(values)
  }
  table <- read_table(data, arg)
  if (!has_dates(table$time)) {
    return(with_time(values, table$time))
  }
  data.frame(date = table$time$index[match(seq_len(table$n), table$rows)], y = as.vector(values))
}

#' The terms of the regressors in each equation, or NULL where it has none
#'
#' @param parsed List from `parse_formula()`.
#' @param constant Logical: whether the mean has `mu`, which decides how factors are coded.
#' @noRd
regressor_formulas <- function(parsed, constant) {
  xreg <- parsed$xreg
  if (term_name(xreg) == "~") {
    xreg <- xreg[[length(xreg)]]
  } else if (term_name(xreg) %in% c("-", "*", "/", "^", ":")) {
    xreg <- call("I", xreg)
  } else if (term_name(xreg) == "cbind" && is.null(names(xreg))) {
    xreg <- sum_of(lapply(as.list(xreg)[-1], function(part) if (is.name(part)) part else call("I", part)))
  }
  as_terms <- function(parts) stats::terms(bare_formula(NULL, sum_of(parts)), keep.order = TRUE)
  list(
    mean_x = if (length(parsed$regressors)) as_terms(c(parsed$regressors, if (!constant) 0)),
    variance_x = if (!is.null(xreg)) as_terms(list(xreg))
  )
}

#' Read the regressors and the realized volatility that go with a series
#'
#' @param parsed List from `parse_formula()`.
#' @param constant Logical: whether the mean has `mu`.
#' @param series List from `read_series()`.
#' @param columns List from `data_columns()`.
#' @param env Environment of the formula.
#' @return A list: `series`, shortened where a regressor starts late; `data`, from `garch_data()`; and `designs`.
#' @noRd
read_explanatory <- function(parsed, constant, series, columns, env) {
  formulas <- Filter(Negate(is.null), regressor_formulas(parsed, constant))
  variables <- unique(c(do.call(c, unname(lapply(formulas, term_variables))), parsed$realizedVol))
  names(variables) <- vapply(variables, deparse1, "")
  values <- lapply(variables, function(variable) as_regressor(formula_value(variable, columns, env), variable))
  codes <- lapply(values, function(value) if (is.factor(value)) as.integer(value) else value)
  aligned <- align_regressors(series, codes)
  frame <- Map(function(value, numbers) {
    if (is.factor(value)) droplevels(factor(levels(value)[numbers], levels(value))) else numbers
  }, values, aligned$regressors)
  designs <- lapply(formulas, new_design, values, frame, columns, env)
  matrices <- lapply(designs, design_matrix, frame)
  realized <- if (!is.null(parsed$realizedVol)) check_realized(frame[[deparse1(parsed$realizedVol)]], aligned$series)
  data <- garch_data(aligned$series$values, matrices$mean_x, matrices$variance_x, realized)
  list(series = aligned$series, data = data, designs = designs)
}

#' @param terms A `terms` object.
#' @noRd
term_variables <- function(terms) as.list(attr(terms, "variables"))[-1]

#' A variable of the formula, with words made a factor
#'
#' @param value Any value.
#' @param variable The expression that gave it.
#' @noRd
as_regressor <- function(value, variable) {
  if (is.null(value) || is.function(value)) {
    abort("data", "The regressor `", deparse1(variable), "` was not found in the data. Check the spelling of its name.")
  }
  if (is.character(value) && !is.matrix(value) && !could_be_numbers(value)) factor(value) else value
}

#' @param terms A `terms` object.
#' @param values,frame Named lists: the formula's variables as evaluated, and as aligned with the series.
#' @param columns,env As for `formula_value()`.
#' @return A list: `terms`; `calls`, which compute the variables from new data; `samples`, the variables without
#'   their rows; `inputs`, the names that new data must have; and `constants`, the values of the other names.
#' @noRd
new_design <- function(terms, values, frame, columns, env) {
  calls <- term_variables(terms)
  names(calls) <- vapply(calls, deparse1, "")
  symbols <- all.vars(terms)
  found <- lapply(symbols, function(symbol) columns[[symbol]] %||% get0(symbol, env))
  constant <- vapply(found, function(value) is.atomic(value) && length(value) %in% 1:(NROW(frame[[1]]) %/% 2), NA)
  list(
    terms = terms, calls = Map(stats::makepredictcall, values[names(calls)], calls),
    samples = lapply(frame[names(calls)], utils::head, 0), inputs = symbols[!constant],
    constants = stats::setNames(found, symbols)[constant]
  )
}

#' @param design List from `new_design()`.
#' @param frame Named list of factors and double matrices, with the design's variables among them.
#' @noRd
design_matrix <- function(design, frame) {
  frame <- frame[names(design$calls)]
  for (name in names(frame)) {
    if (is.factor(frame[[name]]) && nlevels(frame[[name]]) < 2) {
      abort("data", "The regressor `", name, "` takes only one value, so it explains nothing. Remove it.")
    }
    check_count(max(nlevels(frame[[name]]), NCOL(frame[[name]])), paste0("the number of columns for ", name), 1,
                limits$regressors)
  }
  n <- NROW(frame[[1]])
  table <- structure(frame, class = "data.frame", row.names = c(NA, -n), terms = design$terms)
  x <- stats::model.matrix(design$terms, table)
  labels <- colnames(x)
  for (name in names(frame)) {
    own <- colnames(frame[[name]])
    # A matrix's columns go by their own names, where those are words.
    if (length(own) > 1 && all(grepl("^[[:alpha:]]", own))) labels[match(paste0(name, own), labels, 0)] <- own
  }
  matrix(x, n, dimnames = list(NULL, labels))[, attr(x, "assign") > 0, drop = FALSE]
}
