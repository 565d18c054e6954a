//! `--remove edges`.

use serde_json::json;

use crate::support::{Scratch, parse};

/// Two triangles with two bridges by rail and one by road. A line's length is its cost.
const BRIDGES: &str = "from,to,layer,length
a,b,rail,9\nb,c,rail,9\nc,a,rail,9\nx,y,rail,9\ny,z,rail,9\nz,x,rail,9\na,x,rail,1\nb,y,rail,2
a,b,road,9\nb,c,road,9\nc,a,road,9\nx,y,road,9\ny,z,road,9\nz,x,road,9\nz,c,road,5\n";

const ASKED: &str = "net.csv --remove edges --max-cluster 3";

fn bridges() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("net.csv", BRIDGES);
    scratch
}

#[test]
fn costs_and_protection_choose_the_layer_that_is_cut() {
    let scratch = bridges();
    scratch.write("keep.txt", "road z c\n");
    scratch.write("costs.csv", "layer,source,target,cost\nroad,z,c,7\n");
    let found = scratch.json(&format!("dismantle {ASKED}"));
    assert_eq!(found["removed_edges"], json!([["road", "c", "z"]]));
    let figures = ["size", "edges", "largest_cluster", "q", "removed"].map(|key| &found[key]);
    assert_eq!(json!(figures), json!([1, 15, 3, 1.0 / 15.0, null]));
    for (flags, cost) in [
        ("--cost-column length", 3),
        ("--costs net.csv", 3),
        ("--costs costs.csv --default-cost 2", 4),
        ("--protect keep.txt", 2),
        ("--protect-layers road", 2),
    ] {
        let found = scratch.json(&format!("dismantle {ASKED} {flags}"));
        scratch.write("set.json", found.to_string());
        scratch.run(&format!("verify {ASKED} {flags} --set set.json")).success();
        assert_eq!(found["size"], 2, "{flags}");
        assert_eq!(found["cost"], cost, "{flags}");
    }
}

#[test]
fn a_cost_column_is_found_in_each_layers_file_and_beside_a_node_table() {
    let scratch = Scratch::new();
    scratch.write("rail.csv", "from,to,type,km\na,b,main,1\nb,c,spur,2\n");
    scratch.write("rail_nodes.csv", "id,x,y\na,0,0\nb,0,1\nc,1,1\n");
    scratch.write("road.csv", "km,from,to\n4,a,b\n8,b,c\n");
    for (network, cost) in [
        ("rail.csv road.csv", 3),
        ("rail.csv road.csv --layers road", 12),
        ("rail.csv --layer-column none", 3),
    ] {
        let asked = format!("dismantle {network} --remove edges --cost-column km");
        assert_eq!(scratch.json(&asked)["cost"], cost, "{network}");
    }
    let merged = "dismantle rail.csv road.csv --view aggregate --remove edges --cost-column km";
    scratch.refuses(merged, &["merged from several layers", "give a file"]);
}

#[test]
fn a_table_of_edges_may_have_a_title_and_loses_no_row_as_a_header() {
    let scratch = Scratch::new();
    scratch.write("net.csv", "from,to\nS1,S3\nS3,S4\n");
    let asked = "verify net.csv --remove edges --set set.csv";
    scratch.write("set.csv", "Lines to cut\n\nfrom,to\nS1,S3\nfrom,to\nS4,S3\n");
    assert_eq!(scratch.json(asked)["size"], 2);
    scratch.write("costs.csv", "from,to,cost\nS1,S3,\"1,500\"\nS3,S4,2\n");
    scratch.refuses(&format!("{asked} --costs costs.csv"), &["line 2", "thousands"]);
    scratch.write("set.csv", "S1,S2\nS3,S4\n");
    scratch.refuses(asked, &["line 1", "\"S2\""]);
}

