use plexcut_graph::Graph;
use plexcut_search::{Problem, Subproblem};

#[test]
fn subproblems_keep_their_edges_costs_protection_and_start() {
    let graph = Graph::from_edges(6, &[vec![(0, 1), (1, 2), (2, 3), (3, 4), (4, 5)]]);
    let (costs, protected) = ([1.0, 2.0, 4.0, 8.0, 16.0, 32.0], plexcut_graph::node_set(6, [4]));
    let problem =
        Problem { graph: &graph, cap: 1, costs: Some(&costs), protected: Some(&protected) };
    let parts = Subproblem::split(problem, [vec![0, 1], vec![5, 2, 4]], &[2, 3, 1, 5]);
    assert_eq!((&parts[0].start[..], &parts[1].start[..]), (&[1][..], &[1, 0][..]));
    for part in [parts[1].clone(), Subproblem::new(problem, vec![5, 2, 4])] {
        assert_eq!(Vec::from_iter(part.graph.layer(0).edges()), [(0, 2)]);
        assert_eq!(Vec::from_iter(part.lift([2, 0])), [4, 5]);
        assert!(part.problem().is_protected(2) && !part.problem().is_protected(0));
        assert_eq!(part.normalised().costs.unwrap(), [1.0, 0.125, 0.5]);
    }
}
