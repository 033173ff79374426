#' The one reader of series
#'
#' @param x Any value, as the user gave it: see `?"rustgarch-input"`.
#' @param arg String: the argument's name, for messages.
#' @param column String or NULL: the name of the column that holds the series.
#' @param several String: what to do when several columns could be the series.
#' @param min_n Integer: the fewest observations that will do.
#' @param returns Logical: whether to refuse constant data and to warn of prices.
#' @param formula Logical: whether the caller takes a formula, whose left side can pick a column.
#' @return A list: `values`, finite doubles, oldest first; `name`, the column's, or NULL; `time`, from
#'   `series_time()`; `rows`, the row of `x` that each value came from; and `n_input`, the rows of `x`.
#' @noRd
read_series <- function(x, arg = "data", column = NULL, several = c("error", "first"), min_n = 1, returns = TRUE,
                        formula = FALSE) {
  series <- if (is.double(x) && is.null(column)) quick_series(x)
  if (is.null(series)) series <- unchecked_series(x, arg, column, several[1], formula)
  check_series(series, arg, min_n, returns)
}

#' @param x,arg,column,several,formula As for `read_series()`.
#' @noRd
unchecked_series <- function(x, arg, column = NULL, several = "error", formula = FALSE) {
  table <- read_table(x, arg, keep = column)
  table_series(table, choose_column(table, column, several, arg, formula), arg)
}

#' A plain vector or a tidy xts object of one column as a series, or NULL. Loops of fits are made of these.
#'
#' @param x Double vector, with any attributes.
#' @noRd
quick_series <- function(x) {
  name <- index <- NULL
  if (!is.null(attributes(x))) {
    index <- if (inherits(x, "xts") && identical(attr(x, "dim")[2], 1L)) quick_xts_index(x)
    name <- attr(x, "dimnames")[[2]]
    if (is.null(index) || !is.null(name) && (!nzchar(name) || startsWith(name, "X"))) {
      return(NULL)
    }
    attributes(x) <- NULL
  }
  list(values = x, name = name, time = list(index = index, frequency = NULL), rows = seq_along(x), n_input = length(x))
}

#' Read every series in a matrix, xts object, data frame or list
#'
#' @param x Any value, as the user gave it.
#' @param arg String: the argument's name.
#' @return A named list with, for each series, a `read_series()` result or the error that reading it raised.
#' @noRd
read_many_series <- function(x, arg = "data") {
  reader <- many_series_reader(x, arg)
  reader$read(seq_along(reader$labels))
}

#' `read_many_series()`, some series at a time
#'
#' @param x,arg As for `read_many_series()`.
#' @return A list: the series' `labels`, and `read`, a function of some of their positions.
#' @noRd
many_series_reader <- function(x, arg) {
  if (is.list(x) && !is.data.frame(x)) {
    labels <- names(x)
    read_one <- function(i, label) read_series(x[[i]], label)
    positions <- seq_along(x)
  } else {
    table <- read_table(x, arg)
    positions <- seq_along(table$columns)
    labels <- names(table$columns)
    read_one <- function(i, label) check_series(table_series(table, i, label), label, 1, TRUE)
  }
  if (!length(positions)) abort("data", "`", arg, "` holds no series. Give numeric columns, or a list of series.")
  labels <- make.unique(fill_names(labels, paste0("series", seq_along(positions))))
  read <- function(some) {
    attempt <- function(i) with_doubts(read_one(i, labels[i]))
    # Unequal lengths are expected here, so the blanks that pad a column are dropped quietly.
    series <- suppressMessages(lapply_past_errors(some, attempt), classes = "rustgarch_data_message")
    stats::setNames(series, labels[some])
  }
  list(labels = labels, read = read)
}

#' @param given Character vector or NULL: names, some perhaps empty.
#' @param defaults Character vector: what stands in for each.
#' @noRd
fill_names <- function(given, defaults) {
  if (is.null(given)) defaults else ifelse(is.na(given) | !nzchar(given), defaults, given)
}

