//! Whether forecasts call the direction of returns better than chance.

use crate::diagnostics::{Test, dot, mean, scatter};

fn share_positive(x: &[f64]) -> f64 {
    x.iter().filter(|x| **x > 0.0).count() as f64 / x.len() as f64
}

/// The share of periods in which forecast and outcome are both positive or both negative.
pub fn directional_accuracy(forecast: &[f64], actual: &[f64]) -> f64 {
    let hits = forecast.iter().zip(actual).filter(|(forecast, actual)| *forecast * *actual > 0.0);
    hits.count() as f64 / actual.len() as f64
}

/// Pesaran and Timmermann's (1992) test of the share of correct signs. Both signs must occur.
pub fn pesaran_timmermann(forecast: &[f64], actual: &[f64]) -> Option<Test> {
    let n = actual.len() as f64;
    let (p, q) = (share_positive(forecast), share_positive(actual));
    let by_chance = p * q + (1.0 - p) * (1.0 - q);
    // The paper's difference of two variances, simplified.
    let variance = 4.0 * p * (1.0 - p) * q * (1.0 - q) * (n - 1.0) / (n * n);
    Test::normal((directional_accuracy(forecast, actual) - by_chance) / variance.sqrt())
}

/// Anatolyev and Gerko's (2005) test of the profit from trading on the forecast's sign.
pub fn anatolyev_gerko(forecast: &[f64], actual: &[f64]) -> Option<Test> {
    let n = actual.len() as f64;
    let positions: Vec<f64> =
        forecast.iter().map(|x| f64::from(*x > 0.0) - f64::from(*x < 0.0)).collect();
    let exposure = mean(&positions);
    let excess_profit = dot(&positions, actual) / n - exposure * mean(actual);
    Test::normal(n * excess_profit / ((1.0 - exposure * exposure) * scatter(actual)).sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::testing::assert_near;

    #[test]
    fn perfect_forecasts_of_a_coin() {
        let coin = [1.0, -1.0].repeat(50);
        assert_near(
            pesaran_timmermann(&coin, &coin).unwrap().statistic,
            100.0 / 99.0_f64.sqrt(),
            1e-12,
        );
        assert_near(anatolyev_gerko(&coin, &coin).unwrap().statistic, 10.0, 1e-12);
    }

    #[test]
    fn forecasts_of_one_sign_cannot_be_tested() {
        let coin = [1.0, -1.0].repeat(50);
        assert!(pesaran_timmermann(&[0.1; 100], &coin).is_none());
        assert!(anatolyev_gerko(&[0.1; 100], &coin).is_none());
    }
}
