//! The fallback for a likelihood with cusps or jumps, where derivatives prove nothing.
//!
//! The rough points lie where a residual takes some value, so with the mean held still the other
//! coefficients are smooth. Newton's method on those alternates with Nelder and Mead's on the mean.

use argmin::core::{CostFunction, Error, Executor, State};
use argmin::solver::neldermead::NelderMead;

use super::Peak;
use super::newton::{MAX_ITERATIONS, climb};
use super::space::Space;

/// A round that gains less log-likelihood than this confirms the maximum.
const TOLERANCE: f64 = 1e-5;
const MAX_CUSPS: usize = 80;
const MAX_ROUNDS: usize = 16;

struct Cost<'a>(&'a Space<'a>);

impl CostFunction for Cost<'_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, position: &Vec<f64>) -> Result<f64, Error> {
        crate::interrupt::check()?;
        let mut position = position.clone();
        self.0.clamp(&mut position);
        let constraints = self.0.constraints(&self.0.coefficients(&position, true));
        let feasible = constraints.iter().all(|constraint| constraint.margin.value() > -1e-10);
        // The simplex's own arithmetic needs a finite cost.
        Ok(if feasible { self.0.cost_at(&position).min(1e100) } else { 1e100 })
    }
}

/// The best coefficients that a simplex of the given width finds, and their log-likelihood.
fn simplex(space: &Space, coefficients: &[f64], width: f64) -> Option<(Vec<f64>, f64)> {
    let centre = space.position(coefficients);
    let vertex = |k: usize| {
        let mut vertex = centre.clone();
        vertex[k] += if centre[k] + width > space.upper[k] { -width } else { width };
        vertex
    };
    let vertices = (0..space.size()).map(vertex).chain([centre.clone()]).collect();
    let solver = NelderMead::new(vertices).with_sd_tolerance(0.002 * TOLERANCE).ok()?;
    let limit = 100 * space.size().min(20) as u64;
    let state = Executor::new(Cost(space), solver)
        .configure(|state| state.max_iters(limit))
        .timer(false)
        .run()
        .ok()?
        .state;
    let mut best = state.get_best_param()?.clone();
    space.clamp(&mut best);
    Some((space.values(&best), -state.get_best_cost()))
}

/// The best constant at or between the nearby cusps, where a residual is zero. Residuals are linear
/// in the constant, so one more evaluation locates them all.
fn best_cusp(space: &Space, coefficients: &[f64], reach: f64) -> Option<(Vec<f64>, f64)> {
    let constant =
        space.restricted(coefficients, |i| i == 0 && space.likelihood.model.mean.constant);
    let centre = *constant.position(coefficients).first()?;
    let residuals = |mu: f64| {
        space.likelihood.evaluate(&constant.coefficients(&[mu], false)).filtered.residuals
    };
    let (here, there) = (residuals(centre), residuals(centre + 1.0));
    let mut shifts = Vec::from_iter(
        here.iter()
            .zip(there)
            .map(|(e, moved)| e / (e - moved))
            .filter(|shift| shift.abs() < reach),
    );
    shifts.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    shifts.dedup();
    shifts.truncate(MAX_CUSPS);
    shifts.sort_by(f64::total_cmp);
    let between = shifts.windows(2).map(|pair| pair[0].midpoint(pair[1]));
    let allowed = between
        .chain(shifts.iter().copied())
        .map(|shift| centre + shift)
        .filter(|mu| (constant.lower[0]..=constant.upper[0]).contains(mu));
    let (mu, cost) =
        allowed.map(|mu| (mu, constant.cost_at(&[mu]))).min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some((constant.values(&[mu]), -cost))
}

/// The best of some tiny moves of one coefficient. Beside a cusp the curvature is so large that
/// Newton's method sees nothing to gain, and a simplex is too coarse.
fn nudge(space: &Space, coefficients: &[f64]) -> Option<(Vec<f64>, f64)> {
    let centre = space.position(coefficients);
    let moves = (0..space.size()).flat_map(|k| [1e-3, -1e-3, 1e-5, -1e-5].map(|share| (k, share)));
    let moved = |(k, share): (usize, f64)| {
        let mut position = centre.clone();
        position[k] *= 1.0 + share;
        space.clamp(&mut position);
        Some((Cost(space).cost(&position).ok()?, position))
    };
    let (cost, position) = moves.filter_map(moved).min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some((space.values(&position), -cost))
}

pub(super) fn polish(space: &Space, peak: &Peak) -> Option<Peak> {
    let likelihood = space.likelihood;
    let in_mean = |i: usize| i < likelihood.model.mean.count();
    let standard_error = (likelihood.sample.periods() as f64).sqrt().recip();
    let (mut coefficients, mut loglik) = (peak.coefficients.clone(), peak.loglik);
    let mut quiet_rounds = 0;
    for round in 0..MAX_ROUNDS {
        let before = loglik;
        if round < 2 && likelihood.model.has_cusps(&coefficients) {
            let found = best_cusp(space, &coefficients, 2.0 * standard_error)
                .filter(|found| found.1 > loglik - TOLERANCE);
            coefficients = found.map_or(coefficients, |found| found.0);
        }
        let smooth = space.restricted(&coefficients, |i| !in_mean(i));
        let others = climb(&smooth, &coefficients, &[], MAX_ITERATIONS).1?;
        (coefficients, loglik) = (others.coefficients, others.loglik);
        // A skewed law's cusp, or volatility in the mean, makes every coefficient rough.
        let rough = space.restricted(&coefficients, |i| in_mean(i) || !others.converged);
        if rough.size() > 0 {
            let width = standard_error * [0.5, -0.05, -0.5, 0.05][round % 4];
            let found = simplex(&rough, &coefficients, width)?;
            if found.1 > loglik + 1e-9 {
                (coefficients, loglik) = found;
            }
        }
        if let Some(found) =
            nudge(space, &coefficients).filter(|found| found.1 > loglik + TOLERANCE)
        {
            (coefficients, loglik) = found;
        }
        quiet_rounds = if loglik - before < TOLERANCE { quiet_rounds + 1 } else { 0 };
        if quiet_rounds == 2 || crate::interrupt::check().is_err() {
            break;
        }
    }
    Some(Peak::new(space, space.position(&coefficients), (-loglik).into(), quiet_rounds == 2))
}
