//! Finished replicas on disk, so that a killed run loses only those under way.
//!
//! Each is one JSON file, `KEY-NUMBER.json`, written whole or not at all:
//!
//! | field | holds |
//! |---|---|
//! | `version` | 1 |
//! | `key` | 32 hex digits: a hash of the network, each setting that bears on the answer, the seed and the engine version |
//! | `replica` | the fields of [`Replica`]; for a ranking, `removed` is the order; for an attack or a defence, the fields of `scenario::Findings` |
//!
//! A file that is damaged, or has another version or key, counts as missing. What is loaded passes
//! the independent check again, like any other answer.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use plexcut_formats::output;
use rayon::iter::Either;
use rayon::prelude::*;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;
use xxhash_rust::xxh3::Xxh3;

use crate::files::lift;
use crate::job::Job;
use crate::{Combine, Method, Options, Replica, Result};

const VERSION: u32 = 1;

/// It rises when the order from `auto` changes for a seed while its set does not, so that a better
/// `rank` discards no stored set. A rise of the method's own version discards both, as it must: `rank`
/// starts from the method's sets.
const AUTO_ORDER_VERSION: u32 = 1;

/// The options that [`key`] takes one by one, and `time_share`, which does not name the run.
const PLACED: [&str; 9] = [
    "method",
    "effort",
    "max_cluster",
    "reinsert",
    "replicas",
    "seed",
    "time_limit",
    "prove",
    "time_share",
];

/// The options that every key lists in this order, even at their defaults.
pub(crate) const FIRST_TUNING: [&str; 6] =
    ["beta_step", "combine", "radius", "batch", "candidates", "minus_one"];

#[derive(Serialize, Deserialize)]
struct Checkpoint<R> {
    version: u32,
    key: String,
    replica: R,
}

/// What one replica of a job finds.
pub(crate) trait Stored: Serialize + DeserializeOwned {
    /// Which replica it is.
    fn number(&self) -> usize;

    /// Whether it was cut short, and so is not worth keeping.
    fn is_interrupted(&self) -> bool;
}

impl Stored for Replica {
    fn number(&self) -> usize {
        self.number
    }

    fn is_interrupted(&self) -> bool {
        self.interrupted
    }
}

/// The checkpoints of one job. With no folder it keeps nothing.
pub(crate) struct Checkpoints<'a> {
    folder: Option<&'a Path>,
    key: String,
    /// The keys that older versions of the engine gave the same job.
    older_keys: Vec<String>,
}

impl<'a> Checkpoints<'a> {
    /// Makes the folder, if the job has one. `goal` tells apart the things that a job can be run for.
    pub(crate) fn open(job: &Job<'a>, goal: &str) -> Result<Self> {
        let Some(folder) = job.options.checkpoints.as_deref() else {
            return Ok(Self { folder: None, key: String::new(), older_keys: Vec::new() });
        };
        output::prepare_folder(folder).map_err(lift)?;
        let is_auto_order = goal == "order" && job.options.method == Method::Auto;
        let goals = (1..=if is_auto_order { AUTO_ORDER_VERSION } else { 1 }).map(|version| {
            if version == 1 { goal.to_owned() } else { format!("{goal} {version}") }
        });
        let versions = 1..=job.options.method.row().stored_version;
        let keys =
            goals.flat_map(|goal| versions.clone().map(move |version| key(job, &goal, version)));
        let mut older_keys = Vec::from_iter(keys);
        let key = older_keys.pop().expect("versions count from 1");
        Ok(Self { folder: Some(folder), key, older_keys })
    }

    /// Splits `numbers` into what `check` makes of the stored replicas, and the numbers left to run.
    pub(crate) fn resume<R: Stored, T: Send>(
        &self,
        numbers: Range<usize>,
        check: impl Fn(R) -> Option<T> + Sync,
    ) -> (Vec<T>, Vec<usize>) {
        let sort =
            |number| self.load(number).and_then(&check).map_or(Either::Right(number), Either::Left);
        numbers.into_par_iter().partition_map(sort)
    }

    /// Tells the user that `resumed` replicas were not run again, and that stored ones among the
    /// `pending` are.
    pub(crate) fn notes(&self, resumed: usize, pending: &[usize]) -> Vec<String> {
        let is_outdated = |&&number: &&usize| {
            self.older_keys.iter().flat_map(|key| self.path(key, number)).any(|path| path.exists())
        };
        let mut notes = Vec::new();
        if resumed > 0 {
            notes.push(format!(
                "went on from an earlier run, which had finished {resumed} of the replicas"
            ));
        }
        if let outdated @ 1.. = pending.iter().filter(is_outdated).count() {
            notes.push(format!(
                "an older version of the method had finished {outdated} of the replicas; their \
                 checkpoints are left in place, and were not reused"
            ));
        }
        notes
    }

    /// Stores `replica`, unless it was cut short.
    pub(crate) fn save(&self, replica: &impl Stored) -> Result<()> {
        let Some(path) =
            self.path(&self.key, replica.number()).filter(|_| !replica.is_interrupted())
        else {
            return Ok(());
        };
        let checkpoint = Checkpoint { version: VERSION, key: self.key.clone(), replica };
        output::write_whole(&path, |file| Ok(serde_json::to_writer(file, &checkpoint)?))
            .map_err(lift)
    }

