//! Tests of the baselines, and of the tools that keep and judge results.

mod baselines;
mod laws;
mod published;
mod records;
mod tools;
