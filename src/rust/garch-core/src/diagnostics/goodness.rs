//! How well residuals fit their law.

use super::{Test, deviations};

/// Jarque and Bera's test of normality, `n (skewness² / 6 + (kurtosis - 3)² / 24)`.
pub fn jarque_bera(x: &[f64]) -> Option<Test> {
    let x = deviations(x)?;
    let n = x.len() as f64;
    let [m2, m3, m4] = [2, 3, 4].map(|k| x.iter().map(|x| x.powi(k)).sum::<f64>() / n);
    let excess = m4 / (m2 * m2) - 3.0;
    Test::chi_squared(n * (m3 * m3 / m2.powi(3) / 6.0 + excess * excess / 24.0), 2)
}

/// Pearson's test that `probabilities` fall evenly into `groups` equal parts of the unit interval.
pub fn pearson(probabilities: &[f64], groups: usize) -> Option<Test> {
    let df = groups.checked_sub(1)?;
    let mut counts = vec![0.0; groups];
    for p in probabilities {
        counts[((p * groups as f64).ceil() as usize).clamp(1, groups) - 1] += 1.0;
    }
    let expected = probabilities.len() as f64 / groups as f64;
    Test::chi_squared(counts.iter().map(|count| (count - expected).powi(2) / expected).sum(), df)
}

/// The heteroskedasticity-adjusted mean squared error, the mean of `(z² - 1)²`.
pub fn hmse(z: &[f64]) -> f64 {
    z.iter().map(|z| (z * z - 1.0).powi(2)).sum::<f64>() / z.len() as f64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::testing::assert_near;

    #[test]
    fn a_coin_has_no_skewness_and_unit_kurtosis() {
        let coin = [1.0, -1.0].repeat(30);
        assert_near(jarque_bera(&coin).unwrap().statistic, 10.0, 1e-12);
        assert_eq!(hmse(&coin), 0.0);
    }

    #[test]
    fn pearson_counts_both_ends() {
        let test = pearson(&[0.0, 0.1, 0.2, 0.5, 0.9, 1.0], 3).unwrap();
        assert_near(test.statistic, 1.0, 1e-12);
        assert_eq!(test.df, Some(2.0));
    }
}
