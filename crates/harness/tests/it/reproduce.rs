//! Whole reproductions at the quick scale.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use plexcut::{Control, Model, Network};
use plexcut_harness::{Error, Event, Figure, Reproduction, Request, Scale, Setting};
use tempfile::tempdir;

use crate::support::{empty_library, stand_in_library};

/// A request for the figure `id`, or for all if there is none of that name.
fn request(id: &str, out: &Path) -> Request {
    Request {
        figures: Figure::ALL.iter().find(|figure| figure.id == id).map(|figure| vec![figure]),
        setting: Setting { scale: Scale::Quick, size: None, seed: 1 },
        shard: None,
        out: out.to_owned(),
        store: out.join("runs"),
        verdict: out.to_owned(),
        control: Control::default(),
    }
}

/// Figure 2 on networks so small that a test can afford it many times.
fn small(out: &Path) -> Request {
    Request {
        setting: Setting { scale: Scale::Quick, size: Some(40), seed: 1 },
        ..request("fig2", out)
    }
}

fn plan(request: Request) -> Reproduction {
    Reproduction::plan(request, &empty_library()).unwrap()
}

fn numbers(request: Request) -> String {
    let path = request.out.join(request.figures.as_ref().unwrap()[0].id).with_extension("csv");
    plan(request).run(&|_| ()).unwrap();
    fs::read_to_string(path).unwrap()
}

fn rows(path: PathBuf) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(path).unwrap().deserialize().map(Result::unwrap).collect()
}

fn stored_runs(store: &Path) -> Vec<PathBuf> {
    let list = |folder: PathBuf| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    list(store.to_owned()).flat_map(list).collect()
}

#[test]
fn all_makes_every_figure_and_a_verdict_that_shows_them() {
    let (data, out) = (tempdir().unwrap(), tempdir().unwrap());
    let reproduction =
        Reproduction::plan(request("all", out.path()), &stand_in_library(data.path())).unwrap();
    assert!(reproduction.skipped().is_empty());
    let runs = reproduction.estimate().runs;
    reproduction.run(&|_| ()).unwrap();
    assert!(stored_runs(&out.path().join("runs")).len() <= runs);

    let verdict = fs::read_to_string(out.path().join("README.md")).unwrap();
    for figure in Figure::ALL {
        let extensions: &[&str] = if figure.id == "table1" {
            &["md", "csv", "json"]
        } else {
            &["png", "svg", "csv", "json"]
        };
        for extension in extensions {
            let path = out.path().join(figure.id).with_extension(extension);
            assert!(fs::metadata(&path).unwrap().len() > 200, "{}", path.display());
        }
        assert!(verdict.contains(&format!("(./{}.{})", figure.id, extensions[0])), "{}", figure.id);
    }

    for row in
        rows(out.path().join("percolation.csv")).iter().filter(|row| row["quantity"] == "threshold")
    {
        let [ours, theory] = ["value", "theory"].map(|column| row[column].parse::<f64>().unwrap());
        assert!((ours - theory).abs() < 0.1, "{row:?}");
    }
    let hubs = rows(out.path().join("hubs.csv"));
    let q = |kind: &str| {
        let row = hubs.iter().find(|row| row["hubs"] == kind && row["view"] == "multiplex");
        row.unwrap()["q"].parse::<f64>().unwrap()
    };
    assert!(q("separate") < q("shared"));
    let path = rows(out.path().join("correlation.csv"));
    let q = |row: usize| path[row]["q"].parse::<f64>().unwrap();
    assert_eq!((&*path[4]["overlap"], &*path[4]["correlation"]), ("0", "1"));
    assert!(q(0) > q(4) && q(4) > q(8));

    for row in rows(out.path().join("edges.csv")) {
        let [q, error, random] =
            ["q", "relative_error", "random_q"].map(|key| row[key].parse::<f64>().unwrap());
        assert!(0.0 < q && q < random && (error > 0.0) == (row["view"] != "multiplex"), "{row:?}");
    }

    // The paper's main finding: one layer overstates the set, and the aggregate more so.
    let figure_2 = rows(out.path().join("fig2.csv"));
    let q = |view: &str| -> f64 {
        let row = figure_2.iter().find(|row| {
            row["method"] == "auto" && row["mean_degree"] == "5" && row["view"] == view
        });
        row.unwrap()["q"].parse().unwrap()
    };
    assert!(0.0 < q("multiplex") && q("multiplex") < q("layer_a") && q("layer_a") < q("aggregate"));
    assert!(verdict.contains(&format!(
        "| k = 5 | {:.3} / 0.196 ({:+.3}) |",
        q("multiplex"),
        q("multiplex") - 0.196
    )));
}

#[test]
fn a_stopped_figure_goes_on_to_the_same_numbers() {
    let (whole, broken) = (tempdir().unwrap(), tempdir().unwrap());
    let (request, blocks) = (small(broken.path()), AtomicUsize::new(0));
    let control = request.control.clone();
    let stop_soon = |event: Event| {
        if matches!(event, Event::Stored { .. }) && blocks.fetch_add(1, Ordering::Relaxed) == 5 {
            control.stop();
        }
    };
    let two_threads = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    assert!(matches!(two_threads.install(|| plan(request).run(&stop_soon)), Err(Error::Stopped)));
    let left = plan(small(broken.path())).estimate();
    assert!(0 < left.missing && left.missing <= left.runs - 6, "{left:?}");
    assert_eq!(numbers(small(broken.path())), numbers(small(whole.path())));
}

