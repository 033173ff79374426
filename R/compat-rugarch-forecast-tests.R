#' Test forecast densities
#'
#' Berkowitz's likelihood-ratio test. Put each outcome through its forecast distribution function and then through
#' `qnorm()`. If the forecasts are right, the results are independent and standard normal. The alternative is a normal
#' autoregression with any mean and variance, so the test has `lags + 2` degrees of freedom. It does not look at the
#' shape of the distribution, so the Jarque-Bera test comes with it.
#'
#' The tail test looks only at the values below `qnorm(alpha)`, and treats the rest as censored. Its alternative is
#' any normal distribution, and it has 2 degrees of freedom.
#'
#' @param data A series of transformed outcomes: see [rustgarch-input].
#' @param lags Integer: the order of the autoregression.
#' @param significance Number: the null hypothesis is rejected where the p-value is below it.
#' @param tail.test Logical: whether to test the lower tail only.
#' @param alpha Number: the probability of that tail.
#' @return A list: the unrestricted and restricted log-likelihoods `uLL` and `rLL`; the statistic `LR` and its p-value
#'   `LRp`; `H0`; `Decision`; the estimates `mu`, `sigma` and `rho`; and the Jarque-Bera statistic `JB` with its
#'   p-value `JBp`. The last three are NA in the tail test, and so are `mu` and `sigma` if the tail is empty.
#' @references Berkowitz, J. (2001). Testing density forecasts, with applications to risk management. *Journal of
#'   Business and Economic Statistics* 19, 465-474.
#' @family backtests
#' @examples
#' fit <- garchFit(~ garch(1, 1), dem2gbp, cond.dist = "std")
#' str(BerkowitzTest(qnorm(pit(fit))))
#' BerkowitzTest(qnorm(pit(fit)), tail.test = TRUE)$LRp
#' @export
BerkowitzTest <- function(data, lags = 1, significance = 0.05, tail.test = FALSE, alpha = 0.05) {
  lags <- check_count(lags, "lags", 1, max_test_lag)
  significance <- check_probability(significance, "significance")
  tail <- check_flag(tail.test, "tail.test")
  z <- read_normal_scores(data, if (tail) 2 else 2 * lags + 2)
  fit <- checked(if (tail) rs_berkowitz_tail(z, check_probability(alpha, "alpha")) else rs_berkowitz(z, lags))
  if (is.null(fit)) abort("data", "`data` is constant or repeats an exact pattern, so the test is undefined.")
  test <- fit$ratio$test
  normality <- if (tail) list(statistic = NA, p.value = NA) else jarque_bera(z)
  result <- list(
    uLL = fit$ratio$unrestricted, rLL = fit$ratio$restricted, LR = test$statistic, LRp = test$p.value,
    H0 = if (tail) "Normal(0,1)" else "Normal(0,1) with no autocorrelation",
    Decision = test_decision(test$p.value, significance, c("fail to reject NULL", "reject NULL")),
    mu = fit$mu, sigma = fit$sigma,
    rho = if (tail) NA else stats::setNames(fit$ar, paste0("xlag", if (lags > 1) seq_len(lags))),
    JB = normality$statistic, JBp = normality$p.value
  )
  tagged_test(result, "BerkowitzTest")
}

#' @param data Any value, as the user gave it.
#' @param min_n Integer: the fewest observations that will do.
#' @noRd
read_normal_scores <- function(data, min_n) {
  if (is.numeric(data) && any(is.infinite(data))) {
    abort(
      "data", "`data` is infinite at position ", which(is.infinite(data))[1], ", as `qnorm()` is where a forecast ",
      "probability rounds to 0 or 1. Such an outcome rejects the model by itself; to go on, keep the probabilities ",
      "inside, as with `pmin(pmax(p, 1e-15), 1 - 1e-15)`."
    )
  }
  z <- read_series(data, min_n = min_n, returns = FALSE)$values
  if (length(z) >= 20 && min(z) >= 0 && max(z) <= 1) {
    warn("data", "`data` lies between 0 and 1, like probabilities. The test is for `qnorm()` of them.")
  }
  z
}

#' Test forecasts of direction
#'
#' One-sided tests that forecasts call the sign of returns better than chance would, with standard normal statistics.
#' Pesaran and Timmermann's (`"PT"`) compares the share of correct signs with the share expected if forecasts and
#' returns were independent. Anatolyev and Gerko's (`"AG"`) does the same for the profit from buying when the forecast
#' is positive and selling when it is negative.
#'
#' A sign is correct where `forecast * actual > 0`. A zero therefore counts as a miss, which biases `"PT"` downwards:
#' remove days without trading first.
#'
#' @param forecast A series of forecast returns.
#' @param test String: `"PT"` or `"AG"`.
#' @inheritParams VaRTest
#' @return A list: `Test`, `Stat`, `p.value`, `H0`, `Decision`, and `DirAcc`, the share of correct signs. Where the
#'   forecasts never change sign there is nothing to test, and the results are NA, with a warning.
#' @references Pesaran, M. H. and Timmermann, A. (1992). A simple nonparametric test of predictive performance.
#'   *Journal of Business and Economic Statistics* 10, 461-465.
#'
#'   Anatolyev, S. and Gerko, A. (2005). A trading approach to testing for predictability. *Journal of Business and
#'   Economic Statistics* 23, 455-461.
#' @family backtests
#' @examples
#' r <- 100 * diff(log(EuStockMarkets[, "FTSE"]))
#' fit <- garchFit(~ arma(1, 0) + garch(1, 1), r)
#' str(DACTest(fitted(fit), r, test = "AG"))
#' @export
DACTest <- function(forecast, actual, test = c("PT", "AG"), conf.level = 0.95) {
  test <- check_choice(test, c("PT", "AG"), "test")
  level <- check_probability(conf.level, "conf.level")
  data <- read_forecasts(actual, forecast = forecast)
  results <- checked(rs_direction(data$forecast, data$actual))
  result <- results[[test]]
  if (is.na(result$statistic)) {
    warn("diagnostic", "`DACTest()` needs forecasts and returns of both signs, so its result is NA.")
  }
  fields <- list(
    Test = c(PT = "Pesaran and Timmermann", AG = "Anatolyev and Gerko")[[test]],
    Stat = result$statistic, p.value = result$p.value,
    H0 = c(PT = "Independently Distributed", AG = "No Predictability")[[test]],
    # The two spaces are rugarch's, and scripts compare with them.
    Decision = test_decision(result$p.value, 1 - level, c("Fail to Reject H0", "Reject  H0")),
    DirAcc = results$accuracy
  )
  tagged_test(fields, "DACTest")
}
