//! Results as JSON.

use std::io::{self, Write};

use anyhow::Result;
use plexcut::{Network, Node};
use serde::{Serialize, Serializer};

use crate::console;

/// Prints `value` as one line on standard output.
pub(crate) fn print(value: &impl Serialize) -> Result<()> {
    console::write(|output| write(output, value))
}

/// Writes `value` as one line.
pub(crate) fn write(output: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *output, NoControlCodes))?;
    writeln!(output)
}

/// Also escapes the control codes that JSON lets through, since a terminal may be the reader.
struct NoControlCodes;

impl serde_json::ser::Formatter for NoControlCodes {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        output: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let mut start = 0;
        for (at, code) in text.char_indices().filter(|(_, character)| character.is_control()) {
            write!(output, "{}\\u{:04x}", &text[start..at], code as u32)?;
            start = at + code.len_utf8();
        }
        output.write_all(&text.as_bytes()[start..])
    }
}

/// Nodes as a list of strings. They are written one by one, as there may be millions.
pub(crate) struct Nodes {
    network: Network,
    nodes: Vec<Node>,
    spell: fn(&Network, Node) -> &str,
}

impl Nodes {
    /// The ids of `nodes`.
    pub(crate) fn ids(network: &Network, nodes: &[Node]) -> Self {
        Self { network: network.clone(), nodes: nodes.to_vec(), spell: Network::id }
    }

    /// The names of `nodes`, if any differs from its id.
    pub(crate) fn names(network: &Network, nodes: &[Node]) -> Option<Self> {
        let is_named = nodes.iter().any(|&node| network.name(node) != network.id(node));
        is_named.then(|| Self { spell: Network::name, ..Self::ids(network, nodes) })
    }
}

impl std::ops::Deref for Nodes {
    type Target = [Node];

    fn deref(&self) -> &[Node] {
        &self.nodes
    }
}

impl Serialize for Nodes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.nodes.iter().map(|&node| (self.spell)(&self.network, node)))
    }
}

/// A cost or a bound. It is written as an integer where it is one, as a count of nodes is.
#[derive(Clone, Copy)]
pub(crate) struct Amount(pub(crate) f64);

impl Serialize for Amount {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 as u64 {
            // From 2⁵³ up every float is whole, and its last digits mean nothing.
            whole if whole as f64 == self.0 && whole < 1 << 53 => serializer.serialize_u64(whole),
            _ => serializer.serialize_f64(self.0),
        }
    }
}
