//! Starting values for the mean, by least squares.

use nalgebra::{DMatrix, DVector};

use super::{Form, Mean};
use crate::sample::Sample;
use crate::simd::{add_scaled, dot};

/// The coefficients and the residuals. A slight ridge copes with collinear columns.
fn regress(response: &[f64], columns: &[&[f64]]) -> (Vec<f64>, Vec<f64>) {
    let (size, length) = (columns.len(), response.len());
    let ridge = |i, j| if i == j { 1.0 + 1e-12 } else { 1.0 };
    let products =
        DMatrix::from_fn(size, size, |i, j| ridge(i, j) * dot(&columns[i][..length], columns[j]));
    let targets = DVector::from_fn(size, |i, _| dot(response, columns[i]));
    let solution =
        products.cholesky().map_or(vec![0.0; size], |factor| factor.solve(&targets).data.into());
    let mut residuals = response.to_vec();
    columns.iter().zip(&solution).for_each(|(column, b)| add_scaled(&mut residuals, -b, column));
    (solution, residuals)
}

impl Mean {
    /// The coefficients, and the variance of the residuals that they leave.
    pub fn least_squares(&self, sample: &Sample) -> (Vec<f64>, f64) {
        let (ar, periods) = (self.ar, sample.periods());
        let ones = vec![1.0; if self.constant { periods } else { 0 }];
        let level = self.constant.then_some(&ones).into_iter().chain(&sample.mean_regressors);
        let (mut level, residuals, mut lags) = match self.form {
            Form::Deviation => {
                let (level, deviations) =
                    regress(&sample.returns, &Vec::from_iter(level.map(Vec::as_slice)));
                let lags = Vec::from_iter((1..=ar).map(|lag| &deviations[ar - lag..]));
                let (lags, residuals) = regress(&deviations[ar..], &lags);
                (level, residuals, lags)
            }
            Form::Intercept => {
                let lags = (1..=ar).map(|lag| &sample.returns[ar - lag..]);
                let columns = Vec::from_iter(lags.chain(level.map(|column| &column[ar..])));
                let (mut lags, residuals) = regress(&sample.returns[ar..], &columns);
                (lags.split_off(ar), residuals, lags)
            }
        };
        if self.constant {
            lags.insert(0, level.remove(0));
        }
        lags.resize(self.count() - self.regressors.len(), 0.0);
        lags.extend(level);
        let variance = dot(&residuals, &residuals) / residuals.len() as f64;
        (lags, variance)
    }
}
