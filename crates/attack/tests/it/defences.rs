use plexcut_attack::{Clusters, Measure, Task, choose, defend};
use plexcut_graph::{Graph, Node, stream};
use plexcut_search::{Budget, Effort, Problem};
use rand::RngExt;

use crate::{assert_valid, every_attack, for_random_tasks};

#[test]
fn tiny_networks_are_defended_as_exhaustive_search_would() {
    for_random_tasks(150, 9, |problem, measure, task, random| {
        let allowance = f64::from(random.random_range(0..5u32));
        let attacks = every_attack(problem, measure, allowance);
        let worth = |hardened: &[Node]| {
            let open = attacks.iter().filter(|it| !it.0.iter().any(|node| hardened.contains(node)));
            open.map(|it| it.1).fold(f64::MAX, f64::min)
        };
        let (counts, hubs) = ([0, 1, 3], Vec::from_iter(problem.graph.nodes()));
        let found = defend(Task { allowance, ..task }, &counts, &hubs, Budget::default(), random);
        let found = choose(task.intact, &counts, &hubs, found).unwrap();
        assert_eq!(found.undefended.attack.level.value, worth(&[]));
        for ((count, best), plain) in counts.into_iter().zip(found.best).zip(found.hubs) {
            let defences = every_attack(Problem::new(problem.graph, 1), measure, count as f64);
            let most = defences.iter().map(|it| worth(&it.0)).fold(0.0, f64::max);
            assert_valid(problem, measure, allowance, &best.attack);
            assert_eq!((best.attack.level.value, worth(&best.hardened)), (most, most));
            assert!(best.optimal_up_to == Some(count) && best.hardened.len() <= count);
            assert_eq!(plain.attack.level.value, worth(&plain.hardened));
        }
    });
}

#[test]
fn searched_defences_are_valid_and_no_worse_than_smaller_ones_or_the_hubs() {
    for_random_tasks(5, 100, |problem, measure, task, random| {
        let (hubs, budget) = (Vec::from_iter(problem.graph.nodes()), Budget::new(Effort::Fast));
        let found = defend(Task { allowance: 7.0, ..task }, &[2, 6], &hubs, budget, random);
        let found = choose(task.intact, &[2, 6], &hubs, found).unwrap();
        let mut least = found.undefended.attack.level.value;
        for (best, plain) in found.best.iter().zip(&found.hubs) {
            assert_valid(problem, measure, 7.0, &best.attack);
            assert!(!best.attack.removed.iter().any(|node| best.hardened.contains(node)));
            assert!(best.attack.level.value >= least.max(plain.attack.level.value));
            least = best.attack.level.value;
        }
    });
}

#[test]
fn the_search_hardens_the_gates_and_not_the_hubs() {
    // A dense core, from which six cliques each hang by one gate of low degree.
    let mut edges = Vec::from_iter((0..60).flat_map(|u| (0..u).map(move |v| (u, v))));
    let gates = Vec::from_iter((0..6).map(|clique| 60 + 12 * clique));
    for &gate in &gates {
        edges.extend((0..7).map(|step| (gate, (gate + step) % 60)));
        edges.extend((gate..gate + 12).flat_map(|u| (gate..u).map(move |v| (u, v))));
    }
    let graph = Graph::from_edges(132, &[edges]);
    let intact = Clusters::new(&graph, Measure::Largest);
    let (hubs, budget) = (Vec::from_iter(0..60), Budget::new(Effort::Fast));
    let found = defend(Task::new(&intact, 6.0), &[6], &hubs, budget, &mut stream(1, 0));
    let found = choose(&intact, &[6], &hubs, found).unwrap();
    assert_eq!(found.hubs[0].attack.level.value, 60.0);
    assert_eq!((&found.best[0].hardened, found.best[0].attack.level.value), (&gates, 126.0));
}
