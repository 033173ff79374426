//! The search for the highest maximum: one climb where the data leave no doubt, more where they do.

use super::newton::{MAX_ITERATIONS, climb};
use super::space::Space;
use super::starts::{COMMON_ROOTS, RIVALS, Starts, USUAL};
use super::{Peak, direct, profile};
use crate::autodiff::Scalar;
use crate::likelihood::Likelihood;
use crate::sample::mean;
use crate::{Error, Result, interrupt};

pub struct Estimate {
    /// The highest first, then the other local maxima that were found.
    pub peaks: Vec<Peak>,
    pub iterations: u64,
    pub starts: usize,
}

struct Search<'a> {
    space: &'a Space<'a>,
    found: Estimate,
}

/// Maximises the likelihood. `previous` holds the peaks of a nearly identical sample, if any.
pub fn maximise(likelihood: Likelihood, previous: &[Vec<f64>]) -> Result<Estimate> {
    let space = Space::new(likelihood);
    let mut search =
        Search { space: &space, found: Estimate { peaks: Vec::new(), iterations: 0, starts: 0 } };
    previous.iter().for_each(|start| search.climb_from(start));
    if previous.is_empty() || search.is_doubtful() {
        search.explore();
    }
    search.finish();
    interrupt::check()?;
    if search.found.peaks.is_empty() {
        let text = "No starting values meet the model's conditions and give a finite likelihood. Check the fixed values and the bounds, or relax the limit on persistence.";
        return Err(Error::Parameter(text.into()));
    }
    Ok(search.found)
}

