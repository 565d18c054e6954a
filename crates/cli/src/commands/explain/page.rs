//! The page of `plexcut explain`.

use anyhow::Result;
use plexcut::Costs;
use plexcut_report::Page;

use super::Report;
use crate::console::{count, number};
use crate::driver::Run;
use crate::page::{Story, blank, cluster, definition};

pub(super) fn of(run: &Run, report: &Report) -> Result<Page> {
    let (network, why) = (&run.network, &report.why);
    let (cap, set) = (why.max_cluster, &why.removed);
    let curve = run.items().curve(set, &Costs::Unit)?;
    let story = Story {
        network,
        removal: run.options.remove,
        cap,
        set,
        curve: &curve,
        explanation: Some(why),
    };
    let mut page = story.tell(Page {
        question: format!(
            "{} Does the loss of a given set leave any above {}, the cap?",
            definition(network),
            count(cap, "node")
        ),
        check: format!(
            "Separate code, which shares nothing with the code that follows the removals, took out the \
             set and measured the largest {} that is left.",
            cluster(network)
        ),
        warning: match why.interrupted {
            true => format!("The run was interrupted, so not every {} may have been tried.", run.items().noun()),
            false => String::new(),
        },
        tables: vec![story.table(0, &[])],
        ..blank(run)
    });
    page.answer += &format!(
        " The connected pairs go from {} to {}.",
        number(why.pairs_before as usize),
        number(why.pairs as usize)
    );
    Ok(page)
}
