//! The standard normal law.

use std::f64::consts::{LN_2, PI, TAU};

use rand::RngExt;
use rand_distr::StandardNormal;

use super::Generator;
use super::special::{ln_gamma, upper_gamma};
use super::symmetric::Symmetric;
use crate::Result;
use crate::autodiff::Real;
use crate::parameter::Parameter;

pub struct Normal;

impl Symmetric for Normal {
    fn shape() -> Option<Parameter> {
        None
    }

    fn check(_: f64) -> Result<()> {
        Ok(())
    }

    #[inline(always)]
    fn log_density<T: Real>(_: T) -> impl Fn(T) -> T {
        let constant = -0.5 * TAU.ln();
        #[inline(always)]
        move |z: T| z.square() * -0.5 + constant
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
