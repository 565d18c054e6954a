//! Tests of the search crate.

mod budget;
mod race;
mod subproblem;
