//! The family of sprayers, which refill at their center or at a station nearby. Loads are in liters.

use super::GenerateOptions;
use super::draw::{Draw, loneliest, nearest, on_map};
use super::fleet::{add_center, trim_to_limit};
use crate::model::{Center, Coordinates, Costs, DAY_MIN, Field, Machine, Minutes, Problem, limits};

/// How far from its center a sprayer's fields and stations lie.
const REACH_KM: f64 = 16.0;
/// The windows, as clock times: the calm of the morning, that of the evening, and twice all day.
const WINDOWS: [[Minutes; 2]; 4] = [[330.0, 690.0], [840.0, 1170.0], [330.0, 1170.0], [330.0, 1170.0]];
/// What one sprayer is counted on for. It can do more: no field should depend on a lucky packing.
const FIELDS_A_DAY: u32 = 11;

pub fn problem(draw: &mut Draw, options: &GenerateOptions, days: u32) -> Problem {
    let side_km = 24.0 * f64::from(options.centers).sqrt();
    // In the Beauce, where a degree is 74 km from west to east.
    let location = |place: [f64; 2]| on_map([1.75, 48.25], 74.0, place.map(|km| km - side_km / 2.0));
    let sites = draw.sites(options.centers, side_km);
    let mut problem = Problem {
        coordinates: Some(Coordinates::Wgs84),
        detour_factor: Some(1.3),
        costs: Some(Costs {
            per_km: Some(2.5),
            waiting_per_min: Some(0.0),
            late_per_min: Some(5.0),
            ..Costs::default()
        }),
        ..Problem::default()
    };

    let mut orders_by_day = vec![vec![0u32; days as usize]; sites.len()];
    for number in 1..=options.fields {
        let (place, center) = draw.place_within(REACH_KM, &sites, side_km);
        let day = draw.whole(0, days - 1);
        let [earliest, latest] = WINDOWS[draw.whole(0, 3) as usize].map(|time| Some(time + DAY_MIN * day));
        let (tenths, liters_a_tenth) = (draw.whole(10, 70), 5.0 * draw.whole(3, 5));
        orders_by_day[center][day as usize] += 1;
        problem.fields.push(Field {
            id: format!("F{number}"),
            location: location(place),
            area_ha: tenths / 10.0,
            load: Some(tenths * liters_a_tenth),
            operation: Some("spray".to_string()),
            earliest,
            latest,
            ..Field::default()
        });
    }

    // Each station is the loneliest of a few places, since one beside another would save no driving.
    let (mut taken, mut stations) = (sites.clone(), Vec::new());
    for number in 1..=(2 * sites.len()).min(limits::MAX_STATIONS) {
        let places = [(); 6].map(|()| draw.place_within(0.7 * REACH_KM, &sites, side_km).0);
        let place = loneliest(places, &taken);
        taken.push(place);
        stations.push(Center { id: format!("S{number}"), location: location(place), ..Center::default() });
    }

    for (index, (&site, orders)) in sites.iter().zip(orders_by_day).enumerate() {
        let near = |&(_, &place): &(_, &[f64; 2])| nearest(&[site], place).0 <= REACH_KM * REACH_KM;
        let near = stations.iter().zip(&taken[sites.len()..]).filter(near).map(|(station, _)| &station.id);
        let sprayer = Machine {
            id: "sprayer".to_string(),
            count: Some(1 + orders.into_iter().max().unwrap_or(0).div_ceil(FIELDS_A_DAY)),
            operations: Some(vec!["spray".to_string()]),
            speed_kmh: 35.0,
            work_rate_ha_per_h: Some(14.0),
            setup_min: Some(5.0),
            start_cost: Some(120.0),
            shift: Some([300.0, 1290.0]),
            tank: Some(3000.0),
            refill_min: Some(15.0),
            refill_at: Some([format!("C{}", index + 1)].into_iter().chain(near.cloned()).collect()),
            ..Machine::default()
        };
        add_center(&mut problem, location(site), vec![sprayer]);
    }
    trim_to_limit(&mut problem.machines);
    Problem { stations: Some(stations), ..problem }
}
