//! Lag polynomials whose roots must lie outside the unit circle.

use crate::autodiff::Scalar;
use crate::parameter::{Constraint, Parameter};

/// The coefficients of such a polynomial. A single one needs only a range, of `limit` either way.
pub fn lag_coefficients(stem: &str, count: usize, limit: f64) -> Vec<Parameter> {
    let limit = if count == 1 { limit } else { f64::INFINITY };
    Parameter::lags(stem, count, -limit, limit)
}

/// The conditions for `1 - sign * (c1 L + c2 L^2 + ...)` with two or more coefficients: each of its
/// partial autocorrelations, from the Durbin-Levinson recursion run backwards, is inside (-1, 1).
pub fn stability_constraints(
    name: &'static str,
    coefficients: &[Scalar],
    sign: f64,
) -> Vec<Constraint> {
    if coefficients.len() < 2 {
        return Vec::new();
    }
    let mut remaining: Vec<_> = coefficients.iter().map(|c| c * sign).collect();
    let mut constraints = Vec::new();
    while let Some(partial) = remaining.pop() {
        constraints
            .extend([1.0, -1.0].map(|side| Constraint::new(name, (1.0 - 1e-6) - &partial * side)));
        let scale = (1.0 - &partial * &partial).recip();
        let pairs = remaining.iter().zip(remaining.iter().rev());
        remaining = pairs.map(|(c, mirror)| (c + &partial * mirror) * &scale).collect();
    }
    constraints
}
