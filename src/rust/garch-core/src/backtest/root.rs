//! Maximising a profile likelihood in one parameter.

use argmin::core::{CostFunction, Error, Executor};
use argmin::solver::brent::BrentRoot;

struct Slope<F>(F);

impl<F: Fn(f64) -> f64> CostFunction for Slope<F> {
    type Param = f64;
    type Output = f64;

    fn cost(&self, x: &f64) -> Result<f64, Error> {
        Ok(self.0(*x))
    }
}

/// Where a function with one peak is highest between `lower` and `upper`, given its slope.
pub(super) fn peak(slope: impl Fn(f64) -> f64, lower: f64, upper: f64) -> Option<f64> {
    if slope(upper) >= 0.0 {
        return Some(upper);
    }
    if slope(lower) <= 0.0 {
        return Some(lower);
    }
    let search = Executor::new(Slope(slope), BrentRoot::new(lower, upper, 1e-12));
    search.configure(|state| state.max_iters(200)).run().ok()?.state.param
}
