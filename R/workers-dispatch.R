# Sending chunks of jobs to other processes. A chunk whose worker dies is tried once more, on another.
attempts_per_chunk <- 2L

#' Divide jobs among the workers
#'
#' @param n Integer: the number of jobs.
#' @param unit Integer: chunks start at multiples of it.
#' @param load Number: the observations in all the jobs together.
#' @param cluster A cluster, or NULL.
#' @return A list of integer vectors, or NULL where the work stays in this process.
#' @noRd
split_jobs <- function(n, unit, load, cluster) {
  if (!has_workers(cluster)) {
    return(NULL)
  }
  if (!is.null(cluster)) {
    if (!inherits(cluster, "cluster") || !length(cluster)) {
      abort("argument", "`cluster` is ", describe_value(cluster), ". Give the result of `makeCluster()`, or NULL.")
    }
    # One message carries many chunks, and short ones leave the cluster free soon after an interrupt.
    wanted <- max(4 * length(cluster), load / 2.5e4 / (chosen_threads() %||% 1))
  } else {
    # A future costs more, and where it is a job in a scheduler's queue there must be few.
    wanted <- max(min(4 * future::nbrOfWorkers(), 200), if (has_standing_workers()) load / 5e5)
  }
  size <- unit * ceiling(n / unit / wanted)
  unname(split(seq_len(n), (seq_len(n) - 1L) %/% size))
}

#' @param cluster Any value: the user's `cluster`.
#' @noRd
has_workers <- function(cluster) {
  !is.null(cluster) || (isNamespaceLoaded("future") && !inherits(future::plan(), c("sequential", "uniprocess")))
}

#' Run one of the engine's routines on each chunk
#'
#' @param routine String: the routine's name.
#' @param chunks List from `split_jobs()`.
#' @param arguments Function of a chunk, which gives the routine's arguments as a list.
#' @param cluster A cluster, or NULL for the future plan.
#' @return As `engine_outcome()`. The `value` is a list with the routine's value for each chunk, or a failure of kind
#'   "worker" or "interrupted".
#' @noRd
run_chunks <- function(routine, chunks, arguments, cluster) {
  threads <- chosen_threads()
  queue <- chunk_queue(length(chunks), function(chunk) {
    list(chunk = chunk, routine = routine, arguments = arguments(chunks[[chunk]]), threads = threads)
  })
  on.exit(queue$show_progress(NULL))
  # A message that is cut short leaves a worker useless, so the first interrupt only ends the handing out of work.
  wind_down <- function(interrupt) {
    if (is.null(queue$cause)) {
      queue$cause <- interrupt
      inform("interrupt", "Waiting for the workers. Interrupt again to leave them.")
      tryInvokeRestart("resume")
    }
  }
  cause <- stop_met_by(withCallingHandlers(
    if (is.null(cluster)) work_on_futures(queue) else work_on_cluster(queue, cluster),
    interrupt = wind_down
  ))
  cause <- queue$cause %||% cause
  undone <- vapply(queue$values, is.null, NA)
  if (is.null(cause)) {
    for (value in queue$values) if (is_error(value)) stop(value)
    warn_lost_workers(queue, sum(lengths(chunks[undone])))
  }
  missing <- if (is.null(cause)) lost_fit else unmade_fit
  list(value = replace(queue$values, undone | vapply(queue$values, is_error, NA), list(missing)), cause = cause)
}

lost_fit <- structure(list(kind = "worker", message = "The worker that had this fit was lost."),
                      class = "rustgarch_failure")

unmade_fit <- structure(list(kind = "interrupted", message = "Interrupted before this result was computed."),
                        class = "rustgarch_failure")

#' The state of a job, in an environment so that it outlasts an interrupt
#'
#' It also comes to hold the `losses` of workers, as messages, and the `cause` of a stop.
#'
#' @param chunks Integer: how many there are.
#' @param task Function of a chunk's number, which gives the argument of `run_task()`.
#' @noRd
chunk_queue <- function(chunks, task) {
  list2env(list(
    task = task, waiting = seq_len(chunks), attempts = integer(chunks), values = vector("list", chunks),
    show_progress = progress_line(chunks)
  ))
}

