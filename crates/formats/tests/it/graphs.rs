//! The formats of graph libraries and of collections of instances.

use plexcut_formats::{ReadOptions, read};

use crate::common::{
    Folder, OUTLINE, assert_all_read, assert_all_refused, load, load_with, open, shown, zip,
};

/// How many of [`FILES`] are the network in [`OUTLINE`]. The others are [`NUMBERED`].
const NAMED: usize = 6;
const NUMBERED: &str = "1: 1-2 1-3 3-4; alone: 5";

pub(crate) const FILES: &[(&str, &str)] = &[
    (
        "a.gexf",
        r#"<?xml version="1.0"?><gexf xmlns="http://gexf.net/1.3"><graph><attributes class="edge">
<attribute id="0" title="layer" type="string"><default>work</default></attribute></attributes>
<nodes><node id="0" label="ann"><viz:position x="1" y="2"/></node><node id="1" label="bob"/><node id="2" label="cy"/></nodes>
<edges><edge id="0" source="0" target="1" type="directed"/><edge source="1" target="2" weight="2"/>
<edge source="0" target="2"><attvalues><attvalue for="0" value="home"/></attvalues></edge></edges></graph></gexf>"#,
    ),
    (
        "kinds.xml",
        r#"<gexf><graph><edges><edge source="ann" target="bob" kind="work"/><edge source="bob" target="cy" kind="work"/>
<edge source="ann" target="cy" kind="home"/></edges></graph></gexf>"#,
    ),
    (
        "keys.json",
        r#"{"links": [{"source": "ann", "target": "bob", "key": "work"}, {"source": "bob", "target": "cy", "key": "work"},
{"source": "ann", "target": "cy", "key": "home"}], "multigraph": true, "graph": {}, "nodes": [{"id": "ann"}, {"id": "bob"}, {"id": "cy"}]}"#,
    ),
    (
        "d3.json",
        r#"{"nodes": [{"name": "cy"}, {"name": "bob"}, {"name": "ann"}], "edges": [{"source": 2, "target": 1, "type": "work"},
{"source": 1, "target": 0, "type": ["work"]}, {"source": 0, "target": 2, "type": "home"}]}"#,
    ),
    (
        "a.cyjs",
        r#"{"data": {"name": "n"}, "elements": {"nodes": [{"data": {"id": "61", "name": "ann"}, "position": {"x": 1, "y": 2}},
{"data": {"id": "62", "name": "bob"}}, {"data": {"id": "63", "name": "cy"}}], "edges": [{"data": {"id": "70", "source": "61", "target": "62", "interaction": "work"}},
{"data": {"source": "62", "target": "63", "interaction": "work"}}, {"data": {"source": "61", "target": "63", "interaction": "home"}}]}}"#,
    ),
    (
        "layers.txt",
        "#-\n# GMT Thu\n# \nann 2\nbob {'layer': 'work'}\ncy {'layer': 'home'}\nbob 1\ncy {'layer': 'work'}\ncy 0\n",
    ),
    ("metis.txt", "% a comment\n5 3\n2 3\n1\n1 4\n3\n\n"),
    ("weights.graph", "5 3 011 2\n1 1 2 7 3 8\n1 1 1 7\n1 1 1 8 4 9\n1 1 3 9\n1 1\n"),
    ("dimacs.txt", "c a comment\np edge 5 3\nn 1 9\ne 1 2\ne 1 3\ne 3 4\n"),
    ("pace.gr", "p tw 5 3\n1 2\n1 3\n3 4\n"),
    ("out.toy", "% sym positive\n% 3 5 5\n1 2 1 1500000000\n1 3 2 1500000001\n3 4 1 1500000002\n"),
    (
        "sparse.txt",
        "%%MatrixMarket matrix coordinate real symmetric\n%\n5 5 4\n2 1 .5\n3 1 -2\n4 3 1e3\n5 1 0\n",
    ),
    (
        "dense.mtx",
        "%%MatrixMarket matrix array integer skew-symmetric\n5 5\n1\n1\n0\n0\n0\n0\n0\n1\n0\n0\n",
    ),
    ("sized.txt", "5 5 3\n1 2\n1 3\n3 4\n"),
    ("count.txt", "5\n1 2\n1 3\n3 4\n"),
    ("rows.txt", "1 2 3\n2\n3 4\n4\n5\n"),
    ("colons.txt", "1: 2 3\n3: 4\n5:\n"),
    ("counted.adjlist", "1 2 2 3\n2 0\n3 1 4\n5 0\n"),
    ("a.lgl", "# 1\n2 0.5\n3 1\n# 3\n4 2\n# 5\n"),
];

