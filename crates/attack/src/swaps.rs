//! Annealing by exact swaps, for any measure.
//!
//! **Moves.** A sweep deals the set into small groups. Each group in turn goes back, and its allowance is
//! spent anew, one node at a time, on the best of a few nodes drawn at random: from those that did most
//! damage when the sweep began, and from near the nodes that are removed, since nodes that cut something
//! off together lie close. The Metropolis rule decides between the old group and the new. Every state
//! is within the allowance, and every level is exact.
//!
//! **Cost.** A node cannot be put back, only rolled back. So the groups are halved, as in offline dynamic
//! connectivity: remove the second half and decide the first, roll back, and then the other way round. A
//! sweep thus removes each node log₂ k times, and each trial costs only the nodes that it cuts off.

use plexcut_graph::{
    Node, Random,
    math::{ln, powf},
};
use plexcut_search::Budget;
use rand::{
    RngExt,
    seq::{IndexedRandom, SliceRandom},
};

use crate::{Attack, Level, Remainder, Task, greedy};

/// The nodes that are drawn for each one that is chosen.
const TRIALS: usize = 16;

/// The chance that a group takes one more node. One expensive node can be worth several others.
const GROUP_GROWTH: f64 = 0.3;

/// The promising nodes are twice as many as those of the set, and this many more.
const SPARE_PROMISING: usize = 32;

/// The temperature at the end, as a share of what a promising node gains.
const LAST_TEMPERATURE: f64 = 0.03;

/// Cools from `heat`, a share of what a promising node gains, and returns the best attack seen.
pub(crate) fn anneal<R: Remainder>(
    task: Task<R>,
    remainder: &mut R,
    start: Attack,
    heat: f64,
    budget: Budget,
    random: &mut Random,
) -> Attack {
    let mut swapper = Swapper {
        task,
        budget,
        random,
        cost_left: 0.0,
        temperature: 0.0,
        promising: Vec::new(),
        removed: start.removed.clone(),
        level: start.level,
    };
    let mut best = start;
    while !swapper.removed.is_empty() {
        let used = budget.used(remainder.work());
        if used >= 1.0 {
            break;
        }
        let gain = remainder.without(&swapper.removed.clone(), |rest| swapper.survey(rest));
        swapper.temperature = gain * heat * powf(LAST_TEMPERATURE / heat, used);
        // The survey costs a pass over the network, so it waits until the moves have done as much.
        let next_survey = remainder.work() + swapper.work_between_surveys(remainder);
        while remainder.work() < next_survey && !budget.is_spent(remainder.work()) {
            swapper.sweep(remainder);
            if swapper.level < best.level {
                best = Attack::new(swapper.removed.clone(), swapper.level);
            }
        }
    }
    best
}

struct Swapper<'a, R> {
    task: Task<'a, R>,
    budget: Budget<'a>,
    random: &'a mut Random,
    /// What the set leaves of the allowance.
    cost_left: f64,
    temperature: f64,
    /// The nodes that would add most to the set's damage, best first.
    promising: Vec<Node>,
    /// The set, as it was when the sweep began.
    removed: Vec<Node>,
    level: Level,
}

