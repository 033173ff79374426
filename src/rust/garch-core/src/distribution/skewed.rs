//! Fernandez and Steel's (1998) skewed laws, standardised as in Lambert and Laurent (2001).
//!
//! `x` is a symmetric law with its positive half stretched by `skew` and its negative half by
//! `1 / skew`, and `z = (x - mean) / deviation`.

use rand::RngExt;
use statrs::function::factorial::binomial;

use super::shock::Halves;
use super::symmetric::{Symmetric, lower_moment, shape_of};
use super::{Law, Sampler, require_above};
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

struct Density<B>(B);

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
        Halves { law: self, parameters, shift, mode }
    }

    /// `E[x^order; x < limit]`
    fn raw_moment(skew: f64, shape: f64, order: i32, limit: f64) -> f64 {
        let below = |limit| lower_moment::<B>(shape, order, limit);
        let left = 2.0 * mass_below_mode(skew) * skew.powi(-order);
        if limit <= 0.0 {
            return left * below(limit * skew);
        }
        let right = 2.0 * mass_below_mode(1.0 / skew) * skew.powi(order);
        left * below(0.0) + right * (below(limit / skew) - below(0.0))
    }
}

impl<B: Symmetric, const P: usize, const N: usize> Law for Skewed<B, P, N> {
    fn parameters(&self) -> Vec<Parameter> {
        let skew = Parameter::new("skew", 0.01, 100.0, 1.0).neutral_at(1.0);
        std::iter::once(skew).chain(B::shape()).collect()
    }

    fn check(&self, parameters: &[f64]) -> Result<()> {
        require_above("skew", parameters[0], 0.0, "; 1 gives a symmetric law")?;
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
        if power.value() >= B::moment_limit(parameters[P - 1].value()) {
            return Scalar::constant(f64::INFINITY);
        }
        self.halves(parameters, shift).shock_moment(power, rotation)
    }

    fn probability_negative(&self, parameters: &[Scalar]) -> Scalar {
        self.halves(parameters, &Scalar::constant(0.0)).probability_below()
    }

    fn partial_moment(&self, parameters: &[f64], order: i32, limit: f64) -> f64 {
        let (skew, shape) = (parameters[0], shape_of(parameters));
        if f64::from(order) >= B::moment_limit(shape) {
            return (-1f64).powi(order) * f64::INFINITY;
        }
        let (mean, deviation) = standardisation::<B, f64>(skew, shape);
        let term = |k: i32| {
            let moment = Self::raw_moment(skew, shape, k, mean + deviation * limit);
            binomial(order as u64, k as u64) * (-mean).powi(order - k) * moment
        };
        (0..=order).map(term).sum::<f64>() / deviation.powi(order)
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
