//! Tests of the readers and writers.

mod bundles;
mod common;
mod cures;
mod declared;
mod graphs;
mod inputs;
mod limits;
mod lists;
mod matrices;
mod mutation;
mod notes;
mod output;
mod round_trip;
mod samples;
mod saved;
mod structured;
mod tables;
