//! The jobs that are timed, each with fixed seeds, so that every benchmark means the same by them.

use std::path::{Path, PathBuf};

use anyhow::Result;
use plexcut::{Model, Network};
use plexcut_anneal::{Options, Schedule, Vectors};
use plexcut_graph::{Graph, Node, NodeSet, Random, generate, node_set, stream};
use plexcut_mutual::Incremental;
use plexcut_percolate::{Failing, Sampler, Sweep};
use plexcut_score::Method;
use plexcut_search::{Budget, Effort, Problem, default_cap};
use rand::seq::SliceRandom;

use crate::{plain, repository};

const MEAN_DEGREE: f64 = 5.0;

/// The random stream of a job's `replica`.
pub fn random(replica: u64) -> Random {
    stream(1, replica)
}

/// A duplex of two independent Erdős–Rényi layers of mean degree 5.
pub fn erdos_renyi(node_count: usize) -> Graph {
    generate::erdos_renyi(node_count, MEAN_DEGREE, &mut stream(0, 0))
}

/// A duplex like [`erdos_renyi`], as the library's users hold it.
pub fn network(node_count: usize) -> Result<Network> {
    Ok(Network::generate(&Model::er(node_count, MEAN_DEGREE), 0)?)
}

/// The edges of [`network`], dealt in turn to the 364 layers that a trade network has.
pub fn many_layers(node_count: usize) -> Result<Network> {
    let duplex = network(node_count)?;
    let mut layers = vec![Vec::new(); 364];
    for (edge, layer) in duplex.edges(0).chain(duplex.edges(1)).zip((0..layers.len()).cycle()) {
        layers[layer].push(edge);
    }
    Ok(Network::from_edges(node_count, (1..).map(|id: u32| id.to_string()).zip(layers))?)
}

/// The edges of all the layers.
pub fn edge_count(network: &Network) -> usize {
    (0..network.layer_count()).map(|layer| network.edge_count(layer)).sum()
}

/// One of the fixed instances under `datasets/`.
pub fn instance(name: &str) -> Result<Graph> {
    let path = repository().join(format!("datasets/instances/{name}.edges.gz"));
    Ok(plexcut_formats::read(&[path], &Default::default())?.multiplex.graph().clone())
}

/// Writes `network` into `folder`, in the format that `extension` names.
pub fn write(network: &Network, folder: &Path, extension: &str) -> Result<PathBuf> {
    let path = folder.join(format!("er-{}.{extension}", network.node_count()));
    network.write(&path, None)?;
    Ok(path)
}

/// Reads a network with all its checks, and returns its number of nodes.
pub fn load(path: &Path) -> usize {
    Network::read(&[path], &Default::default()).expect("we wrote this file").node_count()
}

/// Runs `work` with `threads` threads as rayon's pool.
pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.expect("threads can be started").install(work)
}

/// The paper's problem on `graph`.
pub fn problem(graph: &Graph) -> Problem<'_> {
    Problem::new(graph, default_cap(graph.node_count()))
}

/// `nodes` in a random order.
pub fn shuffled(nodes: impl IntoIterator<Item = Node>) -> Vec<Node> {
    let mut nodes = Vec::from_iter(nodes);
    nodes.shuffle(&mut random(0));
    nodes
}

/// Half of the nodes. At mean degree 5 their loss leaves a duplex close to collapse, where the
/// partition has the most to do.
pub fn random_half(graph: &Graph) -> NodeSet {
    node_set(graph.node_count(), shuffled(graph.nodes()).into_iter().step_by(2))
}

/// The size of the largest cluster without `removed`, by the plain partition.
pub fn plain_largest(graph: &Graph, removed: &NodeSet) -> usize {
    let mut nodes: Vec<_> = removed.iter_zeros().map(|node| node as Node).collect();
    let mut largest = 0;
    plain::Search::new(graph).partition(&mut nodes, |cluster| largest = cluster.len().max(largest));
    largest
}

/// The samples of node failure.
pub fn node_sampler(graph: &Graph) -> Sampler {
    Sampler::new(graph, Failing::NodesExcept(&node_set(graph.node_count(), [])), 1)
}

/// The samples of edge failure.
pub fn edge_sampler(graph: &Graph) -> Sampler {
    Sampler::new(graph, Failing::Edges, 1)
}

