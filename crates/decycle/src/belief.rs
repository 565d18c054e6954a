//! Removing every cycle at little cost, by belief propagation.
//!
//! A sparse random graph has few short cycles, so breaking it into small components costs hardly more
//! than making it a forest (Braunstein, Dall'Asta, Semerjian and Zdeborová, PNAS 113, 12368). Zhou
//! (Eur. Phys. J. B 86, 455) turns "no cycles" into a local rule: a kept node is a root or points to
//! a parent, and each edge between kept nodes is used by exactly one pointer. Give a kept node of cost
//! c the weight exp(x c). In the Bethe approximation node i then tells its neighbour j two numbers,
//! computed from what its other neighbours k tell it:
//!
//! ```text
//! child(i→j)  = 1 / (1 + exp(-x c) ∏ (1 + parent(k→i)))
//! parent(i→j) = child(i→j) ∑ (child(k→i) + parent(k→i))
//! ```
//!
//! `child` is the chance that i is a root, and so free to point to j, given that it points nowhere
//! else; `parent` is the odds that it does point elsewhere, and so could only be j's parent. After
//! each sweep the nodes most likely to be removed are removed, and what they leave outside the 2-core
//! is kept (Mugisha and Zhou, Phys. Rev. E 94, 012305). The messages are never run to convergence:
//! for the same work, many small steps do better.
//!
//! A sweep costs O(E) and writes memory only in order. Each node publishes its product and sum over
//! all its neighbours, and stores what each told it last. From those it recovers what it told the
//! neighbour, and from that and the neighbour's totals what the neighbour says now.

use plexcut_graph::{Node, Random, math::exp, prefetch};
use plexcut_search::Budget;
use rand::RngExt;

use crate::instance::Instance;

/// The x above, for a node of mean cost. Sets hardly change between 9 and 20.
const WEIGHT: f64 = 12.0;
/// The largest x c, beyond which single precision would lose the smaller terms of a sum.
const LARGEST_WEIGHT: f64 = 20.0;
/// The spread of a random term in x c. It breaks ties, and makes replicas differ.
const NOISE: f64 = 0.02;
/// The largest product, which keeps messages clear of slow subnormal numbers.
const LARGEST_PRODUCT: f64 = 1e12;
/// The share of the sweeps that come before the first removal.
const WARM_UP: f64 = 0.05;
/// The work of all steps, in sweeps of the whole graph for each step that would empty it. It is
/// below 1 because the core shrinks, and faster than by the nodes that are removed.
const SWEEPS_PER_STEP: f64 = 0.35;
/// Steps stop shrinking with the core once it is down to this share of its first size.
const SMALLEST_STEP: f64 = 0.1;
/// The nodes to update between looks at the clock.
const BATCH: usize = 1 << 14;
/// How many links ahead a sweep asks for a neighbour's totals.
const LOOKAHEAD: usize = 48;

#[derive(Clone, Copy, Default)]
struct Message {
    child: f32,
    parent: f32,
}

/// The product, with its factor exp(-x c), and the sum, over all of a node's neighbours.
#[derive(Clone, Copy)]
struct Totals {
    product: f32,
    sum: f32,
}

impl Totals {
    /// The totals of a node that has yet to speak: its messages are zero.
    const SILENT: Self = Self { product: f32::INFINITY, sum: 0.0 };
    /// Marks a node that has left the core.
    const GONE: Self = Self { product: f32::INFINITY, sum: -1.0 };

    fn is_gone(self) -> bool {
        self.sum < 0.0
    }

    /// What the node tells the neighbour from which it `heard`.
    #[inline(always)]
    fn reply(self, heard: Message) -> Message {
        let factor = 1.0 + heard.parent;
        let child = factor / (factor + self.product);
        Message { child, parent: child * (self.sum - (heard.child + heard.parent)).max(0.0) }
    }
}

#[derive(Clone, Copy)]
struct Link {
    neighbour: Node,
    heard: Message,
}

/// A node of the core. Its links follow those of the member before it.
#[derive(Clone, Copy)]
struct Member {
    node: Node,
    link_count: u32,
    /// exp(-x c).
    field: f32,
}

/// The 2-core of what is left, with its messages.
struct Core<'a> {
    instance: &'a Instance,
    members: Vec<Member>,
    links: Vec<Link>,
    totals: Vec<Totals>,
    /// The neighbours that each node has in the core, and 0 outside it.
    degrees: Vec<u32>,
    /// The unprotected members as of the last sweep, with their odds of being removed.
    candidates: Vec<(f32, Node)>,
    leaving: Vec<Node>,
}

