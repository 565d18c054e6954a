//! The command, end to end.

mod attack;
mod bad_input;
mod contract;
mod docs;
mod edges;
mod explain;
#[cfg(unix)]
mod interruption;
mod out;
mod percolate;
mod real_data;
mod reproduce;
mod study;
mod supply;
mod support;
