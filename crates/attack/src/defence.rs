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

use plexcut_graph::{Node, NodeSet, Random};
use plexcut_search::{Budget, Effort};
use rand::RngExt;

use crate::{Attack, Contest, Searchable, Task, Worst, pool::Pool};

/// The rounds of the search at default effort, and the work that they share, in full attacks.
const ROUNDS: f64 = 160.0;
const SEARCH_ATTACKS: f64 = 2.0;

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
    /// Whether it is proved, too, that no defence of this size leaves more.
    pub is_optimal: bool,
}

/// What [`defend`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct Defences {
    /// The worst attack with nothing hardened.
    pub undefended: Defence,
    /// For each count, the best defence.
    pub best: Vec<Defence>,
    /// For each count, the defence that hardens so many of the hubs.
    pub hubs: Vec<Defence>,
}

/// The best defence of at most each of the rising `counts` of nodes, against the attacks of `task`.
/// `hubs` lists the nodes that a plain defence would harden, best first.
///
/// No defence leaves less than a smaller one, or than its hubs do. A stop or a deadline gives the best
/// defences so far.
pub fn defend<R: Searchable>(
    task: Task<R>,
    counts: &[usize],
    hubs: &[Node],
    mut budget: Budget,
    random: &mut Random,
) -> Defences {
    let mut defender = Defender { task, pool: Pool::new(task.intact), random };
    let undefended = defender.test(&[], budget.take(1.0 / (1 + 5 * counts.len()) as f64));
    // Every defence that has had a full attack. The hubs of each count are among them.
    let mut tested = vec![undefended];
    let mut hub_places = Vec::new();
    let mut proved = Vec::new();
    for (done, &count) in counts.iter().enumerate() {
        let mut budget = budget.take(1.0 / (counts.len() - done) as f64);
        let mut hubs = hubs[..count.min(hubs.len())].to_vec();
        hubs.sort_unstable();
        hub_places.push(tested.len());
        tested.push(defender.test(&hubs, budget.take(0.2)));
        let exact = defender.branch(count, budget.within_time(0.5));
        proved.push(exact.is_some());
        match exact {
            Some(defence) => tested.push(defence),
            None => defender.search(count, &mut tested, budget.rest()),
        }
    }
    tested.iter_mut().for_each(|defence| defender.review(defence));
    let before = task.intact.level().value;
    let best = counts.iter().zip(proved).map(|(&count, is_proved)| {
        let fitting = tested.iter().filter(|defence| defence.hardened.len() <= count);
        let best = fitting.max_by(|a, b| {
            let rank = |it: &Defence| (it.is_attack_optimal, usize::MAX - it.hardened.len());
            a.attack.level.value.total_cmp(&b.attack.level.value).then(rank(a).cmp(&rank(b)))
        });
        let best = best.expect("no defence at all fits any count");
        let is_optimal = best.is_attack_optimal && (is_proved || best.attack.level.value == before);
        Defence { is_optimal, ..best.clone() }
    });
    let hubs = hub_places.into_iter().map(|place| tested[place].clone()).collect();
    Defences { best: best.collect(), hubs, undefended: tested[0].clone() }
}

struct Defender<'a, R> {
    task: Task<'a, R>,
    pool: Pool<R>,
    random: &'a mut Random,
}

impl Defence {
    fn new(hardened: &[Node], Worst { attack, is_optimal }: Worst) -> Self {
        let mut hardened = hardened.to_vec();
        hardened.sort_unstable();
        Self { hardened, attack, is_attack_optimal: is_optimal, is_optimal: false }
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

    /// Gives `defence` the pool's worst attack on it, if that leaves less than its own.
    fn review(&mut self, defence: &mut Defence) {
        if let Some(attack) = self.pool.attack_below(&defence.hardened, defence.attack.level.value)
        {
            defence.attack = attack;
        }
    }

    /// Searches for a defence of `count` nodes, and adds the finalists to `tested`.
    fn search(&mut self, count: usize, tested: &mut Vec<Defence>, mut budget: Budget) {
        let before = self.task.intact.level().value;
        let is_impassable = |it: &Defence| it.is_attack_optimal && it.attack.level.value == before;
        if count == 0 || tested.iter().any(is_impassable) {
            return;
        }
        let size = tested[0].attack.removed.len().max(1);
        let work = SEARCH_ATTACKS * Contest::new(self.task).work(size, budget.effort());
        let rounds = ROUNDS * budget.preset().attack.scale.sqrt();
        let mut search = budget.take(0.6).with_work(work).with_work_ceiling(1.0);
        let mut rounds_left = rounds.ceil() + GROWTH_ROUNDS as f64;
        let mut next_round = || {
            rounds_left -= 1.0;
            search.take(1.0 / (rounds_left + 1.0).max(1.0))
        };

        let mut grown = Vec::new();
        for round in 1..=GROWTH_ROUNDS {
            let (goal, budget) = ((count * round).div_ceil(GROWTH_ROUNDS), next_round());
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
        let work = contest.exact_sweeps(budget.effort())? * contest.sweep_work;
        let targets = self.task.targets(self.task.intact, self.task.funds_after(&[]));
        let mut costs = Vec::from_iter(targets.iter().map(|&node| self.task.cost(node)));
        costs.sort_by(f64::total_cmp);
        let mut funds = self.task.funds_after(&[]);
        costs.retain(|cost| {
            funds -= cost;
            funds >= 0.0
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
