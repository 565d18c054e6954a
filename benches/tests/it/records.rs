//! The sets under `results/records/`.

use plexcut::MaxCluster;
use plexcut_benches::{real::Row, repository};
use plexcut_harness::Library;

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn each_record_is_valid_and_has_the_size_that_is_listed() {
    for duplex in Row::all("duplexes.csv").unwrap() {
        let network = duplex.load().unwrap();
        let record = network.read_set(duplex.record()).unwrap().values;
        let verdict = plexcut::verify(&network, &record, MaxCluster::default()).unwrap();
        assert!(verdict.valid, "{}", duplex.name());
        assert_eq!(verdict.size.to_string(), duplex.cell("best_known"), "{}", duplex.name());
    }
}

#[test]
fn a_record_is_listed_as_proved_just_where_the_recorded_bound_meets_it() {
    let proofs = Row::all("../results/proofs.csv").unwrap();
    for duplex in Row::all("duplexes.csv").unwrap() {
        let proof = proofs.iter().find(|proof| proof.name() == duplex.name()).unwrap();
        let meets = proof.cell("lower_bound") == duplex.cell("best_known");
        assert_eq!(duplex.cell("proved"), if meets { "yes" } else { "no" }, "{}", duplex.name());
    }
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn each_critical_node_record_is_within_its_budget_and_below_the_published_value() {
    for row in Row::all("published/critical_nodes.csv").unwrap() {
        let name = row.cell("file").trim_end_matches(".txt");
        let path = repository().join(format!("results/records/critical-nodes/{name}.txt"));
        if path.exists() {
            let network = Library::from_environment().load_network("critical-nodes", name).unwrap();
            let record = network.read_set(path).unwrap().values;
            let clusters = plexcut::mutual_clusters(&network, &record).unwrap();
            let pairs: usize =
                clusters.iter().map(|nodes| nodes.len() * (nodes.len() - 1) / 2).sum();
            assert!(record.len() <= row.cell("budget").parse().unwrap(), "{name}");
            assert!(pairs < row.cell("best_pairs").parse().unwrap(), "{name}");
        }
    }
}
