//! What a file declares is honoured: its counts, its rows that are no edges, and its list of nodes.

use crate::common::{assert_all_read, assert_all_refused, load, load_with, shown};

const PATH: &str = "1: a-b b-c";

#[track_caller]
fn assert_noted(name: &str, text: &str, words: &str) {
    let notes = load(name, text).unwrap().notes.concat();
    assert!(notes.contains(words), "{text}: {notes}");
}

#[test]
fn a_count_of_nodes_is_no_node_and_brings_the_lone_ones() {
    assert_all_read(
        "1: 0-1 0-2 1-2 2-3; alone: 4",
        &[
            ("colons.txt", "5\r\n0: 1 2 \r\n1: 0 2 \r\n2: 0 1 3 \r\n3: 2 \r\n4: \r\n"),
            ("both.txt", "5 4\n0: 1, 2\n1: 2\n2: 3\n3:\n4:\n"),
            ("tight.txt", "# a graph\n5\n0:1 2\n1:2\n2:3\n"),
            ("plain.txt", "5\n0 1 2\n1 0 2\n2 0 1 3\n3 2\n4\n"),
            ("zero.col", "p edge 5 4\ne 0 1\ne 0 2\ne 1 2\ne 2 3\n"),
            ("out.zero", "% sym unweighted\n% 4 5 5\n0 1\n0 2\n1 2\n2 3\n"),
        ],
    );
    let lone = "dl n=4 format=nodelist1\nlabels embedded\ndata:\nb a c\n";
    assert_eq!(shown(load("lone.dl", lone)), format!("{PATH}; alone: unlabelled1"));
}

#[test]
fn a_count_that_does_not_hold_is_said() {
    let edge = r#"<edge source="a" target="b"/>"#;
    let nodes = r#"<node id="a"/><node id="b"/>"#;
    let gexf = |n, m| {
        format!(
            r#"<gexf><graph><nodes count="{n}">{nodes}</nodes><edges count="{m}">{edge}</edges></graph></gexf>"#
        )
    };
    let graphml = |n, m| {
        format!(
            r#"<graphml><graph parse.nodes="{n}" parse.edges="{m}">{nodes}{edge}</graph></graphml>"#
        )
    };
    let snap = |n, m| format!("# Nodes: {n} Edges: {m}\n# FromNodeId\tToNodeId\n7\t9\n");
    let pajek = |_, m| format!("*Vertices 2\n*Edges {m}\n1 2\n");
    let konect = |n, m| format!("% sym unweighted\n% {m} {n} {n}\n7 9\n");
    let bipartite = |_, m| format!("% bip unweighted\n% {m} 1 1\n1 1\n");
    let colons = |n, m| format!("{n} {m}\na: b\nb:\n");
    type Writer<'a> = &'a dyn Fn(u32, u32) -> String;
    let files: [(Writer, bool); 7] = [
        (&gexf, true),
        (&graphml, true),
        (&snap, true),
        (&pajek, false),
        (&konect, true),
        (&bipartite, false),
        (&colons, true),
    ];
    for (text, counts_nodes) in files {
        assert_eq!(load("net.txt", text(2, 1)).unwrap().notes, [""; 0], "{}", text(2, 1));
        assert_noted("net.txt", &text(2, 5), "declares 5");
        if counts_nodes {
            assert_noted("net.txt", &text(3, 1), "declares 3");
        }
    }
    assert_noted("over.dl", "dl n=2 format=el1\nlabels embedded\ndata:\na b\nb c\n", "declares 2");
    assert_noted("over.col", "p edge 2 2\ne 0 1\ne 1 2\n", "declares 2 nodes and has 3");
}

