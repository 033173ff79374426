# Jobs that need less than this are not worth a question to the system.
small_job_bytes <- 5e7

#' Refuse at once a job that the memory cannot hold, rather than fail after most of its work
#'
#' @param values Number: the most doubles that the job holds at one time.
#' @noRd
check_memory <- function(values) {
  bytes <- 8 * values
  fits <- function() bytes < 2^20 * mem.maxVSize() && checked(rs_can_allocate(bytes))
  if (bytes < small_job_bytes || fits()) {
    return(invisible())
  }
  gc()
  if (!fits()) {
    abort(
      "memory", "This call needs about ", format(signif(bytes / 1e9, 2)), " GB of memory, which is more than this R ",
      "session can get. Ask for fewer periods or paths, or work in parts."
    )
  }
}

#' Let R's heap grow in one step for what a job will keep
#'
#' R otherwise grows it by a fifth at a time, with a full garbage collection at each step.
#'
#' @param values Number: about how many doubles the job makes.
#' @noRd
make_room <- function(values) {
  # readBin() allocates its buffer without writing to it, so the system hands over no memory yet.
  if (8 * values >= small_job_bytes) try(readBin(raw(), "raw", 8 * values), silent = TRUE)
  invisible()
}

#' A double vector that takes no memory until it is read
#'
#' @param operation String: "*", "/" or "-", of two vectors of one length; or "negate", for minus the columns `y` of
#'   `x`.
#' @param x,y Double vectors. The result has none of their attributes.
#' @noRd
deferred <- function(operation, x, y) checked(rs_deferred(operation, x, y))
