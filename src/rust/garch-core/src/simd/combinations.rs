//! The sum of several columns in one pass.

use super::{Eight, InRegisters, Instructions, chunks, chunks_mut, in_registers};
use crate::autodiff::unrolled;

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
}
