//! Bad input exits 2, with a message that names the fault and its cure.

use std::process::Stdio;

use crate::support::Scratch;

#[test]
fn bad_files() {
    let scratch = Scratch::new();
    scratch.refuses("info missing.csv", &["missing.csv"]);
    scratch.write("empty.edges", "");
    scratch.refuses("dismantle empty.edges", &["empty.edges"]);
    scratch.write("short.csv", "from,to,layer\na,b,rail\nc\nb,c,road\n");
    scratch.refuses("dismantle short.csv", &["short.csv", "line 3"]);
    scratch.write("apart.csv", "from,to,layer\na,b,rail\nc,d,road\n");
    scratch.refuses("dismantle apart.csv --nodes shared", &["no node", "--nodes all"]);
}

#[test]
fn a_damaged_plex_file_is_refused() {
    let scratch = Scratch::with_duplex(50);
    let sound = std::fs::read(scratch.path("er.plex")).unwrap();
    for at in (8..sound.len()).step_by(sound.len() / 7) {
        let mut changed = sound.clone();
        changed[at] ^= 1;
        for damaged in [&changed, &sound[..at]] {
            scratch.write("damaged.plex", damaged);
            scratch.refuses("dismantle damaged.plex", &["damaged.plex"]);
        }
    }
}

#[test]
fn bad_flags() {
    let scratch = Scratch::new();
    for (flags, word) in [
        ("--layers air", "the layers are rail, road"),
        ("--layers rail,rail", "twice"),
        ("--view layer:1", "the layers are rail, road"),
        ("--view layers", "layer:NAME"),
        ("--nodes some", "shared"),
        ("--method best", "pareto"),
        ("--effort max", "strong"),
        ("--format word", "graphml"),
        ("--max-cluster 0", "1 or more"),
        ("--max-cluster -3", "1 or more"),
        ("--max-cluster 0.5", "1%"),
        ("--max-cluster 120%", "100%"),
        ("--replicas 0", "--replicas"),
        ("--replicas 99999999999", "--replicas"),
        ("--threads 0", "--threads"),
        ("--seed -1", "--seed"),
        ("--time-limit 0", "--time-limit"),
        ("--time-limit nan", "--time-limit"),
        ("--method sa --beta-step 0", "beta step"),
        ("--method sa --beta-step nan", "--beta-step"),
        ("--method hd --combine layer:air", "the layers are rail, road"),
        ("--method dci --view aggregate", "two layers"),
    ] {
        scratch.refuses(&format!("dismantle bow.csv {flags}"), &[word]);
    }
    scratch.refuses("compare bow.csv --view aggregate", &["--view"]);
    scratch.refuses("compare bow.csv --layers rail", &["one layer"]);
    scratch.refuses("compare bow.csv --method dci", &["aggregate", "two layers"]);
}

#[test]
fn bad_models() {
    let scratch = Scratch::new();
    for (flags, word) in [
        ("er --size 0 --mean-degree 0", "size"),
        ("er --size 10 --mean-degree 10", "from 0 to 9"),
        ("er --size 10 --mean-degree nan", "finite"),
        ("er --size 10 --mean-degree 2 --alpha 0.5", "only for relabel"),
        ("relabel --size 10 --mean-degree 2", "--alpha"),
        ("relabel --size 10 --mean-degree 2 --alpha 2", "from 0 to 1"),
        ("scale-free --size 10 --mean-degree 2 --exponent 2", "above 2"),
    ] {
        scratch.refuses(&format!("generate {flags} -o made.csv"), &[word]);
    }
    assert!(!scratch.path("made.csv").exists());
}

#[test]
fn bad_lists() {
    let scratch = Scratch::new();
    scratch.write("list.txt", "hub\nnobody\n");
    for line in ["verify bow.csv --set", "curve bow.csv --order", "dismantle bow.csv --protect"] {
        scratch.refuses(&format!("{line} list.txt"), &["list.txt", "line 2", "nobody"]);
    }
    scratch.write("twice.txt", "hub\na\nhub\n");
    scratch.refuses("curve bow.csv --order twice.txt", &["hub"]);
    for last_row in ["", "d,-1", "d,inf", "d,NaN", "d,1\nnobody,1"] {
        scratch.write("costs.csv", format!("id,cost\nhub,1\na,1\nb,1\nc,1\n{last_row}\n"));
        scratch.refuses("dismantle bow.csv --costs costs.csv", &["costs.csv"]);
    }
}

#[test]
fn standard_input_serves_once_and_is_no_folder() {
    let scratch = Scratch::new();
    let mut command = scratch.command("verify - --set -");
    let output =
        command.stdin(std::fs::File::open(scratch.path("bow.csv")).unwrap()).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("only once"));
    scratch.refuses("dismantle bow.csv --out -", &["--json"]);
}

#[test]
fn protected_nodes_that_hold_a_cluster_are_named() {
    let scratch = Scratch::new();
    scratch.write("keep.txt", "hub\na\nb\n");
    for command in ["dismantle", "compare"] {
        scratch.refuses(
            &format!("{command} bow.csv --protect keep.txt"),
            &["a, b, hub", "--max-cluster 3"],
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error_and_loses_no_file() {
    let scratch = Scratch::new();
    for line in [
        "dismantle bow.csv --out out",
        "info bow.csv --json",
        "convert bow.csv -o - --to csv",
        "completions zsh",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = scratch.command(line);
        let status = command
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .stdin(Stdio::null())
            .status();
        assert_eq!(status.unwrap().code(), Some(0), "{line}");
    }
    assert_eq!(scratch.read("out/set.txt").trim(), "hub");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let scratch = Scratch::new();
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = scratch.command("dismantle bow.csv --json").stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("No space left"));
}
