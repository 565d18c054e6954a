//! Edges as the things that are removed: their numbers, their lists, and one replica's search.

use std::path::Path;

use plexcut_edges::{Link, Problem, Score};
use plexcut_formats::{self as formats, Headings, List};
use plexcut_graph::{Graph, NodeSet};
use plexcut_search::Budget;

use crate::error::listing;
use crate::files::{column_of, lift};
use crate::job::Job;
use crate::{
    Costs, Curve, Edge, Error, Listed, Method, Network, Node, Options, Removal, Replica, Result,
    search,
};

/// The methods that remove edges, each with its score.
const METHODS: [(Method, Option<Score>); 5] = [
    (Method::Auto, None),
    (Method::Hd, Some(Score::Degrees)),
    (Method::Hda, Some(Score::AdaptiveDegrees)),
    (Method::Betweenness, Some(Score::Betweenness)),
    (Method::Random, Some(Score::Random)),
];

/// The options that have no meaning for edges.
const FOR_NODES: [&str; 6] = ["prove", "beta_step", "combine", "radius", "candidates", "minus_one"];

impl Network {
    /// The position of the layer that `edge` lies in, and its ends with the smaller first. The first call
    /// costs O(E), and later ones O(1).
    ///
    /// # Panics
    /// If there is no such edge.
    pub fn edge(&self, edge: Edge) -> (usize, [Node; 2]) {
        let Link { layer, ends } = self.links()[edge as usize];
        (layer as usize, ends)
    }

    /// The edge between `ends`, in either order, in the layer at this position. Costs O(log E) after the
    /// first call.
    pub fn find_edge(&self, layer: usize, [u, v]: [Node; 2]) -> Option<Edge> {
        let link = Link { layer: layer.try_into().ok()?, ends: [u.min(v), u.max(v)] };
        self.links().binary_search(&link).ok()?.try_into().ok()
    }

    /// The same nodes and layers without the `removed` edges, for [`verify`](crate::verify) and
    /// [`mutual_clusters`](crate::mutual_clusters). Its edges are numbered anew. Costs O(N + E).
    pub fn without_edges(&self, removed: &[Edge]) -> Result<Self> {
        let graph = self.graph_without(&Removal::Edges.set_of(self, removed)?);
        Ok(self.reshaped(self.multiplex.with_graph(graph)).with_rules_of(self))
    }

    /// Reads a set of edges: a table of layer and two ends, or the JSON that the command prints.
    /// `column:NAME` picks them from the network's own tables, as in [`Self::read_set`]. Costs O(N + E).
    pub fn read_edges(&self, path: impl AsRef<Path>) -> Result<Listed<Edge>> {
        self.read_edge_list(path.as_ref(), Headings::default(), List::Set)
    }

    /// Writes a table of layer and two ends that [`Self::read_edges`] reads back exactly. Costs O(E).
    pub fn write_edges(&self, path: impl AsRef<Path>, edges: &[Edge]) -> Result<()> {
        Removal::Edges.set_of(self, edges)?;
        let layers = Vec::from_iter((0..self.layer_count()).map(|layer| self.layer_key(layer)));
        let rows = edges.iter().map(|&edge| self.edge(edge));
        let rows = rows.map(|(layer, [u, v])| [layers[layer], self.id(u), self.id(v)]);
        self.write_file(path.as_ref(), |file| formats::write_edges(rows, file))
    }

    pub(crate) fn read_edge_list(
        &self,
        path: &Path,
        headings: Headings,
        list: List,
    ) -> Result<Listed<Edge>> {
        let listed = match column_of(path).filter(|_| list != List::Order) {
            Some(column) => self.origin.tables.edges(&self.multiplex, column),
            None => formats::read_edges(path, &self.multiplex, headings, list),
        };
        let listed = listed.map_err(lift)?;
        let number = |(layer, ends)| self.find_edge(layer, ends).expect("the reader found it");
        Ok(Listed { values: listed.values.into_iter().map(number).collect(), notes: listed.notes })
    }

    /// The graph that the checker is given. No engine has a part in making it.
    pub(crate) fn graph_without(&self, removed: &NodeSet) -> Graph {
        let mut is_removed = removed.iter().by_vals();
        let kept = |layer: &plexcut_graph::Layer| {
            layer.edges().filter(|_| is_removed.next() == Some(false)).collect()
        };
        Graph::from_edges(
            self.node_count(),
            &Vec::from_iter(self.graph().layers().iter().map(kept)),
        )
    }
}

