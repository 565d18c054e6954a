//! The nodes to harden, so that the worst attack leaves the most.
//!
//! **Exact.** A defence that gains anything holds a node of the worst attack. So where attacks can be found
//! exactly, branching on that attack's nodes finds the best defence (Scaparra and Church, 2008).
//!
//! **Otherwise** the search keeps a pool of the attacks that it has seen, as in the covering method of
//! Israeli and Wood (2002). A pooled attack less the hardened nodes is still an attack, so the pool bounds
//! the worth of any defence from above, at no search. Each round changes a few nodes of the best defence
//! so far as the pool advises, and has a quick attack test the result, which adds to the pool.
//!
//! A weak attacker flatters a defence, and the search picks out the very defences that were flattered. So
//! every figure that is reported comes from a fresh attack at the user's full effort, which also knows
//! the pool.

use std::cmp::Reverse;

use plexcut_graph::{Node, NodeSet, Random};
use plexcut_search::{Budget, Effort};
use rand::RngExt;

use crate::{
    Attack, Contest, Remainder, Searchable, Task, Worst,
    pool::{Pool, sorted},
};

/// The rounds of the search at default effort, and the work that they share, in full attacks.
const ROUNDS: f64 = 160.0;
const SEARCH_ATTACKS: f64 = 2.0;

/// A large network gets fewer rounds, so that each has this many sweeps.
const ROUND_SWEEPS: f64 = 40.0;

/// The search has this many stages. After each, an attack of fast effort tests its best defence.
const STAGES: usize = 4;

/// The first defence grows to its size in this many rounds.
const GROWTH_ROUNDS: usize = 16;

/// The most defences that get a full attack, each after the one before has fallen behind.
const FINALISTS: usize = 2;

/// The pooled attacks that an attack starts from.
const WARM_STARTS: usize = 2;

/// Nodes that cannot be removed, and the worst attack that was found on the rest.
#[derive(Clone, Debug, PartialEq)]
pub struct Defence {
    /// The nodes, in rising order.
    pub hardened: Vec<Node>,
    /// The attack.
    pub attack: Attack,
    /// Whether it is proved that no attack leaves less.
    pub is_attack_optimal: bool,
    /// The count, if there is one, for which it is proved that no defence of so many nodes leaves more.
    pub optimal_up_to: Option<usize>,
}

/// What [`choose`] makes of some defences.
#[derive(Clone, Debug, PartialEq)]
pub struct Defences {
    /// The worst attack with nothing hardened.
    pub undefended: Defence,
    /// For each count, the best defence.
    pub best: Vec<Defence>,
    /// For each count, the defence that hardens so many of the hubs.
    pub hubs: Vec<Defence>,
}

/// Searches for a defence of at most each of the rising `counts` of nodes, against the attacks of `task`.
/// `hubs` lists the nodes that a plain defence would harden, best first.
///
/// It gives each defence that had a full attack, for [`choose`]. A stop or a deadline weakens those
/// attacks as well as the search.
pub fn defend<R: Searchable>(
    task: Task<R>,
    counts: &[usize],
    hubs: &[Node],
    mut budget: Budget,
    random: &mut Random,
) -> Vec<Defence> {
    let mut defender = Defender { task, pool: Pool::new(task.intact), random };
    let mut tested = vec![defender.test(&[], budget.take(1.0 / (1 + 5 * counts.len()) as f64))];
    for (done, &count) in counts.iter().enumerate() {
        let mut budget = budget.take(1.0 / (counts.len() - done) as f64);
        let hubs = sorted(&hubs[..count.min(hubs.len())]);
        if tested.iter().all(|defence| defence.hardened != hubs) {
            tested.push(defender.test(&hubs, budget.take(0.2)));
        }
        match defender.branch(count, budget.within_time(0.5)) {
            Some(defence) => tested.push(Defence { optimal_up_to: Some(count), ..defence }),
            None => defender.search(count, &mut tested, budget.rest()),
        }
    }
    tested.iter_mut().for_each(|defence| defender.pool.review(defence));
    tested
}

