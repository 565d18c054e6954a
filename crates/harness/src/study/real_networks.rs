//! q and the agreement of the four views on real duplexes: table 1.

use plexcut::Method;

use super::agreement::{measures, note_on_bias};
use super::{
    ANNEALING_AGREEMENT, ANNEALING_Q, Exhibit, PAPER_REPLICAS, Report, Results, Sheet, Study,
    describe, thousands,
};
use crate::Result;
use crate::job::{Job, Part, Recipe, Source};
use crate::published::{DUPLEXES, LAYER_NAMES, Row, TABLE_1};
use crate::record::{Check, Tolerance};
use crate::verdict::markdown_table;

/// The numbers of a row, as the published table names them.
const COLUMNS: [&str; 14] = [
    "q_M", "S", "q_A", "P_A", "R_A", "F1_A", "q_B", "P_B", "R_B", "F1_B", "q_S", "P_S", "R_S",
    "F1_S",
];

/// Above this many nodes annealing is slow, and sets are large enough to average over their nodes.
const LARGE: usize = 2000;

pub(crate) struct RealNetworks {
    /// Larger networks are left out.
    pub most_nodes: usize,
    /// Whether to go on to the networks that the paper does not have.
    pub extended: bool,
    pub recipes: Vec<Recipe>,
    /// A limit on the replicas of a network of more than [`LARGE`] nodes.
    pub most_replicas_if_large: Option<usize>,
}

/// A row of the table.
pub(super) struct Duplex {
    pub source: Source,
    /// Its row among the best known sets.
    known: Row,
    published: Option<Row>,
    layer_names: [String; 2],
}

impl Duplex {
    /// The paper's rows, in its order, and then the further networks.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        DUPLEXES.rows().into_iter().map(|known| {
            let (dataset, spelled) = (known.text("dataset"), known.text("layers"));
            let layers: [String; 2] = spelled
                .split_once(',')
                .map(|(a, b)| [a.into(), b.into()])
                .expect("a duplex has two layers");
            let find = |rows: Vec<Row>, column, value: &str| {
                rows.into_iter()
                    .find(|row| row.text("dataset") == dataset && row.text(column) == value)
            };
            let name = |layer: &String| {
                find(LAYER_NAMES.rows(), "layer", layer)
                    .map_or_else(|| layer.clone(), |row| row.text("name").to_owned())
            };
            let (layer_names, published) =
                (layers.each_ref().map(name), find(TABLE_1.rows(), "layers", spelled));
            let (node_rule, nodes) = (
                known.text("node_rule").to_owned(),
                known.number("nodes").unwrap_or_default() as usize,
            );
            Self {
                source: Source::Real { dataset: dataset.to_owned(), layers, node_rule, nodes },
                known,
                published,
                layer_names,
            }
        })
    }

    fn label(&self) -> String {
        format!("{}: {}", self.known.text("dataset"), self.layer_names.join(", "))
    }
}

impl RealNetworks {
    fn jobs_on(&self, duplex: &Duplex, recipe: &Recipe) -> [Job; 4] {
        let most = self.most_replicas_if_large.filter(|_| duplex.source.nodes() > LARGE);
        let recipe =
            Recipe { replicas: recipe.replicas.min(most.unwrap_or(usize::MAX)), ..*recipe };
        Part::ALL.map(|part| recipe.job(&duplex.source, part))
    }

    fn duplexes(&self) -> impl Iterator<Item = Duplex> {
        Duplex::all().filter(|duplex| {
            (self.extended || duplex.published.is_some())
                && duplex.source.nodes() <= self.most_nodes
        })
    }
}

impl Study for RealNetworks {
    fn jobs(&self) -> Vec<Job> {
        let mut jobs = Vec::new();
        for duplex in self.duplexes() {
            jobs.extend(self.recipes.iter().flat_map(|recipe| self.jobs_on(&duplex, recipe)));
        }
        jobs
    }

