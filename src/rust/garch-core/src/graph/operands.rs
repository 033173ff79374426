//! The columns of a workspace by name, so that a sweep can list its arithmetic once and then repeat
//! it for each block.

use std::ops::Range;

use super::stages::Plan;
use super::workspace::Workspace;
use super::{Graph, NodeId, Request, overlap};
use crate::autodiff::{BLOCK, Block};
use crate::simd::{Addend, combine};

static ONES: Block = Block([1.0; BLOCK]);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operand {
    One,
    /// The request's weight of each period.
    Weight,
    Value {
        node: NodeId,
        lag: usize,
    },
    Adjoint {
        node: NodeId,
        lead: usize,
    },
    /// A formula's derivative by its own arguments.
    Local {
        node: NodeId,
        slot: usize,
    },
    Sensitivity {
        node: NodeId,
        parameter: usize,
        lag: usize,
    },
}

/// What every sweep of one evaluation shares.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub graph: &'a Graph<'a>,
    pub plan: &'a Plan,
    pub request: &'a Request<'a>,
}

impl<'a> Task<'a> {
    pub fn adjoint(self, node: NodeId) -> Operand {
        match (self.request.roots.contains(&node), self.request.weights) {
            (true, Some(_)) => Operand::Weight,
            (true, None) => Operand::One,
            (false, _) => Operand::Adjoint { node, lead: 0 },
        }
    }

    /// An operand from period `t` of a block on.
    #[inline(always)]
    pub fn read(
        self,
        work: &'a Workspace,
        block: &Range<usize>,
        t: usize,
        x: Operand,
    ) -> &'a [f64] {
        let inside = t - block.start;
        match x {
            Operand::One => &ONES.0,
            Operand::Weight => &self.request.weights.unwrap_or_default()[t..],
            Operand::Value { node, lag } => &work.series(self.graph, node)[t - lag..],
            Operand::Adjoint { node, lead } => &work.adjoints[node][t + lead..],
            Operand::Local { node, slot } => &work.locals[node].block(block, slot)[inside..],
            Operand::Sensitivity { node, parameter, lag } => {
                self.plan.sensitivity(&work.sensitivities, node, parameter, inside, lag)
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Factor {
    Constant(f64),
    Column(Operand),
}

/// A factor times an operand, in some of the periods.
pub(super) struct Term {
    factor: Factor,
    operand: Operand,
    periods: Range<usize>,
}

impl Term {
    pub fn scaled(factor: f64, operand: Operand, periods: &Range<usize>) -> Self {
        Self { factor: Factor::Constant(factor), operand, periods: periods.clone() }
    }

    pub fn product(operand: Operand, other: Operand) -> Self {
        let factor =
            if other == Operand::One { Factor::Constant(1.0) } else { Factor::Column(other) };
        Self { factor, operand, periods: 0..usize::MAX }
    }

    #[inline(always)]
    fn read<'a>(
        &self,
        task: Task<'a>,
        work: &'a Workspace,
        block: &Range<usize>,
        t: usize,
    ) -> Addend<'a> {
        let x = task.read(work, block, t, self.operand);
        match self.factor {
            Factor::Constant(factor) => Addend::Scaled(factor, x),
            Factor::Column(other) => Addend::Product(task.read(work, block, t, other), x),
        }
    }
}

/// Columns that are each a sum of terms, numbered by the sweep that lists them.
#[derive(Default)]
pub(super) struct Combinations {
    terms: Vec<Term>,
    spans: Vec<Range<usize>>,
}

impl Combinations {
    /// So many columns without terms.
    pub fn cleared(mut self, count: usize) -> Self {
        self.terms.clear();
        self.spans.clear();
        self.spans.resize(count, 0..0);
        self
    }

    /// `list` pushes the terms of one column.
    pub fn define(&mut self, column: usize, list: impl FnOnce(&mut Vec<Term>)) {
        let first = self.terms.len();
        list(&mut self.terms);
        self.spans[column] = first..self.terms.len();
    }

    /// Writes a column over a block, or with `keeps` adds to it. The terms that share the longest
    /// stretch of periods take one pass together.
    pub fn write(
        &self,
        column: usize,
        (task, work): (Task, &Workspace),
        block: &Range<usize>,
        out: &mut [f64],
        mut keeps: bool,
    ) {
        let acting = || {
            let terms = self.terms[self.spans[column].clone()].iter();
            terms.filter_map(|term| Some((term, overlap(&term.periods, block)?)))
        };
        let inside =
            |periods: &Range<usize>| periods.start - block.start..periods.end - block.start;
        let longest = acting().map(|(_, periods)| periods).max_by_key(Range::len);
        let longest = longest.unwrap_or(block.clone());
        if !keeps && longest != *block {
            out[..inside(&longest).start].fill(0.0);
            out[inside(&longest).end..block.len()].fill(0.0);
        }
        let (mut batch, mut count) = ([Addend::Scaled(0.0, &[]); 6], 0);
        for (term, _) in acting().filter(|(_, periods)| *periods == longest) {
            if count == batch.len() {
                combine(&mut out[inside(&longest)], &batch, keeps);
                (count, keeps) = (0, true);
            }
            batch[count] = term.read(task, work, block, longest.start);
            count += 1;
        }
        combine(&mut out[inside(&longest)], &batch[..count], keeps);
        for (term, periods) in acting().filter(|(_, periods)| *periods != longest) {
            combine(
                &mut out[inside(&periods)],
                &[term.read(task, work, block, periods.start)],
                true,
            );
        }
    }
}
