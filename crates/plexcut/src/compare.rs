//! The multiplex beside each of its layers and its aggregate.

use plexcut_measures as measures;
use plexcut_search::Budget;
use rand::Rng;
use serde::Serialize;

use crate::job::Job;
use crate::replicas::in_parallel;
use crate::{
    Dismantling, EdgeView, Error, ErrorKind, Network, Node, Options, Removal, Replica, Result,
    View, control, dismantle,
};

/// What [`compare`] found: a row of the paper's Table 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The multiplex, and then the other views. A stop or a time limit may leave some out.
    pub views: Vec<ViewReport>,
    /// Whether a stop or the time limit ended the search of some view, or left one out.
    pub cut_short: bool,
    /// What a user should know beyond the notes of each view, a sentence each.
    pub notes: Vec<String>,
}

/// How one view's sets relate to those of the multiplex. A ratio is `None` where it has no value,
/// as when the sets are empty.
///
/// Where edges are removed, the sets and `q` are of the view's own edges. For precision and recall, an edge of
/// the aggregate stands for its copies in all the layers.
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
    /// How far other replicas would move each of these measures.
    pub standard_errors: StandardErrors,
}

/// The jackknife standard error of each measure of a [`ViewReport`], over the replicas of the view
/// and of the multiplex. One needs two replicas of each, and that of the unbiased S needs three.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field is named after its measure")]
pub struct StandardErrors {
    pub q: Option<f64>,
    pub relative_error: Option<f64>,
    pub self_consistency: Option<f64>,
    pub unbiased_self_consistency: Option<f64>,
    pub precision: Option<f64>,
    pub recall: Option<f64>,
    pub f1: Option<f64>,
}

impl StandardErrors {
    /// Those of `view` against `multiplex`, or against itself where it is the multiplex. A view of `edges` has
    /// edges of its own.
    fn new(view: &Dismantling, multiplex: Option<&Dismantling>, edges: Option<&EdgeView>) -> Self {
        fn sets(result: &Dismantling) -> Vec<&[Node]> {
            result.replicas.iter().map(|replica| &replica.removed[..]).collect()
        }
        let (all, reference) =
            (multiplex.unwrap_or(view).items().max(view.items()), multiplex.map(sets));
        let errors = |sets: &[&[Node]]| measures::standard_errors(all, sets, reference.as_deref());
        let own = errors(&sets(view));
        let [q, relative_error, self_consistency, unbiased_self_consistency, ..] = own;
        let [.., precision, recall, f1] = edges.map_or(own, |edges| {
            let lifted = Vec::from_iter(sets(view).into_iter().map(|set| edges.lift(set)));
            errors(&Vec::from_iter(lifted.iter().map(Vec::as_slice)))
        });
        // A view's q is a share of its own edges.
        let scale = all as f64 / view.items().max(1) as f64;
        let [q, relative_error] = [q, relative_error].map(|error| Some(scale * error?));
        Self {
            q,
            relative_error,
            self_consistency,
            unbiased_self_consistency,
            precision,
            recall,
            f1,
        }
    }
}

impl Comparison {
    /// Measures each result against the first, which is the multiplex's. Costs O(N) a view, and
    /// the sizes of the sets.
    ///
    /// # Panics
    /// If the results are for different numbers of nodes, or are of edges, for which there is [`compare`].
    pub fn new(results: Vec<(View, Dismantling)>) -> Self {
        assert!(
            results.iter().all(|(_, result)| result.edges.is_none()),
            "the results are of edges"
        );
        Self::measured(results, |_| Ok(None)).expect("nodes need no translation")
    }

    /// As [`Self::new`] for the views of `network`, whose sets may be of edges. It is marked as cut short if
    /// it lacks a view, and the multiplex takes the best set of another view if that beats its own.
    #[doc(hidden)]
    pub fn of(
        network: &Network,
        options: &Options,
        results: Vec<(View, Dismantling)>,
    ) -> Result<Self> {
        let edges = |view: &View| edge_view(network, options, view);
        Self::measured(results, edges)?
            .noting_missing_views(network)
            .sharing_best_set(network, options)
    }

