//! Networks in several files: side files, configs, folders, archives and workbooks.

use plexcut_formats::{ErrorKind, ReadOptions, read};

use crate::common::{
    CSV, Folder, OUTLINE, assert_all_read, assert_all_refused, gzip, open, shown, workbook, zip,
};

const NUMBERED: &str = "1 1 3 1\n2 1 2 1\n2 2 3 1\n";
const LAYERS: &str = "layerID layerLabel\n1 home\n2 work";
const NODES: &str = "nodeID nodeLabel\n1 ann\n2 bob\n3 cy\n";

/// Checks that `files` read as `expected` from the first of them, their folder and their archive.
#[track_caller]
fn assert_bundle(expected: &str, files: &[(&str, &str)]) {
    let folder = Folder::new();
    let paths =
        Vec::from_iter(files.iter().map(|(name, text)| folder.put(&format!("net/{name}"), text)));
    assert_eq!(shown(open(&paths[0])), expected, "from the file");
    assert_eq!(shown(open(folder.path("net"))), expected, "from the folder");
    assert_eq!(shown(open(folder.put("net.zip", zip(files)))), expected, "from the archive");
}

#[test]
fn side_files_name_nodes_and_layers() {
    let with = |nodes| {
        [
            ("Dataset/x_multiplex.edges", NUMBERED),
            ("Dataset/x_layers.txt", LAYERS),
            ("Dataset/x_nodes.txt", nodes),
            ("README.txt", "About these data"),
        ]
    };
    assert_bundle(OUTLINE, &with(NODES));
    assert_bundle(OUTLINE, &with("1 ann\n2 bob\n3 cy"));
    assert_bundle(
        OUTLINE,
        &with("\u{feff}nodeID\tnodeLabel\tx\r\n3\tcy\t0.5\r\n1\tann\t1\r\n2\tbob\t2\r\n"),
    );
    let spaced =
        "nodeID nodeLabel nodeLat nodeLong\n1 ann 1 2\n2 bob 3 4\n3 cy 5 6\n9 St Mary Cray 7 8\n";
    assert_bundle(&format!("{OUTLINE}; alone: St Mary Cray"), &with(spaced));
}

#[test]
fn netzschleuder_has_a_commented_header_and_hashes_in_labels() {
    assert_bundle(
        "home: ann-cy; work: ann-#bob #bob-cy; alone: di",
        &[
            ("edges.csv", "# source, target, weight, layer\n0,2,1,1\n0,1,1,2\n1,2,1,2\n"),
            (
                "nodes.csv",
                "# index, name, _pos\n0,ann,\"array([1, 2])\"\n1,#bob,x\n2,cy,x\n3,di,x\n",
            ),
            ("gprops.csv", "# prop_name, value\nlayer_key,\"{1: 'home', 2: 'work'}\"\n"),
        ],
    );
}

#[test]
fn a_config_finds_its_files_from_any_working_directory() {
    let config =
        "data/x/a.edges;home;data/x/x_layout.txt\nC:\\data\\b.edges;work;data/x/x_layout.txt\n";
    assert_bundle(
        OUTLINE,
        &[
            ("x_config.txt", config),
            ("a.edges", "1 3 9\n"),
            ("b.edges", "1 2 1\n2 3 1\n"),
            ("x_layout.txt", NODES),
        ],
    );
    assert_bundle(
        OUTLINE,
        &[
            ("x_config.txt", "x.edges;x_layers.txt;x_layout.txt\n"),
            ("x.edges", "1 1 3 1 1\n1 2 2 2 1\n2 2 3 2 1\n1 1 1 2 1\n"),
            ("x_layers.txt", LAYERS),
            ("x_layout.txt", NODES),
        ],
    );
    assert_all_refused(&[(
        "x_config.txt",
        "gone.edges;a;\n",
        "line 1: cannot find \"gone.edges\"",
    )]);
}

#[test]
fn several_files_are_one_layer_each() {
    let folder = Folder::new();
    let home = folder.put("net/home.txt.gz", gzip("ann cy 3\n"));
    let work = folder.put("net/work.txt", "ann bob 1\nbob cy 1\n");
    let loaded = read(&[&home, &work], &ReadOptions::default());
    assert_eq!(loaded.as_ref().unwrap().files, [home.clone(), work]);
    assert_eq!(shown(loaded), OUTLINE);
    assert_eq!(shown(open(folder.path("net"))), OUTLINE);
    assert_eq!(shown(open(folder.put("list.txt", "net/home.txt.gz\nnet/work.txt\n"))), OUTLINE);
    let layered = shown(read(&[home, folder.put("all.csv", CSV)], &ReadOptions::default()));
    assert!(layered.contains("all.csv: this file has several layers"), "{layered}");
}

#[test]
fn each_layer_may_bring_its_own_node_list() {
    let folder = Folder::new();
    folder.put("home_edges.csv", "source,target\n1,3\n");
    folder.put("work_edges.csv", "source,target\n1,2\n2,3\n");
    folder.put("home_nodes.csv", "id,name\n1,ann\n3,cy\n4,di\n");
    let nodes = folder.put("work_nodes.csv", "id,name\n1,ann\n2,bob\n3,cy\n");
    let expected = "home_edges: ann-cy; work_edges: ann-bob bob-cy; alone: di";
    assert_eq!(shown(open(folder.path(""))), expected);
    assert!(shown(open(nodes)).contains("lists nodes or layers, not edges"));
    folder.put("work_nodes.csv", "id,name\n1,bob\n2,ann\n3,cy\n");
    assert!(shown(open(folder.path(""))).contains("is named \"bob\" here and \"ann\""));
}

