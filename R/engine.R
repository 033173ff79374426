# The calls into Rust that take a model. Throughout, `model` is a list from `garch_model()`, `data` is one from
# `garch_data()`, and `coef` is a named double vector in any order, which overrides `model$fixed`. Implied
# coefficients are recomputed, except that a targeted `omega` is used as given where `coef` has it.
# Stochastic volatility has routines of its own, with the same results.

#' Estimate a model
#'
#' Not converging is reported in the result; the caller warns, through `warn_status()`.
#'
#' @param model,data Lists.
#' @param robust_lags Integer: the Newey-West lags in the robust covariance; 0 is Bollerslev and Wooldridge's.
#' @return A list:
#' * `coef`: every coefficient, named. `estimated`: named logical, FALSE where fixed or implied.
#' * `loglik`, and its terms `logliks`. Realized GARCH has the joint ones, and `return_logliks` besides.
#' * `residuals`, `sigma`; `component`, the permanent variance of the component model; and
#'   `measurement_residuals`, those of realized GARCH. Stochastic volatility adds `filtered_sigma`,
#'   `smoothed_sigma` and `quantile_residuals`; its `sigma` too is the residual's standard deviation given the past.
#' * `status`: "converged", "boundary", "not converged", "unbounded" or "fixed" (nothing was estimated).
#'   `bounds`: the names of the coefficients on a bound and of binding constraints, such as "persistence".
#'   `message`: the status as a sentence. `iterations`, `starts`: Newton steps taken, and starting points tried.
#' * `gradient`, `hessian` (of the log-likelihood) and `scores` (periods in rows), for the estimated coefficients.
#'   Reading the scores for the first time costs a pass over the data.
#' * `vcov`: the matrices `hessian`, `opg` and `robust`, with NA where there is no standard error.
#'   `vcov_note`: the reason for any NA, or "".
#' * `properties`: as from `engine_properties()`.
#' @noRd
engine_fit <- function(model, data, robust_lags = 0L) {
  if (is_latent(model)) latent_fit(model, data, robust_lags) else checked(rs_fit(model, data, robust_lags))
}

# The elements of a result that have a value for each period.
period_series <- c(
  "logliks", "return_logliks", "residuals", "sigma", "component", "measurement_residuals", "filtered_sigma",
  "smoothed_sigma", "quantile_residuals"
)

#' Run a model over data at given coefficients
#'
#' @param model,data Lists.
#' @param coef Named double vector.
#' @param n_start Integer: the leading observations that the start-up of the recursion may use.
#' @param errors_for Character vector: the coefficients to treat as estimated, for standard errors.
#' @param robust_lags Integer, as for `engine_fit()`.
#' @return A list like `engine_fit()`'s, with status "fixed".
#' @noRd
engine_filter <- function(model, coef, data, n_start = length(data$y), errors_for = character(), robust_lags = 0L) {
  if (is_latent(model)) {
    return(checked(rs_latent_filter(with_coef(model, coef), data, errors_for, robust_lags)))
  }
  checked(rs_filter(with_coef(model, coef), data, n_start, errors_for, robust_lags))
}

#' What the coefficients imply
#'
#' @param model List.
#' @param coef Named double vector.
#' @param data List, or NULL: regressors enter at their means in it, or else as zero.
#' @return A list: `persistence`, `halflife`, `variance` (the long-run state, as a variance) and `mean`; the
#'   long-run figures are Inf or NA where they do not exist. `power`: the power of sigma that the equation
#'   models, 0 for its logarithm. `coef`: every coefficient, implied ones included.
#' @noRd
engine_properties <- function(model, coef, data = NULL) {
  if (is_latent(model)) {
    return(checked(rs_latent_properties(with_coef(model, coef))))
  }
  checked(rs_properties(with_coef(model, coef), data))
}

#' The moments of the residuals that the coefficients imply
#'
#' @param model List.
#' @param coef Named double vector.
#' @param lag_max Integer: the last lag of the autocorrelations.
#' @param data List or NULL, as for `engine_properties()`.
#' @return A list: `variance`, `kurtosis`, `persistence`, `halflife`, `acf` (of the squares, from lag 1), `method`
#'   ("closed form" or "simulation") and `note`, which says what does not exist.
#' @noRd
engine_moments <- function(model, coef, lag_max, data = NULL) {
  if (is_latent(model)) {
    return(checked(rs_latent_moments(with_coef(model, coef), lag_max)))
  }
  # A fixed seed makes the figures repeatable, and leaves R's generator alone.
  checked(rs_moments(with_coef(model, coef), lag_max, data, 1, thread_count()))
}

