//! The files that an earlier run has left in a folder. Its `settings.json` lists them.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;

use super::{CURVE, RECORD};

/// The settings of the run that wrote to `folder`, and the names of its files, if there was one.
pub(super) fn read(folder: &Path) -> Option<(Value, Vec<String>)> {
    let settings: Value = serde_json::from_slice(&fs::read(folder.join(RECORD[0])).ok()?).ok()?;
    let mut names = match settings["files"].as_array() {
        Some(names) if settings["program"] == "plexcut" => {
            Vec::from_iter(names.iter().filter_map(Value::as_str))
        }
        _ => settings.get("fingerprint").and(first_release_files(settings["command"].as_str()?))?,
    };
    names.retain(|name| {
        let is_plain = Path::new(name).file_name() == Some(name.as_ref());
        is_plain && !RECORD.contains(name) && folder.join(name).is_file()
    });
    let names = names.into_iter().map(str::to_owned).collect();
    Some((settings, names))
}

/// The first release kept no list.
fn first_release_files(command: &str) -> Option<Vec<&'static str>> {
    Some(match command {
        "dismantle" => [["set.txt", "frequencies.csv", "network.graphml"], CURVE].concat(),
        "rank" => [&["order.txt"][..], &CURVE].concat(),
        "compare" => vec!["views.csv", "frequencies.csv", "curves.svg", "curves.png"],
        "methods" => vec!["methods.csv", "curves.svg", "curves.png"],
        _ => return None,
    })
}

/// Moves the files with these `names`, and the run's record, to a new folder inside `folder`, and
/// gives its path.
pub(super) fn move_aside(folder: &Path, names: &[String]) -> Result<PathBuf> {
    let mut places = (1..).map(|number: u32| folder.join(format!("earlier-{number}")));
    let aside = places.find(|path| !path.exists()).expect("some number is free");
    let cannot = || format!("cannot move an earlier run's files to {}", aside.display());
    fs::create_dir(&aside).with_context(cannot)?;
    // The result goes first, as the folder is no longer whole, and the list last, in case of a kill.
    let [list, result] = RECORD;
    for name in [result].into_iter().chain(names.iter().map(String::as_str)).chain([list]) {
        match fs::rename(folder.join(name), aside.join(name)) {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            moved => moved.with_context(cannot)?,
        }
    }
    Ok(aside)
}
