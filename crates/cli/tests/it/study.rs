//! Null models, stability, and generators with controls.

use serde_json::{Value, json};

use crate::support::{Scratch, number, stderr};

fn is_near(value: &Value, expected: f64, tolerance: f64) -> bool {
    (number(value) - expected).abs() <= tolerance
}

#[test]
fn generate_sets_mean_degrees_overlap_and_correlation_and_info_agrees() {
    let scratch = Scratch::new();
    for (flags, overlap, correlation) in [
        ("er --mean-degree 5 --overlap 1", 1.0, 1.0),
        ("er --mean-degree 5 --overlap 0", 0.0, 1.0),
        ("er --mean-degree 5 --correlation -0.5", 0.0, -0.5),
        ("er --mean-degree 4,8 --overlap 0.4 --correlation 0.3", 0.4, 0.3),
        ("scale-free --mean-degree 5 --layers 3 --overlap 0.2 --correlation 0", 0.2, 0.0),
    ] {
        let made = scratch.json(&format!("generate {flags} --size 2000 -o made.plex"));
        for (at, pair) in made["pairs"].as_array().unwrap().iter().enumerate() {
            assert!(is_near(&pair["overlap"], overlap, 0.01), "{flags}: {pair}");
            assert!(is_near(&pair["correlation"], correlation, 0.01), "{flags}: {pair}");
            assert_eq!(&scratch.json("info made.plex")["pairs"][at], pair);
        }
    }
    let made = scratch
        .json("generate scale-free --size 2000 --mean-degree 4,9,2 --same-hubs -o made.plex");
    for (at, edges) in [4000.0, 9000.0, 2000.0].into_iter().enumerate() {
        assert!(is_near(&made["layers"][at]["edges"], edges, 300.0), "{made}");
    }
    assert!(number(&made["pairs"][0]["correlation"]) > 0.3);
}

#[test]
fn the_configuration_model_has_the_degrees_of_its_table() {
    let scratch = Scratch::new();
    scratch.write("degrees.csv", "rail,road\n3,1\n2,1\n2,2\n1,2\n0,2\n");
    scratch.run("generate configuration --degrees degrees.csv -o made.plex").success();
    let found = scratch.json("stability made.plex --method hd --replicas 1");
    for (id, degrees) in [("1", [3, 1]), ("3", [2, 2]), ("5", [0, 2])] {
        let at = found["order"].as_array().unwrap().iter().position(|node| node == id).unwrap();
        assert_eq!(json!([found["degrees"][0][at], found["degrees"][1][at]]), json!(degrees));
    }
}

#[test]
fn impossible_networks_are_refused() {
    let scratch = Scratch::new();
    for (table, word) in [
        ("1\n1\n1\n", "odd"),
        ("3\n3\n1\n1\n", "no graph"),
        ("5\n1\n", "degree of 5"),
        ("1,1\n1\n", "line 2"),
        ("1\n-1\n", "line 2"),
        ("id,degree\n1,1\n2,1\n", "holds the nodes"),
        ("", "no rows"),
    ] {
        scratch.write("degrees.csv", table);
        scratch.refuses("generate configuration --degrees degrees.csv -o made.csv", &[word]);
    }
    for (flags, word) in [
        ("er --mean-degree 5 --overlap 1.5", "from 0 to 1"),
        ("er --mean-degree 5 --correlation -2", "from -1 to 1"),
        ("er --mean-degree 5 --overlap 0.9 --correlation -1", "lower --overlap"),
        ("er --mean-degree 150 --overlap 0", "raise --overlap"),
        ("er --mean-degree 0.2 --correlation -0.9", "allow a correlation from"),
        ("er --mean-degree 0 --correlation 0.5", "one degree"),
        ("er --mean-degree 5 --layers 1 --overlap 0.5", "two layers"),
        ("er --mean-degree 5,6 --layers 3", "--layers"),
        ("relabel --mean-degree 5 --alpha 0.1 --overlap 0.5", "copies"),
    ] {
        scratch.refuses(&format!("generate {flags} --size 200 -o made.csv"), &[word]);
    }
    scratch.refuses("shuffle bow.csv --view aggregate --keep layers -o made.csv", &["one layer"]);
    scratch.refuses("shuffle bow.csv --keep degrees -o bow.csv", &["bow.csv"]);
    scratch.refuses("stability bow.csv --drop 20", &["--drop", "0.2"]);
}

#[test]
fn shuffle_keeps_what_it_is_asked_to_and_says_where_it_is_stuck() {
    let scratch = Scratch::new();
    let twins = scratch.json("generate er --size 1000 --mean-degree 5 --overlap 1 -o twins.plex");
    for (keep, correlation) in [("degrees", 1.0), ("layers", 0.0)] {
        let made = scratch.json(&format!("shuffle twins.plex --keep {keep} -o null.plex"));
        assert_eq!(made["layers"], twins["layers"]);
        assert!(is_near(&made["pairs"][0]["overlap"], 0.0, 0.02), "{made}");
        assert!(is_near(&made["pairs"][0]["correlation"], correlation, 0.1), "{made}");
    }
    scratch.write("star.csv", "from,to,layer\nhub,a,air\nhub,b,air\nhub,c,air\n");
    let run = scratch.run("shuffle star.csv --keep degrees -o null.csv").success();
    assert!(stderr(&run).contains("can hardly be rewired"));
}

