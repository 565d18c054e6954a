//! Drawing random orders, and sweeping each with the structure that suits the network.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use plexcut_graph::{Graph, Node, NodeSet, stream};
use plexcut_mutual::Decremental;
use plexcut_search::{Budget, Stopped};
use plexcut_supply::{Cascade, Element};
use rand::seq::SliceRandom;
use rayon::prelude::*;

use crate::{Tally, failing_edges, failing_nodes, served, union_find};

/// What fails.
#[derive(Clone, Copy, Debug)]
pub enum Failing<'a> {
    /// Every node but these.
    NodesExcept(&'a NodeSet),
    /// The edges of every layer, each on its own.
    Edges,
}

/// One sample.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sweep {
    /// The size of the largest mutual cluster before any failure, and then after each.
    pub largest: Vec<u32>,
    /// Under sources and demand, the same for each network.
    pub networks: Vec<Vec<u32>>,
    /// The nodes in their order of failure, or none where edges fail or demand is measured.
    pub nodes: Vec<Node>,
}

/// The samples of one network and seed. Each depends on nothing else but its number.
pub struct Sampler {
    graph: Graph,
    items: Items,
    seed: u64,
}

enum Items {
    Nodes {
        free: Vec<Node>,
        protected: Vec<Node>,
    },
    Edges,
    /// The nodes or edges that may fail, under sources and demand.
    Supplied {
        intact: Box<Cascade>,
        free: Vec<Element>,
    },
}

impl Sampler {
    /// Costs about O(N + E).
    pub fn new(graph: &Graph, failing: Failing, seed: u64) -> Self {
        match failing {
            Failing::NodesExcept(protected) => {
                let (protected, free) = graph.nodes().partition(|&node| protected[node as usize]);
                Self { graph: graph.clone(), items: Items::Nodes { free, protected }, seed }
            }
            Failing::Edges => Self { graph: without_lone_nodes(graph), items: Items::Edges, seed },
        }
    }

    /// The samples of the demand that `intact` serves, in which all fails that is not `protected`.
    pub fn of_supply(intact: Cascade, protected: &NodeSet, seed: u64) -> Self {
        let (graph, free) = (
            intact.system().graph().clone(),
            protected.iter_zeros().map(|item| item as Element).collect(),
        );
        Self { graph, items: Items::Supplied { intact: Box::new(intact), free }, seed }
    }

    /// The number of failures in a sweep, M.
    pub fn item_count(&self) -> usize {
        match &self.items {
            Items::Nodes { free, .. } | Items::Supplied { free, .. } => free.len(),
            Items::Edges => self.graph.edge_count(),
        }
    }

    /// The sample with this `number`, unless `budget` is cut short first.
    pub fn sweep(&self, number: usize, budget: Budget) -> Result<Sweep, Stopped> {
        budget.check()?;
        let (graph, random) = (&self.graph, &mut stream(self.seed, number as u64));
        let mut nodes = Vec::new();
        let largest = match (&self.items, graph.layers()) {
            (Items::Nodes { free, protected }, layers) => {
                nodes = [&free[..], protected].concat();
                nodes[..free.len()].shuffle(random);
                let mut largest = match layers {
                    [layer] => union_find::node_sweep(layer, &nodes, budget)?,
                    _ => failing_nodes::sweep(graph, &nodes[..free.len()], budget)?,
                };
                nodes.truncate(free.len());
                largest.truncate(free.len() + 1);
                largest
            }
            (Items::Supplied { intact, free }, _) => {
                let mut order = free.clone();
                order.shuffle(random);
                return served::sweep(intact, &order, budget);
            }
            (Items::Edges, [layer]) => {
                let mut order = Vec::with_capacity(layer.edge_count());
                layer.edges().for_each(|edge| order.push(edge.into()));
                order.shuffle(random);
                union_find::edge_sweep(graph.node_count(), &order, budget)?
            }
            (Items::Edges, _) => {
                let mut order = failing_edges::edges(graph);
                order.shuffle(random);
                failing_edges::sweep(graph, &order, budget)?
            }
        };
        Ok(Sweep { largest, networks: Vec::new(), nodes })
    }

    /// The tally of the samples with these `numbers`, or of those that [`Self::fold`] gets to.
    pub fn tally(&self, numbers: Range<usize>, cap: usize, budget: Budget) -> Tally {
        let mut total = Tally::new(self.item_count(), cap);
        if let Items::Supplied { intact, .. } = &self.items {
            total.networks = vec![total.clone(); intact.networks().len()];
        }
        let parts = self.fold(numbers, budget, &total, |tally, _, sweep| {
            tally.add(&sweep.largest);
            tally.networks.iter_mut().zip(&sweep.networks).for_each(|(own, sweep)| own.add(sweep));
        });
        parts.iter().for_each(|part| total.merge(part));
        total
    }

    /// Sweeps the samples with these `numbers` on all threads, until `budget` is cut short. Each thread
    /// holds one sweep at a time, and `add`s it to a total of its own that starts as `empty`.
    ///
    /// Sample 0 ignores the deadline, so that any time limit gives an answer.
    pub fn fold<T: Clone + Send + Sync>(
        &self,
        numbers: Range<usize>,
        budget: Budget,
        empty: &T,
        add: impl Fn(&mut T, usize, &Sweep) + Sync,
    ) -> Vec<T> {
        let (started, finished) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let work = |_| {
            let mut total = empty.clone();
            while let Some(number) = numbers.clone().nth(started.fetch_add(1, Relaxed)) {
                let own = if number == 0 { budget.without_deadline() } else { budget };
                let Ok(sweep) = self.sweep(number, own) else { break };
                add(&mut total, number, &sweep);
                let share = (finished.fetch_add(1, Relaxed) + 1) as f64 / numbers.len() as f64;
                budget.report(share.max(budget.time_used()));
            }
            total
        };
        let threads = rayon::current_num_threads().min(numbers.len());
        (0..threads).into_par_iter().with_max_len(1).map(work).collect()
    }
}

/// A multiplex without the nodes that are mutual clusters of one. Their edges never count, so the curve
/// is the same. Each node that is left has an edge in every layer, so its rows cost O(E) in all.
fn without_lone_nodes(graph: &Graph) -> Graph {
    if graph.layer_count() == 1 {
        return graph.clone();
    }
    let clusters = Decremental::whole(graph, 1);
    graph
        .induced(&Vec::from_iter(graph.nodes().filter(|&node| clusters.cluster_of(node).is_some())))
}
