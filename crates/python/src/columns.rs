//! The rules by which a file's columns are judged, for the edge attributes of graphs in memory.

use std::path::PathBuf;

use plexcut_formats::columns::{self, Column, Context};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// `plexcut._options.FileOptions`.
#[derive(FromPyObject)]
pub(crate) struct FileOptions {
    source_column: Option<String>,
    target_column: Option<String>,
    layer_column: Option<String>,
    layer_columns: Vec<String>,
    weight_column: Option<String>,
    min_weight: Option<f64>,
}

impl FileOptions {
    fn for_columns(self) -> plexcut_formats::ReadOptions {
        let mut options = plexcut_formats::ReadOptions::default();
        (options.source_column, options.target_column) = (self.source_column, self.target_column);
        (options.layer_column, options.layer_columns) = (self.layer_column, self.layer_columns);
        (options.weight_column, options.min_weight) = (self.weight_column, self.min_weight);
        options
    }
}

/// What each of a graph's edge attributes is for.
#[pyclass(frozen, get_all, module = "plexcut._core")]
pub(crate) struct Roles {
    layer: Option<usize>,
    is_guessed: bool,
    scores: Vec<usize>,
    weight: Option<usize>,
    note: Option<String>,
}

#[pymethods]
impl Roles {
    /// Judges `columns`, each a heading and a sample of its values.
    #[new]
    fn new(columns: Vec<(String, Vec<String>)>, options: FileOptions) -> PyResult<Self> {
        let columns = Vec::from_iter(columns.iter().map(|(name, values)| Column {
            name,
            values: values.iter().map(String::as_str).collect(),
        }));
        let options = &options.for_columns();
        let context =
            Context { options, noun: "edge attribute", has_order: false, is_one_layer: false };
        let columns::Roles { layer, is_guessed, scores, weight, note } =
            context.roles(&columns, &[]).map_err(refusal)?;
        Ok(Self { layer, is_guessed, scores, weight, note: note.map(as_keywords) })
    }
}

/// Fails if the layers that a guessed `column` makes, of these `sizes`, are too many and too small.
#[pyfunction]
pub(crate) fn refuse_scattered(sizes: Vec<usize>, column: &str) -> PyResult<()> {
    columns::refuse_scattered(&sizes, column).map_err(refusal)
}

/// Whether the reader takes the first row of the table at `path` for a header.
#[pyfunction]
pub(crate) fn has_header(path: PathBuf) -> PyResult<bool> {
    plexcut_formats::has_header(&path).map_err(crate::worker::exception)
}

fn refusal(why: String) -> PyErr {
    PyValueError::new_err(as_keywords(why))
}

/// `message` with its flags spelled as keywords: `--layer-column type` is `layer_column="type"`.
#[pyfunction]
pub(crate) fn as_keywords(message: String) -> String {
    let mut parts = message.split(" --");
    let mut spelled = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (flag, rest) = part.split_at(part.find([' ', ',']).unwrap_or(part.len()));
        let value = rest.strip_prefix(' ').and_then(|rest| rest.split(' ').next());
        let value = value.map(|word| word.trim_end_matches([',', ';']));
        spelled += &format!(" {}=", flag.replace('-', "_"));
        match value.filter(|word| !["and", "or", "names", "there"].contains(word)) {
            Some(word) if word.starts_with(['"', '\'']) => spelled += &rest[1..],
            Some(word) => spelled += &format!("\"{word}\"{}", &rest[1 + word.len()..]),
            None => spelled += rest,
        }
    }
    spelled
}
