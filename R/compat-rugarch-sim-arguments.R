# rugarch's arguments for a simulation, read into those of `engine_simulate()`.

#' @param process List: a fit's `core`, or one from `path_process()`.
#' @param n,burn,paths,rseed,custom,mean_x,variance_x Any values: the user's `n.sim`, `n.start`, `m.sim`, `rseed`,
#'   `custom.dist`, `mexsimdata` and `vexsimdata`.
#' @param caller Environment in which to find the generator that `custom` names.
#' @return A list: `n`, `burn`, `paths`, `future`, `innovations` and `seeds`, for the engine; and `rseed`, to show.
#' @noRd
path_plan <- function(process, n, burn, paths, rseed, custom, mean_x, variance_x, caller) {
  plan <- list(n = ugarch_count(n, "n.sim", 1), burn = check_count(burn, "n.start"))
  plan$paths <- check_count(paths, "m.sim", 1)
  periods <- as.double(plan$n) + plan$burn
  check_cells(periods, plan$paths)
  plan$rseed <- read_seeds(rseed)
  if (!length(plan$rseed) %in% c(1, plan$paths)) {
    warn("unused", "`rseed` has ", length(plan$rseed), " seeds for ", counted(plan$paths, "path"), ", so only the ",
         "first is used. Give one, or one for each path.")
    plan$rseed <- plan$rseed[1]
  }
  plan$future <- path_future(process, mean_x, variance_x, periods, plan$paths)
  plan$innovations <- custom_shocks(custom, periods, plan$paths, plan$rseed, caller)
  if (!is.null(plan$innovations) && !identical(custom[["type"]] %||% "z", "z")) {
    if (process$model$variance == "constant") {
      plan$innovations <- plan$innovations / process$coef[["sigma"]]
    } else {
      warn("unused", "`custom.dist$type` is ignored: a GARCH model takes its shocks as standardised.")
    }
  }
  plan$seeds <- if (anyNA(plan$rseed)) draw_seed() else plan$rseed %% 2^32
  plan
}

#' @param rseed Any value, as the user gave it.
#' @return An integer vector, which is NA where no seed was given.
#' @noRd
read_seeds <- function(rseed) {
  if (is_not_given(rseed)) {
    return(NA_integer_)
  }
  if (!is.numeric(rseed) || !isTRUE(all(abs(rseed) <= .Machine$integer.max))) {
    abort("argument", "`rseed` is ", describe_value(rseed), ". Give whole numbers, as for `set.seed()`, or NA.")
  }
  as.integer(rseed)
}

#' rugarch marks an argument as not given by NA
#'
#' @param value Any value.
#' @noRd
is_not_given <- function(value) !length(value) || (is.atomic(value) && all(is.na(value)))

presample_args <- c(
  sigma = "presigma", y = "prereturns", residuals = "preresiduals", component = "preq", realized = "prerealized"
)

#' The values that the user gave for the periods before a simulation
#'
#' @param model List from `garch_model()`.
#' @param sigma,y,residuals Any values: `presigma`, `prereturns` and `preresiduals`.
#' @param ... The user's further arguments.
#' @return A list like `engine_simulate()`'s `presample`.
#' @noRd
read_presample <- function(model, sigma, y, residuals, ...) {
  more <- list(...)
  given <- stats::setNames(list(sigma, y, residuals, more[["preq"]], more[["prerealized"]]), names(presample_args))
  given <- given[!vapply(given, is_not_given, NA)]
  owners <- c(component = "csGARCH", realized = "realGARCH")
  for (part in intersect(names(given), names(owners)[owners != ugarch_model_name(model)])) {
    warn("unused", "`", presample_args[[part]], "` is ignored: only the model \"", owners[[part]], "\" uses it.")
    given[[part]] <- NULL
  }
  Map(function(value, part) {
    values <- read_series(value, presample_args[[part]], returns = FALSE)$values
    if (!part %in% c("y", "residuals") && any(values <= 0)) {
      abort("argument", "`", presample_args[[part]], "` must be positive, but has ", min(values), ".")
    }
    values
  }, given, names(given))
}

#' The shocks that `custom.dist` describes, or NULL for the model's own law
#'
#' @param custom Any value, as the user gave it.
#' @param periods,paths Numbers: the size of the matrix wanted.
#' @param rseed Integer vector from `read_seeds()`.
#' @param caller Environment, as for `path_plan()`.
#' @noRd
custom_shocks <- function(custom, periods, paths, rseed, caller) {
  if (!is.list(custom %||% list())) {
    abort("argument", "`custom.dist` is ", describe_value(custom), ". Give list(name = \"sample\", distfit = shocks).")
  }
  warn_unused(custom, c("name", "distfit", "type"), "`custom.dist`")
  name <- custom[["name"]]
  shocks <- custom[["distfit"]]
  if (is_not_given(name) && is_not_given(shocks)) {
    return(NULL)
  }
  if (is.null(dim(shocks)) && !is_not_given(setdiff(name, "sample"))) {
    shocks <- draw_custom(name, shocks, periods, paths, rseed, caller)
  }
  check_shocks(shocks, periods, paths)
}

