//! Minimum cuts by Dinic's algorithm: augment along shortest paths, a whole layer of them at a time.
//!
//! A phase serves every arc from the source, each by its own shortest paths. In a long, narrow band most
//! paths are far apart, and would otherwise wait for a phase of their own length.

/// The vertex that the flow leaves from.
pub const SOURCE: u32 = 0;
/// The vertex that it goes to.
pub const SINK: u32 = 1;
/// A capacity that no cut can afford.
pub const UNBOUNDED: u64 = u64::MAX / 4;

const UNREACHED: u32 = u32::MAX;

/// An edge between two vertices, with its capacity forwards and backwards.
pub type Edge = (u32, u32, u64, u64);

#[derive(Clone, Copy, Default)]
struct Arc {
    head: u32,
    reverse: u32,
    residual: u64,
}

/// A network that carries a maximum flow.
pub struct Flow {
    offsets: Vec<u32>,
    arcs: Vec<Arc>,
    /// The size of the flow, which is the capacity of a minimum cut.
    pub value: u64,
}

impl Flow {
    /// Every path from the source to the sink must have an edge of bounded capacity.
    pub fn maximum(vertex_count: usize, edges: &[Edge]) -> Self {
        let mut offsets = vec![0u32; vertex_count + 1];
        for &(tail, head, ..) in edges {
            offsets[tail as usize] += 1;
            offsets[head as usize] += 1;
        }
        (1..=vertex_count).for_each(|vertex| offsets[vertex] += offsets[vertex - 1]);
        let mut arcs = vec![Arc::default(); 2 * edges.len()];
        for &(tail, head, forwards, backwards) in edges {
            let [out, back] = [tail, head].map(|vertex| {
                offsets[vertex as usize] -= 1;
                offsets[vertex as usize]
            });
            arcs[out as usize] = Arc { head, reverse: back, residual: forwards };
            arcs[back as usize] = Arc { head: tail, reverse: out, residual: backwards };
        }
        let mut flow = Self { offsets, arcs, value: 0 };
        loop {
            let distances = flow.distances(SINK);
            if distances[SOURCE as usize] == UNREACHED {
                return flow;
            }
            flow.block(distances);
        }
    }

    /// Whether each vertex is on the source's side of the minimum cut that is nearest to `terminal`.
    pub fn source_side(&self, terminal: u32) -> Vec<bool> {
        let distances = self.distances(terminal).into_iter();
        distances.map(|distance| (distance != UNREACHED) == (terminal == SOURCE)).collect()
    }

    /// The residual distance of each vertex from the source, or to the sink. No path leads through the other.
    fn distances(&self, terminal: u32) -> Vec<u32> {
        let mut distances = vec![UNREACHED; self.offsets.len() - 1];
        let mut queue = Vec::with_capacity(distances.len());
        distances[terminal as usize] = 0;
        queue.push(terminal);
        let mut at = 0;
        while let Some(&vertex) = queue.get(at) {
            let vertex = vertex as usize;
            for arc in &self.arcs[self.offsets[vertex] as usize..self.offsets[vertex + 1] as usize]
            {
                let used = if terminal == SOURCE { arc } else { &self.arcs[arc.reverse as usize] };
                if distances[arc.head as usize] == UNREACHED && used.residual > 0 {
                    distances[arc.head as usize] = distances[vertex] + 1;
                    queue.extend((arc.head != terminal ^ 1).then_some(arc.head));
                }
            }
            at += 1;
        }
        distances
    }

    /// Saturates every path along which the `distances` to the sink fall by one at each step but the first.
    fn block(&mut self, mut distances: Vec<u32>) {
        distances[SOURCE as usize] = UNREACHED;
        let mut next = self.offsets.clone();
        let mut path: Vec<usize> = Vec::new();
        loop {
            let vertex = path.last().map_or(SOURCE, |&arc| self.arcs[arc].head) as usize;
            if vertex == SINK as usize {
                self.augment(&mut path);
                continue;
            }
            let onwards = (next[vertex]..self.offsets[vertex + 1]).find(|&arc| {
                let arc = self.arcs[arc as usize];
                let distance = distances[arc.head as usize];
                let leads_on = match vertex as u32 {
                    SOURCE => distance != UNREACHED,
                    _ => distance == distances[vertex] - 1,
                };
                arc.residual > 0 && leads_on
            });
            if let Some(arc) = onwards {
                next[vertex] = arc;
                path.push(arc as usize);
            } else if path.pop().is_some() {
                distances[vertex] = UNREACHED;
            } else {
                return;
            }
        }
    }

    /// Sends all that fits along `path`, and cuts it back to before its first full arc.
    fn augment(&mut self, path: &mut Vec<usize>) {
        let residuals = path.iter().map(|&arc| self.arcs[arc].residual);
        let (amount, full) = residuals.zip(0..).min().expect("the terminals differ");
        for &arc in path.iter() {
            let reverse = self.arcs[arc].reverse as usize;
            self.arcs[arc].residual -= amount;
            self.arcs[reverse].residual += amount;
        }
        self.value += amount;
        path.truncate(full);
    }
}
