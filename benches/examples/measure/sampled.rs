//! The time of the plain `sa` on a schedule that is too long to wait for.
//!
//! The product takes the plain chain's steps, so its flips give the state at any step. The plain chain is
//! started from those states and timed over evenly spaced windows.

use anyhow::{Result, ensure};
use cpu_time::ProcessTime;
use plexcut_anneal::{Options, Schedule, anneal};
use plexcut_benches::{jobs, plain};
use plexcut_graph::Graph;
use plexcut_search::Budget;
use rand::Rng;

use crate::record::checked_size;

const WINDOWS: u64 = 500;

/// The seconds of the product, its answer, and the seconds of the plain chain as estimated from one
/// proposal in `one_in`. The product's time includes keeping its flips.
pub(crate) fn annealing(graph: &Graph, step: f64, one_in: u64) -> Result<(f64, usize, f64)> {
    let schedule = Schedule::new(step)?;
    let options = Options { record_flips: true, ..schedule.into() };
    let start = ProcessTime::now();
    let outcome = anneal(jobs::problem(graph), options, jobs::random(0), Budget::default());
    let seconds = start.elapsed().as_secs_f64();

    let spacing = schedule.steps() / WINDOWS;
    let width = spacing / one_in;
    let (mut present, mut random) = (vec![false; graph.node_count()], jobs::random(0));
    let (mut later, mut drawn, mut sampled_seconds) = (&outcome.flips[..], 0, 0.0);
    for first in (0..WINDOWS).map(|window| window * spacing + (spacing - width) / 2) {
        let earlier;
        (earlier, later) = later.split_at(later.partition_point(|flip| flip.step < first));
        earlier.iter().for_each(|flip| present[flip.node as usize] ^= true);
        (drawn..first).for_each(|_| _ = random.next_u64());
        drawn = first + width;

        let (mut chain, mut flips) = (plain::Chain::new(graph, present.clone()), Vec::new());
        let start = ProcessTime::now();
        chain.run(schedule, first..drawn, &mut random, |flip| flips.push(flip));
        sampled_seconds += start.elapsed().as_secs_f64();
        let expected = later.iter().take_while(|flip| flip.step < drawn);
        ensure!(expected.eq(&flips), "the chain differs from the plain one after step {first}");
    }
    let plain_seconds = sampled_seconds * schedule.steps() as f64 / (WINDOWS * width) as f64;
    Ok((seconds, checked_size(graph, &outcome.removed)?, plain_seconds))
}
