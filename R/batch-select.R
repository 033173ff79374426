#' Choose among models by an information criterion
#'
#' Fits every combination of the given variance equations, orders and laws, in parallel, and ranks them. With \eqn{L}
#' the log-likelihood, \eqn{k} the number of estimated coefficients and \eqn{n} that of the observations, each
#' criterion is \eqn{-2L} plus a penalty, and the lowest is best:
#'
#' | Criterion | Penalty |
#' |---|---|
#' | AIC | \eqn{2k} |
#' | AICc | \eqn{2kn / (n - k - 1)} |
#' | BIC | \eqn{k \log n}{k log(n)} |
#' | HQ | \eqn{2k \log \log n}{2k log(log(n))} |
#'
#' All candidates are compared over the same observations, and start their recursions by the same rule:
#' `init.rec = "presample"`, unless you give another. An ARMA mean sets its first residuals to zero, which would
#' flatter the higher orders. So where any candidate has one, the first `max(ar, ma)` observations are left out of
#' every \eqn{L}, which then differs a little from the `logLik()` of the fit. Candidates that failed or did not
#' converge come last.
#'
#' @param data The returns, as for [garchFit()].
#' @param models Character vector of variance terms, such as `"garch"` or `"aparch"`: see [garch-terms]. Or a list of
#'   formulas or of results of [garchSpec()], for candidates with regressors or other terms, which then state their own
#'   orders.
#' @param p,q Integer vectors: the lags of the shocks and of the variance to try. `p = 0` is a constant variance, and
#'   is tried only with `q = 0`.
#' @param ar,ma Integer vectors: the ARMA orders to try.
#' @param cond.dist Character vector: the laws to try, as in [garchFit()]. Unless it is given, a `garchSpec()` keeps
#'   its own.
#' @param criterion String: `"AICc"`, `"AIC"`, `"BIC"` or `"HQ"`.
#' @param ... Further arguments of [garchFit()], by name, for all candidates. For `print()`, arguments of
#'   [print.data.frame()].
#' @param cluster A cluster from [parallel::makeCluster()], or `NULL`: see [rustgarch-parallel].
#' @param x A result of `garchSelect()`.
#' @param digits Integer: the significant digits to print.
#' @return A data frame of class `garch_selection`, best first: `model`; `cond.dist`; `npar`, which is \eqn{k};
#'   `logLik`; the four criteria, as totals; `delta`, the chosen criterion less the best; and `status`, as in
#'   [garchFitMany()]. [garchPick()] gives the best fit, or that of any other row.
#' @seealso [anova.garch_fit()], to test nested models, and [garchIdentify()].
#' @examples
#' ftse <- 100 * diff(log(EuStockMarkets[, "FTSE"]))
#' ranking <- garchSelect(ftse, ar = 0:1)
#' ranking
#' coef(garchPick(ranking))
#'
#' garchSelect(ftse, "garch", p = 1:3, q = 0:1, cond.dist = "norm", criterion = "BIC")
#' garchSelect(ftse, list(~ garch(1, 1), ~ inmean("sd") + garch(1, 1), ~ ewma()), cond.dist = "std")
#' @export
garchSelect <- function(data, models = c("garch", "gjr", "egarch"), p = 1, q = 1, ar = 0, ma = 0,
                        cond.dist = c("norm", "std"), criterion = c("AICc", "AIC", "BIC", "HQ"), ..., cluster = NULL) {
  if (missing(data) || inherits(data, "formula") || is(data, "garch_spec")) {
    abort("argument", "Give the returns first, as in `garchSelect(returns, models = c(\"garch\", \"gjr\"))`.")
  }
  criterion <- check_choice(criterion, c("AICc", "AIC", "BIC", "HQ"), "criterion")
  formulas <- if (is.character(models)) {
    order_formulas(models, list(p = p, q = q, ar = ar, ma = ma))
  } else {
    given_formulas(models, intersect(names(match.call()), c("p", "q", "ar", "ma")))
  }
  options <- read_options(list(...), "`garchSelect()`", setdiff(names(formals(garchSelect)), "..."))
  options$init.rec <- options$init.rec %||% "presample"
  problems <- candidate_problems(formulas, cond.dist, !missing(cond.dist), data, options, parent.frame())
  skipped <- max(vapply(problems, function(problem) zeroed_residuals(problem$model), 0))
  results <- fit_problems(problems, series = skipped > 0, cluster)
  n <- length(problems[[1]]$data$y) - skipped
  columns <- c(candidate_names(problems), criterion_columns(results, n, skipped))
  status <- vapply(results, `[[`, "", "status")
  key <- c("model", "cond.dist")
  names(problems) <- row_keys(columns, key)
  warn_unsound(status, vapply(results, `[[`, "", "message"), names(problems), "models")
  ranks <- order(!status %in% sound_statuses, columns[[criterion]])
  columns <- c(columns, list(delta = columns[[criterion]] - columns[[criterion]][ranks[1]], status = status))
  record <- list(key = key, problems = problems, criterion = criterion, n = n)
  new_table(lapply(columns, `[`, ranks), "garch_selection", record)
}

