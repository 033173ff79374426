//! The gradient and the Hessian, as inner products of adjoints and sensitivities.

use std::mem::take;
use std::ops::Range;

use super::filter::{Filter, by_lag, window};
use super::operands::{Operand, Task};
use super::workspace::Workspace;
use super::{NodeId, Rule, Tap, overlap};
use crate::autodiff::{Scalar, second_slot};
use crate::simd::{MAX_COLUMNS, Partial, add_inner_products, add_scaled, dot};

const ALWAYS: Range<usize> = 0..usize::MAX;

/// What an inner product is the derivative of the total by.
#[derive(Clone, Copy)]
enum Meaning<'a> {
    Scalar(&'a Scalar),
    Scalars(&'a Scalar, &'a Scalar),
    ParameterAndScalar(usize, &'a Scalar),
    Parameters(usize, usize),
}

struct Product<'a> {
    column: Operand,
    meaning: Meaning<'a>,
    /// A half for a second derivative by one thing, which has no mirror image.
    share: f64,
}

/// Consecutive products that share their other factors, and so one pass over the periods.
pub(super) struct Pass {
    weights: [Operand; 3],
    periods: Range<usize>,
    products: Range<usize>,
}

pub(super) struct Sums<'a> {
    task: Task<'a>,
    passes: Vec<Pass>,
    products: Vec<Product<'a>>,
    partials: Vec<Partial>,
    /// The gradient, then a matrix which with its transpose adds up to the Hessian.
    derivatives: Vec<f64>,
}

impl<'a> Sums<'a> {
    pub fn new(task: Task<'a>, work: &mut Workspace) -> Self {
        let Task { graph, plan, .. } = task;
        let mut sums = Self {
            task,
            passes: take(&mut work.passes),
            products: Vec::with_capacity(64),
            partials: take(&mut work.partials),
            derivatives: vec![0.0; plan.size * (plan.size + 1)],
        };
        for (node, rule) in graph.nodes.iter().enumerate().filter(|&(node, _)| plan.varies(node)) {
            match rule {
                Rule::Data(_) => {}
                Rule::Linear(taps) => taps.iter().for_each(|tap| sums.list_tap(node, tap)),
                Rule::Filter(filter) => sums.add_filter_weights(node, filter, work),
                Rule::Map { inputs, parameters, .. } => {
                    sums.list_formula(node, inputs, parameters, work)
                }
            }
        }
        sums.partials.resize(sums.products.len(), Partial::default());
        sums
    }

    fn list(&mut self, weights: [Operand; 3], periods: &Range<usize>, product: Product<'a>) {
        let next = self.products.len();
        let has_room = |pass: &&mut Pass| {
            pass.weights == weights && pass.periods == *periods && pass.products.len() < MAX_COLUMNS
        };
        match self.passes.last_mut().filter(has_room) {
            Some(pass) => pass.products.end += 1,
            None => self.passes.push(Pass {
                weights,
                periods: periods.clone(),
                products: next..next + 1,
            }),
        }
        self.products.push(product);
    }

    /// The second derivatives by a scalar and by each parameter that moves a series.
    fn list_crossed(
        &mut self,
        weights: [Operand; 3],
        periods: &Range<usize>,
        scalar: &'a Scalar,
        (node, lag): (NodeId, usize),
    ) {
        for &parameter in &self.task.plan.support[node] {
            let column = Operand::Sensitivity { node, parameter, lag };
            let meaning = Meaning::ParameterAndScalar(parameter, scalar);
            self.list(weights, periods, Product { column, meaning, share: 1.0 });
        }
    }

    fn list_tap(&mut self, node: NodeId, tap: &'a Tap) {
        if tap.weight.is_constant() {
            return;
        }
        let weights = [self.task.adjoint(node), Operand::One, Operand::One];
        let (column, meaning) = (tap.operand(), Meaning::Scalar(&tap.weight));
        self.list(weights, &tap.periods, Product { column, meaning, share: 1.0 });
        if let Some(source) = tap.source {
            self.list_crossed(weights, &tap.periods, &tap.weight, (source, tap.lag));
        }
    }

