#' Take any container apart into columns and a time line
#'
#' @param x Any value, as the user gave it.
#' @param arg String: the argument's name.
#' @param keep Character vector or NULL: columns that hold values, whatever they look like.
#' @param counters Logical: whether columns that only number the rows are left out.
#' @return A list: `columns`, a list of vectors in the order of `x`'s rows, without the dates; `n`, their length;
#'   `rows`, the rows in order of time; and `time`, for those rows.
#' @noRd
read_table <- function(x, arg, keep = NULL, counters = TRUE) {
  if (is.data.frame(x)) {
    return(mixed_table(frame_columns(x), if (.row_names_info(x) > 0) attr(x, "row.names"), arg, keep, counters))
  }
  check_container(x, arg)
  if (inherits(x, "zoo")) {
    index <- zoo_index(x)
    return(ordered_table(split_columns(zoo::coredata(x)), index, arg))
  }
  if (inherits(x, "timeSeries")) {
    return(ordered_table(split_columns(x@.Data, x@units), time_series_index(x), arg))
  }
  if (stats::is.ts(x)) {
    table <- ordered_table(split_columns(unclass(x)), NULL, arg)
    table$time <- series_time(as.double(stats::time(x)), stats::frequency(x))
    return(table)
  }
  if (NCOL(x) > 1) {
    return(mixed_table(split_columns(x), rownames(x), arg, keep, counters))
  }
  ordered_table(split_columns(x), label_dates(if (is.matrix(x)) rownames(x) else names(x), arg), arg)
}

#' @param x Any value other than a data frame.
#' @param arg String: the argument's name.
#' @noRd
check_container <- function(x, arg) {
  if (is.null(x)) {
    abort("data", "`", arg, "` is NULL, so it has no observations. Check the spelling of the column's name.")
  }
  if (!is.atomic(x) || length(dim(x)) > 2) {
    abort(
      "data", "`", arg, "` is ", describe_value(x), ", not a series. Give a numeric vector, a ts, zoo, xts or ",
      "timeSeries object, a matrix or a data frame."
    )
  }
}

#' @param x A vector or a matrix.
#' @param labels Character vector or NULL: the names of the columns.
#' @noRd
split_columns <- function(x, labels = colnames(x)) {
  if (!is.matrix(x)) {
    return(list(x))
  }
  stats::setNames(lapply(seq_len(ncol(x)), function(j) x[, j]), labels)
}

#' `read_table()` for columns that may include the dates
#'
#' @param columns List of vectors.
#' @param row_names A vector or NULL.
#' @param arg,keep,counters As for `read_table()`.
#' @noRd
mixed_table <- function(columns, row_names, arg, keep, counters) {
  labels <- names(columns) %||% character(length(columns))
  free <- !labels %in% keep
  dated <- free & vapply(columns, function(column) is_date(column) || !is.null(date_formats(column)), NA)
  if (all(dated) && !any(vapply(columns, is_date, NA))) dated[] <- FALSE
  counting <- counters & free & !dated
  counting[counting] <- as.logical(Map(is_counter, columns[counting], labels[counting]))
  if (all(dated | counting)) counting[] <- FALSE
  values <- columns[!dated & !counting]
  first <- which(dated)[1]
  index <- if (is.na(first)) {
    label_dates(row_names, arg)
  } else {
    read_dates(columns[[first]], column_label(arg, labels[first]))
  }
  if (is.null(index)) {
    return(undated_table(values, columns[counting & names_time(labels)], arg))
  }
  ordered_table(values, index, arg)
}

#' A table with no dates, in the order of a column that tells the time in other numbers, if there is one
#'
#' @param columns List of vectors.
#' @param clocks Named list of numeric vectors, such as a spreadsheet's serial dates.
#' @param arg String: the argument's name.
#' @noRd
undated_table <- function(columns, clocks, arg) {
  if (!length(clocks)) {
    return(ordered_table(columns, NULL, arg))
  }
  clock <- clocks[[1]]
  if (min(clock, na.rm = TRUE) > 3000) {
    inform(
      "data", column_label(arg, names(clocks)[1]), " holds numbers that are not read as dates. If they are a ",
      "spreadsheet's, convert them with `as.Date(x, origin = \"1899-12-30\")`."
    )
  }
  table <- ordered_table(columns, if (is_monotone(clock, strictly = TRUE)) clock, arg)
  table$time <- series_time()
  table
}

#' The columns of a data frame, with those that are matrices taken apart
#'
#' @param x Data frame.
#' @noRd
frame_columns <- function(x) {
  parts <- Map(function(column, name) {
    if (is.matrix(column)) column <- matrix(column, nrow(column), dimnames = list(NULL, colnames(column)))
    pieces <- split_columns(column)
    suffixes <- if (length(pieces) > 1) fill_names(names(pieces), seq_along(pieces))
    stats::setNames(pieces, paste0(name, suffixes))
  }, as.list(x), names(x))
  do.call(c, unname(parts)) %||% list()
}

