# A formula for each variance equation, with coefficients that are typical of daily returns in percent.
example_models <- list(
  garch = list(~ garch(1, 1), c(omega = 0.05, alpha1 = 0.1, beta1 = 0.85)),
  arch = list(~ arch(2), c(omega = 0.5, alpha1 = 0.3, alpha2 = 0.2)),
  igarch = list(~ igarch(1, 1), c(omega = 0.02, alpha1 = 0.1)),
  ewma = list(~ ewma(NA), c(lambda = 0.985)),
  gjr = list(~ gjr(1, 1), c(omega = 0.05, alpha1 = 0.04, gamma1 = 0.12, beta1 = 0.85)),
  tgarch = list(~ tgarch(1, 1), c(omega = 0.05, alpha1 = 0.12, gamma1 = 0.4, beta1 = 0.85)),
  aparch = list(~ aparch(1, 1), c(omega = 0.05, alpha1 = 0.1, gamma1 = 0.4, beta1 = 0.85, delta = 1.4)),
  egarch = list(~ egarch(1, 1), c(omega = 0.01, alpha1 = -0.08, gamma1 = 0.2, beta1 = 0.95)),
  qgarch = list(~ qgarch(1, 1), c(omega = 0.06, alpha1 = 0.1, phi1 = -0.08, beta1 = 0.85)),
  family = list(~ fgarch(1, 1), c(omega = 0.05, alpha1 = 0.1, beta1 = 0.82, eta11 = 0.2, eta21 = 0.4, lambda = 1.5)),
  csgarch = list(~ csgarch(1, 1), c(omega = 0.01, alpha1 = 0.12, beta1 = 0.6, eta11 = 0.99, eta21 = 0.04)),
  figarch = list(~ figarch(1, 1, trunclag = 200), c(omega = 0.05, alpha1 = 0.2, beta1 = 0.5, delta = 0.45))
)

simulated_returns <- function(formula, coef, n, law = "norm", seed = 1) {
  simulate(garchSpec(formula, cond.dist = law, fixed = coef), n = n, n.start = 500, seed = seed)[[1]]
}
