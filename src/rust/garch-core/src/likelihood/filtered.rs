//! The series that come out of the filter.

use crate::autodiff::Scalar;
use crate::simd::{extremes, sum, vectorised};
use crate::variance::{Equation, Link};

/// The series that a model makes of a sample.
#[derive(Clone, Default)]
pub struct Filtered {
    pub residuals: Vec<f64>,
    pub sigma: Vec<f64>,
    /// The log density of each return.
    pub logliks: Vec<f64>,
    /// The permanent variance of a component model.
    pub component: Vec<f64>,
    pub measurement_residuals: Vec<f64>,
    pub measurement_logliks: Vec<f64>,
    /// The variance taken for the periods before the sample.
    pub presample_variance: f64,
}

impl Filtered {
    /// From the series that the likelihood keeps of its graph, in their order there.
    pub(super) fn new(
        kept: Vec<Vec<f64>>,
        link: &Link,
        equation: &Equation,
        presample_state: f64,
    ) -> Self {
        let mut kept = kept.into_iter();
        let mut next = || kept.next().unwrap_or_default();
        let (residuals, state, logliks) = (next(), next(), next());
        let component = if equation.component.is_some() { next() } else { Vec::new() };
        let mut sigma = vec![0.0; state.len()];
        link.kernels().sigma.values(&[&state], &Scalar::values(link.parameters()), &mut sigma);
        let presample_variance = link.variance(presample_state);
        let (measurement_residuals, measurement_logliks) = (next(), next());
        Self {
            residuals,
            sigma,
            logliks,
            component,
            measurement_residuals,
            measurement_logliks,
            presample_variance,
        }
    }

    /// The series for returns multiplied by `factor`.
    pub fn rescale(&mut self, factor: f64) {
        let jacobian = factor.ln();
        vectorised(
            #[inline(always)]
            || {
                self.residuals.iter_mut().for_each(|value| *value *= factor);
                self.sigma.iter_mut().for_each(|value| *value *= factor);
                self.component.iter_mut().for_each(|value| *value *= factor * factor);
                self.logliks.iter_mut().for_each(|value| *value -= jacobian);
            },
        );
        self.presample_variance *= factor * factor;
    }

    /// From the series of the scaled residuals to those of the returns. `unit` is that of the
    /// variance equation's sigma, relative to the returns'.
    pub(super) fn apply_scale(&mut self, scale: &[f64], unit: f64) {
        for series in [&mut self.residuals, &mut self.sigma] {
            series.iter_mut().zip(scale).for_each(|(value, scale)| *value *= scale);
        }
        self.logliks.iter_mut().zip(scale).for_each(|(value, scale)| *value -= scale.ln());
        self.presample_variance *= unit * unit;
    }

    /// Takes the leading periods out of the likelihood's terms.
    pub fn condition_on(&mut self, periods: usize) {
        self.logliks.iter_mut().take(periods).for_each(|term| *term = 0.0);
        self.measurement_logliks.iter_mut().take(periods).for_each(|term| *term = 0.0);
    }

    /// The first period whose sigma is not a positive number.
    pub fn first_failure(&self) -> Option<usize> {
        let is_sound = vectorised(
            #[inline(always)]
            || extremes(&self.sigma)[0] > 0.0 && sum(&self.sigma).is_finite(),
        );
        let has_failed = |&sigma: &f64| !(sigma > 0.0 && sigma.is_finite());
        if is_sound { None } else { self.sigma.iter().position(has_failed) }
    }

    /// The least and the greatest log density of a return.
    pub fn loglik_range(&self) -> [f64; 2] {
        vectorised(
            #[inline(always)]
            || extremes(&self.logliks),
        )
    }

    pub fn standardised(&self) -> Vec<f64> {
        self.residuals.iter().zip(&self.sigma).map(|(e, s)| e / s).collect()
    }
}
