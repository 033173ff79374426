#' Dates for forecasts, in rugarch's vocabulary
#'
#' `generatefwd()` gives the periods after an origin, and `ftseq()` those within trading hours. `move()` turns the
#' origins of rolling forecasts into the periods that they forecast. Steps shorter than a week skip Saturdays and
#' Sundays, unless `index` has them; holidays are not known.
#'
#' @param T0 One `Date`, `POSIXct` time or number: the origin, which is not returned. `ftseq()` needs a time.
#' @param length.out Whole number: how many periods to give.
#' @param by For `move()`, a whole number of periods. Otherwise the step, as for [seq()]: a string such as `"days"`,
#'   a number, or a `difftime` such as `fit@model$modeldata$period`.
#' @param interval Character vector: the times of the trading day, as `"%H:%M:%S"`.
#' @param exclude.weekends Logical: whether to skip Saturdays and Sundays.
#' @param index Vector of increasing dates, times or numbers. Given anything else, `move()` calls the function of
#'   that name that it masks.
#' @param ... For the masked function.
#' @return A vector of the class of `T0` or `index`. That of `move()` lacks the first `by` periods of `index`, and goes
#'   on for as many after its last, at its usual step.
#' @examples
#' generatefwd(as.Date("2021-01-07"), 4)
#' move(as.Date("2021-01-04") + 0:4)
#' ftseq(as.POSIXct("2021-01-08 15:00", tz = "UTC"), 3, "hours", sprintf("%02d:00:00", 10:16))
#' @export
generatefwd <- function(T0, length.out = 1, by = "days") {
  if (length(T0) != 1 || !is_time_index(T0)) {
    abort("argument", "`T0` is ", describe_value(T0), ". Give one Date, POSIXct time or number.")
  }
  periods_after(T0, length.out, by, weekends = FALSE)
}

#' @rdname generatefwd
#' @export
ftseq <- function(T0, length.out, by, interval, exclude.weekends = TRUE) {
  if (length(T0) != 1 || !inherits(T0, "POSIXct") || is.na(T0)) {
    abort("argument", "`T0` is ", describe_value(T0), ". Give one POSIXct time.")
  }
  periods_after(T0, length.out, by, !check_flag(exclude.weekends, "exclude.weekends"), interval)
}

#' @rdname generatefwd
#' @export
move <- function(index, by = 1, ...) {
  if (missing(index) || !is_time_index(index)) {
    given <- c(if (!missing(index)) list(index), if (!missing(by)) list(by), list(...))
    return(do.call(hand_over, c("move", given), quote = TRUE))
  }
  warn_extra(list(...), "move")
  by <- check_count(by, "by", 0, limits$horizon)
  n <- length(index)
  later <- if (n == 1 && is_date(index)) generatefwd(index, by) else time_ahead(series_time(index), n, by)$index
  structure(c(index, later)[by + seq_len(n)], tzone = attr(index, "tzone"))
}

#' @param x Any value.
#' @noRd
is_time_index <- function(x) {
  (inherits(x, c("Date", "POSIXct")) || is.vector(x, "numeric")) && length(x) > 0 && all(is.finite(x))
}

#' The first periods after an origin that fall in trading time
#'
#' @param origin One Date, POSIXct time or number.
#' @param n,by Any values: the user's `length.out` and `by`.
#' @param weekends Logical: whether Saturdays and Sundays count.
#' @param hours Character vector of the times of day that count, or NULL for all.
#' @noRd
periods_after <- function(origin, n, by, weekends, hours = NULL) {
  n <- check_count(n, "length.out", 0, limits$horizon)
  days <- step_length(origin, by)
  weekends <- any(weekends, is.numeric(origin), days > 6.9)
  # Whole days keep their time of day through a change to or from summer time.
  if (all(inherits(origin, "POSIXct"), !is.character(by), days %% 1 == 0)) by <- paste(days, "DSTdays")
  # Trading time repeats weekly, so a week of steps with none in it ends the search.
  for (size in n * 2^(0:floor(log2(10 * limits$horizon / max(n, 1))))) {
    times <- in_trading_time(seq(origin, by = by, length.out = size + 1)[-1], weekends, hours)
    if (length(times) >= n) {
      return(times[seq_len(n)])
    }
    if (!length(times) && size * days > 7) break
  }
  abort("argument", "Too few steps of `by` from `T0` fall within `interval`. Give its times as in \"09:30:00\".")
}

#' @param times Vector of dates, times or numbers.
#' @param weekends,hours As for `periods_after()`.
#' @noRd
in_trading_time <- function(times, weekends, hours) {
  if (!weekends) times <- times[as.POSIXlt(times)$wday %in% 1:5]
  if (is.null(hours)) times else times[format(times, "%H:%M:%S") %in% hours]
}

#' The first step of a sequence, in days where its origin is a date or time
#'
#' @param origin,by As for `periods_after()`.
#' @noRd
step_length <- function(origin, by) {
  step <- tryCatch(diff(as.double(seq(origin, by = by, length.out = 2))), error = function(error) NA)
  if (!isTRUE(step > 0)) {
    abort("argument", "`by` is ", describe_value(by), ". Give a positive number or, for dates, a unit such as ",
          "\"days\".")
  }
  if (inherits(origin, "POSIXct")) step / 86400 else step
}
