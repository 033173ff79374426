//! Covariances of estimates: from the Hessian, from the scores, and the sandwich of the two. Nothing
//! here knows of a model.

mod inverse;
mod products;

use inverse::{Inverse, invert};
use nalgebra::{DMatrix, DVector};
use products::{cross_products, long_run_products};

use crate::autodiff::Scalar;
use crate::simd::add_scaled;

/// Matrices have a row for each of `positions`, and NaN where there is no standard error.
pub struct Inference {
    pub positions: Vec<usize>,
    pub gradient: Vec<f64>,
    pub hessian: DMatrix<f64>,
    /// A column for each coefficient.
    pub scores: Vec<f64>,
    pub from_hessian: DMatrix<f64>,
    pub from_scores: DMatrix<f64>,
    pub robust: DMatrix<f64>,
    /// The reason for any NaN, and whatever else the errors rest on.
    pub note: String,
}

/// The derivatives of a log-likelihood at its maximum. A row is an index into `positions`.
#[derive(Default)]
pub struct Curvature<'a> {
    /// The place of each estimate among all the coefficients.
    pub positions: Vec<usize>,
    pub names: Vec<&'a str>,
    pub total: Scalar,
    /// A column for each row.
    pub scores: Vec<f64>,
    /// The rows that are on a bound.
    pub bounded: Vec<usize>,
    /// The name and the gradient of each constraint that binds.
    pub binding: Vec<(String, Vec<f64>)>,
    /// Rows in which the likelihood has no curvature, so that they count as known; and why.
    pub held: Vec<(Vec<usize>, &'a str)>,
    /// Rows whose curvature would give a misleading error; and why.
    pub withheld: Vec<(Vec<usize>, &'a str)>,
    pub first_step: Option<FirstStep>,
}

/// A figure that was estimated beforehand, and whose error passes into the estimates.
pub struct FirstStep {
    /// The derivative of the gradient by it.
    pub effect: Vec<f64>,
    /// Each period's part of its error.
    pub influence: Vec<f64>,
}

/// An inverse, with the bounds that had to be taken as known for it to exist.
struct Covariance {
    inverse: Inverse,
    rests_on_bounds: bool,
}

impl Inference {
    /// The base-10 logarithm of the Hessian's condition number; NaN unless it is that of a maximum.
    pub fn digits_lost(&self) -> f64 {
        let usable = !self.hessian.is_empty() && self.hessian.iter().all(|value| value.is_finite());
        let values = usable.then(|| (-&self.hessian).symmetric_eigenvalues());
        values
            .filter(|values| values.min() > 0.0)
            .map_or(f64::NAN, |values| (values.max() / values.min()).log10())
    }
}

impl Curvature<'_> {
    fn list(&self, rows: &[usize]) -> String {
        Vec::from_iter(rows.iter().map(|&k| self.names[k])).join(", ")
    }

    fn is_held(&self, row: usize) -> bool {
        self.held.iter().any(|(rows, _)| rows.contains(&row))
    }

    /// Whether a row lacks an error for a reason that was given.
    fn is_excused(&self, row: usize) -> bool {
        self.is_held(row) || self.withheld.iter().any(|(rows, _)| rows.contains(&row))
    }

    /// Bounds are ignored where the information allows, as holding them would shrink the errors.
    fn covariance(&self, information: &DMatrix<f64>) -> Covariance {
        let size = self.names.len();
        let axis = |row: usize| DVector::from_fn(size, |k, _| f64::from(k == row));
        let mut normals = Vec::from_iter((0..size).filter(|&k| self.is_held(k)).map(axis));
        let inverse = invert(information, &normals);
        let unheld = self.bounded.iter().filter(|&&k| !self.is_held(k));
        if inverse.flat.is_empty() || unheld.clone().count() + self.binding.len() == 0 {
            return Covariance { inverse, rests_on_bounds: false };
        }
        normals.extend(unheld.map(|&k| axis(k)));
        normals.extend(self.binding.iter().map(|(_, normal)| DVector::from_row_slice(normal)));
        Covariance { inverse: invert(information, &normals), rests_on_bounds: true }
    }

    /// The rows that the bounds leave no freedom.
    fn pinned(&self, covariance: &Covariance, information: &DMatrix<f64>) -> Vec<usize> {
        let Covariance { inverse, rests_on_bounds } = covariance;
        let is_still = |k: usize| inverse.matrix[(k, k)] * information[(k, k)].abs() < 1e-9;
        let is_pinned =
            |&k: &usize| self.bounded.contains(&k) || (is_still(k) && !inverse.flat.contains(&k));
        (0..self.names.len()).filter(|_| *rests_on_bounds).filter(is_pinned).collect()
    }

    fn masked(&self, mut matrix: DMatrix<f64>, lost: [&[usize]; 2]) -> DMatrix<f64> {
        for k in 0..matrix.nrows() {
            if self.is_excused(k) || lost.iter().any(|rows| rows.contains(&k)) {
                matrix.fill_row(k, f64::NAN);
                matrix.fill_column(k, f64::NAN);
            }
        }
        matrix
    }

    fn note(&self, covariance: &Covariance, pinned: &[usize]) -> String {
        let unexcused =
            |rows: &[usize]| Vec::from_iter(rows.iter().copied().filter(|&k| !self.is_excused(k)));
        let found = [
            (unexcused(pinned), "the estimate is on a bound"),
            (
                unexcused(&covariance.inverse.flat),
                "the Hessian is singular or indefinite, so the data do not identify the value",
            ),
        ];
        let reasons = self.held.iter().chain(&self.withheld).chain(&found);
        let mut notes = Vec::from_iter(
            reasons
                .filter(|(rows, _)| !rows.is_empty())
                .map(|(rows, why)| format!("No standard error for {}: {why}.", self.list(rows))),
        );
        let is_known = |&k: &usize| self.is_held(k) || pinned.contains(&k);
        let mut known =
            Vec::from_iter((0..self.names.len()).filter(is_known).map(|k| self.names[k]));
        if covariance.rests_on_bounds {
            known.extend(self.binding.iter().map(|(name, _)| name.as_str()));
        }
        known.dedup();
        if !known.is_empty() {
            let known = known.join(", ");
            notes
                .push(format!("The other errors take {known} as known, so they may be too small."));
        }
        notes.join(" ")
    }

    /// The scores, with the error of the first step passed on to each.
    fn corrected_scores(&self) -> Option<Vec<f64>> {
        let FirstStep { effect, influence } = self.first_step.as_ref()?;
        let mut scores = self.scores.clone();
        for (column, &effect) in scores.chunks_mut(influence.len()).zip(effect) {
            add_scaled(column, effect, influence);
        }
        Some(scores)
    }

    pub fn infer(self, robust_lags: usize) -> Inference {
        let size = self.positions.len();
        let hessian = DMatrix::from_fn(size, size, |i, j| {
            *self.total.hessian().get(i * size + j).unwrap_or(&0.0)
        });
        let (information, outer) = (-&hessian, cross_products(&self.scores, size));
        let [by_hessian, by_scores] = [&information, &outer].map(|matrix| self.covariance(matrix));
        let corrected = self.corrected_scores();
        let meat = match (robust_lags, &corrected) {
            (0, None) => outer.clone(),
            (0, Some(scores)) => cross_products(scores, size),
            (lags, _) => long_run_products(corrected.as_ref().unwrap_or(&self.scores), size, lags),
        };
        let sandwich = |bread: &DMatrix<f64>| bread * &meat * bread;
        // After a first step, no inverse is a covariance by itself.
        let plain =
            |bread: &DMatrix<f64>| corrected.as_ref().map_or(bread.clone(), |_| sandwich(bread));
        let pinned = self.pinned(&by_hessian, &information);
        let lost = [&pinned[..], &by_hessian.inverse.flat];
        Inference {
            gradient: self.total.gradient().to_vec(),
            robust: self.masked(sandwich(&by_hessian.inverse.matrix), lost),
            from_hessian: self.masked(plain(&by_hessian.inverse.matrix), lost),
            from_scores: self.masked(
                plain(&by_scores.inverse.matrix),
                [&self.pinned(&by_scores, &outer), &by_scores.inverse.flat],
            ),
            note: self.note(&by_hessian, &pinned),
            positions: self.positions,
            scores: self.scores,
            hessian,
        }
    }
}
