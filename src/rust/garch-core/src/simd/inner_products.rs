//! Inner products with several columns in one pass.

use super::{Eight, InRegisters, Instructions, chunks, in_registers};
use crate::autodiff::unrolled;

/// The most columns that [`add_inner_products`] takes.
pub const MAX_COLUMNS: usize = 6;

/// Partial sums, kept apart until the [`Partial::total`] is wanted.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Partial(Eight);

impl Partial {
    pub fn total(&self) -> f64 {
        let p = self.0;
        ((p[0] + p[4]) + (p[2] + p[6])) + ((p[1] + p[5]) + (p[3] + p[7]))
    }
}

/// Adds to each sum the inner product of its column with the product of one to three factors, over
/// the length of the first.
pub fn add_inner_products(sums: &mut [Partial], factors: &[&[f64]], columns: &[&[f64]]) {
    in_registers(InnerProducts { sums, factors, columns });
}

struct InnerProducts<'a> {
    sums: &'a mut [Partial],
    factors: &'a [&'a [f64]],
    columns: &'a [&'a [f64]],
}

impl InnerProducts<'_> {
    #[inline(always)]
    fn with<const K: usize>(self, simd: impl Instructions) {
        match self.factors.len() {
            1 => self.sized::<1, K>(simd),
            2 => self.sized::<2, K>(simd),
            _ => self.sized::<3, K>(simd),
        }
    }

    #[inline(always)]
    fn sized<const F: usize, const K: usize>(self, simd: impl Instructions) {
        let Self { sums, factors, columns } = self;
        let (whole, mut held) = (factors[0].len() / 8, [[0.0; 8]; K]);
        let (mut weights, mut eights): ([&[Eight]; F], [&[Eight]; K]) = ([&[]; F], [&[]; K]);
        unrolled!(f < F, weights[f] = &chunks(factors[f]).0[..whole]);
        unrolled!(k < K, (held[k], eights[k]) = (sums[k].0, &chunks(columns[k]).0[..whole]));
        for i in 0..whole {
            let mut weight = [1.0; 8];
            unrolled!(f < F, weight = simd.product(&weight, &weights[f][i]));
            unrolled!(k < K, simd.add_product(&mut held[k], &weight, &eights[k][i]));
        }
        unrolled!(k < K, sums[k].0 = held[k]);
        for t in 8 * whole..factors[0].len() {
            let weight: f64 = factors[..F].iter().map(|factor| factor[t]).product();
            unrolled!(k < K, sums[k].0[t % 8] += weight * columns[k][t]);
        }
    }
}

impl InRegisters for InnerProducts<'_> {
    #[inline(always)]
    fn run<I: Instructions>(self, simd: I) {
        match self.columns.len() {
            1 => self.with::<1>(simd),
            2 => self.with::<2>(simd),
            3 => self.with::<3>(simd),
            4 => self.with::<4>(simd),
            5 => self.with::<5>(simd),
            MAX_COLUMNS => self.with::<MAX_COLUMNS>(simd),
            _ => unreachable!("too many columns, or none"),
        }
    }
}

/// The inner products of some columns with each other.
pub struct Gram {
    /// By rows, of which only the lower triangle is used.
    sums: Vec<Partial>,
    size: usize,
}

impl Gram {
    pub fn new(size: usize) -> Self {
        Self { sums: vec![Partial::default(); size * size], size }
    }

    /// Adds some periods, with or without a weight for each.
    pub fn add(&mut self, weights: Option<&[f64]>, columns: &[&[f64]]) {
        for (i, row) in self.sums.chunks_mut(self.size).enumerate() {
            let factors =
                &[columns[i], weights.unwrap_or_default()][..1 + usize::from(weights.is_some())];
            for (sums, others) in row.chunks_mut(MAX_COLUMNS).zip(columns[..=i].chunks(MAX_COLUMNS))
            {
                add_inner_products(sums, factors, others);
            }
        }
    }

    pub fn total(&self, i: usize, j: usize) -> f64 {
        self.sums[i.max(j) * self.size + i.min(j)].total()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::portable;

    #[test]
    fn every_instruction_set_gives_the_plain_inner_products() {
        for (count, length) in (1..=MAX_COLUMNS).zip([45, 3, 8, 16, 21, 70]) {
            let column = |k| Vec::from_iter((0..length).map(|t| ((t * t + k) as f64).sin()));
            let all = Vec::from_iter((0..count + 3).map(column));
            let all = Vec::from_iter(all.iter().map(Vec::as_slice));
            for (factors, columns) in (1..=3).map(|used| (&all[..used], &all[3..])) {
                let totals = || {
                    let mut sums = vec![Partial::default(); count];
                    add_inner_products(&mut sums, factors, columns);
                    Vec::from_iter(sums.iter().map(Partial::total))
                };
                assert_eq!(totals(), portable(totals));
                for (total, column) in totals().iter().zip(columns) {
                    let term = |t: usize| factors.iter().map(|x| x[t]).product::<f64>() * column[t];
                    assert!((total - (0..length).map(term).sum::<f64>()).abs() < 1e-12);
                }
            }
        }
    }
}
