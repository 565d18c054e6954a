//! The page and the picture of `plexcut stability`.

use plexcut::{Condition, ConditionReport};
use plexcut_plot::{Axis, Colour, Line, Marker, Panel, Picture, Series, Style};
use plexcut_report::{Cell, Column, Page, Table, short_name};

use super::{LAYERS_SHOWN, Report};
use crate::console::count;
use crate::driver::Run;
use crate::page::{blank, definition, early_end, node_columns, subject};

/// The most nodes in the picture. They are spread evenly over those that are in some set.
const MOST_POINTS: usize = 150;

pub(super) fn of(run: &Run, report: &Report, picture: Picture) -> Page {
    let nodes = run.network.node_count() as f64;
    let sizes = report
        .conditions
        .iter()
        .map(|own| format!("{:.1} ({})", own.q * nodes, report.meaning(own.condition)));
    Page {
        headline: match report.mostly_in(&[Condition::Seeds, Condition::Dropped]) {
            Some(stable) => {
                format!("Most sets hold {}, even with edges dropped", count(stable, "node"))
            }
            None => "The run ended before the trials with edges dropped".to_owned(),
        },
        warning: early_end(run.options.control.is_stopped(), report.cut_short),
        question: format!(
            "{} Many sets of nodes leave none above {}, the cap. Which nodes keep coming up in \
             them, and would they in a random network like this one?",
            definition(&run.network),
            count(run.cap, "node")
        ),
        answer: format!(
            "{} The mean size of a set is {}.",
            report.verdict(),
            crate::page::listing(sizes)
        ),
        check: format!(
            "Separate code, which shares nothing with the search, confirmed each set on its own \
             network. A share of {} has a standard error of up to {:.0} percentage points.",
            count(report.conditions[0].sizes.len(), "run"),
            50.0 / (report.conditions[0].sizes.len() as f64).sqrt()
        ),
        picture: Some(picture),
        tables: vec![shares(run, report), conditions(report)],
        ..blank(run)
    }
}

/// The shares of the most stable nodes, and the distribution of the sets' sizes.
pub(super) fn picture(run: &Run, report: &Report) -> Picture {
    let chosen =
        report.conditions[0].frequencies.iter().rposition(|&share| share > 0.0).unwrap_or(0);
    let places = || (0..=chosen).step_by(chosen / MOST_POINTS + 1);
    let (mut shares, mut sizes) = (Vec::new(), Vec::new());
    for (index, own) in report.conditions.iter().enumerate() {
        let style = Style::markers(Colour::nth(index), Marker::nth(index));
        let style = if index < 2 { style } else { style.hollow() };
        let label = format!("{}: {}", own.condition, report.meaning(own.condition));
        let points = places().map(|at| (at as f64 + 1.0, own.frequencies[at]));
        shares.push(Series::new(label, style, points));
        let mut sorted = own.sizes.clone();
        sorted.sort_unstable();
        let below =
            |size| sorted.partition_point(|&other| other <= size) as f64 / sorted.len() as f64;
        let points = sorted.iter().map(|&size| (size as f64, below(size)));
        sizes.push(Series::new("", style.with_line(Line::Solid), points));
    }
    let share = |label| Axis::linear(label).including(0.0).including(1.0);
    let panels = vec![
        Panel::chart(
            Axis::linear("the node's row in the table"),
            share("share of sets that hold it"),
            shares,
        )
        .with_title("Which nodes stay"),
        Panel::chart(
            Axis::linear("nodes in the set").including(0.0),
            share("share of sets that are no larger"),
            sizes,
        )
        .with_title("How large the sets are"),
    ];
    Picture::new(subject(&run.flags, &run.network), panels)
}

fn shares(Run { network, .. }: &Run, report: &Report) -> Table {
    let (mut columns, cells) = node_columns(network, &report.order);
    columns.extend(report.conditions.iter().map(|own| Column::percent(own.condition.name(), 0)));
    let by_layer = network.layer_count() <= LAYERS_SHOWN;
    let headings = match by_layer {
        true => Vec::from_iter(
            (0..network.layer_count())
                .map(|at| format!("links in {}", short_name(network.layer_name(at)))),
        ),
        false => vec!["links".to_owned()],
    };
    columns.extend(headings.iter().map(|heading| Column::number(heading, 0)));
    let row = |(at, &node)| {
        let mut row = cells(node);
        row.extend(report.conditions.iter().map(|own| Cell::from(own.frequencies[at])));
        match by_layer {
            true => row.extend(report.degrees.iter().map(|layer| Cell::from(layer[at]))),
            false => row.push(report.total_degree(at).into()),
        }
        row
    };
    let caption = "The share of each condition's sets that hold the node. Trust a node that is high \
                   under both “seeds” and “dropped”. If it is also high under “degrees”, its numbers of \
                   links alone explain it.";
    Table::new("The nodes", caption, columns, report.order.iter().enumerate().map(row))
}

fn conditions(report: &Report) -> Table {
    let columns = vec![
        Column::text("condition"),
        Column::text("network"),
        Column::number("runs", 0),
        Column::percent("q", 2).with_bars(),
        Column::percent("error", 2),
        Column::percent("deviation", 2),
    ];
    let row = |own: &ConditionReport| {
        let words = [own.condition.to_string(), report.meaning(own.condition)].map(Cell::from);
        let figures =
            [own.sizes.len().into(), own.q.into(), own.error.into(), own.deviation.into()];
        words.into_iter().chain(figures).collect()
    };
    let caption = "q is the mean share of the nodes that a set removes, “error” is its standard error, \
                   and “deviation” the standard deviation between runs.";
    Table::new("The conditions", caption, columns, report.conditions.iter().map(row))
}
