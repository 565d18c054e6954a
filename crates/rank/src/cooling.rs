//! One run of the area annealer, and the recipes that are worth trying.
//!
//! A run sweeps over the nodes of a timeline while its temperature falls quadratically with the share
//! of the budget that is gone. A *recipe* is a start, a first temperature and a penalty on groups. No
//! one recipe suits random, modular and spatial networks alike, so the search races several.

use plexcut_graph::{Node, Random, math::square};
use plexcut_search::{Budget, Stopped};

use crate::{
    fate::{self, Fate},
    replay::Ranking,
    task::Task,
    timeline::{Groups, Speculation, Timeline},
};

/// Temperatures are shares of the cost of the first removal: the mean cost times the cluster's size.
/// The large cuts are chosen at about `HOT`, and survive `WARM`, where the set to remove still
/// changes freely. Below `COOL` little changes but its order.
const HOT: f64 = 0.3;
const WARM: f64 = 0.15;
const COOL: f64 = 0.015;
const COLD: f64 = 0.0003;

/// From this many nodes on, a batch of visits is long enough to share among threads.
const LEAST_SHARED_NODES: usize = 20_000;

/// Where a run starts. With costs, good orders are of two kinds, too far apart for one to turn into
/// the other.
#[derive(Clone, Copy)]
enum Start {
    /// Remove the hubs, and bring the cluster down early.
    HubsFirst,
    /// Wear the cluster down from its cheapest nodes, and remove the hubs when little is left.
    CheapestFirst,
    /// Keep the cuts of the best order so far.
    Incumbent,
}

/// The settings of one run.
#[derive(Clone, Copy)]
pub(crate) struct Recipe {
    start: Start,
    temperature: f64,
    groups: Groups,
}

impl Recipe {
    /// The recipes for `task`, the most promising first.
    pub(crate) fn all(task: &Task) -> Vec<Self> {
        let count = task.node_count();
        let recipe = |start, temperature, limit, breakup_factor| Self {
            start,
            temperature,
            groups: Groups { limit, breakup_factor },
        };
        let mut recipes = vec![
            recipe(Start::HubsFirst, HOT, count / 2, 0.05),
            recipe(Start::Incumbent, WARM, count / 2, 0.1),
            recipe(Start::HubsFirst, HOT, count / 3, 0.0),
            recipe(Start::HubsFirst, 2.0 * HOT, count / 2, 0.15),
        ];
        if !task.has_equal_costs() {
            recipes.insert(1, recipe(Start::CheapestFirst, COOL, count / 2, 0.15));
            recipes.insert(3, recipe(Start::CheapestFirst, HOT, count / 2, 0.05));
        }
        recipes
    }

    /// The state from which this recipe sets out.
    pub(crate) fn begin(
        self,
        task: &Task,
        incumbent: &Ranking,
        budget: Budget,
    ) -> Result<Cooling, Stopped> {
        let cost = |node: Node| task.cost(node);
        let degree = |node: Node| task.graph().total_degree(node) as f64;
        let fates = match self.start {
            Start::HubsFirst => fate::all_removed(task, |node| cost(node) / square(degree(node))),
            Start::CheapestFirst => fate::all_removed(task, cost),
            Start::Incumbent => fate::following(task, incumbent, budget)?,
        };
        Ok(Cooling { recipe: self, fates })
    }
}

/// A run that can be taken up again.
#[derive(Clone)]
pub(crate) struct Cooling {
    recipe: Recipe,
    fates: Vec<Fate>,
}

impl Cooling {
    /// Anneals, and gives the nodes to remove, in order. Later calls start no hotter than `WARM`.
    pub(crate) fn run(&mut self, task: &Task, budget: Budget, random: &mut Random) -> Vec<Node> {
        let Recipe { temperature, groups, .. } = self.recipe;
        let mut timeline =
            Timeline::new(task, std::mem::take(&mut self.fates), groups, random.clone());
        let is_shared = task.node_count() >= LEAST_SHARED_NODES;
        let mut speculation = is_shared.then(|| Speculation::new(budget.threads()));
        loop {
            let used = budget.used(timeline.work);
            if used >= 1.0 {
                break;
            }
            let share = COLD + (temperature - COLD) * square(1.0 - used);
            let temperature = (share * task.node_count() as f64) as f32;
            match &mut speculation {
                Some(speculation) => speculation.visit_batch(&mut timeline, temperature),
                None => timeline.visit_batch(temperature),
            }
        }
        self.recipe.temperature = temperature.min(WARM);
        let removals = timeline.removals();
        (self.fates, *random) = (timeline.fates, timeline.random);
        removals
    }
}
