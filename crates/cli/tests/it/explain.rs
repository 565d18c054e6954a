//! From a file of many layers to an answer, and why that answer works.

use serde_json::{Value, json};

use crate::support::{BOW_TIE, Scratch, stderr, stdout};

/// Without `a`, no road reaches `e`, and the railway from `b` to `c` runs through it.
const CASCADE: &str = "from,to,layer
a,b,rail\nb,e,rail\ne,c,rail\nc,d,rail\na,e,road\na,b,road\nb,c,road\nc,d,road\n";

/// The command that `output` says to try, without the program's name.
fn advice(output: &str) -> &str {
    let mut commands = output.lines().filter_map(|line| line.strip_prefix("  plexcut "));
    commands.next_back().unwrap_or_else(|| panic!("there is no advice in:\n{output}"))
}

/// The bow tie, with a layer that shares no edge and one node with it.
fn three_layers() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("three.csv", format!("{BOW_TIE}hub,x,air\n"));
    scratch
}

#[test]
fn explain_gives_the_rounds_and_what_sparing_saves() {
    let scratch = Scratch::new();
    scratch.write("net.csv", CASCADE);
    scratch.write("set.txt", "a\n");
    let report = scratch.json("explain net.csv --set set.txt --out why");
    let rounds = json!([
        {"round": 0, "layer": null, "cut_off": 1, "left": 4, "largest": 4, "nodes": ["a"]},
        {"round": 1, "layer": "road", "cut_off": 1, "left": 3, "largest": 3, "nodes": ["e"]},
        {"round": 2, "layer": "rail", "cut_off": 3, "left": 0, "largest": 2, "nodes": ["b", "c", "d"]},
    ]);
    assert_eq!((&report["cascade"], &report["if_spared"]), (&rounds, &json!([5])));
    assert_eq!(scratch.read("why/if_spared.csv"), "id,name,if_spared\na,a,5\n");
    assert!(
        scratch.read("why/departures.csv").starts_with("id,name,round,layer\na,a,0,\ne,e,1,road\n")
    );
    assert!(scratch.read("why/cascade.csv").ends_with("\n2,rail,3,0,2\n"));
    assert!(scratch.read("why/report.html").contains("Sparing a alone would keep 5 nodes"));
}

#[test]
fn if_spared_follows_the_files_order_and_agrees_with_verify() {
    let scratch = Scratch::with_duplex(60);
    let found = scratch.json("dismantle er.plex --method hd");
    let set =
        Vec::from_iter(found["removed"].as_array().unwrap().iter().rev().flat_map(Value::as_str));
    scratch.write("set.txt", set.join("\n"));
    let report = scratch.json("explain er.plex --set set.txt");
    assert_eq!((&report["removed"], &report["valid"]), (&json!(set), &json!(true)));
    for at in 0..set.len() {
        scratch.write("rest.txt", [&set[..at], &set[at + 1..]].concat().join("\n"));
        let verdict = scratch.json("verify er.plex --set rest.txt --max-cluster 60");
        assert_eq!(report["if_spared"][at], verdict["largest_cluster"], "{}", set[at]);
    }
}

#[test]
fn explain_takes_a_set_that_fails_an_empty_one_and_a_network_within_the_cap() {
    let scratch = Scratch::new();
    for (set, cap, valid, largest) in [("a", 2, false, 4), ("", 2, false, 5), ("a", 5, true, 4)] {
        scratch.write("set.txt", set);
        let line = format!("explain bow.csv --set set.txt --max-cluster {cap} --out why");
        let report = scratch.json(&line);
        assert_eq!(
            (&report["valid"], &report["largest_cluster"]),
            (&json!(valid), &json!(largest))
        );
        scratch.run(&line).success();
    }
    scratch.write("set.txt", "nobody\n");
    scratch.refuses("explain bow.csv --set set.txt", &["set.txt", "nobody"]);
}

#[test]
fn info_measures_the_layers_and_their_combinations() {
    let report = three_layers().json("info three.csv");
    assert_eq!(report["combinations"], json!([{"layers": ["rail", "road"], "largest_cluster": 5}]));
    assert_eq!(report["complete"], true);
    let layers = report["layers"].as_array().unwrap();
    let air = layers.iter().find(|layer| layer["name"] == "air").unwrap();
    assert_eq!((&air["nodes"], &air["largest_component"]), (&json!(2), &json!(2)));
}