#' The position of the column that holds the series
#'
#' @param table List from `read_table()`.
#' @param column,several,arg,formula As for `read_series()`.
#' @noRd
choose_column <- function(table, column, several, arg, formula = FALSE) {
  if (!length(table$columns)) abort("data", "`", arg, "` has no column of observations. Give a series of returns.")
  labels <- fill_names(names(table$columns), paste("column", seq_along(table$columns)))
  if (!is.null(column)) {
    position <- match(column, labels)
    if (is.na(position)) {
      hint <- suggestion(column, labels)
      abort("data", "`", arg, "` has no column `", column, "`. It has ", listed(labels), ".", hint)
    }
    return(position)
  }
  candidates <- if (length(labels) == 1) 1L else which(vapply(table$columns, could_be_numbers, NA))
  if (length(candidates) > 1) {
    found <- paste0("`", arg, "` has ", length(candidates), " columns that could be the series: ")
    remedy <- column_remedy(table, candidates, arg, formula)
    if (several == "error") abort("data", found, listed(labels[candidates]), ". ", remedy)
    warn("data", found, listed(labels[candidates]), ". The first is used. ", remedy)
  }
  # With no candidate, reading the last column gives an error that shows what is in it.
  if (length(candidates)) candidates[[1]] else length(labels)
}

#' How to pick the likeliest of several columns without losing the dates
#'
#' @param table List from `read_table()`.
#' @param candidates Integer vector: the columns of numbers.
#' @param arg,formula As for `read_series()`.
#' @noRd
column_remedy <- function(table, candidates, arg, formula) {
  labels <- fill_names(names(table$columns), character(length(table$columns)))[candidates]
  roles <- column_roles(labels)
  kinds <- vapply(table$columns[candidates], function(column) {
    if (is.numeric(column)) kind_of_values(as.double(column)[utils::head(table$rows, 2000)]) else ""
  }, "")
  returns <- kinds == "returns" & roles != "size"
  best <- order(!(returns & roles == "returns"), match(roles, price_roles), !returns, roles %in% c("size", "bar"))[1]
  name <- labels[best]
  if (!returns[best]) {
    wanted <- if (nzchar(name)) quoted(name) else candidates[best] + length(table$timing)
    return(paste0("Make the returns from one of them, as with `garchReturns(", arg, ", columns = ", wanted, ")`."))
  }
  if (formula && nzchar(name)) {
    left <- deparse1(as.name(name), backtick = TRUE)
    return(paste0("Name one on the left side of the formula, as in `", left, " ~ garch(1, 1)`."))
  }
  kept <- if (nzchar(name)) deparse1(c(table$timing, name)) else candidates[best]
  paste0("Pass one of them, with any dates, as in `", arg, "[, ", kept, ", drop = FALSE]`.")
}

#' @param words Character vector, of which the first dozen are shown.
#' @noRd
listed <- function(words) {
  paste0(quoted(utils::head(words, 12)), if (length(words) > 12) paste(" and", length(words) - 12, "more"))
}

#' One column of a table, as a series that is still to be checked
#'
#' @param table List from `read_table()`.
#' @param position Integer: the column.
#' @param arg String: the argument's name.
#' @noRd
table_series <- function(table, position, arg) {
  name <- names(table$columns)[position]
  if (!isTRUE(nzchar(name))) name <- NULL
  if (!is.null(name) && grepl("^X[.]?[0-9][.][0-9]{3,}$", name, useBytes = TRUE)) {
    warn(
      "data", column_label(arg, name), " is named after a number, so its first observation seems to have been taken ",
      "for a header. Read the file with `header = FALSE`, or give its path to `garchReturns()`."
    )
  }
  values <- read_numbers(table$columns[[position]], column_label(arg, name))
  if (is.unsorted(table$rows) || length(table$rows) < table$n) values <- values[table$rows]
  list(values = values, name = name, time = table$time, rows = table$rows, n_input = table$n)
}

#' @param arg String: the argument's name.
#' @param name String or NULL: the column's.
#' @noRd
column_label <- function(arg, name) {
  paste0("`", arg, "`", if (isTRUE(nzchar(name)) && name != arg) paste0(" (column \"", name, "\")"))
}

#' Some periods of a series
#'
#' @param series List from `read_series()`.
#' @param periods Integer vector: positions in `series$values`.
#' @noRd
series_rows <- function(series, periods) {
  series$values <- series$values[periods]
  series$rows <- series$rows[periods]
  if (!is.null(series$time$index)) series$time <- time_rows(series$time, periods)
  series
}
