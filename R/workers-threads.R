# How many threads this process may use.

# What a job was allotted by Slurm, PBS, Torque, Grid Engine or LSF, and what its owner allows OpenMP.
allotment_variables <- c(
  "SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE", "NCPUS", "PBS_NUM_PPN", "NSLOTS", "LSB_DJOB_NUMPROC", "OMP_NUM_THREADS"
)

#' The number of threads for a job: the option `rustgarch.threads` or else the default, within the hard limits
#' @noRd
thread_count <- function() {
  checking <- !tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_")) %in% c("", "false") ||
    nzchar(Sys.getenv("_R_CHECK_PACKAGE_NAME_"))
  min(chosen_threads() %||% default_threads(), valid_counts(Sys.getenv("OMP_THREAD_LIMIT")), if (checking) 2L)
}

chosen_threads <- function() {
  option <- getOption("rustgarch.threads")
  if (!is.null(option)) as.integer(check_count(option, "options(rustgarch.threads)", 1, 1024))
}

#' @param cores Integer: what the processor, its affinity and a container's quota allow.
#' @noRd
default_threads <- function(cores = rs_cores()) {
  if (is_worker()) 1L else min(cores, valid_counts(c(Sys.getenv(allotment_variables), getOption("mc.cores"))))
}

#' The positive whole numbers among some settings. Of a list such as OpenMP's "4,2", the first counts.
#'
#' @param settings Character vector.
#' @noRd
valid_counts <- function(settings) {
  if (!any(nzchar(settings))) {
    return(integer())
  }
  first <- sub(",.*", "", settings)
  as.integer(first[grepl("^ *0*[1-9][0-9]{0,8} *$", first)])
}

#' Whether this process is one of several that share the cores
#'
#' A worker of parallel, forked or not, runs everything beneath that package's functions; future and foreach mostly
#' use the same workers. mirai's daemons show in their command line.
#' @noRd
is_worker <- function() {
  homes <- vapply(sys.frames(), function(frame) environmentName(topenv(frame, NULL)), "")
  any(homes %in% c("parallel", "mirai", "snow")) || any(grepl("mirai::daemon(", commandArgs(), fixed = TRUE))
}
