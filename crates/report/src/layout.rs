//! Where to draw each node.
//!
//! Without coordinates, distances in the picture should follow distances in the graph. That stress is
//! minimised by stochastic gradient descent (Zheng, Pawar and Goodman, IEEE TVCG 25, 2738, 2019), over
//! the edges and the paths to a sample of pivots, which costs O(pivots × (N + E)) and not O(N²).

use std::collections::HashMap;

use plexcut_graph::{Layer, Node, Random, stream};
use rand::RngExt;
use rand::seq::SliceRandom;

type Place = [f64; 2];

/// The most pairs of a node and a pivot. Up to 400 nodes, every node is a pivot.
const MOST_PIVOT_TERMS: usize = 160_000;

/// Passes over all the terms. The paper finds that 15 come close to convergence.
const EPOCHS: usize = 20;

/// Passes that push overlapping nodes apart.
const SPREADINGS: usize = 12;

/// The `given` coordinates, if most nodes have some and they are not all one point. A node that has
/// none goes to the centre of its neighbours that do, or else of all.
pub(crate) fn complete(graph: &Layer, given: &[Option<Place>]) -> Option<Vec<Place>> {
    // The bound keeps sums and differences finite.
    let sound = |node: usize| given[node].filter(|place| place.iter().all(|at| at.abs() < 1e100));
    let known = Vec::from_iter((0..given.len()).filter_map(sound));
    if 2 * known.len() <= given.len() || known.iter().all(|&place| place == known[0]) {
        return None;
    }
    let middle = centre(&known)?;
    let place = |node| {
        let neighbours = graph.neighbours(node as Node).iter();
        let near = || centre(&Vec::from_iter(neighbours.filter_map(|&next| sound(next as usize))));
        sound(node).or_else(near).unwrap_or(middle)
    };
    Some((0..given.len()).map(place).collect())
}

fn centre(places: &[Place]) -> Option<Place> {
    let mean = |axis: usize| places.iter().map(|at| at[axis]).sum::<f64>() / places.len() as f64;
    (!places.is_empty()).then(|| [mean(0), mean(1)])
}

/// `places` in thousandths of their longer side, measured right and down from the top left corner.
pub(crate) fn fit(places: &[Place]) -> Vec<[f32; 2]> {
    let ([left, bottom], [right, top]) = bounds(places);
    let side = (right - left).max(top - bottom).max(f64::MIN_POSITIVE);
    let fit = |length: f64| (length / side * 10_000.0).round() as f32 / 10.0;
    places.iter().map(|[x, y]| [fit(x - left), fit(top - y)]).collect()
}

fn bounds(places: &[Place]) -> (Place, Place) {
    let end = |axis: usize, pick: fn(f64, f64) -> f64| {
        places.iter().map(|place| place[axis]).reduce(pick).unwrap_or(0.0)
    };
    ([end(0, f64::min), end(1, f64::min)], [end(0, f64::max), end(1, f64::max)])
}

/// A wish that `node` be at `distance` from `other`.
struct Term {
    node: Node,
    other: Node,
    distance: f32,
    weight: f32,
}

/// Places of low stress. They are the same at every call.
pub(crate) fn stress(graph: &Layer, node_count: usize) -> Vec<Place> {
    let mut random = stream(0, 0);
    let mut terms = terms(graph, node_count, &mut random);
    terms.shuffle(&mut random);
    let mut places = Vec::from_iter((0..node_count).map(|_| [random.random(), random.random()]));
    // At first every term moves its node the whole way, and at last an edge by a thirtieth.
    let first_rate = terms.iter().map(|term| 1.0 / f64::from(term.weight)).fold(1.0, f64::max);
    let decay = (0.03 / first_rate).powf(1.0 / (EPOCHS - 1) as f64);
    let mut rate = first_rate;
    for _ in 0..EPOCHS {
        for &Term { node, other, distance, weight } in &terms {
            let share = (rate * f64::from(weight)).min(1.0);
            approach(&mut places, node as usize, other as usize, distance.into(), share);
        }
        rate *= decay;
        let middle = random.random_range(0..=terms.len());
        terms.rotate_left(middle);
    }
    lay_flat(&mut places);
    spread(&mut places);
    places
}

fn terms(graph: &Layer, node_count: usize, random: &mut Random) -> Vec<Term> {
    let mut pivots = Vec::from_iter(0..node_count as Node);
    pivots.shuffle(random);
    pivots.truncate(MOST_PIVOT_TERMS / node_count.max(1));
    let distances = Vec::from_iter(pivots.iter().map(|&pivot| distances(graph, node_count, pivot)));
    // Other components stand just outside, at a little more than the mean distance.
    let paths = distances.iter().flatten().flatten();
    let (sum, count) =
        paths.fold((0.0, 0.0), |(sum, count), &path| (sum + f64::from(path), count + 1.0));
    let apart = (1.0 + sum / f64::max(count, 1.0)) as f32;
    // A pivot speaks for the nodes that are not sampled.
    let voices = node_count as f32 / pivots.len() as f32;
    let mut terms = Vec::new();
    for (&other, distances) in pivots.iter().zip(distances) {
        for (node, distance) in (0..).zip(distances) {
            let distance = distance.unwrap_or(apart);
            if distance > 1.0 {
                terms.push(Term { node, other, distance, weight: voices / (distance * distance) });
            }
        }
    }
    for (node, neighbours) in graph.rows() {
        let edge = |&other| Term { node, other, distance: 1.0, weight: 1.0 };
        terms.extend(neighbours.iter().map(edge));
    }
    terms
}

