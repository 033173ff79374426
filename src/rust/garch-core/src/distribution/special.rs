//! Special functions in forms that statrs lacks: with derivatives, and exact in both far tails.

use statrs::function::gamma;

use crate::autodiff::Real;

const MAX_TERMS: u32 = 10_000;

/// `ln Gamma(x)` for positive `x`.
#[inline(always)]
pub fn ln_gamma<T: Real>(x: T) -> T {
    let (slope, curvature) = if T::HAS_DERIVATIVES { polygammas(x.value()) } else { (0.0, 0.0) };
    x.chain(gamma::ln_gamma(x.value()), slope, curvature)
}

/// `ln Gamma(x + step) - ln Gamma(x)`, without cancellation for large `x`.
#[inline(always)]
pub fn ln_gamma_ratio<T: Real>(x: T, step: T) -> T {
    if x.value().min(x.value() + step.value()) < 200.0 {
        return ln_gamma(x + step) - ln_gamma(x);
    }
    let stirling = |x: T| x.recip() * (x.recip().square() * (-1.0 / 360.0) + 1.0 / 12.0);
    (x + step - 0.5) * ln_1p(step / x) + step * (x.ln() - 1.0) + stirling(x + step) - stirling(x)
}

/// `ln(1 + x)`, exact for small `x`. It does not vectorise.
pub fn ln_1p<T: Real>(x: T) -> T {
    let inverse = 1.0 / (1.0 + x.value());
    x.chain(x.value().ln_1p(), inverse, -inverse * inverse)
}

/// The digamma and trigamma functions, by recurrence up to where their asymptotic series hold.
fn polygammas(mut x: f64) -> (f64, f64) {
    const BERNOULLI: [f64; 6] =
        [1.0 / 6.0, -1.0 / 30.0, 1.0 / 42.0, -1.0 / 30.0, 5.0 / 66.0, -691.0 / 2730.0];
    if x <= 0.0 {
        return (f64::NAN, f64::NAN);
    }
    let (mut digamma, mut trigamma) = (0.0, 0.0);
    while x < 12.0 {
        let inverse = 1.0 / x;
        digamma -= inverse;
        trigamma += inverse * inverse;
        x += 1.0;
    }
    let inverse = 1.0 / x;
    let mut power = 1.0;
    for (k, bernoulli) in BERNOULLI.into_iter().enumerate() {
        power *= inverse * inverse;
        digamma -= bernoulli / (2 * k + 2) as f64 * power;
        trigamma += bernoulli * power * inverse;
    }
    (digamma + x.ln() - 0.5 * inverse, trigamma + inverse + 0.5 * inverse * inverse)
}

/// `first + a1 / (b1 + a2 / (b2 + ...))` by Lentz's method, where `term(n)` is `(an, bn)`.
fn continued_fraction(first: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    let nonzero = |x: f64| if x == 0.0 { 1e-300 } else { x };
    let (mut value, mut upper, mut lower) = (nonzero(first), nonzero(first), 0.0);
    for n in 1..MAX_TERMS {
        let (a, b) = term(f64::from(n));
        lower = 1.0 / nonzero(b + a * lower);
        upper = nonzero(b + a / upper);
        value *= upper * lower;
        if (upper * lower - 1.0).abs() <= f64::EPSILON {
            break;
        }
    }
    value
}

/// The regularised upper incomplete gamma function `Q(a, x)`. It takes `ln x`, because for small
/// `a` it is far from 1 even where `x` underflows.
pub fn upper_gamma(a: f64, ln_x: f64) -> f64 {
    let x = ln_x.exp();
    if x == f64::INFINITY {
        return 0.0;
    }
    let front = (a * ln_x - x - ln_gamma(a)).exp();
    if x > a + 1.0 {
        return front / continued_fraction(x + 1.0 - a, |n| (n * (a - n), x + 2.0 * n + 1.0 - a));
    }
    let (mut term, mut sum, mut denominator) = (1.0 / a, 0.0, a);
    while term > sum * f64::EPSILON {
        sum += term;
        denominator += 1.0;
        term *= x / denominator;
    }
    1.0 - front * sum
}

/// The regularised incomplete beta function `I_x(a, b)`, given `ln(x / (1 - x))`.
pub fn incomplete_beta(a: f64, b: f64, log_odds: f64) -> f64 {
    if log_odds > ((a + 1.0) / (b + 1.0)).ln() {
        1.0 - lower_beta(b, a, -log_odds)
    } else {
        lower_beta(a, b, log_odds)
    }
}

fn lower_beta(a: f64, b: f64, log_odds: f64) -> f64 {
    let shared = (-log_odds.abs()).exp().ln_1p();
    let (ln_x, ln_rest) = (log_odds.min(0.0) - shared, (-log_odds).min(0.0) - shared);
    let ln_beta = ln_gamma(a.min(b)) - ln_gamma_ratio(a.max(b), a.min(b));
    let x = ln_x.exp();
    let fraction = continued_fraction(1.0, |n| {
        let m = (0.5 * n).floor();
        let top = if n == 2.0 * m { m * (b - m) } else { -(a + m) * (a + b + m) };
        (top * x / ((a + n - 1.0) * (a + n)), 1.0)
    });
    (a * ln_x + b * ln_rest - ln_beta).exp() / (a * fraction)
}
