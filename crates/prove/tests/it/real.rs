//! The real duplexes whose optimum is known from another solver.

use std::path::PathBuf;

use plexcut_formats::{ReadOptions, read};
use plexcut_graph::NodeRule;
use plexcut_prove::lower_bound;
use plexcut_search::{Budget, Problem, default_cap};

use crate::{checked_cost, every_removable_node};

const AIR: &str = "us-air/us_air_transportation_american_delta_multiplex.edges";
const ARXIV: &str = "arxiv/arxiv_netscience_multiplex.edges";
const DROSOPHILA: &str = "drosophila/drosophila_genetic_multiplex.edges";

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn the_known_optima_are_found_and_proved_from_the_worst_start() {
    let folder = PathBuf::from(std::env::var_os("PLEXCUT_DATA").expect("PLEXCUT_DATA is set"));
    for (file, layers, rule, optimum) in [
        (AIR, ["1", "2"], NodeRule::Active, 8.0),
        (AIR, ["3", "4"], NodeRule::Active, 7.0),
        (AIR, ["5", "6"], NodeRule::Active, 8.0),
        (ARXIV, ["2", "7"], NodeRule::Shared, 9.0),
        (ARXIV, ["6", "7"], NodeRule::Shared, 3.0),
        (DROSOPHILA, ["1", "2"], NodeRule::Shared, 6.0),
        (DROSOPHILA, ["1", "3"], NodeRule::Shared, 3.0),
    ] {
        let whole = read(&[folder.join(file)], &ReadOptions::default()).unwrap().multiplex;
        let position = |layer| whole.layer_ids().iter().position(|id| id == layer).unwrap();
        let duplex = whole.select_layers(&layers.map(position)).select_nodes(rule);
        let problem = Problem::new(duplex.graph(), default_cap(duplex.graph().node_count()));
        let given = every_removable_node(problem);
        let proof = lower_bound(problem, &given, Budget::default());
        let cost = checked_cost(problem, &given, &proof);
        assert_eq!((proof.lower_bound, cost), (optimum, optimum), "{file} {layers:?}");
    }
}
