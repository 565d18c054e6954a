//! From paths to rows of text: archives, compression, encodings, line ends and quoting.

mod archive;
mod packing;
mod row;
mod source;
mod text;
mod xlsx;
pub(crate) mod xml;

pub(crate) use row::{Row, Rows, Separator, without_quoted};
pub(crate) use source::{Log, Source};
pub(crate) use text::Text;
