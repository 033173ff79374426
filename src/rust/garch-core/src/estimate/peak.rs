//! The end of a climb.

use super::space::Space;
use super::step::Point;
use crate::autodiff::Scalar;
use crate::likelihood::Likelihood;

/// A constraint with a smaller margin than this counts as binding.
const BINDING: f64 = 1e-9;

/// Where a climb ended, for the standardised sample.
#[derive(Clone, Debug)]
pub struct Peak {
    pub coefficients: Vec<f64>,
    pub loglik: f64,
    /// Whether the optimality conditions were verified.
    pub converged: bool,
    /// The coefficients on a bound, and the constraints that bind.
    pub bounds: Vec<String>,
    /// Whether a precautionary constraint binds.
    pub(super) held_back: bool,
    /// The position in the space that was searched, and the derivatives of the cost near it.
    position: Vec<f64>,
    pub(super) cost: Scalar,
}

impl Peak {
    pub(super) fn new(space: &Space, position: Vec<f64>, cost: Scalar, converged: bool) -> Self {
        let coefficients = space.coefficients(&position, true);
        let mut binding = space.constraints(&coefficients);
        binding.retain(|constraint| constraint.margin.value() < BINDING);
        let parameters = &space.likelihood.model.parameters;
        let near = |x: f64, bound: f64| {
            (x - bound).abs() <= 1e-13 + 1e-8 * bound.abs() && bound.is_finite()
        };
        let bounded = (0..space.size())
            .filter(|&k| near(position[k], space.lower[k]) || near(position[k], space.upper[k]));
        let mut bounds = Vec::from_iter(bounded.map(|k| parameters[space.moving[k]].name.clone()));
        bounds.extend(binding.iter().map(|constraint| constraint.name.to_string()));
        bounds.dedup();
        let held_back = binding.iter().any(|constraint| constraint.precautionary);
        Self {
            coefficients: Scalar::values(&coefficients),
            loglik: -cost.value(),
            converged,
            bounds,
            held_back,
            position,
            cost,
        }
    }

    /// Whether a point is so close below this peak, and so well described by its quadratic, that
    /// climbing on would only find the peak again.
    pub(super) fn attracts(&self, point: &Point) -> bool {
        let gap = point.cost.value() - self.cost.value();
        if !self.converged || !(-1e-5..1.0).contains(&gap) {
            return false;
        }
        let offset = difference(&point.position, &self.position);
        let ([slope, bend], [far_slope, _]) =
            (along(&self.cost, &offset), along(&point.cost, &offset));
        let agrees =
            |actual: f64, predicted: f64| (actual - predicted).abs() <= 0.3 * actual.abs() + 1e-5;
        agrees(gap, slope + 0.5 * bend) && agrees(far_slope, slope + bend)
    }

    /// Whether the peak is an artefact rather than an estimate: a filter that amplifies its own
    /// errors, or a variance that has been steered to nothing at the odd return that the mean
    /// happens to fit. Such a likelihood has no upper limit, and its regular maxima are what is
    /// wanted, as for a mixture of normal laws.
    pub(super) fn is_spurious(&self, likelihood: Likelihood) -> bool {
        let model = likelihood.model;
        let filtered = likelihood.evaluate(&Scalar::constants(&self.coefficients)).filtered;
        let sigma = &filtered.sigma;
        let beside = |t: usize| *sigma.get(t).unwrap_or(&0.0);
        let is_dip = |&t: &usize| {
            sigma[t] < 0.01 * beside(t.wrapping_sub(1)).max(beside(t + 1))
                && filtered.logliks[t] > 4.0
        };
        (1..=model.mean.count() + 2).contains(&(0..sigma.len()).filter(is_dip).count())
            || super::ridge::exploits_startup(likelihood, self)
            || !sigma.iter().all(|&sigma| sigma > 0.0 && sigma.is_finite())
            || !model
                .variance
                .is_invertible(model.parts(&self.coefficients).own, &filtered.standardised())
    }
}

pub(super) fn difference(to: &[f64], from: &[f64]) -> Vec<f64> {
    to.iter().zip(from).map(|(to, from)| to - from).collect()
}

/// The first and second derivatives along a step.
pub(super) fn along(cost: &Scalar, step: &[f64]) -> [f64; 2] {
    let inner = |row: &[f64]| row.iter().zip(step).map(|(a, b)| a * b).sum::<f64>();
    [inner(cost.gradient()), inner(&Vec::from_iter(cost.hessian().chunks(step.len()).map(inner)))]
}
