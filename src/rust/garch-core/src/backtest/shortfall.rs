//! McNeil and Frey's (2000) test that breaches are on average no worse than the expected shortfall.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::monte_carlo_p_value;
use crate::diagnostics::{Test, mean, scatter};

/// How far each breach fell below its expected shortfall, in units of `sigma` where that is given.
pub fn excess_shortfalls(
    actual: &[f64],
    shortfall: &[f64],
    var: &[f64],
    sigma: Option<&[f64]>,
) -> Vec<f64> {
    let excess = |t: usize| (shortfall[t] - actual[t]) / sigma.map_or(1.0, |sigma| sigma[t]);
    (0..actual.len()).filter(|&t| actual[t] < var[t]).map(excess).collect()
}

fn t_ratio(sample: &[f64], null_mean: f64) -> f64 {
    let n = sample.len() as f64;
    (mean(sample) - null_mean) / (scatter(sample) / (n * (n - 1.0))).sqrt()
}

/// The one-sided test, with the normal approximation. Needs two excesses that differ.
pub fn shortfall_test(excesses: &[f64]) -> Option<Test> {
    Test::normal(t_ratio(excesses, 0.0))
}

/// The p-value of [`shortfall_test`] from resamples that are shifted to satisfy the null hypothesis
/// (Efron and Tibshirani 1993, section 16.4).
pub fn bootstrap_shortfall(excesses: &[f64], resamples: usize, seed: u64) -> Option<f64> {
    let observed = shortfall_test(excesses)?.statistic;
    let centre = mean(excesses);
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut resample = excesses.to_vec();
    let as_extreme = (0..resamples).filter(|_| {
        resample.fill_with(|| excesses[rng.random_range(0..excesses.len())]);
        t_ratio(&resample, centre) >= observed
    });
    Some(monte_carlo_p_value(as_extreme.count(), resamples))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::testing::{assert_near, noise};

    #[test]
    fn three_breaches_by_hand() {
        let actual = [-4.0, 1.0, -6.0, -8.0];
        let excesses = excess_shortfalls(&actual, &[-2.0; 4], &[-1.0; 4], Some(&[2.0; 4]));
        assert_eq!(excesses, [1.0, 2.0, 3.0]);
        assert_near(shortfall_test(&excesses).unwrap().statistic, 12.0_f64.sqrt(), 1e-14);
        assert!(shortfall_test(&excesses[..1]).is_none() && shortfall_test(&[]).is_none());
    }

    #[test]
    fn the_bootstrap_agrees_with_the_normal_law_on_normal_excesses() {
        let noise = noise(400, 10);
        let excesses: Vec<f64> = noise.iter().map(|x| x - mean(&noise) + 0.08).collect();
        let normal = shortfall_test(&excesses).unwrap().p_value;
        assert_near(bootstrap_shortfall(&excesses, 10_000, 1).unwrap(), normal, 0.01);
    }
}
