//! Which searches to run, and for how long.
//!
//! Searches run side by side, each from its own random stream, so the answer does not depend on how
//! many threads there are to run them.

use plexcut_graph::{Node, Random, fork, math::cbrt};
use plexcut_search::{Budget, Effort};

use crate::{
    anneal::{Cooling, anneal},
    belief::decycle,
    bound::{lower_bound, meets},
    instance::{Instance, Solution},
    reinsert::reinsert,
    splice::splice,
    trees::break_trees,
};

/// One way to a new set.
#[derive(Clone, Copy)]
enum Tactic {
    /// Remove the cycles, break the trees, and put back what fits.
    Decycle,
    /// Anneal the set so far, from the mean cost of its nodes divided by this.
    Anneal(f64),
}

/// Hot enough to forget the set so far.
const MELT: Tactic = Tactic::Anneal(0.4);
/// Keeps the layout of the set so far, and redraws its detail.
const REHEAT: Tactic = Tactic::Anneal(3.5);
/// Makes little but even exchanges.
const POLISH: Tactic = Tactic::Anneal(7.0);
/// Annealing ends at the grain of the costs divided by this.
const COLDEST: f64 = 10.0;

/// The tactics that the chains of a round take in turn, and the share of the effort that each chain gets.
type Round = ([Tactic; 2], f64);

/// For networks that look random, where there is little left to gain.
const RANDOM_ROUNDS: &[Round] = &[([Tactic::Decycle, POLISH], 0.1), ([REHEAT, POLISH], 0.08)];
/// For all others. Fresh starts find different layouts, of which splicing keeps the best pieces.
const STRUCTURED_ROUNDS: &[Round] = &[
    ([MELT, MELT], 0.04),
    ([MELT, MELT], 0.04),
    ([MELT, MELT], 0.25),
    ([REHEAT, REHEAT], 0.1),
    ([REHEAT, POLISH], 0.04),
];

/// The same at fast effort, where a network that looks random gets nothing beyond the survey.
const FAST_STRUCTURED_ROUNDS: &[Round] = &[([MELT, REHEAT], 0.4), ([REHEAT, POLISH], 0.1)];

/// For networks on which multilevel cuts lead by far, and have left only detail.
const WALLED_ROUNDS: &[Round] = &[([REHEAT, POLISH], 0.05)];

/// Multilevel cuts are tried from this many nodes and this cap up. Below, annealing moves whole walls.
const LEAST_WALLED_NODES: usize = 3000;
const LEAST_WALLED_CAP: usize = 30;
/// Their first set is improved if it costs less than this many times the survey's...
const WALLS_MARGIN: f64 = 1.3;
/// ...with this share of the effort, in units of their own work, which is about three times as quick...
const WALLS_SHARE: f64 = 0.25;
const WALLS_WORK: f64 = 3.0;
/// ...and they lead by far if it then costs less than this share.
const WALLS_LEAD: f64 = 0.6;

/// The share of the effort that each search gets in the survey.
const SURVEY_SHARE: f64 = 0.03;
/// The least sweeps in the survey for decycling, for melting, and for the polish after decycling.
const SURVEY_SWEEPS: [f64; 3] = [25.0, 12.0, 3.0];
/// A network looks random if decycling beats melting by this factor...
const DECYCLING_LEAD: f64 = 1.015;
/// ...and a brief polish then gains less than this one.
const POLISH_GAIN: f64 = 1.002;

/// The default sweeps: this over the cube root of the size, so that a run takes a fraction of a second on
/// hundreds of nodes and minutes on a million...
const SWEEPS_SCALE: f64 = 2e5;
/// ...but a tiny network gains nothing from more than these for each node, or in all.
const MOST_SWEEPS_PER_NODE: f64 = 500.0;
const MOST_SWEEPS: f64 = 20_000.0;
/// Under a deadline, the search still ends after this many times the strong effort.
const MOST_EFFORT: f64 = 10.0;