/// The best of the defences that one or more runs of [`defend`] gave for these `counts` and `hubs`, or
/// `None` if they are not such runs'. Each defence first faces the attacks on all the others, or the
/// choice would fall on the one whose attacker had the worst luck.
///
/// No defence that is chosen leaves less than a smaller one, or than its hubs do.
pub fn choose<R: Remainder>(
    intact: &R,
    counts: &[usize],
    hubs: &[Node],
    mut tested: Vec<Defence>,
) -> Option<Defences> {
    let mut pool = Pool::new(intact);
    tested.iter().for_each(|defence| pool.add(&defence.hardened, &defence.attack));
    tested.iter_mut().for_each(|defence| pool.review(defence));
    let plain = |count: usize| {
        let hubs = sorted(&hubs[..count.min(hubs.len())]);
        tested.iter().find(|defence| defence.hardened == hubs).cloned()
    };
    let best = |&count: &usize| {
        let fitting = tested.iter().filter(|defence| defence.hardened.len() <= count);
        let best = fitting.max_by(|a, b| {
            let rank = |it: &Defence| (it.is_attack_optimal, Reverse(it.hardened.len()));
            a.attack.level.value.total_cmp(&b.attack.level.value).then(rank(a).cmp(&rank(b)))
        })?;
        let is_proved = best.attack.level.value == intact.level().value
            || tested.iter().any(|defence| defence.optimal_up_to == Some(count));
        let optimal_up_to = (is_proved && best.is_attack_optimal).then_some(count);
        Some(Defence { optimal_up_to, ..best.clone() })
    };
    Some(Defences {
        undefended: plain(0)?,
        best: counts.iter().map(best).collect::<Option<_>>()?,
        hubs: counts.iter().map(|&count| plain(count)).collect::<Option<_>>()?,
    })
}

struct Defender<'a, R> {
    task: Task<'a, R>,
    pool: Pool<R>,
    random: &'a mut Random,
}

impl Defence {
    fn new(hardened: &[Node], Worst { attack, is_optimal }: Worst) -> Self {
        Self {
            hardened: sorted(hardened),
            attack,
            is_attack_optimal: is_optimal,
            optimal_up_to: None,
        }
    }
}

