#' Test the breaches of a value at risk
#'
#' A breach is a return below its VaR. Kupiec's test of unconditional coverage asks whether the \eqn{x} breaches in
#' \eqn{n} periods are as many as `alpha` promises:
#' \deqn{LR_{uc} = 2 x \log\frac{x}{n \alpha} + 2 (n - x) \log\frac{n - x}{n (1 - \alpha)}.}{
#' LR = 2 x log(x / (n alpha)) + 2 (n - x) log((n - x) / (n (1 - alpha))).}
#' Christoffersen's test of conditional coverage adds the likelihood ratio for a breach depending on whether the
#' period before had one. They are chi-squared with 1 and 2 degrees of freedom. Both exist when there is no breach,
#' and in samples of any length.
#'
#' @param alpha Number: the probability of a breach, such as 0.05.
#' @param actual A series of returns: see [rustgarch-input].
#' @param VaR A series, or one number: the `alpha` quantile forecast for each return. It has the returns' sign, so it
#'   is usually negative.
#' @param conf.level Number: the null hypothesis is rejected where the p-value is below `1 - conf.level`.
#' @return A list: `expected.exceed` (rounded down) and `actual.exceed`; then, with the prefixes `uc.` and `cc.` for
#'   the two tests, `H0`, `LRstat`, `critical`, `LRp` (the p-value) and `Decision`.
#' @references Kupiec, P. H. (1995). Techniques for verifying the accuracy of risk measurement models. *Journal of
#'   Derivatives* 3(2), 73-84.
#'
#'   Christoffersen, P. F. (1998). Evaluating interval forecasts. *International Economic Review* 39, 841-862.
#' @family backtests
#' @examples
#' r <- 100 * diff(log(EuStockMarkets[, "FTSE"]))
#' fit <- garchFit(~ garch(1, 1), r)
#' str(VaRTest(0.05, r, fitted(fit) + qnorm(0.05) * sigma(fit)))
#' @export
VaRTest <- function(alpha = 0.05, actual, VaR, conf.level = 0.95) {
  alpha <- check_probability(alpha, "alpha")
  level <- check_probability(conf.level, "conf.level")
  data <- read_var_forecasts(alpha, actual, VaR = VaR)
  tests <- kupiec_christoffersen(data$actual, data$VaR, alpha)
  fields <- function(test, hypothesis) {
    list(
      H0 = hypothesis, LRstat = test$statistic, critical = stats::qchisq(level, test$df), LRp = test$p.value,
      Decision = test_decision(test$p.value, 1 - level)
    )
  }
  result <- c(
    list(expected.exceed = expected_breaches(alpha, tests$n), actual.exceed = as.double(tests$breaches)),
    uc = fields(tests$unconditional, "Correct Exceedances"),
    cc = fields(tests$conditional, "Correct Exceedances & Independent")
  )
  tagged_test(result, "VaRTest")
}

#' The whole number of breaches expected, allowing for an `alpha` such as `1 - 0.9`, which is just under 0.1
#'
#' @param alpha,n Numbers: the probability of a breach, and the periods.
#' @noRd
expected_breaches <- function(alpha, n) floor(alpha * n * (1 + 1e-12))

#' @param p_value,significance Numbers.
#' @param labels Character vector: rugarch's words for keeping and for rejecting the null hypothesis.
#' @noRd
test_decision <- function(p_value, significance, labels = c("Fail to Reject H0", "Reject H0")) {
  labels[1 + (p_value < significance)]
}

#' Test an expected shortfall
#'
#' McNeil and Frey's test. In the periods with a breach of the VaR, `ES - actual` should have mean zero. The test is
#' one-sided, against breaches that are worse than forecast, and refers the t ratio of that mean to the normal
#' distribution.
#'
#' The bootstrap p-value is the share of resamples, shifted to have mean zero, whose t ratio is at least the observed
#' one. It is the better guide when breaches are few or skewed, and `set.seed()` makes it repeatable. It differs from
#' rugarch's figure, which behaves as an average of the p-values of unshifted resamples.
#'
#' @inheritParams VaRTest
#' @param ES A series, or one number: the forecast mean of the returns below `VaR`, with their sign.
#' @param boot Logical: whether to add the bootstrap p-value.
#' @param n.boot Integer, up to a million: the number of resamples.
#' @return A list: `expected.exceed`, `actual.exceed`, `H1`, `boot.p.value`, `p.value`, and `Decision`, which goes by
#'   `p.value`. With fewer than two breaches the last three are NA, with a warning.
#' @references McNeil, A. J. and Frey, R. (2000). Estimation of tail-related risk measures for heteroscedastic
#'   financial time series: an extreme value approach. *Journal of Empirical Finance* 7, 271-300.
#' @family backtests
#' @examples
#' r <- 100 * diff(log(EuStockMarkets[, "FTSE"]))
#' fit <- garchFit(~ garch(1, 1), r)
#' var <- fitted(fit) + qnorm(0.05) * sigma(fit)
#' es <- fitted(fit) - dnorm(qnorm(0.05)) / 0.05 * sigma(fit)
#' set.seed(1)
#' str(ESTest(0.05, r, es, var, boot = TRUE))
#' @export
ESTest <- function(alpha = 0.05, actual, ES, VaR, conf.level = 0.95, boot = FALSE, n.boot = 1000) {
  alpha <- check_probability(alpha, "alpha")
  level <- check_probability(conf.level, "conf.level")
  n_boot <- if (check_flag(boot, "boot")) check_count(n.boot, "n.boot", 1, 1e6) else 0
  data <- read_var_forecasts(alpha, actual, ES = ES, VaR = VaR)
  if (mean(data$ES > data$VaR) > 0.5) {
    warn("data", "`ES` is mostly above `VaR`, but it is the mean of the returns below it. Check their order and sign.")
  }
  test <- shortfall_test(data$actual, data$ES, data$VaR, n_boot = n_boot)
  if (is.na(test$p.value)) warn_few_breaches("ESTest", test$breaches, "two breaches of different sizes")
  result <- list(
    expected.exceed = expected_breaches(alpha, length(data$actual)), actual.exceed = test$breaches,
    H1 = "Mean of Excess Violations of VaR is greater than zero", boot.p.value = test$boot.p.value,
    p.value = test$p.value, Decision = test_decision(test$p.value, 1 - level)
  )
  tagged_test(result, "ESTest")
}

