//! `B(v, x) = ln(x^v K_v(x)) + x`, with its derivatives by the order and the argument.
//!
//! Unlike the Bessel function `K` itself, this never overflows, and it is smooth at `x = 0` for
//! the orders of the skewed t law.

use std::array::from_fn;
use std::cell::RefCell;
use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::LazyLock;

use super::gig::Gig;
use crate::autodiff::{Jet, Real};
use crate::simd;

/// `B`, `B_x`, `B_xx`, `B_v`, `B_vv` and `B_vx`.
type Expansion = [f64; 6];

/// `B(order, x)`
#[inline(always)]
pub fn bessel<T: Real>(order: T, x: T) -> T {
    compose(order, x, expansion(order.value(), x.value()))
}

/// As [`bessel`], but many times faster over many calls with one order.
#[inline(always)]
pub fn interpolated_bessel<T: Real>(order: T, x: T) -> T {
    compose(order, x, interpolate(order.value(), x.value(), T::HAS_DERIVATIVES))
}

#[inline(always)]
fn compose<T: Real>(v: T, x: T, [value, by_x, by_xx, by_v, by_vv, by_vx]: Expansion) -> T {
    let cross = (v - v.value()) * by_vx * x.chain(0.0, 1.0, 0.0);
    x.chain(value, by_x, by_xx) + v.chain(0.0, by_v, by_vv) + cross
}

fn is_asymptotic(order: f64, x: f64) -> bool {
    x > 400.0 + order * order
}

fn expansion(order: f64, x: f64) -> Expansion {
    if is_asymptotic(order, x) { hankel_series(order, x) } else { trapezoid_rule(order, x) }
}

fn hankel_series(order: f64, x: f64) -> Expansion {
    let (x, order) = (Jet::<2>::variable(x, 0), Jet::variable(order, 1));
    let (square, inverse) = (order.square(), x.recip());
    let (mut term, mut sum) = (Jet::constant(1.0), Jet::constant(1.0));
    for k in (1..20).map(f64::from) {
        term = term * (square - (k - 0.5) * (k - 0.5)) * inverse * (0.5 / k);
        sum = sum + term;
        // At a half-integer order the terms vanish, but their derivatives do not.
        if term.value().abs() + term.slope(1).abs() < 1e-17 {
            break;
        }
    }
    let b = (order - 0.5) * x.ln() + sum.ln() + 0.5 * FRAC_PI_2.ln();
    [b.value(), b.slope(0), b.curvature(0, 0), b.slope(1), b.curvature(1, 1), b.curvature(1, 0)]
}

/// `2 x^v K_v(x)` is the normalising constant of [`Gig`], so the derivatives of its logarithm are
/// cumulants of `ln t` and `1 / t`. In `ln t`, the trapezoid rule converges geometrically.
fn trapezoid_rule(order: f64, x: f64) -> Expansion {
    let gig = Gig::new(order, x);
    let step = (2.0 * gig.curvature + 14.0).sqrt().recip();
    let mut sums = [1.0, 0.0, 0.0, 0.0, 0.0, 0.0];
    let first_growth = step.exp_m1();
    for direction in [step, -step] {
        let mut growth = 0.0;
        for offset in (1..10_000).map(|k| f64::from(k) * direction) {
            growth += first_growth * (1.0 + growth);
            let (log_weight, fall) = gig.log_density_and_fall(offset, growth);
            if log_weight < -40.0 || log_weight.is_nan() {
                break;
            }
            let terms = [1.0, fall, fall * fall, offset, offset * offset, offset * fall];
            simd::add_scaled(&mut sums, log_weight.exp(), &terms);
        }
    }
    let [_, fall, fall_square, offset, offset_square, product] = sums.map(|sum| sum / sums[0]);
    let (ln_mode, ratio) = (gig.mode.ln(), x / gig.mode);
    [
        (0.5 * step * sums[0]).ln() + order * (ln_mode - order / (gig.curvature + x)),
        1.0 - ratio * (1.0 + fall),
        ratio * ratio * (fall_square - fall * fall) - (1.0 + fall) / gig.mode,
        ln_mode + offset,
        offset_square - offset * offset,
        -ratio * (product - offset * fall),
    ]
}

/// Chebyshev series on two panels between each power of two and the next, good to about 1e-12.
/// A panel's number is the exponent of `x` and the first bit of its fraction.
const TERMS: usize = 12;
const PANEL_SHIFT: u32 = 51;
const FIRST_PANEL: u64 = 1e-18f64.to_bits() >> PANEL_SHIFT;
const PANELS: usize = 160;

type Panel = [Expansion; TERMS];

/// The panels computed so far for one order. Each depends only on the order and its place, so
/// results do not depend on what the thread did before.
struct Panels {
    order: f64,
    known: [Option<Box<Panel>>; PANELS],
}

