//! The logarithm and the exponential without branches or calls, so that loops over them vectorise.

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

/// ln 2 in two parts; the first times any exponent is exact.
const LN_2_HIGH: f64 = f64::from_bits(0x3FE6_2E42_FEE0_0000);
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
/// 1.5 * 2^52: adding it leaves the nearest integer in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// `(2 atanh(s) / s - 2) / s^2` as a polynomial in `z = s^2`, by Chebyshev interpolation. Terms are
/// paired up to shorten the chain of dependent operations.
#[inline(always)]
fn atanh_rest(z: f64) -> f64 {
    let square = z * z;
    let low = (0.666666666666667 + 0.39999999999899505 * z)
        + (0.28571428625975487 + 0.2222221113479508 * z) * square;
    let high = (0.18182889125261723 + 0.15331721600556042 * z) + 0.14616449685043406 * square;
    low + high * (square * square)
}

/// `(exp(r) - 1 - r) / r^2`, in the same way.
#[inline(always)]
fn exp_rest(r: f64) -> f64 {
    let square = r * r;
    let fourth = square * square;
    let low = (0.5000000000000001 + 0.16666666666666669 * r)
        + (0.041666666666624164 + 0.008333333333330065 * r) * square;
    let middle = (0.0013888888917196719 + 0.00019841269863040545 * r)
        + (2.4801521322368692e-5 + 2.7557268480310024e-6 * r) * square;
    low + (middle + (2.7620075879983367e-7 + 2.5100375832561234e-8 * r) * fourth) * fourth
}

/// The natural logarithm, to two units in the last place. Subnormal numbers count as zero.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    // x = 2^k m with m between sqrt(1/2) and sqrt(2), and ln m = 2 atanh((m - 1) / (m + 1)).
    let shifted = x.to_bits().wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let k = f64::from_bits(ROUNDER.to_bits() | (shifted >> 52)) - (ROUNDER + 1023.0);
    let f = f64::from_bits((shifted & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits()) - 1.0;
    let s = f / (2.0 + f);
    let ln_m = f - s * (f - s * s * atanh_rest(s * s));
    let regular = k * LN_2_HIGH + (ln_m + k * LN_2_LOW);
    let small = if x >= 0.0 { f64::NEG_INFINITY } else { f64::NAN };
    let finite = if x >= f64::MIN_POSITIVE { regular } else { small };
    if x == f64::INFINITY { x } else { finite }
}

/// The exponential, to two units in the last place; zero below -708 and infinite above 709.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    // x = k ln 2 + r with |r| at most ln(2) / 2.
    let rounded = x * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = (x - k * LN_2_HIGH) - k * LN_2_LOW;
    let power_of_two = f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52);
    let regular = ((1.0 + r) + r * r * exp_rest(r)) * power_of_two;
    let bounded = if x < -708.0 { 0.0 } else { regular };
    if x > 709.0 { f64::INFINITY } else { bounded }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_agree_with_the_standard_library() {
        for i in -70_000..70_000 {
            for x in [f64::from(i) * 0.010_01, f64::from(i) * 1e-5] {
                assert!((exp(x) / x.exp() - 1.0).abs() <= 2.0 * f64::EPSILON, "exp({x})");
                let y = x.exp();
                assert!((ln(y) - y.ln()).abs() <= 2.0 * f64::EPSILON * y.ln().abs(), "ln({y})");
            }
        }
    }

    #[test]
    fn they_keep_the_limits() {
        assert_eq!([ln(0.0), ln(f64::INFINITY)], [f64::NEG_INFINITY, f64::INFINITY]);
        assert_eq!([exp(f64::NEG_INFINITY), exp(1e4)], [0.0, f64::INFINITY]);
        assert!(ln(-1.0).is_nan() && ln(f64::NAN).is_nan() && exp(f64::NAN).is_nan());
    }
}
