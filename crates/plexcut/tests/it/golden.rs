//! Golden answers. Stored work is sound only while an engine's version rises with each change of
//! its answers, so each hash here stands beside the version that it belongs to.

use plexcut::{Costs, Effort, MaxCluster, Method, Model, Network, Options, View};
use serde::Serialize;
use xxhash_rust::xxh3::xxh3_64;

const ADVICE: &str = "where an answer differs, raise its engine version; then copy the new values";

pub(crate) fn hash(answer: &impl Serialize) -> u64 {
    xxh3_64(&serde_json::to_vec(answer).unwrap())
}

pub(crate) fn generate(model: Model) -> Network {
    Network::generate(&model, 1).unwrap()
}

pub(crate) fn first_layer(model: Model) -> Network {
    generate(model).view(&View::Layer("1".into())).unwrap()
}

pub(crate) fn at(effort: Effort) -> Options {
    let mut options = Options::default();
    options.effort = effort;
    options
}

/// Degree costs, and every tenth node protected.
pub(crate) fn weighted(network: &Network, effort: Effort) -> Options {
    let mut options = at(effort);
    options.costs = Costs::Degree;
    options.protected = (5..network.node_count() as u32).step_by(10).collect();
    options
}

#[test]
fn published_methods_change_only_with_their_version() {
    const ANSWERS: [(Method, u32, u64); 14] = [
        (Method::Hd, 1, 11486678764283692509),
        (Method::Hda, 2, 4344231387980282942),
        (Method::Ci, 2, 1733243211899919932),
        (Method::Ei, 1, 14372082354003557728),
        (Method::Sa, 1, 12925032972177302141),
        (Method::Emd, 1, 9182325491544413778),
        (Method::Dci, 1, 14663040854177428348),
        (Method::Dciz, 1, 6721232681233993404),
        (Method::Pareto, 1, 7214011521332047811),
        (Method::Betweenness, 1, 14013499469865252082),
        (Method::PageRank, 1, 13257436721811767653),
        (Method::Core, 1, 7157128030856530246),
        (Method::CoreHd, 1, 4017478976942612935),
        (Method::Random, 1, 4314689436479222485),
    ];
    let duplex = generate(Model::er(1200, 5.0));
    let answers = |method| {
        let views = if matches!(method, Method::Dci | Method::Dciz) { 1 } else { 4 };
        let run = |(index, view): (usize, &View)| {
            let mut options = Options::default();
            (options.method, options.reinsert) = (method, index % 2 == 1);
            options.batch = (method == Method::Betweenness).then_some(100);
            options.beta_step = Some(2e-3);
            let network = duplex.view(view).unwrap();
            plexcut::run_replicas(&network, &options, 0..1).unwrap().remove(0).removed
        };
        hash(&Vec::from_iter(duplex.views()[..views].iter().enumerate().map(run)))
    };
    let now = ANSWERS.map(|(method, ..)| (method, method.engine_version(), answers(method)));
    assert_eq!(now, ANSWERS, "{ADVICE}");
    assert_eq!(ANSWERS.len() + 1, Method::ALL.len(), "a new method needs a row");
}

/// `rank` starts from sets of `auto`, so an order changes with the version of `auto`. If only `rank` has
/// changed, raise `AUTO_ORDER_VERSION` in `checkpoint.rs` instead, which keeps the stored sets.
#[test]
fn orders_change_only_with_their_version() {
    let (hubs, small) =
        (generate(Model::scale_free(150, 6.0, 2.5, true)), generate(Model::er(50, 5.0)));
    let cases = [
        (generate(Model::er(14, 5.0)), at(Effort::Default)),
        (generate(Model::er(600, 5.0)), at(Effort::Fast)),
        (first_layer(Model::er(400, 4.0)), at(Effort::Fast)),
        (hubs.clone(), weighted(&hubs, Effort::Fast)),
        // Enough passes for a race of three rounds, and for local search on the exact curve.
        (small.clone(), weighted(&small, Effort::Default)),
    ];
    let orders = cases.map(|(network, options)| plexcut::rank(&network, &options).unwrap().order);
    assert_eq!(
        (Method::Auto.engine_version(), hash(&orders)),
        (6, 4408174696717954272),
        "{ADVICE}"
    );
}

/// A bound is never stored, so it has no version. This shows a change that was not meant.
#[test]
fn a_bound_at_a_given_effort_stays_the_same() {
    let network = generate(Model::er(150, 6.0));
    let mut options = at(Effort::Fast);
    (options.method, options.prove) = (Method::Hda, true);
    options.max_cluster = MaxCluster::Count(5);
    let result = plexcut::dismantle(&network, &options).unwrap();
    assert_eq!((result.lower_bound, result.removed().len()), (Some(14.0), 44));
}
