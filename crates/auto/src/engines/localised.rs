//! A localised attack: always remove the node at the boundary of the damage that brings down the most others.
//!
//! Where all the layers share a geography, damage past a critical radius spreads by itself and takes the whole
//! network (Berezin, Bashan, Danziger, Li and Havlin, Sci. Rep. 5, 8934). The set then does not grow with N.

use std::collections::BinaryHeap;

use plexcut_graph::{Graph, Node, NodeSet, Random, math::square};
use plexcut_mutual::Decremental;
use plexcut_search::{Budget, Engine, Name, Problem, Role, Run, Start};
use rand::RngExt;

use super::{LOCAL, cheapest};
use crate::cluster::{Cluster, Set};

/// The random nodes among which the attack starts, and starts anew if its boundary is used up.
const FIRST_CANDIDATES: usize = 1000;

/// The work of an edge end in a trial, weighted to take as long as the same work in other engines.
const TRIAL_WORK: u64 = 3;

/// An attack may cost this many times the best set, as reinsertion takes up to half off it.
const MARGIN: f64 = 1.5;

/// An attack needs a geography, which shows in the lead of the cuts over the greedy set. So beside its budget
/// it may take twice the square of that lead in sweeps, up to the most.
const MOST_SWEEPS: f64 = 150.0;

/// An avalanche of this many nodes is taken at once.
const SPREADING_NODES: usize = 300;

/// An attack is on schedule while the share of its work that is spent stays below the first of these plus
/// the second times the share of the nodes that have fallen.
const SCHEDULE: (f64, f64) = (0.1, 0.5);

/// A longer run makes an attack for each so many sweeps that it has.
const SWEEPS_PER_ATTACK: f64 = 40.0;

pub(super) struct LocalisedAttack;

impl Engine<Cluster<'_>> for LocalisedAttack {
    fn name(&self) -> Name {
        "localised attack".into()
    }

    fn role(&self) -> Role {
        LOCAL
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        cluster.is_multiplex().then(|| cluster.sweeps(1.0))
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let problem = cluster.problem;
        let sweeps = start.other.map_or(0.0, |_| budget.work() / cluster.sweeps(1.0));
        let count = ((sweeps / SWEEPS_PER_ATTACK) as usize).max(1);
        let lead = problem.total_cost(cluster.first) / start.answer.cost;
        let most_work = (budget.work() / count as f64)
            .max(cluster.sweeps((2.0 * square(lead)).min(MOST_SWEEPS)));
        let most_cost = MARGIN * start.answer.cost;
        cheapest(budget.with_streams(count, random, |_, _, random| {
            let run = attack(problem, most_cost, budget.with_work(most_work), random);
            Run::new(run.answer.map(|removed| cluster.set(removed)), run.work)
        }))
    }
}

/// A structural set, unless it would cost more than `most_cost` or take more than `budget`.
fn attack(problem: Problem, most_cost: f64, budget: Budget, random: &mut Random) -> Run<Vec<Node>> {
    let graph = problem.graph;
    let mut clusters = Decremental::whole(graph, problem.cap);
    let (mut removed, mut cost, mut boundary) = (Vec::new(), 0.0, Vec::new());
    let mut is_on_boundary = NodeSet::repeat(false, graph.node_count());
    // Of equal avalanches the one that was found last comes first, which keeps the damage compact.
    let (mut queue, mut trials) = (BinaryHeap::new(), 0u64);
    let work = |clusters: &Decremental, trials| (TRIAL_WORK * clusters.work() + trials) as f64;
    while let Some(largest) = clusters.largest() {
        let damage = graph.node_count() - clusters.members(largest).len();
        if queue.is_empty() && boundary.is_empty() {
            let members = clusters.members(largest);
            let draws = std::iter::repeat_with(|| members[random.random_range(0..members.len())]);
            boundary.extend(draws.take(FIRST_CANDIDATES.min(members.len())));
        }
        // New nodes of the boundary are tried first. Then an avalanche that still has its size at the top
        // of the queue is taken for the largest.
        let fresh = |node: Node| (u64::MAX, 0, node);
        while let Some((queued, _, node)) = boundary.pop().map(fresh).or_else(|| queue.pop()) {
            trials += 1;
            let spent = work(&clusters, trials);
            if cost > most_cost || spent > budget.work() || budget.is_cut_short() {
                return Run::new(None, spent);
            }
            // Behind its schedule it takes any avalanche above the mean, so that it can still finish.
            let share = SCHEDULE.0 + SCHEDULE.1 * damage as f64 / graph.node_count() as f64;
            let enough = match spent > share * budget.work() {
                true => SPREADING_NODES.min(2 + damage / (1 + removed.len())),
                false => SPREADING_NODES,
            };
            is_on_boundary.set(node as usize, false);
            match avalanche(problem, &mut clusters, node) {
                (0, _) => {}
                // Once the damage spreads, comparing avalanches would cost more than it could save.
                (rating, fallen) if rating < queued && fallen < enough => {
                    queue.push((rating, trials, node));
                }
                _ => {
                    clusters.remove(node);
                    removed.push(node);
                    cost += problem.cost(node);
                    let live = next_to_moved(graph, &clusters);
                    boundary.extend(live.filter(|&at| !is_on_boundary.replace(at as usize, true)));
                    boundary.reverse();
                    break;
                }
            }
        }
    }
    Run::new(removed, work(&clusters, trials))
}

/// The nodes in a cluster that are next to one that the last removal moved, with repeats.
fn next_to_moved(graph: &Graph, clusters: &Decremental) -> impl Iterator<Item = Node> {
    let around = |&node| graph.layers().iter().flat_map(move |layer| layer.neighbours(node));
    clusters
        .moved()
        .iter()
        .flat_map(around)
        .copied()
        .filter(|&at| clusters.cluster_of(at).is_some())
}

/// The number of nodes that would fall with `node`: over its cost, as bits that order alike, and as it is.
fn avalanche(problem: Problem, clusters: &mut Decremental, node: Node) -> (u64, usize) {
    let Some(cluster) = clusters.cluster_of(node).filter(|_| !problem.is_protected(node)) else {
        return (0, 0);
    };
    let (before, named) = (clusters.members(cluster).len(), clusters.name_count() as u32);
    let checkpoint = clusters.checkpoint();
    clusters.remove(node);
    let parts = (named..clusters.name_count() as u32).chain([cluster]);
    let after = parts.map(|part| clusters.members(part).len()).max().unwrap_or(0);
    clusters.rollback(checkpoint);
    (((before - after) as f64 / problem.cost(node)).to_bits(), before - after)
}
