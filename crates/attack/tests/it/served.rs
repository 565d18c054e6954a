//! Attacks on sources and demand, against exhaustive search and the plain rivals.

use plexcut_attack::{Remainder, Served, Task, Terms, attack, choose, defend};
use plexcut_eval::{Rules, working_nodes};
use plexcut_graph::{Graph, Node, NodeSet, Random, node_set, stream};
use plexcut_mutual::testing::lattice;
use plexcut_search::{Budget, Effort};
use plexcut_supply::{Supply, testing::Case};
use rand::RngExt;

/// A case, with what is removed and on which terms.
struct Trial {
    case: Case,
    of_edges: bool,
    intact: Served,
    costs: Option<Vec<f64>>,
    protected: NodeSet,
}

impl Trial {
    fn new(case: Case, of_edges: bool) -> Self {
        let intact = Served::new(case.cascade(of_edges));
        Self { protected: node_set(intact.node_count(), []), case, of_edges, intact, costs: None }
    }

    fn random(seed: u64, most_nodes: usize) -> (Self, Random) {
        let mut random = stream(seed, 0);
        let mut trial = Self::new(Case::random(most_nodes, &mut random), seed.is_multiple_of(3));
        let items = 0..trial.intact.node_count();
        if random.random_bool(0.4) {
            trial.costs = Some(
                items.clone().map(|_| f64::from(random.random_range(1..=6u32)) / 2.0).collect(),
            );
        }
        if random.random_bool(0.4) {
            trial.protected = items.map(|_| random.random_bool(0.25)).collect();
        }
        (trial, random)
    }

    fn task(&self, allowance: f64) -> Task<'_, Served> {
        Task {
            intact: &self.intact,
            allowance,
            costs: self.costs.as_deref(),
            protected: Some(&self.protected),
        }
    }

    /// What the checker finds served without `removed`.
    fn served(&self, removed: &[Node]) -> f64 {
        let Case { graph, supply: Supply { homes, sources, needs, demand }, caps } = &self.case;
        let (nodes, edges) = if self.of_edges { (&[][..], removed) } else { (removed, &[][..]) };
        let mut numbers = 0..;
        let layers = graph.layers().iter().map(|layer| {
            layer.edges().filter(|_| !edges.contains(&numbers.next().unwrap())).collect()
        });
        let left = Graph::from_edges(graph.node_count(), &Vec::from_iter(layers));
        let nodes = node_set(graph.node_count(), nodes.iter().copied());
        let working = working_nodes(graph, Rules { homes, sources, needs, caps }, &left, &nodes);
        demand.total(working.iter_ones().map(|node| node as Node))
    }

    fn removable(&self) -> Vec<Node> {
        self.protected.iter_zeros().map(|item| item as Node).collect()
    }

    /// Every set that `allowance` pays for, with what it leaves.
    fn every_attack(&self, allowance: f64) -> Vec<(Vec<Node>, f64)> {
        let mut sets = vec![Vec::new()];
        for item in self.removable() {
            let larger = sets.iter().map(|set| [&set[..], &[item]].concat());
            sets.extend(Vec::from_iter(
                larger.filter(|set| self.task(0.0).total_cost(set) <= allowance),
            ));
        }
        sets.into_iter().map(|set| (set.clone(), self.served(&set))).collect()
    }

    /// What the worst attack found at fast effort leaves, once that is checked.
    fn attacked(&self, allowance: f64, random: &mut Random) -> (f64, bool) {
        let task = self.task(allowance);
        let worst = attack(&[task], Budget::new(Effort::Fast), random).remove(0);
        let removed = &worst.attack.removed;
        assert!(
            task.total_cost(removed) <= allowance
                && removed.iter().all(|&item| !self.protected[item as usize])
        );
        assert_eq!(worst.attack.level.value, self.served(removed));
        (worst.attack.level.value, worst.is_optimal)
    }
}

fn least<'a>(attacks: impl IntoIterator<Item = &'a (Vec<Node>, f64)>) -> f64 {
    attacks.into_iter().map(|attack| attack.1).fold(f64::INFINITY, f64::min)
}

#[test]
fn an_attack_on_a_tiny_case_equals_exhaustive_search() {
    for seed in 0..200 {
        let (trial, mut random) = Trial::random(seed, if seed % 3 == 0 { 6 } else { 11 });
        let allowance = f64::from(random.random_range(0..=3u32));
        assert_eq!(
            trial.attacked(allowance, &mut random),
            (least(&trial.every_attack(allowance)), true),
            "seed {seed}"
        );
    }
}

#[test]
fn a_defence_of_a_tiny_case_equals_exhaustive_search() {
    for seed in (0..90).filter(|seed| seed % 3 > 0 || seed % 2 == 0) {
        let (trial, mut random) = Trial::random(seed, if seed % 3 == 0 { 5 } else { 10 });
        let attacks = trial.every_attack(2.0);
        let against = |item| least(attacks.iter().filter(|attack| !attack.0.contains(&item)));
        let best = trial.removable().into_iter().map(against).fold(least(&attacks), f64::max);
        let tested = defend(trial.task(2.0), &[1], &[], Budget::default(), &mut random);
        let found = choose(&trial.intact, &[1], &[], tested).unwrap().best.remove(0);
        assert_eq!((found.attack.level.value, found.optimal_up_to), (best, Some(1)), "seed {seed}");
    }
}

