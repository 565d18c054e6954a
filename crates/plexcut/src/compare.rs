//! The multiplex beside each of its layers and its aggregate.

use plexcut_eval as eval;
use plexcut_graph::Budget;

use crate::job::Job;
use crate::replicas::in_parallel;
use crate::{Dismantling, Error, ErrorKind, Network, Options, Result, View, dismantle};

/// What [`compare`] found: a row of the paper's Table 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The multiplex, and then the other views. A stop or a time limit may leave some out.
    pub views: Vec<ViewReport>,
}

/// How one view's sets relate to those of the multiplex. A ratio is `None` where it has no value,
/// as when the sets are empty.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ViewReport {
    /// The view.
    pub view: View,
    /// Its sets.
    pub dismantling: Dismantling,
    /// The share of the nodes that a set removes, averaged over the replicas.
    pub q: f64,
    /// By how much `q` exceeds that of the multiplex, as a share of the latter.
    pub relative_error: Option<f64>,
    /// The paper's S: how much of one replica's set another holds too. Few replicas overstate it.
    pub self_consistency: Option<f64>,
    /// S from pairs of different replicas alone. It needs two.
    pub unbiased_self_consistency: Option<f64>,
    /// The share of this view's nodes that the multiplex removes too.
    pub precision: Option<f64>,
    /// The share of the multiplex's nodes that this view removes too.
    pub recall: Option<f64>,
    /// The harmonic mean of precision and recall.
    pub f1: Option<f64>,
}

impl Comparison {
    /// Measures each result against the first, which is the multiplex's. Costs O(N) a view, and
    /// the sizes of the sets.
    ///
    /// # Panics
    /// If the results are for different numbers of nodes.
    pub fn new(results: Vec<(View, Dismantling)>) -> Self {
        let Some((_, multiplex)) = results.first() else {
            return Self { views: Vec::new() };
        };
        let (reference, reference_q) = (multiplex.frequencies(), multiplex.mean_q());
        let report = |(view, dismantling): (View, Dismantling)| {
            let (frequencies, q) = (dismantling.frequencies(), dismantling.mean_q());
            let eval::Agreement { precision, recall, f1 } =
                eval::agreement(&reference, &frequencies);
            let replicas = dismantling.replicas.len();
            ViewReport {
                view,
                dismantling,
                q,
                relative_error: eval::relative_error(q, reference_q),
                self_consistency: eval::self_consistency(&frequencies),
                unbiased_self_consistency: eval::unbiased_self_consistency(&frequencies, replicas),
                precision,
                recall,
                f1,
            }
        };
        Self { views: results.into_iter().map(report).collect() }
    }

    /// The replicas that the command compares by default: 10 up to 2,000 nodes, and 2 above.
    pub fn default_replicas(network: &Network) -> usize {
        if network.node_count() <= 2000 { 10 } else { 2 }
    }
}

/// Dismantles each of [`Network::views`] with the same options, and measures how well each layer
/// and the aggregate predict the multiplex. Costs one [`dismantle`](crate::dismantle) a view.
///
/// ```
/// use plexcut::{Method, Model, Network, Options, View};
///
/// let network = Network::generate(&Model::er(200, 5.0), 1)?;
/// let mut options = Options::default();
/// (options.method, options.replicas) = (Method::Hda, 4);
///
/// let comparison = plexcut::compare(&network, &options)?;
/// let (multiplex, aggregate) = (&comparison.views[0], &comparison.views[3]);
/// assert_eq!(aggregate.view, View::Aggregate);
/// assert!(aggregate.q > multiplex.q);
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn compare(network: &Network, options: &Options) -> Result<Comparison> {
    if network.layer_count() < 2 {
        return Err(Error::input("there is one layer, so no other view to compare it with"));
    }
    let mut budget = crate::control::start(options);
    let views = network.views();
    let networks = views.iter().map(|view| network.view(view)).collect::<Result<Vec<_>>>()?;
    let job = |position: usize| {
        Job::feasible(&networks[position], options).map_err(|error| match position {
            0 => error,
            _ => error.within(format!("in the view {}", views[position])),
        })
    };
    // Refuse before the work starts. Whatever a layer would refuse, the aggregate does too.
    job(0).and(job(views.len() - 1))?;

    let run = |position, budget: Budget| match dismantle::run(&job(position)?, budget) {
        Err(error) if error.kind() == ErrorKind::Stopped && position > 0 => Ok(None),
        result => result.map(|result| Some((position, result))),
    };
    let positions = Vec::from_iter(0..views.len());
    let mut results = Vec::new();
    if options.replicas == 1 && options.time_limit.is_none() {
        results = in_parallel(&positions, budget, false, run)?;
    } else {
        for position in
            positions.into_iter().take_while(|&at| at == 0 || !options.control.is_stopped())
        {
            results.extend(run(position, budget.take(1.0 / (views.len() - position) as f64))?);
        }
    }
    let label = |(position, result): (usize, _)| (views[position].clone(), result);
    budget.report(1.0);
    Ok(Comparison::new(results.into_iter().map(label).collect()))
}
