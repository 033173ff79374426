#' Choose an ARFIMA model by an information criterion
#'
#' Fits every candidate with [arfimafit()]'s conventions, and ranks them. [garchSelect()] does this for models of
#' the volatility too.
#'
#' @param data The series, as for [ugarchfit()].
#' @param ar.max,ma.max Whole numbers: the highest orders.
#' @param criterion String: `"AIC"`, `"BIC"`, `"SIC"` (Shibata's) or `"HQIC"`, per observation.
#' @param method String: `"partial"` tries every pair of orders. `"full"` tries every subset of the lags, holding the
#'   others at zero, so `ar.max + ma.max` may then be at most 14.
#' @param arfima Logical: whether the models have fractional differencing. With `NULL`, both are tried; as in rugarch,
#'   the `"partial"` method tries both with `TRUE` too.
#' @param include.mean Logical: whether the models have `mu`. With `NULL`, both are tried.
#' @param distribution.model String: the distribution, as for [ugarchspec()].
#' @param external.regressors Regressors that every candidate has, or `NULL`.
#' @param return.all Logical: whether to return every fit, and the table in their order.
#' @param solver,solver.control,fit.control As for [arfimafit()].
#' @inheritParams ugarchboot
#' @return A list: `fit`, the best fit; and `rank.matrix`, with a row for each candidate, best first. Its columns are
#'   the orders (for `"full"`, a 0 or 1 for each lag), whether there is a mean, whether there is fractional
#'   differencing, the criterion, and whether the fit converged. The criterion is `NA` where it did not.
#' @examples
#' chosen <- autoarfima(LakeHuron - 579, ar.max = 2, ma.max = 2, criterion = "BIC")
#' head(chosen$rank.matrix)
#' coef(chosen$fit)
#' @export
autoarfima <- function(data, ar.max = 2, ma.max = 2, criterion = c("AIC", "BIC", "SIC", "HQIC"),
                       method = c("partial", "full"), arfima = FALSE, include.mean = NULL, distribution.model = "norm",
                       cluster = NULL, external.regressors = NULL, solver = "solnp", solver.control = list(),
                       fit.control = list(), return.all = FALSE) {
  criterion <- check_choice(criterion[1], c("AIC", "BIC", "SIC", "HQIC"), "criterion")
  subsets <- check_choice(if (is.character(method)) tolower(method[1]), c("partial", "full"), "method") == "full"
  grid <- arfima_grid(ar.max, ma.max, subsets, include.mean, arfima)
  problems <- arfima_problems(grid, data, distribution.model, external.regressors, fit.control)
  first <- problems[[1]]
  if (check_flag(return.all, "return.all")) {
    fits <- estimate_ugarch_many(length(problems), function(some) problems[some], cluster)
    results <- lapply(fits, function(fit) if (is_error(fit)) fit else stored(fit))
    return(list(fit = fits, rank.matrix = ranking_table(grid, results, criterion, length(first$data$y))))
  }
  results <- fit_many(lapply(problems, `[[`, "model"), list(first$data), series = FALSE, cluster = cluster)
  table <- ranking_table(grid, results, criterion, length(first$data$y))
  ranks <- order(table[, criterion])
  table <- table[ranks, , drop = FALSE]
  rownames(table) <- seq_along(ranks)
  list(fit = estimate_ugarch(problems[[ranks[1]]]), rank.matrix = table)
}

#' The candidates, one in each row, under rugarch's column names
#'
#' @param ar_max,ma_max,mean,fractional Any values: the user's `ar.max`, `ma.max`, `include.mean` and `arfima`.
#' @param subsets Logical: whether each lag is in or out by itself.
#' @noRd
arfima_grid <- function(ar_max, ma_max, subsets, mean, fractional) {
  orders <- c(check_count(ar_max, "ar.max", 0, limits$order), check_count(ma_max, "ma.max", 0, limits$order))
  means <- if (is.null(mean)) 0:1 else check_flag(mean, "include.mean")
  fractional <- if (is.null(fractional)) 0:1 else check_flag(fractional, "arfima")
  if (subsets && sum(orders) > 14) {
    abort("argument", "Trying every subset would mean 2^", sum(orders), " sets of lags. Keep `ar.max + ma.max` to 14, ",
          "or use `autoarfima(method = \"partial\")`.")
  }
  lags <- c(sprintf("ar%d", seq_len(orders[1])), sprintf("ma%d", seq_len(orders[2])))
  choices <- if (subsets) {
    c(stats::setNames(rep(list(0:1), length(lags)), lags), list(im = means, arf = fractional))
  } else {
    list(AR = 0:orders[1], MA = 0:orders[2], Mean = means, ARFIMA = 0:max(fractional))
  }
  grid <- as.matrix(expand.grid(lapply(choices, as.double)))
  # As in rugarch, plain noise about zero is no candidate, unless it is the only one.
  grid[rowSums(grid) > 0 | nrow(grid) == 1, , drop = FALSE]
}

#' A list like `ugarch_problem()`'s for each candidate
#'
#' @param grid Matrix from `arfima_grid()`.
#' @param data,law,regressors,control Any values: the user's `data`, `distribution.model`, `external.regressors` and
#'   `fit.control`.
#' @noRd
arfima_problems <- function(grid, data, law, regressors, control) {
  specs <- lapply(seq_len(nrow(grid)), function(i) candidate_spec(grid[i, ], law, regressors))
  first <- ugarch_problem(specs[[1]], as_read(read_series(data, "data", several = "first")), 0, control)
  # The candidates share their data and options, and differ in the mean's terms only.
  lapply(specs, function(spec) replace(first, c("spec", "model"), list(spec, stored(spec)$model)))
}

#' @param row Named double vector: a row of `arfima_grid()`.
#' @param law,regressors Any values: the user's `distribution.model` and `external.regressors`.
#' @noRd
candidate_spec <- function(row, law, regressors) {
  lags <- utils::head(row, -2)
  flags <- utils::tail(row, 2) == 1
  skipped <- NULL
  if (!"AR" %in% names(lags)) {
    used <- lapply(c("ar", "ma"), function(kind) lags[startsWith(as.character(names(lags)), kind)])
    used <- lapply(used, function(included) included[seq_len(max(which(included == 1), 0))])
    skipped <- unlist(used)[unlist(used) == 0]
    lags <- lengths(used)
  }
  terms <- list(armaOrder = lags, include.mean = flags[[1]], arfima = flags[[2]], external.regressors = regressors)
  arfimaspec(terms, law, fixed.pars = skipped)
}

#' @param grid Matrix from `arfima_grid()`.
#' @param results List with an `engine_fit()` result, a failure or an error for each row.
#' @param criterion String.
#' @param n Integer: the observations.
#' @noRd
ranking_table <- function(grid, results, criterion, n) {
  values <- vapply(results, function(result) {
    usable <- !is_error(result) && is_usable_fit(result)
    if (usable) information_criteria(result$loglik, sum(result$estimated), n)[[criterion]] else NA
  }, 0)
  if (all(is.na(values))) abort("convergence", "None of the candidates could be fitted. ", results[[1]]$message)
  table <- cbind(grid, values, converged = !is.na(values))
  colnames(table)[ncol(grid) + 1] <- criterion
  table
}