    fn report(&self, results: &Results) -> Result<Report> {
        let mut sheet = Sheet::new(&format!(
            "dataset layers node_rule layer_a layer_b N method replicas {} S_plain S_unbiased smallest best_known",
            COLUMNS.join(" ")
        ));
        let sets = ["smallest set", "best known", "proved optimal"];
        let header = [&["network", "N"][..], &COLUMNS, &sets].concat();
        let header: Vec<_> = header.into_iter().map(str::to_owned).collect();
        let (mut markdown, mut checks) = (String::new(), Vec::new());

        for recipe in &self.recipes {
            let (method, mut rows) = (recipe.method(), Vec::new());
            for duplex in self.duplexes() {
                let jobs = self.jobs_on(&duplex, recipe);
                let (views, replicas) = (results.compare(&jobs, None).views, jobs[0].replicas);
                let multiplex = &views[0];
                let mut values = vec![multiplex.q, measures(multiplex, replicas)[0]];
                for view in &views[1..] {
                    let [_, precision, recall, f1] = measures(view, replicas);
                    values.extend([view.q, precision, recall, f1]);
                }
                let (nodes, smallest) =
                    (multiplex.dismantling.nodes, multiplex.dismantling.removed().len());

                let (known, [layer_a, layer_b]) = (&duplex.known, &duplex.layer_names);
                let extra = [
                    multiplex.self_consistency,
                    multiplex.unbiased_self_consistency,
                    Some(smallest as f64),
                    known.number("best_known"),
                ];
                sheet.push(
                    &[
                        &known.text("dataset"),
                        &known.text("layers"),
                        &known.text("node_rule"),
                        layer_a,
                        layer_b,
                        &nodes,
                        &method,
                        &replicas,
                    ],
                    &values.iter().copied().map(Some).chain(extra).collect::<Vec<_>>(),
                );
                let mut row = vec![duplex.label(), nodes.to_string()];
                row.extend(values.iter().zip(COLUMNS).map(|(value, column)| {
                    format!("{value:.*}", if is_q(column) { 3 } else { 2 })
                }));
                row.push(smallest.to_string());
                row.extend(["best_known", "proved"].map(|column| known.text(column).to_owned()));
                rows.push(row);
                checks.extend(
                    values
                        .into_iter()
                        .zip(COLUMNS)
                        .filter_map(|(value, column)| check(method, &duplex, column, value)),
                );
            }
            markdown += &format!("\n## {method}\n\n{}", markdown_table(&header, &rows));
        }

        let mut caption = format!(
            "q is the mean share of nodes removed from the multiplex (M), layer A, layer B and the aggregate (S). S alone is the \
             multiplex's self-consistency, and P, R and F1 compare a view's sets with its sets. The last column says \
             whether `--prove` has shown that no set is smaller than the best known. {}{}",
            describe(&self.recipes, PAPER_REPLICAS),
            note_on_bias(&self.recipes)
        );
        if let Some(most) = self.most_replicas_if_large {
            caption +=
                &format!(" Networks of more than {} nodes have {most} replicas.", thousands(LARGE));
        }
        if self.most_nodes < usize::MAX {
            caption += &format!(" Networks of more than {} nodes are left out.", self.most_nodes);
        }
        Ok(Report { caption, sheet, exhibit: Exhibit::Markdown(markdown), checks })
    }
}

fn is_q(column: &str) -> bool {
    column.starts_with('q')
}

fn check(method: Method, duplex: &Duplex, column: &str, ours: f64) -> Option<Check> {
    let published = duplex.published.as_ref()?.number(column)?;
    let (group, tolerance) = match (is_q(column), method) {
        (true, Method::Sa) => ("q", Some(ANNEALING_Q)),
        // The paper rounds to two decimals.
        (true, _) => ("q", Some(Tolerance::Above(0.005))),
        (false, _) => ("Agreement", (method == Method::Sa).then_some(ANNEALING_AGREEMENT)),
    };
    Some(
        Check::new(format!("{group} of {method}"), duplex.label(), column, ours, published)
            .judged(tolerance),
    )
}
