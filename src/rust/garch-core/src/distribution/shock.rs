//! Moments of the shock `|z - shift| - rotation (z - shift)`, with exact derivatives.
//!
//! The shock's moment is `(1 - rotation)^power` times the half moment above `shift` plus
//! `(1 + rotation)^power` times the one below. Half moments come from a fixed double-exponential
//! rule, so they are smooth in the parameters. Its nodes move with `shift`, and with the mode where
//! the density is rough there, so that no derivative falls on a kink.

use super::Law;
use super::nodes::{Node, extrapolate, nodes};
use crate::autodiff::{Block, Real, Scalar, second_slot, slot_count};
use crate::simd::{self, vectorised};

/// A mode nearer than this to the shift is treated as the same kink.
const NEGLIGIBLE_GAP: f64 = 1e-6;

/// The local variables of a half moment; the law's parameters follow.
const SHIFT: usize = 0;
const GAP: usize = 1;
const POWER: usize = 2;
const LAW: usize = 3;
const VARIABLES: usize = 6;

/// A law at given parameters, cut in two at `shift`.
pub struct Halves<'a> {
    pub law: &'a dyn Law,
    pub parameters: &'a [Scalar],
    pub shift: &'a Scalar,
    /// The mode, or any point near it if the density is smooth.
    pub mode: Scalar,
    /// Whether the density falls off so abruptly that it needs closer nodes.
    pub is_steep: bool,
}

impl<'a> Halves<'a> {
    /// For a density that is smooth, and whose peak, if narrow, is at `centre`.
    pub fn of_smooth_law(
        law: &'a dyn Law,
        parameters: &'a [Scalar],
        shift: &'a Scalar,
        centre: f64,
    ) -> Self {
        let mode = Scalar::constant(centre.clamp(-1.5, 1.5));
        Self { law, parameters, shift, mode, is_steep: false }
    }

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
        let follow_mode = gap.value() > NEGLIGIBLE_GAP && self.law.is_rough(&values);
        let nodes = nodes(gap.value(), follow_mode, self.is_steep);
        let arguments: Vec<&Scalar> =
            [self.shift, &gap, power].into_iter().chain(self.parameters).collect();
        let is_constant = arguments.iter().all(|argument| argument.is_constant());
        let density = self.log_density(side, &nodes, &values, is_constant);
        let terms = terms(&nodes, &density[0], power.value());
        let value = simd::sum(&terms);
        if is_constant {
            return Scalar::constant(value);
        }
        let integrand = Integrand { density, arity: 1 + values.len(), side, power: power.value() };
        let (gradient, hessian) = integrand.derivatives(&nodes, &terms);
        Scalar::compose(&arguments, value, |i| gradient[i], |i, j| hessian[i.max(j)][i.min(j)])
    }

    /// The log density at the nodes, followed by its derivatives unless `is_constant`.
    fn log_density(
        &self,
        side: f64,
        nodes: &[Node],
        values: &[f64],
        is_constant: bool,
    ) -> Vec<Block> {
        let in_reach = nodes.iter().filter(|node| node.is_in_reach());
        let z: Vec<f64> = in_reach.map(|node| self.shift.value() + side * node.distance).collect();
        let mut columns =
            vec![Block::ZERO; if is_constant { 1 } else { slot_count(1 + values.len()) }];
        if is_constant {
            self.law.log_density().values(&[&z], values, &mut columns[0].0[..z.len()]);
        } else {
            self.law.log_density().derivatives(&[&z], values, &mut columns);
        }
        for column in &mut columns {
            extrapolate(nodes, z.len(), &mut column.0);
        }
        columns
    }
}

/// `|1 - side rotation|^power`
pub fn side_weight(side: f64, power: &Scalar, rotation: &Scalar) -> Scalar {
    Scalar::lift([power, rotation], |[power, rotation]| (rotation * -side + 1.0).abs().pow(power))
}

/// Each node's part of a half moment.
fn terms(nodes: &[Node], log_density: &Block, power: f64) -> Vec<f64> {
    let exponent =
        |(node, log_density): (&Node, &f64)| (power + 1.0) * node.ln_distance + log_density;
    let mut terms: Vec<f64> = nodes.iter().zip(&log_density.0).map(exponent).collect();
    vectorised(
        #[inline(always)]
        || {
            for term in &mut terms {
                *term = simd::exp(*term);
            }
        },
    );
    terms.iter_mut().zip(nodes).for_each(|(term, node)| *term *= node.weight);
    terms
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
    fn derivatives(&self, nodes: &[Node], terms: &[f64]) -> (Gradient, LowerTriangle) {
        let (mut gradient, mut hessian) = ([0.0; VARIABLES], [[0.0; VARIABLES]; VARIABLES]);
        // Where the density underflows, its derivatives may not be finite.
        for (t, node) in nodes.iter().enumerate().filter(|&(t, _)| terms[t] > 1e-18) {
            let (slope, curvature) = self.of_logarithm(t, node);
            for i in 0..VARIABLES {
                gradient[i] += terms[t] * slope[i];
                for j in 0..=i {
                    hessian[i][j] += terms[t] * (slope[i] * slope[j] + curvature[i][j]);
                }
            }
        }
        (gradient, hessian)
    }

    /// The derivatives of `ln weight + power ln distance + ln f(shift + side distance)`.
    #[inline(always)]
    fn of_logarithm(&self, t: usize, node: &Node) -> (Gradient, LowerTriangle) {
        let first = |i: usize| self.density[1 + i].0[t];
        let second = |i, j| self.density[second_slot(self.arity, i, j)].0[t];
        let (z_by_gap, ln_by_gap) = (self.side * node.drift, node.drift / node.distance);
        let (mut slope, mut curvature) = ([0.0; VARIABLES], [[0.0; VARIABLES]; VARIABLES]);
        slope[SHIFT] = first(0);
        slope[GAP] = node.stretch + self.power * ln_by_gap + first(0) * z_by_gap;
        slope[POWER] = node.ln_distance;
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
