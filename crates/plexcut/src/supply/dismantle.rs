//! `dismantle` for a network with a supply: the fewest losses that leave at most the cap served.

use plexcut_attack::{Served, Terms};
use plexcut_search::Budget;

use crate::job::Job;
use crate::{Error, ErrorKind, Method, Replica, Result, search};

impl Job<'_> {
    /// Refuses the options that are for mutual clusters, and protection that leaves no set.
    pub(crate) fn expect_feasible_supply(&self) -> Result<()> {
        if self.options.method != Method::Auto {
            return Err(Error::input(format!(
                "{} knows nothing of dependencies, sources and demand; leave --method out, or find its \
                 set without them and give that to verify",
                self.options.method
            )));
        }
        let items = 0..self.options.remove.count(self.network) as u32;
        let removable = Vec::from_iter(items.filter(|&item| !self.problem().is_protected(item)));
        let (served, cap) = (self.model.checked(&removable).1, self.model.max_served);
        match served <= cap {
            true => Ok(()),
            false => Err(Error::new(
                ErrorKind::Infeasible,
                format!(
                    "no set can work: without all the {} that may be removed, a demand of {served} is still \
                     served, above the cap of {cap}. Let more fail, raise --max-cluster, or ask attack for \
                     the worst loss within a budget",
                    self.options.remove
                ),
            )),
        }
    }
}

/// One replica's set.
pub(crate) fn search(job: &Job, number: usize, budget: Budget) -> Replica {
    let plexcut_search::Problem { costs, protected, .. } = job.problem();
    let (terms, random) =
        (Terms { allowance: f64::MAX, costs, protected }, &mut job.random(number));
    let intact = Served::new(job.model.cascade());
    let (found, shortened) = budget.times_out(|budget| {
        intact.fewest(terms, job.model.max_served, &job.options.start, budget, random)
    });
    Replica {
        minimal: found.is_minimal,
        optimal: found.is_optimal,
        shortened,
        interrupted: budget.is_stopped(),
        ..Replica::new(number, search::hubs_first(job, found.removed))
    }
}
