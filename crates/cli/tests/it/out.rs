//! What `--out` writes, and what it refuses to.

use serde_json::Value;

use crate::support::{BOW_TIE, Scratch, in_repository, stderr, stdout};

#[test]
fn dismantle_writes_the_set_frequencies_curve_picture_settings_and_marked_network() {
    let scratch = Scratch::new();
    let printed = scratch.json("dismantle bow.csv --replicas 2 --seed 5 --out deep/out");
    let read = |name| scratch.read(&format!("deep/out/{name}"));
    assert_eq!(read("set.txt"), "hub\n");
    assert_eq!(
        read("frequencies.csv"),
        "id,name,frequency\na,a,0\nb,b,0\nc,c,0\nd,d,0\nhub,hub,1\n"
    );
    assert_eq!(read("curve.csv"), "removals,id,name,largest_cluster\n0,,,5\n1,hub,hub,2\n");
    assert!(read("curve.svg").contains("bow.csv"));
    assert!(std::fs::read(scratch.path("deep/out/curve.png")).unwrap().starts_with(b"\x89PNG"));
    assert_eq!(read("settings.json").parse::<Value>().unwrap()["seed"], 5);
    assert_eq!(read("result.json").parse::<Value>().unwrap(), printed);
    assert!(read("network.graphml").contains("removed"));
    assert_eq!(scratch.json("info deep/out/network.graphml"), scratch.json("info bow.csv"));
}

#[test]
fn compare_and_rank_write_their_tables() {
    let scratch = Scratch::new();
    scratch.run("compare bow.csv --replicas 2 --out views").success();
    assert!(scratch.read("views/views.csv").contains("\nlayer:rail,1,0.2,0,1,1,1,1,1\n"));
    assert!(scratch.read("views/frequencies.csv").ends_with("hub,hub,1,1,1,1\n"));
    let ranking = scratch.json("rank bow.csv --out ranked");
    assert_eq!(
        scratch.json("curve bow.csv --order ranked/order.txt --out again")["audc"],
        ranking["audc"]
    );
    assert_eq!(scratch.read("again/curve.csv"), scratch.read("ranked/curve.csv"));
}

#[test]
fn an_unwritable_folder_is_found_before_the_work() {
    // This schedule would take days.
    let line = "dismantle bow.csv --method sa --beta-step 1e-12 --out";
    let scratch = Scratch::new();
    scratch.refuses(&format!("{line} bow.csv/out"), &["--out", "bow.csv/out"]);
    std::fs::create_dir_all(scratch.path("out/curve.png")).unwrap();
    scratch.refuses(&format!("{line} out"), &["curve.png", "folder"]);
}

/// A limit on the size of files fails a write in mid-file, as a full disk does.
#[cfg(unix)]
#[test]
fn a_failed_write_keeps_the_old_file_and_still_prints_the_answer() {
    let scratch = Scratch::with_duplex(500);
    scratch.run("dismantle er.plex --method hd --out out").success();
    let before = scratch.read("out/network.graphml");
    let line = "trap '' XFSZ; ulimit -f 150; exec \"$0\" dismantle er.plex --method hda --out out";
    let mut shell = assert_cmd::Command::new("sh");
    let run = shell
        .args(["-c", line, env!("CARGO_BIN_EXE_plexcut")])
        .current_dir(scratch.path("."))
        .assert()
        .code(2);
    assert!(stdout(&run).contains("Checked") && stderr(&run).contains("network.graphml"), "{run}");
    assert_eq!(scratch.read("out/network.graphml"), before);
    assert!(!scratch.path("out/result.json").exists(), "the old result passes for the new set's");
    let mut files = std::fs::read_dir(scratch.path("out")).unwrap().flatten();
    assert!(files.all(|file| !file.file_name().to_string_lossy().starts_with('.')));
}

#[test]
fn an_input_is_never_overwritten() {
    let scratch = Scratch::new();
    scratch.write("curve.csv", BOW_TIE);
    scratch.refuses("dismantle curve.csv --out .", &["curve.csv", "input"]);
    scratch.refuses("convert curve.csv --layers rail -o ./curve.csv", &["curve.csv", "input"]);
    assert_eq!(scratch.read("curve.csv"), BOW_TIE);
    scratch.write("set.txt", "a\n");
    scratch.refuses("dismantle bow.csv --protect set.txt --out .", &["set.txt", "input"]);
    assert_eq!(scratch.read("set.txt"), "a\n");
}

