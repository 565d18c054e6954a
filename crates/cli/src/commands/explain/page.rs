//! The page of `plexcut explain`.

use anyhow::Result;

use plexcut_report::Page;

use super::Report;
use crate::console::{count, number};
use crate::driver::Run;
use crate::page::{Story, blank, cluster, definition};

pub(super) fn of(run: &Run, report: &Report) -> Result<Page> {
    let (network, why) = (&run.network, &report.why);
    let (cap, set) = (why.max_cluster, &why.removed);
    let curve = run.curve(set)?;
    let story = Story {
        network,
        removal: run.options.remove,
        cap,
        set,
        curve: &curve,
        explanation: Some(why),
    };
    let (question, measured) = match network.has_supply() {
        true => (
            "What does the loss of a given set stop, and why?".to_owned(),
            "which nodes still work".to_owned(),
        ),
        false => (
            format!(
                "Does the loss of a given set leave any above {}, the cap?",
                count(cap, "node")
            ),
            format!("the largest {} that is left", cluster(network)),
        ),
    };
    let mut page = story.tell(Page { question: format!("{} {question}", definition(network)),
        check: format!(
            "Separate code, which shares nothing with the code that follows the removals, took out the \
             set and measured {measured}."
        ),
        warning: match why.interrupted {
            true => format!("The run was interrupted, so not every {} may have been tried.", run.items().noun()),
            false => String::new(),
        },
        tables: vec![story.table(0, &[])],
        ..blank(run)
    });
    if !network.has_supply() {
        page.answer += &format!(
            " The connected pairs go from {} to {}.",
            number(why.pairs_before as usize),
            number(why.pairs as usize)
        );
    }
    Ok(page)
}
