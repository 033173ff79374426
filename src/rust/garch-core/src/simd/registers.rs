//! Explicit vector arithmetic, for short sums that must stay in registers, which the compiler would
//! not vectorise.

use pulp::{Simd, WithSimd};

pub type Eight = [f64; 8];

pub trait Instructions: Copy {
    /// Whether one register holds an [`Eight`].
    const IS_WIDE: bool;

    /// `out += factor * x`
    fn add_scaled(self, out: &mut Eight, factor: f64, x: &Eight);

    /// `out += x * y`
    fn add_product(self, out: &mut Eight, x: &Eight, y: &Eight);

    fn product(self, x: &Eight, y: &Eight) -> Eight;

    /// The eight numbers from place `N` of `first` on, running into `second`.
    #[inline(always)]
    fn straddle<const N: i32>(self, first: &Eight, second: &Eight) -> Eight {
        #[inline(always)]
        fn at(first: &Eight, second: &Eight, i: i32) -> f64 {
            if i < 8 { first[i as usize] } else { second[i as usize - 8] }
        }
        // Written out, this becomes shuffles; a copy from both would go through memory.
        let (a, b) = (first, second);
        [
            at(a, b, N),
            at(a, b, N + 1),
            at(a, b, N + 2),
            at(a, b, N + 3),
            at(a, b, N + 4),
            at(a, b, N + 5),
            at(a, b, N + 6),
            at(a, b, N + 7),
        ]
    }
}

/// Work for [`super::in_registers`]. It must be `#[inline(always)]`, with whatever it calls.
pub trait InRegisters {
    fn run<I: Instructions>(self, instructions: I);
}

impl<S: Simd> Instructions for S {
    const IS_WIDE: bool = false;

    #[inline(always)]
    fn add_scaled(self, out: &mut Eight, factor: f64, x: &Eight) {
        let (out, x) = (S::as_mut_simd_f64s(out).0, S::as_simd_f64s(x).0);
        let (factor, mut i) = (self.splat_f64s(factor), 0);
        // An iterator would be unrolled too late for `out` to be put in registers.
        while i < 8 / S::F64_LANES {
            out[i] = self.add_f64s(out[i], self.mul_f64s(factor, x[i]));
            i += 1;
        }
    }

    #[inline(always)]
    fn add_product(self, out: &mut Eight, x: &Eight, y: &Eight) {
        Instructions::add_scaled(self, out, 1.0, &self.product(x, y));
    }

    #[inline(always)]
    fn product(self, x: &Eight, y: &Eight) -> Eight {
        let mut product = *x;
        let (out, y, mut i) = (S::as_mut_simd_f64s(&mut product).0, S::as_simd_f64s(y).0, 0);
        while i < 8 / S::F64_LANES {
            out[i] = self.mul_f64s(out[i], y[i]);
            i += 1;
        }
        product
    }
}

/// Work as pulp takes it.
pub(super) struct Narrow<W>(pub W);

impl<W: InRegisters> WithSimd for Narrow<W> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        self.0.run(simd);
    }
}
