//! Annealing by exact swaps.
//!
//! A certificate is sufficient but not necessary, and on real networks it misses the best sets. This search
//! has no such limit. Each removed node in turn goes back. If that forms a cluster above the cap, other
//! nodes of the cluster are sought whose loss breaks it, at a cost that the Metropolis rule allows: mostly
//! one for one, and now and then two. Every state is a structural set.

use plexcut_certificate::Cooling;
use plexcut_graph::{Node, Random, math::ln};
use plexcut_mutual::{Decremental, Judge, offer_back};
use plexcut_search::{Budget, Engine, Name, Problem, Role, Run, Start};
use rand::{RngExt, seq::SliceRandom};

use super::{is_exact_affordable, partners::Partners};
use crate::cluster::{Cluster, Set};

/// With less work than this many sweeps, a run has hardly begun.
const LEAST_SWEEPS: f64 = 10.0;

/// A pass of swaps over a set takes a few times the work of its exact reinsertion.
const REINSERTIONS_PER_PASS: f64 = 0.25;

/// Annealing by exact swaps, between two inverse temperatures.
pub(super) struct Swaps {
    name: &'static str,
    betas: (f64, f64),
}

/// Makes little but even exchanges.
pub(super) const COLD_SWAPS: Swaps = Swaps { name: "cold swaps", betas: (8.0, 12.0) };

/// Often takes two nodes for one, and so can leave the set that it starts from far behind.
pub(super) const HOT_SWAPS: Swaps = Swaps { name: "hot swaps", betas: (3.0, 8.0) };

impl Engine<Cluster<'_>> for Swaps {
    fn name(&self) -> Name {
        self.name.into()
    }

    fn role(&self) -> Role {
        Role::LocalSearch
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        cluster.is_multiplex().then(|| cluster.sweeps(LEAST_SWEEPS))
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let (problem, start) = (cluster.problem, &start.answer.removed);
        if !is_exact_affordable(problem, start, budget.work() / REINSERTIONS_PER_PASS) {
            return Run::new(None, 0.0);
        }
        let cooling = Cooling::new(self.betas, problem, start);
        Run::new(cluster.set(anneal(problem, start, cooling, budget, random)), budget.work())
    }
}

/// Rounds of eviction for one candidate. Each takes more nodes, as an expensive node can be worth many.
const EVICTIONS_BY_ROUND: [usize; 8] = [1, 1, 2, 4, 8, 16, 32, 64];

/// Improves the structural set `start`, and returns the cheapest set seen.
fn anneal(
    problem: Problem,
    start: &[Node],
    cooling: Cooling,
    budget: Budget,
    random: &mut Random,
) -> Vec<Node> {
    let mut clusters = Decremental::whole(problem.graph, problem.cap);
    let mut swapper = Swapper {
        problem,
        budget,
        random,
        cooling,
        temperature: 0.0,
        partners: Partners::new(problem),
        refusals: vec![0; problem.graph.node_count()],
        offers: 0,
    };
    let (mut best, mut removed) = (start.to_vec(), start.to_vec());
    while !best.is_empty() && !swapper.gives_up(&clusters, 0) {
        removed.shuffle(swapper.random);
        let (offered, resting): (Vec<Node>, Vec<Node>) =
            removed.iter().partition(|&&node| swapper.is_offered(node));
        let checkpoint = clusters.checkpoint();
        clusters.remove_all(&resting);
        removed = offer_back(&mut clusters, &offered, &mut swapper);
        clusters.rollback(checkpoint);
        removed.extend(resting);
        if problem.total_cost(&removed) <= problem.total_cost(&best) {
            best.clone_from(&removed);
        }
    }
    best
}

struct Swapper<'a> {
    problem: Problem<'a>,
    budget: Budget<'a>,
    random: &'a mut Random,
    cooling: Cooling,
    temperature: f64,
    partners: Partners<'a>,
    /// How many times running each node has failed to go back.
    refusals: Vec<u32>,
    offers: u64,
}

impl Swapper<'_> {
    /// The hubs that every good set holds form the largest clusters, so they get ever fewer turns.
    fn is_offered(&mut self, node: Node) -> bool {
        self.offers += 1;
        self.random.random::<f64>() * (1.0 + f64::from(self.refusals[node as usize]) / 2.0) < 1.0
    }

    /// Adds to `removed` other nodes that break the cluster of `candidate` within the cost `allowance`, and
    /// tells whether they do.
    fn replace(
        &mut self,
        clusters: &mut Decremental,
        candidate: Node,
        mut allowance: f64,
        removed: &mut Vec<Node>,
    ) -> bool {
        for evictions in EVICTIONS_BY_ROUND {
            if let Some(partner) = self.partners.find(clusters, candidate, allowance, self.random) {
                removed.push(partner);
                return true;
            }
            let costs = self.partners.near_misses().map(|node| self.problem.cost(node));
            let cheapest = costs.fold(f64::INFINITY, f64::min);
            if 2.0 * cheapest > allowance || self.gives_up(clusters, 0) {
                break;
            }
            for node in self.partners.near_misses().take(evictions) {
                if clusters.cluster_of(node).is_some()
                    && self.problem.cost(node) + cheapest <= allowance
                {
                    allowance -= self.problem.cost(node);
                    removed.push(node);
                    if !clusters.remove_watching(&[node], &[candidate]) {
                        return true;
                    }
                }
            }
        }
        false
    }
}

impl Judge for Swapper<'_> {
    fn evict(&mut self, clusters: &mut Decremental, candidate: Node, removed: &mut Vec<Node>) {
        let slack = -self.temperature * ln(1.0 - self.random.random::<f64>());
        let removed_before = removed.len();
        if self.replace(clusters, candidate, self.problem.cost(candidate) + slack, removed) {
            self.refusals[candidate as usize] = 0;
        } else {
            self.refusals[candidate as usize] += 1;
            removed.truncate(removed_before);
            removed.push(candidate);
        }
    }

    fn gives_up(&mut self, clusters: &Decremental, _decided: usize) -> bool {
        let used = self.budget.used(clusters.work() + self.partners.work() + self.offers);
        self.temperature = self.cooling.temperature(used);
        used >= 1.0
    }
}
