//! Moments of the shock `|z - shift| - rotation (z - shift)`, with exact derivatives.
//!
//! The shock's moment is `(1 - rotation)^power` times the half moment above `shift` plus
//! `(1 + rotation)^power` times the one below. Half moments come from a fixed double-exponential
//! rule, so they are smooth in the parameters. Its nodes move with `shift`, and with the mode where
//! the density is rough there, so that no derivative falls on a kink.

use std::f64::consts::PI;
use std::sync::LazyLock;

use super::Law;
use crate::autodiff::{BLOCK, Block, Real, Scalar, second_slot, slot_count};
use crate::simd::{self, vectorised};

/// Pairs of a node and its weight.
type Rule = LazyLock<Vec<(f64, f64)>>;

/// For the positive numbers: evenly spaced in `ln t` for moderate `t`, and reaching 1e70.
static HALF_LINE: Rule = LazyLock::new(|| {
    const STEP: f64 = 1.0 / 6.0;
    let node = |s: f64| {
        let (near, far) = ((-s - 3.0).exp(), (s - 4.0).exp());
        let t = (s - near + far).exp();
        (t, STEP * t * (1.0 + near + far))
    };
    (-37..=54).map(|i| node(f64::from(i) * STEP)).collect()
});

/// The tanh-sinh rule from 0 to 1.
static UNIT_INTERVAL: Rule = LazyLock::new(|| {
    const STEP: f64 = 1.0 / 7.0;
    let node = |s: f64| {
        let odds = (PI * s.sinh()).exp();
        (odds / (1.0 + odds), STEP * PI * s.cosh() * odds / (1.0 + odds).powi(2))
    };
    (-20..=20).map(|i| node(f64::from(i) * STEP)).collect()
});

/// A mode nearer than this to the shift is treated as the same kink.
const NEGLIGIBLE_GAP: f64 = 1e-6;

/// The local variables of a half moment; the law's parameters follow.
const SHIFT: usize = 0;
const GAP: usize = 1;
const POWER: usize = 2;
const LAW: usize = 3;
const VARIABLES: usize = 6;

#[derive(Clone, Copy)]
struct Node {
    /// From the shift.
    distance: f64,
    weight: f64,
    /// The derivative of the distance by the gap between the shift and the mode.
    drift: f64,
    /// The derivative of the weight's logarithm by that gap.
    stretch: f64,
}

/// The nodes for one side of the shift, where the mode lies `gap` into that side.
fn nodes(gap: f64, follow_mode: bool) -> Vec<Node> {
    let moving = f64::from(follow_mode);
    let beyond = HALF_LINE.iter().map(|&(t, weight)| Node {
        distance: gap.max(0.0) + t,
        weight,
        drift: moving,
        stretch: 0.0,
    });
    let between = UNIT_INTERVAL.iter().filter(|_| gap > 0.0).map(|&(x, weight)| Node {
        distance: gap * x,
        weight: gap * weight,
        drift: moving * x,
        stretch: moving / gap,
    });
    beyond.chain(between).collect()
}

/// A law at given parameters, cut in two at `shift`.
pub struct Halves<'a> {
    pub law: &'a dyn Law,
    pub parameters: &'a [Scalar],
    pub shift: &'a Scalar,
    /// The mode, or any point near it if the density is smooth.
    pub mode: Scalar,
}

impl Halves<'_> {
    pub fn shock_moment(&self, power: &Scalar, rotation: &Scalar) -> Scalar {
        let is = |scalar: &Scalar, value: f64| scalar.is_constant() && scalar.value() == value;
        if is(power, 2.0) && is(rotation, 0.0) {
            return self.shift * self.shift + 1.0;
        }
        let side = self.side_without_mode();
        let outer = self.moment(side, power);
        // The mean and the variance give one half from the other.
        let inner = if is(power, 1.0) {
            &outer + self.shift * side
        } else if is(power, 2.0) {
            self.shift * self.shift + 1.0 - &outer
        } else {
            self.moment(-side, power)
        };
        outer * side_weight(side, power, rotation) + inner * side_weight(-side, power, rotation)
    }

    pub fn probability_below(&self) -> Scalar {
        let side = self.side_without_mode();
        let mass = self.moment(side, &Scalar::constant(0.0));
        if side < 0.0 { mass } else { 1.0 - mass }
    }

    fn side_without_mode(&self) -> f64 {
        if self.mode.value() > self.shift.value() { -1.0 } else { 1.0 }
    }

    /// `E[|z - shift|^power; side (z - shift) > 0]`
    fn moment(&self, side: f64, power: &Scalar) -> Scalar {
        let values = Scalar::values(self.parameters);
        let gap = (&self.mode - self.shift) * side;
        let nodes = nodes(gap.value(), gap.value() > NEGLIGIBLE_GAP && self.law.is_rough(&values));
        let z: Vec<f64> = nodes.iter().map(|n| self.shift.value() + side * n.distance).collect();
        let arguments: Vec<&Scalar> =
            [self.shift, &gap, power].into_iter().chain(self.parameters).collect();
        if arguments.iter().all(|argument| argument.is_constant()) {
            let mut log_density = vec![0.0; z.len()];
            self.law.log_density().values(&[&z], &values, &mut log_density);
            let terms = Terms::new(&nodes, &log_density, power.value());
            return Scalar::constant(simd::sum(&terms.value[..z.len()]));
        }
        let mut density = vec![Block::ZERO; slot_count(1 + values.len())];
        self.law.log_density().derivatives(&[&z], &values, &mut density);
        let terms = Terms::new(&nodes, &density[0].0, power.value());
        let integrand = Integrand { density, arity: 1 + values.len(), side, power: power.value() };
        let (gradient, hessian) = integrand.derivatives(&nodes, &terms);
        let value = simd::sum(&terms.value[..z.len()]);
        Scalar::compose(&arguments, value, |i| gradient[i], |i, j| hessian[i.max(j)][i.min(j)])
    }
}