#' @param queue Environment from `chunk_queue()`.
#' @noRd
has_work <- function(queue) length(queue$waiting) > 0 && is.null(queue$cause)

#' @param queue Environment from `chunk_queue()`.
#' @param reply List from `run_task()`.
#' @noRd
file_reply <- function(queue, reply) {
  queue$values[reply$chunk] <- list(reply$value)
  queue$cause <- queue$cause %||% reply$cause
  queue$show_progress(sum(lengths(queue$values) > 0))
}

#' Put back the chunks that have no value, unless they have been tried enough
#'
#' @param queue Environment from `chunk_queue()`.
#' @param chunks Integer vector.
#' @param suspect Logical: whether they may be what killed a worker.
#' @noRd
requeue <- function(queue, chunks, suspect) {
  chunks <- chunks[lengths(queue$values[chunks]) == 0]
  queue$attempts[chunks] <- queue$attempts[chunks] + suspect
  queue$waiting <- sort(c(queue$waiting, chunks[queue$attempts[chunks] < attempts_per_chunk]))
}

#' Talk to workers, and note a failure in the queue
#'
#' @param queue Environment from `chunk_queue()`.
#' @param expr Expression.
#' @return Its value, or NULL after an error.
#' @noRd
or_lost <- function(queue, expr) {
  tryCatch(expr, error = function(error) {
    if (is_stop(error)) stop(error)
    queue$losses <- c(queue$losses, conditionMessage(error))
    NULL
  })
}

#' What a worker runs
#'
#' Workers usually number one for each core, so each uses one thread unless told otherwise.
#'
#' @param task List: the `chunk`'s number; `routine`, the name of a function of the engine; its `arguments`; and
#'   `threads` or NULL.
#' @return `engine_outcome()`'s list and the `chunk`. The `value` is a condition where the arguments were refused.
#' @noRd
run_task <- function(task) {
  old <- options(rustgarch.threads = task$threads %||% getOption("rustgarch.threads", 1L))
  on.exit(options(old))
  outcome <- engine_outcome(tryCatch(do.call(task$routine, task$arguments), rustgarch_error = identity))
  c(list(chunk = task$chunk), outcome)
}

#' Call one of this package's functions on a worker
#'
#' Ctrl-C in a terminal reaches local workers too, and they must still reply. So this function belongs to no package
#' that would have to load before its handler is in place.
#'
#' @param argument The function's argument.
#' @param name String: the function's name.
#' @return Its value, or a list with the interrupt as its `cause`.
#' @noRd
on_worker <- function(argument, name) {
  tryCatch(get(name, loadNamespace("rustgarch"))(argument), interrupt = function(cause) list(cause = cause))
}
environment(on_worker) <- baseenv()

#' @param queue Environment from `chunk_queue()`.
#' @param undone Integer: the fits that no other worker made up for.
#' @noRd
warn_lost_workers <- function(queue, undone) {
  if (length(queue$losses)) {
    warn(
      "worker", "A worker was lost (", sub("([.] |[.]?\n|[.]$).*", "", queue$losses[1]), "). ",
      if (isTRUE(queue$taken_back)) "This session made the fits that were left. ",
      if (undone) paste(undone, ngettext(undone, "fit is", "fits are"), "marked \"failed\"; the rest are kept."),
      if (!undone) "Nothing finished was lost.",
      " Start new workers before the next job."
    )
  }
}

#' A function that shows how many chunks are done, once an interactive job has run for two seconds
#'
#' @param total Integer: the number of chunks.
#' @return A function of the chunks done, or of NULL to end the line.
#' @noRd
progress_line <- function(total) {
  start <- Sys.time() + 2
  function(done) {
    if (interactive() && Sys.time() > start) {
      message(if (is.null(done)) "\n" else paste0("\r", done, " of ", total, " chunks done"), appendLF = FALSE)
    }
  }
}
