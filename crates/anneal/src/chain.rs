//! One replica's Markov chain. It runs by itself until it meets an insertion that needs a cascade,
//! and hands that to its driver as a question.

use plexcut_graph::{Node, Random};
use rand::Rng;

use crate::{
    Flip, Outcome, bits,
    clusters::{Clusters, Scratch},
    job::Job,
    refusals::Refusals,
    repair::repair,
    schedule::Stretch,
    search::ListSearch,
};

/// Would the removed `node` form a cluster of at most `limit` nodes? If so, it goes back.
#[derive(Clone, Copy)]
pub(crate) struct Question {
    pub(crate) node: Node,
    pub(crate) limit: usize,
}

/// What the chains of one thread share.
pub(crate) struct Workspace {
    pub(crate) scratch: Scratch,
    pub(crate) search: ListSearch,
    /// The edge ends that a chain may look at in each layer before it asks its driver.
    pub(crate) probe_budget: usize,
}

impl Workspace {
    pub(crate) fn new(node_count: usize) -> Self {
        Self {
            scratch: Scratch::new(node_count),
            search: ListSearch::new(node_count),
            probe_budget: 0,
        }
    }
}

/// The state of one replica.
pub(crate) struct Chain<'a> {
    job: &'a Job<'a>,
    random: Random,
    /// The number of proposals made.
    step: u64,
    stretch: Stretch,
    clusters: Clusters,
    refusals: Refusals,
    flips: Vec<Flip>,
}

impl<'a> Chain<'a> {
    /// A chain at the start of the schedule, which may keep `refusal_bytes` of witnesses.
    pub(crate) fn new(job: &'a Job<'a>, random: Random, refusal_bytes: usize) -> Self {
        Self {
            job,
            random,
            step: 0,
            stretch: Stretch::starting_at(job.options.schedule, 0),
            clusters: job.start.clone(),
            refusals: Refusals::new(job.graph().node_count(), refusal_bytes),
            flips: Vec::new(),
        }
    }

    pub(crate) fn clusters(&self) -> &Clusters {
        &self.clusters
    }

    /// Makes proposals until one is a question, which must be answered before the next call. Returns
    /// `None` once the schedule ends or the run is stopped. Tells `on_flip` of each node that it flips.
    #[inline]
    pub(crate) fn advance(
        &mut self,
        workspace: &mut Workspace,
        mut on_flip: impl FnMut(Node),
    ) -> Option<Question> {
        let graph = self.job.graph();
        while let Some((node, chance)) = self.next_candidate() {
            if self.clusters.is_present(node) {
                self.clusters.remove(graph, node, &mut workspace.scratch);
            } else {
                let growth = self.stretch.allowed_growth(self.step - 1, chance);
                let limit = self.clusters.largest() + growth;
                if self.refusals.exceeds(node, limit, self.clusters.present())
                    || self.clusters.adjacent_size(graph.layers(), node, &mut workspace.scratch)
                        > limit
                {
                    continue;
                }
                if let [layer] = graph.layers() {
                    self.clusters.insert_in_layer(layer, node, &mut workspace.scratch.flood);
                } else {
                    let question = Question { node, limit };
                    let Some(cluster) =
                        workspace.search.probe(graph, &self.clusters, node, workspace.probe_budget)
                    else {
                        return Some(question);
                    };
                    if self.answer(question, cluster) {
                        on_flip(node);
                    }
                    continue;
                }
            }
            self.record(node);
            on_flip(node);
        }
        None
    }

    /// Skips the removals that are refused, and returns the next other proposal: a node, and its
    /// uniform chance in (0, 1).
    #[inline]
    fn next_candidate(&mut self) -> Option<(Node, f64)> {
        let movable = &self.job.movable[..];
        if movable.is_empty() {
            return None;
        }
        loop {
            while self.step < self.stretch.end {
                let scaled = u128::from(self.random.next_u64()) * movable.len() as u128;
                let node = movable[(scaled >> 64) as usize];
                let chance = ((scaled as u64 >> 12) as f64 + 0.5) / (1u64 << 52) as f64;
                self.step += 1;
                // Shrinking the largest cluster gains at least 1, more than a removal costs.
                if !self.clusters.is_present(node)
                    || self.clusters.is_in_sole_largest(node)
                    || self.stretch.allows_removal(self.step - 1, chance)
                {
                    return Some((node, chance));
                }
            }
            if self.step == self.job.options.schedule.steps() || self.job.should_stop() {
                return None;
            }
            self.stretch = Stretch::starting_at(self.job.options.schedule, self.step);
            self.job.report(self.stretch.end - self.step);
        }
    }

    /// Answers `question` with the node's whole `cluster`. Returns whether the node went back.
    pub(crate) fn answer(&mut self, Question { node, limit }: Question, cluster: &[Node]) -> bool {
        let fits = cluster.len() <= limit;
        if fits {
            self.clusters.insert(node, cluster);
            self.refusals.forget(node);
            self.record(node);
        } else {
            self.refuse(node, |companions| {
                let others = cluster.iter().filter(|&&member| member != node);
                others.for_each(|&member| bits::insert(companions, member as usize));
            });
        }
        fits
    }

    /// Answers that the cluster of `node` is too large. If that is worth remembering, `fill` is asked
    /// to write the cluster's other nodes into an empty set.
    pub(crate) fn refuse(&mut self, node: Node, fill: impl FnOnce(&mut [u64])) {
        if self.refusals.are_useful(self.stretch.removal_ceiling) {
            self.refusals.remember(node, self.clusters.present().len(), fill);
        }
    }

    fn record(&mut self, node: Node) {
        if self.job.options.record_flips {
            self.flips.push(Flip { step: self.step - 1, node });
        }
    }

    /// The state that the chain is in, made valid.
    pub(crate) fn finish(mut self, workspace: &mut Workspace) -> Outcome {
        let Job { problem, movable, .. } = self.job;
        let repaired = self.clusters.largest() > problem.cap;
        if repaired {
            repair(self.job, &mut self.clusters, workspace);
        }
        Outcome {
            removed: movable
                .iter()
                .copied()
                .filter(|&node| !self.clusters.is_present(node))
                .collect(),
            repaired,
            interrupted: self.job.was_stopped(),
            flips: self.flips,
        }
    }
}
