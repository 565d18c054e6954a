//! Finds the network in folders, archives and workbooks.

use plexcut_input::{Result, Source, words::listed};

use super::{
    Start, foreign, matrix,
    muxviz::Config,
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

/// The network files among `given` and inside it, and the side files that came with them.
pub(super) fn networks(given: &[Source]) -> Result<(Vec<Source>, Sides)> {
    let mut files = Vec::new();
    for source in given {
        let found = search(source, 0)?;
        if found.is_empty() {
            return Err(source.error("it holds no network file; name the file itself"));
        }
        files.extend(found);
    }
    if files.iter().all(|file| Role::of(file).is_some()) {
        return Ok((files, Sides::default()));
    }
    let (sides, networks) = files.into_iter().partition(|file| Role::of(file).is_some());
    Ok((networks, Sides::among(sides)))
}

/// `source` itself, or the network nearest the top of it, with its side files.
fn search(source: &Source, depth: usize) -> Result<Vec<Source>> {
    let Some(mut contents) = source.contents()? else { return Ok(vec![source.clone()]) };
    if depth == FOLDER_DEPTH {
        return Ok(Vec::new());
    }
    foreign::refuse_bundle(source, &contents)?;
    contents.retain(|entry| entry.is_sheet() || !is_clutter(entry, source.is_folder()));
    let (folders, mut files): (Vec<_>, Vec<_>) = contents.into_iter().partition(Source::is_folder);
    // With nothing else there, reading a file that is not read says the way in.
    let foreign = files.iter().find(|file| foreign::is_extension(&file.extension())).cloned();
    files.retain(may_be_network);
    if files.iter().any(|file| file.extension() != "json" && Role::of(file).is_none()) {
        let others = Vec::from_iter(files.extract_if(.., |file| file.extension() == "json"));
        others.iter().for_each(|file| file.note("passed over; to read it, name the file itself"));
    }
    let level = |file: &Source| file.path().components().count();
    let top = files.iter().map(level).min();
    files.retain(|file| Some(level(file)) == top);
    let (sides, mut candidates): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|file| Role::of(file).is_some());
    if candidates.is_empty() && folders.is_empty() {
        return Ok(if sides.is_empty() { Vec::from_iter(foreign) } else { sides });
    }
    if candidates.is_empty() {
        let inside = folders.iter().map(|folder| search(folder, depth + 1));
        let mut found = inside.collect::<Result<Vec<_>>>()?;
        found.retain(|files| !files.is_empty());
        return match found.len() {
            0 | 1 => Ok(found.concat()),
            _ => Err(several(source, found.iter().map(|files| &files[0]))),
        };
    }
    narrow(source, &mut candidates);
    let place = |file: &Source| (file.extension(), file.path().parent().map(ToOwned::to_owned));
    if candidates.iter().any(|file| place(file) != place(&candidates[0])) {
        return Err(several(source, candidates.iter()));
    }
    let inside = candidates.iter().map(|file| search(file, depth + 1));
    Ok([inside.collect::<Result<Vec<_>>>()?.concat(), sides].concat())
}

/// Keeps only the candidates that stand out as the network, if any do.
fn narrow(container: &Source, candidates: &mut Vec<Source>) {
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
        let others: Vec<_> = candidates.extract_if(.., |file| !test(file)).collect();
        // The files beside a config are its own.
        if !others.is_empty() && !starts(&candidates[0], is_config) {
            container.note(format_args!("passed over {}", listed(others.iter().map(Source::stem))));
        }
    }
}

/// Whether `entry` is one of the documents and system files that come with data.
fn is_clutter(entry: &Source, on_disk: bool) -> bool {
    // Of a path on disk, only the last part lies inside the folder that was given.
    let parts = entry.path().iter().rev().take(if on_disk { 1 } else { usize::MAX });
    parts.map(|part| part.to_string_lossy().to_lowercase()).any(|part| {
        (part.starts_with(['.', '~']) && part != ".")
            || ["readme", "licens", "licenc", "copying", "citation", "__macosx"]
                .iter()
                .any(|word| part.contains(word))
    })
}

fn several<'a>(container: &Source, files: impl Iterator<Item = &'a Source>) -> crate::Error {
    let paths = listed(files.map(|file| file.path().display()));
    container.error(format!("it may hold several networks ({paths}); name the files to read"))
}
