//! Tanks in random problems.

use super::season::best_plan;
use super::*;

#[test]
fn finds_the_best_refills_of_tiny_problems() {
    let (mut refills, mut at_stations, mut with_waiting) = (0, 0, 0);
    for seed in 0..80 {
        let mut problem = with_keys(seed, &["tank"], 4, 1 + seed as u32 % 2);
        // One unit with no other limit, so that it has to refill.
        let machine = &mut problem.machines[0];
        (machine.count, machine.capacity_ha, machine.max_km, machine.operations) = (None, None, None, None);
        let plan = best_plan(&problem, &format!("seed {seed}"));
        let stations: Vec<_> = stops(&plan).filter_map(|stop| Some(&stop.refill.as_ref()?.station)).collect();
        refills += stations.len();
        at_stations += stations.iter().filter(|id| id.starts_with('S')).count();
        with_waiting += usize::from(!stations.is_empty() && plan.cost.waiting > 0.0);
    }
    assert!(
        refills > 30 && at_stations > 5 && with_waiting > 3,
        "too tame: {refills}, {at_stations}, {with_waiting}"
    );
}

#[test]
fn a_generated_spraying_day_is_wholly_served_and_uses_its_stations() {
    let plan = solved(&generated(Family::Spraying, 2, 120), &options(3), None);
    assert_eq!(plan.unserved, []);
    assert!(
        stops(&plan).filter_map(|stop| stop.refill.as_ref()).any(|refill| refill.station.starts_with('S'))
    );
}

#[test]
fn workers_keep_every_tank() {
    for (seed, fields, workers) in [(0, 30, 2), (1, 30, 3), (2, 220, 2)] {
        println!("seed {seed}");
        let plan = search::as_team(&with_keys(seed, &["minPieceHa", "tank"], fields, 14), 110, workers);
        assert!(stops(&plan).any(has_tank_refill));
    }
}

#[test]
fn extreme_numbers_give_a_sound_plan() {
    let keys = ["/machines/0/tank", "/machines/0/refillMin", "/fields/0/load", "/fields/0/areaHa"];
    let cases = keys.into_iter().flat_map(|key| [0.0, 1e-300, 0.001, 1e12].map(|value| json!({key: value})));
    for (case, least) in cases.flat_map(|case| [None, Some(0.0)].map(|least| (case.clone(), least))) {
        println!("{case}, pieces of {least:?}");
        let problem = Problem { min_piece_ha: least, ..read(&changed(refills_by_hand::sprayer(), case)) };
        let plan = solved(&problem, &options(2), None);
        solved(&problem, &SearchOptions { now: Some(400.5), ..options(1) }, Some(&plan));
    }
}
