//! Separate networks, dependencies, sources and demand.

use serde_json::{Value, json};

use crate::support::{Scratch, data, number, parse, stderr, stdout};

const NETWORKS: &str = "PowerArcs.csv water_edges.csv";
const TOWN: &str = "PowerArcs.csv water_edges.csv --dependencies needs.csv --sources sources.txt";
const HEADER: &str = "supporter_network,supporter,dependent_network,dependent";
const POWER_NODES: &str = "ID,X,Y,Type,Output,people,cost\n0,0,0,plant,5,N/A,9\n1,1,0,bus,0,10,9\n2,2,0,bus,0,20,1\n3,2,1,bus,-1,40,1\n";
const WATER_NODES: &str =
    "id,x,y,type,output,people,cost\n0,5,5,pump,1,0,9\n1,6,5,tap,0,100,9\n2,7,5,tap,0,200,9\n";

/// Power runs from 0 through 1 to 2 and 3. Water runs from 0 to 1 and 2, and its pump needs power 2 or 3.
fn town() -> Scratch {
    let scratch = Scratch::new();
    scratch.write(
        "PowerArcs.csv",
        "ID,Start Node,End Node,Arc Type\n0,0,1,line\n1,1,2,cable\n2,1,3,line\n",
    );
    scratch.write("PowerNodes.csv", POWER_NODES);
    scratch.write("water_edges.csv", "from,to\n0,1\n1,2\n");
    scratch.write("water_nodes.csv", WATER_NODES);
    scratch.write("needs.csv", format!("{HEADER}\nPower,2,water,0\nPower,3,water,0\n"));
    scratch.write("sources.txt", "Power:0\nwater:0\n");
    scratch.write("set.txt", "Power:1\n");
    scratch
}

