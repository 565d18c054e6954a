//! The sets under `results/records/`.

use plexcut::MaxCluster;
use plexcut_benches::real::Row;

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
