# Times whole calls, standard errors included, beside whichever peers are installed.
# Usage: Rscript tools/benchmark.R [FOLDER [SECTION...]], with the package installed.
# FOLDER holds sp500-daily.csv and spy-realized.csv. The sections are scaling, fits, extended and batches.
suppressMessages(library(rustgarch))
arguments <- commandArgs(trailingOnly = TRUE)
folder <- c(arguments, file.path("..", "shared", "data"))[1]
known <- c("scaling", "fits", "extended", "batches")
sections <- if (length(arguments) > 1) arguments[-1] else known
sections <- match.arg(sections, known, several.ok = TRUE)
if (!file.exists(file.path(folder, "sp500-daily.csv"))) {
  cat("Skipped: there is no sp500-daily.csv in", folder, "\n")
  quit()
}
returns <- 100 * read.csv(file.path(folder, "sp500-daily.csv"))[[2]]
here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))

#' Median milliseconds of up to 100 calls after a first, within about a second
#' @param call Function of no arguments that returns a log-likelihood, or NA.
timed <- function(call) {
  times <- numeric()
  while (length(times) < 101 && (sum(times[-1]) < 1 && (length(times) != 1 || times < 5))) {
    started <- Sys.time()
    loglik <- suppressWarnings(call())
    times <- c(times, as.numeric(Sys.time() - started, units = "secs"))
  }
  c(ms = 1000 * median(if (length(times) > 1) times[-1] else times), loglik = as.numeric(loglik))
}

#' Print a row of the table
#' @param work,peer Strings.
#' @param ours,theirs Results of `timed()`.
report_row <- function(work, peer, ours, theirs) {
  cat(sprintf(
    "| %s | %s | %.1f | %.2f | %.1f | %.3f | %.3f |\n",
    work, peer, theirs[1], ours[1], theirs[1] / ours[1], theirs[2], ours[2]
  ))
}

#' Run the same code on this package and on a peer
#' @param work,peer Strings.
#' @param code Function of a namespace.
compare <- function(work, peer, code) {
  if (!suppressMessages(requireNamespace(peer, quietly = TRUE))) {
    return(report_row(work, paste(peer, "(absent)"), timed(function() code(asNamespace("rustgarch"))), c(NA, NA)))
  }
  times <- lapply(c("rustgarch", peer), function(package) timed(function() code(asNamespace(package))))
  report_row(work, peer, times[[1]], times[[2]])
}

#' Code that specifies and fits a model in rugarch's vocabulary
#' @param model,law Strings.
#' @param mean,options Lists: the `mean.model`, and further arguments of `ugarchfit()`.
ugarch_call <- function(model, law, mean = list(armaOrder = c(0, 0)), options = list(data = returns)) {
  function(package) {
    spec <- package$ugarchspec(list(model = model), mean, law)
    package$likelihood(do.call(package$ugarchfit, c(list(spec), options)))
  }
}

common <- list(
  "GARCH-normal" = ugarch_call("sGARCH", "norm"),
  "GJR-t" = ugarch_call("gjrGARCH", "std"),
  "EGARCH-t" = ugarch_call("eGARCH", "std"),
  "APARCH-t" = ugarch_call("apARCH", "std"),
  "ARMA(1,1)-GARCH-sstd" = ugarch_call("sGARCH", "sstd", list(armaOrder = c(1, 1)))
)

compare_python <- function() {
  script <- c(file.path(here, "benchmark_arch.py"), file.path(folder, "sp500-daily.csv"))
  # R's library path would hand Python another installation's shared libraries.
  lines <- suppressWarnings(system2("python3", shQuote(script), TRUE, FALSE, env = "LD_LIBRARY_PATH="))
  if (!length(lines)) cat("| Python's arch is absent | | | | | | |\n")
  for (fields in strsplit(lines, ",")) {
    ours <- timed(function() common[[fields[1]]](asNamespace("rustgarch")))
    report_row(fields[1], "arch", ours, as.numeric(fields[-1]))
  }
}

run_fits <- function() {
  if (suppressMessages(requireNamespace("tseries", quietly = TRUE))) {
    ours <- timed(function() logLik(garchFit(~ garch(1, 1), returns, include.mean = FALSE)))
    constant <- (length(returns) - 1) * log(2 * pi) / 2
    theirs <- timed(function() -tseries::garch(returns, trace = FALSE)$n.likeli - constant)
    report_row("GARCH, zero mean", "tseries", ours, theirs)
  }
  compare("GARCH-normal", "fGarch", function(package) -package$garchFit(~ garch(1, 1), returns, trace = FALSE)@fit$llh)
  compare("APARCH-t", "fGarch", function(package) {
    -package$garchFit(~ aparch(1, 1), returns, cond.dist = "std", trace = FALSE)@fit$llh
  })
  for (work in names(common)) compare(work, "rugarch", common[[work]])
  compare_python()
}

