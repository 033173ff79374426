# Times whole calls, standard errors included, beside whichever peers are installed.
# Usage: Rscript tools/benchmark.R [FOLDER [SECTION...]], with the package installed.
# FOLDER holds sp500-daily.csv, dow30-daily.csv.gz and spy-realized.csv.
# The sections are scaling, typical, fits, extended, batches and threads.
suppressMessages(library(rustgarch))
arguments <- commandArgs(trailingOnly = TRUE)
folder <- c(arguments, file.path("..", "shared", "data"))[1]
known <- c("scaling", "typical", "fits", "extended", "batches", "threads")
sections <- if (length(arguments) > 1) arguments[-1] else known
sections <- match.arg(sections, known, several.ok = TRUE)
if (!file.exists(file.path(folder, "sp500-daily.csv"))) {
  cat("Skipped: there is no sp500-daily.csv in", folder, "\n")
  quit()
}
returns <- 100 * read.csv(file.path(folder, "sp500-daily.csv"))[[2]]
here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))

#' Median milliseconds of repeated calls
#' @param call Function of no arguments.
#' @param seconds Number: about how long to repeat it for.
timed <- function(call, seconds = 0.2) {
  times <- numeric()
  while (sum(times) < seconds) {
    started <- Sys.time()
    suppressWarnings(call())
    times <- c(times, as.numeric(Sys.time() - started, units = "secs"))
  }
  1000 * median(times)
}

#' The milliseconds of the first call, and of each other as a multiple of it
#'
#' A shared machine's speed drifts, so the calls take turns, and each figure is a median over up to seven rounds. The
#' first call is timed on both sides of the others, and for longer beside a slow peer.
#' @param calls List of functions of no arguments.
#' @param seconds Number: the time after which no round is begun.
in_turns <- function(calls, seconds = 6) {
  ends <- Sys.time() + seconds
  rounds <- NULL
  before <- timed(calls[[1]], 1)
  while (NROW(rounds) < 7 && Sys.time() < ends) {
    others <- vapply(calls[-1], timed, 0)
    after <- timed(calls[[1]], max(0.2, sum(others) / 1e4))
    own <- mean(c(before, after))
    rounds <- rbind(rounds, c(rustgarch = own, others / own))
    before <- after
  }
  apply(rounds, 2, median)
}

is_installed <- function(package) suppressMessages(requireNamespace(package, quietly = TRUE))

#' @param ... Strings: the cells of a row of a table.
table_row <- function(...) cat("|", paste(c(...), collapse = " | "), "|\n")

table_head <- function(...) {
  cat("\n")
  table_row(...)
  cat("|:--|", strrep("--:|", ...length() - 1), "\n", sep = "")
}

#' @param values Double vector.
figures <- function(values) ifelse(is.na(values), "", trimws(formatC(signif(values, 2), format = "fg", big.mark = ",")))

peers <- c("rugarch", "fGarch", "tseries", "arch")

#' Print our time, and each installed peer's as a multiple of it
#' @param work String.
#' @param ours Function of a namespace.
#' @param theirs List of such functions, named by peer.
#' @param arch Number: the milliseconds of Python's arch.
compare <- function(work, ours, theirs = list(rugarch = ours), arch = NA) {
  codes <- c(list(rustgarch = ours), theirs[vapply(names(theirs), is_installed, NA)])
  found <- in_turns(Map(function(code, package) function() code(asNamespace(package)), codes, names(codes)))
  table_row(work, figures(c(found, arch = unname(arch / found[1]))[c("rustgarch", peers)]))
}

#' Code that specifies and fits a model in rugarch's vocabulary
#' @param model,law Strings.
#' @param mean,options Lists: the `mean.model`, and further arguments of `ugarchfit()`.
ugarch_call <- function(model, law, mean = list(armaOrder = c(0, 0)), options = list(data = returns)) {
  function(package) do.call(package$ugarchfit, c(list(package$ugarchspec(list(model = model), mean, law)), options))
}

#' Processor milliseconds of a fit, repeated for at least so many seconds
#' @param package String.
#' @param model List: arguments of `ugarchspec()`.
#' @param y Double vector.
#' @param seconds Number.
processor_time <- function(package, model, y, seconds) {
  space <- asNamespace(package)
  spec <- do.call(space$ugarchspec, model)
  used <- function() sum(proc.time()[1:2])
  started <- used()
  runs <- 0
  while (runs == 0 || used() - started < seconds) {
    try(suppressWarnings(space$ugarchfit(spec, y)), silent = TRUE)
    runs <- runs + 1
  }
  1000 * (used() - started) / runs
}

