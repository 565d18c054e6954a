//! Dismantling of a multiplex by belief propagation over certificates, with decimation.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.
//!
//! A certificate gives each kept node the layer in which a cascade cuts it off, and the time at which it
//! does; `docs/auto.md` has the rules. They are local, so the cavity method gives the odds that each node
//! is removed in a random certificate of low cost, as Braunstein, Dall'Asta, Semerjian and Zdeborová do
//! for one layer (PNAS 113, 12368). After each sweep the likeliest nodes are removed, and whatever then
//! falls out of the oversized clusters leaves with them. The messages are never run to convergence: for
//! the same work, many small steps do better. The clusters are kept exactly, so the set is structural
//! whatever the messages say.
//!
//! A sweep costs O(L E), and the messages 32 to 128 bytes for each edge.

mod lanes;
mod layout;
mod messages;
mod packed;
mod store;
#[cfg(test)]
mod tests;
mod times;
mod update;

use plexcut_graph::{Node, NodeSet, Random, math::powf, node_set};
use plexcut_mutual::{Cascade, Decremental};
use plexcut_search::{Budget, Problem, Run};
use plexcut_vectors::Vectors;
use rand::RngExt;
use rayon::prelude::*;

pub use messages::{Horizon, Messages};

/// The most layers that serve as colours. What breaks some of the layers breaks them all.
pub const MOST_LAYERS: usize = 7;

/// The largest β × cost that the messages can hold in single precision.
const MOST_WEIGHT: f64 = 44.0;

/// The first β, over the root of the nodes for each one removed. A rare removal must weigh more to
/// stand out from the many ways to keep a node.
const FIRST_BETA: f64 = 4.6;

/// β rises by a factor as the set is made, and most towards the end. If it rises faster than the messages can
/// follow, they agree that no more nodes are needed while many are. So the factor is a power of the sweeps, within bounds.
const COOLING_POWER: f64 = 0.27;
const COOLING_BOUNDS: (f64, f64) = (2.5, 3.3);

/// The early choices are the plainest, so the first steps remove this many times as many nodes for their work as the
/// last. Not so under the long horizon, where the messages need many sweeps to hear of each removal.
const SLOWING: f64 = 4.0;

/// A cascade that each removed node must drive through this many others needs the long horizon.
const LONG_CASCADE: f64 = 12.0;

/// A horizon pays only with work for this many sweeps, and one more for every two of its times.
const LEAST_SWEEPS: usize = 12;

/// The sweeps before the first removal, and the most of the budget that they may take.
const WARM_UP_SWEEPS: usize = 10;
const WARM_UP_SHARE: f64 = 0.2;

/// The share of the budget in which a set of the expected size is made. The rest is for a larger one.
const PLANNED_SHARE: f64 = 0.75;

/// β is given for the cost that this share of the nodes of a known set stay below.
const UNIT_QUANTILE: f64 = 0.9;

/// The spread of a random factor in each cost. It breaks ties, and makes replicas differ.
const NOISE: f32 = 0.002;

/// A structural set, in order of removal. `known` is a structural set, which gives the scale of the costs,
/// and `expected` is a guess at the size of the answer. The first layers should be the sparsest.
///
/// It gives up if it is stopped, if the time is up before any removal, if the messages do not fit in memory, or
/// once its nodes cost more than `most_cost`.
pub fn dismantle(
    problem: Problem,
    known: &[Node],
    expected: f64,
    most_cost: f64,
    budget: Budget,
    random: &mut Random,
) -> Run<Cascade> {
    let graph = problem.graph;
    let coloured = graph.select_layers(&Vec::from_iter(0..graph.layer_count().min(MOST_LAYERS)));
    let cascade = graph.node_count() as f64 / expected;
    let plan = Plan { colours: coloured.layer_count(), ends: 2 * coloured.edge_count() };
    let Some(horizon) = plan.horizon(cascade, budget) else { return Run::new(None, 0.0) };
    let costs = scaled_costs(problem, known, random);
    let (messages, mut clusters) = rayon::join(
        || {
            Messages::new(
                &coloured,
                |node| costs[node as usize],
                horizon,
                Vectors::default(),
                budget,
            )
        },
        || Decremental::whole(graph, problem.cap),
    );
    let Some(mut messages) = messages else { return Run::new(None, 0.0) };
    drop(costs);
    let mut left: NodeSet = graph.nodes().map(|node| clusters.cluster_of(node).is_none()).collect();

    let first_beta = FIRST_BETA * cascade.sqrt();
    let sweeps = budget.work() / (plan.link_work(horizon) * plan.ends as f64);
    let cooling = powf(sweeps, COOLING_POWER).clamp(COOLING_BOUNDS.0, COOLING_BOUNDS.1);
    let slowing = if horizon == Horizon::Long { 1.0 } else { SLOWING };
    let (mut removed, mut batch) = (Vec::new(), Vec::new());
    let mut fall_order = Vec::from_iter(left.iter_ones().map(|node| node as Node));
    let (mut work, mut used, mut count) = (0.0, budget.time_used(), 0.0);
    for sweep in 1.. {
        let warmth = (sweep as f64 / WARM_UP_SWEEPS as f64).max(used / WARM_UP_SHARE).min(1.0);
        let progress = (removed.len() as f64 / expected).min(1.0);
        let beta = first_beta * powf(cooling, progress * progress.sqrt());
        let beta = beta.min(MOST_WEIGHT) * warmth.sqrt();
        // The cascade of a batch runs beside the next sweep, which so hears of it one step late.
        let (swept, fallen) = rayon::join(
            || messages.sweep(beta, &left, budget),
            || remove(&mut clusters, &batch, &mut removed),
        );
        fall_order.extend(&fallen);
        if clusters.largest().is_none() {
            break;
        }
        if problem.total_cost(&removed) > most_cost {
            return Run::new(None, work);
        }
        fallen.iter().for_each(|&node| left.set(node as usize, true));
        if swept.is_err() {
            // Past a deadline, the last odds still finish a set that is under way.
            if removed.is_empty() || budget.is_stopped() {
                return Run::new(None, work);
            }
            let rest = likeliest(&messages, problem, &left, usize::MAX);
            fall_order.extend(remove(&mut clusters, &rest, &mut removed));
            break;
        }

        work += plan.link_work(horizon) * messages.link_count() as f64;
        let before = std::mem::replace(&mut used, budget.used(work as u64));
        // Steps follow the work of a sweep, and so shrink with the network as well.
        count = match used {
            ..1.0 => expected * (used - before) / PLANNED_SHARE * powf(slowing, 0.5 - progress),
            _ => 1.2 * f64::max(count, expected / 100.0),
        };
        if warmth >= 1.0 {
            batch = likeliest(&messages, problem, &left, count.ceil().max(1.0) as usize);
            batch.iter().for_each(|&node| left.set(node as usize, true));
        }
    }
    let mut is_listed = node_set(graph.node_count(), removed.iter().copied());
    fall_order.retain(|&node| !is_listed.replace(node as usize, true));
    Run::new(Cascade { removed, fall_order }, work)
}

