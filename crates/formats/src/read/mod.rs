//! Finds the files of a network, recognises their formats and runs the readers.
//!
//! A reading needs evidence: `--format`, a signature, an extension, or counts that fit. Only a file
//! with none of these is tried as a table, and `table` stops unless a sensible network comes out.

pub(crate) mod adjacency;
mod attributed;
pub(crate) mod counted;
pub(crate) mod dimacs;
pub(crate) mod dl;
mod folder;
mod foreign;
pub(crate) mod frame;
pub(crate) mod gexf;
pub(crate) mod gml;
pub(crate) mod graphml;
pub(crate) mod gt;
pub(crate) mod json;
pub(crate) mod konect;
pub(crate) mod matrix;
pub(crate) mod matrix_market;
pub(crate) mod metis;
pub(crate) mod mpx;
mod muxviz;
mod names;
pub(crate) mod networkx;
mod node_tables;
mod own_tables;
pub(crate) mod pajek;
mod separate;
mod side;
pub(crate) mod sif;
mod start;
pub(crate) mod table;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use plexcut_graph::{Multiplex, Node, plex};
use plexcut_input::{
    Error, Log, Result, Source, escape, number,
    words::{argument, counted, listed},
};

use crate::{
    Format,
    build::{Builder, Built, Part, separation_note},
    columns::Context,
    format::Reader,
    lists::{has_network_ids, is_dependency_table},
};
pub(crate) use names::{find_network, split_words};
pub use own_tables::OwnTables;
use side::Sides;
pub(crate) use side::{Role, side_path};
pub(crate) use start::Start;
use table::{Hint, Shape};

/// What the user says where a file does not tell. Each field is the flag of the same name.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format of every file.
    pub format: Option<Format>,
    /// The column of each edge's first end: its heading, or its position from 1.
    pub source_column: Option<String>,
    /// The column of each edge's second end.
    pub target_column: Option<String>,
    /// The column of each edge's layer, or the edge attribute in a graph format.
    pub layer_column: Option<String>,
    /// The columns that are one layer each. An item may be a list with commas.
    pub layer_columns: Vec<String>,
    /// The column of each edge's weight.
    pub weight_column: Option<String>,
    /// The least weight of an edge that is kept.
    pub min_weight: Option<f64>,
    /// The code page of text that is not UTF-8.
    pub encoding: Option<String>,
    /// Whether each file or layer is a network with nodes of its own, as it is with `--dependencies`.
    pub separate: bool,
    /// Files that other flags name, which hold no edges though they may lie among those that do.
    pub lists: Vec<PathBuf>,
}

impl ReadOptions {
    pub(crate) fn shape(&self) -> Option<Shape> {
        self.format.and_then(Format::shape)
    }

    /// Whether `file` is one of [`Self::lists`], or a copy of the dependencies, as in an archive.
    fn is_list(&self, file: &Source) -> bool {
        let is_same = |list: &PathBuf| {
            list.canonicalize()
                .is_ok_and(|list| file.path().canonicalize().is_ok_and(|file| file == list))
        };
        // A workbook may have the dependencies in one sheet, and the networks in others.
        let is_plain = || file.contents().is_ok_and(|contents| contents.is_none());
        (self.lists.iter().any(is_same) && is_plain())
            || (self.separate && is_dependency_table(file))
    }

    /// The values of the flags that say where an edge's ends and layers are.
    fn columns(&self) -> impl Iterator<Item = &str> {
        let single = [&self.source_column, &self.target_column, &self.layer_column];
        let lists = self.layer_columns.iter().flat_map(|list| list.split(','));
        single.into_iter().flatten().map(String::as_str).chain(lists)
    }
}

/// A network, and what there is to say about reading it. The text is free of control codes.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The network.
    pub multiplex: Multiplex,
    /// One line on how it was read, and what was dropped, merged or ignored.
    pub summary: String,
    /// Likely mistakes, and anything passed over that may have been data.
    pub notes: Vec<String>,
    /// Every file that was opened, side files included.
    pub files: Vec<PathBuf>,
    /// Where on a plane the files put their nodes, if they do and the nodes are few enough to draw.
    pub coordinates: Vec<(Node, [f64; 2])>,
    /// In separate networks, the layer of each node. It is empty where the layers share their nodes.
    pub homes: Vec<u32>,
    /// The one of the notes that says why the layers seem to be separate networks, if they do.
    pub separation: Option<String>,
    /// Where more is said of the nodes and the edges.
    pub tables: OwnTables,
}

/// The reading of one network, or of one of the files that are a layer each.
pub(crate) struct Session<'a> {
    options: &'a ReadOptions,
    builder: Builder,
    is_one_layer: bool,
    /// How many rows of edges the last table had.
    table_rows: u64,
}

