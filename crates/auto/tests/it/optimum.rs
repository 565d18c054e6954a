use plexcut_graph::stream;
use plexcut_mutual::testing::{self, random_costs, random_protected};
use plexcut_search::{Effort, Problem};
use rand::RngExt;

use crate::solve;

#[test]
fn finds_the_optimum_on_up_to_16_nodes() {
    for seed in 0..120 {
        let random = &mut stream(seed, 1);
        let graph = testing::random_graph(random, 16, 1 + seed as usize % 4);
        let problem = Problem::new(&graph, random.random_range(1..6));
        let found = solve(problem, Effort::Default, seed).removed.len();
        assert_eq!(found as f64, testing::optimum(problem), "seed {seed}");
    }
}

#[test]
fn finds_the_optimum_with_costs_and_protected_nodes() {
    for seed in 0..200 {
        let random = &mut stream(seed, 2);
        let graph = testing::random_graph(random, 14, 1 + seed as usize % 4);
        let plain = Problem::new(&graph, random.random_range(1..6));
        let (costs, protected) = (random_costs(plain, random), random_protected(plain, random));
        let problem = Problem {
            costs: (seed % 3 != 0).then_some(&costs),
            protected: (seed % 3 != 1).then_some(&protected),
            ..plain
        };
        let found = problem.total_cost(&solve(problem, Effort::Default, seed).removed);
        assert_eq!(found, testing::optimum(problem), "seed {seed}");
    }
}

#[test]
fn only_an_optimum_is_called_plainly_optimal() {
    let mut claims = 0;
    testing::for_random_problems(300, 12, &[1, 2, 1, 3], |problem, random| {
        let optimum = solve(problem, Effort::Default, 1).removed;
        let mut larger = optimum.clone();
        larger.push(random.random_range(problem.graph.nodes()));
        for set in [optimum, larger] {
            if plexcut_auto::is_plainly_optimal(problem, &set) {
                assert_eq!(problem.total_cost(&set), testing::optimum(problem));
                claims += usize::from(problem.total_cost(&set) > 0.0);
            }
        }
    });
    assert!(claims > 10, "{claims}");
}
