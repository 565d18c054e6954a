//! The chain that the product and the baseline share is the one that made the paper's Table 1.

use std::{collections::HashMap, path::Path};

use plexcut::{Method, Network, Options, ReadOptions};
use plexcut_benches::repository;

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn annealing_gives_the_papers_q_in_all_four_views() {
    let data = std::env::var_os("PLEXCUT_DATA").expect("PLEXCUT_DATA is set");
    let mut table =
        csv::Reader::from_path(repository().join("datasets/published/table1.csv")).unwrap();
    let mut compared = 0;
    for row in table.deserialize::<HashMap<String, String>>().map(Result::unwrap) {
        let file = match &*row["dataset"] {
            "us-air" => "us-air/us_air_transportation_american_delta_multiplex.edges",
            "celegans" => "celegans/celegans_connectome_multiplex.edges",
            _ => continue,
        };
        let mut reading = ReadOptions::default();
        reading.layers = row["layers"].split(',').map(str::to_owned).collect();
        reading.nodes = row["node_rule"].parse().unwrap();
        let network = Network::read(&[Path::new(&data).join(file)], &reading).unwrap();
        let mut options = Options::default();
        (options.method, options.beta_step, options.replicas) = (Method::Sa, Some(1e-5), 4);
        let views = plexcut::compare(&network, &options).unwrap().views;
        for (view, column) in views.iter().zip(["q_M", "q_A", "q_B", "q_S"]) {
            let published: f64 = row[column].parse().unwrap();
            assert!(
                (view.q - published).abs() <= 0.02,
                "{file} {} {column}: {}",
                row["layers"],
                view.q
            );
            compared += 1;
        }
    }
    assert_eq!(compared, 24);
}
