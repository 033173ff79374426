//! Hentschel's (1995) family, with `x = z - eta2`:
//! `s^lambda = omega + alpha s^lambda (|x| - eta1 x)^lambda + beta s^lambda`.
//! As in rugarch, `|x|` is smoothed to `sqrt(x^2 + 1e-6)`.

use super::{Equation, Expectation, Guess, Innovations, Linear, Link, Order, Shock, Source};
use super::{Variance, alphas, betas, omega, power, split};
use crate::autodiff::{Kernel, Real, Scalar, kernel};
use crate::parameter::Parameter;
use crate::{Error, Result};

pub struct Family {
    order: Order,
    rotates: bool,
    shifts: bool,
    /// `None` where lambda is a coefficient.
    power: Option<f64>,
}

impl Family {
    pub fn new(order: Order, submodel: &str) -> Result<Self> {
        let (rotates, shifts, power) = match submodel {
            "GARCH" => (false, false, Some(2.0)),
            "TGARCH" => (true, false, Some(1.0)),
            "AVGARCH" => (true, true, Some(1.0)),
            "NGARCH" => (false, false, None),
            "NAGARCH" => (false, true, Some(2.0)),
            "APARCH" => (true, false, None),
            "GJRGARCH" => (true, false, Some(2.0)),
            "ALLGARCH" => (true, true, None),
            _ => return Err(Error::Model(format!("The family has no submodel \"{submodel}\"."))),
        };
        Ok(Self { order, rotates, shifts, power })
    }

    /// The numbers of rotations and of shifts.
    fn counts(&self) -> [usize; 2] {
        [self.rotates, self.shifts].map(|present| self.order.p * usize::from(present))
    }

    fn lambda(&self, own: &[Scalar]) -> Scalar {
        self.power.map_or_else(|| own[own.len() - 1].clone(), Scalar::from)
    }
}

#[inline(always)]
fn news<T: Real>(z: T, rotation: T, shift: T) -> T {
    let x = z - shift;
    (x.square() + 1e-6).sqrt() - rotation * x
}

fn shock(rotation: Scalar, shift: Scalar, power: Scalar) -> Shock {
    let given = [rotation.clone(), shift.clone(), power.clone()];
    let (kernel, given): (&dyn Kernel, _) = match Link::power(&power) {
        Link::Deviation => (kernel!([e, h], [a, b], h * news(e / h, a, b)), &given[..2]),
        Link::Variance => {
            (kernel!([e, h], [a, b], h * news(e * h.inverse_sqrt(), a, b).square()), &given[..2])
        }
        _ => {
            (kernel!([e, h], [a, b, d], h * news(e * (h.ln() / -d).exp(), a, b).pow(d)), &given[..])
        }
    };
    Shock::with_state(kernel, given, Expectation::Moment { power, rotation, shift })
}

impl Variance for Family {
    fn parameters(&self) -> Vec<Parameter> {
        let [rotations, shifts] = self.counts();
        let eta1 = super::rotations("eta1", rotations);
        let eta2 = Parameter::lags("eta2", shifts, -10.0, 10.0);
        let lambda = Vec::from_iter(self.power.is_none().then(|| power("lambda")));
        [vec![omega()], alphas(self.order.p), betas(self.order.q), eta1, eta2, lambda].concat()
    }

    fn order(&self) -> Order {
        self.order
    }

    fn link(&self, own: &[Scalar]) -> Link {
        Link::power(&self.lambda(own))
    }

    fn equation(&self, own: &[Scalar], _: &Innovations) -> Equation {
        let (Order { p, q }, [rotations, shifts]) = (self.order, self.counts());
        let [alpha, beta, eta1, eta2] = split(&own[1..], [p, q, rotations, shifts]);
        let or_zero = |etas: &[Scalar], i: usize| etas.get(i).cloned().unwrap_or_default();
        let shocks = (0..p).map(|i| shock(or_zero(eta1, i), or_zero(eta2, i), self.lambda(own)));
        Equation::new(
            Linear::new(&own[0]).lags(Source::State, beta).shock_per_lag(alpha),
            shocks.collect(),
        )
    }

    fn start(&self, guess: &Guess) -> Vec<f64> {
        let [rotations, shifts] = self.counts();
        let lambda = self.power.unwrap_or(guess.power);
        // With both, either can supply the asymmetry; the flag for late lags picks which.
        let by_shift = self.shifts && (!self.rotates || !guess.late);
        let (rotation, shift) =
            if by_shift { (0.0, guess.asymmetry) } else { (guess.asymmetry, 0.0) };
        let (omega, mut alpha, beta) =
            guess.powered(self.order, lambda, rotation * f64::from(self.rotates));
        alpha.iter_mut().for_each(|alpha| *alpha /= (1.0 + shift * shift).powf(lambda / 2.0));
        let lambda = Vec::from_iter(self.power.is_none().then_some(lambda));
        [vec![omega], alpha, beta, vec![rotation; rotations], vec![shift; shifts], lambda].concat()
    }

    fn is_rough(&self, own: &[f64]) -> bool {
        self.power.unwrap_or(own[own.len() - 1]) < 2.0
    }
}