#[test]
fn the_fewest_losses_in_a_tiny_case_are_the_optimum() {
    for seed in 0..120 {
        let (trial, mut random) = Trial::random(seed, if seed % 3 == 0 { 4 } else { 9 });
        let goal = trial.served(&trial.removable()).max(trial.served(&[]) * random.random::<f64>());
        let Task { costs, protected, .. } = trial.task(0.0);
        let found = trial.intact.fewest(
            Terms { allowance: 0.0, costs, protected },
            goal,
            &[],
            Budget::default(),
            &mut random,
        );
        let cost = trial.task(0.0).total_cost(&found.removed);
        assert!(
            trial.served(&found.removed) <= goal && found.is_optimal && found.is_minimal,
            "seed {seed}"
        );
        assert!(cost == 0.0 || least(&trial.every_attack(cost - 0.25)) > goal, "seed {seed}");
    }
}

#[test]
fn an_attack_is_no_worse_than_greedy_choice_or_than_all_the_sources_of_one_network() {
    let mut searched = 0;
    for seed in 0..30 {
        let (trial, mut random) = Trial::random(seed, 90);
        let (task, supply) = (trial.task(7.0), &trial.case.supply);
        let (mut remainder, mut greedy) = (trial.intact.clone(), Vec::new());
        loop {
            let value = remainder.level().value;
            let targets = task.targets(&remainder, task.allowance_after(&greedy));
            let merits = targets.into_iter().map(|item| {
                ((value - remainder.after(&[item]).value) / task.total_cost(&[item]), item)
            });
            let Some((_, best)) =
                merits.reduce(|best, next| if next.0 > best.0 { next } else { best })
            else {
                break;
            };
            remainder.remove(&[best]);
            greedy.push(best);
        }
        let sources =
            (0..trial.case.graph.layer_count()).filter(|_| !trial.of_edges).map(|network| {
                let is_target =
                    |&node: &Node| supply.home(node) == network && !trial.protected[node as usize];
                Vec::from_iter(supply.sources.iter().copied().filter(is_target))
            });
        let (found, is_optimal) = trial.attacked(7.0, &mut random);
        searched += usize::from(!is_optimal);
        for rival in sources.chain([greedy]).filter(|set| task.total_cost(set) <= 7.0) {
            assert!(found <= trial.served(&rival), "seed {seed}");
        }
    }
    assert!(searched >= 5, "only {searched} cases needed a search");
}

/// Two lattices of 225 nodes, which six lines join. The first has every source.
fn town_and_plants() -> Case {
    let town = lattice(15, 0).into_iter().map(|(u, v)| (225 + u, 225 + v));
    let lines = (0..6).map(|line| (37 * line + 9, 225 + 41 * line + 3));
    let graph =
        Graph::from_edges(450, &[lattice(15, 0).into_iter().chain(town).chain(lines).collect()]);
    Case {
        graph,
        supply: Supply { sources: (0..225).step_by(4).collect(), ..Supply::default() },
        caps: vec![21],
    }
}

#[test]
fn a_cut_is_found_of_which_no_part_does_anything() {
    for (seed, of_edges) in [(1, false), (2, false), (3, true), (4, true)] {
        let trial = Trial::new(town_and_plants(), of_edges);
        assert!(trial.attacked(6.0, &mut stream(seed, 0)).0 <= 225.0, "seed {seed}");
    }
}

#[test]
fn the_supporters_of_protected_sources_are_found() {
    let random = &mut stream(1, 0);
    let mut case = Case::two_networks(400, 8.0, random);
    case.supply.sources = (0..100).chain(400..406).collect();
    case.supply.needs = (0..6).map(|at| (400 + at, vec![200 + at, 300 + at])).collect();
    let mut trial = Trial::new(case, false);
    trial.protected = node_set(800, 400..800);
    assert!(trial.attacked(12.0, random).0 <= 388.0);
}

#[test]
fn networks_that_need_each_other_in_pairs_fall_for_no_more_than_their_multiplex() {
    let mut case = Case::two_networks(300, 5.0, &mut stream(1, 0));
    case.supply.needs = (0..600).map(|node| (node, vec![(node + 300) % 600])).collect();
    let layers = case
        .graph
        .layers()
        .iter()
        .map(|layer| layer.edges().map(|(u, v)| (u % 300, v % 300)).collect());
    let duplex = Graph::from_edges(300, &Vec::from_iter(layers));
    let (trial, budget) = (Trial::new(case, false), Budget::new(Effort::Fast));
    let terms = Terms { allowance: 0.0, costs: None, protected: None };
    let found = trial.intact.fewest(terms, 24.0, &[], budget, &mut stream(1, 0)).removed;
    let rival = plexcut_auto::dismantle(
        plexcut_search::Problem::new(&duplex, 17),
        budget,
        &mut stream(1, 0),
    )
    .unwrap();
    assert_eq!(trial.served(&found), 0.0);
    // The two runs draw other numbers, and so differ a little.
    assert!(found.len() <= rival.removed.len() + 2, "{} and {}", found.len(), rival.removed.len());
}
