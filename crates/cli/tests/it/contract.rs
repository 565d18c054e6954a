//! The flags, JSON keys and exit codes that scripts are written against.

use serde_json::{Value, json};

use crate::support::{BOW_TIE, COMMANDS, Scratch, in_repository, number, parse, stderr, stdout};

const METHODS: [&str; 11] = [
    "auto --effort fast",
    "hd",
    "hda",
    "ci",
    "ei",
    "sa --beta-step 1e-3",
    "emd",
    "dci",
    "dciz",
    "pareto",
    "random",
];

fn assert_holds(object: &Value, expected: Value) {
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&object[key], value, "{key} in {object}");
    }
}

#[test]
fn info_counts_nodes_layers_and_the_largest_cluster() {
    let layer =
        |name| json!({"id": name, "name": name, "nodes": 5, "edges": 6, "largest_component": 5});
    let pair =
        json!({"layers": ["rail", "road"], "shared_edges": 6, "overlap": 1.0, "correlation": 1.0});
    let expected = json!({"nodes": 5, "layers": [layer("rail"), layer("road")], "pairs": [pair], "largest_cluster": 5, "max_cluster": 2, "combinations": [], "complete": true, "interrupted": false, "notes": []});
    assert_eq!(Scratch::new().json("info bow.csv"), expected);
}

#[test]
fn dismantle_gives_the_set_and_its_proof() {
    let result = Scratch::new().json("dismantle bow.csv --seed 9 --replicas 3 --prove");
    assert_holds(
        &result,
        json!({
            "nodes": 5, "max_cluster": 2, "method": "auto", "seed": 9, "size": 1, "q": 0.2,
            "largest_cluster": 2, "removed": ["hub"], "sizes": [1, 1, 1], "lower_bound": 1, "gap": 0,
            "minimal": true, "optimal": true, "repaired": false, "interrupted": false,
        }),
    );
    assert!(number(&result["seconds"]) >= 0.0);
}

#[test]
fn a_person_gets_the_reading_the_cap_and_the_names() {
    let text = stdout(&Scratch::new().run("dismantle bow.csv").success());
    for part in
        ["bow.csv", "5 nodes in 2 layers (rail, road)", "is 2 nodes", "Remove 1 node", "\n  hub\n"]
    {
        assert!(text.contains(part), "{part:?} is not in\n{text}");
    }
}

#[test]
fn verify_exits_1_for_a_set_that_fails() {
    let scratch = Scratch::new();
    scratch.write("good.txt", "hub\n");
    scratch.write("bad.txt", "a\n");
    assert_holds(
        &scratch.json("verify bow.csv --set good.txt"),
        json!({"valid": true, "size": 1, "largest_cluster": 2}),
    );
    let bad = scratch.run("verify bow.csv --set bad.txt --json").code(1);
    assert_holds(&parse(&bad), json!({"valid": false, "size": 1, "largest_cluster": 4}));
    scratch.run("verify bow.csv --set bad.txt --max-cluster 80%").success();
    let protected = scratch.run("verify bow.csv --set good.txt --protect good.txt --json").code(1);
    assert_holds(&parse(&protected), json!({"valid": false, "protected": ["hub"]}));
}

#[test]
fn verify_notes_a_set_that_was_found_under_other_flags() {
    let scratch = Scratch::new();
    scratch.write("set.json", scratch.json("dismantle bow.csv --max-cluster 3").to_string());
    let notes = |flags| stderr(&scratch.run(&format!("verify bow.csv --set set.json {flags}")));
    assert!(notes("").contains("5 nodes and a cap of 3"));
    assert_eq!(notes("--max-cluster 3"), "");
}

#[test]
fn curve_replays_an_order_and_says_when_it_ends_early() {
    let scratch = Scratch::new();
    scratch.write("order.txt", "hub\na\nc\n");
    let expected =
        json!({"largest": [5, 2, 2, 1], "audc": 0.2, "complete": true, "removals_to_cap": 1});
    assert_holds(&scratch.json("curve bow.csv --order order.txt"), expected);
    scratch.write("short.txt", "a\n");
    let short = scratch.run("curve bow.csv --order short.txt --json").success();
    assert_holds(
        &parse(&short),
        json!({"largest": [5, 4], "audc": 0.16, "complete": false, "removals_to_cap": null}),
    );
    assert!(stderr(&short).contains("only up to its end"));
}

