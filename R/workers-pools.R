# The two kinds of worker, behind one interface. A pool is a list of:
# * `size`: how many chunks can run at once;
# * `send(worker, task)`: start `run_task(task)` there;
# * `ready(workers)`: those of them that have replied or died, after a short wait if none has;
# * `receive(worker)`: the reply, or NULL if it is yet to come. It raises an error where the worker is lost;
# * `release(workers)`: give up on those still busy;
# * `substitute()`: another pool for what this one could not do, or NULL.

#' What a worker runs
#'
#' Workers usually number one for each core, so each uses one thread unless told otherwise.
#'
#' @param task List: `routine`, the name of a function of the engine; its `arguments`; and `threads` or NULL.
#' @return The routine's value, or its refusal of the arguments as a condition.
#' @noRd
run_task <- function(task) {
  routine <- get(task$routine, loadNamespace("rustgarch"))
  old <- options(rustgarch.threads = c(task$threads, getOption("rustgarch.threads"), 1L)[1])
  on.exit(options(old))
  tryCatch(do.call(routine, task$arguments), rustgarch_error = identity)
}

#' @param cluster A cluster from the parallel package.
#' @noRd
cluster_pool <- function(cluster) {
  # `clusterApplyLB()` drops every result when one worker dies, so the calls beneath it are used instead.
  send_call <- utils::getFromNamespace("sendCall", "parallel")
  receive_data <- utils::getFromNamespace("recvData", "parallel")
  # The tag tells our replies from those that an interrupted job left unread.
  tag <- basename(tempfile("rustgarch"))
  list(
    size = length(cluster),
    send = function(worker, task) suspendInterrupts(send_call(cluster[[worker]], run_task, list(task), tag = tag)),
    ready = function(workers) {
      sockets <- lapply(cluster[workers], `[[`, "con")
      if (all(vapply(sockets, inherits, NA, "sockconn"))) workers[socketSelect(sockets, timeout = 0.1)] else workers
    },
    receive = function(worker) {
      reply <- receive_data(cluster[[worker]])
      if (identical(reply$tag, tag)) {
        if (reply$success) reply$value else abort("worker", reply$value)
      }
    },
    release = function(workers) {
      if (length(workers)) {
        warn(
          "worker", "Some workers of `cluster` are still busy, and other functions would take their replies for ",
          "their own. Start a new cluster before using it for anything else."
        )
      }
    },
    substitute = function() NULL
  )
}

#' @param chunks Integer: the number of chunks.
#' @noRd
future_pool <- function(chunks) {
  futures <- list()
  nodes <- NULL
  list(
    size = min(future::nbrOfWorkers(), chunks + 1),
    send = function(worker, task) {
      globals <- list(run_task = run_task, task = task)
      futures[[worker]] <<- withCallingHandlers(
        future::future(quote(run_task(task)), baseenv(), substitute = FALSE, globals = globals),
        FutureError = function(error) nodes <<- (error$future %||% attr(error, "future"))$workers
      )
    },
    ready = function(workers) {
      settled <- vapply(futures[workers], function(f) tryCatch(future::resolved(f), error = function(error) TRUE), NA)
      if (!any(settled)) Sys.sleep(0.01)
      workers[settled]
    },
    receive = function(worker) future::value(futures[[worker]]),
    release = function(workers) NULL,
    # future offers every chunk to its first free worker, even one that died while idle. The live ones are then
    # addressed directly, unless one of them owes a reply to another future.
    substitute = function() {
      if (inherits(nodes, "cluster") && future::nbrOfFreeWorkers() == length(nodes)) cluster_pool(nodes)
    }
  )
}
