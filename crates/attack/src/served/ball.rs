//! The minimum vertex cut between the sources and the demand, within a ball of one layer.
//!
//! Put a price on cost, in demand. Then the cut that minimises its own price plus the demand that stays
//! connected is a minimum cut: each vertex has the capacity of its price, and drains its demand into the
//! sink (Hayrapetyan et al., ESA 2005). Over a whole network that cut is mostly nothing or all the sources,
//! and no price gives one of the size that an allowance pays for. So it is sought in a ball, with all that
//! lies outside held as it is.
//!
//! The flow sees dependencies only roughly: a node passes its demand on to its supporters, and costs no
//! more than they do. So whoever asks for a cut values it by its exact cascade.

use plexcut_cut::flow::{Flow, SINK, SOURCE, UNBOUNDED};
use plexcut_graph::{NO_NODE, Random, math::powf};
use plexcut_supply::{Element, Vertex};
use rand::RngExt;

use super::Served;
use crate::{Remainder, Task};

/// The fewest vertices of a ball.
pub(super) const SMALLEST: usize = 8;

/// The work of a minimum cut for each of its arcs, and for each doubling of the ball, as paths get longer.
const FLOW_WORK: u64 = 3;

/// About the work of a minimum cut for each vertex of its ball.
pub(super) const VERTEX_WORK: f64 = 200.0;

/// The capacity that stands for all the demand of a ball.
const BALL_CAPACITY: f64 = (1u64 << 36) as f64;

/// What has become of a vertex.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// It works. Outside the ball, it supplies its neighbours there.
    Supplied,
    /// Outside the ball it must stay cut off, and so its neighbours there must too.
    CutOff,
    /// It has lost a need, and so cuts for free.
    Stopped,
    /// It is removed. Within the ball that is decided anew.
    Removed,
}

/// A minimum cut.
pub(super) struct Cut {
    /// What must be removed for it.
    pub(super) elements: Vec<Element>,
    /// The same for each piece that it cuts off.
    pub(super) pieces: Vec<Vec<Element>>,
    /// What the flow takes it to gain.
    pub(super) worth: f64,
}

/// The vertices nearest to a centre.
pub(super) struct Ball<'a> {
    task: Task<'a, Served>,
    vertices: Vec<Vertex>,
    /// The position among those of each vertex of the network.
    positions: Vec<u32>,
    /// The number of sources of each network.
    sources: Vec<usize>,
    pub(super) work: u64,
}

