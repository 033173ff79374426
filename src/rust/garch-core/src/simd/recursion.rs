//! The recursion `x[t] += w[t] * x[t - 1]`, eight periods at a time.
//!
//! With `L` for the lag, `1 / (1 - w L) = (1 + w L) (1 + (w L)^2) (1 + (w L)^4) / (1 - (w L)^8)`.
//! Only the last factor feeds back, and it does so a whole vector at a time.

use super::{Eight, InRegisters, Instructions, chunks, chunks_mut, in_registers};
use crate::autodiff::unrolled;

const FACTORS: usize = 3;

#[derive(Clone, Copy)]
pub enum Weights<'a> {
    Constant(f64),
    /// One for each period.
    Varying(&'a [f64]),
}

/// `carry` is the value before the first. With `BACK`, the last period counts as the first.
pub fn recur<const BACK: bool>(x: &mut [f64], weights: Weights, carry: f64) {
    match weights {
        Weights::Constant(weight) => {
            in_registers(Recursion::<false, BACK> { x, weights: &[weight], carry })
        }
        Weights::Varying(weights) => {
            in_registers(Recursion::<true, BACK> { weights: &weights[..x.len()], x, carry })
        }
    }
}

struct Recursion<'a, const VARIES: bool, const BACK: bool> {
    x: &'a mut [f64],
    weights: &'a [f64],
    carry: f64,
}

/// What the last step had before each factor, and its result.
struct Before<const VARIES: bool, const BACK: bool> {
    sums: [Eight; FACTORS],
    weights: [Eight; FACTORS],
    result: Eight,
}

impl<const VARIES: bool, const BACK: bool> Before<VARIES, BACK> {
    /// A series `2^factor` periods earlier.
    #[inline(always)]
    fn lagged(simd: impl Instructions, factor: usize, now: &Eight, before: &Eight) -> Eight {
        match (factor, BACK) {
            (0, false) => simd.straddle::<7>(before, now),
            (1, false) => simd.straddle::<6>(before, now),
            (_, false) => simd.straddle::<4>(before, now),
            (0, true) => simd.straddle::<1>(now, before),
            (1, true) => simd.straddle::<2>(now, before),
            (_, true) => simd.straddle::<4>(now, before),
        }
    }

    /// `x` after one factor, and the weights of the next.
    #[inline(always)]
    fn factor(
        &mut self,
        simd: impl Instructions,
        k: usize,
        mut x: Eight,
        weights: Eight,
    ) -> (Eight, Eight) {
        let earlier = Self::lagged(simd, k, &x, &self.sums[k]);
        let other =
            if VARIES { Self::lagged(simd, k, &weights, &self.weights[k]) } else { weights };
        (self.sums[k], self.weights[k]) = (x, weights);
        simd.add_product(&mut x, &weights, &earlier);
        (x, simd.product(&weights, &other))
    }

    #[inline(always)]
    fn step(&mut self, simd: impl Instructions, mut x: Eight, mut weights: Eight) -> Eight {
        unrolled!(k < FACTORS, (x, weights) = self.factor(simd, k, x, weights));
        simd.add_product(&mut x, &weights, &self.result);
        self.result = x;
        x
    }
}

impl<const VARIES: bool, const BACK: bool> InRegisters for Recursion<'_, VARIES, BACK> {
    #[inline(always)]
    fn run<I: Instructions>(self, simd: I) {
        let Self { x, weights, carry } = self;
        let mut impulse = [0.0; 8];
        impulse[if BACK { 0 } else { 7 }] = carry;
        let mut before = Before::<VARIES, BACK> {
            sums: [impulse; FACTORS],
            weights: [[0.0; 8]; FACTORS],
            result: impulse,
        };
        let (whole, rest) = (x.len() / 8, x.len() % 8);
        let (first, left_over) = if BACK { (rest, 0) } else { (0, 8 * whole) };
        let constant = [if VARIES { 0.0 } else { weights[0] }; 8];
        let varying = if VARIES { &chunks(&weights[first..]).0[..whole] } else { &[] };
        let steps = &mut chunks_mut(&mut x[first..]).0[..whole];
        for k in 0..whole {
            let k = if BACK { whole - 1 - k } else { k };
            steps[k] = before.step(simd, steps[k], if VARIES { varying[k] } else { constant });
        }
        if rest > 0 {
            let (lanes, x) =
                (if BACK { 8 - rest..8 } else { 0..rest }, &mut x[left_over..][..rest]);
            let (mut padded, mut last) = ([0.0; 8], constant);
            padded[lanes.clone()].copy_from_slice(x);
            if VARIES {
                last[lanes.clone()].copy_from_slice(&weights[left_over..][..rest]);
            }
            x.copy_from_slice(&before.step(simd, padded, last)[lanes]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::portable;

    fn check<const BACK: bool>(length: usize, weights: Weights) {
        let mut plain = Vec::from_iter((0..length).map(|t| ((t * t + 1) as f64).sin()));
        let (mut widest, mut narrowest, mut carry) = (plain.clone(), plain.clone(), 0.7);
        recur::<BACK>(&mut widest, weights, carry);
        portable(|| recur::<BACK>(&mut narrowest, weights, carry));
        for t in (0..length).map(|k| if BACK { length - 1 - k } else { k }) {
            plain[t] += match weights {
                Weights::Constant(weight) => weight * carry,
                Weights::Varying(weights) => weights[t] * carry,
            };
            carry = plain[t];
        }
        assert_eq!(widest, narrowest);
        assert!(plain.iter().zip(&widest).all(|(a, b)| (a - b).abs() < 1e-12));
    }

    #[test]
    fn every_instruction_set_gives_the_plain_recursion() {
        let varying = Vec::from_iter((0..99).map(|t| 0.8 + f64::from(t).cos()));
        for weights in
            [Weights::Constant(0.97), Weights::Constant(-1.0), Weights::Varying(&varying)]
        {
            for length in [0, 1, 7, 8, 17, 24, 99] {
                check::<false>(length, weights);
                check::<true>(length, weights);
            }
        }
    }
}
