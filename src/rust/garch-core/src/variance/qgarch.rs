//! Sentana (1995): `s^2 = omega + alpha e^2 + phi e + beta s^2`.

use super::{Equation, Expectation, Guess, Innovations, Linear, Order, Shock, Source, Variance};
use super::{alphas, betas, omega, split};
use crate::autodiff::{Scalar, kernel};
use crate::parameter::{Constraint, Parameter};
use crate::sample::Units;

pub struct Qgarch(pub Order);

impl Qgarch {
    fn parts<'a>(&self, own: &'a [Scalar]) -> [&'a [Scalar]; 3] {
        split(&own[1..], [self.0.p, self.0.p, self.0.q])
    }
}

impl Variance for Qgarch {
    fn parameters(&self) -> Vec<Parameter> {
        let phis = Parameter::lags("phi", self.0.p, f64::NEG_INFINITY, f64::INFINITY);
        [vec![omega()], alphas(self.0.p), phis, betas(self.0.q)].concat()
    }

    fn order(&self) -> Order {
        self.0
    }

    fn equation(&self, own: &[Scalar], _: &Innovations) -> Equation {
        let [alpha, phi, beta] = self.parts(own);
        let residual =
            Shock::of_residual(kernel!([e], [], e), &[], Expectation::Constant(0.0.into()));
        let state = Linear::new(&own[0])
            .lags(Source::Shock(0), alpha)
            .lags(Source::Shock(1), phi)
            .lags(Source::State, beta);
        Equation::new(state, vec![Shock::square(), residual])
    }

    fn start(&self, guess: &Guess) -> Vec<f64> {
        let (omega, alpha, beta) = guess.garch(self.0);
        let share = omega / self.0.p as f64;
        let phi =
            alpha.iter().map(|alpha| -2.0 * guess.asymmetry * (alpha * share).sqrt()).collect();
        [vec![omega], alpha, phi, beta].concat()
    }

    /// `alpha e^2 + phi e` is never below `-phi^2 / (4 alpha)`, which omega must cover.
    fn constraints(&self, own: &[Scalar]) -> Vec<Constraint> {
        let [alpha, phi, _] = self.parts(own);
        let dip = |(alpha, phi): (&Scalar, &Scalar)| phi * phi / ((alpha + 1e-9) * 4.0);
        vec![Constraint::new(
            "positive variance",
            &own[0] * (1.0 - 1e-6) - alpha.iter().zip(phi).map(dip).sum::<Scalar>(),
        )]
    }

    fn rescale(&self, own: &mut [Scalar], units: &Units) {
        own[0] = &own[0] * units.returns.powi(2);
        own[1 + self.0.p..][..self.0.p].iter_mut().for_each(|phi| *phi = &*phi * units.returns);
    }
}