#[test]
fn every_method_gives_a_set_that_verifies_and_one_answer_at_any_thread_count() {
    let scratch = Scratch::with_duplex(150);
    for method in METHODS {
        let run = |threads| {
            scratch.json(&format!(
                "dismantle er.plex --method {method} --replicas 5 --threads {threads}"
            ))
        };
        let (one, three) = (run(1), run(3));
        assert_holds(&one, json!({"removed": three["removed"], "sizes": three["sizes"]}));
        scratch.write("set.json", one.to_string());
        let expected =
            json!({"valid": true, "size": one["size"], "largest_cluster": one["largest_cluster"]});
        assert_holds(&scratch.json("verify er.plex --set set.json"), expected);
    }
}

#[test]
fn a_set_is_listed_so_that_its_curve_falls_early() {
    let scratch = Scratch::new();
    // Node a has the most edges, but c splits the larger part.
    let edges = "a 1\na 2\na 3\nc 4\n4 5\n5 6\nc 7\n7 8\n8 9\n";
    scratch.write("two.txt", edges);
    assert_eq!(
        scratch.json("dismantle two.txt --format edges --max-cluster 3")["removed"],
        json!(["c", "a"])
    );
}

#[test]
fn every_ranking_replays_to_its_own_curve_and_area() {
    let scratch = Scratch::with_duplex(100);
    for method in METHODS.into_iter().chain(["hda --reinsert"]) {
        let ranking = scratch.json(&format!("rank er.plex --method {method} --costs degree"));
        scratch.write("order.json", ranking.to_string());
        let curve = scratch.json("curve er.plex --order order.json --costs degree");
        assert_holds(
            &curve,
            json!({"largest": ranking["largest"], "audc": ranking["audc"], "complete": true}),
        );
        let largest = ranking["largest"].as_array().unwrap();
        assert!(number(&largest[largest.len() - 2]) > 1.0, "{method} goes on past its end");
    }
}

#[test]
fn views_and_node_rules_shape_the_network() {
    let scratch = Scratch::new();
    scratch.write("more.csv", format!("{BOW_TIE}d,e,rail\nf,g,air\n"));
    let info = |flags| scratch.json(&format!("info more.csv {flags}"));
    assert_holds(&info(""), json!({"nodes": 8, "largest_cluster": 1}));
    assert_holds(&info("--layers rail,road"), json!({"nodes": 8, "largest_cluster": 5}));
    assert_holds(&info("--layers rail,road --nodes active"), json!({"nodes": 6}));
    assert_holds(&info("--layers rail,road --nodes shared --view layer:rail"), json!({"nodes": 5}));
    assert_holds(&info("--view layer:air"), json!({"nodes": 8, "largest_cluster": 2}));
    assert_holds(&info("--view aggregate"), json!({"nodes": 8, "largest_cluster": 6}));
}

#[test]
fn compare_measures_each_view_against_the_multiplex() {
    let report = Scratch::new().json("compare bow.csv --replicas 2");
    let views = report["views"].as_array().unwrap();
    assert_eq!(views.len(), 4);
    for (view, name) in views.iter().zip(["multiplex", "layer:rail", "layer:road", "aggregate"]) {
        let expected = json!({"view": name, "q": 0.2, "relative_error": 0.0, "self_consistency": 1.0, "f1": 1.0});
        assert_holds(view, expected);
    }
}

#[test]
fn methods_treats_an_own_order_as_it_does_a_score() {
    let scratch = Scratch::with_duplex(300);
    scratch.run("rank er.plex --method hda --out ranked").success();
    let rows = |flags: &str| {
        let line = format!("methods er.plex --method hda --order ranked/order.txt {flags}");
        let report = scratch.json(&line);
        [0, 1].map(|at| report["methods"][at].clone())
    };
    let [hda, own] = rows("");
    assert_eq!((&hda["size"], &hda["audc"]), (&own["size"], &own["audc"]));

    let plain = own["size"].as_f64().unwrap();
    let [hda, own] = rows("--reinsert --replicas 8");
    let mean = |row: &serde_json::Value| row["size_spread"]["mean"].as_f64().unwrap();
    // The file holds one draw of the ties that each replica of hda breaks anew.
    let near = 4.0 * hda["size_spread"]["deviation"].as_f64().unwrap();
    assert!((mean(&own) - mean(&hda)).abs() < near && plain - mean(&hda) > near, "{own} {hda}");
    let sizes =
        scratch.json("dismantle er.plex --method hda --reinsert --replicas 8")["sizes"].clone();
    let sizes: Vec<f64> = serde_json::from_value(sizes).unwrap();
    assert_eq!(mean(&hda), sizes.iter().sum::<f64>() / 8.0);
    let variance = sizes.iter().map(|size| (size - mean(&hda)).powi(2)).sum::<f64>() / 7.0;
    assert!((hda["size_spread"]["deviation"].as_f64().unwrap() - variance.sqrt()).abs() < 1e-9);
    assert_eq!(own["audc_spread"]["runs"], 8);
    let summary = stdout(&scratch.run("methods er.plex --method hda --replicas 3").success());
    assert!(summary.contains("mean size") && summary.contains("best of 3 replicas"), "{summary}");
}