most_candidates <- 10000

#' A formula for each combination of variance term and orders
#'
#' @param models Character vector.
#' @param orders List of `p`, `q`, `ar` and `ma`, as the user gave them.
#' @noRd
order_formulas <- function(models, orders) {
  orders <- Map(function(values, arg) {
    unique(vapply(if (length(values)) values else list(values), check_count, 0L, arg, 0, limits$order))
  }, orders, names(orders))
  terms <- setdiff(names(variance_terms), "realgarch")
  models <- unique(vapply(tolower(models), check_choice, "", terms, "models"))
  check_count(prod(lengths(orders), length(models)), "the number of candidates", 1, most_candidates)
  grid <- expand.grid(c(orders, list(model = models)), stringsAsFactors = FALSE)
  grid <- grid[grid$model == "ewma" | grid$p > 0 | (grid$q == 0 & grid$model != "igarch"), ]
  grid <- grid[grid$model != "igarch" | grid$q > 0, ]
  if (!nrow(grid)) abort("argument", "`p` and `q` give no model: `p = 0` needs `q = 0`, and IGARCH needs both above 0.")
  variance <- ifelse(grid$p == 0, "garch(0, 0)", sprintf("%s(%d, %d)", grid$model, grid$p, grid$q))
  variance[grid$model == "arch" & grid$p > 0] <- sprintf("garch(%d, 0)", grid$p[grid$model == "arch" & grid$p > 0])
  variance[grid$model == "ewma"] <- "ewma()"
  mean <- ifelse(grid$ar + grid$ma > 0, sprintf("arma(%d, %d) + ", grid$ar, grid$ma), "")
  as.list(unique(paste0("~ ", mean, variance)))
}

#' @param models Any value other than a character vector, as the user gave it.
#' @param orders Character vector: the orders that were given as well.
#' @noRd
given_formulas <- function(models, orders) {
  if (!is.list(models)) models <- list(models)
  is_model <- function(model) is.language(model) || is.character(model) || is(model, "fgarch_spec")
  if (!length(models) || !all(vapply(models, is_model, NA))) {
    abort("argument", "`models` must be names, such as `c(\"garch\", \"gjr\")`, or a list of formulas or specs.")
  }
  if (length(orders)) {
    abort("argument", "`", orders[1], "` goes with names of models. Write the orders into the formulas in `models`.")
  }
  models
}

#' A `garch_problem()` for each formula and law, all with the same observations
#'
#' @param formulas List of formulas, their texts, or specs.
#' @param laws Any value, as the user gave it for `cond.dist`.
#' @param override Logical: whether `laws` replace a spec's own.
#' @param data,options,env As for `garch_problem()`.
#' @noRd
candidate_problems <- function(formulas, laws, override, data, options, env) {
  if (!is.character(laws) || !length(laws)) law_name(laws %||% NA)
  laws <- unique(vapply(laws, law_name, ""))
  check_count(length(formulas) * length(laws), "the number of candidates", 1, most_candidates)
  for_each_law <- function(formula) {
    each <- if (is(formula, "fgarch_spec") && !override) list(NULL) else lapply(laws, function(law) c(cond.dist = law))
    lapply(unname(each), function(law) garch_problem(formula, data, options = c(options, law), env = env))
  }
  common_periods(once_each(do.call(c, lapply(unname(formulas), for_each_law))))
}

