#' The data that rustgarch accepts
#'
#' Every function that takes a series or regressors reads them in the same way. The container makes no difference to
#' the results. What cannot be read with certainty gives an error that names the cause and the remedy.
#'
#' @section Series:
#' Give returns, in any unit, as a numeric vector, a `ts`, `zoo`, `xts` or `timeSeries` object, a matrix, a data frame
#' or a tibble.
#'
#' * **Columns.** Dates, labels, empty columns and row numbers are passed over. If several columns remain, the error
#'   lists them; rugarch's functions take the first, with a warning.
#' * **Text and factors** are read as the numbers they spell. Otherwise the error shows the first bad value, its
#'   position and the likely cause, such as a decimal comma, a percent sign, `"null"` or a title row.
#' * **Missing values** at the start or the end, as `diff()` and blank rows leave them, are dropped with a message. One
#'   that is inside the series is an error, and so is an infinite value.
#' * **Prices**, recognised as positive values that stay close to the one before, give a warning. Use `diff(log(x))`.
#'
#' @section Dates:
#' Dates come from the index of a `zoo`, `xts` or `timeSeries` object, from the first column that holds dates, or from
#' names or row names such as `"2000-01-04"`. Results keep them, with their time zone.
#'
#' A date column may be of class `Date`, `POSIXct`, `POSIXlt`, `yearmon` or `yearqtr`, or spell its dates:
#'
#' * year first, as `"2000-01-04"`, `"2000/1/4"` or `20000104`;
#' * as months or quarters: `"2000-01"`, `"2000M01"`, `"Jan 2000"`, `200001`, `"2000 Q1"`;
#' * with English names of months: `"4 Jan 2000"`, `"04-Jan-00"`, `"January 4, 2000"`;
#' * day or month first, as `"31/01/2000"` or `"1/31/2000"`, if only one of the two fits every row;
#' * with a time, which is in UTC unless it has an offset: `"2000-01-04 16:00"`, `"2000-01-04T16:00:00-05:00"`.
#'
#' Rows are put in order of time, with a message. Dates that could be day-first or month-first are an error, and so
#' are repeated ones. A spreadsheet's serial numbers order the rows but are not taken for dates, since their origin is
#' not known. Two-digit years are from 1969 to 2068.
#'
#' Where a result must be an `xts`, as in rugarch, undated observation `i` is placed `i` days after 1 January 1970.
#'
#' @section Regressors:
#' Regressors may be numeric or logical, in any of the same containers. In a formula they may also be factors.
#'
#' * Without dates, they need a row for each row of the series, and are dropped and reordered with it.
#' * Where both have dates, rows are matched by date, and the regressors may cover a longer span. If they have other
#'   dates but the same number of rows, as when `x[-n]` is paired with `y[-1]` to lag it, they are matched by
#'   position, with a warning.
#' * Periods at either end where a regressor is missing, as a lagged one is, are left out of the fit, with a message.
#' * Collinear columns are an error that names them.
#'
#' @section Conditions:
#' Errors, warnings and messages about data have the classes `rustgarch_data_error`, `rustgarch_data_warning` and
#' `rustgarch_data_message`. The warning of prices has the class `rustgarch_prices_warning`.
#'
#' @name rustgarch-input
#' @examples
#' # As a download might have it: newest first, with dates and numbers as text.
#' r <- 100 * diff(log(EuStockMarkets[1:501, "FTSE"]))
#' download <- data.frame(day = format(as.Date("2020-01-01") + 500:1), return = format(rev(r)))
#' fit <- garchFit(~ garch(1, 1), download)
#' head(sigma(fit))
#'
#' download$return[417] <- "null"
#' try(garchFit(~ garch(1, 1), download))
NULL