#[test]
fn a_row_that_means_no_edge_is_none() {
    let mitab = |rows: &[(&str, &str, &str)]| -> String {
        let row = |&(u, v, negative): &(&str, &str, &str)| {
            format!(
                "{u}\t{v}\t{}psi-mi:1\t-\t-\tx:low|intact-miscore:0.5\t{}{negative}\n",
                "-\t".repeat(9),
                "-\t".repeat(20)
            )
        };
        rows.iter().map(row).collect()
    };
    let rows = mitab(&[("-", "p:c", "false"), ("p:a", "p:b", "false"), ("p:a", "p:c", "TRUE")]);
    for flags in ["", "--min-weight 0.5"] {
        assert_eq!(shown(load_with("bare.txt", &rows, flags)), "psi-mi:1: p:a-p:b; alone: p:c");
    }
    assert_eq!(
        shown(load_with("bare.txt", &rows, "--min-weight 0.6")),
        "psi-mi:1:; alone: p:a p:b p:c"
    );
    assert_all_read(
        "1: 1-2 2-3",
        &[
            ("out.reversed", "% sym dynamic\n1 2 +1 1\n1 3 +1 2\n3 1 -1 3\n2 3 +1 4\n"),
            ("out.unsorted", "% sym dynamic\n1 3 -1 9\n1 3 1 2\n2 3 1 7\n2 3 -1 5\n1 2 1 1\n"),
            ("out.arcs", "% asym dynamic\n1 2 1 1\n2 1 1 2\n2 1 -1 3\n2 3 1 4\n"),
            ("nodexl.csv", "Vertex 1,Vertex 2,Visibility\n1,2,Hide\n1,3,Skip\n2,3,\n"),
        ],
    );
    let view = |inverted: u8| {
        let node = |id, mark: u8| {
            format!(
                r#"<node id="{id}"><data key="_Graph__save__vfilter">{}</data></node>"#,
                mark ^ inverted
            )
        };
        let edge = |u, v, mark| {
            format!(
                r#"<edge source="{u}" target="{v}"><data key="_Graph__save__efilter">{mark}</data></edge>"#
            )
        };
        let nodes = [node("a", 1), node("b", 1), node("c", 1), node("d", 0)].concat();
        let edges =
            [edge("a", "b", 1), edge("b", "c", 1), edge("a", "c", 0), edge("c", "d", 1)].concat();
        format!(
            r#"<graphml><graph><data key="_Graph__save__vfilter">{inverted}</data>{nodes}{edges}</graph></graphml>"#
        )
    };
    assert_all_read(PATH, &[("view.graphml", view(0)), ("inverted.graphml", view(1))]);
    let pajek = "*Vertices 3\n*Edges\n1 2 3\n2 3\n";
    assert_eq!(shown(load_with("default.net", pajek, "--min-weight 2")), "1: 1-2; alone: 3");
}

