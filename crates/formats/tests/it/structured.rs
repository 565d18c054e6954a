//! Formats with sections or markup: `.mpx`, Pajek, Infomap, GraphML and GML.

use crate::common::{OUTLINE, assert_all_read, assert_all_refused, load, load_with, shown};

pub(crate) const MPX: &str = "#VERSION\n3.0\n#TYPE\nmultiplex\n-- a comment\n#LAYERS\nwork,UNDIRECTED\n\
    home,DIRECTED\n#ACTOR ATTRIBUTES\nage,NUMERIC\n#ACTORS\nann,30\nbob,NA\ncy,5\n\
    #EDGE ATTRIBUTES\nwork,weight,NUMERIC\n#EDGES\nann,bob,work,2\nbob, cy, work,1\ncy,ann,home\n";

pub(crate) const PAJEK: &str = "% made by hand\n*Network n\n*Vertices 3\n1 \"ann\" 0.1 0.2\n2 bob\n3 \"cy\"\n\
    *Arcs :1 \"home\"\n*Edges :2 \"work\"\n*Edges\n1: 1 3 1\n2: 1 2 1\n2: 2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n";

pub(crate) const INFOMAP: &str = "*Vertices 3\n1 \"ann\"\n2 \"bob\"\n3 \"cy\"\n*Intra\n# layer u v\n1 1 3 0.5\n\
    *Inter\n1 1 2 0.4\n*MULTILAYER\n2 1 2 2 1\n2 2 2 3\n1 2 2 3\n";

pub(crate) const GRAPHML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="node" attr.name="name" attr.type="string"/>
<key id="d1" for="edge" attr.name="layer" attr.type="string"><default>work</default></key>
<graph edgedefault="undirected">
<edge source="n0" target="n2"><data key="d1">home</data></edge>
<node id="n0"><data key="d0">ann</data></node>
<node id="n1"><data key="d0"><![CDATA[bob]]></data></node>
<node id="n2"><data key="d0">&#99;y</data></node>
<edge source="n0" target="n1"/>
<edge source="n2" target="n1"><data key="d1">work</data></edge>
</graph>
</graphml>
"#;

pub(crate) const GML: &str = "Creator \"me\"\ngraph [\n# a comment\nmultigraph 1\n\
    node [ id 0 label \"ann\" graphics [ x 1 ] ]\nnode [ id 1 label \"b&#111;b\" ]\nnode [ id 2 label \"cy\" ]\n\
    edge [ source 0 target 1 type \"work\" ]\nedge [ source 1 target 2 type \"work\" weight 2.5 ]\n\
    edge [ source 2 target 0 type \"home\" ]\n]\n";

#[test]
fn each_format_is_known_by_its_contents() {
    assert_all_read(OUTLINE, &[("mpx", MPX), ("pajek", PAJEK), ("graphml", GRAPHML), ("gml", GML)]);
    assert_all_read("1: ann-cy; 2: ann-bob bob-cy", &[("infomap", INFOMAP)]);
}

#[test]
fn mpx_sections_are_optional_and_multilayer_has_four_columns() {
    let multilayer = "#TYPE\nmultilayer\n#EDGES\nann,work,bob,work\nbob,work,cy,work\n\
        ann,home,cy,home\nbob,home,cy,work\n";
    let bare = "ann,bob,work\nbob,cy,work\nann,cy,home\n";
    assert_all_read(OUTLINE, &[("multilayer.mpx", multilayer), ("bare.mpx", bare)]);
}

#[test]
fn pajek_has_lists_matrices_and_unlisted_vertices() {
    assert_all_read(
        "1: 1-2 1-3; alone: 4",
        &[
            ("pairs.net", "*vertices 4\n*edges\n1 2\n3 1 0.5 c Blue\n"),
            ("lists.net", "*Vertices 4\n*Edgeslist\n1 2 3\n"),
            ("matrix.net", "*Vertices 4\n*Matrix\n0 1 1 0\n0 0 0 0\n1 0 0 0\n0 0 0 0\n"),
        ],
    );
}

#[test]
fn graphml_reads_however_it_is_serialised() {
    let prefixed =
        GRAPHML.replace("</", "\0").replace("<graph", "<g:graph").replace("<node", "<g:node");
    let prefixed =
        prefixed.replace("\0graph", "</g:graph").replace("\0node", "</g:node").replace('\0', "</");
    assert_all_read(
        OUTLINE,
        &[
            ("prefixed.graphml", prefixed),
            ("one line.xml", GRAPHML.replace('\n', "")),
            ("single quotes.graphml", GRAPHML.replace('"', "'")),
            (
                "padded.graphml",
                GRAPHML.replace(">ann<", ">\n  ann\n<").replace(">home<", "> home <"),
            ),
            ("comment.graphml", GRAPHML.replace(">ann<", ">a<!-- <edge/> -->nn<")),
            ("mark.graphml", format!("\u{feff}\n{GRAPHML}")),
        ],
    );
    let (before, after) = GRAPHML.split_once("ann").unwrap();
    let latin =
        [before.replace("UTF-8", "ISO-8859-1").as_bytes(), b"\xe5sa", after.as_bytes()].concat();
    assert_all_read(&OUTLINE.replace("ann", "åsa"), &[("latin.graphml", latin)]);
}

#[test]
fn a_layer_may_be_a_float_or_any_attribute_that_the_flag_names() {
    let floats = GML.replace("type \"work\"", "layer 2.0").replace("type \"home\"", "layer 1");
    assert_all_read("1: ann-cy; 2: ann-bob bob-cy", &[("floats.gml", floats)]);
    let other = GML.replace("type", "place");
    assert_all_refused(&[("other.gml", &other, "--layer-column place")]);
    assert_eq!(shown(load_with("other.gml", &other, "--layer-column place")), OUTLINE);
    assert_eq!(
        shown(load_with("other.gml", &other, "--layer-column none")),
        "1: ann-bob ann-cy bob-cy"
    );
}

#[test]
fn faults_are_named_with_their_line() {
    let no_default = GRAPHML.replace("<default>work</default>", "");
    assert_all_refused(&[
        ("short.mpx", "#EDGES\na,b,x\na,c\n", "line 3: the row \"a,c\" is short"),
        ("section.mpx", "#LAYERS\nx\n#EGDES\na,b,x\n", "line 3"),
        ("range.net", "*Vertices 2\n*Edges\n1 3\n", "line 3: vertex 3"),
        ("matrix.net", "*Vertices 2\n*Matrix\n0 1\n1\n", "3 of its 2 by 2"),
        ("two.net", "*Vertices 2\n*Edges\n1 2\n*Vertices 2\n", "line 4: a second network"),
        ("no layer.graphml", &no_default, "line 10 has no \"layer\""),
        ("hyper.graphml", "<graphml><graph>\n<hyperedge/></graph></graphml>", "line 2"),
        ("entity.graphml", &GRAPHML.replace("ann", "&name;"), "line 7"),
        ("other.xml", "<?xml version=\"1.0\"?><svg/>", "not GraphML"),
        ("no target.gml", "graph [\nedge [ source 1 ]\n]", "line 2 has no target"),
    ]);
}

#[test]
fn markup_that_is_cut_short_is_never_a_smaller_network() {
    for (name, text) in [("cut.graphml", GRAPHML), ("cut.gml", GML)] {
        for length in 0..text.trim_end().len() {
            assert!(load(name, &text[..length]).is_err(), "{name} cut to {length} bytes");
        }
    }
}
