//! The cascade against the definition, and against the checker.

use plexcut_eval::{Rules, working_nodes};
use plexcut_graph::{Graph, Node, node_set, stream};
use plexcut_supply::{Cascade, Cause, Demand, testing::Case};
use rand::RngExt;

/// The graph and the nodes that are left without the `removed` nodes or edges.
fn without(case: &Case, of_edges: bool, removed: &[u32]) -> (Graph, Vec<bool>) {
    let mut numbers = 0..;
    let layers = case.graph.layers().iter().map(|layer| {
        layer
            .edges()
            .filter(|_| !(of_edges && removed.contains(&numbers.next().unwrap())))
            .collect()
    });
    let graph = Graph::from_edges(case.graph.node_count(), &Vec::from_iter(layers));
    (graph, case.graph.nodes().map(|node| of_edges || !removed.contains(&node)).collect())
}

fn is_connected(case: &Case, graph: &Graph, works: &[bool], node: Node, layer: usize) -> bool {
    let belongs = |node| !case.supply.is_separate() || case.supply.home(node) == layer;
    if !belongs(node) || case.graph.layer(layer).edge_count() == 0 {
        return true;
    }
    let (mut component, mut at) = (vec![node], 0);
    while let Some(&next) = component.get(at) {
        for &other in graph.layer(layer).neighbours(next) {
            if works[other as usize] && !component.contains(&other) {
                component.push(other);
            }
        }
        at += 1;
    }
    match case.supply.sources.iter().any(|&source| belongs(source)) {
        true => component.iter().any(|node| case.supply.sources.contains(node)),
        false => component.len() > case.caps[layer],
    }
}

/// The nodes that break a rule, word for word as the model has them.
fn breakers(case: &Case, graph: &Graph, works: &[bool]) -> Vec<Node> {
    let is_sound = |node: Node| {
        let mut needs = case.supply.needs.iter().filter(|need| need.0 == node);
        needs.all(|need| need.1.iter().any(|&supporter| works[supporter as usize]))
            && (0..graph.layer_count()).all(|layer| is_connected(case, graph, works, node, layer))
    };
    graph.nodes().filter(|&node| works[node as usize] && !is_sound(node)).collect()
}

fn by_definition(case: &Case, of_edges: bool, removed: &[u32]) -> Vec<bool> {
    let (graph, mut works) = without(case, of_edges, removed);
    while let Some(node) = breakers(case, &graph, &works).pop() {
        works[node as usize] = false;
    }
    works
}

fn by_checker(case: &Case, of_edges: bool, removed: &[u32]) -> Vec<bool> {
    let supply = &case.supply;
    let rules = Rules {
        homes: &supply.homes,
        sources: &supply.sources,
        needs: &supply.needs,
        caps: &case.caps,
    };
    let (left, stays) = without(case, of_edges, removed);
    let gone = node_set(stays.len(), left.nodes().filter(|&node| !stays[node as usize]));
    working_nodes(&case.graph, rules, &left, &gone).into_iter().collect()
}

fn working(cascade: &Cascade) -> Vec<bool> {
    let system = cascade.system();
    system.graph().nodes().map(|node| cascade.works(system.element(node))).collect()
}

/// Removes and rolls back at random, and holds each state against the `truth`.
fn walk(most_nodes: usize, seeds: u64, truth: impl Fn(&Case, bool, &[u32]) -> Vec<bool>) {
    let mut cascades = 0;
    for seed in 0..seeds {
        let random = &mut stream(seed, most_nodes as u64);
        let (case, of_edges) = (Case::random(most_nodes, random), seed % 3 == 0);
        let mut cascade = case.cascade(of_edges);
        let count = cascade.system().removable_count() as u32;
        let (mut removed, mut checkpoints) = (Vec::new(), Vec::new());
        for _ in 0..if count == 0 { 1 } else { 25 } {
            let works = truth(&case, of_edges, &removed);
            assert_eq!(working(&cascade), works, "seed {seed}, without {removed:?}");
            let nodes = || case.graph.nodes().filter(|&node| works[node as usize]);
            assert_eq!(cascade.served(), case.supply.demand.total(nodes()));
            for (network, service) in cascade.networks().iter().enumerate() {
                assert_eq!(
                    service.working,
                    nodes().filter(|&node| case.supply.home(node) == network).count()
                );
            }
            if let Some((checkpoint, length)) = checkpoints.pop_if(|_| random.random_bool(0.35)) {
                cascade.rollback(checkpoint);
                removed.truncate(length);
            } else if count > 0 {
                if random.random_bool(0.8) {
                    checkpoints.push((cascade.checkpoint(), removed.len()));
                }
                let more = Vec::from_iter(
                    (0..=random.random_range(0..=count / 12))
                        .map(|_| random.random_range(0..count)),
                );
                cascade.remove(&more);
                removed.extend(more);
                cascades +=
                    usize::from(cascade.failures().last().is_some_and(|last| last.round > 1));
            }
        }
    }
    assert!(cascades as u64 > seeds, "few removals set off a cascade");
}

