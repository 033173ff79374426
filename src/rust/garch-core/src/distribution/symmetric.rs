//! What the symmetric laws share.

use super::shock::{Halves, side_weight};
use super::{Generator, Law, Sampler};
use crate::Result;
use crate::autodiff::{Formula, Kernel, Pointwise, Real, Scalar};
use crate::parameter::Parameter;

/// A symmetric law with mean 0, variance 1 and at most one parameter. A law without one ignores
/// `shape`.
pub trait Symmetric: Send + Sync + 'static {
    fn shape() -> Option<Parameter>;

    fn check(shape: f64) -> Result<()>;

    /// `ln f(z)`; see [`Formula::given`].
    fn log_density<T: Real>(shape: T) -> impl Fn(T) -> T;

    fn is_rough(_shape: f64) -> bool {
        false
    }

    /// Absolute moments exist for powers below this.
    fn moment_limit(_shape: f64) -> f64 {
        f64::INFINITY
    }

    /// `E |z|^power`, where it exists.
    fn absolute_moment<T: Real>(shape: T, power: T) -> T;

    /// The share of `E |z|^power` that comes from `|z| > limit`.
    fn tail_share(shape: f64, power: f64, limit: f64) -> f64;

    fn draw(shape: f64, generator: &mut Generator, out: &mut [f64]);
}

/// The shape among the parameters of a law built on `B`, where it comes last.
#[inline(always)]
pub fn shape_of<T: Real>(parameters: &[T]) -> T {
    parameters.last().copied().unwrap_or(T::constant(0.0))
}

/// `E[z^order; z < limit]`, where it exists.
pub fn lower_moment<B: Symmetric>(shape: f64, order: i32, limit: f64) -> f64 {
    let half = 0.5 * B::absolute_moment(shape, f64::from(order));
    let tail = half * B::tail_share(shape, f64::from(order), limit.abs());
    let sign = (-1f64).powi(order);
    if limit <= 0.0 { sign * tail } else { (1.0 + sign) * half - tail }
}

pub struct Density<B>(pub B);

impl<B: Symmetric, const P: usize> Formula<1, P> for Density<B> {
    #[inline(always)]
    fn given<T: Real>(&self, parameters: [T; P]) -> impl Fn([T; 1]) -> T {
        let log_density = B::log_density(shape_of(&parameters));
        #[inline(always)]
        move |[z]| log_density(z)
    }
}

/// The law `B` itself, with `P` parameters; `N` is `P + 1`.
pub struct Unskewed<B, const P: usize, const N: usize>(Pointwise<Density<B>, 1, P, N>);

impl<B, const P: usize, const N: usize> Unskewed<B, P, N> {
    pub const fn new(base: B) -> Self {
        Self(Pointwise(Density(base)))
    }
}

impl<B: Symmetric, const P: usize, const N: usize> Law for Unskewed<B, P, N> {
    fn parameters(&self) -> Vec<Parameter> {
        B::shape().into_iter().collect()
    }

    fn check(&self, parameters: &[f64]) -> Result<()> {
        B::check(shape_of(parameters))
    }

    fn log_density(&self) -> &dyn Kernel {
        &self.0
    }

    fn is_rough(&self, parameters: &[f64]) -> bool {
        B::is_rough(shape_of(parameters))
    }

    fn shock_moment(
        &self,
        parameters: &[Scalar],
        power: &Scalar,
        rotation: &Scalar,
        shift: &Scalar,
    ) -> Scalar {
        let shape = parameters.last().cloned().unwrap_or_default();
        if power.value() >= B::moment_limit(shape.value()) {
            return Scalar::constant(f64::INFINITY);
        }
        if !shift.is_constant() || shift.value() != 0.0 {
            let halves = Halves { law: self, parameters, shift, mode: Scalar::constant(0.0) };
            return halves.shock_moment(power, rotation);
        }
        if power.is_constant() && power.value() == 2.0 {
            return rotation * rotation + 1.0;
        }
        let weight = side_weight(1.0, power, rotation) + side_weight(-1.0, power, rotation);
        weight * Scalar::lift([&shape, power], |[shape, p]| B::absolute_moment(shape, p) * 0.5)
    }

    fn probability_negative(&self, _: &[Scalar]) -> Scalar {
        Scalar::constant(0.5)
    }

    fn partial_moment(&self, parameters: &[f64], order: i32, limit: f64) -> f64 {
        let shape = shape_of(parameters);
        if f64::from(order) >= B::moment_limit(shape) {
            return (-1f64).powi(order) * f64::INFINITY;
        }
        lower_moment::<B>(shape, order, limit)
    }

    fn sampler(&self, parameters: &[f64]) -> Sampler {
        let shape = shape_of(parameters);
        Box::new(move |generator, out| B::draw(shape, generator, out))
    }
}
