//! The harness, as the command uses it.

mod catalogue;
mod reproduce;
mod support;
