//! Files appear whole or not at all, inputs are safe, and names stay text.

use std::{fs, io};

use plexcut_formats::{escape, output, write};

use crate::common::{CSV, Folder, OUTLINE, load, open, shown};

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::new();
    let path = folder.put("set.txt", "old");
    let failed = output::write_whole(&path, |out| {
        out.write_all(&[b'x'; 1 << 18])?;
        assert_eq!(fs::read(&path)?, b"old");
        Err(io::ErrorKind::StorageFull.into())
    });
    assert!(failed.unwrap_err().to_string().contains("cannot write"));
    assert_eq!((fs::read(&path).unwrap(), folder.names()), (b"old".into(), vec!["set.txt".into()]));
    output::write_bytes(&path, b"new").unwrap();
    assert_eq!((fs::read(&path).unwrap(), folder.names()), (b"new".into(), vec!["set.txt".into()]));
}

#[test]
fn an_unwritable_folder_is_found_at_once() {
    let folder = Folder::new();
    assert!(output::prepare_folder(&folder.put("file", "").join("out")).is_err());
    output::prepare_folder(&folder.path("a/b")).unwrap();
    assert_eq!(fs::read_dir(folder.path("a/b")).unwrap().count(), 0);
}

#[test]
fn no_input_is_overwritten_not_even_a_side_file() {
    let folder = Folder::new();
    let nodes = folder.put("x_nodes.txt", "nodeID nodeLabel\n1 ann\n2 bob\n");
    let loaded = open(folder.put("x_multiplex.edges", "1 1 2 1\n")).unwrap();
    for name in ["./x_multiplex.edges", "x.edges"] {
        let error = write(&loaded.multiplex, &folder.path(name), None, &loaded.files).unwrap_err();
        assert!(error.to_string().contains("is an input"), "{error}");
    }
    assert_eq!(folder.names(), ["x_multiplex.edges", "x_nodes.txt"]);
    assert_eq!(fs::read_to_string(nodes).unwrap(), "nodeID nodeLabel\n1 ann\n2 bob\n");
}

#[test]
fn an_older_networks_side_file_does_not_outlive_it() {
    let folder = Folder::new();
    folder.put("x_nodes.txt", "nodeID nodeLabel\nann Old\ngone Gone\n");
    write(&load("net.csv", CSV).unwrap().multiplex, &folder.path("x.edges"), None, &[]).unwrap();
    assert_eq!(shown(open(folder.path("x.edges"))), OUTLINE);
}

#[test]
fn a_name_that_gives_no_format_is_refused() {
    let (folder, multiplex) = (Folder::new(), load("net.csv", CSV).unwrap().multiplex);
    let error = write(&multiplex, &folder.path("net.xlsx"), None, &[]).unwrap_err();
    assert!(error.to_string().contains("end it in one of .edges"), "{error}");
    assert!(folder.names().is_empty());
}

#[test]
fn names_stay_text() {
    assert_eq!(escape::terminal("a\u{1b}[2J\u{202e}é\n"), "a\\u{1b}[2J\\u{202e}é\\n");
    assert_eq!(escape::xml("<a b=\"'&\u{1}\n"), "&lt;a b=&quot;&#39;&amp;\u{fffd}&#10;");
    assert_eq!(escape::markdown("a|*b*\n<i>[c]"), "a\\|\\*b\\* &lt;i&gt;\\[c\\]");
    for formula in ["=1+1", "@SUM(A1)", "+a", "-a", " =a", "\ta"] {
        assert_eq!(escape::spreadsheet(formula), format!("'{formula}"));
    }
    assert_eq!(["-1.5", "a=b"].map(escape::spreadsheet), ["-1.5", "a=b"]);
    assert_eq!(["a b", "a,\"b\"", "#a"].map(escape::csv), ["a b", "\"a,\"\"b\"\"\"", "\"#a\""]);
}

#[test]
fn messages_carry_no_control_codes() {
    let error = load("net.csv", format!("{CSV}\u{1b}[2J\n")).unwrap_err().to_string();
    assert!(error.contains("line 5") && !error.contains('\u{1b}'), "{error:?}");
    let loaded = load("net.csv", format!("{CSV}\u{1b}a,\u{1b}A,work\n")).unwrap();
    assert!(!loaded.notes.is_empty() && !loaded.notes.concat().contains('\u{1b}'));
}
