# The engine's results, as the slots that rugarch's fits and filters have.

#' @param result List from `engine_fit()`.
#' @param problem List from `ugarch_problem()`.
#' @param seconds Number: how long the fit took.
#' @param errors List or NULL: for `fixed.se`, the result of `engine_filter()` that `@fit` takes its errors from.
#' @noRd
new_ugarch_fit <- function(result, problem, seconds = NA_real_, errors = NULL) {
  core <- ugarch_core(result, problem)
  model <- ugarch_model_with_data(core)
  shown <- core
  if (!is.null(errors)) {
    inference <- c("estimated", "hessian", "digits_lost", "scores", "vcov")
    shown[inference] <- errors[inference]
  }
  new_object(ugarch_class(core$spec, "fit"), core = core, model = model, fit = ugarch_fit_slot(shown, model, seconds))
}

#' @param result List from `engine_filter()`.
#' @param problem List from `ugarch_problem()`.
#' @param n_start Integer, as for `engine_filter()`.
#' @noRd
new_ugarch_filter <- function(result, problem, n_start = length(problem$data$y)) {
  core <- ugarch_core(result, problem, n_start)
  model <- ugarch_model_with_data(core)
  filter <- c(
    list(
      z = core$residuals / core$sigma, sigma = core$sigma, residuals = core$residuals, LLH = core$loglik,
      log.likelihoods = core$logliks, persistence = ugarch_persistence(core), distribution = core$model$law,
      ipars = model$pars
    ),
    ugarch_extra_series(core, 1)
  )
  new_object(ugarch_class(core$spec, "filter"), core = core, model = model, filter = filter)
}

#' @param result,problem,n_start As for `new_ugarch_filter()`.
#' @noRd
ugarch_core <- function(result, problem, n_start = length(problem$data$y)) {
  fit_core(
    result, problem$model, problem$data, problem$time,
    order = problem$spec@core$order, name = problem$name, n_start = n_start, spec = problem$spec,
    whole = problem$whole, robust_lags = problem$robust_lags, fixed_se = problem$fixed_se, doubts = problem$doubts
  )
}

#' The class of what a specification gives: a `ugarch_spec` gives a `ugarch_fit`, an `arfima_spec` an `arfima_fit`
#'
#' @param spec A `ugarch_spec` or `ugarch_multispec`.
#' @param kind String: what takes the place of "spec" in its class, such as "fit".
#' @noRd
ugarch_class <- function(spec, kind) sub("spec", kind, class(spec)[1], fixed = TRUE)

#' The `@model` slot of a fit or filter
#'
#' @param core List: the fit's `core`.
#' @noRd
ugarch_model_with_data <- function(core) {
  model <- core$spec@model
  whole <- ugarch_whole(core)
  n <- length(whole$data$y)
  dates <- remembered("ugarch dates", list(whole$time, n), ugarch_dates(whole$time, n))
  model$modeldata <- c(
    model$modeldata, list("T" = length(core$data$y)),
    if (!is.null(whole$data$realized)) list(realizedVol = as_xts(whole$data$realized, whole$time)),
    list(data = whole$data$y), dates
  )
  pars <- remembered("ugarch bounds", list(model$pars, core$model), with_default_bounds(model$pars, core$model))
  pars[core$order, 1] <- core$coef[core$order]
  model$pars <- pars
  model$n.start <- as.double(n - length(core$data$y))
  if (core$model$variance == "figarch") model$trunclag <- core$model$truncation
  if (core$model$known_scale) model <- c(model, intraday_slots(core))
  model
}

#' `@model$pars`, with the engine's bounds where the user set none
#'
#' @param pars Double matrix from `ugarch_pars()`.
#' @param model List from `garch_model()`.
#' @noRd
with_default_bounds <- function(pars, model) {
  parameters <- model_parameters(model)
  # The only finite bounds that depend on the unit are the tiny ones that keep a scale positive.
  scales <- parameters$name %in% c("omega", "sigma") & parameters$lower > 0
  defaults <- cbind(replace(parameters$lower, scales, 0), parameters$upper)
  given <- pars[parameters$name, c("LB", "UB"), drop = FALSE]
  pars[parameters$name, c("LB", "UB")] <- ifelse(is.na(given), defaults, given)
  pars
}

#' @param time List from `series_time()`.
#' @param n Integer: the number of periods.
#' @noRd
ugarch_dates <- function(time, n) {
  index <- xts_index(time, n)
  list(index = index, period = ugarch_period(time, index))
}

