//! Tests of the search crate.

mod budget;
mod subproblem;
