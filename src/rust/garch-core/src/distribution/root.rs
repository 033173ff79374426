//! The inversion of a tail probability.

/// The zero of an increasing function between `low` and `high`, by Newton's method from `x`, with
/// bisection where a step leaves the bracket. `function` gives the value and the slope.
pub fn increasing_root(
    function: impl Fn(f64) -> (f64, f64),
    [mut low, mut high]: [f64; 2],
    mut x: f64,
) -> f64 {
    let tolerance = 1e-9 * (high - low).min(1.0);
    let mut last_step = f64::INFINITY;
    for _ in 0..200 {
        let (value, slope) = function(x);
        let step = value / slope;
        if value.abs() <= 2.0 * f64::EPSILON {
            break;
        }
        if step.abs() <= tolerance && slope.is_finite() {
            return x - step;
        }
        if value > 0.0 {
            high = x;
        } else {
            low = x;
        }
        let is_progress = x - step > low && x - step < high && step.abs() < 0.9 * last_step;
        let next = if is_progress { x - step } else { 0.5 * (low + high) };
        (last_step, x) = ((next - x).abs(), next);
        if last_step == 0.0 {
            break;
        }
    }
    x
}