#' @param name,needed Strings: the function, and what it needs.
#' @param breaches Integer.
#' @noRd
warn_few_breaches <- function(name, breaches, needed) {
  warn(
    "diagnostic", "`", name, "()` needs at least ", needed, " but found ", breaches, ", so its result is NA. ",
    "Use a longer sample or a larger `alpha`; `VaRTest()` works with any number."
  )
}

#' Test the time between breaches of a value at risk
#'
#' Christoffersen and Pelletier's test. Under a correct model the waits between breaches have no memory. A Weibull
#' distribution is fitted to them, with the waits before the first breach and after the last as censored, and a
#' likelihood ratio tests that its shape \eqn{b} is 1. A shape below 1 means that breaches come in clusters.
#'
#' By default the p-value is rugarch's, from the chi-squared distribution. It treats the waits as continuous, so in
#' long samples it rejects too often, with a shape just above 1: at an `alpha` of 0.05, a test at 5 percent rejects a
#' correct model about 15 percent of the time in 2,000 periods, and about half the time in 10,000. `n.sim = 999` gives
#' an exact p-value instead. The shape is sought from 0.001 to 10.
#'
#' @inheritParams VaRTest
#' @param n.sim Integer: if positive, the p-value is the share of so many random reorderings of the periods that give
#'   a statistic at least as large. `set.seed()` makes it repeatable.
#' @return A list: `b`; the unrestricted and restricted log-likelihoods `uLL` and `rLL`; the p-value `LRp`; `H0`; and
#'   `Decision`. With fewer than two breaches they are NA, with a warning.
#' @references Christoffersen, P. and Pelletier, D. (2004). Backtesting value-at-risk: a duration-based approach.
#'   *Journal of Financial Econometrics* 2, 84-108.
#' @family backtests
#' @examples
#' # A VaR that ignores volatility is breached in clusters.
#' r <- 100 * diff(log(EuStockMarkets[, "DAX"]))
#' str(VaRDurTest(0.05, r, quantile(r, 0.05), n.sim = 199))
#' @export
VaRDurTest <- function(alpha, actual, VaR, conf.level = 0.95, n.sim = 0) {
  level <- check_probability(conf.level, "conf.level")
  data <- read_var_forecasts(check_probability(alpha, "alpha"), actual, VaR = VaR)
  n_sim <- check_count(n.sim, "n.sim", 0, limits$cells %/% length(data$actual))
  fit <- checked(rs_durations(data$actual, data$VaR))
  p_value <- fit$ratio$test$p.value
  if (n_sim > 0) p_value <- checked(rs_permuted_durations(data$actual, data$VaR, n_sim, draw_seed()))
  if (is.na(fit$shape)) warn_few_breaches("VaRDurTest", sum(data$actual < data$VaR), "two breaches")
  result <- list(
    b = fit$shape, uLL = fit$ratio$unrestricted, rLL = fit$ratio$restricted, LRp = p_value,
    H0 = "Duration Between Exceedances have no memory (Weibull b=1 = Exponential)",
    Decision = test_decision(p_value, 1 - level)
  )
  tagged_test(result, "VaRDurTest")
}

#' The loss of a value at risk
#'
#' The quantile, or tick, loss of each period, times 100:
#' \deqn{100 \, (\alpha - 1_{y_t < VaR_t}) (y_t - VaR_t).}{100 (alpha - (y < VaR)) (y - VaR).}
#' The true quantile has the least expected loss, so of two models prefer the one with the lower mean.
#'
#' @inheritParams VaRTest
#' @return A numeric vector with a loss for each period.
#' @references Gonzalez-Rivera, G., Lee, T.-H. and Mishra, S. (2004). Forecasting volatility: a reality check based on
#'   option pricing, utility function, value-at-risk, and predictive likelihood. *International Journal of
#'   Forecasting* 20, 629-645.
#' @family backtests
#' @examples
#' r <- 100 * diff(log(EuStockMarkets[, "FTSE"]))
#' fit <- garchFit(~ garch(1, 1), r)
#' mean(VaRloss(0.05, r, fitted(fit) + qnorm(0.05) * sigma(fit)))
#' mean(VaRloss(0.05, r, quantile(r, 0.05)))
#' @export
VaRloss <- function(alpha, actual, VaR) {
  alpha <- check_probability(alpha, "alpha")
  data <- read_var_forecasts(alpha, actual, VaR = VaR)
  100 * checked(rs_quantile_losses(data$actual, data$VaR, alpha))
}
