//! The buffers of a sweep, kept from one evaluation to the next so that none is allocated anew.

use std::cell::RefCell;
use std::ops::Range;

use super::curvature::Pass;
use super::operands::Combinations;
use super::{Graph, NodeId, Rule};
use crate::autodiff::{BLOCK, Block, Pattern, slot_count};
use crate::simd::Partial;

/// A thread keeps its buffers between fits while they hold fewer numbers than this.
const RETAINED_NUMBERS: usize = 2_000_000;

thread_local! {
    static WORKSPACE: RefCell<Workspace> = RefCell::default();
}

/// A growable column that starts on a cache line, so that vector loads do not straddle two.
#[derive(Default)]
pub(super) struct Column {
    storage: Vec<f64>,
    used: Range<usize>,
}

impl Column {
    /// The contents are left as they were.
    pub fn resize(&mut self, length: usize) {
        if self.storage.len() < length + 7 {
            self.storage = vec![0.0; length + 7];
        }
        let start = self.storage.as_ptr().align_offset(64).min(7);
        self.used = start..start + length;
    }
}

impl std::ops::Deref for Column {
    type Target = [f64];
    #[inline(always)]
    fn deref(&self) -> &[f64] {
        &self.storage[self.used.clone()]
    }
}

impl std::ops::DerefMut for Column {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.storage[self.used.clone()]
    }
}

/// A formula's derivatives by its own arguments, for every period.
#[derive(Default)]
pub(super) struct Locals {
    blocks: Vec<Block>,
    pub arity: usize,
    pub pattern: Pattern,
}

impl Locals {
    pub fn resize(&mut self, arity: usize, length: usize) {
        self.arity = arity;
        let needed = slot_count(arity) * length.div_ceil(BLOCK);
        if self.blocks.len() < needed {
            self.blocks.resize(needed, Block::ZERO);
        }
    }

    fn first(&self, block: &Range<usize>) -> usize {
        block.start / BLOCK * slot_count(self.arity)
    }

    pub fn slots_mut(&mut self, block: &Range<usize>) -> &mut [Block] {
        let first = self.first(block);
        &mut self.blocks[first..first + slot_count(self.arity)]
    }

    /// Whether a derivative was written, and is not known to be zero.
    #[inline(always)]
    pub fn has(&self, slot: usize) -> bool {
        self.pattern >> slot & 1 == 1
    }

    #[inline(always)]
    pub fn block(&self, block: &Range<usize>, slot: usize) -> &[f64] {
        &self.blocks[self.first(block) + slot].0[..block.len()]
    }

    #[inline(always)]
    pub fn slope(&self, block: &Range<usize>, argument: usize) -> Option<&[f64]> {
        self.has(1 + argument).then(|| self.block(block, 1 + argument))
    }
}

/// One period's derivatives by several parameters.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Row(pub [f64; Self::WIDTH]);

impl Row {
    pub const WIDTH: usize = 8;
}

/// The first four have an element for each node.
#[derive(Default)]
pub(super) struct Workspace {
    pub values: Vec<Column>,
    pub locals: Vec<Locals>,
    pub adjoints: Vec<Column>,
    pub sensitivities: Vec<Column>,
    pub rows: Vec<Row>,
    pub combinations: Combinations,
    pub passes: Vec<Pass>,
    pub partials: Vec<Partial>,
}

impl Workspace {
    pub fn with<T>(work: impl FnOnce(&mut Self) -> T) -> T {
        WORKSPACE.with_borrow_mut(work)
    }

    pub fn make_room(&mut self, nodes: usize) {
        if self.values.len() < nodes {
            self.values.resize_with(nodes, Column::default);
            self.locals.resize_with(nodes, Locals::default);
            self.adjoints.resize_with(nodes, Column::default);
            self.sensitivities.resize_with(nodes, Column::default);
        }
    }

    pub fn kept(&self, graph: &Graph, nodes: &[NodeId]) -> Vec<Vec<f64>> {
        nodes.iter().map(|&node| self.series(graph, node).to_vec()).collect()
    }

    #[inline(always)]
    pub fn series<'a>(&'a self, graph: &Graph<'a>, node: NodeId) -> &'a [f64] {
        match graph.nodes[node] {
            Rule::Data(series) => series,
            _ => &self.values[node],
        }
    }
}

/// The columns of different nodes.
pub(super) fn disjoint<const N: usize>(
    columns: &mut [Column],
    nodes: [NodeId; N],
) -> [&mut Column; N] {
    let mut found = [const { None }; N];
    for (node, column) in columns.iter_mut().enumerate() {
        if let Some(k) = nodes.iter().position(|&wanted| wanted == node) {
            found[k] = Some(column);
        }
    }
    found.map(|column| column.expect("the nodes differ"))
}

/// Lends the columns of a loop of one or two nodes.
pub(super) fn lend(columns: &mut [Column], nodes: &[NodeId], work: impl FnOnce(&mut [&mut [f64]])) {
    match *nodes {
        [only] => work(&mut [&mut columns[only]]),
        _ => work(&mut disjoint(columns, [nodes[0], nodes[1]]).map(|column| &mut **column)),
    }
}

/// Frees this thread's buffers if a long series has made them large.
pub fn release_large_buffers() {
    Workspace::with(|work| {
        let columns = work.values.iter().chain(&work.adjoints).map(|column| column.storage.len());
        let locals = work.locals.iter().map(|locals| locals.blocks.len() * BLOCK);
        if columns.chain(locals).sum::<usize>() > RETAINED_NUMBERS {
            *work = Workspace::default();
        }
    });
}
