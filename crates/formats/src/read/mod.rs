//! Finds the files of a network, recognises their formats and runs the readers.

mod attributed;
mod folder;
mod gml;
mod graphml;
mod gt;
mod mpx;
mod muxviz;
mod pajek;
mod side;
mod sif;
mod table;

use std::{
    path::{Path, PathBuf},
    rc::Rc,
};

use plexcut_graph::{Multiplex, plex};

use crate::{
    Error, Format, Result,
    build::{Builder, Refusal},
    escape::{self, is_padding},
    input::{Log, Source, Text},
    number,
    words::{counted, listed},
};
use side::Sides;
pub(crate) use side::{Role, side_path};

/// What the user says where a file does not tell. Each field is the flag of the same name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format of every file.
    pub format: Option<Format>,
    /// The column of each edge's first end: its heading, or its position from 1.
    pub source_column: Option<String>,
    /// The column of each edge's second end.
    pub target_column: Option<String>,
    /// The column of each edge's layer, or the edge attribute in GraphML and GML.
    pub layer_column: Option<String>,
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
}

/// The state of one call of [`read`].
struct Session<'a> {
    options: &'a ReadOptions,
    builder: Builder,
}

/// Reads one network. Each path is a file, a folder, an archive or `-` for standard input, and
/// several paths are one layer each. Costs O(size of the files + N log N) in time, and about 16
/// bytes an edge at the peak.
pub fn read(paths: &[impl AsRef<Path>], options: &ReadOptions) -> Result<Loaded> {
    let log = Rc::new(Log::default());
    let given = paths.iter().map(|path| Source::at(path.as_ref(), &log));
    let given = given.collect::<Result<Vec<_>>>()?;
    let place = listed(given.iter().map(Source::name));
    let (networks, sides) = folder::networks(&given)?;
    let mut session = Session { options, builder: Builder::default() };
    let reading = match &networks[..] {
        [] => return Err(Error::input("no network file was given")),
        [only] => match session.kind_of(only)? {
            Kind::Plex => {
                let summary = format!("read {place} as a .plex file");
                return Ok(loaded(open_plex(only)?, summary, &[], &log));
            }
            Kind::Config(config) => muxviz::read(only, &config, &mut session)?,
            kind => session.read_file(only, kind, sides)?,
        },
        several => {
            let names = several.iter().map(Source::stem).collect::<Vec<_>>();
            let reading = session.read_layers(several, &names)?;
            let reading =
                reading + &Sides::beside_layers(several).or(sides).read(&mut session.builder)?;
            session.refuse_renaming().map_err(|why| Error::input(format!("{place}: {why}")))?;
            reading
        }
    };
    let finished = session.builder.finish(&log);
    let (multiplex, changes) = finished.map_err(|why| Error::input(format!("{place}: {why}")))?;
    let place = if let [only] = &networks[..] { only.name() } else { &place };
    Ok(loaded(multiplex, format!("read {place} as {reading}"), &changes, &log))
}

