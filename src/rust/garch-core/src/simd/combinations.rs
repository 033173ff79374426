//! Sums of several columns, and inner products with several columns, each in one pass.

use super::{Eight, InRegisters, Instructions, chunks, chunks_mut, in_registers};
use crate::autodiff::unrolled;

/// The most columns that [`add_inner_products`] takes.
pub const MAX_COLUMNS: usize = 6;

#[derive(Clone, Copy)]
pub enum Addend<'a> {
    Scaled(f64, &'a [f64]),
    Product(&'a [f64], &'a [f64]),
}

/// Sets `out` to the sum of the addends, or with `keeps` adds that to it.
pub fn combine(out: &mut [f64], addends: &[Addend], keeps: bool) {
    in_registers(Combination { out, addends, keeps });
}

struct Combination<'a> {
    out: &'a mut [f64],
    addends: &'a [Addend<'a>],
    keeps: bool,
}

impl Combination<'_> {
    /// Finishes whole groups of `8 G` periods from `first` on, and returns the next period.
    #[inline(always)]
    fn groups<const G: usize>(&mut self, simd: impl Instructions, mut first: usize) -> usize {
        while first + 8 * G <= self.out.len() {
            let span = first..first + 8 * G;
            let out = chunks_mut::<8>(&mut self.out[span.clone()]).0;
            let mut sums: [Eight; G] = [[0.0; 8]; G];
            if self.keeps {
                unrolled!(g < G, sums[g] = out[g]);
            }
            for addend in self.addends {
                match *addend {
                    Addend::Scaled(factor, x) => {
                        let x = chunks(&x[span.clone()]).0;
                        unrolled!(g < G, simd.add_scaled(&mut sums[g], factor, &x[g]));
                    }
                    Addend::Product(x, y) => {
                        let (x, y) = (chunks(&x[span.clone()]).0, chunks(&y[span.clone()]).0);
                        unrolled!(g < G, simd.add_product(&mut sums[g], &x[g], &y[g]));
                    }
                }
            }
            unrolled!(g < G, out[g] = sums[g]);
            first = span.end;
        }
        first
    }
}

impl InRegisters for Combination<'_> {
    #[inline(always)]
    fn run<I: Instructions>(mut self, simd: I) {
        let next = self.groups::<6>(simd, 0);
        for t in self.groups::<1>(simd, next)..self.out.len() {
            let mut sum = if self.keeps { self.out[t] } else { 0.0 };
            for addend in self.addends {
                sum += match *addend {
                    Addend::Scaled(factor, x) => factor * x[t],
                    Addend::Product(x, y) => x[t] * y[t],
                };
            }
            self.out[t] = sum;
        }
    }
}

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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::portable;

    fn column(k: usize, length: usize) -> Vec<f64> {
        (0..length).map(|t| ((t * t + k) as f64).sin()).collect()
    }

    #[test]
    fn every_instruction_set_gives_the_plain_combination() {
        for (length, keeps) in [(3, true), (8, false), (59, true), (107, false)] {
            let [start, x, y] = [0, 1, 2].map(|k| column(k, length));
            let addends = [Addend::Scaled(0.3, &x), Addend::Product(&x, &y)];
            let (mut widest, mut narrowest) = (start.clone(), start.clone());
            combine(&mut widest, &addends, keeps);
            portable(|| combine(&mut narrowest, &addends, keeps));
            let plain = |t: usize| f64::from(keeps) * start[t] + 0.3 * x[t] + x[t] * y[t];
            assert_eq!(widest, Vec::from_iter((0..length).map(plain)));
            assert_eq!(widest, narrowest);
        }
    }

    #[test]
    fn every_instruction_set_gives_the_plain_inner_products() {
        for (count, length) in (1..=MAX_COLUMNS).zip([45, 3, 8, 16, 21, 70]) {
            let all = Vec::from_iter((0..count + 3).map(|k| column(k, length)));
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
