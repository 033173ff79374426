//! The second sweep, backwards: the derivative of the total by every value of every series.

use std::mem::take;
use std::ops::Range;

use super::echo::Echo;
use super::feedback::{cells, edges};
use super::operands::{Operand, Task, Term};
use super::stages::Stage;
use super::workspace::{Workspace, lend};
use super::{Graph, LinearLoop, NodeId, Rule};

/// The roots get no column, as theirs is the weight of each period.
pub(super) fn sweep(task: Task, work: &mut Workspace) {
    let Task { graph, plan, request } = task;
    let is_needed =
        |stage: &&Stage| plan.varies(stage.nodes[0]) && !request.roots.contains(&stage.nodes[0]);
    let transposed = |stage: &Stage| stage.linear.as_ref().map(LinearLoop::transposed);
    let stages = plan.stages.iter().rev().filter(is_needed);
    let stages = Vec::from_iter(stages.map(|stage| (stage, transposed(stage))));
    // Such a loop hands some of its adjoints back into the block before.
    let is_nonlinear = |stage: &Stage| stage.feeds_back && stage.linear.is_none();

    let mut columns = take(&mut work.combinations).cleared(graph.nodes.len());
    for &(stage, _) in &stages {
        for &node in &stage.nodes {
            work.adjoints[node].resize(graph.length);
            if is_nonlinear(stage) {
                work.adjoints[node].fill(0.0);
            }
            columns.define(node, |terms| list_readers(task, work, stage, node, terms));
        }
    }
    for block in graph.blocks().rev() {
        for (stage, linear) in &stages {
            for &node in &stage.nodes {
                let mut column = take(&mut work.adjoints[node]);
                let out = &mut column[block.clone()];
                columns.write(node, (task, work), &block, out, is_nonlinear(stage));
                for (reader, filter) in graph.filters().filter(|(_, filter)| filter.source == node)
                {
                    filter.pass_back(out, &work.adjoints[reader], &block);
                }
                work.adjoints[node] = column;
            }
            if let Some(linear) = linear {
                lend(&mut work.adjoints, &stage.nodes, |x| linear.backwards(x, &block));
            } else if stage.feeds_back {
                close_loop(graph, stage, &block, work);
            }
        }
    }
    work.combinations = columns;
}

/// What a node's adjoint gets from the taps and formulas that read it outside its own stage.
fn list_readers(task: Task, work: &Workspace, stage: &Stage, node: NodeId, terms: &mut Vec<Term>) {
    let outside = task.graph.nodes.iter().enumerate().filter(|&(reader, _)| !stage.has(reader));
    for (reader, rule) in outside {
        match rule {
            Rule::Data(_) | Rule::Filter(_) => {}
            Rule::Linear(taps) => {
                for tap in taps.iter().filter(|tap| tap.source == Some(node)) {
                    let end = tap.periods.end.min(task.graph.length);
                    let periods = tap.periods.start - tap.lag..end - tap.lag;
                    let later = Operand::Adjoint { node: reader, lead: tap.lag };
                    terms.push(Term::scaled(tap.weight.value(), later, &periods));
                }
            }
            Rule::Map { inputs, .. } => {
                let slots = inputs.iter().zip(1..).filter(|&(&input, _)| input == node);
                for (_, slot) in slots.filter(|&(_, slot)| work.locals[reader].has(slot)) {
                    let slope = Operand::Local { node: reader, slot };
                    terms.push(Term::product(slope, task.adjoint(reader)));
                }
            }
        }
    }
}

fn close_loop(graph: &Graph, stage: &Stage, block: &Range<usize>, work: &mut Workspace) {
    if let Some(echo) = Echo::find(graph, stage, block) {
        return echo.adjoints(block, work);
    }
    let edges = edges(graph, stage, &work.locals, block);
    let columns = cells(&mut work.adjoints);
    let links = Vec::from_iter(
        edges.iter().rev().map(|edge| (edge, columns[edge.target], columns[edge.source])),
    );
    for t in (0..block.len()).rev() {
        let period = block.start + t;
        for &(edge, target, source) in &links {
            if edge.periods.contains(&t) {
                let adjoint = &source[period - edge.lag];
                adjoint.set(adjoint.get() + edge.weight(t) * target[period].get());
            }
        }
    }
}
