//! What to try next where there is nothing to remove.

use anyhow::Result;
use plexcut::{Combination, Effort, MaxCluster, Network, NodeRule, Options, View};

use crate::console::{self, count};
use crate::flags::NetworkFlags;
use crate::invocation::Invocation;
use crate::session;

/// The fewest nodes of a cluster that is worth dismantling under a lower cap.
const WORTH_DISMANTLING: usize = 10;

/// The most characters of names in a `--layers` that is offered. Beyond them, ids are easier to type.
const LONGEST_LAYERS: usize = 48;

/// Why there is nothing to remove, and what would give an answer.
pub(crate) struct Advice {
    pub(crate) reason: String,
    /// What else holds together, and the command that dismantles it.
    pub(crate) next: Option<(String, Invocation)>,
}

impl Advice {
    /// The advice for `network`, whose largest mutual cluster has `largest` nodes, if that is within
    /// the cap and it is mutual clusters that count.
    pub(crate) fn of(flags: &NetworkFlags, network: &Network, largest: usize) -> Option<Self> {
        let cap = flags.cap(network).ok().filter(|&cap| largest <= cap && !network.has_supply())?;
        let size = format!("has {}, which is within the cap of {cap}", count(largest, "node"));
        let reason = match network.layer_count() {
            1 => format!("The largest cluster {size}."),
            2 => format!(
                "A mutual cluster is connected in both layers at once, and the largest {size}."
            ),
            layers => format!(
                "A mutual cluster is connected in all {layers} layers at once, and the largest {size}."
            ),
        };
        // Advice that cannot be worked out should not cost the answer.
        let next = next(flags, network, largest).ok().flatten();
        Some(Self { reason, next })
    }

    /// Gives the advice on standard error.
    pub(crate) fn note(&self) {
        let next = self.next.iter().map(|(_, command)| format!(" Try:\n{command}"));
        console::note(format!(
            "there is nothing to remove. {}{}",
            self.reason,
            String::from_iter(next)
        ));
    }
}

/// Prints the `advice`, if there is any, or notes it where standard output is for JSON.
pub(crate) fn show(advice: Option<&Advice>, flags: &NetworkFlags) -> Result<()> {
    let Some(advice) = advice else { return Ok(()) };
    if flags.json {
        advice.note();
        return Ok(());
    }
    console::lines(["", "There is nothing to remove.", &advice.reason])?;
    let lines = |(hope, command): &(_, _)| [format!("{hope} Try:"), format!("  {command}")];
    console::lines(advice.next.iter().flat_map(lines))
}

/// The least change to the command that leaves a cluster above the cap.
fn next(
    flags: &NetworkFlags,
    network: &Network,
    largest: usize,
) -> Result<Option<(String, Invocation)>> {
    let typed = Invocation::typed();
    if network.separation().is_some() {
        let hope = "These seem to be separate networks, so say in a table which node needs which.";
        return Ok(Some((
            hope.to_owned(),
            typed.without("--nodes").with("--dependencies", "dependencies.csv"),
        )));
    }
    if largest > MaxCluster::default().resolve(network.node_count())? {
        return Ok(Some(("The default cap is lower.".to_owned(), typed.without("--max-cluster"))));
    }
    let lowered = (
        "A lower cap would break it up.".to_owned(),
        typed.clone().with("--max-cluster", largest.isqrt()),
    );
    if largest >= WORTH_DISMANTLING && network.layer_count() <= 2 {
        return Ok(Some(lowered));
    }

    let whole = whole(flags)?;
    let file = whole.as_ref().unwrap_or(network);
    let mut options = Options::default();
    (options.effort, options.control) = (Effort::Fast, session::control());
    if let Some(pair) = plexcut::info(file, &options).combinations.first() {
        let (layers, size) = (layers_flag(file, pair), pair.largest_cluster);
        let command = typed.clone().without("--view").with("--layers", &layers);
        let names = Vec::from_iter(pair.layers.iter().map(|&layer| file.layer_name(layer)));
        let hope = format!(
            "The layers {} hold {} together, and `plexcut info` lists other choices.",
            names.join(" and "),
            count(size, "node")
        );
        let pair = file.select(&[layers], flags.reading.nodes)?;
        if size > flags.cap(&pair)? {
            return Ok(Some((hope, command)));
        }
        // The nodes of the other layers raise the cap, and can never be in a cluster.
        if size > flags.cap(&pair.select(&[""; 0], NodeRule::Active)?)? {
            return Ok(Some((hope, command.with("--nodes", NodeRule::Active))));
        }
    }

    let one_view = typed.with_command("compare", "dismantle").without_switch("--all-views");
    let merged = one_view.with("--view", View::Aggregate);
    let widened =
        whole.as_ref().map(|whole| (whole, merged.clone().without("--layers").without("--nodes")));
    for (network, command) in [(network, merged)].into_iter().chain(widened) {
        let aggregate = network.view(&View::Aggregate)?;
        let intact = plexcut::verify(&aggregate, &[], flags.max_cluster.unwrap_or_default())?;
        if !intact.valid {
            let size = count(intact.largest_cluster, "node");
            let hope = format!(
                "No two layers hold a large cluster, but merged into one they connect {size}."
            );
            return Ok(Some((hope, command)));
        }
    }
    Ok((largest > 1).then_some(lowered))
}

/// All the layers and nodes of the files, if the flags left some out and the files can be read again.
fn whole(flags: &NetworkFlags) -> Result<Option<Network>> {
    let mut options = flags.reading.clone();
    let is_part = !options.layers.is_empty()
        || options.nodes != NodeRule::All
        || flags.view != View::Multiplex;
    let can_reread =
        flags.paths.iter().all(|path| path.as_os_str() != "-" && (path.is_file() || path.is_dir()));
    (options.layers, options.nodes) = (Vec::new(), NodeRule::All);
    Ok((is_part && can_reread).then(|| Network::read(&flags.paths, &options)).transpose()?)
}

/// The value of `--layers` that chooses `combination`: by name, unless ids are clearer.
pub(crate) fn layers_flag(network: &Network, combination: &Combination) -> String {
    let spell = |label: fn(&Network, usize) -> &str| {
        Vec::from_iter(combination.layers.iter().map(|&layer| label(network, layer))).join(",")
    };
    let names = spell(Network::layer_key);
    let is_clear = names.chars().count() <= LONGEST_LAYERS && !names.contains(char::is_control);
    if is_clear { names } else { spell(Network::layer_id) }
}
