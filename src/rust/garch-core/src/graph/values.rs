//! The first sweep: every series, and each formula's derivatives by its own arguments.

use std::mem::take;
use std::ops::Range;

use super::echo::Echo;
use super::feedback::{Cells, cells};
use super::filter::window;
use super::operands::{Combinations, Task, Term};
use super::stages::Stage;
use super::workspace::{Workspace, lend};
use super::{Graph, NodeId, Rule, Tap};
use crate::autodiff::{Kernel, Scalar};
use crate::simd::{Partial, add_inner_products};

/// Returns the total.
pub(super) fn sweep(task: Task, work: &mut Workspace) -> f64 {
    let Task { graph, plan, request } = task;
    work.make_room(graph.nodes.len());
    let mut given = vec![Vec::new(); graph.nodes.len()];
    let mut columns = take(&mut work.combinations).cleared(graph.nodes.len());
    for (stage, node) in plan.stages.iter().flat_map(Stage::members) {
        work.values[node].resize(graph.length);
        match &graph.nodes[node] {
            Rule::Data(_) | Rule::Filter(_) => {}
            Rule::Linear(taps) => columns.define(node, |terms| {
                let outside = taps.iter().filter(|tap| !tap.source.is_some_and(|x| stage.has(x)));
                terms.extend(
                    outside
                        .map(|tap| Term::scaled(tap.weight.value(), tap.operand(), &tap.periods)),
                );
            }),
            Rule::Map { inputs, parameters, .. } => {
                given[node] = Scalar::values(parameters);
                if plan.varies(node) {
                    work.locals[node].resize(inputs.len() + parameters.len(), graph.length);
                }
            }
        }
    }
    let mut total = 0.0;
    for block in graph.blocks() {
        for stage in &plan.stages {
            for &node in &stage.nodes {
                if !matches!(graph.nodes[node], Rule::Map { .. }) {
                    add_up(task, &columns, node, &block, work);
                }
            }
            if stage.feeds_back {
                close_loop(graph, stage, &given, &block, work);
            }
            for &node in &stage.nodes {
                if plan.varies(node) || !stage.feeds_back {
                    apply_formula(graph, node, &given[node], plan.varies(node), &block, work);
                }
            }
        }
        for &root in request.roots {
            let (mut sum, terms) = ([Partial::default()], &work.values[root][block.clone()]);
            let weights = task.read(work, &block, block.start, task.adjoint(root));
            add_inner_products(&mut sum, &[terms], &[weights]);
            total += sum[0].total();
        }
    }
    work.combinations = columns;
    total
}

/// A linear node or a filter, but for what it reads within its own stage.
fn add_up(
    task: Task,
    columns: &Combinations,
    node: NodeId,
    block: &Range<usize>,
    work: &mut Workspace,
) {
    let mut column = take(&mut work.values[node]);
    let out = &mut column[block.clone()];
    columns.write(node, (task, work), block, out, false);
    if let Rule::Filter(filter) = &task.graph.nodes[node] {
        let series = |lag: usize| &work.series(task.graph, filter.source)[block.start - lag..];
        filter.add(out, &window(series, filter.depth(block), block));
    }
    work.values[node] = column;
}

fn apply_formula(
    graph: &Graph,
    node: NodeId,
    given: &[f64],
    differentiate: bool,
    block: &Range<usize>,
    work: &mut Workspace,
) {
    let Rule::Map { kernel, inputs, .. } = &graph.nodes[node] else { return };
    let (mut column, mut locals) = (take(&mut work.values[node]), take(&mut work.locals[node]));
    let input = |i: usize| &work.series(graph, inputs[i.min(inputs.len() - 1)])[block.clone()];
    let series = &[input(0), input(1)][..inputs.len()];
    if differentiate {
        let slots = locals.slots_mut(block);
        let pattern = kernel.derivatives(series, given, slots);
        column[block.clone()].copy_from_slice(&slots[0].0[..block.len()]);
        locals.pattern = pattern;
    } else {
        kernel.values(series, given, &mut column[block.clone()]);
    }
    (work.values[node], work.locals[node]) = (column, locals);
}

/// One operation of a loop, repeated for each period.
enum Step<'a> {
    Tap { target: Cells<'a>, source: Cells<'a>, weight: f64, tap: &'a Tap },
    Formula { target: Cells<'a>, inputs: [Cells<'a>; 2], kernel: &'a dyn Kernel, given: &'a [f64] },
}

fn close_loop(
    graph: &Graph,
    stage: &Stage,
    given: &[Vec<f64>],
    block: &Range<usize>,
    work: &mut Workspace,
) {
    if let Some(linear) = &stage.linear {
        return lend(&mut work.values, &stage.nodes, |x| linear.forwards(x, block.start, block));
    }
    if let Some(echo) = Echo::find(graph, stage, block) {
        return echo.values(&given[stage.nodes[1]], block, work);
    }
    let columns = cells(&mut work.values);
    let mut steps = Vec::new();
    for &node in &stage.nodes {
        let target = columns[node];
        match &graph.nodes[node] {
            Rule::Data(_) | Rule::Filter(_) => {}
            Rule::Linear(taps) => steps.extend(taps.iter().filter_map(|tap| {
                let source = columns[tap.source.filter(|&source| stage.has(source))?];
                Some(Step::Tap { target, source, weight: tap.weight.value(), tap })
            })),
            Rule::Map { kernel, inputs, .. } => {
                let inputs = [columns[inputs[0]], columns[inputs[inputs.len() - 1]]];
                steps.push(Step::Formula { target, inputs, kernel: *kernel, given: &given[node] });
            }
        }
    }
    for t in block.clone() {
        for step in &steps {
            match *step {
                Step::Tap { target, source, weight, tap } if tap.periods.contains(&t) => {
                    target[t].set(target[t].get() + weight * source[t - tap.lag].get());
                }
                Step::Tap { .. } => {}
                Step::Formula { target, inputs: [first, last], kernel, given } => {
                    target[t].set(kernel.value(&[first[t].get(), last[t].get()], given));
                }
            }
        }
    }
}