run_extended <- function() {
  for (law in c("jsu", "nig", "ghyp", "ghst")) compare(paste0("GARCH-", law), "rugarch", ugarch_call("sGARCH", law))
  for (model in c("csGARCH", "fiGARCH")) compare(model, "rugarch", ugarch_call(model, "norm"))
  compare("ARFIMA-GARCH", "rugarch", ugarch_call("sGARCH", "norm", list(armaOrder = c(0, 0), arfima = TRUE)))
  spy <- read.csv(file.path(folder, "spy-realized.csv"))
  spy <- xts::xts(100 * spy[-1], as.Date(spy[[1]]))
  no_mean <- list(armaOrder = c(0, 0), include.mean = FALSE)
  data <- list(spy[, 1], realizedVol = spy[, 2])
  compare("realGARCH, SPY", "rugarch", ugarch_call("realGARCH", "norm", no_mean, data))
}

gjr_coef <- list(mu = 0.03, omega = 0.01, alpha1 = 0.01, beta1 = 0.92, gamma1 = 0.11, shape = 7)

gjr_spec <- function(package, ...) package$ugarchspec(list(model = "gjrGARCH"), list(armaOrder = c(0, 0)), "std", ...)

simulated <- function(n, paths = 1) {
  spec <- gjr_spec(asNamespace("rustgarch"), fixed.pars = gjr_coef)
  unname(ugarchpath(spec, n, m.sim = paths, rseed = 1)@path$seriesSim)
}

run_batches <- function() {
  for (first in c(1, 1501, length(returns) - 1099)) {
    compare(paste("100 daily refits from return", first), "rugarch", function(package) {
      window <- returns[first + 0:1099]
      roll <- package$ugarchroll(gjr_spec(package), window, n.start = 1000, refit.every = 1, refit.window = "moving")
      if (is.null(roll@model$loglik)) NA else sum(unlist(roll@model$loglik))
    })
  }
  compare("1,000 paths of 1,000 steps", "rugarch", function(package) {
    package$ugarchpath(gjr_spec(package, fixed.pars = gjr_coef), n.sim = 1000, m.sim = 1000)
    NA
  })
  market <- simulated(2500, 500)
  on_threads <- function(threads, formula, law) {
    old <- options(rustgarch.threads = threads)
    on.exit(options(old))
    timed(function() sum(garchFitMany(formula, market, cond.dist = law)$logLik))
  }
  for (case in list(list("GJR-t", ~ gjr(1, 1), "std"), list("GARCH-normal", ~ garch(1, 1), "norm"))) {
    times <- lapply(2:1, on_threads, case[[2]], case[[3]])
    report_row(paste0("500 series of 2,500, ", case[[1]], ", two threads"), "one thread", times[[1]], times[[2]])
  }
}

#' The peak resident memory of this process in MB, where Linux reports it
peak_memory <- function() {
  status <- "/proc/self/status"
  if (file.exists(status)) as.numeric(gsub("\\D", "", grep("^VmHWM", readLines(status), value = TRUE))) / 1024 else NA
}

run_scaling <- function() {
  long <- c(simulated(1e6))
  try(cat("5", file = "/proc/self/clear_refs"), silent = TRUE) # Resets the peak.
  before <- peak_memory()
  garchFit(~ garch(1, 1), long)
  added <- peak_memory() - before
  times <- vapply(10^(4:6), function(n) timed(function() logLik(garchFit(~ garch(1, 1), long[seq_len(n)])))[1], 0)
  cat(sprintf("GARCH on 10,000, 100,000 and 1,000,000 returns: %s ms\n", toString(signif(times, 3))))
  cat(sprintf("Memory added by the last: %.0f MB\n\n", added))
}

# Scaling comes first, before the peers' packages make each of R's garbage collections slower.
if ("scaling" %in% sections) run_scaling()
cat("| Work | Peer | Peer, ms | rustgarch, ms | Ratio | Peer's log-likelihood | Ours |\n")
cat("|---|---|--:|--:|--:|--:|--:|\n")
runs <- list(fits = run_fits, extended = run_extended, batches = run_batches)
for (section in intersect(names(runs), sections)) runs[[section]]()
