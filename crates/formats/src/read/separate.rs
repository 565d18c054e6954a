//! Reads each file or layer as a network with nodes of its own, whose ids become `NETWORK:ID`.

use std::rc::Rc;

use hashbrown::HashMap;
use plexcut_graph::{Graph, Labels, Multiplex, Node};
use plexcut_input::{
    Error, Log, Result, Source, number,
    words::{listed, plain, quoted},
};

use super::{
    Kind, Loaded, ReadOptions, Session, Sides, find_network, loaded, names,
    node_tables::{Files, NodeTable},
    open_plex, table,
};
use crate::{
    build::{Built, Places},
    columns::is_network_heading,
    format::Reader,
};

/// One network, while it is read.
#[derive(Default)]
struct Part {
    id: String,
    name: String,
    /// The position of each node, by its id without the network.
    positions: HashMap<String, Node>,
    names: HashMap<Node, String>,
    edges: Vec<(Node, Node)>,
    places: Places,
}

impl Part {
    fn named(name: &str) -> Self {
        Self { id: name.to_owned(), name: name.to_owned(), ..Self::default() }
    }

    /// `label` without this network's name, which it has if plexcut wrote the file.
    fn bare<'a>(&self, label: &'a str) -> &'a str {
        label.strip_prefix(&self.name).and_then(|rest| rest.strip_prefix(':')).unwrap_or(label)
    }

    fn has(&self, id: &str) -> bool {
        self.positions.contains_key(self.bare(id))
    }

    /// The node with this `id`, which is added if it is new.
    fn node(&mut self, id: &str, name: &str) -> Node {
        let next = self.positions.len() as Node;
        let node = *self.positions.entry_ref(self.bare(id)).or_insert(next);
        if !name.is_empty() && name != id {
            self.names.insert(node, self.bare(name).to_owned());
        }
        node
    }
}

pub(super) fn read(given: &[Source], options: &ReadOptions, log: &Rc<Log>) -> Result<Loaded> {
    let files = Files::find(given, options)?;
    let (mut parts, mut readings, mut changes) = (Vec::<Part>::new(), Vec::new(), Vec::new());
    for source in &files.edges {
        let (built, reading) = read_file(source, options, files.edges.len() > 1, log)?;
        readings.extend(Some(reading).filter(|reading| !readings.contains(reading)));
        let name = names::of_network(source);
        changes.extend(
            built
                .iter()
                .flat_map(|built| &built.changes)
                .map(|change| format!("{change} in {name}")),
        );
        for part in built.map_or_else(|| vec![Part::named(&name)], |built| split(&built, &name)) {
            if parts.iter().any(|other| other.name == part.name || other.id == part.id) {
                return Err(source.error(format!(
                    "another file has the network {} too; name each file after its own network",
                    quoted(&part.name)
                )));
            }
            parts.push(part);
        }
    }
    let mut tables = Vec::new();
    for (name, source) in &files.tables {
        source.mark_used();
        if read_table(&files, name, source, &mut parts)? {
            tables.extend(source.path().file_name().map(|name| name.display().to_string()));
        }
    }

    for part in parts.iter().filter(|part| part.edges.is_empty()) {
        log.note(&format!(
            "the network {} has no edges, so only their needs decide whether its nodes work",
            quoted(&part.name)
        ));
    }
    let place = listed(given.iter().map(Source::name));
    if let Some(part) = parts.iter().find(|part| part.positions.is_empty()) {
        return Err(Error::input(format!(
            "{place}: the network {} has no nodes; leave its file out, or give it a node table",
            quoted(&part.name)
        )));
    } else if parts.is_empty() {
        return Err(Error::input("no network file was given"));
    }
    let each = if readings.is_empty() {
        String::new()
    } else {
        format!(", from {}", readings.join(" or "))
    };
    let with = if tables.is_empty() { String::new() } else { format!(", with {}", listed(tables)) };
    let (built, homes) = join(parts, changes);
    let reading = format!("read {place} as separate networks{each}{with}");
    Ok(Loaded { homes, ..loaded(built, reading, "network", log) })
}

