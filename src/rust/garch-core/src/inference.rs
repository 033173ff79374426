//! Covariances of the estimates: from the Hessian, from the scores, and the sandwich of the two.

use nalgebra::{DMatrix, DVector};

use crate::model::Model;
use crate::simd::{dot, vectorised};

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
    /// The reason for any NaN.
    pub note: String,
}

/// The derivatives of a log-likelihood at its maximum.
pub struct Curvature<'a> {
    pub model: &'a Model,
    pub positions: Vec<usize>,
    pub total: &'a crate::autodiff::Scalar,
    pub scores: Vec<f64>,
    /// The names of what is on a bound.
    pub bounds: &'a [String],
    pub rough: bool,
}

fn cross_products(columns: &[f64], size: usize) -> DMatrix<f64> {
    let columns = Vec::from_iter(columns.chunks((columns.len() / size.max(1)).max(1)));
    let mut products = DMatrix::zeros(size, size);
    for (i, j) in (0..columns.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        products[(i, j)] = vectorised(
            #[inline(always)]
            || dot(columns[i], columns[j]),
        );
    }
    products.fill_upper_triangle_with_lower_triangle();
    products
}

/// Newey and West's sum of autocovariances with Bartlett's weights, which equals the cross products
/// of the moving sums of `lags + 1` scores, divided by their number.
fn long_run_products(scores: &[f64], size: usize, lags: usize) -> DMatrix<f64> {
    let periods = scores.len() / size.max(1);
    let mut sums = vec![0.0; size * (periods + lags)];
    for (column, sums) in
        scores.chunks(periods.max(1)).zip(sums.chunks_mut((periods + lags).max(1)))
    {
        sums[..periods].copy_from_slice(column);
        crate::simd::add_scaled(&mut sums[(lags + 1).min(periods + lags)..], -1.0, column);
        crate::graph::recurse_forwards(sums, 1.0);
    }
    cross_products(&sums, size) / (lags + 1) as f64
}

/// The inverse over the `kept` rows, with zeros elsewhere; or else the rows that are to blame.
fn invert(information: &DMatrix<f64>, kept: &[usize]) -> Result<DMatrix<f64>, Vec<usize>> {
    let flat = Vec::from_iter(
        kept.iter()
            .copied()
            .filter(|&i| !information[(i, i)].is_normal() || information[(i, i)] < 0.0),
    );
    let mut inverse = DMatrix::zeros(information.nrows(), information.nrows());
    if !flat.is_empty() || kept.is_empty() {
        return if kept.is_empty() { Ok(inverse) } else { Err(flat) };
    }
    let scale = DVector::from_fn(kept.len(), |k, _| information[(kept[k], kept[k])].sqrt());
    let unit = DMatrix::from_fn(kept.len(), kept.len(), |a, b| {
        information[(kept[a], kept[b])] / (scale[a] * scale[b])
    });
    let regular = unit
        .clone()
        .cholesky()
        .map(|factor| factor.inverse())
        .filter(|inverse| inverse.amax() < 1e11);
    let Some(regular) = regular else {
        let eigen = unit.try_symmetric_eigen(f64::EPSILON, 1000).ok_or_else(|| kept.to_vec())?;
        let weakest = eigen.eigenvectors.column(eigen.eigenvalues.argmin().0);
        let blamed = Vec::from_iter(
            (0..kept.len()).filter(|&k| weakest[k].abs() >= 0.3 * weakest.amax()).map(|k| kept[k]),
        );
        return Err(if blamed.is_empty() { kept.to_vec() } else { blamed });
    };
    for (a, b) in (0..kept.len()).flat_map(|a| (0..kept.len()).map(move |b| (a, b))) {
        inverse[(kept[a], kept[b])] = regular[(a, b)] / (scale[a] * scale[b]);
    }
    Ok(inverse)
}

/// The inverse over as many rows as possible, and those rows. Rows on a bound go first.
fn invert_part(
    information: &DMatrix<f64>,
    mut kept: Vec<usize>,
    bounded: &[usize],
) -> (DMatrix<f64>, Vec<usize>) {
    loop {
        match invert(information, &kept) {
            Ok(inverse) => return (inverse, kept),
            Err(_) if kept.iter().any(|i| bounded.contains(i)) => {
                kept.retain(|i| !bounded.contains(i))
            }
            Err(blamed) => kept.retain(|i| !blamed.contains(i)),
        }
    }
}