impl<R: Remainder> Swapper<'_, R> {
    fn work_between_surveys(&self, remainder: &R) -> u64 {
        20 * remainder.node_count() as u64
    }

    /// Finds the promising nodes of `remainder`, which is without the set, and gives a typical one's gain.
    fn survey(&mut self, remainder: &mut R) -> f64 {
        let mut targets = self.task.targets(remainder, self.task.allowance_after(&[]));
        targets.shuffle(self.random);
        let mut ranked = greedy::ranking(self.task, remainder, &targets, self.budget);
        let count = 2 * self.removed.len() + SPARE_PROMISING;
        if count < ranked.len() {
            ranked.select_nth_unstable_by(count, |a, b| b.cmp(a));
            ranked.truncate(count);
        }
        ranked.sort_unstable_by(|a, b| b.cmp(a));
        self.promising = ranked.into_iter().map(|(_, at)| targets[at]).collect();
        let typical = self.promising.get(self.promising.len() / 4);
        typical.map_or(0.0, |&node| remainder.level().guide - remainder.after(&[node]).guide)
    }

    fn sweep(&mut self, remainder: &mut R) {
        self.removed.shuffle(self.random);
        self.cost_left = self.task.allowance_after(&self.removed);
        self.removed = self.decide(remainder, &self.removed.clone());
    }

    /// The nodes to remove in place of `nodes`, given that `remainder` is without the rest of the set.
    fn decide(&mut self, remainder: &mut R, nodes: &[Node]) -> Vec<Node> {
        let is_group = (1..nodes.len()).all(|_| self.random.random_bool(GROUP_GROWTH));
        if is_group {
            return self.replace(remainder, nodes);
        }
        if self.budget.is_spent(remainder.work()) {
            return nodes.to_vec();
        }
        let (first, second) = nodes.split_at(nodes.len() / 2);
        let first = remainder.without(second, |rest| self.decide(rest, first));
        let second = remainder.without(&first, |rest| self.decide(rest, second));
        [first, second].concat()
    }

    /// Spends the allowance of `group` anew, and gives the new nodes or the old.
    fn replace(&mut self, remainder: &mut R, group: &[Node]) -> Vec<Node> {
        let mut cost_left = self.cost_left + self.task.total_cost(group);
        let mut chosen = Vec::new();
        let level = remainder.without(&[], |rest| {
            while let Some(node) = self.choose(rest, group, &chosen, cost_left) {
                rest.remove(&[node]);
                chosen.push(node);
                cost_left -= self.task.cost(node);
            }
            rest.level()
        });
        let tolerance = -self.temperature * ln(1.0 - self.random.random::<f64>());
        if chosen.is_empty() || level.guide > self.level.guide + tolerance {
            return group.to_vec();
        }
        (self.cost_left, self.level) = (cost_left, level);
        chosen
    }

    /// The best of a few targets, to follow those `chosen` so far in place of `group`.
    fn choose(
        &mut self,
        remainder: &mut R,
        group: &[Node],
        chosen: &[Node],
        cost_left: f64,
    ) -> Option<Node> {
        // Each of two nodes that cut something off together does nothing alone, so one is taken on trust.
        let on_trust = chosen.is_empty() && group.len() > 1 && self.random.random_bool(0.5);
        let by_merit = self.random.random_bool(0.5);
        let (guide, mut best) = (remainder.level().guide, None);
        for _ in 0..TRIALS {
            let node = self.draw(remainder, group, chosen);
            if !self.task.is_target(remainder, node, cost_left)
                || chosen.is_empty() && group.contains(&node)
            {
                continue;
            }
            if on_trust {
                return Some(node);
            }
            let gain = guide - remainder.after(&[node]).guide;
            let score = if by_merit { self.task.merit(node, gain) } else { gain };
            if best.is_none_or(|(best, _)| score > best) {
                best = Some((score, node));
            }
        }
        best.map(|(_, node)| node)
    }

    /// A node to try: a promising one, one of `group`, or the end of a short walk from a removed one.
    fn draw(&mut self, remainder: &R, group: &[Node], chosen: &[Node]) -> Node {
        let random = &mut *self.random;
        let (starts, steps) = match random.random_range(0..8u32) {
            0..3 if !self.promising.is_empty() => {
                let share = random.random::<f64>();
                return self.promising[(share * share * self.promising.len() as f64) as usize];
            }
            3 if !chosen.is_empty() => (group, 0..1u32),
            3 | 4 => (&self.removed[..], 1..4),
            _ if chosen.is_empty() => (group, 1..4),
            _ => (chosen, 1..4),
        };
        let start = *starts.choose(random).expect("a group has a node");
        (0..random.random_range(steps)).fold(start, |node, _| remainder.neighbour(node, random))
    }
}