impl Removal {
    /// What one of them is called.
    #[doc(hidden)]
    pub fn noun(self) -> &'static str {
        self.name().trim_end_matches('s')
    }

    /// How many of them `network` has.
    #[doc(hidden)]
    pub fn count(self, network: &Network) -> usize {
        match self {
            Self::Nodes => network.node_count(),
            Self::Edges => network.graph().edge_count(),
        }
    }

    /// What to call one of them before a person.
    #[doc(hidden)]
    pub fn label(self, network: &Network, item: u32) -> String {
        if self == Self::Nodes {
            return network.label(item).into_owned();
        }
        let (layer, ends) = network.edge(item);
        let [u, v] = ends.map(|end| network.label(end));
        // The ids of separate networks name the layer already.
        match network.layer_count() == 1 || network.is_separate() {
            true => format!("{u}–{v}"),
            false => format!("{u}–{v} ({})", network.layer_name(layer)),
        }
    }

    /// The set of `items`, which come from a caller and so may be out of range.
    pub(crate) fn set_of(self, network: &Network, items: &[u32]) -> Result<NodeSet> {
        let count = self.count(network);
        match items.iter().find(|&&item| item as usize >= count) {
            _ if self == Self::Nodes => network.set_of(items),
            _ if count > Edge::MAX as usize => Err(Error::input(format!(
                "--remove edges takes a network of at most {} edges",
                Edge::MAX
            ))),
            Some(edge) => Err(Error::input(format!(
                "there is no edge {edge}; the network has {count}, numbered from 0"
            ))),
            None => Ok(plexcut_graph::node_set(count, items.iter().copied())),
        }
    }

    /// The independent checker's largest mutual cluster without the `removed` items.
    pub(crate) fn largest_cluster(self, network: &Network, removed: &NodeSet) -> Vec<Node> {
        self.for_checker(network, removed, plexcut_eval::largest_cluster)
    }

    /// Calls the independent checker's `measure` with the graph and the lost nodes that stand for the
    /// `removed` items.
    pub(crate) fn for_checker<T>(
        self,
        network: &Network,
        removed: &NodeSet,
        measure: impl FnOnce(&Graph, &NodeSet) -> T,
    ) -> T {
        match self {
            Self::Nodes => measure(network.graph(), removed),
            Self::Edges => {
                let nobody = plexcut_graph::node_set(network.node_count(), []);
                measure(&network.graph_without(removed), &nobody)
            }
        }
    }

    /// The curve of an `order` of them.
    #[doc(hidden)]
    pub fn curve(self, network: &Network, order: &[u32], costs: &Costs) -> Result<Curve> {
        match self {
            Self::Nodes => crate::curve(network, order, costs),
            Self::Edges => crate::edge_curve(network, order, costs),
        }
    }

    /// The [robustness](Curve::robustness) of that `curve`, which only nodes have.
    #[doc(hidden)]
    pub fn robustness(self, network: &Network, curve: &Curve) -> Option<f64> {
        curve.robustness(network.node_count()).filter(|_| self == Self::Nodes)
    }

    /// The methods that can remove them.
    #[doc(hidden)]
    pub fn methods(self) -> Vec<Method> {
        match self {
            Self::Nodes => Method::ALL.to_vec(),
            Self::Edges => METHODS.map(|(method, _)| method).into(),
        }
    }

    /// Refuses a `method` that cannot remove them.
    #[doc(hidden)]
    pub fn expect_method(self, method: Method) -> Result<()> {
        if self.methods().contains(&method) {
            return Ok(());
        }
        Err(Error::input(format!(
            "{method} chooses only nodes; the methods for edges are {}",
            listing(self.methods().into_iter())
        )))
    }

    /// How much of a hub `item` is: a node's total degree, or the product of the degrees of an edge's ends
    /// in its layer.
    pub(crate) fn degree(self, network: &Network, item: u32) -> usize {
        if self == Self::Nodes {
            return network.graph().total_degree(item);
        }
        let (layer, ends) = network.edge(item);
        ends.iter().map(|&end| network.graph().layer(layer).degree(end)).product()
    }
}