    fn measured(
        results: Vec<(View, Dismantling)>,
        edges: impl Fn(&View) -> Result<Option<EdgeView>>,
    ) -> Result<Self> {
        let Some((_, multiplex)) = results.first().cloned() else {
            return Ok(Self { views: Vec::new(), cut_short: false, notes: Vec::new() });
        };
        let (reference, reference_q) = (multiplex.frequencies(), multiplex.mean_q());
        let cut_short = results.iter().any(|(_, result)| result.cut_short);
        let report = |(position, (view, dismantling)): (usize, (View, Dismantling))| {
            let (frequencies, q, edges) =
                (dismantling.frequencies(), dismantling.mean_q(), edges(&view)?);
            let lifted = edges.as_ref().map(|edges| edges.spread(&frequencies));
            let measures::Agreement { precision, recall, f1 } =
                measures::agreement(&reference, lifted.as_ref().unwrap_or(&frequencies));
            let replicas = dismantling.replicas.len();
            let standard_errors = StandardErrors::new(
                &dismantling,
                (position > 0).then_some(&multiplex),
                edges.as_ref(),
            );
            Ok(ViewReport {
                view,
                dismantling,
                q,
                relative_error: measures::relative_error(q, reference_q),
                self_consistency: measures::self_consistency(&frequencies),
                unbiased_self_consistency: measures::unbiased_self_consistency(
                    &frequencies,
                    replicas,
                ),
                precision,
                recall,
                f1,
                standard_errors,
            })
        };
        let views = results.into_iter().enumerate().map(report).collect::<Result<_>>()?;
        Ok(Self { views, cut_short, notes: Vec::new() })
    }

    /// The same, marked as cut short and with a note for each view of `network` that it lacks.
    #[doc(hidden)]
    pub fn noting_missing_views(mut self, network: &Network) -> Self {
        for view in network.views() {
            if self.views.iter().all(|row| row.view != view) {
                self.notes.push(format!("{view}: stopped before there was a set"));
                self.cut_short = true;
            }
        }
        self
    }

    /// The same, where the multiplex takes the best set of another view if that beats its own: what
    /// breaks a layer or the aggregate breaks the multiplex. Its replicas and all the measures stay.
    #[doc(hidden)]
    pub fn sharing_best_set(mut self, network: &Network, options: &Options) -> Result<Self> {
        let [ViewReport { dismantling: multiplex, .. }, others @ ..] = &mut self.views[..] else {
            return Ok(self);
        };
        // Degree costs differ from view to view, so each set is priced again.
        let job = Job::new(network, options)?;
        let price = |set: &[Node]| (job.problem().total_cost(set), set.len());
        let (mut least, mut lender) = (price(multiplex.removed()), None);
        for ViewReport { view, dismantling, .. } in others.iter() {
            let (edges, best) = (edge_view(network, options, view)?, dismantling.best());
            let removed =
                edges.map_or_else(|| best.removed.clone(), |edges| edges.lift(&best.removed));
            if price(&removed) < least {
                least = price(&removed);
                lender = Some((view, Replica { removed, minimal: false, ..best.clone() }));
            }
        }
        let Some((view, best)) = lender else { return Ok(self) };
        let best = best.checked(&job).map_err(|fault| {
            Error::internal(format!("the set of {view} failed its check on the multiplex: {fault}"))
        })?;
        self.notes.push(format!(
            "the multiplex's best set is that of {view}, which beats the {} {} of its own best \
             replica; its other measures are from its own replicas",
            multiplex.removed().len(),
            options.remove
        ));
        multiplex.optimal |= multiplex.lower_bound.is_some_and(|bound| best.cost <= bound);
        multiplex.borrowed = Some(Box::new(best));
        Ok(self)
    }

    /// The replicas that the command compares by default: 10 up to 2,000 nodes, and 4 above.
    pub fn default_replicas(network: &Network) -> usize {
        if network.node_count() <= 2000 { 10 } else { 4 }
    }

