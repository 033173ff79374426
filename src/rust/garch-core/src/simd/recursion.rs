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
        Weights::Constant(weight) => recur_jointly::<1, BACK>([x], [[weight]], [carry]),
        Weights::Varying(varying) => {
            let (x, constant, carry) = ([x], [[0.0]], [carry]);
            in_registers(Recursion::<1, true, BACK> { x, constant, varying, carry });
        }
    }
}

/// As [`recur`], for `S` series and a constant matrix with a row for each.
pub fn recur_jointly<const S: usize, const BACK: bool>(
    x: [&mut [f64]; S],
    constant: [[f64; S]; S],
    carry: [f64; S],
) {
    in_registers(Recursion::<S, false, BACK> { x, constant, varying: &[], carry });
}

struct Recursion<'a, const S: usize, const VARIES: bool, const BACK: bool> {
    x: [&'a mut [f64]; S],
    constant: [[f64; S]; S],
    varying: &'a [f64],
    carry: [f64; S],
}

type Series<const S: usize> = [Eight; S];
type Matrix<const S: usize> = [Series<S>; S];

/// What the last step had before each factor, and its result.
struct Before<const S: usize, const VARIES: bool, const BACK: bool> {
    sums: [Series<S>; FACTORS],
    weights: [Matrix<S>; FACTORS],
    result: Series<S>,
}

/// `out += weights * x`
#[inline(always)]
fn add_applied<const S: usize>(
    simd: impl Instructions,
    out: &mut Series<S>,
    weights: &Matrix<S>,
    x: &Series<S>,
) {
    unrolled!(i < S, unrolled!(j < S, simd.add_product(&mut out[i], &weights[i][j], &x[j])));
}

impl<const S: usize, const VARIES: bool, const BACK: bool> Before<S, VARIES, BACK> {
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

    /// Applies one factor to `x`, and returns the weights of the next.
    #[inline(always)]
    fn factor(
        &mut self,
        simd: impl Instructions,
        k: usize,
        x: &mut Series<S>,
        weights: Matrix<S>,
    ) -> Matrix<S> {
        // A sum that starts at -0 needs no addition.
        let (mut earlier, mut squared) = (*x, [[[-0.0; 8]; S]; S]);
        unrolled!(i < S, {
            earlier[i] = Self::lagged(simd, k, &x[i], &self.sums[k][i]);
            unrolled!(j < S, {
                let (now, before) = (&weights[i][j], &self.weights[k][i][j]);
                let other = if VARIES { Self::lagged(simd, k, now, before) } else { *now };
                unrolled!(
                    row < S,
                    simd.add_product(&mut squared[row][j], &weights[row][i], &other)
                );
            });
        });
        (self.sums[k], self.weights[k]) = (*x, weights);
        add_applied(simd, x, &weights, &earlier);
        squared
    }

    #[inline(always)]
    fn step(
        &mut self,
        simd: impl Instructions,
        mut x: Series<S>,
        mut weights: Matrix<S>,
    ) -> Series<S> {
        unrolled!(k < FACTORS, weights = self.factor(simd, k, &mut x, weights));
        add_applied(simd, &mut x, &weights, &self.result);
        self.result = x;
        x
    }
}

impl<const S: usize, const VARIES: bool, const BACK: bool> InRegisters
    for Recursion<'_, S, VARIES, BACK>
{
    #[inline(always)]
    fn run<I: Instructions>(self, simd: I) {
        let Self { mut x, constant, varying, carry } = self;
        let (mut impulse, mut weights) = ([[0.0; 8]; S], [[[0.0; 8]; S]; S]);
        unrolled!(i < S, {
            impulse[i][if BACK { 0 } else { 7 }] = carry[i];
            unrolled!(j < S, weights[i][j] = [constant[i][j]; 8]);
        });
        let mut before = Before::<S, VARIES, BACK> {
            sums: [impulse; FACTORS],
            weights: [weights; FACTORS],
            result: impulse,
        };
        let (whole, rest) = (x[0].len() / 8, x[0].len() % 8);
        let (first, left_over) = if BACK { (rest, 0) } else { (0, 8 * whole) };
        let eights = if VARIES { &chunks(&varying[first..]).0[..whole] } else { &[] };
        let steps = x.each_mut().map(|x| chunks_mut(&mut x[first..]).0);
        for k in 0..whole {
            let (k, mut inputs) = (if BACK { whole - 1 - k } else { k }, impulse);
            unrolled!(i < S, inputs[i] = steps[i][k]);
            let results =
                before.step(simd, inputs, if VARIES { [[eights[k]; S]; S] } else { weights });
            unrolled!(i < S, steps[i][k] = results[i]);
        }
        if rest > 0 {
            let (lanes, periods) =
                (if BACK { 8 - rest..8 } else { 0..rest }, left_over..left_over + rest);
            let padded = |x: &[f64]| {
                let mut padded = [0.0; 8];
                padded[lanes.clone()].copy_from_slice(&x[periods.clone()]);
                padded
            };
            let weights = if VARIES { [[padded(varying); S]; S] } else { weights };
            let results = before.step(simd, x.each_ref().map(|x| padded(x)), weights);
            for (x, result) in x.iter_mut().zip(results) {
                x[periods.clone()].copy_from_slice(&result[lanes.clone()]);
            }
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

    #[test]
    fn two_series_follow_their_matrix() {
        let (matrix, mut carry) = ([[0.9, -0.2], [0.4, 0.7]], [0.3, -1.0]);
        let start = [1, 2].map(|k| Vec::from_iter((0..43).map(|t| f64::from(t * t + k).sin())));
        let run = || {
            let mut x = start.clone();
            recur_jointly::<2, false>(x.each_mut().map(Vec::as_mut_slice), matrix, carry);
            x
        };
        let widest = run();
        assert_eq!(widest, portable(run));
        for t in 0..43 {
            carry = [0, 1].map(|i| start[i][t] + matrix[i][0] * carry[0] + matrix[i][1] * carry[1]);
            assert!((carry[0] - widest[0][t]).abs() + (carry[1] - widest[1][t]).abs() < 1e-12);
        }
    }
}