#[test]
fn the_cascade_and_the_checker_equal_the_definition() {
    walk(16, 600, |case, of_edges, removed| {
        let works = by_definition(case, of_edges, removed);
        assert_eq!(by_checker(case, of_edges, removed), works);
        works
    });
}

#[test]
fn the_cascade_equals_the_checker_on_larger_networks() {
    walk(300, 150, by_checker);
}

#[test]
fn each_round_holds_the_nodes_that_break_a_rule_after_the_round_before() {
    for seed in 0..1000 {
        let random = &mut stream(seed, 1);
        let (case, of_edges) = (Case::random(24, random), seed % 3 == 0);
        let mut cascade = case.cascade(of_edges);
        let (system, earlier) = (cascade.system().clone(), cascade.failures().len());
        let removed = Vec::from_iter(
            (0..system.removable_count() as u32).filter(|_| random.random_bool(0.15)),
        );
        let (graph, stays) = without(&case, of_edges, &removed);
        let mut works =
            Vec::from_iter(working(&cascade).into_iter().zip(stays).map(|(a, b)| a && b));
        cascade.remove(&removed);
        for round in 1.. {
            let failures =
                cascade.failures()[earlier..].iter().filter(|failure| failure.round == round);
            let mut failed = Vec::new();
            for (node, cause) in
                failures.filter_map(|it| Some((system.node(it.element)?, it.cause)))
            {
                assert!(match cause {
                    Cause::Removed => false,
                    Cause::CutOff(layer) =>
                        !is_connected(&case, &graph, &works, node, layer as usize),
                    Cause::Need(need) => {
                        let (dependent, supporters) = &case.supply.needs[need as usize];
                        *dependent == node && supporters.iter().all(|&other| !works[other as usize])
                    }
                });
                failed.push(node);
            }
            failed.sort_unstable();
            assert_eq!(failed, breakers(&case, &graph, &works), "seed {seed}, round {round}");
            failed.iter().for_each(|&node| works[node as usize] = false);
            if failed.is_empty() {
                break;
            }
        }
    }
}

#[test]
fn a_trial_removal_costs_about_what_it_changes() {
    let work_a_trial = |size: usize| {
        let mut case = Case::two_networks(size, 5.0, &mut stream(1, 0));
        case.supply.sources = (0..size as Node).step_by(100).collect();
        case.supply.needs =
            (0..size as Node).map(|node| (size as Node + node, vec![node])).collect();
        let mut cascade = case.cascade(false);
        for node in case.graph.nodes() {
            let checkpoint = cascade.checkpoint();
            cascade.remove(&[node]);
            cascade.rollback(checkpoint);
        }
        cascade.work() / case.graph.node_count() as u64
    };
    let (small, large) = (work_a_trial(1000), work_a_trial(30_000));
    assert!(large < 2 * small, "{small} and {large}");
}

#[test]
fn demands_add_up_as_decimals_do_at_any_scale() {
    assert_eq!(Demand::new(&[0.1, 0.2]).total([0, 1]), 0.3);
    assert_eq!(Demand::new(&[6_467_607.0, 1.0]).total([0, 1]), 6_467_608.0);
    assert_eq!(Demand::new(&[0.0, 0.0]).total([0, 1]), 0.0);
    for amount in [1e-200, 1e200] {
        assert!((Demand::new(&[amount, amount]).total([1]) / amount - 1.0).abs() < 1e-12);
    }
}
