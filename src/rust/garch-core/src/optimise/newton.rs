//! A damped Newton method with bounds and constraints.

use super::step::{Local, Step};
use super::{Climb, Objective, Point, Summit};
use crate::autodiff::Scalar;
use crate::parameter::Constraint;

/// A climb has converged once the undamped step promises less log-likelihood than this. That step
/// is still taken, and leaves the estimates about 1e-6 standard errors from the maximum.
const TOLERANCE: f64 = 1e-6;
/// A failed step that promised less than this is blamed on a kink, where the cost has any.
const KINK_GAIN: f64 = 0.02;
const MAX_CUTS: usize = 8;
const MAX_ATTEMPTS: usize = 25;

/// Decides to give a climb up, from where it is and from the undamped step there, if any: its
/// target and the fall in cost that it promises.
type Abandon<'a> = &'a mut dyn FnMut(&Point, Option<(&[f64], f64)>) -> bool;

enum Outcome {
    Moved(Point),
    Converged(Point),
    Abandoned,
    Stalled,
}

struct Newton<'a> {
    objective: &'a dyn Objective,
    abandon: Abandon<'a>,
    damping: f64,
    cuts: Vec<Point>,
}

/// Takes at most `limit` steps from the feasible position nearest to `start`.
pub fn climb(objective: &dyn Objective, start: &[f64], limit: u64) -> Climb {
    climb_unless(objective, start, limit, &mut |_, _| false)
}

/// As [`climb`], asking before each step whether to give up.
pub fn climb_unless(
    objective: &dyn Objective,
    start: &[f64],
    limit: u64,
    abandon: Abandon,
) -> Climb {
    let Some(mut point) = feasible_start(objective, start) else {
        return Climb { steps: 0, first_cost: f64::INFINITY, summit: None };
    };
    let mut newton = Newton { objective, abandon, damping: 0.0, cuts: Vec::new() };
    let (mut steps, mut converged, first_cost) = (0, start.is_empty(), point.cost.value());
    while steps < limit && !converged {
        steps += 1;
        match crate::interrupt::check().map_or(Outcome::Abandoned, |()| newton.advance(&point)) {
            Outcome::Moved(next) => point = next,
            Outcome::Converged(last) => (point, converged) = (last, true),
            Outcome::Abandoned => return Climb { steps, first_cost, summit: None },
            Outcome::Stalled => break,
        }
    }
    Climb { steps, first_cost, summit: Some(Summit { point, converged }) }
}

fn feasible_start(objective: &dyn Objective, start: &[f64]) -> Option<Point> {
    let mut position = start.to_vec();
    objective.clamp(&mut position);
    let mut constraints = objective.constraints(&position);
    if !constraints.iter().all(Constraint::holds) {
        // With a cost that is a plain sum of squares, restoring finds the nearest feasible point.
        let size = position.len();
        let identity = Vec::from_iter((0..size * size).map(|i| f64::from(i % (size + 1) == 0)));
        let cost = Scalar::with_derivatives(0.0, &vec![0.0; size], &identity);
        let flat = Point { position: position.clone(), cost, constraints: Vec::new() };
        (position, constraints) =
            Local::new(objective, &flat).filter(|_| size > 0)?.restore(position)?;
    }
    let cost = objective.cost(&position, true);
    cost.value().is_finite().then_some(Point { position, cost, constraints })
}

/// The share of the predicted gain that a step achieved. Gains below the rounding error of the
/// cost cannot be measured, and are trusted.
fn achieved(point: &Point, trial: &Point, step: &Step) -> f64 {
    let noise = 4.0 * f64::EPSILON * point.cost.value().abs();
    (point.cost.value() - trial.cost.value() + noise) / (step.gain + noise)
}

/// Whether the slope along a step rose by much more than the curvature at its ends explains.
fn is_beyond_kink(point: &Point, trial: &Point) -> bool {
    let step = trial.offset_from(point);
    let ([slope, bend], [new_slope, new_bend]) = (point.along(&step), trial.along(&step));
    (new_bend - bend).abs() < 0.5 * bend && new_slope - slope > 1.05 * bend.max(new_bend)
}

