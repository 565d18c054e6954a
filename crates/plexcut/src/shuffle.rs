//! Null models of a network, and the likeness of its layers that they take away.

use std::sync::Arc;

use plexcut_ensemble::{self as ensemble, Ranks};
use plexcut_graph::{Graph, Layer, Multiplex, Random};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::error::listing;
use crate::{Error, Network, Result};

crate::choices::words! {
    /// What a null model keeps of a network.
    Keep, "null model" {
        /// Each node's degree in each layer. The edges are drawn anew, uniformly.
        #[default]
        Degrees = "degrees",
        /// The shape of each layer. The layers are relabelled against each other.
        Layers = "layers",
    }
}

/// How alike two layers are.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LayerPair {
    /// The layers' positions.
    pub layers: [usize; 2],
    /// The number of edges that are in both.
    pub shared_edges: usize,
    /// The share of their edges that are in both, 2 |A ∩ B| / (|A| + |B|), if they have any.
    pub overlap: Option<f64>,
    /// Spearman's correlation between a node's degrees in the two, over all nodes. There is none if
    /// a layer gives all nodes one degree.
    pub correlation: Option<f64>,
}

impl Network {
    /// A random network on the same nodes, with what it should `keep` of this one. Its
    /// [notes](Self::notes) name any layer that its degrees let hardly change. Costs about O(N L + E).
    ///
    /// ```
    /// use plexcut::{Keep, Model, Network};
    ///
    /// let twins = Network::generate(&Model::relabel(1000, 5.0, 0.0), 1)?;
    /// let pair = twins.shuffled(Keep::Degrees, 7)?.layer_pairs(&[[0, 1]])[0];
    /// assert!(pair.overlap < Some(0.02) && pair.correlation > Some(0.999));
    /// # Ok::<(), plexcut::Error>(())
    /// ```
    pub fn shuffled(&self, keep: Keep, seed: u64) -> Result<Self> {
        self.expect_no_supply()?;
        if keep == Keep::Layers && self.layer_count() == 1 {
            return Err(Error::input(
                "there is one layer, so no other to relabel it against; keep the degrees instead",
            ));
        }
        Ok(self.shuffled_around(keep, 0, seed))
    }

    /// As [`Self::shuffled`], where [`Keep::Layers`] leaves the layer at position `fixed` as it is.
    pub(crate) fn shuffled_around(&self, keep: Keep, fixed: usize, seed: u64) -> Self {
        let nodes = self.node_count();
        let mut shuffled = self.redrawn(seed, |at, layer, random| match keep {
            Keep::Degrees => ensemble::rewired(nodes, layer, random),
            Keep::Layers if at == fixed => layer.clone(),
            Keep::Layers => ensemble::relabelled(nodes, layer, random),
        });
        let is_rigid = |&at: &usize| {
            let kept = ensemble::overlap(self.graph().layer(at), shuffled.graph().layer(at));
            keep == Keep::Degrees && kept > Some(0.5)
        };
        let rigid = Vec::from_iter((0..self.layer_count()).filter(is_rigid));
        if !rigid.is_empty() {
            Arc::make_mut(&mut shuffled.origin).layer_notes.push(format!(
                "these layers can hardly be rewired, as their degrees keep over half of their edges \
                 in place: {}",
                listing(rigid.iter().map(|&at| self.layer_name(at)))
            ));
        }
        shuffled
    }

    /// The same nodes and labels, with each layer drawn from its position, the old one and a stream.
    pub(crate) fn redrawn(
        &self,
        seed: u64,
        draw: impl Fn(usize, &Layer, &mut Random) -> Layer + Sync,
    ) -> Self {
        // These streams are no replica's and no model's, so one seed may serve for all.
        let stream = |at: usize| plexcut_graph::stream(seed, (1 << 62) + at as u64);
        let (old, layers) = (&self.multiplex, self.graph().layers().par_iter().enumerate());
        let layers = layers.map(|(at, layer)| draw(at, layer, &mut stream(at))).collect();
        let graph = Graph::new(self.node_count(), layers);
        let mut new = Multiplex::new(graph, old.node_ids().clone(), old.layer_ids().clone());
        new = old.node_names().cloned().into_iter().fold(new, Multiplex::with_node_names);
        new = old.layer_names().cloned().into_iter().fold(new, Multiplex::with_layer_names);
        let mut network = self.reshaped(new);
        Arc::make_mut(&mut network.origin).layer_notes.clear();
        network
    }

    /// The overlap and the degree correlation of each of these `pairs` of layers' positions. Costs
    /// O(E), and for each pair about the edges of its smaller layer.
    pub fn layer_pairs(&self, pairs: &[[usize; 2]]) -> Vec<LayerPair> {
        let layers = self.graph().layers();
        let ranks = Vec::from_iter(layers.iter().map(|layer| Ranks::new(self.node_count(), layer)));
        let measure = |&[a, b]: &[usize; 2]| {
            let shared_edges = ensemble::shared_edges(&layers[a], &layers[b]);
            let edges = layers[a].edge_count() + layers[b].edge_count();
            LayerPair {
                layers: [a, b],
                shared_edges,
                overlap: (edges > 0).then(|| 2.0 * shared_edges as f64 / edges as f64),
                correlation: ranks[a]
                    .as_ref()
                    .zip(ranks[b].as_ref())
                    .map(|(a, b)| a.correlation(b)),
            }
        };
        pairs.par_iter().map(measure).collect()
    }
}
