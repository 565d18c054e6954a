//! Which column is which: from the header, from the values, or from the flags.

use plexcut_graph::{Random, stream};
use rand::{
    RngExt,
    seq::{IndexedRandom, SliceRandom},
};

use crate::common::{
    Folder, OUTLINE, assert_all_read, assert_all_refused, load, load_with, open, outline, shown,
};

/// 120 edges `[layer, u, v]` among 30 nodes, in three layers.
fn edges(random: &mut Random) -> Vec<[usize; 3]> {
    let edge = |at: usize| {
        let u = random.random_range(0..30);
        [1 + at / 40, 1 + u, 1 + (u + random.random_range(1..30)) % 30]
    };
    (0..120).map(edge).collect()
}

/// `header`, and then `pattern` for each edge, in which `L`, `U` and `V` stand for the edge, `N`
/// and `I` for the row's number from 1 and from 0, and `W` for a small weight.
fn fill(edges: &[[usize; 3]], header: &str, pattern: &str) -> String {
    let rows = edges.iter().enumerate().map(|(at, &[layer, u, v])| {
        let values =
            [("L", layer), ("U", u), ("V", v), ("N", at + 1), ("I", at), ("W", 1 + (u * v) % 5)];
        values.iter().fold(format!("{pattern}\n"), |row, (mark, value)| {
            row.replace(mark, &value.to_string())
        })
    });
    format!("{header}\n{}", rows.collect::<String>())
}

fn table(header: &str, pattern: &str) -> String {
    fill(&edges(&mut stream(1, 0)), header, pattern)
}

/// The outline of `table` with a plain header.
fn clean(pattern: &str) -> String {
    shown(load("clean.csv", table("source,target,layer", pattern)))
}

#[test]
fn headers_as_other_programs_write_them() {
    assert_all_read(
        &clean("U,V,L"),
        &[
            ("capitals.csv", table("LAYER,To,From", "L,V,U")),
            ("numbered.csv", table("Node 1,Node 2,Relation", "U,V,L")),
            ("proteins.tsv", table("protein_a\tprotein_b\ttype\tcombined_score", "U\tV\tL\tW")),
            ("pandas.csv", table(",source,target,layer", "N,U,V,L")),
            ("r.txt", table("\"from\" \"to\" \"layer\"", "\"N\" U V L")),
            ("gephi.csv", table("Source,Target,Type,Id,Weight,Kind", "U,V,undirected,N,1.0,L")),
            ("neo4j.csv", table(":START_ID,:END_ID,:TYPE", "U,V,L")),
            ("triples.tsv", table("head\trelation\ttail", "U\tL\tV")),
            ("muxviz.csv", table("node.from,layer.from,node.to,layer.to", "U,L,V,L")),
            ("comment.txt", table("# Nodes: 30\n# layerID nodeID nodeID weight", "L U V W")),
            ("tabbed.tsv", table("#Record no\tInteractor A\tInteractor B\tType", "N\tU\tV\tL")),
            ("years.csv", table("person1,person2,layer,start,end", "U,V,L,200W,201W")),
            ("dates.csv", table("user_a,user_b,layer,from,to", "U,V,L,2001-01-0W,")),
        ],
    );
}

#[test]
fn made_up_or_unknown_headings_are_not_an_edge() {
    assert_all_read(
        &clean("U,V,L"),
        &[
            ("pandas.csv", table("0,1,2", "L,U,V")),
            ("pandas index.csv", table(",0,1,2", "N,L,U,V")),
            ("same numbers.csv", table(",0,1,2", "I,L,U,V")),
            ("r.csv", table("\"\",\"V1\",\"V2\",\"V3\"", "\"N\",L,U,V")),
            ("r.txt", table("V1 V2 V3 V4", "N L U V 1")),
            ("excel.csv", table("Column1,Column2,Column3", "L,U,V")),
            ("spanish.csv", table("capa,origen,destino", "L,U,V")),
        ],
    );
    assert_all_read(
        &clean("gU,gV,xL"),
        &[
            ("pandas.csv", table("0,1,2", "gU,gV,xL")),
            ("words.csv", table("gene,partner,assay", "gU,gV,xL")),
        ],
    );
    assert_all_read("1: v1-v2 v2-v3 v3-v4", &[("nodes.txt", "v1 v2\nv2 v3\nv3 v4\n")]);
    assert_all_read("0: 1-2 2-3; 1: 1-3", &[("zero.txt", "0 1 2 1\n0 2 3 1\n1 1 3 1\n")]);
}

