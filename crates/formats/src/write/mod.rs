//! Writers. Reading back what one wrote gives the same nodes, names, layers and edges.

mod graphml;
mod mpx;
mod table;

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    rc::Rc,
};

use flate2::{Compression, write::GzEncoder};
use plexcut_graph::{Multiplex, Node};
use plexcut_input::{Error, Result, Source, words::listed};

pub(crate) use self::{
    graphml::write as graphml,
    mpx::write as mpx,
    table::{csv, layered, tsv},
};
use crate::{
    Format,
    output::{Staged, is_stream, refuse_input},
    read::{Role, side_path},
};
pub use graphml::{Marks, write_marked};

pub(crate) type Writer = fn(Placed<'_>, &mut dyn Write) -> io::Result<()>;

/// A network to write, with the coordinates of its nodes. A bare [`Multiplex`] has none.
#[derive(Clone, Copy, Debug)]
pub struct Placed<'a> {
    /// The network.
    pub multiplex: &'a Multiplex,
    /// The nodes that have a place on the plane, as in [`crate::Loaded::coordinates`].
    pub coordinates: &'a [(Node, [f64; 2])],
}

impl<'a> From<&'a Multiplex> for Placed<'a> {
    fn from(multiplex: &'a Multiplex) -> Self {
        Self { multiplex, coordinates: &[] }
    }
}

impl Placed<'_> {
    /// Each node's point, or nothing at all if no node has one.
    fn points(&self) -> Vec<Option<[f64; 2]>> {
        let count =
            if self.coordinates.is_empty() { 0 } else { self.multiplex.graph().node_count() };
        let mut points = vec![None; count];
        self.coordinates.iter().for_each(|&(node, point)| points[node as usize] = Some(point));
        points
    }
}

/// The coordinates of `point` as two more fields of a row.
fn point_fields(point: Option<&Option<[f64; 2]>>, gap: char) -> String {
    match point {
        Some(Some([x, y])) => format!("{gap}{x}{gap}{y}"),
        Some(None) => format!("{gap}NA{gap}NA"),
        None => String::new(),
    }
}

/// Writes `network` to `path`, or to standard output for `-`, and returns the files written.
///
/// Without `format` the extension decides, and a further `.gz` compresses. A layered edge list puts
/// names and coordinates in side files. Each file appears whole or not at all, and none of `inputs` is overwritten.
/// Costs O(N + E).
pub fn write<'a>(
    network: impl Into<Placed<'a>>,
    path: &Path,
    format: Option<Format>,
    inputs: &[PathBuf],
) -> Result<Vec<PathBuf>> {
    let format = format.map_or_else(|| format_of(path), Ok)?;
    let (network, mut sides) = (network.into(), Vec::new());
    let mut writer = format.writer().ok_or_else(|| {
        let written = Format::all().filter(|format| format.writer().is_some());
        Error::input(format!(
            "the format {format} is read but not written; those written are {}",
            listed(written)
        ))
    })?;
    if format.shape().is_some() {
        sides = side_files(network, path);
        // A stream has no side files, so the names go in columns.
        if is_stream(path) && has_names(network.multiplex) {
            writer = tsv;
        }
    }
    let files: Vec<_> = sides.into_iter().chain([(path.to_owned(), writer)]).collect();
    files.iter().try_for_each(|(path, _)| refuse_input(path, inputs))?;
    let stage = |(path, writer): &(PathBuf, Writer)| {
        Staged::write(path, |out| {
            match path.extension().is_some_and(|at| at.eq_ignore_ascii_case("gz")) {
                true => gzip(out, |out| writer(network, out)),
                false => writer(network, out),
            }
        })
    };
    let staged = files.iter().map(stage).collect::<Result<Vec<_>>>()?;
    staged.into_iter().try_for_each(Staged::commit)?;
    Ok(files.into_iter().rev().map(|(path, _)| path).collect())
}

fn format_of(path: &Path) -> Result<Format> {
    let extension = Source::split_name(path).1;
    // A workbook is read as a table is, but not written as one.
    let is_written = |format: &Format| {
        format.written_extension().is_some_and(|own| own == extension || format.shape().is_some())
    };
    match Format::of_extension(&extension).filter(is_written) {
        Some(format) => Ok(format),
        None if is_stream(path) => "layered".parse(),
        None => {
            let endings =
                Vec::from_iter(Format::all().filter_map(Format::written_extension)).join(", .");
            Err(Error::input(format!(
                "{}: the name does not say which format to write; end it in one of .{endings}",
                path.display()
            )))
        }
    }
}

fn has_names(multiplex: &Multiplex) -> bool {
    multiplex.node_names().is_some() || multiplex.layer_names().is_some()
}

/// The side files of an edge list at `path`: those with names to hold, and those that must replace
/// one that an older network left, which would otherwise be read with this one.
fn side_files(
    Placed { multiplex, coordinates }: Placed<'_>,
    path: &Path,
) -> Vec<(PathBuf, Writer)> {
    let future = Source::file(path.into(), &Rc::default());
    let sides: [(_, _, Writer); 2] = [
        (
            Role::Nodes,
            multiplex.node_names().is_some() || !coordinates.is_empty(),
            table::node_names,
        ),
        (Role::Layers, multiplex.layer_names().is_some(), table::layer_names),
    ];
    let needed = sides.into_iter().filter(|(role, has_contents, _)| {
        !is_stream(path) && (*has_contents || role.beside(&future).is_some())
    });
    needed.map(|(role, _, writer)| (side_path(path, role), writer)).collect()
}

fn gzip(
    out: &mut dyn Write,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut packed =
        io::BufWriter::with_capacity(1 << 16, GzEncoder::new(out, Compression::default()));
    fill(&mut packed)?;
    packed.into_inner()?.finish().map(drop)
}

/// Writes `parts` one after another, without the cost of formatting.
fn put(out: &mut dyn Write, parts: &[&str]) -> io::Result<()> {
    parts.iter().try_for_each(|part| out.write_all(part.as_bytes()))
}