# One window of each length for every fifth Dow stock, and the geometric mean over them.
run_typical <- function() {
  if (!is_installed("rugarch")) {
    return(cat("The typical samples are compared with rugarch, which is absent.\n"))
  }
  dow <- read.csv(file.path(folder, "dow30-daily.csv.gz"))[-1]
  order <- function(ar, ma) list(armaOrder = c(ar, ma))
  models <- list(
    "ARMA(1,1)-GARCH, the default" = list(), "GARCH" = list(list(), order(0, 0)),
    "GJR-t" = list(list(model = "gjrGARCH"), order(0, 0), "std"),
    "AR(1)-EGARCH-t" = list(list(model = "eGARCH"), order(1, 0), "std"),
    "APARCH-sstd" = list(list(model = "apARCH"), order(0, 0), "sstd"),
    "ARMA(2,2)-GARCH-t" = list(list(), order(2, 2), "std")
  )
  both <- function(model, y) c(processor_time("rustgarch", model, y, 0.05), processor_time("rugarch", model, y, 0))
  both(list(), dow[1:500, 1])
  cell <- function(n, model) {
    window <- function(stock) dow[(stock * 577) %% (nrow(dow) - n) + seq_len(n), stock]
    exp(rowMeans(log(vapply(seq(3, 30, by = 5), function(stock) both(model, window(stock)), c(0, 0)))))
  }
  table_head("Times faster than rugarch (our ms)", "250 days", "1,000 days", "2,500 days")
  ratios <- vapply(names(models), function(name) {
    times <- vapply(c(250, 1000, 2500), cell, c(0, 0), models[[name]])
    table_row(name, paste0(figures(times[2, ] / times[1, ]), " (", figures(times[1, ]), ")"))
    times[2, ] / times[1, ]
  }, numeric(3))
  cat(sprintf("\nGeometric mean: %.0f\n", exp(mean(log(ratios)))))
}

#' The milliseconds of Python's arch, named by model; none where it is absent
python_times <- function() {
  script <- c(file.path(here, "benchmark_arch.py"), file.path(folder, "sp500-daily.csv"))
  # R's library path would hand Python another installation's shared libraries.
  lines <- suppressWarnings(system2("python3", shQuote(script), TRUE, FALSE, env = "LD_LIBRARY_PATH="))
  fields <- strsplit(lines, ",")
  setNames(as.numeric(vapply(fields, `[`, "", 2)), vapply(fields, `[`, "", 1))
}

run_fits <- function() {
  fgarch <- function(...) function(package) package$garchFit(..., data = returns, trace = FALSE)
  tseries <- function(package) package$garch(returns, trace = FALSE)
  compare("GARCH, zero mean", fgarch(~ garch(1, 1), include.mean = FALSE), list(tseries = tseries))
  python <- python_times()
  row <- function(work, model, law, ...) {
    compare(work, ugarch_call(model, law), list(rugarch = ugarch_call(model, law), ...), python[work])
  }
  row("GARCH-normal", "sGARCH", "norm", fGarch = fgarch(~ garch(1, 1)))
  row("GJR-t", "gjrGARCH", "std")
  row("EGARCH-t", "eGARCH", "std")
  row("APARCH-t", "apARCH", "std", fGarch = fgarch(~ aparch(1, 1), cond.dist = "std"))
  compare("ARMA(1,1)-GARCH-sstd", ugarch_call("sGARCH", "sstd", list(armaOrder = c(1, 1))))
}

