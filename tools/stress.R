# Fits random models to awkward series, and checks every claim of convergence from outside the optimiser.
# Usage: Rscript tools/stress.R [CASES [FIRST_SEED]], with the package installed.
suppressMessages(library(rustgarch))
arguments <- as.integer(commandArgs(trailingOnly = TRUE))
seeds <- c(arguments[-1], 1)[1] + seq_len(c(arguments, 1000)[1]) - 1
stocks <- unclass(diff(log(EuStockMarkets)))

series <- list(
  stock = function(n) stocks[sample(nrow(stocks) - n, 1) + seq_len(n), sample(4, 1)],
  white = rnorm,
  cauchy = rcauchy,
  zeros = function(n) rnorm(n) * (runif(n) < 0.15),
  spikes = function(n) replace(rnorm(n), sample(n, 2), c(20, -20)),
  growing = function(n) rnorm(n) * exp(8 * seq_len(n) / n),
  ticks = function(n) round(rt(n, 4)),
  level_shift = function(n) rnorm(n) + 10 * (seq_len(n) > n / 2)
)
variances <- c(
  "garch(%d, %d)", "igarch(%d, %d)", "gjr(%d, %d)", "tgarch(%d, %d)", "aparch(%d, %d)", "egarch(%d, %d)",
  "qgarch(%d, %d)", "nagarch(%d, %d)", "fgarch(%d, %d)", "csgarch(%d, %d)", "figarch(%d, %d, trunclag = 50)",
  "garch(%d, %d, targeting = TRUE)"
)
means <- c("0", "1", "1", "1", "ar(1)", "ma(2)", "arma(1, 1)", "inmean('sd')", "arfima(0, 0)")
laws <- c("norm", "norm", "std", "std", "sstd", "snorm", "ged", "sged", "jsu", "nig")

# The most that a small move of one coefficient gains. Moves that leave the model's region are not tried.
nearby_gain <- function(fit, formula, y, law) {
  estimates <- coef(fit)[rownames(vcov(fit))]
  status <- garchStatus(fit)
  movable <- setdiff(names(estimates), status$bounds)
  if (!all(status$bounds %in% names(estimates))) movable <- intersect(movable, c("mu", "archm", "shape", "skew"))
  gain <- function(name, share) {
    moved <- replace(estimates, name, estimates[[name]] * (1 + share))
    tryCatch(logLik(garchFit(formula, y, cond.dist = law, fixed = moved)) - logLik(fit), rustgarch_error = \(e) -Inf)
  }
  max(-Inf, unlist(lapply(movable, function(name) c(gain(name, 1e-5), gain(name, -1e-5)))))
}

run_case <- function(seed) {
  set.seed(seed)
  kind <- sample(names(series), 1)
  y <- series[[kind]](sample(c(30, 100, 250, 1000), 1)) * 10^runif(1, -4, 4)
  orders <- sample(1:2, 2, replace = TRUE, prob = c(0.85, 0.15))
  model <- paste("~", sample(means, 1), "+", sprintf(sample(variances, 1), orders[1], orders[2]))
  law <- sample(laws, 1)
  case <- data.frame(seed, kind, n = length(y), model, law, status = "", gain = NA, seconds = NA)
  tryCatch({
    case$seconds <- system.time(fit <- garchFit(as.formula(model), y, cond.dist = law), gcFirst = FALSE)[[1]]
    capture.output(show(fit))
    case$status <- garchStatus(fit)$status
    if (garchStatus(fit)$converged) case$gain <- nearby_gain(fit, as.formula(model), y, law)
    case
  }, error = function(e) {
    refused <- inherits(e, "rustgarch_error") && !inherits(e, "rustgarch_internal_error")
    message("seed ", seed, ": ", conditionMessage(e))
    replace(case, "status", if (refused) "refused" else "CRASHED")
  })
}

cases <- do.call(rbind, lapply(seeds, function(seed) suppressWarnings(run_case(seed))))
print(table(cases$kind, cases$status))
cat("\nSlowest fit:", max(cases$seconds, na.rm = TRUE), "s\n")
faults <- subset(cases, status == "CRASHED" | gain > 1e-3)
cat("Crashes and false claims of convergence:", nrow(faults), "\n")
if (nrow(faults)) print(faults, row.names = FALSE)
if (nzchar(Sys.getenv("STRESS_TABLE"))) write.csv(cases, Sys.getenv("STRESS_TABLE"), row.names = FALSE)
quit(status = as.integer(nrow(faults) > 0))