impl<R: Searchable> Defender<'_, R> {
    /// The nodes that no attack may remove, once `hardened` are among them.
    fn protected(&self, hardened: &[Node]) -> NodeSet {
        let none = || NodeSet::repeat(false, self.task.intact.node_count());
        let mut protected = self.task.protected.map_or_else(none, NodeSet::clone);
        hardened.iter().for_each(|&node| protected.set(node as usize, true));
        protected
    }

    /// Attacks `hardened` with the effort of `budget`.
    fn test(&mut self, hardened: &[Node], budget: Budget) -> Defence {
        let protected = self.protected(hardened);
        let task = Task { protected: Some(&protected), ..self.task };
        let (mut starts, random) = (self.pool.worst(hardened, WARM_STARTS), self.random.clone());
        let known = |budget: Budget| {
            starts.extend(R::starts(task, budget, &random));
            starts
        };
        let worst = Contest::new(task).solve(known, budget, self.random);
        self.pool.add(hardened, &worst.attack);
        Defence::new(hardened, worst)
    }

    /// Attacks `hardened` with the work of `budget`.
    fn probe(&mut self, hardened: &[Node], budget: Budget) {
        let protected = self.protected(hardened);
        let task = Task { protected: Some(&protected), ..self.task };
        let starts = self.pool.worst(hardened, WARM_STARTS);
        let attack = Contest::new(task).probe(&starts, budget, self.random);
        self.pool.add(hardened, &attack);
    }

    /// Searches for a defence of `count` nodes, and adds the finalists to `tested`.
    fn search(&mut self, count: usize, tested: &mut Vec<Defence>, mut budget: Budget) {
        let before = self.task.intact.level().value;
        let is_impassable = |it: &Defence| it.is_attack_optimal && it.attack.level.value == before;
        if count == 0 || tested.iter().any(is_impassable) {
            return;
        }
        let size = tested[0].attack.removed.len().max(1);
        let contest = Contest::new(self.task);
        let work = SEARCH_ATTACKS * contest.work(size, budget.effort());
        let rounds = ROUNDS * budget.preset().attack.scale.sqrt();
        let rounds = rounds.min(work / (ROUND_SWEEPS * contest.sweep_work)).max(STAGES as f64);
        let growth_rounds = GROWTH_ROUNDS.min(rounds as usize);
        let mut search = budget.take(0.6).with_work(work).with_work_ceiling(1.0);
        let mut rounds_left = rounds.ceil() + growth_rounds as f64;
        let mut next_round = || {
            rounds_left -= 1.0;
            search.take(1.0 / (rounds_left + 1.0).max(1.0))
        };

        let mut grown = Vec::new();
        for round in 1..=growth_rounds {
            let (goal, budget) = ((count * round).div_ceil(growth_rounds), next_round());
            if grown.len() < goal && !budget.is_cut_short() {
                grown = self.pool.advise(&grown, goal, 0, budget, self.random);
                self.probe(&grown, budget);
            }
        }
        let per_stage = rounds as usize / STAGES;
        for round in 1..=per_stage * STAGES {
            let (best, budget) = (self.pool.best_defence(count), next_round());
            if budget.is_cut_short() {
                continue;
            }
            if round % per_stage == 0 {
                self.test(&best, budget.with_effort(Effort::Fast));
            } else {
                let swaps = self.random.random_range(1..=count.div_ceil(2));
                let next = self.pool.advise(&best, count, swaps, budget, self.random);
                self.probe(&next, budget);
            }
        }
        for left in (1..=FINALISTS).rev() {
            let best = self.pool.best_defence(count);
            if tested.iter().all(|defence| defence.hardened != best) {
                tested.push(self.test(&best, budget.take(1.0 / left as f64)));
            }
        }
    }

    /// The best defence of `count` nodes with its proof, unless that is beyond `budget`.
    fn branch(&mut self, count: usize, budget: Budget) -> Option<Defence> {
        let contest = Contest::new(self.task);
        let work = contest.exact_sweeps(budget.effort())? * self.task.intact.survey_work();
        let targets = self.task.targets(self.task.intact, self.task.allowance_after(&[]));
        let mut costs = Vec::from_iter(targets.iter().map(|&node| self.task.cost(node)));
        costs.sort_by(f64::total_cmp);
        let mut cost_left = self.task.allowance_after(&[]);
        costs.retain(|cost| {
            cost_left -= cost;
            cost_left >= 0.0
        });
        // The tree has a branch for each node of an attack, and meets no set of targets twice.
        let tree =
            (0..count.min(targets.len())).fold(1.0, |below, _| 1.0 + costs.len() as f64 * below);
        let subsets = (0..targets.len()).fold(1.0, |subsets, _| 2.0 * subsets);
        let is_affordable = f64::min(tree, subsets) * work <= budget.preset().exhaustive_work;
        is_affordable.then(|| self.best_extension(&[], &[], count, budget.quiet()))?
    }

    /// The best defence that adds at most `spare` nodes to `hardened`, and none of `passed`.
    fn best_extension(
        &mut self,
        hardened: &[Node],
        passed: &[Node],
        spare: usize,
        budget: Budget,
    ) -> Option<Defence> {
        let protected = self.protected(hardened);
        let task = Task { protected: Some(&protected), ..self.task };
        let worst = Contest::new(task).solve_exactly(budget).filter(|worst| worst.is_optimal)?;
        budget.check().ok()?;
        self.pool.add(hardened, &worst.attack);
        let (mut passed, attacked) = (passed.to_vec(), worst.attack.removed.clone());
        let mut best = Defence::new(hardened, worst);
        for node in attacked {
            if spare > 0
                && !passed.contains(&node)
                && best.attack.level.value < task.intact.level().value
            {
                let next =
                    self.best_extension(&[hardened, &[node]].concat(), &passed, spare - 1, budget)?;
                if next.attack.level.value > best.attack.level.value {
                    best = next;
                }
                passed.push(node);
            }
        }
        Some(best)
    }
}