fn column(rows: &Value, key: &str) -> Value {
    rows.as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

/// What the loss of `set.txt` does, with `flags` for the network.
fn failures(scratch: &Scratch, flags: &str) -> Value {
    let report = scratch.json(&format!("explain {flags} --set set.txt"));
    json!([
        column(&report["failures"], "id"),
        column(&report["failures"], "round"),
        report["served"]
    ])
}

#[test]
fn explain_gives_each_failure_its_round_and_reason_and_each_network_its_loss() {
    let scratch = town();
    let report =
        scratch.json(&format!("explain {TOWN} --demand column:people --set set.txt --out why"));
    assert_eq!(column(&report["failures"], "round"), json!([0, 1, 1, 2, 3, 3]));
    assert_eq!(
        report["failures"][3],
        json!({"id": "water:0", "network": "water", "round": 2, "reason": "need", "lost": "Power", "supporters": ["Power:2", "Power:3"]})
    );
    assert_eq!(report["failures"][4]["reason"], "cut off");
    assert_eq!(column(&report["networks"], "lost"), json!([70, 300]));
    assert_eq!(
        json!([report["before"], report["served"], report["if_spared"]]),
        json!([370, 0, [370]])
    );
    assert!(
        scratch
            .read("why/departures.csv")
            .contains("water:0,water:0,2,lost its supporters Power:2 and Power:3")
    );
}

#[test]
fn each_command_answers_for_nodes_and_for_edges() {
    let scratch = town();
    for (remove, set, size) in [("nodes", "set.txt", 1), ("edges", "set.csv", 1)] {
        let asked = format!("{TOWN} --remove {remove}");
        let found = scratch.json(&format!("dismantle {asked} --out {remove}"));
        assert_eq!(
            json!([found["size"], found["optimal"], found["max_served"]]),
            json!([size, true, 2])
        );
        for set in [set, "curve.csv"] {
            let verdict = scratch.json(&format!("verify {asked} --set {remove}/{set}"));
            assert_eq!(verdict["served"], found["served"]);
        }
        assert_eq!(
            scratch.json(&format!("explain {asked} --set {remove}/{set} --out why"))["valid"],
            true
        );
        assert_eq!(
            scratch.json(&format!("curve {asked} --order {remove}/{set} --out curve"))["served"],
            json!([7.0, number(&found["served"])])
        );

        let worst = scratch.json(&format!("attack {asked} --budget 1 --fail-in water --out worst"));
        assert_eq!(
            (&worst["measure"], &worst["attacks"][0]["networks"][0]["lost"]),
            (&json!("served"), &json!(0))
        );
        assert_eq!(worst["attacks"][0]["after"], if remove == "nodes" { 4 } else { 5 });
        let safe = scratch.json(&format!("defend {asked} --harden 2 --budget 1 --out safe"));
        assert_eq!(safe["after"], if remove == "nodes" { 4 } else { 6 });

        let random =
            scratch.json(&format!("percolate {asked} --fail-in water --samples 20 --out random"));
        assert_eq!(
            (&random["fail"], &random["networks"][0]["served"][0]),
            (&json!(remove), &json!(1.0))
        );
        assert_eq!(number(&random["served"][0]), if remove == "nodes" { 4.0 } else { 5.0 } / 7.0);
    }
    scratch.write("set.txt", "water:1\n");
    let run = scratch.run(&format!("verify {TOWN} --set set.txt")).code(1);
    assert!(stdout(&run).contains("5 nodes work, above the cap"));
    scratch
        .refuses(&format!("dismantle {TOWN} --fail-in water"), &["no set can work", "4 is still"]);
    scratch.refuses(&format!("dismantle {TOWN} --method hda"), &["leave --method out"]);
}

#[test]
fn other_commands_name_the_one_to_use() {
    let scratch = town();
    for (command, instead) in [
        ("compare", "attack"),
        ("rank", "attack"),
        ("methods", "dismantle"),
        ("stability", "dismantle"),
        ("shuffle --keep degrees -o x.csv", "percolate"),
    ] {
        scratch.refuses(&format!("{command} {TOWN}"), &["--dependencies", instead]);
    }
}

#[test]
fn info_tells_what_does_not_work_before_any_loss() {
    let scratch = town();
    scratch.write("water_nodes.csv", format!("{WATER_NODES}7,8,8,tap,0,1,1\n"));
    let report = scratch.json(&format!("info {TOWN}"));
    let figures = ["name", "nodes", "sources", "needs", "working"]
        .map(|key| column(&report["networks"], key));
    assert_eq!(json!(figures), json!([["Power", "water"], [4, 4], [1, 1], [0, 1], [4, 3]]));
    assert_eq!(column(&report["failures"], "id"), json!(["water:7"]));
    assert!(stdout(&scratch.run(&format!("info {TOWN}"))).contains("water:7  cut off from supply"));
}

#[test]
fn a_report_says_that_the_default_cap_knows_nothing_of_demand() {
    let scratch = town();
    let is_noted = |flags: &str| {
        let report = scratch.json(&format!("dismantle {TOWN} {flags}"));
        report["notes"].to_string().contains("not from their demand")
    };
    assert!(is_noted("--demand column:people"));
    assert!(!is_noted("--demand column:people --max-cluster 10%"));
    assert!(!is_noted(""));
}

#[test]
fn only_the_commands_that_take_a_supply_show_its_flags() {
    let shows =
        |command| stdout(&Scratch::new().run(&format!("{command} --help"))).contains("--sources <");
    assert!(shows("dismantle") && !shows("rank"));
}

#[test]
fn sources_and_demand_work_on_one_layer_and_on_a_multiplex() {
    let scratch = Scratch::new();
    scratch.write("plants.txt", "a\n");
    scratch.write("load.csv", "node,load\na,0.1\nb,0.2\nhub,0\nc,4\nd,8\n");
    scratch.write("set.txt", "hub\n");
    for view in ["multiplex", "layer:rail"] {
        let asked = format!("bow.csv --view {view} --sources plants.txt --demand load.csv");
        assert_eq!(failures(&scratch, &asked), json!([["hub", "c", "d"], [0, 1, 1], 0.3]));
    }
    // With no source, a component must be above the cap.
    assert_eq!(failures(&scratch, "bow.csv --demand load.csv")[2], 0);
    assert_eq!(failures(&scratch, "bow.csv --demand load.csv --max-cluster 1")[2], 12.3);
}

#[test]
fn columns_of_the_node_tables_give_sources_demand_costs_and_protection() {
    let scratch = town();
    let asked = format!("{NETWORKS} --dependencies needs.csv");
    for sources in ["column:output", "column:Type=plant,PUMP"] {
        assert_eq!(
            failures(&scratch, &format!("{asked} --sources {sources}")),
            failures(&scratch, TOWN)
        );
    }
    let worst = |flags| {
        scratch.json(&format!("attack {TOWN} --demand column:people {flags}"))["removed"].clone()
    };
    assert_eq!(worst("--costs column:cost --budget 2"), json!(["Power:2", "Power:3"]));
    assert_eq!(worst("--protect column:type=plant,bus,pump --budget 1"), json!(["water:1"]));
    assert_eq!(
        scratch.json(
            "info PowerArcs.csv --layer-column none --sources column:Output --demand column:people"
        )["served"],
        70
    );

    scratch.refuses(
        &format!("info {asked} --sources column:type"),
        &["PowerNodes.csv: line 2", "column:type=plant"],
    );
    scratch.refuses(
        &format!("info {TOWN} --demand column:folk"),
        &["PowerNodes.csv: line 1", "\"people\""],
    );
    scratch.refuses(&format!("info {TOWN} --demand people"), &["column:people"]);
    scratch.refuses(
        &format!("info {TOWN} --demand column:output"),
        &["PowerNodes.csv: line 5", "negative"],
    );
    scratch.refuses("info bow.csv --sources column:output", &["no node table"]);
    scratch.write("water_nodes.csv", WATER_NODES.replace("100", ""));
    scratch.refuses(
        &format!("info {TOWN} --demand column:people"),
        &["water_nodes.csv: line 3", "--default-demand"],
    );
    assert_eq!(
        scratch.json(&format!("info {TOWN} --demand column:people --default-demand 0"))["served"],
        270
    );
}

#[test]
fn a_node_table_speaks_only_of_its_own_network() {
    let scratch = town();
    scratch.write("PowerNodes.csv", POWER_NODES.replace("2,2,0,bus,0", "2,2,0,bus,7"));
    let asked = format!("info {NETWORKS} --dependencies needs.csv --sources column:output");
    let water = scratch.json(&format!("{asked} --layers water --demand column:people"));
    assert_eq!(json!([water["networks"][0]["sources"], water["served"]]), json!([1, 300]));

    std::fs::remove_file(scratch.path("water_nodes.csv")).unwrap();
    scratch.write("nodes.csv", "id,output\n1,1\n");
    assert_eq!(column(&scratch.json(&asked)["networks"], "sources"), json!([2, 1]));
    std::fs::remove_file(scratch.path("PowerNodes.csv")).unwrap();
    assert!(stderr(&scratch.run(&asked)).contains("given to every network that has that id"));

    // As the table of demand too, it still adds the node that has no edge.
    scratch.write("nodes.csv", "network,id,load\nwater,0,0\nwater,7,5\n");
    let report = scratch.json(&format!("info {TOWN} --demand nodes.csv --default-demand 0"));
    assert_eq!(column(&report["networks"], "demand"), json!([0, 5]));
}

#[test]
fn a_list_among_the_edge_files_is_no_network() {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("town")).unwrap();
    for (name, text) in [
        ("power.csv", "node,neighbour\n0,1\n"),
        ("water.csv", "0,1\n"),
        ("people.csv", "network,id,population\npower,0,5\n"),
        ("prices.csv", "power:0,5\n"),
        ("edge_costs.csv", "layer,from,to,cost\npower,0,1,5\n"),
        ("plants.txt", "power:0\n"),
    ] {
        scratch.write(&format!("town/{name}"), text);
    }
    scratch.write("needs.csv", format!("{HEADER}\npower,1,water,0\n"));
    let run = scratch.run("info town --dependencies needs.csv --json").success();
    assert_eq!(column(&parse(&run)["networks"], "name"), json!(["power", "water"]));
    assert_eq!(stderr(&run).matches("seems to be a list").count(), 4);
}