/// The size of the messages of one network.
struct Plan {
    colours: usize,
    ends: usize,
}

impl Plan {
    /// The longest horizon that is of use and fits the memory, or the next shorter one if the work is little.
    fn horizon(&self, cascade: f64, budget: Budget) -> Option<Horizon> {
        let (wanted, shorter) = match cascade > LONG_CASCADE {
            true => (Horizon::Long, Horizon::Medium),
            false => (Horizon::Medium, Horizon::Short),
        };
        let sweeps = budget.work() / (self.link_work(wanted) * self.ends as f64);
        let longest =
            if sweeps < (LEAST_SWEEPS + wanted as usize / 2) as f64 { shorter } else { wanted };
        [Horizon::Long, Horizon::Medium, Horizon::Short].into_iter().find(|&horizon| {
            horizon <= longest
                && (self.ends / 2 * horizon.bytes()) as f64 <= budget.preset().message_bytes
        })
    }

    /// The work of updating one link, weighted to take as long as the same work in other engines.
    fn link_work(&self, horizon: Horizon) -> f64 {
        self.colours as f64 * (1.5 + horizon as usize as f64 / 6.0)
    }
}

/// The costs in units of an expensive node of `known`, with noise. A protected node's cost is infinite.
fn scaled_costs(problem: Problem, known: &[Node], random: &mut Random) -> Vec<f32> {
    let unit = problem.cost_quantile(known, UNIT_QUANTILE);
    let cost = |node| {
        (problem.cost_or_infinity(node) / unit) as f32 * (1.0 - NOISE * random.random::<f32>())
    };
    problem.graph.nodes().map(cost).collect()
}

/// The `count` unprotected nodes in play that are likeliest to be removed, likeliest first.
fn likeliest(messages: &Messages, problem: Problem, left: &NodeSet, count: usize) -> Vec<Node> {
    let free = messages.odds().filter(|&(at, _)| !left[at as usize] && !problem.is_protected(at));
    // Odds are not negative, so their bits order them.
    let keys = free.map(|(node, odds)| !odds.to_bits() >> 32 << 32 | u64::from(node));
    // Each task keeps only its best, so that no list of all the nodes is made.
    let mut keys = keys
        .fold(Vec::new, |mut keys, key| {
            keys.push(key);
            if keys.len() / 4 > count { least(keys, count) } else { keys }
        })
        .reduce(Vec::new, |first, second| least([first, second].concat(), count));
    keys = least(keys, count);
    keys.sort_unstable();
    keys.into_iter().map(|key| key as Node).collect()
}

/// The `count` least of `keys`, in no order.
fn least(mut keys: Vec<u64>, count: usize) -> Vec<u64> {
    if keys.len() > count {
        keys.select_nth_unstable(count);
        keys.truncate(count);
    }
    keys
}

/// Removes those of `batch` that are still in an oversized cluster at their turn. Gives all that fall out,
/// perhaps with repeats.
fn remove(clusters: &mut Decremental, batch: &[Node], removed: &mut Vec<Node>) -> Vec<Node> {
    let mut fallen = Vec::new();
    for (at, &node) in batch.iter().enumerate() {
        clusters.look_ahead(&batch[at..]);
        if clusters.cluster_of(node).is_some() {
            clusters.remove(node);
            removed.push(node);
            fallen.extend(clusters.moved().iter().filter(|&&at| clusters.cluster_of(at).is_none()));
        }
    }
    fallen
}
