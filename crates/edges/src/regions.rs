//! What works only on one layer, where the cost of a partition is a sum over its parts.

use plexcut_graph::{NO_NODE, Node, Random, math::powf};
use plexcut_mutual::UnionFind;
use plexcut_search::{Budget, Engine, Name, Role, Run, Start};
use rand::{RngExt, seq::SliceRandom};

use crate::anneal::{self, Cooling};
use crate::certificate::{Mark, Rows};
use crate::cluster::{Cluster, Set};
use crate::piece::Piece;

/// A region has room for so many caps, at least and at most.
const REGION_CAPS: (f64, f64) = (3.0, 12.0);

/// The sweeps of one annealing of the regions, and its settings.
const SWEEPS: f64 = 50.0;
const COOLING: Cooling = Cooling {
    temperatures: [1.0 / 2.0, 1.0 / 6.0],
    odds: [0.5, 0.5],
    overfill_weights: [1.0, 15.0],
};

/// The marks that take the better of two partitions in each region whose boundary both have. This is partition
/// crossover (Whitley, Hains and Howe, 2009). A tie goes to the `new` one, which keeps a search moving.
pub(crate) fn splice(rows: &Rows, old: &[Mark], new: &[Mark]) -> Vec<Mark> {
    let mut regions = UnionFind::new(old.len());
    // Each group is named after its first node, so that the names of the two cannot clash.
    let [old, new] = [old, new].map(|marks| {
        let mut firsts = vec![NO_NODE; marks.len()];
        let rename = |(node, mark): (Node, &Mark)| {
            let first = &mut firsts[mark.group as usize];
            *first = node.min(*first);
            regions.union(node, *first);
            Mark { group: *first, ..*mark }
        };
        Vec::from_iter((0..).zip(marks).map(rename))
    });
    let mut gains = vec![0.0; old.len()];
    for node in 0..old.len() {
        let kept = |marks: &[Mark]| {
            let inside = rows
                .of(node as Node)
                .iter()
                .filter(|arc| marks[arc.target as usize].group == marks[node].group);
            inside.map(|arc| f64::from(arc.weight)).sum::<f64>()
        };
        gains[regions.find(node as Node) as usize] += kept(&new) - kept(&old);
    }
    let better = |node: usize| {
        if gains[regions.find(node as Node) as usize] < 0.0 { old[node] } else { new[node] }
    };
    (0..old.len()).map(better).collect()
}

/// Joins neighbouring groups into regions, anneals each anew, and keeps those that gain. It does so many times
/// over. One annealing of the whole would gain in some places and lose in others.
pub(crate) struct Regions;

impl Engine<Cluster<'_>> for Regions {
    fn name(&self) -> Name {
        "regions".into()
    }

    fn role(&self) -> Role {
        Role::LocalSearch
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        (cluster.piece().layer_count == 1).then(|| SWEEPS * cluster.piece().sweep_work())
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let (cap, mut marks, mut work) = (cluster.problem.cap, start.answer.marks.to_vec(), 0.0);
        let cooling = cluster.cooling(&start.answer.removed, COOLING);
        while budget.used(work as u64) < 1.0 {
            let most_nodes =
                cap as f64 * REGION_CAPS.0 * powf(REGION_CAPS.1 / REGION_CAPS.0, random.random());
            let rows = Rows::new(
                within_regions(cluster.piece(), &marks, most_nodes as usize, random),
                |edge| cluster.weight(edge),
            );
            let each = budget.quiet().with_work(SWEEPS * rows.piece.sweep_work());
            let (annealed, spent) =
                anneal::anneal(&rows, cap, marks.clone(), cooling, each, random);
            marks = splice(&rows, &marks, &annealed);
            work += spent + cluster.piece().sweep_work();
        }
        Run::new(cluster.set(&cluster.whole, marks), work)
    }
}

/// `piece` without the edges between random regions of whole groups, and of up to `most_nodes`.
fn within_regions(piece: &Piece, marks: &[Mark], most_nodes: usize, random: &mut Random) -> Piece {
    let (mut regions, mut members) = (UnionFind::new(marks.len()), vec![NO_NODE; marks.len()]);
    for (node, mark) in (0..).zip(marks) {
        let first = &mut members[mark.group as usize];
        *first = node.min(*first);
        regions.union(node, *first);
    }
    let mut ends = Vec::from_iter(piece.edges.iter().map(|(_, link)| link.ends));
    ends.shuffle(random);
    for [u, v] in ends {
        if regions.size(u) + regions.size(v) <= most_nodes {
            regions.union(u, v);
        }
    }
    let inside = piece
        .edges
        .iter()
        .filter(|(_, link)| regions.find(link.ends[0]) == regions.find(link.ends[1]));
    Piece { edges: inside.copied().collect(), ..*piece }
}
