//! Ctrl-C and kills.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use serde_json::Value;

use crate::support::Scratch;

fn checkpoints(scratch: &Scratch, out: &str) -> usize {
    let files =
        std::fs::read_dir(scratch.path(out).join("checkpoints")).into_iter().flatten().flatten();
    files
        .filter(|file| file.path().extension().is_some_and(|extension| extension == "json"))
        .count()
}

/// Presses Ctrl-C once the search has begun, and gives the exit code and both outputs.
fn interrupt(scratch: &Scratch, line: &str) -> (Option<i32>, String, String) {
    let mut command = scratch.command(&format!("{line} --json"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut notes = BufReader::new(child.stderr.take().unwrap());
    // The line on how the file was read is the last before the search.
    let mut said = String::new();
    while !said.contains("er.plex") {
        assert_ne!(notes.read_line(&mut said).unwrap(), 0, "{said}");
    }
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let output = child.wait_with_output().unwrap();
    notes.read_to_string(&mut said).unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap(), said)
}

#[test]
fn ctrl_c_gives_a_checked_set_marked_as_interrupted() {
    let scratch = Scratch::with_duplex(300);
    let (code, printed, _) =
        interrupt(&scratch, "dismantle er.plex --method sa --beta-step 1e-12 --out out");
    assert_eq!(code, Some(130));
    assert_eq!(printed.parse::<Value>().unwrap()["interrupted"], true);
    scratch.run("verify er.plex --set out/set.txt").success();
    assert_eq!(checkpoints(&scratch, "out"), 0, "an unfinished replica was kept");
}

#[test]
fn ctrl_c_says_when_there_is_no_set_yet() {
    let scratch = Scratch::with_duplex(30_000);
    let (code, printed, said) = interrupt(&scratch, "dismantle er.plex --method emd --batch 1");
    assert_eq!((code, printed.as_str()), (Some(130), ""));
    assert!(said.contains("interrupted before there was a set"), "{said}");
}

#[test]
fn ctrl_c_gives_the_samples_so_far_or_says_that_there_are_none() {
    let scratch = Scratch::with_duplex(300);
    let (code, printed, said) = interrupt(&scratch, "percolate er.plex --samples 1000000000");
    assert_eq!(code, Some(130));
    match printed.parse::<Value>() {
        Ok(report) => {
            assert!(said.contains(&format!("interrupted after {} of", report["samples"])))
        }
        Err(_) => assert!(said.contains("interrupted before there was a sample"), "{said}"),
    }
}

/// Kills `child` a seeded random while after it has finished another replica.
fn kill_at_random(mut child: Child, moment: impl Hash, finished: impl Fn() -> usize) {
    let before = finished();
    while finished() == before && child.try_wait().unwrap().is_none() {
        sleep(Duration::from_micros(200));
    }
    let mut hasher = DefaultHasher::new();
    moment.hash(&mut hasher);
    sleep(Duration::from_micros(hasher.finish() % 20_000));
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_run_killed_at_random_moments_goes_on_to_the_uninterrupted_answer() {
    let scratch = Scratch::with_duplex(300);
    for (out, line, files) in [
        (
            "a",
            "dismantle er.plex --method hda --reinsert --replicas 60",
            ["set.txt", "frequencies.csv"],
        ),
        ("b", "dismantle er.plex --effort fast --replicas 10", ["set.txt", "frequencies.csv"]),
        (
            "c",
            "compare er.plex --method sa --beta-step 1e-3 --replicas 10",
            ["views.csv", "frequencies.csv"],
        ),
        ("d", "rank er.plex --method ci --replicas 20", ["order.txt", "curve.csv"]),
    ] {
        scratch.run(&format!("{line} --out whole")).success();
        let line = format!("{line} --out {out}");
        for round in 0..5 {
            let child =
                scratch.command(&line).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
            kill_at_random(child, (out, round), || checkpoints(&scratch, out));
        }
        assert!(scratch.json(&line)["notes"].to_string().contains("earlier run"));
        for file in files {
            assert_eq!(
                scratch.read(&format!("{out}/{file}")),
                scratch.read(&format!("whole/{file}")),
                "{line}"
            );
        }
    }
}
