//! The real data sets: what they are, and where this machine keeps them.

use std::path::{Path, PathBuf};
use std::{env, fs};

use plexcut::{Network, ReadOptions};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::published::LAYER_NAMES;
use crate::{Error, Result};

/// One file of a data set.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DataFile {
    /// The path within a data folder: the data set's name, a slash, and the file's name.
    pub file: String,
    /// `edges` of every layer, `layer NAME` for those of one, a whole `network NAME`, `names`, or a map's
    /// `outline`.
    pub holds: String,
    /// The length of the file.
    pub bytes: u64,
    /// The checksum, in hexadecimal.
    pub sha256: String,
    /// Where the file comes from.
    pub url: String,
    /// The terms of use, as far as they are known.
    pub licence: String,
    /// Whom to cite.
    pub credit: String,
}

impl DataFile {
    fn matches(&self, content: &[u8]) -> bool {
        let checksum: String =
            Sha256::digest(content).iter().map(|byte| format!("{byte:02x}")).collect();
        checksum == self.sha256
    }

    /// Whether `folder` holds this very file. Linear in its length.
    pub fn is_in(&self, folder: &Path) -> bool {
        fs::read(folder.join(&self.file)).is_ok_and(|content| self.matches(&content))
    }
}

/// Files that belong together, and share a folder.
#[derive(Clone, Debug)]
pub struct DataSet {
    /// The name of the folder.
    pub name: String,
    /// The files.
    pub files: Vec<DataFile>,
}

impl DataSet {
    /// The layers whose names are known, each as `--layers` spells it and by name.
    pub fn layer_names(&self) -> Vec<(String, String)> {
        let rows = LAYER_NAMES.rows();
        let ours = rows.iter().filter(|row| row.text("dataset") == self.name);
        ours.map(|row| (row.text("layer").to_owned(), row.text("name").to_owned())).collect()
    }
}

/// The known data sets.
#[derive(Clone, Debug)]
pub struct Catalogue(Vec<DataSet>);

impl Catalogue {
    /// The catalogue of `datasets/catalogue.csv`, which is compiled in.
    pub fn built_in() -> Self {
        let mut reader = csv::Reader::from_reader(plexcut_datasets::CATALOGUE.as_bytes());
        Self::new(
            reader.deserialize().map(|file| file.expect("the compiled-in catalogue is sound")),
        )
    }

    /// Groups `files` by their folder.
    pub fn new(files: impl IntoIterator<Item = DataFile>) -> Self {
        let mut sets: Vec<DataSet> = Vec::new();
        for file in files {
            let name = file.file.split('/').next().unwrap_or_default();
            match sets.iter_mut().find(|set| set.name == name) {
                Some(set) => set.files.push(file),
                None => sets.push(DataSet { name: name.to_owned(), files: vec![file] }),
            }
        }
        Self(sets)
    }

    /// Every data set.
    pub fn sets(&self) -> &[DataSet] {
        &self.0
    }

    /// The data set called `name`.
    pub fn find(&self, name: &str) -> Result<&DataSet> {
        self.0.iter().find(|set| set.name == name).ok_or_else(|| {
            let known: Vec<_> = self.0.iter().map(|set| set.name.as_str()).collect();
            Error::UnknownDataSet { name: name.to_owned(), known: known.join(", ") }
        })
    }
}

/// Whether a data set is on this machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Presence {
    /// This data folder holds every file, with the right checksum.
    In(PathBuf),
    /// No folder does, and the file at this path is not the catalogue's.
    Differs(PathBuf),
    /// No folder holds every file.
    Missing,
}

/// A catalogue, and the folders in which to look for its data sets.
#[derive(Clone, Debug)]
pub struct Library {
    /// What there is.
    pub catalogue: Catalogue,
    /// The user's own folder, which is searched first and never written.
    pub own: Option<PathBuf>,
    /// The folder that downloads go to. A user with no home folder has none.
    pub cache: Option<PathBuf>,
}

impl Library {
    /// The built-in catalogue, with `$PLEXCUT_DATA`, and `$PLEXCUT_CACHE` or the system's cache.
    pub fn from_environment() -> Self {
        let folder = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let cache = folder("PLEXCUT_CACHE").or_else(|| Some(dirs::cache_dir()?.join("plexcut")));
        Self { catalogue: Catalogue::built_in(), own: folder("PLEXCUT_DATA"), cache }
    }

    /// Looks for `set`, and verifies its checksums. Linear in its bytes.
    pub fn presence(&self, set: &DataSet) -> Presence {
        let folders = || self.own.iter().chain(&self.cache);
        if let Some(folder) =
            folders().find(|folder| set.files.iter().all(|file| file.is_in(folder)))
        {
            return Presence::In(folder.clone());
        }
        let differs = |folder: &PathBuf, file: &DataFile| {
            Some(folder.join(&file.file)).filter(|path| path.exists() && !file.is_in(folder))
        };
        let path =
            folders().find_map(|folder| set.files.iter().find_map(|file| differs(folder, file)));
        path.map_or(Presence::Missing, Presence::Differs)
    }

    /// Reads two layers of `dataset`, spelled as in `--layers`, with a rule spelled as in `--nodes`.
    pub fn load(&self, dataset: &str, layers: &[String; 2], node_rule: &str) -> Result<Network> {
        self.require(dataset)?.read(layers, node_rule)
    }

    /// Reads the network `name` of a `dataset` that holds several.
    pub fn load_network(&self, dataset: &str, name: &str) -> Result<Network> {
        let file = self.require(dataset)?.file(&format!("network {name}"))?;
        Ok(Network::read(&[file], &ReadOptions::default())?)
    }

    fn require(&self, dataset: &str) -> Result<Located> {
        let missing = || Error::MissingData {
            what: "the network",
            names: dataset.to_owned(),
            committed: None,
        };
        self.catalogue.find(dataset)?;
        self.locate(dataset).ok_or_else(missing)
    }

    /// The data set `name`, if its verified files are on this machine.
    pub(crate) fn locate(&self, name: &str) -> Option<Located> {
        let set = self.catalogue.find(name).ok()?;
        let Presence::In(folder) = self.presence(set) else { return None };
        Some(Located { set: set.clone(), folder })
    }
}

/// A data set, and the data folder that holds it.
pub(crate) struct Located {
    set: DataSet,
    folder: PathBuf,
}

impl Located {
    /// The file that the catalogue says `holds` something.
    pub(crate) fn file(&self, holds: &str) -> Result<PathBuf> {
        let file = self.set.files.iter().find(|file| file.holds == holds);
        file.map(|file| self.folder.join(&file.file)).ok_or_else(|| Error::Malformed {
            what: "the catalogue".to_owned(),
            reason: format!("no file of {} holds `{holds}`", self.set.name),
        })
    }

    pub(crate) fn read(&self, layers: &[String; 2], node_rule: &str) -> Result<Network> {
        let mut options = ReadOptions::default();
        options.nodes = node_rule.parse()?;
        if let Ok(edges) = self.file("edges") {
            options.layers = layers.to_vec();
            return Ok(Network::read(&[edges], &options)?);
        }
        let [first, second] = layers.each_ref().map(|layer| self.file(&format!("layer {layer}")));
        Ok(Network::read(&[first?, second?], &options)?)
    }
}
