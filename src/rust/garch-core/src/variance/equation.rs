//! The form that every variance model takes: a state `h`, a function of sigma, that is linear in
//! its own past and in past shock terms.

use crate::autodiff::{Kernel, Scalar, kernel};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    State,
    Component,
    /// The logarithm of a realized measure.
    Measurement,
    /// An index into [`Equation::shocks`].
    Shock(usize),
}

#[derive(Clone)]
pub struct Term {
    pub source: Source,
    pub lag: usize,
    pub weight: Scalar,
}

#[derive(Clone)]
pub struct Linear {
    pub intercept: Scalar,
    pub terms: Vec<Term>,
}

impl Linear {
    pub fn new(intercept: impl Into<Scalar>) -> Self {
        Self { intercept: intercept.into(), terms: Vec::with_capacity(4) }
    }

    pub fn term(mut self, source: Source, lag: usize, weight: impl Into<Scalar>) -> Self {
        self.terms.push(Term { source, lag, weight: weight.into() });
        self
    }

    /// Lags 1, 2, ... of one source.
    pub fn lags(mut self, source: Source, weights: &[Scalar]) -> Self {
        let term = |(weight, lag): (&Scalar, usize)| Term { source, lag, weight: weight.clone() };
        self.terms.extend(weights.iter().zip(1..=weights.len()).map(term));
        self
    }

    /// Shock 0 at lag 1, shock 1 at lag 2, and so on.
    pub fn shock_per_lag(self, weights: &[Scalar]) -> Self {
        let add = |linear: Self, (i, weight)| linear.term(Source::Shock(i), i + 1, weight);
        weights.iter().enumerate().fold(self, add)
    }
}

/// What a shock term is expected to be, given the state of its period.
#[derive(Clone)]
pub enum Expectation {
    Constant(Scalar),
    /// The state itself: the shock term is `e^2`.
    State,
    /// The state times `E (|z - shift| - rotation (z - shift))^power`.
    Moment {
        power: Scalar,
        rotation: Scalar,
        shift: Scalar,
    },
    /// That of `e^2` where `e < threshold`.
    SquareBelow {
        threshold: f64,
    },
}

/// A function of a period's residual, and of its state if `uses_state`.
#[derive(Clone)]
pub struct Shock {
    pub kernel: &'static dyn Kernel,
    /// The same values, with derivatives that stay bounded at a kink.
    pub rounded: Option<&'static dyn Kernel>,
    pub uses_state: bool,
    pub parameters: Vec<Scalar>,
    pub expectation: Expectation,
}

impl Shock {
    pub fn of_residual(
        kernel: &'static dyn Kernel,
        given: &[Scalar],
        expectation: Expectation,
    ) -> Self {
        Self { kernel, rounded: None, uses_state: false, parameters: given.to_vec(), expectation }
    }

    pub fn with_state(
        kernel: &'static dyn Kernel,
        given: &[Scalar],
        expectation: Expectation,
    ) -> Self {
        Self { uses_state: true, ..Self::of_residual(kernel, given, expectation) }
    }

    pub fn square() -> Self {
        Self::of_residual(kernel!([e], [], e.square()), &[], Expectation::State)
    }

    pub fn kernel_for(&self, rounded: bool) -> &'static dyn Kernel {
        self.rounded.filter(|_| rounded).unwrap_or(self.kernel)
    }

    /// Those of a residual and a state that the kernel takes.
    pub fn inputs<'a, T>(&self, residual_and_state: &'a [T; 2]) -> &'a [T] {
        &residual_and_state[..1 + usize::from(self.uses_state)]
    }
}

/// `ln(realized measure) = mean + noise * u`, with standard normal `u`.
#[derive(Clone)]
pub struct Measurement {
    pub mean: Linear,
    pub noise: Scalar,
}

#[derive(Clone)]
pub struct Equation {
    /// Regressors are added to this, or to the component where there is one.
    pub state: Linear,
    /// A second state, whose current value the first may read.
    pub component: Option<Linear>,
    pub measurement: Option<Measurement>,
    pub shocks: Vec<Shock>,
}

impl Equation {
    pub fn new(state: Linear, shocks: Vec<Shock>) -> Self {
        Self { state, component: None, measurement: None, shocks }
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let measurement = self.measurement.as_ref().map(|measurement| &measurement.mean);
        [Some(&self.state), self.component.as_ref(), measurement]
            .into_iter()
            .flatten()
            .flat_map(|linear| &linear.terms)
    }

    pub fn longest_lag(&self) -> usize {
        self.terms().map(|term| term.lag).max().unwrap_or(0)
    }

    /// The equation that takes the regressors.
    pub fn driven_mut(&mut self) -> &mut Linear {
        self.component.as_mut().unwrap_or(&mut self.state)
    }
}
