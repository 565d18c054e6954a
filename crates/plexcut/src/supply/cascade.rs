//! How a network with a supply fails: along an order, and round by round.

use plexcut_search::Budget;
use plexcut_supply::{Cascade, Service};
use rayon::prelude::*;

use super::SupplyModel;
use crate::curve::Sample;
use crate::{Curve, Error, Explanation, Network, Options, Result, Round};

/// The working nodes and the demand that is served after each removal of `order`, which holds no node or
/// edge twice.
///
/// Of the options it reads what is removed, the cap and the costs. The independent checker confirms a
/// sample of the steps. Costs near-linear time.
///
/// ```
/// use plexcut::{Network, Options};
///
/// let path = Network::from_edges(4, [("line", [[0, 1], [1, 2], [2, 3]])])?;
/// let path = path.with_sources(&[0])?.with_demand(&[0.0, 5.0, 10.0, 20.0])?;
/// let curve = plexcut::service_curve(&path, &[2, 0], &Options::default())?;
/// assert_eq!((curve.largest, curve.served), (vec![4, 2, 0], vec![35.0, 5.0, 0.0]));
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn service_curve(network: &Network, order: &[u32], options: &Options) -> Result<Curve> {
    let model = SupplyModel::new(network, options.max_cluster, options.remove)?;
    let mut unseen = model.remove.set_of(network, order)?;
    if let Some(&item) = order.iter().find(|&&item| !unseen.replace(item as usize, false)) {
        return Err(Error::input(format!(
            "the order removes {} twice",
            model.remove.label(network, item)
        )));
    }
    let costs = options.costs.table_of(model.remove, network)?;
    let mut cascade = model.cascade();
    let mut points = vec![(cascade.total().working, cascade.served())];
    for &item in order {
        cascade.remove(&[item]);
        points.push((cascade.total().working, cascade.served()));
    }
    let is_wrong = |&step: &usize| model.checked(&order[..step]) != points[step];
    if let Some(step) = Sample::steps(network.graph(), order).into_par_iter().find_first(is_wrong) {
        return Err(Error::internal(format!(
            "after {step} removals the curve and the checker disagree"
        )));
    }

    let (largest, served): (Vec<_>, Vec<_>) = points.into_iter().unzip();
    let cost = |item: u32| costs.as_ref().map_or(1.0, |costs| costs[item as usize]);
    let all_costs: f64 = (0..model.remove.count(network) as u32).map(cost).sum();
    let terms =
        order.iter().zip(&served[1..]).filter(|&(&item, &left)| cost(item) > 0.0 && left > 0.0);
    let audc =
        terms.fold(0.0, |area, (&item, left)| area + cost(item) / all_costs * (left / served[0]));
    Ok(Curve { largest, audc, complete: served[order.len()] == 0.0, served })
}

/// [`explain`](crate::explain) for a network with a supply. `removed` has no repeats.
pub(crate) fn explain(
    network: &Network,
    removed: Vec<u32>,
    options: &Options,
    budget: Budget,
) -> Result<Explanation> {
    let model = SupplyModel::new(network, options.max_cluster, options.remove)?;
    let mut cascade = model.cascade();
    let (before, service) = (cascade.total().working, model.service(&mut cascade, &removed)?);

    let mut rounds = Vec::new();
    let mut left = before;
    for number in 0..=service.failures.last().map_or(0, |last| last.round) {
        let failures =
            service.failures[before - left..].iter().take_while(|failure| failure.round == number);
        let nodes = Vec::from_iter(failures.map(|failure| failure.node));
        left -= nodes.len();
        rounds.push(Round { layer: None, nodes, left, largest: left });
    }

    let spared = if_spared(&mut cascade, &removed, budget);
    let served_if_spared =
        Vec::from_iter(spared.iter().map(|it| model.supply.demand.amount(it.served)));
    if let Some(best) = (0..spared.len()).max_by_key(|&at| spared[at].served) {
        let others = [&removed[..best], &removed[best + 1..]].concat();
        if model.checked(&others) != (spared[best].working, served_if_spared[best]) {
            let label = model.remove.label(network, removed[best]);
            return Err(Error::internal(format!("if_spared is wrong for {label}")));
        }
    }

    let system = cascade.system().clone();
    let mut steps = Vec::from_iter(
        network
            .graph()
            .nodes()
            .map(|node| cascade.works(system.element(node)).then_some((node, None))),
    );
    for (step, &item) in (1..).zip(&removed) {
        let earlier = cascade.failures().len();
        cascade.remove(&[item]);
        for node in
            cascade.failures()[earlier..].iter().filter_map(|failure| system.node(failure.element))
        {
            steps[node as usize] = Some((node, Some(step)));
        }
    }
    Ok(Explanation {
        removed,
        max_cluster: options.max_cluster.resolve(network.node_count())?,
        largest_cluster: left,
        largest_cluster_before: before,
        pairs: 0,
        pairs_before: 0,
        steps: steps.into_iter().flatten().collect(),
        cascade: rounds,
        if_spared: spared.iter().map(|spared| spared.working).collect(),
        served_if_spared,
        service: Some(service),
        interrupted: options.control.is_stopped(),
        notes: Vec::new(),
    })
}

/// What works without all of `items` but one, for each in turn, until `budget` is spent. Halving lets
/// neighbouring questions share their cascades.
fn if_spared(cascade: &mut Cascade, items: &[u32], budget: Budget) -> Vec<Service> {
    if items.len() < 2 {
        return vec![cascade.total(); items.len()];
    }
    let (first, second) = items.split_at(items.len() / 2);
    let mut found = Vec::new();
    for (asked, others) in [(first, second), (second, first)] {
        if !budget.is_spent(cascade.work()) {
            let checkpoint = cascade.checkpoint();
            cascade.remove(others);
            found.extend(if_spared(cascade, asked, budget));
            cascade.rollback(checkpoint);
        }
    }
    found
}
