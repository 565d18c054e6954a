//! Laws that `auto` should keep on any network, tried on networks that nobody chose.
//!
//! The optimum is unknown, but some sets are known to be valid: a planted cut, the set of one layer, the
//! set for a smaller cap, and so on. At default effort `auto` should be no worse than any of them.

mod draw;
mod edges;
mod families;

use plexcut_attack::{Measure, Terms, nodes_of};
use plexcut_graph::{Node, node_set, stream};
use plexcut_score::Method;
use plexcut_search::{Budget, Effort, Problem, Subproblem};
use rand::{RngExt, seq::SliceRandom};

pub use draw::Draw;
pub use edges::judge_edges;

/// A law is kept within this share of the rival's cost, or within the cost of two nodes or edges.
const TOLERANCE: f64 = 0.03;
const SEED_TOLERANCE: f64 = 0.05;

/// What `auto` is set against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Law {
    /// The planted cut, with the rest finished at fast effort.
    PlantedCut,
    /// Fast effort, with another seed.
    LowerEffort,
    /// `hda` and `emd`, each with reinsertion. Edges have only `hda`.
    Scores,
    /// The set of each layer alone.
    OneLayer,
    /// The set of the network less one layer.
    LayerLess,
    /// The set for half the cap.
    SmallerCap,
    /// The set with more nodes protected.
    MoreProtected,
    /// The shortest prefix of `rank` that meets the cap.
    RankPrefix,
    /// The worst of five seeds, against the best.
    Seeds,
    /// `attack` against the first nodes of `rank`, at half the cost of the set of `auto`. Its figures are the
    /// largest clusters that they leave.
    AttackOverRank,
    /// `attack` at the cost of the set of `auto`, against the cap. So are its figures.
    AttackReachesCap,
}

impl Law {
    /// The laws whose rivals take a small part of the time of `auto`.
    pub const QUICK: [Self; 3] = [Self::PlantedCut, Self::LowerEffort, Self::Scores];

    /// The laws whose rivals take as long as `auto` or longer.
    pub const SLOW: [Self; 8] = [
        Self::OneLayer,
        Self::LayerLess,
        Self::SmallerCap,
        Self::MoreProtected,
        Self::RankPrefix,
        Self::Seeds,
        Self::AttackOverRank,
        Self::AttackReachesCap,
    ];
}

/// How one law fared on one draw.
#[derive(Clone, Copy, Debug)]
pub struct Verdict {
    /// The law.
    pub law: Law,
    /// The cost of the set of `auto`.
    pub cost: f64,
    /// The cost of the cheapest rival set.
    pub rival: f64,
    /// Whether the cost is within the law's tolerance.
    pub is_kept: bool,
}

impl Verdict {
    /// Sets `cost` against those of the `rivals`, if there are any. A typical removal costs `one`.
    fn new(law: Law, cost: f64, rivals: Vec<f64>, one: f64) -> Option<Self> {
        let rival = rivals.iter().copied().reduce(f64::min)?;
        let (cost, rival, tolerance) = match law {
            Law::Seeds => {
                (rivals.into_iter().fold(cost, f64::max), rival.min(cost), SEED_TOLERANCE)
            }
            _ => (cost, rival, TOLERANCE),
        };
        Some(Self { law, cost, rival, is_kept: cost - rival <= (2.0 * one).max(tolerance * rival) })
    }
}

/// Tries those of `laws` that have a meaning for `draw`.
///
/// # Panics
/// If any set fails the checker.
pub fn judge(draw: &Draw, laws: &[Law]) -> Vec<Verdict> {
    let problem = draw.problem();
    let ours = auto(problem, Effort::Default, 1);
    let (cost, one_node) = (checked_cost(problem, &ours), problem.cost_quantile(&ours, 0.5));
    let verdict = |&law: &Law| {
        if let Some((left, rival)) = attacked(problem, cost, law) {
            let (cost, rival) = (left as f64, rival as f64);
            return Some(Verdict { law, cost, rival, is_kept: cost <= rival });
        }
        let costs = rivals(draw, law).into_iter().map(|set| checked_cost(problem, &set));
        Verdict::new(law, cost, costs.collect(), one_node)
    };
    laws.iter().filter_map(verdict).collect()
}

