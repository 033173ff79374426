//! Whether a peak may have a higher rival.
//!
//! Rivals arise where the variance moves so little that quite different dynamics fit it about as
//! well. The measure of that is `sum (ln s - mean ln s)^2`, which is roughly the log-likelihood that
//! the dynamics gain over a constant variance. It must also outweigh the worst outlier, as a model
//! can gain by bending towards that one return.

use crate::autodiff::{Kernel, Scalar, kernel};
use crate::likelihood::Filtered;
use crate::model::Model;
use crate::sample::scatter;

/// In windows of stock returns, a GARCH(1,1) climb from the usual start hardly ever misses the
/// maximum above this gain.
const CLEAR: f64 = 40.0;
/// A return that costs no more log-likelihood than this is no outlier.
const ORDINARY_LOSS: f64 = 15.0;

pub(super) fn is_in_doubt(model: &Model, coefficients: &[f64], mut filtered: Filtered) -> bool {
    let logs = &mut filtered.residuals;
    let logarithm: &dyn Kernel = kernel!([sigma], [], sigma.ln());
    logarithm.values(&[&filtered.sigma], &[], logs);
    let gain = scatter(logs);
    let worst = ORDINARY_LOSS.max(-filtered.loglik_range()[0]);

    // An equation with further ways to bend needs more evidence to pin it down.
    let is_flexible = model.own().filter(|&i| model.is_free(i)).count() > 4
        || model.equation(&Scalar::constants(coefficients)).longest_lag() > 1;
    let is_clear =
        gain - 5.0 * (worst - ORDINARY_LOSS) >= CLEAR * if is_flexible { 2.0 } else { 1.0 };
    !is_clear || model.has_cusps(coefficients)
}
