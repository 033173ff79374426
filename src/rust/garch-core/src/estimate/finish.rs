//! From the peaks that a search found to the estimate: the highest regular one, made final.

use super::search::{Search, TRIAL_ITERATIONS};
use super::{Peak, direct, profile};

/// The steps that the best climb may take, if it has not converged yet.
const FINAL_ITERATIONS: u64 = 1000;

impl Search<'_> {
    pub(super) fn finish(&mut self) {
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
            // Newton's method ends beside a cusp, and the direct search on it.
            let is_preferable = |polished: &Peak| {
                polished.loglik > best.loglik + if polished.converged { -1e-4 } else { 1e-5 }
            };
            match direct::polish(&space, &best) {
                Some(polished) if best.converged && !is_preferable(&polished) => {}
                Some(polished) if regular(&polished) => best = polished,
                _ => best.converged = false,
            }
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
