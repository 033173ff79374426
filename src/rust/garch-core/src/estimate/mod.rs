//! Maximum likelihood.
//!
//! [`newton`] climbs from one start to a point that meets the optimality conditions, within a
//! [`space`] of coefficients. [`search`] chooses the starts, as many as [`doubt`] calls for, and [`direct`] finishes where the
//! likelihood is too rough for derivatives.

mod direct;
mod doubt;
mod newton;
mod profile;
mod quadratic;
mod ridge;
mod search;
mod space;
mod starts;
mod step;

pub use search::{Estimate, maximise};

/// Where a climb ended, for the standardised sample.
#[derive(Clone, Debug)]
pub struct Peak {
    pub coefficients: Vec<f64>,
    pub loglik: f64,
    /// Whether the optimality conditions were verified.
    pub converged: bool,
    /// The coefficients on a bound, and the constraints that bind.
    pub bounds: Vec<String>,
    /// Whether a precautionary constraint binds.
    held_back: bool,
    /// The position in the space that was searched, and the derivatives of the cost near it.
    position: Vec<f64>,
    cost: crate::autodiff::Scalar,
}