    fn load<R: Stored>(&self, number: usize) -> Option<R> {
        let bytes = fs::read(self.path(&self.key, number)?).ok()?;
        let Checkpoint::<R> { version, key, replica } = serde_json::from_slice(&bytes).ok()?;
        (version == VERSION && key == self.key && replica.number() == number).then_some(replica)
    }

    fn path(&self, key: &str, number: usize) -> Option<PathBuf> {
        self.folder.map(|folder| folder.join(format!("{key}-{number}.json")))
    }
}

/// The key of `job`'s replicas, as made by this `version` of its engine.
fn key(job: &Job, goal: &str, version: u32) -> String {
    let Options { method, effort, reinsert, replicas, seed, time_limit, prove, .. } = job.options;
    let problem = job.problem();
    // Only under a time limit does one replica depend on what else the run has to do.
    let time = time_limit.map(|limit| (limit, replicas, prove));
    let run = (goal, job.network.fingerprint().to_string(), problem.cap, seed, time);
    let engine = (method.name(), version, effort.name(), reinsert);
    let mut changes = job.options.changes();
    changes.retain(|name, _| !PLACED.contains(&name.as_str()));
    if let Some(Combine::Layer(layer)) = &job.options.combine {
        // A layer counts by its position, however it is spelled.
        changes["combine"] = format!("{:?}", job.network.find_layer(layer).ok()).into();
    }
    let mut tuning = FIRST_TUNING.map(|name| changes.remove(name).unwrap_or_default()).to_vec();
    if job.network.has_supply() {
        // One cap on all nodes can stand for different caps on each network.
        changes.insert("max_cluster".to_owned(), job.options.max_cluster.to_string().into());
    }
    // Any other option enters by its name, and changes no key while it has its default.
    tuning.extend((!changes.is_empty()).then_some(Value::Object(changes)));
    let mut hasher = Xxh3::new();
    let sizes = (problem.costs.map(<[_]>::len), problem.protected.map(|set| set.count_ones()));
    hasher.update(serde_json::json!([run, engine, tuning, sizes]).to_string().as_bytes());
    for cost in problem.costs.unwrap_or_default() {
        hasher.update(&cost.to_le_bytes());
    }
    for node in problem.protected.iter().flat_map(|set| set.iter_ones()) {
        hasher.update(&(node as u64).to_le_bytes());
    }
    // The sizes above tell where the protected nodes end, and with no start this adds nothing.
    for node in &job.options.start {
        hasher.update(&node.to_le_bytes());
    }
    format!("{:032x}", hasher.digest128())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A checkpoint as version 1 writes it. It must load for as long as the version is 1.
    const FIXTURE: &str = include_str!("../tests/fixtures/checkpoint-v1.json");
    const KEY: &str = "0123456789abcdef0123456789abcdef";

    fn load(text: &str, key: &str) -> Option<Replica> {
        let folder = tempfile::tempdir().unwrap();
        let checkpoints = Checkpoints {
            folder: Some(folder.path()),
            key: key.to_owned(),
            older_keys: Vec::new(),
        };
        fs::write(checkpoints.path(key, 3).unwrap(), text).unwrap();
        checkpoints.load(3)
    }

    #[test]
    fn version_1_reads_and_writes_as_its_fixture() {
        let replica = Replica {
            cost: 3.0,
            largest_cluster: 2,
            minimal: true,
            ..Replica::new(3, vec![7, 0, 4])
        };
        assert_eq!(load(FIXTURE, KEY).as_ref(), Some(&replica));

        let folder = tempfile::tempdir().unwrap();
        let checkpoints = Checkpoints {
            folder: Some(folder.path()),
            key: KEY.to_owned(),
            older_keys: Vec::new(),
        };
        checkpoints.save(&replica).unwrap();
        let written = fs::read_to_string(folder.path().join(format!("{KEY}-3.json"))).unwrap();
        assert_eq!(written, FIXTURE.trim_end());
    }

    #[test]
    fn the_work_of_an_older_engine_is_left_in_place_with_a_note() {
        let folder = tempfile::tempdir().unwrap();
        let older = folder.path().join(format!("{KEY}-3.json"));
        fs::write(&older, FIXTURE).unwrap();
        let checkpoints = Checkpoints {
            folder: Some(folder.path()),
            key: "new".to_owned(),
            older_keys: vec![KEY.to_owned()],
        };
        let (resumed, pending) = checkpoints.resume(0..5, Some::<Replica>);
        let notes = checkpoints.notes(resumed.len(), &pending);
        assert!(
            matches!(&notes[..], [note] if note.contains("older version of the method had finished 1 "))
        );
        assert_eq!((pending.len(), older.exists()), (5, true));
    }

    #[test]
    fn a_foreign_or_damaged_file_counts_as_missing() {
        assert_eq!(load(FIXTURE, "another"), None);
        assert_eq!(load(&FIXTURE.replace("\"version\":1", "\"version\":2"), KEY), None);
        assert_eq!(load(&FIXTURE.replace("\"number\":3", "\"number\":4"), KEY), None);
        assert_eq!(load(&FIXTURE[..FIXTURE.len() / 2], KEY), None);
    }
}
