//! Moments of EGARCH (Nelson 1991). The log variance is a sum of independent terms, one for each
//! past `z`, so each moment is a product of expectations over the law.

use super::{Grid, Moments, Process};
use crate::autodiff::Scalar;
use crate::simd::{add_scaled, exp, sum, vectorised};

/// `ln sum exp(logs + a + b)`; infinite where the terms do not die out in the far tails.
fn log_expectation(logs: &[f64], a: &[f64], b: &[f64]) -> f64 {
    let mut terms = logs.to_vec();
    vectorised(
        #[inline(always)]
        || {
            for ((term, a), b) in terms.iter_mut().zip(a).zip(b) {
                *term = exp(*term + a + b);
            }
        },
    );
    if terms[terms.len() - 2..].iter().all(|&term| term < 1e-9) {
        sum(&terms).ln()
    } else {
        f64::INFINITY
    }
}

impl Process<'_> {
    pub(super) fn logarithmic_moments(&self, lags: usize) -> Moments {
        let (grid, outlook, reach) =
            (Grid::new(self), self.outlook(), self.reach(1e-5).min(20_000));
        let zeros = vec![0.0; grid.z.len()];
        // The effect of z on the log variance at each lag.
        let mut effects = vec![zeros.clone(); reach + lags];
        for (i, shock) in self.equation.shocks.iter().enumerate() {
            let mut surprise = zeros.clone();
            shock.kernel.values(
                &[&grid.z, &zeros],
                &Scalar::values(&shock.parameters),
                &mut surprise,
            );
            let expected = outlook.expected_shock(i, &0.0.into()).value();
            surprise.iter_mut().for_each(|value| *value -= expected);
            let responses = self.responses(i, reach + lags);
            effects
                .iter_mut()
                .zip(responses)
                .for_each(|(effect, response)| add_scaled(effect, response, &surprise));
        }
        // Dividing by the grid's own total keeps its error from compounding over the lags.
        let total = log_expectation(&grid.log_weights, &zeros, &zeros);
        let logs = Vec::from_iter(grid.log_weights.iter().map(|log| log - total));
        let single =
            Vec::from_iter(effects.iter().map(|effect| log_expectation(&logs, effect, &zeros)));
        let paired = |lag: usize| {
            (1..reach).map(|k| log_expectation(&logs, &effects[k], &effects[k + lag])).sum::<f64>()
        };

        let level = self.properties().variance;
        let variance = level * single.iter().sum::<f64>().exp();
        let fourth = self.law_kurtosis() * level * level * paired(0).exp();
        if !fourth.is_finite() {
            let cause = "the law's tails are too heavy for exp(|z|) to have a mean. uncvariance() gives exp(E log sigma^2), which is finite";
            return Moments::lacking(variance, lags, cause);
        }
        let log_squares = Vec::from_iter(grid.z.iter().map(|z| (z * z).ln()));
        let covariance = |lag: usize| {
            let log = single[..lag].iter().sum::<f64>()
                + log_expectation(&logs, &effects[lag], &log_squares)
                + paired(lag);
            level * level * log.exp() - variance * variance
        };
        Moments::new(variance, fourth, (1..=lags).map(covariance))
    }
}
