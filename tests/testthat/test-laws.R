# Figures from rugarch 1.5-6, at mu = 0.1 and sigma = 1.3. Its kurtosis of "snorm", which is always 0, is left out.
rugarch_laws <- utils::read.csv(test_path("fixtures", "rugarch-laws.csv"))

for (row in seq_len(nrow(rugarch_laws))) {
  case <- rugarch_laws[row, ]
  at <- function(f, x) f(case$law, x, 0.1, 1.3, case$lambda, case$skew, case$shape)
  coef <- c(omega = 1, skew = case$skew, shape = case$shape, ghlambda = case$lambda)

  test_that(paste(case$law, "gives rugarch's figures"), {
    expect_equal(at(ddist, c(-3, 0.8)), c(case$d_left, case$d_right), tolerance = 1e-8)
    # rugarch integrates and inverts the hyperbolic laws to a few digits only.
    is_numerical <- case$law %in% c("nig", "ghyp", "ghst")
    expect_equal(at(pdist, -1.2), case$p, tolerance = if (is_numerical) 1e-5 else 1e-8)
    expect_equal(at(qdist, 0.05), case$q, tolerance = if (is_numerical) 1e-4 else 1e-8)
    expect_equal(dskewness(case$law, case$skew, case$shape, case$lambda), case$skewness, tolerance = 1e-8)
    if (!is.na(case$kurtosis)) {
      expect_equal(dkurtosis(case$law, case$skew, case$shape, case$lambda), case$kurtosis, tolerance = 1e-8)
    }
  })

  test_that(paste(case$law, "agrees with integrals of its density"), {
    moment <- function(order, upper = Inf) {
      integrate(function(z) z^order * law_density(case$law, z, coef), -Inf, upper, rel.tol = 1e-9)$value
    }
    expect_equal(vapply(0:2, moment, 0), c(1, 0, 1), tolerance = 1e-7)
    limit <- law_quantile(case$law, 0.025, coef)
    expect_equal(moment(0, limit), 0.025, tolerance = 1e-7)
    expect_equal(law_shortfall(case$law, 0.025, coef), moment(1, limit) / 0.025, tolerance = 1e-7)
  })

  test_that(paste(case$law, "inverts its far tail and draws from itself"), {
    p <- c(1e-100, 1e-12, 0.4)
    expect_equal(at(pdist, at(qdist, p)) / p, rep(1, 3), tolerance = 1e-9)
    set.seed(row)
    expect_gt(ks.test(at(pdist, at(rdist, 5000)), "punif")$p.value, 1e-3)
  })
}

test_that("the normal and t laws are base R's, far into the tails", {
  x <- c(-35, -6, -0.01, 0, 2)
  expect_equal(pdist("norm", x) / pnorm(x), rep(1, 5), tolerance = 1e-11)
  for (nu in c(2.01, 5, 1e5)) {
    scale <- sqrt(1 - 2 / nu)
    expect_equal(pstd(x, nu = nu) / pt(x / scale, nu), rep(1, 5), tolerance = 1e-10)
    expect_equal(dstd(x, nu = nu, log = TRUE), dt(x / scale, nu, log = TRUE) - log(scale), tolerance = 1e-12)
  }
  expect_equal(ddist("ghst", x, skew = 0, shape = 7), dstd(x, nu = 7))
  expect_equal(pged(-3, nu = 1), exp(-3 * sqrt(2)) / 2)
})

test_that("fGarch's functions give its figures", {
  figures <- function(d, p, q) c(d(-1, 0.1, 2), p(-1, 0.1, 2), q(0.05, 0.1, 2))
  expect_equal(figures(dsnorm, psnorm, qsnorm), c(0.2059419282, 0.3258837316, -2.752416076))
  expect_equal(figures(dstd, pstd, qstd), c(0.1836806983, 0.2547044441, -3.021699517))
  expect_equal(figures(dsstd, psstd, qsstd), c(0.2595739973, 0.2990461681, -2.438964427))
  expect_equal(figures(dged, pged, qged), c(0.1714719275, 0.2911596868, -3.189707254))
  expect_equal(figures(dsged, psged, qsged), c(0.2059419282, 0.3258837316, -2.752416076))
  expect_equal(dsstd(1, c(0.1, 1, 5, 1.2)), 0.2103534, tolerance = 1e-6)
  expect_equal(garchKappa("sstd", 0.2, 1.5, 0.9, 5)[["kappa"]], 0.8271100412, tolerance = 1e-6)
  expect_equal(garchKappa("ged", 0.2, 1.5, shape = 1.2)[["kappa"]], 0.8257702437, tolerance = 1e-6)
  expect_equal(garchKappa("snig", 0.2, 1.5, 0.2, 1.2)[["kappa"]], 0.8077560042, tolerance = 1e-6)
})