#' The usual step between observations
#'
#' @param time List from `series_time()`.
#' @param index Vector from `xts_index()`.
#' @noRd
ugarch_period <- function(time, index) {
  if (!has_dates(time) && inherits(index, "POSIXct")) {
    return(.difftime(1, "days"))
  }
  # The steps are ranked as numbers, because `diff()` is slow on dates.
  middle <- order(diff(as.double(index)))[max(1, length(index) %/% 2)]
  index[middle + 1] - index[middle]
}

#' The `@fit` slot, in which the Hessian, scores and terms are those of minus the log-likelihood
#'
#' @param core List: the fit's `core`.
#' @param model List: its `@model` slot.
#' @param seconds Number: how long the fit took.
#' @noRd
ugarch_fit_slot <- function(core, model, seconds) {
  n <- length(core$sigma)
  coef <- fit_coef(core)
  free <- estimated_names(core)
  place <- match(free, dimnames(core$hessian)[[1]])
  hessian <- `dimnames<-`(-core$hessian[place, place, drop = FALSE], NULL)
  plain <- ugarch_errors(core, coef, core$vcov$hessian[place, place, drop = FALSE])
  robust <- ugarch_errors(core, coef, core$vcov$robust[place, place, drop = FALSE])
  scores <- deferred("negate", core$scores, as.double(place))
  attributes(scores) <- list(dim = c(n, length(free)), dimnames = list(NULL, if (length(free)) free))
  code <- convergence_code(core)
  c(
    list(hessian = hessian, cvar = plain$cvar, var = deferred("*", core$sigma, core$sigma), sigma = core$sigma),
    ugarch_extra_series(core, -1),
    list(
      condH = core$digits_lost, z = deferred("/", core$residuals, core$sigma), LLH = core$loglik,
      log.likelihoods = deferred("negate", core$logliks, 1), residuals = core$residuals, coef = coef,
      robust.cvar = robust$cvar, A = hessian / n, B = hessian %*% robust$cvar %*% hessian / n, scores = scores,
      se.coef = plain$se, tval = plain$t, matcoef = plain$table,
      robust.se.coef = robust$se, robust.tval = robust$t, robust.matcoef = robust$table,
      fitted.values = deferred("-", core$data$y, core$residuals), convergence = code, kappa = ugarch_kappa(core),
      persistence = ugarch_persistence(core), timer = `attributes<-`(seconds, in_seconds), ipars = model$pars,
      solver = list(
        sol = list(pars = coef[free], convergence = code, values = -core$loglik, iterations = core$iterations),
        hess = NULL
      ),
      message = core$message
    )
  )
}

in_seconds <- attributes(.difftime(0, "secs"))

#' The mean of the shock term: of `z^2` in GARCH and of `abs(z)` in EGARCH. Other models have NULL.
#'
#' @param core List: the fit's `core`.
#' @noRd
ugarch_kappa <- function(core) {
  switch(core$model$variance, garch = 1, igarch = 1, egarch = law_shock_moment(core$model$law, core$coef, 1))
}

#' @param core List: the fit's `core`.
#' @param coef Named double vector from `fit_coef()`.
#' @param covariance Double matrix, for the coefficients that have standard errors.
#' @noRd
ugarch_errors <- function(core, coef, covariance) {
  table <- coef_table(core, covariance = covariance, estimate = coef)
  free <- dimnames(covariance)[[1]]
  dimnames(covariance) <- NULL
  list(cvar = covariance, se = c(table[free, 2], use.names = FALSE), t = `names<-`(table[free, 3], free), table = table)
}

#' The series that only the component and realized models have
#'
#' @param core List: the fit's `core`.
#' @param sign Number: -1 for a fit, which negates the terms of the likelihood, and 1 for a filter.
#' @noRd
ugarch_extra_series <- function(core, sign) {
  if (core$model$variance == "csgarch") {
    list(q = core$component)
  } else if (core$model$known_scale) {
    list(q = core$sigma / known_scale(core$data))
  } else if (core$model$variance == "realgarch") {
    list(
      u = core$measurement_residuals, tau = realized_leverage(core$coef, core$residuals / core$sigma),
      partial.log.likelihoods = sign * core$return_logliks
    )
  }
}

#' @param core List: a fit's `core`.
#' @noRd
convergence_code <- function(core) if (has_converged(core)) 0 else 1
