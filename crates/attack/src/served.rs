//! The measure `served`: the demand of the nodes that work, under sources and dependencies.

mod ball;
mod collapse;
mod cuts;
mod fewest;
mod lifelines;
mod regions;
mod reshape;

use plexcut_graph::{Node, Random};
use plexcut_search::{Budget, Engine, Role};
use plexcut_supply::{Cascade, Checkpoint, Element, System};
use rand::{RngExt, seq::IndexedRandom};

use crate::{Attack, Contest, Level, Remainder, Searchable, Task, engines::Overshoot};

pub use fewest::Fewest;

/// The work of a sweep, in passes over the nodes, edges and dependencies.
const SWEEP_PASSES: f64 = 2.0;

/// The further work of a sweep of any size, for the lists that a search builds around it.
const SETUP_WORK: f64 = 5000.0;

/// So many trial removals tell what all of them would cost.
const SAMPLED_TRIALS: usize = 200;

/// In the guide, a working node counts for this share of the mean demand beside its own. So a search sees
/// a gain in the failure of a junction, which serves nobody.
const NODE_WEIGHT: f64 = 0.01;

/// The demand that is served, while nodes or edges are removed.
#[derive(Clone, Debug)]
pub struct Served {
    cascade: Cascade,
    /// A search ends once it leaves no more than this.
    goal: f64,
    /// What a working node adds to the guide.
    node_weight: f64,
    /// The work of trying each single loss in the intact network, from a sample.
    survey_work: f64,
}

impl Served {
    /// The measure of the intact `cascade`.
    pub fn new(cascade: Cascade) -> Self {
        let mean = cascade.served() / cascade.total().working.max(1) as f64;
        let node_weight =
            if cascade.system().supply().demand.is_given() { NODE_WEIGHT * mean } else { 0.0 };
        let (count, mut trials) = (cascade.system().removable_count(), cascade.clone());
        let mut served = Self { cascade, goal: 0.0, node_weight, survey_work: 0.0 };

        // A stride would keep to one side of a lattice, or to one network of several.
        let (random, mut tried) = (&mut plexcut_graph::stream(0, 0), 0);
        while tried < SAMPLED_TRIALS.min(count) && (trials.work() as f64) < served.sweep_work() {
            let checkpoint = trials.checkpoint();
            trials.remove(&[random.random_range(0..count as Element)]);
            trials.rollback(checkpoint);
            tried += 1;
        }
        served.survey_work =
            (trials.work() as f64 * count as f64 / tried.max(1) as f64).max(served.sweep_work());
        served
    }

    fn system(&self) -> &System {
        self.cascade.system()
    }

    /// What `attack` gains on this intact network for each unit of its cost. It is above zero.
    fn price_of(&self, task: Task<Self>, attack: &Attack) -> f64 {
        let mean = self.level().guide / self.cascade.total().working.max(1) as f64;
        let gain = (self.level().guide - attack.level.guide).max(mean);
        (gain / task.total_cost(&attack.removed).max(task.allowance))
            .clamp(f64::MIN_POSITIVE, 1e300)
    }

    /// The elements next to `element` in any layer.
    fn adjacent(&self, element: Element) -> impl Iterator<Item = Element> {
        let system = self.system();
        system
            .vertices(element)
            .flat_map(|vertex| system.neighbours(vertex))
            .map(|&vertex| system.owner(vertex))
    }

    /// The working supporters of the need at this position.
    fn supporters(&self, need: usize) -> impl Iterator<Item = Element> + Clone {
        let system = self.system();
        let supporters = system.supply().needs[need].1.iter().map(|&node| system.element(node));
        supporters.filter(|&element| self.cascade.works(element))
    }

    /// The working nodes that `element` supports, each with the number of its supporters in that need.
    fn dependents(&self, element: Element) -> impl Iterator<Item = (Element, u32)> {
        let system = self.system();
        let dependent = move |need: usize| {
            (system.element(system.supply().needs[need].0), self.cascade.supporters(need))
        };
        system
            .supported(element)
            .map(dependent)
            .filter(|&(dependent, _)| self.cascade.works(dependent))
    }

    /// A random element next to `element`, or tied to it by a dependency.
    fn step(&self, element: Element, random: &mut Random) -> Element {
        let system = self.system();
        let (vertices, mut supported) = (system.vertices(element), system.supported(element));
        let node = match random.random_range(0..6u32) {
            0 if supported.len() > 0 => {
                let need = supported.nth(random.random_range(0..supported.len() as u32) as usize);
                need.map(|need| system.supply().needs[need].0)
            }
            1 => {
                let mut needs = system.needs(element);
                let need = needs.nth(random.random_range(0..needs.len().max(1) as u32) as usize);
                need.and_then(|need| system.supply().needs[need].1.choose(random).copied())
            }
            _ => None,
        };
        match node {
            Some(node) => system.element(node),
            None if vertices.is_empty() => element,
            None => {
                let neighbours = system.neighbours(random.random_range(vertices));
                neighbours.choose(random).map_or(element, |&vertex| system.owner(vertex))
            }
        }
    }
}

impl Remainder for Served {
    type Checkpoint = Checkpoint;

    fn node_count(&self) -> usize {
        self.system().removable_count()
    }

    #[inline]
    fn level(&self) -> Level {
        let value = self.cascade.served();
        Level { value, guide: value + self.node_weight * self.cascade.total().working as f64 }
    }

    fn floor(&self) -> f64 {
        self.goal
    }

    #[inline]
    fn is_standing(&self, element: Element) -> bool {
        let has_ends = || self.adjacent(element).all(|end| self.cascade.works(end));
        self.cascade.works(element) && (!self.system().removes_edges() || has_ends())
    }

    fn neighbour(&self, element: Element, random: &mut Random) -> Element {
        // The step from an edge leads to a node, and a dependency from there to another.
        let mut walk = std::iter::successors(Some(element), |&last| Some(self.step(last, random)));
        walk.next();
        walk.take(4).find(|&next| (next as usize) < self.node_count()).unwrap_or(element)
    }

    #[inline]
    fn remove(&mut self, elements: &[Element]) {
        self.cascade.remove(elements);
    }

    #[inline]
    fn checkpoint(&mut self) -> Checkpoint {
        self.cascade.checkpoint()
    }

    #[inline]
    fn rollback(&mut self, checkpoint: Checkpoint) {
        self.cascade.rollback(checkpoint);
    }

    #[inline]
    fn work(&self) -> u64 {
        self.cascade.work()
    }

    fn sweep_work(&self) -> f64 {
        SETUP_WORK + SWEEP_PASSES * self.system().size() as f64
    }

    fn survey_work(&self) -> f64 {
        self.survey_work
    }
}

impl Searchable for Served {
    fn engines<'a>(&self) -> Vec<Box<dyn Engine<Contest<'a, Self>> + 'a>> {
        vec![
            Box::new(cuts::Cuts(Role::Construction { heat: 0 })),
            Box::new(regions::Regions),
            Box::new(cuts::Cuts(Role::LocalSearch)),
            Box::new(reshape::Reshape),
            Box::new(Overshoot),
        ]
    }

    fn starts(task: Task<Self>, budget: Budget, random: &Random) -> Vec<Vec<Node>> {
        collapse::within_reach(task, budget, random)
    }

    fn starts_for_allowance(task: Task<Self>, budget: Budget) -> Vec<Vec<Node>> {
        let mut starts = lifelines::promising(task);
        starts.extend(crate::greedy::plain(task, budget));
        starts.extend(cuts::bottleneck(task, budget));
        starts
    }
}
