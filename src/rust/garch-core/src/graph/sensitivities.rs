//! The third sweep: the derivative of every series by every parameter, a block at a time.

use std::mem::take;
use std::ops::Range;

use super::curvature::Sums;
use super::echo::Echo;
use super::feedback::edges;
use super::filter::{Filter, add_reversed, window};
use super::operands::{Operand, Task, Term};
use super::stages::{Plan, Stage};
use super::workspace::{Column, Row, Workspace, lend};
use super::{Graph, NodeId, Rule};
use crate::autodiff::{BLOCK, Scalar};
use crate::simd::{add_scaled, chunks_mut, vectorised};

/// A node's buffer has a stretch for each parameter: the lags still needed, then the block.
impl Plan {
    #[inline(always)]
    fn history(&self, node: NodeId) -> usize {
        self.depth[node].max(1).next_multiple_of(8)
    }

    #[inline(always)]
    fn stretch(&self, node: NodeId) -> usize {
        self.history(node) + BLOCK
    }

    /// Where the block starts for one parameter.
    #[inline(always)]
    pub(super) fn origin(&self, node: NodeId, parameter: usize) -> usize {
        parameter * self.stretch(node) + self.history(node)
    }

    /// The derivatives of `node[t - lag]`, from `t` periods into the block.
    #[inline(always)]
    pub(super) fn sensitivity<'a>(
        &self,
        buffers: &'a [Column],
        node: NodeId,
        parameter: usize,
        t: usize,
        lag: usize,
    ) -> &'a [f64] {
        &buffers[node][self.origin(node, parameter) + t - lag..]
    }
}

/// Returns the total's `value` with its derivatives, and the scores if they are wanted.
pub(super) fn sweep(task: Task, value: f64, work: &mut Workspace) -> (Scalar, Vec<f64>) {
    let Task { graph, plan, request } = task;
    let is_root = |node: NodeId| request.roots.contains(&node);
    let is_needed = |stage: &&Stage| {
        plan.varies(stage.nodes[0]) && (request.scores || !is_root(stage.nodes[0]))
    };
    let stages = Vec::from_iter(plan.stages.iter().filter(is_needed));
    let mut columns = take(&mut work.combinations).cleared(graph.nodes.len() * plan.size);
    for (stage, node) in stages.iter().flat_map(|stage| stage.members()) {
        work.sensitivities[node].resize(plan.size * plan.stretch(node));
        for &p in &plan.support[node] {
            columns.define(node * plan.size + p, |terms| {
                list_effects(task, work, stage, node, p, terms)
            });
        }
    }

    let mut sums = Sums::new(task, work);
    let mut scores = vec![0.0; if request.scores { graph.length * plan.size } else { 0 }];
    for block in graph.blocks() {
        for stage in &stages {
            for &node in &stage.nodes {
                let mut own = take(&mut work.sensitivities[node]);
                for &p in &plan.support[node] {
                    if is_root(node) {
                        let out = &mut scores[p * graph.length..][block.clone()];
                        let keeps = request.roots.len() > 1;
                        columns.write(node * plan.size + p, (task, work), &block, out, keeps);
                    } else {
                        let out = advance(plan, node, p, &mut own);
                        columns.write(node * plan.size + p, (task, work), &block, out, false);
                    }
                }
                if let Rule::Filter(filter) = &graph.nodes[node] {
                    add_filtered(task, work, (node, filter), &block, &mut own);
                }
                work.sensitivities[node] = own;
            }
            if stage.feeds_back {
                close_loop(graph, plan, stage, &block, work);
            }
        }
        sums.add_block(&block, work);
    }
    work.combinations = columns;
    (sums.finish(value, work), scores)
}

/// Makes the finished block history, and returns the room for the next.
fn advance<'a>(
    plan: &Plan,
    node: NodeId,
    parameter: usize,
    buffer: &'a mut [f64],
) -> &'a mut [f64] {
    let stretch = &mut buffer[parameter * plan.stretch(node)..][..plan.stretch(node)];
    match chunks_mut::<8>(stretch).0 {
        [history, .., last] if plan.history(node) == 8 => *history = *last,
        longer => longer.copy_within(BLOCK / 8.., 0),
    }
    &mut stretch[plan.history(node)..]
}

