//! The nodes to harden against the worst attack.

use serde::{Deserialize, Serialize};

use crate::scenario::{Batch, Finding, Scenario};
use crate::{Budget, Error, Measure, Network, Node, Options, Result, search};

/// What [`defend`] found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Defences {
    /// What was measured.
    pub measure: Measure,
    /// The attacker's budget, as a total cost.
    pub budget: f64,
    /// The measure of the intact network.
    pub before: f64,
    /// What the worst attack found leaves with no node hardened.
    pub undefended: f64,
    /// The best defence found for each distinct count, in rising order. None leaves less than the one
    /// before it.
    pub defences: Vec<Defence>,
    /// Whether the run was stopped through its [`Control`](crate::Control).
    pub interrupted: bool,
    /// Whether a stop or the time limit ended the search, and so weakened the attacks that judge it.
    pub cut_short: bool,
    /// What a user should know about this result, a sentence each.
    pub notes: Vec<String>,
}

/// The best defence found of at most so many nodes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Defence {
    /// The most nodes that may be hardened.
    pub harden: usize,
    /// The nodes to harden, those of highest degree first. They are fewer than [`Self::harden`] where
    /// more were not found to help.
    pub hardened: Vec<Node>,
    /// The worst attack found on the defended network.
    pub removed: Vec<Node>,
    /// The measure after that attack, from the independent checker. Unless [`Self::attack_optimal`]
    /// is set, another attack may leave less.
    pub after: f64,
    /// What the worst attack found leaves if as many nodes of highest degree are hardened instead.
    pub after_hubs: f64,
    /// Whether it is proved that no attack on this defence leaves less.
    pub attack_optimal: bool,
    /// Whether it is proved, too, that no other defence leaves more.
    pub optimal: bool,
}

/// Chooses, for each count of `harden`, so many nodes that cannot be removed, such that the worst attack
/// within `budget` leaves the most of `measure`. A hardened node can still be cut off.
///
/// It reads the options that [`attack`](crate::attack) does. Costs are the attacker's. Where the options
/// remove edges, it hardens edges. Each count takes about five times as long as one attack.
///
/// ```
/// use plexcut::{Budget, Measure, Network, Options};
///
/// let star = Network::from_edges(6, [("only", [1, 2, 3, 4, 5].map(|leaf| [0, leaf]))])?;
/// let found = plexcut::defend(&star, &[1], Budget::Cost(1.0), Measure::Largest, &Options::default())?;
/// let best = &found.defences[0];
/// assert_eq!((found.undefended, &best.hardened[..], best.after), (1.0, &[0][..], 5.0));
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn defend(
    network: &Network,
    harden: &[usize],
    budget: Budget,
    measure: Measure,
    options: &Options,
) -> Result<Defences> {
    let scenario = Scenario::new(network, &[budget], Some(harden), measure, options)?;
    scenario.defences(vec![scenario.run(0..options.replicas)?])
}

impl Scenario<'_> {
    /// The best defences of the replicas in `batches`.
    pub fn defences(&self, batches: Vec<Batch>) -> Result<Defences> {
        let merged = self.merge(batches)?;
        let tested =
            Vec::from_iter(merged.replicas.into_iter().flat_map(|replica| replica.findings));
        let levels = self.intact.levels(&Vec::from_iter(tested.iter().map(|it| &it.removed[..])));
        let tested =
            tested.into_iter().zip(levels).map(|(finding, level)| plexcut_attack::Defence {
                attack: plexcut_attack::Attack::new(finding.removed, level),
                hardened: finding.hardened,
                is_attack_optimal: finding.is_attack_optimal,
                optimal_up_to: finding.optimal_up_to,
            });
        let chosen = self.intact.choose(&self.counts, &self.hubs(), tested.collect());
        let chosen =
            chosen.ok_or_else(|| Error::input("the replicas belong to another defence"))?;
        // A defence may have taken over a part of the attack on another, which is yet to be checked.
        let checked = |defence: &plexcut_attack::Defence| {
            let finding = Finding::from(defence.clone());
            self.check(&finding, self.allowances[0])
                .map(|()| finding.after)
                .map_err(Error::internal)
        };
        let defence = |((&harden, best), hubs): ((&usize, &plexcut_attack::Defence), _)| {
            Ok(Defence {
                harden,
                hardened: search::hubs_first(&self.job, best.hardened.clone()),
                removed: search::hubs_first(&self.job, best.attack.removed.clone()),
                after: checked(best)?,
                after_hubs: checked(hubs)?,
                attack_optimal: best.is_attack_optimal,
                optimal: best.optimal_up_to.is_some(),
            })
        };
        let defences = self.counts.iter().zip(&chosen.best).zip(&chosen.hubs).map(defence);
        Ok(Defences {
            measure: self.measure,
            budget: self.allowances[0],
            before: self.before,
            undefended: checked(&chosen.undefended)?,
            defences: defences.collect::<Result<_>>()?,
            interrupted: merged.interrupted,
            cut_short: merged.cut_short,
            notes: merged.notes,
        })
    }
}
