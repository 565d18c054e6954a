//! The measures that count mutual clusters, where edges are removed. To the searches each edge is a "node".
//!
//! **All single losses at once.** An edge that is no bridge of its layer, within its cluster, changes nothing
//! by itself, and one depth-first search a layer finds the bridges. On one layer that search also gives the
//! two sides of each. On several, the cascade of each bridge is run and rolled back.
//!
//! **Cuts.** Most edges do damage only together, as a cut, which no exchange of single edges leads to. So the
//! main engine is the race of `dismantle`, at the cap whose set costs about the allowance.

use plexcut_edges::{Edge, Link, Problem, Shrinking};
use plexcut_graph::{Graph, NO_NODE, Node, Random};
use plexcut_mutual::{Cluster, Topology};
use plexcut_search::{Budget, Engine, Name, Role, Run, Start};

use crate::census::{self, Census, Clustered, Pieces};
use crate::depth_first::DepthFirst;
use crate::{Attack, Contest, Level, Measure, Remainder, Searchable, Task, caps, splice};

/// The work of a call that removes edges, and of each edge, besides the cascades.
const REMOVAL_WORK: u64 = 20;
const EDGE_WORK: u64 = 6;

/// The fewest sweeps of the annealer that one cap gets.
const LEAST_SWEEPS: f64 = 30.0;

/// The first run tries this many caps, whatever they cost: a guess, and two corrections.
const LEAST_CAPS: f64 = 3.0;

/// Until a set costs too much, each cap is at least this many times as deep as the last. The cost of a cut
/// may stay level over a wide range of caps.
const LEAST_GROWTH: f64 = 1.5;

/// The mutual clusters of a network that loses edges, and their [`Measure`].
#[derive(Clone, Debug)]
pub struct EdgeClusters<'a> {
    graph: &'a Graph,
    left: Shrinking,
    census: Census,
    search: DepthFirst,
    /// The work that `left` and `search` do not count.
    work: u64,
    /// The work of finding the intact clusters, which no search is charged for.
    setup_work: u64,
}

/// A state of [`EdgeClusters`].
#[derive(Debug)]
pub struct Checkpoint(plexcut_edges::Checkpoint, census::Checkpoint);

/// The bridge above a node in a depth-first search.
#[derive(Clone, Copy)]
struct Bridge {
    /// Its other end, or [`NO_NODE`] if the edge above is no bridge.
    parent: Node,
    /// The nodes on the node's own side.
    size: u32,
}

impl<'a> EdgeClusters<'a> {
    /// The intact network. Costs about O(N + E).
    pub fn new(graph: &'a Graph, measure: Measure) -> Self {
        let left = Shrinking::new(graph, 1);
        let (census, setup_work) = (Census::new(left.clusters(), measure), left.clusters().work());
        let search = DepthFirst::new(left.graph().node_count());
        Self { graph, left, census, search, work: 0, setup_work }
    }

    /// The bridge above each node in `layer`.
    fn bridges(&mut self, layer: usize) -> Vec<Bridge> {
        let (graph, clusters) = (self.left.graph(), self.left.clusters());
        let mut bridges = vec![Bridge { parent: NO_NODE, size: 0 }; graph.node_count()];
        for cluster in clusters.clusters() {
            self.search.subtrees(
                graph.layer(layer),
                clusters.members(cluster),
                |visit, parent, size| {
                    if visit.hangs_on_bridge() {
                        bridges[visit.node as usize] = Bridge { parent, size };
                    }
                },
            );
        }
        bridges
    }
}

