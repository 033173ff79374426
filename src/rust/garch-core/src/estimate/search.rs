//! The search for the highest maximum: one climb where the data leave no doubt, more where they do.

use super::doubt::Doubt;
use super::newton::climb;
use super::space::Space;
use super::starts::{RIVALS, Starts, USUAL};
use super::{Peak, direct, profile, ridge};
use crate::likelihood::Likelihood;
use crate::{Error, Result, interrupt};

/// The steps that a climb gets while it is one of several, and once it is the best.
const TRIAL_ITERATIONS: u64 = 50;
const FINAL_ITERATIONS: u64 = 1000;
/// The rivals tried under slight doubt.
const CHIEF_RIVALS: usize = 3;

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

/// Maximises the likelihood. `previous` holds the peaks of a nearly identical sample, if any, which
/// replace the first start.
pub fn maximise(likelihood: Likelihood, previous: &[Vec<f64>]) -> Result<Estimate> {
    let space = Space::new(likelihood);
    let found = Estimate { peaks: Vec::new(), iterations: 0, starts: 0 };
    let mut search = Search { space: &space, found };
    search.explore(previous);
    search.finish();
    interrupt::check()?;
    if search.found.peaks.is_empty() {
        return Err(Error::Parameter(
            "No starting values meet the model's conditions and give a finite likelihood. Check \
             the fixed values and the bounds, or relax the limit on persistence."
                .into(),
        ));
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
        if !peaks.iter().any(|other| (merit(&peak) - merit(other)).abs() < 1e-5) {
            peaks.insert(peaks.partition_point(|other| merit(other) > merit(&peak)), peak);
        }
    }

    fn run(&mut self, space: &Space, start: &[f64], limit: u64) -> Option<Peak> {
        let known = if std::ptr::eq(space, self.space) { &self.found.peaks[..] } else { &[] };
        let (iterations, peak) = climb(space, start, known, limit);
        self.found.iterations += iterations;
        peak
    }

    fn climb_from(&mut self, start: &[f64]) {
        self.found.starts += 1;
        let Some(mut peak) = self.run(self.space, start, TRIAL_ITERATIONS) else { return };
        let model = self.space.likelihood.model;
        if !peak.converged && model.is_rough(&peak.coefficients) {
            // A cusp in the mean has stopped the other coefficients short of their best.
            let smooth = self.space.restricted(&peak.coefficients, |i| i >= model.mean.count());
            if let Some(higher) = self.run(&smooth, &peak.coefficients, TRIAL_ITERATIONS) {
                peak = Peak::new(
                    self.space,
                    self.space.position(&higher.coefficients),
                    higher.cost,
                    false,
                );
            }
        }
        if self.found.peaks.is_empty() || !ridge::exploits_startup(self.space.likelihood, &peak) {
            self.record(peak);
        }
    }

    fn doubt(&self) -> Doubt {
        self.found
            .peaks
            .first()
            .map_or(Doubt::Serious, |peak| Doubt::about(self.space.likelihood, peak))
    }

    fn explore(&mut self, previous: &[Vec<f64>]) {
        let model = self.space.likelihood.model;
        previous.iter().for_each(|start| self.climb_from(start));
        if !previous.is_empty() && !self.has_ridge() && self.doubt() == Doubt::None {
            return;
        }

        let starts = Starts::new(self.space);
        let mut untried = starts.ranked(&USUAL);
        let first = untried.remove(0);
        self.climb_from(&first);
        if let Some(start) = starts.requested(&first) {
            self.climb_from(&start);
        }
        self.climb_ridge(&starts);
        let mut tried = vec![first];
        let mut doubt = self.doubt();
        let mut try_all = |search: &mut Self, candidates: Vec<Vec<f64>>| {
            for start in candidates {
                if !tried.iter().any(|earlier| earlier[model.own()] == start[model.own()]) {
                    search.climb_from(&start);
                    tried.push(start);
                }
            }
        };
        let leader = self.best();
        let like = leader.clone().filter(|_| self.found.peaks[0].converged);
        let guessed = |guesses: &[_], like| {
            Vec::from_iter(guesses.iter().map(|guess| starts.guessed(guess, like)))
        };
        try_all(self, guessed(&model.variance.other_regimes(), like.as_deref()));
        if doubt >= Doubt::Slight {
            try_all(self, guessed(&RIVALS[..CHIEF_RIVALS], like.as_deref()));
            let close = |rival: &Peak| rival.loglik > self.found.peaks[0].loglik - 2.0;
            if self.found.peaks.get(1).is_some_and(close) {
                doubt = Doubt::Serious;
            }
        }
        if doubt == Doubt::Serious {
            try_all(self, untried);
            try_all(self, guessed(&RIVALS[CHIEF_RIVALS..], like.as_deref()));
        }
        // Other dynamics weigh the returns differently, and so move the ridge's crests.
        if self.best() != leader {
            self.climb_ridge(&starts);
        }
        if doubt == Doubt::Serious {
            self.climb_from_nested();
        }
    }

    fn has_ridge(&self) -> bool {
        let mean = &self.space.likelihood.model.mean;
        mean.ar.min(mean.ma) > 0
    }

    fn climb_ridge(&mut self, starts: &Starts) {
        if let Some(best) = self.found.peaks.first().filter(|_| self.has_ridge()) {
            ridge::crests(self.space, starts, best).iter().for_each(|start| self.climb_from(start));
        }
    }

    /// Fits each model that lacks one coefficient of the variance, and climbs on from its peak.
    fn climb_from_nested(&mut self) {
        let model = self.space.likelihood.model;
        for i in self.space.moving.iter().copied().filter(|i| model.own().contains(i)).take(12) {
            let (Some(neutral), Some(mut start)) = (model.parameters[i].neutral, self.best())
            else {
                continue;
            };
            if std::mem::replace(&mut start[i], neutral) == neutral {
                continue;
            }
            let nested = self.space.restricted(&start, |j| j != i);
            if let Some(peak) = self.run(&nested, &start, 15) {
                self.climb_from(&peak.coefficients);
            }
        }
    }

    fn finish(&mut self) {
        let likelihood = self.space.likelihood;
        let model = likelihood.model;
        self.drop_spurious();
        let Some(mut best) = self.found.peaks.first().cloned() else { return };
        let mut space = self.space.clone();
        let regular = |peak: &Peak| !peak.is_spurious(likelihood);
        if !best.converged && !model.has_cusps(&best.coefficients) {
            best = self
                .run(&space, &best.coefficients, FINAL_ITERATIONS)
                .filter(regular)
                .unwrap_or(best);
        }
        if best.held_back {
            best = self.without_precautions(&best).unwrap_or(best);
            space.cautious = best.held_back;
        }
        if let Some(threshold) = model.free().into_iter().find(|&i| model.parameters[i].stepwise) {
            let start = profile::best_threshold(&space, &best, threshold);
            space = space.restricted(&start, |_| true);
            best = self.run(&space, &start, TRIAL_ITERATIONS).unwrap_or(best);
        }
        if model.has_cusps(&best.coefficients)
            || (!best.converged && model.is_rough(&best.coefficients))
        {
            let improves =
                |polished: &Peak| !best.converged || polished.loglik > best.loglik + 1e-5;
            best = direct::polish(&space, &best).filter(improves).filter(regular).unwrap_or(best);
        }
        self.found.peaks[0] = best;
    }

    /// Puts the highest regular peak first, if there is one.
    fn drop_spurious(&mut self) {
        let peaks = &mut self.found.peaks;
        if peaks.len() > 1 {
            let regular = peaks.iter().position(|peak| !peak.is_spurious(self.space.likelihood));
            peaks.drain(..regular.unwrap_or(0));
        }
    }

    /// The maximum beyond a precautionary constraint, if it is a regular one.
    fn without_precautions(&mut self, peak: &Peak) -> Option<Peak> {
        let mut space = self.space.clone();
        space.cautious = false;
        let freed = self.run(&space, &peak.coefficients, 30)?;
        (freed.converged && !freed.is_spurious(space.likelihood)).then_some(freed)
    }
}
