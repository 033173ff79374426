//! AVX-512, for compilers that can target it: Rust 1.89 and later. Older ones stop at AVX2.
//!
//! pulp's own support is a Cargo feature, which cannot depend on the compiler.

use std::sync::LazyLock;

use super::InRegisters;

#[inline(always)]
pub fn available() -> bool {
    static DETECTED: LazyLock<bool> = LazyLock::new(|| {
        is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512cd")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
    });
    rustversion::cfg!(since(1.89)) && *DETECTED
}

/// # Safety
///
/// [`available`] must be true, and the processor must have all of x86-64-v3.
#[inline]
#[target_feature(enable = "popcnt,avx2,bmi1,bmi2,fma,lzcnt")]
#[rustversion::attr(
    since(1.89),
    target_feature(enable = "avx512f,avx512bw,avx512cd,avx512dq,avx512vl")
)]
pub unsafe fn run<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// # Safety
///
/// As for [`run`].
#[rustversion::since(1.89)]
#[clippy::msrv = "1.89"]
#[inline(always)]
pub unsafe fn in_registers(work: impl InRegisters) {
    use std::arch::x86_64::{
        __m512d, __m512i, _mm512_add_pd, _mm512_alignr_epi64, _mm512_mul_pd, _mm512_set1_pd,
    };
    use std::mem::transmute;

    use super::{Eight, Instructions};

    #[derive(Clone, Copy)]
    struct Wide;

    #[inline(always)]
    fn wide(x: &Eight) -> __m512d {
        // SAFETY: both are eight numbers.
        unsafe { transmute(*x) }
    }

    // SAFETY, for each method: only the call below makes a `Wide`, and each vector is eight numbers.
    impl Instructions for Wide {
        const IS_WIDE: bool = true;

        #[inline(always)]
        fn add_scaled(self, out: &mut Eight, factor: f64, x: &Eight) {
            self.add_product(
                out,
                &unsafe { transmute::<__m512d, Eight>(_mm512_set1_pd(factor)) },
                x,
            );
        }

        #[inline(always)]
        fn add_product(self, out: &mut Eight, x: &Eight, y: &Eight) {
            let sum = unsafe { _mm512_add_pd(wide(out), _mm512_mul_pd(wide(x), wide(y))) };
            *out = unsafe { transmute::<__m512d, Eight>(sum) };
        }

        #[inline(always)]
        fn product(self, x: &Eight, y: &Eight) -> Eight {
            unsafe { transmute(_mm512_mul_pd(wide(x), wide(y))) }
        }

        #[inline(always)]
        fn straddle<const N: i32>(self, first: &Eight, second: &Eight) -> Eight {
            let [first, second]: [__m512i; 2] = unsafe { transmute([*first, *second]) };
            unsafe { transmute(_mm512_alignr_epi64::<N>(second, first)) }
        }
    }

    // SAFETY: the caller has checked the processor.
    unsafe {
        run(
            #[inline(always)]
            || work.run(Wide),
        );
    }
}

#[rustversion::before(1.89)]
pub unsafe fn in_registers(_: impl InRegisters) {
    unreachable!("AVX-512 is never available to this compiler")
}
