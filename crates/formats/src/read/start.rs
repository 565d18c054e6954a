//! The start of a file, by which its format is recognised.

use std::cell::OnceCell;

use plexcut_input::{Result, Source, Text, escape::is_padding};

use super::table::Head;

/// How many lines are looked at.
const LINES: usize = 200;

pub(crate) struct Start<'a> {
    pub(super) source: &'a Source,
    bytes: Vec<u8>,
    /// The first lines that hold anything, trimmed. There are none until it is decoded.
    lines: Vec<String>,
    head: OnceCell<Option<Head>>,
}

impl<'a> Start<'a> {
    pub(super) fn of(source: &'a Source) -> Result<Self> {
        Ok(Self { source, bytes: source.bytes(16)?, lines: Vec::new(), head: OnceCell::new() })
    }

    /// Takes the file for text. Fails if it is none, or is empty.
    pub(super) fn decode(&mut self) -> Result<()> {
        let text = Text::open(self.source)?;
        let lines = text.start().split(['\n', '\r']).map(|line| line.trim_matches(is_padding));
        self.lines = lines.filter(|line| !line.is_empty()).take(LINES).map(Into::into).collect();
        match self.lines.is_empty() && text.start().len() < 1000 {
            true => Err(self.source.error("the file is empty")),
            false => Ok(()),
        }
    }

    pub(crate) fn opens_with(&self, magic: &[u8]) -> bool {
        self.bytes.starts_with(magic)
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = &str> + Clone {
        self.lines.iter().map(String::as_str)
    }

    /// The lines that do not start with `#` or `%`.
    pub(super) fn uncommented(&self) -> impl Iterator<Item = &str> + Clone {
        self.lines().filter(|line| !line.starts_with(['#', '%']))
    }

    /// The top of the file as a table, unless that cannot be read.
    pub(super) fn head(&self) -> Option<&Head> {
        self.head.get_or_init(|| Head::read(self.source).ok()).as_ref()
    }

    /// The first line, or nothing.
    pub(super) fn first(&self) -> &str {
        self.lines().next().unwrap_or_default()
    }
}
