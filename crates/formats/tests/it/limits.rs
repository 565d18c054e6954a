//! Past a limit the refusal is clear, and below it the cost follows the file.

use plexcut_formats::{limits, write};

use crate::common::{Folder, assert_all_read, assert_all_refused, gzip, load, tar, zip};

#[test]
fn each_limit_is_named() {
    let layers: String = (0..=limits::LAYERS).map(|layer| format!("{layer} 1 2\n")).collect();
    let long = "a".repeat(limits::LINE_BYTES + (1 << 18));
    assert_all_refused(&[
        ("layers.txt", format!("layer u v\n{layers}"), "over 100000 layers"),
        ("line.txt", format!("1 2\n{long}"), "line 2: the line is longer than 16 MiB"),
        ("value.graphml", format!("<graphml>{long}"), "longer than 16 MiB"),
        ("value.gml", format!("graph [ label \"{long}"), "longer than 16 MiB"),
        ("deep.graphml", format!("<graphml>{}", "<a>".repeat(999)), "nested over 256"),
        ("deep.gml", "graph [ ".repeat(999), "nested over 256"),
        ("quote.csv", format!("source,target\n\"a{}", "\nb,c".repeat(1200)), "within 1000 lines"),
        ("deep.json", format!("{{\"nodes\": {}", "[".repeat(999)), "nested over 128"),
        ("count.net", "*Vertices 900000000\n*Edges\n1 2\n".into(), "never mentioned"),
    ]);
}

#[test]
fn a_file_that_unpacks_without_bound_is_refused() {
    let padded_row = format!("{}\n", " ".repeat(1 << 20));
    let bomb = [gzip("source,target\n1,2\n"), gzip(padded_row).repeat(4000)].concat();
    // Nothing but blanks, so that the test spends its time on unpacking alone.
    assert_all_refused(&[("bomb.csv.gz", bomb, "unpacks to over 200 times")]);
}

#[test]
fn the_members_of_an_archive_share_its_limit() {
    let member =
        [gzip("source,target\n1,2\n"), gzip(format!("{}\n", " ".repeat(1 << 20))).repeat(50)]
            .concat();
    let archive = zip(&[("a.csv.gz", &member), ("b.csv.gz", &member)]);
    assert!(load("one.zip", zip(&[("a.csv.gz", &member)])).is_ok());
    assert_all_refused(&[("two.zip", archive, "unpacks to over 200 times")]);
}

#[test]
fn archives_name_their_limits() {
    let nest = |inner: Vec<u8>, _| tar(&[("inner.tar", inner)], &[]);
    let deep = (0..limits::FOLDER_DEPTH).fold(tar(&[("a.txt", "1 2\n")], &[]), nest);
    // The headers of a stream and of a block that asks for a dictionary of 1.5 GiB.
    let xz = b"\xfd7zXZ\0\0\x04\xe6\xd6\xb4\x46\x02\x00\x21\x01\x25\x00\x00\x00\x3b\x78\x7b\x41"
        .to_vec();
    assert_all_refused(&[
        ("deep.tar", deep, "nested over 4 deep"),
        ("wide.txt.xz", xz, "with xz -d"),
    ]);
}

#[test]
fn an_id_is_a_label_however_large() {
    let ids = "1: 0-2147483647 4202010733-99999999999999999999999";
    assert_all_read(ids, &[("ids.txt", "0 2147483647\n4202010733 99999999999999999999999\n")]);
}

#[test]
fn size_follows_edges_and_not_nodes_times_layers() {
    let rows: String =
        (0..20_000).map(|at| format!("{} {} {}\n", at % 1000, 2 * at, 2 * at + 1)).collect();
    let multiplex = load("trade.txt", format!("layer u v\n{rows}")).unwrap().multiplex;
    assert_eq!((multiplex.graph().node_count(), multiplex.graph().layer_count()), (40_000, 1000));
    let folder = Folder::new();
    write(&multiplex, &folder.path("trade.plex"), None, &[]).unwrap();
    assert!(folder.path("trade.plex").metadata().unwrap().len() < 60 * 20_000);
}