impl Remainder for EdgeClusters<'_> {
    type Checkpoint = Checkpoint;

    fn node_count(&self) -> usize {
        self.left.edge_count()
    }

    #[inline]
    fn level(&self) -> Level {
        self.census
            .measure
            .level(self.census.largest.min(self.graph.node_count()), self.census.weight)
    }

    fn floor(&self) -> f64 {
        self.census.measure.level(1, 0).value
    }

    #[inline]
    fn is_standing(&self, edge: Edge) -> bool {
        self.left.cluster_of(edge).is_some()
    }

    #[inline]
    fn neighbour(&self, edge: Edge, random: &mut Random) -> Edge {
        self.left.neighbour(edge, random)
    }

    fn remove(&mut self, edges: &[Edge]) {
        let hit = edges.iter().filter_map(|&edge| self.left.cluster_of(edge));
        self.census.before_removal(self.left.clusters(), hit);
        edges.iter().for_each(|&edge| self.left.remove(edge));
        self.census.after_removal(self.left.clusters());
        self.work += REMOVAL_WORK + EDGE_WORK * edges.len() as u64;
    }

    #[inline]
    fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint(self.left.checkpoint(), self.census.checkpoint())
    }

    #[inline]
    fn rollback(&mut self, Checkpoint(left, census): Checkpoint) {
        self.left.rollback(left);
        self.census.rollback(census);
    }

    #[inline]
    fn work(&self) -> u64 {
        self.work + self.search.work + self.left.clusters().work() - self.setup_work
    }

    fn sweep_work(&self) -> f64 {
        let left = self.left.graph();
        (1 + self.node_count() + 4 * left.node_count() * left.layer_count() + 2 * left.edge_count())
            as f64
    }

    fn after_each(&mut self, edges: &[Edge], budget: Budget) -> Vec<Level> {
        let bridges =
            Vec::from_iter((0..self.graph.layer_count()).map(|layer| self.bridges(layer)));
        self.work += self.node_count() as u64;
        let (unchanged, second) = (self.level(), self.census.second_largest());
        let level = |&edge: &Edge| {
            let Some(cluster) = self.left.cluster_of(edge) else { return Some(unchanged) };
            let Link { layer, ends: [u, v] } = self.left.link(edge);
            let above = [u, v].map(|end| bridges[layer as usize][end as usize]);
            match above.into_iter().find(|bridge| bridge.parent == u || bridge.parent == v) {
                None => Some(unchanged),
                Some(bridge) if bridges.len() == 1 => {
                    let (size, mut side) =
                        (self.left.clusters().members(cluster).len(), Pieces::default());
                    side.add(bridge.size, self.census.measure);
                    Some(self.census.level_after(size, side, size - bridge.size as usize, second))
                }
                Some(_) => (!budget.is_spent(self.work())).then(|| self.after(&[edge])),
            }
        };
        edges.iter().map_while(level).collect()
    }
}

impl Searchable for EdgeClusters<'_> {
    fn engines<'a>(&self) -> Vec<Box<dyn Engine<Contest<'a, Self>> + 'a>>
    where
        Self: 'a,
    {
        vec![Box::new(Cuts)]
    }

    fn starts(task: Task<Self>, budget: Budget, random: &Random) -> Vec<Vec<Edge>> {
        Vec::from_iter(caps::at_default_cap(task, budget, random))
    }

    fn deeper(
        task: Task<Self>,
        attack: &Attack,
        budget: Budget,
        random: &Random,
    ) -> Option<Vec<Edge>> {
        caps::below_small_cap(task, attack, budget, random)
    }

    fn splice(task: Task<Self>, first: &Attack, second: &Attack) -> Option<Attack> {
        splice::within_allowance(task, first, second)
    }
}

impl Clustered for EdgeClusters<'_> {
    fn graph(&self) -> &Graph {
        self.graph
    }

    fn census(&self) -> &Census {
        &self.census
    }

    fn cluster_of(&self, edge: Edge) -> Option<Cluster> {
        self.left.cluster_of(edge)
    }

    fn dismantle(
        task: Task<Self>,
        cap: usize,
        budget: Budget,
        random: &mut Random,
    ) -> Option<Vec<Edge>> {
        Some(plexcut_edges::dismantle(problem(task, cap), budget, random).removed)
    }
}

fn problem<'a>(task: Task<'a, EdgeClusters>, cap: usize) -> Problem<'a> {
    Problem { graph: task.intact.graph, cap, costs: task.costs, protected: task.protected }
}

/// The engine that searches the caps, with a short race at each.
struct Cuts;

impl Engine<Contest<'_, EdgeClusters<'_>>> for Cuts {
    fn name(&self) -> Name {
        "dismantle".into()
    }

    fn role(&self) -> Role {
        Role::Construction { heat: 1 }
    }

    fn least_work(&self, _: &Contest<EdgeClusters>) -> Option<f64> {
        // No other engine finds a cut, so its first run is made whatever that costs.
        Some(0.0)
    }

    fn run(
        &self,
        contest: &Contest<EdgeClusters>,
        start: Start<Attack>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Attack> {
        let left = contest.task.intact.left.graph();
        let least = LEAST_SWEEPS * plexcut_edges::sweep_work(left.node_count(), left.edge_count());
        let each = least.max(budget.work() / caps::MOST_CAPS);
        let count = match start.other {
            Some(_) => budget.work() / each,
            None => LEAST_CAPS.max(budget.work() / each),
        };
        let plan = caps::Plan { count: count.round() as usize, each, least_growth: LEAST_GROWTH };
        caps::search(contest, start.answer, plan, budget, random, |cap, random| {
            let (problem, budget) = (problem(contest.task, cap), budget.quiet().with_work(each));
            Some(plexcut_edges::dismantle_within(problem, budget, random).removed)
        })
    }
}
