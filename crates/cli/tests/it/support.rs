//! A scratch folder to run the command in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use assert_cmd::assert::{Assert, OutputAssertExt};
use serde_json::Value;

/// Two triangles that share the node `hub`, in both layers. Without `hub`, two pairs are left.
pub(crate) const BOW_TIE: &str = "from,to,layer
a,b,rail\nb,hub,rail\nhub,a,rail\nhub,c,rail\nc,d,rail\nd,hub,rail
a,b,road\nb,hub,road\nhub,a,road\nhub,c,road\nc,d,road\nd,hub,road\n";

/// The commands that work on a network.
pub(crate) const COMMANDS: [&str; 15] = [
    "dismantle",
    "attack",
    "defend",
    "compare",
    "rank",
    "methods",
    "percolate",
    "verify",
    "explain",
    "curve",
    "info",
    "convert",
    "generate",
    "shuffle",
    "stability",
];

pub(crate) struct Scratch(tempfile::TempDir);

impl Scratch {
    /// A folder that holds [`BOW_TIE`] as `bow.csv`.
    pub(crate) fn new() -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        scratch.write("bow.csv", BOW_TIE);
        scratch
    }

    /// As [`Self::new`], with a random duplex of `size` nodes as `er.plex`.
    pub(crate) fn with_duplex(size: usize) -> Self {
        let scratch = Self::new();
        scratch.run(&format!("generate er --size {size} --mean-degree 5 -o er.plex")).success();
        scratch
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The command with the words of `line`. `$DATA` in a word stands for [`data`].
    pub(crate) fn command(&self, line: &str) -> Command {
        let data = std::env::var("PLEXCUT_DATA").unwrap_or_default();
        let mut command = Command::new(env!("CARGO_BIN_EXE_plexcut"));
        command.current_dir(self.0.path());
        command.args(line.split_whitespace().map(|word| word.replace("$DATA", &data)));
        command
    }

    pub(crate) fn run(&self, line: &str) -> Assert {
        self.command(line).assert()
    }

    /// The object that `line` prints with `--json`. It must succeed.
    pub(crate) fn json(&self, line: &str) -> Value {
        parse(&self.run(&format!("{line} --json")).success())
    }

    /// Checks that `line` exits 2 with a message that holds each of `words`.
    pub(crate) fn refuses(&self, line: &str, words: &[&str]) {
        let message = stderr(&self.run(line).code(2));
        for word in words {
            assert!(message.contains(word), "`{line}` did not say {word:?}:\n{message}");
        }
    }
}

pub(crate) fn parse(run: &Assert) -> Value {
    serde_json::from_slice(&run.get_output().stdout).unwrap()
}

pub(crate) fn stdout(run: &Assert) -> String {
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

pub(crate) fn stderr(run: &Assert) -> String {
    String::from_utf8(run.get_output().stderr.clone()).unwrap()
}

pub(crate) fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

/// The folder of real networks. A test that asks for it is marked as ignored, and fails without it.
pub(crate) fn data() -> PathBuf {
    std::env::var_os("PLEXCUT_DATA").expect("PLEXCUT_DATA is set").into()
}

/// A path from the root of the repository.
pub(crate) fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}
