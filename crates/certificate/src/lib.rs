//! Annealing over proofs that a network is dismantled.
//!
//! Each kept node has a *colour*, the layer in which it is cut off, and a *time*. Nodes of one colour that
//! are joined in that layer form a *group*, and share a time. The marks are a *certificate* when no group
//! is larger than the cap, and every other kept node next to a group, in the group's layer, is strictly
//! earlier. Then no mutual cluster passes the cap: it is connected in the layer of its earliest node, and
//! so cannot leave that node's group. `docs/auto.md` has the argument in full.
//!
//! The rules are local, so a move costs a few edges where an exact question costs a cascade. And groups of
//! one colour never bind each other. So a *phase* freezes the other colours, finds the window of every
//! group of one colour in a single pass over the edges, lets nodes join by merging windows in a
//! union-find, and moves all the groups at once. A sweep is a phase of each colour, and costs O(L E)
//! however large the groups are.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod cascade;
mod joining;
mod mark;
mod phase;
mod reinsert;
mod replay;
mod temperature;
#[cfg(test)]
mod tests;
mod window;

use plexcut_graph::{Graph, Node, Random};
use plexcut_search::{Budget, Problem};

use cascade::Certifier;
use mark::{MOST_COLOURS, Mark};
use phase::Annealer;
pub use reinsert::reinsert;
pub use temperature::Cooling;

/// The first and last inverse temperature.
const BETAS: (f64, f64) = (3.0, 13.0);

/// The same for a warm start, which more heat would undo.
const WARM_BETAS: (f64, f64) = (12.0, 24.0);

/// Sweeps at zero temperature, which take back what heat removed last.
const QUENCH_SWEEPS: usize = 3;

/// The first layers serve as colours. What breaks some of the layers breaks them all, and callers put the
/// sparsest first, which are the easiest to cut.
fn coloured_layers(graph: &Graph) -> Graph {
    graph.select_layers(&Vec::from_iter(0..graph.layer_count().min(MOST_COLOURS)))
}

/// The work of one sweep, weighted to take as long as the same work in exact swaps.
pub fn sweep_work(problem: Problem) -> f64 {
    let graph = coloured_layers(problem.graph);
    (graph.layer_count() * (4 * graph.edge_count() + 8 * graph.node_count())) as f64
}

/// What the last certificate says.
pub struct Certified {
    /// The nodes that it leaves out. They may include protected nodes, for which it found no place.
    pub removed: Vec<Node>,
    /// The nodes that are in no mutual cluster above the cap once those are gone.
    pub safe: Vec<Node>,
}

/// Anneals from nothing, with groups of up to `group_cap` nodes. The structural set `start` gives the scale
/// of the costs.
pub fn anneal(
    problem: Problem,
    group_cap: usize,
    start: &[Node],
    budget: Budget,
    random: &mut Random,
) -> Certified {
    let marks = vec![Mark::REMOVED; problem.graph.node_count()];
    cool(problem, group_cap, &marks, Cooling::new(BETAS, problem, start), budget, random)
}

/// Anneals the certificate of the structural set `start`. A group above the cap can only shrink, so every
/// state is a structural set.
pub fn anneal_warm(
    problem: Problem,
    start: &[Node],
    budget: Budget,
    random: &mut Random,
) -> Option<Vec<Node>> {
    let cooling = Cooling::new(WARM_BETAS, problem, start);
    let marks = Certifier::new(problem).marks(start, budget).ok()?;
    Some(cool(problem, problem.cap, &marks, cooling, budget, random).removed)
}

fn cool(
    problem: Problem,
    group_cap: usize,
    marks: &[Mark],
    cooling: Cooling,
    budget: Budget,
    random: &mut Random,
) -> Certified {
    let graph = coloured_layers(problem.graph);
    // With equal degrees side by side, the processor can predict where each row ends.
    let mut order: Vec<Node> = graph.nodes().collect();
    order.sort_by_cached_key(|&node| {
        (graph.total_degree(node) as u32, graph.layer(0).degree(node) as u32)
    });
    let graph = graph.induced(&order);
    let cost = |&node: &Node| problem.cost_or_infinity(node);
    let is_weighted = problem.costs.is_some() || problem.protected.is_some();
    let node_costs = is_weighted.then(|| order.iter().map(cost).collect());
    let marks = order.iter().map(|&node| marks[node as usize]).collect();
    let mut annealer = Annealer::new(&graph, group_cap, node_costs, marks);

    let sweep_work = sweep_work(problem);
    for sweep in 0u32.. {
        let used = budget.used((f64::from(sweep) * sweep_work) as u64);
        if used >= 1.0 {
            break;
        }
        annealer.sweep(cooling.temperature(used), random);
    }
    for _ in (0..QUENCH_SWEEPS).take_while(|_| !budget.is_stopped()) {
        annealer.sweep(0.0, random);
        if budget.is_cut_short() {
            break;
        }
    }
    let lift = |node: Node| order[node as usize];
    Certified {
        removed: annealer.removed().map(lift).collect(),
        safe: annealer.in_groups_within(problem.cap).into_iter().map(lift).collect(),
    }
}
