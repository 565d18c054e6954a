//! The files of `--set`, `--order`, `--protect` and `--costs`.

use plexcut_formats::{List, read_costs, read_nodes};
use plexcut_graph::{Multiplex, Node};

use crate::common::{Folder, gzip, load, utf16, workbook};

/// Nodes 0 to 3 have the ids 1, 2, 3 and 10.
pub(crate) fn network() -> Multiplex {
    let text = "source,target,source_name,target_name\n1,2,ann,Zoë Lee\n3,10,cy,=di\n";
    load("net.csv", text).unwrap().multiplex
}

fn nodes(contents: impl AsRef<[u8]>, list: List) -> Result<Vec<Node>, String> {
    let listed = read_nodes(&Folder::new().put("list.txt", contents), &network(), list);
    listed.map(|listed| listed.values).map_err(|error| error.to_string())
}

fn costs(contents: impl AsRef<[u8]>) -> Result<Vec<f64>, String> {
    let listed =
        read_costs(&Folder::new().put("costs.csv", contents), &network(), &|node| node < 3);
    listed.map(|listed| listed.values).map_err(|error| error.to_string())
}

#[test]
fn a_list_reads_however_it_was_saved() {
    let texts = [
        "10\n2\n1\n",
        "\u{feff}10\r\n\r\n 2 \r\n1",
        "10\r2\r1\r",
        "# the set\n\"10\"\n2\n1\n",
        "10.0\n2.0\n1.0\n",
        "10, 2, 1\n",
        "10 2 1",
        "node\n10\n2\n1\n",
        "Nodes to remove\n\nID;Score\n10;0,5\n2;0,4\n1;0,1\n",
        "rank,id,name\n1,10,'=di\n2,2,Zoë Lee\n3,1,ann\n",
        "\"\",\"x\"\n\"1\",10\n\"2\",2\n\"3\",1\n",
        "'=di\nZoe\u{308} Lee\nann\n",
        ",0\n0,10\n1,2\n2,1\n",
        "[10, \"2\", 1]",
        "{\"size\": 3, \"removed\": [\"10\", \"2\", \"1\"]}",
    ];
    let others = [
        utf16("\u{feff}10\r\n2\r\n1\r\n", u16::to_le_bytes),
        b"=di\nZo\xeb Lee\nann\n".into(),
        gzip("10\n2\n1\n"),
        workbook(&[("Sheet1", "id\n10\n2\n1")]),
    ];
    let all = texts.map(Vec::from).into_iter().chain(others);
    let found =
        all.map(|bytes| (nodes(&bytes, List::Order), String::from_utf8_lossy(&bytes).into_owned()));
    let wrong = Vec::from_iter(found.filter(|(found, _)| *found != Ok(vec![3, 1, 0])));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_repeat_counts_once_in_a_set_and_is_an_error_in_an_order() {
    assert_eq!(nodes("1\n2\nann\n", List::Set), Ok(vec![0, 1]));
    assert!(nodes("1\n2\nann\n", List::Order).unwrap_err().contains("line 3"));
    assert_eq!(nodes("", List::Set), Ok(vec![]));
}

#[test]
fn an_entry_that_is_no_node_is_an_error() {
    for (text, words) in [
        ("1\n99\n", "line 2: \"99\" is not a node"),
        ("99\n1\n", "line 1: \"99\" is not a node"),
        ("anne\ncy\n", "line 1: \"anne\" is not a node"),
        ("Zoe Li\ncy\n", "line 1: \"Zoe Li\" is not a node"),
        ("1,2\n3,10\n", "more than one column"),
        ("{\"size\": 3}", "no list"),
    ] {
        let found = nodes(text, List::Set);
        assert!(found.as_ref().is_err_and(|error| error.contains(words)), "{text}: {found:?}");
    }
}

#[test]
fn costs_read_however_they_were_saved() {
    for text in [
        "1 1.5\n2 0\n3 20\n",
        "id,cost\n3,2e1\n1,1.5\n2,0\n10,4\n",
        "Prices\nCost;Note;Node\n1,5;x;1\n0;y;2\n20;z;3\n",
        "ann\t1.5\nZoë Lee\t0\ncy\t20\n",
    ] {
        assert_eq!(
            costs(text).map(|costs| costs[..3].to_vec()),
            Ok(vec![1.5, 0.0, 20.0]),
            "{text}"
        );
    }
}

#[test]
fn a_doubtful_cost_is_an_error() {
    for (text, words) in [
        ("id,cost\n1,1\n2,1\n", "no cost for 1 node, such as \"3\""),
        ("id,cost\n1,1\n2,1\n3,1\n99,1\n", "line 5: \"99\" is not a node"),
        ("id,cost\n1,1\n2,-1\n3,1\n", "line 3"),
        ("id,cost\n1,1\n2,NaN\n3,1\n", "line 3"),
        ("id,cost\n1,1\n2,1\n3,1\n1,2\n", "line 5"),
        ("id,cost\n1,1\n2,1,5\n3,1\n", "line 3"),
        ("id;cost\n1;1\n2;1,500\n3;1\n", "thousands"),
        ("1 5 6\n2 5 6\n3 5 6\n", "which column"),
    ] {
        let found = costs(text);
        assert!(found.as_ref().is_err_and(|error| error.contains(words)), "{text}: {found:?}");
    }
}

#[test]
fn thousands_separators_that_leave_no_doubt_are_read() {
    for text in [
        "id;cost\n1;1,354.87\n2;2,000\n3;0.5\n",
        "id;cost\n1;1.354,87\n2;2.000\n3;0,5\n",
        "id;cost\n1;1 354,87\n2;2 000\n3;0,5\n",
    ] {
        assert_eq!(costs(text), Ok(vec![1354.87, 2000.0, 0.5, 0.0]), "{text}");
    }
}

#[test]
fn an_entry_that_is_one_id_and_another_name_must_say_which() {
    // The node with the id 0 is named 1, and the other way round.
    let network =
        load("net.csv", "source,target,source_name,target_name\n0,1,1,0\n").unwrap().multiplex;
    let folder = Folder::new();
    let read = |text, list| read_nodes(&folder.put("list.txt", text), &network, list);
    assert!(read("1\n", List::Protected).unwrap_err().to_string().contains("\"name:1\""));
    for (text, node) in [("id:1\n", 1), ("name:1\n", 0), ("id\n1\n", 1), ("label\n1\n", 0)] {
        let listed = read(text, List::Protected).unwrap();
        assert_eq!((listed.values, listed.notes), (vec![node], vec![]), "{text}");
    }
    let set = read("1\n", List::Set).unwrap();
    assert!(set.values == [1] && set.notes[0].contains("read as ids"), "{set:?}");
    let costs = |text| read_costs(&folder.put("costs.csv", text), &network, &|_| true);
    assert!(costs("0,5\n1,7\n").unwrap_err().to_string().contains("the name of another"));
    assert_eq!(costs("name,cost\n0,5\n1,7\n").unwrap().values, [7.0, 5.0]);
}
