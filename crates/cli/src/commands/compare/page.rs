//! The page of `plexcut compare`.

use plexcut::{Network, Node, View, ViewReport};
use plexcut_plot::Picture;
use plexcut_report::{Cell, Column, Page, Table, short_name};

use super::Report;
use crate::console::{amount, count, number};
use crate::driver::Run;
use crate::items::Items;
use crate::page::{blank, definition, early_end};

/// The most views that get a column each. Of more, only the multiplex and the aggregate do.
const MOST_COLUMNS: usize = 8;

/// The page for `report`, whose first view is the multiplex. `shares` has the frequencies of each view.
pub(super) fn of(
    run: &Run,
    report: &Report,
    picture: Option<Picture>,
    shares: &[Vec<f64>],
) -> Page {
    let (network, views) = (&run.network, &report.views[..]);
    let (items, kind) = (run.items(), run.options.remove);
    let best = |report: &ViewReport| report.dismantling.best().cost;
    let mut replicas = views.iter().flat_map(|report| &report.dismantling.replicas);
    let has_costs = replicas.any(|set| set.cost != set.removed.len() as f64);
    let measure = |cost: f64| match has_costs {
        true => format!("a cost of {}", amount(cost)),
        false => items.counted(cost as usize),
    };
    let multiplex = &views[0];
    let removed = items.counted(multiplex.dismantling.removed().len());
    let mut headline = format!("Losing {removed} breaks the network");
    let mut answer =
        format!("With the layers kept apart, the best set found has {}.", measure(best(multiplex)));
    let layers = || views.iter().filter(|report| matches!(report.view, View::Layer(_))).map(best);
    let range = layers().reduce(f64::min).zip(layers().reduce(f64::max));
    answer.extend(range.map(|(least, most)| match least == most {
        true => format!(" For one layer alone it has {}.", measure(least)),
        false => {
            format!(" For one layer alone it has from {} to {}.", measure(least), measure(most))
        }
    }));
    if let Some(aggregate) = views.iter().find(|report| report.view == View::Aggregate) {
        let size = number(aggregate.dismantling.removed().len());
        headline += &format!("; with its layers merged, the set found has {size}");
        answer += &format!(" For the aggregate it has {}", measure(best(aggregate)));
        answer.extend(aggregate.precision.map(|share| {
            format!(
                ", and {:.0}% of the aggregate's {kind} are in the multiplex's sets",
                100.0 * share
            )
        }));
        answer += ".";
    }
    let better = if has_costs { "cheaper" } else { "smaller" };
    Page {
        headline,
        warning: warning(network, views),
        question: format!(
            "{} A {} of {kind} is sought whose loss leaves none above {}, the cap. Would one layer, \
             or all merged into an aggregate, point to the same {kind}?",
            definition(network),
            if has_costs { "cheap set" } else { "set" },
            count(multiplex.dismantling.max_cluster, "node")
        ),
        answer,
        check: format!(
            "The multiplex had {}, and each other view its own. Separate code, which shares nothing \
             with the search, removed every set and confirmed that it leaves no cluster above the \
             cap. {}",
            count(multiplex.dismantling.replicas.len(), "independent run"),
            match views.iter().all(|report| report.dismantling.optimal) {
                true => format!("It is proved that no {better} sets exist."),
                false => format!("A {better} set may exist."),
            }
        ),
        picture,
        tables: vec![measures(items, views, has_costs), frequencies(items, views, shares)],
        ..blank(run)
    }
}

/// Says if a search ended early, and how many views it left without a set.
fn warning(network: &Network, views: &[ViewReport]) -> String {
    let missing = network.views().len() - views.len();
    let results = || views.iter().map(|report| &report.dismantling);
    let (interrupted, cut_short) =
        (results().any(|result| result.interrupted), results().any(|result| result.cut_short));
    let ended = early_end(interrupted, cut_short);
    match missing {
        0 => ended,
        _ => format!("The run ended with no set for {}. {ended}", count(missing, "view")),
    }
}

fn measures(items: Items, views: &[ViewReport], has_costs: bool) -> Table {
    let mut columns = vec![
        Column::text("view"),
        Column::number("best set", 0).with_bars(),
        Column::percent("mean share", 1),
        Column::percent("error", 0),
    ];
    columns.extend(
        ["S", "precision", "±", "recall", "±", "F1"].map(|heading| Column::number(heading, 2)),
    );
    columns.splice(2..2, has_costs.then(|| Column::number("cost", 4)));
    let row = |report: &ViewReport| {
        let mark = if report.dismantling.cut_short { " (cut short)" } else { "" };
        let against = |value: Option<f64>| value.filter(|_| report.view != View::Multiplex).into();
        let mut cells = vec![
            format!("{}{mark}", short_name(&report.view.to_string())).into(),
            report.dismantling.removed().len().into(),
            report.q.into(),
            against(report.relative_error),
            report.self_consistency.into(),
            against(report.precision),
            against(report.standard_errors.precision),
            against(report.recall),
            against(report.standard_errors.recall),
            against(report.f1),
        ];
        cells.splice(2..2, has_costs.then(|| report.dismantling.best().cost.into()));
        cells
    };
    let error = match items.are_edges() {
        true => "the share of its own edges that a view removes is larger than the multiplex's",
        false => "a view's sets are larger than the multiplex's",
    };
    let caption = format!(
        "“Error” is by how much {error}, on average. S is how \
                   alike its runs are, up to 1. “Precision” is the share of its {} that the multiplex \
                   removes too, “recall” the share of the multiplex's that it finds, and F1 joins the two. \
                   ± is a standard error.",
        items.kind
    );
    Table::new("The views", &caption, columns, views.iter().map(row))
}

/// The nodes or edges that some view removes, with those of the multiplex first. Each view has its `shares`.
fn frequencies(items: Items, views: &[ViewReport], shares: &[Vec<f64>]) -> Table {
    let has_column = |(report, _): &(&ViewReport, _)| {
        views.len() <= MOST_COLUMNS || !matches!(report.view, View::Layer(_))
    };
    let (views, shares): (Vec<_>, Vec<_>) = views.iter().zip(shares).filter(has_column).unzip();
    let shares_of = |node: Node| shares.iter().map(move |column| column[node as usize]);
    let nodes = 0..items.total() as Node;
    let mut nodes = Vec::from_iter(nodes.filter(|&node| shares_of(node).any(|share| share > 0.0)));
    nodes.sort_by(|&a, &b| shares[0][b as usize].total_cmp(&shares[0][a as usize]));
    let (mut columns, cells) = items.columns(&nodes);
    columns.extend(
        views.iter().map(|report| Column::percent(&short_name(&report.view.to_string()), 0)),
    );
    let row =
        |&node: &Node| cells(node).into_iter().chain(shares_of(node).map(Cell::from)).collect();
    let caption = format!("The share of each view's runs that remove the {}.", items.noun());
    Table::new(&format!("The {}", items.kind), &caption, columns, nodes.iter().map(row))
}
