//! The edges of a view, as edges of the multiplex.
//!
//! Every view has the same nodes, but its own edges. A layer's are some of the multiplex's, and an edge of the
//! aggregate stands for its copies in all the layers.

use crate::job::Job;
use crate::{Costs, Edge, Network, Options, Result, View};

/// For each edge of a multiplex, the edge of one view that stands for it, if any does.
#[doc(hidden)]
pub struct EdgeView {
    images: Vec<Option<Edge>>,
    /// The number of the view's edges.
    count: usize,
}

impl EdgeView {
    /// Costs O(E log E).
    pub fn new(network: &Network, view: &View) -> Result<Self> {
        let seen = network.view(view)?;
        let own = if let View::Layer(name) = view { Some(network.find_layer(name)?) } else { None };
        let image = |edge| match (view, network.edge(edge)) {
            (View::Multiplex, _) => Some(edge),
            (_, (layer, ends)) => {
                own.is_none_or(|own| own == layer).then(|| seen.find_edge(0, ends))?
            }
        };
        let images = (0..network.graph().edge_count() as Edge).map(image).collect();
        Ok(Self { images, count: seen.graph().edge_count() })
    }

    /// For each edge of the multiplex, the value that `values` has for its edge in the view, or 0.
    pub fn spread(&self, values: &[f64]) -> Vec<f64> {
        self.images.iter().map(|image| image.map_or(0.0, |edge| values[edge as usize])).collect()
    }

    /// The multiplex's edges that a `set` of the view's stands for, in its order.
    pub(crate) fn lift(&self, set: &[Edge]) -> Vec<Edge> {
        let mut places = vec![None; self.count];
        set.iter().enumerate().for_each(|(place, &edge)| places[edge as usize] = Some(place));
        let mut placed =
            Vec::from_iter(self.pairs().filter_map(|(edge, image)| Some((places[image]?, edge))));
        placed.sort_unstable();
        placed.into_iter().map(|(_, edge)| edge).collect()
    }

    /// The options of `job` for the view. An edge costs what its copies do together, unless all cost 1, and is
    /// protected if any of them is.
    pub(crate) fn options(&self, job: &Job) -> Options {
        let problem = job.problem();
        let protected = self.pairs().filter(|&(edge, _)| problem.is_protected(edge));
        let mut costs = vec![0.0; self.count];
        self.pairs().for_each(|(edge, image)| costs[image] += problem.cost(edge));
        Options {
            costs: if problem.costs.is_some() { Costs::PerEdge(costs) } else { Costs::Unit },
            protected: protected.map(|(_, image)| image as Edge).collect(),
            protect_layers: Vec::new(),
            fail_in: Vec::new(),
            ..job.options.clone()
        }
    }

    fn pairs(&self) -> impl Iterator<Item = (Edge, usize)> {
        (0..).zip(&self.images).filter_map(|(edge, &image)| Some((edge, image? as usize)))
    }
}
