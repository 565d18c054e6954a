//! The judge of slowdowns, and the tables.

use std::{fs, path::Path};

use plexcut_benches::{
    regression::changes,
    table::{Table, fill_page, rounded},
};

fn write_samples(folder: &Path, run: &str, times: [f64; 3]) {
    fs::create_dir_all(folder.join(run)).unwrap();
    let samples = serde_json::json!({ "iters": [2.0, 2.0, 2.0], "times": times });
    fs::write(folder.join(run).join("sample.json"), samples.to_string()).unwrap();
}

#[test]
fn five_percent_more_instructions_fail_and_one_percent_more_passes() {
    let counts = |count: u64| {
        let total = serde_json::json!({"metrics": {"Ir": {"values": {"new": count}}}});
        let profiles = serde_json::json!([{"data": {"total": total}}]);
        let line =
            serde_json::json!({"function_name": "curve", "id": "random", "profiles": profiles});
        plexcut_benches::instructions::Counts::parse(&line.to_string()).unwrap()
    };
    let folder = tempfile::tempdir().unwrap();
    let record = || folder.path().join("instructions.csv");
    assert!(counts(1000).check(record()).unwrap_err().to_string().contains("--save"));
    counts(1000).save(record()).unwrap();
    counts(1010).check(record()).unwrap();
    assert!(counts(1050).check(record()).unwrap_err().to_string().contains("curve/random"));
}

#[test]
fn a_slowdown_is_told_from_noise() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["group/noisy", "group/slower", "group/not run"] {
        write_samples(folder.path(), &format!("{name}/saved"), [104.0, 96.0, 100.0]);
    }
    write_samples(folder.path(), "group/noisy/new", [300.0, 105.0, 200.0]);
    write_samples(folder.path(), "group/slower/new", [126.0, 125.0, 127.0]);
    write_samples(folder.path(), "unsaved/new", [1.0, 1.0, 1.0]);
    let changes = changes(folder.path(), "saved").unwrap();
    let verdicts: Vec<_> =
        changes.iter().map(|change| (change.ratio, change.is_slowdown())).collect();
    assert_eq!(verdicts, [(Some(1.05), false), (Some(1.25), true), (None, false)]);
}

#[test]
fn a_table_keeps_its_other_rows_and_fills_its_block_of_the_page() {
    let folder = tempfile::tempdir().unwrap();
    let open = |header: &[&str]| Table::open(folder.path().join("times.csv"), header);
    for (job, seconds) in [("a, b", "1"), ("c", "2"), ("a, b", "3")] {
        open(&["job", "cpu_seconds"]).unwrap().put(&[job], &[seconds.to_owned()]).unwrap();
    }
    assert!(open(&["job"]).is_err());

    let page = folder.path().join("page.md");
    let with = |block: &str| {
        format!(
            "Top\n<!-- times.csv -->\n{block}<!-- end -->\n<!-- none.csv -->\nKept\n<!-- end -->\n"
        )
    };
    fs::write(&page, with("Stale\n")).unwrap();
    fill_page(&page, folder.path()).unwrap();
    let table = "| job | cpu seconds |\n|---|---|\n| a, b | 3 |\n| c | 2 |\n";
    assert_eq!(fs::read_to_string(&page).unwrap(), with(table));
}

#[test]
fn figures_have_three_significant_digits() {
    assert_eq!(
        [0.0, 0.001_234, 1.0, 27.68, 1234.6].map(rounded),
        ["0", "0.00123", "1.00", "27.7", "1235"]
    );
}
