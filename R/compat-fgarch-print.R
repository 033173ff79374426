#' Print and summarise a fit or a specification
#'
#' A printed fit has fGarch's sections, and also its equations, its long-run figures and its status. Estimates on a
#' bound are marked, and so are the figures that depend on them. `summary()` adds tests of the standardised residuals
#' (`R`) and of their squares (`R^2`), and the information criteria per observation. [garchDiagnostics()] has more.
#'
#' As in fGarch, `summary()` prints even where its value is assigned or it is called inside a loop.
#'
#' @param object A result of [garchFit()] or, for `show()`, of [garchSpec()].
#' @param x A result of `summary()`.
#' @param type,robust The kind of standard errors, as for [vcov()][garch-inference].
#' @param ... Not used.
#' @return `summary()`, invisibly: a list of class `garch_summary`, with `show`, the lines of the printed fit;
#'   `stat_tests`, a matrix of statistics and p-values; `ics`, the criteria; and `coefficients`, the table of
#'   estimates. The Shapiro-Wilk test is `NA` beyond 5,000 observations.
#' @examples
#' fit <- garchFit(~ gjr(1, 1), dem2gbp, cond.dist = "std")
#' tests <- summary(fit, robust = TRUE)$stat_tests
#' @include compat-fgarch-slots.R garch-spec.R
#' @export
summary.fgarch_fit <- function(object, type = NULL, robust = FALSE, ...) {
  warn_unused(list(...), c("type", "robust"), "`summary()`")
  core <- stored(object)
  core$errors <- covariance_type(type, robust) %||% core$errors
  summary <- list(
    show = fit_lines(object, core), stat_tests = residual_tests(core$residuals / core$sigma), ics = object@fit$ics,
    coefficients = coef_table(core)
  )
  invisible(print(structure(summary, class = "garch_summary")))
}

#' @rdname summary.fgarch_fit
#' @export
print.garch_summary <- function(x, ...) {
  writeLines(c(x$show, "", "Standardised Residuals Tests:"))
  print(x$stat_tests)
  writeLines(c("", "Information Criterion Statistics:"))
  print(x$ics)
  writeLines("")
  invisible(x)
}

#' @rdname summary.fgarch_fit
#' @export
setMethod("show", "fgarch_fit", function(object) writeLines(fit_lines(object)))

#' @rdname summary.fgarch_fit
#' @export
setMethod("show", "fgarch_spec", function(object) writeLines(spec_lines(object)))

#' fGarch's table of tests
#'
#' @param z Double vector: the standardised residuals.
#' @noRd
residual_tests <- function(z) {
  lags <- c(10, 15, 20)
  tests <- list(jarque_bera(z), shapiro_wilk(z), ljung_box(z, lags), ljung_box(z^2, lags), arch_lm(z, 12))
  labels <- sprintf(
    " %-18s %-4s %-6s", c("Jarque-Bera Test", "Shapiro-Wilk Test", rep("Ljung-Box Test", 6), "LM Arch Test"),
    rep(c("R", "R^2", "R"), c(5, 3, 1)), c("Chi^2", "W", rep(sprintf("Q(%d)", lags), 2), "TR^2")
  )
  column <- function(name) unlist(lapply(tests, `[[`, name), use.names = FALSE)
  matrix(c(column("statistic"), column("p.value")), ncol = 2, dimnames = list(labels, c("Statistic", "p-Value")))
}

#' A heading after a blank line, and its text indented
#'
#' @param heading String.
#' @param text Character vector. An empty one gives no section.
#' @param indent String.
#' @noRd
section <- function(heading, text, indent = " ") if (length(text)) c("", paste0(heading, ":"), paste0(indent, text))

#' @param object A `fgarch_fit`.
#' @param core List: its core.
#' @noRd
fit_lines <- function(object, core = stored(object)) {
  n <- length(core$data$y)
  call <- as.call(lapply(object@call, function(part) if (is.language(part) || length(part) < 20) part else quote(data)))
  coef <- utils::capture.output(print(format(fit_coef(core), digits = 5), print.gap = 2, quote = FALSE))
  loglik <- paste(format(core$loglik), "   normalized: ", format(core$loglik / n))
  filtered <- if (core$n_start < n) {
    paste0("Estimated on the first ", core$n_start, " observations, and applied to ", n - core$n_start, " more.")
  }
  c(
    section("Title", object@title), section("Call", deparse(call)),
    section("Mean and Variance Equation", c(deparse1(object@formula), paste0("[", attr(object@formula, "data"), "]"))),
    section("Conditional Distribution", core$cond_dist), section("Coefficient(s)", coef, ""),
    section("Std. Errors", error_labels[[core$errors]]), section("Error Analysis", error_analysis_lines(core), ""),
    section("Log Likelihood", loglik), section("Fitted Model", c(model_title(core$model), model_lines(core))),
    section("Long Run", long_run_lines(core)), section("Status", c(status_lines(core), filtered)),
    section("Description", object@description), ""
  )
}

#' The table of estimates, with those on a bound, held or implied marked at the end of their rows
#'
#' @param core List from `fit_core()`.
#' @noRd
error_analysis_lines <- function(core) {
  table <- coef_table(core)
  if (!nrow(table)) {
    return(character())
  }
  wide <- options(width = 10000)
  on.exit(options(wide))
  lines <- utils::capture.output(stats::printCoefmat(table, digits = 4, signif.legend = FALSE))
  parameters <- model_parameters(core$model)
  marks <- c(free = "", fixed = " (fixed)", implied = " (implied)")[parameters$role[match(core$order, parameters$name)]]
  marks[core$order %in% core$bounds] <- " (on a bound)"
  legend <- if (any(table[, 4] < 0.1, na.rm = TRUE) && isTRUE(getOption("show.signif.stars"))) {
    c("---", paste("Signif. codes: ", attr(stats::symnum(0, c(0, 0.001, 0.01, 0.05, 0.1, 1), star_symbols), "legend")))
  }
  c(paste0(lines, c("", marks)), legend)
}

star_symbols <- c("***", "**", "*", ".", " ")

#' @param object A `fgarch_spec`.
#' @noRd
spec_lines <- function(object) {
  core <- stored(object)
  values <- object@model
  law <- unlist(values[intersect(c("shape", "skew", "ghlambda"), model_parameters(core$model)$name)])
  values <- values[!names(values) %in% c("shape", "skew", "ghlambda")]
  # A parameter list has every element, and fGarch leaves out those that have no effect.
  idle <- vapply(names(values), function(name) all(values[[name]] == if (name == "delta") 2 else 0), NA)
  if (!is.null(core$values)) values <- values[!idle]
  values <- values[order(match(names(values), c("ar", "ma", "mu"), 4))]
  text <- vapply(values, function(value) paste(vapply(value, format, ""), collapse = " "), "")
  presample <- object@presample
  lines <- c(
    section("Formula", sub("^~", "~ ", deparse1(object@formula))),
    section("Model", sprintf("%-6s %s", sprintf("%s:", names(values)), text)),
    section("Distribution", object@distribution),
    section(
      if (length(law) > 1) "Distributional Parameters" else "Distributional Parameter",
      if (length(law)) paste(c(shape = "nu", skew = "xi", ghlambda = "lambda")[names(law)], "=", law, collapse = "  ")
    ),
    section("Random Seed", spec_seed(object)),
    if (nrow(presample)) {
      section("Presample", utils::capture.output(data.frame(time = 1 - seq_len(nrow(presample)), presample)), "")
    }
  )
  c("", lines[nzchar(lines)])
}
