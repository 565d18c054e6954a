//! Real files. These run where `PLEXCUT_DATA` is set, with the samples of other tools' formats in
//! the folder `formats` beside it.

use std::{collections::BTreeSet, path::PathBuf};

use plexcut_graph::Multiplex;

use crate::common::open;

fn folder(relative: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("PLEXCUT_DATA").expect("PLEXCUT_DATA is set")).join(relative)
}

fn assert_counts(relative: &str, expected: &[(&str, usize, usize)]) {
    let folder = folder(relative);
    let found = Vec::from_iter(expected.iter().map(|&(name, ..)| {
        let multiplex = open(folder.join(name)).unwrap().multiplex;
        (name, multiplex.graph().node_count(), multiplex.graph().layer_count())
    }));
    assert_eq!(found, expected);
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn other_tools_files_have_their_counts() {
    assert_counts(
        "../formats",
        &[
            ("netzschleuder/london_transport", 369, 3),
            ("netzschleuder/london_transport/edges.csv", 369, 3),
            ("pajek/London.net", 369, 3),
            ("muxviz/StarWars", 92, 6),
            ("muxviz/StarWars/StarWars_config.txt", 92, 6),
            ("muxviz/general_multilayer/general_multilayer.edges", 20, 32),
            ("multinet/aucs.mpx", 61, 5),
            ("multinet/florentine.mpx", 15, 2),
            ("infomap/multilayer.net", 5, 2),
            ("infomap/multilayer_intra.net", 5, 2),
            ("infomap/multilayer_intra_inter.net", 5, 2),
            ("graphml/CS_Aarhus/network.graphml", 61, 5),
            ("gml/student_cooperation.gml", 185, 3),
        ],
    );
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn each_data_set_loads_from_its_folder() {
    assert_counts(
        ".",
        &[
            ("arxiv", 14_065, 13),
            ("celegans", 279, 3),
            ("drosophila", 8215, 7),
            ("higgs", 304_691, 3),
            ("homo", 18_222, 7),
            ("sacchpomb", 4092, 7),
        ],
    );
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn london_is_one_network_in_two_formats() {
    let folder = folder("../formats");
    let by_name = |name| {
        let multiplex: Multiplex = open(folder.join(name)).unwrap().multiplex;
        let ends = |(u, v)| BTreeSet::from([u, v].map(|end| multiplex.node_name(end).to_owned()));
        let layers = multiplex.graph().layers().iter();
        BTreeSet::from_iter(layers.map(|layer| BTreeSet::from_iter(layer.edges().map(ends))))
    };
    let layers = by_name("pajek/London.net");
    assert_eq!(layers.iter().map(BTreeSet::len).sum::<usize>(), 441);
    assert_eq!(layers, by_name("netzschleuder/london_transport"));
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn the_critical_node_benchmark_has_its_published_counts() {
    let table = include_str!("../../../../datasets/published/critical_nodes.csv");
    for row in table.lines().skip(1) {
        let cells = Vec::from_iter(row.split(','));
        let loaded = open(folder("critical-nodes").join(cells[0])).unwrap();
        let graph = loaded.multiplex.graph();
        let counts = [graph.node_count(), graph.edge_count()].map(|count| count.to_string());
        assert_eq!(counts, cells[1..3], "{}", cells[0]);
        assert_eq!(loaded.notes, [""; 0]);
    }
}