impl Panels {
    const fn new(order: f64) -> Self {
        Self { order, known: [const { None }; PANELS] }
    }

    #[inline(always)]
    fn get(&mut self, order: f64, index: usize) -> &Panel {
        if self.order != order || self.known[index].is_none() {
            self.fill(order, index);
        }
        self.known[index].as_ref().expect("it was just filled")
    }

    #[cold]
    fn fill(&mut self, order: f64, index: usize) {
        if self.order != order {
            *self = Self::new(order);
        }
        self.known[index] = Some(fit_panel(order, index));
    }
}

thread_local! {
    static LATEST: RefCell<Panels> = const { RefCell::new(Panels::new(f64::NAN)) };
}

#[inline(always)]
fn interpolate(order: f64, x: f64, with_derivatives: bool) -> Expansion {
    let index = (x.to_bits() >> PANEL_SHIFT).wrapping_sub(FIRST_PANEL);
    if is_asymptotic(order, x) || index >= PANELS as u64 {
        return expansion(order, x);
    }
    // The rest of the fraction, as a number from 2 to 4.
    let place = f64::from_bits(2f64.to_bits() | (x.to_bits() << (64 - PANEL_SHIFT) >> 12));
    LATEST.with_borrow_mut(
        #[inline(always)]
        |panels| {
            let panel = panels.get(order, index as usize);
            let basis = chebyshev_basis(place - 3.0);
            let mut sum = [0.0; 6];
            for k in (0..TERMS).rev() {
                for i in 0..if with_derivatives { 6 } else { 1 } {
                    sum[i] += basis[k] * panel[k][i];
                }
            }
            sum
        },
    )
}

/// By `T(m + n) = 2 T(m) T(n) - T(m - n)`, whose chains of dependent operations are short.
#[inline(always)]
fn chebyshev_basis(x: f64) -> [f64; TERMS] {
    let (even, odd) = (|t: f64| 2.0 * t * t - 1.0, |s: f64, t: f64| 2.0 * s * t - x);
    let t2 = even(x);
    let (t3, t4) = (odd(x, t2), even(t2));
    let (t5, t6) = (odd(t2, t3), even(t3));
    [1.0, x, t2, t3, t4, t5, t6, odd(t3, t4), even(t4), odd(t4, t5), even(t5), odd(t5, t6)]
}

fn fit_panel(order: f64, index: usize) -> Box<Panel> {
    static NODES: LazyLock<[f64; TERMS]> =
        LazyLock::new(|| from_fn(|k| (PI * (k as f64 + 0.5) / TERMS as f64).cos()));
    let [low, high] =
        [0, 1].map(|i| f64::from_bits((FIRST_PANEL + index as u64 + i) << PANEL_SHIFT));
    let samples = NODES.map(|node| expansion(order, low + (high - low) * (0.5 + 0.5 * node)));
    let mut panel = Box::new([[0.0; 6]; TERMS]);
    // Fitting departures from one sample keeps rounding errors to the size of those departures.
    panel[0] = samples[0];
    for (&node, sample) in NODES.iter().zip(samples) {
        let departure: Expansion = from_fn(|i| sample[i] - samples[0][i]);
        for (k, polynomial) in chebyshev_basis(node).into_iter().enumerate() {
            let weight = if k == 0 { 1.0 } else { 2.0 } / TERMS as f64;
            simd::add_scaled(&mut panel[k], weight * polynomial, &departure);
        }
    }
    panel
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_integer_orders_have_their_closed_form() {
        for x in [1e-12, 1e-3, 0.7, 12.0, 399.0, 420.0, 1e9, 1e100] {
            let exact = (FRAC_PI_2.sqrt() * (x * x + 3.0 * x + 3.0)).ln();
            let mirrored = exact - 5.0 * f64::ln(x);
            for evaluate in [bessel::<f64>, interpolated_bessel::<f64>] {
                assert!((evaluate(2.5, x) - exact).abs() < 1e-11, "order 2.5 at {x}");
                assert!((evaluate(-2.5, x) - mirrored).abs() < 1e-11, "order -2.5 at {x}");
            }
        }
    }

    #[test]
    fn the_three_methods_agree() {
        for order in [-6.0, -0.3, 0.0, 0.5, 1.0, 4.2, 50.5] {
            let far = 400.0 + order * order;
            let pairs = [0.01, 0.9, 7.0, 55.0].map(|x| (x, interpolate(order, x, true)));
            for (x, other) in pairs.into_iter().chain([(far, hankel_series(order, far))]) {
                for (a, b) in trapezoid_rule(order, x).into_iter().zip(other) {
                    assert!((a - b).abs() < 1e-10 * (1.0 + a.abs()), "{order}, {x}: {a}, {b}");
                }
            }
        }
    }
}
