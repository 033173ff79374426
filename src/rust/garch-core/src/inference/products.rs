//! Sums of products of the scores, a block of periods at a time so that they stay in cache.

use nalgebra::DMatrix;

use crate::autodiff::{BLOCK, Block};
use crate::simd::{Addend, Gram, Weights, combine, recur};

fn matrix(products: &Gram, size: usize) -> DMatrix<f64> {
    DMatrix::from_fn(size, size, |i, j| products.total(i, j))
}

/// `scores` has `size` columns.
pub(super) fn cross_products(scores: &[f64], size: usize) -> DMatrix<f64> {
    let (periods, mut products) = (scores.len() / size.max(1), Gram::new(size));
    for start in (0..periods).step_by(BLOCK) {
        let block = start..periods.min(start + BLOCK);
        products.add(
            None,
            &Vec::from_iter(scores.chunks(periods).map(|column| &column[block.clone()])),
        );
    }
    matrix(&products, size)
}

/// Newey and West's sum of autocovariances with Bartlett's weights, which equals the cross products
/// of the moving sums of `lags + 1` scores, divided by their number.
pub(super) fn long_run_products(scores: &[f64], size: usize, lags: usize) -> DMatrix<f64> {
    let (periods, mut products) = (scores.len() / size.max(1), Gram::new(size));
    let mut moving = vec![Block::ZERO; size];
    for start in (0..periods + lags).step_by(BLOCK).filter(|_| periods > 0) {
        let length = BLOCK.min(periods + lags - start);
        for (column, Block(sums)) in scores.chunks(periods).zip(&mut moving) {
            let carry = sums[BLOCK - 1];
            sums[..length].fill(0.0);
            // A score enters the sum in its own period, and leaves it `lags + 1` later.
            for (sign, delay) in [(1.0, 0), (-1.0, lags + 1)] {
                let (first, end) = (start.max(delay), (start + length).min(periods + delay));
                if first < end {
                    let change = Addend::Scaled(sign, &column[first - delay..]);
                    combine(&mut sums[first - start..end - start], &[change], true);
                }
            }
            recur::<false>(&mut sums[..length], Weights::Constant(1.0), carry);
        }
        products.add(None, &Vec::from_iter(moving.iter().map(|sums| &sums.0[..length])));
    }
    matrix(&products, size) / (lags + 1) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moving_sums_give_bartletts_weights() {
        for (periods, lags) in [(20, 0), (20, 3), (5, 9), (700, 11), (700, 400)] {
            let scores = Vec::from_iter((0..8 * periods).map(|t| ((t * t) as f64).sin()));
            let (x, y) = (&scores[..periods], &scores[7 * periods..]);
            let weight =
                |s: usize, t: usize| (1.0 - s.abs_diff(t) as f64 / (lags + 1) as f64).max(0.0);
            let term = |s: usize, t: usize| weight(s, t) * x[s] * y[t];
            let direct: f64 = (0..periods * periods).map(|k| term(k / periods, k % periods)).sum();
            assert!((long_run_products(&scores, 8, lags)[(0, 7)] - direct).abs() < 1e-10);
            assert!(lags > 0 || (cross_products(&scores, 8)[(7, 0)] - direct).abs() < 1e-10);
        }
    }
}
