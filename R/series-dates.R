# The ways to write a date that are recognised: a pattern, and the formats that it could stand for. Before they are
# tried, separators become "-" and English month names become "m01" to "m12", so that the locale does not matter.
date_layouts <- list(
  "^[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}$" = "%Y-%m-%d",
  "^[12][0-9]{3}(0[1-9]|1[0-2])[0-3][0-9]$" = "%Y%m%d",
  "^[0-9]{1,2}-[0-9]{1,2}-[0-9]{4}$" = c("%d-%m-%Y", "%m-%d-%Y"),
  "^[0-9]{1,2}-[0-9]{1,2}-[0-9]{2}$" = c("%d-%m-%y", "%m-%d-%y", "%y-%m-%d"),
  "^[0-9]{1,2}-?m[0-9]{2}-?[0-9]{4}$" = "%d-m%m-%Y",
  "^[0-9]{1,2}-m[0-9]{2}-[0-9]{2}$" = "%d-m%m-%y",
  "^m[0-9]{2}-[0-9]{1,2}-[0-9]{4}$" = "m%m-%d-%Y",
  "^[0-9]{4}-m[0-9]{2}-[0-9]{1,2}$" = "%Y-m%m-%d",
  "^[12][0-9]{3}-(0[1-9]|1[0-2])$" = "%Y-%m",
  "^[12][0-9]{3}-?m(0[1-9]|1[0-2])$" = "%Y-m%m",
  "^(1[6-9]|2[01])[0-9]{2}(0[1-9]|1[0-2])$" = "%Y%m",
  "^m[0-9]{2}-[0-9]{4}$" = "m%m-%Y",
  "^[0-9]{4}q[1-4]$" = "%Yq%m"
)

# A time of day. Its groups are the hours and minutes, the seconds, AM or PM, and the offset from UTC.
clock_pattern <- paste0(
  "[T ]+([0-9]{1,2}:[0-9]{2})(:[0-9]{2}[.]?[0-9]*)? ?([AaPp][Mm])?",
  " ?(Z|UTC|GMT|[-+][0-9]{2}:?[0-9]{2})?$"
)

#' The date part of each text, spelt as `date_layouts` expects
#'
#' @param text Character vector.
#' @noRd
date_part <- function(text) {
  text <- tolower(sub(clock_pattern, "", text, perl = TRUE))
  if (any(grepl("[a-z]", text, perl = TRUE))) {
    text <- sub("^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ", "", text, perl = TRUE)
    text <- sub("(?<=[0-9])m(?=[0-9]{2}$)", "-m", text, perl = TRUE)
    text <- sub("[- ](?=q[1-4]$)", "", text, perl = TRUE)
    for (month in 1:12) {
      text <- sub(paste0(tolower(month.abb[month]), "[a-z]*"), sprintf("-m%02d-", month), text, perl = TRUE)
    }
  }
  gsub("^-|-$", "", gsub("([-/., ]|[^ -~])+", "-", text, perl = TRUE), perl = TRUE)
}

#' The formats that a column's dates could be in, or NULL if it does not hold dates
#'
#' @param column Any vector.
#' @noRd
date_formats <- function(column) {
  # Text may have a stray row or two among its dates, but numbers are dates only if they all are.
  needed <- if (is.numeric(column)) 1 else 0.5
  if (is.numeric(column)) {
    numbers <- if (!isTRUE(column[1] < 160001)) column[!is.na(column)]
    column <- if (length(numbers) && all(numbers %% 1 == 0 & abs(numbers) < 1e8)) as.character(as.integer(numbers))
  }
  text <- if (is_text(column)) sample_text(column)
  if (!length(text)) {
    return(NULL)
  }
  parts <- date_part(text[!grepl("^[0-9]*[.,][0-9]*$", text)])
  shares <- vapply(names(date_layouts), function(pattern) sum(grepl(pattern, parts)), 0) / length(text)
  if (max(shares) >= needed) date_layouts[[which.max(shares)]]
}

#' @param column Any vector.
#' @noRd
is_date <- function(column) inherits(column, c("Date", "POSIXt", "yearmon", "yearqtr"))

#' The dates that a column holds or spells, with NA for empty cells
#'
#' @param column A vector for which `is_date()` is true or `date_formats()` is not NULL.
#' @param label String: what to call it in a message.
#' @noRd
read_dates <- function(column, label) {
  if (is_date(column)) {
    return(if (inherits(column, "POSIXlt")) as.POSIXct(column) else column)
  }
  iso_dates(column) %||% spelt_dates(column, label)
}

