//! Dismantling by score: remove the best-scoring nodes until no mutual cluster is above the cap.
//!
//! `hd`, `hda`, `ci` and `ei` are those of Osat, Faqeeh and Radicchi (Nature Communications 8, 1540);
//! `emd`, `dci`, `dciz` and `pareto` came after, and `betweenness`, `pagerank`, `core` and `corehd` are the
//! usual baselines. Scores ignore costs.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod adaptive;
mod betweenness;
mod caveat;
mod corehd;
mod duplex;
mod explosive;
mod fixed;
mod influence;
mod multidegree;
mod options;
mod pagerank;
mod pareto;
mod queue;
mod ranking;
mod remaining;
mod snapshot;
#[cfg(test)]
mod tests;
mod trees;

use plexcut_graph::{Node, Random};
use plexcut_search::{Budget, Problem};

pub use caveat::{Caveat, caveat};
pub use options::{Combine, Error, Method, Options};

use adaptive::attack;
use corehd::CoreDegree;
use influence::CollectiveInfluence;
use queue::{AdaptiveDegree, DuplexInfluence};
use ranking::Ties;
use snapshot::{Rescored, Rows, map_layers};

/// The nodes that `method` removes, in order, up to the point where no cluster is above the cap.
/// With a cap of 1 that is the whole order. Where protected nodes alone hold a cluster above the cap,
/// the order ends when only such clusters are left.
///
/// With N nodes, E edges and S steps (at most about 1,000 at the default batch), it costs:
///
/// | method | cost |
/// |---|---|
/// | `hd`, `random`, `hda`, `dci`, `dciz` | near-linear in E on sparse graphs |
/// | `ci` | a ball for each node that might be among a step's best, and O(radius E) now and then |
/// | `ei` | O(N candidates), and N insertions |
/// | `emd`, `pareto`, `pagerank`, `core`, `corehd` | O(S E) |
/// | `betweenness` | O(S E) for each source |
pub fn order(
    problem: Problem,
    method: Method,
    options: &Options,
    random: &mut Random,
    budget: Budget,
) -> Result<Vec<Node>, Error> {
    let graph = problem.graph;
    options.check(method, graph.layer_count())?;
    let batch = options.batch_for(graph);
    let combine = options.combine;
    let ties = Ties::new(random);
    let rescored =
        |scores: &mut snapshot::Scores| attack(problem, Rescored { scores, ties }, batch, budget);
    let combined = |layers: &[Rows], score: fn(&Rows) -> Vec<f64>| {
        let layers = &layers[combine.layers(graph)];
        Ok(combine.reals(&map_layers(layers.len(), layers[0].len(), |at| score(&layers[at]))))
    };
    let order = match method {
        Method::Random => fixed::attack(problem, fixed::ranking(problem, ties, |_| 0), budget),
        Method::Hd => fixed::attack(problem, fixed::by_degree(problem, combine, ties), budget),
        Method::Hda => attack(problem, AdaptiveDegree::new(combine, ties), batch, budget),
        Method::Ci => {
            let scorer = CollectiveInfluence::new(graph, combine, options.radius, ties, budget);
            attack(problem, scorer, batch, budget)
        }
        Method::Ei => explosive::order(problem, options, random, budget),
        Method::Emd => rescored(&mut |layers| Ok(multidegree::scores(layers))),
        Method::Dci => attack(problem, DuplexInfluence::new(duplex::dci, ties), batch, budget),
        Method::Dciz => attack(problem, DuplexInfluence::new(duplex::dciz, ties), batch, budget),
        Method::Pareto => rescored(&mut |layers| Ok(pareto::scores(layers))),
        Method::Betweenness => {
            let sources = caveat::betweenness_sources(graph, options);
            rescored(&mut |layers| {
                let scores = layers[combine.layers(graph)]
                    .iter()
                    .map(|rows| betweenness::scores(rows, sources, random, budget));
                Ok(combine.reals(&scores.collect::<Result<Vec<_>, _>>()?))
            })
        }
        Method::PageRank => rescored(&mut |layers| combined(layers, pagerank::ranks)),
        Method::Core => rescored(&mut |layers| combined(layers, pareto::core_numbers)),
        Method::CoreHd => attack(problem, CoreDegree { combine, ties }, batch, budget),
    }?;
    budget.report(1.0);
    Ok(order)
}

/// Every unprotected node, in the order in which `hd` with its default settings would take them.
/// Costs O(N log N).
pub fn by_degree(problem: Problem, random: &mut Random) -> Vec<Node> {
    fixed::by_degree(problem, Combine::default(), Ties::new(random))
}
