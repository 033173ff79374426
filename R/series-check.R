#' Drop missing values from the ends of a series, and refuse or flag what a model cannot use
#'
#' @param series List shaped like `read_series()`'s.
#' @param arg,min_n,returns As for `read_series()`.
#' @noRd
check_series <- function(series, arg, min_n, returns) {
  delayedAssign("label", column_label(arg, series$name))
  if (anyNA(series$values)) series <- drop_missing_ends(series, is.na(series$values), label)
  values <- series$values
  if (!length(values)) abort("data", label, " is empty: it has no observations. Give a series of returns.")
  low <- min(values)
  high <- max(values)
  if (!is.finite(low) || !is.finite(high)) check_finite(values, series, label)
  if (length(values) < min_n) {
    abort("data", label, " has too few observations: ", length(values), ", where at least ", min_n, " are needed.")
  }
  if (returns && length(values) > 1) check_returns(values, low, high, label)
  series
}

#' @param series List shaped like `read_series()`'s.
#' @param missing Logical vector: the periods that lack a value.
#' @param label String: what to call the values in a message.
#' @noRd
drop_missing_ends <- function(series, missing, label) {
  if (all(missing)) abort("data", label, " has no observations: all its values are missing (NA).")
  present <- range(which(!missing))
  dropped <- c(start = present[1] - 1, end = length(missing) - present[2])
  dropped <- dropped[dropped > 0]
  if (!length(dropped)) {
    return(series)
  }
  places <- paste(counted(dropped, "period"), "at the", names(dropped), collapse = " and ")
  inform("data", "Dropped ", places, ", where ", label, " is missing (NA).")
  series_rows(series, present[1]:present[2])
}

#' @param count Integer vector.
#' @param noun String, in the singular.
#' @noRd
counted <- function(count, noun) paste0(as.integer(count), " ", noun, ifelse(count == 1, "", "s"))

#' Refuse missing and infinite values, saying how many there are and where the first is
#'
#' @param values Double vector: one for each period of `series`.
#' @param series List from `read_series()`.
#' @param label String: what to call the values in a message.
#' @noRd
check_finite <- function(values, series, label) {
  refuse <- function(bad, noun, remedy) {
    if (!length(bad)) {
      return()
    }
    place <- paste("position", series$rows[bad[1]])
    if (has_dates(series$time)) place <- paste0(place, " (", format(series$time$index[bad[1]]), ")")
    first <- if (length(bad) > 1) "the first "
    abort("data", label, " has ", counted(length(bad), noun), ", ", first, values[bad[1]], " at ", place, ". ", remedy)
  }
  refuse(
    which(is.infinite(values)), "infinite value",
    "A price of zero gives such a return. Correct those observations or remove them."
  )
  refuse(
    which(is.na(values)), "missing value",
    "Fill the gaps, or remove them with `na.omit()` if they are days without trading."
  )
}

#' Refuse a constant series, and warn of one that looks like prices
#'
#' @param values Double vector.
#' @param low,high Numbers: its extremes.
#' @param label String: what to call the values in a message.
#' @noRd
check_returns <- function(values, low, high, label) {
  if (high - low <= 4 * .Machine$double.eps * abs(high)) {
    abort("data", label, " is constant (every value is ", low, "), so it has no variance to model. Give returns.")
  }
  if (low > 0 && wanders(values)) {
    warn(
      "prices", label, " looks like prices, not returns: every value is positive and close to the one before. ",
      "Volatility models are for returns, such as `diff(log(x))`."
    )
  }
}

#' Whether the first autocorrelation is as near 1 as a random walk's, which falls short by about 5 / n
#'
#' @param values Double vector.
#' @noRd
wanders <- function(values) {
  n <- length(values)
  n >= 20 && isTRUE(stats::cor(values[-1], values[-n]) > 1 - max(0.05, min(0.4, 15 / n)))
}
