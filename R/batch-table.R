# The results of garchRoll(), garchFitMany() and garchSelect() are data frames, with what their methods need in the
# attribute `record`.

#' @param columns Named list of vectors of one length.
#' @param class String: the table's own class.
#' @param record List.
#' @noRd
new_table <- function(columns, class, record) {
  rows <- c(NA, -length(columns[[1]]))
  structure(columns, class = c(class, "garch_table", "data.frame"), row.names = rows, record = record)
}

#' @param table A `garch_table`.
#' @param arg String: the argument's name.
#' @noRd
table_record <- function(table, arg = "x") {
  attr(table, "record") %||% abort(
    "argument", "`", arg, "` has lost the record of its fits. Give the table as it was returned, or some of its rows."
  )
}

# A choice of rows is still such a table; a choice of columns is a plain data frame.
#' @export
`[.garch_table` <- function(x, ...) {
  part <- NextMethod()
  if (!is.data.frame(part)) {
    return(part)
  }
  if (all(names(x) %in% names(part))) structure(part, record = attr(x, "record")) else as.data.frame(part)
}

#' @export
as.data.frame.garch_table <- function(x, ...) as.data.frame(structure(x, class = "data.frame", record = NULL), ...)

#' The options of `garchFit()` among the `...` of a call that makes many fits
#'
#' @param given List.
#' @param name String: the function that was given them.
#' @param homes Named character vector: options that users bring from elsewhere, and what to use instead.
#' @noRd
batch_options <- function(given, name, homes = character()) {
  where <- paste0("`", name, "()`")
  if (isFALSE(given[["trace"]])) given$trace <- NULL
  homes[c("trace", "title", "description")] <- "It applies to a single `garchFit()`."
  for (option in intersect(names(given), names(homes))) {
    warn("unused", where, " has no option `", option, "`, so it is ignored. ", homes[[option]])
    given[[option]] <- NULL
  }
  read_options(given, where, setdiff(names(formals(name)), "..."))
}

#' @param formula Any value, as the user gave it.
#' @param instead String: the function that does this job for rugarch's objects.
#' @noRd
refuse_rugarch <- function(formula, instead) {
  if (inherits(formula, c("ugarch_spec", "ugarch_fit"))) {
    abort("model", "`formula` is one of rugarch's objects. Use `", instead, "()`, or give a formula or `garchSpec()`.")
  }
}

#' Print a table, leaving out the middle of a long one
#'
#' @param table A data frame.
#' @param digits Integer.
#' @param most Integer: the most rows that are printed in full.
#' @param ... Arguments of `print.data.frame()`.
#' @noRd
print_rows <- function(table, digits, most, ...) {
  table <- as.data.frame(table)
  n <- nrow(table)
  print(if (n > most) table[c(1:5, n - 4:0), ] else table, digits = digits, ...)
  if (n > most) cat("(", n - 10, " rows in between; as.data.frame() shows them all)\n", sep = "")
}

#' @param notes Character vector: sentences to print beneath a table.
#' @noRd
print_notes <- function(notes) if (length(notes)) writeLines(c("", strwrap(notes, 78, exdent = 2)))

#' One fit from a table of fits
#'
#' The tables of [garchSelect()] and [garchFitMany()] keep each model and its data rather than a whole fit, which keeps
#' them small. `garchPick()` makes the fit of one row again, with the same estimates. Its `logLik()` counts every
#' observation, whereas a ranking with ARMA terms leaves out the first few: see [garchSelect()].
#'
#' @param x A result of [garchSelect()] or [garchFitMany()], or some of its rows.
#' @param row Integer: the position of a row. The default, the first, is the best model of a selection. Or a string:
#'   the name of a series, or of a model, of which the first row is taken.
#' @return A fit, as from [garchFit()].
#' @examples
#' returns <- 100 * diff(log(EuStockMarkets))
#' garchPick(garchSelect(returns[, "FTSE"]))
#' predict(garchPick(garchFitMany(~ garch(1, 1), returns), "DAX"), n.ahead = 2)
#' @export
garchPick <- function(x, row = 1) {
  if (inherits(x, "garch_portfolio")) {
    return(portfolio_margin(x, row))
  }
  if (!inherits(x, c("garch_selection", "garch_many"))) {
    abort(
      "argument", "`x` is ", describe_value(x), ". Give a result of `garchSelect()` or `garchFitMany()`, with all its ",
      "columns."
    )
  }
  record <- table_record(x)
  labels <- x[[record$key[1]]]
  position <- if (is.character(row) && length(row) == 1) match(row, labels) else check_count(row, "row", 1, nrow(x))
  if (is.na(position)) {
    abort("argument", "`row` is \"", row, "\". Choose among ", listed(unique(labels)), ".", suggestion(row, labels))
  }
  problem <- record$problems[[row_keys(x, record$key)[position]]]
  if (is.null(problem)) abort("argument", "That row of `x` was renamed or added, so its fit cannot be found.")
  if (is_error(problem)) stop(problem)
  # A table that was saved in an earlier format lacks the newer fields of a model.
  problem$model <- do.call(garch_model, problem$model)
  result <- engine_fit(problem$model, problem$data)
  warn_status(result)
  new_fgarch_fit(result, problem)
}

