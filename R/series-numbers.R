decimal_pattern <- "^[-+]?(([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?|Inf|inf)$"

#' Text as it was meant: without padding, byte-order marks, quotes or typographic minus signs
#'
#' @param column Character vector or factor.
#' @noRd
clean_text <- function(column) {
  text <- as.character(column)
  unusual <- grepl("[^ -~]", text, useBytes = TRUE)
  if (any(unusual)) {
    decoded <- text[unusual]
    # Bytes that are not UTF-8 come from a Western code page far more often than from anything else.
    legacy <- !validUTF8(decoded)
    decoded[legacy] <- iconv(decoded[legacy], "latin1", "UTF-8")
    Encoding(decoded) <- "UTF-8"
    text[unusual] <- gsub("[\u00a0\u202f\u200b\ufeff]", " ", gsub("[\u2212\u2013]", "-", decoded))
  }
  gsub("^[[:space:]\"']+|[[:space:]\"']+$", "", text, perl = TRUE)
}

#' @param column Any vector.
#' @noRd
is_text <- function(column) is.character(column) || is.factor(column)

#' @param column Any vector.
#' @return A logical vector: which of its cells are empty.
#' @noRd
is_blank <- function(column) {
  if (is_text(column)) is.na(column) | clean_text(column) %in% c("", "NA", "NaN") else is.na(column)
}

#' Up to 200 cells that are not empty, spread over a column: enough to tell what it holds
#'
#' @param column Character vector or factor.
#' @noRd
sample_text <- function(column) {
  column <- column[!is.na(column) & column != ""]
  text <- clean_text(column[seq(1, length(column), length.out = min(length(column), 200))])
  text[!is_blank(text)]
}

#' Whether a column holds numbers, well or badly written, rather than labels or nothing
#'
#' @param column Any vector.
#' @noRd
could_be_numbers <- function(column) {
  if (!is_text(column)) {
    return(is.numeric(column) && !all(is.na(column)))
  }
  roughly_a_number <- "^[^[:alnum:]]*[0-9][0-9.,' ]*([eE][-+]?[0-9]+)?[^[:alnum:]]*$"
  isTRUE(mean(grepl(roughly_a_number, sample_text(column))) >= 0.5)
}

#' The numbers that a column holds or spells, with NA for empty cells
#'
#' @param column Any vector.
#' @param label String: what to call it in a message.
#' @noRd
read_numbers <- function(column, label) {
  if (is.numeric(column) || (is.logical(column) && all(is.na(column)))) {
    return(as.double(column))
  }
  if (!is_text(column)) {
    abort("data", label, " is of class ", class(column)[1], ", not numeric. Give a series of numbers.")
  }
  text <- clean_text(column)
  text[text %in% c("", "NA", "NaN")] <- NA
  bad <- which(!is.na(text) & !grepl(decimal_pattern, text, perl = TRUE))
  if (length(bad)) {
    abort(
      "data", label, " is not numeric: it has ", counted(length(bad), "bad value"), ", the first \"",
      strtrim(text[bad[1]], 60), "\" at position ", bad[1], ". ", likely_cause(text, bad)
    )
  }
  as.double(text)
}

# Patterns in a value that is not a number, in the order in which they are tried, and what to do about each.
bad_number_causes <- c(
  ";" = "The file's columns seem to be separated by semicolons: read it with `read.csv2()` or `sep = \";\"`.",
  "\t" = "The file's columns seem to be separated by tabs: read it with `read.delim()`.",
  "[|]" = "The file's columns seem to be separated by bars: read it with `sep = \"|\"`.",
  "[0-9] ?%$" = "It has a percent sign: remove it with `as.numeric(sub(\"%\", \"\", x))`.",
  "^[-+]?[1-9][0-9]{0,2}([,' ][0-9]{3})+[.][0-9]*$" =
    "It has a thousands separator: remove it, as with `as.numeric(gsub(\",\", \"\", x))`.",
  "^[-+]?[0-9. ]*,[0-9]+(e[-+]?[0-9]+)?$" =
    "It seems to have a decimal comma: read the file with `read.csv2()` or `dec = \",\"`.",
  "^(null|none|nil|nan|n[./]?a[.]?|nd|missing|#[^ ]+|#n/a.*|[-.?]+)$" =
    "Downloads and spreadsheets mark missing values so: name the mark in `na.strings` when you read the file.",
  "^[(][0-9.]+[)]$|^[0-9.]+-$" = "It is an accountant's way to write a negative number: use a leading minus sign.",
  "[$\u20ac\u00a3\u00a5]" = "It has a currency sign: remove it, and turn prices into returns with `diff(log(x))`.",
  "^[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}|^[0-9]{4}-[0-9]{2}$" =
    "It looks like a date: give the column of returns as well."
)

#' @param text Character vector.
#' @param bad Integer vector: the positions in it that are not numbers.
#' @return A sentence on why the first of them is not, with the remedy.
#' @noRd
likely_cause <- function(text, bad) {
  matches <- vapply(names(bad_number_causes), grepl, NA, x = text[bad[1]], ignore.case = TRUE)
  numbers <- setdiff(which(!is.na(text)), bad)
  if (any(matches)) {
    bad_number_causes[[which(matches)[1]]]
  } else if (length(text) == 1) {
    "Give the data themselves, not the name of a column or a file."
  } else if (!length(numbers)) {
    "Give a series of numbers."
  } else if (bad[1] < numbers[1]) {
    "If it is a title or header row, read the file with `skip =` or `header = TRUE`; otherwise correct it."
  } else if (bad[1] > max(numbers)) {
    "If it is a total or a note below the data, remove that row; otherwise correct it."
  } else {
    "Correct it or remove that row."
  }
}
