//! A number with its gradient and Hessian by the parameters being estimated.

use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use super::{Jet, Real};

/// Cheap to clone. A constant carries no derivatives, so code that needs only values pays little.
#[derive(Clone, Debug, Default)]
pub struct Scalar {
    value: f64,
    size: usize,
    /// The gradient, then the Hessian unless it is zero.
    derivatives: Option<Arc<[f64]>>,
}

impl Scalar {
    pub const fn constant(value: f64) -> Self {
        Self { value, size: 0, derivatives: None }
    }

    pub fn constants(values: &[f64]) -> Vec<Self> {
        values.iter().map(|&value| Self::constant(value)).collect()
    }

    pub fn values(scalars: &[Self]) -> Vec<f64> {
        scalars.iter().map(Self::value).collect()
    }

    /// Parameter `index` of `size`.
    pub fn variable(value: f64, index: usize, size: usize) -> Self {
        Self { value, size, derivatives: Some((0..size).map(|i| f64::from(i == index)).collect()) }
    }

    pub fn with_derivatives(value: f64, gradient: &[f64], hessian: &[f64]) -> Self {
        let derivatives = Some(gradient.iter().chain(hessian).copied().collect());
        Self { value, size: gradient.len(), derivatives }
    }

    pub fn value(&self) -> f64 {
        self.value
    }

    pub fn is_constant(&self) -> bool {
        self.size == 0
    }

    /// Empty for a constant.
    pub fn gradient(&self) -> &[f64] {
        self.derivatives.as_deref().map_or(&[], |all| &all[..self.size])
    }

    /// The full square, or empty where it is zero.
    pub fn hessian(&self) -> &[f64] {
        self.derivatives.as_deref().map_or(&[], |all| &all[self.size..])
    }

    /// The derivative by one parameter, unless it is zero.
    pub fn slope(&self, parameter: usize) -> Option<f64> {
        self.gradient().get(parameter).copied().filter(|&slope| slope != 0.0)
    }

    /// The gradient's non-zero elements, with their positions.
    pub fn slopes(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.gradient().iter().copied().enumerate().filter(|&(_, slope)| slope != 0.0)
    }

    /// `f(arguments)`, given its value and its derivatives by the arguments.
    pub fn compose(
        arguments: &[&Self],
        value: f64,
        slope: impl Fn(usize) -> f64,
        curvature: impl Fn(usize, usize) -> f64,
    ) -> Self {
        let size = arguments.iter().map(|argument| argument.size).max().unwrap_or(0);
        if size == 0 {
            return Self::constant(value);
        }
        let varying = || arguments.iter().enumerate().filter(|(_, a)| !a.is_constant());
        let curved = varying().any(|(i, a)| {
            !a.hessian().is_empty() || varying().any(|(j, _)| curvature(i, j) != 0.0)
        });
        let length = if curved { size + size * size } else { size };
        let mut derivatives: Arc<[f64]> = std::iter::repeat_n(0.0, length).collect();
        let all = Arc::get_mut(&mut derivatives).expect("not shared yet");
        for (i, a) in varying() {
            crate::simd::add_scaled(all, slope(i), a.derivatives.as_deref().unwrap_or(&[]));
            for (j, b) in varying().filter(|&(j, _)| curvature(i, j) != 0.0) {
                for (row, by_row) in a.slopes() {
                    let out = &mut all[size * (row + 1)..];
                    crate::simd::add_scaled(out, curvature(i, j) * by_row, b.gradient());
                }
            }
        }
        Self { value, size, derivatives: Some(derivatives) }
    }

    /// A formula over [`Real`], applied to scalars.
    pub fn lift<const N: usize>(
        arguments: [&Self; N],
        formula: impl FnOnce([Jet<N>; N]) -> Jet<N>,
    ) -> Self {
        let jet = formula(std::array::from_fn(|i| Jet::variable(arguments[i].value, i)));
        Self::compose(&arguments, jet.value(), |i| jet.slope(i), |i, j| jet.curvature(i, j))
    }

    pub fn recip(&self) -> Self {
        Self::lift([self], |[x]| x.recip())
    }

    pub fn ln(&self) -> Self {
        Self::lift([self], |[x]| x.ln())
    }

    pub fn exp(&self) -> Self {
        Self::lift([self], |[x]| x.exp())
    }

    fn plus(&self, other: &Self) -> Self {
        match (self.is_constant(), other.is_constant()) {
            (_, true) => Self { value: self.value + other.value, ..self.clone() },
            (true, _) => other.plus(self),
            _ => Self::compose(&[self, other], self.value + other.value, |_| 1.0, |_, _| 0.0),
        }
    }

    /// As [`Self::plus`], without a new allocation where this one has room and is not shared.
    fn accumulate(mut self, other: &Self) -> Self {
        match (self.derivatives.as_mut().and_then(Arc::get_mut), other.derivatives.as_deref()) {
            (Some(own), Some(added)) if own.len() >= added.len() => {
                crate::simd::add_scaled(own, 1.0, added);
                Self { value: self.value + other.value, ..self }
            }
            _ => self.plus(other),
        }
    }

    fn minus(&self, other: &Self) -> Self {
        Self::compose(&[self, other], self.value - other.value, |i| [1.0, -1.0][i], |_, _| 0.0)
    }

    fn times(&self, other: &Self) -> Self {
        let (a, b) = (self.value, other.value);
        Self::compose(&[self, other], a * b, |i| [b, a][i], |i, j| f64::from(i != j))
    }

    fn over(&self, other: &Self) -> Self {
        self.times(&other.recip())
    }
}

impl From<f64> for Scalar {
    fn from(value: f64) -> Self {
        Self::constant(value)
    }
}

impl From<&Scalar> for Scalar {
    fn from(scalar: &Scalar) -> Self {
        scalar.clone()
    }
}

/// An operator between any two of `Scalar`, `&Scalar` and `f64`.
macro_rules! operator {
    ($trait:ident, $method:ident, $implementation:ident) => {
        operator!($trait, $method, $implementation, [T: Into<Scalar>] Scalar, T);
        operator!($trait, $method, $implementation, [T: Into<Scalar>] &Scalar, T);
        operator!($trait, $method, $implementation, [] f64, Scalar);
        operator!($trait, $method, $implementation, [] f64, &Scalar);
    };
    ($trait:ident, $method:ident, $implementation:ident, [$($bound:tt)*] $left:ty, $right:ty) => {
        impl<$($bound)*> $trait<$right> for $left {
            type Output = Scalar;
            fn $method(self, other: $right) -> Scalar {
                Scalar::from(self).$implementation(&other.into())
            }
        }
    };
}

operator!(Add, add, plus);
operator!(Sub, sub, minus);
operator!(Mul, mul, times);
operator!(Div, div, over);

impl Neg for &Scalar {
    type Output = Scalar;
    fn neg(self) -> Scalar {
        self * -1.0
    }
}

impl<T: Into<Scalar>> Sum<T> for Scalar {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::default(), |total, term| total.accumulate(&term.into()))
    }
}
