//! The library, through its public interface.

mod golden;
mod golden_auto;
mod network;
mod runs;
mod supply;
