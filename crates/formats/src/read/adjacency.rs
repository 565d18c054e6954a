//! Adjacency lists: a node and its neighbours on one row, or on a row each as in networkx's
//! multiline lists and LGL.

use hashbrown::HashSet;
use plexcut_input::{
    Result, Row, Source, Text, escape::is_padding, number::is_digits, words::quoted,
};

use super::{Session, Start, attributed::Elements, networkx, table::Head};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// `u v w`, or `u: v w`.
    Rows,
    /// `u 2 v w`.
    Counted,
    /// `u 2`, and below it `v {...}` and `w {...}`.
    Multiline,
    /// `# u`, and below it `v [weight]` and `w [weight]`.
    Lgl,
}

/// networkx opens these files, and no others, with the command and the time in comments.
fn is_stamped(start: &Start<'_>) -> bool {
    start.lines().take(3).any(|line| line.starts_with("# GMT "))
}

pub(crate) fn recognise(start: &Start<'_>) -> bool {
    is_stamped(start)
        || (is_multiline(start) && start.uncommented().any(|line| line.ends_with('}')))
}

/// Whether each node has one row, and the rows are of many widths and name only those nodes.
pub(crate) fn fits(start: &Start<'_>) -> bool {
    // With weights, its rows could be edges, unless the comments name many of the same nodes.
    let firsts: HashSet<_> =
        start.uncommented().filter_map(|line| line.split(' ').next()).collect();
    let heads = start.lines().filter_map(|line| line.strip_prefix("# "));
    if is_lgl(start, 1)
        || (is_lgl(start, 2)
            && heads.filter(|id| !is_digits(id) && firsts.contains(id)).count() > 2)
    {
        return true;
    }
    let Some(head) = start.head() else { return false };
    let rows = Vec::from_iter(head.rows_below(0, head.separator()));
    let nodes: HashSet<_> = rows.iter().map(|row| row.get(0).trim_end_matches(':')).collect();
    let widths: HashSet<_> = rows.iter().map(Row::len).collect();
    let is_closed = || rows.iter().flat_map(|row| row.iter().skip(1)).all(|id| nodes.contains(id));
    let has_colons = || rows.iter().all(|row| row.get(0).ends_with(':'));
    nodes.len() == rows.len()
        && widths.len() > 1
        && (has_colons() || (widths.len() > 2 && is_closed()))
}

fn is_lgl(start: &Start<'_>, most_fields: usize) -> bool {
    let is_row = |line: &str| match line.strip_prefix('#') {
        Some(node) => node.split_whitespace().count() == 1,
        None => line.split([' ', '\t', ',', ';', '|']).count() <= most_fields,
    };
    start.first().starts_with("# ")
        && start.lines().all(is_row)
        && start.uncommented().next().is_some()
}

/// The node and the count of a row that opens a block of a multiline list.
fn block(line: &str) -> Option<(&str, usize)> {
    let (node, count) = line.rsplit_once([' ', '\t', ','])?;
    Some((node.trim_end(), count.parse().ok().filter(|_| is_digits(count))?))
}

fn is_multiline(start: &Start<'_>) -> bool {
    let (mut lines, mut has_neighbour) = (start.uncommented(), false);
    let is_neighbour = |line: &str| line.ends_with('}') || networkx::words(line).len() == 1;
    while let Some(line) = lines.next() {
        // The last line may have been cut by the end of what is looked at.
        let is_last = lines.clone().next().is_none();
        match block(line) {
            Some((_, count)) if lines.by_ref().take(count).all(is_neighbour) => {
                has_neighbour |= count > 0 && !is_last
            }
            _ => return has_neighbour && is_last,
        }
    }
    has_neighbour
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    let (mut start, head) = (Start::of(source)?, Head::read(source)?);
    start.decode()?;
    let separator = head.separator();
    let rows = Vec::from_iter(head.rows_below(0, separator));
    let counts_itself = |row: &Row| row.get(1).parse() == Ok(row.len().wrapping_sub(2));
    let form = match () {
        () if source.extension() == "lgl"
            || is_lgl(&start, if source.extension() == "adjlist" { 1 } else { 2 }) =>
        {
            Form::Lgl
        }
        () if is_multiline(&start) => Form::Multiline,
        () if !is_stamped(&start) && rows.len() > 3 && rows.iter().all(counts_itself) => {
            Form::Counted
        }
        () => Form::Rows,
    };
    let (mut text, mut elements) = (Text::open(source)?, Elements::new(session));
    // The node whose neighbours follow, and how many are still to come.
    let (mut open, mut left) = (None, 0);
    while let Some((line, written)) = text.next_line()? {
        let written = written.trim_matches(is_padding);
        let fault = |what| source.error_at(line, format!("the row {} {what}", quoted(written)));
        let builder = &mut elements.session.builder;
        let (row, mut attributes) = (Row::parse(line, written, separator), Vec::new());
        let neighbours = match form {
            Form::Lgl if written.starts_with('#') && written.len() > 1 => {
                open = Some(builder.listed_node(written[1..].trim_start()));
                continue;
            }
            _ if written.is_empty() || written.starts_with(['#', '%']) => continue,
            Form::Lgl => {
                let mut words = written.split_whitespace();
                let neighbour = words.next();
                attributes.extend(words.next().map(|weight| ("weight", weight)));
                Vec::from_iter(neighbour)
            }
            Form::Multiline if left == 0 => {
                let (id, count) = block(written)
                    .ok_or_else(|| fault("is not a node and its count of neighbours"))?;
                (open, left) = (Some(builder.listed_node(id)), count);
                continue;
            }
            Form::Multiline => {
                let (id, dictionary) = networkx::split(written);
                attributes = networkx::entries(dictionary.unwrap_or_default());
                left -= 1;
                vec![id.trim_end_matches([' ', '\t', ','])]
            }
            Form::Rows | Form::Counted => {
                let mut ids = match written.starts_with('(') {
                    true => networkx::words(written),
                    false => row.iter().filter(|id| !id.is_empty()).collect(),
                };
                let Some(&first) = ids.first() else { continue };
                if form == Form::Counted && !counts_itself(&row) {
                    return Err(fault("does not count its neighbours, as the others do"));
                }
                open = Some(builder.listed_node(
                    first.strip_suffix(':').filter(|id| !id.is_empty()).unwrap_or(first),
                ));
                ids.split_off(ids.len().min(1 + usize::from(form == Form::Counted)))
            }
        };
        let u = open.ok_or_else(|| fault("has no \"# node\" above it"))?;
        for id in neighbours {
            let v = elements.session.builder.node(id);
            elements.edge([u, v], &attributes, line).map_err(|why| source.error_at(line, why))?;
        }
    }
    if left > 0 {
        return Err(
            source.error("the last node lacks some of its neighbours; the file is cut short")
        );
    }
    elements.finish(
        source,
        if form == Form::Lgl { "an LGL adjacency list" } else { "an adjacency list" },
    )
}