#' What identifies each row of a table, however it was sorted
#'
#' @param columns A data frame or a list.
#' @param key Character vector: the columns that identify a row.
#' @noRd
row_keys <- function(columns, key) do.call(paste, unname(unclass(columns)[key]))

#' `garch_problem()` for a formula that is already parsed, and so has lost its environment
#'
#' @param parsed List from `parse_formula()`.
#' @param data,options,env As for `garch_problem()`.
#' @noRd
parsed_problem <- function(parsed, data, options, env) {
  garch_problem(as.call(as.list(parsed$formula)), data, options = options, env = env)
}

#' Fit each of some problems
#'
#' @param problems List of `garch_problem()` results, or of the errors that stand in for them.
#' @param series,cluster As for `fit_many()`.
#' @return A list of `engine_fit()` results. One that failed has only a `status` and a `message`.
#' @noRd
fit_problems <- function(problems, series, cluster) {
  usable <- !vapply(problems, is_error, NA)
  results <- unname(problems)
  parts <- function(name) lapply(results[usable], `[[`, name)
  results[usable] <- fit_many(parts("model"), parts("data"), series = series, cluster = cluster)
  failed <- !usable | vapply(results, is_failure, NA)
  results[failed] <- lapply(results[failed], function(failure) {
    list(status = if (identical(failure$kind, "interrupted")) "interrupted" else "failed", message = failure$message)
  })
  results
}

#' One number from each result, NA where it failed
#'
#' @param results List from `fit_problems()`.
#' @param read Function of a result.
#' @noRd
result_column <- function(results, read) {
  vapply(results, function(result) if (is.null(result$coef)) NA_real_ else as.double(read(result)), 0)
}

# The statuses of a fit that is at a verified maximum, or had nothing to estimate.
sound_statuses <- c("converged", "boundary", "fixed")

#' Warn once of all the fits of a job that failed or are not at a maximum
#'
#' @param status,message Character vectors.
#' @param labels A vector that names each fit.
#' @param what String: what the fits are of, in the plural.
#' @noRd
warn_unsound <- function(status, message, labels, what) {
  bad <- which(!status %in% c(sound_statuses, "interrupted"))
  if (length(bad)) {
    warn(
      "convergence", length(bad), " of ", length(status), " ", what, " failed or did not converge; see `status`. ",
      "The first is ", format(labels[bad[1]]), ": ", message[bad[1]]
    )
  }
}

#' Warn once of each kind of caution among the fits of a job
#'
#' @param cautions List with the `cautions` of each fit.
#' @param labels,what As for `warn_unsound()`.
#' @return The texts of the warnings, for the table to keep.
#' @noRd
warn_cautions <- function(cautions, labels, what) {
  vapply(unique(unlist(lapply(cautions[lengths(cautions) > 0], names))), function(kind) {
    having <- which(vapply(cautions, function(own) kind %in% names(own), NA))
    others <- if (length(having) > 1) paste(" and", length(having) - 1, "more of the", length(cautions), what)
    text <- paste0(labels[having[1]], others, ": ", cautions[[having[1]]][[kind]])
    warn(kind, text)
    text
  }, "", USE.NAMES = FALSE)
}

#' How many fits have each status, as in "98 converged, 2 boundary"
#'
#' @param status Character vector.
#' @noRd
status_counts <- function(status) {
  counts <- sort(table(status), decreasing = TRUE)
  toString(paste(counts, names(counts)))
}
