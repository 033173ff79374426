//! Whether breaches are as rare as promised (Kupiec 1995) and independent (Christoffersen 1998).

use crate::diagnostics::Test;

#[derive(Clone, Copy, Debug)]
pub struct Coverage {
    pub breaches: usize,
    pub unconditional: Test,
    pub independence: Test,
    pub conditional: Test,
}

pub fn breaches(actual: &[f64], var: &[f64]) -> Vec<bool> {
    actual.iter().zip(var).map(|(actual, var)| actual < var).collect()
}

/// One cell's share of a likelihood ratio for counts. In logarithms, long samples cannot underflow.
fn deviance(observed: f64, expected: f64) -> f64 {
    if observed == 0.0 { 0.0 } else { 2.0 * observed * (observed / expected).ln() }
}

/// The likelihood ratio of a first-order Markov chain to independent draws.
fn dependence(hits: &[bool]) -> f64 {
    let mut moves = [[0.0; 2]; 2];
    for pair in hits.windows(2) {
        moves[usize::from(pair[0])][usize::from(pair[1])] += 1.0;
    }
    let total: f64 = moves.as_flattened().iter().sum();
    let cell = |(from, to): (usize, usize)| {
        let expected = (moves[from][0] + moves[from][1]) * (moves[0][to] + moves[1][to]) / total;
        deviance(moves[from][to], expected)
    };
    [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().map(cell).sum()
}

/// Tests `hits`, the periods with a breach, against the promised probability `alpha`.
pub fn coverage(hits: &[bool], alpha: f64) -> Option<Coverage> {
    if hits.is_empty() {
        return None;
    }
    let breaches = hits.iter().filter(|hit| **hit).count();
    let (n, count) = (hits.len() as f64, breaches as f64);
    let frequency = deviance(count, n * alpha) + deviance(n - count, n * (1.0 - alpha));
    let dependence = dependence(hits);
    Some(Coverage {
        breaches,
        unconditional: Test::chi_squared(frequency, 1)?,
        independence: Test::chi_squared(dependence, 1)?,
        conditional: Test::chi_squared(frequency + dependence, 2)?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::testing::assert_near;

    #[test]
    fn no_breaches_have_a_closed_form() {
        let result = coverage(&[false; 250], 0.01).unwrap();
        assert_near(result.unconditional.statistic, -500.0 * 0.99_f64.ln(), 1e-12);
        assert_eq!(result.independence.statistic, 0.0);
    }

    #[test]
    fn a_long_regular_pattern_has_the_right_rate_but_is_dependent() {
        let hits: Vec<bool> = (0..1_000_001).map(|t| t % 2 == 1).collect();
        let result = coverage(&hits, 0.5).unwrap();
        assert_near(result.unconditional.statistic, 0.0, 1e-5);
        assert_near(result.independence.statistic, 2e6 * 2.0_f64.ln(), 1e-6);
    }
}
