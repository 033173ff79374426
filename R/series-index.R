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
#' @param arg String: the argument's name.
#' @noRd
zoo_index <- function(x, arg) {
  # An object that was read from a file has not loaded the methods that it needs.
  if (inherits(x, "xts")) loadNamespace("xts")
  index <- zoo::index(x)
  attr(index, "tclass") <- NULL
  if (inherits(index, "Date")) attr(index, "tzone") <- NULL
  if (is_date(index) || is.numeric(index)) index else label_dates(index, arg)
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
