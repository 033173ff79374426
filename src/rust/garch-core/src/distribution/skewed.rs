//! Fernandez and Steel's (1998) skewed laws, standardised as in Lambert and Laurent (2001).
//!
//! `x` is a symmetric law with its positive half stretched by `skew` and its negative half by
//! `1 / skew`, and `z = (x - mean) / deviation`.

use rand::RngExt;

use super::shock::Halves;
use super::symmetric::{Shaped, Symmetric, shape_of};
use super::{Distribution, Law, Sampler, ScaledDensities, require_above, shifted_moment};
use crate::Result;
use crate::autodiff::{Formula, Kernel, Pointwise, Real, Scalar};
use crate::parameter::Parameter;

/// The mean and the standard deviation of `x`.
#[inline(always)]
fn standardisation<B: Symmetric, T: Real>(skew: T, shape: T) -> (T, T) {
    let spread = skew - skew.recip();
    let mean = B::absolute_moment(shape, T::constant(1.0)) * spread;
    (mean, (spread.square() - mean.square() + 1.0).sqrt())
}

/// `P(x < 0)`
fn mass_below_mode(skew: f64) -> f64 {
    1.0 / (1.0 + skew * skew)
}

pub(super) struct Density<B>(pub B);

impl<B: Symmetric, const P: usize> Formula<1, P> for Density<B> {
    #[inline(always)]
    fn given<T: Real>(&self, parameters: [T; P]) -> impl Fn([T; 1]) -> T {
        let (skew, inverse, shape) = (parameters[0], parameters[0].recip(), shape_of(&parameters));
        let (mean, deviation) = standardisation::<B, T>(skew, shape);
        let constant = (deviation * 2.0 / (skew + inverse)).ln();
        let (left, right, offset) = (deviation * skew, deviation * inverse, mean / deviation);
        let log_density = B::log_density(shape);
        #[inline(always)]
        move |[z]| {
            let from_mode = z + offset;
            log_density(from_mode * T::select(from_mode.value() < 0.0, left, right)) + constant
        }
    }
}

/// The skewed form of `B`, with `P` parameters; `N` is `P + 1`.
pub struct Skewed<B, const P: usize, const N: usize>(Pointwise<Density<B>, 1, P, N>);

impl<B: Symmetric, const P: usize, const N: usize> Skewed<B, P, N> {
    pub const fn new(base: B) -> Self {
        Self(Pointwise(Density(base)))
    }

    fn halves<'a>(&'a self, parameters: &'a [Scalar], shift: &'a Scalar) -> Halves<'a> {
        let mode = Scalar::lift([&parameters[0], &parameters[P - 1]], |[skew, shape]| {
            let (mean, deviation) = standardisation::<B, _>(skew, shape);
            -mean / deviation
        });
        Halves {
            law: self,
            parameters,
            shift,
            mode,
            is_steep: B::is_steep(parameters[P - 1].value()),
        }
    }
}

impl<B: Symmetric, const P: usize, const N: usize> Law for Skewed<B, P, N> {
    fn parameters(&self) -> Vec<Parameter> {
        let skew = Parameter::new("skew", 0.01, 100.0, 1.0).neutral_at(1.0);
        std::iter::once(skew).chain(B::shape()).collect()
    }

    fn check(&self, parameters: &[f64]) -> Result<()> {
        require_above("skew", parameters[0], 0.0, "; 1 gives a symmetric distribution")?;
        B::check(shape_of(parameters))
    }

    fn log_density(&self) -> &dyn Kernel {
        &self.0
    }

    fn rounded_log_density(&self) -> &dyn Kernel {
        B::rounded().map_or(&self.0, |[_, skewed]| skewed)
    }

    fn scaled_densities(&self) -> Option<ScaledDensities> {
        B::scaled()[1]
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
        if power.value() >= B::moment_limit(parameters[P - 1].value()) {
            return Scalar::constant(f64::INFINITY);
        }
        self.halves(parameters, shift).shock_moment(power, rotation)
    }

    fn probability_negative(&self, parameters: &[Scalar]) -> Scalar {
        self.halves(parameters, &Scalar::constant(0.0)).probability_below()
    }

    fn at(&self, parameters: &[f64]) -> Box<dyn Distribution> {
        Box::new(Stretched::<B>::new(parameters))
    }

    fn skewness_and_kurtosis(&self, parameters: &[f64]) -> [f64; 2] {
        let law = Stretched::<B>::new(parameters);
        let [third, fourth] = [3, 4].map(|order| law.partial_moment(order, f64::INFINITY));
        [if third.is_finite() { third } else { f64::NAN }, fourth]
    }

    fn sampler(&self, parameters: &[f64]) -> Sampler {
        let (skew, shape) = (parameters[0], shape_of(parameters));
        let (mean, deviation) = standardisation::<B, f64>(skew, shape);
        let stretch = [skew / deviation, -1.0 / (skew * deviation)];
        let (below, mode) = (mass_below_mode(skew), -mean / deviation);
        Box::new(move |generator, out| {
            B::draw(shape, generator, out);
            for z in out {
                *z = mode + z.abs() * stretch[usize::from(generator.random::<f64>() < below)];
            }
        })
    }
}

/// The skewed form of `B` at given parameters.
struct Stretched<B> {
    base: Shaped<B>,
    skew: f64,
    mean: f64,
    deviation: f64,
}

impl<B: Symmetric> Stretched<B> {
    fn new(parameters: &[f64]) -> Self {
        let (skew, shape) = (parameters[0], shape_of(parameters));
        let (mean, deviation) = standardisation::<B, f64>(skew, shape);
        Self { base: Shaped::new(shape), skew, mean, deviation }
    }

    /// `E[x^order; x < limit]`
    fn raw_moment(&self, order: i32, limit: f64) -> f64 {
        let (skew, below) = (self.skew, |limit| self.base.partial_moment(order, limit));
        let left = 2.0 * mass_below_mode(skew) * skew.powi(-order);
        if limit <= 0.0 {
            return left * below(limit * skew);
        }
        let right = 2.0 * mass_below_mode(1.0 / skew) * skew.powi(order);
        let negative_half = below(0.0);
        left * negative_half + right * (below(limit / skew) - negative_half)
    }
}

impl<B: Symmetric> Distribution for Stretched<B> {
    fn partial_moment(&self, order: i32, limit: f64) -> f64 {
        if self.base.absolute_moment(order) == f64::INFINITY {
            return self.base.partial_moment(order, limit);
        }
        let limit = self.mean + self.deviation * limit;
        shifted_moment(order, -self.mean, |k| self.raw_moment(k, limit))
            / self.deviation.powi(order)
    }

    fn quantile(&self, probability: f64) -> f64 {
        let (left, right) = (mass_below_mode(self.skew), mass_below_mode(1.0 / self.skew));
        let x = if probability < left {
            -self.base.size_exceeded_by(probability / left) / self.skew
        } else {
            self.base.size_exceeded_by((1.0 - probability) / right) * self.skew
        };
        (x - self.mean) / self.deviation
    }
}
