//! Christoffersen and Pelletier's (2004) test that the waits between breaches have no memory.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use super::root::peak;
use super::{LikelihoodRatio, monte_carlo_p_value};

/// Evenly spaced breaches would send the Weibull shape to infinity.
const SHAPE_RANGE: (f64, f64) = (0.001, 10.0);

#[derive(Clone, Copy, Debug)]
pub struct Durations {
    /// The Weibull shape: 1 is the exponential law, and less means that breaches cluster.
    pub shape: f64,
    pub ratio: LikelihoodRatio,
}

/// Fits a Weibull law to the waits, of which the first and last are censored. Needs two breaches.
pub fn duration_test(hits: &[bool]) -> Option<Durations> {
    let times: Vec<usize> = (1..=hits.len()).filter(|time| hits[time - 1]).collect();
    let [first, .., last] = times[..] else { return None };
    let mut waits: Vec<f64> = times.windows(2).map(|pair| (pair[1] - pair[0]) as f64).collect();
    let complete = waits.len() as f64;
    let log_sum: f64 = waits.iter().map(|wait| wait.ln()).sum();
    waits.extend((first > 1).then_some(first as f64));
    waits.extend((last < hits.len()).then_some((hits.len() - last) as f64));

    // Given the shape b, the rate a that maximises the likelihood has a^b = complete / Σ wait^b.
    let powers = |b: f64| waits.iter().map(|wait| wait.powf(b)).sum::<f64>();
    let loglik = |b: f64| complete * ((b * complete / powers(b)).ln() - 1.0) + (b - 1.0) * log_sum;
    let slope = |b: f64| {
        let weighted: f64 = waits.iter().map(|wait| wait.powf(b) * wait.ln()).sum();
        complete * (b.recip() - weighted / powers(b)) + log_sum
    };
    let shape = peak(slope, SHAPE_RANGE.0, SHAPE_RANGE.1)?;
    Some(Durations { shape, ratio: LikelihoodRatio::new(loglik(shape), loglik(1.0), 1)? })
}

/// The p-value of [`duration_test`] from random reorderings of the periods. It is exact, whereas the
/// chi-squared one takes the waits as continuous and so rejects too often in long samples.
pub fn permuted_duration_test(hits: &[bool], reorderings: usize, seed: u64) -> Option<f64> {
    let statistic = |hits: &[bool]| Some(duration_test(hits)?.ratio.test.statistic);
    let observed = statistic(hits)?;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut hits = hits.to_vec();
    let as_extreme = (0..reorderings).filter(|_| {
        hits.shuffle(&mut rng);
        statistic(&hits) >= Some(observed)
    });
    Some(monte_carlo_p_value(as_extreme.count(), reorderings))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::testing::{assert_near, noise};

    #[test]
    fn recovers_the_shape_of_weibull_waits() {
        let quantile = |i: i32| 1e3 * (-((f64::from(i) + 0.5) / 500.0).ln()).powf(1.0 / 0.7);
        let mut hits = vec![true];
        for wait in (0..500).map(|i| quantile(i).ceil() as usize) {
            hits.extend((1..=wait).map(|time| time == wait));
        }
        let result = duration_test(&hits).unwrap();
        assert_near(result.shape, 0.7, 0.01);
        assert!(result.ratio.test.p_value < 1e-10);
    }

    #[test]
    fn reordering_holds_the_size_where_the_chi_squared_law_does_not() {
        let (mut asymptotic, mut exact) = (0.0, 0.0);
        for seed in 0..200 {
            let hits: Vec<bool> = noise(500, seed).iter().map(|z| *z < -0.84).collect();
            asymptotic += f64::from(duration_test(&hits).unwrap().ratio.test.p_value <= 0.05);
            exact += f64::from(permuted_duration_test(&hits, 19, seed + 1000).unwrap() <= 0.05);
        }
        assert_near(exact / 200.0, 0.05, 0.04);
        assert!(asymptotic / 200.0 > 0.3);
    }

    #[test]
    fn even_spacing_stops_at_the_bound_and_one_breach_is_too_few() {
        assert_eq!(duration_test(&[false, false, true].repeat(9)).unwrap().shape, SHAPE_RANGE.1);
        assert!(duration_test(&[false, true, false]).is_none());
    }
}
