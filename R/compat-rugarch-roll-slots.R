# The engine's windows, as the slots that rugarch's roll has.

#' @param core List: `model`, `data`, `time` and `spec`, as from `ugarch_problem()`; `settings`, the user's; `plan`,
#'   from `window_plan()`; and `result`, from `roll_windows()`.
#' @param started POSIXct: when the work began.
#' @noRd
new_ugarch_roll <- function(core, started) {
  plan <- core$plan
  index <- xts_index(core$time, length(core$data$y))
  unfinished <- unfinished_windows(core)
  warn_unfinished(core$result, unfinished)
  forecast <- roll_forecast_slot(core, make.unique(format(index[core$result$origin + 1])))
  realized <- if (core$model$variance == "realgarch") roll_realized(core)
  if (length(realized)) forecast$density[c("RVol", "RVolForecast")] <- realized[c("observed", "forecast")]
  model <- c(
    list(spec = core$spec, data = core$data$y, index = index, period = ugarch_period(core$time, index)),
    core$settings,
    list(
      coef = roll_coef_slot(core, index[plan$to]), rollind = .mapply(`:`, list(plan$from, plan$last + 1L), NULL),
      out.sample = plan$last - plan$to + 1, loglik = core$result$loglik
    ),
    realized["partial.loglik"], if (length(unfinished)) list(noncidx = unfinished),
    list(elapsed = .difftime(as.double(Sys.time()) - as.double(started), "secs"))
  )
  new_object(ugarch_class(core$spec, "roll"), model = model, forecast = forecast, core = core)
}

#' What a roll of realized GARCH adds
#'
#' @param core List: a roll's `core`.
#' @return A list: `partial.loglik`, that of the returns in each window; and the realized volatility of each period that
#'   was forecast, `observed`, with its `forecast`.
#' @noRd
roll_realized <- function(core) {
  result <- core$result
  partial <- rep(NA_real_, length(result$loglik))
  forecast <- rep(NA_real_, length(result$origin))
  for (i in which(!is.na(result$loglik))) {
    from <- core$plan$from[i]
    size <- core$plan$to[i] - from + 1L
    rows <- function(n) data_rows(core$data, from - 1 + seq_len(n))
    partial[i] <- sum(engine_filter(core$model, result$coef[i, ], rows(size))$return_logliks)
    origins <- result$origin[result$window == i] - from + 1L
    known <- rows(max(origins) + 1)
    future <- data_rows(known, origins + 1)
    ahead <- engine_forecast(core$model, result$coef[i, ], known, 1L, origins, future, size)
    forecast[result$window == i] <- ahead$realized
  }
  list(partial.loglik = partial, observed = core$data$realized[result$origin + 1], forecast = forecast)
}

#' @param result List from `roll_windows()`, which has itself warned of an interrupt.
#' @param windows Integer vector: those that are not at a verified maximum.
#' @noRd
warn_unfinished <- function(result, windows) {
  windows <- windows[result$status[windows] != "interrupted"]
  if (length(windows)) {
    warn("convergence", length(windows), " of ", counted(length(result$status), "window"), " did not converge; ",
         "`convergence()` lists them, and `resume()` tries again. Window ", windows[1], ": ",
         result$message[windows[1]])
  }
}

#' @param core List: a roll's `core`.
#' @param dates Character vector: the date of each forecast.
#' @noRd
roll_forecast_slot <- function(core, dates) {
  result <- core$result
  law_column <- function(name) {
    if (name %in% colnames(result$coef)) unname(result$coef[result$window, name]) else numeric(length(dates))
  }
  as_table <- function(columns) structure(columns, class = "data.frame", row.names = dates)
  realized <- core$data$y[result$origin + 1]
  density <- list(
    Mu = as.vector(result$mean), Sigma = as.vector(result$sigma), Skew = law_column("skew"),
    Shape = law_column("shape"), "Shape(GIG)" = law_column("ghlambda"), Realized = realized
  )
  levels <- core$settings$VaR.alpha
  risk <- if (core$settings$calculate.VaR) {
    limits <- lapply(levels, roll_quantile, core = core)
    names(limits) <- remembered("level names", levels, level_names(levels))
    as_table(c(limits, list(realized = realized)))
  }
  list(VaR = risk, density = as_table(density))
}

#' @param levels Double vector of probabilities.
#' @noRd
level_names <- function(levels) {
  percent <- round(levels, 2) * 100
  paste0("alpha(", rugarch_label(if (anyDuplicated(percent)) 100 * levels else percent), "%)")
}

#' The coefficients of the law in some windows, as the `law_*()` functions take them
#'
#' @param core List: a roll's `core`.
#' @param windows Integer vector.
#' @noRd
roll_law_coef <- function(core, windows) core$result$coef[windows, , drop = FALSE]

#' The quantile of each forecast, or NA where its window has no estimates
#'
#' @param p Number: a probability.
#' @param core List: a roll's `core`.
#' @noRd
roll_quantile <- function(p, core) {
  result <- core$result
  known <- which(!is.na(result$loglik))
  z <- rep(NA_real_, length(result$loglik))
  if (length(known)) z[known] <- law_quantile(core$model$law, rep(p, length(known)), roll_law_coef(core, known))
  as.vector(result$mean + result$sigma * z[result$window])
}

#' Each window's last date and table of coefficients
#'
#' @param core List: a roll's `core`.
#' @param ends Vector of dates.
#' @noRd
roll_coef_slot <- function(core, ends) {
  # `[` on dates, once for each of thousands of windows, would take as long as the fits.
  dates <- lapply(as.vector(unclass(ends)), `attributes<-`, attributes(ends))
  tables <- if (core$settings$keep.coef) roll_coef_tables(core) else list(NA)
  .mapply(list, list(index = dates, coef = tables), NULL)
}

#' @param core List: a roll's `core`.
#' @noRd
roll_coef_tables <- function(core) {
  order <- stored(core$spec)$order
  estimate <- core$result$coef[, order, drop = FALSE]
  error <- core$result$robust_se[, order, drop = FALSE]
  ratio <- estimate / error
  values <- cbind(estimate, error, ratio, 2 * stats::pnorm(-abs(ratio)))
  dimnames(values) <- NULL
  columns <- c(" Estimate", " Std. Error", " t value", "Pr(>|t|)")
  shape <- list(dim = c(length(order), 4L), dimnames = list(order, columns))
  lapply(seq_len(nrow(values)), function(window) `attributes<-`(values[window, ], shape))
}
