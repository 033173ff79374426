//! Propose, screen, climb and judge.

use std::cell::LazyCell;

use super::space::Space;
use super::starts::Starts;
use super::{Peak, screen};
use crate::artefact::Artefact;
use crate::likelihood::Likelihood;
use crate::optimise::climb_unless;
use crate::{Error, Result, interrupt};

/// The steps that a climb gets while it is one of several.
pub(super) const TRIAL_STEPS: u64 = 50;
/// A start that screens further below the leader than this is not climbed. Screening leaves some
/// coefficients as they were, so it understates.
const DEPTH: f64 = 1.5;
/// New data that move a peak by this much log-likelihood may have raised another.
const DISTURBED: f64 = 0.03;

#[derive(Default)]
pub struct Estimate {
    /// The winner first, then the other local maxima that were found.
    pub peaks: Vec<Peak>,
    /// What the user's starting values led to, if that was passed over.
    pub passed_over: Option<Artefact>,
    /// Where no regular peak exists: so many of the last AR and MA coefficients were held at zero
    /// instead, to avoid this artefact.
    pub reduced: Option<(usize, Artefact)>,
    pub iterations: u64,
    pub starts: usize,
}

pub(super) struct Search<'a> {
    pub space: &'a Space<'a>,
    pub found: Estimate,
}

/// Maximises the likelihood. `previous` holds the peaks of a similar sample, if any. With
/// `is_recent` they come from a search of nearly the same one, and are enough if they barely move.
pub fn maximise(
    likelihood: Likelihood,
    previous: &[Vec<f64>],
    is_recent: bool,
) -> Result<Estimate> {
    let space = Space::new(likelihood);
    let starts = LazyCell::new(|| Starts::new(&space));
    let mut search = Search::new(&space);
    let has_starts = likelihood.model.settings.iter().any(|setting| setting.start.is_some());
    let requested = has_starts.then(|| search.climb_from(&starts.requested())).flatten();
    let followed = Vec::from_iter(previous.iter().map(|start| search.climb_from(start)));
    let is_undisturbed = |leader: &Peak| matches!(followed.first(), Some(Some(old)) if leader.loglik - old.foot < DISTURBED);
    // The ARMA ridge has shallow peaks, which come and go from one day to the next.
    let is_recent = is_recent && !likelihood.model.mean.has_ridge();
    if !(is_recent && search.sound_leader().is_some_and(is_undisturbed)) {
        search.explore(&starts, !previous.is_empty());
    }
    search.finish();
    search.reduce();
    interrupt::check()?;
    let Some(winner) = search.found.peaks.first() else {
        return Err(Error::Parameter(
            "No starting values meet the model's conditions and give a finite likelihood. Check \
             the fixed values and the bounds, or relax the limit on persistence."
                .into(),
        ));
    };
    let passed_over =
        requested.and_then(|peak| peak.artefact).filter(|_| winner.artefact.is_none());
    Ok(Estimate { passed_over, ..search.found })
}

impl<'a> Search<'a> {
    fn new(space: &'a Space<'a>) -> Self {
        Self { space, found: Estimate::default() }
    }

    pub(super) fn allowance(&self, artefact: Option<Artefact>) -> f64 {
        let counts = !self.space.likelihood.model.conventions.any_peak;
        artefact.filter(|_| counts).map_or(0.0, Artefact::allowance)
    }

    /// A tie goes to a verified peak, then to the earlier, so that rounding decides nothing.
    pub(super) fn merit(&self, peak: &Peak) -> f64 {
        peak.loglik - self.allowance(peak.artefact) + if peak.converged { 1e-4 } else { 0.0 }
    }

    /// The height that a start must screen at to be climbed.
    pub(super) fn floor(&self) -> f64 {
        self.found.peaks.first().map_or(f64::NEG_INFINITY, |peak| self.merit(peak) - DEPTH)
    }

    /// The leader, if it is a verified and regular peak.
    pub(super) fn sound_leader(&self) -> Option<&Peak> {
        self.found.peaks.first().filter(|peak| peak.converged && peak.artefact.is_none())
    }

    pub(super) fn record(&mut self, peak: Peak) {
        let (merit, peaks) = (self.merit(&peak), &self.found.peaks);
        if !peaks.iter().any(|other| (merit - self.merit(other)).abs() < 1e-5) {
            let place = peaks.partition_point(|other| self.merit(other) > merit);
            self.found.peaks.insert(place, peak);
        }
    }

