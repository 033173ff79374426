//! The laws of the standardised residual `z`, each with mean 0 and variance 1.

mod ged;
mod normal;
mod shock;
mod skewed;
mod special;
mod student;
mod symmetric;

use self::{ged::Ged, normal::Normal, skewed::Skewed, student::Student, symmetric::Unskewed};
use crate::autodiff::{Kernel, Scalar};
use crate::parameter::Parameter;
use crate::{Error, Result};

/// The generator behind every draw.
pub type Generator = rand::rngs::Xoshiro256PlusPlus;

/// Fills a slice with independent draws.
pub type Sampler = Box<dyn Fn(&mut Generator, &mut [f64]) + Send + Sync>;

/// A law. Each `parameters` slice is in the order of [`Law::parameters`].
pub trait Law: Send + Sync {
    /// Those of `skew`, `shape` and `ghlambda` that the law has, in this order.
    fn parameters(&self) -> Vec<Parameter>;

    /// Names the condition that the parameters break, if any. The domain may exceed the range
    /// that estimation searches.
    fn check(&self, parameters: &[f64]) -> Result<()>;

    /// `ln f(z)`, a kernel of one series and the parameters.
    fn log_density(&self) -> &dyn Kernel;

    /// Whether `ln f` has a point with no finite second derivative.
    fn is_rough(&self, parameters: &[f64]) -> bool;

    /// `E (|z - shift| - rotation (z - shift))^power`, infinite where it does not exist.
    fn shock_moment(
        &self,
        parameters: &[Scalar],
        power: &Scalar,
        rotation: &Scalar,
        shift: &Scalar,
    ) -> Scalar;

    /// `P(z < 0)`
    fn probability_negative(&self, parameters: &[Scalar]) -> Scalar;

    /// `E[z^order; z < limit]`
    fn partial_moment(&self, parameters: &[f64], order: i32, limit: f64) -> f64;

    fn sampler(&self, parameters: &[f64]) -> Sampler;
}

pub fn by_name(name: &str) -> Result<&'static dyn Law> {
    Ok(match name {
        "norm" => &const { Unskewed::<_, 0, 1>::new(Normal) },
        "std" => &const { Unskewed::<_, 1, 2>::new(Student) },
        "ged" => &const { Unskewed::<_, 1, 2>::new(Ged) },
        "snorm" => &const { Skewed::<_, 1, 2>::new(Normal) },
        "sstd" => &const { Skewed::<_, 2, 3>::new(Student) },
        "sged" => &const { Skewed::<_, 2, 3>::new(Ged) },
        _ => return Err(Error::Model(format!("There is no law named \"{name}\"."))),
    })
}

/// Checks that a parameter is finite and above `bound`; `hint` ends the sentence.
fn require_above(name: &str, value: f64, bound: f64, hint: &str) -> Result<()> {
    if value > bound && value.is_finite() {
        return Ok(());
    }
    Err(Error::Parameter(format!(
        "`{name}` is {value}, but must be finite and above {bound}{hint}."
    )))
}