/// The network [`NUMBERED`], from 0, as graph-tool stores it, and as it is in a tar archive.
pub(crate) fn binary_files() -> [(&'static str, Vec<u8>); 2] {
    let count = |count: usize| (count as u64).to_le_bytes();
    let mut gt = ["⛾ gt\u{1}\0".as_bytes(), &count(0), &[0], &count(5)].concat();
    for neighbours in [&[1, 2][..], &[], &[3], &[], &[]] {
        gt.extend(count(neighbours.len()).iter().chain(neighbours));
    }
    gt.extend([&count(1)[..], &[1], &count(4), b"name", &[6]].concat());
    (b'1'..=b'5').for_each(|name| gt.extend(count(1).into_iter().chain([name])));
    let (mut archive, mut header) = (tar::Builder::new(Vec::new()), tar::Header::new_gnu());
    header.set_size(gt.len() as u64);
    archive.append_data(&mut header, "toy/a.gt", &gt[..]).unwrap();
    [("a.tar", archive.into_inner().unwrap()), ("a.gt", gt)]
}

#[test]
fn each_is_known_by_its_signature_extension_or_counts() {
    assert_all_read(OUTLINE, &FILES[..NAMED]);
    assert_all_read(NUMBERED, &FILES[NAMED..]);
    assert_all_read(NUMBERED, &binary_files());
    assert_all_read(
        "1: 0-1 0-2 0-3 1-2 1-3 2-3",
        &[("counts.txt", "4 6\n0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n")],
    );
}

#[test]
fn konect_is_found_in_its_archive_and_its_sides_are_apart() {
    let edges = "% bip unweighted\n% 2 1 3\n1 1\n1 2\n";
    let archive =
        zip(&[("toy/out.toy", edges), ("toy/meta.toy", "name: toy"), ("toy/README.toy", "")]);
    assert_all_read("1: left1-right1 left1-right2; alone: right3", &[("toy.zip", archive)]);
}

#[test]
fn a_tuple_is_one_node() {
    assert_all_read(
        "1: (0, 0)-(0, 1) (0, 1)-(1, 1)",
        &[
            ("data.txt", "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {'weight': 2}\n"),
            ("bare.txt", "(0, 0) (0, 1)\n(0, 1) (1, 1)\n"),
            ("commas.csv", "(0, 0),(0, 1),0.5\n(0, 1),(1, 1),2\n"),
            ("a.adjlist", "(0, 1) (0, 0) (1, 1)\n(0, 0)\n(1, 1)\n"),
            (
                "a.json",
                r#"{"links": [{"source": [0, 0], "target": [0, 1]}, {"source": [0, 1], "target": [1, 1]}]}"#,
            ),
        ],
    );
}

#[test]
fn a_least_weight_applies_in_every_weighted_format() {
    let files = [
        ("a.graph", "3 2 1\n2 5\n1 5 3 1\n2 1\n"),
        ("a.gr", "p sp 3 2\na 1 2 5\na 2 3 1\n"),
        ("a.net", "*Vertices 3\n*Edges\n1 2 5\n2 3 1\n"),
        ("a.mpx", "#EDGE ATTRIBUTES\nweight,NUMERIC\n#EDGES\n1,2,1,5\n2,3,1,1\n"),
        (
            "a.gml",
            "graph [ edge [ source 1 target 2 value 5 ] edge [ source 2 target 3 value 1 ] ]",
        ),
        ("a.txt", "1 2 {'weight': np.float64(5.0)}\n2 3 {'weight': 1}\n"),
    ];
    for (name, text) in files {
        assert_eq!(shown(load_with(name, text, "--min-weight 2")), "1: 1-2; alone: 3", "{name}");
    }
}

#[test]
fn counts_that_do_not_fit_are_refused() {
    assert_all_refused(&[
        ("short.graph", "5 4\n2 3\n1\n1 4 5\n", "declares 4 edges"),
        ("one-sided.metis", "3 1\n2\n3\n\n", "only one of its ends"),
        ("short.col", "p edge 4 3\ne 1 2\n", "declares 3 edges and has 1"),
        ("range.col", "p edge 2 1\ne 1 3\n", "line 2"),
        ("short.adjlist", "a 2\nb {}\nc {}\nb 2\nc {}\n", "cut short"),
        ("table.json", "{\"a\": [1, 2]}", "lists no edges"),
    ]);
    for (name, text) in FILES[..NAMED - 1].iter() {
        assert!((0..text.len()).all(|length| load(name, &text[..length]).is_err()), "{name}");
    }
}

#[test]
fn layers_that_each_number_their_nodes_are_matched_by_name() {
    let folder = Folder::new();
    let home = folder.put("home.net", "*Vertices 2\n1 cy\n2 ann\n*Edges\n1 2\n");
    let work = folder.put("work.net", "*Vertices 3\n1 ann\n2 bob\n3 cy\n*Edges\n1 2\n2 3\n");
    let together = |other| read(&[&home, &other], &ReadOptions::default());
    assert_eq!(shown(together(work)), OUTLINE);
    assert_eq!(shown(together(folder.put("work.txt", "ann bob\nbob cy\n"))), OUTLINE);
    let unnamed = together(folder.put("work.net", "*Vertices 3\n*Edges\n1 2\n")).unwrap();
    assert!(unnamed.notes.concat().contains("matched by position"));
}

#[test]
fn coordinates_come_from_attributes_and_node_lists() {
    let folder = Folder::new();
    folder.put("a_nodes.txt", "nodeID nodeLabel nodeLat nodeLong\n1 St Ann 59 10\n2 Bob 61 12\n");
    let places = open(folder.put("a.edges", "1 2\n")).unwrap().coordinates;
    assert_eq!(
        Vec::from_iter(places.iter().map(|(node, [x, y])| (*node, x.round(), *y))),
        [(0, 5.0, 59.0), (1, 6.0, 61.0)]
    );
    let gml = "graph [ node [ id 1 graphics [ x 1 y 2 ] ] node [ id 2 x 3 y 4 ] edge [ source 1 target 2 ] ]";
    assert_eq!(load("a.gml", gml).unwrap().coordinates, [(0, [1.0, 2.0]), (1, [3.0, 4.0])]);
}