#[test]
fn a_lone_row_is_an_edge_unless_its_headings_are_sure() {
    assert_all_read("1: a-b", &[("lone.txt", "a b\n"), ("lone.csv", "a,b\n")]);
    assert_all_read("1: gene1-gene2", &[("lone.csv", "gene1,gene2\n")]);
    assert_all_refused(&[("header.csv", "source,target\n", "no edges")]);
}

#[test]
fn nodes_called_source_and_sink_are_not_a_header() {
    assert_all_read(
        "1: a-sink a-source sink-source",
        &[
            ("first.csv", "source,sink,0.5\nsource,a,1.5\na,sink,2\n"),
            ("later.csv", "source,a\nsource,sink\na,sink\n"),
            ("headed.csv", "source,target\nsource,sink\nsource,a\na,sink\n"),
        ],
    );
}

#[test]
fn the_values_tell_a_table_with_no_header() {
    for seed in 0..20 {
        let random = &mut stream(seed, 0);
        let mut edges = edges(random);
        if seed % 2 == 0 {
            edges.shuffle(random)
        } else {
            edges.sort_unstable()
        }
        let assert_same = |header, clean, patterns: &[&'static str]| {
            let files = Vec::from_iter(patterns.iter().map(|&at| (at, fill(&edges, "", at))));
            assert_all_read(&shown(load("clean.csv", fill(&edges, header, clean))), &files);
        };
        let header = "source,target,layer";
        assert_same(header, "U,V,L", &["L U V", "L U V W", "L,U,V,W.5", "U L V L W", "L U L V W"]);
        assert_same(header, "aU,aV,xL", &["xL aU aV", "aU aV xL", "aU xL aV", "aU;aV;xL;W"]);
        assert_same("source,target", "U,V", &["U V", "U V 1", "U V 0.N", "U V 15000N"]);
    }
}

#[test]
fn the_fast_paths_agree_with_the_general_reader() {
    let odd = [
        "0",
        "007",
        "0.0",
        "0.50",
        "3.",
        "999999999",
        "1000000000",
        "4294967297",
        "-1",
        "1e3",
        "x",
        "é",
        "aé",
        "a-rather-long-name",
        "source",
        "a#b",
        "a\u{1}b",
        "=x",
    ];
    for seed in 0..60 {
        let random = &mut stream(seed, 0);
        let (gap, end) = (
            *[" ", "\t", ",", ";"].choose(random).unwrap(),
            *["\n", "\r\n"].choose(random).unwrap(),
        );
        let mut header =
            ["source", "target", "layer", "weight", "id"][..random.random_range(2..6)].to_vec();
        header.shuffle(random);
        let mut field = |_| match random.random_ratio(1, 20) {
            true => odd.choose(random).unwrap().to_string(),
            false => format!("{}{}", ["", "gene"][seed as usize % 2], random.random_range(0..30)),
        };
        let length = if seed < 4 { 8000 } else { 100 };
        let rows = Vec::from_iter(
            (0..length).map(|_| Vec::from_iter((0..header.len()).map(&mut field)).join(gap)),
        );
        let folder = Folder::new();
        // A space at the end of a row sends it to the general reader.
        let [fast, slow] = [end.to_owned(), format!(" {end}")].map(|end| {
            let text = format!("{}{end}{}{end}", header.join(gap), rows.join(&end));
            let loaded = open(folder.put("net.txt", &text)).unwrap();
            assert_all_refused(&[("open.txt", text + "\"1", &format!("line {}:", length + 2))]);
            (loaded.multiplex, loaded.summary, loaded.notes.concat().replace(" \")", "\")"))
        });
        assert_eq!(fast, slow, "seed {seed}");
    }
}