#[test]
fn ends_are_whatever_joins_the_listed_nodes() {
    let json = |nodes: &str, [a, b, c]: [&str; 3]| {
        format!(
            r#"{{{nodes}, "links": [{{"source": {a}, "target": {b}}}, {{"source": {b}, "target": {c}}}]}}"#
        )
    };
    let numbered =
        r#""nodes": [{"id": 1, "name": "a"}, {"id": 2, "name": "b"}, {"id": 3, "name": "c"}]"#;
    let named =
        r#""nodes": [{"name": "a", "key": 7}, {"name": "b", "key": 8}, {"name": "c", "key": 9}]"#;
    let old = r#""graph": [], "nodes": [{"id": 1, "name": "b"}, {"id": 0, "name": "a"}, {"id": 2, "name": "c"}]"#;
    let gml = "graph [ node [ id 5 label \"a\" ] node [ id 6 label \"b\" ] node [ id 7 label \"c\" ] \
        edge [ source \"a\" target \"b\" ] edge [ source \"b\" target \"c\" ] ]";
    let graphml = r#"<graphml><graph><node id="a"/><node id="b"/><node id="c"/>
        <edge source="1" target="2"/><edge source="2" target="3"/></graph></graphml>"#;
    assert_all_read(
        PATH,
        &[
            ("ids.json", json(numbered, ["1", "2", "3"])),
            ("positions.json", json(numbered, ["0", "1", "2"])),
            ("names.json", json(numbered, ["\"a\"", "\"b\"", "\"c\""])),
            ("keys.json", json(named, ["7", "8", "9"])),
            ("old.json", json(old, ["1", "0", "2"])),
            ("labels.gml", gml.into()),
            ("from-one.graphml", graphml.into()),
            (
                "case.dl",
                "dl n=3 format=el1\nlabels:\na,b,c\nlabels embedded\ndata:\nA b\nB C\n".into(),
            ),
        ],
    );
    let nameless = json(r#""nodes": [{}, {}, {}, {}]"#, ["0", "1", "2"]);
    assert_eq!(shown(load("nameless.json", nameless)), "1: 0-1 1-2; alone: 3");
    let short = json(r#""nodes": [{"id": 1}, {"id": 2}]"#, ["0", "1", "2"]);
    assert_noted("short.json", &short, "the node list lacks 1 id");
    let modes = "dl nr=2 nc=2 format=el2\nlabels embedded\ndata:\na a\nb x\n";
    assert_eq!(shown(load("modes.dl", modes)), "1: a-columna b-x");
}

#[test]
fn totals_and_row_numbers_are_no_nodes() {
    let cells = ["0,1,0,0,0", "1,0,1,0,0", "0,1,0,1,0", "0,0,1,0,1", "0,0,0,1,0"];
    let matrix = |header: &str, starts: [&str; 5], ends: [&str; 5], last: &str| {
        let rows = (0..5).map(|at| format!("{},{}{}\n", starts[at], cells[at], ends[at]));
        format!("{header}\n{}{last}", String::from_iter(rows))
    };
    let (names, sums, none) = (["a", "b", "c", "d", "e"], [",1", ",2", ",2", ",2", ",1"], [""; 5]);
    assert_all_read(
        "1: a-b b-c c-d d-e",
        &[
            ("both.csv", matrix(",a,b,c,d,e,Total", names, sums, "Total,1,2,2,2,1,8")),
            ("other.csv", matrix(",a,b,c,d,e,Summe", names, sums, "Summe,1,2,2,2,1,8")),
            ("column.csv", matrix(",a,b,c,d,e,Sum", names, sums, "")),
            ("row.csv", matrix(",a,b,c,d,e", names, none, "All,1,2,2,2,1")),
            ("rows.csv", matrix("\"\",a,b,c,d,e", ["1", "2", "3", "4", "5"], none, "")),
            ("columns.csv", matrix(",V1,V2,V3,V4,V5", names, none, "")),
            (
                "index.csv",
                matrix(
                    "Who knows whom\n,who,a,b,c,d,e",
                    ["1,a", "2,b", "3,c", "4,d", "5,e"],
                    none,
                    "",
                ),
            ),
        ],
    );
    let shifted = matrix(",0,1,2,3,4", ["1", "2", "3", "4", "5"], none, "");
    assert_eq!(shown(load("shifted.csv", shifted)), "1: 0-1 1-2 2-3 3-4");
    let firm = matrix(",a,b,c,d,Total", ["a", "b", "c", "d", "Total"], none, "");
    assert_eq!(shown(load("firm.csv", firm)), "1: a-b b-c c-d d-Total");
    assert_all_refused(&[("far.csv", ",a,b,c\na,0,inf,1\nb,inf,0,1\nc,1,1,0\n", "write 0")]);
}

#[test]
fn punctuation_is_no_node() {
    assert_all_read(
        "1: a-b a-c a-d",
        &[
            ("star.adjlist", "a;b;c;d\nb\nc\nd\n"),
            ("remark.adjlist", "a b c d#hub\nb # leaf\nc\nd\n"),
            ("lists.txt", "a: [b, c, d]\nb: [a]\nc: []\n"),
            ("multiline.adjlist", "a:3 # hub\nb:{}\nc:{}\nd:{}\nb:0\n"),
        ],
    );
    assert_all_read(
        "1: 0-1 0-2 1-2",
        &[("bars.adjlist", "0|2|1\n1|2\n2\n"), ("notes.tsv", "0\t1\t\n0\t2\tseen\n1\t2\t\n")],
    );
    assert_all_read(PATH, &[("notes.tsv", "a\tb\t\nb\tc\tseen\nb\ta\t\n")]);
    let nan = r#"{"nodes": [{"id": "NaN\"", "x": NaN}], "edges": [{"source": "NaN\"", "target": "b", "weight": -Infinity}]}"#;
    assert_eq!(shown(load("nan.json", nan)), "1: b-NaN\"");
}