test_that("draws follow the seed and their arguments", {
  for (draw in list(rsnorm, rstd, rsstd, rged, rsged)) {
    set.seed(1)
    standard <- draw(4)
    set.seed(1)
    expect_equal(draw(4, mean = 1:4, sd = 2), 1:4 + 2 * standard)
  }
  set.seed(1)
  draws <- matrix(rsnorm(4000, xi = c(0.2, 5)), 2)
  expect_equal(sign(rowMeans(draws^3)), c(-1, 1))
})

test_that("absolute moments are closed forms or integrals", {
  expect_equal(absMoments(1:4), c(sqrt(2 / pi), 1, 2 * sqrt(2 / pi), 3))
  expect_equal(absMoments(4, "dstd", nu = 6), 6)
  expect_equal(absMoments(4:5, "dstd", nu = 4), c(Inf, Inf))
  expect_equal(c(absMoments(2, "dlogis")), pi^2 / 3)
  expect_equal(c(absMoments(2, "dsstd", nu = 7, xi = 1.4)), 1, tolerance = 1e-7)
  expect_equal(c(absMoments(2, "dnorm", sd = 2)), 4)
})

test_that("the classical hyperbolic parameters are rugarch's", {
  expected <- cbind(mu = -0.1193228506, delta = 1.961750868, beta = 0.3206171142, alpha = 1.0687237139)
  expect_equal(ghyptransform(1, 2, 0.3, 2, 1), expected)
  expect_equal(qnig(c(0.01, 0.6), 2, 0.5, 1.5, 0.1), c(-1.5424474990, 0.6423537135))
  expect_equal(qgh(c(0.01, 0.6), 2, 0.5, 1.5, 0.1, 1.3), c(-1.8543474796, 0.9471701299), tolerance = 1e-5)
})

test_that("arguments are recycled, and shapes and missing values kept", {
  expected <- qt(0.01, c(4, 9)) * sqrt(1 - 2 / c(4, 9))
  expect_equal(qdist("std", 0.01, mu = 1:2, shape = c(4, 9)), expected + 1:2)
  expect_equal(qstd(0.01, nu = c(4, NA, 9)), c(expected[1], NA, expected[2]))
  expect_equal(qsstd(c(a = 0, b = NA, c = 1)), c(a = -Inf, b = NA, c = Inf))
  expect_equal(dim(pged(diag(2))), c(2, 2))
  expect_null(dim(pdist("ged", diag(2))))
  expect_s3_class(qdist("norm", 0.01, sigma = xts::xts(1:2, as.Date("2020-01-01") + 0:1)), "xts")
  expect_equal(dged(numeric()), numeric())
})

test_that("bad arguments are named as the user knows them", {
  expect_error(dstd(0, nu = 2), "`nu` is 2", class = "rustgarch_parameter_error")
  expect_error(rsged(1, xi = -1), "`xi` is -1", class = "rustgarch_parameter_error")
  expect_error(ddist("nig", 0), "`skew` is 1", class = "rustgarch_parameter_error")
  expect_error(pdist("std", 0, sigma = -1), "`sigma`", class = "rustgarch_parameter_error")
  expect_error(qged(95), "`p` has 95", class = "rustgarch_argument_error")
  expect_error(dsnorm("a"), "`x`", class = "rustgarch_argument_error")
  expect_error(qdist("t", 0.5), "`distribution`", class = "rustgarch_argument_error")
  expect_error(law_cdf("std", 0, c(mu = 0)), "`shape`", class = "rustgarch_parameter_error")
  expect_error(qnig(0.5, alpha = 1, beta = 2), "beta", class = "rustgarch_parameter_error")
  expect_warning(expect_equal(dkurtosis("std", shape = 4:5), c(NA, 6)), class = "rustgarch_moment_warning")
})
