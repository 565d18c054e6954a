//! The engines that build a set from nothing, and the pilots that choose among them.
//!
//! On a small cluster, annealing has time to reach everywhere. On a large one it does not, and the start
//! decides: belief propagation where the network looks random, walls where a layer has a geography, one
//! spreading hole where all of them share it, and one layer's own set where the layers are alike.

use plexcut_graph::{Node, Random, fork};
use plexcut_search::{Budget, Effort, Problem};

use crate::{
    avalanche,
    certificate::sweep_work,
    cheaper, cheapest,
    cold::{self, ColdStart},
    greedy,
    polish::polish,
    walls::Walls,
};

/// Below this many nodes, the annealer gets sweeps enough to need no global start.
pub(crate) const LARGE_CLUSTER: usize = 3000;

/// The sparsest layers in which walls are tried.
const WALLED_LAYERS: usize = 3;

/// The most work for one hole, in sweeps, and how much dearer than the best it may get. Reinsertion takes
/// up to half off it.
const AVALANCHE_SWEEPS: f64 = 150.0;
const AVALANCHE_MARGIN: f64 = 1.5;

/// Belief propagation gets to about half of the greedy set at best, so a start below this share needs no rival.
const OUT_OF_REACH: f64 = 0.25;

/// The guesses at its set: of the greedy set before a pilot, and of the pilot's after one.
const SHARE_OF_GREEDY: f64 = 0.7;
const SHARE_OF_GREEDY_IF_ALIKE: f64 = 0.9;
const SHARE_OF_PILOT: f64 = 0.97;

/// The share of a run on a large cluster that goes to its start. The rest polishes it.
const START_SHARE: f64 = 0.55;

/// A full run digs a hole for each so many sweeps that it has.
const HOLE_SWEEPS: f64 = 40.0;

/// The most of the time that goes to a pilot which ends by itself.
const UNHURRIED_TIME: f64 = 0.3;

/// The way to start that suits one cluster.
pub(crate) enum Starter<'a> {
    Cold(ColdStart<'a>),
    /// The work that its pilot had.
    Belief(f64),
    Walls(Walls),
    Avalanche,
    OneLayer,
    /// No pilot has beaten the greedy set.
    Greedy,
}