#' The commonest case, several times quicker than `spelt_dates()`; or NULL unless every value is like "2000-01-04"
#'
#' @param column Any vector.
#' @noRd
iso_dates <- function(column) {
  if (is.character(column) && all(grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", column, perl = TRUE, useBytes = TRUE))) {
    dates <- as.Date(column, "%Y-%m-%d")
    if (!anyNA(dates)) dates
  }
}

#' @param column A vector for which `date_formats()` is not NULL.
#' @param label String: what to call it in a message.
#' @noRd
spelt_dates <- function(column, label) {
  formats <- date_formats(column)
  text <- if (is.numeric(column)) as.character(as.integer(column)) else clean_text(column)
  text[text %in% c("", "NA")] <- NA
  monthly <- !grepl("%d", formats[1], fixed = TRUE)
  # The closing bar makes as.Date() refuse text that is left over.
  parts <- paste0(date_part(text), if (monthly) "-01", "|")
  readings <- lapply(paste0(formats, if (monthly) "-%d", "|"), function(format) as.Date(parts, format))
  dates <- only_reading(readings, text, label)
  if (grepl("%y", formats[1], fixed = TRUE) && !is_monotone(dates)) {
    abort(
      "data", label, " has years of two digits, which are out of order when read as 1969 to 2068. ",
      "Write the years in full."
    )
  }
  if (formats[1] == "%Yq%m") {
    return(zoo::as.yearqtr(format(dates, "%Y-%m"), "%Y-0%q"))
  }
  if (monthly) zoo::as.yearmon(dates) else add_clock(dates, text)
}

#' The one way to read some dates that fits them all
#'
#' @param readings List of Date vectors: `text` read in each format that it could be in.
#' @param text Character vector.
#' @param label String: what to call it in a message.
#' @noRd
only_reading <- function(readings, text, label) {
  failures <- lapply(readings, function(dates) which(is.na(dates) & !is.na(text)))
  fitting <- unique(readings[lengths(failures) == 0])
  if (!length(fitting)) {
    bad <- failures[[which.min(lengths(failures))]][1]
    cause <- if (all(is.na(readings[[1]][seq_len(bad)]))) {
      "It may be a title or header row: read the file with `skip =`."
    } else if (!grepl("[0-9]", text[bad])) {
      "If it is a total, a note or a repeated header, remove that row."
    } else {
      "Write every date in the same way, or remove that row."
    }
    abort("data", label, " holds dates, but \"", strtrim(text[bad], 60), "\" at position ", bad, " is not one. ", cause)
  }
  # Two-digit years nearly always fit in the day's place too, but then the rows jump back and forth in time.
  if (length(readings) == 3 && length(fitting) > 1 && !is_monotone(readings[[3]])) {
    fitting <- setdiff(fitting, readings[3])
  }
  if (length(fitting) > 1) {
    example <- text[which(fitting[[1]] != fitting[[2]])[1]]
    abort(
      "data", label, " has ambiguous dates, such as \"", example, "\", which could be day-first or month-first. ",
      "Convert them yourself, as with `as.Date(x, \"%d/%m/%Y\")` or `as.Date(x, \"%m/%d/%Y\")`."
    )
  }
  fitting[[1]]
}

#' @param values A vector that can be sorted. Missing values are passed over.
#' @param strictly Logical: whether ties count against it.
#' @noRd
is_monotone <- function(values, strictly = FALSE) {
  values <- as.double(values[!is.na(values)])
  !is.unsorted(values, strictly = strictly) || !is.unsorted(-values, strictly = strictly)
}

#' Dates with the time of day that their text gives, if any, in UTC
#'
#' @param dates Date vector.
#' @param text Character vector: what they were read from.
#' @noRd
add_clock <- function(dates, text) {
  timed <- grepl(clock_pattern, text, perl = TRUE)
  if (!any(timed)) {
    return(dates)
  }
  field <- function(group) sub(paste0("^.*?", clock_pattern), paste0("\\", group), text[timed], perl = TRUE)
  clock <- field(1)
  half <- tolower(field(3))
  hours <- as.double(sub(":.*", "", clock))
  hours <- ifelse(nzchar(half), hours %% 12 + 12 * (half == "pm"), hours)
  seconds <- numeric(length(text))
  seconds[timed] <- 3600 * hours + 60 * as.double(sub(".*:", "", clock)) + as.double(sub("^:|^", "0", field(2)))
  if (all(seconds == 0)) {
    return(dates)
  }
  offset <- as.double(sub("^[A-Z]*$", "0", sub(":", "", field(4), fixed = TRUE)))
  seconds[timed] <- seconds[timed] - sign(offset) * (3600 * (abs(offset) %/% 100) + 60 * (abs(offset) %% 100))
  .POSIXct(86400 * as.double(dates) + seconds, tz = "UTC")
}
