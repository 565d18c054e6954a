//! The table of formats. Recognition, `--format`, the search of folders, the help and the check of
//! the manual all draw on it, so a new format is one module and one entry.

use std::{fmt, str::FromStr};

use plexcut_input::{Error, Result, Source, words::quoted};

use crate::{
    read::{
        Session, Start, adjacency, dimacs, dl, gexf, gml, graphml, gt, json, konect, matrix,
        matrix_market, metis, mpx, networkx, pajek, sif, table::Shape,
    },
    write::{self, Writer},
};

/// A way to read or write a network.
#[derive(Clone, Copy)]
pub struct Format(&'static Entry);

struct Entry {
    /// What `--format` calls it, and then its other names.
    names: &'static [&'static str],
    /// The extensions of its files. They settle the format, unless it is a table.
    extensions: &'static [&'static str],
    /// Whether a file starts as no other format's does.
    signature: Option<fn(&Start<'_>) -> bool>,
    /// Whether a file that could pass for a table has this format's counts or shape throughout.
    fit: Option<fn(&Start<'_>) -> bool>,
    reader: Reader,
    writer: Option<Writer>,
}

#[derive(Clone, Copy)]
pub(crate) enum Reader {
    /// A whole network that needs no parsing.
    Plex,
    /// One edge a row, perhaps with its columns in a known order.
    Table(Option<Shape>),
    /// Reads a file into the session's builder, and says how.
    Own(fn(&Source, &mut Session<'_>) -> Result<String>),
}

impl Entry {
    const fn new(
        names: &'static [&'static str],
        extensions: &'static [&'static str],
        reader: Reader,
    ) -> Self {
        Self { names, extensions, signature: None, fit: None, reader, writer: None }
    }

    const fn signed(self, signature: fn(&Start<'_>) -> bool) -> Self {
        Self { signature: Some(signature), ..self }
    }

    const fn fitting(self, fit: fn(&Start<'_>) -> bool) -> Self {
        Self { fit: Some(fit), ..self }
    }

    const fn written(self, writer: Writer) -> Self {
        Self { writer: Some(writer), ..self }
    }
}

/// Where two formats have the same kind of evidence, the first wins.
#[rustfmt::skip]
static FORMATS: &[Entry] = {
    use Reader::{Own, Plex, Table};
    // `.net`, `.graph` and `.gr` are on edge lists too, so there the contents must tell.
    const LISTS: &[&str] =
        &["edge", "edg", "el", "ncol", "links", "dat", "tab", "net", "graph", "gr", "xml", ""];
    &[
        Entry::new(&["layered"], &["edges", "edgelist", "txt"], Table(Some(Shape::Layered))).written(write::layered),
        Entry::new(&["edges", "edgelist"], LISTS, Table(Some(Shape::Edges))),
        Entry::new(&["layer-last"], &[], Table(Some(Shape::LayerLast))),
        Entry::new(&["triples"], &[], Table(Some(Shape::Triples))),
        Entry::new(&["muxviz"], &[], Table(Some(Shape::Muxviz))),
        Entry::new(&["infomap"], &[], Table(Some(Shape::Infomap))),
        Entry::new(&["csv", "xlsx", "netzschleuder"], &["csv", "xlsx"], Table(None)).written(write::csv),
        Entry::new(&["tsv"], &["tsv", "mitab"], Table(None)).written(write::tsv),
        Entry::new(&["plex"], &["plex"], Plex).signed(|start| start.opens_with(&plexcut_graph::plex::MAGIC)).written(|network, out| plexcut_graph::plex::write(network.multiplex, out)),
        Entry::new(&["gt"], &["gt"], Own(gt::read)).signed(gt::recognise),
        Entry::new(&["pajek"], &["paj"], Own(pajek::read)).signed(pajek::recognise),
        Entry::new(&["gexf"], &["gexf"], Own(gexf::read)).signed(gexf::recognise),
        Entry::new(&["graphml"], &["graphml"], Own(graphml::read)).signed(graphml::recognise).written(write::graphml),
        Entry::new(&["gml"], &["gml"], Own(gml::read)).signed(gml::recognise),
        Entry::new(&["json"], &["json", "cyjs"], Own(json::read)).signed(json::recognise),
        Entry::new(&["mpx", "multinet"], &["mpx"], Own(mpx::read)).signed(mpx::recognise).written(write::mpx),
        Entry::new(&["dl", "ucinet"], &["dl"], Own(dl::read)).signed(dl::recognise),
        Entry::new(&["dimacs"], &["dimacs", "col", "clq"], Own(dimacs::read)).signed(dimacs::recognise),
        Entry::new(&["konect"], &[], Own(konect::read)).signed(konect::recognise),
        Entry::new(&["metis"], &["metis"], Own(metis::read)).fitting(metis::fits),
        Entry::new(&["mtx"], &["mtx"], Own(matrix_market::read)).signed(matrix_market::recognise).fitting(matrix_market::fits),
        Entry::new(&["matrix"], &[], Own(matrix::read)).fitting(matrix::fits),
        Entry::new(&["adjlist", "lgl"], &["adjlist", "lgl"], Own(adjacency::read)).signed(adjacency::recognise).fitting(adjacency::fits),
        Entry::new(&["networkx"], &[], Own(networkx::read)).signed(networkx::recognise),
        Entry::new(&["sif"], &["sif"], Own(sif::read)),
    ]
};

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        FORMATS.iter().map(Self)
    }

    /// The names of all formats, with commas.
    pub fn names() -> String {
        Vec::from_iter(Self::all().map(Self::name)).join(", ")
    }

    /// What `--format` calls it.
    pub fn name(self) -> &'static str {
        self.0.names[0]
    }

    /// The extension that it is written under, if it is written.
    pub(crate) fn written_extension(self) -> Option<&'static str> {
        self.0.writer.map(|_| self.0.extensions[0])
    }

    pub(crate) fn reader(self) -> Reader {
        self.0.reader
    }

    pub(crate) fn writer(self) -> Option<Writer> {
        self.0.writer
    }

    pub(crate) fn of_extension(extension: &str) -> Option<Self> {
        Self::all().find(|format| format.0.extensions.contains(&extension))
    }

    pub(crate) fn of_signature(start: &Start<'_>) -> Option<Self> {
        Self::all().find(|format| format.0.signature.is_some_and(|test| test(start)))
    }

    pub(crate) fn of_fit(start: &Start<'_>) -> Option<Self> {
        Self::all().find(|format| format.0.fit.is_some_and(|test| test(start)))
    }

    /// The order of the columns, if it is a table that has one.
    pub(crate) fn shape(self) -> Option<Shape> {
        if let Reader::Table(shape) = self.0.reader { shape } else { None }
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let wanted = name.to_lowercase();
        Self::all().find(|format| format.0.names.contains(&&*wanted)).ok_or_else(|| {
            let known = Self::names();
            Error::input(format!("there is no format {}; the formats are {known}", quoted(name)))
        })
    }
}
