//! Hansen, Huang and Shek's (2012) realized GARCH, with a realized measure `x`:
//! `ln s^2 = omega + alpha ln x + beta ln s^2` and
//! `ln x = xi + delta ln s^2 + eta11 z + eta21 (z^2 - 1) + lambda u`.

use super::{Equation, Expectation, Guess, Innovations, Linear, Link, Measurement, Order, Shock};
use super::{Source, Variance, split};
use crate::autodiff::{Scalar, kernel};
use crate::parameter::Parameter;
use crate::sample::Units;

pub struct Realized(pub Order);

impl Realized {
    /// The alphas, the betas, the two etas, and delta, lambda and xi.
    fn parts<'a>(&self, own: &'a [Scalar]) -> ([&'a [Scalar]; 3], [&'a Scalar; 3]) {
        let [alpha, beta, eta, rest] = split(&own[1..], [self.0.p, self.0.q, 2, 3]);
        ([alpha, beta, eta], [&rest[0], &rest[1], &rest[2]])
    }
}

impl Variance for Realized {
    fn parameters(&self) -> Vec<Parameter> {
        let free = |stem, count| Parameter::lags(stem, count, f64::NEG_INFINITY, f64::INFINITY);
        let [omega, eta1, eta2, delta, xi] =
            ["omega", "eta11", "eta21", "delta", "xi"].map(Parameter::unbounded);
        let measurement =
            vec![eta1, eta2, delta, Parameter::new("lambda", 1e-6, f64::INFINITY, 0.4), xi];
        [vec![omega], free("alpha", self.0.p), free("beta", self.0.q), measurement].concat()
    }

    fn order(&self) -> Order {
        self.0
    }

    fn link(&self, _: &[Scalar]) -> Link {
        Link::LogVariance
    }

    fn equation(&self, own: &[Scalar], _: &Innovations) -> Equation {
        let ([alpha, beta, eta], [delta, lambda, xi]) = self.parts(own);
        let leverage = Shock::with_state(
            kernel!([e, h], [eta1, eta2], {
                let z = e * (h * -0.5).exp();
                eta1 * z + eta2 * (z.square() - 1.0)
            }),
            eta,
            Expectation::Constant(0.0.into()),
        );
        let state = Linear::new(&own[0]).lags(Source::Measurement, alpha).lags(Source::State, beta);
        let mean = Linear::new(xi).term(Source::State, 0, delta).term(Source::Shock(0), 0, 1.0);
        let measurement = Some(Measurement { mean, noise: lambda.clone() });
        Equation { measurement, ..Equation::new(state, vec![leverage]) }
    }

    fn start(&self, guess: &Guess) -> Vec<f64> {
        // Delta is near 1 for a realized variance and near 1/2 for a realized volatility.
        let delta = if guess.memory > 0.9 { 1.0 } else { 0.5 };
        let alpha = guess.spread((guess.reaction + 0.4 * guess.memory) / delta, self.0.p);
        let beta = guess.spread(0.6 * guess.memory, self.0.q);
        [vec![-0.1], alpha, beta, vec![0.0, 0.0, delta, 0.5 * delta, 0.3 * delta]].concat()
    }

    fn has_measurement(&self) -> bool {
        true
    }

    fn rescale(&self, own: &mut [Scalar], units: &Units) {
        let ([alpha, beta, _], [delta, _, xi]) = self.parts(own);
        let (state_shift, measure_shift) = (2.0 * units.returns.ln(), units.realized.ln());
        let xi = xi + measure_shift - delta * state_shift;
        own[0] = &own[0] + (1.0 - beta.iter().sum::<Scalar>()) * state_shift
            - alpha.iter().sum::<Scalar>() * measure_shift;
        own[own.len() - 1] = xi;
    }
}
