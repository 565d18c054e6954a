//! All the messages of a network, and the sweep that updates them.

use bytemuck::cast_slice_mut;
use memmap2::MmapMut;
use plexcut_graph::{Graph, Node, NodeSet};
use plexcut_search::{Budget, Stopped};
use plexcut_vectors::Vectors;
use rayon::prelude::*;

use crate::{
    MOST_LAYERS,
    lanes::{Avx2, Lanes, Portable},
    layout::{self, Block},
    packed::FREE,
    store::Store,
    update::{Sweep, update},
};

/// How many times each colour has. The last of them is no node's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Horizon {
    /// 8 times.
    Short = 8,
    /// 16 times.
    Medium = 16,
    /// 32 times.
    Long = 32,
}

impl Horizon {
    /// The size of one message.
    pub fn bytes(self) -> usize {
        4 * self as usize
    }
}

/// The state of belief propagation on one network.
pub struct Messages {
    classes: Vec<Vec<Block>>,
    memory: MmapMut,
    colours: usize,
    horizon: Horizon,
    vectors: Vectors,
    has_swept: bool,
}

impl Messages {
    /// Messages that bind nothing, or `None` if there is no room or time for them. `graph` has at most
    /// [`MOST_LAYERS`] layers.
    pub fn new(
        graph: &Graph,
        cost: impl Fn(Node) -> f32 + Sync,
        horizon: Horizon,
        vectors: Vectors,
        budget: Budget,
    ) -> Option<Self> {
        assert!(graph.layer_count() <= MOST_LAYERS);
        u32::try_from(graph.edge_count()).ok()?;
        let slots = graph.edge_count().max(graph.node_count());
        let mut memory = MmapMut::map_anon(slots * horizon.bytes()).ok()?;
        // Reads jump all over this memory, and small pages would add a miss to each. It is only advice.
        #[cfg(target_os = "linux")]
        let _ = memory.advise(memmap2::Advice::HugePage);
        let words: &mut [u32] = cast_slice_mut(&mut memory);
        // Scratch space of the layout's own would stay with the allocator, and add to the peak.
        let classes = layout::classes(graph, &cost, words, budget).ok()?;
        words.par_chunks_mut(1 << 19).for_each(|words| words.fill(FREE));
        Some(Self {
            classes,
            memory,
            colours: graph.layer_count(),
            horizon,
            vectors,
            has_swept: false,
        })
    }

    /// The pairs of a node and a neighbour that were in play at the last sweep.
    pub fn link_count(&self) -> usize {
        self.classes.iter().flatten().map(|block| block.links.len()).sum()
    }

    /// Each node that was in play at the last sweep, with the odds that it is removed.
    pub fn odds(&self) -> impl ParallelIterator<Item = (Node, f64)> {
        let members = self.classes.par_iter().flatten().flat_map_iter(|block| &block.members);
        members.map(|member| (member.node, f64::from_bits(u64::from(member.odds) << 32)))
    }

    /// Updates every node at the inverse temperature `beta`, and takes those that have `left` out of
    /// play. Costs O(L E × horizon), on all threads.
    pub fn sweep(&mut self, beta: f64, left: &NodeSet, budget: Budget) -> Result<(), Stopped> {
        let is_first = !std::mem::replace(&mut self.has_swept, true);
        let sweep = Sweep { colours: self.colours, beta, left, is_first };
        match self.horizon {
            Horizon::Short => self.sweep_rows::<1>(sweep, budget),
            Horizon::Medium => self.sweep_rows::<2>(sweep, budget),
            Horizon::Long => self.sweep_rows::<4>(sweep, budget),
        }
    }

    fn sweep_rows<const ROWS: usize>(
        &mut self,
        sweep: Sweep,
        budget: Budget,
    ) -> Result<(), Stopped> {
        let store = Store::<ROWS>::new(cast_slice_mut(&mut self.memory).as_chunks_mut().0);
        let vectors = self.vectors;
        for class in &mut self.classes {
            budget.check()?;
            class.par_iter_mut().for_each(|block| {
                let task = Task { sweep, block, store };
                vectors.run(
                    #[inline(always)]
                    |vectors| match vectors.has_avx2() {
                        true => task.run::<Avx2>(),
                        false => task.run::<Portable>(),
                    },
                );
            });
        }
        Ok(())
    }
}

/// The update of one block.
struct Task<'a, const ROWS: usize> {
    sweep: Sweep<'a>,
    block: &'a mut Block,
    store: Store<'a, ROWS>,
}

impl<const ROWS: usize> Task<'_, ROWS> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { sweep, block, store } = self;
        // A duplex gets code of its own, in which the loops over the colours are unrolled.
        match sweep.colours {
            2 => update::<V, ROWS, 2>(Sweep { colours: 2, ..sweep }, block, store),
            _ => update::<V, ROWS, MOST_LAYERS>(sweep, block, store),
        }
    }
}
