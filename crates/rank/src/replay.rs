//! Turns priorities into a removal order, and measures its area exactly.
//!
//! Each step takes the most urgent node of the largest cluster. So any list of nodes stands for a
//! complete order without a wasted removal, and the orders of separate clusters merge by themselves.

use std::{collections::BinaryHeap, ops::Range};

use plexcut_graph::Node;
use plexcut_mutual::{Cluster, Decremental};
use plexcut_search::{Budget, Stopped};

use crate::task::Task;

/// The removals between two looks at the budget.
const POLL_INTERVAL: usize = 1024;

/// A complete removal order.
#[derive(Clone, Default)]
pub(crate) struct Ranking {
    pub(crate) order: Vec<Node>,
    /// The size of each node's cluster as it is removed. It never rises.
    pub(crate) sizes: Vec<u32>,
    /// What each removal adds to the area.
    pub(crate) charges: Vec<f64>,
    pub(crate) area: f64,
}

impl Ranking {
    /// The order that follows `list`, where a node counts by its first mention, unless `limit` cuts
    /// the replay short. Costs O(E log² N).
    pub(crate) fn following(
        task: &Task,
        list: impl IntoIterator<Item = Node>,
        limit: Budget,
    ) -> Result<Self, Stopped> {
        limit.check()?;
        let mut priorities = vec![u32::MAX; task.node_count()];
        for (position, node) in (0..).zip(list) {
            priorities[node as usize] = priorities[node as usize].min(position);
        }
        let mut replay = Replay::default();
        let goes_on =
            |so_far: &Self| so_far.order.len() % POLL_INTERVAL != 1 || !limit.is_cut_short();
        let clusters = &mut Decremental::whole(task.graph(), 1);
        replay.run(task, clusters, &priorities, goes_on).then_some(replay.ranking).ok_or(Stopped)
    }

    /// The one of less area, or this one in a tie.
    pub(crate) fn or_better(self, other: Self) -> Self {
        if other.area < self.area { other } else { self }
    }

    /// Goes on with `rest` from `position`.
    pub(crate) fn replace_from(&mut self, position: usize, rest: &Self) {
        self.order.splice(position.., rest.order.iter().copied());
        self.sizes.splice(position.., rest.sizes.iter().copied());
        self.charges.splice(position.., rest.charges.iter().copied());
        self.area = self.charges.iter().sum();
    }

    /// Each removal, with the size of its cluster.
    pub(crate) fn steps(&self) -> impl Iterator<Item = (Node, u32)> {
        self.order.iter().copied().zip(self.sizes.iter().copied())
    }

    /// The removals from clusters of more than `size` nodes.
    pub(crate) fn head(&self, size: usize) -> &[Node] {
        &self.order[..self.sizes.partition_point(|&before| before as usize > size)]
    }
}

/// The memory that replays share, and the result of the latest.
#[derive(Default)]
pub(crate) struct Replay {
    pub(crate) ranking: Ranking,
    /// The removable nodes of each cluster as it was made, most urgent first.
    queues: Vec<Node>,
    /// Each cluster's size, its name, and where the rest of its queue starts and ends.
    by_size: BinaryHeap<(usize, Cluster, usize, usize)>,
}

impl Replay {
    /// Empties `clusters`, lowest priority number first, for as long as the order so far `goes_on`.
    /// Tells whether it got to the end.
    pub(crate) fn run(
        &mut self,
        task: &Task,
        clusters: &mut Decremental,
        priorities: &[u32],
        goes_on: impl Fn(&Ranking) -> bool,
    ) -> bool {
        self.queues.clear();
        self.by_size.clear();
        self.ranking.order.clear();
        self.ranking.sizes.clear();
        self.ranking.charges.clear();
        self.ranking.area = 0.0;
        self.enqueue(task, clusters, priorities, 0..clusters.name_count());
        while let Some((before, cluster, start, end)) = self.by_size.pop() {
            let is_member = |&at: &usize| clusters.cluster_of(self.queues[at]) == Some(cluster);
            let Some(at) = (start..end).find(is_member) else { continue };
            let (node, named) = (self.queues[at], clusters.name_count());
            clusters.remove(node);
            if !clusters.members(cluster).is_empty() {
                self.by_size.push((clusters.members(cluster).len(), cluster, at + 1, end));
            }
            self.enqueue(task, clusters, priorities, named..clusters.name_count());
            let charge = task.charge(node, before, self.by_size.peek().map_or(1, |top| top.0));
            self.ranking.order.push(node);
            self.ranking.sizes.push(before as u32);
            self.ranking.charges.push(charge);
            self.ranking.area += charge;
            if !goes_on(&self.ranking) {
                return false;
            }
        }
        true
    }

    fn enqueue(
        &mut self,
        task: &Task,
        clusters: &Decremental,
        priorities: &[u32],
        names: Range<usize>,
    ) {
        for cluster in names.map(|name| name as Cluster) {
            let (members, start) = (clusters.members(cluster), self.queues.len());
            self.queues.extend(members.iter().filter(|&&node| !task.is_protected(node)));
            self.queues[start..].sort_unstable_by_key(|&node| (priorities[node as usize], node));
            if self.queues.len() > start {
                self.by_size.push((members.len(), cluster, start, self.queues.len()));
            }
        }
    }
}
