//! The page of `plexcut compare`.

use plexcut::{Network, Node, View, ViewReport};
use plexcut_plot::Picture;
use plexcut_report::{Cell, Column, Page, Table, short_name};

use crate::console::{count, number};
use crate::flags::NetworkFlags;
use crate::page::{blank, definition, node_columns};

/// The most views that get a column each. Of more, only the multiplex and the aggregate do.
const MOST_COLUMNS: usize = 8;

/// The page for `views`, of which the first is the multiplex.
pub(super) fn of(
    flags: &NetworkFlags,
    network: &Network,
    views: &[ViewReport],
    notes: &[String],
    picture: Option<Picture>,
) -> Page {
    let size = |report: &ViewReport| report.dismantling.removed().len();
    let multiplex = &views[0];
    let mut headline = format!("Losing {} breaks the network", count(size(multiplex), "node"));
    let mut answer =
        format!("With the layers kept apart, {} must go.", count(size(multiplex), "node"));
    let layers = || views.iter().filter(|report| matches!(report.view, View::Layer(_))).map(size);
    answer.extend(layers().min().zip(layers().max()).map(|(least, most)| match least == most {
        true => format!(" One layer alone needs {}.", number(least)),
        false => format!(" One layer alone needs from {} to {}.", number(least), number(most)),
    }));
    if let Some(aggregate) = views.iter().find(|report| report.view == View::Aggregate) {
        headline += &format!("; with its layers merged it takes {}", number(size(aggregate)));
        answer += &format!(" The aggregate needs {}", number(size(aggregate)));
        answer.extend(aggregate.precision.map(|share| {
            format!(
                ", and {:.0}% of the nodes that it points to are in the multiplex's sets",
                100.0 * share
            )
        }));
        answer += ".";
    }
    Page {
        headline,
        question: format!(
            "{} The fewest nodes are sought whose loss leaves none above {}, the cap. Would one layer, \
             or all merged into an aggregate, point to the same nodes?",
            definition(network),
            count(multiplex.dismantling.max_cluster, "node")
        ),
        answer,
        check: format!(
            "The multiplex had {}, and each other view its own. Separate code, which shares nothing with the search, removed every \
             set and confirmed that it leaves no cluster above the cap.",
            count(multiplex.dismantling.replicas.len(), "independent run")
        ),
        picture,
        tables: vec![measures(views), frequencies(network, views)],
        ..blank(flags, network, notes)
    }
}

fn measures(views: &[ViewReport]) -> Table {
    let mut columns = vec![
        Column::text("view"),
        Column::number("best set", 0).with_bars(),
        Column::percent("mean share", 1),
        Column::percent("error", 0),
    ];
    columns.extend(
        ["S", "precision", "±", "recall", "±", "F1"].map(|heading| Column::number(heading, 2)),
    );
    let row = |report: &ViewReport| {
        let against = |value: Option<f64>| value.filter(|_| report.view != View::Multiplex).into();
        vec![
            report.view.to_string().into(),
            report.dismantling.removed().len().into(),
            report.q.into(),
            against(report.relative_error),
            report.self_consistency.into(),
            against(report.precision),
            against(report.standard_errors.precision),
            against(report.recall),
            against(report.standard_errors.recall),
            against(report.f1),
        ]
    };
    let caption = "“Error” is by how much a view overstates the share of nodes that must go. S is how \
                   alike its runs are, up to 1. “Precision” is the share of its nodes that the multiplex \
                   removes too, “recall” the share of the multiplex's that it finds, and F1 joins the two. \
                   ± is a standard error.";
    Table::new("The views", caption, columns, views.iter().map(row))
}

/// The nodes that some view removes, with those of the multiplex first.
fn frequencies(network: &Network, views: &[ViewReport]) -> Table {
    let has_column = |report: &&ViewReport| {
        views.len() <= MOST_COLUMNS || !matches!(report.view, View::Layer(_))
    };
    let views = Vec::from_iter(views.iter().filter(has_column));
    let shares = Vec::from_iter(views.iter().map(|report| report.dismantling.frequencies()));
    let shares_of = |node: Node| shares.iter().map(move |column| column[node as usize]);
    let nodes = 0..network.node_count() as Node;
    let mut nodes = Vec::from_iter(nodes.filter(|&node| shares_of(node).any(|share| share > 0.0)));
    nodes.sort_by(|&a, &b| shares[0][b as usize].total_cmp(&shares[0][a as usize]));
    let (mut columns, cells) = node_columns(network, &nodes);
    columns.extend(
        views.iter().map(|report| Column::percent(&short_name(&report.view.to_string()), 0)),
    );
    let row =
        |&node: &Node| cells(node).into_iter().chain(shares_of(node).map(Cell::from)).collect();
    let caption = "The share of each view's runs that remove the node.";
    Table::new("The nodes", caption, columns, nodes.iter().map(row))
}
