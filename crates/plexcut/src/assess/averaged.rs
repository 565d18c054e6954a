//! Methods side by side on many networks, with the caller's own methods among them.

use std::time::Duration;

use super::{Assessment, Spread, assess_orders, assess_within};
use crate::{Curve, Error, Method, Network, Node, Options, control};

/// An order of the caller's own, and the time that finding it took. One with no time is fixed.
#[doc(hidden)]
pub type OwnOrder = (Vec<Node>, Option<Duration>);

/// As [`assess`](crate::assess), on each of the `count` networks that `draw` gives for the numbers from 0.
///
/// A row holds the means over the networks, with sizes rounded, and its spreads are those between
/// networks. [`Assessment::graphs`] has each network's own row. The networks must have equally many
/// nodes. They share the time limit evenly, and a stop or the limit may leave the last ones out.
///
/// ```
/// use plexcut::{Method, Model, Network, Options};
///
/// let draw = |number| Network::generate(&Model::er(200, 5.0), number as u64);
/// let found = plexcut::assess_over(5, draw, &Options::default(), &[Method::Hda, Method::Hd])?;
/// let [adaptive, fixed] = [0, 1].map(|row| found[row].size_spread.unwrap());
/// assert!(adaptive.runs == 5 && adaptive.mean < fixed.mean);
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn assess_over(
    count: usize,
    draw: impl FnMut(usize) -> Result<Network, Error>,
    options: &Options,
    methods: &[Method],
) -> Result<Vec<Assessment>, Error> {
    let no_order = |_, _: &Network| Ok(OwnOrder::default());
    Ok(Assessment::means(assess_each(count, draw, options, methods, &[], no_order)?))
}

/// The rows of each network: one for each of `methods`, and then one for each of the caller's `own`,
/// whose orders are treated as a score's are. `order` finds that of the one at a position.
#[doc(hidden)]
pub fn assess_each<E: From<Error>>(
    count: usize,
    mut draw: impl FnMut(usize) -> Result<Network, E>,
    options: &Options,
    methods: &[Method],
    own: &[&str],
    mut order: impl FnMut(usize, &Network) -> Result<OwnOrder, E>,
) -> Result<Vec<Vec<Assessment>>, E> {
    let (mut whole, mut found, mut nodes) = (control::start(options), Vec::new(), None);
    for number in 0..count {
        if number > 0 && whole.is_cut_short() {
            break;
        }
        let network = draw(number)?;
        if *nodes.get_or_insert(network.node_count()) != network.node_count() {
            return Err(Error::input("the networks must have equally many nodes").into());
        }
        let (mut budget, mut rows) = (whole.take(1.0 / (count - number) as f64), Vec::new());
        for (position, name) in own.iter().enumerate() {
            let part = budget.take(1.0 / (methods.len() + own.len() - position) as f64);
            let mut orders = vec![order(position, &network)?];
            // A method of the caller's may be random, so it runs once for each replica.
            while orders[0].1.is_some() && orders.len() < options.replicas && !part.is_cut_short() {
                orders.push(order(position, &network)?);
            }
            rows.push(assess_orders(&network, options, name, orders, part)?);
        }
        found.push([assess_within(&network, options, methods, budget.rest())?, rows].concat());
    }
    // A stop leaves the last network with only some of its rows, and means must be of the same networks.
    if whole.is_stopped()
        && found.len() > 1
        && found[found.len() - 1].iter().any(|row| row.cut_short)
        || found.last().map(Vec::len) < found.first().map(Vec::len)
    {
        found.pop();
    }
    Ok(found)
}

impl Assessment {
    /// The mean row of each method, from the rows of each network.
    #[doc(hidden)]
    pub fn means(networks: Vec<Vec<Self>>) -> Vec<Self> {
        let mut by_method = vec![Vec::new(); networks.first().map_or(0, Vec::len)];
        for rows in networks {
            by_method.iter_mut().zip(rows).for_each(|(own, row)| own.push(row));
        }
        by_method.into_iter().map(Self::mean).collect()
    }

    fn mean(mut graphs: Vec<Self>) -> Self {
        let mut notes = Vec::new();
        for note in graphs.iter_mut().flat_map(|row| std::mem::take(&mut row.notes)) {
            // Notes that differ only in their figures would come once for each network.
            let words = |note: &String| note.replace(|c: char| c.is_ascii_digit(), "");
            if !notes.iter().any(|other| words(other) == words(&note)) {
                notes.push(note);
            }
        }
        // A mean over only the networks on which a method ended would flatter it.
        let spread = |of: &dyn Fn(&Self) -> Option<f64>| {
            Spread::of(graphs.iter().map(of).collect::<Option<Vec<_>>>()?)
        };
        let mean = |spread: Option<Spread>| spread.map(|spread| spread.mean);
        let size_spread = spread(&|row| mean(row.size_spread));
        let cost_spread = spread(&|row| mean(row.cost_spread));
        let audc_spread = spread(&|row| mean(row.audc_spread));
        let curves = graphs.iter().map(|row| row.curve.as_ref()).collect::<Option<Vec<_>>>();
        let curves = curves.unwrap_or_default();
        // A curve that has ended stays at its last size.
        let after = |removals: usize| {
            let size =
                |Curve { largest, .. }: &Curve| largest[removals.min(largest.len() - 1)] as f64;
            Spread::of(curves.iter().copied().map(size))
        };
        let longest = curves.iter().map(|curve| curve.largest.len()).max().unwrap_or(0);
        let largest_spread = Vec::from_iter((0..longest).filter_map(after));
        Self {
            method: graphs[0].method.clone(),
            size: mean(size_spread).map(|size| size.round() as usize),
            cost: mean(cost_spread),
            seconds: mean(spread(&|row| row.seconds)),
            curve: mean(audc_spread).map(|audc| Curve {
                served: Vec::new(),
                largest: largest_spread.iter().map(|size| size.mean.round() as usize).collect(),
                audc,
                complete: curves.iter().all(|curve| curve.complete),
            }),
            rank_seconds: mean(spread(&|row| row.rank_seconds)),
            cut_short: graphs.iter().any(|row| row.cut_short),
            notes,
            size_spread,
            cost_spread,
            audc_spread,
            robustness: mean(spread(&|row| row.robustness)),
            removed: Vec::new(),
            largest_spread,
            graphs,
        }
    }
}