#' Evaluate code, passing on each distinct warning or message only once
#'
#' @param code An expression.
#' @noRd
once_each <- function(code) {
  seen <- character()
  first_only <- function(condition) {
    text <- conditionMessage(condition)
    if (text %in% seen) tryInvokeRestart(if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage")
    seen <<- c(seen, text)
  }
  withCallingHandlers(code, warning = first_only, message = first_only)
}

#' Shorten problems to the periods that they all have, since lagged regressors drop some
#'
#' @param problems List of `garch_problem()` results.
#' @noRd
common_periods <- function(problems) {
  periods <- lapply(problems, `[[`, "rows")
  common <- Reduce(intersect, unique(periods))
  problems <- Map(function(problem, own) {
    if (length(own) > length(common)) {
      rows <- match(common, own)
      problem[c("data", "time", "rows")] <- list(data_rows(problem$data, rows), time_rows(problem$time, rows), common)
    }
    problem
  }, problems, periods)
  observed <- lapply(problems, function(problem) problem$data[c("y", "realized")])
  if (!length(common) || !all(vapply(observed, identical, NA, observed[[1]]))) {
    abort(
      "model", "The candidates do not explain the same observations, so their likelihoods cannot be compared. Give ",
      "them one left side, and compare `realgarch()` only with itself."
    )
  }
  # One copy of the returns serves all.
  lapply(problems, function(problem) replace(problem, "data", list(replace(problem$data, "y", observed[[1]]["y"]))))
}

#' @param model List from `garch_model()`.
#' @noRd
zeroed_residuals <- function(model) if (model$mean_form == "intercept") max(model$ar, model$ma) else 0

#' The columns `model` and `cond.dist`, which together tell the candidates apart
#'
#' @param problems List of `garch_problem()` results.
#' @noRd
candidate_names <- function(problems) {
  title <- function(problem) {
    model <- problem$model
    regressors <- c(model$mean_regressors, model$variance_regressors)
    fixed <- model$fixed[!names(model$fixed) %in% problem$hidden]
    flags <- c("no mu" = !model$constant, "variance in mean" = model$in_mean == 2, targeted = model$targeting > 0)
    details <- c(regressors, sprintf("%s = %.4g", names(fixed), fixed), names(which(flags)))
    paste0(model_title(model), if (length(details)) paste0(" [", toString(details), "]"))
  }
  laws <- vapply(problems, `[[`, "", "cond_dist")
  titles <- stats::ave(vapply(problems, title, ""), laws, FUN = function(titles) make.unique(titles, " #"))
  list(model = titles, cond.dist = laws)
}

#' @param results List from `fit_problems()`.
#' @param n Integer: the observations compared.
#' @param skipped Integer: the leading ones that are not.
#' @noRd
criterion_columns <- function(results, n, skipped) {
  loglik <- result_column(results, function(result) result$loglik - sum(result[["logliks"]][seq_len(skipped)]))
  k <- result_column(results, function(result) sum(result$estimated))
  penalties <- list(AICc = 2 * k * n / pmax(n - k - 1, 0), AIC = 2 * k, BIC = k * log(n), HQ = 2 * k * log(log(n)))
  c(list(npar = as.integer(k), logLik = loglik), lapply(penalties, `-`, 2 * loglik))
}

#' @rdname garchSelect
#' @export
print.garch_selection <- function(x, digits = 6, ...) {
  record <- table_record(x)
  cat(counted(nrow(x), "model"), " ranked by ", record$criterion, ", over ", record$n, " observations\n\n", sep = "")
  shown <- x[setdiff(names(x), setdiff(c("AICc", "AIC", "BIC", "HQ"), record$criterion))]
  shown$delta <- round(shown$delta, 2)
  print_rows(shown, digits, 60, ...)
  cat("\ngarchPick() gives the first row's fit, and as.data.frame() all four criteria.\n")
  invisible(x)
}
