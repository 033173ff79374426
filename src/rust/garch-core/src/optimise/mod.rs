//! Local minimisation within bounds and constraints. It knows nothing of models: the cost is
//! minus a log-likelihood, and a minimum is called a summit.

mod newton;
mod quadratic;
mod simplex;
mod step;

pub use newton::{climb, climb_unless};
pub use simplex::simplex;

use crate::autodiff::Scalar;
use crate::parameter::Constraint;

/// What to minimise. Coordinates should be of size about 1, as no step moves one by more than 1
/// plus its size.
pub trait Objective {
    /// The lower and the upper end of each coordinate, which may be infinite.
    fn bounds(&self) -> [&[f64]; 2];

    /// With `derivatives`, it has its gradient and Hessian by the coordinates. It is infinite where
    /// it, or one of those, is not finite.
    fn cost(&self, position: &[f64], derivatives: bool) -> Scalar;

    /// Further conditions, with their derivatives.
    fn constraints(&self, _position: &[f64]) -> Vec<Constraint> {
        Vec::new()
    }

    /// Whether the cost may have kinks near a position.
    fn has_kinks(&self, _position: &[f64]) -> bool {
        false
    }

    fn clamp(&self, position: &mut [f64]) {
        let [lower, upper] = self.bounds();
        position.iter_mut().enumerate().for_each(|(k, x)| *x = x.clamp(lower[k], upper[k]));
    }
}

/// A position with the derivatives of its cost and of its constraints.
#[derive(Clone, Debug)]
pub struct Point {
    pub position: Vec<f64>,
    pub cost: Scalar,
    pub constraints: Vec<Constraint>,
}

/// Where a climb ended. The derivatives are those from before its last, tiny step.
#[derive(Clone, Debug)]
pub struct Summit {
    pub point: Point,
    /// Whether the first- and second-order conditions were verified.
    pub converged: bool,
}

pub struct Climb {
    pub steps: u64,
    /// The cost at the start.
    pub first_cost: f64,
    /// `None` if the start is unusable, or the climb was abandoned or interrupted.
    pub summit: Option<Summit>,
}

impl Point {
    /// The coordinates that are on a bound.
    pub fn bounded(&self, objective: &dyn Objective) -> Vec<usize> {
        let near = |x: f64, bound: f64| {
            bound.is_finite() && (x - bound).abs() <= 1e-13 + 1e-8 * bound.abs()
        };
        let ends = objective.bounds();
        let is_bounded = |&k: &usize| ends.iter().any(|end| near(self.position[k], end[k]));
        (0..self.position.len()).filter(is_bounded).collect()
    }

    pub fn binding(&self) -> impl Iterator<Item = &Constraint> {
        self.constraints.iter().filter(|constraint| constraint.margin.value() < 1e-9)
    }

    fn offset_from(&self, other: &Self) -> Vec<f64> {
        self.position.iter().zip(&other.position).map(|(to, from)| to - from).collect()
    }

    /// The first and second derivatives of the cost along a step.
    fn along(&self, step: &[f64]) -> [f64; 2] {
        let inner = |row: &[f64]| row.iter().zip(step).map(|(a, b)| a * b).sum::<f64>();
        let rows = self.cost.hessian().chunks(step.len());
        [inner(self.cost.gradient()), rows.zip(step).map(|(row, x)| x * inner(row)).sum()]
    }
}

impl Summit {
    /// Whether a point is so close below this summit, and so well described by its quadratic, that
    /// climbing on would only find the summit again.
    pub fn attracts(&self, point: &Point) -> bool {
        let gap = point.cost.value() - self.point.cost.value();
        if !self.converged || !(-1e-5..1.0).contains(&gap) {
            return false;
        }
        let offset = point.offset_from(&self.point);
        let ([slope, bend], [far_slope, _]) = (self.point.along(&offset), point.along(&offset));
        let agrees =
            |actual: f64, predicted: f64| (actual - predicted).abs() <= 0.3 * actual.abs() + 1e-5;
        agrees(gap, slope + 0.5 * bend) && agrees(far_slope, slope + bend)
    }
}
