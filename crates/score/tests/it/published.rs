use std::fs::File;
use std::io::{BufRead, BufReader};

use flate2::read::GzDecoder;
use plexcut_graph::{Graph, Node, stream};
use plexcut_mutual::reinsert;
use plexcut_score::{Method, Options, order};
use plexcut_search::{Budget, Problem, default_cap};
use rand::seq::SliceRandom;

/// A fixed instance: rows of a layer, counted from 1, and two nodes.
fn instance(node_count: usize) -> Graph {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../datasets/instances");
    let file = File::open(format!("{folder}/er-{node_count}-k5.edges.gz")).unwrap();
    let mut layers = [Vec::new(), Vec::new()];
    for line in BufReader::new(GzDecoder::new(file)).lines() {
        let row: Vec<Node> = line.unwrap().split(' ').map(|it| it.parse().unwrap()).collect();
        layers[row[0] as usize - 1].push((row[1], row[2]));
    }
    Graph::from_edges(node_count, &layers)
}

#[test]
fn the_papers_methods_land_on_its_first_figure() {
    let graph = instance(10_000);
    let problem = Problem::new(&graph, default_cap(10_000));
    for (method, published, published_after) in [
        (Method::Hd, 0.286, 0.2101),
        (Method::Hda, 0.244, 0.2044),
        (Method::Ci, 0.273, 0.2176),
        (Method::Ei, 0.2563, 0.2076),
    ] {
        let random = &mut stream(0, 0);
        let mut set =
            order(problem, method, &Options::default(), random, Budget::default()).unwrap();
        set.shuffle(random);
        let share = set.len() as f64 / 1e4;
        let share_after = reinsert(problem, &set, Budget::default()).removed.len() as f64 / 1e4;
        assert!((share - published).abs() < 0.015, "{method:?}: {share}");
        assert!((share_after - published_after).abs() < 0.015, "{method:?}: {share_after}");
    }
}

#[test]
fn dci_and_pareto_land_on_their_authors_sizes() {
    let graph = instance(1000);
    let problem = Problem::new(&graph, default_cap(1000));
    for (method, authors) in [(Method::Dci, 237.0), (Method::Pareto, 228.0)] {
        let set = order(problem, method, &Options::default(), &mut stream(0, 0), Budget::default())
            .unwrap();
        assert!((set.len() as f64 / authors - 1.0).abs() < 0.05, "{method:?}: {}", set.len());
    }
}
