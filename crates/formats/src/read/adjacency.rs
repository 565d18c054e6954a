//! Adjacency lists: a node and its neighbours on one row, or on a row each as in networkx's
//! multiline lists and LGL.

use hashbrown::HashSet;
use plexcut_input::{
    Result, Row, Separator, Source, Text, escape::is_padding, literal, number::is_digits,
    words::quoted,
};

use super::{Session, Start, attributed::Elements, counted, networkx, table::Head};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// `u v w`.
    Rows,
    /// `u: v w` or `u: v, w`, perhaps below a row of counts, as in the critical node benchmark.
    Colons,
    /// `u 2 v w`.
    Counted,
    /// `u 2`, and below it `v {...}` and `w {...}`.
    Multiline,
    /// `# u`, and below it `v [weight]` and `w [weight]`.
    Lgl,
}

/// What networkx may have been told to put between fields, besides a space.
const DELIMITERS: [char; 5] = ['\t', ',', ';', '|', ':'];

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
    let parse = |row: Row| Row::parse(0, uncommented(row.written()), head.separator());
    let rows = Vec::from_iter(head.rows_below(0, head.separator()).map(parse));
    let nodes: HashSet<_> = rows.iter().map(|row| row.get(0)).collect();
    let widths: HashSet<_> = rows.iter().map(Row::len).collect();
    let is_closed = || rows.iter().flat_map(|row| row.iter().skip(1)).all(|id| nodes.contains(id));
    has_colons(start) || (nodes.len() == rows.len() && widths.len() > 2 && is_closed())
}

/// `line` up to its comment, which for networkx starts at any `#`.
fn uncommented(line: &str) -> &str {
    line.split_once('#').filter(|at| !at.0.contains(['"', '{'])).map_or(line, |at| at.0.trim_end())
}

/// The node before the colon of `line`, and the list after it. A colon inside an id is none.
fn at_colon(line: &str) -> Option<(&str, &str)> {
    let (node, list) = uncommented(line).split_once(':')?;
    let is_numbered = is_digits(node) && !list.contains([':', '{']);
    let is_apart = list.is_empty() || list.starts_with([' ', '\t', ',']) || is_numbered;
    (is_apart && !node.is_empty()).then(|| (node.trim_end(), list.trim_matches([' ', '[', ']'])))
}

/// Whether each row, but for one of counts at the top, has a node of its own before a colon.
fn has_colons(start: &Start<'_>) -> bool {
    let mut lines = start.uncommented().peekable();
    lines.next_if(|line| counted::counts(line).is_some());
    // The last line may have been cut before its colon.
    let rows = Vec::from_iter(lines.map(at_colon));
    let rows = rows.strip_suffix(&[None]).filter(|rows| rows.len() > 9).unwrap_or(&rows);
    let nodes: HashSet<_> = rows.iter().flatten().map(|row| row.0).collect();
    nodes.len() == rows.len() && !rows.is_empty()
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
    let (node, count) = uncommented(line).rsplit_once(|c| c == ' ' || DELIMITERS.contains(&c))?;
    Some((node.trim_end(), count.parse().ok().filter(|_| is_digits(count))?))
}