    /// The seed that a comparison with `seed` gives the view at this `position` of
    /// [`Network::views`]. The multiplex keeps `seed`. Each other view has its own, since views that
    /// drew the same random numbers would agree more than their structure warrants.
    pub fn seed_of_view(seed: u64, position: usize) -> u64 {
        match position {
            0 => seed,
            // No replica has so high a number. 53 bits are exact in any reader of JSON.
            _ => plexcut_graph::stream(seed, !(position as u64)).next_u64() >> 11,
        }
    }
}

/// Dismantles each of [`Network::views`] with the same options and a seed of its own, and measures
/// how well each layer and the aggregate predict the multiplex. Costs one [`dismantle`](crate::dismantle) a view.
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
    compare_within(network, options, control::start(options))
}

pub(crate) fn compare_within(
    network: &Network,
    options: &Options,
    mut budget: Budget,
) -> Result<Comparison> {
    let job = comparable(network, options)?;
    let views = network.views();
    let run = |position, budget: Budget| {
        let seed = Comparison::seed_of_view(options.seed, position);
        let (view, options) = (
            network.view(&views[position])?,
            Options { seed, ..options_for(&job, &views[position])? },
        );
        match dismantle::run(&Job::new(&view, &options)?, budget) {
            Err(error) if error.kind() == ErrorKind::Stopped && position > 0 => Ok(None),
            result => result.map(|result| Some((views[position].clone(), result))),
        }
    };
    let mut results = Vec::new();
    if options.replicas == 1 && !budget.has_deadline() {
        results = in_parallel(&Vec::from_iter(0..views.len()), budget, false, run)?;
    } else {
        // The views share the time by size. The multiplex and the aggregate have every edge.
        let size = |edges| (network.node_count() + edges) as f64;
        let whole = [size(network.graph().edge_count())];
        let layers = (0..network.layer_count()).map(|layer| size(network.edge_count(layer)));
        let sizes = Vec::from_iter(whole.into_iter().chain(layers).chain(whole));
        let fits_time = options.method.fits_time_limit();
        for position in 0..views.len() {
            if position > 0 && (budget.is_stopped() || !fits_time && budget.is_overdue()) {
                break;
            }
            let part = budget.take(sizes[position] / sizes[position..].iter().sum::<f64>());
            results.extend(run(position, part)?);
        }
    }
    let mut comparison = Comparison::of(network, options, results)?;
    comparison.notes.extend(control::overrun_note(options, budget));
    budget.report(1.0);
    Ok(comparison)
}

/// What the edges of `view` stand for, if the `options` remove edges.
fn edge_view(network: &Network, options: &Options, view: &View) -> Result<Option<EdgeView>> {
    (options.remove == Removal::Edges).then(|| EdgeView::new(network, view)).transpose()
}

/// The options of the multiplex's `job` for `view`.
fn options_for(job: &Job, view: &View) -> Result<Options> {
    let edges = edge_view(job.network, job.options, view)?;
    Ok(edges.map_or_else(|| job.options.clone(), |edges| edges.options(job)))
}

/// The multiplex's job. It refuses before the work starts, if some view would.
fn comparable<'a>(network: &'a Network, options: &'a Options) -> Result<Job<'a>> {
    if network.layer_count() < 2 {
        return Err(Error::input("there is one layer, so no other view to compare it with"));
    }
    options.remove.expect_method(options.method)?;
    if !options.method.suits(1) {
        return Err(Error::input(format!(
            "{} scores two layers together, so compare cannot run it on a single layer or on the \
             aggregate; use another --method, such as emd",
            options.method
        )));
    }
    let job = Job::feasible(network, options)?;
    if job.problem().protected.is_some() {
        // Whatever protected nodes or edges hold together in a layer, they do in the aggregate too.
        Job::feasible(&network.view(&View::Aggregate)?, &options_for(&job, &View::Aggregate)?)
            .map_err(|error| error.within("in the view aggregate"))?;
    }
    Ok(job)
}
