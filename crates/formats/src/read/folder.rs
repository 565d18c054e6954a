//! Finds the network in folders, archives and workbooks.

use plexcut_input::{Result, Source, number::is_digits, words::listed};

use super::{
    ReadOptions, Start, foreign, matrix,
    muxviz::Config,
    names,
    side::{Role, Sides},
    table,
};
use crate::{Format, limits::FOLDER_DEPTH};

const ARCHIVES: [&str; 5] = ["zip", "tar", "tgz", "txz", "tbz2"];

/// Whether a file with this lower-case extension may hold a network.
pub(super) fn is_network_extension(extension: &str) -> bool {
    ARCHIVES.contains(&extension) || Format::of_extension(extension).is_some()
}

/// Whether `file` may hold a network. KONECT calls its edges `out.NAME`, and most JSON is about data.
fn may_be_network(file: &Source) -> bool {
    let lists_edges = |start: Vec<u8>| {
        let start = String::from_utf8_lossy(&start);
        ["\"nodes\"", "\"elements\"", "\"target\""].iter().any(|key| start.contains(key))
    };
    match &*file.extension() {
        "json" => file.bytes(1 << 16).is_ok_and(lists_edges),
        extension => is_network_extension(extension) || is_konect(file),
    }
}

fn is_konect(file: &Source) -> bool {
    file.stem().split('.').next() == Some("out") && file.bytes(1).is_ok_and(|first| first == b"%")
}