#[test]
fn a_layer_cut_from_a_layered_list_keeps_its_columns() {
    let folder = Folder::new();
    for layer in 1..=2 {
        let rows: String =
            (0..40).map(|at| format!("{layer} {} {}\n", at / 2, (at * 7 + 1) % 20)).collect();
        folder.put(&format!("part{layer}.txt"), rows);
    }
    assert!(shown(open(folder.path(""))).starts_with("part1: 0-1 0-8 "));
}

#[test]
fn packed_files_are_known_by_their_contents() {
    let (start, rest) = CSV.split_at(30);
    assert_all_read(
        OUTLINE,
        &[
            ("net.csv.gz", gzip(CSV)),
            ("misnamed.csv", gzip(CSV)),
            ("joined.gz", [gzip(start), gzip(rest)].concat()),
            (
                "mac.zip",
                zip(&[("net.csv", CSV), ("__MACOSX/._net.csv", "\0\u{5}"), ("LICENSE", "MIT")]),
            ),
            ("nested.zip", zip(&[("inner.zip", zip(&[("net.csv.gz", gzip(CSV))]))])),
        ],
    );
}

#[test]
fn a_damaged_archive_is_never_a_smaller_network() {
    let folder = Folder::new();
    for (name, packed) in [("net.csv.gz", gzip(CSV)), ("net.zip", zip(&[("net.csv", CSV)]))] {
        for position in 0..packed.len() {
            assert!(
                open(folder.put(name, &packed[..position])).is_err(),
                "{name} cut at {position}"
            );
            let mut changed = packed.clone();
            changed[position] ^= 4;
            let found = shown(open(folder.put(name, changed)));
            assert!(
                found == OUTLINE || found.starts_with("error"),
                "{name} at {position}: {found}"
            );
        }
    }
}

#[test]
fn a_workbook_is_a_table_or_one_sheet_a_layer() {
    let titled = "My network\n\n,source,target,layer\n,ann,bob,work\n,bob,cy,work\n\n,ann,cy,home";
    let numbered = "source,target,layer\n1,2.0,work\n2,3,work\n1,3,home";
    assert_all_read(
        OUTLINE,
        &[
            ("plain.xlsx", workbook(&[("Sheet1", CSV), ("Sheet2", "")])),
            ("titled.xlsx", workbook(&[("About", "Collected in 2020"), ("Data", titled)])),
            (
                "nodes.xlsx",
                workbook(&[("Nodes", "id,label\n1,ann\n2,bob\n3,cy"), ("Edges", numbered)]),
            ),
            (
                "layers.xlsx",
                workbook(&[("home", "from,to\nann,cy"), ("work", "from,to\nann,bob\nbob,cy")]),
            ),
        ],
    );
    assert_all_refused(&[(
        "short.xlsx",
        workbook(&[("S", &format!("{CSV}\ndi,,work"))]),
        "(S): line 6",
    )]);
}

#[test]
fn what_is_not_one_network_is_refused() {
    assert_all_refused(&[
        ("two.zip", zip(&[("a.csv", CSV), ("b.gml", "")]), "several networks"),
        ("none.zip", zip(&[("photo.png", "")]), "no network file"),
        ("empty.csv", Vec::new(), "empty"),
        ("blank.csv", "\u{feff}\r\n \n".into(), "empty"),
        ("header.csv", "source,target,layer\n".into(), "no edges"),
        ("old.xls", b"\xd0\xcf\x11\xe0\xa1\xb1".into(), "save it as .xlsx"),
        ("net.json", "{\"nodes\": []}".into(), "JSON"),
        ("a.mat", "MATLAB 5.0 MAT-file".into(), "scipy.io.loadmat"),
        ("a.npy", b"\x93NUMPY\x01".into(), "in Python"),
        ("a.rds", gzip(b"X\n\0\0\0\x03"), "write_graph"),
        ("a.parquet", b"PAR1\x15\x04".into(), "read_parquet"),
        ("stop_times.txt", "trip_id,stop_id,stop_sequence\n1,2,1\n".into(), "GTFS"),
        ("page.csv", "<!DOCTYPE html>\n<html>".into(), "a web page"),
    ]);
    assert_eq!(open(Folder::new().path("missing")).unwrap_err().kind(), ErrorKind::NotFound);
}

#[cfg(unix)]
#[test]
fn a_pipe_is_read_as_a_file_is() {
    use std::{io::Write, os::fd::AsRawFd};
    for contents in [CSV.into(), gzip(CSV), zip(&[("net.csv", CSV)])] {
        let (reader, mut writer) = std::io::pipe().unwrap();
        writer.write_all(&contents).unwrap();
        drop(writer);
        assert_eq!(shown(open(format!("/dev/fd/{}", reader.as_raw_fd()))), OUTLINE);
    }
}
