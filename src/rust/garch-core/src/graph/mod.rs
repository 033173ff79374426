//! A system of recursions over time, and the exact derivatives of its total.
//!
//! Each node is a series: data, a linear filter of other series, or a pointwise formula of them.
//! For the total `L = sum_t root_t`, with `x` running over the nodes and `f` over their rules,
//!
//! ```text
//! Hessian(L) = sum_t sum_x adjoint(x_t) * J_t' f''_t J_t
//! ```
//!
//! where `adjoint(x_t) = dL / dx_t` and `J_t` holds the first derivatives of the rule's arguments.
//! So three sweeps give the Hessian, and none carries a second derivative through time: values
//! forwards, adjoints backwards, and first derivatives forwards. All but the feedback itself is
//! arithmetic on columns, which each sweep lists once and repeats for each block of periods.

mod adjoints;
mod curvature;
mod echo;
mod feedback;
mod filter;
mod linear_loop;
mod operands;
mod sensitivities;
mod stages;
mod values;
mod workspace;

use std::ops::Range;

use filter::Filter;
pub use linear_loop::LinearLoop;
use operands::{Operand, Task};
use stages::Plan;
use workspace::Workspace;
pub use workspace::release_large_buffers;

use crate::autodiff::{BLOCK, Kernel, Scalar};

pub type NodeId = usize;

/// `weight * source[t - lag]`, or `weight` alone, added to a series in some of its periods.
#[derive(Clone)]
pub struct Tap {
    source: Option<NodeId>,
    lag: usize,
    weight: Scalar,
    periods: Range<usize>,
}

impl Tap {
    pub fn constant(weight: impl Into<Scalar>) -> Self {
        Self { source: None, lag: 0, weight: weight.into(), periods: 0..usize::MAX }
    }

    /// The source counts as zero before the sample.
    pub fn new(source: NodeId, lag: usize, weight: impl Into<Scalar>) -> Self {
        Self { source: Some(source), lag, weight: weight.into(), periods: lag..usize::MAX }
    }

    pub fn starting(mut self, period: usize) -> Self {
        self.periods.start = self.periods.start.max(period);
        self
    }

    pub fn before(mut self, period: usize) -> Self {
        self.periods.end = self.periods.end.min(period);
        self
    }

    /// The periods of a block in which the tap acts, if any.
    fn within(&self, block: &Range<usize>) -> Option<Range<usize>> {
        overlap(&self.periods, block)
    }

    /// What the weight multiplies.
    fn operand(&self) -> Operand {
        self.source.map_or(Operand::One, |node| Operand::Value { node, lag: self.lag })
    }
}

#[inline(always)]
fn overlap(periods: &Range<usize>, block: &Range<usize>) -> Option<Range<usize>> {
    let shared = periods.start.max(block.start)..periods.end.min(block.end);
    (!shared.is_empty()).then_some(shared)
}

enum Rule<'a> {
    Data(&'a [f64]),
    Linear(Vec<Tap>),
    Filter(Filter),
    Map { kernel: &'a dyn Kernel, inputs: Vec<NodeId>, parameters: Vec<Scalar> },
}

/// A node may read the current period only of nodes that were added before it.
pub struct Graph<'a> {
    length: usize,
    nodes: Vec<Rule<'a>>,
}

/// What to compute: the sum over the periods of the `roots`, formulas that no other node reads.
pub struct Request<'a> {
    pub roots: &'a [NodeId],
    /// A weight for each period's term.
    pub weights: Option<&'a [f64]>,
    /// The nodes whose series are wanted.
    pub keep: &'a [NodeId],
    pub scores: bool,
}

pub struct Total {
    pub sum: Scalar,
    pub kept: Vec<Vec<f64>>,
    /// The gradient of each period's term, in a column for each parameter.
    pub scores: Vec<f64>,
}

impl<'a> Graph<'a> {
    pub fn new(length: usize) -> Self {
        Self { length, nodes: Vec::with_capacity(8) }
    }

    fn push(&mut self, rule: Rule<'a>) -> NodeId {
        self.nodes.push(rule);
        self.nodes.len() - 1
    }

    pub fn data(&mut self, series: &'a [f64]) -> NodeId {
        self.push(Rule::Data(&series[..self.length]))
    }

    /// A linear filter, whose taps are added afterwards so that they can close a loop.
    pub fn linear(&mut self) -> NodeId {
        self.push(Rule::Linear(Vec::with_capacity(6)))
    }

    pub fn add(&mut self, node: NodeId, tap: Tap) {
        let Rule::Linear(taps) = &mut self.nodes[node] else { unreachable!("not a linear node") };
        let vanishes = tap.weight.is_constant() && tap.weight.value() == 0.0;
        if !vanishes && tap.within(&(0..self.length)).is_some() {
            taps.push(tap);
        }
    }

    /// Many lags of a series that does not depend on the result; see [`filter`].
    pub fn filter(&mut self, source: NodeId, weights: Vec<Scalar>) -> NodeId {
        self.push(Rule::Filter(Filter::new(source, weights)))
    }

    pub fn map(&mut self, kernel: &'a dyn Kernel, inputs: &[NodeId], given: &[Scalar]) -> NodeId {
        self.push(Rule::Map { kernel, inputs: inputs.to_vec(), parameters: given.to_vec() })
    }

    fn filters(&self) -> impl Iterator<Item = (NodeId, &Filter)> {
        self.nodes.iter().enumerate().filter_map(|(node, rule)| match rule {
            Rule::Filter(filter) => Some((node, filter)),
            _ => None,
        })
    }

    fn blocks(&self) -> impl DoubleEndedIterator<Item = Range<usize>> + use<> {
        let length = self.length;
        (0..length).step_by(BLOCK).map(move |start| start..length.min(start + BLOCK))
    }

    /// The kept series, and the derivative of the total by each value of `node`, which must depend
    /// on a parameter.
    pub fn slopes(&self, request: &Request, node: NodeId) -> (Vec<Vec<f64>>, Vec<f64>) {
        let task = Task { graph: self, plan: &Plan::new(self), request };
        Workspace::with(|work| {
            values::sweep(task, work);
            adjoints::sweep(task, work);
            (work.kept(self, request.keep), work.adjoints[node].to_vec())
        })
    }

    /// The total has derivatives wherever a weight or a parameter has them and it is finite.
    pub fn total(&self, request: &Request) -> Total {
        let task = Task { graph: self, plan: &Plan::new(self), request };
        Workspace::with(|work| {
            let value = values::sweep(task, work);
            let kept = work.kept(self, request.keep);
            if task.plan.size == 0 || !value.is_finite() {
                return Total { sum: value.into(), kept, scores: Vec::new() };
            }
            adjoints::sweep(task, work);
            let (sum, scores) = sensitivities::sweep(task, value, work);
            Total { sum, kept, scores }
        })
    }
}
