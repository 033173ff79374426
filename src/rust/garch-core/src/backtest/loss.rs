//! Losses by which forecasts are ranked.

/// The tick loss of each period, whose expectation is least at the true `alpha` quantile.
pub fn quantile_losses(actual: &[f64], var: &[f64], alpha: f64) -> Vec<f64> {
    let loss = |(actual, var): (&f64, &f64)| (alpha - f64::from(actual < var)) * (actual - var);
    actual.iter().zip(var).map(loss).collect()
}

fn mean_loss(residuals: &[f64], sigma: &[f64], loss: impl Fn(f64, f64) -> f64) -> f64 {
    let losses = residuals.iter().zip(sigma).map(|(e, sigma)| loss(e * e, sigma * sigma));
    losses.sum::<f64>() / residuals.len() as f64
}

/// The mean of `(e² - σ²)²`.
pub fn variance_mse(residuals: &[f64], sigma: &[f64]) -> f64 {
    mean_loss(residuals, sigma, |square, variance| (square - variance).powi(2))
}

/// The mean of `ln σ² + e² / σ²`: the form in Patton (2011), which is finite for a zero residual.
pub fn variance_qlike(residuals: &[f64], sigma: &[f64]) -> f64 {
    mean_loss(residuals, sigma, |square, variance| variance.ln() + square / variance)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn losses_by_hand() {
        assert_eq!(quantile_losses(&[-3.0, 1.0], &[-1.0, -1.0], 0.25), [1.5, 0.5]);
        assert_eq!(variance_mse(&[0.0, 2.0], &[1.0, 1.0]), 5.0);
        assert_eq!(variance_qlike(&[0.0, 2.0], &[1.0, 1.0]), 2.0);
    }
}
