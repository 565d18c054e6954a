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
