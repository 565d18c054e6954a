//! Every method through every entry point, against brute force.

use plexcut::{
    Costs, Effort, ErrorKind, MaxCluster, Method, Model, Network, Node, Options, Replica,
};
use plexcut_graph::{Graph, stream};
use plexcut_mutual::testing;
use rand::RngExt;

fn quick(method: Method) -> Options {
    let mut options = Options::default();
    (options.method, options.effort, options.beta_step) = (method, Effort::Fast, Some(1e-2));
    options
}

/// Small random networks of one to three layers, with options for each method that suits them.
fn cases() -> impl Iterator<Item = (Graph, Network, Options)> {
    (0..60).flat_map(|seed| {
        let random = &mut stream(seed, 0);
        let graph = testing::random_graph(random, 12, 1 + seed as usize % 3);
        let edges = |at: usize| {
            (at.to_string(), Vec::from_iter(graph.layer(at).edges().map(<[Node; 2]>::from)))
        };
        let network =
            Network::from_edges(graph.node_count(), (0..graph.layer_count()).map(edges)).unwrap();
        let protected =
            Vec::from_iter(graph.nodes().filter(|_| seed % 2 == 0 && random.random_bool(0.3)));
        let costs =
            Costs::PerNode(graph.nodes().map(|_| random.random_range(0..4).into()).collect());
        let cap = MaxCluster::Count(random.random_range(1..5));
        let is_duplex = graph.layer_count() == 2;
        let methods = Method::ALL
            .iter()
            .filter(move |method| is_duplex || !matches!(method, Method::Dci | Method::Dciz));
        methods.map(move |&method| {
            let mut options = quick(method);
            (options.max_cluster, options.protected) = (cap, protected.clone());
            (options.seed, options.replicas, options.reinsert) = (seed, 2, seed % 4 < 2);
            options.costs = if seed % 5 == 0 { costs.clone() } else { Costs::Unit };
            (graph.clone(), network.clone(), options)
        })
    })
}

fn unprotected(graph: &Graph, options: &Options) -> Vec<Node> {
    graph.nodes().filter(|node| !options.protected.contains(node)).collect()
}

#[test]
fn a_set_is_valid_and_all_that_is_said_of_it_is_true() {
    for (graph, network, mut options) in cases() {
        options.prove = options.seed % 7 < 2;
        let cap = options.max_cluster.resolve(graph.node_count()).unwrap();
        let result = plexcut::dismantle(&network, &options);
        if testing::largest(&graph, &unprotected(&graph, &options)) > cap {
            assert_eq!(result.unwrap_err().kind(), ErrorKind::Infeasible);
            continue;
        }
        let result = result.unwrap_or_else(|error| panic!("{error}: {options:?}"));
        for Replica { removed, largest_cluster, minimal, cost, .. } in &result.replicas {
            assert_eq!(*largest_cluster, testing::largest(&graph, removed));
            assert!(
                *largest_cluster <= cap
                    && removed.iter().all(|node| !options.protected.contains(node))
            );
            assert_eq!(Ok(*cost), options.costs.total(&network, removed));
            assert!(*minimal || !options.reinsert, "{options:?}");
            for back in (0..removed.len()).filter(|_| *minimal) {
                let fewer = [&removed[..back], &removed[back + 1..]].concat();
                assert!(testing::largest(&graph, &fewer) > cap, "{options:?}");
            }
        }
        assert!(
            result.lower_bound.is_some() == options.prove
                && result.lower_bound <= Some(result.best().cost)
        );
    }
}

