//! `reproduce` and `datasets` as separate processes: killed, sharded, and fetching from loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use assert_cmd::assert::{Assert, OutputAssertExt};

use crate::support::{Scratch, data, in_repository, stderr, stdout};

const FIGURE: &str = "reproduce fig2 --scale quick --size 80";
const NUMBERS: &str = "results/quick-size80/fig2.csv";

fn numbers_of_one_process() -> String {
    let scratch = Scratch::new();
    scratch.run(FIGURE).success();
    scratch.read(NUMBERS)
}

fn has_a_stored_run(scratch: &Scratch) -> bool {
    let methods = fs::read_dir(scratch.path("results/runs")).into_iter().flatten().flatten();
    let mut files = methods.flat_map(|method| fs::read_dir(method.path())).flatten().flatten();
    files.any(|file| file.path().extension().is_some_and(|extension| extension == "json"))
}

#[test]
fn a_killed_figure_goes_on_to_the_same_numbers() {
    let scratch = Scratch::new();
    let estimate = || stdout(&scratch.run(&format!("{FIGURE} --estimate")).success());
    assert!(estimate().contains("64 of 64 runs") && !scratch.path("results").exists());

    let mut command = scratch.command(&format!("{FIGURE} --threads 1"));
    let mut child = command.stdout(Stdio::null()).spawn().unwrap();
    while !has_a_stored_run(&scratch) {
        assert_eq!(child.try_wait().unwrap(), None, "it ended with no run stored");
        thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();

    assert!(!estimate().contains("64 of 64 runs"));
    scratch.run(&format!("{FIGURE} --threads 2")).success();
    assert_eq!(scratch.read(NUMBERS), numbers_of_one_process());
}

#[cfg(unix)]
#[test]
fn the_slurm_script_makes_shards_that_combine_into_the_same_figure() {
    let scratch = Scratch::new();
    let job = || {
        let mut job = Command::new("bash");
        job.arg(in_repository("scripts/reproduce.sbatch")).args(["fig2", "--size", "80"]);
        job.current_dir(scratch.path("")).env_remove("SLURM_ARRAY_TASK_ID");
        job.envs([("PLEXCUT", env!("CARGO_BIN_EXE_plexcut")), ("SCALE", "quick")]);
        job
    };
    // As `sbatch --array=0,2,4` sets them.
    let array = [("MIN", "0"), ("MAX", "4"), ("STEP", "1"), ("COUNT", "3")];
    let tasks = ["0", "2", "4"].map(|id| {
        let variables = array.into_iter().chain([("ID", id)]);
        let variables = variables.map(|(name, value)| (format!("SLURM_ARRAY_TASK_{name}"), value));
        job().envs(variables).stdout(Stdio::null()).spawn().unwrap()
    });
    assert_eq!(tasks.map(|mut task| task.wait().unwrap().code()), [Some(0); 3]);
    assert!(!scratch.path(NUMBERS).exists());

    assert!(stdout(&job().assert().success()).starts_with("No run is left to make"));
    assert_eq!(scratch.read(NUMBERS), numbers_of_one_process());
}

#[test]
fn a_request_that_cannot_be_met_is_refused_before_any_work() {
    let scratch = Scratch::new();
    scratch.refuses("reproduce fig6", &["fig5", "table1"]);
    scratch.refuses("reproduce fig5 --scale large", &["no large form", "standard"]);
    scratch.refuses("reproduce table1 --size 100", &["leave out --size"]);
    scratch.refuses("reproduce fig2 --size 3", &["--size"]);
    for shard in ["0/4", "5/4", "2", "1/0"] {
        scratch.refuses(&format!("reproduce fig2 --shard {shard}"), &["I from 1 to N"]);
    }
    scratch.refuses("reproduce fig2 --out bow.csv", &["bow.csv"]);
    scratch.refuses("datasets list worm", &["worm", "celegans"]);
    assert!(!scratch.path("results").exists());
}

/// Runs `line` on a machine whose only data is the scratch folder's cache.
fn without_own_data(scratch: &Scratch, line: &str) -> Assert {
    scratch.command(line).env_remove("PLEXCUT_DATA").env("PLEXCUT_CACHE", "cache").assert()
}

/// Answers `requests` requests on loopback, each with the `content` of its path. Gives the address.
fn serve(requests: usize, content: impl Fn(&str) -> Vec<u8> + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for mut stream in listener.incoming().take(requests).map(Result::unwrap) {
            let lines = BufReader::new(&stream).lines().map(Result::unwrap);
            let request = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
            let body = content(&request[0].split(' ').nth(1).unwrap()[1..]);
            let head = format!("Content-Length: {}\r\nConnection: close", body.len());
            write!(stream, "HTTP/1.1 200 OK\r\n{head}\r\n\r\n").unwrap();
            stream.write_all(&body).unwrap();
        }
    });
    address
}

#[test]
fn a_mirror_with_other_content_leaves_the_cache_empty() {
    let scratch = Scratch::new();
    let mirror = serve(1, |_| vec![b'1'; 189]);
    let fetch = without_own_data(&scratch, &format!("datasets fetch arxiv --mirror {mirror}"));
    assert!(stderr(&fetch.code(2)).contains("checksum"));
    assert!(!scratch.path("cache").exists());
    let list = stdout(&without_own_data(&scratch, "datasets list arxiv").success());
    assert!(list.contains("not here") && list.contains("ODbL"), "{list}");
}

#[test]
fn a_figure_without_its_data_says_how_to_fetch_it() {
    let run = without_own_data(&Scratch::new(), "reproduce fig5 --scale quick --out map");
    assert!(stderr(&run.code(2)).contains("`plexcut datasets fetch us-air`"));
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn fetched_data_makes_the_figure_that_asked_for_it() {
    let (scratch, data) = (Scratch::new(), data());
    let mirror = serve(2, move |path| fs::read(data.join(path)).unwrap());
    // The second fetch needs no server.
    for _ in 0..2 {
        without_own_data(&scratch, &format!("datasets fetch us-air --mirror {mirror}")).success();
    }
    without_own_data(&scratch, "reproduce fig5 --scale quick --out map").success();
    assert!(scratch.read("map/fig5.svg").contains("ATL"));
}

#[test]
fn the_manual_has_every_flag_and_the_justfile_every_figure() {
    let scratch = Scratch::new();
    let read = |path| fs::read_to_string(in_repository(path)).unwrap();
    let (page, justfile) = (read("docs/reproduce.md"), read("justfile"));
    for command in ["reproduce", "datasets fetch"] {
        let help = stdout(&scratch.run(&format!("{command} -h")).success());
        let words = help.split(|c: char| !(c.is_alphanumeric() || c == '-'));
        for flag in words.filter(|word| word.starts_with("--") && *word != "--help") {
            assert!(page.contains(flag), "docs/reproduce.md lacks {flag}");
        }
    }
    for figure in plexcut_harness::Figure::ALL {
        assert!(page.contains(&format!("`{}`", figure.id)), "{}", figure.id);
        assert!(justfile.contains(&format!("\nreproduce-{} ", figure.id)), "{}", figure.id);
    }
}