#[test]
fn names_stay_text() {
    let scratch = Scratch::new();
    let (hub, layer) = ("=SUM(1)\u{1b}[31m\u{9b}<b>", "../<i>&");
    scratch.write("odd.csv", BOW_TIE.replace("hub", hub).replace("rail", layer));
    for line in [
        "dismantle odd.csv --out out",
        "dismantle odd.csv --json",
        "rank odd.csv",
        "compare odd.csv --out views",
    ] {
        let run = scratch.run(line).success();
        assert!(!(stdout(&run) + &stderr(&run)).contains(['\u{1b}', '\u{9b}']), "{line}");
    }
    assert_eq!(scratch.json("dismantle odd.csv")["removed"][0], hub);
    assert_eq!(scratch.json("verify odd.csv --set out/set.txt")["valid"], true);
    for table in ["out/frequencies.csv", "out/curve.csv", "views/frequencies.csv"] {
        let text = scratch.read(table);
        assert_eq!(
            (text.matches("'=SUM").count(), text.matches("=SUM").count()),
            (2, 2),
            "{table}"
        );
    }
    assert!(scratch.read("views/curves.svg").contains("&lt;i&gt;&amp;"));
    assert!(!scratch.read("out/network.graphml").contains("<b>"));
}

#[test]
fn checkpoints_serve_only_the_run_that_made_them() {
    let scratch = Scratch::with_duplex(200);
    scratch.write("keep.txt", "1\n");
    let resumes = |flags: &str| {
        stderr(&scratch.run(&format!("dismantle er.plex --out out --method {flags}")).success())
            .contains("earlier run")
    };
    assert!(!resumes("hda"));
    assert!(resumes("hda"));
    assert!(resumes("hda --replicas 3 --threads 1"));
    for change in [
        "--seed 2",
        "--reinsert",
        "--batch 3",
        "--max-cluster 9",
        "--view aggregate",
        "--protect keep.txt",
        "--costs degree",
    ] {
        assert!(!resumes(&format!("hda {change}")), "{change}");
    }
    assert!(!resumes("hd"));
}

#[test]
fn a_checkpoint_whose_set_fails_is_run_again() {
    let scratch = Scratch::new();
    scratch.run("dismantle bow.csv --out out").success();
    let file =
        std::fs::read_dir(scratch.path("out/checkpoints")).unwrap().next().unwrap().unwrap().path();
    let sound = std::fs::read_to_string(&file).unwrap();
    for damaged in
        [sound.replace("[4]", "[0]"), sound.replace("[4]", "[99]"), sound[..20].to_owned()]
    {
        assert_ne!(damaged, sound);
        std::fs::write(&file, damaged).unwrap();
        assert_eq!(scratch.json("dismantle bow.csv --out out")["removed"][0], "hub");
        assert_eq!(std::fs::read_to_string(&file).unwrap(), sound);
    }
}

#[test]
fn another_runs_files_are_moved_aside_whole() {
    let scratch = Scratch::new();
    let has = |name: &str| scratch.path(name).exists();
    scratch.run("dismantle bow.csv --out out").success();
    scratch.write("out/mine.txt", "hub\n");
    scratch.run("dismantle bow.csv --seed 2 --out out").success();
    scratch.run("curve bow.csv --order out/result.json --out out").success();
    assert!(has("out/set.txt") && has("out/result.json") && !has("out/earlier-1"));

    assert!(stderr(&scratch.run("rank bow.csv --out out").success()).contains("earlier-1"));
    assert!(!has("out/set.txt") && !has("out/frequencies.csv") && has("out/mine.txt"));
    assert_eq!(scratch.read("out/earlier-1/set.txt"), "hub\n");
    assert_eq!(scratch.read("out/earlier-1/result.json").parse::<Value>().unwrap()["seed"], 2);

    scratch.run("methods bow.csv --method hd --order out/order.txt --out out").success();
    assert!(has("out/order.txt") && !has("out/curve.csv") && has("out/earlier-2/curve.csv"));
    scratch.run("curve bow.csv --order out/mine.txt --out out").success();
    assert!(!has("out/result.json") && has("out/earlier-3/methods.csv"));
}

#[test]
fn a_file_that_no_record_lists_is_the_users_own() {
    let scratch = Scratch::new();
    scratch.write("set.txt", "hub\n");
    scratch.run("rank bow.csv --out .").success();
    scratch.run("compare bow.csv --out .").success();
    assert!(scratch.path("set.txt").exists() && scratch.path("earlier-1/order.txt").exists());
}

#[test]
fn a_folder_of_the_first_release_is_read_resumed_and_kept() {
    let (scratch, stored) =
        (Scratch::new(), in_repository("crates/cli/tests/fixtures/release-0.1.0"));
    std::fs::create_dir_all(scratch.path("out/checkpoints")).unwrap();
    for folder in ["", "checkpoints"] {
        let files =
            std::fs::read_dir(stored.join(folder)).unwrap().map(|file| file.unwrap().path());
        for file in files.filter(|file| file.is_file()) {
            std::fs::copy(&file, scratch.path("out").join(folder).join(file.file_name().unwrap()))
                .unwrap();
        }
    }
    assert_eq!(scratch.json("verify bow.csv --set out/result.json")["valid"], true);
    let notes = |line: &str| scratch.json(&format!("{line} --out out"))["notes"].to_string();
    let tuned = "rank bow.csv --method ci --combine layer:road --radius 1 --time-limit 3600";
    assert!(notes(tuned).contains("earlier run"));
    assert_eq!(scratch.read("out/earlier-1/set.txt"), "hub\n");
    assert!(
        notes("dismantle bow.csv --method sa --beta-step 0.001 --costs degree")
            .contains("earlier run")
    );
    let is_same_engine = plexcut::Method::Auto.engine_version() == 1;
    assert!(notes("dismantle bow.csv").contains(if is_same_engine {
        "earlier run"
    } else {
        "not reused"
    }));
}