/// Reads one network. Each path is a file, a folder, an archive or `-` for standard input, and
/// several paths are one layer each. Costs O(size of the files + N log N) in time, and about 16
/// bytes an edge at the peak.
pub fn read(paths: &[impl AsRef<Path>], options: &ReadOptions) -> Result<Loaded> {
    if options.min_weight.is_some_and(|weight| !weight.is_finite()) {
        return Err(Error::input("--min-weight must be a finite number"));
    }
    let log = Log::new(options.encoding.as_deref())?;
    let given = paths.iter().map(|path| Source::at(path.as_ref(), &log));
    let given = given.collect::<Result<Vec<_>>>()?;
    let loaded = if options.separate {
        separate::read(&given, options, &log)
    } else {
        read_multiplex(&given, options, &log)
    };
    let paths = paths.iter().map(|path| path.as_ref().to_owned()).collect();
    Ok(Loaded { tables: OwnTables { paths, options: options.clone() }, ..loaded? })
}

/// Reads layers that share their nodes.
fn read_multiplex(given: &[Source], options: &ReadOptions, log: &Rc<Log>) -> Result<Loaded> {
    let place = listed(given.iter().map(Source::name));
    let (networks, sides) = folder::networks(given, options)?;
    if let Some(table) =
        networks.iter().find(|file| networks.len() > 1 && is_dependency_table(file))
    {
        return Err(table.error(format!(
            "this is a table of dependencies, so the other files seem to be separate networks; to \
             read them so, give --dependencies {}",
            argument(&table.path().display().to_string())
        )));
    }
    let mut session = Session::new(options, false);
    let reading = match &networks[..] {
        [] => return Err(Error::input("no network file was given")),
        [only] => match session.kind_of(only)? {
            Kind::Format(Reader::Plex) if options.min_weight.is_some() => {
                return Err(only.error("a .plex file has no weights; leave out --min-weight"));
            }
            Kind::Format(Reader::Plex) => {
                let built = Built::plain(open_plex(only)?);
                return Ok(loaded_layers(built, format!("read {place} as a .plex file"), log));
            }
            Kind::Config(config) => muxviz::read(only, &config, &mut session)?,
            kind => session.read_file(only, kind, sides)?,
        },
        several => {
            let names = several.iter().map(Source::stem).collect::<Vec<_>>();
            let reading = session.read_layers(several, &names)?;
            reading + &Sides::beside_layers(several).or(sides).read(&mut session.builder, true)?
        }
    };
    let built = session.builder.finish(log);
    let built = built.map_err(|why| Error::input(format!("{place}: {why}")))?;
    let place = if let [only] = &networks[..] { only.name() } else { &place };
    Ok(loaded_layers(built, format!("read {place} as {reading}"), log))
}

/// As [`loaded`], for layers that were taken to share their nodes.
fn loaded_layers(built: Built, reading: String, log: &Log) -> Loaded {
    let graph = built.multiplex.graph();
    let is_in_one_layer = |node| graph.layers().iter().filter(|it| it.degree(node) > 0).count() < 2;
    let is_converted = graph.layer_count() > 1
        && has_network_ids(&built.multiplex)
        && graph.nodes().all(is_in_one_layer);
    let converted = is_converted.then(|| separation_note("the ids are written NETWORK:ID"));
    let separation = built.separation.clone().or(converted);
    separation.iter().for_each(|note| log.note(note));
    Loaded { separation, ..loaded(built, reading, "layer", log) }
}

/// `layer` is the word for one.
fn loaded(built: Built, reading: String, layer: &str, log: &Log) -> Loaded {
    let Built { multiplex, changes, coordinates, .. } = built;
    let graph = multiplex.graph();
    let counts =
        [(graph.node_count(), "node"), (graph.layer_count(), layer), (graph.edge_count(), "edge")];
    let mut summary = format!("{reading}: {}", counts.map(|(n, noun)| counted(n, noun)).join(", "));
    if !changes.is_empty() {
        summary = format!("{summary}; {}", changes.join(", "));
    }
    let summary = escape::terminal(&summary).into_owned();
    let (notes, files, (homes, separation, tables)) =
        (log.take_notes(), log.take_files(), Default::default());
    Loaded { multiplex, summary, notes, files, coordinates, homes, separation, tables }
}

fn open_plex(source: &Source) -> Result<Multiplex> {
    let opened = match source.plain_file(&plex::MAGIC) {
        Some(file) => plex::open(&file),
        None => plex::from_bytes(&source.bytes(u64::MAX)?),
    };
    opened.map_err(|error| match error {
        plex::Error::Io(error) => source.failure(&error),
        other => source.error(other),
    })
}

enum Kind {
    Format(Reader),
    /// A list of other files.
    Config(muxviz::Config),
}

