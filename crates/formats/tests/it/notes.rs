//! Whatever is dropped, merged or doubtful is said.

use plexcut_formats::{ReadOptions, layer_notes, read};

use crate::common::{CSV, Folder, OUTLINE, load, open, outline, shown, tar, workbook_members, zip};

#[test]
fn the_summary_says_what_was_merged_dropped_and_ignored() {
    let text = "source,source_layer,target,target_layer,weight\na,x,b,x,2\nb,x,a,x,1\nc,x,c,x,1\na,x,b,y,1\n";
    let summary = load("net.csv", text).unwrap().summary;
    let expected = "3 nodes, 2 layers, 1 edge; merged 1 repeated or reversed edge, dropped 1 self-loop, \
        dropped 1 edge between layers, ignored weights";
    assert!(summary.ends_with(expected), "{summary}");
}

#[test]
fn files_with_the_same_columns_in_another_order_are_described_once() {
    let folder = Folder::new();
    let files = [
        folder.put("rail.csv", "source,target,owner,colour\nann,bob,x,red\n"),
        folder.put("road.csv", "source,target,colour,owner\nann,bob,red,x\n"),
    ];
    let summary = read(&files, &ReadOptions::default()).unwrap().summary;
    assert_eq!(summary.matches("(not ").count(), 1, "{summary}");
    assert!(summary.contains("(not \"colour\" and \"owner\")"), "{summary}");
}

#[test]
fn a_clean_file_has_no_note() {
    let loaded = load("net.csv", CSV).unwrap();
    assert_eq!((loaded.notes, layer_notes(&loaded.multiplex)), (vec![], vec![]));
}

#[test]
fn likely_mistakes_get_a_note() {
    let cases = [
        (format!("{CSV}Ann,bob,home\n"), "\"Ann\" and \"ann\" differ only in case"),
        (format!("{CSV}ann,bob,Home\n"), "read as two layers"),
        (format!("{CSV}1,1.0,home\n"), "\"1\" and \"1.0\""),
        (format!("{CSV}7,007,home\n"), "\"7\" and \"007\""),
        (format!("{CSV}ann,NA,home\n"), "missing value"),
        (format!("{CSV}#ann,bob,home\n"), "line 5"),
        (format!("My network\n{CSV}"), "passed over 1 line"),
        ("source,target,weight\na,b,1\nb,c,0\n".into(), "1 edge of weight 0"),
        ("wer,wen\nann,bob\nbob,cy\nann,cy\n".into(), "may be a header"),
        ("1 2\n2 3\n3 4\n4 S\n".into(), "not a whole number"),
    ];
    for (text, words) in cases {
        let notes = load("net.csv", &text).unwrap().notes;
        assert!(notes.iter().any(|note| note.contains(words)), "{text}: {notes:?}");
    }
    assert!(
        load("net.csv", b"source,target\n\xe5sa,bob\n").unwrap().notes[0].contains("Windows-1252")
    );
}

#[test]
fn layers_that_are_apart_or_empty_get_a_note() {
    let note = |rows| {
        layer_notes(&load("net.csv", format!("u,v,layer\n{rows}")).unwrap().multiplex).concat()
    };
    assert!(note("1,2,x\n2,3,x\nn1,n2,y\n").contains("share almost no nodes"));
    assert!(note("1,2,x\n2,2,y\n").contains("no edges in 1 layer (\"y\")"));
}

#[test]
fn a_self_loop_that_only_lists_a_node_is_not_called_dropped() {
    let summary = load("net.csv", format!("{CSV}di,di,work\nann,ann,work\n")).unwrap().summary;
    assert!(summary.ends_with("; kept 1 node with no edge, dropped 1 self-loop"), "{summary}");
}

#[test]
fn no_file_of_a_folder_or_archive_is_left_out_in_silence() {
    let files = [
        ("licensing.txt", "ann bob\nbob cy\ncy di\n"),
        ("work.txt", "ann bob\n"),
        ("CITATION.txt", "Please cite\nthe paper that made these data\nin any work\n"),
        ("figure.png", ""),
        ("old/work.txt", "bob cy\n"),
    ];
    let folder = Folder::new();
    files.iter().for_each(|(name, text)| drop(folder.put(name, text)));
    for loaded in
        [open(folder.path("")), load("net.zip", zip(&files)), load("net.tar", tar(&files, &[]))]
    {
        let loaded = loaded.unwrap();
        assert_eq!(outline(&loaded.multiplex), "licensing: ann-bob bob-cy cy-di; work: ann-bob");
        let [note] = &loaded.notes[..] else { panic!("{:?}", loaded.notes) };
        assert!(
            ["CITATION.txt", "figure.png", "old"].iter().all(|name| note.contains(name)),
            "{note}"
        );
        assert!(!note.contains("licensing"), "{note}");
    }
    let links = [("net/b.txt", "../net/a.txt"), ("net/c.txt", "elsewhere.txt")];
    let loaded = load("links.tar", tar(&[("net/a.txt", "1 2\n")], &links)).unwrap();
    assert_eq!(outline(&loaded.multiplex), "a: 1-2; b: 1-2");
    assert!(loaded.notes.concat().contains("net/c.txt"));
    assert_eq!(
        load("clean.zip", zip(&[("net.csv", CSV), (".DS_Store", "")])).unwrap().notes,
        [""; 0]
    );
}

#[test]
fn formulas_that_were_never_calculated_are_no_layer() {
    let workbook = |table, settings| {
        let mend = |text: &str| {
            let text = text.replace("</workbook>", &format!("<calcPr {settings}/></workbook>"));
            text.replace(r#"t="n">"#, r#"t="n"><f>A1</f>"#)
        };
        let members = workbook_members(&[("Edges", table)]);
        let members =
            Vec::from_iter(members.iter().map(|(name, text)| (name.as_str(), mend(text))));
        shown(load("net.xlsx", zip(&members)))
    };
    let (zeros, asks) = ("source,target,layer\na,b,0\nb,c,0", r#"fullCalcOnLoad="1""#);
    assert!(workbook(zeros, asks).contains("line 2: a cell holds a formula with no saved value"));
    assert_eq!(workbook(zeros, ""), "0: a-b b-c");
    assert_eq!(workbook("source,target,layer\na,b,0\nb,c,1", asks), "0: a-b; 1: b-c");
    assert_eq!(workbook(CSV, asks), OUTLINE);
}

#[test]
fn geojson_gets_advice_of_its_own() {
    let text =
        r#"{"type": "FeatureCollection", "features": [{"geometry": null, "properties": {}}]}"#;
    assert!(shown(load("roads.geojson", text)).contains("this is GeoJSON"));
}
