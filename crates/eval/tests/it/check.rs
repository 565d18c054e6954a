use plexcut_eval::{connected_pairs, largest_cluster, largest_cluster_size};
use plexcut_graph::{Graph, Node, NodeSet, Random, generate, node_set, stream};
use rand::RngExt;

/// The mutual cluster of `node` among `within`, straight from the definition.
fn slow_cluster(graph: &Graph, mut within: NodeSet, node: Node) -> NodeSet {
    loop {
        let before = within.count_ones();
        for layer in graph.layers() {
            let mut reached = node_set(graph.node_count(), [node]);
            let mut stack = vec![node];
            while let Some(next) = stack.pop() {
                let row = layer.neighbours(next).iter().filter(|&&v| within[v as usize]);
                stack.extend(row.filter(|&&v| !reached.replace(v as usize, true)));
            }
            within = reached;
        }
        if within.count_ones() == before {
            return within;
        }
    }
}

fn assert_matches_definition(graph: &Graph, removed: &NodeSet) {
    let found = largest_cluster(graph, removed);
    let mut left = !removed.clone();
    let (mut largest, mut pairs) = (0, 0);
    while let Some(node) = left.first_one() {
        let cluster = slow_cluster(graph, left.clone(), node as Node);
        if found.first() == Some(&(node as Node)) {
            assert!(cluster.iter_ones().eq(found.iter().map(|&node| node as usize)));
        }
        largest = largest.max(cluster.count_ones());
        pairs += cluster.count_ones() * (cluster.count_ones() - 1) / 2;
        left &= !cluster;
    }
    assert_eq!((found.len(), connected_pairs(graph, removed)), (largest, pairs as u64));
}

fn random_set(node_count: usize, share: f64, random: &mut Random) -> NodeSet {
    (0..node_count).map(|_| random.random_bool(share)).collect()
}

fn path(nodes: impl IntoIterator<Item = Node>) -> Vec<(Node, Node)> {
    Vec::from_iter(nodes).windows(2).map(|pair| (pair[0], pair[1])).collect()
}

#[test]
fn matches_the_definition_on_small_graphs() {
    let random = &mut stream(1, 0);
    for _ in 0..5000 {
        let count = random.random_range(1..40);
        // Short edges make cycles and overlap; long ones make trees.
        let reach = random.random_range(1..=count);
        let layers: Vec<Vec<_>> = (0..random.random_range(1..=4))
            .map(|_| {
                (0..random.random_range(0..=3 * count))
                    .map(|_| random.random_range(0..count))
                    .collect::<Vec<Node>>()
                    .into_iter()
                    .map(|u| (u, (u + random.random_range(1..=reach)) % count))
                    .collect()
            })
            .collect();
        let removed = random_set(count as usize, random.random_range(0.0..0.4), random);
        assert_matches_definition(&Graph::from_edges(count as usize, &layers), &removed);
    }
}

#[test]
fn matches_the_definition_around_the_collapse() {
    let random = &mut stream(2, 0);
    let side = 24;
    for step in 0..24 {
        let mut lattice = || -> Vec<_> {
            let across = (0..side * side).filter(|u| (u + 1) % side > 0).map(|u| (u, u + 1));
            let down = (side..side * side).map(|u| (u - side, u));
            across.chain(down).filter(|_| random.random_bool(0.8)).collect()
        };
        let graphs = [
            Graph::from_edges(576, &[lattice(), lattice()]),
            generate::erdos_renyi(576, 4.0, random),
            generate::relabelled(576, 3.0, 0.1, random),
            generate::scale_free(576, 5.0, 2.3, step % 2 == 0, random),
        ];
        for graph in &graphs {
            assert_matches_definition(graph, &random_set(576, f64::from(step) / 48.0, random));
        }
    }
}

#[test]
fn one_intersection_of_components_is_not_enough() {
    // 0 and 1 share a component in both layers, but only through 2 in one and 3 in the other.
    let graph = Graph::from_edges(4, &[path([0, 2, 1]), path([0, 3, 1])]);
    assert_eq!(largest_cluster_size(&graph, &node_set(4, [])), 1);
}

#[test]
fn the_largest_cluster_may_lie_outside_the_largest_components() {
    let layers = [[path(1..=3), path(4..=7)].concat(), [path(1..=3), path(7..=10)].concat()];
    assert_eq!(largest_cluster(&Graph::from_edges(11, &layers), &node_set(11, [])), [1, 2, 3]);
}

#[test]
fn degenerate_graphs_have_clusters_of_one_node_or_none() {
    let empty_layer = Graph::from_edges(3, &[path(0..3), vec![]]);
    assert_eq!(largest_cluster(&empty_layer, &node_set(3, [0])), [1]);
    assert_eq!(largest_cluster(&empty_layer, &node_set(3, 0..3)), []);
    assert_eq!(largest_cluster(&Graph::from_edges(0, &[vec![]]), &node_set(0, [])), []);
}

#[test]
fn hundreds_of_sparse_layers_share_one_small_cluster() {
    let layers: Vec<_> = (0..364).map(|layer| path([7, 8, 9, 100 + 200 * layer])).collect();
    let graph = Graph::from_edges(100_000, &layers);
    assert_eq!(largest_cluster(&graph, &node_set(100_000, [])), [7, 8, 9]);
}

/// Block `i` is a ring in both layers. One layer ties it only to block `i - 1`, and the other to the
/// last block, so without block 0 the blocks fall one a round. A quadratic checker would not finish.
#[test]
fn follows_a_cascade_of_many_rounds() {
    for width in [1, 3, 40] {
        let blocks = 120_000 / width;
        let last = (blocks - 1) * width;
        let mut layers = [vec![], vec![]];
        for block in 0..blocks {
            let first = block * width;
            for (parity, layer) in (0..).zip(&mut layers) {
                layer.extend(path((first..first + width).chain([first])));
                layer.push((
                    first,
                    if block % 2 == parity { last } else { first.saturating_sub(width) },
                ));
            }
        }
        layers.iter_mut().for_each(|layer| layer.push((0, last)));
        let graph = Graph::from_edges(120_000, &layers);
        assert_eq!(largest_cluster_size(&graph, &node_set(120_000, [])), 120_000);
        assert_eq!(largest_cluster_size(&graph, &node_set(120_000, [0])), width as usize);
    }
}
