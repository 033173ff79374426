//! The quadratic model of the cost at one point, and the steps that it proposes.

use nalgebra::{DMatrix, DVector};

use super::quadratic::{Normal, Row, Solution, solve};
use super::{Objective, Point};
use crate::autodiff::Scalar;
use crate::parameter::Constraint;

/// The least curvature that the model has in any direction, relative to the diagonal.
const FLATTEST: f64 = 1e-11;
/// The scale, in log-likelihood, of the variable that lifts the model onto its cuts.
const CUT_SCALE: f64 = 1e-2;
/// A limit with less slack than this binds.
const BINDING: f64 = 1e-5;

pub(super) struct Step {
    pub target: Vec<f64>,
    /// The fall in cost that the model predicts.
    pub gain: f64,
    /// The model's curvature along the step, damping included.
    pub curvature: f64,
    /// Whether it runs into a limit that did not bind before.
    pub is_blocked: bool,
}

/// In coordinates scaled to a Hessian with unit diagonal.
pub(super) struct Local<'a> {
    objective: &'a dyn Objective,
    point: &'a Point,
    scale: DVector<f64>,
    gradient: DVector<f64>,
    /// The Hessian of the Lagrangian, made positive definite.
    hessian: DMatrix<f64>,
    /// Its inverse, where finding that it is positive definite has given it.
    inverse: Option<DMatrix<f64>>,
    /// A lower and an upper row for each coordinate, then the constraints.
    rows: Vec<Row>,
    /// A direction along the binding constraints in which the cost curves downwards.
    pub descent: Option<Vec<f64>>,
}

/// The rows for steps from `position`. No coordinate moves by more than 1 plus its size.
fn rows(
    objective: &dyn Objective,
    position: &[f64],
    constraints: &[Constraint],
    scale: &DVector<f64>,
) -> Vec<Row> {
    let (size, [lower, upper]) = (position.len(), objective.bounds());
    let mut rows = Vec::with_capacity(2 * size + constraints.len());
    for (k, &x) in position.iter().enumerate() {
        for (side, room) in [(1.0, x - lower[k]), (-1.0, upper[k] - x)] {
            rows.push(Row {
                normal: Normal::Axis(k, side),
                slack: room.min(1.0 + x.abs()) * scale[k],
            });
        }
    }
    rows.extend(constraints.iter().map(|constraint| {
        let normal = scaled_gradient(&constraint.margin, scale);
        Row {
            slack: constraint.margin.value() / normal.norm(),
            normal: Normal::Dense(normal.normalize()),
        }
    }));
    rows
}

fn scaled_gradient(scalar: &Scalar, scale: &DVector<f64>) -> DVector<f64> {
    DVector::from_fn(scale.len(), |i, _| scalar.gradient().get(i).unwrap_or(&0.0) / scale[i])
}

fn scaled_hessian(scalar: &Scalar, scale: &DVector<f64>) -> DMatrix<f64> {
    let size = scale.len();
    DMatrix::from_fn(size, size, |i, j| {
        scalar.hessian().get(i * size + j).unwrap_or(&0.0) / (scale[i] * scale[j])
    })
}

fn inverse(matrix: &DMatrix<f64>, damping: f64) -> Option<DMatrix<f64>> {
    let mut damped = matrix.clone();
    (0..damped.nrows()).for_each(|i| damped[(i, i)] += damping + FLATTEST);
    Some(damped.cholesky()?.inverse())
}

/// The matrix with its eigenvalues made positive, and the eigenvector of the most negative one.
fn convexified(matrix: DMatrix<f64>) -> Option<(DMatrix<f64>, Option<DVector<f64>>)> {
    let mut eigen = matrix.try_symmetric_eigen(f64::EPSILON, 1000)?;
    let (lowest, value) = eigen.eigenvalues.argmin();
    let descent = (value < -1e-6).then(|| eigen.eigenvectors.column(lowest).into_owned());
    let floor = 1e-13 * eigen.eigenvalues.amax();
    eigen.eigenvalues.apply(|value| *value = value.abs().max(floor));
    Some((eigen.recompose(), descent))
}

