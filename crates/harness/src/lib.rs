//! The figures and the table of Osat, Faqeeh and Radicchi, "Optimal percolation on multiplex
//! networks" (Nature Communications 8, 1540, 2017), made again at any scale.
//!
//! This crate is internal to plexcut, and its interface may change in any release. Use it through
//! `plexcut reproduce` and `plexcut datasets`.
//!
//! `figures` declares each figure as a *study* with its settings. A study lists *jobs*: replicas of
//! one solver on one view of one network. `runner` makes the replicas that the `store` lacks, and
//! the study then turns them into numbers, a picture and *checks* against the published values.
//! Each figure leaves a `record`, and the `verdict` is written from the records alone.

mod bounded;
mod catalogue;
mod cost;
mod error;
mod figures;
mod job;
mod published;
mod record;
mod reproduce;
mod runner;
mod scale;
mod store;
mod study;
mod usage;
mod verdict;

pub use catalogue::{Catalogue, DataFile, DataSet, Library, Presence};
pub use error::Error;
pub use figures::Figure;
pub use reproduce::{Estimate, Event, Reproduction, Request};
pub use runner::Shard;
pub use scale::{Scale, Setting};

type Result<T> = std::result::Result<T, Error>;
