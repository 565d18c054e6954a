//! `attack` and `defend`.

use serde_json::{Value, json};

use crate::support::{Scratch, number, stdout};

/// The `keys` of each of `rows`.
fn columns(rows: &Value, keys: &[&str]) -> Value {
    let row = |row: &Value| Value::from_iter(keys.iter().map(|&key| row[key].clone()));
    rows.as_array().unwrap().iter().map(row).collect()
}

#[test]
fn every_budget_gets_an_answer_and_the_odd_ones_a_note() {
    let scratch = Scratch::new();
    let report = scratch.json("attack bow.csv --budget 9,0,1,20%,3");
    let expected = json!([[0, 0, 5, true], [1, 1, 2, true], [3, 3, 1, true], [9, 5, 0, true]]);
    assert_eq!(columns(&report["attacks"], &["budget", "cost", "after", "optimal"]), expected);
    assert_eq!((&report["before"], &report["attacks"][1]["removed"]), (&json!(5), &json!(["hub"])));
    let notes = report["notes"].to_string();
    assert!(notes.contains("0 pays for no node") && notes.contains("9 pays for every node"));

    scratch.write("costs.csv", "id,cost\nhub,0.3\na,0.1\nb,0.2\nc,5\nd,5\n");
    let report =
        scratch.json("attack bow.csv --budget 0.05,0.2,0.3 --costs costs.csv --measure pairs");
    assert_eq!(columns(&report["attacks"], &["after"]), json!([[10], [6], [2]]));
    assert!(report["notes"].to_string().contains("the cheapest costs 0.1"));

    scratch.write("safe.txt", "hub\n");
    let report = scratch.json("attack bow.csv --budget 100% --protect safe.txt");
    assert_eq!(columns(&report["attacks"], &["size", "after"]), json!([[4, 1]]));
}

#[test]
fn a_network_with_nothing_to_break_gets_an_answer() {
    let scratch = Scratch::new();
    scratch.write("apart.csv", "from,to,layer\na,b,rail\nc,d,road\n");
    for command in ["attack", "defend --harden 1"] {
        let report =
            scratch.json(&format!("{command} apart.csv --budget 2 --measure pairs --out out"));
        assert_eq!(report["before"], 0);
        assert!(report["notes"].to_string().contains("no two nodes share"));
    }
}

#[test]
fn a_budget_that_means_nothing_is_refused() {
    let scratch = Scratch::new();
    scratch.refuses("attack bow.csv", &["--budget"]);
    for budget in ["-1", "nan", "120%", "many"] {
        scratch.refuses(&format!("attack bow.csv --budget {budget}"), &["is no budget"]);
    }
    scratch.refuses("attack bow.csv --budget 0.01", &["no whole number", "1%"]);
    scratch.refuses("defend bow.csv --harden 1 --budget 1,2", &["one --budget"]);
}

#[test]
fn the_files_hold_each_single_loss_and_explain_agrees_with_them() {
    let scratch = Scratch::new();
    scratch.run("attack bow.csv --budget 1 --measure pairs --out out").success();
    let singles = "id,name,after,loss\nhub,hub,2,8\na,a,6,4\nb,b,6,4\nc,c,6,4\nd,d,6,4\n";
    assert_eq!(scratch.read("out/single_losses.csv"), singles);
    assert!(
        scratch.read("out/baselines.csv").starts_with("budget,by_degree,at_random\n0,10,10\n1,2,")
    );
    let page = scratch.read("out/report.html");
    assert!(
        ["playback-data", "random loss", "removal by degree"]
            .iter()
            .all(|part| page.contains(part))
    );

    let why = scratch.json("explain bow.csv --set out/result.json");
    let measures = ["largest_cluster_before", "largest_cluster", "pairs_before", "pairs"];
    assert_eq!(columns(&json!([why]), &measures), json!([[5, 2, 10, 2]]));
}

#[test]
fn a_defence_that_no_attack_can_pass_is_an_answer() {
    let scratch = Scratch::new();
    let report = scratch.json("defend bow.csv --harden 1,9 --budget 1 --out out");
    let keys = ["harden", "after", "after_hubs", "optimal"];
    assert_eq!(columns(&report["defences"], &keys), json!([[1, 4, 4, true], [9, 5, 5, true]]));
    assert_eq!(columns(&json!([report]), &["undefended", "after", "removed"]), json!([[2, 5, []]]));
    assert_eq!(scratch.read("out/hardened.txt").lines().count(), 5);
}

#[test]
fn a_searched_defence_claims_no_proof_and_goes_on_from_its_checkpoints() {
    let scratch = Scratch::with_duplex(80);
    let line = "defend er.plex --harden 3 --budget 7 --effort fast --replicas 2 --out out";
    let first = scratch.json(&format!("{line} --threads 1"));
    assert!(number(&first["undefended"]) <= number(&first["after_hubs"]));
    assert!(number(&first["after_hubs"]) <= number(&first["after"]));
    let again = scratch.json(line);
    assert!(again["notes"].to_string().contains("had finished 2 of"));
    assert_eq!(again["defences"], first["defences"]);
    assert!(stdout(&scratch.run(line).success()).contains("A better attack may exist"));
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn the_known_attacks_on_real_networks_are_met() {
    let worm = "$DATA/celegans/celegans_connectome_multiplex.edges --layers 2,3 --nodes shared";
    let grid = "$DATA/one-layer/opsahl-powergrid.gt.xz";
    for (network, budgets, known) in [
        (worm, "1,2,10,20,30", &[253.0, 249.0, 216.0, 182.0, 101.0][..]),
        (grid, "1,5,8", &[4835.0, 4054.0, 2617.0]),
    ] {
        let report = Scratch::new().json(&format!("attack {network} --budget {budgets}"));
        for (attack, &known) in report["attacks"].as_array().unwrap().iter().zip(known) {
            assert!(number(&attack["after"]) <= known, "{network}: {attack}");
        }
    }
}
