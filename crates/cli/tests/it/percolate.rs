//! Random failure.

use serde_json::{Value, json};

use crate::support::{Scratch, number};

fn at(report: &Value, key: &str, p: f64) -> f64 {
    let position = report["p"].as_array().unwrap().iter().position(|own| own == p);
    number(&report[key][position.unwrap()])
}

#[test]
fn one_seed_gives_one_answer_on_any_threads() {
    let scratch = Scratch::with_duplex(300);
    for fail in ["nodes", "edges"] {
        let run = |flags| {
            let mut report =
                scratch.json(&format!("percolate er.plex --fail {fail} --samples 40 {flags}"));
            report["seconds"].take();
            report
        };
        let report = run("--threads 1");
        assert_eq!(report, run("--threads 3"));
        assert_ne!(report["largest"], run("--seed 2")["largest"]);
        assert!((number(&report["threshold"]) - 2.4554 / 5.0).abs() < 0.06);
        assert_eq!((&report["samples"], at(&report, "deviation", 1.0)), (&json!(40), 0.0));
    }
}

#[test]
fn all_views_are_drawn_together_with_their_attacks() {
    let scratch = Scratch::with_duplex(300);
    let report = scratch.json("percolate er.plex --samples 20 --all-views --attack hda --out out");
    let views = report["views"].as_array().unwrap();
    assert_eq!((views.len(), &views[0]["largest"]), (4, &report["largest"]));
    for view in views {
        let name = view["view"].as_str().unwrap();
        let alone = scratch.json(&format!("percolate er.plex --samples 20 --view {name}"));
        assert_eq!(view["largest"], alone["largest"]);
        let set = scratch.json(&format!("dismantle er.plex --method hda --view {name}"));
        assert_eq!(view["attack"]["size"], set["size"]);
        assert!(number(&view["attack"]["p"]) > number(&view["p_at_cap"]));
        assert!(scratch.read("out/percolation.svg").contains(name));
        let row = format!("{name},{},", view["threshold"]);
        assert!(scratch.read("out/thresholds.csv").contains(&row));
    }
    let points: usize = views.iter().map(|view| view["p"].as_array().unwrap().len()).sum();
    assert_eq!(scratch.read("out/percolation.csv").lines().count(), 1 + points);
    assert_eq!(scratch.read("out/settings.json").parse::<Value>().unwrap()["attack"], "hda");
}

#[test]
fn protected_nodes_never_fail() {
    let scratch = Scratch::new();
    scratch.write("keep.txt", "a\nb\nhub\n");
    let report = scratch.json("percolate bow.csv --samples 9 --protect keep.txt --attack hd");
    assert_eq!((at(&report, "largest", 0.0), at(&report, "largest", 0.5)), (0.6, 0.8));
    assert_eq!((&report["p_at_cap"], &report["attack"]), (&Value::Null, &Value::Null));
    assert!(report["notes"][0].as_str().unwrap().contains("protected nodes alone"));
}

#[test]
fn a_time_limit_gives_the_samples_so_far() {
    let report = Scratch::new().json("percolate bow.csv --samples 1000000000 --time-limit 0.01");
    let note = format!("out of time after {} of 1000000000 samples", report["samples"]);
    assert_eq!(report["notes"], json!([note]));
}

#[test]
fn nothing_to_break_is_an_answer_and_bad_flags_are_errors() {
    let scratch = Scratch::new();
    scratch.run("generate er --size 4 --mean-degree 0 --layers 3 -o empty.plex").success();
    for fail in ["nodes", "edges"] {
        let report =
            scratch.json(&format!("percolate empty.plex --fail {fail} --samples 3 -o out"));
        assert_eq!((&report["threshold"], at(&report, "largest", 1.0)), (&Value::Null, 0.25));
        assert!(report["notes"][0].as_str().unwrap().starts_with("there is no threshold"));
    }
    scratch.refuses("percolate bow.csv --samples 0", &["--samples", "1 or more"]);
    scratch.refuses("percolate bow.csv --samples 99999999999", &["--samples", "from 1 to"]);
    scratch.refuses("percolate bow.csv --fail links", &["--fail", "nodes, edges"]);
    scratch
        .refuses("percolate bow.csv --fail edges --attack ci", &["ci chooses only nodes", "hda"]);
    scratch.refuses("percolate bow.csv --all-views --view aggregate", &["leave --view out"]);
}

#[test]
fn methods_shows_random_as_the_mean() {
    let scratch = Scratch::new();
    let row = &scratch.json("methods bow.csv --method random")["methods"][0];
    // Within the cap of 2 as soon as the hub goes, or three others: (1 + 2 + 3 + 3 + 3) / 5 removals.
    assert!((number(&row["cost"]) - 2.4).abs() < 0.03, "{row}");
    assert_eq!(row["size"], 2);
}
