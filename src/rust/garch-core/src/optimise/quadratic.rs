//! Small convex quadratic programs.

use nalgebra::{DMatrix, DVector};

/// The inequality `normal . step + slack >= 0`.
#[derive(Clone)]
pub(super) struct Row {
    pub normal: Normal,
    pub slack: f64,
}

#[derive(Clone)]
pub(super) enum Normal {
    /// A coordinate and a sign. Most rows are bounds, which so need no vector.
    Axis(usize, f64),
    Dense(DVector<f64>),
}

impl Normal {
    pub fn dot(&self, x: &DVector<f64>) -> f64 {
        match self {
            Self::Axis(k, side) => side * x[*k],
            Self::Dense(normal) => normal.dot(x),
        }
    }

    pub fn vector(&self, size: usize) -> DVector<f64> {
        match self {
            Self::Axis(k, side) => DVector::from_fn(size, |i, _| if i == *k { *side } else { 0.0 }),
            Self::Dense(normal) => normal.clone(),
        }
    }
}

pub(super) struct Solution {
    pub step: DVector<f64>,
    /// The rows that bind, with their multipliers.
    pub active: Vec<(usize, f64)>,
}

/// Minimises `gradient . step + step' B step / 2` subject to the rows, given the inverse of `B`.
///
/// This is Lawson and Hanson's active-set method on the dual, so the zero step need not be
/// feasible. `None` means that the rows contradict each other.
pub(super) fn solve(
    inverse: &DMatrix<f64>,
    gradient: &DVector<f64>,
    rows: &[Row],
) -> Option<Solution> {
    let free_step = -(inverse * gradient);
    let mut step = free_step.clone();
    let mut active: Vec<(usize, f64)> = Vec::new();
    for _ in 0..3 * rows.len() + 1 {
        let margin = |i: usize| rows[i].normal.dot(&step) + rows[i].slack;
        let inactive = (0..rows.len()).filter(|i| active.iter().all(|(row, _)| row != i));
        let worst = inactive.map(|i| (i, margin(i))).min_by(|a, b| a.1.total_cmp(&b.1));
        match worst {
            Some((row, margin)) if margin < -1e-13 => active.push((row, 0.0)),
            _ => break,
        }
        let directions = settle(inverse, &free_step, rows, &mut active)?;
        step = active
            .iter()
            .zip(directions)
            .fold(free_step.clone(), |step, (row, direction)| step + direction * row.1);
    }
    let tolerance = 1e-7 * (1.0 + free_step.amax());
    let nearly_feasible = rows.iter().all(|row| row.normal.dot(&step) + row.slack > -tolerance);
    nearly_feasible.then_some(Solution { step, active })
}

/// Finds non-negative multipliers that make the active rows equalities, dropping rows as needed.
/// Returns the direction in which each remaining multiplier moves the step.
fn settle(
    inverse: &DMatrix<f64>,
    free_step: &DVector<f64>,
    rows: &[Row],
    active: &mut Vec<(usize, f64)>,
) -> Option<Vec<DVector<f64>>> {
    loop {
        let row = |k: usize| &rows[active[k].0];
        let count = active.len();
        let directions =
            Vec::from_iter((0..count).map(|k| inverse * row(k).normal.vector(free_step.len())));
        // The ridge keeps dependent rows solvable; the multipliers then show which to drop.
        let ridge = |i, j| if i == j { 1.0 + 1e-13 } else { 1.0 };
        let coupling =
            DMatrix::from_fn(count, count, |i, j| ridge(i, j) * row(i).normal.dot(&directions[j]));
        let violations =
            DVector::from_fn(count, |k, _| -row(k).slack - row(k).normal.dot(free_step));
        let wanted = if count == 0 { violations } else { coupling.lu().solve(&violations)? };
        if !wanted.iter().all(|multiplier| multiplier.is_finite()) {
            return None;
        }
        let reach = |k: usize| active[k].1 / (active[k].1 - wanted[k]);
        let blocking =
            (0..count).filter(|&k| wanted[k] < 0.0).min_by(|&a, &b| reach(a).total_cmp(&reach(b)));
        let share = blocking.map_or(1.0, reach);
        active.iter_mut().zip(&wanted).for_each(|(row, wanted)| row.1 += share * (wanted - row.1));
        match blocking {
            Some(k) => active.remove(k),
            None => return Some(directions),
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn nearest_to(point: [f64; 2], rows: &[([f64; 2], f64)]) -> Option<Vec<f64>> {
        let row = |&(normal, slack): &([f64; 2], f64)| Row {
            normal: Normal::Dense(DVector::from_row_slice(&normal)),
            slack,
        };
        let rows = Vec::from_iter(rows.iter().map(row));
        let solution = solve(&DMatrix::identity(2, 2), &-DVector::from_row_slice(&point), &rows)?;
        Some(solution.step.iter().map(|x| (x * 1e9).round() / 1e9).collect())
    }

    #[test]
    fn it_projects_onto_a_triangle() {
        let triangle = [([1.0, 0.0], 0.0), ([0.0, 1.0], 0.0), ([-1.0, -1.0], 1.0)];
        assert_eq!(nearest_to([0.2, 0.3], &triangle).unwrap(), [0.2, 0.3]);
        assert_eq!(nearest_to([1.0, 0.5], &triangle).unwrap(), [0.75, 0.25]);
        assert_eq!(nearest_to([3.0, -1.0], &triangle).unwrap(), [1.0, 0.0]);
    }

    #[test]
    fn it_copes_with_dependent_rows() {
        let corner = [([1.0, 0.0], 0.0), ([0.0, 1.0], 0.0), ([1.0, 1.0], 0.0), ([2.0, 0.0], 0.0)];
        assert_eq!(nearest_to([-1.0, -2.0], &corner).unwrap(), [0.0, 0.0]);
    }

    #[test]
    fn it_refuses_rows_that_contradict_each_other() {
        assert_eq!(nearest_to([0.0, 0.0], &[([1.0, 0.0], -1.0), ([-1.0, 0.0], 0.0)]), None);
    }
}
