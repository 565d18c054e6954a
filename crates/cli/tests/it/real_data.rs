//! The paper's numbers, on the paper's networks.

use std::collections::HashMap;

use crate::support::{Scratch, data, in_repository, number, stdout};

type Row = HashMap<String, String>;

const WORM: &str = "$DATA/celegans/celegans_connectome_multiplex.edges --layers 1,2 --nodes shared";

fn table(path: &str) -> Vec<Row> {
    let mut reader = csv::Reader::from_path(in_repository(&format!("datasets/{path}"))).unwrap();
    reader.deserialize().map(Result::unwrap).collect()
}

fn figure(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

/// The file and flags that give the network of a published row.
fn network(row: &Row) -> String {
    let folder = format!("{}/", row["dataset"]);
    let is_it = |file: &&Row| file["holds"] == "edges" && file["file"].starts_with(&folder);
    let file = table("catalogue.csv").iter().find(is_it).unwrap()["file"].clone();
    format!("$DATA/{file} --layers {} --nodes {}", row["layers"], row["node_rule"])
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn each_row_of_table_1_loads_and_is_dismantled_and_verified() {
    data();
    let scratch = Scratch::new();
    let rows = table("duplexes.csv");
    let rows = Vec::from_iter(rows.iter().filter(|row| !row["paper_q"].is_empty()));
    assert_eq!(rows.len(), 14);
    for row in rows {
        let network = network(row);
        let result = scratch.json(&format!("dismantle {network} --effort fast"));
        assert_eq!(number(&result["nodes"]), figure(row, "nodes"), "{network}");
        assert_eq!(number(&result["max_cluster"]), figure(row, "max_cluster"), "{network}");
        assert!(number(&result["q"]) <= figure(row, "paper_q") + 0.01, "{network}: {result}");
        scratch.write("set.json", result.to_string());
        assert_eq!(
            scratch.json(&format!("verify {network} --set set.json"))["size"],
            result["size"]
        );
    }
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn annealing_gives_the_papers_q_in_all_four_views() {
    data();
    let scratch = Scratch::new();
    for row in table("published/table1.csv")
        .iter()
        .filter(|row| ["us-air", "celegans"].contains(&&*row["dataset"]))
    {
        let report = scratch
            .json(&format!("compare {} --method sa --beta-step 1e-5 --replicas 2", network(row)));
        for (view, column) in ["q_M", "q_A", "q_B", "q_S"].into_iter().enumerate() {
            let (ours, published) = (number(&report["views"][view]["q"]), figure(row, column));
            assert!(
                (ours - published).abs() <= 0.02,
                "{}: {column} is {ours}, not {published}",
                network(row)
            );
        }
    }
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn dismantle_names_the_neurons_and_json_keeps_their_ids() {
    data();
    let scratch = Scratch::new();
    let line = format!("dismantle {WORM} --method hda");
    assert!(stdout(&scratch.run(&line).success()).contains("AVAL"));
    let result = scratch.json(&line);
    assert!(
        result["removed"].as_array().unwrap().iter().all(|id| id
            .as_str()
            .unwrap()
            .parse::<u32>()
            .is_ok())
    );
    assert!(result["names"].as_array().unwrap().contains(&"AVAL".into()));
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn the_higgs_layers_are_dismantled_from_one_file_each() {
    data();
    let layers =
        ["retweet", "mention"].map(|name| format!("$DATA/higgs/higgs-{name}_network.edgelist.gz"));
    let (scratch, network) = (Scratch::new(), format!("{} --nodes shared", layers.join(" ")));
    let result = scratch.json(&format!("dismantle {network} --effort fast"));
    assert_eq!(result["nodes"], 67_977);
    scratch.write("set.json", result.to_string());
    assert_eq!(scratch.json(&format!("verify {network} --set set.json"))["size"], result["size"]);
}

#[test]
#[ignore = "takes a minute or more"]
fn slow_auto_dismantles_a_hundred_thousand_nodes() {
    let scratch = Scratch::new();
    let instance = in_repository("datasets/instances/er-100000-k5.edges.gz");
    std::fs::copy(instance, scratch.path("er.edges.gz")).unwrap();
    assert!(number(&scratch.json("dismantle er.edges.gz")["q"]) <= 0.19);
}

#[test]
fn the_scores_match_figure_1_before_and_after_reinsertion() {
    let scratch = Scratch::new();
    std::fs::copy(
        in_repository("datasets/instances/er-10000-k5.edges.gz"),
        scratch.path("er.edges.gz"),
    )
    .unwrap();
    for row in table("published/fig1.csv").iter().filter(|row| row["method"] != "sa") {
        for (flag, column) in [("", "q"), ("--reinsert", "q_after_reinsertion")] {
            let result =
                scratch.json(&format!("dismantle er.edges.gz --method {} {flag}", row["method"]));
            let (ours, published) = (number(&result["q"]), figure(row, column));
            assert!(
                (ours - published).abs() <= 0.015,
                "{} {flag}: {ours}, not {published}",
                row["method"]
            );
        }
    }
}
