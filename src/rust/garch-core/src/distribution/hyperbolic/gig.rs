//! The generalised inverse Gaussian law, whose density is proportional to
//! `t^(order - 1) exp(-(t + x^2 / t) / 2)`. That of `ln t` is log-concave.

use rand::RngExt;
use rand_distr::Exp1;

use crate::distribution::Generator;
use crate::distribution::root::increasing_root;

#[derive(Clone, Copy)]
pub struct Gig {
    order: f64,
    /// The `t` at which the density of `ln t` peaks. Offsets are from its logarithm.
    pub mode: f64,
    /// `x^2 / mode`
    mirror: f64,
    /// Minus the second derivative of the log density at the mode.
    pub curvature: f64,
}

impl Gig {
    pub fn new(order: f64, x: f64) -> Self {
        let curvature = order.hypot(x);
        let larger = curvature + order.abs();
        let smaller = x * (x / larger);
        let (mode, mirror) = if order < 0.0 { (smaller, larger) } else { (larger, smaller) };
        Self { order, mode, mirror, curvature }
    }

    /// The log density less that at the mode, and `mode / t - 1`. `growth` is `exp(|offset|) - 1`.
    #[inline(always)]
    pub fn log_density_and_fall(&self, offset: f64, growth: f64) -> (f64, f64) {
        let shrinkage = -growth / (1.0 + growth);
        let (rise, fall) = if offset < 0.0 { (shrinkage, growth) } else { (growth, shrinkage) };
        (self.order * offset - 0.5 * (self.mode * rise + self.mirror * fall), fall)
    }

    fn log_density(&self, offset: f64) -> f64 {
        self.log_density_and_fall(offset, offset.abs().exp_m1()).0
    }

    fn slope(&self, offset: f64) -> f64 {
        self.order - 0.5 * (self.mode * offset.exp() - self.mirror * (-offset).exp())
    }

    /// The edge of the envelope's flat top on one side, and the signed scale of the tail beyond.
    /// The tail is tangent where the log density has fallen by 1.
    fn envelope_side(&self, side: f64) -> (f64, f64) {
        let shortfall = |d: f64| (-1.0 - self.log_density(side * d), -side * self.slope(side * d));
        let start = (2.0 / self.curvature).sqrt().min(1.0);
        let touch = side * increasing_root(shortfall, [0.0, 700.0], start);
        let scale = -1.0 / self.slope(touch);
        (touch + self.log_density(touch) * scale, scale)
    }

    /// Draws `t` by rejection from a flat top with exponential tails, after Devroye (2014).
    pub fn sampler(self) -> impl Fn(&mut Generator) -> f64 {
        let [(left, left_scale), (right, right_scale)] = [-1.0, 1.0].map(|s| self.envelope_side(s));
        move |generator| loop {
            let (low, high) = (left + left_scale, right + right_scale);
            let mut offset = low + (high - low) * generator.random::<f64>();
            let mut depth = 0.0;
            if offset < left || offset > right {
                depth = generator.sample(Exp1);
                offset = if offset < left {
                    left + left_scale * depth
                } else {
                    right + right_scale * depth
                };
            }
            let excess = -depth - self.log_density(offset);
            if excess <= generator.sample(Exp1) || !(high - low).is_finite() {
                return self.mode * offset.exp();
            }
        }
    }
}
