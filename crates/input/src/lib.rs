//! From paths to rows of text. Nothing here knows what a network is.
//!
//! A [`Source`] is a file, a pipe, a member of an archive or a sheet of a workbook, unpacked if it
//! is compressed. [`Text`] decodes one into lines of UTF-8, [`Rows`] splits those into fields, and
//! [`xml`] into elements. Each keeps to the [`limits`], and an [`Error`] names the file and line.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod archive;
mod error;
pub mod escape;
mod foreign;
pub mod limits;
pub mod literal;
pub mod number;
mod packing;
mod row;
mod source;
mod text;
pub mod words;
mod xlsx;
pub mod xml;

pub use error::{Error, ErrorKind, Refusal, Result};
pub use row::{Row, Rows, Separator, without_quoted};
pub use source::{Log, Source};
pub use text::Text;
pub use xlsx::UNCOMPUTED;