#[test]
fn ids_looked_up_in_batches_agree_with_ids_looked_up_singly() {
    // Numbers, short names and long ones, over many batches. The reader of `.mpx` has no batches.
    let id = |node: usize| format!("{}{node}", &"a-rather-long-name-"[..node % 19]);
    let random = &mut stream(2, 0);
    let row = |at: usize| {
        let [u, v] = [(); 2].map(|()| id(random.random_range(0..900)));
        format!("{u},{v},l{}\n", at % 2)
    };
    let rows: String = (0..5000).map(row).collect();
    let single = load("single.mpx", format!("#EDGES\n{rows}")).unwrap().multiplex;
    assert_eq!(single.graph().node_count(), 900);
    assert_eq!(
        shown(load("batched.csv", format!("source,target,layer\n{rows}"))),
        outline(&single)
    );
}

#[test]
fn a_list_that_starts_with_one_id_throughout_is_no_matrix() {
    let text = table("1 1 1 1\n1 1 2 1\n1 1 3 1\n1 1 4 1", "L U V 1");
    assert_eq!(load("hub.edges", text).unwrap().multiplex.graph().layer_count(), 3);
}

#[test]
fn networkx_keeps_the_layer_among_attributes() {
    let (nodes, header) = ("*vertices 30\n*edges", "source,target,layer");
    assert_all_read(
        &shown(load("clean.csv", table(header, "U,V,xL"))),
        &[
            ("plain.edgelist", table("", "U V {'weight': W, 'layer': 'xL'}")),
            (
                "nested.edgelist",
                table("", "U V {'at': (1, 2), 'note': \"it's, layer: y\", 'type': 'xL'}"),
            ),
            ("commas.edgelist", table("", "U,V,{'layer': 'xL', 'weight': W}")),
            ("pajek.net", table(nodes, "U V 1.0 colour red layer xL")),
        ],
    );
    assert_all_read("1: a-b b-c", &[("empty.edgelist", "a b {}\nb c {}\n")]);
    assert_all_refused(&[("gap.edgelist", table("", "U V {'layer': L}") + "1 2 {}", "line 122")]);
    let keys = format!("{}]", table("graph [", "edge [ source U target V key \"xL\" ]"));
    assert_all_read(&clean("U,V,xL"), &[("keys.gml", keys)]);
}

#[test]
fn sif_has_several_neighbours_in_a_row() {
    let expected = format!("{OUTLINE}; alone: di");
    assert_all_read(&expected, &[("net.sif", "bob work ann cy\nann home cy\ndi\n")]);
    assert_all_read("pp: a b-c", &[("tabs.sif", "a b\tpp\tc\n")]);
}

#[test]
fn where_two_readings_are_plausible_the_flags_decide() {
    let (layered, single) = (clean("U,V,L"), clean("U,V,1"));
    let cases = [
        ("", "U V L", "--format layer-last", &layered),
        ("", "U V L", "--format edges", &single),
        ("", "U V 0.W L", "--layer-column 4", &layered),
        ("", "N00 U V", "--source-column 2 --target-column 3", &single),
        ("origin,dest,airline", "U,V,L", "--layer-column airline", &layered),
        ("origin,dest,airline", "U,V,L", "--layer-column none", &single),
        ("from,to,type,mode", "U,V,L,xW", "--layer-column type", &layered),
    ];
    for (header, pattern, flags, expected) in cases {
        let text = table(header, pattern);
        assert_all_refused(&[(pattern, &text, flags)]);
        assert_eq!(&shown(load_with("net.txt", text, flags)), expected, "{flags}");
    }
    let trade = table("Reporter,Partner,Item,Year", "U,V,L,2010");
    let flags = "--source-column reporter --target-column 2 --layer-column Item";
    assert_eq!(shown(load_with("trade.csv", &trade, flags)), layered);
    assert!(shown(load_with("trade.csv", &trade, "--layer-column Good")).contains("\"Good\""));
}