impl<'a> Local<'a> {
    pub fn new(objective: &'a dyn Objective, point: &'a Point) -> Option<Self> {
        let size = point.position.len();
        let diagonal = |i: usize| point.cost.hessian().get(i * size + i).map_or(0.0, |h| h.abs());
        let scale = DVector::from_fn(size, |i, _| diagonal(i).max(1.0).sqrt());
        let exact = scaled_hessian(&point.cost, &scale);
        let inverse = inverse(&exact, 0.0);
        let convex = inverse.is_some();
        let (hessian, descent) =
            if convex { (exact.clone(), None) } else { convexified(exact.clone())? };
        let mut local = Self {
            gradient: scaled_gradient(&point.cost, &scale),
            rows: rows(objective, &point.position, &point.constraints, &scale),
            descent: None,
            objective,
            point,
            scale,
            hessian,
            inverse,
        };
        let descent = match local.lagrangian(exact, convex) {
            Some((hessian, descent)) => {
                (local.hessian, local.inverse) = (hessian, None);
                descent
            }
            None => descent,
        };
        local.descent = descent.map(|direction| direction.component_div(&local.scale).data.into());
        Some(local)
    }

    /// The Hessian that accounts for the binding constraints, where they make a difference. Their
    /// curvature is added, and their normals are stiffened, so that only the curvature along them
    /// needs to be positive. That keeps Newton's rate of convergence on a boundary.
    fn lagrangian(
        &self,
        mut hessian: DMatrix<f64>,
        convex: bool,
    ) -> Option<(DMatrix<f64>, Option<DVector<f64>>)> {
        let boxes = 2 * self.scale.len();
        let is_curved = |row: usize| {
            row >= boxes && !self.point.constraints[row - boxes].margin.hessian().is_empty()
        };
        let matters = |row: usize| self.rows[row].slack < BINDING && (!convex || is_curved(row));
        if !(0..self.rows.len()).any(matters) {
            return None;
        }
        let mut binding = solve(&inverse(&self.hessian, 0.0)?, &self.gradient, &self.rows)?.active;
        binding.retain(|&(row, _)| self.rows[row].slack < BINDING);
        for &(row, multiplier) in binding.iter().filter(|&&(row, _)| is_curved(row)) {
            let margin = &self.point.constraints[row - boxes].margin;
            hessian -= scaled_hessian(margin, &self.scale)
                * (multiplier / scaled_gradient(margin, &self.scale).norm());
        }
        if inverse(&hessian, 0.0).is_some() {
            return Some((hessian, None));
        }
        if binding.is_empty() {
            return None;
        }
        let normals = DMatrix::from_columns(&Vec::from_iter(
            binding.iter().map(|&(row, _)| self.rows[row].normal.vector(self.scale.len())),
        ));
        let across = &normals * inverse(&normals.tr_mul(&normals), 0.0)? * normals.transpose();
        let along = DMatrix::identity(across.nrows(), across.nrows()) - &across;
        convexified(&along * hessian * &along + across)
    }