impl<'a> Starter<'a> {
    /// Chooses by pilots, and gives the best set that they found. Each may spend the work of `budget`. Those
    /// that end by themselves may also take time from the `whole`.
    pub(crate) fn choose(
        problem: Problem<'a>,
        greedy: &'a [Node],
        budget: Budget,
        whole: Budget,
        random: &mut Random,
    ) -> (Self, Vec<Node>) {
        let graph = problem.graph;
        if graph.node_count() < LARGE_CLUSTER {
            let (start, removed) = ColdStart::choose(problem, greedy, budget, random);
            return (Self::Cold(start), removed);
        }
        let least_cost = |pilots: &[(Self, Vec<Node>)]| {
            pilots.iter().map(|(_, set)| problem.total_cost(set)).fold(f64::INFINITY, f64::min)
        };

        // With the roots of the costs, the greedy rule takes dear hubs too. That can halve the cost.
        let roots = problem.costs.map(|costs| Vec::from_iter(costs.iter().map(|cost| cost.sqrt())));
        let bold = roots.and_then(|roots| {
            greedy::complete(Problem { costs: Some(&roots), ..problem }, Vec::new(), random, whole)
                .ok()
        });
        let known = cheaper(problem, greedy.to_vec(), bold);
        let greedy_cost = problem.total_cost(&known);
        let mut pilots = vec![(Self::Greedy, known.clone())];

        let layers = graph.layer_count().min(WALLED_LAYERS);
        let unhurried = || whole.quiet().within_time(UNHURRIED_TIME);
        let walls = unhurried().with_streams(layers, random, |layer, budget, random| {
            Walls::pilot(problem, layer, greedy_cost, budget, random)
        });
        let shares_geography = walls.iter().all(Option::is_some);
        let walls = walls.into_iter().flatten();
        pilots.extend(walls.filter_map(|(walls, set)| Some((Self::Walls(walls), set?))));
        if shares_geography {
            let most_cost = AVALANCHE_MARGIN * least_cost(&pilots);
            let hole = dig(problem, most_cost, unhurried(), random);
            pilots.extend(hole.map(|set| (Self::Avalanche, set)));
        }

        if least_cost(&pilots) > OUT_OF_REACH * greedy_cost && !whole.is_cut_short() {
            let budget = budget.with_deadline_of(whole.within_time(budget.work() / whole.work()));
            let are_alike = cold::are_alike(problem);
            let share = if are_alike { SHARE_OF_GREEDY_IF_ALIKE } else { SHARE_OF_GREEDY };
            let expected = share * known.len() as f64;
            let mut other_random = fork(random);
            let mut believe =
                |budget| plexcut_belief::dismantle(problem, &known, expected, budget, random);
            let mut rival = |budget: Budget| match problem.costs {
                Some(_) => {
                    let (start, set) =
                        ColdStart::choose(problem, greedy, budget, &mut other_random);
                    Some((Self::Cold(start), set))
                }
                None => cold::break_one_layer(
                    problem,
                    budget.with_effort(Effort::Fast),
                    &mut other_random,
                )
                .map(|set| (Self::OneLayer, set)),
            };
            // Messages cannot hold costs that differ widely, and the annealer can.
            let (believed, rival) = match are_alike || problem.costs.is_some() {
                true => budget.join(believe, &mut rival),
                false => (believe(budget), None),
            };
            pilots.extend(believed.map(|set| (Self::Belief(budget.work()), set)));
            pilots.extend(rival);
        }
        cheapest(problem, pilots).expect("the greedy set is among them")
    }

    /// A structural set, made with all of `budget`. On a large cluster it costs no more than `best`.
    pub(crate) fn run(
        &self,
        problem: Problem,
        best: Vec<Node>,
        mut budget: Budget,
        random: &mut Random,
    ) -> Vec<Node> {
        let started = match self {
            Self::Cold(start) if problem.graph.node_count() < LARGE_CLUSTER => {
                return start.run(budget, random);
            }
            Self::Cold(start) if budget.effort() > Effort::Fast => {
                Some(start.run(budget.take(START_SHARE), random))
            }
            // Another run is worth making only if it is longer than the pilot was.
            Self::Belief(pilot_work) if START_SHARE * budget.work() > *pilot_work => {
                let expected = SHARE_OF_PILOT * best.len() as f64;
                plexcut_belief::dismantle(
                    problem,
                    &best,
                    expected,
                    budget.take(START_SHARE),
                    random,
                )
            }
            Self::Walls(walls) => {
                Some(walls.search(problem, best.clone(), budget.take(START_SHARE), random))
            }
            Self::Avalanche => {
                let most_cost = problem.total_cost(&best);
                let count =
                    (START_SHARE * budget.work() / (HOLE_SWEEPS * sweep_work(problem))) as usize;
                let stage = budget.take(START_SHARE);
                let holes = stage.with_streams(count, random, |_, budget, random| {
                    Some(((), dig(problem, most_cost, budget.with_deadline_of(stage), random)?))
                });
                cheapest(problem, holes.into_iter().flatten()).map(|((), set)| set)
            }
            Self::OneLayer if budget.effort() > Effort::Fast => {
                cold::break_one_layer(problem, budget.take(START_SHARE), random)
            }
            _ => None,
        };
        let best = cheaper(problem, best, started);
        polish(problem, best, budget.rest(), random)
    }
}

fn dig(problem: Problem, most_cost: f64, budget: Budget, random: &mut Random) -> Option<Vec<Node>> {
    let budget = budget.with_work(AVALANCHE_SWEEPS * sweep_work(problem)).with_work_ceiling(1.0);
    avalanche::dig(problem, most_cost, budget, random)
}
