//! The rules by which a file's columns are judged, for tables and graphs in memory.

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

/// What each of a table's columns, or of a graph's edge attributes, is for.
#[pyclass(frozen, get_all, module = "plexcut._core")]
pub(crate) struct Roles {
    ends: Vec<usize>,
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
    fn new(
        columns: Vec<(String, Vec<String>)>,
        options: FileOptions,
        is_table: bool,
    ) -> PyResult<Self> {
        let columns = Vec::from_iter(columns.iter().map(|(name, values)| Column {
            name,
            values: values.iter().map(String::as_str).collect(),
        }));
        let (options, noun) =
            (&options.for_columns(), if is_table { "column" } else { "edge attribute" });
        let context = Context { options, noun, has_order: is_table, is_one_layer: false };
        let is_flagged = options.source_column.is_some() || options.target_column.is_some();
        let (ends, paired) = match is_table.then(|| context.ends(&columns)) {
            None => Default::default(),
            Some(Ok((ends, pairs))) => (ends.to_vec(), pairs.paired),
            Some(Err(_)) if columns.len() == 2 && !is_flagged => (vec![0, 1], Vec::new()),
            Some(Err(why)) => return Err(refusal(why)),
        };
        let columns::Roles { layer, is_guessed, scores, weight, note } =
            context.roles(&columns, &[&ends[..], &paired].concat()).map_err(refusal)?;
        Ok(Self { ends, layer, is_guessed, scores, weight, note: note.map(as_keywords) })
    }
}

/// Fails if the layers that a guessed `column` makes, of these `sizes`, are too many and too small.
#[pyfunction]
pub(crate) fn refuse_scattered(sizes: Vec<usize>, column: &str) -> PyResult<()> {
    columns::refuse_scattered(&sizes, column).map_err(refusal)
}

fn refusal(why: String) -> PyErr {
    PyValueError::new_err(as_keywords(why))
}

/// `message` with its flags spelled as keywords: `--layer-column type` is `layer_column="type"`.
fn as_keywords(message: String) -> String {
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
