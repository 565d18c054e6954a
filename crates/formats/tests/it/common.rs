//! Files in a temporary folder, and networks as short text.

use std::{
    fs,
    io::{Cursor, Write},
    path::{Path, PathBuf},
};

use flate2::{Compression, write::GzEncoder};
use plexcut_formats::{Loaded, ReadOptions, Result, read};
use plexcut_graph::Multiplex;
use tempfile::TempDir;
use zip::{ZipWriter, write::SimpleFileOptions};

/// A small table, and the outline of the network in it.
pub(crate) const CSV: &str = "source,target,layer\nann,bob,work\nbob,cy,work\nann,cy,home\n";
pub(crate) const OUTLINE: &str = "home: ann-cy; work: ann-bob bob-cy";

pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        // Writers wait for the disk, which thousands of small files cannot afford.
        Self(TempDir::new_in("/dev/shm").or_else(|_| TempDir::new()).unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn put(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    pub(crate) fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names =
            Vec::from_iter(entries.map(|at| at.unwrap().file_name().display().to_string()));
        names.sort();
        names
    }
}

pub(crate) fn open(path: impl AsRef<Path>) -> Result<Loaded> {
    read(&[path], &ReadOptions::default())
}

pub(crate) fn load(name: &str, contents: impl AsRef<[u8]>) -> Result<Loaded> {
    load_with(name, contents, "")
}

/// Reads a file under `flags`, spelled as on the command line.
pub(crate) fn load_with(name: &str, contents: impl AsRef<[u8]>, flags: &str) -> Result<Loaded> {
    read(&[Folder::new().put(name, contents)], &options(flags))
}

pub(crate) fn options(flags: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    for flag in Vec::from_iter(flags.split_whitespace()).chunks(2) {
        let value = Some(flag[1].to_owned());
        match flag[0] {
            "--format" => options.format = Some(flag[1].parse().unwrap()),
            "--source-column" => options.source_column = value,
            "--target-column" => options.target_column = value,
            "--layer-column" => options.layer_column = value,
            "--layer-columns" => options.layer_columns.extend(value),
            "--weight-column" => options.weight_column = value,
            "--min-weight" => options.min_weight = flag[1].parse().ok(),
            "--encoding" => options.encoding = value,
            "--layers" => {}
            other => panic!("there is no flag {other}"),
        }
    }
    options
}

/// Each layer with its edges, and then any nodes that have none, all by name.
pub(crate) fn outline(multiplex: &Multiplex) -> String {
    let (graph, name) = (multiplex.graph(), |node| multiplex.node_name(node));
    let layers = graph.layers().iter().enumerate().map(|(position, layer)| {
        let edges: String =
            layer.edges().map(|(u, v)| format!(" {}-{}", name(u), name(v))).collect();
        format!("{}:{edges}", multiplex.layer_name(position))
    });
    let alone = Vec::from_iter(graph.nodes().filter(|&at| graph.total_degree(at) == 0).map(name));
    let alone = (!alone.is_empty()).then(|| format!("alone: {}", alone.join(" ")));
    Vec::from_iter(layers.chain(alone)).join("; ")
}

/// The outline of what was read, or the error.
pub(crate) fn shown(result: Result<Loaded>) -> String {
    result.map_or_else(|error| format!("error: {error}"), |loaded| outline(&loaded.multiplex))
}

/// Checks that each named file reads as `expected`, and reports all that do not.
#[track_caller]
pub(crate) fn assert_all_read<T: AsRef<[u8]>>(expected: &str, files: &[(&str, T)]) {
    let read = files.iter().map(|(name, contents)| (name, shown(load(name, contents))));
    let wrong = Vec::from_iter(read.filter(|(_, found)| found != expected));
    assert!(wrong.is_empty(), "expected {expected}, but {wrong:#?}");
}

/// Checks that each named file is refused in the given words, and reports all that are not.
#[track_caller]
pub(crate) fn assert_all_refused<T: AsRef<[u8]>>(files: &[(&str, T, &str)]) {
    let wrong = Vec::from_iter(files.iter().filter_map(|(name, contents, words)| {
        let found = shown(load(name, contents));
        let right = found.starts_with("error: ") && found.contains(name) && found.contains(words);
        (!right).then_some((name, words, found))
    }));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

pub(crate) fn gzip(contents: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(contents.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn zip<T: AsRef<[u8]>>(members: &[(&str, T)]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in members {
        writer.start_file(*name, SimpleFileOptions::default()).unwrap();
        writer.write_all(contents.as_ref()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

pub(crate) fn tar<T: AsRef<[u8]>>(members: &[(&str, T)], links: &[(&str, &str)]) -> Vec<u8> {
    let (mut builder, mut header) = (tar::Builder::new(Vec::new()), tar::Header::new_gnu());
    for (name, contents) in members {
        header.set_size(contents.as_ref().len() as u64);
        builder.append_data(&mut header, name, contents.as_ref()).unwrap();
    }
    header.set_size(0);
    header.set_entry_type(tar::EntryType::Symlink);
    links.iter().for_each(|(name, target)| builder.append_link(&mut header, name, target).unwrap());
    builder.into_inner().unwrap()
}

pub(crate) fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// The members of a workbook with these sheets, each given as CSV with no quotes.
pub(crate) fn workbook_members(sheets: &[(&str, &str)]) -> Vec<(String, String)> {
    let (mut members, mut strings) = (Vec::new(), Vec::new());
    let (mut index, mut targets) = (String::new(), String::new());
    for (id, (name, table)) in sheets.iter().enumerate() {
        index += &format!(r#"<sheet name="{name}" r:id="r{id}"/>"#);
        targets += &format!(r#"<Relationship Id="r{id}" Target="worksheets/sheet{id}.xml"/>"#);
        let mut rows = String::new();
        for (row, line) in (1..).zip(table.lines()) {
            rows += &format!(r#"<row r="{row}">"#);
            for (column, cell) in ('A'..).zip(line.split(',')).filter(|at| !at.1.is_empty()) {
                let (kind, value) = match cell.parse::<f64>() {
                    Ok(_) => ("n", cell.to_owned()),
                    Err(_) => ("s", strings.len().to_string()),
                };
                strings.extend((kind == "s").then(|| format!("<si><t>{cell}</t></si>")));
                rows += &format!(r#"<c r="{column}{row}" t="{kind}"><v>{value}</v></c>"#);
            }
            rows += "</row>";
        }
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        members.push((format!("xl/worksheets/sheet{id}.xml"), sheet));
    }
    members.extend([
        ("xl/workbook.xml".into(), format!("<workbook><sheets>{index}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{targets}</Relationships>")),
        ("xl/sharedStrings.xml".into(), format!("<sst>{}</sst>", strings.concat())),
    ]);
    members
}

pub(crate) fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let members = workbook_members(sheets);
    zip(&Vec::from_iter(members.iter().map(|(name, contents)| (name.as_str(), contents))))
}
