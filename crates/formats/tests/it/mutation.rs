//! No input, however damaged, makes a reader panic or hang.

use std::{ops::Range, panic};

use plexcut_formats::{Format, List, ReadOptions, read, read_costs, read_nodes};
use plexcut_graph::{Random, plex, stream};
use rand::{RngExt, seq::IndexedRandom};

use crate::{
    common::{CSV, Folder, gzip, utf16, workbook_members, zip},
    graphs, lists, matrices, structured,
};

/// What means something to some reader.
const TOKENS: [&str; 36] = [
    "\n",
    "\r",
    "\t",
    " ",
    ",",
    ";",
    "|",
    "\"",
    "\\",
    "#",
    "%",
    "*",
    ":",
    "<",
    ">",
    "/",
    "&",
    "[",
    "]",
    "{",
    "0",
    "-1",
    "1e999",
    "4294967296",
    "99999999999999999999",
    "é",
    "\u{feff}",
    "\0",
    "_x00",
    "layer",
    "source",
    "sep=",
    "*Matrix\n",
    "*Vertices ",
    "#TYPE multilayer\n",
    "</graph>",
];

fn mutate(bytes: &mut Vec<u8>, random: &mut Random) {
    for _ in 0..random.random_range(1..5) {
        let start = random.random_range(0..=bytes.len());
        let span = start..bytes.len().min(start + random.random_range(0..12));
        let replacement = match random.random_range(0..12) {
            0 => return bytes.truncate(start),
            1 | 2 => Vec::new(),
            3 | 4 => bytes[span.clone()]
                .iter()
                .map(|byte| byte ^ (1 << random.random_range(0..8)))
                .collect(),
            5 | 6 => bytes[span.clone()].repeat(random.random_range(2..5)),
            7 | 8 => TOKENS.choose(random).unwrap().as_bytes().into(),
            _ => [TOKENS.choose(random).unwrap().as_bytes(), &bytes[span.clone()]].concat(),
        };
        bytes.splice(span, replacement);
    }
}

/// Each file to damage, and the file to read once it is in place.
fn originals() -> Vec<(&'static str, &'static str, Vec<u8>)> {
    let mut mapped = Vec::new();
    plex::write(&lists::network(), &mut mapped).unwrap();
    let alone: [(_, Vec<u8>); 17] = [
        ("a.csv", CSV.into()),
        (
            "b.csv",
            "Title\nsep=;\n\"From\";To;Type;Weight\n\"a \"\"b\"\"\";c;x;1,5\nc;\"d\ne\";y;2\n"
                .into(),
        ),
        ("c.txt", "# layer u v\n1 1 2 1\n1 2 3 1\n2 1 3 1\n2 3 4 0.5\n".into()),
        ("d.txt", "1 1 2 1 1\n2 1 3 1 1\n1 2 3 2 1\n4 2 5 2 1\n".into()),
        ("e.txt", "1 2 7\n2 3 1\n3 4 2\n4 1 9\n5 1 1\n".into()),
        ("f.tsv", utf16("\u{feff}a\tb\tx\nb\tc\tx\na\tc\ty\n", u16::to_le_bytes)),
        ("g.sif", "a pp b c\nb pd c\nd\n".into()),
        ("a.mpx", structured::MPX.into()),
        ("a.net", structured::PAJEK.into()),
        ("b.net", structured::INFOMAP.into()),
        ("a.graphml", structured::GRAPHML.into()),
        ("a.gml", structured::GML.into()),
        ("a.gz", gzip(CSV)),
        ("a.zip", zip(&[("edges.csv", CSV), ("nodes.csv", "id\nann\n")])),
        ("a.plex", mapped),
        ("list", "Set\nid,cost\n1,1.5\n\"2\",2\ncy,3\n10,0\n".into()),
        ("list", "{\"removed\": [\"1\", 2]}".into()),
    ];
    let sides = [
        ("x/x_nodes.txt", "x/x.edges", "nodeID nodeLabel x\n1 a b 1\n2 \"c\" 2\n"),
        ("x/x_layers.txt", "x/x.edges", "layerID\tlayerLabel\n1\tone\n"),
        ("x/x_gprops.txt", "x/x.edges", "layer_key,\"{1: 'a', 2: 'b'}\"\n"),
        ("x/config.txt", "x/config.txt", "x.edges;x_layers.txt;x_nodes.txt\n"),
    ];
    let sides = sides.map(|(damaged, opened, text)| (damaged, opened, text.into()));
    let texts =
        graphs::FILES.iter().chain(matrices::FILES).map(|&(name, text)| (name, text.into()));
    alone
        .into_iter()
        .chain(texts)
        .chain(graphs::binary_files())
        .map(|(name, bytes)| (name, name, bytes))
        .chain(sides)
        .collect()
}

/// A workbook that is damaged inside, where the archive's checksums do not see it.
fn damaged_workbook(random: &mut Random) -> Vec<u8> {
    let members = workbook_members(&[("S", "source,target,layer\na,1,x\n1,2.5,y")]);
    let mut members =
        Vec::from_iter(members.iter().map(|(name, text)| (&**name, Vec::from(&**text))));
    let member = random.random_range(0..members.len());
    mutate(&mut members[member].1, random);
    zip(&members)
}

fn survive(seeds: Range<u64>) {
    let (folder, originals, network) = (Folder::new(), originals(), lists::network());
    folder.put("x/x.edges", "1 1 2 1\n2 2 3 1\n");
    let formats = Vec::from_iter(Format::all());
    let (mut accepted, mut panics) = (0, Vec::new());
    for seed in seeds.clone() {
        let random = &mut stream(seed, 0);
        let (mut damaged, mut opened, mut bytes) = originals.choose(random).unwrap().clone();
        mutate(&mut bytes, random);
        if seed % 50 == 0 {
            (damaged, opened, bytes) = ("a.xlsx", "a.xlsx", damaged_workbook(random));
        }
        let mut options = ReadOptions::default();
        options.format = formats.choose(random).filter(|_| seed % 8 == 1).copied();
        options.min_weight = (seed % 8 == 3).then_some(1.0);
        options.layer_columns.extend((seed % 32 == 4).then(|| "3,4".into()));
        options.layer_column = ["2", "9", "type", "none"]
            .choose(random)
            .filter(|_| seed % 8 == 2)
            .map(|&at| at.into());
        let (damaged, path) = (folder.put(damaged, &bytes), folder.path(opened));
        let attempt = panic::AssertUnwindSafe(|| match opened {
            "list" if seed % 2 == 0 => read_costs(&path, &network, &|_| true).map(drop),
            "list" => read_nodes(&path, &network, List::Order).map(drop),
            _ => read(&[&path], &options).map(drop),
        });
        match panic::catch_unwind(attempt) {
            Ok(Ok(())) => accepted += 1,
            Ok(Err(error)) => assert!(
                !error.to_string().replace('\n', "").contains(char::is_control),
                "{error:?}"
            ),
            Err(_) => panics.push(format!("seed {seed}, {opened}: {}", bytes.escape_ascii())),
        }
        std::fs::remove_file(damaged).unwrap();
    }
    assert!(panics.is_empty(), "{}", panics.join("\n"));
    // Damage that every reader refused at once would test nothing.
    assert!(10 * accepted > seeds.count(), "only {accepted} were read");
}

#[test]
fn readers_survive_damaged_files() {
    survive(0..10_000);
}

#[test]
#[ignore = "takes some minutes"]
fn slow_readers_survive_a_million_damaged_files() {
    survive(10_000..1_010_000);
}