    /// The peak above a start, unless the climb is bound for one that is known.
    pub(super) fn climb(&mut self, space: &Space, start: &[f64], limit: u64) -> Option<Peak> {
        let known = if space.moving == self.space.moving { &self.found.peaks[..] } else { &[] };
        let climb = climb_unless(space, &space.position(start), limit, &mut |point, _| {
            known.iter().any(|peak| peak.summit.attracts(point))
        });
        self.found.iterations += climb.steps;
        climb.summit.map(|summit| Peak { foot: -climb.first_cost, ..Peak::new(space, summit) })
    }

    pub(super) fn climb_from(&mut self, start: &[f64]) -> Option<Peak> {
        self.found.starts += 1;
        let bolder = self.space.admitting(start);
        let mut peak = self.climb(bolder.as_ref().unwrap_or(self.space), start, TRIAL_STEPS)?;
        if bolder.is_some() && !peak.converged {
            return None;
        }
        let model = self.space.likelihood.model;
        if !peak.converged
            && model.is_rough(&peak.coefficients)
            && model.variance.smoother().is_none()
        {
            // A cusp in the mean has stopped the other coefficients short of their best.
            let smooth = self.space.restricted(&peak.coefficients, |i| i >= model.mean.count());
            if let Some(higher) = self.climb(&smooth, &peak.coefficients, TRIAL_STEPS) {
                peak = Peak::at(self.space, &higher.coefficients, higher.loglik, false);
            }
        }
        self.record(peak.clone());
        Some(peak)
    }

    /// With `is_warm`, the peaks of a similar sample have been climbed, and stand for the usual start.
    fn explore_variance(&mut self, starts: &Starts, is_warm: bool) {
        if !is_warm || self.sound_leader().is_none() {
            self.climb_from(&starts.usual());
        }
        let model = self.space.likelihood.model;
        let is_in_doubt = self.sound_leader().is_none_or(|peak| peak.is_in_doubt);
        for k in 0.. {
            let leader = self.found.peaks.first().map_or(&starts.base, |peak| &peak.coefficients);
            let mut paths = model.variance.paths(&leader[model.own()]).into_iter();
            let Some(path) = paths.nth(k) else { break };
            if !is_in_doubt && !path.always {
                continue;
            }
            let (floor, found) = (self.floor(), &mut self.found);
            for crest in screen::crests(starts, &path, &found.peaks, floor, &mut found.iterations) {
                if crest.height >= self.floor() {
                    self.climb_from(&crest.coefficients);
                }
            }
        }
        if let Some(leader) = self.found.peaks.first() {
            for start in screen::levels(self.space, leader) {
                self.climb_from(&start);
            }
        }
    }

    /// Where ARMA roots can cancel or the variance equation is kinked, the variance is explored in
    /// a simpler model, whose peaks lead to this one's.
    fn explore(&mut self, starts: &Starts, is_warm: bool) {
        let Likelihood { model, sample } = self.space.likelihood;
        let (smoother, has_ridge) = (model.smoother(), model.mean.has_ridge());
        if smoother.is_none() && !has_ridge {
            return self.explore_variance(starts, is_warm);
        }
        let arma = model.mean.arma_positions();
        let easier =
            Likelihood { model: smoother.as_ref().map_or(model, |found| &found.0), sample };
        let plain =
            Space::new(easier).restricted(&starts.base, |i| !has_ridge || !arma.contains(&i));
        let mut simpler = Search::new(&plain);
        simpler.explore_variance(&starts.within(&plain), false);
        self.found.iterations += simpler.found.iterations;
        self.found.starts += simpler.found.starts;
        let Some((first, rivals)) = simpler.found.peaks.split_first() else {
            self.climb_from(&starts.usual());
            return;
        };
        if has_ridge {
            self.explore_ridge(first);
        }
        // The mean and the variance shift each other's peaks, so the winning mean gets each variance.
        let rivals = rivals.iter().filter(|rival| simpler.merit(rival) >= simpler.floor());
        for peak in smoother.as_ref().map(|_| first).into_iter().chain(rivals) {
            let beside = smoother.as_ref().map(|(_, stem)| {
                screen::beside(&plain, peak, stem, simpler.floor(), &mut self.found.iterations)
            });
            for mut start in
                [peak.coefficients.clone()].into_iter().chain(beside.into_iter().flatten())
            {
                if let Some(leader) = self.found.peaks.first().filter(|_| has_ridge) {
                    start[..arma.end].copy_from_slice(&leader.coefficients[..arma.end]);
                }
                self.climb_from(&start);
            }
        }
    }
}