    /// The minimum of the damped model within the linearised constraints.
    ///
    /// Each of the `cuts` is a nearby point beyond a kink. The model is then the highest of the
    /// smooth pieces, so that a step lands on the kink, and a minimum there shows as no gain.
    pub fn step(&self, damping: f64, cuts: &[Point]) -> Option<Step> {
        let known = self.inverse.clone().filter(|_| damping == 0.0);
        let inverse = known.or_else(|| inverse(&self.hessian, damping))?;
        let size = self.scale.len();
        let cuts = Vec::from_iter(cuts.iter().filter_map(|cut| self.cut(cut)));
        let (solution, lift) = if cuts.is_empty() {
            (solve(&inverse, &self.gradient, &self.rows)?, 0.0)
        } else {
            let mut inverse = inverse.resize(size + 1, size + 1, 0.0);
            inverse[(size, size)] = CUT_SCALE;
            let level = Row { normal: Normal::Dense(DVector::zeros(size)), slack: 0.0 };
            let extend = |row: &Row, last| Row {
                normal: Normal::Dense(row.normal.vector(size).push(last)),
                slack: row.slack,
            };
            let mut rows = Vec::from_iter(self.rows.iter().map(|row| extend(row, 0.0)));
            rows.extend(cuts.iter().chain([&level]).map(|row| extend(row, 1.0)));
            let Solution { step, active } = solve(&inverse, &self.gradient.push(1.0), &rows)?;
            (Solution { step: step.rows(0, size).into_owned(), active }, step[size])
        };
        let step = &solution.step;
        let bend = step.dot(&(&self.hessian * step));
        let gain = -self.gradient.dot(step) - 0.5 * bend - lift;
        let curvature = bend / step.norm_squared() + damping;
        let is_loose = |row: usize| self.rows.get(row).is_some_and(|row| row.slack >= BINDING);
        gain.is_finite().then(|| Step {
            target: self.moved(&self.point.position, &solution),
            gain,
            curvature,
            is_blocked: solution.active.iter().any(|&(row, _)| is_loose(row)),
        })
    }

    /// How far the smooth piece through `other` lies below this one, as a linear function.
    fn cut(&self, other: &Point) -> Option<Row> {
        let offset = DVector::from_fn(self.scale.len(), |i, _| {
            (self.point.position[i] - other.position[i]) * self.scale[i]
        });
        let gradient = scaled_gradient(&other.cost, &self.scale);
        let bend = scaled_hessian(&self.point.cost, &self.scale) * &offset;
        let below = self.point.cost.value()
            - other.cost.value()
            - gradient.dot(&offset)
            - 0.5 * bend.dot(&offset);
        (below > -1e-9).then(|| Row {
            normal: Normal::Dense(&self.gradient - gradient - bend),
            slack: below.max(0.0),
        })
    }

    /// Coordinates whose bounds bind are put exactly on them.
    fn moved(&self, from: &[f64], solution: &Solution) -> Vec<f64> {
        let mut target =
            Vec::from_iter((0..from.len()).map(|k| from[k] + solution.step[k] / self.scale[k]));
        for &(row, _) in solution.active.iter().filter(|&&(row, _)| row < 2 * from.len()) {
            let (k, bound) = (row / 2, self.objective.bounds()[row % 2][row / 2]);
            if (from[k] - bound).abs() <= 1.0 + from[k].abs() {
                target[k] = bound;
            }
        }
        self.objective.clamp(&mut target);
        target
    }

    /// A position near `position` that meets the constraints, with those.
    pub fn restore(&self, mut position: Vec<f64>) -> Option<(Vec<f64>, Vec<Constraint>)> {
        for _ in 0..20 {
            let constraints = self.objective.constraints(&position);
            if !constraints.iter().all(|constraint| constraint.margin.value().is_finite()) {
                return None;
            }
            if constraints.iter().all(Constraint::holds) {
                return Some((position, constraints));
            }
            let rows = rows(self.objective, &position, &constraints, &self.scale);
            // Coordinates on a bound stay there if the others can do the work.
            let mut pinned = rows.clone();
            for k in (0..2 * position.len()).filter(|&k| rows[k].slack == 0.0) {
                pinned[k ^ 1].slack = 0.0;
            }
            let (metric, level) = (inverse(&self.hessian, 1e-6)?, DVector::zeros(position.len()));
            let meets = |rows: &[Row], s: &Solution| {
                rows.iter().all(|row| row.normal.dot(&s.step) + row.slack > -1e-9)
            };
            let solution = solve(&metric, &level, &pinned)
                .filter(|s| meets(&pinned, s))
                .or_else(|| solve(&metric, &level, &rows))?;
            position = self.moved(&position, &Solution { active: Vec::new(), ..solution });
        }
        None
    }
}