#[test]
fn shards_make_each_run_once() {
    let out = tempdir().unwrap();
    let shard = |number| {
        plan(Request { shard: Some(format!("{number}/3").parse().unwrap()), ..small(out.path()) })
    };
    let total = plan(small(out.path())).estimate().runs;
    assert_eq!((1..=3).map(|number| shard(number).estimate().runs).sum::<usize>(), total);
    (1..=3).for_each(|number| shard(number).run(&|_| ()).unwrap());
    assert!(!out.path().join("fig2.csv").exists());
    assert_eq!(plan(small(out.path())).estimate().missing, 0);
}

#[test]
fn runs_are_shared_only_under_the_same_settings() {
    let out = tempdir().unwrap();
    let setting = small(out.path()).setting;
    let left = |id, setting| plan(Request { setting, ..request(id, out.path()) }).estimate();
    numbers(Request { setting, ..request("fig3", out.path()) });
    assert_eq!(left("fig4", setting).missing, 0);
    for other in [
        Setting { seed: 2, ..setting },
        Setting { size: Some(41), ..setting },
        Setting { scale: Scale::Paper, ..setting },
    ] {
        let estimate = left("fig3", other);
        assert_eq!(estimate.missing, estimate.runs, "{other:?}");
    }
}

#[test]
fn damaged_runs_are_made_again() {
    let out = tempdir().unwrap();
    let before = numbers(small(out.path()));
    let runs = stored_runs(&out.path().join("runs"));
    fs::write(&runs[0], &fs::read(&runs[0]).unwrap()[..50]).unwrap();
    fs::write(
        &runs[1],
        fs::read_to_string(&runs[1]).unwrap().replace("\"removed\":[", "\"removed\":[1"),
    )
    .unwrap();
    fs::copy(&runs[3], &runs[2]).unwrap();
    assert_eq!(plan(small(out.path())).estimate().missing, 3);
    assert_eq!(numbers(small(out.path())), before);
}

#[test]
fn missing_data_is_named_with_the_command_that_fetches_it() {
    let out = tempdir().unwrap();
    let error = Reproduction::plan(request("fig5", out.path()), &empty_library()).err().unwrap();
    assert!(error.to_string().contains("`plexcut datasets fetch us-air`"), "{error}");
    let all = plan(request("all", out.path()));
    assert!(matches!(
        all.skipped(),
        [Error::MissingData { what: "fig5", .. }, Error::MissingData { what: "table1", .. }]
    ));
    assert!(all.estimate().missing > 0);
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    for message in all.skipped().iter().map(Error::to_string) {
        assert!(repository.join(message.rsplit(' ').next().unwrap()).is_file(), "{message}");
    }
}

#[test]
fn somebody_elses_readme_is_left_alone() {
    let out = tempdir().unwrap();
    fs::write(out.path().join("README.md"), "# My notes").unwrap();
    numbers(small(out.path()));
    assert_eq!(fs::read_to_string(out.path().join("README.md")).unwrap(), "# My notes");
}

/// The figure `id` as `scale` declares it, on networks of `nodes` nodes.
fn shrunk(id: &str, scale: Scale, nodes: usize, out: &Path) -> Request {
    Request { setting: Setting { scale, size: Some(nodes), seed: 1 }, ..request(id, out) }
}

#[test]
fn bounded_reinsertion_is_named_and_comes_near_the_exact_one() {
    let out = tempdir().unwrap();
    let reinserted = |scale| -> Vec<f64> {
        numbers(shrunk("figS2", scale, 10_000, out.path()));
        let rows = rows(out.path().join("figS2.csv"));
        let rows = rows.iter().filter(|row| row["point"] == "reinserted");
        rows.map(|row| row["share_removed"].parse().unwrap()).collect()
    };
    // The second finds the runs of hda in the store.
    let (exact, bounded) = (reinserted(Scale::Large), reinserted(Scale::Million));
    assert_eq!(bounded.len(), 4);
    for (exact, bounded) in exact.iter().zip(&bounded) {
        assert!(exact != bounded && (bounded / exact - 1.0).abs() < 0.05, "{exact}, {bounded}");
    }
    let record = fs::read_to_string(out.path().join("figS2.json")).unwrap();
    assert!(record.contains("Reinsertion is bounded"));
}

#[test]
fn a_point_of_several_graphs_has_their_mean_and_deviation() {
    let out = tempdir().unwrap();
    numbers(shrunk("fig3", Scale::Large, 16, out.path()));
    let rows = rows(out.path().join("fig3.csv"));
    let row = rows.iter().find(|row| row["alpha"] == "1" && row["view"] == "multiplex").unwrap();
    // On so few nodes `auto` is exact, whatever its seed.
    let shares = [1, 2, 3].map(|seed| {
        let network = Network::generate(&Model::relabel(16, 5.0, 1.0), seed).unwrap();
        plexcut::dismantle(&network, &Default::default()).unwrap().q()
    });
    let mean = shares.iter().sum::<f64>() / 3.0;
    let deviation = (shares.iter().map(|q| (q - mean).powi(2)).sum::<f64>() / 2.0).sqrt();
    assert!(deviation > 0.0 && row["graphs"] == "3");
    for (column, expected) in [("q", mean), ("q_deviation", deviation)] {
        assert!((row[column].parse::<f64>().unwrap() - expected).abs() < 1e-6, "{row:?}");
    }
}