/// The length of the shortest path from `source` to each node that it reaches.
fn distances(graph: &Layer, node_count: usize, source: Node) -> Vec<Option<f32>> {
    let mut distances = vec![None; node_count];
    distances[source as usize] = Some(0.0);
    let (mut queue, mut at) = (vec![(source, 0.0)], 0);
    while let Some(&(node, distance)) = queue.get(at) {
        for &next in graph.neighbours(node) {
            if distances[next as usize].is_none() {
                distances[next as usize] = Some(distance + 1.0);
                queue.push((next, distance + 1.0));
            }
        }
        at += 1;
    }
    distances
}

/// Moves `node` by `share` of the way to where it is at `distance` from `other`.
#[inline]
fn approach(places: &mut [Place], node: usize, other: usize, distance: f64, share: f64) {
    let ([x, y], [other_x, other_y]) = (places[node], places[other]);
    let (across, up) = (x - other_x, y - other_y);
    let length = (across * across + up * up).sqrt().max(1e-9);
    let pull = share * (length - distance) / length;
    places[node] = [x - pull * across, y - pull * up];
}

/// Turns the picture so that its principal axis lies across, as screens are wider than high.
fn lay_flat(places: &mut [Place]) {
    let Some([centre_x, centre_y]) = centre(places) else { return };
    let (mut difference, mut product) = (0.0, 0.0);
    for [x, y] in places.iter().map(|[x, y]| [x - centre_x, y - centre_y]) {
        (difference, product) = (difference + x * x - y * y, product + x * y);
    }
    let (sine, cosine) = (f64::atan2(2.0 * product, difference) / 2.0).sin_cos();
    places
        .iter_mut()
        .for_each(|[x, y]| (*x, *y) = (*x * cosine + *y * sine, *y * cosine - *x * sine));
}

/// Pushes apart nodes that would hide each other, as those with the same neighbours do.
fn spread(places: &mut [Place]) {
    let ([left, bottom], [right, top]) = bounds(places);
    let gap = 0.55 * ((right - left) * (top - bottom) / places.len() as f64).sqrt();
    if !gap.is_normal() {
        return;
    }
    let cell_of = |[x, y]: Place| ((x / gap).floor() as i64, (y / gap).floor() as i64);
    for _ in 0..SPREADINGS {
        let mut cells = HashMap::<_, Vec<usize>>::new();
        for node in 0..places.len() {
            let (column, row) = cell_of(places[node]);
            let around = (-1..=1).flat_map(|x| (-1..=1).map(move |y| (column + x, row + y)));
            for &other in around.filter_map(|cell| cells.get(&cell)).flatten() {
                let ([x, y], [other_x, other_y]) = (places[node], places[other]);
                if (x - other_x).powi(2) + (y - other_y).powi(2) < gap * gap {
                    approach(places, node, other, gap, 0.5);
                    approach(places, other, node, gap, 1.0);
                }
            }
            cells.entry((column, row)).or_default().push(node);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn distance(a: Place, b: Place) -> f64 {
        (a[0] - b[0]).hypot(a[1] - b[1])
    }

    #[test]
    fn a_grid_is_unfolded() {
        for side in [10, 40] {
            let nodes = 0..side * side;
            let across = nodes.clone().filter(|at| at % side > 0).map(|at| (at - 1, at));
            let down = nodes.clone().filter(|&at| at >= side).map(|at| (at - side, at));
            let graph = Layer::from_edges(nodes.len(), &Vec::from_iter(across.chain(down)));
            let places = stress(&graph, nodes.len());
            let between = |u: Node, v: Node| distance(places[u as usize], places[v as usize]);
            assert!(graph.edges().all(|(u, v)| between(u, v) < 4.0));
            for (u, v) in [(0, side * side - 1), (side - 1, side * (side - 1))] {
                assert!(between(u, v) > 1.3 * f64::from(side - 1), "a diagonal is folded");
            }
        }
    }

    #[test]
    fn every_node_has_a_place_of_its_own_in_degenerate_graphs() {
        let star = Vec::from_iter((1..200).map(|leaf| (0, leaf)));
        for (count, edges) in [(0, &[][..]), (1, &[]), (2, &[(0, 1)]), (50, &[]), (200, &star)] {
            let places = fit(&stress(&Layer::from_edges(count, edges), count));
            for (at, place) in places.iter().enumerate() {
                assert!(place.iter().all(|length| (0.0..=1000.0).contains(length)));
                assert!(!places[..at].contains(place));
            }
        }
    }

    #[test]
    fn coordinates_are_kept_and_completed_where_most_nodes_have_them() {
        let path = Layer::from_edges(4, &[(0, 1), (1, 2)]);
        let given = [Some([0.0, 0.0]), Some([f64::NAN, 1.0]), Some([4.0, 2.0]), Some([1.0, 0.0])];
        let places = fit(&complete(&path, &given).unwrap());
        assert_eq!(places, [[0.0, 500.0], [500.0, 250.0], [1000.0, 0.0], [250.0, 500.0]]);
        assert_eq!(complete(&path, &[given[0], None, None, given[2]]), None);
        assert_eq!(complete(&path, &[given[0]; 4]), None);
    }
}
