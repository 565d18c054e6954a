//! `plexcut completions`.

use anyhow::Result;
use clap_complete::Shell;

use crate::{Exit, console};

const EXAMPLES: &str = "\
Examples:
  plexcut completions bash > ~/.local/share/bash-completion/completions/plexcut
  plexcut completions fish > ~/.config/fish/completions/plexcut.fish";

/// Print the script that completes plexcut's commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The shell
    shell: Shell,
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    // The generator panics when a write fails, so it gets a buffer and not the pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::cli(), "plexcut", &mut script);
    console::write(|output| output.write_all(&script))?;
    Ok(Exit::Done)
}