fn masked(matrix: DMatrix<f64>, kept: &[usize]) -> DMatrix<f64> {
    matrix.map_with_location(
        |i, j, value| if kept.contains(&i) && kept.contains(&j) { value } else { f64::NAN },
    )
}

impl Curvature<'_> {
    fn names(&self, rows: impl IntoIterator<Item = usize>) -> String {
        self.model.names(rows.into_iter().map(|k| self.positions[k]))
    }

    /// Near a kink, one residual can dominate the Hessian of the mean's coefficients or give it the
    /// wrong sign. The scores estimate the same information, and take its place.
    fn mend_kinks(&self, information: &mut DMatrix<f64>, outer: &DMatrix<f64>) -> Option<String> {
        let in_mean = self.positions.iter().filter(|&&i| i < self.model.mean.count()).count();
        let erratic = |k: usize| !(1.0 / 3.0..3.0).contains(&(information[(k, k)] / outer[(k, k)]));
        (self.rough && (0..in_mean).any(erratic)).then(|| {
            information.rows_mut(0, in_mean).copy_from(&outer.rows(0, in_mean));
            information.columns_mut(0, in_mean).copy_from(&outer.columns(0, in_mean));
            format!("The likelihood has kinks in {}, so the scores stand in for that part of the Hessian.", self.names(0..in_mean))
        })
    }

    pub fn infer(self, robust_lags: usize) -> Inference {
        let size = self.positions.len();
        let parameter = |k: usize| &self.model.parameters[self.positions[k]];
        let hessian = DMatrix::from_fn(size, size, |i, j| {
            *self.total.hessian().get(i * size + j).unwrap_or(&0.0)
        });
        let outer = cross_products(&self.scores, size);
        let mut information = -&hessian;
        let mut notes = Vec::from_iter(self.mend_kinks(&mut information, &outer));

        let (stepwise, smooth): (Vec<_>, Vec<_>) = (0..size).partition(|&k| parameter(k).stepwise);
        let bounded =
            Vec::from_iter((0..size).filter(|&k| self.bounds.contains(&parameter(k).name)));
        let (bread, kept) = invert_part(&information, smooth.clone(), &bounded);
        let (from_scores, kept_by_scores) = invert_part(&outer, smooth.clone(), &bounded);
        let meat = if robust_lags == 0 {
            outer
        } else {
            long_run_products(&self.scores, size, robust_lags)
        };

        let (on_bound, flat): (Vec<_>, Vec<_>) =
            smooth.into_iter().filter(|k| !kept.contains(k)).partition(|k| bounded.contains(k));
        let reasons = [
            (stepwise, "the likelihood jumps in it, so it is found by profiling"),
            (on_bound, "the estimate is on a bound, where the Hessian is singular or indefinite"),
            (flat, "the Hessian is singular or indefinite, so the data do not identify the value"),
        ];
        for (rows, reason) in reasons.into_iter().filter(|(rows, _)| !rows.is_empty()) {
            notes.push(format!("No standard error for {}: {reason}.", self.names(rows)));
        }
        Inference {
            gradient: self.total.gradient().to_vec(),
            robust: masked(&bread * meat * &bread, &kept),
            from_hessian: masked(bread, &kept),
            from_scores: masked(from_scores, &kept_by_scores),
            note: notes.join(" "),
            positions: self.positions,
            scores: self.scores,
            hessian,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moving_sums_give_bartletts_weights() {
        let scores = Vec::from_iter((0..40).map(|t| f64::from(t * t).sin()));
        let (x, y) = scores.split_at(20);
        let weight = |s: usize, t: usize| (1.0 - s.abs_diff(t) as f64 / 4.0).max(0.0);
        let direct: f64 = (0..400).map(|k| weight(k / 20, k % 20) * x[k / 20] * y[k % 20]).sum();
        assert!((long_run_products(&scores, 2, 3)[(0, 1)] - direct).abs() < 1e-12);
    }

    #[test]
    fn only_the_rows_that_make_a_matrix_singular_are_lost() {
        let information =
            DMatrix::from_row_slice(3, 3, &[4.0, 0.0, 0.0, 0.0, 1.0, 2.0, 0.0, 2.0, 4.0]);
        let (inverse, kept) = invert_part(&information, vec![0, 1, 2], &[]);
        assert_eq!((inverse[(0, 0)], kept), (0.25, vec![0]));
        assert_eq!(invert_part(&information, vec![0, 1, 2], &[2]).1, [0, 1]);
    }
}
