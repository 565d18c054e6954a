//! Improves a bisection by minimum cuts in a band around its boundary.
//!
//! What lies beyond the band on each side is contracted to a terminal, so a maximum flow gives the best
//! boundary within the band, however long it is (Sanders and Schulz, ESA 2011 and SEA 2016). Coarse levels
//! cut edges, and the finest cuts nodes.

use plexcut_graph::{NO_NODE, Node};

use crate::{
    flow::{Edge, Flow, SINK, SOURCE, UNBOUNDED},
    level::Level,
};

/// A node's side: 0, 1 or [`SEPARATOR`].
pub(crate) type Side = u8;
pub(crate) const SEPARATOR: Side = 2;

/// The steps that a band reaches from the boundary. Coarser levels have done the longer moves.
const BAND_DEPTH: usize = 4;

/// The most bands on one level. Each follows the boundary that the last one left.
const MOST_BANDS: usize = 8;

/// At first a band holds this many times the slack beyond what the other side can take. A cut that takes too
/// much is dropped, and the band is narrowed.
const FIRST_EXCESS: f64 = 2.0;

/// A division of one level into two sides, each within its limit.
pub(crate) struct Bisection<'a> {
    pub(crate) level: &'a Level,
    pub(crate) sides: Vec<Side>,
    pub(crate) limits: [u64; 2],
    /// The cost of each node, where nodes are cut in place of edges.
    pub(crate) costs: Option<&'a [u32]>,
}