#[test]
fn columns_of_the_edge_files_give_costs_and_protection() {
    let scratch = town();
    let lines = "from,to,type,km\n0,1,cable,9\n1,2,line,2\n2,1,line,3\n1,3,line,\"1,000.5\"\n";
    scratch.write("PowerArcs.csv", lines);
    scratch.write("water_edges.csv", "Pipes of the town\n\nKM;from;to\n0,5;0;1\n4;1;2\n");
    scratch.write("set.csv", "system,from,to\npower,1,2\npower,1,3\nWATER,0,1\n");
    let asked = format!("{TOWN} --remove edges --max-cluster 3");
    for costs in ["--cost-column km", "--costs column:km"] {
        assert_eq!(scratch.json(&format!("verify {asked} --set set.csv {costs}"))["cost"], 1004);
    }
    let worst = |flags| scratch.json(&format!("attack {asked} {flags}"))["removed_edges"].clone();
    let (pipe, line) = (["water", "water:0", "water:1"], ["Power", "Power:1", "Power:2"]);
    assert_eq!(worst("--budget 1 --protect column:type=cable"), json!([pipe]));
    assert_eq!(worst("--budget 3 --cost-column km --layers power"), json!([line]));
    scratch.refuses(&format!("dismantle {asked} --cost-column miles"), &["line 1", "\"km\""]);

    scratch.json(&format!("dismantle {asked} --out out"));
    let marked = scratch.read("out/network.graphml");
    let count = |key: &str| marked.matches(&format!("<data key=\"{key}\">true")).count();
    assert_eq!([count("cut"), count("working"), count("removed")], [1, 1, 0]);
}

