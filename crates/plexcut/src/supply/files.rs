//! Reading dependencies, sources and demand.

use std::path::Path;
use std::sync::Arc;

use plexcut_formats::{self as formats, List, Quantity};

use crate::files::lift;
use crate::{Error, Network, ReadOptions, Result};

impl Network {
    /// The same separate networks, with the needs in the table of dependencies that `options` name, if
    /// they name one.
    #[doc(hidden)]
    pub fn read_needs(self, options: &ReadOptions) -> Result<Self> {
        let (supporter, encoding) =
            (options.supporter_column.as_deref(), options.encoding.as_deref());
        let path = match (&options.dependencies, supporter) {
            (Some(path), _) => path,
            (None, None) => return Ok(self),
            (None, Some(_)) => {
                return Err(Error::input("--supporter-column is for the table of --dependencies"));
            }
        };
        let listed = formats::read_dependencies(path, &self.multiplex, supporter, encoding);
        let listed = listed.map_err(|error| lift(error).within("--dependencies"))?;
        Ok(self.with_needs(listed.values)?.read_from(path, listed.notes))
    }

    /// The same, with the sources and the demand that `options` name, if they name any.
    #[doc(hidden)]
    pub fn read_sources_and_demand(mut self, options: &ReadOptions) -> Result<Self> {
        if let Some(path) = &options.sources {
            let listed = self.read_nodes(path, List::Sources);
            let mut listed = listed.map_err(|error| error.within("--sources"))?;
            if listed.values.is_empty() {
                let why =
                    listed.notes.last().cloned().unwrap_or_else(|| path.display().to_string());
                return Err(Error::input(format!(
                    "--sources: {why}; name the nodes that supply, or leave the flag out"
                )));
            }
            if listed.values.len() == self.node_count() {
                listed.notes.push(format!(
                    "--sources {} makes every node a source, so none can be cut off; list only those that \
                     supply, or pick them with column:NAME",
                    path.display()
                ));
            }
            self = self.with_sources(&listed.values)?.read_from(path, listed.notes);
        }
        match (&options.demand, options.default_demand) {
            (None, None) => Ok(self),
            (None, Some(_)) => {
                Err(Error::input("--default-demand is for the nodes that --demand leaves out"))
            }
            (_, Some(..0.0)) => Err(Error::input("--default-demand must not be negative")),
            (Some(path), default) => {
                let listed = self.read_amounts(path, Quantity::Demand, default);
                let listed = listed.map_err(|error| error.within("--demand"))?;
                Ok(self.with_demand(&listed.values)?.read_from(path, listed.notes))
            }
        }
    }

    /// Records that the list at `path` is a part of the network, and the `notes` on it.
    fn read_from(mut self, path: &Path, notes: Vec<String>) -> Self {
        let origin = Arc::make_mut(&mut self.origin);
        origin.notes.extend(notes);
        origin.files.extend(path.is_file().then(|| path.to_owned()));
        self
    }
}
