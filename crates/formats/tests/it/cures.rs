//! Every flag that a message offers as a cure gives the network that the message promises.

use plexcut_formats::{Loaded, Result};

use crate::common::{load_with, shown};

/// The cures in what a reading says: each run of flags with their values.
pub(crate) fn offered(result: &Result<Loaded>) -> Vec<String> {
    let said = result.as_ref().map_or_else(ToString::to_string, |loaded| loaded.notes.join("\n"));
    let mut cures = Vec::<String>::new();
    for line in said.lines() {
        let (words, mut run_end) = (Vec::from_iter(line.split(' ')), None);
        for (at, pair) in words.windows(2).enumerate().filter(|at| at.1[0].starts_with("--")) {
            // A flag that is only named, as in "--min-weight drops", is followed by prose.
            let is_offered = at > 0
                && (["give", "with"].contains(&words[at - 1]) || words[at - 1].ends_with(':'));
            let flag = format!("{} {}", pair[0], pair[1].trim_end_matches([',', ';']));
            if run_end == Some(at) {
                *cures.last_mut().unwrap() += &format!(" {flag}");
            } else if is_offered && !pair[0].ends_with(',') && !["and", "or"].contains(&pair[1]) {
                cures.push(flag);
            } else {
                continue;
            }
            run_end = Some(at + 2);
        }
    }
    cures
}

/// A file, and for each cure that it is offered, the network that comes of it.
type Case = (&'static str, &'static str, &'static [(&'static str, &'static str)]);

const CASES: &[Case] = &[
    (
        "doubtful.csv",
        "source,target,team\na,b,x\nb,c,x\na,c,y\n",
        &[("--layer-column team", "x: a-b b-c; y: a-c"), ("--layer-column none", "1: a-b a-c b-c")],
    ),
    (
        "ids.csv",
        "id,source,target\nx,a,b\nx,b,c\ny,a,c\n",
        &[("--layer-column id", "x: a-b b-c; y: a-c"), ("--layer-column none", "1: a-b a-c b-c")],
    ),
    (
        "scores.csv",
        "source,target,rail,bus\na,b,0.5,0\nb,c,0,0.7\n",
        &[("--layer-columns rail,bus", "bus: b-c; rail: a-b")],
    ),
    (
        "scattered.csv",
        "source,target,type\na,b,p\nb,c,q\nc,d,r\nd,e,s\ne,f,t\n",
        &[
            ("--layer-column none", "1: a-b b-c c-d d-e e-f"),
            ("--layer-column type", "p: a-b; q: b-c; r: c-d; s: d-e; t: e-f"),
        ],
    ),
    (
        "pumps.csv",
        "source,target,type\na,b,pipe\nb,c,pump\nc,d,pipe\nd,e,pipe\n",
        &[("--layer-column none", "1: a-b b-c c-d d-e")],
    ),
    (
        "pumps.net",
        "*Vertices 4\n*Edges\n1 2 1 type pipe\n2 3 1 type pump\n3 4 1 type pipe\n",
        &[("--layer-column none", "1: 1-2 2-3 3-4")],
    ),
    (
        "lacking.gml",
        "graph [ edge [ source 1 target 2 layer 1 ] edge [ source 2 target 3 ] ]",
        &[("--layer-column none", "1: 1-2 2-3")],
    ),
    ("titles.txt", "# layer 1\n1 2\n# layer 2\n2 3\n", &[("--format edges", "1: 1-2 2-3")]),
    (
        "three.txt",
        "1 2 3\n1 4 5\n",
        &[
            ("--format layered", "1: 2-3 4-5"),
            ("--format edges", "1: 1-2 1-4"),
            ("--source-column 2 --target-column 3", "1: 2-3 4-5"),
        ],
    ),
    (
        "classes.txt",
        "1 2 1\n2 3 2\n3 4 1\n4 5 2\n5 1 1\n",
        &[("--format layer-last", "1: 1-2 1-5 3-4; 2: 2-3 4-5")],
    ),
    ("bare.metis", "a b c\nb c\n", &[("--format adjlist", "1: a-b a-c b-c")]),
    (
        "modes.csv",
        ",p,q,r,s,t,u,v\na,1,0,0,0,0,0,1\nb,0,1,1,0,0,0,0\nc,0,0,0,1,1,1,0\n",
        &[("--format matrix", "1: a-p a-v b-q b-r c-s c-t c-u")],
    ),
];

#[test]
fn every_cure_gives_the_right_network() {
    let mut faults = Vec::new();
    for &(name, text, expected) in CASES {
        let cures = offered(&load_with(name, text, ""));
        let found = Vec::from_iter(
            cures.iter().map(|flags| (&**flags, shown(load_with(name, text, flags)))),
        );
        if !found.iter().map(|(flags, network)| (*flags, &**network)).eq(expected.iter().copied()) {
            faults.push(format!("{name}: {found:?} after {}", shown(load_with(name, text, ""))));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_links_of_an_epanet_file_are_read_as_its_message_says() {
    let links = ";ID Node1 Node2 Length Diameter Roughness MinorLoss Status\n P1 J1 J2 100 12 100 0 Open ;\n\
        P2 J2 J3 100 12 100 0 Open ;\n;ID Node1 Node2 Parameters\n U1 J3 J4 HEAD 1 ;\n";
    let file = format!("[TITLE]\nA town\n\n[JUNCTIONS]\n;ID Elev\n J1 0\n\n[PIPES]\n{links}");
    let refusal = load_with("town.inp", file, "");
    let rows = String::from_iter(
        links.lines().filter(|line| !line.starts_with(';')).map(|line| format!("{line}\n")),
    );
    assert_eq!(shown(load_with("links.txt", rows, &offered(&refusal)[0])), "1: J1-J2 J2-J3 J3-J4");
}
