//! A damped Newton method with bounds and constraints, as an argmin solver.

use argmin::core::{Error, Executor, IterState, KV, Problem, Solver, State, TerminationReason};

use super::peak::{Peak, along, difference};
use super::space::Space;
use super::step::{Local, Point, Step};
use crate::autodiff::Scalar;
use crate::parameter::Constraint;

/// A climb has converged once the undamped step promises less log-likelihood than this. That step
/// is still taken, and leaves the estimates about 1e-6 standard errors from the maximum.
const TOLERANCE: f64 = 1e-6;
/// A failed step that promised less than this is blamed on a kink, where the model has any.
const KINK_GAIN: f64 = 0.02;
const MAX_CUTS: usize = 8;
const MAX_ATTEMPTS: usize = 25;
pub(super) const MAX_ITERATIONS: u64 = 100;

type Progress = IterState<(), (), (), (), (), f64>;

enum Outcome {
    Moved,
    Converged,
    /// The climb is bound for a maximum that is already known.
    Merged,
    Stalled,
}

struct Newton<'a> {
    space: &'a Space<'a>,
    known: &'a [Peak],
    point: Point,
    damping: f64,
    cuts: Vec<Point>,
    /// The position after the last step, and its gain, which is too small to need checking.
    settled: Option<(Vec<f64>, f64)>,
    outcome: Outcome,
}

/// Climbs from `start`. Returns the number of steps, and the peak unless the start is unusable or
/// the climb merges with one of the `known` peaks of the same space.
pub(super) fn climb(
    space: &Space,
    start: &[f64],
    known: &[Peak],
    max_iterations: u64,
) -> (u64, Option<Peak>) {
    let Some(point) = feasible_start(space, start) else { return (0, None) };
    let outcome = if space.size() == 0 { Outcome::Converged } else { Outcome::Moved };
    let solver =
        Newton { space, known, point, damping: 0.0, cuts: Vec::new(), settled: None, outcome };
    let limit = if space.size() == 0 { 0 } else { max_iterations };
    let run = Executor::new((), solver)
        .configure(|state: Progress| state.max_iters(limit))
        .timer(false)
        .run();
    run.map_or((0, None), |result| (result.state.get_iter(), result.solver.into_peak()))
}

/// The log-likelihood and the coefficients that one Newton step from `start` promises.
pub(super) fn foresee(space: &Space, start: &[f64]) -> Option<(f64, Vec<f64>)> {
    let point = feasible_start(space, start).filter(|_| space.size() > 0)?;
    let step = Local::new(space, &point)?.step(0.0, &[])?;
    Some((step.gain - point.cost.value(), space.values(&step.target)))
}

fn feasible_start(space: &Space, start: &[f64]) -> Option<Point> {
    let position = space.position(start);
    let coefficients = space.coefficients(&position, true);
    let constraints = space.constraints(&coefficients);
    let (position, coefficients, constraints) =
        if constraints.iter().all(|c| c.margin.value() > -1e-12) {
            (position, coefficients, constraints)
        } else {
            // With a cost that is a plain sum of squares, restoring finds the nearest feasible point.
            let size = position.len();
            let identity = Vec::from_iter((0..size * size).map(|i| f64::from(i % (size + 1) == 0)));
            let cost = Scalar::with_derivatives(0.0, &vec![0.0; size], &identity);
            let flat = Point { position: position.clone(), cost, constraints: Vec::new() };
            Local::new(space, &flat).filter(|_| size > 0)?.restore(position)?
        };
    let cost = space.cost(&coefficients);
    cost.value().is_finite().then_some(Point { position, cost, constraints })
}

impl Solver<(), Progress> for Newton<'_> {
    fn name(&self) -> &str {
        "constrained Newton"
    }

    fn next_iter(
        &mut self,
        _: &mut Problem<()>,
        state: Progress,
    ) -> Result<(Progress, Option<KV>), Error> {
        crate::interrupt::check()?;
        self.outcome = self.advance().unwrap_or(Outcome::Stalled);
        let state = state.cost(self.point.cost.value());
        let state = match self.outcome {
            Outcome::Moved => state,
            Outcome::Converged => state.terminate_with(TerminationReason::SolverConverged),
            Outcome::Merged | Outcome::Stalled => {
                state.terminate_with(TerminationReason::SolverExit(String::new()))
            }
        };
        Ok((state, None))
    }
}

