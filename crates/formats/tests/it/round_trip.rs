//! What is written is read back whole, and the order of rows does not matter.

use std::collections::BTreeSet;

use plexcut_formats::{List, Marks, Placed, read_nodes, write, write_marked, write_nodes};
use plexcut_graph::{Graph, Labels, Multiplex, Node, Random, generate, stream};
use rand::{
    RngExt,
    seq::{IndexedRandom, SliceRandom},
};

use crate::common::{CSV, Folder, load, open, outline};

const FILES: [&str; 9] = [
    "net.edges",
    "net_multiplex.edges.gz",
    "net.csv",
    "net.tsv",
    "net.csv.gz",
    "net.mpx",
    "net.graphml",
    "net.plex",
    "net.plex.gz",
];

/// Pieces of labels, each of which means something to some format.
const PIECES: [&str; 46] = [
    "a",
    "b",
    "Zo\u{eb}",
    "\u{6771}",
    "1",
    "7",
    "20",
    "007",
    "4202010733",
    "1.5",
    " ",
    "  ",
    "\t",
    "\n",
    "\r\n",
    "\r",
    ",",
    ";",
    "|",
    "\"",
    "'",
    "\\",
    "#",
    "%",
    "//",
    "--",
    "-",
    "*",
    "<",
    "&",
    "]]>",
    "=",
    "{",
    "[",
    "source",
    "target",
    "layer",
    "id",
    "name",
    "NA",
    "_x0041_",
    "\u{1}",
    "\u{feff}",
    "x.txt",
    "sep=",
    "#EDGES",
];

fn label(random: &mut Random) -> String {
    (0..random.random_range(1..4)).map(|_| *PIECES.choose(random).unwrap()).collect()
}

fn ids(count: usize, random: &mut Random) -> Labels {
    let (mut ids, numbered) = (BTreeSet::new(), random.random_bool(0.3));
    while ids.len() < count {
        ids.insert(if numbered { random.random_range(0..40).to_string() } else { label(random) });
    }
    ids.into_iter().collect()
}

fn names(count: usize, random: &mut Random) -> Labels {
    (0..count)
        .map(|_| if random.random_bool(0.8) { label(random) } else { String::new() })
        .collect()
}

/// A small network with awkward labels, lone nodes and perhaps empty layers.
fn awkward(random: &mut Random) -> Multiplex {
    let (nodes, layers) = (random.random_range(1..12), random.random_range(1..4));
    let mut edges = vec![Vec::new(); layers];
    for _ in 0..random.random_range(0..20) {
        let edge = (random.random_range(0..nodes as Node), random.random_range(0..nodes as Node));
        edges[random.random_range(0..layers)].push(edge);
    }
    let graph = Graph::from_edges(nodes, &edges);
    let mut multiplex = Multiplex::new(graph, ids(nodes, random), ids(layers, random));
    if random.random_bool(0.5) {
        multiplex = multiplex.with_node_names(names(nodes, random));
    }
    if random.random_bool(0.5) {
        multiplex = multiplex.with_layer_names(names(layers, random));
    }
    multiplex
}

/// All that a network says, whatever the order of its nodes and layers.
fn facts(multiplex: &Multiplex) -> BTreeSet<String> {
    let id = |node: Node| multiplex.node_ids().get(node as usize);
    let nodes = multiplex.graph().nodes();
    let mut facts = BTreeSet::from_iter(
        nodes.map(|at| format!("node {:?} {:?}", id(at), multiplex.node_name(at))),
    );
    for (position, layer) in multiplex.graph().layers().iter().enumerate() {
        let label = multiplex.layer_ids().get(position);
        facts.insert(format!("layer {label:?} {:?}", multiplex.layer_name(position)));
        facts.extend(
            layer
                .edges()
                .map(|(u, v)| format!("edge {label:?} {:?}", BTreeSet::from([id(u), id(v)]))),
        );
    }
    facts
}

