//! Files that list other files: muxViz's config, and a plain list of one path a line.

use std::path::Path;

use plexcut_input::{Result, Row, Rows, Separator, Source, words::quoted};

use super::{Session, Start, folder::is_network_extension, side::Sides, table};
use crate::limits;

/// The lines `file;label;layout`, or the one line `extended list;layers file;layout`.
pub(super) struct Config(Vec<Row>);

fn is_path(field: &str) -> bool {
    let path = Path::new(field);
    let (_, extension) = Source::split_name(path);
    path.extension().is_some() && is_network_extension(&extension)
}

impl Config {
    /// The config in a file whose first row starts with the name of a file.
    pub(super) fn recognise(start: &Start<'_>) -> Result<Option<Self>> {
        let (source, mut lines) =
            (start.source, start.lines().filter(|line| !line.starts_with('#')));
        let Some(first) = lines.next().map(|line| Row::parse(0, line, Separator::SEMICOLON)) else {
            return Ok(None);
        };
        let named_so = source.stem().to_lowercase().contains("config");
        let one_word = first.len() == 1 && !first.get(0).contains([' ', '\t', ',', '|']);
        let exists = || first.get(0).len() < 4096 && source.resolve(first.get(0)).is_some();
        let lists_files = match is_path(first.get(0)) {
            true => named_so || one_word || is_path(first.get(2)) || exists(),
            false => (named_so || one_word) && exists(),
        };
        if !lists_files {
            return Ok(None);
        }
        let mut rows = Rows::open(source, Separator::SEMICOLON, &["#"])?;
        let (mut config, mut row) = (Vec::new(), Row::default());
        while config.len() <= limits::LAYERS && rows.next(&mut row)? {
            config.extend((!rows.is_comment(&row)).then(|| row.clone()));
        }
        Ok(Some(Self(config)))
    }
}

pub(super) fn read(
    source: &Source,
    Config(rows): &Config,
    session: &mut Session<'_>,
) -> Result<String> {
    let find = |row: &Row, column| {
        source.resolve(row.get(column)).ok_or_else(|| {
            let message =
                format!("cannot find {}; put it beside this file", quoted(row.get(column)));
            source.error_at(row.line, message)
        })
    };
    let mut sides = Sides::default();
    for row in rows.iter().filter(|row| !row.get(2).is_empty()) {
        let layout = find(row, 2)?;
        if sides.nodes.iter().all(|known| known.path() != layout.path()) {
            sides.nodes.push(layout);
        }
    }
    let reading = match &rows[..] {
        [row] if is_path(row.get(1)) => {
            sides.layers = Some(find(row, 1)?);
            let edges = find(row, 0)?;
            edges.mark_used();
            table::read(&edges, session, table::Hint::Shape(table::Shape::Muxviz))?
        }
        _ => {
            let files = rows.iter().map(|row| find(row, 0)).collect::<Result<Vec<_>>>()?;
            let name = |(row, file): (&Row, &Source)| match row.get(1) {
                "" => file.stem(),
                label => label.into(),
            };
            session.read_layers(&files, &rows.iter().zip(&files).map(name).collect::<Vec<_>>())?
        }
    };
    Ok(format!("a muxViz config of {reading}{}", sides.read(&mut session.builder, rows.len() > 1)?))
}
