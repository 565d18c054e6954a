//! The many networks that `plexcut methods` can run on: those of a model, or of a null model.

use anyhow::{Result, bail, ensure};
use plexcut::settings::{
    COST_COLUMN, COSTS, Given, Kind, MODEL_SETTINGS, MODELS, PROTECT, SEED, Setting, Settings, VIEW,
};
use plexcut::{Keep, Network, NodeRule, Removal};

use super::ORDER;

const HEADING: &str = "Over many graphs";

/// The number of graphs, by default.
const USUAL_COUNT: usize = 10;

const GRAPHS: Setting = Setting::new(
    "graphs",
    Kind::Whole(1, 1_000_000),
    "G",
    "The number of graphs, whose seeds count up from --seed [default: 10]",
)
.under(HEADING);

const SHUFFLE: Setting = Setting::new(
    "shuffle",
    Keep::KIND,
    "KEEP",
    "Run on null models of NETWORK that keep this, as shuffle draws them",
)
.under(HEADING);

pub(crate) const MODEL: Setting = Setting::new(
    "model",
    Kind::Word("model", MODELS.split_at(3).0),
    "MODEL",
    "Run on graphs of this model, as generate draws them, in place of NETWORK",
)
.under(HEADING);

pub(super) const SETTINGS: &[Setting] = &[SHUFFLE, MODEL, GRAPHS];

/// Refuses settings that do not go together, and fills in the number of graphs where there are many.
pub(super) fn prepare(settings: &mut Settings) -> Result<()> {
    let (has_model, has_null) = (settings.is_given(MODEL.name), settings.is_given(SHUFFLE.name));
    ensure!(!(has_model && has_null), "give --model or --shuffle, not both");
    if let Some(row) = MODEL_SETTINGS.iter().find(|row| settings.is_given(row.name) && !has_model) {
        bail!("{} describes a --model; give one in place of the network", row.flag());
    }
    if has_model || has_null {
        // Python's own methods stand here as empty orders.
        let is_listed =
            |name| settings.lists(name).any(|list| list.file.is_some() || !list.values.is_empty());
        let has_lists = [COSTS, COST_COLUMN].iter().any(|row| settings.is_given(row.name))
            || [PROTECT.name, ORDER.name].into_iter().any(is_listed);
        ensure!(
            settings.removal() == Removal::Nodes || !has_lists,
            "each graph has other edges, so --costs, --cost-column, --protect and --order cannot list them; \
             leave those out, or use --protect-layers"
        );
        settings.set_default(GRAPHS, Given::Plain(USUAL_COUNT.into()));
    } else if settings.is_given(GRAPHS.name) {
        bail!("--graphs needs --shuffle or --model, to draw them from");
    }
    Ok(())
}

/// The number of graphs to draw, unless the network itself is the only one.
pub(super) fn count(settings: &Settings) -> Option<usize> {
    settings.get(GRAPHS.name)
}

/// The seed of the graph with this `number`, from 0.
pub(super) fn seed(settings: &Settings, number: usize) -> u64 {
    settings.get::<u64>(SEED.name).wrapping_add(number as u64)
}

/// The graph with this `number`.
pub(super) fn draw(settings: &Settings, network: &Network, number: usize) -> Result<Network> {
    match settings.get(SHUFFLE.name) {
        Some(keep) => Ok(network.shuffled(keep, seed(settings, number))?),
        None if settings.is_given(MODEL.name) => of_model(settings, number),
        None => Ok(network.clone()),
    }
}

/// The model's graph with this `number`, in the layers and the view that were chosen.
pub(crate) fn of_model(settings: &Settings, number: usize) -> Result<Network> {
    let reading = settings.read_options()?;
    ensure!(
        reading.nodes == NodeRule::All,
        "--nodes would leave each graph of the --model with other nodes; leave it out"
    );
    let ensemble = settings.ensemble(&settings.get::<String>(MODEL.name), None, None)?;
    let network = ensemble.draw(seed(settings, number))?.select(&reading.layers, reading.nodes)?;
    Ok(network.view(&settings.get(VIEW.name))?)
}

/// What the graphs are, as it follows their count.
pub(super) fn origin(settings: &Settings) -> String {
    match (settings.get::<Option<Keep>>(SHUFFLE.name), settings.get::<Option<String>>(MODEL.name)) {
        (Some(keep), _) => format!("of the null model that keeps the {keep}"),
        (_, model) => format!("of the model {}", model.unwrap_or_default()),
    }
}
