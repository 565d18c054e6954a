//! The page of `plexcut explain`.

use anyhow::Result;
use plexcut::{Costs, Explanation, Network};
use plexcut_report::Page;

use crate::console::count;
use crate::flags::NetworkFlags;
use crate::page::{Story, blank, cluster, definition};

pub(super) fn of(flags: &NetworkFlags, network: &Network, why: &Explanation) -> Result<Page> {
    let (cap, set) = (why.max_cluster, &why.removed);
    let curve = plexcut::curve(network, set, &Costs::Unit)?;
    let story = Story { network, cap, set, curve: &curve, explanation: Some(why) };
    Ok(story.tell(Page {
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
            true => "The run was interrupted, so not every node may have been tried.".to_owned(),
            false => String::new(),
        },
        tables: vec![story.table(0, &[])],
        ..blank(flags, network, &why.notes)
    }))
}
