//! The commonest nonlinear loop, as in EGARCH(1,1): a state that reads the first lags of itself and
//! of one formula of itself. Its derivatives obey a single recursion with a varying weight, which
//! is several times faster than the general treatment of loops. So do the steps of Newton's method
//! for all of a block's states at once, which spares each period the wait for the formula before it.

use std::ops::Range;

use super::stages::{Plan, Stage};
use super::workspace::{Workspace, disjoint};
use super::{Graph, NodeId, Rule};
use crate::autodiff::{BLOCK, Block, Kernel};
use crate::simd::{Addend, Weights, add_product, add_scaled, combine, recur, vectorised};

/// Newton's method takes six or seven rounds on a block of returns.
const MAX_ROUNDS: usize = 10;
/// Each round settles one more period at least. After so many, no more than that means failure.
const SLOW_ROUNDS: usize = 4;

/// `state[t] += own * state[t - 1] + weight * shock[t - 1]`, with `shock = kernel(input, state)`.
pub(super) struct Echo<'a> {
    state: NodeId,
    shock: NodeId,
    input: NodeId,
    kernel: &'a dyn Kernel,
    own: f64,
    weight: f64,
    /// The periods of the block before the feedback begins.
    idle: usize,
}

impl<'a> Echo<'a> {
    /// A stage as an echo, if it is one from some period to the end of the block.
    pub fn find(graph: &Graph<'a>, stage: &Stage, block: &Range<usize>) -> Option<Self> {
        let &[state, shock] = &stage.nodes[..] else { return None };
        let (Rule::Linear(taps), Rule::Map { kernel, inputs, .. }) =
            (&graph.nodes[state], &graph.nodes[shock])
        else {
            return None;
        };
        let inside = || taps.iter().filter(|tap| tap.source.is_some_and(|node| stage.has(node)));
        let periods = inside().next()?.within(block).filter(|periods| periods.end == block.end)?;
        let is_echo = inputs[1..] == [state]
            && inputs[0] != state
            && inside().all(|tap| tap.lag == 1 && tap.within(block).as_ref() == Some(&periods));
        let [own, weight] = [state, shock].map(|node| {
            inside().filter(|tap| tap.source == Some(node)).map(|tap| tap.weight.value()).sum()
        });
        let (input, idle) = (inputs[0], periods.start - block.start);
        is_echo.then_some(Self { state, shock, input, kernel: *kernel, own, weight, idle })
    }

    pub fn values(&self, given: &[f64], block: &Range<usize>, work: &mut Workspace) {
        let [input, state, shock] =
            disjoint(&mut work.values, [self.input, self.state, self.shock]);
        let first = block.start + self.idle;
        for t in block.start..first {
            shock[t] = self.kernel.value(&[input[t], state[t]], given);
        }
        let periods = first - 1..block.end;
        let (state, shock) = (&mut state[periods.clone()], &mut shock[periods.clone()]);
        let (input, mut outside) = (&input[periods], Block::ZERO);
        let outside = &mut outside.0[..state.len() - 1];
        outside.copy_from_slice(&state[1..]);
        for t in 1 + self.settle(given, input, outside, state, shock)..state.len() {
            state[t] = (outside[t - 1] + self.own * state[t - 1]) + self.weight * shock[t - 1];
            shock[t] = self.kernel.value(&[input[t], state[t]], given);
        }
    }

