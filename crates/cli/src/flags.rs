//! Flags, made from the rows that describe the settings.

mod network;

use std::ffi::OsStr;
use std::path::PathBuf;

use clap::builder::{OsStringValueParser, PossibleValue, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, ValueHint};
use plexcut::settings::{Given, Kind, Repeat, Setting, Settings};

use crate::commands::methods::graphs::MODEL;
pub(crate) use network::NetworkFlags;

/// `command` with the arguments that name a network, `--json`, and a flag for each of `settings`.
pub(crate) fn declare(command: clap::Command, settings: &Settings) -> clap::Command {
    let paths = Arg::new("paths")
        .help(
            "A file, folder or archive, or - for standard input. Several files are one layer each",
        )
        .value_name("NETWORK")
        .value_parser(clap::value_parser!(PathBuf))
        .action(ArgAction::Append)
        .num_args(1..);
    let paths = match settings.row(MODEL.name) {
        Some(model) => paths.required_unless_present(model.name).conflicts_with(model.name),
        None => paths.required(true),
    };
    let json = Arg::new("json")
        .help("Print one JSON object, with notes on standard error")
        .long("json")
        .action(ArgAction::SetTrue)
        .display_order(800);
    command.args([paths, json]).args(settings.iter().map(|(row, _)| flag(row)))
}

/// What the user gave for the arguments of [`declare`].
pub(crate) fn collect(
    matches: &ArgMatches,
    rows: &Settings,
) -> plexcut::Result<(NetworkFlags, Settings)> {
    let (settings, paths) = (given(matches, rows), matches.get_many("paths").into_iter().flatten());
    Ok((
        NetworkFlags::new(paths.cloned().collect(), matches.get_flag("json"), &settings)?,
        settings,
    ))
}

/// What the user gave for the [`flag`] of each of `rows`.
pub(crate) fn given(matches: &ArgMatches, rows: &Settings) -> Settings {
    let mut settings = rows.clone();
    for (row, _) in rows.iter() {
        let values = match row.kind {
            Kind::Switch => {
                Vec::from_iter(matches.get_flag(row.name).then_some(Given::Plain(true.into())))
            }
            _ => matches.get_many(row.name).into_iter().flatten().cloned().collect(),
        };
        settings.set(*row, values);
    }
    settings
}

pub(crate) fn flag(row: &Setting) -> Arg {
    let flag = Arg::new(row.name)
        // clap keeps only static names, and the flags are made once or twice in a process.
        .long(&*row.name.replace('_', "-").leak())
        .short(row.short)
        .hide(row.is_hidden)
        .aliases(row.alias)
        .help(row.help())
        .help_heading(row.heading)
        .required(row.is_required);
    let hint = match row.kind {
        Kind::Switch => return flag.action(ArgAction::SetTrue),
        Kind::Nodes(_) | Kind::Costs | Kind::Input | Kind::Output => ValueHint::AnyPath,
        _ => ValueHint::Unknown,
    };
    flag.value_name(row.value_name)
        .value_parser(Parser(*row))
        .value_hint(hint)
        .action(if row.repeat == Repeat::Never { ArgAction::Set } else { ArgAction::Append })
        .value_delimiter((row.repeat == Repeat::Commas).then_some(','))
        // A negative number then gets the setting's own error, and is not taken for a flag.
        .allow_negative_numbers(true)
}

/// Parses a value by its row, and lists the row's words for help and completions.
#[derive(Clone)]
struct Parser(Setting);

impl TypedValueParser for Parser {
    type Value = Given;

    fn parse_ref(
        &self,
        command: &clap::Command,
        flag: Option<&Arg>,
        word: &OsStr,
    ) -> Result<Given, clap::Error> {
        let row = self.0;
        OsStringValueParser::new()
            .try_map(move |word| row.parse(&word))
            .parse_ref(command, flag, word)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let words = match self.0.kind {
            Kind::Word(_, words) => words,
            Kind::Bool => &["true", "false"],
            _ => return None,
        };
        Some(Box::new(words.iter().map(PossibleValue::new)))
    }
}
