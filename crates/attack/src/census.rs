//! The sizes of the mutual clusters, and the measures that follow from them.

use plexcut_graph::{Graph, Node, Random};
use plexcut_mutual::{Cluster, Decremental, Topology};
use plexcut_search::Budget;

use crate::{Level, Searchable, Task};

/// What to count of the mutual clusters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The nodes of the largest.
    Largest,
    /// The pairs of nodes that share one.
    Pairs,
}

impl Measure {
    /// What a cluster of `size` nodes adds to the sum that guides a search. The largest size alone
    /// would hide the progress on a second cluster of about that size, and fourth powers show it.
    #[inline]
    pub(crate) fn weight(self, size: usize) -> u128 {
        let size = size as u64;
        match self {
            _ if size < 2 => 0,
            Self::Largest => u128::from(size * size).pow(2),
            Self::Pairs => u128::from(size * (size - 1) / 2),
        }
    }

    /// The level of clusters whose weights sum to `weight`.
    #[inline]
    pub(crate) fn level(self, largest: usize, weight: u128) -> Level {
        let (largest, weight) = (largest as f64, weight as f64);
        match self {
            Self::Largest => Level { value: largest, guide: largest + weight.sqrt().sqrt() },
            Self::Pairs => Level { value: weight, guide: weight },
        }
    }
}

/// How many clusters there are of each size, while nodes or edges are removed and rolled back.
#[derive(Clone, Debug)]
pub(crate) struct Census {
    pub(crate) measure: Measure,
    /// The size of the largest cluster, or 1 if that is more.
    pub(crate) largest: usize,
    /// The sum of [`Measure::weight`] over the clusters.
    pub(crate) weight: u128,
    /// The number of clusters of each size from 2 up.
    counts: Vec<u32>,
    /// The changes to `counts`, as a size and +1 or -1.
    log: Vec<(u32, i32)>,
    /// The clusters that the removal in hand hits, and how many clusters had been named before it.
    hit: Vec<Cluster>,
    named: Cluster,
}

/// A state of a [`Census`].
#[derive(Debug)]
pub(crate) struct Checkpoint {
    largest: usize,
    weight: u128,
    logged: usize,
}

/// The pieces that one loss cuts off from the rest of a cluster.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pieces {
    pub(crate) nodes: u32,
    largest: u32,
    weight: u128,
}

impl Pieces {
    #[inline]
    pub(crate) fn add(&mut self, size: u32, measure: Measure) {
        self.nodes = self.nodes.saturating_add(size);
        self.largest = self.largest.max(size);
        self.weight = self.weight.saturating_add(measure.weight(size as usize));
    }
}

impl Census {
    pub(crate) fn new(clusters: &Decremental<impl Topology>, measure: Measure) -> Self {
        let most = clusters.clusters().map(|cluster| clusters.members(cluster).len()).max();
        let (counts, (log, hit)) = (vec![0; most.unwrap_or(1) + 1], Default::default());
        let mut census = Self { measure, largest: 1, weight: 0, counts, log, hit, named: 0 };
        census.after_removal(clusters);
        census
    }

    /// Counts out the clusters that a removal is about to `hit`.
    #[inline]
    pub(crate) fn before_removal(
        &mut self,
        clusters: &Decremental<impl Topology>,
        hit: impl Iterator<Item = Cluster>,
    ) {
        self.hit.extend(hit);
        self.hit.sort_unstable();
        self.hit.dedup();
        (0..self.hit.len()).for_each(|at| self.count(clusters.members(self.hit[at]).len(), -1));
        self.named = clusters.name_count() as Cluster;
    }

    /// Counts in what the removal has made of them.
    #[inline]
    pub(crate) fn after_removal(&mut self, clusters: &Decremental<impl Topology>) {
        self.hit.extend(self.named..clusters.name_count() as Cluster);
        while let Some(cluster) = self.hit.pop() {
            self.count(clusters.members(cluster).len(), 1);
        }
        self.largest = self.largest_up_to(self.largest);
    }

    #[inline]
    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { largest: self.largest, weight: self.weight, logged: self.log.len() }
    }

    #[inline]
    pub(crate) fn rollback(&mut self, Checkpoint { largest, weight, logged }: Checkpoint) {
        (self.largest, self.weight) = (largest, weight);
        for (size, change) in self.log.drain(logged..) {
            self.counts[size as usize] = self.counts[size as usize].wrapping_add_signed(-change);
        }
    }

    /// The size of the second largest cluster, or 1.
    pub(crate) fn second_largest(&self) -> usize {
        match self.largest {
            largest if largest > 1 && self.counts[largest] == 1 => self.largest_up_to(largest - 1),
            largest => largest,
        }
    }

    /// The level once a cluster of `size` has fallen into `pieces` and a `rest` of so many nodes. `second`
    /// is [`Self::second_largest`].
    #[inline]
    pub(crate) fn level_after(
        &self,
        size: usize,
        pieces: Pieces,
        rest: usize,
        second: usize,
    ) -> Level {
        let other = if size == self.largest { second } else { self.largest };
        let weight = self.weight - self.measure.weight(size);
        let weight = weight + pieces.weight + self.measure.weight(rest);
        self.measure.level(other.max(rest).max(pieces.largest as usize), weight)
    }

    /// Counts a cluster of `size` in or out, as `change` is +1 or -1.
    #[inline]
    fn count(&mut self, size: usize, change: i32) {
        if size > 1 {
            self.counts[size] = self.counts[size].wrapping_add_signed(change);
            self.log.push((size as u32, change));
            let weight = self.measure.weight(size) as i128 * i128::from(change);
            self.weight = self.weight.wrapping_add_signed(weight);
            self.largest = self.largest.max(size);
        }
    }

    /// The size of the largest cluster of at most `size` nodes, or 1.
    fn largest_up_to(&self, size: usize) -> usize {
        self.counts[..=size].iter().rposition(|&count| count > 0).unwrap_or(1)
    }
}

/// A [`Searchable`] whose measure counts mutual clusters.
pub(crate) trait Clustered: Searchable {
    /// The intact network.
    fn graph(&self) -> &Graph;

    fn census(&self) -> &Census;

    /// The cluster that the loss of this node or edge would hit, if it has two members.
    fn cluster_of(&self, item: Node) -> Option<Cluster>;

    /// The set that `dismantle` gives at `cap`, with the effort of `budget`.
    fn dismantle(
        task: Task<Self>,
        cap: usize,
        budget: Budget,
        random: &mut Random,
    ) -> Option<Vec<Node>>;
}
