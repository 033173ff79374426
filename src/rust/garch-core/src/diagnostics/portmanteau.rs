//! Tests that sum squared autocorrelations.

use statrs::distribution::Gamma;

use super::{Test, autocorrelations, squares};

/// A weighted sum of squared autocorrelations, referred to the gamma distribution with the same
/// asymptotic mean and variance (Fisher and Gallagher 2012).
#[derive(Clone, Copy, Debug)]
pub struct WeightedTest {
    pub test: Test,
    pub shape: f64,
    pub scale: f64,
}

impl WeightedTest {
    fn new(statistic: f64, mean: f64, variance: f64) -> Option<Self> {
        let scale = variance / mean;
        let shape = mean / scale;
        let test = Test::upper(statistic, Gamma::new(shape, scale.recip()).ok()?)?;
        Some(Self { test, shape, scale })
    }
}

/// `n (n + 2) r[k]² / (n - k)` for each lag `k`.
fn ljung_box_terms(x: &[f64], lags: usize) -> Option<impl Iterator<Item = f64>> {
    let n = x.len() as f64;
    let acf = autocorrelations(x, lags)?.into_iter().zip(1..);
    Some(acf.map(move |(r, lag)| n * (n + 2.0) * r * r / (n - f64::from(lag))))
}

/// The weights `1, 1 - 1/lags, 1 - 2/lags, ...`, `count` of them.
fn declining_weights(lags: usize, count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |k| 1.0 - k as f64 / lags as f64)
}

/// Ljung and Box's test, on residuals from `fitted` ARMA coefficients.
pub fn ljung_box(x: &[f64], lags: usize, fitted: usize) -> Option<Test> {
    Test::chi_squared(ljung_box_terms(x, lags)?.sum(), lags.checked_sub(fitted)?)
}

/// The Ljung-Box test with weights that decline linearly in the lag.
pub fn weighted_ljung_box(x: &[f64], lags: usize, fitted: usize) -> Option<WeightedTest> {
    let weights = declining_weights(lags, lags);
    let statistic = ljung_box_terms(x, lags)?.zip(weights.clone()).map(|(q, w)| q * w).sum();
    let variance = 2.0 * (weights.clone().map(|w| w * w).sum::<f64>() - fitted as f64);
    WeightedTest::new(statistic, weights.sum(), variance)
}

/// The weighted Li-Mak test for ARCH left in standardised residuals `z`. It skips the first `fitted`
/// autocorrelations of their squares, which estimation has pulled towards zero.
pub fn weighted_arch_lm(z: &[f64], lags: usize, fitted: usize) -> Option<WeightedTest> {
    let weights = declining_weights(lags, lags.checked_sub(fitted)?);
    let acf = autocorrelations(&squares(z), lags)?;
    let sum: f64 = acf[fitted..].iter().zip(weights.clone()).map(|(r, w)| w * r * r).sum();
    let variance = 2.0 * weights.clone().map(|w| w * w).sum::<f64>();
    WeightedTest::new(z.len() as f64 * sum, weights.sum(), variance)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::testing::{assert_near, noise};

    #[test]
    fn ljung_box_by_hand() {
        let test = ljung_box(&[1.0, 2.0, 3.0, 4.0], 2, 0).unwrap();
        let expected: f64 = 24.0 * (0.0625 / 3.0 + 0.09 / 2.0);
        assert_near(test.statistic, expected, 1e-12);
        assert_near(test.p_value, (-expected / 2.0).exp(), 1e-12);
    }

    #[test]
    fn gamma_parameters_are_the_published_ones() {
        let x = noise(100, 2);
        let (m, b) = (9.0, 2.0);
        let spread = 2.0 * m * m + 3.0 * m + 1.0 - 6.0 * m * b;
        let test = weighted_ljung_box(&x, 9, 2).unwrap();
        assert_near(test.shape, 0.75 * m * (m + 1.0) * (m + 1.0) / spread, 1e-12);
        assert_near(test.scale, 2.0 / 3.0 * spread / (m * (m + 1.0)), 1e-12);
        assert_near(weighted_arch_lm(&x, 5, 2).unwrap().shape, 1.44, 1e-12);
    }

    #[test]
    fn weighted_tests_hold_their_size() {
        for test in [weighted_ljung_box, weighted_arch_lm] {
            let rejects = |seed: &u64| test(&noise(500, *seed), 8, 0).unwrap().test.p_value < 0.05;
            assert_near((0..2000).filter(rejects).count() as f64 / 2000.0, 0.05, 0.015);
        }
    }

    #[test]
    fn too_few_lags_give_no_test() {
        let x = noise(100, 3);
        assert!(ljung_box(&x, 2, 2).is_none());
        assert!(weighted_ljung_box(&x, 3, 2).is_none());
        assert!(weighted_arch_lm(&x, 2, 2).is_none());
    }
}