/// A set of unprotected nodes that meets every cycle that has one. A stage that runs out of time
/// takes all that is left of the core.
pub(crate) fn decycle(instance: &Instance, budget: Budget, random: &mut Random) -> Vec<bool> {
    let mut core = Core::new(instance, random);
    let mut removed = vec![false; instance.node_count()];
    let sweeps = budget.work() / instance.size() as f64;
    let smallest_core = SMALLEST_STEP * core.members.len() as f64;
    let first_links = core.links.len().max(1) as f64;
    let mut warm_up = (WARM_UP * sweeps).clamp(3.0, 30.0) as usize;
    let mut clock = budget.time_used();
    while core.sweep(budget) && !core.candidates.is_empty() {
        budget.report(clock.max(1.0 - core.links.len() as f64 / first_links));
        let before = std::mem::replace(&mut clock, budget.time_used());
        if warm_up > 0 && clock < WARM_UP {
            warm_up -= 1;
            continue;
        }
        // Aim to end early: overrunning would cost far more than a few larger steps do.
        let affordable = 0.7 * (1.0 - clock) / (clock - before).max(f64::MIN_POSITIVE);
        let share = SWEEPS_PER_STEP / sweeps.min(affordable);
        let count = (share * smallest_core.max(core.candidates.len() as f64)) as usize;
        core.remove_likeliest(count.max(1), &mut removed);
    }
    for node in instance.nodes() {
        removed[node as usize] |= core.degrees[node as usize] > 0 && !instance.is_protected(node);
    }
    removed
}

impl<'a> Core<'a> {
    fn new(instance: &'a Instance, random: &mut Random) -> Self {
        let mut core = Self {
            instance,
            members: Vec::new(),
            links: Vec::with_capacity(instance.size() - instance.node_count()),
            totals: vec![Totals::SILENT; instance.node_count()],
            degrees: instance.nodes().map(|node| instance.neighbours(node).len() as u32).collect(),
            candidates: Vec::new(),
            leaving: Vec::new(),
        };
        for node in instance.nodes() {
            if core.degrees[node as usize] == 1 {
                core.peel(node);
            }
        }
        let paid = instance.paid_costs().count().max(1) as f64;
        let mean_cost = (instance.paid_costs().sum::<f64>() / paid).max(f64::MIN_POSITIVE);
        for node in instance.nodes().filter(|&node| core.degrees[node as usize] > 0) {
            let weight = (WEIGHT * instance.cost(node) / mean_cost).min(LARGEST_WEIGHT);
            let field = exp(NOISE * random.random::<f64>() - weight) as f32;
            let neighbours = instance.neighbours(node);
            core.members.push(Member { node, link_count: neighbours.len() as u32, field });
            let link = |&neighbour| Link { neighbour, heard: Message::default() };
            core.links.extend(neighbours.iter().map(link));
        }
        core
    }

    /// Takes `node` out of the core, and with it every node that is then on no cycle's way.
    fn peel(&mut self, node: Node) {
        self.degrees[node as usize] = 0;
        self.leaving.push(node);
        while let Some(node) = self.leaving.pop() {
            self.totals[node as usize] = Totals::GONE;
            for &neighbour in self.instance.neighbours(node) {
                let degree = &mut self.degrees[neighbour as usize];
                if matches!(*degree, 1 | 2) {
                    *degree = 0;
                    self.leaving.push(neighbour);
                }
                *degree = degree.saturating_sub(1);
            }
        }
    }

    /// Updates each member in turn, and closes the gaps left by nodes that have gone. Returns false
    /// if time ran out, after which the core cannot be swept again.
    fn sweep(&mut self, budget: Budget) -> bool {
        let (links, totals) = (&mut self.links[..], &mut self.totals[..]);
        self.candidates.clear();
        let (mut read, mut written, mut kept) = (0, 0, 0);
        for index in 0..self.members.len() {
            if index % BATCH == 0 && budget.time_used() >= 1.0 {
                return false;
            }
            let member = self.members[index];
            let own = totals[member.node as usize];
            let row = read..read + member.link_count as usize;
            read = row.end;
            if own.is_gone() {
                continue;
            }
            let row_start = written;
            let (mut product, mut sum) = (f64::from(member.field), 0.0);
            for position in row {
                if let Some(ahead) = links.get(position + LOOKAHEAD) {
                    prefetch(totals, ahead.neighbour as usize);
                }
                let Link { neighbour, heard } = links[position];
                let theirs = totals[neighbour as usize];
                // A neighbour that has gone says zero, and the next link overwrites its own.
                let heard = theirs.reply(own.reply(heard));
                links[written] = Link { neighbour, heard };
                written += usize::from(!theirs.is_gone());
                product *= f64::from(1.0 + heard.parent);
                sum += heard.child + heard.parent;
            }
            totals[member.node as usize] =
                Totals { product: product.min(LARGEST_PRODUCT) as f32, sum };
            if !self.instance.is_protected(member.node) {
                self.candidates.push(((product / f64::from(1.0 + sum)) as f32, member.node));
            }
            self.members[kept] = Member { link_count: (written - row_start) as u32, ..member };
            kept += 1;
        }
        self.members.truncate(kept);
        self.links.truncate(written);
        true
    }

    /// Removes the `count` candidates with the highest odds, but for those that the others free.
    fn remove_likeliest(&mut self, count: usize, removed: &mut [bool]) {
        // Odds are positive, so their bits order them.
        let key =
            |&(odds, node): &(f32, Node)| !(u64::from(odds.to_bits()) << 32 | u64::from(node));
        if count < self.candidates.len() {
            self.candidates.select_nth_unstable_by_key(count, key);
            self.candidates.truncate(count);
        }
        self.candidates.sort_unstable_by_key(key);
        for index in 0..self.candidates.len() {
            let node = self.candidates[index].1;
            if self.degrees[node as usize] > 0 {
                removed[node as usize] = true;
                self.peel(node);
            }
        }
    }
}