#' Whether a column only numbers the rows, or tells the time in numbers that are not dates
#'
#' @param column Any vector.
#' @param label String: its name.
#' @noRd
is_counter <- function(column, label) {
  column <- if (is.numeric(column)) as.double(column[!is.na(column)])
  if (length(column) < 3) {
    return(FALSE)
  }
  if (names_time(label)) {
    all(column > 0 & column == round(column)) || is_monotone(column, strictly = TRUE)
  } else {
    is_monotone(column) && all(abs(diff(column)) == 1)
  }
}

#' @param labels Character vector: names of columns.
#' @noRd
names_time <- function(labels) {
  pattern <- "(date|datum|timestamp|(^|[^a-z])(time|day|week|mon|month|year|period))s?$"
  grepl(pattern, labels, ignore.case = TRUE, useBytes = TRUE)
}

#' The dates in names or row names, or NULL where they are not ISO dates
#'
#' @param labels A vector or NULL.
#' @param arg String: the argument's name.
#' @noRd
label_dates <- function(labels, arg) {
  if (!is.character(labels) || !length(labels)) {
    return(NULL)
  }
  ends <- labels[c(1, length(labels))]
  # With a decimal comma, read.csv() makes row names of "2000-01-04;0" and values of the decimals.
  if (all(grepl("[;\t|] *-?[0-9]+$", ends, useBytes = TRUE))) {
    abort(
      "data", "`", arg, "` has row names such as \"", ends[1], "\", so its file seems to have been split at decimal ",
      "commas. Read it with `read.csv2()`, or give `sep =` and `dec = \",\"`."
    )
  }
  if (all(grepl("^[0-9]{4}[-/][0-9]{2}[-/][0-9]{2}", ends, useBytes = TRUE)) && !is.null(date_formats(labels))) {
    read_dates(labels, paste0("The index of `", arg, "`"))
  }
}

#' The index of a zoo or xts object, without xts's own attributes
#'
#' @param x A zoo or xts object.
#' @noRd
zoo_index <- function(x) {
  # An object that was read from a file has not loaded the methods that it needs.
  if (inherits(x, "xts")) loadNamespace("xts")
  index <- zoo::index(x)
  attr(index, "tclass") <- NULL
  if (inherits(index, "Date")) attr(index, "tzone") <- NULL
  if (is_date(index) || is.numeric(index)) index
}

#' The dates of a timeSeries object, in its financial centre's time zone
#'
#' @param x A timeSeries object.
#' @noRd
time_series_index <- function(x) {
  if (!length(x@positions) || x@format == "counts") {
    return(NULL)
  }
  zone <- x@FinCenter
  if (!zone %in% c("GMT", "UTC")) {
    zones <- OlsonNames()
    zone <- c(zones[zones == zone | gsub("_", "", basename(zones)) == gsub("_", "", basename(zone))], "GMT")[1]
  }
  times <- .POSIXct(as.double(x@positions), tz = zone)
  if (grepl("%H", x@format, fixed = TRUE)) times else as.Date(times, tz = zone)
}

#' `read_table()`'s result
#'
#' @param columns List of vectors.
#' @param index Vector of dates or numbers, one for each row, or NULL.
#' @param arg String: the argument's name.
#' @noRd
ordered_table <- function(columns, index, arg) {
  n <- if (length(columns)) length(columns[[1]]) else length(index)
  rows <- seq_len(n)
  if (!is.null(index) && (anyNA(index) || is.unsorted(xtfrm(index), strictly = TRUE))) {
    rows <- time_order(index, columns, arg)
    index <- index[rows]
  }
  list(columns = columns, n = n, rows = rows, time = series_time(index))
}

#' The rows in order of time, without those that are wholly blank
#'
#' @param index Vector of dates or numbers.
#' @param columns List of vectors of the same length.
#' @param arg String: the argument's name.
#' @noRd
time_order <- function(index, columns, arg) {
  undated <- which(is.na(index))
  filled <- undated[Reduce(`|`, lapply(columns, function(column) !is_blank(column[undated])), FALSE)]
  if (length(filled)) {
    abort(
      "data", "`", arg, "` has ", counted(length(filled), "row"), " with a missing (NA) date, the first at position ",
      filled[1], ". Check the format that the dates were read with, or remove such rows, as of units or totals."
    )
  }
  repeats <- which(duplicated(xtfrm(index), incomparables = NA))
  if (length(repeats)) {
    abort(
      "data", "`", arg, "` has ", counted(length(repeats), "repeated date"), ", the first ", format(index[repeats[1]]),
      " at position ", repeats[1], ". Remove the duplicates, keep one asset's rows, or add the time of day."
    )
  }
  rows <- order(index, na.last = NA)
  if (length(undated)) inform("data", "Dropped ", counted(length(undated), "blank row"), " from `", arg, "`.")
  if (is.unsorted(rows)) inform("data", "The rows of `", arg, "` were put in order of time, oldest first.")
  rows
}
