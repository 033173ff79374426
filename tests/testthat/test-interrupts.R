long_series <- rep(as.numeric(ftse), 8)

# Its first windows take a millisecond, and all of them a minute or so.
long_roll <- function(...) garchRoll(~ gjr(1, 1), long_series, 300, refit.window = "expanding", cond.dist = "std", ...)

first_windows <- function() {
  garchRoll(~ gjr(1, 1), long_series[1:302], 300, refit.window = "expanding", cond.dist = "std")
}

# Evaluates `action` at one call of a function of the package, so that no test races against the set-up of a job.
local_trigger <- function(name, action, calls = 1, env = parent.frame()) {
  testthat::skip_on_cran()
  countdown <- function() if ((calls <<- calls - 1) == 0) action
  package <- asNamespace("rustgarch")
  suppressMessages(trace(name, as.call(list(countdown)), print = FALSE, where = package))
  withr::defer(setTimeLimit(), env)
  withr::defer(suppressMessages(untrace(name, where = package)), env)
}

interrupt_soon <- function() system(paste("(sleep 0.3; kill -INT", Sys.getpid(), ")"), wait = FALSE)

# Newer versions of R ignore the signal where a shell started them in the background.
skip_unless_interruptible <- function() {
  testthat::skip_on_cran()
  testthat::skip_on_os("windows")
  probe <- function() {
    tools::pskill(Sys.getpid(), tools::SIGINT)
    for (nap in 1:10) Sys.sleep(0)
    FALSE
  }
  testthat::skip_if_not(tryCatch(probe(), interrupt = function(interrupt) TRUE), "this process ignores interrupts")
}

caught <- function(expr) tryCatch(suppressMessages(expr), interrupt = identity, error = identity)

expect_partial_roll <- function(roll) {
  testthat::expect_s3_class(roll, "garch_roll")
  testthat::expect_identical(roll$volatility[1:2], first_windows()$volatility[1:2])
  unmade <- roll$status == "interrupted"
  testthat::expect_true(any(unmade) && identical(is.na(roll$volatility), unmade))
}

test_that("an interrupt passes through try() and ends a loop, and the finished windows are kept", {
  skip_unless_interruptible()
  local_trigger("engine_roll", interrupt_soon())
  rounds <- 0
  stop <- caught(for (i in 1:2) {
    rounds <- rounds + 1
    try(summary(long_roll()))
  })
  expect_s3_class(stop, "interrupt")
  expect_identical(rounds, 1)
  expect_identical(garchPartial(), stop$partial)
  expect_partial_roll(garchPartial())
})

test_that("a time limit is R's error, after a message that says what is kept", {
  local_trigger("engine_roll", setTimeLimit(elapsed = 0.3))
  expect_message(stop <- tryCatch(long_roll(), error = identity), "Stopped after [0-9]+ of 14573 windows.*garchPartial")
  expect_identical(conditionMessage(stop), gettext("reached elapsed time limit", domain = "R"))
  expect_partial_roll(stop$partial)
})

test_that("a handler of the message cannot swallow the stop", {
  local_trigger("engine_roll", setTimeLimit(elapsed = 0.3))
  expect_error(tryCatch(long_roll(), message = identity), class = "simpleError")
})

test_that("a single fit stops too, and keeps nothing", {
  slow_fit <- function() garchFit(~ arma(3, 3) + aparch(2, 2), rep(long_series, 20), cond.dist = "sstd")
  local({
    local_trigger("engine_fit", setTimeLimit(elapsed = 0.2))
    expect_true(is_stop(caught(slow_fit())))
    expect_error(garchPartial(), "no partial result", class = "rustgarch_argument_error")
  })
  skip_unless_interruptible()
  local_trigger("engine_fit", interrupt_soon())
  expect_s3_class(caught(try(slow_fit())), "interrupt")
})

test_that("an interrupt that nothing handles ends a script", {
  skip_on_cran()
  skip_on_os("windows")
  script <- withr::local_tempfile(lines = c(
    deparse(call(".libPaths", .libPaths())), "interrupt <- structure(list(), class = c('interrupt', 'condition'))",
    "tryCatch(try(rustgarch:::stop_again(interrupt)), finally = cat('cleaned up'))",
    "cat('went on')"
  ))
  said <- suppressWarnings(system2(file.path(R.home("bin"), "Rscript"), script, stdout = TRUE, stderr = FALSE))
  expect_identical(said, structure("cleaned up", status = 1L))
})

test_that("resume() completes an interrupted roll", {
  spec <- ugarchspec(mean.model = list(armaOrder = c(0, 0)))
  roll <- function(...) ugarchroll(spec, ftse[1:400], n.start = 300, refit.every = 1, ...)
  cluster <- local_cluster(1)
  local_trigger("run_round", stop(gettext("reached elapsed time limit", domain = "R")), calls = 2)
  partial <- caught(roll(cluster = cluster))$partial
  expect_s4_class(partial, "ugarch_roll")
  expect_true(convergence(partial) == 1)
  expect_equal(as.data.frame(resume(partial)), as.data.frame(roll()), tolerance = 1e-6)
})

test_that("a loop in R keeps the items that it finished", {
  item <- function(i) if (i < 3) i else signalCondition(structure(list(), class = c("interrupt", "condition")))
  expect_identical(engine_outcome(lapply_until_stopped(1:4, item))$value, list(1L, 2L, unmade_fit, unmade_fit))
  expect_s3_class(caught(lapply_until_stopped(1:4, item)), "interrupt")
  expect_error(lapply_until_stopped(1, function(i) stop("broken")), "broken")
})

test_that("an interrupt keeps what a cluster finished, and leaves it usable", {
  skip_on_os("windows")
  cluster <- local_cluster(2)
  local_trigger("run_round", interrupt_soon(), calls = 2)
  stop <- caught(long_roll(cluster = cluster))
  expect_s3_class(stop, "interrupt")
  expect_partial_roll(stop$partial)
  expect_identical(parallel::clusterEvalQ(cluster, 1 + 1), list(2, 2))
})

test_that("a time limit keeps what a cluster finished", {
  cluster <- local_cluster(1)
  local_trigger("run_round", setTimeLimit(elapsed = 0.2), calls = 2)
  stop <- caught(long_roll(cluster = cluster))
  expect_true(is_stop(stop))
  expect_partial_roll(stop$partial)
})

test_that("a stop keeps what futures finished", {
  skip_if_not_installed("future")
  old <- future::plan(future::cluster, workers = local_cluster(1))
  withr::defer(future::plan(old))
  run_out_of_time <- function() {
    setTimeLimit(elapsed = 0.01)
    for (nap in 1:100) Sys.sleep(0.05)
  }
  local_trigger("launch_future", run_out_of_time(), calls = 2)
  stop <- caught(long_roll())
  expect_true(is_stop(stop))
  expect_partial_roll(stop$partial)
})

test_that("multifit() keeps its stop, although R goes on building fits after it", {
  withr::local_options(rustgarch.threads = 2)
  specs <- multispec(replicate(400, ugarchspec(list(model = "apARCH"), list(armaOrder = c(2, 2)), "sstd")))
  local_trigger("new_ugarch_fit", setTimeLimit(elapsed = 0.2))
  stop <- caught(suppressWarnings(multifit(specs, rep(list(long_series), 400))))
  expect_true(is_stop(stop))
  made <- !vapply(stop$partial@fit, is_error, NA)
  expect_true(made[1] && !made[400])
  expect_identical(coef(stop$partial@fit[[1]]), coef(ugarchfit(specs@spec[[1]], long_series)))
})
