//! The logarithm and the exponential without branches or calls, so that loops over them vectorise.

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

/// ln 2 in two parts; the first times any exponent is exact.
const LN_2_HIGH: f64 = f64::from_bits(0x3FE6_2E42_FEE0_0000);
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
/// 1.5 * 2^52: adding it leaves the nearest integer in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// `c[0] + c[1] x + ... + c[11] x^11`, paired up to shorten the chain of dependent operations.
#[inline(always)]
fn polynomial(x: f64, c: [f64; 12]) -> f64 {
    let square = x * x;
    let fourth = square * square;
    let low = (c[0] + c[1] * x) + (c[2] + c[3] * x) * square;
    let middle = (c[4] + c[5] * x) + (c[6] + c[7] * x) * square;
    let high = (c[8] + c[9] * x) + (c[10] + c[11] * x) * square;
    (low + middle * fourth) + high * (fourth * fourth)
}

/// 2/3, 2/5, ...: the series of `2 atanh(s)` after its first term.
const ATANH_SERIES: [f64; 12] = {
    let mut series = [0.0; 12];
    let mut i = 0;
    while i < 12 {
        series[i] = 2.0 / (2 * i + 3) as f64;
        i += 1;
    }
    series
};

/// 1/2!, 1/3!, ...
const EXP_SERIES: [f64; 12] = {
    let mut series = [0.5; 12];
    let mut i = 1;
    while i < 12 {
        series[i] = series[i - 1] / (i + 2) as f64;
        i += 1;
    }
    series
};

/// The natural logarithm, to two units in the last place. Subnormal numbers count as zero.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    // x = 2^k m with m between sqrt(1/2) and sqrt(2), and ln m = 2 atanh((m - 1) / (m + 1)).
    let shifted = x.to_bits().wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let k = f64::from_bits(ROUNDER.to_bits() | (shifted >> 52)) - (ROUNDER + 1023.0);
    let f = f64::from_bits((shifted & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits()) - 1.0;
    let s = f / (2.0 + f);
    let ln_m = f - s * (f - s * s * polynomial(s * s, ATANH_SERIES));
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
    let regular = ((1.0 + r) + r * r * polynomial(r, EXP_SERIES)) * power_of_two;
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