    /// Returns how many states after the first obey the recursion, but for rounding. Such a run is
    /// never changed again, so that no state depends on later data even in its last bit.
    fn settle(
        &self,
        given: &[f64],
        input: &[f64],
        outside: &[f64],
        state: &mut [f64],
        shock: &mut [f64],
    ) -> usize {
        let [mut slopes, mut misses, mut weights] = [Block::ZERO; 3];
        let (guess, mut settled) = (state[0], 0);
        state.fill(guess);
        for round in 0..MAX_ROUNDS {
            let first = settled / 8 * 8;
            let (outside, state, shock) =
                (&outside[first..], &mut state[first..], &mut shock[first..]);
            let (slopes, misses) = (&mut slopes.0[..outside.len()], &mut misses.0[..outside.len()]);
            self.kernel.last_slopes(
                &[&input[first + 1..], &state[1..]],
                given,
                &mut shock[1..],
                slopes,
            );
            let met = vectorised(
                #[inline(always)]
                || {
                    for (out, slope) in weights.0[1..].iter_mut().zip(&*slopes) {
                        *out = self.own + self.weight * slope;
                    }
                    self.miss(outside, state, shock, misses)
                },
            );
            let is_stuck = round >= SLOW_ROUNDS && first + met <= settled + 1;
            settled = first + met;
            if met == outside.len() || is_stuck {
                break;
            }
            misses[..met].fill(0.0);
            recur::<false>(misses, Weights::Varying(&weights.0), 0.0);
            combine(&mut state[1 + met..], &[Addend::Scaled(1.0, &misses[met..])], true);
        }
        settled
    }

    /// Writes by how much each state falls short of the recursion, and counts the leading periods in
    /// which that is only rounding.
    #[inline(always)]
    fn miss(&self, outside: &[f64], state: &[f64], shock: &[f64], misses: &mut [f64]) -> usize {
        let length = outside.len();
        let (before, now) = (&state[..length], &state[1..=length]);
        let (shock, misses, mut met) = (&shock[..length], &mut misses[..length], length);
        for t in 0..length {
            let [kept, fed] = [self.own * before[t], self.weight * shock[t]];
            misses[t] = (outside[t] + kept) + fed - now[t];
            let rounding = 4.0 * f64::EPSILON * (outside[t].abs() + kept.abs() + fed.abs());
            met = met.min(if misses[t].abs() < rounding { length } else { t });
        }
        met
    }

    pub fn adjoints(&self, block: &Range<usize>, work: &mut Workspace) {
        let slopes = work.locals[self.shock].slope(block, 1).unwrap_or(&[0.0; BLOCK]);
        let [state, shock] = disjoint(&mut work.adjoints, [self.state, self.shock]);
        let (first, active) = (block.start + self.idle, &slopes[self.idle..]);
        vectorised(
            #[inline(always)]
            || {
                let mut weights = [self.own; BLOCK];
                add_scaled(&mut weights, self.weight, active);
                add_product(&mut state[first..block.end], active, &shock[first..]);
                recur::<true>(&mut state[first..block.end], Weights::Varying(&weights), 0.0);
                add_scaled(&mut shock[first - 1..], self.weight, &state[first..block.end]);
            },
        );
        state[first - 1] += self.own * state[first];
        add_product(&mut state[block.start..first], slopes, &shock[block.start..]);
    }

    pub fn sensitivities(&self, plan: &Plan, block: &Range<usize>, work: &mut Workspace) {
        let length = block.len();
        let slopes = work.locals[self.shock].slope(block, 1).unwrap_or(&[0.0; BLOCK]);
        let [states, shocks] = disjoint(&mut work.sensitivities, [self.state, self.shock]);
        vectorised(
            #[inline(always)]
            || {
                // The shock before the block already holds its response to the state.
                let mut weights = Block([self.own; BLOCK]);
                add_scaled(&mut weights.0[1..], self.weight, slopes);
                weights.0[..self.idle].fill(0.0);
                for &p in &plan.support[self.state] {
                    let (before, state) = states[plan.origin(self.state, p) - 1..].split_at_mut(1);
                    let state = &mut state[..length];
                    let shock = &mut shocks[plan.origin(self.shock, p) - 1..][..=length];
                    add_scaled(&mut state[self.idle..], self.weight, &shock[self.idle..length]);
                    // Before the sample, the buffer holds what another evaluation left in it.
                    let carry = if self.idle == 0 { before[0] } else { 0.0 };
                    recur::<false>(state, Weights::Varying(&weights.0), carry);
                    add_product(&mut shock[1..], slopes, state);
                }
            },
        );
    }
}
