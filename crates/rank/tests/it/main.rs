//! Removal orders against slow, obvious references.

mod costs;
mod orders;
mod plain;
mod runs;
mod sets;
