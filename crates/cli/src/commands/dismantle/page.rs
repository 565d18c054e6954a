//! The page of `plexcut dismantle`.

use anyhow::Result;
use plexcut::{Costs, Curve, Dismantling, Network, Options};
use plexcut_report::Page;

use super::Report;
use crate::console::{amount, count};
use crate::driver::Run;
use crate::page::{Story, blank, cluster, early_end, question};

/// The page for `report`, whose set has this `curve`.
pub(super) fn of(run: &Run, report: &Report, curve: &Curve) -> Result<Page> {
    let (Run { network, options, .. }, result, seconds) = (run, &report.result, report.seconds);
    let (cap, set) = (result.max_cluster, result.removed());
    let page = Page { question: question(network, options, cap), ..blank(run) };
    if set.is_empty() {
        return Ok(page);
    }
    let explanation = Story::explain_briefly(network, set, curve, options, seconds)?;
    let story = Story {
        network,
        removal: options.remove,
        cap,
        set,
        curve,
        explanation: explanation.as_ref(),
    };
    let mut page = story.tell(Page {
        warning: early_end(result.interrupted, result.cut_short),
        check: check(network, options, result),
        tables: vec![story.table(result.replicas.len(), &result.frequencies())],
        ..page
    });
    if options.costs != Costs::Unit {
        page.answer += &format!(" The set costs {}.", amount(result.best().cost));
    }
    Ok(page)
}

fn check(network: &Network, options: &Options, result: &Dismantling) -> String {
    let measure = if options.costs == Costs::Unit { "smaller" } else { "cheaper" };
    let quality = match (result.optimal, result.best().minimal) {
        (true, _) => format!("It is proved that no {measure} set exists."),
        (_, true) => {
            format!(
                "Every {} of the set is needed, though a different set may be {measure}.",
                options.remove.noun()
            )
        }
        _ => format!("A {measure} set may exist."),
    };
    let left = match result.best().served {
        Some(served) => crate::supply::state(network, served),
        None => format!(
            "the largest {} has {}",
            cluster(network),
            count(result.best().largest_cluster, "node")
        ),
    };
    let bound = result.lower_bound.filter(|_| !result.optimal);
    format!(
        "Separate code, which shares nothing with the search, removed the set and confirmed that \
         {left}. {quality}{}",
        bound.map_or_else(String::new, |bound| format!(" None is below {}.", amount(bound))),
    )
}
