//! The examples in the manual.
#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{COMMANDS, Scratch, data, in_repository, stdout};

const EXAMPLE: &str = "datasets/example.csv";

/// The pages whose examples all run, in order, and show their output.
const TRANSCRIPTS: [&str; 3] = ["docs/commands.md", "docs/tutorial.md", "docs/shelby.md"];

fn read(page: &str) -> String {
    fs::read_to_string(in_repository(page)).unwrap()
}

/// The contents of the code blocks in `language`.
fn blocks<'a>(text: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    let all = text.split("```").skip(1).step_by(2);
    all.filter_map(move |block| block.strip_prefix(language).filter(|rest| rest.starts_with('\n')))
}

/// A scratch folder that has the example where the repository has it.
fn checkout() -> Scratch {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path("datasets")).unwrap();
    scratch.write(EXAMPLE, read(EXAMPLE));
    scratch
}

/// What a shell prints for `command`, which must succeed.
fn shell(scratch: &Scratch, page: &str, command: &str) -> String {
    let programs = Path::new(env!("CARGO_BIN_EXE_plexcut")).parent().unwrap().display();
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1; {command}")]).current_dir(scratch.path("."));
    shell.env("PATH", format!("{programs}:{}", std::env::var("PATH").unwrap()));
    let output = shell.output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success(), "{page}: `{command}` failed:\n{printed}");
    printed
}

/// Runs each `$ ` line of the `console` blocks. Each line shown after it, but for `...`, must be
/// printed as it stands, and in order.
fn replay(page: &str, scratch: &Scratch) {
    let text = read(page);
    let examples = blocks(&text, "console").flat_map(|block| block.split("\n$ ").skip(1));
    let examples = Vec::from_iter(examples);
    assert!(examples.len() > 3, "{page} has lost its examples");
    let fault = |example: &str| {
        let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
        let printed = shell(scratch, page, command);
        let mut lines = printed.lines();
        let mut shown = shown.lines().filter(|&line| line != "...");
        let missing = shown.find(|&shown| !lines.any(|line| line == shown))?;
        Some(format!("`{command}` did not print\n{missing}\nbut\n{printed}\n"))
    };
    let faults = String::from_iter(examples.into_iter().filter_map(fault));
    assert!(faults.is_empty(), "{page}:\n{faults}");
}

#[test]
fn the_command_reference_runs() {
    replay(TRANSCRIPTS[0], &checkout());
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn the_tutorial_runs() {
    let scratch = Scratch::new();
    let files = ["celegans", "drosophila"].map(|name| fs::read_dir(data().join(name)).unwrap());
    for file in files.into_iter().flatten().map(Result::unwrap) {
        fs::copy(file.path(), scratch.path(file.file_name().to_str().unwrap())).unwrap();
    }
    replay(TRANSCRIPTS[1], &scratch);
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn the_tutorial_on_shelby_county_runs() {
    let scratch = Scratch::new();
    std::os::unix::fs::symlink(data().join("shelby"), scratch.path("shelby")).unwrap();
    replay(TRANSCRIPTS[2], &scratch);
}

/// The arguments of a line that calls plexcut, directly or through cargo.
fn arguments(line: &str) -> Option<&str> {
    let line = line.strip_prefix("$ ").unwrap_or(line);
    ["plexcut ", "cargo run --release -- "].into_iter().find_map(|call| line.strip_prefix(call))
}

/// A block that names the example is run. Any other needs the reader's files, or hours, so only its
/// flags are checked: they are parsed before a `--help` at the end is.
#[test]
fn the_commands_on_every_other_page_run_or_parse() {
    let pages = ["", "docs/"].into_iter().flat_map(|folder| {
        let files = fs::read_dir(in_repository(folder)).unwrap();
        files.map(move |file| format!("{folder}{}", file.unwrap().file_name().display()))
    });
    for page in pages.filter(|page| page.ends_with(".md") && !TRANSCRIPTS.contains(&&**page)) {
        let (text, scratch) = (read(&page).replace("\\\n", " "), checkout());
        for block in ["sh", "bash", "console"].into_iter().flat_map(|kind| blocks(&text, kind)) {
            for line in block.lines().filter_map(arguments) {
                let is_heavy = line.starts_with("reproduce") || line.starts_with("datasets");
                if block.contains(EXAMPLE) && !is_heavy {
                    shell(&scratch, &page, &format!("plexcut {line}"));
                } else {
                    let flags = line.split(['#', '|', '>', '<', ';', '&']).next().unwrap();
                    // A value that a script fills in cannot be parsed here.
                    if !flags.contains('$') {
                        shell(&scratch, &page, &format!("plexcut {flags} --help"));
                    }
                }
            }
        }
    }
}

#[test]
fn the_command_reference_has_every_flag() {
    let (scratch, page) = (Scratch::new(), read(TRANSCRIPTS[0]));
    for command in COMMANDS {
        let help = stdout(&scratch.run(&format!("{command} --help")).success());
        let words = help.split(|c: char| !(c.is_alphanumeric() || c == '-'));
        for flag in words.filter(|word| word.starts_with("--")) {
            assert!(page.contains(flag), "the reference lacks {command}'s {flag}");
        }
    }
}

#[test]
fn the_command_reference_has_every_key() {
    let (scratch, page) = (Scratch::new(), read(TRANSCRIPTS[0]));
    scratch.write("list.txt", "hub\n");
    for line in [
        "dismantle bow.csv --prove",
        "attack bow.csv --budget 1",
        "defend bow.csv --harden 1 --budget 1",
        "compare bow.csv",
        "rank bow.csv",
        "methods bow.csv",
        "percolate bow.csv --samples 2 --all-views",
        "verify bow.csv --set list.txt",
        "explain bow.csv --set list.txt",
        "stability bow.csv --replicas 2",
        "info bow.csv",
        "curve bow.csv --order list.txt",
        "convert bow.csv -o bow.plex",
    ] {
        let report = scratch.json(line);
        let objects = [&report, &report["views"][0], &report["methods"][0], &report["layers"][0]];
        for (key, _) in objects.into_iter().filter_map(|object| object.as_object()).flatten() {
            assert!(page.contains(&format!("`{key}`")), "the reference lacks {key} of `{line}`");
        }
    }
}
