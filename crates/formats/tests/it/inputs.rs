//! Small files, each of a kind that went wrong on someone's real file.

use std::{
    fs,
    path::{Path, PathBuf},
};

use plexcut_formats::{Format, List, Loaded, read, read_nodes, write};
use plexcut_input::{Row, Separator};

use crate::{
    common::{Folder, open, options, outline, shown},
    cures::offered,
};

fn input(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs").join(name)
}

/// The nodes, and the edges of each layer. The order of the layers is not part of a reading.
fn counts(Loaded { multiplex, .. }: &Loaded) -> (usize, Vec<usize>) {
    let mut edges = Vec::from_iter(multiplex.graph().layers().iter().map(|at| at.edge_count()));
    edges.sort_unstable();
    (multiplex.graph().node_count(), edges)
}

#[test]
fn every_row_of_the_table_holds() {
    let mut faults = Vec::new();
    for line in fs::read_to_string(input("expected.csv")).unwrap().lines().skip(1) {
        let row = Row::parse(0, line, Separator::COMMA);
        let [file, flags, must, nodes, edges, words] = std::array::from_fn(|at| row.get(at));
        let mut edges = Vec::from_iter(edges.split(';').flat_map(str::parse));
        edges.sort_unstable();
        let expected = (nodes.parse().unwrap_or(0), edges);
        let with = |flags: &str| read(&[input(file)], &options(flags));
        let found = with(flags);
        // Whatever a message offers must work, and one of the cures for a refusal must be right.
        let cure = |cure: &String| counts(&with(&format!("{flags} {cure}")).unwrap());
        let cured = Vec::from_iter(offered(&found).iter().map(cure));
        let holds = match &found {
            Ok(loaded) if counts(loaded) == expected => must.contains("read"),
            Ok(loaded) => must.contains("say") && loaded.notes.concat().contains(words),
            Err(error) => {
                must != "read"
                    && error.to_string().contains(words)
                    && (cured.is_empty() || cured.contains(&expected))
            }
        };
        faults.extend((!holds).then(|| format!("{line}\n{}", shown(found))));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn names_survive() {
    for folder in ["igraph_nx_name", "nx_gml_layers"] {
        let expected = "home: Bob-Eve Cy-Eve Di-Eve; work: Ann-Bob Ann-Cy Ann-Di";
        assert_eq!(shown(open(input(folder))), expected);
    }
    assert_eq!(shown(open(input("yed_labels.graphml"))), "1: Ann-Bob");
    assert!(shown(open(input("pajek-inner-quote.net"))).contains("Salt-Cloth \"for the coast\""));
    assert!(shown(open(input("date_layers.xlsx"))).starts_with("2020-01-01: "));
}

#[test]
fn a_label_does_not_protect_the_node_with_that_id() {
    let multiplex = open(input("nx_int_labels.gml")).unwrap().multiplex;
    let error = read_nodes(&input("nx_int_labels.set"), &multiplex, List::Protected).unwrap_err();
    assert!(error.to_string().contains("the name of another, whose id is \"1\""), "{error}");
}

#[test]
fn an_mpx_file_of_version_0_1_0_keeps_its_layers_ids() {
    let text = "-- plexcut_layers [[\"work\",\"7\",\"work\"]]\n#TYPE\nmultiplex\n\n#LAYERS\nwork,UNDIRECTED\n\n\
        #ACTOR ATTRIBUTES\nlabel,STRING\n\n#ACTORS\n1,\"Lee, Zoë\"\n2,\n3,_x0041_\n\n#EDGES\n1,2,work\n";
    let folder = Folder::new();
    let old = open(folder.put("old.mpx", text)).unwrap().multiplex;
    assert_eq!(
        (old.layer_ids().get(0), &*outline(&old)),
        ("7", "work: Lee, Zoë-2; alone: _x0041_")
    );
    write(&old, &folder.path("new.mpx"), None, &[]).unwrap();
    assert_eq!(shown(open(folder.path("new.mpx"))), outline(&old));
}

#[test]
fn the_manual_has_every_format() {
    let manual = fs::read_to_string(input("../../../../docs/input.md")).unwrap();
    let is_missing = |format: &Format| !manual.contains(&format!("`{format}`"));
    assert_eq!(Vec::from_iter(Format::all().filter(is_missing)), []);
}