impl Options {
    /// Every node or edge that may not be removed, with those of the layers that lose none.
    #[doc(hidden)]
    pub fn all_protected(&self, network: &Network) -> Result<Vec<u32>> {
        let chosen = |flag: &str, lists: &[String]| {
            if !lists.is_empty() && self.remove == Removal::Nodes && !network.is_separate() {
                return Err(Error::input(format!(
                    "these layers share their nodes, so {flag} needs --remove edges, or separate networks \
                     and their --dependencies"
                )));
            }
            let mut layers = Vec::new();
            for names in lists {
                let found = match network.find_layer(names) {
                    Ok(layer) => Ok(vec![layer]),
                    Err(_) => {
                        names.split(',').map(|name| network.find_layer(name.trim())).collect()
                    }
                };
                layers.extend(found.map_err(|error: Error| error.within(flag))?);
            }
            Ok(layers)
        };
        let (safe, failing) = (
            chosen("--protect-layers", &self.protect_layers)?,
            chosen("--fail-in", &self.fail_in)?,
        );
        let is_safe = |layer: &usize| {
            safe.contains(layer) || !(failing.is_empty() || failing.contains(layer))
        };

        let mut protected = self.protected.clone();
        for layer in (0..network.layer_count()).filter(is_safe) {
            let first: usize = (0..layer).map(|before| network.edge_count(before)).sum();
            match self.remove {
                Removal::Nodes => protected.extend(
                    network.graph().nodes().filter(|&node| network.network_of(node) == Some(layer)),
                ),
                Removal::Edges => protected
                    .extend((first..first + network.edge_count(layer)).map(|edge| edge as Edge)),
            }
        }
        Ok(protected)
    }

    /// Refuses a method or an option that has no meaning for edges.
    pub(crate) fn expect_meaning_for_edges(&self) -> Result<()> {
        Removal::Edges.expect_method(self.method)?;
        let changes = self.changes();
        let given = FOR_NODES.into_iter().find(|&name| changes.contains_key(name));
        given.or((!self.start.is_empty()).then_some("start")).map_or(Ok(()), |name| {
            Err(Error::input(format!(
                "--{} is only for nodes; a search for edges takes --method, --effort, --replicas, --seed, \
                 --time-limit, --costs, --protect, --protect-layers, --reinsert and --batch",
                name.replace('_', "-")
            )))
        })
    }
}

/// What `job` asks of the edges, at this `cap`.
pub(crate) fn problem<'a>(job: &'a Job, cap: usize) -> Problem<'a> {
    let plexcut_search::Problem { graph, costs, protected, .. } = job.problem();
    Problem { graph, cap, costs, protected }
}

/// The score of the method of `job`, unless that is `auto`.
fn score(job: &Job) -> Option<Score> {
    METHODS.iter().find(|(method, _)| *method == job.options.method)?.1
}

/// One replica's set of edges, or `None` if it was stopped before it had one.
pub(crate) fn search(job: &Job, number: usize, budget: Budget) -> Option<Replica> {
    let (problem, random) = (problem(job, job.cap), &mut job.random(number));
    let replica = match score(job) {
        Some(score) => Replica::new(
            number,
            plexcut_edges::order(problem, &[], score, job.options.batch, budget, random).ok()?,
        ),
        None => {
            let share = if job.options.reinsert { 1.0 - search::REINSERTION_SHARE } else { 1.0 };
            let (found, shortened) = budget
                .within_time(share)
                .times_out(|budget| plexcut_edges::dismantle(problem, budget, random));
            Replica {
                minimal: found.minimal,
                shortened,
                interrupted: budget.is_stopped(),
                trace: found.trace.into_iter().map(|trace| search::named(job, trace)).collect(),
                ..Replica::new(number, found.removed)
            }
        }
    };
    Some(search::reinsert(job, replica, random, budget.quiet()))
}

/// One replica's order of edges, after the `set` that it starts with, or `None` if it was stopped too soon. It
/// ends at the largest cluster that the protected edges hold.
pub(crate) fn order(
    job: &Job,
    number: usize,
    set: Option<&Replica>,
    budget: Budget,
) -> Option<Replica> {
    let (problem, random) =
        (problem(job, job.largest_protected_cluster().len().max(1)), &mut job.random(number));
    let Some(score) = score(job) else {
        let (order, shortened) =
            budget.times_out(|budget| plexcut_edges::rank(problem, budget, random));
        return Some(Replica {
            shortened,
            interrupted: budget.is_stopped(),
            ..Replica::new(number, order)
        });
    };
    let start = set.cloned().unwrap_or_else(|| Replica::new(number, Vec::new()));
    let tail =
        plexcut_edges::order(problem, &start.removed, score, job.options.batch, budget, random)
            .ok()?;
    let Replica { removed, shortened, interrupted, .. } = start;
    Some(Replica { shortened, interrupted, ..Replica::new(number, [removed, tail].concat()) })
}
