//! One option: its name, the values that it takes, and its help.

use std::ffi::OsStr;
use std::sync::LazyLock;
use std::time::Duration;

use serde_json::{Value, json};

use super::{Given, List};
use crate::error::listing;
use crate::{Error, MaxCluster, Options, ReadOptions, Result};

/// The description of one option.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    /// Python's keyword and the key in `settings.json`. The flag has dashes for its underscores.
    pub name: &'static str,
    /// The values that it takes.
    pub kind: Kind,
    /// What stands for the value in the help.
    pub value_name: &'static str,
    /// The heading of the help that it is listed under, if not the general one.
    pub heading: Option<&'static str>,
    /// Whether it takes several values.
    pub repeat: Repeat,
    /// Whether the command cannot run without it.
    pub is_required: bool,
    /// Whether the help leaves it out.
    pub is_hidden: bool,
    /// A short flag for it.
    pub short: Option<char>,
    /// Another long flag for it.
    pub alias: Option<&'static str>,
    help: &'static str,
    default: Option<&'static str>,
}

/// The values that a setting takes.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// On or off. Its flag takes no value.
    Switch,
    /// `true` or `false`.
    Bool,
    /// A whole number from the first of these to the second.
    Whole(u64, u64),
    /// A finite number.
    Number,
    /// A time above zero, in seconds.
    Seconds,
    /// A [`MaxCluster`].
    Cap,
    /// What the value is called in an error, and the words to choose from.
    Word(&'static str, &'static [&'static str]),
    /// Any text.
    Text,
    /// Text that this function checks, and turns into the value.
    Parsed(fn(&str) -> Result<Value>),
    /// A file that lists nodes.
    Nodes(NodeList),
    /// `degree`, or a file with a cost for each node.
    Costs,
    /// A file that the command reads for itself.
    Input,
    /// A file or folder that is written.
    Output,
}

impl Kind {
    /// A whole number of 1 or more.
    pub const COUNT: Self = Self::Whole(1, usize::MAX as u64);
}

/// The rules by which a list of nodes is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeList {
    /// Those of [`Network::read_set`](crate::Network::read_set).
    Set,
    /// Those of [`Network::read_protected`](crate::Network::read_protected).
    Protected,
    /// Those of [`Network::read_order`](crate::Network::read_order).
    Order,
}

/// How a setting is given several values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// It has one.
    Never,
    /// Its flag is given again.
    Flag,
    /// Its flag is given again, or its values have commas between them.
    Commas,
}

impl Setting {
    /// A setting that takes one value and need not be given.
    pub const fn new(
        name: &'static str,
        kind: Kind,
        value_name: &'static str,
        help: &'static str,
    ) -> Self {
        Self {
            name,
            kind,
            value_name,
            help,
            heading: None,
            repeat: Repeat::Never,
            is_required: false,
            is_hidden: false,
            short: None,
            alias: None,
            default: None,
        }
    }

    /// A setting that is off unless it is given.
    pub const fn switch(name: &'static str, help: &'static str) -> Self {
        Self::new(name, Kind::Switch, "", help)
    }

    /// The same with other `help`, for a command in which it means something of its own.
    pub const fn with_help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    /// The same under this `heading` of the help.
    pub const fn under(self, heading: &'static str) -> Self {
        Self { heading: Some(heading), ..self }
    }

    /// The same with several values.
    pub const fn repeated(self, repeat: Repeat) -> Self {
        Self { repeat, ..self }
    }

    /// The same where it must be given.
    pub const fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    /// The same, left out of the help.
    pub const fn hidden(self) -> Self {
        Self { is_hidden: true, ..self }
    }

    /// The same with a `short` flag.
    pub const fn with_short(self, short: char) -> Self {
        Self { short: Some(short), ..self }
    }

    /// The same with another long flag.
    pub const fn with_alias(self, alias: &'static str) -> Self {
        Self { alias: Some(alias), ..self }
    }

    /// The same with a default, spelled as its flag's value. A field of [`Options`] or
    /// [`ReadOptions`] has its default from there.
    pub const fn with_default(self, default: &'static str) -> Self {
        Self { default: Some(default), ..self }
    }

    /// The long flag, such as `--max-cluster`.
    pub fn flag(&self) -> String {
        format!("--{}", self.name.replace('_', "-"))
    }

    /// The line of help, which ends with the default if there is one.
    pub fn help(&self) -> String {
        let help = self.help.replace("{formats}", &plexcut_formats::Format::names());
        match self.default_value() {
            _ if help.contains("[default") || self.repeat != Repeat::Never => help,
            Value::String(word) => format!("{help} [default: {word}]"),
            Value::Number(number) => format!("{help} [default: {number}]"),
            _ => help,
        }
    }

    pub(super) fn default_value(&self) -> Value {
        static FIELDS: LazyLock<[Value; 2]> =
            LazyLock::new(|| [json!(Options::default()), json!(ReadOptions::default())]);
        match (self.kind, self.default) {
            (Kind::Switch, _) => json!(false),
            (_, Some(text)) => self.plain(text).expect("a default is a sound value"),
            _ => {
                FIELDS.iter().find_map(|fields| fields.get(self.name)).cloned().unwrap_or_default()
            }
        }
    }

    /// The value that `word` spells. An error gives the cure, and leaves naming the setting to the
    /// front end.
    pub fn parse(&self, word: &OsStr) -> Result<Given> {
        fn file<T>(path: &OsStr) -> List<T> {
            List { name: path.display().to_string(), file: Some(path.into()), values: Vec::new() }
        }
        Ok(match self.kind {
            Kind::Nodes(_) => Given::Nodes(file(word)),
            Kind::Costs if word != "degree" => Given::Amounts(file(word)),
            Kind::Input | Kind::Output => Given::Path(word.into()),
            _ => {
                Given::Plain(self.plain(word.to_str().ok_or(Error::input("give text in UTF-8"))?)?)
            }
        })
    }

    fn plain(&self, text: &str) -> Result<Value> {
        let number = text.parse().ok().filter(|number: &f64| number.is_finite());
        let (value, cure) = match self.kind {
            Kind::Switch | Kind::Bool => {
                (text.parse::<bool>().ok().map(Value::from), "give true or false".to_owned())
            }
            Kind::Whole(least, most) => match text.parse::<u128>() {
                Ok(whole) if whole > most.into() => (None, format!("give at most {most}")),
                whole => (
                    whole
                        .ok()
                        .map(|whole| whole as u64)
                        .filter(|&whole| whole >= least)
                        .map(Value::from),
                    format!("give a whole number of {least} or more"),
                ),
            },
            Kind::Number => (number.map(Value::from), "give a finite number".to_owned()),
            Kind::Seconds => {
                let is_time = |&seconds: &f64| {
                    Duration::try_from_secs_f64(seconds).is_ok_and(|time| !time.is_zero())
                };
                let cure = "give a number of seconds above 0, such as 30 or 0.5";
                (number.filter(is_time).map(Value::from), cure.to_owned())
            }
            Kind::Cap => return Ok(json!(text.parse::<MaxCluster>()?)),
            Kind::Word(noun, words) => (
                words.iter().copied().find(|word| word.eq_ignore_ascii_case(text)).map(Value::from),
                format!("there is no {noun} {text:?}; choose one of {}", listing(words.iter())),
            ),
            Kind::Parsed(parse) => return parse(text),
            _ => return Ok(text.into()),
        };
        value.ok_or_else(|| Error::input(cure))
    }
}