/// Sets that are valid for the problem of `draw`.
fn rivals(draw: &Draw, law: Law) -> Vec<Vec<Node>> {
    let (problem, random) = (draw.problem(), &mut stream(2, 1));
    let (graph, layers) = (problem.graph, problem.graph.layer_count());
    let harder = |problem| draw::has_answer(problem).then(|| auto(problem, Effort::Default, 2));
    let on_layers = |layers: &[usize]| {
        let problem = Problem { graph: &graph.select_layers(layers), ..problem };
        draw::has_answer(problem).then(|| auto(problem, Effort::Default, 2))
    };
    match law {
        Law::PlantedCut if !draw.planted.is_empty() => {
            let kept = !node_set(graph.node_count(), draw.planted.iter().copied());
            let rest =
                Subproblem::new(problem, kept.iter_ones().map(|node| node as Node).collect());
            let finish = rest.lift(auto(rest.problem(), Effort::Fast, 2));
            vec![draw.planted.iter().copied().chain(finish).collect()]
        }
        Law::LowerEffort => vec![auto(problem, Effort::Fast, 2)],
        Law::Scores => Vec::from([Method::Hda, Method::Emd].map(|method| {
            let order = plexcut_score::order(
                problem,
                method,
                &Default::default(),
                random,
                Budget::default(),
            );
            let mut order = order.expect("nothing stops it");
            order.shuffle(random);
            plexcut_mutual::reinsert(problem, &order, Budget::default()).removed
        })),
        Law::OneLayer if layers > 1 => {
            (0..layers).filter_map(|layer| on_layers(&[layer])).collect()
        }
        Law::LayerLess if layers > 2 => {
            let absent = random.random_range(1..layers);
            Vec::from_iter(on_layers(&Vec::from_iter((0..layers).filter(|&layer| layer != absent))))
        }
        Law::SmallerCap if problem.cap > 1 => {
            Vec::from_iter(harder(Problem { cap: problem.cap / 2, ..problem }))
        }
        Law::MoreProtected => {
            let protected = draw.more_protected(0.03, random);
            vec![auto(Problem { protected: Some(&protected), ..problem }, Effort::Default, 2)]
        }
        Law::RankPrefix => {
            let mut order = rank(problem);
            order
                .nodes
                .truncate(order.largest.partition_point(|&size| size as usize > problem.cap));
            vec![order.nodes]
        }
        Law::Seeds => (2..=5).map(|seed| auto(problem, Effort::Default, seed)).collect(),
        _ => Vec::new(),
    }
}

/// For a law of `attack`, the largest cluster that it leaves and the most that it may. `cost` is that of the set of `auto`.
fn attacked(problem: Problem, cost: f64, law: Law) -> Option<(usize, usize)> {
    let (allowance, most) = match law {
        Law::AttackReachesCap => (cost, problem.cap),
        Law::AttackOverRank => {
            let order = rank(problem);
            let fits = |&count: &usize| problem.total_cost(&order.nodes[..count]) <= cost / 2.0;
            let count = (0..=order.nodes.len()).take_while(fits).last()?;
            (cost / 2.0, order.largest[count] as usize)
        }
        _ => return None,
    };
    let Problem { graph, costs, protected, .. } = problem;
    let terms = [Terms { allowance, costs, protected }];
    let worst =
        nodes_of(graph, Measure::Largest).attack(&terms, Budget::default(), &mut stream(1, 0));
    let removed = node_set(graph.node_count(), worst[0].attack.removed.iter().copied());
    Some((plexcut_eval::largest_cluster_size(graph, &removed), most))
}

fn rank(problem: Problem) -> plexcut_rank::Order {
    let Problem { graph, costs, protected, .. } = problem;
    let order = plexcut_rank::order(graph, costs, protected, Budget::default(), &mut stream(2, 1));
    order.expect("nothing stops it")
}

fn auto(problem: Problem, effort: Effort, seed: u64) -> Vec<Node> {
    let solution = plexcut_auto::dismantle(problem, Budget::new(effort), &mut stream(seed, 0));
    solution.expect("nothing stops it").removed
}

fn checked_cost(problem: Problem, set: &[Node]) -> f64 {
    let removed = node_set(problem.graph.node_count(), set.iter().copied());
    assert!(plexcut_eval::largest_cluster_size(problem.graph, &removed) <= problem.cap);
    assert!(!set.iter().any(|&node| problem.is_protected(node)));
    problem.total_cost(set)
}
