//! Fitting and filtering in the user's units: the two ways to a [`Fit`].

mod cautions;
mod errors;

pub use cautions::Caution;
use errors::Assessment;
pub use errors::Errors;

use crate::artefact::Artefact;
use crate::estimate::{Peak, maximise};
use crate::graph::release_large_buffers;
use crate::inference::Inference;
use crate::likelihood::{Filtered, Likelihood};
use crate::model::Model;
use crate::sample::{Data, Sample};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Converged,
    /// Converged, with a bound or a constraint binding.
    Boundary,
    NotConverged,
    Unbounded,
    /// Nothing was estimated.
    Fixed,
}

impl Status {
    pub fn label(self) -> &'static str {
        match self {
            Self::Converged => "converged",
            Self::Boundary => "boundary",
            Self::NotConverged => "not converged",
            Self::Unbounded => "unbounded",
            Self::Fixed => "fixed",
        }
    }

    pub fn message(self, bounds: &[String]) -> String {
        match self {
            Self::Converged => "Converged: the conditions for a maximum hold.".into(),
            Self::Boundary => format!("Converged on a bound: {}.", bounds.join(", ")),
            Self::NotConverged => "Not converged: the estimates are the best found, but the conditions for a maximum could not be verified. Try a simpler model or a longer series.".into(),
            Self::Unbounded => "The likelihood is unbounded: it grows without limit as the density collapses on returns that the mean fits exactly, such as a run of zeros. The estimates are not a maximum. Remove periods without trading, or use less frequent data.".into(),
            Self::Fixed => "Nothing was estimated: every coefficient is fixed.".into(),
        }
    }
}

pub struct Fit {
    pub coefficients: Vec<f64>,
    pub loglik: f64,
    pub filtered: Filtered,
    pub status: Status,
    pub bounds: Vec<String>,
    pub cautions: Vec<Caution>,
    pub iterations: u64,
    pub starts: usize,
    pub inference: Inference,
    /// The coefficients at each local maximum that was found, to start a similar fit from.
    pub peaks: Vec<Vec<f64>>,
}

/// Local maxima further below the highest than this cannot overtake it on a similar sample.
const RIVAL_GAP: f64 = 8.0;
/// A longer series does not fit in cache, and is started from a fit to its first tenth.
const LONG_SERIES: usize = 150_000;

/// Estimates a model. `previous` may hold the [`Fit::peaks`] of a similar sample.
pub fn fit(model: &Model, data: &Data, errors: &Errors, previous: &[Vec<f64>]) -> Result<Fit> {
    refit(model, data, errors, previous, false)
}

/// As [`fit`]. `is_recent` says that nearly the same sample has been searched, so that following
/// the `previous` peaks is enough, unless the new data disturb them.
pub fn refit(
    model: &Model,
    data: &Data,
    errors: &Errors,
    previous: &[Vec<f64>],
    is_recent: bool,
) -> Result<Fit> {
    let periods = data.returns.len();
    if model.free().is_empty() {
        return filter(model, &model.fixed_coefficients()?, data, periods, errors);
    }
    model.check_data(data)?;
    model.check_settings()?;
    check_information(model, data)?;
    let pilot = (previous.is_empty() && periods > LONG_SERIES)
        .then(|| fit(model, &data.rows(0..periods / 10), &Errors::default(), &[]).ok())
        .flatten()
        .map(|pilot| pilot.peaks);

    let sample = Sample::new(data, periods);
    let likelihood = Likelihood { model, sample: &sample };
    let standardise = |peak: &Vec<f64>| model.rescaled_values(peak, &sample.units.inverse());
    let previous = Vec::from_iter(pilot.as_deref().unwrap_or(previous).iter().map(standardise));
    let estimate = maximise(likelihood, &previous, is_recent)?;
    let peaks = &estimate.peaks;

    // At a degenerate peak, the rounding in a change of units can push a variance below zero. The
    // last resort is the winner with a slightly higher intercept.
    let mut lifted = peaks[0].clone();
    lifted.coefficients[model.own().start] += 1e-9;
    let mut fits = peaks.iter().chain([&lifted]).map(|peak| at_peak(likelihood, peak, errors));
    let first = fits.next().expect("a search ends with a peak or an error");
    let best = first.or_else(|error| fits.flatten().next().map(Fit::unverified).ok_or(error))?;
    let rivals = peaks.iter().filter(|peak| {
        peak.loglik > peaks[0].loglik - RIVAL_GAP && peak.artefact == peaks[0].artefact
    });
    Ok(Fit {
        iterations: estimate.iterations,
        starts: estimate.starts,
        cautions: cautions::about(likelihood, &estimate),
        peaks: rivals.map(|peak| in_units(likelihood, peak)).collect(),
        ..best
    })
}

