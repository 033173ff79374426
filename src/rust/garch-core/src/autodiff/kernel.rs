//! Formulas applied to each period of some series.

use super::jet::unrolled;
use super::{Jet, Real};
use crate::simd::vectorised;

/// Periods handled at once. Their derivatives stay in the second-level cache, and a length that is no power of two
/// keeps the columns from competing for the same cache sets.
pub const BLOCK: usize = 1008;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Block(pub [f64; BLOCK]);

impl Block {
    pub const ZERO: Self = Self([0.0; BLOCK]);
}

/// The blocks that a kernel of `arity` arguments fills: the value, the first derivatives, and the
/// lower triangle of the second derivatives.
#[inline(always)]
pub const fn slot_count(arity: usize) -> usize {
    second_slot(arity, arity, 0)
}

/// The block of the second derivative by arguments `i` and `j`, for `j <= i`.
#[inline(always)]
pub const fn second_slot(arity: usize, i: usize, j: usize) -> usize {
    1 + arity + i * (i + 1) / 2 + j
}

/// One bit for each block that a kernel wrote. The other derivatives are zero.
pub type Pattern = u64;

/// A function of `S` series and `P` parameters.
pub trait Formula<const S: usize, const P: usize>: Send + Sync {
    /// Does the work that depends only on the parameters, and returns the function of one period.
    /// Mark both `#[inline(always)]`, and keep branches and calls out of the closure.
    fn given<T: Real>(&self, parameters: [T; P]) -> impl Fn([T; S]) -> T;
}

/// A [`Formula`] behind a pointer. Its arguments are the series, then the parameters.
pub trait Kernel: Send + Sync {
    fn value(&self, series: &[f64], parameters: &[f64]) -> f64;

    fn values(&self, series: &[&[f64]], parameters: &[f64], out: &mut [f64]);

    /// For series of at most [`BLOCK`] periods; see [`slot_count`] for the layout of `out`.
    fn derivatives(&self, series: &[&[f64]], parameters: &[f64], out: &mut [Block]) -> Pattern;

    /// The values, and their derivatives by the last series.
    fn last_slopes(
        &self,
        series: &[&[f64]],
        parameters: &[f64],
        out: &mut [f64],
        slopes: &mut [f64],
    ) {
        let mut blocks = vec![Block::ZERO; slot_count(series.len() + parameters.len())];
        self.derivatives(series, parameters, &mut blocks);
        out.copy_from_slice(&blocks[0].0[..out.len()]);
        slopes.copy_from_slice(&blocks[series.len()].0[..out.len()]);
    }
}

/// The kernel of a formula; `N` is `S + P`.
pub struct Pointwise<F, const S: usize, const P: usize, const N: usize>(pub F);

/// A `&'static dyn Kernel` from the names of its series, those of its parameters, and its formula.
macro_rules! kernel {
    ([$($series:ident),*], [$($parameter:ident),*], $formula:expr) => {{
        use $crate::autodiff::{Formula, Pointwise, Real};
        const S: usize = <[&str]>::len(&[$(stringify!($series)),*]);
        const P: usize = <[&str]>::len(&[$(stringify!($parameter)),*]);
        struct Inline;
        impl Formula<S, P> for Inline {
            #[inline(always)]
            fn given<T: Real>(&self, [$($parameter),*]: [T; P]) -> impl Fn([T; S]) -> T {
                #[inline(always)]
                move |[$($series),*]: [T; S]| $formula
            }
        }
        &Pointwise::<_, S, P, { S + P }>(Inline)
    }};
}
pub(crate) use kernel;

/// The first `M` of `values`, as the variables from `first` on.
#[inline(always)]
fn variables<const M: usize, const N: usize>(values: &[f64], first: usize) -> [Jet<N>; M] {
    let mut jets = [Jet::constant(0.0); M];
    unrolled!(i < M, jets[i] = Jet::variable(values[i], first + i));
    jets
}

#[inline(always)]
fn period<const S: usize>(series: [&[f64]; S], t: usize) -> [f64; S] {
    let mut point = [0.0; S];
    unrolled!(i < S, point[i] = series[i][t]);
    point
}

#[inline(always)]
fn truncated<'a, const S: usize>(series: &[&'a [f64]], length: usize) -> [&'a [f64]; S] {
    let mut columns: [&[f64]; S] = [&[]; S];
    unrolled!(i < S, columns[i] = &series[i][..length]);
    columns
}

/// Writes the derivatives that are not known to vanish.
#[inline(always)]
fn store<const N: usize>(jet: Jet<N>, t: usize, out: &mut [Block]) -> Pattern {
    let mut pattern = 1;
    out[0].0[t] = jet.value;
    unrolled!(i < N, {
        if jet.gradient[i].present {
            out[1 + i].0[t] = jet.gradient[i].value;
            pattern |= 1 << (1 + i);
        }
        unrolled!(j < N, {
            if j <= i && jet.hessian[i][j].present {
                out[second_slot(N, i, j)].0[t] = jet.hessian[i][j].value;
                pattern |= 1 << second_slot(N, i, j);
            }
        });
    });
    pattern
}

impl<F: Formula<S, P>, const S: usize, const P: usize, const N: usize> Kernel
    for Pointwise<F, S, P, N>
{
    #[inline]
    fn value(&self, series: &[f64], parameters: &[f64]) -> f64 {
        self.0.given(std::array::from_fn(|i| parameters[i]))(std::array::from_fn(|i| series[i]))
    }

    #[expect(clippy::needless_range_loop, reason = "one counter lets the bounds checks fold")]
    fn values(&self, series: &[&[f64]], parameters: &[f64], out: &mut [f64]) {
        vectorised(
            #[inline(always)]
            || {
                let formula = self.0.given(std::array::from_fn(|i| parameters[i]));
                let series = truncated::<S>(series, out.len());
                for t in 0..out.len() {
                    out[t] = formula(period(series, t));
                }
            },
        );
    }

    fn last_slopes(
        &self,
        series: &[&[f64]],
        parameters: &[f64],
        out: &mut [f64],
        slopes: &mut [f64],
    ) {
        vectorised(
            #[inline(always)]
            || {
                let mut given = [Jet::<1>::constant(0.0); P];
                unrolled!(i < P, given[i] = Jet::constant(parameters[i]));
                let formula = self.0.given(given);
                let (series, slopes) =
                    (truncated::<S>(series, out.len()), &mut slopes[..out.len()]);
                for t in 0..out.len() {
                    let mut point = [Jet::constant(0.0); S];
                    unrolled!(i < S, point[i] = Jet::constant(series[i][t]));
                    point[S - 1] = Jet::variable(series[S - 1][t], 0);
                    let jet = formula(point);
                    (out[t], slopes[t]) = (jet.value, jet.slope(0));
                }
            },
        );
    }

    fn derivatives(&self, series: &[&[f64]], parameters: &[f64], out: &mut [Block]) -> Pattern {
        const { assert!(N == S + P) };
        vectorised(
            #[inline(always)]
            || {
                let formula = self.0.given(variables::<P, N>(parameters, S));
                let length = series[0].len().min(BLOCK);
                let series = truncated::<S>(series, length);
                let out = &mut out[..slot_count(N)];
                let mut pattern = 0;
                for t in 0..length {
                    pattern = store(formula(variables(&period(series, t), 0)), t, out);
                }
                pattern
            },
        )
    }
}
