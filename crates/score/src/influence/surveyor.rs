//! Measures surface sums in one layer, ball by ball or in lanes, whichever is cheaper.

use std::sync::Mutex;

use plexcut_graph::{Graph, Layer, Node};
use rayon::prelude::*;

use super::ball::Ball;
use super::lanes::{self, Lanes};
use crate::remaining::Remaining;

/// After about this many passes a ball has covered its cluster, and the lanes stop.
const MOST_PASSES: u32 = 16;

/// A thread is given at least this many edges to follow.
const TASK_WORK: usize = 20_000;

/// What one pass of the lanes costs for each node, counted in edges of a lone search.
const PASS_WORK: usize = 6;

/// Scratch space that no thread is using.
struct Pool<T>(Mutex<Vec<T>>);

impl<T> Pool<T> {
    fn with<R>(&self, new: impl FnOnce() -> T, job: impl FnOnce(&mut T) -> R) -> R {
        let idle = || self.0.lock().expect("nothing panics under the lock");
        let reused = idle().pop();
        let mut scratch = reused.unwrap_or_else(new);
        let result = job(&mut scratch);
        idle().push(scratch);
        result
    }
}

pub(super) struct Surveyor {
    radius: u32,
    balls: Pool<Ball>,
    lanes: Pool<Lanes>,
}

impl Surveyor {
    pub(super) fn new(radius: u32) -> Self {
        Self { radius, balls: Pool(Mutex::default()), lanes: Pool(Mutex::default()) }
    }

    pub(super) fn with_ball<R>(&self, graph: &Graph, job: impl FnOnce(&mut Ball) -> R) -> R {
        self.balls.with(|| Ball::new(graph.node_count()), job)
    }

    /// The surface sums in `layer` of `nodes`, which are of one cluster, and about the work that took.
    /// `ball_work` is a guess at the edges in one ball.
    pub(super) fn measure(
        &self,
        remaining: &Remaining,
        layer: usize,
        nodes: &[Node],
        ball_work: usize,
    ) -> (Vec<u64>, usize) {
        let members = remaining.members(remaining.cluster_of(nodes[0]).expect("an open node"));
        let passes = self.radius.min(MOST_PASSES) as usize + 1;
        let lanes_work = nodes.len().div_ceil(lanes::COUNT) * passes * members.len() * PASS_WORK;
        if lanes_work < nodes.len() * ball_work {
            let members = &by_degree(remaining.graph().layer(layer), members);
            let together = |nodes| self.together(remaining, layer, members, nodes);
            return (nodes.par_chunks(lanes::COUNT).flat_map_iter(together).collect(), lanes_work);
        }
        let tasks = nodes.par_chunks(TASK_WORK.div_ceil(ball_work.max(1)));
        let (sums, work): (Vec<_>, Vec<_>) =
            tasks.map(|nodes| self.one_by_one(remaining, layer, nodes)).unzip();
        (sums.concat(), work.iter().sum())
    }

    fn one_by_one(&self, remaining: &Remaining, layer: usize, nodes: &[Node]) -> (Vec<u64>, usize) {
        self.with_ball(remaining.graph(), |ball| {
            let mut work = 0;
            let surface_sum = |&node: &Node| {
                work += ball.grow(remaining, layer, [node], self.radius, usize::MAX);
                ball.surface_sum(remaining, layer)
            };
            (nodes.iter().map(surface_sum).collect(), work)
        })
    }

    fn together(
        &self,
        remaining: &Remaining,
        layer: usize,
        members: &[Node],
        nodes: &[Node],
    ) -> Vec<u64> {
        let new = || Lanes::new(remaining.graph().node_count());
        self.lanes
            .with(new, |lanes| lanes.surface_sums(remaining, layer, members, nodes, self.radius))
    }
}

/// `nodes` with equal degrees side by side, so that the processor can predict where each row ends.
fn by_degree(edges: &Layer, nodes: &[Node]) -> Vec<Node> {
    const LONG_ROW: usize = 32;
    let mut groups = vec![Vec::new(); LONG_ROW + 1];
    nodes.iter().for_each(|&node| groups[edges.degree(node).min(LONG_ROW)].push(node));
    groups.concat()
}