#[test]
fn stability_tells_a_bridge_from_a_hub() {
    // Three rings of 40 nodes. A hub has a spoke to each node of two, and a plain node joins the third.
    let ring = |name: char| {
        (0..40).map(move |at| {
            format!("{name}{at},{name}{}\n{name}{at},{name}{}\n", (at + 1) % 40, (at + 2) % 40)
        })
    };
    let spokes = (0..40).flat_map(|at| [format!("hub,a{at}\n"), format!("hub,b{at}\n")]);
    let edges = String::from_iter(ring('a').chain(ring('b')).chain(ring('c')).chain(spokes));
    let scratch = Scratch::new();
    scratch.write(
        "rings.csv",
        format!("from,to\n{edges}a0,bridge\na9,bridge\nc0,bridge\nc9,bridge\n"),
    );
    let flags = "rings.csv --max-cluster 40 --effort fast --replicas 6";
    let found = scratch.json(&format!("stability {flags} --drop 0.05 --out out"));
    let share =
        |condition: usize, at: usize| number(&found["conditions"][condition]["frequencies"][at]);
    assert_eq!(json!([found["order"][0], found["order"][1]]), json!(["hub", "bridge"]));
    assert_eq!([share(0, 0), share(2, 0), share(0, 1)], [1.0; 3]);
    assert!(share(2, 1) < 0.6);
    assert_eq!(found["conditions"].as_array().unwrap().len(), 3);
    assert_eq!(
        found["conditions"][0]["sizes"],
        scratch.json(&format!("dismantle {flags}"))["sizes"]
    );
    assert_eq!(scratch.read("out/stability.csv").lines().count(), 1 + 122);
    let alone = scratch.json(&format!("stability {flags} --drop 0.05 --threads 1"));
    assert_eq!(alone["conditions"], found["conditions"]);
}

#[test]
fn robustness_is_that_of_the_order_of_all_nodes() {
    let scratch = Scratch::with_duplex(60);
    let ranked = scratch.json("rank er.plex --method corehd");
    let mut order = Vec::from_iter(
        ranked["order"].as_array().unwrap().iter().map(|id| id.as_str().unwrap().to_owned()),
    );
    let rest = Vec::from_iter((1..=60).map(|id| id.to_string()).filter(|id| !order.contains(id)));
    order.extend(rest);
    scratch.write("all.txt", order.join("\n"));
    let whole = scratch.json("curve er.plex --order all.txt");
    let sum: f64 = whole["largest"].as_array().unwrap()[1..].iter().map(number).sum();
    assert_eq!([number(&ranked["robustness"]), number(&whole["robustness"])], [sum / 3600.0; 2]);
    scratch.write("short.txt", "1\n");
    assert!(scratch.json("curve er.plex --order short.txt")["robustness"].is_null());
}

#[test]
fn methods_over_graphs_is_the_mean_of_methods_on_each() {
    let scratch = Scratch::with_duplex(150);
    for (many, draw) in [
        ("--model er --size 150 --mean-degree 4,6", "generate er --size 150 --mean-degree 4,6"),
        ("er.plex --shuffle degrees", "shuffle er.plex --keep degrees"),
    ] {
        let flags = "--method hda,corehd --seed 5";
        let found = scratch.json(&format!("methods {many} {flags} --graphs 3 --out out"));
        let alone = [5, 6, 7].map(|seed| {
            scratch.run(&format!("{draw} --seed {seed} -o one.plex")).success();
            scratch.json(&format!("methods one.plex {flags}"))["methods"][1].take()
        });
        let row = &found["methods"][1];
        let mean = |key: &str| alone.iter().map(|own| number(&own[key])).sum::<f64>() / 3.0;
        assert!(is_near(&row["size_spread"]["mean"], mean("size"), 1e-9), "{row}");
        assert!(
            is_near(&row["audc"], mean("audc"), 1e-9)
                && is_near(&row["robustness"], mean("robustness"), 1e-9)
        );
        let scatter: f64 =
            alone.iter().map(|own| (number(&own["size"]) - mean("size")).powi(2)).sum();
        assert!(is_near(&row["size_spread"]["error"], (scatter / 6.0).sqrt(), 1e-9));
        assert_eq!(row["graphs"][2]["size"], alone[2]["size"]);

        let sets = scratch.read("out/sets.csv");
        let set = sets.lines().filter_map(|line| line.strip_prefix("corehd,7,")?.split(',').next());
        scratch.write("set.txt", Vec::from_iter(set).join("\n"));
        assert_eq!(scratch.json("verify one.plex --set set.txt")["size"], alone[2]["size"]);
        assert!(scratch.read("out/curves.svg").contains("fill-opacity"));
        assert!(scratch.read("out/curves.csv").contains("\ncorehd,10,"));
    }
    scratch.refuses("methods er.plex --graphs 3", &["--shuffle"]);
    scratch.refuses("methods er.plex --size 30", &["--model"]);
    scratch.refuses("methods er.plex --model er --size 30 --mean-degree 3", &["--model"]);
    scratch.refuses("methods --model er --size 30", &["--mean-degree"]);
}
