//! The log-likelihood of a model on a standardised sample, with exact derivatives.

mod conditions;
mod filtered;
mod observation;
mod shocks;
mod startup;
mod targeting;

pub use filtered::Filtered;
use observation::Observation;
use startup::Beginning;

use crate::autodiff::{Scalar, kernel};
use crate::graph::{Graph, NodeId, Request, Tap, Total};
use crate::mean::{Differenced, Viewpoint};
use crate::model::Model;
use crate::sample::Sample;
use crate::variance::{Equation, Linear, Link, Source, Term};

#[derive(Clone, Copy)]
pub struct Likelihood<'a> {
    pub model: &'a Model,
    pub sample: &'a Sample,
}

pub struct Evaluation {
    pub total: Scalar,
    pub filtered: Filtered,
    /// A column for each parameter.
    pub scores: Vec<f64>,
}

/// The nodes that the terms of a variance equation read.
struct Sources {
    state: NodeId,
    component: NodeId,
    measurement: NodeId,
    shocks: Vec<NodeId>,
    /// Whether a shock term depends on the state.
    shocks_feed_back: bool,
}

impl Sources {
    /// The leading terms, if they are lags 1, 2, ... of the first shock and many enough for a filter.
    fn many_lags<'a>(&self, linear: &'a Linear) -> Option<&'a [Term]> {
        let in_run =
            |(term, lag): &(&Term, usize)| term.source == Source::Shock(0) && term.lag == *lag;
        let count = linear.terms.iter().zip(1..).take_while(in_run).count();
        (count > 24 && !self.shocks_feed_back).then(|| &linear.terms[..count])
    }

    /// Adds an equation's terms, from period `first` on.
    fn connect(
        &self,
        graph: &mut Graph,
        node: NodeId,
        linear: &Linear,
        first: usize,
        beginning: &Beginning,
    ) {
        graph.add(node, Tap::constant(&linear.intercept).starting(first));
        let long = self.many_lags(linear).filter(|_| beginning.origin == 0);
        if let Some(terms) = long {
            // Measured from their level before the sample, the shocks are zero there.
            let (level, centred) = (&beginning.presample.shocks[0], graph.linear());
            graph.add(centred, Tap::new(self.shocks[0], 0, 1.0));
            graph.add(centred, Tap::constant(-level));
            let weights = Vec::from_iter(terms.iter().map(|term| term.weight.clone()));
            graph.add(node, Tap::constant(weights.iter().sum::<Scalar>() * level).starting(first));
            let filter = graph.filter(centred, weights);
            graph.add(node, Tap::new(filter, 0, 1.0).starting(first));
        }
        for term in &linear.terms[long.map_or(0, <[Term]>::len)..] {
            let source = match term.source {
                Source::State => self.state,
                Source::Component => self.component,
                Source::Measurement => self.measurement,
                Source::Shock(i) => self.shocks[i],
            };
            let observed = first.max(beginning.origin + term.lag);
            graph.add(node, Tap::new(source, term.lag, &term.weight).starting(observed));
            if observed > first {
                let presample = &term.weight * beginning.presample.of(term.source);
                graph.add(node, Tap::constant(presample).starting(first).before(observed));
            }
        }
    }
}

impl<'a> Likelihood<'a> {
    /// Not finite where a variance is not positive.
    pub fn total(&self, coefficients: &[Scalar]) -> Scalar {
        self.run(coefficients, false).total
    }

    /// The number of periods in the likelihood.
    pub fn observations(&self) -> usize {
        self.sample.periods() - self.model.conventions.conditioned
    }

    /// The total with the series, and with the scores if the coefficients have derivatives.
    pub fn evaluate(&self, coefficients: &[Scalar]) -> Evaluation {
        self.run(coefficients, true)
    }

    /// The residuals and the likelihood's slopes in them, with the MA coefficients at zero. The mean
    /// must have an AR term.
    pub fn viewpoint(&self, coefficients: &[f64]) -> Viewpoint {
        let (mean, mut coefficients) = (&self.model.mean, coefficients.to_vec());
        let arma = mean.arma_positions();
        coefficients[arma.start + mean.ar..arma.end].fill(0.0);
        let mut scalars = Scalar::constants(&coefficients);
        scalars[arma.start] = Scalar::variable(coefficients[arma.start], 0, 1);
        let (slopes, filtered) =
            self.sweep(&scalars, true, |graph, request| graph.slopes(request, request.keep[0]));
        Viewpoint { coefficients, residuals: filtered.residuals, sigma: filtered.sigma, slopes }
    }

    fn run(&self, coefficients: &[Scalar], keep_series: bool) -> Evaluation {
        let ((total, mut scores), filtered) =
            self.sweep(coefficients, keep_series, |graph, request| {
                let Total { sum, kept, scores } = graph.total(request);
                (kept, (sum, scores))
            });
        let skipped = self.model.conventions.conditioned;
        scores.chunks_mut(self.sample.periods()).for_each(|column| column[..skipped].fill(0.0));
        Evaluation { total, filtered, scores }
    }

