//! Cytoscape's SIF: rows of a node, a relation and any number of neighbours, or a node alone.

use plexcut_input::{Result, Row, Rows, Separator, Source, Text, words::quoted};

use super::Session;

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    // A file with tabs may have spaces in its names.
    let (builder, mut text, mut has_tabs) = (&mut session.builder, Text::open(source)?, false);
    while !has_tabs && let Some((_, line)) = text.next_line()? {
        has_tabs = line.trim().contains('\t');
    }
    let separator = if has_tabs { Separator::TAB } else { Separator::Blank };
    let (mut rows, mut row) = (Rows::open(source, separator, &[])?, Row::default());
    while rows.next(&mut row)? {
        if row.len() == 2 || row.iter().any(str::is_empty) {
            let message = format!(
                "the row {} is short; it takes node, relation, node",
                quoted(row.written())
            );
            return Err(source.error_at(row.line, message));
        }
        let u = builder.listed_node(row.get(0));
        for neighbour in row.iter().skip(2) {
            let layer = builder.layer(row.get(1)).map_err(|why| source.error_at(row.line, why))?;
            let v = builder.node(neighbour);
            builder.edge(layer, u, v);
        }
    }
    Ok("a SIF file".into())
}
