//! Berkowitz's (2001) tests of forecast densities, on outcomes transformed to be standard normal.

use std::iter::repeat_n;

use statrs::consts::LN_SQRT_2PI;
use statrs::distribution::{Continuous, ContinuousCDF, Normal};

use super::LikelihoodRatio;
use super::root::peak;
use crate::diagnostics::regression::{Regression, lag_products};
use crate::diagnostics::{dot, mean};

/// The normal model that was fitted as the alternative, and its test against N(0, 1).
#[derive(Clone, Debug)]
pub struct Berkowitz {
    /// `None`, like `sigma`, where no outcome fell in the tail under test.
    pub mu: Option<f64>,
    pub sigma: Option<f64>,
    pub ar: Vec<f64>,
    pub ratio: LikelihoodRatio,
}

fn normal_loglik(count: usize, squares: f64, sigma: f64) -> f64 {
    -(count as f64) * (LN_SQRT_2PI + sigma.ln()) - squares / (2.0 * sigma * sigma)
}

/// The alternative is an autoregression about the sample mean. As in rugarch, it is fitted with the
/// values before the sample at that mean, and the likelihoods leave out the first `lags` terms.
pub fn berkowitz(z: &[f64], lags: usize) -> Option<Berkowitz> {
    let rows = z.len().checked_sub(lags).filter(|rows| *rows > lags + 1)?;
    let mu = mean(z);
    let x: Vec<f64> = repeat_n(0.0, lags).chain(z.iter().map(|z| z - mu)).collect();
    let regression = Regression::new(&lag_products(&x, lags))?;
    let ar = regression.coefficients.as_slice().to_vec();
    let sigma = (regression.residual_squares() / rows as f64).sqrt();

    let residual = |window: &[f64]| {
        window[lags] - window[..lags].iter().rev().zip(&ar).map(|(x, a)| x * a).sum::<f64>()
    };
    let squares = x[lags..].windows(lags + 1).map(|window| residual(window).powi(2)).sum();
    let unrestricted = normal_loglik(rows, squares, sigma);
    let restricted = normal_loglik(rows, dot(&z[lags..], &z[lags..]), 1.0);
    let ratio = LikelihoodRatio::new(unrestricted, restricted, lags + 2)?;
    Some(Berkowitz { mu: Some(mu), sigma: Some(sigma), ar, ratio })
}

/// The alternative is any normal law, and values above the `alpha` quantile are censored.
pub fn berkowitz_tail(z: &[f64], alpha: f64) -> Option<Berkowitz> {
    let normal = Normal::standard();
    let cut = normal.inverse_cdf(alpha);
    let depths: Vec<f64> = z.iter().filter(|z| **z < cut).map(|z| cut - z).collect();
    let (count, censored) = (depths.len() as f64, (z.len() - depths.len()) as f64);
    let (sum, squares) = (depths.iter().sum::<f64>(), dot(&depths, &depths));

    // In terms of the standardised cut, c = (cut - mu) / sigma, the likelihood has one peak, and
    // the best sigma for each c solves a quadratic.
    let loglik = |c: f64, sigma: f64| {
        let residual_squares = depths.iter().map(|depth| (c * sigma - depth).powi(2)).sum();
        normal_loglik(depths.len(), residual_squares, sigma) + censored * normal.sf(c).ln()
    };
    let best_sigma =
        |c: f64| ((c * sum).hypot(2.0 * (count * squares).sqrt()) - c * sum) / (2.0 * count);
    let slope = |c: f64| sum / best_sigma(c) - count * c - censored * normal.pdf(c) / normal.sf(c);

    let estimates = if depths.is_empty() { None } else { Some(peak(slope, -30.0, 30.0)?) };
    // With an empty tail, the likelihood tends to 1 as mu grows.
    let unrestricted = estimates.map_or(0.0, |c| loglik(c, best_sigma(c)));
    Some(Berkowitz {
        mu: estimates.map(|c| cut - c * best_sigma(c)),
        sigma: estimates.map(best_sigma),
        ar: Vec::new(),
        ratio: LikelihoodRatio::new(unrestricted, loglik(cut, 1.0), 2)?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::testing::{assert_near, noise};

    #[test]
    fn recovers_an_autoregression() {
        let mut z = noise(50_000, 11);
        for t in 1..z.len() {
            z[t] = 0.25 + 0.5 * z[t - 1] + 0.8 * z[t];
        }
        let fit = berkowitz(&z, 2).unwrap();
        let estimates = [fit.mu.unwrap(), fit.sigma.unwrap(), fit.ar[0], fit.ar[1]];
        for (actual, expected) in estimates.into_iter().zip([0.5, 0.8, 0.5, 0.0]) {
            assert_near(actual, expected, 0.025);
        }
    }

    #[test]
    fn recovers_a_normal_law_from_its_tail() {
        let law = Normal::new(0.3, 1.5).unwrap();
        let z: Vec<f64> =
            (0..20_000).map(|i| law.inverse_cdf((f64::from(i) + 0.5) / 2e4)).collect();
        let fit = berkowitz_tail(&z, 0.05).unwrap();
        assert_near(fit.mu.unwrap(), 0.3, 0.005);
        assert_near(fit.sigma.unwrap(), 1.5, 0.005);
    }

    #[test]
    fn an_empty_tail_is_kupiecs_test() {
        let fit = berkowitz_tail(&[0.0; 100], 0.05).unwrap();
        assert_near(fit.ratio.test.statistic, -200.0 * 0.95_f64.ln(), 1e-8);
        assert_eq!(fit.mu, None);
    }
}