#[test]
fn a_second_layer_far_down_a_sorted_file_is_not_missed() {
    let sorted = Vec::from_iter((0..1500).map(|at| [1 + at / 1200, at % 700, at * 7 % 701]));
    let text = |header, pattern| fill(&sorted, header, pattern);
    let couplings = Vec::from_iter((0..300).map(|at| [1, at, at]));
    assert_all_refused(&[
        ("headed.csv", text("origin,dest,airline", "U,V,xL"), "line 1202: \"x2\" follows"),
        ("fourth.txt", text("", "aU aV 0.5 xL"), "--layer-column 4"),
        ("third.txt", text("", "U V L 0.N"), "--format layer-last"),
        ("networkx.txt", text("", "U V {'airline': 'xL'}"), "--layer-column airline"),
        (
            "long.txt",
            "1 2 {'air': 'x'}\n".repeat(10_001) + "1 2 {'air': 'y'}",
            "line 10002: \"y\" follows",
        ),
        ("couplings.txt", fill(&couplings, "", "U 1 V 2 1"), "--format muxviz"),
    ]);
    let scattered = text("", "U V L") + "1 2 1\n";
    assert_eq!(load("weights.txt", scattered).unwrap().multiplex.graph().layer_count(), 1);
}

#[test]
fn other_shapes_do_not_pass_for_edge_lists() {
    assert_all_refused(&[
        ("star.txt", "1 2 5\n1 3 7\n1 4 2\n1 5 9\n1 6 3\n".into(), "--format edges"),
        ("adjacency.txt", "1 2 3 4 5\n2 1 3 4 6 7\n3 1 2\n4 1 2\n5 1\n".into(), "adjacency list"),
        ("metis from 0.txt", "5 5\n1\n0 2 3 4\n1\n1 4 2\n1 3\n".into(), "more than one edge each"),
        (
            "people.csv",
            format!(
                "id,age,sex\n{}",
                String::from_iter((0..9).map(|at| format!("{at},{},s{}\n", 20 + at, at % 2)))
            ),
            "list nodes",
        ),
        ("tuples.txt", table("", "(U, V)"), "tuples"),
        ("blocks.txt", "# layer 1\n1 2\n2 3\n# layer 2\n1 3\n".into(), "line 4"),
        ("titles.txt", "Layer 1\n1 2\n2 3\nLayer 2\n1 3\n".into(), "line 4"),
        ("row numbers.txt", table("from to layer", "N U V L"), "one name too few"),
        ("wide.csv", "from,to,work,home\na,b,1,0\nb,c,1,1\na,c,0,1\n".into(), "one column a layer"),
        ("short.txt", table("", "L U V") + "2 7\n", "line 122: the row \"2 7\" is short"),
    ]);
}

#[test]
fn a_doubtful_reading_gets_a_note() {
    let mut shuffled = edges(&mut stream(1, 0));
    shuffled.shuffle(&mut stream(1, 1));
    for (text, words) in [
        (fill(&shuffled, "", "U V W"), "--format layer-last"),
        (table("graph [", "edge [ source U target V firm 1 ]") + "]", "read as one layer"),
        (table("20 120", "U V"), "may count the nodes and edges"),
        (table("source,target,layer\n1,2,1;2", "U,V,L"), "\"1;2\" was read as one layer"),
    ] {
        let notes = load("net.txt", text).unwrap().notes;
        assert!(notes.concat().contains(words), "{words}: {notes:?}");
    }
}