/// The edges in `source`, unless it has none, and how it was read.
fn read_file(
    source: &Source,
    options: &ReadOptions,
    is_one_of_several: bool,
    log: &Log,
) -> Result<(Option<Built>, String)> {
    // In a file that is named after its network, a column such as `type` only sorts the edges.
    let headings = table::headings(source).filter(|_| !is_one_of_several);
    let (mut options, mut is_one_layer) = (options.clone(), is_one_of_several);
    if let Some(headings) =
        headings.filter(|_| options.layer_column.is_none() && options.layer_columns.is_empty())
    {
        let mut networks = headings.iter().filter(|heading| is_network_heading(heading));
        options.layer_column =
            networks.next().filter(|_| networks.next().is_none()).map(str::to_owned);
        is_one_layer = options.layer_column.is_none();
    }
    let mut session = Session::new(&options, is_one_layer);
    let reading = match session.kind_of(source)? {
        Kind::Format(Reader::Plex) => {
            return Ok((Some(Built::plain(open_plex(source)?)), "a .plex file".to_owned()));
        }
        Kind::Config(config) => super::muxviz::read(source, &config, &mut session)?,
        kind => session.read_file(source, kind, Sides::default())?,
    };
    if session.builder.mentions().next().is_none() {
        return Ok((None, reading));
    }
    session.builder.expect_separate_layers();
    let built = session.builder.finish(log).map_err(|why| source.error(why))?;
    let (graph, ids) = (built.multiplex.graph(), built.multiplex.node_ids());
    let is_homeless = |&node: &Node| {
        graph.layer_count() > 1
            && graph.total_degree(node) == 0
            && !ids.get(node as usize).contains(':')
    };
    if let homeless @ [_, ..] = &Vec::from_iter(graph.nodes().filter(is_homeless))[..] {
        source.note(format_args!(
            "no edge tells the network of {}; such a node is left out, unless a node table has a \
             column \"network\"",
            listed(homeless.iter().map(|&node| quoted(ids.get(node as usize))))
        ));
    }
    if built.has_edges_between_layers {
        source.note("its edges between networks were dropped, since only --dependencies tells which end needs the other");
    }
    Ok((Some(built), reading))
}

/// A network for each layer of the file that has this `name`.
fn split(Built { multiplex, coordinates, .. }: &Built, name: &str) -> Vec<Part> {
    let (graph, ids) = (multiplex.graph(), multiplex.node_ids());
    let is_unnamed =
        graph.layer_count() == 1 && multiplex.layer_name(0) == crate::build::ONLY_LAYER;
    let part = |(layer, edges): (usize, &plexcut_graph::Layer)| {
        let mut part = Part::named(if is_unnamed { name } else { multiplex.layer_name(layer) });
        if !is_unnamed {
            multiplex.layer_ids().get(layer).clone_into(&mut part.id);
        }
        let mut positions = vec![None; graph.node_count()];
        for node in graph.nodes() {
            let id = ids.get(node as usize);
            if graph.layer_count() == 1 || edges.degree(node) > 0 || part.bare(id) != id {
                positions[node as usize] = Some(part.node(id, multiplex.node_name(node)));
            }
        }
        let position = |node: Node| positions[node as usize];
        part.edges = edges.edges().filter_map(|(u, v)| position(u).zip(position(v))).collect();
        part.places
            .points
            .extend(coordinates.iter().filter_map(|&(node, point)| Some((position(node)?, point))));
        part
    };
    graph.layers().iter().enumerate().map(part).collect()
}

