//! The command line as it was typed, to be printed again, perhaps with other flags.

use std::ffi::OsString;
use std::fmt;
use std::sync::OnceLock;

static TYPED: OnceLock<Vec<String>> = OnceLock::new();

/// Keeps `args`, of which the first is the program's name. Under Python they are not the process's.
pub(crate) fn remember(args: &[OsString]) {
    TYPED.get_or_init(|| args.iter().skip(1).map(|word| word.display().to_string()).collect());
}

/// The words after the program's name. It displays as a line for a shell.
#[derive(Clone)]
pub(crate) struct Invocation(Vec<String>);

impl Invocation {
    pub(crate) fn typed() -> Self {
        Self(TYPED.get().cloned().unwrap_or_default())
    }

    /// The same with the command `new` in place of `old`.
    pub(crate) fn with_command(mut self, old: &str, new: &str) -> Self {
        if let Some(word) = self.0.iter_mut().find(|word| *word == old) {
            new.clone_into(word);
        }
        self
    }

    /// The same without `flag`, which is one that takes a value.
    pub(crate) fn without(mut self, flag: &str) -> Self {
        let is_it = |word: &String| word.split('=').next() == Some(flag);
        while let Some(at) = self.0[..self.end_of_flags()].iter().position(is_it) {
            if self.0.remove(at) == flag {
                self.0.remove(at);
            }
        }
        self
    }

    /// The same without `flag`, which takes no value.
    pub(crate) fn without_switch(mut self, flag: &str) -> Self {
        self.0.retain(|word| word != flag);
        self
    }

    /// The same with `value` as the only one of `flag`.
    pub(crate) fn with(self, flag: &str, value: impl fmt::Display) -> Self {
        let (mut new, value) = (self.without(flag), value.to_string());
        let words = match value.starts_with('-') {
            true => vec![format!("{flag}={value}")],
            false => vec![flag.to_owned(), value],
        };
        let end = new.end_of_flags();
        new.0.splice(end..end, words);
        new
    }

    fn end_of_flags(&self) -> usize {
        self.0.iter().position(|word| word == "--").unwrap_or(self.0.len())
    }
}

impl fmt::Display for Invocation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("plexcut")?;
        self.0.iter().try_for_each(|word| write!(formatter, " {}", quoted(word)))
    }
}

/// `word` as a shell must be given it.
pub(crate) fn quoted(word: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_-+=.,:/@%".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else if cfg!(windows) {
        format!("\"{}\"", word.replace('"', "\"\""))
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn flags_are_replaced_in_either_spelling_and_words_are_quoted() {
        let typed = "compare --layers a --seed 2 --layers=b --view=aggregate -- --layers";
        let typed = Invocation(typed.split(' ').map(String::from).collect());
        let next = typed.with_command("compare", "rank").without("--view");
        assert_eq!(
            next.clone().with("--layers", "it's,$x").to_string(),
            r"plexcut rank --seed 2 --layers 'it'\''s,$x' -- --layers"
        );
        assert!(next.with("--layers", "-1,2").to_string().contains(" --layers=-1,2 -- "));
    }
}
