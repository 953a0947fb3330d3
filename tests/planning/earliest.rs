//! Among equal plans, work is done on the earliest days.

use super::*;
use fieldroute::solver::Algorithm;

/// Ten days, a machine that takes 10 ha a day, and open orders of these areas.
fn open_orders(areas: &[f64], place: impl Fn(usize) -> [f64; 2]) -> Value {
    let field =
        |(at, area): (usize, &f64)| json!({"id": format!("F{at}"), "location": place(at), "areaHa": area});
    one_field_with(json!({
        "/days": 10, "/machines/0/capacityHa": 10, "/machines/0/workRateHaPerH": 2,
        "/fields": areas.iter().enumerate().map(field).collect::<Value>(),
    }))
}

fn hectares_by_day(problem: &Value, options: &SearchOptions) -> Vec<f64> {
    let plan = solved(&read(problem), options, None);
    let mut days = vec![0.0; plan.routes.iter().map(|route| route.day as usize).max().unwrap()];
    plan.routes.iter().for_each(|route| days[route.day as usize - 1] += route.area_ha);
    days.into_iter().map(|area| (area * 1e6).round() / 1e6).collect()
}

#[test]
fn routes_take_the_first_days_from_the_largest_down_with_any_algorithm() {
    let problem = open_orders(&[6.0, 9.0, 7.0, 8.0], |at| [at as f64 * 3.0, 10.0]);
    for (_, algorithm) in Algorithm::NAMES {
        for seed in 0..5 {
            let options = SearchOptions { algorithm: Some(algorithm), seed: Some(seed), ..options(2) };
            assert_eq!(hectares_by_day(&problem, &options), [9.0, 8.0, 7.0, 6.0]);
        }
    }
}

#[test]
fn orders_at_one_place_and_pieces_of_one_field_fill_the_first_days() {
    let mut in_pieces = open_orders(&[24.0], |_| [5.0, 5.0]);
    in_pieces["minPieceHa"] = 1.into();
    for problem in [open_orders(&[2.0; 12], |_| [5.0, 5.0]), in_pieces] {
        for seed in 0..8 {
            assert_eq!(
                hectares_by_day(&problem, &SearchOptions { seed: Some(seed), ..options(3) }),
                [10.0, 10.0, 4.0]
            );
        }
    }
}

#[test]
fn days_that_nights_tie_together_come_forward_as_one() {
    let mut problem = open_orders(&[10.0; 3], |at| [60.0, at as f64]);
    problem["machines"][0]["overnightCost"] = 20.into();
    problem["daysOff"] = json!([1]);
    for seed in 0..8 {
        assert_eq!(
            hectares_by_day(&problem, &SearchOptions { seed: Some(seed), ..options(3) }),
            [0.0, 10.0, 10.0, 10.0]
        );
    }
}

#[test]
fn no_route_could_take_an_idle_earlier_day_of_its_machine_at_the_same_cost() {
    let mut tried = 0;
    for seed in 0..60 {
        let mut problem = Problem { days: Some(6), ..read(&problems::varied(seed, 25, 3)) };
        problem.fields.iter_mut().for_each(|field| field.latest = None);
        let plan = solved(&problem, &options(2), None);
        for route in &plan.routes {
            let own = oracle::Day::of(&problem, route);
            for day in 1..route.day {
                let busy =
                    plan.routes.iter().filter(|other| other.machine == route.machine && other.day == day);
                if busy.count() < own.machine.units() as usize {
                    let earlier = oracle::Day { day, ..own.clone() }.cheapest();
                    assert!(
                        earlier.is_none_or(|(cost, _)| (cost - route.cost).abs() > 1e-6),
                        "seed {seed}: {route:?}"
                    );
                    tried += 1;
                }
            }
        }
    }
    assert!(tried > 30, "{tried}");
}
