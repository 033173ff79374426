//! The order in which a graph's nodes can be computed, and what each depends on.

use super::{Graph, LinearLoop, NodeId, Rule};
use crate::autodiff::Scalar;

/// One node, or several that feed back into each other and so advance period by period.
pub(super) struct Stage {
    pub nodes: Vec<NodeId>,
    pub feeds_back: bool,
    pub linear: Option<LinearLoop>,
}

pub(super) struct Plan {
    pub stages: Vec<Stage>,
    /// The number of parameters being estimated.
    pub size: usize,
    /// The parameters that each node depends on, in increasing order.
    pub support: Vec<Vec<usize>>,
    /// The longest lag at which each node is read.
    pub depth: Vec<usize>,
}

impl Rule<'_> {
    fn each_source(&self, mut visit: impl FnMut(NodeId, usize)) {
        match self {
            Rule::Data(_) => {}
            Rule::Linear(taps) => {
                taps.iter()
                    .filter_map(|tap| Some((tap.source?, tap.lag)))
                    .for_each(|(s, l)| visit(s, l));
            }
            Rule::Filter(filter) => visit(filter.source, filter.weights.len()),
            Rule::Map { inputs, .. } => inputs.iter().for_each(|&input| visit(input, 0)),
        }
    }

    fn scalars(&self) -> impl Iterator<Item = &Scalar> {
        let (taps, parameters): (&[_], &[_]) = match self {
            Rule::Data(_) => (&[], &[]),
            Rule::Linear(taps) => (taps, &[]),
            Rule::Filter(filter) => (&[], &filter.weights),
            Rule::Map { parameters, .. } => (&[], parameters),
        };
        taps.iter().map(|tap| &tap.weight).chain(parameters)
    }
}

impl Plan {
    pub fn new(graph: &Graph) -> Self {
        let count = graph.nodes.len();
        let computed: Vec<_> =
            (0..count).filter(|&node| !matches!(graph.nodes[node], Rule::Data(_))).collect();
        let mut depth = vec![0; count];
        let mut reads = vec![false; count * count];
        for &node in &computed {
            graph.nodes[node].each_source(|source, lag| {
                reads[node * count + source] = true;
                depth[source] = depth[source].max(lag);
            });
        }
        // Warshall's closure: what each node reads through others.
        for &via in &computed {
            for &node in &computed {
                if reads[node * count + via] {
                    computed
                        .iter()
                        .for_each(|&s| reads[node * count + s] |= reads[via * count + s]);
                }
            }
        }
        let reads = |node: NodeId, source: NodeId| reads[node * count + source];
        let ancestors =
            |node| computed.iter().copied().filter(move |&s| s == node || reads(node, s));

        let mut stages: Vec<Stage> = Vec::with_capacity(computed.len());
        for &node in &computed {
            let joined =
                |stage: &&mut Stage| reads(node, stage.nodes[0]) && reads(stage.nodes[0], node);
            match stages.iter_mut().find(joined) {
                Some(stage) => stage.nodes.push(node),
                None => stages.push(Stage {
                    nodes: vec![node],
                    feeds_back: reads(node, node),
                    linear: None,
                }),
            }
        }
        stages.sort_by_key(|stage| ancestors(stage.nodes[0]).count());
        for stage in stages.iter_mut().filter(|stage| stage.feeds_back) {
            stage.linear = LinearLoop::find(graph, stage);
            if stage.linear.is_some() {
                // The columns of such a loop share one layout.
                let deepest = stage.nodes.iter().map(|&node| depth[node]).max().unwrap_or(0);
                stage.nodes.iter().for_each(|&node| depth[node] = deepest);
            }
        }

        let scalars = graph.nodes.iter().flat_map(Rule::scalars);
        let size = scalars.map(|scalar| scalar.gradient().len()).max().unwrap_or(0);
        let mut support = vec![Vec::new(); count];
        if size > 0 {
            let mut uses = vec![false; count * size];
            for &source in &computed {
                let own = &mut uses[source * size..][..size];
                for gradient in graph.nodes[source].scalars().map(Scalar::gradient) {
                    own.iter_mut().zip(gradient).for_each(|(uses, &slope)| *uses |= slope != 0.0);
                }
            }
            for &node in &computed {
                for source in ancestors(node) {
                    (0..size).for_each(|p| uses[node * size + p] |= uses[source * size + p]);
                }
                support[node].reserve_exact(size);
                support[node].extend((0..size).filter(|p| uses[node * size + p]));
            }
        }
        Self { stages, size, support, depth }
    }

    pub fn varies(&self, node: NodeId) -> bool {
        !self.support[node].is_empty()
    }
}

impl Stage {
    pub fn members(&self) -> impl Iterator<Item = (&Self, NodeId)> {
        self.nodes.iter().map(move |&node| (self, node))
    }

    pub fn has(&self, node: NodeId) -> bool {
        self.feeds_back && self.nodes.contains(&node)
    }
}
