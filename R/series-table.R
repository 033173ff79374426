#' Take any container apart into columns and a time line
#'
#' @param x Any value, as the user gave it.
#' @param arg String: the argument's name.
#' @param keep String, integer or NULL: a column that holds values, whatever it looks like.
#' @param counters Logical: whether columns that only number the rows are left out.
#' @return A list: `columns`, a list of vectors in the order of `x`'s rows, without the dates; `n`, their length;
#'   `rows`, the rows in order of time; and `time`, for those rows.
#' @noRd
read_table <- function(x, arg, keep = NULL, counters = TRUE) {
  if (is.data.frame(x)) {
    return(frame_table(x, arg, keep, counters))
  }
  check_container(x, arg)
  if (inherits(x, "zoo")) {
    loadNamespace(if (inherits(x, "xts")) "xts" else "zoo")
    return(ordered_table(split_columns(zoo::coredata(x)), zoo::index(x), arg))
  }
  if (inherits(x, "timeSeries")) {
    return(ordered_table(split_columns(x@.Data, x@units), time_series_index(x), arg))
  }
  if (stats::is.ts(x)) {
    table <- ordered_table(split_columns(unclass(x)), NULL, arg)
    table$time <- series_time(as.double(stats::time(x)), stats::frequency(x))
    return(table)
  }
  if (NCOL(x) > 1 && is.character(x)) {
    return(frame_table(as.data.frame(x), arg, keep, counters))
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

#' `read_table()` for a data frame
#'
#' @param x Data frame.
#' @param arg,keep,counters As for `read_table()`.
#' @noRd
frame_table <- function(x, arg, keep, counters) {
  columns <- frame_columns(x)
  free <- !names(columns) %in% keep
  dated <- free & vapply(columns, function(column) is_date(column) || !is.null(date_formats(column)), NA)
  if (all(dated) && !any(vapply(columns, is_date, NA))) dated[] <- FALSE
  counting <- counters & free & !dated & vapply(seq_along(columns), function(j) is_counter(columns[j]), NA)
  if (all(dated | counting)) counting[] <- FALSE
  if (any(dated)) {
    first <- which(dated)[1]
    index <- read_dates(columns[[first]], column_label(arg, names(columns)[first]))
  } else {
    index <- label_dates(if (.row_names_info(x) > 0) attr(x, "row.names"), arg) %||% counter_index(columns[counting])
  }
  ordered_table(columns[!dated & !counting], index, arg)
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
#' @param named_column List of one vector, with its name.
#' @noRd
is_counter <- function(named_column) {
  column <- named_column[[1]]
  if (!is.numeric(column) || sum(!is.na(column)) < 3) {
    return(FALSE)
  }
  is_monotone(column, strictly = TRUE) && (names_time(names(named_column)) || all(abs(diff(column)) == 1, na.rm = TRUE))
}

#' @param labels Character vector: names of columns.
#' @noRd
names_time <- function(labels) {
  grepl("(date|datum|time|timestamp|day|week|month|year|period)s?$", labels, ignore.case = TRUE, useBytes = TRUE)
}

#' The first counter that is named as a time, such as a spreadsheet's serial dates, or NULL
#'
#' @param counters Named list of numeric vectors.
#' @noRd
counter_index <- function(counters) {
  times <- counters[names_time(names(counters))]
  if (length(times)) times[[1]]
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
      filled[1], ". Check the format that the dates were read with, or remove those rows."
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
