//! The certificate of a structural set, read off its cascade. So any engine can hand its set to the next.
//!
//! Take the kept nodes in the order in which they fall. As soon as those since the last break have no edge to
//! a later node in some layer, they get that colour and the next time. Rules 1 and 2 then hold for any order.
//! A group may pass the cap, but it holds no mutual cluster that does, since the set is structural.

use std::cell::OnceCell;

use plexcut_graph::{Graph, Node};
use plexcut_mutual::Decremental;
use plexcut_search::{Budget, Problem, Stopped};

use crate::{
    coloured_layers,
    mark::{END_OF_TIME, MOST_COLOURS, Mark},
};

/// Makes certificates for one mutual cluster.
pub(crate) struct Certifier<'a> {
    /// The layers that serve as colours.
    pub(crate) graph: Graph,
    problem: Problem<'a>,
    whole: OnceCell<Decremental<'a>>,
}

impl<'a> Certifier<'a> {
    pub(crate) fn new(problem: Problem<'a>) -> Self {
        Self { graph: coloured_layers(problem.graph), problem, whole: OnceCell::new() }
    }

    /// The mark of each node, for the structural set `removed`. Costs one cascade, and O(E).
    pub(crate) fn marks(&self, removed: &[Node], budget: Budget) -> Result<Vec<Mark>, Stopped> {
        let whole =
            self.whole.get_or_init(|| Decremental::whole(self.problem.graph, self.problem.cap));
        Ok(self.marks_in_order(&whole.clone().fall_order(removed, budget)?))
    }

    /// The mark of each node, where `order` has all those that a structural set keeps. Costs O(E).
    pub(crate) fn marks_in_order(&self, order: &[Node]) -> Vec<Mark> {
        let mut positions = vec![0; self.graph.node_count()];
        (0..).zip(order).for_each(|(position, &node)| positions[node as usize] = position);
        // Times leave gaps for later changes. Where they run out, nodes wait and form larger groups.
        let time_of = |position: u32| {
            (u64::from(position) * u64::from(END_OF_TIME / 2) / order.len() as u64) as u32 + 1
        };
        let mut marks = vec![Mark::REMOVED; positions.len()];
        let (mut start, mut reach) = (0, [0; MOST_COLOURS]);
        for (position, &node) in (0..).zip(order) {
            for (layer, reach) in self.graph.layers().iter().zip(&mut reach) {
                layer.look_ahead(&order[position as usize..]);
                let neighbours = layer.neighbours(node).iter();
                *reach = neighbours.fold(*reach, |reach, &at| reach.max(positions[at as usize]));
            }
            let closed = reach[..self.graph.layer_count()].iter().position(|&at| at <= position);
            if let Some(colour) = closed.filter(|_| time_of(position) < time_of(position + 1)) {
                let mark = Mark::new(colour, time_of(position));
                order[start..=position as usize].iter().for_each(|&at| marks[at as usize] = mark);
                (start, reach) = (position as usize + 1, [0; MOST_COLOURS]);
            }
        }
        debug_assert_eq!(start, order.len(), "the last node has no later one");
        marks
    }
}
