//! Tables with no header, or with one whose words are not known.

use hashbrown::HashMap;
use plexcut_input::{
    Refusal, Result, Row, Source,
    number::{self, is_digits},
    words::{listed, plain, quoted},
};

use super::{
    Body, Hint, Layout, Shape,
    head::usual_width,
    layout::{Guess, columns_of},
    sense::{Reading, Sample},
    shape::Columns,
    survey::{Survey, Verdict},
};
use crate::{
    columns::{NEGATIVE, Roles},
    read::Session,
};

/// The layout of the rows in `sample`. `title` is the line that was passed over just above them.
pub(super) fn layout(
    source: &Source,
    title: Option<&Row>,
    mut body: Body,
    sample: &[Row],
    session: &Session<'_>,
    hint: Hint,
) -> Result<Layout> {
    let fail = |why| source.error(why);
    let width = usual_width(sample).0;
    // pandas and R put the row numbers first, with no heading.
    let numbers_rows = title.is_some_and(|title| {
        let counts =
            |first: usize| (first..).zip(sample).all(|(at, row)| row.get(0) == at.to_string());
        let unheaded =
            (title.len() == width && title.get(0).is_empty()) || title.len() + 1 == width;
        unheaded
            && (stock_stem(title).is_some()
                || (title.get(0).is_empty() && (counts(0) || counts(1))))
    });
    let is_filled = |&at: &usize| sample.iter().any(|row| !row.get(at).is_empty());
    let filled: Vec<_> = (usize::from(numbers_rows)..width).filter(is_filled).collect();
    let roles = session.of_columns().flagged(&columns_of(None, sample)).map_err(fail)?;
    if let Some(columns) = flagged_columns(&filled, sample, &roles, session).map_err(fail)? {
        let shape = format!("columns {}", listed(columns.needed().map(|at| at + 1)));
        let reading = format!("a table, by its {shape}");
        let scores = roles.scores.iter().map(|&at| (at, (at + 1).to_string())).collect();
        return Ok(Layout {
            body,
            header: None,
            columns,
            scores,
            guess: None,
            width,
            reading,
            shape,
        });
    }
    let (format, guess) = match (session.options.shape(), hint) {
        (_, Hint::Shape(shape)) | (Some(shape), _) => (shape, None),
        _ => {
            let (survey, rows) = (body.survey(source, &filled)?, Sample::new(sample, &filled));
            let titled = title.is_some_and(|title| title.len() == width);
            let has_short_row = sample.iter().any(|row| row.len() < 3);
            let verdict = decide(source, &survey, filled.len(), hint, titled, has_short_row)?;
            let shapes = verdict.clone().map_or_else(|shapes| shapes, |shape| vec![shape]);
            let mut readings = rows.readings(shapes[0]);
            let objection =
                rows.objection(shapes[0], hint == Hint::None).filter(|_| hint != Hint::Layered);
            let lists_nodes = title.is_some_and(|title| rows.lists_nodes(title));
            let objection =
                objection.or(lists_nodes.then(|| "it seems to list nodes, not edges".into()));
            if objection.is_some() || verdict.is_err() {
                let at = if objection.is_some() { readings.len() } else { 0 };
                readings.splice(at..at, shapes.iter().copied().map(Reading::Shape));
                let why =
                    objection.unwrap_or("its columns can be read in more than one way".into());
                return Err(rows.ask(source, &why, &readings));
            }
            let why = "the column that would be the layer has too many values for one";
            (
                shapes[0],
                (hint == Hint::None).then(|| Guess::Values(rows.ask(source, why, &readings))),
            )
        }
    };
    let (mut columns, shape) = (format.columns(&filled), format.row());
    columns.weight = roles.weight.or(columns.weight);
    match sample {
        [first, rest @ ..] if is_sure_header(first, rest, &columns) => {
            source.note(format_args!(
                "line {}, {}, was taken for a header",
                first.line,
                quoted(first.written())
            ));
            body.first_line = rest[0].line;
        }
        [first, rest @ ..] if rest.len() > 1 && is_unlike(first, rest, &columns) => {
            source.note(format_args!(
                "line {}, {}, was read as an edge but may be a header; if it is, name its columns \
             with --source-column, --target-column and --layer-column",
                first.line,
                quoted(first.written())
            ))
        }
        _ => {}
    }
    let spare = filled.iter().filter(|&&at| !columns.used().any(|used| used == at));
    let ignoring = match listed(spare.map(|at| at + 1)) {
        none if none.is_empty() => none,
        some => format!(", without column {some}"),
    };
    let weight = if columns.weight.is_some_and(|at| at < width) { " weight" } else { "" };
    let kind = match format {
        Shape::Edges => "an edge list",
        Shape::Muxviz | Shape::Infomap => "an extended edge list",
        _ => "a layered edge list",
    };
    let reading = format!("{kind} ({shape}{weight}{ignoring})");
    Ok(Layout {
        body,
        header: None,
        scores: Vec::new(),
        guess,
        columns,
        width,
        reading,
        shape: format!("\"{shape}\""),
    })
}