impl<'a> Ball<'a> {
    pub(super) fn new(task: Task<'a, Served>) -> Self {
        let system = task.intact.system();
        let mut sources = vec![0; system.network_count()];
        system.supply().sources.iter().for_each(|&node| sources[system.supply().home(node)] += 1);
        Self {
            task,
            vertices: Vec::new(),
            positions: vec![NO_NODE; system.vertex_count()],
            sources,
            work: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.vertices.len()
    }

    /// Whether `element` has a vertex in the ball.
    pub(super) fn holds(&self, element: Element) -> bool {
        self.task
            .intact
            .system()
            .vertices(element)
            .any(|vertex| self.positions[vertex as usize] != NO_NODE)
    }

    /// A random centre, which is a short walk from `near` if that is given.
    pub(super) fn centre(&mut self, near: Option<Element>, random: &mut Random) -> Option<Vertex> {
        let (intact, system) = (self.task.intact, self.task.intact.system());
        self.work += VERTEX_WORK as u64;
        let centres = match near {
            Some(element) => system.vertices(
                (0..random.random_range(0..4u32))
                    .fold(element, |last, _| intact.step(last, random)),
            ),
            None => 0..system.vertex_count() as Vertex,
        };
        (!centres.is_empty()).then(|| random.random_range(centres))
    }

    /// Such a centre and a random size, for a cut that takes at most about `work`. With a `skew` of 1 each
    /// doubling of the size gets about the same work, and with a higher one the large sizes get more.
    pub(super) fn draw(
        &mut self,
        near: Option<Element>,
        work: f64,
        skew: f64,
        random: &mut Random,
    ) -> Option<(Vertex, usize)> {
        let size = (SMALLEST as f64 / powf(random.random(), skew)).min(work / VERTEX_WORK);
        Some((self.centre(near, random)?, SMALLEST.max(size as usize)))
    }

    /// Becomes the `size` vertices nearest to `centre`, of those that are live in `network`.
    pub(super) fn grow(&mut self, network: &Served, centre: Vertex, size: usize) {
        self.vertices.drain(..).for_each(|vertex| self.positions[vertex as usize] = NO_NODE);
        // Without sources, only a part within the cap fails when it is cut off.
        let cap = network.system().cap(network.system().layer(centre));
        let size = cap.map_or(size, |cap| size.min(cap.saturating_mul(4).max(SMALLEST)));
        let (mut candidates, mut at) = (std::slice::from_ref(&centre), 0);
        loop {
            self.work += candidates.len() as u64;
            for &next in candidates {
                if self.len() < size
                    && self.positions[next as usize] == NO_NODE
                    && network.cascade.is_live(next)
                {
                    self.positions[next as usize] = self.len() as u32;
                    self.vertices.push(next);
                }
            }
            let Some(&vertex) = self.vertices.get(at).filter(|_| self.len() < size) else { return };
            (candidates, at) = (network.system().neighbours(vertex), at + 1);
        }
    }

    /// The minimum cut of `network` at this `price` of cost. `state` tells what an attack on that network has
    /// made of each live element.
    pub(super) fn cut(
        &mut self,
        network: &Served,
        price: f64,
        state: impl Fn(Element) -> State,
    ) -> Cut {
        let system = network.system();
        let owners = Vec::from_iter(self.vertices.iter().map(|&vertex| system.owner(vertex)));
        let worths = Vec::from_iter(owners.iter().map(|&element| self.worth(network, element)));
        let scale = BALL_CAPACITY / worths.iter().sum::<f64>().max(f64::MIN_POSITIVE);

        // Each vertex is split into a way in and a way out, and its capacity lies between the two.
        let (way_in, way_out) = (|at: u32| 2 + 2 * at, |at: u32| 3 + 2 * at);
        let mut arcs = Vec::new();
        for ((at, &vertex), &owner) in (0..).zip(&self.vertices).zip(&owners) {
            let capacity = match self.cheapest_stop(network, owner).0 {
                _ if state(owner) == State::Stopped => 0,
                f64::INFINITY => UNBOUNDED,
                cost => ((cost * price * scale) as u64).clamp(1, UNBOUNDED),
            };
            let (mut is_supplied, mut drain) =
                (system.is_source(owner), worths[at as usize] * scale);
            for &next in
                system.neighbours(vertex).iter().filter(|&&next| network.cascade.is_live(next))
            {
                match (self.positions[next as usize], state(system.owner(next))) {
                    (NO_NODE, State::Supplied) => is_supplied = true,
                    (NO_NODE, State::CutOff) => {
                        drain = (2.0 * BALL_CAPACITY).max(price * scale).min(64.0 * BALL_CAPACITY)
                    }
                    (NO_NODE, _) => {}
                    (next, _) => arcs.push((way_out(at), way_in(next), UNBOUNDED, 0)),
                }
            }
            arcs.extend([
                (way_in(at), way_out(at), capacity, 0),
                (way_out(at), SINK, drain as u64, 0),
            ]);
            arcs.extend(is_supplied.then_some((SOURCE, way_in(at), UNBOUNDED, 0)));
            self.work += system.neighbours(vertex).len() as u64;
        }
        self.work += FLOW_WORK * u64::from((self.len() + SMALLEST).ilog2()) * arcs.len() as u64;
        let supplied = Flow::maximum(2 + 2 * self.len(), &arcs).source_side(SOURCE);

        let fails = |at: &u32| !supplied[way_out(*at) as usize];
        let is_cut = |at: &u32| {
            supplied[way_in(*at) as usize]
                && fails(at)
                && state(owners[*at as usize]) != State::Stopped
        };
        let elements = |cut: Vec<u32>| {
            let stop = |at: u32| match self.cheapest_stop(network, owners[at as usize]).1 {
                Some(need) => network.supporters(need).collect(),
                None => vec![owners[at as usize]],
            };
            let mut elements = Vec::from_iter(cut.into_iter().flat_map(stop));
            elements.sort_unstable();
            elements.dedup();
            elements
        };
        let positions = 0..self.len() as u32;
        let mut unseen = Vec::from_iter(positions.clone().map(|at| !supplied[way_in(at) as usize]));
        let mut pieces = Vec::new();
        for first in positions.clone() {
            let mut pending =
                Vec::from_iter(std::mem::take(&mut unseen[first as usize]).then_some(first));
            let mut boundary = Vec::new();
            while let Some(at) = pending.pop() {
                let neighbours = system.neighbours(self.vertices[at as usize]).iter();
                for next in neighbours
                    .map(|&next| self.positions[next as usize])
                    .filter(|&next| next != NO_NODE)
                {
                    pending.extend(std::mem::take(&mut unseen[next as usize]).then_some(next));
                    boundary.extend(Some(next).filter(is_cut));
                }
            }
            pieces.extend((!boundary.is_empty()).then(|| elements(boundary)));
        }
        let worth = positions.clone().filter(fails).map(|at| worths[at as usize]).sum();
        Cut { elements: elements(positions.filter(is_cut).collect()), pieces, worth }
    }

    /// About what the failure of `element` takes: its demand, and its share of that of its dependents.
    fn worth(&self, network: &Served, element: Element) -> f64 {
        let system = network.system();
        let (supply, demand) = (system.supply(), &system.supply().demand);
        let own = |element| {
            demand.amount(system.demand(element))
                + system.node(element).map_or(0.0, |_| network.node_weight)
        };
        let passed_on = |(dependent, supporters): (Element, u32)| {
            let home = system
                .node(dependent)
                .filter(|_| system.is_source(dependent))
                .map(|node| supply.home(node));
            let fed = home.map_or(0.0, |home| {
                demand.amount(network.cascade.networks()[home].served) / self.sources[home] as f64
            });
            (own(dependent) + fed) / f64::from(supporters)
        };
        own(element) + network.dependents(element).map(passed_on).sum::<f64>()
    }

    /// The least that it costs to stop `element`, and the need whose supporters must go for that, if it is
    /// not the element itself that goes.
    fn cheapest_stop(&self, network: &Served, element: Element) -> (f64, Option<usize>) {
        let cost = |element: Element| match (element as usize) < network.node_count()
            && !self.task.is_protected(element)
        {
            true => self.task.cost(element),
            false => f64::INFINITY,
        };
        let by_need = network
            .system()
            .needs(element)
            .map(|need| (network.supporters(need).map(cost).sum(), Some(need)));
        // A supporter that costs the same takes its dependent along, and more.
        by_need.fold(
            (cost(element), None),
            |best, next: (f64, _)| if next.0 <= best.0 { next } else { best },
        )
    }
}
