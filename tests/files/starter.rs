//! The centers and the fleet that a file of fields is given, on made-up parcels of every kind.

use super::*;
use fieldroute::model::limits;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Some fields: how many, how many km east of the origin, how far they spread, and their least and largest hectares.
struct Group(u32, f64, f64, [f64; 2]);

const SMALL: [f64; 2] = [0.1, 8.0];

fn parcels(seed: u64, groups: &[Group]) -> String {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut text = "lon,lat,ha\n".to_string();
    for Group(count, east_km, spread_km, [least, most]) in groups {
        for _ in 0..*count {
            let [east, north] = [(); 2].map(|()| (random.random::<f64>() - 0.5) * spread_km);
            let area = random.random_range(*least..=*most);
            text += &format!("{},{},{area}\n", 100.0 + (east_km + east) / 111.0, north / 111.0);
        }
    }
    text
}

fn started(text: &str, starter: Value) -> Imported {
    import(&[file("parcels.csv", text)], &options(json!({"starter": starter})), None)
}

/// The centers, the fields that may be worked in pieces, and the machines that may stay out.
fn allowed(problem: &Problem) -> [usize; 3] {
    let pieces = problem.fields.iter().filter(|field| problem.min_piece_ha_of(field).is_some());
    let nights = problem.machines.iter().filter(|machine| machine.overnight_cost.is_some());
    [problem.centers.len(), pieces.count(), nights.count()]
}

#[test]
fn pieces_nights_and_centers_come_only_where_a_field_needs_them() {
    let near = || Group(40, 0.0, 30.0, SMALL);
    let cases = [
        (vec![near()], [1, 0, 0]),
        (vec![near(), Group(2, 0.0, 10.0, [600.0; 2])], [1, 2, 0]),
        (vec![near(), Group(1, 70.0, 0.0, [600.0; 2])], [1, 1, 1]),
        (vec![near(), Group(1, 150.0, 0.0, [2.0; 2])], [1, 0, 0]),
        (vec![near(), Group(1, 320.0, 0.0, [2.0; 2])], [1, 0, 1]),
        (vec![near(), Group(1, 900.0, 0.0, [2.0; 2])], [2, 0, 0]),
        (vec![near(), Group(40, 300.0, 30.0, SMALL), Group(10, -400.0, 30.0, SMALL)], [3, 0, 0]),
    ];
    for (case, (groups, expected)) in cases.iter().enumerate() {
        let result = started(&parcels(1, groups), json!({}));
        let notes = result.notes.iter().filter(|note| note.code == "starter").count();
        assert_eq!(
            notes,
            usize::from(expected[0] > 1) + expected[1].min(1) + expected[2].min(1),
            "case {case}"
        );
        let problem = problem(result);
        assert_eq!(allowed(&problem), *expected, "case {case}");
        assert!(problem.machines.iter().all(|machine| machine.units() <= 6 && machine.shift.is_some()));
    }
}

#[test]
fn the_users_numbers_stand_and_the_rest_follows_them() {
    let text = parcels(1, &[Group(100, 0.0, 30.0, SMALL), Group(20, 300.0, 10.0, SMALL)]);
    let with = |starter| problem(started(&text, starter));
    assert_eq!(allowed(&with(json!({"location": [100, 0]}))), [1, 0, 1]);
    assert_eq!(allowed(&with(json!({"location": [100, 0], "days": 1}))), [2, 0, 0]);
    assert!(with(json!({"count": 1})).day_count() > 3 * with(json!({})).day_count());
    let short = started(&text, json!({"count": 1, "days": 1}));
    assert!(short.notes.iter().any(|note| note.text.message.contains("too small")));
}

#[test]
fn wrong_numbers_are_refused_once() {
    let text = parcels(1, &[Group(30, 0.0, 30.0, [1.0, 90.0])]);
    for (starter, path) in [
        (json!({"speedKmh": 0}), "machines[0].speedKmh"),
        (json!({"workRateHaPerH": 0}), "machines[0].workRateHaPerH"),
        (json!({"workRateHaPerH": -1}), "machines[0].workRateHaPerH"),
        (json!({"shift": [600, 300]}), "machines[0].shift"),
        (json!({"days": 0}), "days"),
        (json!({"days": 4_000_000_000u32}), "days"),
        (json!({"count": 4_000_000_000u32}), "machines"),
    ] {
        let errors = started(&text, starter).errors;
        assert_eq!(errors.iter().map(|error| error.path.as_str()).collect::<Vec<_>>(), [path]);
    }
}

#[test]
fn more_work_and_more_land_than_the_limits_allow_still_import_and_say_so() {
    let result = started(&parcels(1, &[Group(2000, 0.0, 30.0, [9000.0; 2])]), json!({}));
    assert!(result.notes.iter().any(|note| note.text.message.contains("too small")));
    assert_eq!(problem(result).machines[0].units() as usize, limits::MAX_UNITS);
    let world = problem(started(&parcels(1, &[Group(4000, 0.0, 17_000.0, SMALL)]), json!({})));
    assert_eq!(world.centers.len(), limits::MAX_CENTERS);
}

#[cfg(feature = "solver")]
#[test]
fn every_field_is_served() {
    use fieldroute::solver::{SearchOptions, solve};
    let kinds = [
        vec![Group(12, 0.0, 40.0, [600.0; 2])],
        vec![Group(60, 0.0, 150.0, [0.01, 120.0])],
        vec![Group(30, 0.0, 5.0, [24.0, 52.0])],
        vec![Group(1500, 0.0, 60.0, SMALL)],
        vec![Group(80, 0.0, 1500.0, SMALL)],
        vec![
            Group(30, 0.0, 20.0, SMALL),
            Group(30, 400.0, 20.0, [1.0, 200.0]),
            Group(3, -300.0, 50.0, SMALL),
        ],
        vec![Group(30, 0.0, 20.0, SMALL), Group(1, 340.0, 0.0, [30.0; 2])],
    ];
    let dated = "lon,lat,ha,earliest,latest,Max lateness (min),Workable hours\n\
        20,0,300,2026-06-01 6:00,2026-06-01 18:00,0,\n\
        20.1,0,30,2026-06-02 15:00,2026-06-02 16:00,0,\n\
        20.2,0,30,2026-06-03 17:00,,,\n\
        20.3,0,40,,,,10:00-14:00\n\
        23,0,1,2026-06-01 6:00,2026-06-01 9:00,0,\n";
    let texts = (1..=2).flat_map(|seed| kinds.iter().map(move |groups| parcels(seed, groups)));
    for (case, text) in texts.chain([dated.to_string()]).enumerate() {
        let search = SearchOptions { iterations: Some(2), seed: Some(1), ..SearchOptions::default() };
        let plan = solve(&problem(started(&text, json!({}))), &search, None).unwrap();
        assert_eq!(plan.unserved, [], "case {case}");
    }
}