run_extended <- function() {
  for (law in c("jsu", "nig", "ghyp", "ghst")) compare(paste0("GARCH-", law), ugarch_call("sGARCH", law))
  for (model in c("csGARCH", "fiGARCH")) compare(model, ugarch_call(model, "norm"))
  compare("ARFIMA-GARCH", ugarch_call("sGARCH", "norm", list(armaOrder = c(0, 0), arfima = TRUE)))
  spy <- read.csv(file.path(folder, "spy-realized.csv"))
  spy <- xts::xts(100 * spy[-1], as.Date(spy[[1]]))
  no_mean <- list(armaOrder = c(0, 0), include.mean = FALSE)
  data <- list(spy[, 1], realizedVol = spy[, 2])
  short <- tail(returns, 2500)
  for (law in c("norm", "std")) {
    stochastic <- function(package) garchFit(~ sv(), short, cond.dist = law)
    compare(paste0("Stochastic volatility, ", law, ", 2,500 days"), stochastic, list())
  }
  compare("realGARCH, SPY", ugarch_call("realGARCH", "norm", no_mean, data))
}

gjr_coef <- list(mu = 0.03, omega = 0.01, alpha1 = 0.01, beta1 = 0.92, gamma1 = 0.11, shape = 7)

gjr_spec <- function(package, ...) package$ugarchspec(list(model = "gjrGARCH"), list(armaOrder = c(0, 0)), "std", ...)

simulated <- function(n, paths = 1) {
  spec <- gjr_spec(asNamespace("rustgarch"), fixed.pars = gjr_coef)
  unname(ugarchpath(spec, n, m.sim = paths, rseed = 1)@path$seriesSim)
}

run_batches <- function() {
  for (first in c(1, 1501, length(returns) - 1099)) {
    compare(paste("100 daily refits from return", first), function(package) {
      window <- returns[first + 0:1099]
      package$ugarchroll(gjr_spec(package), window, n.start = 1000, refit.every = 1, refit.window = "moving")
    })
  }
  # ugarchsim() is rugarch's fast route to paths; its ugarchpath() takes far longer.
  packages <- Filter(is_installed, c("rustgarch", "rugarch"))
  fits <- lapply(setNames(nm = packages), function(name) ugarch_call("gjrGARCH", "std")(asNamespace(name)))
  compare("1,000 paths of 1,000 steps", function(package) {
    package$ugarchsim(fits[[environmentName(package)]], n.sim = 1000, m.sim = 1000)
  })
}

run_threads <- function() {
  market <- simulated(2500, 500)
  many <- function(spec) {
    specs <- multispec(replicate(ncol(market), spec))
    function() multifit(specs, market)
  }
  calls <- list(
    "`multifit()`, the default ARMA(1,1)-GARCH" = many(ugarchspec()),
    "`multifit()`, GARCH" = many(ugarchspec(mean.model = list(armaOrder = c(0, 0)))),
    "`multifit()`, GJR-t" = many(gjr_spec(asNamespace("rustgarch"))),
    "`garchFitMany()`, GJR-t" = function() garchFitMany(~ gjr(1, 1), market, cond.dist = "std")
  )
  # Elapsed and processor milliseconds. Their ratio is the gain on cores that do not slow each other.
  on_threads <- function(threads, call) {
    old <- options(rustgarch.threads = threads)
    on.exit(options(old))
    time <- 1000 * system.time(suppressWarnings(call()))
    c(time[[3]], time[[1]] + time[[2]])
  }
  table_head("500 series of 2,500", "One thread, ms", "Two threads, ms", "Ratio", "Cores busy")
  for (work in names(calls)) {
    times <- replicate(15, vapply(1:2, on_threads, c(0, 0), calls[[work]]))
    ratios <- c(median(times[1, 1, ] / times[1, 2, ]), median(times[2, 2, ] / times[1, 2, ]))
    table_row(work, figures(apply(times[1, , ], 1, median)), sprintf("%.2f", ratios))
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
  times <- vapply(10^(4:6), function(n) in_turns(list(function() garchFit(~ garch(1, 1), long[seq_len(n)]))), 0)
  cat(sprintf("GARCH on 10,000, 100,000 and 1,000,000 returns: %s ms\n", toString(signif(times, 3))))
  cat(sprintf("Memory added by the last: %.0f MB\n", added))
}

# These two come before the peers' packages make each of R's garbage collections slower.
if ("scaling" %in% sections) run_scaling()
if ("threads" %in% sections) run_threads()
if ("typical" %in% sections) run_typical()
runs <- list(fits = run_fits, extended = run_extended, batches = run_batches)
runs <- runs[names(runs) %in% sections]
if (length(runs)) table_head("Times faster than", "Our ms", "rugarch", "fGarch", "tseries", "arch")
for (run in runs) run()
