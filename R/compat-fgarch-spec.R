# fGarch's parameter list and presample, translated.

lagged_parameters <- c("ar", "ma", "alpha", "gamma", "beta")

#' fGarch's parameter list, with the defaults filled in
#'
#' @param given List, as the user gave it.
#' @param law String: the user's `cond.dist`.
#' @noRd
fgarch_parameters <- function(given, law) {
  values <- list(
    omega = 1e-6, alpha = 0.1, gamma = 0, beta = 0.8, mu = 0, ar = 0, ma = 0, delta = 2,
    skew = switch(law, snorm = , sstd = , sged = 0.9, jsu = , nig = , snig = , ghyp = , ghst = 0),
    shape = switch(law, norm = , snorm = , QMLE = NULL, ged = , sged = 2, ghst = 8, 4)
  )
  if (law == "ghyp") values$ghlambda <- -0.5
  given <- as.list(given)[lengths(given) > 0]
  if (any(grepl("[0-9]$", names(given)))) {
    # Where lags are named one by one, as by coef(), a model without any beta is ARCH.
    if ("alpha1" %in% names(given)) values$beta <- 0
    given <- by_kind(given)
  }
  warn_unused(given, names(values), "The parameter list of `garchSpec()`")
  for (name in intersect(names(given), names(Filter(is.null, values)))) warn_law_lacks(name, law)
  for (name in intersect(names(given), names(values))) {
    value <- given[[name]]
    if (name %in% lagged_parameters) check_count(length(value), paste0("length(", name, ")"), 1, limits$order)
    values[[name]] <- if (name %in% lagged_parameters) {
      vapply(unname(value), check_number, 0, name)
    } else {
      check_number(value, name)
    }
  }
  if (identical(values$gamma, 0)) values$gamma <- numeric(length(values$alpha))
  if (length(values$gamma) != length(values$alpha)) {
    abort(
      "parameter", "`gamma` has ", counted(length(values$gamma), "value"), " and `alpha` has ", length(values$alpha),
      ". Give one `gamma` for each `alpha`."
    )
  }
  values
}

#' The formula of the process that a parameter list describes
#'
#' @param values List from `fgarch_parameters()`.
#' @noRd
parameter_formula <- function(values) {
  order <- function(name) if (all(values[[name]] == 0)) 0 else as.double(length(values[[name]]))
  ar <- order("ar")
  ma <- order("ma")
  mean <- if (ar && ma) call("arma", ar, ma) else if (ar) call("ar", ar) else if (ma) call("ma", ma)
  q <- order("beta")
  name <- if (order("gamma") || values$delta != 2) "aparch" else if (q) "garch" else "arch"
  variance <- as.call(c(as.name(name), as.double(length(values$alpha)), if (q) q))
  bare_formula(NULL, sum_of(c(mean, variance)))
}

#' A parameter list as a vector with the engine's names
#'
#' @param values List from `fgarch_parameters()`.
#' @noRd
parameter_coef <- function(values) {
  unlist(unname(Map(function(value, name) {
    if (length(value)) stats::setNames(value, paste0(name, if (name %in% lagged_parameters) seq_along(value)))
  }, values, names(values))))
}

presample_columns <- list(NULL, c("z", "h", "y"))

#' fGarch's presample for a parameter list: normal shocks at the long-run levels. A formula has none.
#'
#' @param values List from `fgarch_parameters()`, or NULL.
#' @param model List from `garch_model()`.
#' @noRd
default_presample <- function(values, model) {
  if (is.null(values)) {
    return(matrix(numeric(), 0, 3, dimnames = presample_columns))
  }
  level <- function(constant, slope) if (slope < 1 - 1e-8) constant / (1 - slope) else constant
  cbind(
    z = stats::rnorm(max(longest_lag(model), lengths(values[c("ar", "ma")]))),
    h = if (values$omega > 0) level(values$omega, sum(values$alpha, values$beta)) else 1,
    y = level(values$mu, sum(values$ar))
  )
}

#' @param model List from `garch_model()`.
#' @noRd
longest_lag <- function(model) max(1, model$ar, model$ma, model$p, model$q)

#' @param presample Any value, as the user gave it.
#' @param model List from `garch_model()`.
#' @noRd
check_presample <- function(presample, model) {
  if (is.data.frame(presample)) presample <- as.matrix(presample)
  rows <- longest_lag(model)
  shaped <- all(is.numeric(presample), NCOL(presample) == 3, NROW(presample) >= rows)
  if (shaped && setequal(colnames(presample), presample_columns[[2]])) {
    presample <- presample[, presample_columns[[2]], drop = FALSE]
  }
  if (!shaped || !all(is.finite(presample), presample[, 2] > 0)) {
    abort(
      "argument", "`presample` must be a matrix of finite numbers with at least ", counted(rows, "row"), " and three ",
      "columns: the standardised shocks, the variances, which are positive, and the returns."
    )
  }
  matrix(as.double(presample), ncol = 3, dimnames = presample_columns)
}

#' A spec's presample, whose first row is the latest, as `engine_simulate()` takes it, or NULL
#'
#' @param presample The slot of that name.
#' @param process List from `known_process()`.
#' @noRd
engine_presample <- function(presample, process) {
  if (nrow(presample)) {
    presample <- presample[rev(seq_len(nrow(presample))), , drop = FALSE]
    sigma <- unname(presample[, "h"]^(1 / h_power(process)))
    list(y = unname(presample[, "y"]), residuals = unname(presample[, "z"]) * sigma, sigma = sigma)
  }
}
