//! The kinds of figure. Each says which runs it needs, and turns them into numbers and a picture.

mod agreement;
mod airports;
mod correlation;
mod curves;
mod degrees;
mod edges;
mod hubs;
mod look;
mod overlap;
mod percolation;
mod real_networks;
mod results;
mod scaling;

use plexcut::Method;
use plexcut_plot::Panel;

pub(crate) use self::agreement::Agreement;
pub(crate) use self::airports::Airports;
pub(crate) use self::correlation::Correlation;
pub(crate) use self::curves::Curves;
pub(crate) use self::degrees::Degrees;
pub(crate) use self::edges::Edges;
pub(crate) use self::hubs::Hubs;
pub(crate) use self::overlap::Overlap;
pub(crate) use self::percolation::RandomFailure;
pub(crate) use self::real_networks::RealNetworks;
pub(crate) use self::results::Results;
pub(crate) use self::scaling::Scaling;
use crate::Result;
use crate::job::{Job, Recipe};
use crate::record::{Check, Tolerance, rounded};

pub(crate) trait Study: Send + Sync {
    /// The runs that the report needs. The same job may come twice.
    fn jobs(&self) -> Vec<Job>;

    /// The processor time that the report should take, where it does work that is not stored.
    fn unstored_seconds(&self) -> f64 {
        0.0
    }

    fn report(&self, results: &Results) -> Result<Report>;
}

pub(crate) struct Report {
    /// The network and the settings, in words.
    pub caption: String,
    pub sheet: Sheet,
    pub exhibit: Exhibit,
    pub checks: Vec<Check>,
}

pub(crate) enum Exhibit {
    Panels(Vec<Panel>),
    Markdown(String),
}

/// A figure's numbers, one row a point.
pub(crate) struct Sheet(Vec<Vec<String>>);

impl Sheet {
    /// A sheet whose columns are the words of `header`.
    fn new(header: &str) -> Self {
        Self(vec![header.split_whitespace().map(str::to_owned).collect()])
    }

    fn push(&mut self, labels: &[&dyn ToString], numbers: &[Option<f64>]) {
        let number = |number: &Option<f64>| {
            number.filter(|number| number.is_finite()).map(|number| rounded(number).to_string())
        };
        let numbers = numbers.iter().map(|value| number(value).unwrap_or_default());
        self.0.push(labels.iter().map(|label| label.to_string()).chain(numbers).collect());
    }

    pub(crate) fn csv(&self) -> Vec<u8> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in &self.0 {
            writer.write_record(row).expect("every row is as long as the header");
        }
        writer.into_inner().expect("writing to memory cannot fail")
    }
}

/// The size of the networks that the paper annealed in figures 2 to 4.
const PAPER_NODES: usize = 1000;
/// The paper's replicas in figures 3 to 5 and the table.
const PAPER_REPLICAS: usize = 100;

/// How far a faithful `sa` may be from the paper.
const ANNEALING_Q: Tolerance = Tolerance::Above(0.03);
const ANNEALING_AGREEMENT: Tolerance = Tolerance::Within(0.1);

/// How far above a published q of figure 2 or 3 ours may be, on a network of `nodes` nodes.
fn q_tolerance(method: Method, nodes: usize) -> Option<Tolerance> {
    match method {
        Method::Sa if nodes == PAPER_NODES => Some(ANNEALING_Q),
        Method::Auto if nodes >= 1000 * PAPER_NODES => Some(Tolerance::Above(0.005)),
        Method::Auto if nodes >= 100 * PAPER_NODES => Some(Tolerance::Above(0.01)),
        // Each point is one graph, and two graphs of the paper's size differ by this much.
        Method::Auto if nodes >= PAPER_NODES => Some(Tolerance::Above(0.02)),
        _ => None,
    }
}

/// Whether the paper has numbers for a figure made with `recipes`. It gives none for the scores.
fn has_published(recipes: &[Recipe]) -> bool {
    recipes.iter().any(|recipe| matches!(recipe.method(), Method::Sa | Method::Auto))
}

/// The sentences of a caption that state how the runs were made.
fn describe(recipes: &[Recipe], paper_replicas: usize) -> String {
    let mut sentences: Vec<_> =
        recipes.iter().map(|recipe| recipe.describe(paper_replicas)).collect();
    if recipes.iter().all(|recipe| recipe.method() == Method::Auto) {
        sentences.push("Here auto stands in for the paper's sa.".to_owned());
    }
    format!("Runs: {}", sentences.join(" "))
}

/// So many graphs, in the words of a caption.
fn count_graphs(graphs: u64) -> String {
    if graphs == 1 { "one graph".to_owned() } else { format!("{graphs} graphs") }
}

/// `count` with its thousands set apart.
fn thousands(count: usize) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", thousands(count / 1000), count % 1000),
    }
}

/// The sum of squared distances from the mean.
fn scatter(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter().map(|value| (value - mean).powi(2)).sum()
}