#[test]
fn the_variants_of_a_table_of_dependencies_read_alike() {
    let scratch = town();
    let expected = failures(&scratch, TOWN);
    for (table, flag) in [
        (
            "Dependee Node,Depender Node,Dependee Network,Depender Network,Type\n2,0,Power,Water,x\n3,0,Power,Water,x\n",
            "",
        ),
        (
            "\u{feff}\"Dependent\";\"Dependent Network\";Supporter;Supporter Network\r\n0;water;2;power\r\n\r\n0;water;3.0;power\r\n",
            "",
        ),
        (
            "# needs\nprovider_layer\tprovider_id\tconsumer_layer\tconsumer_id\nPowerArcs\t2\twater\t0\nPowerArcs\t3\twater\t0\n",
            "",
        ),
        ("supporter dependent\nPower:2 water:0\nPower:3 water:0\nPower:3 water:0\n", ""),
        (
            "id|network|node|depends_on_network|depends_on\n1|water|0|Power|2\n2|water|0|Power|3\n",
            "",
        ),
        (
            "source_network,source,target_network,target\nwater,0,Power,2\nwater,0,Power,3\n",
            "--supporter-column target",
        ),
        ("site,support_site\nwater:0,Power:2\nwater:0,Power:3\n", ""),
        (
            "Child ID,Child Network,Parent ID,Parent Network\n0,water,2,Power\n0,water,3,Power\n",
            "--supporter-column parent_id",
        ),
        ("id,water_node,power_node\n1,0,2\n2,0,3\n", "--supporter-column power_node"),
    ] {
        scratch.write("needs.csv", table);
        assert_eq!(failures(&scratch, &format!("{TOWN} {flag}")), expected, "{table}");
    }
    // In two groups, the pump needs both supporters.
    scratch.write("needs.csv", format!("{HEADER},group\nPower,2,water,0,a\nPower,3,water,0,b\n"));
    scratch.write("set.txt", "Power:2\n");
    assert_eq!(failures(&scratch, TOWN)[2], 3);
    let rows = "Power,2,water,0,1\nPower,3,water,0,NA\nwater,1,water,0,NA\n";
    scratch.write("needs.csv", format!("{HEADER},Group No\n{rows}"));
    assert_eq!(scratch.json(&format!("info {TOWN}"))["networks"][1]["needs"], 3);
}

