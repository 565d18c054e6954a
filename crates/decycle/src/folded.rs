//! The layer with its small pendant trees folded into the nodes that they hang from.
//!
//! A tree that fits the cap and hangs from a node no dearer than any of its own never needs a removal: that node
//! does as well. So the node can stand for it. The graph that is left is often half the size, and the annealer
//! sees at once what a removal cuts off.

use plexcut_graph::{Layer, Node};
use plexcut_search::Problem;

use crate::instance::Solution;

pub(crate) struct Folded {
    pub(crate) layer: Layer,
    /// The nodes that each stands for, itself included. One that passes the cap must be removed.
    pub(crate) sizes: Vec<u32>,
    pub(crate) costs: Vec<f64>,
    /// Each node's number before the folding.
    names: Vec<Node>,
    /// For each node before the folding, the one that stands for it.
    hosts: Vec<Node>,
}

impl Folded {
    /// Peels off leaves while they can be folded. A protected node must have an infinite cost. Costs O(N + E).
    pub(crate) fn new(problem: Problem) -> Self {
        let (graph, layer) = (problem.graph, problem.graph.layer(0));
        let mut sizes = vec![1; graph.node_count()];
        let mut degrees = Vec::from_iter(graph.nodes().map(|node| layer.degree(node) as u32));
        let (mut hosts, mut peeled) = (Vec::from_iter(graph.nodes()), Vec::new());
        for mut leaf in graph.nodes() {
            while degrees[leaf as usize] == 1 && sizes[leaf as usize] as usize <= problem.cap {
                let is_left = |&&node: &&Node| hosts[node as usize] == node;
                let parent = *layer.neighbours(leaf).iter().find(is_left).expect("its degree is 1");
                if problem.cost(parent) > problem.cost(leaf) {
                    break;
                }
                (hosts[leaf as usize], degrees[leaf as usize]) = (parent, 0);
                degrees[parent as usize] -= 1;
                sizes[parent as usize] += sizes[leaf as usize];
                peeled.push(std::mem::replace(&mut leaf, parent));
            }
        }
        let names = Vec::from_iter(graph.nodes().filter(|&node| hosts[node as usize] == node));
        (0..).zip(&names).for_each(|(place, &node)| hosts[node as usize] = place);
        for &leaf in peeled.iter().rev() {
            hosts[leaf as usize] = hosts[hosts[leaf as usize] as usize];
        }
        Self {
            layer: graph.induced(&names).layer(0).clone(),
            sizes: names.iter().map(|&node| sizes[node as usize]).collect(),
            costs: names.iter().map(|&node| problem.cost(node)).collect(),
            names,
            hosts,
        }
    }

    pub(crate) fn nodes(&self) -> std::ops::Range<Node> {
        0..self.names.len() as Node
    }

    /// Whether each node is removed, in a valid set that costs no more than `solution`.
    pub(crate) fn fold(&self, solution: &Solution) -> Vec<bool> {
        let mut removed = vec![false; self.names.len()];
        self.hosts
            .iter()
            .zip(&solution.removed)
            .for_each(|(&host, is)| removed[host as usize] |= is);
        removed
    }

    /// Whether each node before the folding is one of those that are `removed`.
    pub(crate) fn unfold(&self, removed: &[bool]) -> Vec<bool> {
        let mut unfolded = vec![false; self.hosts.len()];
        self.names.iter().zip(removed).for_each(|(&node, &is)| unfolded[node as usize] = is);
        unfolded
    }
}

#[cfg(test)]
mod tests {
    use plexcut_mutual::testing;
    use plexcut_search::Budget;

    use crate::{Instance, Solution, anneal, by_degree};

    #[test]
    fn folding_and_annealing_keep_a_set_valid_and_no_dearer() {
        let mut folded_nodes = 0;
        testing::for_random_problems(200, 60, &[1], |problem, random| {
            let instance = Instance::new(&problem);
            let (folded, start) =
                (&instance.folded, instance.solution_of(&by_degree(problem, vec![])));
            assert_eq!(folded.sizes.iter().sum::<u32>() as usize, instance.node_count());
            folded_nodes += instance.node_count() - folded.sizes.len();
            if start.cost == 0.0 {
                return;
            }
            let check = |set: Solution| {
                let nodes = instance.nodes().filter(|&node| set.removed[node as usize]);
                testing::assert_structural(instance.problem(), &Vec::from_iter(nodes));
                assert!(set.cost <= start.cost + 1e-9);
            };
            check(instance.solution(folded.unfold(&folded.fold(&start))));
            check(anneal(&instance, &start, (0.5, 6.0), Budget::default().with_work(2e4), random));
        });
        assert!(folded_nodes > 200, "{folded_nodes}");
    }
}
