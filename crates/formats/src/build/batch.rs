//! Edges between named nodes, held back so that their ids can be looked up many at a time.

use super::{Builder, Strings};

/// Enough ids for their cache misses to overlap, and few enough to stay in the cache themselves.
const BATCH_BYTES: usize = 1 << 13;

#[derive(Default)]
pub(crate) struct EdgeBatch {
    layers: Vec<usize>,
    ends: Strings,
}

impl EdgeBatch {
    /// Adds an edge, which reaches `builder` by the next [`Self::flush`].
    #[inline]
    pub(crate) fn push(&mut self, builder: &mut Builder, layer: usize, [u, v]: [&str; 2]) {
        self.layers.push(layer);
        self.ends.push(u);
        self.ends.push(v);
        if self.ends.byte_count() >= BATCH_BYTES {
            self.flush(builder);
        }
    }

    pub(crate) fn flush(&mut self, builder: &mut Builder) {
        builder.edges(&self.layers, &Vec::from_iter(self.ends.iter()));
        self.layers.clear();
        self.ends.clear();
    }
}