/// The shares of the time for the survey, for its decycling, and for a round before it splices.
const SURVEY_TIME: f64 = 0.6;
const DECYCLING_TIME: f64 = 0.8;
const ROUND_TIME: f64 = 0.95;
/// The shares of the progress bar at which the survey and the multilevel cuts end.
const SURVEY_PROGRESS: f64 = 0.1;
const WALLS_PROGRESS: f64 = 0.3;

pub(crate) struct Portfolio<'a> {
    instance: &'a Instance,
    /// The smallest change in cost that annealing should be able to tell from none.
    grain: f64,
    lower_bound: f64,
}

impl<'a> Portfolio<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        let mut costs: Vec<f64> = instance.paid_costs().collect();
        costs.sort_unstable_by(f64::total_cmp);
        let decile = |tenths: usize| costs.get(costs.len() * tenths / 10).copied().unwrap_or(1.0);
        // It is the cost of a cheap node, or less where costs differ by little.
        let (low, spread) = (decile(1), decile(5) - decile(1));
        let grain = if spread > 0.0 { spread.clamp(low / 300.0, low) } else { low };
        Self { instance, grain, lower_bound: lower_bound(instance.problem()) }
    }

    fn is_optimal(&self, solution: &Solution) -> bool {
        meets(solution.cost, self.lower_bound)
    }

    /// The best set that `budget` buys. It is minimal.
    pub(crate) fn solve(&self, budget: Budget, random: &mut Random) -> Solution {
        let instance = self.instance;
        let by_degree = reinsert(instance, &vec![true; instance.node_count()]);
        if self.is_optimal(&by_degree) || budget.is_cut_short() {
            return by_degree;
        }
        let budget = budget.with_work_ceiling(1.0);
        let (effort, mut sweeps) = match budget.has_deadline() {
            true => (Effort::Default, MOST_EFFORT * self.sweeps(Effort::Strong)),
            false => (budget.effort(), self.sweeps(budget.effort())),
        };
        let survey = budget.with_effort(effort).within_time(SURVEY_TIME);
        let mut other = fork(random);
        let ((mut best, looks_random), walls) = rayon::join(
            || self.survey(&by_degree, survey.rest().reporting(0.0..SURVEY_PROGRESS), random),
            || self.first_walls(budget.within_time(SURVEY_TIME).quiet(), &mut other),
        );
        let mut rounds = match (looks_random, effort.preset().all_rounds) {
            (true, false) => &[],
            (false, false) => FAST_STRUCTURED_ROUNDS,
            (true, true) => RANDOM_ROUNDS,
            (false, true) => STRUCTURED_ROUNDS,
        };
        let mut progress = SURVEY_PROGRESS;
        let is_close =
            |walls: &Vec<Node>| instance.problem().total_cost(walls) < WALLS_MARGIN * best.cost;
        if let Some(walls) = walls.filter(is_close).filter(|_| !self.is_optimal(&best)) {
            let stage = budget.within_time(2.0 * WALLS_SHARE).reporting(progress..WALLS_PROGRESS);
            let stage = self.sweeping(WALLS_WORK * WALLS_SHARE * sweeps, stage);
            let walls = plexcut_cut::improve(instance.problem(), &walls, stage, random);
            let mut removed = vec![false; instance.node_count()];
            walls.into_iter().for_each(|node| removed[node as usize] = true);
            let walls = reinsert(instance, &removed);
            if walls.cost < WALLS_LEAD * best.cost {
                rounds = WALLED_ROUNDS;
            }
            best = splice(instance, &best, &walls);
            (progress, sweeps) = (WALLS_PROGRESS, (1.0 - WALLS_SHARE) * sweeps);
        }
        let best = self.run_rounds(best, rounds, sweeps, budget.reporting(progress..1.0), random);
        reinsert(instance, &best.removed)
    }

    fn run_rounds(
        &self,
        mut best: Solution,
        rounds: &[Round],
        sweeps: f64,
        mut budget: Budget,
        random: &mut Random,
    ) -> Solution {
        for (at, &(tactics, share)) in rounds.iter().enumerate() {
            if self.is_optimal(&best) || budget.is_cut_short() {
                break;
            }
            let left: f64 = rounds[at..].iter().map(|round| round.1).sum();
            let round = budget.take(share / left).within_time(ROUND_TIME);
            let sets = round.with_streams(round.chains(), random, |chain, budget, random| {
                self.run(tactics[chain % tactics.len()], &best, share * sweeps, budget, random)
            });
            best = sets.iter().fold(best, |best, set| splice(self.instance, &best, set));
        }
        best
    }

    /// The sweeps of the network that an effort stands for.
    fn sweeps(&self, effort: Effort) -> f64 {
        let enough = (MOST_SWEEPS_PER_NODE * self.instance.node_count() as f64).min(MOST_SWEEPS);
        let least = Effort::Default.preset().one_layer.least;
        let default = (SWEEPS_SCALE / cbrt(self.instance.size() as f64)).min(enough).max(least);
        effort.preset().one_layer.of(default)
    }

    /// A valid set by multilevel cuts, if the network is large and has small cuts all the way down.
    fn first_walls(&self, budget: Budget, random: &mut Random) -> Option<Vec<Node>> {
        let instance = self.instance;
        (instance.node_count() >= LEAST_WALLED_NODES && instance.cap >= LEAST_WALLED_CAP)
            .then(|| plexcut_cut::separate(instance.problem(), &[], budget, random))
            .and_then(|cut| (!cut.is_partial).then_some(cut.removed))
    }

    /// Decycles and anneals briefly. Returns the best set, and whether the network looks random.
    fn survey(&self, start: &Solution, budget: Budget, random: &mut Random) -> (Solution, bool) {
        let instance = self.instance;
        let sweeps = SURVEY_SHARE * self.sweeps(budget.effort());
        let [decycling, melting, polishing] = SURVEY_SWEEPS;
        let mut other = fork(random);
        let ((decycled_cost, polished), melted) = budget.join(
            |budget| {
                let decycling =
                    self.sweeping(sweeps.max(decycling), budget.within_time(DECYCLING_TIME));
                let decycled = self.decycle(decycling, random);
                (decycled.cost, self.run(POLISH, &decycled, polishing, budget.quiet(), random))
            },
            |budget| self.run(MELT, start, sweeps.max(melting), budget, &mut other),
        );
        let looks_random = melted.cost > DECYCLING_LEAD * decycled_cost
            && decycled_cost < POLISH_GAIN * polished.cost;
        (splice(instance, &melted, &polished), looks_random)
    }

    fn run(
        &self,
        tactic: Tactic,
        start: &Solution,
        sweeps: f64,
        budget: Budget,
        random: &mut Random,
    ) -> Solution {
        let budget = self.sweeping(sweeps, budget);
        if self.is_optimal(start) || budget.is_cut_short() {
            return start.clone();
        }
        match tactic {
            Tactic::Decycle => self.decycle(budget, random),
            Tactic::Anneal(coldness) => {
                let mean_cost = start.cost / start.removed.iter().filter(|&&is| is).count() as f64;
                let to = self.grain.min(mean_cost) / COLDEST;
                anneal(
                    self.instance,
                    start,
                    Cooling { from: mean_cost / coldness, to },
                    budget,
                    random,
                )
            }
        }
    }

    fn decycle(&self, budget: Budget, random: &mut Random) -> Solution {
        let mut removed = decycle(self.instance, budget, random);
        break_trees(self.instance, &mut removed);
        reinsert(self.instance, &removed)
    }

    fn sweeping<'m>(&self, sweeps: f64, budget: Budget<'m>) -> Budget<'m> {
        budget.rest().with_work(sweeps * self.instance.size() as f64)
    }
}
