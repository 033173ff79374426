#' When the observations of a series were made
#'
#' @param index Increasing vector of dates or numbers, one for each period, or NULL for periods 1, 2, ...
#' @param frequency Number, for a `ts`, or NULL.
#' @noRd
series_time <- function(index = NULL, frequency = NULL) list(index = index, frequency = frequency)

#' The time of some periods. Undated ones keep their numbers.
#'
#' @param time List from `series_time()`.
#' @param rows Vector of positive integers.
#' @noRd
time_rows <- function(time, rows) {
  series_time(if (is.null(time$index)) rows else time$index[rows], time$frequency)
}

#' @param time List from `series_time()`.
#' @noRd
has_dates <- function(time) is_date(time$index)

#' The day on which each date falls in its own time zone, or on which a month or quarter starts
#'
#' @param dates Vector for which `is_date()` is true.
#' @noRd
calendar_days <- function(dates) {
  if (inherits(dates, "POSIXct")) as.Date(as.POSIXlt(dates)) else zoo::as.Date(dates)
}

#' Dates, `ts` times or period numbers, for axes and tables
#'
#' @param time List from `series_time()`.
#' @param n Integer: the number of periods.
#' @noRd
time_index <- function(time, n) time$index %||% seq_len(n)

#' The periods that follow a series
#'
#' @param time List from `series_time()`.
#' @param n,n_ahead Integers: the periods in the series, and those wanted after it.
#' @return A `series_time()` list. Dates go on at the series' usual step, passing over weekends if it does.
#' @noRd
time_ahead <- function(time, n, n_ahead) {
  recent <- time_index(time, n)[max(1, n - 249):n]
  last <- recent[length(recent)]
  steps <- seq_len(n_ahead)
  step <- if (n > 1) sort(diff(as.double(recent)))[length(recent) %/% 2] else 1
  if (!is.null(time$frequency)) step <- 1 / time$frequency
  days <- if (inherits(last, "Date")) step else if (inherits(last, "POSIXct")) step / 86400 else 0
  index <- if (days > 0.9) shift_days(last, days_ahead(recent, round(days), steps)) else last + step * steps
  series_time(index, time$frequency)
}

#' How many days after the last of some dates each later period falls
#'
#' @param dates Date or POSIXct vector.
#' @param step Number: the usual days between them.
#' @param steps Integer vector: 1, 2, ...
#' @noRd
days_ahead <- function(dates, step, steps) {
  calendar <- as.POSIXlt(dates)
  last <- calendar[length(dates)]
  if (step >= 28) {
    # Data from the end of each month go on at months' ends: the day before the first of the next month.
    at_end <- all(calendar$mday >= 24)
    months <- 12 * (last$year + 1900) + last$mon + round(step / 30.44) * steps + at_end
    day <- if (at_end) 0 else min(last$mday, 28)
    return(as.double(zoo::as.Date(zoo::as.yearmon(months / 12))) + day - 1 - as.double(as.Date(last)))
  }
  open <- unique(calendar$wday)
  if (step > 1) {
    return(step * steps)
  }
  if (length(dates) < 15) open <- if (all(open %in% 1:5)) 1:5 else 0:6
  week <- which((last$wday + 1:7) %% 7 %in% open)
  7 * ((steps - 1) %/% length(week)) + week[(steps - 1) %% length(week) + 1]
}

#' @param date A Date or POSIXct, whose time of day is kept across changes of the clocks.
#' @param days Numeric vector.
#' @noRd
shift_days <- function(date, days) {
  if (inherits(date, "Date")) {
    return(date + days)
  }
  shifted <- as.POSIXlt(rep(date, length(days)))
  shifted$mday <- shifted$mday + as.integer(days)
  shifted$isdst[] <- -1L
  shifted$gmtoff <- NULL
  as.POSIXct(shifted)
}

#' Values in the kind of container that their series came in: xts if dated, ts for a ts, or else as they are
#'
#' @param values Vector, or matrix with a row for each period.
#' @param time List from `series_time()`.
#' @noRd
with_time <- function(values, time) {
  if (has_dates(time)) {
    as_xts(values, time)
  } else if (!is.null(time$frequency)) {
    stats::ts(values, start = time$index[1], frequency = time$frequency)
  } else {
    values
  }
}

#' @param values Vector, or matrix with a row for each period.
#' @param time List from `series_time()`.
#' @noRd
as_xts <- function(values, time) xts::xts(values, xts_index(time, NROW(values)))

#' The index of `as_xts()`
#'
#' As in rugarch, monthly, quarterly and yearly `ts` get their periods, and undated period `i` is `i` days after
#' 1 January 1970.
#'
#' @param time List from `series_time()`.
#' @param n Integer: the number of periods.
#' @noRd
xts_index <- function(time, n) {
  index <- time$index
  frequency <- time$frequency %||% 0
  if (has_dates(time)) {
    index
  } else if (frequency == 12) {
    zoo::as.yearmon(index)
  } else if (frequency == 4) {
    zoo::as.yearqtr(index)
  } else if (frequency == 1) {
    zoo::as.Date(zoo::as.yearmon(index))
  } else {
    numbered <- frequency == 0 && is.numeric(index) && all(index == round(index))
    .POSIXct(86400 * if (numbered) index else seq_len(n))
  }
}