/// `|1 - side rotation|^power`
pub fn side_weight(side: f64, power: &Scalar, rotation: &Scalar) -> Scalar {
    Scalar::lift([power, rotation], |[power, rotation]| (rotation * -side + 1.0).abs().pow(power))
}

/// Each node's part of a half moment.
struct Terms {
    value: [f64; BLOCK],
    ln_distance: [f64; BLOCK],
}

impl Terms {
    fn new(nodes: &[Node], log_density: &[f64], power: f64) -> Self {
        let mut terms = Self { value: [0.0; BLOCK], ln_distance: [0.0; BLOCK] };
        for (i, node) in nodes.iter().enumerate() {
            (terms.value[i], terms.ln_distance[i]) = (node.weight, node.distance);
        }
        let columns = terms.value[..nodes.len()].iter_mut().zip(&mut terms.ln_distance);
        vectorised(
            #[inline(always)]
            || {
                for ((value, ln_distance), log_density) in columns.zip(log_density) {
                    *ln_distance = simd::ln(*ln_distance);
                    *value *= simd::exp(power * *ln_distance + log_density);
                }
            },
        );
        terms
    }
}

type Gradient = [f64; VARIABLES];
type LowerTriangle = [Gradient; VARIABLES];

struct Integrand {
    /// The derivatives of the log density at the nodes.
    density: Vec<Block>,
    arity: usize,
    side: f64,
    power: f64,
}

impl Integrand {
    fn derivatives(&self, nodes: &[Node], terms: &Terms) -> (Gradient, LowerTriangle) {
        let (mut gradient, mut hessian) = ([0.0; VARIABLES], [[0.0; VARIABLES]; VARIABLES]);
        // Where the density underflows, its derivatives may not be finite.
        for (t, node) in nodes.iter().enumerate().filter(|&(t, _)| terms.value[t] > 1e-20) {
            let (slope, curvature) = self.of_logarithm(t, node, terms.ln_distance[t]);
            for i in 0..VARIABLES {
                gradient[i] += terms.value[t] * slope[i];
                for j in 0..=i {
                    hessian[i][j] += terms.value[t] * (slope[i] * slope[j] + curvature[i][j]);
                }
            }
        }
        (gradient, hessian)
    }

    /// The derivatives of `ln weight + power ln distance + ln f(shift + side distance)`.
    #[inline(always)]
    fn of_logarithm(&self, t: usize, node: &Node, ln_distance: f64) -> (Gradient, LowerTriangle) {
        let first = |i: usize| self.density[1 + i].0[t];
        let second = |i, j| self.density[second_slot(self.arity, i, j)].0[t];
        let (z_by_gap, ln_by_gap) = (self.side * node.drift, node.drift / node.distance);
        let (mut slope, mut curvature) = ([0.0; VARIABLES], [[0.0; VARIABLES]; VARIABLES]);
        slope[SHIFT] = first(0);
        slope[GAP] = node.stretch + self.power * ln_by_gap + first(0) * z_by_gap;
        slope[POWER] = ln_distance;
        curvature[SHIFT][SHIFT] = second(0, 0);
        curvature[GAP][SHIFT] = second(0, 0) * z_by_gap;
        curvature[GAP][GAP] = second(0, 0) * z_by_gap * z_by_gap
            - node.stretch * node.stretch
            - self.power * ln_by_gap * ln_by_gap;
        curvature[POWER][GAP] = ln_by_gap;
        for i in 0..self.arity - 1 {
            slope[LAW + i] = first(1 + i);
            curvature[LAW + i][SHIFT] = second(1 + i, 0);
            curvature[LAW + i][GAP] = second(1 + i, 0) * z_by_gap;
            for j in 0..=i {
                curvature[LAW + i][LAW + j] = second(1 + i, 1 + j);
            }
        }
        (slope, curvature)
    }
}
