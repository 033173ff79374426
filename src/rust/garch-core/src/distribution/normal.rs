//! The standard normal law.

use std::f64::consts::{LN_2, PI, TAU};

use rand::RngExt;
use rand_distr::StandardNormal;

use super::scaled::scaled_densities;
use super::special::{ln_gamma, upper_gamma};
use super::symmetric::Symmetric;
use super::{Generator, ScaledDensities};
use crate::Result;
use crate::autodiff::{Formula, Real};
use crate::parameter::Parameter;

pub struct Normal;

/// The log density as a function of `z^2`.
struct OfSquare;

impl Formula<1, 0> for OfSquare {
    #[inline(always)]
    fn given<T: Real>(&self, _: [T; 0]) -> impl Fn([T; 1]) -> T {
        let constant = -0.5 * TAU.ln();
        #[inline(always)]
        move |[square]| square * -0.5 + constant
    }
}

impl Symmetric for Normal {
    fn shape() -> Option<Parameter> {
        None
    }

    fn check(_: f64) -> Result<()> {
        Ok(())
    }

    #[inline(always)]
    fn log_density<T: Real>(_: T) -> impl Fn(T) -> T {
        let of_square = OfSquare.given([]);
        #[inline(always)]
        move |z: T| of_square([z.square()])
    }

    fn scaled() -> [Option<ScaledDensities>; 2] {
        [Some(scaled_densities!(OfSquare, parameters: 0, order: 2)), None]
    }

    #[inline(always)]
    fn absolute_moment<T: Real>(_: T, power: T) -> T {
        (power * (0.5 * LN_2) + ln_gamma((power + 1.0) * 0.5) - 0.5 * PI.ln()).exp()
    }

    fn tail_share(_: f64, power: f64, limit: f64) -> f64 {
        upper_gamma(0.5 * (power + 1.0), (0.5 * limit * limit).ln())
    }

    fn draw(_: f64, generator: &mut Generator, out: &mut [f64]) {
        out.fill_with(|| generator.sample(StandardNormal));
    }
}
