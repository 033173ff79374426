//! Summaries of simulated paths, which lie one after another in a slice.

use crate::graph::recurse_forwards;

/// The sum of each path up to each of its periods.
pub fn running_sums(paths: &[f64], periods: usize) -> Vec<f64> {
    let mut sums = paths.to_vec();
    sums.chunks_mut(periods.max(1)).for_each(|path| recurse_forwards(path, 1.0));
    sums
}

/// The quantiles across paths, interpolated as R's are by default, with all the periods of one
/// probability before those of the next. They are NaN for a period in which any path is.
pub fn quantiles(paths: &[f64], periods: usize, probabilities: &[f64]) -> Vec<f64> {
    let mut quantiles = vec![f64::NAN; periods * probabilities.len()];
    for period in 0..periods.min(paths.len()) {
        let mut values = Vec::from_iter(paths[period..].iter().step_by(periods).copied());
        if values.iter().any(|value| value.is_nan()) {
            continue;
        }
        for (k, probability) in probabilities.iter().enumerate() {
            let position = probability.clamp(0.0, 1.0) * (values.len() - 1) as f64;
            let (_, &mut below, higher) =
                values.select_nth_unstable_by(position as usize, f64::total_cmp);
            let above = higher.iter().copied().reduce(f64::min).filter(|_| position.fract() > 0.0);
            quantiles[k * periods + period] =
                above.map_or(below, |above| below + position.fract() * (above - below));
        }
    }
    quantiles
}
