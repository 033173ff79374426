//! Bollerslev (1986): `s^2 = omega + alpha e^2 + beta s^2`.

use super::{Equation, Guess, Innovations, Linear, Order, Shock, Source, Variance};
use super::{alphas, betas, omega, split};
use crate::autodiff::Scalar;
use crate::parameter::Parameter;

pub struct Garch(pub Order);

impl Variance for Garch {
    fn parameters(&self) -> Vec<Parameter> {
        [vec![omega()], alphas(self.0.p), betas(self.0.q)].concat()
    }

    fn order(&self) -> Order {
        self.0
    }

    fn equation(&self, own: &[Scalar], _: &Innovations) -> Equation {
        let [alpha, beta] = split(&own[1..], [self.0.p, self.0.q]);
        let state = Linear::new(&own[0]).lags(Source::Shock(0), alpha).lags(Source::State, beta);
        Equation::new(state, vec![Shock::square()])
    }

    fn start(&self, guess: &Guess) -> Vec<f64> {
        let (omega, alpha, beta) = guess.garch(self.0);
        [vec![omega], alpha, beta].concat()
    }
}
