//! Vector instructions, chosen at run time.
//!
//! Loops are plain Rust, compiled once for each instruction set. None fuses a multiplication with
//! an addition and sums have a fixed order, so every set gives the same bits.

#[cfg(target_arch = "x86_64")]
mod avx512;
mod columns;
mod combinations;
mod elementary;
mod inner_products;
mod recursion;
mod registers;
mod sliding;

use std::cell::Cell;

pub use columns::{add_product, add_scaled, chunks, chunks_mut, dot, extremes, multiply, sum};
pub use combinations::{Addend, combine};
pub use elementary::{exp, ln};
pub use inner_products::{Gram, MAX_COLUMNS, Partial, add_inner_products};
use pulp::{Arch, Simd, WithSimd};
pub use recursion::{Weights, recur, recur_jointly};
pub use registers::{Eight, InRegisters, Instructions};
pub use sliding::add_sliding;

thread_local! {
    static INSTRUCTIONS: Cell<Arch> = Cell::new(Arch::new());
}

/// Runs `work` with the widest instructions of this processor. The closure, and whatever it calls
/// in its loops, must be `#[inline(always)]`.
#[inline(always)]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    struct Work<F>(F);
    impl<T, F: FnOnce() -> T> WithSimd for Work<F> {
        type Output = T;
        #[inline(always)]
        fn with_simd<S: Simd>(self, _: S) -> T {
            (self.0)()
        }
    }
    let instructions = INSTRUCTIONS.get();
    #[cfg(target_arch = "x86_64")]
    if matches!(instructions, Arch::V3(_)) && avx512::available() {
        // SAFETY: both conditions were just checked.
        return unsafe { avx512::run(work) };
    }
    instructions.dispatch(Work(work))
}

/// Runs work that names its vector instructions itself.
#[inline(always)]
pub fn in_registers(work: impl InRegisters) {
    let instructions = INSTRUCTIONS.get();
    #[cfg(target_arch = "x86_64")]
    if matches!(instructions, Arch::V3(_)) && avx512::available() {
        // SAFETY: both conditions were just checked.
        return unsafe { avx512::in_registers(work) };
    }
    instructions.dispatch(registers::Narrow(work));
}

/// Runs `work` on this thread with the instructions that every processor of the target has.
pub fn portable<T>(work: impl FnOnce() -> T) -> T {
    let chosen = INSTRUCTIONS.replace(Arch::Scalar);
    let result = work();
    INSTRUCTIONS.set(chosen);
    result
}