impl<'a> Session<'a> {
    fn new(options: &'a ReadOptions, is_one_layer: bool) -> Self {
        Self { options, builder: Builder::new(options.min_weight), is_one_layer, table_rows: 0 }
    }

    fn of_columns(&self) -> Context<'a> {
        let Self { options, is_one_layer, .. } = *self;
        Context { options, noun: "column", has_order: true, is_one_layer }
    }

    fn of_attributes(&self) -> Context<'a> {
        Context { noun: "edge attribute", has_order: false, ..self.of_columns() }
    }

    /// Decides by `--format`, a signature, the extension and the counts, in that order.
    fn kind_of(&self, source: &Source) -> Result<Kind> {
        source.mark_used();
        let (given, shape) = (self.options.format, self.options.shape());
        let by_extension = Format::of_extension(&source.extension());
        let by_extension = by_extension.filter(|at| !matches!(at.reader(), Reader::Table(_)));
        let mut start = Start::of(source)?;
        let is_plex = |format: &Format| matches!(format.reader(), Reader::Plex);
        if let Some(binary) =
            Format::of_signature(&start).or(given.or(by_extension).filter(is_plex))
        {
            return Ok(Kind::Format(binary.reader()));
        }
        start.decode()?;
        if (given.is_none() || matches!(shape, Some(Shape::Muxviz | Shape::Edges)))
            && let Some(config) = muxviz::Config::recognise(&start)?
        {
            return foreign::refuse_text(&start).map(|()| Kind::Config(config));
        }
        let is_headed_table = |format: &Format| format.name() == "sif" && table::has_header(source);
        let known = match given {
            Some(_) if shape == Some(Shape::Infomap) && pajek::recognise(&start) => {
                return Ok(Kind::Format(Reader::Own(pajek::read)));
            }
            // Its dictionaries are no columns, whatever the order of these is said to be.
            Some(format)
                if matches!(format.reader(), Reader::Table(_)) && networkx::recognise(&start) =>
            {
                return Ok(Kind::Format(Reader::Own(networkx::read)));
            }
            Some(format) => Some(format),
            None => Format::of_signature(&start).or(by_extension.filter(|at| !is_headed_table(at))),
        };
        if let Some(format) = known {
            return Ok(Kind::Format(format.reader()));
        }
        if side::is_name_list(source) {
            return Err(
                source.error("this lists nodes or layers, not edges; give the edge file beside it")
            );
        }
        foreign::refuse_text(&start)?;
        let has_columns = self.options.columns().any(|value| value != "none");
        let fitting = if has_columns { None } else { Format::of_fit(&start) };
        if fitting.is_none() && !has_columns {
            matrix::refuse_uneven(&start)?;
        }
        Ok(Kind::Format(fitting.map_or(Reader::Table(None), Format::reader)))
    }

    /// Reads one file into the builder, and says how.
    fn read_file(&mut self, source: &Source, kind: Kind, given: Sides) -> Result<String> {
        let reading = match kind {
            Kind::Format(Reader::Own(read)) => read(source, self),
            Kind::Format(Reader::Table(_)) if self.is_one_layer => table::read(source, self, Hint::OneLayer),
            Kind::Format(Reader::Table(_)) => {
                let sides = Sides::beside(source).or(given);
                let layered = sides.layers.is_some() || source.stem().to_lowercase().contains("multiplex");
                let hint = if layered { Hint::Layered } else { Hint::None };
                Ok(table::read(source, self, hint)? + &sides.read(&mut self.builder, false)?)
            }
            Kind::Format(Reader::Plex) | Kind::Config(_) => Err(source.error(
                "this is a whole network, but files given together are one layer each; give it alone",
            )),
        }?;
        self.builder.join_ends(source);
        Ok(reading)
    }

    /// Reads each of `sources` as one layer, and says how.
    fn read_layers(&mut self, sources: &[Source], names: &[String]) -> Result<String> {
        // Numbering files that are named by numbers would give one number two meanings.
        let distinct = names.iter().collect::<hashbrown::HashSet<_>>().len() == names.len();
        let by_name = distinct && names.iter().any(|name| number::is_digits(name));
        let (mut readings, mut parts) = (Vec::new(), Vec::new());
        for (position, (source, name)) in sources.iter().zip(names).enumerate() {
            let mut session = Session::new(self.options, true);
            let reading = session.read_file(source, session.kind_of(source)?, Sides::default())?;
            if !readings.contains(&reading) {
                readings.push(reading);
            }
            parts.push(Part {
                source: source.clone(),
                layer_id: if by_name { name.clone() } else { (position + 1).to_string() },
                layer_name: name.clone(),
                builder: session.builder,
            });
        }
        let matched = if self.builder.merge(parts)? { ", matched by the nodes' names" } else { "" };
        Ok(format!("one file a layer, each {}{matched}", readings.join(" or ")))
    }
}