#' The next variance after each of some residuals, all else being at its long-run level
#'
#' @param model List.
#' @param coef Named double vector.
#' @param residuals Double vector.
#' @param variance Number: the current variance.
#' @param data List or NULL, as for `engine_properties()`.
#' @noRd
engine_news_impact <- function(model, coef, residuals, variance, data = NULL) {
  if (is_latent(model)) {
    abort(
      "model", "Stochastic volatility has no news impact curve, because its volatility is moved by a shock of its own ",
      "and not by returns. `volatility(fit, \"filtered\")` shows what each return reveals about it."
    )
  }
  checked(rs_news_impact(with_coef(model, coef), as.double(residuals), variance, data))
}

#' Forecast from one origin or many
#'
#' @param model,data Lists.
#' @param coef Named double vector.
#' @param n_ahead Integer: the horizon.
#' @param origins Integer vector: how many observations are known at each origin.
#' @param future List like `garch_data()`'s, whose `mean_x` and `variance_x` have a row for every period from
#'   `min(origins) + 1` to `max(origins) + n_ahead`.
#' @param n_start Integer, as for `engine_filter()`.
#' @return A list of matrices, horizons by origins: `mean`; `sigma`; `error`, the standard deviation of the
#'   forecast error; `sum_error`, that of the cumulative return; and, where the model has them, `component` and
#'   `realized`.
#' @noRd
engine_forecast <- function(model, coef, data, n_ahead, origins = length(data$y), future = NULL,
                            n_start = min(origins)) {
  check_cells(n_ahead, length(origins), copies = 20)
  if (is_latent(model)) {
    return(checked(rs_latent_forecast(with_coef(model, coef), data$y, as.double(origins), n_ahead)))
  }
  checked(rs_forecast(with_coef(model, coef), data, n_start, as.double(origins), n_ahead, future))
}

#' Simulate paths
#'
#' @param model List.
#' @param coef Named double vector.
#' @param n,paths Integers: the periods kept, and the number of paths.
#' @param burn Integer: the periods simulated first and dropped.
#' @param data List, to start from its end, or NULL, to start from the long-run levels.
#' @param presample List of double vectors, oldest first, that replace the latest periods of that start: any of
#'   `y`, `residuals`, `sigma`, `component`, `realized` and the matrix `mean_x`. A model with no long-run variance
#'   needs `sigma` or `data`.
#' @param future List like `garch_data()`'s, with `burn + n` rows of each regressor, or that many for each path.
#' @param innovations Double matrix of standardised shocks, `burn + n` by `paths`, or NULL to draw them.
#' @param pool Double vector to draw the shocks from, with replacement, or NULL for the law.
#' @param seeds Double vector of whole numbers: one for all paths, or one for each.
#' @param n_start Integer, as for `engine_filter()`.
#' @param returns_only Logical: whether the series other than `y` may be left out, to save memory.
#' @return A list of matrices, `n` by `paths`: `y`, `sigma`, `residuals` and, where the model has them,
#'   `component` and `realized`.
#' @noRd
engine_simulate <- function(model, coef, n, paths = 1L, burn = 0L, data = NULL, presample = NULL, future = NULL,
                            innovations = NULL, pool = NULL, seeds = draw_seed(), n_start = length(data$y),
                            returns_only = FALSE) {
  check_cells(as.double(n) + burn, paths)
  check_cells(n, paths, copies = if (returns_only) 1 else 3 + model$variance %in% c("csgarch", "realgarch"))
  plan <- list(
    n = n, paths = paths, burn = burn, presample = presample, future = future, innovations = innovations,
    pool = pool, seeds = as.double(seeds), n_start = n_start, progress = interactive(), returns_only = returns_only
  )
  if (is_latent(model)) {
    return(latent_simulate(with_coef(model, coef), data, plan))
  }
  checked(rs_simulate(with_coef(model, coef), data, plan, thread_count()))
}

#' A seed for Rust's generators, drawn from R's so that `set.seed()` governs them
#' @noRd
draw_seed <- function() sum(floor(stats::runif(2) * 2^26) * c(2^26, 1))

#' @param model List.
#' @param coef Named double vector.
#' @noRd
with_coef <- function(model, coef) {
  model$fixed[names(coef)] <- coef
  if ("omega" %in% names(coef)) model$targeting <- FALSE
  model
}

#' @param periods,paths Numbers: the size of a table of forecasts or simulations.
#' @param copies Number: how many tables of that size the job holds at one time, to check the memory for.
#' @noRd
check_cells <- function(periods, paths, copies = 0) {
  if (as.double(periods) * paths > limits$cells) {
    sizes <- format(c(periods, paths, limits$cells), big.mark = ",", scientific = FALSE, trim = TRUE)
    abort(
      "argument", sizes[1], " periods for each of ", sizes[2], " paths or origins exceed the limit of ", sizes[3],
      " values. Ask for fewer, or work in parts."
    )
  }
  check_memory(as.double(periods) * paths * copies)
}
