use plexcut_benches::laws::{Draw, Law, judge, judge_edges};
use plexcut_graph::stream;
use plexcut_search::{Budget, Effort};

#[test]
fn auto_keeps_the_quick_laws_on_a_few_small_draws() {
    let mut laws_tried = 0;
    for seed in 1..=6 {
        let draw = Draw::new(seed, 500);
        for verdict in judge(&draw, &Law::QUICK) {
            assert!(verdict.is_kept, "{}: {verdict:?}", draw.description);
            laws_tried += 1;
        }
    }
    assert!(laws_tried > 12);
}

#[test]
fn auto_keeps_them_for_edges_too() {
    let draws = (1..=3).map(|seed| Draw::new(seed, 300));
    let verdicts = Vec::from_iter(draws.flat_map(|draw| judge_edges(&draw, &Law::QUICK)));
    assert!(verdicts.len() > 6 && verdicts.iter().all(|verdict| verdict.is_kept), "{verdicts:?}");
}

#[test]
fn communities_are_parted_where_many_nodes_are_protected() {
    // Five layers, one of eight blocks, with a fifth of the nodes protected. Without its cuts a set has 500 nodes.
    let draw = Draw::new(2034, 10_000);
    for seed in [1, 3] {
        let (budget, random) = (Budget::new(Effort::Fast), &mut stream(seed, 0));
        let set = plexcut_auto::dismantle(draw.problem(), budget, random).unwrap().removed;
        assert!(set.len() <= 70, "{}", set.len());
    }
}

#[test]
fn an_attack_reaches_a_cap_of_one() {
    let draw = Draw::new(2007, 10_000);
    assert_eq!(judge(&draw, &[Law::AttackReachesCap])[0].cost, 1.0);
}

#[test]
fn a_cut_of_edges_in_one_layer_is_followed_by_one_in_another() {
    let verdict = judge_edges(&Draw::new(152, 2500), &[Law::PlantedCut])[0];
    assert!(verdict.cost <= 16.0, "{verdict:?}");
}
