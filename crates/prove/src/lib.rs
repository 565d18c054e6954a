//! Lower bounds on the cost of dismantling, and proofs that a set is the cheapest.
//!
//! A mutually connected set of more nodes than the cap must lose one, so dismantling is a hitting set
//! problem whose constraints are too many to list. It is solved here by branch and cut ([`search`]):
//! a linear relaxation ([`relaxation`]) proposes a fractional set, and constraints that it violates are
//! found in the graph ([`separation`]). They count how many nodes must go, not just that one must
//! ([`witnesses`]), which makes the bound far stronger than that of plain hitting sets.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod decisions;
mod ears;
mod point;
mod relaxation;
mod search;
mod separation;
mod unit;
mod witnesses;
mod work;

use plexcut_graph::{Node, node_set};
use plexcut_mutual::{partition, reinsert_within};
use plexcut_search::{Budget, Problem, Subproblem};

use work::Work;

/// Costs that differ by less than this share count as equal, since sums of them are rounded.
const TOLERANCE: f64 = 1e-12;

/// The work allowed for putting back the nodes that a better set does not need.
const REINSERTION_WORK: u64 = 30_000_000;

/// Each open branch holds a relaxation. This bounds their number times the nodes.
const MOST_NODES_HELD: usize = 20_000_000;

/// What a search for a proof established.
#[derive(Clone, Debug, PartialEq)]
pub struct Proof {
    /// No valid set costs less. It is a whole number where the costs are, and equals the cost of
    /// the best set where that is optimal.
    pub lower_bound: f64,
    /// Whether the best set, which is `better` if there is one, is proved to be the cheapest.
    /// Costs that differ by less than one part in 10^12 count as equal.
    pub optimal: bool,
    /// A valid set that is cheaper than the one given, in rising order, if the search met one.
    pub better: Option<Vec<Node>>,
    /// Whether a gap is left because the search of some cluster reached its bound on memory.
    pub is_out_of_memory: bool,
}

/// Bounds the cost of `problem` from below, given the valid set `best`. It works until the bound
/// meets the set, the user stops it or the deadline passes; with no deadline, for as long as the
/// effort allows. It also ends at a fixed bound on memory. Whenever it ends, the bound is true.
pub fn lower_bound(problem: Problem, best: &[Node], budget: Budget) -> Proof {
    lower_bound_holding(MOST_NODES_HELD, problem, best, budget)
}

fn lower_bound_holding(
    most_nodes: usize,
    problem: Problem,
    best: &[Node],
    budget: Budget,
) -> Proof {
    let graph = problem.graph;
    // Nodes that cost nothing go at once, and come back at the end if they are not needed.
    let is_free = |&node: &Node| !problem.is_protected(node) && problem.cost(node) == 0.0;
    let free: Vec<Node> = graph.nodes().filter(is_free).collect();
    // Oversized clusters are independent problems. Small ones go first, and leave the rest their time.
    let clusters = partition(graph, &node_set(graph.node_count(), free.iter().copied()));
    let oversized = clusters.clusters().take_while(|part| part.len() > problem.cap);
    let mut given = best.to_vec();
    given.sort_unstable();
    let parts = Subproblem::split(problem, oversized.map(<[Node]>::to_vec), &given);
    let mut nodes_left: usize = parts.iter().map(|part| part.graph.node_count()).sum();
    let (mut left, mut work_left) = (budget, budget.preset().proof_work);
    let (mut bound, mut optimal, mut set) = (0.0, true, free);
    let mut is_out_of_memory = false;
    for (parts_after, part) in parts.iter().enumerate().rev() {
        let share = part.graph.node_count() as f64 / nodes_left as f64;
        let share = share.max(0.5 / (parts_after + 1) as f64);
        nodes_left -= part.graph.node_count();
        let work = Work::new(left.take(share).with_work((work_left * share).floor()));

        let inner = part.problem();
        let cost = |node| if inner.is_protected(node) { 0.0 } else { inner.cost(node) };
        let mut costs: Vec<_> = part.graph.nodes().map(cost).collect();
        let unit = unit::count_in_units(&mut costs);
        let most_open = most_nodes / part.graph.node_count();
        let outcome = search::solve(
            Problem { costs: Some(&costs), ..inner },
            part.start.clone(),
            most_open,
            &work,
        );

        work_left = (work_left - work.done() as f64).max(0.0);
        bound += outcome.lower_bound * unit;
        optimal &= outcome.optimal;
        is_out_of_memory |= outcome.is_out_of_memory;
        set.extend(part.lift(outcome.set));
    }
    let better =
        (problem.total_cost(&set) < problem.total_cost(best) * (1.0 - TOLERANCE)).then(|| {
            let mut set = reinsert_within(problem, &set, REINSERTION_WORK, budget.quiet()).removed;
            set.sort_unstable();
            set
        });
    let cost = problem.total_cost(better.as_deref().unwrap_or(best));
    budget.report(1.0);
    optimal |= bound >= cost * (1.0 - TOLERANCE);
    is_out_of_memory &= !optimal;
    Proof { lower_bound: if optimal { cost } else { bound }, optimal, better, is_out_of_memory }
}

#[cfg(test)]
mod tests {
    use plexcut_graph::{Graph, Node};
    use plexcut_mutual::testing::lattice;
    use plexcut_search::{Budget, Problem};

    #[test]
    fn a_search_that_runs_out_of_memory_says_so_and_keeps_its_bound() {
        let graph = Graph::from_edges(64, &[lattice(8, 0)]);
        let (problem, all) = (Problem::new(&graph, 8), Vec::<Node>::from_iter(graph.nodes()));
        let proof = super::lower_bound_holding(64, problem, &all, Budget::default());
        assert!(proof.is_out_of_memory && !proof.optimal, "{proof:?}");
        assert!(1.0 < proof.lower_bound && proof.lower_bound < proof.better.unwrap().len() as f64);
    }
}
