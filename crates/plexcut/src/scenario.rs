//! What `attack` and `defend` share: their settings, their replicas, and the check of what those find.
//!
//! This module is for plexcut's own front ends, and promises nothing.

mod context;

use std::ops::Range;

use plexcut_attack::{Target, Terms, Worst};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::checkpoint::{Checkpoints, Stored};
use crate::job::Job;
use crate::replicas::in_parallel;
use crate::settings::{Kind, Repeat, Setting, Settings};
use crate::{Budget, Error, Measure, Network, Node, Options, Result, control, search};
pub use context::Baseline;

/// The version of the engines, which is part of a checkpoint's key.
const ENGINE_VERSION: u32 = 1;

/// The serialised options that bear on an attack.
const USED_OPTIONS: [&str; 8] = [
    "remove",
    "protect_layers",
    "fail_in",
    "effort",
    "replicas",
    "seed",
    "time_limit",
    "time_share",
];

/// The attacker's budgets.
pub const BUDGET: Setting = Setting::new(
    "budget",
    Kind::Parsed(|text| Ok(json!(text.parse::<Budget>()?))),
    "K",
    "The most nodes or edges to remove, or a share such as 1%. With --costs, their total cost. Several, with commas, give a curve",
)
.repeated(Repeat::Commas)
.required();

/// The [`Measure`].
pub const MEASURE: Setting = Setting::new(
    "measure",
    Measure::KIND,
    "MEASURE",
    "What an attack lowers: the size of the largest mutual cluster, the pairs of nodes that share a cluster, or the demand that is served [default: largest; served with --sources, --dependencies or --demand]",
);

/// The defender's counts.
pub const HARDEN: Setting = Setting::new(
    "harden",
    Kind::Whole(0, u32::MAX as u64),
    "H",
    "The most nodes or edges to make safe from removal. Several, with commas, show what each further one buys",
)
.repeated(Repeat::Commas)
.required();

/// An attack or a defence with sound settings, whose time limit has begun to run.
pub struct Scenario<'a> {
    pub(crate) job: Job<'a>,
    pub(crate) measure: Measure,
    pub(crate) intact: Box<dyn Target + 'a>,
    /// The checker's measure of the intact network.
    pub(crate) before: f64,
    /// The distinct budgets as total costs, in rising order.
    pub(crate) allowances: Vec<f64>,
    /// The distinct counts to harden, in rising order. There are none in an attack.
    pub(crate) counts: Vec<usize>,
    budget: plexcut_search::Budget<'a>,
}

/// The checked replicas of one call of [`Scenario::run`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Batch {
    replicas: Vec<Findings>,
    /// What became of stored replicas.
    notes: Vec<String>,
}

/// What one replica found. Checkpoints store it, so a field keeps its name and its meaning.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Findings {
    number: usize,
    /// For an attack, one for each budget. For a defence, one for each defence that had a full attack.
    pub(crate) findings: Vec<Finding>,
    /// Whether the time limit set the length of the search.
    shortened: bool,
    /// Whether a stop cut it short.
    interrupted: bool,
}

/// One attack, and the defence that it was made on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Finding {
    pub(crate) hardened: Vec<Node>,
    pub(crate) removed: Vec<Node>,
    pub(crate) after: f64,
    pub(crate) is_attack_optimal: bool,
    /// The count of nodes, if any, among whose defences this one is proved the best.
    pub(crate) optimal_up_to: Option<usize>,
}

/// The replicas of a whole run, of which there is at least one.
pub(crate) struct Merged {
    pub(crate) replicas: Vec<Findings>,
    pub(crate) interrupted: bool,
    pub(crate) cut_short: bool,
    pub(crate) notes: Vec<String>,
}

impl Stored for Findings {
    fn number(&self) -> usize {
        self.number
    }

    fn is_interrupted(&self) -> bool {
        self.interrupted
    }
}

impl From<plexcut_attack::Defence> for Finding {
    fn from(defence: plexcut_attack::Defence) -> Self {
        let plexcut_attack::Defence { hardened, attack, is_attack_optimal, optimal_up_to } =
            defence;
        Self {
            hardened,
            removed: attack.removed,
            after: attack.level.value,
            is_attack_optimal,
            optimal_up_to,
        }
    }
}

impl From<Worst> for Finding {
    fn from(Worst { attack, is_optimal }: Worst) -> Self {
        let (removed, after) = (attack.removed, attack.level.value);
        Self {
            hardened: Vec::new(),
            removed,
            after,
            is_attack_optimal: is_optimal,
            optimal_up_to: None,
        }
    }
}

impl<'a> Scenario<'a> {
    /// The scenario of `settings`: a defence if they have the row [`HARDEN`], and otherwise an attack.
    pub fn of(network: &'a Network, settings: &Settings, options: &'a Options) -> Result<Self> {
        let harden: Option<Vec<usize>> =
            settings.row(HARDEN.name).map(|row| settings.get(row.name));
        let budgets: Vec<Budget> = settings.get(BUDGET.name);
        let measure =
            settings.get::<Option<Measure>>(MEASURE.name).unwrap_or(Measure::default_for(network));
        Self::new(network, &budgets, harden.as_deref(), measure, options)
    }

