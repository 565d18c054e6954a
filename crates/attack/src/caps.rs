//! Attacks from `dismantle`, which answers the converse question: the cheapest set that meets a cap.
//!
//! Its engines find the long cascades and the wide cuts that local moves do not. A secant search finds the
//! cap whose set costs about the allowance, and each set on the way is trimmed or filled to fit.

use plexcut_graph::{
    Node, Random,
    math::{exp, ln, powf},
};
use plexcut_search::{Budget, Effort, Engine, Name, Role, Run, Start, default_cap};

use crate::census::Clustered;
use crate::{Attack, Clusters, Contest, Measure, Task, greedy, worst::FITTING_SWEEPS};

/// The most caps that one run tries.
pub(crate) const MOST_CAPS: f64 = 8.0;

/// A set of fast effort that costs more than this many allowances is out of a higher effort's reach.
const REACH: f64 = 2.0;

/// The set that `dismantle` gives by default from the same `random` stream, unless it is far beyond the
/// allowance. With it, an attack of that set's cost never leaves a cluster above the default cap.
pub(crate) fn at_default_cap<R: Clustered>(
    task: Task<R>,
    budget: Budget,
    random: &Random,
) -> Option<Vec<Node>> {
    at_cap(task, default_cap(task.intact.graph().node_count()), budget, random)
}

/// The same at the cap just below what `attack` leaves, if that is under the default. There a whole range of
/// costs leaves the same largest cluster, so the measure hardly guides a search.
pub(crate) fn below_small_cap<R: Clustered>(
    task: Task<R>,
    attack: &Attack,
    budget: Budget,
    random: &Random,
) -> Option<Vec<Node>> {
    let left = task.intact.clone().without(&attack.removed, |rest| rest.census().largest);
    let cap =
        left.checked_sub(1).filter(|&cap| cap < default_cap(task.intact.graph().node_count()))?;
    at_cap(task, cap, budget, random)
}

fn at_cap<R: Clustered>(
    task: Task<R>,
    cap: usize,
    budget: Budget,
    random: &Random,
) -> Option<Vec<Node>> {
    if task.intact.census().measure != Measure::Largest || !caps(task).contains(&cap) {
        return None;
    }
    let run = |budget: Budget| {
        R::dismantle(task, cap, budget.quiet().with_work(f64::MAX), &mut random.clone())
    };
    let quick = run(budget.with_effort(Effort::Fast).within_time(0.5).with_work_ceiling(1.0))?;
    match budget.effort() {
        _ if task.total_cost(&quick) > REACH * task.allowance => None,
        Effort::Fast => Some(quick),
        _ => run(budget.rest().with_work_ceiling(1.0)).or(Some(quick)),
    }
}

/// The caps that need a removal, and that the protected nodes do not rule out.
fn caps<R: Clustered>(task: Task<R>) -> std::ops::Range<usize> {
    let least = task.protected.map_or(1, |_| {
        let targets = task.targets(task.intact, f64::INFINITY);
        task.intact.clone().without(&targets, |rest| rest.census().largest)
    });
    least..task.intact.census().largest
}

/// How one run searches the caps.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    /// The caps that it tries.
    pub(crate) count: usize,
    /// The work of each.
    pub(crate) each: f64,
    /// The least factor on the depth of the next cap, while every set is within the allowance.
    pub(crate) least_growth: f64,
}

/// The best attack from the sets that `dismantle` gives at some caps. The first is just below what the `best`
/// attack so far leaves.
pub(crate) fn search<R: Clustered>(
    contest: &Contest<R>,
    best: &Attack,
    Plan { count, each, least_growth }: Plan,
    budget: Budget,
    random: &mut Random,
    dismantle: impl Fn(usize, &mut Random) -> Option<Vec<Node>>,
) -> Run<Attack> {
    let (task, caps) = (contest.task, caps(contest.task));
    // The depth of a cap is ln(largest / cap). These are the deepest that the allowance paid for and
    // the shallowest that it did not, each with its cost.
    let depth_of = |cap: usize| ln(caps.end as f64 / cap as f64);
    let (mut within, mut beyond) = ((0.0, 0.0), None);
    let reached = task.intact.clone().without(&best.removed, |rest| rest.census().largest);
    let mut depth = depth_of((reached - 1).max(1));
    let mut run = Run::new(None::<Attack>, 0.0);
    for _ in (0..count).take_while(|_| !caps.is_empty() && !budget.is_cut_short()) {
        let cap = (caps.end as f64 * exp(-depth)).round() as usize;
        let cap = cap.clamp(caps.start, caps.end - 1);
        let Some(set) = dismantle(cap, random) else { break };
        let tried = (depth_of(cap), task.total_cost(&set));
        if tried.1 <= task.allowance {
            within = tried;
        } else {
            beyond = Some(tried);
        }
        depth = match beyond {
            Some(beyond) if beyond.1 > within.1 => {
                let share = (task.allowance - within.1) / (beyond.1 - within.1);
                within.0 + share.clamp(0.25, 0.75) * (beyond.0 - within.0)
            }
            // The cost flattens as the cap falls, so a straight line would fall short.
            _ => within.0 * powf(task.allowance / within.1, 3.0).min(4.0).max(least_growth),
        };
        let mut remainder = task.intact.clone();
        let fitting =
            budget.quiet().with_work((FITTING_SWEEPS * contest.sweep_work).max(each / 4.0));
        let attack = greedy::fit(task, &mut remainder, &set, fitting, random);
        run.work += each + remainder.work() as f64;
        run.answer = Some(attack.clone().or_better(run.answer.unwrap_or(attack)));
    }
    run
}

/// About the work that `dismantle` does for nodes at `effort`.
fn work(sweep_work: f64, effort: Effort) -> f64 {
    sweep_work * effort.preset().multiplex.of(plexcut_auto::default_sweeps(sweep_work))
}

/// The engine that searches the caps for nodes.
pub(crate) struct Caps;

impl Engine<Contest<'_, Clusters<'_>>> for Caps {
    fn name(&self) -> Name {
        "dismantle".into()
    }

    fn role(&self) -> Role {
        // It comes after the separators, whose best answer tells it which cap to try first.
        Role::Construction { heat: 1 }
    }

    fn least_work(&self, _: &Contest<Clusters>) -> Option<f64> {
        // No other engine finds a collapse, so its first run is made whatever that costs.
        Some(0.0)
    }

    fn run(
        &self,
        contest: &Contest<Clusters>,
        start: Start<Attack>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Attack> {
        let is_paid = |&effort: &Effort| work(contest.sweep_work, effort) <= budget.work();
        let effort = [Effort::Strong, Effort::Default].into_iter().find(is_paid);
        let effort = effort.unwrap_or(Effort::Fast);
        let each = work(contest.sweep_work, effort);
        if start.other.is_some() && each > budget.work() {
            return Run::new(None, 0.0);
        }
        let count = (budget.work() / each).clamp(1.0, MOST_CAPS) as usize;
        let plan = Plan { count, each, least_growth: 0.0 };
        search(contest, start.answer, plan, budget, random, |cap, random| {
            let budget = budget.with_effort(effort).quiet().with_work(f64::MAX);
            Clusters::dismantle(contest.task, cap, budget, random)
        })
    }
}
