#' Likelihood-ratio tests of nested fits
#'
#' The fits are put in order of their number of estimated coefficients, and each is tested against the one before:
#' \eqn{LR = 2 (\ell_1 - \ell_0)}{LR = 2 * (logLik1 - logLik0)} is compared with a chi-squared law whose degrees of
#' freedom are the coefficients added.
#'
#' The smaller model must be a special case of the larger: GARCH is one of GJR, QGARCH and APARCH, but not of EGARCH or
#' TGARCH. Orders, equations and laws that rule this out give a warning; regressors and held values are not checked.
#' Beyond the orders (1, 1), give the fits the same `init.rec`.
#'
#' Where the restriction lies on a bound, as in `alpha2 = 0` or the normal law against Student's, the p-value is too
#' large, by about a factor of two for one coefficient. The test assumes that the larger model's law is right, so it
#' is not valid after `cond.dist = "QMLE"`.
#'
#' @param object,... Two or more fits of the same observations, of class [`garch_fit`][garch_fit-class].
#' @param test String, accepted as in other `anova()` methods: `"Chisq"` or `"LRT"`, which are the same.
#' @return A table of class `anova`, with a row for each fit: `npar`, `AIC`, `BIC`, `logLik`, and the test's `Chisq`,
#'   `Df` and `Pr(>Chisq)`.
#' @examples
#' r <- 100 * diff(log(EuStockMarkets[, "FTSE"]))
#' anova(garchFit(~ garch(1, 1), r), garchFit(~ gjr(1, 1), r))
#' @importFrom stats anova
#' @export
anova.garch_fit <- function(object, ..., test = "Chisq") {
  check_choice(test, c("Chisq", "LRT"), "test")
  fits <- lapply(list(object, ...), check_fit, "...")
  if (length(fits) < 2) abort("argument", "`anova()` compares fits. Give two or more, one nested in the next.")
  cores <- lapply(fits, stored)
  npar <- vapply(cores, function(core) sum(core$estimated), 0)
  cores <- cores[order(npar)]
  npar <- sort(npar)
  for (i in seq_along(cores)[-1]) check_nested(cores[[i - 1]], cores[[i]])
  loglik <- vapply(cores, `[[`, 0, "loglik")
  statistic <- c(NA, 2 * diff(loglik))
  df <- c(NA, diff(npar))
  table <- data.frame(
    npar = npar, AIC = 2 * (npar - loglik), BIC = log(length(cores[[1]]$data$y)) * npar - 2 * loglik, logLik = loglik,
    Chisq = statistic, Df = df, "Pr(>Chisq)" = stats::pchisq(statistic, df, lower.tail = FALSE), check.names = FALSE
  )
  models <- paste0("Model ", seq_along(cores), ": ", vapply(cores, nested_label, ""), collapse = "\n")
  structure(table, heading = c("Likelihood-ratio tests\n", models), class = c("garch_anova", "anova", "data.frame"))
}

#' @param core List from `fit_core()`.
#' @noRd
nested_label <- function(core) {
  model <- core$model
  regressors <- regressor_names(model)
  held <- paste(names(model$fixed), "=", signif(model$fixed, 4))
  toString(c(
    model_title(model), model$law, if (!model$constant) "no constant",
    if (length(regressors)) paste("with", paste(regressors, collapse = " + ")), if (length(model$fixed)) held
  ))
}

#' Refuse two fits that cannot be compared, and warn of those that cannot be nested
#'
#' @param small,large Lists from `fit_core()`.
#' @noRd
check_nested <- function(small, large) {
  if (!identical(small$data$y, large$data$y) || !identical(small$data$realized, large$data$realized)) {
    sizes <- c(length(small$data$y), length(large$data$y))
    abort(
      "argument", "The fits are not of the same observations",
      if (sizes[1] != sizes[2]) paste0(" (one has ", sizes[1], " and another ", sizes[2], ")"),
      ", so their likelihoods cannot be compared. Fit each to the same data."
    )
  }
  if (sum(small$estimated) == sum(large$estimated)) {
    abort("argument", "Two fits estimate as many coefficients as each other, so they are not nested. Use `AIC()`.")
  }
  doubt <- nesting_doubt(small, large)
  if (!is.null(doubt)) warn("nesting", "The test may not be valid: ", doubt, ".")
}

nesting_doubt <- function(small, large) {
  if (max(small$n_start, large$n_start) < length(small$data$y) || !has_converged(small) || !has_converged(large)) {
    "a fit is not at the maximum of the likelihood of these observations"
  } else if ("QMLE" %in% c(small$cond_dist, large$cond_dist)) {
    "a fit is by QMLE. Use the robust t-ratios"
  } else if (!could_nest(small, large)) {
    "the smaller model is not a special case of the larger. Use `AIC()`"
  } else if (large$loglik < small$loglik - 1e-4) {
    "the larger model has the lower likelihood, so the two are not nested, or their recursions start differently"
  } else if (isTRUE(large$estimated["threshold"]) && !isTRUE(small$estimated["threshold"])) {
    "the likelihood jumps with the threshold, so the statistic is not chi-squared"
  }
}

# The laws of which each is a special case or a limit. The normal is one of them all.
wider_laws <- list(
  std = c("sstd", "ghst", "ghyp"), ged = "sged", snorm = c("sstd", "sged"), nig = "ghyp", ghst = "ghyp"
)

#' Whether the orders, the mean, the law and the variance equation allow one fit to be a special case of another
#'
#' @param small,large Lists from `fit_core()`.
#' @noRd
could_nest <- function(small, large) {
  orders <- c("ar", "ma", "fractional", "p", "q")
  law <- small$model$law
  all(
    unlist(small$model[orders]) <= unlist(large$model[orders]), small$model$in_mean %in% c(0, large$model$in_mean),
    law == "norm" || large$model$law %in% c(law, wider_laws[[law]]), small$model$p == 0 || variance_nests(small, large)
  )
}

variance_nests <- function(small, large) {
  free_power <- function(core) {
    isTRUE(core$estimated[switch(core$model$variance, aparch = "delta", family = "lambda", "")])
  }
  powers <- c(small$properties$power, large$properties$power)
  kinds <- c(small$model$variance, large$model$variance)
  reaches_power <- if (free_power(large)) powers[1] > 0 else !free_power(small) && powers[1] == powers[2]
  same_shock <- kinds[1] == kinds[2] || all(kinds %in% c("gjr", "tgarch", "aparch", "family"))
  reaches_power && (same_shock || kinds[1] %in% c("garch", "igarch", "ewma"))
}