impl Newton<'_> {
    fn advance(&mut self, point: &Point) -> Outcome {
        let Some(local) = Local::new(self.objective, point) else { return Outcome::Stalled };
        let mut undamped = local.step(0.0, &self.cuts);
        if (self.abandon)(point, undamped.as_ref().map(|step| (&step.target[..], step.gain))) {
            return Outcome::Abandoned;
        }
        for attempt in 0..MAX_ATTEMPTS {
            if let Some(last) = undamped.take_if(|step| step.gain.abs() < TOLERANCE) {
                return self.finish(point, &local, last);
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
            let kinked = step.gain < KINK_GAIN
                && attempt < MAX_CUTS
                && self.objective.has_kinks(&point.position);
            // Derivatives are wasted on a step that fails, as one that runs into a limit often does.
            let is_promising = attempt == 0 && !step.is_blocked;
            let trial = self.evaluate(&local, &step.target, is_promising || kinked);
            let ratio = trial.as_ref().map_or(f64::NEG_INFINITY, |to| achieved(point, to, &step));
            match trial {
                Some(trial) if ratio > 1e-3 => {
                    return self.accept(point, trial, &step, ratio, kinked);
                }
                Some(trial) if kinked && is_beyond_kink(point, &trial) => {
                    self.remember(trial);
                    undamped = local.step(0.0, &self.cuts);
                    continue;
                }
                _ => {}
            }
            self.damping = self.damping.max(step.curvature) * if ratio < -10.0 { 4.0 } else { 2.0 };
        }
        Outcome::Stalled
    }

    fn evaluate(&self, local: &Local, target: &[f64], derivatives: bool) -> Option<Point> {
        let (position, constraints) = local.restore(target.to_vec())?;
        let cost = self.objective.cost(&position, derivatives);
        cost.value().is_finite().then_some(Point { position, cost, constraints })
    }

    fn accept(
        &mut self,
        point: &Point,
        mut trial: Point,
        step: &Step,
        ratio: f64,
        kinked: bool,
    ) -> Outcome {
        if trial.cost.is_constant() {
            trial.cost = self.objective.cost(&trial.position, true);
            if !trial.cost.value().is_finite() {
                return Outcome::Stalled;
            }
        }
        if kinked && ratio < 0.9 && is_beyond_kink(point, &trial) {
            self.remember(point.clone());
        } else if ratio < 0.25 {
            self.damping = self.damping.max(0.5 * step.curvature) * 2.0;
        } else if ratio > 0.6 {
            self.damping =
                if self.damping < 0.2 * step.curvature { 0.0 } else { self.damping / 5.0 };
        }
        if !kinked {
            self.cuts.clear();
        }
        Outcome::Moved(trial)
    }

    fn remember(&mut self, cut: Point) {
        if self.cuts.len() == MAX_CUTS {
            self.cuts.remove(0);
        }
        self.cuts.push(cut);
    }

    /// The first-order conditions hold. This checks the second-order one, leaving a saddle point if
    /// there is a way down from it.
    fn finish(&self, point: &Point, local: &Local, last: Step) -> Outcome {
        let lengths = [1.0, -1.0, 0.1, -0.1, 0.01, -0.01];
        for (direction, length) in
            local.descent.iter().flat_map(|direction| lengths.map(|length| (direction, length)))
        {
            let mut target =
                Vec::from_iter(point.position.iter().zip(direction).map(|(x, d)| x + length * d));
            self.objective.clamp(&mut target);
            let lower = |trial: &Point| trial.cost.value() < point.cost.value() - 1e-7;
            let with_derivatives = |trial: Point| self.evaluate(local, &trial.position, true);
            if let Some(trial) =
                self.evaluate(local, &target, false).filter(lower).and_then(with_derivatives)
            {
                return Outcome::Moved(trial);
            }
        }
        // The model is poor along a flat direction, where a step is long for what it promises, at a
        // kink, and at a curved boundary.
        let is_curved_edge =
            |c: &Constraint| c.margin.value() < 1e-6 && !c.margin.hessian().is_empty();
        let is_short = last.gain < 1e-3 * last.curvature
            && self.cuts.is_empty()
            && !point.constraints.iter().any(is_curved_edge);
        let is_safe = |(position, _): &(Vec<f64>, _)| {
            is_short || self.objective.cost(position, false).value() < point.cost.value()
        };
        Outcome::Converged(match local.restore(last.target).filter(is_safe) {
            Some((position, constraints)) => {
                Point { position, cost: &point.cost - last.gain, constraints }
            }
            None => point.clone(),
        })
    }
}
