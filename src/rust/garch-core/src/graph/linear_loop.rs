//! Feedback with constant weights, as in GARCH and MA recursions.
//!
//! Eight periods of the result are a fixed linear function of their inputs and of the results just
//! before them. A table of those responses turns the recursion into vector arithmetic, in which
//! only one step in eight waits for the step before. A single lag needs no table.

use std::array::from_fn;
use std::mem::take;
use std::ops::Range;

use super::stages::Stage;
use super::{Graph, Rule};
use crate::autodiff::unrolled;
use crate::simd::{
    Addend, Eight, InRegisters, Instructions, add_scaled, chunks_mut, combine, in_registers,
    recur_jointly,
};

const WIDTH: usize = 8;

/// `series[target][t] += weight * series[source][t - lag]`, from period `first` on.
#[derive(Clone, Copy)]
struct Link {
    target: usize,
    source: usize,
    lag: usize,
    weight: f64,
    first: usize,
}

pub struct LinearLoop {
    /// In the order in which they act within a period.
    links: Vec<Link>,
    series: usize,
    /// The periods that are carried from one step to the next.
    depth: usize,
    /// From this period on, every link acts.
    regular: usize,
    /// By source, then by its period (the step's own, then those carried), then by target.
    responses: Vec<Eight>,
}

impl LinearLoop {
    /// One series that reads lags 1, 2, ... of itself, up to 8 of them, from period `first` on.
    pub fn of_lags(weights: &[f64], first: usize) -> Self {
        let link =
            |(&weight, lag)| Link { target: 0, source: 0, lag, weight, first: first.max(lag) };
        Self::new(weights.iter().zip(1..).map(link).collect(), 1).expect("few enough lags")
    }

    /// A stage as such a loop, if it is a small one.
    pub(super) fn find(graph: &Graph, stage: &Stage) -> Option<Self> {
        let mut links = Vec::new();
        for (target, &node) in stage.nodes.iter().enumerate() {
            let Rule::Linear(taps) = &graph.nodes[node] else { return None };
            for tap in taps {
                let inside = stage.nodes.iter().position(|&other| Some(other) == tap.source);
                let Some(source) = inside else { continue };
                (tap.periods.end == usize::MAX).then_some(())?;
                let (weight, first) = (tap.weight.value(), tap.periods.start);
                links.push(Link { target, source, lag: tap.lag, weight, first });
            }
        }
        Self::new(links, stage.nodes.len())
    }

    fn new(links: Vec<Link>, series: usize) -> Option<Self> {
        let depth = match (series, links.iter().map(|link| link.lag).max()?) {
            (1 | 2, depth @ (1 | 2)) => depth,
            (1, ..=WIDTH) => WIDTH,
            _ => return None,
        };
        let regular = links.iter().map(|link| link.first).fold(depth, usize::max);
        if depth == 1 {
            return Some(Self { links, series, depth, regular, responses: Vec::new() });
        }
        let mut responses = Vec::with_capacity(series * (WIDTH + depth) * series);
        let respond = |source: usize, period: usize| {
            let mut x = [[0.0; 2 * WIDTH]; 2];
            x[source][period] = 1.0;
            for t in WIDTH..2 * WIDTH {
                links.iter().for_each(|l| x[l.target][t] += l.weight * x[l.source][t - l.lag]);
            }
            x
        };
        let lanes = |x: &[f64]| -> Eight { from_fn(|i| x[i]) };
        for source in 0..series {
            let impulse = respond(source, WIDTH);
            for delay in 0..WIDTH {
                responses.extend(
                    impulse[..series]
                        .iter()
                        .map(|x| from_fn(|i| if i < delay { 0.0 } else { x[WIDTH + i - delay] })),
                );
            }
            for lag in 1..=depth {
                responses.extend(
                    respond(source, WIDTH - lag)[..series].iter().map(|x| lanes(&x[WIDTH..])),
                );
            }
        }
        Some(Self { links, series, depth, regular, responses })
    }

    /// The loop that adjoints obey, for [`Self::backwards`].
    pub(super) fn transposed(&self) -> Self {
        let swap = |link: &Link| Link { target: link.source, source: link.target, ..*link };
        let mut links = Vec::from_iter(self.links.iter().map(swap));
        links.sort_by_key(|link| std::cmp::Reverse(link.target));
        let mut transposed = Self::new(links, self.series).expect("it is as small");
        transposed.responses.iter_mut().for_each(|lanes| lanes.reverse());
        transposed
    }

