#' Realized volatility
#'
#' Measures the volatility of each month, or other period, from the \eqn{n} returns \eqn{r_i}{r[i]} within it. With
#' `method = "variance"` it is
#' \deqn{\sqrt{\frac{n}{n - 1} \sum_i (r_i - \bar r)^2},}{sqrt(n * var(r)),}
#' the usual choice for daily returns, and with `method = "squares"` it is
#' \deqn{\sqrt{\sum_i r_i^2},}{sqrt(sum(r^2)),}
#' the usual choice for returns within a day. It is in the unit of the returns, for the whole period, and is not
#' annualised.
#'
#' Weeks run from Monday to Sunday, and days are those of the data's time zone. A `ts` has no calendar, so its unit of
#' time is taken as a year and cut into equal parts, 52 of them for weeks. The first and last periods may be
#' incomplete, and then understate the volatility.
#'
#' @param returns A series of returns, with dates unless `by` is a number: see [rustgarch-input].
#' @param by String: `"month"`, `"week"`, `"quarter"`, `"year"` or `"day"`. Or an integer: the returns in each period,
#'   where those left over at the end are not used.
#' @param method String: `"variance"` or `"squares"`.
#' @return A series that [stats::arima()] accepts. It is a `ts`, except for the weeks or days of dated returns, which
#'   give an `xts` dated by the last day of each that has a return. A period of a `ts` with no returns is NA, with a
#'   warning, and so is any period with a single return under `"variance"`.
#' @references French, K. R., Schwert, G. W. and Stambaugh, R. F. (1987). Expected stock returns and volatility.
#'   *Journal of Financial Economics* 19, 3-29.
#' @examples
#' r <- 100 * diff(log(EuStockMarkets[, "DAX"]))
#' monthly <- realizedVolatility(r, by = "month")
#' plot(monthly)
#' arima(log(monthly), order = c(1, 0, 1))
#' @export
realizedVolatility <- function(returns, by = "month", method = c("variance", "squares")) {
  method <- check_choice(method, c("variance", "squares"), "method")
  by <- if (is.numeric(by)) check_count(by, "by", 1) else check_choice(by, names(periods_per_year), "by")
  series <- read_series(returns, "returns", min_n = if (is.numeric(by)) by else 1)
  periods <- if (is.numeric(by)) {
    list(lengths = rep(by, length(series$values) %/% by), time = series_time(1, 1))
  } else {
    calendar_periods(series$time, by)
  }
  volatility <- checked(rs_realized_volatility(series$values, periods$lengths, method == "variance"))
  if (all(is.na(volatility))) {
    abort("data", "No period of `returns` has two returns. Choose a longer `by`, or `method = \"squares\"`.")
  }
  if (anyNA(volatility)) {
    warn(
      "data", "The volatility is NA in ", counted(sum(is.na(volatility)), "period"), " with too few returns, first in ",
      "period ", which(is.na(volatility))[1], " of ", length(volatility), "."
    )
  }
  with_time(volatility, periods$time)
}

periods_per_year <- c(month = 12, week = 52, quarter = 4, year = 1, day = NA)

#' Cut a time line into periods
#'
#' @param time List from `series_time()`.
#' @param by String: one of `names(periods_per_year)`.
#' @return A list: `lengths`, the observations in each period, and `time`, the periods' own.
#' @noRd
calendar_periods <- function(time, by) {
  frequency <- periods_per_year[[by]]
  if (has_dates(time)) {
    days <- calendar_days(time$index)
    if (by %in% c("week", "day")) {
      # Day 0, 1 January 1970, was a Thursday.
      lengths <- rle(if (by == "day") as.double(days) else (as.double(days) + 3) %/% 7)$lengths
      return(list(lengths = lengths, time = series_time(days[cumsum(lengths)])))
    }
    years <- as.double(zoo::as.yearmon(days))
  } else if (isTRUE(time$frequency > frequency)) {
    years <- time$index
  } else {
    abort(
      "data", "`returns` has no dates that tell one ", by, " from the next. Give an xts object or a data frame with ",
      "a date column, or give `by` as a number of returns, such as `by = 21`."
    )
  }
  period <- floor(years * frequency + 1e-6)
  list(lengths = tabulate(period - period[1] + 1), time = series_time(period[1] / frequency, frequency))
}
