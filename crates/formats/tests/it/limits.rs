//! Past a limit the refusal is clear, and below it the cost follows the file.

use plexcut_formats::{limits, write};

use crate::common::{Folder, assert_all_read, assert_all_refused, gzip, load};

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
