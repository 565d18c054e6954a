//! The real networks that the tables under `datasets/` name.

use std::{collections::HashMap, path::PathBuf};

use anyhow::Result;
use plexcut::Network;
use plexcut_harness::Library;

use crate::repository;

/// A row of one of those tables.
pub struct Row(HashMap<String, String>);

impl Row {
    /// The rows of the file `table`.
    pub fn all(table: &str) -> Result<Vec<Self>> {
        let mut reader = csv::Reader::from_path(repository().join("datasets").join(table))?;
        reader.deserialize().map(|row| Ok(Self(row?))).collect()
    }

    /// The text in `column`.
    pub fn cell(&self, column: &str) -> &str {
        &self.0[column]
    }

    /// The data set and layers of its duplex.
    pub fn name(&self) -> String {
        format!("{} {}", self.cell("dataset"), self.cell("layers"))
    }

    /// The file that holds the smallest set found.
    pub fn record(&self) -> PathBuf {
        repository().join(format!("results/records/{}.txt", self.name().replace([' ', ','], "-")))
    }

    /// Reads its duplex from where `plexcut datasets list` says that it is.
    pub fn load(&self) -> Result<Network> {
        let (first, second) = self.cell("layers").split_once(',').expect("a duplex has two layers");
        let layers = [first, second].map(str::to_owned);
        Ok(Library::from_environment().load(
            self.cell("dataset"),
            &layers,
            self.cell("node_rule"),
        )?)
    }
}

/// The network `name` of the one-layer benchmark.
pub fn one_layer(name: &str) -> Result<Network> {
    Ok(Library::from_environment().load_network("one-layer", name)?)
}