/// The effects of a parameter itself on a node, and those through series outside the stage.
fn list_effects(
    task: Task,
    work: &Workspace,
    stage: &Stage,
    node: NodeId,
    parameter: usize,
    terms: &mut Vec<Term>,
) {
    let through = |node: NodeId, lag: usize| {
        (!stage.has(node) && task.plan.support[node].contains(&parameter))
            .then_some(Operand::Sensitivity { node, parameter, lag })
    };
    match &task.graph.nodes[node] {
        Rule::Data(_) | Rule::Filter(_) => {}
        Rule::Linear(taps) => {
            for tap in taps {
                if let Some(slope) = tap.weight.slope(parameter) {
                    terms.push(Term::scaled(slope, tap.operand(), &tap.periods));
                }
                if let Some(effect) = tap.source.and_then(|source| through(source, tap.lag)) {
                    terms.push(Term::scaled(tap.weight.value(), effect, &tap.periods));
                }
            }
        }
        Rule::Map { inputs, parameters, .. } => {
            for i in (0..inputs.len() + parameters.len()).filter(|i| work.locals[node].has(1 + i)) {
                let local = Operand::Local { node, slot: 1 + i };
                terms.extend(match inputs.get(i) {
                    Some(&input) => through(input, 0).map(|effect| Term::product(local, effect)),
                    None => parameters[i - inputs.len()]
                        .slope(parameter)
                        .map(|slope| Term::scaled(slope, local, &(0..usize::MAX))),
                });
            }
        }
    }
}

fn add_filtered(
    Task { graph, plan, .. }: Task,
    work: &Workspace,
    (node, filter): (NodeId, &Filter),
    block: &Range<usize>,
    own: &mut [f64],
) {
    let (source, depth) = (filter.source, filter.depth(block));
    let values = window(|lag| &work.series(graph, source)[block.start - lag..], depth, block);
    for (p, slopes) in &filter.slopes {
        add_reversed(&mut own[plan.origin(node, *p)..][..block.len()], slopes, &values);
    }
    for &p in &plan.support[source] {
        let effects = |lag| plan.sensitivity(&work.sensitivities, source, p, 0, lag);
        filter.add(&mut own[plan.origin(node, p)..][..block.len()], &window(effects, depth, block));
    }
}

fn close_loop(
    graph: &Graph,
    plan: &Plan,
    stage: &Stage,
    block: &Range<usize>,
    work: &mut Workspace,
) {
    if let Some(linear) = &stage.linear {
        let first = stage.nodes[0];
        return lend(&mut work.sensitivities, &stage.nodes, |columns| {
            for &p in &plan.support[first] {
                linear.forwards(columns, plan.origin(first, p), block);
            }
        });
    }
    match Echo::find(graph, stage, block) {
        Some(echo) => echo.sensitivities(plan, block, work),
        None => close_any_loop(graph, plan, stage, block, work),
    }
}

fn close_any_loop(
    graph: &Graph,
    plan: &Plan,
    stage: &Stage,
    block: &Range<usize>,
    work: &mut Workspace,
) {
    // With a row of parameters for each period, every edge is one vector operation.
    let edges = edges(graph, stage, &work.locals, block);
    let depth = edges.iter().map(|edge| edge.lag).max().unwrap_or(0);
    let length = depth + block.len();
    let origin = |node: NodeId| stage.nodes.partition_point(|&other| other < node) * length + depth;
    let links = Vec::from_iter(
        edges.iter().map(|edge| (edge, origin(edge.target), origin(edge.source) - edge.lag)),
    );
    let rows = &mut work.rows;
    rows.resize(length * stage.nodes.len(), Row::default());
    for parameters in plan.support[stage.nodes[0]].chunks(Row::WIDTH) {
        let lanes = || {
            stage.nodes.iter().flat_map(|&node| {
                parameters.iter().enumerate().map(move |(lane, &p)| (node, lane, p))
            })
        };
        rows.fill(Row::default());
        for (node, lane, p) in lanes() {
            let back = depth.min(plan.depth[node]);
            let column =
                &work.sensitivities[node][plan.origin(node, p) - back..][..back + block.len()];
            rows[origin(node) - back..]
                .iter_mut()
                .zip(column)
                .for_each(|(row, &value)| row.0[lane % Row::WIDTH] = value);
        }
        let rows = &mut rows[..];
        vectorised(
            #[inline(always)]
            || {
                for t in 0..block.len() {
                    for &(edge, target, source) in &links {
                        if edge.periods.contains(&t) {
                            let effect = rows[source + t].0;
                            add_scaled(&mut rows[target + t].0, edge.weight(t), &effect);
                        }
                    }
                }
            },
        );
        for (node, lane, p) in lanes() {
            let column = &mut work.sensitivities[node][plan.origin(node, p)..][..block.len()];
            column
                .iter_mut()
                .zip(&rows[origin(node)..])
                .for_each(|(value, row)| *value = row.0[lane % Row::WIDTH]);
        }
    }
}
