//! Observations, as given and standardised.

use std::ops::Range;

use crate::autodiff::BLOCK;
use crate::simd::{dot, sum, vectorised};

/// Regressors, as columns.
#[derive(Clone, Default)]
pub struct Regressors<'a> {
    pub mean: Vec<&'a [f64]>,
    pub variance: Vec<&'a [f64]>,
}

impl Regressors<'_> {
    /// Those of the periods that the columns have.
    pub fn rows(&self, rows: Range<usize>) -> Self {
        let cut =
            |columns: &[_]| Vec::from_iter(columns.iter().map(|column| clipped(column, &rows)));
        Self { mean: cut(&self.mean), variance: cut(&self.variance) }
    }
}

fn clipped<'a>(column: &&'a [f64], rows: &Range<usize>) -> &'a [f64] {
    &column[rows.start.min(column.len())..rows.end.min(column.len())]
}

/// Observations in the user's units.
#[derive(Clone, Default)]
pub struct Data<'a> {
    pub returns: &'a [f64],
    pub regressors: Regressors<'a>,
    /// Empty where the model has no realized measure.
    pub realized: &'a [f64],
}

impl Data<'_> {
    pub fn rows(&self, rows: Range<usize>) -> Self {
        let (returns, realized) = (clipped(&self.returns, &rows), clipped(&self.realized, &rows));
        Self { returns, realized, regressors: self.regressors.rows(rows) }
    }
}

/// A factor for each series: the user's series is the standardised one times it.
#[derive(Clone, Debug)]
pub struct Units {
    pub returns: f64,
    pub realized: f64,
    pub mean_regressors: Vec<f64>,
    pub variance_regressors: Vec<f64>,
}

impl Units {
    /// Units in which only the returns change.
    pub fn of_returns(factor: f64) -> Self {
        Self {
            returns: factor,
            realized: 1.0,
            mean_regressors: Vec::new(),
            variance_regressors: Vec::new(),
        }
    }

    /// `spread` is the sample variance of the returns.
    fn of(data: &Data, spread: f64) -> Self {
        let usable = |size: f64| if size.is_normal() { size } else { 1.0 };
        let size = |column: &&[f64]| usable((dot(column, column) / column.len() as f64).sqrt());
        let log_realized =
            data.realized.iter().map(|x| x.ln()).sum::<f64>() / data.realized.len() as f64;
        Self {
            returns: usable(spread.sqrt()),
            realized: usable(log_realized.exp()),
            mean_regressors: data.regressors.mean.iter().map(size).collect(),
            variance_regressors: data.regressors.variance.iter().map(size).collect(),
        }
    }

    pub fn inverse(&self) -> Self {
        let invert = |factors: &[f64]| factors.iter().map(|factor| factor.recip()).collect();
        Self {
            returns: self.returns.recip(),
            realized: self.realized.recip(),
            mean_regressors: invert(&self.mean_regressors),
            variance_regressors: invert(&self.variance_regressors),
        }
    }
}

pub fn mean(values: &[f64]) -> f64 {
    vectorised(
        #[inline(always)]
        || sum(values) / values.len() as f64,
    )
}

/// The sum of squared deviations from the mean.
pub fn scatter(values: &[f64]) -> f64 {
    let (level, mut room) = (mean(values), [0.0; BLOCK]);
    vectorised(
        #[inline(always)]
        || {
            let mut total = 0.0;
            for block in values.chunks(BLOCK) {
                let deviations = &mut room[..block.len()];
                deviations.iter_mut().zip(block).for_each(|(out, value)| *out = value - level);
                total += dot(deviations, deviations);
            }
            total
        },
    )
}

fn scaled(values: &[f64], factor: f64) -> Vec<f64> {
    values.iter().map(|value| value * factor).collect()
}

/// Each column divided by its unit, if it has one.
fn standardised(columns: &[&[f64]], units: &[f64]) -> Vec<Vec<f64>> {
    let unit = |i: usize| units.get(i).unwrap_or(&1.0).recip();
    columns.iter().enumerate().map(|(i, column)| scaled(column, unit(i))).collect()
}

/// Observations of size about 1, so that nothing in the engine depends on the user's units.
pub struct Sample {
    pub units: Units,
    pub returns: Vec<f64>,
    pub mean_regressors: Vec<Vec<f64>>,
    pub variance_regressors: Vec<Vec<f64>>,
    pub log_realized: Vec<f64>,
    /// The leading periods from which the units and the start of the recursion are taken. Later
    /// observations change neither, so they leave earlier results as they were.
    pub known: usize,
    /// Over the known periods, as are the regressors' means.
    pub return_mean: f64,
    pub return_variance: f64,
    pub variance_regressor_means: Vec<f64>,
}

impl Sample {
    pub fn new(data: &Data, known: usize) -> Self {
        let known = known.min(data.returns.len());
        let squares = scatter(&data.returns[..known]);
        let units = Units::of(&data.rows(0..known), squares / (known as f64 - 1.0));
        let returns = scaled(data.returns, units.returns.recip());
        let mean_regressors = standardised(&data.regressors.mean, &units.mean_regressors);
        let variance_regressors =
            standardised(&data.regressors.variance, &units.variance_regressors);
        let means =
            |columns: &[Vec<f64>]| columns.iter().map(|column| mean(&column[..known])).collect();
        Self {
            log_realized: data.realized.iter().map(|x| (x / units.realized).ln()).collect(),
            return_mean: mean(&returns[..known]),
            return_variance: squares / (known as f64 * units.returns.powi(2)),
            returns,
            variance_regressor_means: means(&variance_regressors),
            mean_regressors,
            variance_regressors,
            known,
            units,
        }
    }

    pub fn periods(&self) -> usize {
        self.returns.len()
    }
}
