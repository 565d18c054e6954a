//! Sets that bring a network down as a whole: its hubs, or what `dismantle` removes.
//!
//! A network with no source fails altogether once no component is above its cap. That is the question that
//! `dismantle` answers, for one layer, for a multiplex, and for two networks whose nodes need each other
//! in pairs, which are a multiplex under other names.

use std::collections::{BinaryHeap, HashSet};

use plexcut_graph::{Graph, NO_NODE, Node, NodeSet, Random, node_set};
use plexcut_mutual::Decremental;
use plexcut_search::{Budget, Effort, Problem};
use plexcut_supply::Element;

use super::Served;
use crate::{Remainder, Task};

/// `dismantle` is asked only if the hubs bring everything down for at most this many allowances.
const HUBS_REACH: f64 = 10.0;

/// A set of fast effort that costs more than this many allowances is out of a higher effort's reach.
const REACH: f64 = 2.0;

/// The sets that bring a network down for about the allowance, or less.
pub(super) fn within_reach(
    task: Task<Served>,
    budget: Budget,
    random: &Random,
) -> Vec<Vec<Element>> {
    let hubs = with_hubs(task, &[], HUBS_REACH * task.allowance);
    if task.total_cost(&hubs) > HUBS_REACH * task.allowance {
        return Vec::new();
    }
    let mut sets = dismantled(task, REACH * task.allowance, budget, random);
    sets.extend(Some(hubs).filter(|hubs| task.total_cost(hubs) <= REACH * task.allowance));
    sets
}

/// `start`, and then one by one the element with the most working neighbours for its cost, until the goal
/// is met, nothing is left to remove, or the set costs more than `most_cost`.
pub(super) fn with_hubs(task: Task<Served>, start: &[Element], most_cost: f64) -> Vec<Element> {
    let (mut remainder, mut set) = (task.intact.clone(), start.to_vec());
    remainder.remove(start);
    let key =
        |remainder: &Served, element| task.merit(element, importance(remainder, element)).to_bits();
    let targets = task.targets(&remainder, f64::INFINITY);
    let mut queue = BinaryHeap::from_iter(
        targets.into_iter().map(|element| (key(&remainder, element), element)),
    );
    let mut cost = task.total_cost(start);
    while let Some((old, element)) = queue.pop() {
        if remainder.level().value <= remainder.floor() || cost > most_cost {
            break;
        } else if !remainder.is_standing(element) {
            continue;
        }
        match key(&remainder, element) {
            new if new < old => queue.push((new, element)),
            _ => {
                remainder.remove(&[element]);
                set.push(element);
                cost += task.cost(element);
            }
        }
    }
    set
}

/// The working neighbours of a node and of those that need it alone, or those of an edge's ends.
fn importance(remainder: &Served, element: Element) -> f64 {
    let system = remainder.system();
    let degree = |element| match system.removes_edges() {
        // Counting a hub's edges again for each of them would be quadratic.
        true => {
            system.vertices(element).map(|vertex| system.neighbours(vertex).len()).sum::<usize>()
                as f64
        }
        false => {
            1.0 + remainder.adjacent(element).filter(|&next| remainder.cascade.works(next)).count()
                as f64
        }
    };
    match system.removes_edges() {
        true => remainder.adjacent(element).map(degree).product(),
        false => {
            let sole = remainder.dependents(element).filter(|&(_, supporters)| supporters == 1);
            degree(element) + sole.map(|(dependent, _)| degree(dependent)).sum::<f64>()
        }
    }
}

/// What `dismantle` removes from each network, or pair of networks, that has no source. Sets that cost
/// more than `most_cost` at fast effort are left out.
pub(super) fn dismantled(
    task: Task<Served>,
    most_cost: f64,
    mut budget: Budget,
    random: &Random,
) -> Vec<Vec<Element>> {
    let parts = parts(task);
    let mut sets = Vec::new();
    for (done, part) in parts.iter().enumerate() {
        let budget = budget
            .take(1.0 / (parts.len() - done) as f64)
            .quiet()
            .with_work(f64::MAX)
            .with_work_ceiling(1.0);
        if budget.is_cut_short() {
            continue;
        }
        let run = |budget| part.dismantle(task, budget, &mut random.clone());
        let quick = run(budget.with_effort(Effort::Fast).within_time(0.5));
        let Some(quick) = quick.filter(|set| task.total_cost(set) <= most_cost) else { continue };
        // A part that is far behind another does not catch up.
        let is_contender =
            sets.iter().all(|set: &Vec<_>| task.total_cost(&quick) < REACH * task.total_cost(set));
        let better =
            (is_contender && budget.effort() > Effort::Fast).then(|| run(budget.rest())).flatten();
        sets.push(better.unwrap_or(quick));
    }
    sets
}

/// A multiplex whose dismantling brings some network down.
struct Part {
    graph: Graph,
    cap: usize,
    /// The element that each node or edge of the graph stands for, or [`NO_NODE`] if it may not be removed.
    elements: Vec<Element>,
}