#[test]
fn a_dead_end_leads_to_a_command_that_has_an_answer() {
    let scratch = three_layers();
    scratch.write("lines.csv", "from,to,layer\na,b,x\nb,c,y\nc,d,z\nd,e,x\n");
    let far = String::from_iter((0..30).map(|node| format!("{node},x,air\n")));
    scratch.write("wide.csv", format!("{BOW_TIE}{far}"));
    for (line, next) in [
        ("dismantle wide.csv", "dismantle wide.csv --layers rail,road --nodes active"),
        ("dismantle three.csv --seed 3", "dismantle three.csv --seed 3 --layers rail,road"),
        ("dismantle three.csv --layers air,road", "dismantle three.csv --layers rail,road"),
        ("rank three.csv", "rank three.csv --layers rail,road"),
        ("compare three.csv", "compare three.csv --layers rail,road"),
        ("methods three.csv --method hd", "methods three.csv --method hd --layers rail,road"),
        ("dismantle lines.csv", "dismantle lines.csv --view aggregate"),
        ("compare lines.csv", "dismantle lines.csv --view aggregate"),
        (
            "percolate lines.csv --all-views --samples 2",
            "percolate lines.csv --samples 2 --view aggregate",
        ),
        ("dismantle bow.csv --max-cluster 5", "dismantle bow.csv"),
    ] {
        assert_eq!(advice(&stdout(&scratch.run(line).success())), next);
        let noted = stderr(&scratch.run(&format!("{line} --json")).success());
        assert_eq!(advice(&noted).replace(" --json", ""), next);
        assert!(!stdout(&scratch.run(next).success()).contains("nothing to remove"), "{next}");
    }
}

#[test]
fn a_dead_end_has_no_picture_of_one_dot_and_its_page_has_the_advice() {
    let scratch = three_layers();
    for command in ["dismantle", "rank"] {
        scratch.run(&format!("{command} three.csv --layers rail,road --out out")).success();
        assert!(scratch.read("out/curve.svg").contains("three.csv: layers rail and road"));
        scratch.run(&format!("{command} three.csv --out out")).success();
        assert!(!scratch.path("out/curve.svg").exists() && !scratch.path("out/curve.png").exists());
        assert!(scratch.read("out/report.html").contains("--out out --layers rail,road</pre>"));
    }
}

#[test]
fn a_page_puts_nodes_at_the_files_coordinates_with_north_up() {
    let scratch = Scratch::new();
    let nodes = "node [ id 1 x 0 y 0 ] node [ id 2 x 4 y 0 ] node [ id 3 x 4 y 2 ]";
    let edges = "edge [ source 1 target 2 ] edge [ source 2 target 3 ]";
    scratch.write("map.gml", format!("graph [ {nodes} {edges} ]"));
    scratch.run("dismantle map.gml --out out").success();
    let places = r#""places":[[0.0,500.0],[1000.0,500.0],[1000.0,0.0]]"#;
    assert!(scratch.read("out/report.html").contains(places));
}

#[test]
fn a_page_leaves_a_large_drawing_out_and_says_so() {
    let scratch = Scratch::with_duplex(6000);
    scratch.run("dismantle er.plex --method hd --out out").success();
    let page = scratch.read("out/report.html");
    assert!(page.contains("The drawing is left out") && !page.contains("<canvas"));
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn the_advice_on_real_networks_gives_a_set_at_the_second_command() {
    let scratch = Scratch::new();
    for file in [
        "homo/homo_genetic_multiplex.edges",
        "arxiv/arxiv_netscience_multiplex.edges",
        "drosophila/drosophila_genetic_multiplex.edges",
        "sacchpomb/sacchpomb_genetic_multiplex.edges",
        "../formats/netzschleuder/london_transport",
    ] {
        let first = scratch.run(&format!("dismantle $DATA/{file} --method hda")).success();
        let second = scratch.json(advice(&stdout(&first)));
        assert!(second["size"].as_u64() > Some(5), "{file}: {second}");
    }
}
