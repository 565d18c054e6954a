//! Separation: looks for cuts that the relaxation violates, around roots drawn at random.

use plexcut_graph::{Graph, Node, Random};
use rand::RngExt;

use crate::decisions::Decisions;
use crate::ears::Ears;
use crate::point::Point;
use crate::relaxation::{Cut, Relaxation};
use crate::witnesses::Witnesses;
use crate::work::Work;

/// Ears cost passes over the whole cluster. A round may spend this much on them, and
/// [`EAR_WORK_RATIO`] times what it spends without them.
const EAR_WORK: i64 = 1_000_000;
const EAR_WORK_RATIO: i64 = 4;

/// A root with this share is as good as removed.
const REMOVED_SHARE: f32 = 0.95;

/// The nodes that must stay hold an oversized cluster.
pub(crate) struct Infeasible;

pub(crate) struct Separator<'a> {
    point: Point,
    ears: Ears<'a>,
    witnesses: Witnesses<'a>,
    /// For each node, a running mean of how often it has given a cut as a root.
    pub(crate) success_rates: Vec<f32>,
}

impl<'a> Separator<'a> {
    pub(crate) fn new(graph: &'a Graph, cap: usize) -> Self {
        Self {
            point: Point::new(graph.node_count(), cap),
            ears: Ears::new(graph, cap),
            witnesses: Witnesses::new(graph, cap),
            success_rates: vec![0.5; graph.node_count()],
        }
    }

    /// Tries up to `root_count` roots, and adds their cuts to `relaxation`.
    pub(crate) fn separate(
        &mut self,
        root_count: usize,
        decisions: &mut Decisions,
        relaxation: &mut Relaxation,
        random: &mut Random,
        work: &Work,
    ) -> Result<(), Infeasible> {
        let graph = decisions.problem.graph;
        self.point.update(graph.nodes(), decisions, relaxation);
        let roots = self.draw_roots(graph, root_count, random);
        work.add(10 * graph.node_count());
        let mut credit = EAR_WORK;
        for root in roots.into_iter().take_while(|_| !work.is_spent()) {
            let before = work.done();
            self.witnesses.start(root, &self.point);
            let mut cut = self.witnesses.find_cut(&self.point, work);
            credit += EAR_WORK_RATIO * (work.done() - before) as i64;
            if cut.is_none() && graph.layer_count() > 1 && credit > 0 {
                let before = work.done();
                cut = self.cut_by_ears(root, decisions, random, work);
                credit -= (work.done() - before) as i64;
            }
            let mean = &mut self.success_rates[root as usize];
            *mean += 0.2 * (f32::from(cut.is_some()) - *mean);
            if let Some(cut) = cut {
                if !cut.can_be_met() {
                    return Err(Infeasible);
                }
                let nodes = Vec::from_iter(cut.terms.iter().map(|term| term.0));
                relaxation.add(cut);
                self.point.update(nodes, decisions, relaxation);
            }
        }
        Ok(())
    }

    /// Favours hubs that the relaxation leaves in place and that have given cuts before.
    fn draw_roots(&self, graph: &Graph, count: usize, random: &mut Random) -> Vec<Node> {
        let key = |node: Node| {
            let degree = graph.layers().iter().map(|layer| layer.degree(node)).min().unwrap_or(0);
            let rate = self.success_rates[node as usize] + 0.05;
            let weight = degree as f32 * (1.0 - self.point.share(node)) * rate * rate;
            ((random.random::<f32>() / weight).to_bits(), node)
        };
        let candidates = graph.nodes().filter(|&node| self.point.share(node) < REMOVED_SHARE);
        let mut keys: Vec<_> = candidates.map(key).collect();
        if count < keys.len() {
            keys.select_nth_unstable(count);
            keys.truncate(count);
        }
        keys.sort_unstable();
        keys.into_iter().map(|(_, node)| node).collect()
    }

    fn cut_by_ears(
        &mut self,
        root: Node,
        decisions: &mut Decisions,
        random: &mut Random,
        work: &Work,
    ) -> Option<Cut> {
        self.witnesses.reopen();
        for ear in self.ears.around(root, &mut decisions.clusters, &self.point, random, work) {
            self.witnesses.attach(ear, &self.point, work);
        }
        self.witnesses.find_cut(&self.point, work)
    }
}