    pub(crate) fn new(
        network: &'a Network,
        budgets: &[Budget],
        harden: Option<&[usize]>,
        measure: Measure,
        options: &'a Options,
    ) -> Result<Self> {
        let (budget, job) = (control::start(options), Job::in_any_model(network, options)?);
        match (budgets, harden) {
            ([], _) => Err("give --budget at least one value"),
            (_, Some([])) => Err("give --harden at least one value"),
            ([_, _, ..], Some(_)) => Err("a defence is against one --budget; run it once for each"),
            _ if network.is_separate() && measure != Measure::Served => Err(
                "separate networks share no nodes, and so have no mutual clusters; use --measure served",
            ),
            _ => Ok(()),
        }
        .map_err(Error::input)?;
        let resolve = |budget: &Budget| budget.resolve(&job);
        let mut allowances = budgets.iter().map(resolve).collect::<Result<Vec<_>>>()?;
        allowances.sort_by(f64::total_cmp);
        allowances.dedup();
        let mut counts = harden.unwrap_or_default().to_vec();
        counts.sort_unstable();
        counts.dedup();
        let (intact, before) = rayon::join(|| measure.intact(&job), || measure.checked(&job, &[]));
        Ok(Self { job, measure, intact, before, allowances, counts, budget })
    }

    /// Runs the replicas with these `numbers`, or takes them from their checkpoints. A stop or a time
    /// limit may leave out any but the first.
    pub fn run(&self, numbers: Range<usize>) -> Result<Batch> {
        let goal = json!(["attack", ENGINE_VERSION, self.measure, self.allowances, self.counts]);
        let checkpoints = Checkpoints::open(&self.job, &goal.to_string())?;
        let (mut replicas, pending) =
            checkpoints.resume(numbers, |stored| self.checked(stored).ok());
        let notes = checkpoints.notes(replicas.len(), &pending);
        replicas.extend(in_parallel(&pending, self.budget, true, |number, budget| {
            let replica = self.checked(self.search(number, budget)).map_err(Error::internal)?;
            checkpoints.save(&replica).map(|()| Some(replica))
        })?);
        Ok(Batch { replicas, notes })
    }

    fn search(&self, number: usize, mut budget: plexcut_search::Budget) -> Findings {
        if budget.has_deadline() {
            // Each finding is checked here and in the merger.
            budget = self
                .job
                .sparing(2 * (self.allowances.len() + 4 * self.counts.len()) as u32, budget);
        }
        let random = &mut self.job.random(number);
        let terms = Vec::from_iter(self.allowances.iter().map(|&allowance| self.terms(allowance)));
        let (findings, timed_out): (Vec<Finding>, _) =
            budget.times_out(|budget| match &self.counts[..] {
                [] => Vec::from_iter(
                    self.intact.attack(&terms, budget, random).into_iter().map(Finding::from),
                ),
                counts => {
                    let tested = self.intact.defend(terms[0], counts, &self.hubs(), budget, random);
                    tested.into_iter().map(Finding::from).collect()
                }
            });
        let shortened = timed_out
            && !findings.iter().all(|finding| finding.is_attack_optimal && self.counts.is_empty());
        Findings { number, findings, shortened, interrupted: budget.is_stopped() }
    }