#[test]
fn every_writer_keeps_nodes_names_layers_and_edges() {
    let mut faults = Vec::new();
    for seed in 0..400 {
        let multiplex = awkward(&mut stream(seed, 0));
        for name in FILES {
            let folder = Folder::new();
            write(&multiplex, &folder.path(name), None, &[]).unwrap();
            let fault = match open(folder.path(name)) {
                Ok(loaded) => {
                    let (before, after) = (facts(&multiplex), facts(&loaded.multiplex));
                    before.symmetric_difference(&after).next().cloned()
                }
                Err(error) => Some(error.to_string()),
            };
            let text = || std::fs::read_to_string(folder.path(name)).unwrap_or_default();
            faults.extend(fault.map(|fault| format!("seed {seed}, {name}: {fault}\n{:?}", text())));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_written_set_is_read_back() {
    for seed in 0..1000 {
        let random = &mut stream(seed, 1);
        let multiplex = awkward(random);
        let mut nodes =
            Vec::from_iter(multiplex.graph().nodes().filter(|_| random.random_bool(0.6)));
        nodes.shuffle(random);
        let (folder, mut text) = (Folder::new(), Vec::new());
        write_nodes(&multiplex, &nodes, &mut text).unwrap();
        let found = read_nodes(&folder.put("set.txt", &text), &multiplex, List::Order);
        let found = found.map(|listed| listed.values).map_err(|error| error.to_string());
        assert_eq!(found, Ok(nodes), "seed {seed}: {:?}", String::from_utf8(text));
    }
}

#[test]
fn marked_graphml_is_the_same_network_with_its_marks() {
    let multiplex = load("net.csv", "source,target,layer\na,b,x\nb,c,y\n").unwrap().multiplex;
    let mut text = Vec::new();
    write_marked(&multiplex, Marks::Clusters(&[Some(0), None, Some(1)]), None, &mut text).unwrap();
    assert_eq!(load("marked.graphml", &text).unwrap().multiplex, multiplex);
    let text = String::from_utf8(text).unwrap();
    assert!(text.contains(r#"id="b"><data key="removed">true</data><data key="cluster">-1<"#));
    assert!(text.contains(r#"id="c"><data key="removed">false</data><data key="cluster">1<"#));
}

#[test]
fn neither_the_format_nor_the_order_of_rows_changes_the_order_of_nodes() {
    let spellings: [fn(Node) -> String; 4] = [
        |node| node.to_string(),
        |node| (u64::from(node) * 99_999_989).to_string(),
        |node| format!("n{node}"),
        |node| format!("a rather long name {}", node * 7 % 100),
    ];
    for (seed, spell) in (0..).zip(spellings) {
        let random = &mut stream(seed, 2);
        let graph = generate::erdos_renyi(100, 4.0, random);
        let layers = graph.layers().iter().zip(["x", "y"]);
        let mut rows = Vec::from_iter(layers.flat_map(|(layer, label)| {
            layer.edges().map(move |(u, v)| [spell(u), spell(v), label.into()])
        }));
        let table = |rows: &[[String; 3]]| {
            let body: String = rows.iter().map(|row| row.join(",") + "\n").collect();
            load("net.csv", format!("source,target,layer\n{body}")).unwrap().multiplex
        };
        let first = table(&rows);
        rows.shuffle(random);
        rows.iter_mut().step_by(2).for_each(|row| row.swap(0, 1));
        assert_eq!(table(&rows), first);
        for name in FILES {
            let folder = Folder::new();
            write(&first, &folder.path(name), None, &[]).unwrap();
            assert_eq!(open(folder.path(name)).unwrap().multiplex, first, "{name}");
        }
    }
}

#[test]
fn numbers_come_first_and_then_names_in_natural_order() {
    let text = "source,target\nn10,n2\n10,9\n4202010733,B\na,0\n";
    let multiplex = load("net.csv", text).unwrap().multiplex;
    let ids = Vec::from_iter(multiplex.node_ids().iter());
    assert_eq!(ids, ["0", "9", "10", "4202010733", "a", "B", "n2", "n10"]);
}

#[test]
fn coordinates_are_written_and_read_back() {
    let named = "source,target,source_name,target_name\n1,2,Ann Lee,\n2,3,,Cy\n";
    let points = [(0, [0.1, -2.0]), (2, [1e-9, 3.0]), (1, [7.0, 1.0 / 3.0])];
    for (table, count) in [(CSV, 3), (CSV, 2), (named, 3), (named, 2)] {
        let (multiplex, folder) = (load("net.csv", table).unwrap().multiplex, Folder::new());
        let mut coordinates = points[..count].to_vec();
        coordinates.sort_by_key(|point| point.0);
        let network = Placed { multiplex: &multiplex, coordinates: &coordinates };
        let mut marked = Vec::new();
        write_marked(network, Marks::Clusters(&[Some(0), None, Some(1)]), None, &mut marked)
            .unwrap();
        folder.put("marked.graphml", marked);
        for name in ["net.graphml", "net.mpx", "net.edges"] {
            write(network, &folder.path(name), None, &[]).unwrap();
        }
        for name in ["net.graphml", "net.mpx", "net.edges", "marked.graphml"] {
            let loaded = open(folder.path(name)).unwrap();
            assert_eq!(loaded.coordinates, coordinates, "{name}");
            assert_eq!(outline(&loaded.multiplex), outline(&multiplex), "{name}");
        }
    }
}
