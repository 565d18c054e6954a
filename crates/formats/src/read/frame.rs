//! Tables that a program holds, such as pandas frames, and writes out to be read as any file is.

use std::{path::Path, rc::Rc};

use plexcut_input::{Result, Source};

use super::{Start, matrix, table};

/// Whether the reader takes the first row of the table at `path` for a header, or for the labels of a
/// matrix. A program knows that its headings are no edge, so it leaves out any that would be read as one.
pub fn has_header(path: &Path) -> Result<bool> {
    let source = Source::at(path, &Rc::default())?;
    let mut start = Start::of(&source)?;
    start.decode()?;
    Ok(table::has_header(&source) || matrix::fits(&start))
}
