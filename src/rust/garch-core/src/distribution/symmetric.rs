//! What the symmetric laws share.

use std::marker::PhantomData;

use super::root::increasing_root;
use super::shock::{Halves, side_weight};
use super::{Distribution, Generator, Law, Sampler, ScaledDensities};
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

    /// [`Law::rounded_log_density`] of the plain and of the skewed form, where it differs.
    fn rounded() -> Option<[&'static dyn Kernel; 2]> {
        None
    }

    /// [`Law::scaled_densities`] of the plain and of the skewed form.
    fn scaled() -> [Option<ScaledDensities>; 2] {
        [None, None]
    }

    /// Whether the density falls off so abruptly that integrals need closer nodes.
    fn is_steep(_shape: f64) -> bool {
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

/// The shape among the parameters of a law built on a symmetric one, where it comes last.
#[inline(always)]
pub fn shape_of<T: Real>(parameters: &[T]) -> T {
    parameters.last().copied().unwrap_or(T::constant(0.0))
}

/// The law `B` at a given shape.
pub struct Shaped<B> {
    pub shape: f64,
    base: PhantomData<B>,
}

impl<B: Symmetric> Shaped<B> {
    pub const fn new(shape: f64) -> Self {
        Self { shape, base: PhantomData }
    }

    /// `E |z|^order`, infinite where it does not exist.
    pub fn absolute_moment(&self, order: i32) -> f64 {
        match f64::from(order) {
            power if power >= B::moment_limit(self.shape) => f64::INFINITY,
            0.0 | 2.0 => 1.0,
            power => B::absolute_moment(self.shape, power),
        }
    }

    /// The `x` with `P(|z| > x) = share`. The logarithm of that tail is concave in `ln x`.
    pub fn size_exceeded_by(&self, share: f64) -> f64 {
        if share >= 1.0 || share <= 0.0 {
            return if share > 0.0 { 0.0 } else { f64::INFINITY };
        }
        let log_density = B::log_density(self.shape);
        let excess = |ln_x: f64| {
            let ln_tail = B::tail_share(self.shape, 0.0, ln_x.exp()).ln();
            (share.ln() - ln_tail, 2.0 * (log_density(ln_x.exp()) + ln_x - ln_tail).exp())
        };
        let start = if share > 0.4 { 1.2 * (1.0 - share) } else { (-1.4 * share.ln()).sqrt() };
        increasing_root(excess, [-700.0, 700.0], start.ln()).exp()
    }
}

impl<B: Symmetric> Distribution for Shaped<B> {
    fn partial_moment(&self, order: i32, limit: f64) -> f64 {
        let (half, sign) = (0.5 * self.absolute_moment(order), (-1f64).powi(order));
        if half == f64::INFINITY {
            return sign * half;
        }
        let tail = half * B::tail_share(self.shape, f64::from(order), limit.abs());
        if limit <= 0.0 { sign * tail } else { (1.0 + sign) * half - tail }
    }

    fn quantile(&self, probability: f64) -> f64 {
        self.size_exceeded_by(2.0 * probability.min(1.0 - probability)).copysign(probability - 0.5)
    }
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

    fn rounded_log_density(&self) -> &dyn Kernel {
        B::rounded().map_or(&self.0, |[plain, _]| plain)
    }

    fn scaled_densities(&self) -> Option<ScaledDensities> {
        B::scaled()[0]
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
            let (mode, is_steep) = (Scalar::constant(0.0), B::is_steep(shape.value()));
            let halves = Halves { law: self, parameters, shift, mode, is_steep };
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

    fn at(&self, parameters: &[f64]) -> Box<dyn Distribution> {
        Box::new(Shaped::<B>::new(shape_of(parameters)))
    }

    fn skewness_and_kurtosis(&self, parameters: &[f64]) -> [f64; 2] {
        let law = Shaped::<B>::new(shape_of(parameters));
        [if law.absolute_moment(3).is_finite() { 0.0 } else { f64::NAN }, law.absolute_moment(4)]
    }

    fn sampler(&self, parameters: &[f64]) -> Sampler {
        let shape = shape_of(parameters);
        Box::new(move |generator, out| B::draw(shape, generator, out))
    }
}
