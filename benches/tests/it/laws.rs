use plexcut_benches::laws::{Draw, Law, judge, judge_edges};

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
