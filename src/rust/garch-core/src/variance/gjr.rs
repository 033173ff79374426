//! Glosten, Jagannathan and Runkle (1993):
//! `s^2 = omega + (alpha + gamma [e < threshold]) e^2 + beta s^2`.

use super::{Equation, Expectation, Guess, Innovations, Linear, Order, Shock, Source, Variance};
use super::{alphas, betas, omega, split};
use crate::autodiff::{Scalar, kernel};
use crate::parameter::{Constraint, Parameter};
use crate::sample::Units;

pub struct Gjr {
    pub order: Order,
    /// Whether the threshold is a coefficient, rather than zero.
    pub threshold: bool,
}

impl Gjr {
    fn parts<'a>(&self, own: &'a [Scalar]) -> [&'a [Scalar]; 4] {
        let Order { p, q } = self.order;
        split(&own[1..], [p, p, q, usize::from(self.threshold)])
    }
}

impl Variance for Gjr {
    fn parameters(&self) -> Vec<Parameter> {
        let Order { p, q } = self.order;
        let gammas = Parameter::lags("gamma", p, f64::NEG_INFINITY, f64::INFINITY);
        let threshold = self
            .threshold
            .then(|| Parameter { stepwise: true, ..Parameter::unbounded("threshold") });
        [vec![omega()], alphas(p), gammas, betas(q), Vec::from_iter(threshold)].concat()
    }

    fn order(&self) -> Order {
        self.order
    }

    fn equation(&self, own: &[Scalar], _: &Innovations) -> Equation {
        let [alpha, gamma, beta, threshold] = self.parts(own);
        let threshold = threshold.first().map_or(0.0, Scalar::value);
        let below = Shock::of_residual(
            kernel!([e], [limit], e.square() * f64::from(e.value() < limit.value())),
            &[threshold.into()],
            Expectation::SquareBelow { threshold },
        );
        let state = Linear::new(&own[0])
            .lags(Source::Shock(0), alpha)
            .lags(Source::Shock(1), gamma)
            .lags(Source::State, beta);
        Equation::new(state, vec![Shock::square(), below])
    }

    fn start(&self, guess: &Guess) -> Vec<f64> {
        let (omega, reaction, beta) = guess.garch(self.order);
        let alpha = reaction.iter().map(|reaction| reaction * (1.0 - guess.asymmetry)).collect();
        let gamma = reaction.iter().map(|reaction| 2.0 * reaction * guess.asymmetry).collect();
        [vec![omega], alpha, gamma, beta, vec![0.0; usize::from(self.threshold)]].concat()
    }

    fn constraints(&self, own: &[Scalar]) -> Vec<Constraint> {
        let [alpha, gamma, ..] = self.parts(own);
        let response = |i: usize| {
            Constraint::new(format!("alpha{0} + gamma{0}", i + 1), &alpha[i] + &gamma[i])
        };
        (0..self.order.p).map(response).collect()
    }

    fn is_rough(&self, own: &[f64]) -> bool {
        self.threshold && own[own.len() - 1] != 0.0
    }

    fn rescale(&self, own: &mut [Scalar], units: &Units) {
        own[0] = &own[0] * units.returns.powi(2);
        if let Some(threshold) = own.last_mut().filter(|_| self.threshold) {
            *threshold = &*threshold * units.returns;
        }
    }
}