fn is_multiline(start: &Start<'_>) -> bool {
    let (mut lines, mut has_neighbour) = (start.uncommented(), false);
    let mark =
        lines.clone().next().and_then(|line| line.strip_prefix(block(line)?.0)?.chars().next());
    let is_alone = |line: &str| {
        literal::words(line).len() == 1
            && mark.is_none_or(|at| "\t ,;".contains(at) || !line.contains(at))
    };
    let is_neighbour = |line: &str| line.ends_with('}') || is_alone(line);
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
    // Most rows may be a node alone, and then the separator does not stand out.
    let is_unspaced = !start.uncommented().any(|line| uncommented(line).contains(' '));
    let mark = DELIMITERS.into_iter().find(|&mark| start.uncommented().any(|at| at.contains(mark)));
    let separator = match mark.filter(|_| is_unspaced && head.separator() == Separator::Blank) {
        Some(mark) => Separator::Mark(mark as u8),
        None => head.separator(),
    };
    let has_commas = start.uncommented().any(|line| uncommented(line).contains(','));
    let rows = Vec::from_iter(head.rows_below(0, separator));
    let counts_itself = |row: &Row| row.get(1).parse() == Ok(row.len().wrapping_sub(2));
    let form = match () {
        () if source.extension() == "lgl"
            || is_lgl(&start, if source.extension() == "adjlist" { 1 } else { 2 }) =>
        {
            Form::Lgl
        }
        () if has_colons(&start) => Form::Colons,
        () if is_multiline(&start) => Form::Multiline,
        () if !is_stamped(&start) && rows.len() > 3 && rows.iter().all(counts_itself) => {
            Form::Counted
        }
        () => Form::Rows,
    };
    let (mut text, mut elements) = (Text::open(source)?, Elements::new(session));
    // The node whose neighbours follow, and how many are still to come.
    let (mut open, mut left) = (None, 0);
    let (mut counts, mut row_count) = (Vec::new(), 0);
    while let Some((line, written)) = text.next_line()? {
        let written = written.trim_matches(is_padding);
        let (whole, written) =
            (written, if form == Form::Lgl { written } else { uncommented(written) });
        if !written.is_empty()
            && whole[written.len()..].split(' ').any(|at| at.len() > 1 && at.starts_with('#'))
        {
            source.note("a # inside a row starts a comment, as in networkx; to keep an id that holds one, put it in double quotes");
        }
        let fault = |what| source.error_at(line, format!("the row {} {what}", quoted(written)));
        let builder = &mut elements.session.builder;
        let (mut row, mut attributes) = (Row::parse(line, written, separator), Vec::new());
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
            Form::Colons if open.is_none() && counts.is_empty() && !written.contains(':') => {
                counts = counted::counts(written).unwrap_or_default();
                continue;
            }
            Form::Colons => {
                let (id, list) = at_colon(written).ok_or_else(|| {
                    fault("has no colon after its node, as the others do; add one")
                })?;
                (open, row_count) =
                    (Some(builder.listed_node(id.trim_matches('"'))), row_count + 1);
                row.set(line, list, if has_commas { Separator::COMMA } else { Separator::Blank });
                row.iter().filter(|id| !id.is_empty()).collect()
            }
            Form::Multiline if left == 0 => {
                let (id, count) = block(written)
                    .ok_or_else(|| fault("is not a node and its count of neighbours"))?;
                (open, left) = (Some(builder.listed_node(id)), count);
                continue;
            }
            Form::Multiline => {
                let (id, dictionary) = networkx::split(written);
                attributes = literal::entries(dictionary.unwrap_or_default());
                left -= 1;
                vec![id.trim_end().trim_end_matches(DELIMITERS)]
            }
            Form::Rows | Form::Counted => {
                let mut ids = match written.starts_with('(') {
                    true => literal::words(written),
                    false => row.iter().filter(|id| !id.is_empty()).collect(),
                };
                let Some(&first) = ids.first() else { continue };
                if form == Form::Counted && !counts_itself(&row) {
                    return Err(fault("does not count its neighbours, as the others do"));
                }
                // A number alone at the top is a count if just so many rows follow.
                let is_count = open.is_none() && !is_stamped(&start) && ids.len() == 1;
                if is_count && counts.is_empty() && first.parse() == Ok(count_rows(source)? - 1) {
                    counts.extend(counted::whole(first));
                    row_count = counts[0];
                    continue;
                }
                let id = first.strip_suffix(':').filter(|id| !id.is_empty());
                open = Some(builder.listed_node(id.unwrap_or(first)));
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
    let kind = if form == Form::Lgl { "an LGL adjacency list" } else { "an adjacency list" };
    let reading = elements.finish(source, kind)?;
    let Some(&nodes) = counts.first() else { return Ok(reading) };
    counted::note(source, "rows", nodes, row_count);
    if let Some(&edges) = counts.get(1) {
        counted::note_edges(source, edges, session.builder.row_count() as u64);
    }
    counted::honour_nodes(source, &mut session.builder, nodes)?;
    Ok(reading + ", below its count of nodes")
}

fn count_rows(source: &Source) -> Result<u64> {
    let (mut text, mut count) = (Text::open(source)?, 0);
    while let Some((_, line)) = text.next_line()? {
        count += u64::from(!uncommented(line).trim_matches(is_padding).is_empty());
    }
    Ok(count.max(1))
}