    /// Builds the graph for `compute`, which returns the kept series and its own result.
    fn sweep<T>(
        &self,
        coefficients: &[Scalar],
        keep_series: bool,
        compute: impl FnOnce(&Graph, &Request) -> (Vec<Vec<f64>>, T),
    ) -> (T, Filtered) {
        let Self { model, sample } = *self;
        let (link, equation) = (model.link(coefficients), model.equation(coefficients));
        let differenced = Differenced::new(&model.mean, coefficients, sample);
        let beginning =
            Beginning::new(&self.averages(coefficients, &differenced), &link, &equation);
        let observation = Observation::new(&link, model.law, model.rounded);

        let mut graph = Graph::new(sample.periods());
        let (residuals, sources) =
            self.add_recursions(&mut graph, coefficients, &equation, &differenced, &beginning);
        let given = [link.parameters(), model.parts(coefficients).law].concat();
        let mut roots = vec![graph.map(
            observation.fastest(&link, model.law),
            &[residuals, sources.state],
            &given,
        )];
        let mut keep = vec![residuals, sources.state, roots[0]];
        keep.extend(equation.component.as_ref().map(|_| sources.component));
        if let Some(measurement) = &equation.measurement {
            let (expected, error) = (graph.linear(), graph.linear());
            sources.connect(&mut graph, expected, &measurement.mean, 0, &beginning);
            graph.add(error, Tap::new(sources.measurement, 0, 1.0));
            graph.add(error, Tap::new(expected, 0, -1.0));
            let normal = kernel!(
                [u],
                [sd],
                (u / sd).square() * -0.5 - (sd * std::f64::consts::TAU.sqrt()).ln()
            );
            roots.push(graph.map(normal, &[error], std::slice::from_ref(&measurement.noise)));
            keep.extend([error, roots[1]]);
        }

        if let Some(scale) = self.scale() {
            let inputs = [graph.data(scale)];
            roots.push(graph.map(kernel!([s], [], -s.ln()), &inputs, &[]));
        }

        let keep = if keep_series { &keep[..] } else { &[] };
        let skipped = model.conventions.conditioned;
        let weights = (skipped > 0)
            .then(|| Vec::from_iter((0..sample.periods()).map(|t| f64::from(t >= skipped))));
        let request =
            Request { roots: &roots, weights: weights.as_deref(), keep, scores: keep_series };
        let (kept, result) = compute(&graph, &request);
        let presample = beginning.presample.state.value();
        let mut filtered = keep_series.then(|| Filtered::new(kept, &link, &equation, presample));
        if let Some((filtered, scale)) = filtered.as_mut().zip(self.scale()) {
            filtered.apply_scale(scale, model.state_unit(&sample.units) / sample.units.returns);
        }
        (result, filtered.unwrap_or_default())
    }

    /// The known factor of each period's sigma, if there is one.
    fn scale(&self) -> Option<&'a [f64]> {
        let last = self.sample.variance_regressors.last();
        last.filter(|_| self.model.conventions.known_scale).map(Vec::as_slice)
    }

    /// The node of the residuals that the variance equation describes.
    fn add_scaled<'g>(&self, graph: &mut Graph<'g>, residuals: NodeId) -> NodeId
    where
        'a: 'g,
    {
        self.scale().map_or(residuals, |scale| {
            let inputs = [residuals, graph.data(scale)];
            graph.map(kernel!([e, s], [], e / s), &inputs, &[])
        })
    }

    /// Adds the mean and variance equations, and returns the residuals' node with the others.
    fn add_recursions<'g>(
        &self,
        graph: &mut Graph<'g>,
        coefficients: &[Scalar],
        equation: &Equation,
        differenced: &'g Differenced,
        beginning: &Beginning,
    ) -> (NodeId, Sources)
    where
        'a: 'g,
    {
        let Self { model, sample } = *self;
        let driven = graph.linear();
        let state = if equation.component.is_some() { graph.linear() } else { driven };
        let link = model.link(coefficients);
        let premium = model.mean.add_premium(graph, coefficients, sample, |graph, power| {
            add_volatility(graph, state, &link, power)
        });
        let residuals =
            model.mean.add_residuals(graph, coefficients, sample, differenced, &premium);
        let residuals = self.add_scaled(graph, residuals);
        let inputs = [residuals, state];
        let shocks = equation
            .shocks
            .iter()
            .map(|s| graph.map(s.kernel_for(model.rounded), s.inputs(&inputs), &s.parameters))
            .collect();
        let measurement =
            if equation.measurement.is_some() { graph.data(&sample.log_realized) } else { state };
        let shocks_feed_back = !premium.is_empty() || equation.shocks.iter().any(|s| s.uses_state);
        let sources = Sources { state, component: driven, measurement, shocks, shocks_feed_back };

        let first = beginning.periods;
        if let Some(component) = &equation.component {
            graph.add(driven, Tap::constant(&beginning.component).before(first));
            sources.connect(graph, driven, component, first, beginning);
        }
        graph.add(state, Tap::constant(&beginning.state).before(first));
        sources.connect(graph, state, &equation.state, first, beginning);
        for (column, weight) in
            sample.variance_regressors.iter().zip(model.parts(coefficients).regressors)
        {
            let column = graph.data(column);
            graph.add(driven, Tap::new(column, 0, weight).starting(first));
        }
        (residuals, sources)
    }
}

/// The node of the power of sigma that enters the mean.
fn add_volatility(graph: &mut Graph, state: NodeId, link: &Link, power: i32) -> Option<NodeId> {
    match (power, link) {
        (0, _) => None,
        (1, Link::Deviation) | (2, Link::Variance) => Some(state),
        _ => {
            let sigma = graph.map(link.kernels().sigma, &[state], link.parameters());
            Some(if power == 1 {
                sigma
            } else {
                graph.map(kernel!([s], [], s.square()), &[sigma], &[])
            })
        }
    }
}