    fn terms(&self, allowance: f64) -> Terms<'_> {
        let plexcut_search::Problem { costs, protected, .. } = self.job.problem();
        Terms { allowance, costs, protected }
    }

    /// What the largest budget could remove to some effect, highest degree first.
    pub(crate) fn hubs(&self) -> Vec<Node> {
        let terms = self.terms(self.allowances[self.allowances.len() - 1]);
        search::hubs_first(&self.job, self.intact.targets(terms))
    }

    /// The nodes or edges that are not protected.
    fn removable(&self) -> impl Iterator<Item = Node> + Clone {
        let items = 0..self.job.options.remove.count(self.job.network) as Node;
        items.filter(|&item| !self.job.problem().is_protected(item))
    }

    /// `replica`, or why one of its findings fails.
    fn checked(&self, replica: Findings) -> Result<Findings, String> {
        let is_attack = self.counts.is_empty();
        if is_attack && replica.findings.len() != self.allowances.len() {
            return Err("a replica does not have one attack for each budget".to_owned());
        }
        let check =
            |(at, finding)| self.check(finding, self.allowances[if is_attack { at } else { 0 }]);
        replica.findings.par_iter().enumerate().try_for_each(check)?;
        Ok(replica)
    }

    /// Has the independent checker confirm `finding`, as an attack within `allowance`.
    pub(crate) fn check(&self, finding: &Finding, allowance: f64) -> Result<(), String> {
        let check = || {
            let removed = self.job.removals(&finding.removed)?;
            if (self.job.removals(&finding.hardened)? & removed).any() {
                return Err(format!("it holds a hardened {}", self.job.options.remove.noun()));
            }
            if self.job.problem().total_cost(&finding.removed) > allowance * (1.0 + 1e-9) {
                return Err(format!("it costs more than {allowance}"));
            }
            match self.measure.checked(&self.job, &finding.removed) {
                after if after == finding.after => Ok(()),
                after => Err(format!("it leaves {after}, and not {}", finding.after)),
            }
        };
        check().map_err(|fault| format!("an attack failed its check: {fault}"))
    }

    /// Puts `batches` together. They may come from other machines, so each is checked again.
    pub(crate) fn merge(&self, batches: Vec<Batch>) -> Result<Merged> {
        let (mut replicas, mut notes) = (Vec::new(), self.notes());
        for batch in batches {
            for replica in batch.replicas {
                replicas.push(self.checked(replica).map_err(Error::input)?);
            }
            notes.extend(batch.notes);
        }
        if replicas.is_empty() {
            return Err(self.job.stopped("an attack", self.budget));
        }
        replicas.sort_unstable_by_key(|replica| replica.number);
        let finished = replicas.iter().filter(|replica| !replica.interrupted).count();
        if finished > 0 && !self.counts.is_empty() {
            // An attack that was cut short flatters its defence.
            replicas.retain(|replica| !replica.interrupted);
        }
        notes.extend(self.job.shortfall_note(finished, self.budget));
        let is_shortened = replicas.iter().any(|replica| replica.shortened);
        if is_shortened {
            notes.push(
                "the time limit ended the search; more time may find a more damaging attack"
                    .to_owned(),
            );
        }
        notes.extend(control::overrun_note(self.job.options, self.budget));
        self.budget.report(1.0);
        let interrupted = self.budget.is_stopped();
        let cut_short = interrupted || is_shortened || finished < self.job.options.replicas;
        Ok(Merged { replicas, interrupted, cut_short, notes })
    }

    /// What a user should know before reading any result.
    fn notes(&self) -> Vec<String> {
        let (Job { network, options, .. }, problem) = (&self.job, self.job.problem());
        let unused = options.changes().into_iter().map(|(name, _)| name);
        let is_served = self.measure == Measure::Served;
        let unused = unused.filter(|name| {
            !(USED_OPTIONS.contains(&name.as_str()) || is_served && name == "max_cluster")
        });
        let unused = unused.chain((!options.start.is_empty()).then(|| "start".to_owned()));
        let mut notes = Vec::from_iter(
            unused.map(|name| format!("--{} has no effect on an attack", name.replace('_', "-"))),
        );

        let (noun, costs) =
            (options.remove.noun(), self.removable().map(|item| problem.cost(item)));
        let (cheapest, total) = (costs.clone().fold(f64::INFINITY, f64::min), costs.sum::<f64>());
        if network.has_supply() && !is_served {
            notes
                .push(format!("--measure {} takes no account of sources and demand", self.measure));
        }
        if self.intact.is_broken() && is_served {
            notes.push("no demand is served to begin with; info tells why".to_owned());
        } else if self.intact.is_broken() {
            let cure =
                if network.layer_count() > 1 { "; choose fewer layers with --layers" } else { "" };
            notes.push(format!("no two nodes share a mutual cluster to begin with{cure}"));
        }
        if cheapest.is_infinite() {
            notes.push(format!("there is no {noun} that may be removed"));
            return notes;
        }
        for &allowance in &self.allowances {
            if self.terms(allowance).most_cost() < cheapest {
                notes.push(format!(
                    "a budget of {allowance} pays for no {noun}; the cheapest costs {cheapest}"
                ));
            } else if allowance >= total {
                notes.push(format!(
                    "a budget of {allowance} pays for every {noun} that may be removed"
                ));
            }
        }
        notes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stored_findings_read_and_write_as_their_fixture() {
        let fixture = include_str!("../tests/fixtures/findings-v1.json").trim_end();
        let stored: Findings = serde_json::from_str(fixture).unwrap();
        assert_eq!(serde_json::to_string(&stored).unwrap(), fixture);
    }

    #[test]
    fn a_finding_that_breaks_any_rule_fails_its_check() {
        let network = Network::from_edges(4, [("path", [[0, 1], [1, 2], [2, 3]])]).unwrap();
        let options = Options { protected: vec![3], ..Options::default() };
        let scenario =
            Scenario::new(&network, &[Budget::Cost(1.0)], None, Measure::Pairs, &options).unwrap();
        let passes = |hardened: &[Node], removed: &[Node], after| {
            let (hardened, removed) = (hardened.to_vec(), removed.to_vec());
            let finding =
                Finding { hardened, removed, after, is_attack_optimal: false, optimal_up_to: None };
            scenario.check(&finding, 1.0).is_ok()
        };
        assert!(passes(&[0], &[1], 1.0));
        assert!(!passes(&[0], &[1], 0.0) && !passes(&[1], &[1], 1.0));
        assert!(!passes(&[], &[1, 2], 0.0) && !passes(&[], &[3], 3.0) && !passes(&[], &[9], 6.0));
    }
}
