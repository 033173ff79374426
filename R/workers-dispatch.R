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
  if (!is.null(cluster)) {
    if (!inherits(cluster, "cluster") || !length(cluster)) {
      abort("argument", "`cluster` is ", describe_value(cluster), ". Give the result of `makeCluster()`, or NULL.")
    }
    # Messages to a cluster are cheap, and short chunks leave it free soon after an interrupt.
    wanted <- max(4 * length(cluster), load / 2.5e5)
  } else if (isNamespaceLoaded("future") && !inherits(future::plan(), "uniprocess")) {
    # A future costs more, and where it is a job in a scheduler's queue there must be few.
    standing <- inherits(future::plan(), c("cluster", "multicore"))
    wanted <- max(min(4 * future::nbrOfWorkers(), 200), if (standing) load / 5e5)
  } else {
    return(NULL)
  }
  size <- unit * ceiling(n / unit / wanted)
  unname(split(seq_len(n), (seq_len(n) - 1L) %/% size))
}

#' Run one of the engine's routines on each chunk
#'
#' @param routine String: the routine's name.
#' @param chunks List from `split_jobs()`.
#' @param arguments Function of a chunk, which gives the routine's arguments as a list.
#' @param cluster A cluster, or NULL for the future plan.
#' @return A list with the routine's value for each chunk, or a failure of kind "worker" or "interrupted".
#' @noRd
run_chunks <- function(routine, chunks, arguments, cluster) {
  threads <- if (!is.null(getOption("rustgarch.threads"))) thread_count()
  pool <- if (is.null(cluster)) future_pool(length(chunks)) else cluster_pool(cluster)
  queue <- chunk_queue(length(chunks), pool$size)
  task <- function(chunk) list(routine = routine, arguments = arguments(chunks[[chunk]]), threads = threads)
  on.exit(pool$release(which(!is.na(queue$running))))
  interrupted <- tryCatch(work_through(queue, pool, task), interrupt = function(condition) TRUE)
  spare <- if (!interrupted && length(queue$waiting)) pool$substitute()
  if (!is.null(spare)) {
    pool <- spare
    enlist_workers(queue, pool$size)
    interrupted <- tryCatch(work_through(queue, pool, task), interrupt = function(condition) TRUE)
  }
  if (interrupted) collect_finished(queue, pool)
  for (reply in queue$replies) if (inherits(reply, "error")) stop(reply)
  undone <- vapply(queue$replies, is.null, NA)
  warn_lost_workers(queue$losses, if (interrupted) 0 else sum(lengths(chunks[undone])))
  reason <- if (interrupted) {
    list(kind = "interrupted", message = "Interrupted before this fit was made.")
  } else {
    list(kind = "worker", message = "The worker that had this fit was lost.")
  }
  replace(queue$replies, undone, list(structure(reason, class = "rustgarch_failure")))
}

#' The state of a job, in an environment so that it outlasts an interrupt
#'
#' @param chunks,workers Integers: how many there are.
#' @noRd
chunk_queue <- function(chunks, workers) {
  queue <- list2env(list(waiting = seq_len(chunks), attempts = integer(chunks), replies = vector("list", chunks)))
  enlist_workers(queue, workers)
}

#' @param queue Environment from `chunk_queue()`.
#' @param workers Integer: how many idle workers take the place of any earlier ones.
#' @noRd
enlist_workers <- function(queue, workers) {
  list2env(list(running = rep(NA_integer_, workers), alive = rep(TRUE, workers), losses = character()), queue)
}

#' Keep every live worker busy until no chunk is left
#'
#' @param queue Environment from `chunk_queue()`.
#' @param pool List from `cluster_pool()` or `future_pool()`.
#' @param task Function of a chunk's number, which gives the argument of `run_task()`.
#' @return FALSE, for not interrupted.
#' @noRd
work_through <- function(queue, pool, task) {
  show_progress <- progress_line(length(queue$replies))
  on.exit(show_progress(NULL))
  while (!all(is.na(queue$running)) || (length(queue$waiting) && any(queue$alive))) {
    for (worker in utils::head(which(queue$alive & is.na(queue$running)), length(queue$waiting))) {
      job <- task(queue$waiting[1])
      queue$running[worker] <- queue$waiting[1]
      queue$waiting <- queue$waiting[-1]
      tryCatch(pool$send(worker, job), error = function(error) lose_worker(queue, worker, error, started = FALSE))
    }
    collect(queue, pool)
    show_progress(sum(lengths(queue$replies) > 0))
  }
  FALSE
}

#' Wait briefly for replies, and file those that have come
#'
#' @param queue,pool As for `work_through()`.
#' @noRd
collect <- function(queue, pool) {
  busy <- which(!is.na(queue$running))
  for (worker in if (length(busy)) pool$ready(busy)) {
    tryCatch(
      suspendInterrupts({
        queue$replies[queue$running[worker]] <- list(pool$receive(worker))
        if (!is.null(queue$replies[[queue$running[worker]]])) queue$running[worker] <- NA
      }),
      error = function(error) lose_worker(queue, worker, error)
    )
  }
}

#' After an interrupt, give the chunks under way half a second to arrive
#'
#' @param queue,pool As for `work_through()`.
#' @noRd
collect_finished <- function(queue, pool) {
  deadline <- Sys.time() + 0.5
  while (!all(is.na(queue$running)) && Sys.time() < deadline) collect(queue, pool)
}

#' @param queue Environment from `chunk_queue()`.
#' @param worker Integer.
#' @param error The condition that its loss raised.
#' @param started Logical: whether its chunk had reached it, and so may be what killed it.
#' @noRd
lose_worker <- function(queue, worker, error, started = TRUE) {
  chunk <- queue$running[worker]
  queue$running[worker] <- NA
  queue$alive[worker] <- FALSE
  queue$losses <- c(queue$losses, conditionMessage(error))
  queue$attempts[chunk] <- queue$attempts[chunk] + started
  if (queue$attempts[chunk] < attempts_per_chunk) queue$waiting <- c(queue$waiting, chunk)
}

#' @param losses Character vector: the error that each lost worker raised.
#' @param undone Integer: the fits that no other worker made up for.
#' @noRd
warn_lost_workers <- function(losses, undone) {
  if (length(losses)) {
    warn(
      "worker", ngettext(length(losses), "A worker was", "Workers were"), " lost (",
      sub("([.] |[.]?\n|[.]$).*", "", losses[1]), "). ",
      if (undone) paste(undone, "fits are marked \"failed\"; the rest are kept.") else "Nothing finished was lost.",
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
