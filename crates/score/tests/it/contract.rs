use plexcut_graph::{Graph, Node, NodeSet, generate, stream};
use plexcut_mutual::testing;
use plexcut_score::{Combine, Error, Method, Options, order};
use plexcut_search::{Budget, Problem, Stopped, testing::TestMonitor};
use rand::RngExt;

const METHODS: [Method; 13] = [
    Method::Hd,
    Method::Hda,
    Method::Ci,
    Method::Ei,
    Method::Emd,
    Method::Dci,
    Method::Dciz,
    Method::Pareto,
    Method::Betweenness,
    Method::PageRank,
    Method::Core,
    Method::CoreHd,
    Method::Random,
];

fn run(problem: Problem, method: Method, seed: u64) -> Vec<Node> {
    order(problem, method, &Options::default(), &mut stream(seed, 0), Budget::default()).unwrap()
}

#[test]
fn a_network_within_the_cap_loses_nothing() {
    let triangle = vec![(0, 1), (1, 2), (0, 2)];
    let cases = [
        (Graph::from_edges(0, &[vec![], vec![]]), 1),
        (Graph::from_edges(1, &[vec![], vec![]]), 1),
        (Graph::from_edges(3, &[triangle.clone(), vec![]]), 1),
        (Graph::from_edges(3, &[triangle.clone(), triangle.clone()]), 3),
        (Graph::from_edges(3, &[triangle.clone(), triangle]), usize::MAX),
    ];
    for (graph, cap) in &cases {
        for method in METHODS {
            assert_eq!(run(Problem::new(graph, *cap), method, 0), [], "{method:?}");
        }
    }
}

#[test]
fn the_hub_goes_first_however_many_layers_there_are() {
    // The product of the hub's degrees is 60^364, and of node 1's 20^364: both overflow a double.
    let edges: Vec<_> =
        (1..=60).map(|node| (0, node)).chain((2..21).map(|node| (1, node))).collect();
    let graph = Graph::from_edges(100, &vec![edges; 364]);
    for method in [Method::Hd, Method::Hda, Method::Ei, Method::Emd, Method::Pareto] {
        let mut set = run(Problem::new(&graph, 1), method, 0);
        assert!(method == Method::Ei || set[0] == 0, "{method:?}");
        set.sort_unstable();
        assert_eq!(set, [0, 1], "{method:?}");
    }
}

#[test]
fn an_order_ends_where_only_protected_nodes_hold_clusters_together() {
    for seed in 0..60 {
        let random = &mut stream(seed, 1);
        let graph = testing::random_graph(random, 40, 2);
        let protected: NodeSet = graph.nodes().map(|_| random.random_bool(0.6)).collect();
        let problem = Problem { protected: Some(&protected), ..Problem::new(&graph, 1) };
        let is_over = |removed: &[Node]| {
            let clusters = testing::clusters(&graph, removed);
            clusters
                .iter()
                .filter(|it| it.len() > 1)
                .flatten()
                .all(|&node| problem.is_protected(node))
        };
        for method in METHODS {
            let order = run(problem, method, seed);
            assert!(order.iter().all(|&node| !problem.is_protected(node)));
            assert!(is_over(&order), "{method:?}, seed {seed}");
            assert!(order.split_last().is_none_or(|(_, rest)| !is_over(rest)), "{method:?}");
        }
    }
}

#[test]
fn the_seed_decides_the_order_and_the_threads_do_not() {
    let graph = generate::erdos_renyi(10_000, 4.0, &mut stream(0, 0));
    let options = Options { batch: Some(200), candidates: 20, ..Options::default() };
    let on = |threads, method, seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let problem = Problem::new(&graph, 100);
        pool.install(|| order(problem, method, &options, &mut stream(seed, 0), Budget::default()))
            .unwrap()
    };
    // Betweenness is too slow at this size, and has a test of its own.
    for method in METHODS.into_iter().filter(|&method| method != Method::Betweenness) {
        assert_eq!(on(1, method, 0), on(3, method, 0), "{method:?}");
    }
    assert_ne!(on(1, Method::Hda, 0), on(1, Method::Hda, 1));
}

#[test]
fn a_monitor_can_stop_every_method() {
    let monitor = TestMonitor::stopping_after(0);
    let graph = generate::erdos_renyi(100, 5.0, &mut stream(0, 0));
    for method in METHODS {
        let problem = Problem::new(&graph, 10);
        let result = order(
            problem,
            method,
            &Options::default(),
            &mut stream(0, 0),
            Budget::default().watched_by(&monitor),
        );
        assert_eq!(result, Err(Error::Stopped(Stopped)));
    }
}

#[test]
fn impossible_settings_are_refused() {
    let graph = Graph::from_edges(2, &vec![vec![(0, 1)]; 3]);
    let refusal = |method, options: Options| {
        order(Problem::new(&graph, 1), method, &options, &mut stream(0, 0), Budget::default())
            .unwrap_err()
    };
    let usual = Options::default();
    assert_eq!(refusal(Method::Dci, usual), Error::NotDuplex("dci", 3));
    assert_eq!(refusal(Method::Dciz, usual), Error::NotDuplex("dciz", 3));
    let fourth = Options { combine: Combine::Layer(3), ..usual };
    assert_eq!(refusal(Method::Hd, fourth), Error::NoSuchLayer(3, 3));
    assert_eq!(refusal(Method::Ci, Options { radius: 0, ..usual }), Error::Zero("radius"));
    assert_eq!(refusal(Method::Hda, Options { batch: Some(0), ..usual }), Error::Zero("batch"));
    let none = Options { candidates: 0, ..usual };
    assert_eq!(refusal(Method::Ei, none), Error::Zero("number of candidates"));
}
