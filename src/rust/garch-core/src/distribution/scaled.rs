//! The log density of a residual given its scale, `ln f(e / s) - ln s`, as one formula.
//!
//! That is faster than chaining the formulas for `e / s` and `ln f`, but is compiled for each
//! form of the scale, so only the commonest laws have it.

use crate::autodiff::{Formula, Kernel, Real, unrolled};

/// Kernels of the residual, a function of its scale, and the law's parameters.
#[derive(Clone, Copy)]
pub struct ScaledDensities {
    pub by_variance: &'static dyn Kernel,
    pub by_log_variance: &'static dyn Kernel,
    /// The power is the first parameter.
    pub by_power: &'static dyn Kernel,
}

pub(super) const VARIANCE: u8 = 0;
pub(super) const LOG_VARIANCE: u8 = 1;
pub(super) const POWER: u8 = 2;

/// A log density `F` with `P` parameters, as a function of `z` to the power `ORDER`, with its scale in the given form. The
/// square spares a symmetric law a root.
pub(super) struct Scaled<F, const P: usize, const ORDER: u8, const FORM: u8>(pub F);

impl<F: Formula<1, P>, const P: usize, const Q: usize, const ORDER: u8, const FORM: u8>
    Formula<2, Q> for Scaled<F, P, ORDER, FORM>
{
    #[inline(always)]
    fn given<T: Real>(&self, parameters: [T; Q]) -> impl Fn([T; 2]) -> T {
        let mut own = [T::constant(0.0); P];
        unrolled!(i < P, own[i] = parameters[Q - P + i]);
        let density = self.0.given(own);
        let exponent = if FORM == POWER { -parameters[0].recip() } else { T::constant(-0.5) };
        #[inline(always)]
        move |[e, h]| {
            let log_inverse = if FORM == LOG_VARIANCE { h } else { h.ln() } * exponent;
            let inverse = match (FORM, ORDER) {
                (VARIANCE, 1) => h.inverse_sqrt(),
                (VARIANCE, _) => h.recip(),
                _ => (log_inverse * f64::from(ORDER)).exp(),
            };
            density([if ORDER == 1 { e } else { e.square() } * inverse]) + log_inverse
        }
    }
}

/// The [`ScaledDensities`] of a formula.
macro_rules! scaled_densities {
    ($density:expr, parameters: $count:literal, order: $order:literal) => {{
        use $crate::autodiff::Pointwise;
        use $crate::distribution::scaled::{LOG_VARIANCE, POWER, Scaled, VARIANCE};
        const P: usize = $count;
        $crate::distribution::ScaledDensities {
            by_variance: &Pointwise::<Scaled<_, P, $order, VARIANCE>, 2, P, { P + 2 }>(Scaled(
                $density,
            )),
            by_log_variance: &Pointwise::<Scaled<_, P, $order, LOG_VARIANCE>, 2, P, { P + 2 }>(
                Scaled($density),
            ),
            by_power: &Pointwise::<Scaled<_, P, $order, POWER>, 2, { P + 1 }, { P + 3 }>(Scaled(
                $density,
            )),
        }
    }};
}
pub(super) use scaled_densities;
