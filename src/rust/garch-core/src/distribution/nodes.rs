//! Fixed double-exponential rules for the distance from a point, split at the mode.

use std::f64::consts::PI;
use std::sync::LazyLock;

/// A density cannot be evaluated much beyond `exp(LN_REACH)`. There a heavy tail is a power, so the
/// log density and its derivatives are straight lines in the logarithm of the distance.
const LN_REACH: f64 = 160.0;

#[derive(Clone, Copy)]
pub struct Node {
    pub distance: f64,
    pub ln_distance: f64,
    /// The weight, divided by the distance.
    pub weight: f64,
    /// The derivative of the distance by the gap between the point and the mode.
    pub drift: f64,
    /// The derivative of the weight's logarithm by that gap.
    pub stretch: f64,
}

impl Node {
    fn new(ln_distance: f64, weight: f64) -> Self {
        Self { distance: ln_distance.exp(), ln_distance, weight, drift: 0.0, stretch: 0.0 }
    }

    pub fn is_in_reach(&self) -> bool {
        self.ln_distance < LN_REACH
    }
}

/// For the positive numbers: evenly spaced in their logarithm from `-knee` to 4, and ever sparser
/// outside.
fn half_line(per_unit: f64, knee: f64, end: f64) -> Vec<Node> {
    let node = |s: f64| {
        let (near, far) = ((-s - knee).exp(), (s - 4.0).exp());
        Node::new(s - near + far, (1.0 + near + far) / per_unit)
    };
    let steps = ((-knee - 3.3) * per_unit) as i32..=(end * per_unit) as i32;
    steps.map(|i| node(f64::from(i) / per_unit)).collect()
}

static WIDE: LazyLock<Vec<Node>> = LazyLock::new(|| half_line(6.0, 3.0, 12.5));
static CLOSE: LazyLock<Vec<Node>> = LazyLock::new(|| half_line(36.0, 2.0, 2.2));

/// The tanh-sinh rule from 0 to 1.
static UNIT_INTERVAL: LazyLock<Vec<Node>> = LazyLock::new(|| {
    const STEP: f64 = 1.0 / 7.0;
    let node = |s: f64| {
        let odds = (PI * s.sinh()).exp();
        Node::new(-odds.recip().ln_1p(), STEP * PI * s.cosh() / (1.0 + odds))
    };
    (-21..=21).map(|i| node(f64::from(i) * STEP)).collect()
});

/// The nodes for one side of a point, nearest first, where the mode lies `gap` into that side.
pub fn nodes(gap: f64, follow_mode: bool, is_steep: bool) -> Vec<Node> {
    let beyond: &[Node] = if is_steep { &CLOSE } else { &WIDE };
    if gap <= 0.0 {
        return beyond.to_vec();
    }
    let (moving, ln_gap) = (f64::from(follow_mode), gap.ln());
    let between = UNIT_INTERVAL.iter().map(|node| Node {
        distance: gap * node.distance,
        ln_distance: ln_gap + node.ln_distance,
        drift: moving * node.distance,
        stretch: moving / gap,
        ..*node
    });
    let beyond = beyond.iter().map(|node| {
        let growth = 1.0 + gap / node.distance;
        let (ln_distance, weight) = (node.ln_distance + growth.ln(), node.weight / growth);
        Node { distance: gap + node.distance, ln_distance, weight, drift: moving, stretch: 0.0 }
    });
    between.chain(beyond).collect()
}

/// Continues a column from the last two of its `known` values to the nodes that are out of reach.
pub fn extrapolate(nodes: &[Node], known: usize, column: &mut [f64]) {
    let (last, at) = (column[known - 1], nodes[known - 1].ln_distance);
    let rise = if last.is_finite() { last - column[known - 2] } else { 0.0 };
    let slope = rise / (at - nodes[known - 2].ln_distance);
    for (value, node) in column[known..].iter_mut().zip(&nodes[known..]) {
        *value = last + slope * (node.ln_distance - at);
    }
}