#[test]
fn the_variants_of_sources_and_demand_read_alike() {
    let scratch = town();
    let expected = failures(&scratch, TOWN);
    for list in [
        "network,id\nPower,0\nwater,0\n",
        "Node;Network\n0;power\n0;water\n",
        "Power 0\nwater 0\n",
        "id\npower:0\nWater:0\n",
        "source\nPower:0\nwater:0\n",
        "network,id,is_source\nPower,0,yes\nPower,2,no\nwater,0,yes\n",
    ] {
        scratch.write("sources.txt", list);
        assert_eq!(failures(&scratch, TOWN), expected, "{list}");
    }
    for table in [
        "id,demand\nwater:2,1.5\n",
        "network;node;population\nwater;2;1,5\n",
        "water:2 1.5\n",
        "demand\tnetwork\tid\n1.5\twater\t2\n",
        "water,2,1.5\n",
        "network,load,pump\nwater,1.5,2\n",
        "mw,bus,network\n1.5,2,water\n",
    ] {
        scratch.write("demand.csv", table);
        assert_eq!(
            scratch.json(&format!("info {TOWN} --demand demand.csv --default-demand 1"))["served"],
            7.5,
            "{table}"
        );
    }
}

#[test]
fn the_variants_of_the_networks_files_read_alike() {
    let scratch = town();
    let expected = failures(&scratch, TOWN);
    let (power, water) = ("from,to\n0,1\n1,2\n1,3\n", "from,to\n0,1\n1,2\n");
    let edges = "network,from,to\nPower,0,1\nPower,1,2\nPower,1,3\nwater,0,1\nwater,1,2\n";
    let nodes = "network,id,output\nPower,0,1\nPower,1,0\nwater,0,1\n";
    let variants: [(&str, &[(&str, &str)]); 5] = [
        (
            "a",
            &[
                ("a/Power_lines.csv", power),
                ("a/Power_buses.csv", POWER_NODES),
                ("a/edges-water.csv", water),
                ("a/nodes-water.csv", WATER_NODES),
            ],
        ),
        (
            "b/Power/edges.csv b/water/edges.csv",
            &[
                ("b/Power/edges.csv", power),
                ("b/Power/nodes.csv", POWER_NODES),
                ("b/water/edges.csv", water),
                ("b/water/nodes.csv", WATER_NODES),
            ],
        ),
        ("c/edges.csv", &[("c/edges.csv", edges), ("c/nodes.csv", nodes)]),
        (
            "d/Power.csv d/water.csv",
            &[("d/Power.csv", power), ("d/water.csv", water), ("d/nodes.csv", nodes)],
        ),
        (
            "e/town_links.csv e/town_nodes.csv",
            &[("e/town_links.csv", edges), ("e/town_nodes.csv", nodes)],
        ),
    ];
    for (given, files) in variants {
        for (name, text) in files {
            std::fs::create_dir_all(scratch.path(name).parent().unwrap()).unwrap();
            scratch.write(name, text);
        }
        let found = failures(
            &scratch,
            &format!("{given} --dependencies needs.csv --sources column:output"),
        );
        assert_eq!(found, expected, "{given}");
    }

    let converted = scratch.run(&format!("convert {TOWN} -o town.plex")).success();
    assert!(stderr(&converted).contains("left out") && stderr(&converted).contains("coordinates"));
    assert_eq!(failures(&scratch, &TOWN.replace(NETWORKS, "town.plex")), expected);
    assert!(stderr(&scratch.run("info town.plex")).contains("seem to be separate networks"));
}

#[test]
fn a_network_with_no_edges_has_only_its_needs() {
    let scratch = town();
    scratch.write("clinic_nodes.csv", "site,beds\nnorth,5\nsouth,7\n");
    scratch.write("needs.csv", format!("{HEADER}\nPower,2,clinic,north\n"));
    let expected = json!([["Power:1", "Power:2", "Power:3", "clinic:north"], [0, 1, 1, 2], 5]);
    assert_eq!(failures(&scratch, &format!("clinic_nodes.csv {TOWN}")), expected);
    scratch.write("clinic_edges.csv", "from,to\n");
    assert_eq!(
        failures(&scratch, &TOWN.replace(NETWORKS, &format!("{NETWORKS} clinic_edges.csv"))),
        expected
    );
}