#' @param name,parameters Any values: the user's `custom.dist$name` and `custom.dist$distfit`.
#' @param periods,paths,rseed,caller As for `custom_shocks()`.
#' @noRd
draw_custom <- function(name, parameters, periods, paths, rseed, caller) {
  generator <- get0(paste0("r", name[1]), caller, mode = "function")
  if (is.null(generator)) {
    abort("argument", "`custom.dist$name` is ", describe_value(name), ", but there is no function `r", name[1],
          "()` to draw from. Define it, or give a matrix of shocks in `custom.dist$distfit`.")
  }
  size <- periods * paths / length(rseed)
  draw <- function() if (is_not_given(parameters)) generator(size) else generator(size, parameters)
  shocks <- unlist(lapply(rseed, function(seed) with_seed(seed, draw())))
  if (length(shocks) == periods * paths) matrix(shocks, periods) else shocks
}

#' Run code from a seed, and put R's generator back as it was
#'
#' @param seed Integer, or NA to use the generator as it stands.
#' @param code Expression.
#' @noRd
with_seed <- function(seed, code) {
  if (!is.na(seed)) {
    state <- globalenv()$.Random.seed
    on.exit(if (is.null(state)) rm(".Random.seed", envir = globalenv()) else assign(".Random.seed", state, globalenv()))
    set.seed(seed)
  }
  code
}

#' @param shocks Any value: what should be a matrix of shocks.
#' @param periods,paths Numbers: its size.
#' @noRd
check_shocks <- function(shocks, periods, paths) {
  if (is.numeric(shocks) || is.data.frame(shocks)) shocks <- as.matrix(shocks)
  if (!is.numeric(shocks) || any(dim(shocks) != c(periods, paths))) {
    given <- if (is.matrix(shocks)) paste("a", mode(shocks), "matrix of", nrow(shocks), "by", ncol(shocks))
    abort("argument", "The shocks in `custom.dist` are ", given %||% describe_value(shocks), ". Give a numeric matrix ",
          "with `n.start + n.sim` rows and `m.sim` columns, here ", as.integer(periods), " by ", paths, ".")
  }
  if (!is.double(shocks)) storage.mode(shocks) <- "double"
  if (!is.finite(sum(shocks))) abort("argument", "The shocks in `custom.dist` have missing or infinite values.")
  shocks
}

#' The regressors of the simulated periods
#'
#' @param process List, as for `path_plan()`.
#' @param mean_x,variance_x Any values: the user's `mexsimdata` and `vexsimdata`.
#' @param periods,paths Numbers: the size of the simulation.
#' @return A list like `engine_simulate()`'s `future`.
#' @noRd
path_future <- function(process, mean_x, variance_x, periods, paths) {
  read <- function(x, columns, observed, arg) {
    if (!length(columns)) {
      if (!is.null(x)) warn("unused", "`", arg, "` is ignored: that equation of the model has no regressors.")
      return(NULL)
    }
    if (!is.null(x)) {
      return(path_regressors(x, periods, paths, columns, arg))
    }
    warn("data", "`", arg, "` is missing, so the regressors are held at their sample means (rugarch takes zeros). ",
         "Give a matrix with ", counted(periods, "row"), ", or a list with one for each path.")
    matrix(colMeans(observed), periods, length(columns), byrow = TRUE)
  }
  garch_data(
    NULL, read(mean_x, process$model$mean_regressors, process$data$mean_x, "mexsimdata"),
    read(variance_x, process$model$variance_regressors, process$data$variance_x, "vexsimdata")
  )
}

#' One block of regressors that all paths share, or one for each path, stacked
#'
#' @param x Any value, as the user gave it.
#' @param periods,paths Numbers: the size of the simulation.
#' @param columns Character vector: the regressors' names.
#' @param arg String: the argument's name.
#' @noRd
path_regressors <- function(x, periods, paths, columns, arg) {
  if (!is.list(x) || is.data.frame(x)) x <- list(x)
  if (!length(x) %in% c(1, paths)) {
    abort("argument", "`", arg, "` is a list of ", length(x), ". Give one matrix, or a list with one for each of the ",
          counted(paths, "path"), ".")
  }
  if (all(vapply(x, identical, NA, x[[1]]))) x <- x[1]
  size <- as.integer(c(periods, length(columns)))
  is_plain <- function(block) is.double(block) && !is.object(block) && identical(dim(block), size) && !anyNA(block)
  read <- function(i) {
    if (is_plain(x[[i]])) x[[i]] else read_future_regressors(x[[i]], periods, columns, paste0(arg, "[[", i, "]]"))
  }
  do.call(rbind, lapply(seq_along(x), read))
}