#[test]
fn what_is_written_is_read_back_and_explained() {
    let scratch = bridges();
    scratch.write("net.csv", BRIDGES.replace('z', "\"=z, 1\""));
    let set = scratch.json(&format!("dismantle {ASKED} --out out"))["removed_edges"].clone();
    assert_eq!(scratch.read("out/network.graphml").matches(r#"<data key="cut">true"#).count(), 1);
    assert!(scratch.read("out/report.html").contains("Losing 1 of 15 edges breaks the network"));
    for file in ["set.csv", "result.json", "curve.csv"] {
        assert_eq!(scratch.json(&format!("verify {ASKED} --set out/{file}"))["valid"], true);
        assert_eq!(
            scratch.json(&format!("curve {ASKED} --order out/{file}"))["largest"],
            json!([6, 3])
        );
    }
    let why = scratch.json(&format!("explain {ASKED} --set out/set.csv --out why"));
    assert_eq!((&why["removed_edges"], &why["if_spared"]), (&set, &json!([6])));
    assert_eq!(
        (&why["cascade"][1]["layer"], &why["cascade"][1]["cut_off"]),
        (&json!("road"), &json!(6))
    );
    let line = format!("verify {ASKED} --set out/set.csv --protect-layers road --json");
    assert_eq!(parse(&scratch.run(&line).code(1))["protected"], set);
    scratch.write("half.csv", "rail,a,x\n");
    scratch.run(&format!("verify {ASKED} --set half.csv")).code(1);
    for file in ["set.csv", "result.json"] {
        scratch.refuses(&format!("verify net.csv --set out/{file}"), &["--remove edges"]);
    }
}

#[test]
fn auto_beats_each_rival_and_every_set_passes_verify() {
    let scratch = Scratch::with_duplex(80);
    let sizes =
        ["auto --effort fast", "hd", "hda --reinsert", "betweenness", "random"].map(|method| {
            let found =
                scratch.json(&format!("dismantle er.plex --remove edges --method {method}"));
            scratch.write("set.json", found.to_string());
            scratch.run("verify er.plex --remove edges --set set.json").success();
            let curve = scratch.json("curve er.plex --remove edges --order set.json");
            assert_eq!(curve["removals_to_cap"], found["size"], "{method}");
            found["size"].as_u64()
        });
    assert!(sizes[1..].iter().all(|&rival| sizes[0] < rival), "{sizes:?}");
}

#[test]
fn edges_are_attacked_and_hardened() {
    let scratch = bridges();
    let found =
        scratch.json("attack net.csv --remove edges --budget 1,20% --measure pairs --out out");
    let [first, last] = [0, 1].map(|at| &found["attacks"][at]);
    assert_eq!(first["removed_edges"], json!([["road", "c", "z"]]));
    assert_eq!(
        json!([found["before"], first["after"], last["budget"], last["after"]]),
        json!([15, 6, 3, 3])
    );
    assert_eq!(found["removed_edges"], last["removed_edges"]);
    assert_eq!(scratch.json(&format!("verify {ASKED} --set out/set.csv"))["size"], 3);
    assert!(scratch.read("out/single_losses.csv").contains("\nroad,c,z,c,z,6,9"));
    assert!(scratch.read("out/report.html").contains("Losing 3 edges leaves 3 of the 15"));
    let priced = scratch.json("attack net.csv --remove edges --budget 4 --cost-column length");
    assert_eq!(json!([priced["attacks"][0]["cost"], priced["attacks"][0]["after"]]), json!([3, 3]));

    let safe = scratch.json("defend net.csv --remove edges --harden 1 --budget 1 --out safe");
    assert_eq!(safe["hardened_edges"], json!([["road", "c", "z"]]));
    assert_eq!(
        json!([safe["undefended"], safe["after"], safe["removed_edges"]]),
        json!([3, 6, []])
    );
    let again =
        scratch.json("attack net.csv --remove edges --budget 1 --protect safe/hardened.csv");
    assert_eq!(again["attacks"][0]["after"], 6);

    let failing =
        scratch.json("percolate net.csv --fail edges --attack auto --max-cluster 3 --samples 2");
    assert_eq!(failing["attack"], json!({"method": "auto", "size": 1, "p": 14.0 / 15.0}));
}

#[test]
fn each_view_is_compared_by_its_own_edges_and_their_copies() {
    let scratch = bridges();
    let found = scratch.json(&format!("compare {ASKED} --replicas 2 --out out"));
    let column = |key: &str| json!(Vec::from_iter((0..4).map(|at| &found["views"][at][key])));
    assert_eq!(column("view"), json!(["multiplex", "layer:rail", "layer:road", "aggregate"]));
    assert_eq!((column("size"), column("edges")), (json!([1, 2, 1, 3]), json!([15, 8, 7, 9])));
    assert_eq!(column("q"), json!([1.0 / 15.0, 2.0 / 8.0, 1.0 / 7.0, 3.0 / 9.0]));
    assert_eq!(column("precision"), json!([1.0, 0.0, 1.0, 1.0 / 3.0]));
    assert!(scratch.read("out/frequencies.csv").contains("\nroad,c,z,c,z,1,0,1,1"));
    for view in found["views"].as_array().unwrap() {
        scratch.write("set.json", view.to_string());
        scratch
            .run(&format!(
                "verify {ASKED} --view {} --set set.json",
                view["view"].as_str().unwrap()
            ))
            .success();
    }
    let priced = scratch.json(&format!("compare {ASKED} --replicas 1 --cost-column length"));
    assert_eq!(
        json!(Vec::from_iter((0..4).map(|at| &priced["views"][at]["cost"]))),
        json!([3, 3, 5, 8])
    );
}

#[test]
fn an_order_of_edges_is_written_read_back_and_set_beside_the_rivals() {
    let scratch = Scratch::with_duplex(40);
    let asked = "er.plex --remove edges";
    let ranked = scratch.json(&format!("rank {asked} --effort fast --out out"));
    assert_eq!(json!([ranked["complete"], ranked["robustness"]]), json!([true, null]));
    for file in ["order.csv", "result.json"] {
        assert_eq!(
            scratch.json(&format!("curve {asked} --order out/{file}"))["audc"],
            ranked["audc"]
        );
    }
    let found =
        scratch.json(&format!("methods {asked} --effort fast --order out/order.csv --out all"));
    let rows = found["methods"].as_array().unwrap();
    let names = Vec::from_iter(rows.iter().map(|row| &row["method"]));
    assert_eq!(
        json!(names),
        json!(["auto", "hd", "hda", "betweenness", "random", "out/order.csv"])
    );
    assert_eq!([&rows[0]["audc"], &rows[5]["audc"]], [&ranked["audc"]; 2]);
    for key in ["size", "audc"] {
        assert!(rows[1..5].iter().all(|row| row[key].as_f64() > rows[0][key].as_f64()), "{key}");
    }
    assert!(scratch.read("all/sets.csv").starts_with("method,graph,layer,source_id"));
    let kept = scratch.json(&format!("rank {asked} --method hda --reinsert --protect-layers 1"));
    assert!(kept["order"].as_array().unwrap().iter().all(|edge| edge[0] == "2"));
    let means =
        format!("methods {asked} --method hda,random --shuffle degrees --graphs 2 --out means");
    assert_eq!(scratch.json(&means)["methods"][0]["size_spread"]["runs"], 2);
}

#[test]
fn what_has_no_meaning_for_edges_is_refused_with_the_cure() {
    let scratch = bridges();
    scratch.write("wrong.csv", "layer,source,target\nrail,a,b\nrail,c,z\n");
    scratch.write("nodes.txt", "a\nb\n");
    scratch.write("twice.txt", "rail a b\nrail b a\n");
    scratch.write("few.csv", "rail,a,b,1\n");
    for (line, words) in [
        ("dismantle --method ci", &["ci chooses only nodes", "betweenness"][..]),
        ("dismantle --prove", &["--prove is only for nodes"]),
        ("dismantle --costs degree", &["--cost-column"]),
        ("dismantle --costs few.csv", &["few.csv", "--default-cost"]),
        ("dismantle --cost-column width", &["length"]),
        ("dismantle --protect-layers rail,road", &["protected edges alone hold 6 nodes"]),
        ("dismantle --protect-layers air", &["there is no layer"]),
        ("verify --set wrong.csv", &["wrong.csv", "3", "is not in the network"]),
        ("verify --set nodes.txt", &["a layer and two ends"]),
        ("curve --order twice.txt", &["twice"]),
        ("attack --budget 1.5", &["no whole number of edges"]),
        ("rank --method sa", &["sa chooses only nodes", "hda"]),
        ("methods --method auto,emd", &["emd chooses only nodes"]),
        ("methods --shuffle degrees --costs few.csv", &["each graph has other edges"]),
        ("compare --protect-layers road", &["in the view aggregate", "protected edges alone"]),
        ("compare --fail-in rail", &["in the view aggregate", "protected edges alone"]),
        ("stability", &["stability does not take --remove edges", "dismantle", "curve"]),
    ] {
        scratch.refuses(&format!("{line} {ASKED}"), words);
    }
    scratch.refuses("dismantle net.csv --protect-layers road", &["--remove edges"]);
    scratch.refuses("dismantle net.csv --cost-column length", &["--remove edges"]);
}
