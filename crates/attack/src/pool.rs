//! The attacks and the defences that a defender has seen, and what they say of any other defence.

use std::collections::HashMap;

use plexcut_graph::{
    Node, Random,
    math::{exp, ln},
};
use plexcut_search::Budget;
use rand::seq::IndexedRandom;

use crate::{Attack, Defence, Remainder};

/// The nodes that are tried for each one that joins or leaves a defence.
const TRIALS: usize = 6;

/// Attacks count in the advice while they leave at most about this share of the worst damage more than
/// the worst one does.
const SOFTNESS: f64 = 0.03;

/// The work of looking up one node of an attack.
const LOOKUP_WORK: u64 = 3;

pub(crate) struct Pool<R> {
    remainder: R,
    attacks: Vec<Vec<Node>>,
    /// What each part of an attack that has been met leaves.
    values: HashMap<Vec<Node>, f64>,
    defences: Vec<Tried>,
    lookups: u64,
}

/// A defence that has been attacked, and the least that the first `seen` attacks leave of it.
struct Tried {
    hardened: Vec<Node>,
    value: f64,
    seen: usize,
}

impl<R: Remainder> Pool<R> {
    pub(crate) fn new(intact: &R) -> Self {
        let (attacks, values, defences) = Default::default();
        Self { remainder: intact.clone(), attacks, values, defences, lookups: 0 }
    }

    /// Records that `attack` was made on `hardened`.
    pub(crate) fn add(&mut self, hardened: &[Node], attack: &Attack) {
        let hardened = sorted(hardened);
        if self.attacks.is_empty()
            || self.attack_below(&hardened, attack.level.value.next_up()).is_none()
        {
            self.attacks.push(attack.removed.clone());
        }
        if self.defences.iter().all(|tried| tried.hardened != hardened) {
            self.defences.push(Tried { hardened, value: attack.level.value, seen: 0 });
        }
    }

    /// What is left of the `count` attacks that do most damage despite `hardened`, worst first.
    pub(crate) fn worst(&mut self, hardened: &[Node], count: usize) -> Vec<Vec<Node>> {
        let hardened = sorted(hardened);
        let mut ranked = Vec::from_iter(self.each_value(&hardened).into_iter().enumerate());
        ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
        ranked.into_iter().take(count).map(|(attack, _)| self.part(attack, &hardened)).collect()
    }

    /// Gives `defence` the pool's worst attack on it, if that leaves less than its own.
    pub(crate) fn review(&mut self, defence: &mut Defence) {
        if let Some(attack) = self.attack_below(&defence.hardened, defence.attack.level.value) {
            defence.attack = attack;
        }
    }

    /// The worst attack on `hardened`, if it leaves less than `value`.
    fn attack_below(&mut self, hardened: &[Node], value: f64) -> Option<Attack> {
        let removed = self.worst(hardened, 1).pop()?;
        let level = self.remainder.after(&removed);
        (level.value < value).then_some(Attack { removed, level })
    }

    /// The defence of at most `count` nodes that does best against the pool, of those that have been
    /// attacked. Of equals it is the latest, which keeps the search moving.
    pub(crate) fn best_defence(&mut self, count: usize) -> Vec<Node> {
        loop {
            let fitting =
                self.defences.iter().enumerate().filter(|it| it.1.hardened.len() <= count);
            let Some((at, best)) = fitting.max_by(|a, b| a.1.value.total_cmp(&b.1.value)) else {
                return Vec::new();
            };
            let (hardened, unseen) = (best.hardened.clone(), best.seen..self.attacks.len());
            if unseen.is_empty() {
                return hardened;
            }
            self.defences[at].seen = unseen.end;
            for attack in unseen {
                self.defences[at].value =
                    self.value(attack, &hardened).min(self.defences[at].value);
            }
        }
    }

    /// The defence that `hardened` becomes when it grows to `count` nodes, and then makes up to `swaps`
    /// exchanges. Each new node is one of the attack that is then the worst.
    pub(crate) fn advise(
        &mut self,
        hardened: &[Node],
        count: usize,
        swaps: usize,
        budget: Budget,
        random: &mut Random,
    ) -> Vec<Node> {
        let started = self.work();
        let mut hardened = sorted(hardened);
        let mut best = (self.score(&hardened), hardened.clone());
        for _ in 0..count.saturating_sub(hardened.len()) + swaps {
            // Once the work is spent, a defence still grows, but without a choice.
            let is_spent = budget.is_spent(self.work() - started);
            let Some(worst) = self.worst(&hardened, 1).pop() else { break };
            if worst.is_empty() || is_spent && hardened.len() == count {
                break;
            }
            if is_spent {
                return sorted(
                    &[&hardened[..], &worst[..worst.len().min(count - hardened.len())]].concat(),
                );
            }
            let with = |&node: &Node| sorted(&[&hardened[..], &[node]].concat());
            let mut next = self.best_of(worst.sample(random, TRIALS).map(with));
            if next.1.len() > count {
                let without =
                    |node| Vec::from_iter(next.1.iter().copied().filter(|other| other != node));
                next = self.best_of(hardened.sample(random, TRIALS).map(without));
            }
            hardened.clone_from(&next.1);
            if next.0 >= best.0 {
                best = next;
            }
        }
        best.1
    }

    /// The best of some `defences`, with its score.
    fn best_of(&mut self, defences: impl Iterator<Item = Vec<Node>>) -> (f64, Vec<Node>) {
        let scored = defences.map(|hardened| (self.score(&hardened), hardened));
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).expect("there is a defence to choose")
    }

    /// A soft minimum of what the attacks leave, which also rises when the second worst is blunted.
    fn score(&mut self, hardened: &[Node]) -> f64 {
        let values = self.each_value(hardened);
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        let scale = (SOFTNESS * (self.remainder.level().value - least)).max(f64::MIN_POSITIVE);
        least - scale * ln(values.iter().map(|value| exp((least - value) / scale)).sum())
    }

    fn each_value(&mut self, hardened: &[Node]) -> Vec<f64> {
        (0..self.attacks.len()).map(|attack| self.value(attack, hardened)).collect()
    }

    /// What `attack` leaves when it must spare the sorted `hardened`.
    fn value(&mut self, attack: usize, hardened: &[Node]) -> f64 {
        self.lookups += self.attacks[attack].len() as u64;
        let entry = self.values.entry(part(&self.attacks[attack], hardened));
        *entry.or_insert_with_key(|nodes| self.remainder.after(nodes).value)
    }

    fn part(&self, attack: usize, hardened: &[Node]) -> Vec<Node> {
        part(&self.attacks[attack], hardened)
    }

    fn work(&self) -> u64 {
        self.remainder.work() + LOOKUP_WORK * self.lookups
    }
}

/// The nodes of `attack` that are not among the sorted `hardened`.
fn part(attack: &[Node], hardened: &[Node]) -> Vec<Node> {
    attack.iter().copied().filter(|node| hardened.binary_search(node).is_err()).collect()
}

pub(crate) fn sorted(nodes: &[Node]) -> Vec<Node> {
    let mut nodes = nodes.to_vec();
    nodes.sort_unstable();
    nodes
}
