#' Fit again with changes
#'
#' `update()` calls [garchFit()] or [garchSpec()] again with some arguments changed.
#' `formula()` gives the model's formula.
#'
#' As for `lm()`, the data are looked up again. If they have changed since the fit, as after a loop, there is a
#' warning. If they are gone, as after a fit inside a function, the fit's own returns are used.
#'
#' @param object,x A result of [garchFit()] or [garchSpec()].
#' @param formula. A formula, in which `.` stands for what the old one has on that side. A term for the variance,
#'   or for the ARMA mean, replaces the old one.
#' @param ... The arguments to change. `NULL` restores the default.
#' @param evaluate Logical: whether to fit, rather than return the call.
#' @return `update()`: a new fit or specification, or a call. `formula()`: a formula.
#' @examples
#' fit <- garchFit(~ garch(1, 1), dem2gbp)
#' coef(update(fit, cond.dist = "std"))
#' formula(update(fit, ~ . + ar(1) + gjr(1, 1)))
#' @importFrom stats update formula getCall
#' @export
update.fgarch_fit <- function(object, formula., ..., evaluate = TRUE) { # nolint: object_name_linter.
  core <- stored(object)
  call <- repeated_call(object@call, core)
  if (!missing(formula.)) call$formula <- revised_formula(core$parsed$formula, formula.)
  call <- changed_call(call, match.call(expand.dots = FALSE)$..., names(formals(garchFit)))
  same_data <- !"data" %in% option_names(...names(), names(formals(garchFit)))
  if (same_data) call <- with_reachable_data(call, core, parent.frame())
  if (!check_flag(evaluate, "evaluate")) {
    return(call)
  }
  fit <- eval(call, list(garchFit = garchFit), parent.frame())
  if (same_data) warn_other_returns(core, stored(fit))
  fit
}

#' @rdname update.fgarch_fit
#' @export
update.fgarch_spec <- function(object, formula., ..., evaluate = TRUE) { # nolint: object_name_linter.
  call <- object@call
  if (!missing(formula.)) {
    if (!is.null(stored(object)$values)) {
      abort("argument", "`object` was made from a parameter list, not a formula. Give a new list as `model`.")
    }
    call$model <- revised_formula(object@formula, formula.)
  }
  call <- changed_call(call, match.call(expand.dots = FALSE)$..., names(formals(garchSpec)))
  if (check_flag(evaluate, "evaluate")) eval(call, list(garchSpec = garchSpec), parent.frame()) else call
}

#' Warn where the same variables have given other returns. Other regressors may rightly shorten the sample.
#'
#' @param old,new Lists from `fit_core()`.
#' @noRd
warn_other_returns <- function(old, new) {
  variables <- function(core) list(core$parsed$response, explanatory_variables(core$parsed))
  if (identical(variables(old), variables(new)) && !identical(old$data$y, new$data$y)) {
    warn("data", "The data have changed since the fit, and `update()` has used the new ones. Give `data` to choose.")
  }
}

#' @param call A call.
#' @param changes List of expressions: arguments to put in it or, if NULL, to take out.
#' @param known Character vector: the function's arguments, of which `changes` may have abbreviations.
#' @noRd
changed_call <- function(call, changes, known) {
  if (sum(nzchar(names(changes))) < length(changes)) {
    abort("argument", "`update()` was given a value with no name. Name each change, as in `cond.dist = \"std\"`.")
  }
  arguments <- as.list(call)
  arguments[option_names(as.character(names(changes)), known)] <- as.list(changes)
  as.call(Filter(Negate(is.null), arguments))
}

#' A call that makes a fit again. Its model comes from the fit, not from variables that may have changed since.
#'
#' @param call The call that made it.
#' @param core List from `fit_core()`.
#' @noRd
repeated_call <- function(call, core) {
  if (term_name(call) == "garchFilter") {
    abort("argument", "`object` was filtered with given coefficients, so there is no fit to repeat. Use `garchFit()`.")
  }
  call$formula <- as.call(as.list(core$parsed$formula))
  for (name in names(core$options)) call[[name]] <- core$options[[name]]
  call
}

#' A call to `garchFit()`, with the fit's own returns in it if its data cannot be found
#'
#' @param call A call.
#' @param core List from `fit_core()`.
#' @param env Environment in which the call will be evaluated.
#' @noRd
with_reachable_data <- function(call, core, env) {
  parsed <- suppressWarnings(read_formula(call$formula, list(), env))$parsed
  found <- tryCatch(eval(call$data %||% parsed$response, env), error = function(e) NULL)
  if (!is.null(found) && !is.function(found)) {
    return(call)
  }
  if (!identical(parsed$response, core$parsed$response)) {
    abort("data", "The data of the fit cannot be found from here, and the new formula needs them. Give `data`.")
  }
  # A left side that computes the returns has done its work.
  if (is.call(parsed$response) && is.call(call$formula)) call$formula[[2]] <- NULL
  call$data <- with_time(core$data$y, core$time)
  call
}

#' @rdname update.fgarch_fit
#' @export
formula.fgarch_fit <- function(x, ...) x@formula

#' @export
formula.fgarch_spec <- formula.fgarch_fit

#' @export
getCall.fgarch_fit <- function(x, ...) x@call

#' @param old A formula.
#' @param new Any value, as the user gave it.
#' @return A call to `~`, or a spec.
#' @noRd
revised_formula <- function(old, new) {
  if (is(new, "fgarch_spec")) {
    return(new)
  }
  new <- formula_call(new)
  right <- new[[length(new)]]
  added <- vapply(summands(right), term_name, "")
  kept <- summands(old[[length(old)]])
  rivals <- list(names(variance_terms), "inmean", c("arma", "arfima", "ar"), c("arma", "arfima", "ma"))
  for (group in rivals) {
    if (any(added %in% group)) kept <- kept[!vapply(kept, term_name, "") %in% group]
  }
  fill <- function(side, dot) do.call(substitute, list(side, list(. = dot)))
  right <- sum_of(summands(fill(right, sum_of(kept) %||% 1)))
  left <- if (length(old) == 3) old[[2]]
  if (length(new) == 3) left <- if (identical(new[[2]], quote(.))) left else fill(new[[2]], left)
  as.call(c(as.name("~"), left, right))
}
