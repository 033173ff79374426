# What a bootstrap draws from. A smooth law is represented by a fine grid of equally likely values, which the engine
# resamples just as it does raw residuals.

pool_size <- 2e5

# The bounded kernels are symmetric beta laws with these shapes.
kernel_shapes <- c(box = 1, epanech = 2, biweight = 3, triweight = 4)

#' @param z Double vector: the standardised residuals.
#' @param sampling,options Any values: the user's `sampling` and `spd.options`.
#' @return A double vector.
#' @noRd
shock_pool <- function(z, sampling, options) {
  switch(check_choice(sampling, c("raw", "kernel", "spd"), "sampling"),
    raw = z,
    kernel = smoothed_pool(z, "normal"),
    spd = pareto_tailed_pool(z, read_spd_options(options))
  )
}

#' @param given Any value: the user's `spd.options`.
#' @noRd
read_spd_options <- function(given) {
  given <- as.list(given)
  warn_unused(given, c("upper", "lower", "type", "kernel"), "`spd.options`")
  options <- list(
    lower = check_probability(given[["lower"]] %||% 0.1, "spd.options$lower"),
    upper = check_probability(given[["upper"]] %||% 0.9, "spd.options$upper"),
    type = check_choice(given[["type"]] %||% "pwm", c("pwm", "mle"), "spd.options$type"),
    kernel = check_choice(given[["kernel"]] %||% "normal", c("normal", names(kernel_shapes)), "spd.options$kernel")
  )
  if (options$lower >= options$upper) abort("argument", "`spd.options$lower` must be below `spd.options$upper`.")
  options
}

#' The kernel estimate of the residuals' law, shrunk back to their variance
#'
#' Smoothing adds the kernel's variance, which would otherwise raise the persistence of every path.
#'
#' @param z Double vector.
#' @param kernel String: "normal" or one of `names(kernel_shapes)`.
#' @noRd
smoothed_pool <- function(z, kernel) {
  p <- stats::ppoints(max(pool_size %/% length(z), 8))
  shape <- kernel_shapes[kernel]
  noise <- if (kernel == "normal") stats::qnorm(p) else stats::qbeta(p, shape, shape) - 0.5
  width <- stats::bw.nrd0(z)
  centred <- z - mean(z)
  smoothed <- outer(centred, width * noise / sqrt(mean(noise^2)), "+")
  mean(z) + as.vector(smoothed) / sqrt(1 + width^2 / mean(centred^2))
}

#' @param z Double vector.
#' @param options List from `read_spd_options()`.
#' @noRd
pareto_tailed_pool <- function(z, options) {
  pool <- smoothed_pool(z, options$kernel)
  ends <- stats::quantile(z, c(options$lower, options$upper), names = FALSE)
  tail_of <- function(excess, share) {
    if (length(excess) < 10) {
      abort("data", "A tail has only ", counted(length(excess), "residual"), ", too few to fit for ",
            "`sampling = \"spd\"`. Move `lower` and `upper` of `spd.options` inwards, or use `sampling = \"kernel\"`.")
    }
    pareto_quantile(stats::ppoints(round(share * length(pool))), fit_pareto(excess, options$type))
  }
  centre <- pool[pool >= ends[1] & pool <= ends[2]]
  c(
    ends[1] - tail_of(ends[1] - z[z < ends[1]], options$lower),
    stats::quantile(centre, stats::ppoints(round((options$upper - options$lower) * length(pool))), names = FALSE),
    ends[2] + tail_of(z[z > ends[2]] - ends[2], 1 - options$upper)
  )
}

#' The generalised Pareto law, `P(X > x) = (1 + shape * x / scale)^(-1 / shape)`
#'
#' @param p Double vector of probabilities.
#' @param law Named double vector: `shape` and `scale`.
#' @noRd
pareto_quantile <- function(p, law) {
  exponential <- -log1p(-p)
  law[["scale"]] * if (law[["shape"]] == 0) exponential else expm1(law[["shape"]] * exponential) / law[["shape"]]
}

#' @param excess Double vector of positive values.
#' @param type String: "pwm" or "mle".
#' @return A named double vector: `shape` and `scale`.
#' @noRd
fit_pareto <- function(excess, type) {
  average <- mean(excess)
  if (type == "pwm") {
    # E[X] = scale / (1 - shape) and E[X P(X > x)] = scale / (2 (2 - shape)).
    weighted <- mean(sort(excess) * (1 - (seq_along(excess) - 0.35) / length(excess)))
    shape <- 2 - average / (average - 2 * weighted)
    return(c(shape = shape, scale = average * (1 - shape)))
  }
  # Given the ratio of shape to scale, the likeliest shape is mean(log(1 + ratio * x)).
  shape_at <- function(ratio) mean(log1p(ratio * excess))
  loss <- function(ratio) log(shape_at(ratio) / ratio) + shape_at(ratio)
  ratio <- stats::optimize(loss, c(-0.999 / max(excess), 20 / average), tol = 1e-9)$minimum
  c(shape = shape_at(ratio), scale = shape_at(ratio) / ratio)
}
