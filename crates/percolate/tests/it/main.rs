//! Sweeps against the definition, and their statistics against exact means and theory.

mod control;
mod means;
mod sweeps;
mod theory;

use plexcut_graph::{Graph, node_set};
use plexcut_percolate::{Failing, Sampler, Tally};
use plexcut_search::{Budget, default_cap};

/// The samplers of node failure and of edge failure.
fn samplers(graph: &Graph) -> [Sampler; 2] {
    let none = node_set(graph.node_count(), []);
    [Failing::NodesExcept(&none), Failing::Edges].map(|failing| Sampler::new(graph, failing, 1))
}

fn tally(graph: &Graph, sampler: &Sampler, samples: usize) -> Tally {
    sampler.tally(0..samples, default_cap(graph.node_count()), Budget::default())
}
