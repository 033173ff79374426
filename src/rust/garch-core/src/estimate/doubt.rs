//! Whether a peak may have a higher rival.
//!
//! Rivals arise where the variance moves so little that quite different dynamics fit it about as
//! well. The measure of that is `sum (ln s - mean ln s)^2`, which is roughly the log-likelihood that
//! the dynamics gain over a constant variance. It must also outweigh the worst outlier, as a model
//! can gain by bending towards that one return.

use super::Peak;
use crate::autodiff::{Kernel, Scalar, kernel};
use crate::likelihood::Likelihood;
use crate::simd::{dot, sum};

/// In windows of stock returns, a GARCH(1,1) climb from the usual start misses the maximum often
/// below the first of these gains, and hardly ever above the second.
const WEAK: f64 = 12.0;
const CLEAR: f64 = 40.0;
/// A return that costs no more log-likelihood than this is no outlier.
const ORDINARY_LOSS: f64 = 15.0;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Doubt {
    None,
    Slight,
    Serious,
}

impl Doubt {
    pub fn about(likelihood: Likelihood, peak: &Peak) -> Self {
        let model = likelihood.model;
        let order = model.variance.order();
        if !peak.converged {
            return Self::Serious;
        }
        if order.p + order.q == 0 {
            return Self::None;
        }
        let coefficients = Scalar::constants(&peak.coefficients);
        let mut filtered = likelihood.evaluate(&coefficients).filtered;
        let logs = &mut filtered.residuals;
        let logarithm: &dyn Kernel = kernel!([sigma], [], sigma.ln());
        logarithm.values(&[&filtered.sigma], &[], logs);
        let gain = dot(logs, logs) - sum(logs).powi(2) / logs.len() as f64;
        let worst = filtered
            .logliks
            .iter()
            .fold(ORDINARY_LOSS, |worst, &x| if -x > worst { -x } else { worst });

        // Each further way for the equation to bend needs more evidence to pin it down.
        let shapes = model.own().filter(|&i| model.is_free(i)).count().saturating_sub(4);
        let flexible = shapes > 0 || model.equation(&coefficients).longest_lag() > 1;
        match (gain - 5.0 * (worst - ORDINARY_LOSS)) / if flexible { 4.0 } else { 1.0 } {
            ..WEAK if gain < 20.0 * CLEAR => Self::Serious,
            ..CLEAR => Self::Slight,
            _ if model.has_cusps(&peak.coefficients) => Self::Slight,
            _ => Self::None,
        }
    }
}