    fn list_formula(
        &mut self,
        node: NodeId,
        inputs: &[NodeId],
        parameters: &'a [Scalar],
        work: &Workspace,
    ) {
        let (plan, adjoint, locals) = (self.task.plan, self.task.adjoint(node), &work.locals[node]);
        let parameter = |i: usize| i.checked_sub(inputs.len()).map(|i| &parameters[i]);
        let varies =
            |&i: &usize| parameter(i).map_or_else(|| plan.varies(inputs[i]), |p| !p.is_constant());
        let local = |slot: usize| locals.has(slot).then_some(Operand::Local { node, slot });
        let pairs = || {
            let rows = (0..locals.arity).filter(varies);
            let pairs = rows.flat_map(|i| (0..=i).filter(varies).map(move |j| (i, j)));
            pairs.filter_map(|(i, j)| Some((i, j, local(second_slot(locals.arity, i, j))?)))
        };
        let share = |is_same: bool| if is_same { 0.5 } else { 1.0 };

        let plain = [adjoint, Operand::One, Operand::One];
        for i in (0..locals.arity).filter(varies) {
            if let Some((scalar, column)) = parameter(i).zip(local(1 + i)) {
                let meaning = Meaning::Scalar(scalar);
                self.list(plain, &ALWAYS, Product { column, meaning, share: 1.0 });
            }
        }
        for (i, j, column) in pairs() {
            if let Some((a, b)) = parameter(i).zip(parameter(j)) {
                let meaning = Meaning::Scalars(a, b);
                self.list(plain, &ALWAYS, Product { column, meaning, share: share(i == j) });
            }
        }
        for (i, j, bend) in pairs().filter(|&(_, j, _)| j < inputs.len()) {
            if let Some(scalar) = parameter(i) {
                self.list_crossed([adjoint, bend, Operand::One], &ALWAYS, scalar, (inputs[j], 0));
                continue;
            }
            let by =
                |i: usize, parameter| Operand::Sensitivity { node: inputs[i], parameter, lag: 0 };
            for &q in &plan.support[inputs[j]] {
                for &p in plan.support[inputs[i]].iter().filter(|&&p| i != j || p <= q) {
                    let (meaning, share) = (Meaning::Parameters(p, q), share(i == j && p == q));
                    self.list(
                        [adjoint, bend, by(j, q)],
                        &ALWAYS,
                        Product { column: by(i, p), meaning, share },
                    );
                }
            }
        }
    }

    /// The values are known for every period, so the weights' own derivatives enter at once.
    fn add_filter_weights(&mut self, node: NodeId, filter: &'a Filter, work: &Workspace) {
        let (graph, whole) = (self.task.graph, 0..self.task.graph.length);
        let values = window(|_| work.series(graph, filter.source), filter.depth(&whole), &whole);
        let effects = by_lag(&work.adjoints[node], &values);
        for (weight, &effect) in filter.weights.iter().zip(effects.iter().rev()) {
            self.add(Meaning::Scalar(weight), effect);
        }
    }

    pub fn add_block(&mut self, block: &Range<usize>, work: &Workspace) {
        let task @ Task { graph, plan, .. } = self.task;
        for Pass { weights, periods, products } in &self.passes {
            let Some(periods) = overlap(periods, block) else { continue };
            let mut columns: [&[f64]; MAX_COLUMNS] = Default::default();
            for (column, product) in columns.iter_mut().zip(&self.products[products.clone()]) {
                *column = task.read(work, block, periods.start, product.column);
            }
            let mut factors = [task.read(work, block, periods.start, Operand::One); 3];
            let mut count = 0;
            for &weight in weights.iter().filter(|weight| !matches!(weight, Operand::One)) {
                factors[count] = task.read(work, block, periods.start, weight);
                count += 1;
            }
            factors[0] = &factors[0][..periods.len()];
            let sums = &mut self.partials[products.clone()];
            add_inner_products(sums, &factors[..count.max(1)], &columns[..products.len()]);
        }
        for (node, filter) in graph.filters() {
            let depth = filter.depth(block);
            for &p in &plan.support[filter.source] {
                let effects = |lag| plan.sensitivity(&work.sensitivities, filter.source, p, 0, lag);
                let adjoint = &work.adjoints[node][block.clone()];
                let totals = by_lag(adjoint, &window(effects, depth, block));
                for (q, slopes) in &filter.slopes {
                    let used = depth.min(slopes.len());
                    let total = dot(&totals[depth - used..], &slopes[slopes.len() - used..]);
                    self.add(Meaning::Parameters(p, *q), total);
                }
            }
        }
    }

    fn add(&mut self, meaning: Meaning, total: f64) {
        let size = self.task.plan.size;
        let (gradient, half) = self.derivatives.split_at_mut(size);
        match meaning {
            Meaning::Scalar(scalar) => {
                add_scaled(gradient, total, scalar.gradient());
                add_scaled(half, 0.5 * total, scalar.hessian());
            }
            Meaning::Scalars(a, b) => {
                for (p, slope) in a.slopes() {
                    add_scaled(&mut half[p * size..], total * slope, b.gradient());
                }
            }
            Meaning::ParameterAndScalar(p, scalar) => {
                add_scaled(&mut half[p * size..], total, scalar.gradient())
            }
            Meaning::Parameters(p, q) => half[p * size + q] += total,
        }
    }

    pub fn finish(mut self, value: f64, work: &mut Workspace) -> Scalar {
        for k in 0..self.products.len() {
            self.add(self.products[k].meaning, self.products[k].share * self.partials[k].total());
        }
        self.passes.clear();
        self.partials.clear();
        (work.passes, work.partials) = (self.passes, self.partials);
        let size = self.task.plan.size;
        let (gradient, hessian) = self.derivatives.split_at_mut(size);
        for i in 0..size {
            for j in 0..=i {
                hessian[i * size + j] += hessian[j * size + i];
                hessian[j * size + i] = hessian[i * size + j];
            }
        }
        Scalar::with_derivatives(value, gradient, hessian)
    }
}