#[test]
fn every_reading_that_a_question_offers_works() {
    let times = Vec::from_iter(
        (0..900).map(|at| [31_200 + 20 * (at / 30), at % 41, (1 + at + at % 7) % 41]),
    );
    let (single, cube) = (
        clean("U,V,1"),
        "1 2 4 5\n2 1 3 6\n3 2 4 7\n4 1 3 8\n5 1 6 8\n6 2 5 7\n7 3 6 8\n8 4 5 7\n",
    );
    let cases = [
        (table("", "N,U,V"), single.clone()),
        (table("", "150000N U V"), single.clone()),
        (table("", "xL,7L,aU,90U,aV,90V,0"), clean("aU,aV,xL")),
        (table("", "U V L"), clean("U,V,L")),
        (fill(&times, "", "L U V"), shown(load("clean.csv", fill(&times, "source,target", "U,V")))),
        (cube.into(), shown(load("cube.adjlist", cube))),
    ];
    for (text, expected) in cases {
        let question = load("net.txt", &text).map(|loaded| loaded.summary).unwrap_err().to_string();
        assert!(question.contains("[1]") && question.contains("[3]"), "{question}");
        let offers = question.lines().skip(1).filter_map(|line| Some(line.split_once(": ")?.1));
        let readings =
            Vec::from_iter(offers.map(|flags| shown(load_with("net.txt", &text, flags))));
        assert!(readings.contains(&expected), "{question}");
        assert!(!readings.iter().any(|reading| reading.starts_with("error")), "{question}");
    }
}

#[test]
fn one_column_a_layer_and_a_least_weight() {
    let scores = "protein1 protein2 home work combined_score\nann bob 0 700 700\nbob cy 150 900 910\nann cy 400 0 400\n";
    let read = |text, flags| shown(load_with("net.txt", text, flags));
    assert_eq!(read(scores, "--layer-columns home,work --min-weight 400"), OUTLINE);
    assert_eq!(read(scores, "--layer-columns 3,4"), "home: ann-cy bob-cy; work: ann-bob bob-cy");
    assert_eq!(read(scores, "--layer-column none --min-weight 800"), "1: bob-cy; alone: ann");
    assert_eq!(
        read(scores, "--layer-column none --weight-column home --min-weight 200"),
        "1: ann-cy; alone: bob"
    );
    assert_eq!(
        read("1 1 2 5\n1 2 3 1\n2 1 3 2\n2 4 5 1\n", "--format layered --min-weight 2"),
        "1: 1-2; 2: 1-3; alone: 4 5"
    );
    assert!(read("a b\nb c\n", "--min-weight 1").contains("needs weights"));
}

#[test]
fn well_known_exports_need_no_flags() {
    let mitab = "db:aU\tdb:aV\t-\t-\t-\t-\t-\t-\t-\ttaxid:W\t-\tpsi-mi:L\t-\t-\t-";
    let headings = "#ID(s) interactor A\tID(s) interactor B\tAlt. ID(s) interactor A\tAlt. ID(s) interactor B\t\
        Alias(es) interactor A\tAlias(es) interactor B\tInteraction detection method(s)\tPublication 1st author(s)\t\
        Publication Identifier(s)\tTaxid interactor A\tTaxid interactor B\tInteraction type(s)\tSource database(s)\t\
        Interaction identifier(s)\tConfidence value(s)";
    assert_all_read(
        &clean("db:aU,db:aV,psi-mi:L"),
        &[("headed.txt", table(headings, mitab)), ("bare.txt", table("", mitab))],
    );
    let biogrid = "#BioGRID Interaction ID\tEntrez Gene Interactor A\tEntrez Gene Interactor B\tBioGRID ID Interactor A\t\
        BioGRID ID Interactor B\tOfficial Symbol Interactor A\tOfficial Symbol Interactor B\tExperimental System\t\
        Experimental System Type\tAuthor\tSource Database";
    assert_all_read(
        &clean("gU,gV,xL"),
        &[(
            "biogrid.tab3.txt",
            table(biogrid, "N\t-\t-\tU\tV\tgU\tgV\tassay W\txL\tOna (200W)\tdb"),
        )],
    );
    assert_all_read(
        &clean("U,V,xL"),
        &[
            ("connectome.tsv", table("pre\tpost\ttype\tsynapses", "U\tV\txL\tW")),
            (
                "nodexl.csv",
                table(
                    ",,Visual Properties\nVertex 1,Vertex 2,Color,Opacity,ID,Relationship",
                    "U,V,,,N,xL",
                ),
            ),
        ],
    );
}
