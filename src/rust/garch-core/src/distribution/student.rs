//! Student's t law with `shape` degrees of freedom, scaled to variance 1.

use std::f64::consts::PI;

use rand::RngExt;

use super::scaled::scaled_densities;
use super::special::{incomplete_beta, ln_gamma, ln_gamma_ratio};
use super::symmetric::Symmetric;
use super::{Generator, ScaledDensities, require_above, skewed};
use crate::Result;
use crate::autodiff::{Formula, Real};
use crate::parameter::Parameter;
use crate::simd::{self, vectorised};

/// Beyond this shape, rounding errors in tails and draws would exceed the change in the law.
const NEARLY_NORMAL: f64 = 1e9;

pub struct Student;

/// The log density as a function of `z^2`.
struct OfSquare;

impl Formula<1, 1> for OfSquare {
    #[inline(always)]
    fn given<T: Real>(&self, [shape]: [T; 1]) -> impl Fn([T; 1]) -> T {
        let constant =
            ln_gamma_ratio(shape * 0.5, T::constant(0.5)) - ((shape - 2.0) * PI).ln() * 0.5;
        let (inverse, exponent) = ((shape - 2.0).recip(), (shape + 1.0) * -0.5);
        #[inline(always)]
        move |[square]| {
            let ratio = square * inverse;
            // What rounding takes from the sum, a large exponent would magnify.
            let lost = ratio.value() - ((ratio.value() + 1.0) - 1.0);
            ((ratio + 1.0).ln() + if ratio.value() < 0.5 { lost } else { 0.0 }) * exponent
                + constant
        }
    }
}

impl Symmetric for Student {
    fn shape() -> Option<Parameter> {
        Some(Parameter::new("shape", 2.01, 100.0, 8.0).searched_as_reciprocal())
    }

    fn check(shape: f64) -> Result<()> {
        require_above("shape", shape, 2.0, ", or the t distribution has no variance")
    }

    #[inline(always)]
    fn log_density<T: Real>(shape: T) -> impl Fn(T) -> T {
        let of_square = OfSquare.given([shape]);
        #[inline(always)]
        move |z: T| of_square([z.square()])
    }

    fn scaled() -> [Option<ScaledDensities>; 2] {
        [
            scaled_densities!(OfSquare, parameters: 1, order: 2),
            scaled_densities!(skewed::Density(Self), parameters: 2, order: 1),
        ]
        .map(Some)
    }

    fn moment_limit(shape: f64) -> f64 {
        shape
    }

    #[inline(always)]
    fn absolute_moment<T: Real>(shape: T, power: T) -> T {
        let gammas = ln_gamma(power * 0.5 + 0.5) + ln_gamma_ratio(shape * 0.5, power * -0.5);
        ((shape - 2.0).ln() * power * 0.5 + gammas - 0.5 * PI.ln()).exp()
    }

    fn tail_share(shape: f64, power: f64, limit: f64) -> f64 {
        let shape = shape.min(NEARLY_NORMAL);
        let log_odds = (shape - 2.0).ln() - 2.0 * limit.ln();
        incomplete_beta(0.5 * (shape - power), 0.5 * (power + 1.0), log_odds)
    }

    /// Bailey's (1994) polar method. Only the choice of points in the disc does not vectorise.
    fn draw(shape: f64, generator: &mut Generator, out: &mut [f64]) {
        const BATCH: usize = 64;
        let (shape, mut radii) = (shape.min(NEARLY_NORMAL), [0.0; BATCH]);
        for batch in out.chunks_mut(BATCH) {
            let mut filled = 0;
            while filled < batch.len() {
                let u = 2.0 * generator.random::<f64>() - 1.0;
                let v = generator.random::<f64>();
                let square = u * u + v * v;
                (batch[filled], radii[filled]) = (u, square);
                filled += usize::from((square < 1.0) & (square > 0.0));
            }
            vectorised(
                #[inline(always)]
                || {
                    for (z, &square) in batch.iter_mut().zip(&radii) {
                        let growth = simd::exp(simd::ln(square) * (-2.0 / shape)) - 1.0;
                        *z *= ((shape - 2.0) * growth / square).sqrt();
                    }
                },
            );
        }
    }
}
