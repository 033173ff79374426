//! The end of a climb, and its judgement.

use super::doubt::is_in_doubt;
use super::space::Space;
use crate::artefact::Artefact;
use crate::autodiff::Scalar;
use crate::likelihood::{Filtered, Likelihood};
use crate::optimise::{Objective, Point, Summit};

/// A log density above this needs a sigma under a hundredth of the returns' own, or a very sharp peak.
const SPIKE: f64 = 4.0;

/// Where a climb ended, for the standardised sample.
#[derive(Clone, Debug)]
pub struct Peak {
    pub coefficients: Vec<f64>,
    pub loglik: f64,
    /// Whether the optimality conditions were verified.
    pub converged: bool,
    /// The coefficients on a bound, and the constraints that bind.
    pub bounds: Vec<String>,
    pub artefact: Option<Artefact>,
    /// The coefficients that were held at zero, because the model with them has no regular peak.
    pub held: Vec<usize>,
    /// The log-likelihood from which it was climbed.
    pub(super) foot: f64,
    /// Whether it may have a higher rival.
    pub(super) is_in_doubt: bool,
    /// Whether a precautionary constraint binds.
    pub(super) held_back: bool,
    pub(super) summit: Summit,
}

impl Peak {
    pub(super) fn new(space: &Space, summit: Summit) -> Self {
        let (point, likelihood) = (&summit.point, space.likelihood);
        let name = |k: usize| likelihood.model.parameters[space.moving[k]].name.clone();
        let mut bounds = Vec::from_iter(point.bounded(space).into_iter().map(name));
        bounds.extend(point.binding().map(|constraint| constraint.name.to_string()));
        bounds.dedup();
        let held_back = point.binding().any(|constraint| constraint.precautionary);
        let coefficients = space.values(&point.position);
        let filtered = likelihood.evaluate(&Scalar::constants(&coefficients)).filtered;
        let is_interior = summit.converged && bounds.is_empty();
        Self {
            loglik: -point.cost.value(),
            converged: summit.converged,
            artefact: artefact(likelihood, &coefficients, &filtered, is_interior),
            is_in_doubt: is_in_doubt(likelihood.model, &coefficients, filtered),
            coefficients,
            bounds,
            held: Vec::new(),
            foot: f64::NEG_INFINITY,
            held_back,
            summit,
        }
    }

    /// A peak that was not reached by Newton's method.
    pub(super) fn at(space: &Space, coefficients: &[f64], loglik: f64, converged: bool) -> Self {
        let position = space.position(coefficients);
        let (constraints, cost) = (space.constraints(&position), (-loglik).into());
        Self::new(space, Summit { point: Point { position, cost, constraints }, converged })
    }
}

/// The likelihood has no upper limit near a dip or a collapse, and its regular maxima are what is
/// wanted, as for a mixture of normal distributions.
fn artefact(
    Likelihood { model, sample }: Likelihood,
    coefficients: &[f64],
    filtered: &Filtered,
    is_interior: bool,
) -> Option<Artefact> {
    let Filtered { sigma, logliks, residuals, .. } = filtered;
    let periods = if filtered.loglik_range()[1] > SPIKE { sigma.len() } else { 0 };
    let spikes = |height: f64| (0..periods).filter(move |&t| logliks[t] > height);
    let beside = |t: usize| *sigma.get(t).unwrap_or(&0.0);
    let is_dip = |&t: &usize| sigma[t] < 0.01 * beside(t.wrapping_sub(1)).max(beside(t + 1));
    // Only the bounds on omega and on the shape keep a collapse finite.
    let tallest = if is_interior { Vec::new() } else { Vec::from_iter(spikes(2.0 * SPIKE)) };
    if tallest.iter().any(|&t| residuals[t].abs() < 1e-6)
        || tallest.windows(2).any(|pair| sample.returns[pair[0]] == sample.returns[pair[1]])
    {
        Some(Artefact::Collapse)
    } else if (1..=model.mean.count() + 2).contains(&spikes(SPIKE).filter(is_dip).count())
        || filtered.first_failure().is_some()
    {
        Some(Artefact::Dip)
    } else {
        let own = model.variance.artefact(model.parts(coefficients).own, residuals, sigma);
        own.or_else(|| model.mean.artefact(coefficients, sample))
    }
}
