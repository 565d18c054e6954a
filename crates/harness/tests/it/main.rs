//! The harness, as the command uses it.

mod fetch;
mod reproduce;
mod support;
