//! Which searches to run, and for how long.
//!
//! Searches run two at a time, each from its own random stream, so the answer does not depend on
//! whether there are two threads to run them.

use plexcut_graph::{Budget, Effort, Random, fork};

use crate::{
    anneal::{Cooling, anneal},
    belief::decycle,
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

/// Two searches that run side by side, and the share of the effort that each gets.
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

/// The share of the effort that each search gets in the survey.
const SURVEY_SHARE: f64 = 0.03;
/// The least sweeps in the survey for decycling, for melting, and for the polish after decycling.
const SURVEY_SWEEPS: [f64; 3] = [25.0, 12.0, 3.0];
/// A network looks random if decycling beats melting by this factor...
const DECYCLING_LEAD: f64 = 1.015;
/// ...and a brief polish then gains less than this one.
const POLISH_GAIN: f64 = 1.002;

/// The sweeps of the network that an effort stands for. Larger networks get fewer, so that a run takes
/// a fraction of a second on hundreds of nodes and minutes on a million.
fn sweeps(instance: &Instance, effort: Effort) -> f64 {
    let enough = (500.0 * instance.node_count() as f64).min(20_000.0);
    let default = (2e5 / (instance.size() as f64).cbrt()).clamp(500.0, enough.max(500.0));
    effort.preset().one_layer.of(default)
}

/// The best set that `budget` buys. It is minimal.
pub(crate) fn solve(instance: &Instance, budget: Budget, random: &mut Random) -> Solution {
    const SURVEY_PROGRESS: f64 = 0.1;
    let searcher = Searcher::new(instance);
    let budget = budget.with_work_ceiling(1.0);
    // A deadline sets the budget, up to the point where more work has long stopped paying.
    let (survey_effort, sweeps) = match budget.has_deadline() {
        true => (Effort::Default, 10.0 * sweeps(instance, Effort::Strong)),
        false => (budget.effort(), sweeps(instance, budget.effort())),
    };
    let survey_budget =
        budget.with_effort(survey_effort).within_time(0.6).reporting(0.0..SURVEY_PROGRESS);
    let (mut best, looks_random) = searcher.survey(survey_budget, random);

    let rounds = match (looks_random, survey_effort.preset().all_rounds) {
        (true, false) => &[],
        (false, false) => FAST_STRUCTURED_ROUNDS,
        (true, true) => RANDOM_ROUNDS,
        (false, true) => STRUCTURED_ROUNDS,
    };
    let total: f64 = rounds.iter().map(|round| round.1).sum();
    let mut left = total;
    for &(tactics, share) in rounds {
        if best.cost == 0.0 || budget.is_cut_short() {
            break;
        }
        let progress = |left: f64| 1.0 - (1.0 - SURVEY_PROGRESS) * left / total;
        let span = progress(left)..progress(left - share);
        // The last moments are kept for splicing and reinsertion.
        let budget = budget.within_time(0.95 * share / left).reporting(span);
        let search = |lane: usize, budget: Budget, random: &mut Random| {
            searcher.run(tactics[lane], &best, share * sweeps, budget, random)
        };
        let mut other = fork(random);
        let (first, second) =
            budget.join(|budget| search(0, budget, random), |budget| search(1, budget, &mut other));
        best = splice(instance, &splice(instance, &best, &first), &second);
        left -= share;
    }
    reinsert(instance, &best.removed)
}

struct Searcher<'a> {
    instance: &'a Instance,
    /// The smallest change in cost that annealing should be able to tell from none.
    grain: f64,
}

impl<'a> Searcher<'a> {
    fn new(instance: &'a Instance) -> Self {
        let mut costs: Vec<f64> = instance.paid_costs().collect();
        costs.sort_unstable_by(f64::total_cmp);
        let decile = |tenths: usize| costs.get(costs.len() * tenths / 10).copied().unwrap_or(1.0);
        // It is the cost of a cheap node, or less where costs differ by little.
        let (low, spread) = (decile(1), decile(5) - decile(1));
        Self { instance, grain: if spread > 0.0 { spread.clamp(low / 300.0, low) } else { low } }
    }

    /// Runs both kinds of search briefly. Returns the best set, and whether the network looks random.
    fn survey(&self, budget: Budget, random: &mut Random) -> (Solution, bool) {
        let instance = self.instance;
        let by_degree = || reinsert(instance, &vec![true; instance.node_count()]);
        if budget.is_cut_short() {
            return (by_degree(), false);
        }
        let sweeps = SURVEY_SHARE * sweeps(instance, budget.effort());
        let [decycling, melting, polishing] = SURVEY_SWEEPS;
        let mut other = fork(random);
        let ((decycled_cost, polished), melted) = budget.join(
            |budget| {
                let decycling = self.sweeping(sweeps.max(decycling), budget.within_time(0.8));
                let decycled = self.decycle(decycling, random);
                (decycled.cost, self.run(POLISH, &decycled, polishing, budget.quiet(), random))
            },
            |budget| self.run(MELT, &by_degree(), sweeps.max(melting), budget, &mut other),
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
        if start.cost == 0.0 || budget.is_cut_short() {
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
