//! Layers in formats that give a layer only one label.
//!
//! GraphML and `.mpx` files get the label that a person would choose, the name. In GraphML, and in
//! `.mpx` files of version 0.1.0, a line of JSON, `[[label, id, name], ...]`, restores the ids and
//! the layers with no edge.

use hashbrown::HashSet;
use plexcut_graph::Multiplex;
use plexcut_input::Refusal;

use crate::build::Builder;

/// What the table is called in a file.
pub(crate) const TITLE: &str = "plexcut_layers";

/// The label of each layer: its name, or its id if two names are the same.
pub(crate) fn labels(multiplex: &Multiplex) -> Vec<&str> {
    let layers = 0..multiplex.graph().layer_count();
    let names: Vec<_> = layers.map(|layer| multiplex.layer_name(layer)).collect();
    let distinct: HashSet<_> = names.iter().map(|name| Builder::layer_key(name)).collect();
    if distinct.len() == names.len() { names } else { multiplex.layer_ids().iter().collect() }
}

pub(crate) fn encode(multiplex: &Multiplex) -> String {
    let name = |layer| multiplex.layer_names().map_or("", |names| names.get(layer));
    let rows = labels(multiplex).into_iter().zip(multiplex.layer_ids().iter()).enumerate();
    let rows: Vec<_> = rows.map(|(layer, (label, id))| [label, id, name(layer)]).collect();
    serde_json::to_string(&rows).expect("strings always make JSON")
}

pub(crate) fn restore(json: &str, builder: &mut Builder) -> Result<(), Refusal> {
    let rows: Vec<[String; 3]> = serde_json::from_str(json)
        .map_err(|_| format!("the {TITLE} table is damaged; delete it to use the layers' names"))?;
    for [label, id, name] in rows {
        let layer = builder.layer(&label)?;
        builder.identify_layer(layer, &id);
        builder.name_layer(layer, &name);
    }
    Ok(())
}