/// Whether `test` holds for the start of `file`.
fn starts(file: &Source, test: impl Fn(&Start<'_>) -> bool) -> bool {
    Start::of(file).is_ok_and(|mut start| start.decode().is_ok() && test(&start))
}

/// The network files and side files among `given` and inside it.
pub(super) fn files(given: &[Source], options: &ReadOptions) -> Result<Vec<Source>> {
    let mut files = Vec::new();
    for source in given.iter().filter(|source| !options.is_list(source)) {
        let found = search(source, options, 0)?;
        if found.is_empty() {
            return Err(source.error(format!("it holds no network file within {FOLDER_DEPTH} levels, which is the limit; name the file itself")));
        }
        files.extend(found);
    }
    Ok(files)
}

/// The network files among `given` and inside it, and the side files that came with them.
pub(super) fn networks(given: &[Source], options: &ReadOptions) -> Result<(Vec<Source>, Sides)> {
    let files = files(given, options)?;
    if files.iter().all(|file| Role::of(file).is_some()) {
        return Ok((files, Sides::default()));
    }
    let (sides, networks) = files.into_iter().partition(|file| Role::of(file).is_some());
    Ok((networks, Sides::among(sides)))
}

/// `source` itself, or the network nearest the top of it, with its side files.
fn search(source: &Source, options: &ReadOptions, depth: usize) -> Result<Vec<Source>> {
    let Some(mut contents) = source.contents()? else { return Ok(vec![source.clone()]) };
    if depth == FOLDER_DEPTH && source.is_folder() {
        return Ok(Vec::new());
    } else if depth == FOLDER_DEPTH {
        return Err(source.error(format!("archives and folders are nested over {FOLDER_DEPTH} deep, which is the limit; unpack it first")));
    }
    foreign::refuse_bundle(source, &contents)?;
    // Of a path on disk, only the last part lies inside the folder that was given.
    let inside = if source.is_folder() { 1 } else { usize::MAX };
    let has_part = |entry: &Source, test: fn(&str) -> bool| {
        let mut parts = entry.path().iter().rev().take(inside);
        !entry.is_sheet() && parts.any(|part| test(&part.to_string_lossy().to_lowercase()))
    };
    contents.retain(|entry| !has_part(entry, is_hidden) && !options.is_list(entry));
    contents.iter().for_each(Source::mark_found);
    contents.retain(|entry| !has_part(entry, is_notice) || holds_data(entry));
    let (folders, mut files): (Vec<_>, Vec<_>) = contents.into_iter().partition(Source::is_folder);
    // With nothing else there, reading a file that is not read says the way in.
    let foreign = files.iter().find(|file| foreign::is_extension(&file.extension())).cloned();
    files.retain(may_be_network);
    if files.iter().any(|file| file.extension() != "json" && Role::of(file).is_none()) {
        files.retain(|file| file.extension() != "json");
    }
    let level = |file: &Source| file.path().components().count();
    let top = files.iter().map(level).min();
    files.retain(|file| Some(level(file)) == top);
    let is_side = |file: &Source| {
        Role::of(file).is_some()
            || options.separate && (names::of_nodes(file).is_some() || names::is_list(file))
    };
    let (sides, mut candidates): (Vec<_>, Vec<_>) = files.into_iter().partition(is_side);
    if candidates.is_empty() && folders.is_empty() {
        return Ok(if sides.is_empty() { Vec::from_iter(foreign) } else { sides });
    }
    if candidates.is_empty() {
        let inside = folders.iter().map(|folder| search(folder, options, depth + 1));
        let mut found = inside.collect::<Result<Vec<_>>>()?;
        found.retain(|files| !files.is_empty());
        return match found.len() {
            0 | 1 => Ok(found.concat()),
            _ => Err(several(source, found.iter().map(|files| &files[0]))),
        };
    }
    narrow(&mut candidates);
    let place = |file: &Source| (file.extension(), file.path().parent().map(ToOwned::to_owned));
    if candidates.iter().any(|file| place(file) != place(&candidates[0])) {
        return Err(several(source, candidates.iter()));
    }
    let inside = candidates.iter().map(|file| search(file, options, depth + 1));
    Ok([inside.collect::<Result<Vec<_>>>()?.concat(), sides].concat())
}

/// Keeps only the candidates that stand out as the network, if any do.
fn narrow(candidates: &mut Vec<Source>) {
    if candidates.len() == 1 {
        return;
    }
    let stem = |file: &Source| file.stem().to_lowercase();
    let configs: Vec<_> = candidates.iter().filter(|at| stem(at).contains("config")).collect();
    if let [config] = configs[..] {
        *candidates = vec![config.clone()];
        return;
    }
    let is_mixed = candidates.iter().any(|file| file.extension() != candidates[0].extension());
    let is_config =
        |start: &Start<'_>| Config::recognise(start).is_ok_and(|config| config.is_some());
    let tests: [&dyn Fn(&Source) -> bool; 5] = [
        &is_konect,
        &|file| is_mixed && file.extension() == "txt" && starts(file, is_config),
        &|file| stem(file) == "edges" || stem(file).ends_with("_multiplex"),
        &|file| file.is_sheet() && (table::has_header(file) || starts(file, matrix::fits)),
        &|file| file.is_sheet() && table::is_wide(file),
    ];
    if let Some(test) = tests.into_iter().find(|test| candidates.iter().any(test)) {
        candidates.retain(test);
    }
}

/// Whether a lower-case name is one that the system keeps for itself.
fn is_hidden(name: &str) -> bool {
    (name.starts_with(['.', '~']) && name != "." && name != "..") || name == "__macosx"
}

/// Whether a lower-case name could be that of a document that comes with data.
fn is_notice(name: &str) -> bool {
    ["readme", "licens", "licenc", "copying", "citation"].iter().any(|word| name.contains(word))
}

/// Whether `entry` is data despite its name, as a layer of citations is: it is no prose.
fn holds_data(entry: &Source) -> bool {
    if let Ok(Some(inside)) = entry.contents() {
        return !entry.is_folder()
            || inside.iter().any(|file| !file.is_folder() && holds_data(file));
    }
    let is_regular = |start: &Start<'_>| {
        let Some(head) = start.head() else { return false };
        let rows = Vec::from_iter(head.rows_below(0, head.separator()).skip(1));
        let is_numbered =
            !rows.is_empty() && rows.iter().all(|row| row.iter().take(2).all(is_digits));
        let is_even = rows.len() > 1 && rows.iter().all(|row| row.len() == rows[0].len().max(2));
        is_numbered || is_even || Format::of_signature(start).or(Format::of_fit(start)).is_some()
    };
    let is_binary = Start::of(entry).is_ok_and(|start| Format::of_signature(&start).is_some());
    may_be_network(entry) && (is_binary || table::has_ends(entry) || starts(entry, is_regular))
}

fn several<'a>(container: &Source, files: impl Iterator<Item = &'a Source>) -> crate::Error {
    let paths = listed(files.map(|file| file.path().display()));
    container.error(format!("it may hold several networks ({paths}); name the files to read"))
}