/// Gives `parts` the nodes, names and coordinates in `source`, whose own name has `name`. It tells whether
/// the table is theirs.
fn read_table(files: &Files, name: &str, source: &Source, parts: &mut Vec<Part>) -> Result<bool> {
    fn find(parts: &[Part], name: &str) -> Option<usize> {
        let by_id = || parts.iter().position(|part| part.id == name);
        find_network(parts.iter().map(|part| &*part.name), name).or_else(by_id)
    }
    let find_or_add = |parts: &mut Vec<Part>, name: &str| {
        find(parts, name).unwrap_or_else(|| {
            parts.push(Part::named(name));
            parts.len() - 1
        })
    };
    let mut own =
        files.networks_of(name, source, &Vec::from_iter(parts.iter().map(|part| &*part.name)));
    let is_own = find(parts, name).is_some();
    let has_edges = is_own
        || name.is_empty()
        || files.edges.iter().any(|edges| plain(&names::of_edges(edges)) == plain(name));
    let count = own.iter().map(|&at| parts[at].positions.len()).sum();
    let known = |id: &str| has_edges && own.iter().any(|&at| parts[at].has(id));
    let Some(table) = NodeTable::open(source, is_own, known, if has_edges { count } else { 0 })?
    else {
        return Ok(false);
    };
    if !has_edges && table.network.is_none() {
        own = vec![find_or_add(parts, name)];
    }

    let (mut homeless, mut shared) = (Vec::new(), None);
    table.list.for_each(|id, name, row| {
        let homes = match table.network.map(|column| row.get(column)) {
            Some("") => {
                return Err(source.error_at(
                    row.line,
                    format!("the node {} has no network; give it one", quoted(id)),
                ));
            }
            Some(network) => vec![find_or_add(parts, network)],
            None => own.iter().copied().filter(|&at| own.len() == 1 || parts[at].has(id)).collect(),
        };
        homeless.extend(homes.is_empty().then(|| quoted(id)));
        if homes.len() > 1 {
            shared.get_or_insert_with(|| quoted(id));
        }
        for part in homes {
            let node = parts[part].node(id, if number::parse(name).is_some() { "" } else { name });
            table.list.place(row, node, &mut parts[part].places);
        }
        Ok(())
    })?;
    if let Some(id) = shared {
        source.note(format_args!(
            "the row of an id such as {id} was given to every network that has that id; to tell their \
             nodes apart, give the table a column \"network\""
        ));
    }
    if !homeless.is_empty() {
        source.note(format_args!(
            "left out {}, which no edge puts in a network; to keep such nodes, give the table a column \"network\"",
            listed(homeless)
        ));
    }
    Ok(true)
}

/// One multiplex in which each of `parts` is a layer on nodes of its own, and the layer of each node.
fn join(parts: Vec<Part>, changes: Vec<String>) -> (Built, Vec<u32>) {
    let (mut ids, mut names, mut homes) = (Vec::new(), Vec::new(), Vec::new());
    let (mut layers, mut places) = (Vec::new(), Places::default());
    let layer_ids: Labels = parts.iter().map(|part| &part.id).collect();
    let layer_names: Labels = parts.iter().map(|part| &part.name).collect();
    for (home, part) in (0..).zip(parts) {
        let (first, end) = (ids.len() as Node, ids.len() + part.positions.len());
        homes.resize(end, home);
        [&mut ids, &mut names].into_iter().for_each(|labels| labels.resize(end, String::new()));
        for (id, node) in part.positions {
            ids[(first + node) as usize] = format!("{}:{id}", part.name);
        }
        for (node, name) in part.names {
            names[(first + node) as usize] = format!("{}:{name}", part.name);
        }
        layers.push(Vec::from_iter(part.edges.into_iter().map(|(u, v)| (first + u, first + v))));
        places
            .points
            .extend(part.places.points.into_iter().map(|(node, point)| (first + node, point)));
        places.are_degrees |= part.places.are_degrees;
    }
    let mut multiplex =
        Multiplex::new(Graph::from_edges(ids.len(), &layers), ids.iter().collect(), layer_ids);
    if layer_names != *multiplex.layer_ids() {
        multiplex = multiplex.with_layer_names(layer_names);
    }
    if names.iter().any(|name| !name.is_empty()) {
        multiplex = multiplex.with_node_names(names.iter().collect());
    }
    (Built { changes, coordinates: places.on_a_plane(), ..Built::plain(multiplex) }, homes)
}
