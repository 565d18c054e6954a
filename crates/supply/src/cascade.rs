//! The working nodes while elements are removed, with undo.
//!
//! A cascade runs in *rounds*. Round 0 is the removal. In each later round, every node fails that breaks
//! a rule given the failures of the rounds before. A need counts its working supporters, and the
//! [`Forest`] tells who is cut off, so a round costs about the edges and dependencies of what fails in it.

use std::sync::Arc;

use plexcut_graph::NodeSet;

use crate::forest::{Forest, Mark};
use crate::{Element, System, Vertex};

/// The work of a removal or a failure, beside that of the trees.
const FAILURE_WORK: u64 = 8;

/// Why an element failed. A node that breaks two rules in one round is said to have lost its need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// It was removed.
    Removed,
    /// In this layer it reaches no source, or its component is within the cap.
    CutOff(u32),
    /// The need at this position has no working supporter.
    Need(u32),
}

/// The failure of one element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure {
    /// What failed.
    pub element: Element,
    /// The round, counted from the removal that set it off.
    pub round: u32,
    /// Why.
    pub cause: Cause,
}

/// What works in a network.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Service {
    /// The number of working nodes.
    pub working: usize,
    /// Their demand, in units.
    pub served: u64,
}

/// A state that [`Cascade::rollback`] can return to.
#[derive(Debug)]
#[must_use = "changes are logged until a checkpoint is rolled back"]
pub struct Checkpoint {
    failures: usize,
    forest: Mark,
    was_logging: bool,
}

/// The working elements of a [`System`]. A clone shares the system, and costs O(N).
#[derive(Clone, Debug)]
pub struct Cascade {
    system: Arc<System>,
    state: State,
}

/// Apart from the system, so that it can change while the system is read.
#[derive(Clone, Debug)]
struct State {
    works: NodeSet,
    /// The number of working supporters of each need.
    supporters: Vec<u32>,
    forest: Forest,
    failures: Vec<Failure>,
    networks: Vec<Service>,
    total: Service,
    cut_off: Vec<Vertex>,
}

impl Cascade {
    /// The state before any removal, in which some nodes may have failed already. Costs about O(N + E).
    pub fn new(system: System) -> Self {
        let needs = &system.supply().needs;
        let mut state = State {
            works: NodeSet::repeat(false, system.records.len()),
            supporters: needs.iter().map(|(_, supporters)| supporters.len() as u32).collect(),
            forest: Forest::new(&system),
            failures: Vec::new(),
            networks: vec![Service::default(); system.network_count()],
            total: Service::default(),
            cut_off: Vec::new(),
        };
        (0..system.records.len() as Element).for_each(|element| state.set(&system, element, true));
        for (need, &(dependent, _)) in (0..).zip(needs).filter(|(_, need)| need.1.is_empty()) {
            state.fail(&system, system.element(dependent), 1, Cause::Need(need));
        }
        state.cut(&system, 1);
        state.spread(&system, 0, 1);
        state.forest.work = 0;
        Self { system: Arc::new(system), state }
    }

    /// The network.
    #[inline]
    pub fn system(&self) -> &Arc<System> {
        &self.system
    }

    /// Whether `element` works. An edge does while it is in place and one of its ends works.
    #[inline]
    pub fn works(&self, element: Element) -> bool {
        self.state.works[element as usize]
    }

    /// Whether the element of `vertex` works.
    #[inline]
    pub fn is_live(&self, vertex: Vertex) -> bool {
        self.state.forest.is_live(vertex)
    }

    /// The number of working supporters of the need at this position.
    #[inline]
    pub fn supporters(&self, need: usize) -> u32 {
        self.state.supporters[need]
    }

    /// What works in all networks together.
    #[inline]
    pub fn total(&self) -> Service {
        self.state.total
    }

    /// The demand that is served, in the user's own terms.
    #[inline]
    pub fn served(&self) -> f64 {
        self.system.supply().demand.amount(self.state.total.served)
    }

    /// What works in each network.
    #[inline]
    pub fn networks(&self) -> &[Service] {
        &self.state.networks
    }

    /// Every failure so far in order, from those that came before any removal.
    pub fn failures(&self) -> &[Failure] {
        &self.state.failures
    }

    /// The work done so far, as a measure of effort that no machine changes.
    #[inline]
    pub fn work(&self) -> u64 {
        self.state.forest.work
    }

    /// Removes `elements`, with one cascade for them all. Those that have failed are passed over.
    pub fn remove(&mut self, elements: &[Element]) {
        let (system, state) = (&*self.system, &mut self.state);
        let first = state.failures.len();
        state.forest.work += FAILURE_WORK + elements.len() as u64;
        elements.iter().for_each(|&element| state.fail(system, element, 0, Cause::Removed));
        state.spread(system, first, 0);
    }

    /// Marks the present state. Checkpoints nest, and the newest must be rolled back first. O(1).
    #[inline]
    pub fn checkpoint(&mut self) -> Checkpoint {
        let State { forest, failures, .. } = &mut self.state;
        let was_logging = std::mem::replace(&mut forest.is_logging, true);
        Checkpoint { failures: failures.len(), forest: forest.mark(), was_logging }
    }

    /// Undoes every removal since `checkpoint`. Costs less than they did.
    pub fn rollback(&mut self, checkpoint: Checkpoint) {
        let (system, state) = (&*self.system, &mut self.state);
        for at in checkpoint.failures..state.failures.len() {
            let element = state.failures[at].element;
            state.set(system, element, true);
            system.supported(element).for_each(|need| state.supporters[need] += 1);
        }
        state.failures.truncate(checkpoint.failures);
        state.forest.undo(system, checkpoint.forest);
        state.forest.is_logging = checkpoint.was_logging;
    }
}

impl State {
    /// Has `element` start or stop working.
    #[inline]
    fn set(&mut self, system: &System, element: Element, works: bool) {
        self.works.set(element as usize, works);
        if system.node(element).is_none() {
            return;
        }
        let record = &system.records[element as usize];
        for Service { working, served } in
            [&mut self.networks[record.network as usize], &mut self.total]
        {
            (*working, *served) = match works {
                true => (*working + 1, *served + record.demand),
                false => (*working - 1, *served - record.demand),
            };
        }
    }

    #[inline]
    fn fail(&mut self, system: &System, element: Element, round: u32, cause: Cause) {
        if self.works[element as usize] {
            self.set(system, element, false);
            self.failures.push(Failure { element, round, cause });
        }
    }

    /// Runs the rounds after `round`, whose failures are those from the position `first` on.
    fn spread(&mut self, system: &System, mut first: usize, mut round: u32) {
        while first < self.failures.len() {
            round += 1;
            let end = self.failures.len();
            for at in std::mem::replace(&mut first, end)..end {
                let element = self.failures[at].element;
                system.vertices(element).for_each(|vertex| self.forest.remove(system, vertex));
                self.forest.work += FAILURE_WORK + system.supported(element).len() as u64;
                for need in system.supported(element) {
                    self.supporters[need] -= 1;
                    if self.supporters[need] == 0 {
                        let dependent = system.element(system.supply().needs[need].0);
                        self.fail(system, dependent, round, Cause::Need(need as u32));
                    }
                }
            }
            self.cut(system, round);
        }
    }

    /// Fails the elements that the vertices removed so far have cut off.
    #[inline]
    fn cut(&mut self, system: &System, round: u32) {
        self.forest.repair(system, &mut self.cut_off);
        while let Some(vertex) = self.cut_off.pop() {
            self.fail(
                system,
                system.owner(vertex),
                round,
                Cause::CutOff(system.layer(vertex) as u32),
            );
        }
    }
}
