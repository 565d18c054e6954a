//! Finds the fewest nodes whose loss breaks a multiplex network into small mutual clusters.
//!
//! A *multiplex* is one set of nodes with several layers of edges. A *mutual cluster* is a maximal
//! set of nodes that is connected in every layer using only its own nodes. To *dismantle* a network
//! is to remove nodes until no mutual cluster is above a *cap*, by default the square root of the
//! number of nodes (Osat, Faqeeh and Radicchi, Nature Communications 8, 1540, 2017).
//!
//! ```
//! use plexcut::{Model, Network, Options};
//!
//! let network = Network::generate(&Model::er(200, 5.0), 1)?;
//! let result = plexcut::dismantle(&network, &Options::default())?;
//! for &node in result.removed() {
//!     println!("{}", network.name(node));
//! }
//! assert!(plexcut::mutual_clusters(&network, result.removed())?[0].len() <= 14);
//! # Ok::<(), plexcut::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | get a network | [`Network::read`], [`Network::from_edges`], [`Network::generate`], [`Ensemble`] |
//! | choose among many layers | [`info`] |
//! | find a small set | [`dismantle`] |
//! | see what one layer or the aggregate would have told you | [`compare`] |
//! | find the worst loss of k nodes, or what to protect | [`attack`], [`defend`] |
//! | remove edges in place of nodes | [`Options::remove`], [`Network::edge`], [`edge_curve`] |
//! | study separate networks, sources and demand | [`ReadOptions::dependencies`], [`Network::from_networks`], [`service`] |
//! | find a removal order | [`rank`] |
//! | see what random failure does | [`percolate`] |
//! | build a method of your own | [`Growth`] |
//! | examine a set or an order of your own | [`verify`], [`curve`], [`mutual_clusters`] |
//! | see why a set breaks the network | [`explain`] |
//! | see how far a set can be trusted | [`stability`], [`Network::shuffled`] |
//! | spread replicas over machines | [`run_replicas`], [`merge_replicas`] |
//!
//! Every set is checked, by code that shares nothing with the method that found it, before it is
//! returned. Work runs on rayon's current pool, and one seed gives one answer at any thread count.
//! Nothing here prints: what a user should know is in a result's `notes`.

mod annealing;
mod assess;
mod attack;
mod checkpoint;
mod choices;
mod compare;
mod control;
mod costs;
mod curve;
mod damage;
mod defend;
mod dismantle;
mod edge_views;
mod edges;
mod ensemble;
mod error;
mod examine;
mod explain;
mod files;
mod growth;
mod info;
mod job;
mod method;
mod model;
mod network;
mod options;
mod percolate;
mod rank;
mod replicas;
#[doc(hidden)]
pub mod scenario;
mod search;
mod select;
#[doc(hidden)]
pub mod settings;
mod shuffle;
mod stability;
mod supply;
#[cfg(test)]
mod tests;

pub use assess::{Assessment, OwnOrder, Spread, assess, assess_each, assess_over};
pub use attack::{Attack, Attacks, attack};
pub use choices::{Combine, Effort, Failure, MaxCluster, NodeRule, Removal, View};
pub use compare::{Comparison, StandardErrors, ViewReport, compare};
pub use control::Control;
pub use costs::Costs;
pub use curve::{Curve, curve, edge_curve};
pub use damage::{Budget, Measure};
pub use defend::{Defence, Defences, defend};
pub use dismantle::{Dismantling, dismantle, merge_replicas};
#[doc(hidden)]
pub use edge_views::EdgeView;
pub use ensemble::Ensemble;
pub use error::{Error, ErrorKind, Result};
pub use examine::{Verdict, mutual_clusters, verify};
pub use explain::{Explanation, Round, explain};
pub use files::{Listed, ReadOptions};
pub use growth::Growth;
pub use info::{Combination, Info, LayerInfo, info};
pub use method::Method;
pub use model::Model;
pub use network::Network;
pub use options::Options;
pub use percolate::{Percolation, SampleBatch, Sampling, merge_samples, percolate, run_samples};
pub use rank::{Ranking, rank};
pub use replicas::{EngineTrace, Replica, replicas_per_batch, run_replicas};
pub use shuffle::{Keep, LayerPair};
pub use stability::{Condition, ConditionReport, Stability, Trial, Trials, stability};
pub use supply::{Cause, NetworkService, Outage, Service, service, service_curve};

/// A node's position in one [`Network`], from 0 up. It is not the node's id.
pub type Node = u32;

/// An edge's position in one [`Network`], from 0 up: first those of [`Network::edges`] for the first
/// layer, then those for the second, and so on. [`Network::edge`] tells its layer and ends.
pub type Edge = u32;