    /// Runs one series from its start.
    pub fn run(&self, series: &mut [f64]) {
        let periods = 0..series.len();
        self.forwards(&mut [series], 0, &periods);
    }

    /// Runs over some periods, the first of which is at `origin` in each column.
    pub(super) fn forwards(
        &self,
        columns: &mut [&mut [f64]],
        origin: usize,
        periods: &Range<usize>,
    ) {
        let regular = self.regular.clamp(periods.start, periods.end);
        for (t, i) in (periods.start..regular).zip(origin..) {
            for link in self.links.iter().filter(|link| t >= link.first) {
                columns[link.target][i] += link.weight * columns[link.source][i - link.lag];
            }
        }
        self.steps::<false>(columns, origin + regular - periods.start..origin + periods.len());
    }

    /// Runs a transposed loop over some periods of whole series, last first.
    pub(super) fn backwards(&self, columns: &mut [&mut [f64]], periods: &Range<usize>) {
        let regular = self.regular.clamp(periods.start, periods.end);
        self.steps::<true>(columns, regular..periods.end);
        for t in (periods.start..regular).rev() {
            for link in self.links.iter().filter(|link| t + link.lag >= link.first) {
                let later = *columns[link.source].get(t + link.lag).unwrap_or(&0.0);
                columns[link.target][t] += link.weight * later;
            }
        }
    }

    /// Links within a period are passed on to the inputs and to the weights of the lag.
    fn first_order<const S: usize, const BACK: bool>(
        &self,
        columns: &mut [&mut [f64]],
        span: Range<usize>,
    ) {
        let before = if BACK { span.end } else { span.start - 1 };
        let carry = from_fn(|s| *columns[s].get(before).unwrap_or(&0.0));
        let mut columns = columns.iter_mut();
        let mut x: [_; S] =
            from_fn(|_| &mut columns.next().expect("a column for each series")[span.clone()]);
        let mut weights = [[0.0; S]; S];
        for &Link { target, source, lag, weight, .. } in &self.links {
            if lag == 1 {
                weights[target][source] += weight;
                continue;
            }
            let (out, row) = (take(&mut x[target]), weights[source]);
            combine(out, &[Addend::Scaled(weight, x[source])], true);
            add_scaled(&mut weights[target], weight, &row);
            x[target] = out;
        }
        recur_jointly::<S, BACK>(x, weights, carry);
    }

    fn steps<const BACK: bool>(&self, columns: &mut [&mut [f64]], span: Range<usize>) {
        let responses = &self.responses[..];
        match (self.series, self.depth) {
            _ if span.is_empty() => {}
            (1, 1) => self.first_order::<1, BACK>(columns, span),
            (_, 1) => self.first_order::<2, BACK>(columns, span),
            (1, 2) => in_registers(Steps::<1, 2, BACK> { responses, columns, span }),
            (1, _) => in_registers(Steps::<1, WIDTH, BACK> { responses, columns, span }),
            _ => in_registers(Steps::<2, 2, BACK> { responses, columns, span }),
        }
    }
}

/// A span of `S` series, of which `D` periods are carried from step to step.
struct Steps<'a, 'b, const S: usize, const D: usize, const BACK: bool> {
    responses: &'a [Eight],
    columns: &'a mut [&'b mut [f64]],
    span: Range<usize>,
}

/// The responses by source, period and target, copied so that they can stay in registers.
#[repr(align(64))]
struct Table<const S: usize, const D: usize, const BACK: bool> {
    to_inputs: [[[Eight; S]; WIDTH]; S],
    to_carried: [[[Eight; S]; D]; S],
}

impl<const S: usize, const D: usize, const BACK: bool> Table<S, D, BACK> {
    #[inline(always)]
    fn new(responses: &[Eight]) -> Self {
        let (mut to_inputs, mut to_carried) =
            ([[[[0.0; 8]; S]; WIDTH]; S], [[[[0.0; 8]; S]; D]; S]);
        unrolled!(source < S, {
            let (own, carried) = responses[source * (WIDTH + D) * S..].split_at(WIDTH * S);
            to_inputs[source].as_flattened_mut().copy_from_slice(own);
            to_carried[source].as_flattened_mut().copy_from_slice(&carried[..D * S]);
        });
        Self { to_inputs, to_carried }
    }