impl Newton<'_> {
    fn advance(&mut self) -> Option<Outcome> {
        if self.known.iter().any(|peak| peak.attracts(&self.point)) {
            return Some(Outcome::Merged);
        }
        let point = self.point.clone();
        let local = Local::new(self.space, &point)?;
        let mut undamped = local.step(0.0, &self.cuts);
        for attempt in 0..MAX_ATTEMPTS {
            if let Some(last) = undamped.take_if(|step| step.gain.abs() < TOLERANCE) {
                return Some(self.finish(&local, last));
            }
            let step = if self.damping == 0.0 {
                undamped.take()
            } else {
                local.step(self.damping, &self.cuts)
            };
            let Some(step) = step.filter(|step| step.gain > 0.0) else {
                self.damping = (self.damping * 100.0).max(1e-8);
                continue;
            };
            let kinked = step.gain < KINK_GAIN && attempt < MAX_CUTS && self.is_rough();
            let trial = self.evaluate(&local, &step.target, attempt == 0 || kinked);
            let ratio =
                trial.as_ref().map_or(f64::NEG_INFINITY, |trial| self.achieved(trial, &step));
            match trial {
                Some(trial) if ratio > 1e-3 => return self.accept(trial, &step, ratio, kinked),
                Some(trial) if kinked && self.is_beyond_kink(&trial) => {
                    self.remember(trial);
                    undamped = local.step(0.0, &self.cuts);
                    continue;
                }
                _ => {}
            }
            self.damping = self.damping.max(step.curvature) * if ratio < -10.0 { 4.0 } else { 2.0 };
        }
        None
    }

    /// The share of the predicted gain that a step achieved. Gains below the rounding error of the
    /// cost cannot be measured, and are trusted.
    fn achieved(&self, trial: &Point, step: &Step) -> f64 {
        let noise = 4.0 * f64::EPSILON * self.point.cost.value().abs();
        (self.point.cost.value() - trial.cost.value() + noise) / (step.gain + noise)
    }

    fn evaluate(&self, local: &Local, target: &[f64], derivatives: bool) -> Option<Point> {
        let (position, coefficients, constraints) = local.restore(target.to_vec())?;
        let cost = if derivatives {
            self.space.cost(&coefficients)
        } else {
            self.space.cost_at(&position).into()
        };
        cost.value().is_finite().then_some(Point { position, cost, constraints })
    }

    fn accept(
        &mut self,
        mut trial: Point,
        step: &Step,
        ratio: f64,
        kinked: bool,
    ) -> Option<Outcome> {
        if trial.cost.is_constant() {
            trial.cost = self.space.cost(&self.space.coefficients(&trial.position, true));
            trial.cost.value().is_finite().then_some(())?;
        }
        let crossed = kinked && ratio < 0.9 && self.is_beyond_kink(&trial);
        let previous = std::mem::replace(&mut self.point, trial);
        if crossed {
            self.remember(previous);
        } else if ratio < 0.25 {
            self.damping = self.damping.max(0.5 * step.curvature) * 2.0;
        } else if ratio > 0.6 {
            self.damping =
                if self.damping < 0.2 * step.curvature { 0.0 } else { self.damping / 5.0 };
        }
        if !kinked {
            self.cuts.clear();
        }
        Some(Outcome::Moved)
    }

    fn is_rough(&self) -> bool {
        let model = self.space.likelihood.model;
        self.space.moving[0] < model.mean.count()
            && model.is_rough(&self.space.values(&self.point.position))
    }

    /// Whether the slope along a step rose by much more than the curvature at its ends explains.
    fn is_beyond_kink(&self, trial: &Point) -> bool {
        let step = difference(&trial.position, &self.point.position);
        let ([slope, bend], [new_slope, new_bend]) =
            (along(&self.point.cost, &step), along(&trial.cost, &step));
        (new_bend - bend).abs() < 0.5 * bend && new_slope - slope > 1.05 * bend.max(new_bend)
    }

    fn remember(&mut self, cut: Point) {
        if self.cuts.len() == MAX_CUTS {
            self.cuts.remove(0);
        }
        self.cuts.push(cut);
    }

    /// The first-order conditions hold. This checks the second-order one, leaving a saddle point if
    /// there is a way down from it.
    fn finish(&mut self, local: &Local, last: Step) -> Outcome {
        let lengths = [1.0, -1.0, 0.1, -0.1, 0.01, -0.01];
        for (direction, length) in
            local.descent.iter().flat_map(|direction| lengths.map(|length| (direction, length)))
        {
            let mut target = Vec::from_iter(
                self.point.position.iter().zip(direction).map(|(x, d)| x + length * d),
            );
            self.space.clamp(&mut target);
            let lower = |trial: &Point| trial.cost.value() < self.point.cost.value() - 1e-7;
            if let Some(trial) = self.evaluate(local, &target, true).filter(lower) {
                self.point = trial;
                return Outcome::Moved;
            }
        }
        // The model is poor along a flat direction, where a step is long for what it promises, and
        // at a curved boundary.
        let is_curved_edge =
            |c: &Constraint| c.margin.value() < 1e-6 && !c.margin.hessian().is_empty();
        let is_short =
            last.gain < 1e-3 * last.curvature && !self.point.constraints.iter().any(is_curved_edge);
        let is_safe = |position: &Vec<f64>| {
            is_short || self.space.cost_at(position) < self.point.cost.value()
        };
        let position = local.restore(last.target).map(|(position, ..)| position).filter(is_safe);
        self.settled = position.map(|position| (position, last.gain));
        Outcome::Converged
    }

    fn into_peak(self) -> Option<Peak> {
        let converged = match self.outcome {
            Outcome::Merged => return None,
            Outcome::Converged => true,
            Outcome::Moved | Outcome::Stalled => false,
        };
        let (position, gain) = self.settled.unwrap_or((self.point.position, 0.0));
        Some(Peak::new(self.space, position, self.point.cost - gain, converged))
    }
}