#[test]
fn an_own_order_may_not_remove_protected_nodes_either() {
    let scratch = Scratch::new();
    scratch.write("mine.txt", "hub\na\nb\nc\nd\n");
    scratch.write("keep.txt", "hub\n");
    let report = scratch.json("methods bow.csv --method hd --order mine.txt --protect keep.txt");
    assert_eq!(report["methods"][1]["size"], 3);
    assert!(report["notes"][0].as_str().unwrap().contains("passed over its protected nodes"));
}

#[test]
fn methods_sets_an_own_order_beside_the_others() {
    let scratch = Scratch::new();
    scratch.write("mine.txt", "a\nhub\nc\n");
    let report = scratch.json("methods bow.csv --method auto,hd --order mine.txt --out out");
    assert_holds(&report["methods"][0], json!({"method": "auto", "size": 1, "audc": 0.2}));
    assert_holds(&report["methods"][1], json!({"method": "hd", "size": 1}));
    assert_holds(&report["methods"][2], json!({"method": "mine.txt", "size": 2, "audc": 0.28}));
    assert!(scratch.read("out/curves.svg").contains("mine.txt"));
    assert_eq!(scratch.json("methods bow.csv")["methods"].as_array().unwrap().len(), 13);
}

#[test]
fn costs_and_protection_steer_the_set() {
    let scratch = Scratch::new();
    scratch.write("costs.csv", "id,cost\nhub,10\na,1\nb,1\nc,1\nd,2.5\n");
    let cheapest = json!({"size": 3, "cost": 3});
    assert_holds(&scratch.json("dismantle bow.csv --costs costs.csv"), cheapest);
    scratch.write("keep.txt", "hub\n");
    for method in METHODS {
        let result = scratch
            .json(&format!("dismantle bow.csv --protect keep.txt --method {method} --reinsert"));
        assert_eq!(result["size"], 3, "{method}");
        assert!(!result["removed"].as_array().unwrap().contains(&json!("hub")), "{method}");
    }
    scratch.write("keep.txt", "hub\na\n");
    let ranking = scratch.run("rank bow.csv --protect keep.txt --json").success();
    assert_eq!(parse(&ranking)["largest"], json!([5, 4, 3, 2]));
    assert!(stderr(&ranking).contains("only protected nodes"));
}

#[test]
fn lists_may_name_nodes_that_the_node_rule_left_out() {
    let scratch = Scratch::new();
    scratch.write("more.csv", format!("{BOW_TIE}d,aa,rail\n"));
    let costs = "id,cost\nhub,10\na,1\nb,1\nc,1\nd,2.5\n";
    for table in [costs.to_owned(), format!("{costs}aa,7\n")] {
        scratch.write("costs.csv", table);
        assert_eq!(scratch.json("dismantle more.csv --nodes shared --costs costs.csv")["cost"], 3);
    }
    scratch.write("keep.txt", "aa\nhub\n");
    let run = scratch.run("dismantle more.csv --nodes shared --protect keep.txt --json").success();
    assert_eq!(parse(&run)["size"], 3);
    assert!(stderr(&run).contains("skipped 1 of its 2 nodes"));
}

#[test]
fn a_network_under_the_cap_gets_the_empty_set_from_every_method() {
    let scratch = Scratch::new();
    for method in METHODS {
        let run = scratch
            .run(&format!("dismantle bow.csv --max-cluster 5 --method {method} --json"))
            .success();
        assert_holds(
            &parse(&run),
            json!({"removed": [], "size": 0, "largest_cluster": 5, "optimal": true}),
        );
        assert!(stderr(&run).contains("nothing needs removing"));
    }
}

