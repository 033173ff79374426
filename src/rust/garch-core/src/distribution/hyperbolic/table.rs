//! Probabilities, quantiles and partial moments from a smooth unimodal density.
//!
//! The line is cut into panels of `w = asinh((z - centre) / scale)`, out to where the density
//! underflows. Each tail is summed from its own end, so it keeps its relative accuracy.

use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::distribution::Distribution;
use crate::distribution::root::increasing_root;

const POINTS: usize = 14;

/// The nodes and weights of the Gauss-Legendre rule from 0 to 1.
static GAUSS_LEGENDRE: LazyLock<[(f64, f64); POINTS]> = LazyLock::new(|| {
    let n = POINTS as f64;
    let legendre = |x: f64| {
        let (value, previous) = (1..POINTS).map(|k| k as f64).fold((x, 1.0), |(p, before), k| {
            (((2.0 * k + 1.0) * x * p - k * before) / (k + 1.0), p)
        });
        (value, n * (x * value - previous) / (x * x - 1.0))
    };
    std::array::from_fn(|i| {
        let guess = (PI * (i as f64 + 0.75) / (n + 0.5)).cos();
        let x = (0..6).fold(guess, |x, _| x - legendre(x).0 / legendre(x).1);
        (0.5 + 0.5 * x, 1.0 / ((1.0 - x * x) * legendre(x).1.powi(2)))
    })
});

const LN_UNDERFLOW: f64 = -745.0;
const MAX_PANELS: usize = 2000;

pub struct Table<F> {
    log_density: F,
    centre: f64,
    scale: f64,
    /// The powers below this are integrable in the lower tail and in the upper one.
    moment_limits: [f64; 2],
    edges: Vec<f64>,
    /// The probability below and above each edge.
    below: Vec<f64>,
    above: Vec<f64>,
}

impl<F: Fn(f64) -> f64> Table<F> {
    /// The density must be analytic within `scale` of `centre`, and not negligible at 0.
    pub fn new(log_density: F, centre: f64, scale: f64, moment_limits: [f64; 2]) -> Self {
        let (edges, below, above) = Default::default();
        let mut table = Self { log_density, centre, scale, moment_limits, edges, below, above };
        table.edges = table.march(-1.0).into_iter().skip(1).rev().chain(table.march(1.0)).collect();
        let masses: Vec<f64> =
            table.edges.windows(2).map(|w| table.integral(0, w[0], w[1])).collect();
        table.below = running_totals(masses.iter());
        table.above = running_totals(masses.iter().rev());
        table.above.reverse();
        table
    }

    fn angle(&self, z: f64) -> f64 {
        ((z - self.centre) / self.scale).asinh()
    }

    /// `z`, and the log density of `w`.
    fn point(&self, w: f64) -> (f64, f64) {
        let sinh = w.sinh();
        let z = self.centre + self.scale * sinh;
        (z, (self.log_density)(z) + (self.scale * (1.0 + sinh * sinh).sqrt()).ln())
    }

    /// Edges from the mean outwards, so close that the log density is nearly straight between them.
    fn march(&self, direction: f64) -> Vec<f64> {
        let (mut w, mut step) = (self.angle(0.0), 0.25 * direction);
        let (mut edges, mut level) = (vec![w], self.point(w).1);
        while level > LN_UNDERFLOW && w.abs() < 345.0 && edges.len() < MAX_PANELS {
            let (middle, end) = (self.point(w + 0.5 * step).1, self.point(w + step).1);
            let change = (end - level).abs() + 4.0 * (end - 2.0 * middle + level).abs();
            if change < 14.0 || step.abs() < 1e-9 {
                (w, level) = (w + step, end);
                edges.push(w);
                step = (step * (12.0 / change).clamp(0.8, 2.0)).clamp(-1.5, 1.5);
            } else {
                step *= 0.6;
            }
        }
        edges
    }

    /// `E[z^order]` over part of one panel.
    fn integral(&self, order: i32, from: f64, to: f64) -> f64 {
        let term = |&(node, weight): &(f64, f64)| {
            let (z, log_density) = self.point(from + (to - from) * node);
            // Sharing the density among the factors keeps a power tail from underflowing early.
            let share = (log_density / f64::from(order.max(1))).exp();
            weight * if order == 0 { share } else { (z * share).powi(order) }
        };
        (to - from) * GAUSS_LEGENDRE.iter().map(term).sum::<f64>()
    }

    /// `E[z^order]` beyond the first edge (`end` 0) or the last (1), where only a power tail counts.
    fn remainder(&self, order: i32, end: usize) -> f64 {
        let (z, log_density) = self.point(self.edges[end * (self.edges.len() - 1)]);
        let order_left = self.moment_limits[end] - f64::from(order);
        (z * (log_density / f64::from(order)).exp()).powi(order) / order_left
    }

    /// The probability below `w` (`side` -1) or above it (`side` 1), for `w` in this panel.
    fn tail(&self, side: f64, panel: usize, w: f64) -> f64 {
        if side < 0.0 {
            self.below[panel] + self.integral(0, self.edges[panel], w)
        } else {
            self.above[panel + 1] + self.integral(0, w, self.edges[panel + 1])
        }
    }

    /// The panel that follows the first `count` edges, or the nearest one.
    fn panel_after(&self, count: usize) -> usize {
        count.clamp(1, self.edges.len() - 1) - 1
    }
}

fn running_totals<'a>(masses: impl Iterator<Item = &'a f64>) -> Vec<f64> {
    let totals = masses.scan(0.0, |total, mass| {
        *total += mass;
        Some(*total)
    });
    std::iter::once(0.0).chain(totals).collect()
}

impl<F: Fn(f64) -> f64> Distribution for Table<F> {
    fn partial_moment(&self, order: i32, limit: f64) -> f64 {
        let [lower, upper] = self.moment_limits.map(|bound| f64::from(order) >= bound);
        if lower || (upper && limit == f64::INFINITY) {
            return if lower { (-1f64).powi(order) } else { 1.0 } * f64::INFINITY;
        }
        let w = self.angle(limit).clamp(self.edges[0], self.edges[self.edges.len() - 1]);
        let panel = self.panel_after(self.edges.partition_point(|&edge| edge < w));
        if order > 0 {
            let panels = self.edges.windows(2).take(panel + 1);
            panels.map(|ends| self.integral(order, ends[0], ends[1].min(w))).sum::<f64>()
                + self.remainder(order, 0)
                + if limit == f64::INFINITY { self.remainder(order, 1) } else { 0.0 }
        } else if self.below[panel] < 0.5 {
            self.tail(-1.0, panel, w)
        } else {
            1.0 - self.tail(1.0, panel, w)
        }
    }

    fn quantile(&self, probability: f64) -> f64 {
        let (side, mass) =
            if probability < 0.5 { (-1.0, probability) } else { (1.0, 1.0 - probability) };
        if mass == 0.0 {
            return side * f64::INFINITY;
        }
        let panel = self.panel_after(if side < 0.0 {
            self.below.partition_point(|&below| below < mass)
        } else {
            self.above.partition_point(|&above| above > mass)
        });
        let excess = |w: f64| {
            let tail = self.tail(side, panel, w);
            (side * (mass / tail).ln(), self.point(w).1.exp() / tail)
        };
        let (low, high) = (self.edges[panel], self.edges[panel + 1]);
        self.point(increasing_root(excess, [low, high], 0.5 * (low + high))).0
    }
}
