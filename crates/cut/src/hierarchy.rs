//! The ever coarser levels of one piece.

use std::cell::OnceCell;

use plexcut_graph::{Node, Random};
use plexcut_search::{Budget, Stopped};

use crate::level::Level;

/// Coarsening ends at this many nodes, or where a level keeps more than this share of them.
const COARSEST_NODES: usize = 120;
const STALLED_SHARE: f64 = 0.9;

/// A level with more than this share of the edges of the one before is dropped until it is needed again.
/// On a random graph most levels are such, together many times its size, and none is needed again.
const MOST_STORED_SHARE: f64 = 0.7;

/// Levels by depth, from the finest at 0.
pub(crate) struct Hierarchy<'a> {
    finest: &'a Level,
    /// Each node's cluster in the next level, and that level.
    steps: Vec<(Vec<Node>, OnceCell<Level>)>,
}

impl<'a> Hierarchy<'a> {
    /// Contracts clusters of up to `most_size`, again and again.
    pub(crate) fn new(
        finest: &'a Level,
        most_size: u64,
        budget: Budget,
        random: &mut Random,
    ) -> Result<Self, Stopped> {
        let mut hierarchy = Self { finest, steps: Vec::new() };
        let mut is_bulky = false;
        loop {
            budget.check()?;
            let level = hierarchy.level(hierarchy.depth());
            if level.node_count() <= COARSEST_NODES {
                return Ok(hierarchy);
            }
            let (cluster_of, count) = level.cluster(most_size, random);
            if count as f64 > STALLED_SHARE * level.node_count() as f64 {
                return Ok(hierarchy);
            }
            let coarse = level.contract(&cluster_of);
            let most_ends = MOST_STORED_SHARE * level.end_count() as f64;
            if let Some((_, stored)) = hierarchy.steps.last_mut().filter(|_| is_bulky) {
                stored.take();
            }
            is_bulky = coarse.end_count() as f64 > most_ends;
            hierarchy.steps.push((cluster_of, coarse.into()));
        }
    }

    /// The depth of the coarsest level.
    pub(crate) fn depth(&self) -> usize {
        self.steps.len()
    }

    pub(crate) fn level(&self, depth: usize) -> &Level {
        let Some(finer) = depth.checked_sub(1) else { return self.finest };
        let (cluster_of, stored) = &self.steps[finer];
        stored.get_or_init(|| self.level(finer).contract(cluster_of))
    }

    /// The node of the next coarser level that each node at `depth` is part of.
    pub(crate) fn cluster_of(&self, depth: usize) -> &[Node] {
        &self.steps[depth].0
    }
}