    /// Eight periods. `carried` holds the results before them, nearest first.
    #[inline(always)]
    fn step(
        &self,
        simd: impl Instructions,
        inputs: [&Eight; S],
        carried: &mut [[f64; D]; S],
    ) -> [Eight; S] {
        let place = |i: usize| if BACK { WIDTH - 1 - i } else { i };
        let (mut results, mut next) = ([[0.0; WIDTH]; S], [[0.0; D]; S]);
        unrolled!(target < S, {
            // Sums kept apart hide the latency of addition, and one that starts at -0 needs none.
            let mut parts = [[-0.0; WIDTH]; 4];
            unrolled!(source < S, {
                for i in 0..WIDTH {
                    let response = &self.to_inputs[source][i][target];
                    simd.add_scaled(&mut parts[i / 2], inputs[source][place(i)], response);
                }
            });
            let [result, second, third, fourth] = &mut parts;
            simd.add_scaled(result, 1.0, second);
            simd.add_scaled(third, 1.0, fourth);
            simd.add_scaled(result, 1.0, third);
            let unaided = *result;
            unrolled!(source < S, {
                for (&carry, responses) in carried[source].iter().zip(&self.to_carried[source]) {
                    simd.add_scaled(result, carry, &responses[target]);
                }
            });
            for (lag, carry) in next[target].iter_mut().enumerate() {
                let lane = place(WIDTH - 1 - lag);
                let term =
                    |k: usize| carried[k / D][k % D] * self.to_carried[k / D][k % D][target][lane];
                // A few carries are quicker to work out again than to fetch from a vector.
                *carry = match S * D {
                    2 => unaided[lane] + term(0) + term(1),
                    _ => result[lane],
                };
            }
            results[target] = *result;
        });
        unrolled!(s < S, (0..D).for_each(|i| carried[s][i] = next[s][i]));
        results
    }
}

impl<const S: usize, const D: usize, const BACK: bool> InRegisters for Steps<'_, '_, S, D, BACK> {
    #[inline(always)]
    fn run<I: Instructions>(self, simd: I) {
        let Self { responses, columns, span } = self;
        let (table, columns) = (Table::<S, D, BACK>::new(responses), &mut columns[..S]);
        let before = |column: &[f64], i: usize| {
            if BACK {
                *column.get(span.end + i).unwrap_or(&0.0)
            } else {
                column[span.start - 1 - i]
            }
        };
        let mut carried: [[f64; D]; S] = from_fn(|s| from_fn(|i| before(columns[s], i)));
        let (whole, rest) = (span.len() / WIDTH, span.len() % WIDTH);
        let (first, left_over) =
            if BACK { (span.start + rest, span.start) } else { (span.start, span.end - rest) };
        let mut steps: [&mut [Eight]; S] = from_fn(|_| &mut [][..]);
        for (steps, column) in steps.iter_mut().zip(columns.iter_mut()) {
            *steps = &mut chunks_mut(&mut column[first..]).0[..whole];
        }
        for k in 0..whole {
            let (k, mut inputs) = (if BACK { whole - 1 - k } else { k }, [&[0.0; WIDTH]; S]);
            unrolled!(s < S, inputs[s] = &steps[s][k]);
            let results = table.step(simd, inputs, &mut carried);
            unrolled!(s < S, steps[s][k] = results[s]);
        }
        if rest > 0 {
            let lanes = if BACK { WIDTH - rest..WIDTH } else { 0..rest };
            let mut padded = [[0.0; WIDTH]; S];
            for (padded, column) in padded.iter_mut().zip(columns.iter()) {
                padded[lanes.clone()].copy_from_slice(&column[left_over..][..rest]);
            }
            let results = table.step(simd, padded.each_ref(), &mut carried);
            for (column, result) in columns.iter_mut().zip(&results) {
                column[left_over..][..rest].copy_from_slice(&result[lanes.clone()]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_plain_recursion() {
        for weights in [&[0.9][..], &[1.2, -0.5], &[0.3, -0.2, 0.1, 0.4, -0.3]] {
            for length in [1, 7, 16, 45] {
                let mut plain = Vec::from_iter((0..length).map(|t| f64::from(t * t + 1).sin()));
                let mut tabled = plain.clone();
                for t in 0..plain.len() {
                    plain[t] += weights
                        .iter()
                        .zip(plain[..t].iter().rev())
                        .map(|(w, x)| w * x)
                        .sum::<f64>();
                }
                LinearLoop::of_lags(weights, 0).run(&mut tabled);
                assert!(plain.iter().zip(&tabled).all(|(a, b)| (a - b).abs() < 1e-12));
            }
        }
    }
}
