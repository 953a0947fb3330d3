//! The family of meadows, each of which is mown, left to dry, raked and baled.

use super::GenerateOptions;
use super::draw::{Draw, on_map};
use super::fleet::{add_center, trim_to_limit};
use crate::model::{After, Coordinates, Costs, DAY_MIN, Field, Machine, Minutes, Problem};

struct Step {
    operation: &'static str,
    machine: &'static str,
    ha_per_h: f64,
    cost_per_hour: f64,
}

const STEPS: [Step; 3] = [
    Step { operation: "mow", machine: "mower", ha_per_h: 4.5, cost_per_hour: 75.0 },
    Step { operation: "rake", machine: "rake", ha_per_h: 6.5, cost_per_hour: 50.0 },
    Step { operation: "bale", machine: "baler", ha_per_h: 3.5, cost_per_hour: 100.0 },
];
const SETUP_MIN: Minutes = 10.0;
/// A guess at the drive from one meadow to the next.
const MOVE_MIN: Minutes = 20.0;

pub fn problem(draw: &mut Draw, options: &GenerateOptions, days: u32) -> Problem {
    // For each step, the least and the most time since the one before; and the work that a unit is counted on for
    // in a day. Under three days the grass only wilts, and the three steps share one day.
    let (lags, minutes_a_day) = if days < 3 {
        ([None, Some([120.0, 720.0]), Some([30.0, 480.0])], 150.0)
    } else {
        ([None, Some([DAY_MIN, 3.0 * DAY_MIN]), Some([90.0, DAY_MIN])], 480.0)
    };
    let ripening_days = days.saturating_sub(3).max(1);
    let side_km = 20.0 * f64::from(options.centers).sqrt();
    // In the Allgäu, where a degree is 75 km from west to east.
    let location = |place: [f64; 2]| on_map([10.3, 47.85], 75.0, place.map(|km| km - side_km / 2.0));
    let sites = draw.sites(options.centers, side_km);
    let mut problem = Problem {
        coordinates: Some(Coordinates::Wgs84),
        detour_factor: Some(1.3),
        costs: Some(Costs {
            per_km: Some(2.0),
            waiting_per_min: Some(0.0),
            delay_per_ha_day: Some(1.0),
            ..Costs::default()
        }),
        ..Problem::default()
    };

    let mut work_min = vec![[0.0; 3]; sites.len()];
    for meadow in 1..=options.fields.div_ceil(3) {
        let (place, center) = draw.place_within(13.0, &sites, side_km);
        let area_ha = draw.whole(10, 70) / 10.0;
        let ripe = DAY_MIN * draw.whole(0, ripening_days - 1);
        // The last meadow has fewer steps where the fields asked for are no multiple of three.
        let steps = STEPS.iter().zip(lags).zip(&mut work_min[center]);
        for ((step, lag), work_min) in steps.take(options.fields as usize - problem.fields.len()) {
            *work_min += area_ha / step.ha_per_h * 60.0 + SETUP_MIN + MOVE_MIN;
            let after = lag.zip(problem.fields.last()).map(|([least, most], earlier)| After {
                field: earlier.id.clone(),
                min_lag_min: Some(least),
                max_lag_min: Some(most),
            });
            problem.fields.push(Field {
                id: format!("M{meadow}-{}", step.operation),
                name: Some(format!("Meadow {meadow}: {}", step.operation)),
                location: location(place),
                area_ha,
                operation: Some(step.operation.to_string()),
                earliest: after.is_none().then_some(ripe),
                after,
                ..Field::default()
            });
        }
    }

    for (&site, work_min) in sites.iter().zip(work_min) {
        let kind = |(step, work_min): (&Step, Minutes)| Machine {
            id: step.machine.to_string(),
            count: Some(1 + (work_min / (minutes_a_day * f64::from(ripening_days))).round() as u32),
            operations: Some(vec![step.operation.to_string()]),
            speed_kmh: 30.0,
            work_rate_ha_per_h: Some(step.ha_per_h),
            setup_min: Some(SETUP_MIN),
            start_cost: Some(35.0),
            cost_per_hour: Some(step.cost_per_hour),
            shift: Some([450.0, 1260.0]),
            ..Machine::default()
        };
        add_center(&mut problem, location(site), STEPS.iter().zip(work_min).map(kind).collect());
    }
    trim_to_limit(&mut problem.machines);
    problem
}