impl Bisection<'_> {
    /// Moves the boundary while that makes it cheaper. It does nothing, and gives false, if the nodes on
    /// the boundary have more than `most_ends` edge ends.
    pub(crate) fn refine(&mut self, most_ends: usize) -> bool {
        let near = Vec::from_iter(self.level.nodes().filter(|&node| self.is_on_boundary(node)));
        let ends: usize = near.iter().map(|&node| self.level.edges(node).len()).sum();
        if ends <= most_ends {
            self.refine_around(near);
        }
        ends <= most_ends
    }

    fn refine_around(&mut self, mut near: Vec<Node>) {
        let mut sizes = [0; 3];
        for node in self.level.nodes() {
            sizes[usize::from(self.side(node))] += self.level.size(node);
        }
        let slack = (self.limits[0] + self.limits[1]).saturating_sub(sizes.iter().sum());
        let mut excess = (FIRST_EXCESS * slack as f64) as u64;
        let mut places = vec![NO_NODE; self.level.node_count()];
        for _ in 0..MOST_BANDS {
            let band = self.band(&near, sizes, excess, &mut places);
            let (flow, cost) = self.flow(&band, &places);
            band.iter().for_each(|&node| places[node as usize] = NO_NODE);
            if flow.value == cost {
                return;
            }
            let cuts = [SOURCE, SINK].map(|terminal| self.cut(&band, sizes, &flow, terminal));
            let room = |sizes: &[u64; 3]| {
                Option::min(
                    self.limits[0].checked_sub(sizes[0]),
                    self.limits[1].checked_sub(sizes[1]),
                )
            };
            let best = cuts.into_iter().max_by_key(|(_, sizes)| room(sizes));
            match best.filter(|(_, sizes)| room(sizes).is_some()) {
                Some((sides, new_sizes)) => {
                    band.iter()
                        .zip(sides)
                        .for_each(|(&node, side)| self.sides[node as usize] = side);
                    sizes = new_sizes;
                    let around = band.iter().flat_map(|&node| self.level.edges(node));
                    near.extend(around.map(|&(other, _)| other).chain(band.iter().copied()));
                    near.retain(|&node| self.is_on_boundary(node));
                    near.sort_unstable();
                    near.dedup();
                }
                None if excess == 0 => return,
                None => excess = if excess > slack / 2 { excess / 4 } else { 0 },
            }
        }
    }

    /// The weight of the edges between the sides.
    pub(crate) fn edge_cut(&self) -> u64 {
        let first = self.level.nodes().filter(|&node| self.side(node) == 0);
        let edges = first.flat_map(|node| self.level.edges(node));
        edges
            .filter(|&&(other, _)| self.side(other) == 1)
            .map(|&(_, weight)| u64::from(weight))
            .sum()
    }

    #[inline]
    fn side(&self, node: Node) -> Side {
        self.sides[node as usize]
    }

    fn is_on_boundary(&self, node: Node) -> bool {
        let is_across = |&(other, _): &(Node, u32)| self.side(other) != self.side(node);
        self.side(node) == SEPARATOR
            || self.costs.is_none() && self.level.edges(node).iter().any(is_across)
    }

    /// The nodes near `boundary`, each of which gets its place in the list.
    fn band(
        &self,
        boundary: &[Node],
        sizes: [u64; 3],
        excess: u64,
        places: &mut [Node],
    ) -> Vec<Node> {
        // A side keeps a third of itself, or no terminal would be left.
        let mut room = [0, 1].map(|side| {
            let spare = self.limits[1 - side].saturating_sub(sizes[1 - side] + sizes[2]);
            (spare + excess).min(sizes[side] * 2 / 3)
        });
        let mut band = Vec::new();
        let mut admit = |node: Node, band: &mut Vec<Node>| {
            if places[node as usize] != NO_NODE {
                return;
            }
            if let Some(room) = room.get_mut(usize::from(self.side(node))) {
                let Some(left) = room.checked_sub(self.level.size(node)) else { return };
                *room = left;
            }
            places[node as usize] = band.len() as Node;
            band.push(node);
        };
        boundary.iter().for_each(|&node| admit(node, &mut band));
        let mut start = 0;
        for _ in usize::from(self.costs.is_none())..BAND_DEPTH {
            let end = band.len();
            for at in start..end {
                self.level.edges(band[at]).iter().for_each(|&(other, _)| admit(other, &mut band));
            }
            start = end;
        }
        band
    }

    /// The vertices at which the flow enters and leaves the node at `place`.
    #[inline]
    fn vertices(&self, place: Node) -> (u32, u32) {
        match self.costs {
            Some(_) => (2 + 2 * place, 3 + 2 * place),
            None => (2 + place, 2 + place),
        }
    }

    /// The maximum flow through `band`, and what the present boundary costs there.
    fn flow(&self, band: &[Node], places: &[Node]) -> (Flow, u64) {
        let (mut edges, mut cost): (Vec<Edge>, u64) = (Vec::new(), 0);
        for (place, &node) in (0..).zip(band) {
            let (entry, exit) = self.vertices(place);
            if let Some(costs) = self.costs {
                let capacity = u64::from(costs[node as usize]);
                edges.push((entry, exit, capacity, 0));
                cost += capacity * u64::from(self.side(node) == SEPARATOR);
            }
            let mut outside = [0; 2];
            for &(other, weight) in self.level.edges(node) {
                let (there, weight) = (places[other as usize], u64::from(weight));
                if there == NO_NODE {
                    outside[usize::from(self.side(other))] += weight;
                } else if self.costs.is_some() {
                    edges.push((exit, self.vertices(there).0, UNBOUNDED, 0));
                } else if there > place {
                    edges.push((exit, self.vertices(there).0, weight, weight));
                }
                if self.costs.is_none() && there > place && self.side(other) != self.side(node) {
                    cost += weight;
                }
            }
            for ((tail, head), weight) in [(SOURCE, entry), (exit, SINK)].into_iter().zip(outside) {
                if weight > 0 {
                    edges.push((
                        tail,
                        head,
                        if self.costs.is_some() { UNBOUNDED } else { weight },
                        0,
                    ));
                }
            }
        }
        (Flow::maximum(self.vertices(band.len() as Node).0 as usize, &edges), cost)
    }

    /// The sides of `band` in the minimum cut nearest to `terminal`, and the sizes that all sides then have.
    fn cut(
        &self,
        band: &[Node],
        mut sizes: [u64; 3],
        flow: &Flow,
        terminal: u32,
    ) -> (Vec<Side>, [u64; 3]) {
        let is_first = flow.source_side(terminal);
        let side = |(place, &node): (Node, &Node)| {
            let (entry, exit) = self.vertices(place);
            let side = match (is_first[entry as usize], is_first[exit as usize]) {
                (_, true) => 0,
                (true, false) => SEPARATOR,
                (false, false) => 1,
            };
            sizes[usize::from(self.side(node))] -= self.level.size(node);
            sizes[usize::from(side)] += self.level.size(node);
            side
        };
        ((0..).zip(band).map(side).collect(), sizes)
    }
}
