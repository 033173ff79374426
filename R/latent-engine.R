# Stochastic volatility's side of the calls in engine.R. The arguments and results are as there.

#' Whether a model's volatility has a shock of its own, so that past returns do not reveal it
#'
#' @param model List from `garch_model()`.
#' @noRd
is_latent <- function(model) identical(model$variance, "sv")

#' @param model,data,robust_lags As for `engine_fit()`.
#' @noRd
latent_fit <- function(model, data, robust_lags) {
  result <- checked(rs_latent_fit(model, data, robust_lags))
  n <- length(data$y) - model$n_cond
  if (n < 100 && any(result$estimated)) {
    result$cautions <- c(sample = paste(
      n, "observations say little about a latent volatility, so the estimates and their errors are unreliable.",
      "Use several hundred."
    ))
  }
  result
}

#' `fit_pairs()`, where some of the models are latent
#'
#' @param models,datasets,robust_lags As for `engine_fit_many()`.
#' @param ... The other arguments of `fit_pairs()`.
#' @noRd
latent_fit_many <- function(models, datasets, robust_lags, ...) {
  n <- if (length(datasets)) max(length(models), length(datasets)) else 0
  jobs <- lapply(list(models, datasets, robust_lags), rep_len, n)
  undone <- list(kind = "interrupted", message = "Interrupted before this result was computed.")
  results <- rep(list(structure(undone, class = "rustgarch_failure")), n)
  for (group in split(seq_len(n), vapply(jobs[[1]], is_latent, NA))) {
    routine <- if (is_latent(jobs[[1]][[group[1]]])) rs_latent_fit_many else fit_pairs
    value <- routine(jobs[[1]][group], jobs[[2]][group], jobs[[3]][group], ...)
    if (is_failure(value)) {
      if (!is.null(value$finished) && !is_failure(value$finished)) {
        value$finished <- replace(results, group, value$finished)
      }
      return(value)
    }
    results[group] <- value
  }
  results
}

#' @param model List from `with_coef()`.
#' @param data,plan Lists, as for `rs_simulate()`.
#' @noRd
latent_simulate <- function(model, data, plan) {
  # Given shocks leave those of the volatility still to be drawn.
  if (!is.null(plan$innovations)) plan$seeds <- draw_seed()
  paths <- checked(rs_latent_simulate(model, data, plan, thread_count()))
  if (isTRUE(plan$returns_only)) {
    return(paths["y"])
  }
  c(paths, list(residuals = paths$y - if (model$constant) model$fixed[["mu"]] else 0))
}

#' The quantiles of later returns, or their means below those, in standard deviations from the mean
#'
#' A sum of returns is given the shape of the first of them, as it is for GARCH.
#'
#' @param model,coef,n_ahead,origins As for `engine_forecast()`. An origin may be 0.
#' @param y Double vector of returns.
#' @param p,measure As for `error_multiples()`.
#' @param cumulative Logical: whether a horizon stands for the sum of the returns up to it.
#' @return A matrix with a row for each horizon of each origin, and a column for each probability.
#' @noRd
latent_multiples <- function(model, coef, y, origins, n_ahead, p, measure, cumulative = FALSE) {
  horizon <- if (cumulative) 1 else n_ahead
  multiples <- checked(rs_latent_tails(with_coef(model, coef), y, as.double(origins), horizon, p, measure == "ES"))
  if (cumulative) multiples[rep(seq_along(origins), each = n_ahead), , drop = FALSE] else multiples
}

#' `latent_multiples()` for each row of a roll
#'
#' @param problem,settings,plan As for `roll_columns()`.
#' @param coef Double matrix with a row for each window.
#' @return A list of vectors, in the order of `risk_names()`.
#' @noRd
latent_roll_multiples <- function(problem, coef, settings, plan) {
  p <- settings$p_loss
  one_window <- function(i) {
    origins <- plan$to[i]:plan$last[i] - plan$from[i] + 1
    unknown <- matrix(NA_real_, length(origins) * settings$n_ahead, 2 * length(p))
    if (anyNA(coef[i, ])) {
      return(unknown)
    }
    y <- problem$data$y[plan$from[i]:plan$last[i]]
    measured <- function(measure) {
      latent_multiples(problem$model, coef[i, ], y, origins, settings$n_ahead, p, measure, settings$cumulative)
    }
    # A window whose likelihood is unbounded can have coefficients at which nothing can be computed.
    tryCatch(cbind(measured("VaR"), measured("ES")), rustgarch_parameter_error = function(error) unknown)
  }
  columns <- split_columns(do.call(rbind, lapply(seq_along(plan$to), one_window)))
  columns[order(rep(seq_along(p), 2))]
}
