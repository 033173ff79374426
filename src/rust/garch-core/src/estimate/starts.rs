//! Whole starts, from the dynamics that a variance equation proposes.

use super::space::Space;
use crate::autodiff::Scalar;
use crate::likelihood::Likelihood;
use crate::sample::Units;
use crate::variance::Guess;

pub(super) struct Starts<'a> {
    pub space: &'a Space<'a>,
    /// The mean by least squares, and the distribution's defaults.
    pub base: Vec<f64>,
    residual_variance: f64,
}

impl<'a> Starts<'a> {
    pub fn new(space: &'a Space<'a>) -> Self {
        let Likelihood { model, sample } = space.likelihood;
        let (mut base, variance) = model.mean.least_squares(sample);
        base.extend(model.parameters[base.len()..].iter().map(|parameter| parameter.start));
        Self { space, base, residual_variance: variance.max(1e-10) }
    }

    pub fn within<'b>(&self, space: &'b Space<'b>) -> Starts<'b> {
        Starts { space, base: self.base.clone(), residual_variance: self.residual_variance }
    }

    /// The given variance equation, with the mean and the distribution of `like` or the defaults.
    pub fn with_variance(&self, own: &[f64], like: Option<&[f64]>) -> Vec<f64> {
        let model = self.space.likelihood.model;
        let mut own = Scalar::constants(own);
        model.variance.rescale(&mut own, &Units::of_returns(self.residual_variance.sqrt()));
        let mut start = self.base.clone();
        start[model.own()].copy_from_slice(&Scalar::values(&own));
        if let Some(like) = like {
            start[model.law_positions()].copy_from_slice(&like[model.law_positions()]);
            if !model.mean.has_volatility() {
                start[..model.mean.count()].copy_from_slice(&like[..model.mean.count()]);
            }
        }
        start
    }

    /// The likeliest of the usual starts.
    pub fn usual(&self) -> Vec<f64> {
        let variance = &self.space.likelihood.model.variance;
        let starts = Guess::USUAL.map(|guess| self.with_variance(&variance.start(&guess), None));
        let rated = starts.into_iter().map(|start| (self.space.loglik(&start), start));
        rated.min_by(|a, b| b.0.total_cmp(&a.0)).expect("there are usual starts").1
    }

    /// The usual start with the user's starting values.
    pub fn requested(&self) -> Vec<f64> {
        let settings = &self.space.likelihood.model.settings;
        let mut start = Scalar::constants(&self.usual());
        self.space.impose(&mut start, |i| settings[i].fixed.or(settings[i].start));
        Scalar::values(&start)
    }
}