#[test]
fn the_temporary_files_of_a_killed_run_go_and_those_of_a_live_one_stay() {
    let scratch = Scratch::new();
    std::fs::create_dir_all(scratch.path("out/checkpoints")).unwrap();
    let names = [
        "out/.plexcut-dead01",
        "out/checkpoints/.plexcut-dead02",
        "out/.plexcut-live01",
        "out/.plexcut-notes.txt",
    ];
    names.iter().for_each(|name| scratch.write(name, "half"));
    let live = std::fs::File::options().write(true).open(scratch.path(names[2])).unwrap();
    live.lock().unwrap();
    scratch.run("dismantle bow.csv --out out").success();
    assert_eq!(names.map(|name| scratch.path(name).exists()), [false, false, true, true]);
}

/// The keys are those that release 0.1.0 gave the same runs, whose checkpoints must still be found.
#[test]
fn checkpoints_keep_their_keys() {
    let scratch = Scratch::new();
    scratch.run("generate er --size 60 --mean-degree 5 --seed 3 -o er.plex").success();
    scratch.write("keep.txt", "5\n");
    for (flags, key) in [
        (
            "ci --radius 2 --batch 3 --combine layer:2 --reinsert",
            "94b8f29c88495e8566002a762c3c2086",
        ),
        (
            "ei --candidates 7 --minus-one true --costs degree --protect keep.txt --time-limit 99.5",
            "91cacca3b46f2ac1eae25a4648f766e5",
        ),
        (
            "sa --beta-step 0.01 --max-cluster 5% --seed 9 --effort fast",
            "2984deb1ab55a1d19dbf091ee3a7f6f9",
        ),
    ] {
        scratch.run(&format!("dismantle er.plex --method {flags} --out out")).success();
        assert!(scratch.path(&format!("out/checkpoints/{key}-0.json")).exists(), "{flags}");
    }
}

#[test]
fn the_settings_have_every_flag_that_bears_on_the_answer() {
    let scratch = Scratch::new();
    scratch.write("scored.csv", "from,to,x,y\na,b,1,3\nb,c,3,3\nc,a,3,1\nc,d,3,3\n");
    for command in ["dismantle", "compare", "rank", "methods", "percolate"] {
        let reading = "--layer-columns x,y --min-weight 2 --encoding windows-1251";
        scratch.run(&format!("{command} scored.csv {reading} --out {command}")).success();
        let settings: Value = scratch.read(&format!("{command}/settings.json")).parse().unwrap();
        assert_eq!(settings["min_weight"], 2.0);
        assert_eq!(settings["layer_columns"][0], "x,y");
        assert_eq!(settings["encoding"], "windows-1251");
        let help = crate::support::stdout(&scratch.run(&format!("{command} -h")).success());
        let words = help.lines().filter_map(|line| line.trim_start().strip_prefix("--"));
        for flag in words.filter_map(|line| line.split(' ').next()) {
            let is_recorded = settings.get(flag.replace('-', "_")).is_some();
            assert!(is_recorded || ["json", "threads"].contains(&flag), "{command} --{flag}");
        }
    }
}

#[test]
fn a_default_cost_prices_the_nodes_that_the_table_leaves_out() {
    let scratch = Scratch::new();
    scratch.write("costs.csv", "id,cost\nhub,10\n");
    scratch.write("set.txt", "hub\na\nc\n");
    let verdict = scratch.json("verify bow.csv --set set.txt --costs costs.csv --default-cost 2");
    assert_eq!(verdict["cost"], 14);
    scratch.refuses("dismantle bow.csv --costs costs.csv", &["--default-cost"]);
    scratch.refuses("dismantle bow.csv --default-cost 2", &["--costs"]);
}

#[test]
fn coordinates_reach_the_marked_network_and_converted_files() {
    let scratch = Scratch::new();
    scratch.write("tiny_multiplex.edges", "1 1 2 1\n1 2 3 1\n2 2 3 1\n");
    scratch.write(
        "tiny_nodes.txt",
        "nodeID nodeLabel nodeX nodeY\n1 Ayr 0 1\n2 Bath 2.5 3\n3 Crewe 4 5\n",
    );
    let network = "tiny_multiplex.edges --nodes shared";
    scratch.run(&format!("dismantle {network} --out out")).success();
    for file in ["copy.graphml", "copy.edges", "copy.mpx"] {
        scratch.run(&format!("convert {network} -o {file}")).success();
    }
    for file in ["out/network.graphml", "copy.graphml", "copy.edges", "copy.mpx"] {
        let copy = plexcut::Network::read(&[scratch.path(file)], &Default::default()).unwrap();
        let points = [0, 1].map(|node| copy.coordinates(node));
        assert_eq!(points, [Some([2.5, 3.0]), Some([4.0, 5.0])], "{file}");
    }
}