/// The shape of a table with no header, from its values.
fn decide(
    source: &Source,
    survey: &Survey,
    width: usize,
    hint: Hint,
    titled: bool,
    has_short_row: bool,
) -> Result<Verdict> {
    if hint == Hint::OneLayer {
        let named_layered = source.stem().to_lowercase().ends_with("_multiplex");
        if width >= 3 && survey.is_one_labelled_layer() {
            return Ok(Ok(Shape::Layered));
        }
        if width >= 3 && (named_layered || survey.is_clearly_layered()) {
            let doubt = "it looks like \"layer u v\", but files given together are one layer each";
            if named_layered || width > 3 {
                return Err(
                    source.error(format!("{doubt}; give it alone, or insist with --format edges"))
                );
            }
            source.note(format_args!("{doubt}, and it was read as \"u v weight\""));
        }
        return Ok(Ok(Shape::Edges));
    }
    Ok(match survey.verdict(width, hint) {
        Ok(Shape::Edges) if titled && survey.has_classes_last() => {
            Err(vec![Shape::Edges, Shape::LayerLast])
        }
        Ok(Shape::Edges) if width == 3 && survey.has_classes_last() => {
            source.note(
                "column 3 was taken for a weight; if it is the layer, give --format layer-last",
            );
            Ok(Shape::Edges)
        }
        // Reading on names the short row, which is the likelier fault.
        Err(shapes) if has_short_row && shapes.contains(&Shape::Layered) => Ok(Shape::Layered),
        verdict => verdict,
    })
}

/// The columns of a table with no header, if a flag gives any or it is PSI-MITAB. The ends that no
/// flag gives are the first free columns, and a weight that is needed is the next.
fn flagged_columns(
    filled: &[usize],
    sample: &[Row],
    roles: &Roles,
    session: &Session<'_>,
) -> Result<Option<Columns>, Refusal> {
    // The places of PSI-MITAB's interaction type, confidence values and mark of a negative result.
    let (kind, confidence, negative) = (11, 14, 35);
    let (context, options) = (session.of_columns(), session.options);
    let is_mitab = sample.first().is_some_and(|row| {
        row.iter().take(2).any(|id| id.contains(':')) && row.get(kind).starts_with("psi-mi:")
    });
    let (weight, veto) = (
        roles.weight.or(is_mitab.then_some(confidence)),
        is_mitab.then_some((negative, &NEGATIVE)),
    );
    let known = Columns { ends: [0, 1], weight, veto, is_mitab, ..Columns::default() };
    if options.columns().next().is_none() {
        return Ok(
            is_mitab.then_some(Columns { layer: context.guesses_layer().then_some(kind), ..known })
        );
    }
    let find = |flag, value: &Option<String>| {
        value.as_ref().map(|at| context.find(&[], flag, at)).transpose()
    };
    let source = find("--source-column", &options.source_column)?;
    let target = find("--target-column", &options.target_column)?;
    let is_free = |at: &usize| {
        ![source, target, roles.layer, roles.weight].contains(&Some(*at))
            && !roles.scores.contains(at)
    };
    let mut free = filled.iter().copied().filter(is_free);
    let mut end = |flag: Option<usize>| {
        flag.or_else(|| free.next()).ok_or("there are too few columns for an edge")
    };
    let ends = [end(source)?, end(target)?];
    let weight = weight.or(free
        .find(|&at| at > ends[1])
        .filter(|_| options.min_weight.is_some() && roles.scores.is_empty()));
    Columns { ends, layer: roles.layer, weight, ..known }.distinct().map(Some)
}

/// What precedes the number in headings that count up, such as `V1 V2 V3` or `0 1 2`.
fn stock_stem(row: &Row) -> Option<String> {
    let headings = Vec::from_iter(row.iter().skip(usize::from(row.get(0).is_empty())).map(plain));
    let stem = headings.first()?.trim_end_matches(['0', '1']);
    let counts =
        |first: usize| (first..).zip(&headings).all(|(at, cell)| *cell == format!("{stem}{at}"));
    let is_stock = match stem {
        "" => counts(0),
        "v" | "x" | "c" | "col" | "column" | "var" | "field" => counts(0) || counts(1),
        _ => false,
    };
    (headings.len() > 1 && is_stock).then(|| stem.into())
}

/// Whether the first of `rows` has the headings that R, pandas or Excel make up, and is no edge.
pub(super) fn has_stock_header(rows: &[Row]) -> bool {
    let Some((stem, below)) = rows.first().and_then(stock_stem).zip(rows.get(1..)) else {
        return false;
    };
    let is_alike = |cell: &str| match stem.as_str() {
        "" => number::parse(cell).is_some(),
        stem => plain(cell).strip_prefix(stem).is_some_and(is_digits),
    };
    let unlike = |at| below.len() > 1 && !below.iter().any(|row| is_alike(row.get(at)));
    match stem.is_empty() {
        true => rows[0].get(0).is_empty() || (0..rows[0].len()).any(unlike),
        false => (0..rows[0].len()).all(unlike),
    }
}

/// Whether `first` is all words, none of which occurs in the `rest`.
fn is_unlike(first: &Row, rest: &[Row], columns: &Columns) -> bool {
    let cells = |row| columns.needed().map(move |at| Row::get(row, at));
    let recurs = |cell: &str| rest.iter().flat_map(cells).any(|other| other == cell);
    cells(first).all(|cell| number::parse(cell).is_none() && !recurs(cell))
}

/// Whether `first` looks like a header, and as an edge would make the only layer of one edge.
fn is_sure_header(first: &Row, rest: &[Row], columns: &Columns) -> bool {
    let Some(layer) = columns.layer else { return false };
    let mut sizes = HashMap::<_, usize>::new();
    rest.iter().for_each(|row| *sizes.entry(row.get(layer)).or_default() += 1);
    let stands_alone = !sizes.contains_key(first.get(layer)) && sizes.values().min() >= Some(&5);
    stands_alone && (stock_stem(first).is_some() || is_unlike(first, rest, columns))
}