#[test]
fn an_order_has_its_true_curve_and_goes_as_far_as_protection_allows() {
    for (graph, network, options) in cases() {
        let floor = testing::largest(&graph, &unprotected(&graph, &options)).max(1);
        let ranking = match plexcut::rank(&network, &options) {
            Err(error) if error.kind() == ErrorKind::Infeasible => continue,
            ranking => ranking.unwrap_or_else(|error| panic!("{error}: {options:?}")),
        };
        let curve = (0..=ranking.order.len())
            .map(|removals| testing::largest(&graph, &ranking.order[..removals]));
        assert_eq!(ranking.curve.largest, Vec::from_iter(curve));
        assert_eq!(ranking.curve.largest.last(), Some(&floor), "{options:?}");
        assert!(ranking.areas.iter().all(|&area| area >= ranking.curve.audc));
    }
}

#[test]
fn replicas_run_apart_merge_to_the_whole_run() {
    let network = Network::generate(&Model::er(120, 5.0), 3).unwrap();
    for method in [Method::Auto, Method::Sa, Method::Ei] {
        let mut options = quick(method);
        (options.replicas, options.reinsert) = (40, true);
        let parts = [7..40, 0..1, 1..7]
            .map(|numbers| plexcut::run_replicas(&network, &options, numbers).unwrap());
        let merged = plexcut::merge_replicas(&network, &options, parts.concat());
        assert_eq!(merged, plexcut::dismantle(&network, &options), "{method}");
    }
}

#[test]
fn merging_refuses_what_does_not_check() {
    let network = Network::generate(&Model::er(120, 5.0), 3).unwrap();
    let everything = || Replica::new(0, (0..120).collect());
    for (replicas, words) in [
        (vec![Replica::new(0, vec![1])], "above the cap"),
        (vec![Replica::new(0, vec![120])], "no node 120"),
        (vec![everything(), everything()], "given twice"),
        (vec![], "no replicas"),
    ] {
        let error = plexcut::merge_replicas(&network, &Options::default(), replicas).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn progress_ends_at_one() {
    let network = Network::generate(&Model::er(120, 5.0), 3).unwrap();
    for method in [Method::Auto, Method::Sa, Method::Hda] {
        let mut options = quick(method);
        options.replicas = 3;
        plexcut::compare(&network, &options).unwrap();
        assert_eq!(options.control.progress(), 1.0, "{method}");
        plexcut::rank(&network, &options).unwrap();
        assert_eq!(options.control.progress(), 1.0, "{method}");
    }
}

#[test]
fn a_stopped_run_gives_a_valid_set_or_says_that_it_has_none() {
    let network = Network::generate(&Model::er(300, 5.0), 3).unwrap();
    for &method in Method::ALL {
        let mut options = quick(method);
        (options.replicas, options.prove) = (3, true);
        options.control.stop();
        match plexcut::dismantle(&network, &options) {
            Ok(result) => {
                assert!(result.interrupted);
                assert!(
                    plexcut::verify(&network, result.removed(), options.max_cluster).unwrap().valid
                );
            }
            Err(error) => assert_eq!(error.kind(), ErrorKind::Stopped),
        }
    }
}

#[test]
fn no_view_has_a_better_set_than_the_multiplex_which_keeps_its_own_replicas() {
    let edges = Vec::from_iter(testing::lattice(8, 0).into_iter().map(|(u, v)| [u, v]));
    let network = Network::from_edges(64, [("a", edges.clone()), ("b", edges)]).unwrap();
    let mut borrowed = 0;
    for seed in 0..12 {
        let mut options = quick(Method::Random);
        (options.seed, options.replicas) = (seed, 2);
        let comparison = plexcut::compare(&network, &options).unwrap();
        let (row, alone) = (&comparison.views[0], plexcut::dismantle(&network, &options).unwrap());
        let sizes = comparison.views.iter().flat_map(|view| view.dismantling.sizes());
        assert_eq!(Some(row.dismantling.removed().len()), sizes.min());
        assert_eq!((&row.dismantling.replicas, row.q), (&alone.replicas, alone.mean_q()));
        let is_borrowed = row.dismantling.removed() != alone.removed();
        assert_eq!(comparison.notes.len(), usize::from(is_borrowed));
        borrowed += usize::from(is_borrowed);
    }
    assert!(borrowed > 0);
}

#[test]
fn random_sets_of_different_views_agree_as_chance_has_it() {
    let network = Network::generate(&Model::er(2000, 5.0), 3).unwrap();
    let mut options = quick(Method::Random);
    options.replicas = 4;
    let views = plexcut::compare(&network, &options).unwrap().views;
    assert_eq!(views[0].dismantling, plexcut::dismantle(&network, &options).unwrap());
    for (position, row) in views.iter().enumerate().skip(1) {
        let errors = row.standard_errors;
        for (value, error, chance) in
            [(row.recall, errors.recall, row.q), (row.precision, errors.precision, views[0].q)]
        {
            assert!((value.unwrap() - chance).abs() < 0.02 && error.unwrap() < 0.03, "{row:?}");
        }
        let mut alone = options.clone();
        alone.seed = plexcut::Comparison::seed_of_view(options.seed, position);
        let view = network.view(&row.view).unwrap();
        assert_eq!(row.dismantling, plexcut::dismantle(&view, &alone).unwrap());
    }
}

#[test]
fn a_share_of_the_time_does_not_hide_the_checkpoints_of_its_run() {
    let network = Network::generate(&Model::er(120, 5.0), 3).unwrap();
    let (folder, mut options) = (tempfile::tempdir().unwrap(), quick(Method::Hda));
    options.checkpoints = Some(folder.path().to_owned());
    options.time_limit = Some(std::time::Duration::from_secs(3600));
    options.time_share = options.time_limit.map(|limit| limit / 7);
    plexcut::run_replicas(&network, &options, 0..1).unwrap();
    options.time_share = None;
    assert!(plexcut::dismantle(&network, &options).unwrap().notes.concat().contains("earlier run"));
}

#[test]
fn results_that_the_first_release_serialised_still_load() {
    let set = r#"{"nodes":5,"max_cluster":2,"replicas":[{"number":0,"removed":[4],"cost":1.0,
        "largest_cluster":2,"minimal":true,"repaired":false,"shortened":false,"interrupted":false}],
        "lower_bound":null,"optimal":false,"interrupted":false,"notes":[]}"#;
    let order = r#"{"order":[1],"curve":{"largest":[3,1],"audc":0.1,"complete":true},"areas":[0.1],
        "interrupted":false,"notes":[]}"#;
    assert_eq!(serde_json::from_str::<plexcut::Dismantling>(set).unwrap().removed(), [4]);
    assert_eq!(serde_json::from_str::<plexcut::Ranking>(order).unwrap().order, [1]);
}