fn parts(task: Task<Served>) -> Vec<Part> {
    let system = task.intact.system();
    let (graph, supply) = (system.graph(), system.supply());
    let has_cap =
        |&layer: &usize| system.cap(layer).is_some() && graph.layer(layer).edge_count() > 0;
    let layers = Vec::from_iter((0..graph.layer_count()).filter(has_cap));
    let permitted = |element: Element| if task.is_protected(element) { NO_NODE } else { element };
    let part = |layers: &[usize]| {
        let edges = |&layer: &usize| {
            let first: usize =
                graph.layers()[..layer].iter().map(|before| before.edge_count()).sum();
            first as Element..(first + graph.layer(layer).edge_count()) as Element
        };
        let elements = match system.removes_edges() {
            true => layers.iter().flat_map(edges).map(permitted).collect(),
            false => graph.nodes().map(permitted).collect(),
        };
        Some(Part {
            graph: (!layers.is_empty()).then(|| graph.select_layers(layers))?,
            cap: system.cap(layers[0])?,
            elements,
        })
    };
    if !supply.is_separate() {
        return Vec::from_iter(part(&layers));
    }

    let sole = supply.needs.iter().filter(|(_, supporters)| supporters.len() == 1);
    let sole = HashSet::<(Node, Node)>::from_iter(
        sole.map(|(dependent, supporters)| (*dependent, supporters[0])),
    );
    let (mut parts, mut is_paired) = (Vec::new(), vec![false; graph.layer_count()]);
    for (&first, &second) in
        layers.iter().flat_map(|first| layers.iter().map(move |second| (first, second)))
    {
        if first >= second || system.removes_edges() {
            continue;
        }
        // The second network takes the nodes of the first, and a pair goes by its cheaper member.
        let (mut partners, mut elements) =
            (vec![NO_NODE; graph.node_count()], Vec::from_iter(graph.nodes().map(permitted)));
        let cost =
            |node: Node| if task.is_protected(node) { f64::INFINITY } else { task.cost(node) };
        for (node, supporters) in &supply.needs {
            if let &[partner] = &supporters[..]
                && (supply.home(*node), supply.home(partner)) == (first, second)
                && sole.contains(&(partner, *node))
            {
                partners[partner as usize] = *node;
                elements[*node as usize] =
                    permitted(if cost(partner) < cost(*node) { partner } else { *node });
            }
        }
        let moved =
            graph.layer(second).edges().map(|(u, v)| (partners[u as usize], partners[v as usize]));
        let moved = Vec::from_iter(moved.filter(|&(u, v)| u != NO_NODE && v != NO_NODE));
        if 2 * moved.len() > graph.layer(second).edge_count() {
            let is_whole = moved.len() == graph.layer(second).edge_count();
            [first, second].iter().for_each(|&layer| is_paired[layer] |= is_whole);
            let graph = Graph::from_edges(
                graph.node_count(),
                &[graph.layer(first).edges().collect(), moved],
            );
            parts.extend(system.cap(first).max(system.cap(second)).map(|cap| Part {
                graph,
                cap,
                elements,
            }));
        }
    }
    parts.extend(
        layers.iter().filter(|&&layer| !is_paired[layer]).filter_map(|&layer| part(&[layer])),
    );
    parts
}

impl Part {
    /// Its cheapest set that was found, unless what is protected holds out.
    fn dismantle(
        &self,
        task: Task<Served>,
        budget: Budget,
        random: &mut Random,
    ) -> Option<Vec<Element>> {
        let (graph, cap) = (&self.graph, self.cap);
        let protected = NodeSet::from_iter(self.elements.iter().map(|&element| element == NO_NODE));
        let cost = |&element: &Element| if element == NO_NODE { 0.0 } else { task.cost(element) };
        let costs = task.costs.map(|_| Vec::from_iter(self.elements.iter().map(cost)));
        let (costs, some_protected) = (costs.as_deref(), Some(&protected).filter(|set| set.any()));
        let holds_out = |graph: &Graph, removed: &NodeSet| {
            Decremental::new(graph, removed, cap).largest().is_some()
        };
        let removed = if task.intact.system().removes_edges() {
            let mut stays = protected.iter().by_vals();
            let kept = graph
                .layers()
                .iter()
                .map(|layer| layer.edges().filter(|_| stays.next() == Some(true)).collect());
            let kept = Graph::from_edges(graph.node_count(), &Vec::from_iter(kept));
            let problem = plexcut_edges::Problem { graph, cap, costs, protected: some_protected };
            (!holds_out(&kept, &node_set(graph.node_count(), [])))
                .then(|| plexcut_edges::dismantle(problem, budget, random).removed)
        } else {
            let problem = Problem { graph, cap, costs, protected: some_protected };
            let solution = (!holds_out(graph, &!protected.clone()))
                .then(|| plexcut_auto::dismantle(problem, budget, random));
            solution.and_then(Result::ok).map(|solution| solution.removed)
        };
        Some(removed?.into_iter().map(|item| self.elements[item as usize]).collect())
    }
}
