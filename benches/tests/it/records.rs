//! The sets under `results/records/`.

use plexcut::MaxCluster;
use plexcut_benches::real::Duplex;

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn each_record_is_valid_and_no_larger_than_its_reference() {
    for duplex in Duplex::all("best_known.csv").unwrap() {
        let network = duplex.load().unwrap();
        let record = network.read_set(duplex.record()).unwrap().values;
        let verdict = plexcut::verify(&network, &record, MaxCluster::default()).unwrap();
        assert!(verdict.valid, "{}", duplex.name());
        assert!(verdict.size <= duplex.cell("best_known").parse().unwrap(), "{}", duplex.name());
    }
}
