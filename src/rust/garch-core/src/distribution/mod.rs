//! The laws of the standardised residual `z`, each with mean 0 and variance 1.

mod ged;
mod hyperbolic;
mod johnson;
mod nodes;
mod normal;
pub(crate) mod root;
mod scaled;
mod shock;
mod skewed;
mod special;
mod student;
mod symmetric;
#[cfg(test)]
mod tests;
mod varying;

use statrs::function::factorial::binomial;

pub use self::hyperbolic::Classical;
use self::hyperbolic::{Generalised, Hyperbolic, InverseGaussian, Member, SkewStudent};
use self::johnson::Johnson;
pub use self::scaled::ScaledDensities;
pub use self::varying::Varying;
use self::{ged::Ged, normal::Normal, skewed::Skewed, student::Student, symmetric::Unskewed};
pub(crate) use self::{hyperbolic::interpolated_bessel, special::ln_gamma_ratio};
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

    /// The same values, with the curvature at a kink spread over a band around it.
    fn rounded_log_density(&self) -> &dyn Kernel {
        self.log_density()
    }

    /// Single formulas for the density of a residual, where the law has them.
    fn scaled_densities(&self) -> Option<ScaledDensities> {
        None
    }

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
    fn partial_moment(&self, parameters: &[f64], order: i32, limit: f64) -> f64 {
        self.at(parameters).partial_moment(order, limit)
    }

    /// The law at parameters that pass [`Law::check`]. Building it may take 0.2 ms.
    fn at(&self, parameters: &[f64]) -> Box<dyn Distribution>;

    /// `E z^3` and `E z^4`. One that diverges is infinite, or NaN where both tails diverge with
    /// opposite signs.
    fn skewness_and_kurtosis(&self, parameters: &[f64]) -> [f64; 2];

    fn sampler(&self, parameters: &[f64]) -> Sampler;
}

/// A law at given parameters.
pub trait Distribution {
    /// `E[z^order; z < limit]`, infinite where it does not exist.
    fn partial_moment(&self, order: i32, limit: f64) -> f64;

    /// For a probability from 0 to 1.
    fn quantile(&self, probability: f64) -> f64;

    fn cdf(&self, z: f64) -> f64 {
        self.partial_moment(0, z).clamp(0.0, 1.0)
    }

    /// The mean of `z` below its quantile.
    fn shortfall(&self, probability: f64) -> f64 {
        match probability {
            0.0 => f64::NEG_INFINITY,
            _ => self.partial_moment(1, self.quantile(probability)) / probability,
        }
    }
}

pub fn by_name(name: &str) -> Result<&'static dyn Law> {
    Ok(match name {
        "norm" => &const { Unskewed::<_, 0, 1>::new(Normal) },
        "std" => &const { Unskewed::<_, 1, 2>::new(Student) },
        "ged" => &const { Unskewed::<_, 1, 2>::new(Ged::<false>) },
        "snorm" => &const { Skewed::<_, 1, 2>::new(Normal) },
        "sstd" => &const { Skewed::<_, 2, 3>::new(Student) },
        "sged" => &const { Skewed::<_, 2, 3>::new(Ged::<false>) },
        "jsu" => &Johnson,
        "nig" => &const { Hyperbolic::<_, 2, 3>::new(InverseGaussian) },
        "ghyp" => &const { Hyperbolic::<_, 3, 4>::new(Generalised) },
        "ghst" => &const { Hyperbolic::<_, 2, 3>::new(SkewStudent) },
        _ => return Err(Error::Model(format!("There is no distribution named \"{name}\"."))),
    })
}

/// The classical parameters of `ghyp` at `skew`, `shape` and `ghlambda`.
pub fn hyperbolic_parameters(parameters: [f64; 3]) -> Result<Classical<f64>> {
    Generalised::check(parameters).map(|()| Generalised::classical(parameters))
}

/// A moment of `x + shift`, from those of `x`.
fn shifted_moment(order: i32, shift: f64, moment: impl Fn(i32) -> f64) -> f64 {
    (0..=order).map(|k| binomial(order as u64, k as u64) * shift.powi(order - k) * moment(k)).sum()
}

/// Checks that a parameter lies strictly between two bounds; `hint` ends the sentence.
fn require_between(name: &str, value: f64, [low, high]: [f64; 2], hint: &str) -> Result<()> {
    if value > low && value < high {
        return Ok(());
    }
    let [value, low, high] =
        [value, low, high].map(|x| format!("{x:?}").trim_end_matches(".0").to_owned());
    Err(Error::Parameter(format!(
        "`{name}` is {value}, but must be above {low} and below {high}{hint}."
    )))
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