fn loaded(multiplex: Multiplex, reading: String, changes: &[String], log: &Log) -> Loaded {
    let graph = multiplex.graph();
    let counts = [
        (graph.node_count(), "node"),
        (graph.layer_count(), "layer"),
        (graph.edge_count(), "edge"),
    ];
    let mut summary = format!("{reading}: {}", counts.map(|(n, noun)| counted(n, noun)).join(", "));
    if !changes.is_empty() {
        summary = format!("{summary}; {}", changes.join(", "));
    }
    let summary = escape::terminal(&summary).into_owned();
    Loaded { multiplex, summary, notes: log.take_notes(), files: log.take_files() }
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

/// Which reader a file needs.
enum Kind {
    Plex,
    Config(muxviz::Config),
    Graphml,
    Gml,
    Gt,
    Mpx,
    Pajek,
    Sif,
    Table,
}

impl Session<'_> {
    /// Whether nothing but the file itself says where its layers are.
    fn guesses_layer(&self) -> bool {
        let ReadOptions { format, layer_column, .. } = self.options;
        !self.builder.is_pinned() && layer_column.is_none() && *format != Some(Format::Edges)
    }

    /// Decides by `--format`, then by the contents, then by the extension.
    fn kind_of(&self, source: &Source) -> Result<Kind> {
        let (format, extension) = (self.options.format, source.extension());
        if format == Some(Format::Plex)
            || (format.is_none() && extension == "plex")
            || source.bytes(plex::MAGIC.len() as u64)? == plex::MAGIC
        {
            return Ok(Kind::Plex);
        }
        if source.bytes(gt::MAGIC.len() as u64)? == gt::MAGIC {
            return Ok(Kind::Gt);
        }
        let text = Text::open(source)?;
        let lines = text.start().split(['\n', '\r']).map(|line| line.trim_matches(is_padding));
        let lines: Vec<_> = lines.filter(|line| !line.is_empty()).take(200).collect();
        if lines.is_empty() && text.start().len() < 1000 {
            return Err(source.error("the file is empty"));
        }
        if matches!(format, None | Some(Format::Muxviz | Format::Edges))
            && let Some(config) = muxviz::Config::recognise(source, &lines)?
        {
            return Ok(Kind::Config(config));
        }
        Ok(match format {
            Some(Format::Graphml) => Kind::Graphml,
            Some(Format::Gml) => Kind::Gml,
            Some(Format::Mpx) => Kind::Mpx,
            Some(Format::Pajek) => Kind::Pajek,
            None | Some(Format::Infomap) if pajek::recognise(&lines) => Kind::Pajek,
            Some(_) => Kind::Table,
            None if graphml::recognise(&lines) || extension == "graphml" => Kind::Graphml,
            None if gml::recognise(&lines) || extension == "gml" => Kind::Gml,
            None if mpx::recognise(&lines) || extension == "mpx" => Kind::Mpx,
            None if side::is_name_list(source) => {
                return Err(source
                    .error("this lists nodes or layers, not edges; give the edge file beside it"));
            }
            None if extension == "sif" && !table::has_header(source) => Kind::Sif,
            None => match unsupported(&lines) {
                Some(name) => {
                    let cure =
                        "export the network as GraphML, or as CSV with source, target and layer";
                    return Err(source.error(format!("this is {name}, which is not read; {cure}")));
                }
                None => Kind::Table,
            },
        })
    }

    /// Reads one file into the builder, and says how.
    fn read_file(&mut self, source: &Source, kind: Kind, given: Sides) -> Result<String> {
        match kind {
            Kind::Graphml => graphml::read(source, self),
            Kind::Gml => gml::read(source, self),
            Kind::Gt => gt::read(source, self),
            Kind::Mpx => mpx::read(source, &mut self.builder),
            Kind::Pajek => pajek::read(source, &mut self.builder),
            Kind::Sif => sif::read(source, &mut self.builder),
 Kind::Table if self.builder.is_pinned() => table::read(source, self, table::Hint::OneLayer),
            Kind::Table => {
                let sides = Sides::beside(source).or(given);
                let layered = sides.layers.is_some() || source.stem().to_lowercase().contains("multiplex");
                let hint = if layered { table::Hint::Layered } else { table::Hint::None };
                Ok(table::read(source, self, hint)? + &sides.read(&mut self.builder)?)
            }
            Kind::Plex | Kind::Config(_) => Err(source.error(
                "this is a whole network, but files given together are one layer each; give it alone",
            )),
        }
    }

    /// Fails if two files use one id for different nodes, as when each numbers its own from 1.
    fn refuse_renaming(&self) -> Result<(), Refusal> {
        let cure = "layers are matched by id, so each file must give a node the same one";
        self.builder.name_conflict().map_or(Ok(()), |conflict| Err(format!("{conflict}; {cure}")))
    }

    /// Reads each of `sources` as one layer, and says how.
    fn read_layers(&mut self, sources: &[Source], names: &[String]) -> Result<String> {
        // Numbering files that are named by numbers would give one number two meanings.
        let distinct = names.iter().collect::<hashbrown::HashSet<_>>().len() == names.len();
        let by_name = distinct && names.iter().any(|name| number::is_digits(name));
        let mut readings = Vec::new();
        for (position, (source, name)) in sources.iter().zip(names).enumerate() {
            let id = if by_name { name.clone() } else { (position + 1).to_string() };
            self.builder.pin_layer(&id, name).map_err(|why| source.error(why))?;
            let kind = self.kind_of(source)?;
            let reading = self.read_file(source, kind, Sides::default())?;
            self.refuse_renaming().map_err(|why| source.error(why))?;
            if !readings.contains(&reading) {
                readings.push(reading);
            }
        }
        Ok(format!("one file a layer, each {}", readings.join(" or ")))
    }
}

/// The name of a format that would otherwise pass for a table.
fn unsupported(lines: &[&str]) -> Option<&'static str> {
    let first = lines.first()?.to_lowercase();
    let opens = |starts: &[&str]| starts.iter().any(|start| first.starts_with(start));
    let formats = [
        (opens(&["{\"", "[{", "[[", "[\""]) || first == "{" || first == "[", "JSON"),
        (opens(&["<!doctype html", "<html"]), "a web page"),
        (opens(&["digraph", "graph", "strict "]) && first.contains('{'), "Graphviz DOT"),
        (opens(&["dl n", "dl\tn"]) || first == "dl", "UCINET DL"),
        (opens(&["nodedef>"]), "GDF"),
        (opens(&["%%matrixmarket"]), "a Matrix Market file"),
        (opens(&["version https://git-lfs"]), "a Git LFS pointer"),
    ];
    formats.into_iter().find_map(|(found, name)| found.then_some(name))
}