impl Search<'_> {
    fn best(&self) -> Option<Vec<f64>> {
        self.found.peaks.first().map(|peak| peak.coefficients.clone())
    }

    fn record(&mut self, peak: Peak) {
        // A tie goes to a verified peak, then to the earlier, so that rounding decides nothing.
        let merit = |peak: &Peak| peak.loglik + if peak.converged { 1e-4 } else { 0.0 };
        let peaks = &mut self.found.peaks;
        let place = peaks.iter().position(|other| merit(&peak) > merit(other) + 1e-6);
        peaks.insert(place.unwrap_or(peaks.len()), peak);
    }

    fn run(&mut self, space: &Space, start: &[f64], merge: bool, limit: u64) -> Option<Peak> {
        let (iterations, peak) =
            climb(space, start, if merge { &self.found.peaks } else { &[] }, limit);
        self.found.iterations += iterations;
        peak
    }

    fn climb_from(&mut self, start: &[f64]) {
        self.found.starts += 1;
        if let Some(peak) = self.run(self.space, start, true, MAX_ITERATIONS) {
            self.record(peak);
        }
    }

    fn explore(&mut self) {
        let starts = Starts::new(self.space);
        let cost = |start: &[f64]| self.space.cost_at(&self.space.position(start));
        let mut usual = Vec::from_iter(
            USUAL
                .iter()
                .map(|guess| starts.guessed(guess, None))
                .map(|start| (cost(&start), start)),
        );
        usual.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let Some(start) = starts.requested(&usual[0].1) {
            self.climb_from(&start);
        }
        self.climb_from(&usual[0].1);

        let doubtful = self.is_doubtful();
        if doubtful {
            let like = self.best().filter(|_| self.found.peaks[0].converged);
            let mut tried = vec![usual.remove(0).1];
            let rivals = RIVALS
                .iter()
                .enumerate()
                .map(|(i, guess)| starts.guessed(guess, like.as_deref().filter(|_| i % 3 != 2)));
            for start in usual.into_iter().map(|(_, start)| start).chain(rivals) {
                let own = self.space.likelihood.model.own();
                if !tried.iter().any(|earlier| earlier[own.clone()] == start[own.clone()]) {
                    self.climb_from(&start);
                    tried.push(start);
                }
            }
        }
        self.scan_arma_ridge(&starts);
        if doubtful {
            self.climb_from_nested();
        }
    }

    /// Whether the best peak so far may have a higher rival.
    fn is_doubtful(&self) -> bool {
        let Some(peak) = self.found.peaks.first().filter(|peak| peak.converged) else {
            return true;
        };
        if std::env::var("RG_ALL").is_ok() {
            return true;
        }
        let filtered =
            self.space.likelihood.evaluate(&Scalar::constants(&peak.coefficients)).filtered;
        let logs = Vec::from_iter(filtered.sigma.iter().map(|&sigma| crate::simd::ln(sigma)));
        let centre = mean(&logs);
        let signal: f64 = logs.iter().map(|x| (x - centre).powi(2)).sum();
        signal < 50.0
    }

    /// Where AR and MA roots nearly cancel, the likelihood is a long ridge with several peaks.
    fn scan_arma_ridge(&mut self, starts: &Starts) {
        let model = self.space.likelihood.model;
        let (mean, Some(like)) = (&model.mean, self.best()) else { return };
        let shared = mean.ar.min(mean.ma);
        let first_ma = usize::from(mean.constant) + mean.ar;
        let mut families = Vec::new();
        if shared >= 1 {
            families.push(COMMON_ROOTS.map(|root| vec![-root]).to_vec());
        }
        if shared >= 2 {
            for modulus in [0.85, 0.97] {
                let angles = (0..24).map(|i| (f64::from(i) + 0.5) * std::f64::consts::PI / 24.0);
                families.push(
                    angles
                        .map(|angle| vec![-2.0 * modulus * angle.cos(), modulus * modulus])
                        .collect(),
                );
            }
        }
        for factors in families {
            let mut profile = Vec::new();
            for factor in factors {
                let start = starts.with_common_factor(&like, &factor);
                let held = first_ma..first_ma + factor.len();
                let across =
                    self.space.restricted(&start, |i| i < mean.count() && !held.contains(&i));
                profile.extend(self.run(&across, &start, false, 1));
            }
            let height =
                |k: usize| profile.get(k).map_or(f64::NEG_INFINITY, |peak: &Peak| peak.loglik);
            let mut crests = Vec::from_iter(
                (0..profile.len())
                    .filter(|&k| height(k) >= height(k.wrapping_sub(1)).max(height(k + 1))),
            );
            crests.sort_by(|&a, &b| height(b).total_cmp(&height(a)));
            for &k in crests.iter().take(4) {
                if height(k) > self.found.peaks[0].loglik - 3.0 {
                    self.climb_from(&profile[k].coefficients);
                }
            }
        }
    }

    /// Fits each model that lacks one coefficient of the variance, and climbs on from its peak.
    fn climb_from_nested(&mut self) {
        let model = self.space.likelihood.model;
        for i in self.space.moving.iter().copied().filter(|i| model.own().contains(i)) {
            let (Some(neutral), Some(mut start)) = (model.parameters[i].neutral, self.best())
            else {
                continue;
            };
            if std::mem::replace(&mut start[i], neutral) == neutral {
                continue;
            }
            let nested = self.space.restricted(&start, |j| j != i);
            if let Some(peak) = self.run(&nested, &start, false, 15) {
                self.climb_from(&peak.coefficients);
            }
        }
    }

    fn finish(&mut self) {
        let model = self.space.likelihood.model;
        let Some(mut best) = self.found.peaks.first().cloned() else { return };
        let mut space = self.space.clone();
        if best.held_back {
            best = self.without_precautions(&best).unwrap_or(best);
            space.cautious = best.held_back;
        }
        if let Some(threshold) = model.free().into_iter().find(|&i| model.parameters[i].stepwise) {
            let start = profile::best_threshold(&space, &best, threshold);
            space = space.restricted(&start, |_| true);
            best = self.run(&space, &start, false, MAX_ITERATIONS).unwrap_or(best);
        }
        if !best.converged {
            best = self.run(&space, &best.coefficients, false, 4 * MAX_ITERATIONS).unwrap_or(best);
        }
        if !best.converged && model.is_rough(&best.coefficients) {
            best = direct::polish(&space, &best).unwrap_or(best);
        }
        self.found.peaks[0] = best;
    }

    /// The maximum beyond a precautionary constraint, if it is a regular one.
    fn without_precautions(&mut self, peak: &Peak) -> Option<Peak> {
        let likelihood = self.space.likelihood;
        let mut space = self.space.clone();
        space.cautious = false;
        let freed =
            self.run(&space, &peak.coefficients, false, 30).filter(|freed| freed.converged)?;
        let z =
            likelihood.evaluate(&Scalar::constants(&freed.coefficients)).filtered.standardised();
        likelihood
            .model
            .variance
            .is_invertible(likelihood.model.parts(&freed.coefficients).own, &z)
            .then_some(freed)
    }
}