#[test]
fn a_flag_that_the_method_does_not_use_gets_a_note() {
    let scratch = Scratch::new();
    for flag in [
        "--beta-step 0.1",
        "--radius 2",
        "--batch 2",
        "--candidates 5",
        "--minus-one true",
        "--effort fast",
    ] {
        let notes =
            stderr(&scratch.run(&format!("dismantle bow.csv --method hd {flag}")).success());
        let note = format!("{} has no effect on hd", flag.split(' ').next().unwrap());
        assert_eq!(notes.matches(&note).count(), 1, "{notes}");
    }
    let notes =
        stderr(&scratch.run("methods bow.csv --method hd,ci --radius 2 --candidates 5").success());
    assert!(notes.contains("--candidates") && !notes.contains("--radius has"), "{notes}");
}

#[test]
fn a_schedule_too_short_is_repaired_and_says_so() {
    let scratch = Scratch::with_duplex(200);
    let run = scratch.run("dismantle er.plex --view aggregate --max-cluster 1 --method sa --beta-step 1e-3 --json").success();
    assert_holds(&parse(&run), json!({"repaired": true, "largest_cluster": 1}));
    assert!(stderr(&run).contains("repaired"));
}

#[test]
fn a_time_limit_still_gives_a_checked_set() {
    let scratch = Scratch::with_duplex(500);
    for method in ["auto --effort strong", "sa --beta-step 1e-11"] {
        let result = scratch
            .json(&format!("dismantle er.plex --method {method} --replicas 3 --time-limit 0.2"));
        assert!(number(&result["largest_cluster"]) <= 22.0);
        assert_eq!(result["interrupted"], false);
    }
}

#[test]
fn convert_keeps_the_network_and_so_the_answer() {
    let scratch = Scratch::with_duplex(200);
    let answer = |file: &str| {
        let result = scratch.json(&format!("dismantle {file} --method hda"));
        json!([result["nodes"], result["removed"]])
    };
    for file in ["er.edges", "er.csv.gz", "er.mpx", "er.graphml", "again.plex"] {
        scratch.run(&format!("convert er.plex -o {file}")).success();
        assert_eq!(answer(file), answer("er.plex"), "{file}");
    }
}

#[test]
fn a_file_as_a_spreadsheet_saves_it_gives_the_clean_files_answer() {
    let scratch = Scratch::new();
    let saved = |text: &str| {
        let text = format!("\u{feff}{}", text.replace(',', ";").replace('\n', "\r\n"));
        Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))
    };
    scratch.write("saved.csv", saved(&BOW_TIE.replace("hub", "Zürich")));
    scratch.write("set.csv", saved("Zürich\n"));
    assert_eq!(scratch.json("dismantle saved.csv")["removed"], json!(["Zürich"]));
    assert_eq!(scratch.json("verify saved.csv --set set.csv")["valid"], true);
}

#[test]
fn several_files_are_one_layer_each() {
    let scratch = Scratch::new();
    scratch.write("rail.txt", "1 2\n2 3\n3 4\n4 5\n");
    scratch.write("road.txt", "1 2\n2 3\n3 1\n4 5\n");
    assert_holds(
        &scratch.json("info rail.txt road.txt"),
        json!({"nodes": 5, "largest_cluster": 3}),
    );
    assert_eq!(scratch.json("info rail.txt road.txt --view layer:rail")["largest_cluster"], 5);
}

#[test]
fn a_network_may_come_from_standard_input() {
    let scratch = Scratch::new();
    let piped = stdout(&scratch.run("convert bow.csv -o - --to csv").success());
    let run = assert_cmd::Command::from(scratch.command("dismantle - --json"))
        .write_stdin(piped)
        .assert();
    assert_eq!(parse(&run.success())["removed"], json!(["hub"]));
}

#[test]
fn the_example_is_what_the_generator_makes() {
    let scratch = Scratch::new();
    scratch.run("generate scale-free --size 200 --mean-degree 6 --seed 1 -o example.csv").success();
    let example = std::fs::read_to_string(in_repository("datasets/example.csv")).unwrap();
    assert!(example.lines().eq(scratch.read("example.csv").lines()));
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    let scratch = Scratch::new();
    for command in COMMANDS.into_iter().chain([""]) {
        assert!(stdout(&scratch.run(&format!("{command} --help")).success()).contains("Examples:"));
    }
    assert!(stdout(&scratch.run("completions bash").success()).contains("--max-cluster"));
}