#[test]
fn the_centre_of_a_star_is_called_optimal_without_a_proof() {
    let star = Vec::from_iter((1..100_000).map(|leaf| [0, leaf]));
    for layer_count in [1, 2] {
        let layers = (0..layer_count).map(|layer| (layer.to_string(), star.clone()));
        let network = Network::from_edges(100_000, layers).unwrap();
        let result = plexcut::dismantle(&network, &Options::default()).unwrap();
        assert_eq!((result.removed(), result.optimal), (&[0][..], true));
    }
}

#[test]
fn a_start_is_checked_and_names_the_run_only_when_given() {
    let network = Network::generate(&Model::er(60, 5.0), 3).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let mut options = quick(Method::Auto);
    (options.protected, options.checkpoints) = (vec![4], Some(folder.path().to_owned()));
    for (start, words) in
        [(vec![1, 4], "They are 5"), (vec![1, 1], "twice"), (vec![60], "no node 60")]
    {
        options.start = start;
        let error = plexcut::dismantle(&network, &options).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
    for (start, files) in [(vec![], 1), (vec![1], 2), (vec![2], 3), (vec![], 3)] {
        options.start = start;
        plexcut::dismantle(&network, &options).unwrap();
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), files);
    }
    (options.method, options.start) = (Method::Hd, vec![1]);
    assert!(options.notes().contains(&"--start has no effect on hd; it is for auto".to_owned()));
}