/// The first sample of random failure.
pub fn sample(sampler: &Sampler) -> Sweep {
    sampler.sweep(0, Budget::default()).expect("nothing stops it")
}

/// The removal order of a score, with the paper's settings.
pub fn score(graph: &Graph, method: Method, replica: u64) -> Vec<Node> {
    plexcut_score::order(
        problem(graph),
        method,
        &Default::default(),
        &mut random(replica),
        Budget::default(),
    )
    .expect("every score suits a duplex")
}

/// The removal order of the plain `hda`.
pub fn plain_hda(graph: &Graph) -> Vec<Node> {
    plain::hda(graph, problem(graph).cap, &mut random(0))
}

/// What is left of the set `removed` after reinsertion in a random order.
pub fn reinsert(graph: &Graph, removed: &[Node]) -> Vec<Node> {
    plexcut_mutual::reinsert(problem(graph), &shuffled(removed.iter().copied()), Budget::default())
        .removed
}

/// As [`reinsert`], by the plain baseline.
pub fn plain_reinsert(graph: &Graph, removed: &[Node]) -> Vec<Node> {
    plain::reinsert(graph, problem(graph).cap, &shuffled(removed.iter().copied()))
}

/// The sets of `sa`'s `replicas`.
pub fn anneal(
    graph: &Graph,
    beta_step: f64,
    replicas: std::ops::Range<u64>,
    vectors: Vectors,
) -> Vec<Vec<Node>> {
    let options = Options { vectors, ..schedule(beta_step).into() };
    let streams: Vec<_> = replicas.map(random).collect();
    let outcomes =
        plexcut_anneal::anneal_many(problem(graph), options, &streams, Budget::default());
    outcomes.into_iter().map(|outcome| outcome.removed).collect()
}

/// The set of the plain `sa`'s replica 0.
pub fn plain_anneal(graph: &Graph, beta_step: f64) -> Vec<Node> {
    plain::anneal(graph, schedule(beta_step), &mut random(0), |_| {})
}

fn schedule(beta_step: f64) -> Schedule {
    Schedule::new(beta_step).expect("the benchmarks use valid steps")
}

/// The set that `auto` finds.
pub fn auto(graph: &Graph, effort: Effort, replica: u64) -> Vec<Node> {
    plexcut_auto::dismantle(problem(graph), Budget::new(effort), &mut random(replica))
        .expect("nothing stops it")
        .removed
}

/// The sets of eight replicas of `auto` at fast effort, run by the library on `threads` threads.
pub fn eight_replicas(network: &Network, threads: usize) -> Vec<Vec<Node>> {
    let mut options = plexcut::Options::default();
    (options.effort, options.replicas) = (plexcut::Effort::Fast, 8);
    let result = on_threads(threads, || plexcut::dismantle(network, &options));
    result
        .expect("the options are valid")
        .replicas
        .into_iter()
        .map(|replica| replica.removed)
        .collect()
}

/// A duplex that `hda` has dismantled, and so at the edge of collapse, ready for the question "what
/// cluster would this node form?".
pub struct Dismantled<'a> {
    /// The removed nodes, in a random order.
    pub removed: Vec<Node>,
    incremental: Incremental,
    present: Vec<bool>,
    search: plain::Search<'a>,
}

impl<'a> Dismantled<'a> {
    /// Dismantles `graph`.
    pub fn new(graph: &'a Graph) -> Self {
        let removed = shuffled(score(graph, Method::Hda, 0));
        let mut present = vec![true; graph.node_count()];
        removed.iter().for_each(|&node| present[node as usize] = false);
        let mut incremental = Incremental::new(graph);
        for node in graph.nodes().filter(|&node| present[node as usize]) {
            incremental.insert(node);
        }
        Self { removed, incremental, present, search: plain::Search::new(graph) }
    }

    /// The size of the cluster that the removed `node` would form.
    pub fn probe(&mut self, node: Node) -> usize {
        self.incremental.probe(node)
    }

    /// As [`Self::probe`], by the plain baseline.
    pub fn plain_probe(&mut self, node: Node) -> usize {
        self.search.cluster_of(node, &self.present).len()
    }

    /// Puts back the removed `node`.
    pub fn insert(&mut self, node: Node) {
        self.present[node as usize] = true;
        self.incremental.insert(node);
    }
}