#[test]
fn bad_dependencies_and_demand_name_the_file_the_line_and_the_cure() {
    let scratch = town();
    for (rows, words) in [
        (
            format!("{HEADER}\nPower,2,water,0\nPower,9,water,0\n"),
            ["needs.csv: line 3", "no node \"9\"", "node table"],
        ),
        (
            format!("{HEADER}\ngas,2,water,0\n"),
            ["needs.csv: line 2", "no network \"gas\"", "give its file"],
        ),
        (
            format!("{HEADER}\nPower,2,water\n"),
            ["needs.csv: line 2", "lacks its dependent", "complete it"],
        ),
        (
            "source_layer,source,target_layer,target\nPower,2,water,0\n".into(),
            ["needs.csv: line 1", "direction", "--supporter-column source"],
        ),
        (
            "id,feeder,client\n1,Power:2,water:0\n".into(),
            ["needs.csv: line 1", "direction", "--supporter-column feeder"],
        ),
        ("Power:2,water:0\n".into(), ["needs.csv: line 1", "direction", "To say so, head"]),
        ("Power,2,water,0\n".into(), ["needs.csv: line 1", "direction", "supporter_network"]),
        ("supporter,dependent\n2,0\n".into(), ["needs.csv: line 2", "its network", "NETWORK:ID"]),
    ] {
        scratch.write("needs.csv", rows);
        scratch.refuses(&format!("info {TOWN}"), &words);
    }
    let scratch = town();
    for (rows, words) in [
        ("Power:0,1\nPower:1,-2\n", ["demand.csv: line 3", "negative", "from 0 up"]),
        ("Power:0,1\nPower:1,\n", ["demand.csv: line 3", "missing", "--default-demand"]),
        ("Power:0,1\nPower:1,N/A\n", ["demand.csv: line 3", "missing", "--default-demand"]),
        ("Power:0,1\n", ["demand.csv", "no demand for 6 nodes", "--default-demand"]),
    ] {
        scratch.write("demand.csv", format!("id,demand\n{rows}"));
        scratch.refuses(&format!("info {TOWN} --demand demand.csv"), &words);
    }
}

#[test]
fn separate_networks_that_are_read_as_layers_get_advice_on_dependencies() {
    let scratch = town();
    let chains = "a1,a2,power\na2,a3,power\nb1,b2,water\nb2,b3,water\n";
    scratch.write("joined.csv", format!("from,to,layer\n{chains}a1,b1,needs\na3,b2,needs\n"));
    let extended = "a1,power,a2,power\nb1,water,b2,water\nb2,water,b3,water\na1,power,b1,water\n";
    scratch.write("extended.csv", format!("source,source_layer,target,target_layer\n{extended}"));
    for files in [NETWORKS, "joined.csv", "extended.csv"] {
        for command in ["info", "dismantle --max-cluster 3"] {
            let run = scratch.run(&format!("{command} {files}")).success();
            let said = stdout(&run) + &stderr(&run);
            assert!(
                said.contains("separate networks")
                    && said.contains("--dependencies")
                    && !said.contains("aggregate"),
                "{said}"
            );
        }
    }
    // Tables that agree on the places, and layers that only share no node, are no such sign.
    scratch.write("water_nodes.csv", "id,x,y\n0,0,0\n1,1,0\n2,2,0.0001\n");
    scratch.write("apart.csv", format!("from,to,layer\n{chains}"));
    for files in [NETWORKS, "apart.csv"] {
        assert!(!stderr(&scratch.run(&format!("info {files}"))).contains("separate networks"));
    }
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn the_worst_attacks_on_shelby_county_have_their_known_values() {
    data();
    let shelby = "$DATA/shelby --dependencies $DATA/shelby/Interdep.csv --sources column:Demand";
    let people = [5_636_328, 4_827_404, 4_083_345, 3_596_013, 2_851_954, 2_191_303, 0];
    for (demand, before, known) in [
        ("", 167, [158, 143, 129, 113, 93, 80, 0]),
        ("--demand column:population", 6_467_608, people),
    ] {
        for (budget, after) in [1, 2, 3, 4, 5, 6, 8].into_iter().zip(known) {
            let report = parse(
                &Scratch::new()
                    .run(&format!("attack {shelby} {demand} --budget {budget} --json"))
                    .success(),
            );
            let found = &report["attacks"][0];
            assert_eq!(
                json!([report["before"], found["after"]]),
                json!([before, after]),
                "budget {budget}"
            );
            assert!(budget > 3 || found["optimal"] == true);
        }
    }
}
