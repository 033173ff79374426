//! The generalised error law: `f(z)` is proportional to `exp(-|z / scale|^shape)`.

use rand::RngExt;
use rand_distr::Gamma;

use super::special::{ln_gamma, upper_gamma};
use super::symmetric::Symmetric;
use super::{Generator, require_above};
use crate::Result;
use crate::autodiff::Real;
use crate::parameter::Parameter;
use crate::simd::{self, vectorised};

pub struct Ged;

/// `ln Gamma(1 / shape)`, and the logarithm of the scale that gives variance 1.
#[inline(always)]
fn constants<T: Real>(shape: T) -> (T, T) {
    let gamma = ln_gamma(shape.recip());
    (gamma, (gamma - ln_gamma(shape.recip() * 3.0)) * 0.5)
}

impl Symmetric for Ged {
    fn shape() -> Option<Parameter> {
        Some(Parameter::new("shape", 0.1, 50.0, 1.5).neutral_at(2.0))
    }

    fn check(shape: f64) -> Result<()> {
        require_above("shape", shape, 0.01, "; 2 gives the normal law")
    }

    #[inline(always)]
    fn log_density<T: Real>(shape: T) -> impl Fn(T) -> T {
        let (gamma, ln_scale) = constants(shape);
        let constant = (shape * 0.5).ln() - ln_scale - gamma;
        let offset = ln_scale * shape;
        #[inline(always)]
        move |z: T| {
            let size = z.abs();
            let decay = (size.ln() * shape - offset).exp();
            constant - T::select(size.value() < 1e-100, T::constant(0.0), decay)
        }
    }

    fn is_rough(shape: f64) -> bool {
        shape < 2.0
    }

    fn is_steep(shape: f64) -> bool {
        shape > 2.7
    }

    #[inline(always)]
    fn absolute_moment<T: Real>(shape: T, power: T) -> T {
        let (gamma, ln_scale) = constants(shape);
        (ln_scale * power + ln_gamma((power + 1.0) / shape) - gamma).exp()
    }

    fn tail_share(shape: f64, power: f64, limit: f64) -> f64 {
        upper_gamma((power + 1.0) / shape, shape * (limit.ln() - constants(shape).1))
    }

    /// The law is uniform between `-w` and `w`, where `(w / scale)^shape` has a gamma law.
    fn draw(shape: f64, generator: &mut Generator, out: &mut [f64]) {
        let ln_scale = constants(shape).1;
        let gamma = Gamma::new(1.0 + 1.0 / shape, 1.0).expect("the shape is positive");
        out.fill_with(|| generator.sample(gamma));
        vectorised(
            #[inline(always)]
            || {
                for z in out.iter_mut() {
                    *z = simd::exp(ln_scale + simd::ln(*z) / shape);
                }
            },
        );
        for z in out {
            *z *= 2.0 * generator.random::<f64>() - 1.0;
        }
    }
}
