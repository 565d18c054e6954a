//! Finished runs, kept on disk so that none is ever made twice.
//!
//! Each replica is one JSON file, `METHOD-ENGINE/HASH.json`, where `HASH` is that of its [`Key`].
//! Files appear whole or not at all, and a key has only one possible set. So processes can share a
//! store without locks, and stores merge by copying. `docs/reproduce.md` gives the layout.

use std::fs;
use std::path::{Path, PathBuf};

use plexcut::{Method, Node};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

use crate::job::Job;
use crate::{Error, Result};

/// The version of the layout. It is part of the key, so versions never meet in one file.
const FORMAT: u32 = 1;

/// All that decides the outcome of a run.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Key {
    format: u32,
    /// The fingerprint of the duplex's edges.
    pub network: String,
    view: String,
    method: String,
    pub engine: u32,
    settings: String,
    pub seed: u64,
    replica: usize,
}

impl Key {
    /// The key of `job`'s first replica.
    pub(crate) fn new(job: &Job, fingerprint: u128, seed: u64) -> Self {
        let method = job.solver.method();
        let mut settings = job.solver.to_string();
        if job.solver.is_bounded() {
            settings += &format!(" of auto {}", crate::bounded::VERSION);
        }
        Self {
            format: FORMAT,
            network: format!("{fingerprint:032x}"),
            view: job.part.name().to_owned(),
            method: method.to_string(),
            engine: method.engine_version(),
            settings,
            seed,
            replica: 0,
        }
    }

    pub(crate) fn for_replica(&self, replica: usize) -> Self {
        Self { replica, ..self.clone() }
    }
}

/// What a run found, and what it took.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Run {
    /// The version of plexcut that made it.
    pub version: String,
    pub cpu_seconds: f64,
    /// The peak of the whole process, up to the end of this run.
    pub peak_memory_bytes: Option<u64>,
    /// Whether `sa` ended above the cap, so that more nodes had to go.
    pub repaired: bool,
    /// For a score method without reinsertion, in the order of removal.
    pub removed: Vec<Node>,
}

#[derive(Serialize, Deserialize)]
struct File {
    key: Key,
    /// Of the removed nodes: a damaged digit could leave the JSON sound and the set valid.
    checksum: String,
    run: Run,
}

pub(crate) struct Store(pub PathBuf);

impl Store {
    /// The run stored under `key`. A damaged file counts as none, so that its run is made again.
    pub(crate) fn load(&self, key: &Key) -> Option<Run> {
        let file: File = serde_json::from_slice(&fs::read(self.path(key)).ok()?).ok()?;
        (file.key == *key && file.checksum == checksum(&file.run.removed)).then_some(file.run)
    }

    pub(crate) fn save(&self, key: &Key, run: Run) -> Result<()> {
        let file = File { key: key.clone(), checksum: checksum(&run.removed), run };
        write_file(&self.path(key), &json(&file))
    }

    /// The folders in which engines of `method` before this `engine` stored their runs.
    pub(crate) fn older_folders(&self, method: Method, engine: u32) -> Vec<PathBuf> {
        let folders = (1..engine).map(|older| self.0.join(format!("{method}-{older}")));
        folders.filter(|folder| folder.is_dir()).collect()
    }

    pub(crate) fn path(&self, key: &Key) -> PathBuf {
        self.0.join(format!("{}-{}/{:032x}.json", key.method, key.engine, xxh3_128(&json(key))))
    }
}

fn json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).expect("plain data has a JSON form")
}

fn checksum(nodes: &[Node]) -> String {
    let mut hasher = Xxh3::new();
    nodes.iter().for_each(|node| hasher.update(&node.to_le_bytes()));
    format!("{:016x}", hasher.digest())
}

/// Writes a file whole or not at all, making its folder first.
pub(crate) fn write_file(path: &Path, content: &[u8]) -> Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(Error::file("make the folder", folder))?;
    }
    Ok(plexcut_formats::output::write_bytes(path, content)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::{Part, Solver, Source};

    fn key(beta_step: f64) -> Key {
        let source = Source::Independent { nodes: 20, mean_degree: 5.0, graph: 0 };
        let job = Job {
            source,
            part: Part::LayerA,
            solver: Solver::Annealing { beta_step },
            replicas: 4,
        };
        Key { engine: 1, ..Key::new(&job, 42, 7).for_replica(3) }
    }

    fn fixture() -> Store {
        Store(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/runs"))
    }

    #[test]
    fn the_first_format_is_read_and_written_as_it_always_was() {
        let run = Run {
            version: "0.1.0".to_owned(),
            cpu_seconds: 0.25,
            peak_memory_bytes: Some(8_000_000),
            repaired: false,
            removed: vec![11, 2, 17],
        };
        let (key, folder) = (key(1e-5), tempfile::tempdir().unwrap());
        assert_eq!(fixture().load(&key).as_ref(), Some(&run));
        let store = Store(folder.path().to_owned());
        store.save(&key, run).unwrap();
        assert_eq!(fs::read(store.path(&key)).unwrap(), fs::read(fixture().path(&key)).unwrap());
    }

    #[test]
    fn an_older_engines_runs_are_found() {
        assert_eq!(fixture().older_folders(Method::Sa, 3), [fixture().0.join("sa-1")]);
        assert!(fixture().older_folders(Method::Sa, 1).is_empty());
    }

    #[test]
    fn a_run_answers_to_no_other_key() {
        let stored = key(1e-5);
        let others = [
            key(1e-6),
            stored.for_replica(2),
            Key { engine: 2, ..stored.clone() },
            Key { seed: 8, ..stored.clone() },
            Key { view: Part::LayerB.name().to_owned(), ..stored.clone() },
            Key { network: format!("{:032x}", 43), ..stored },
        ];
        assert!(others.iter().all(|key| fixture().load(key).is_none()));
    }
}