impl Fit {
    fn unverified(self) -> Self {
        let status =
            if self.status == Status::Unbounded { self.status } else { Status::NotConverged };
        Self { status, ..self }
    }
}

fn in_units(likelihood: Likelihood, peak: &Peak) -> Vec<f64> {
    let Likelihood { model, sample } = likelihood;
    let values = model.rescaled_values(&peak.coefficients, &sample.units);
    values
        .into_iter()
        .zip(&model.settings)
        .map(|(value, setting)| setting.fixed.unwrap_or(value))
        .collect()
}

fn at_peak(likelihood: Likelihood, peak: &Peak, errors: &Errors) -> Result<Fit> {
    let fit = describe(likelihood, &in_units(likelihood, peak), errors, Some(peak))?;
    let unit = likelihood.sample.units.returns;
    // A maximum whose height depends on rounding is not verified.
    let height = fit.loglik + likelihood.observations() as f64 * unit.ln();
    let verified = peak.converged && (height - peak.loglik).abs() < 1e-4;
    let held = peak.held.iter().map(|&i| likelihood.model.parameters[i].name.clone());
    let bounds = Vec::from_iter(held.chain(peak.bounds.iter().cloned()));
    let status = match (verified, bounds.is_empty()) {
        (true, true) => Status::Converged,
        _ if peak.artefact == Some(Artefact::Collapse) => Status::Unbounded,
        (true, false) => Status::Boundary,
        (false, _) => Status::NotConverged,
    };
    Ok(Fit { status, bounds, ..fit })
}

/// Runs a model over data. Only the first `known` periods affect how the recursion starts.
pub fn filter(
    model: &Model,
    coefficients: &[f64],
    data: &Data,
    known: usize,
    errors: &Errors,
) -> Result<Fit> {
    model.check_data(data)?;
    describe(
        Likelihood { model, sample: &Sample::new(data, known.max(1)) },
        coefficients,
        errors,
        None,
    )
}

/// The scores that a [`fit`] with errors for all its estimates had, from its coefficients.
pub fn scores(model: &Model, coefficients: &[f64], data: &Data) -> Result<Vec<f64>> {
    let errors = Errors::of_estimates(model, 0);
    Ok(filter(model, coefficients, data, data.returns.len(), &errors)?.inference.scores)
}

fn check_information(model: &Model, data: &Data) -> Result<()> {
    let (periods, free, order) = (data.returns.len(), model.free().len(), model.variance.order());
    let lags = model.mean.ar.max(model.mean.ma).max(order.p).max(order.q);
    let needed = free + lags.max(model.conventions.conditioned) + 2;
    if periods < needed {
        let text = format!(
            "{periods} observations are too few to estimate {free} coefficients. Give at least {needed}, and preferably several hundred."
        );
        return Err(Error::Data(text));
    }
    if data.returns.iter().all(|&y| y == data.returns[0]) {
        return Err(Error::Data("The series is constant, so it has no variance to model.".into()));
    }
    Ok(())
}

/// The series and the standard errors at coefficients in the user's units.
fn describe(
    likelihood: Likelihood,
    coefficients: &[f64],
    errors: &Errors,
    peak: Option<&Peak>,
) -> Result<Fit> {
    let Likelihood { model, sample } = likelihood;
    let Assessment { coefficients: standard, loglik, mut filtered, inference } =
        errors.assess(likelihood, coefficients, peak);
    release_large_buffers();

    let implied = model.rescaled_values(&standard, &sample.units);
    let pick = |i: usize| if model.parameters[i].implied { implied[i] } else { coefficients[i] };
    let coefficients = Vec::from_iter((0..implied.len()).map(pick));
    if let Some(t) = filtered.first_failure() {
        return Err(model.variance_failure(&coefficients, &format!("at observation {}", t + 1)));
    }
    filtered.rescale(sample.units.returns);
    filtered.condition_on(model.conventions.conditioned);
    Ok(Fit {
        loglik: loglik - likelihood.observations() as f64 * sample.units.returns.ln(),
        inference,
        filtered,
        cautions: Vec::new(),
        status: Status::Fixed,
        bounds: Vec::new(),
        iterations: 0,
        starts: 0,
        peaks: Vec::new(),
        coefficients,
    })
}
