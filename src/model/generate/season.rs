//! The families of a season, whose fields ripen on different days and may be worked in pieces.

use super::GenerateOptions;
use super::draw::{Draw, nearest, on_map, tidy};
use super::fleet::add_center;
use crate::model::{Coordinates, Costs, DAY_MIN, Field, Machine, Minutes, Problem, limits};

const DETOUR: f64 = 1.3;
/// A guess at the drive from one field to the next.
const MOVE_MIN: Minutes = 20.0;
/// Machines to spare: serving every field should not depend on a lucky packing.
const SPARE: f64 = 1.25;
/// The days that a field may stand once it is ripe.
const DAYS_TO_FINISH: u32 = 4;

/// A field before it is put on the map.
struct Order {
    /// In km.
    place: [f64; 2],
    area_ha: f64,
    /// Counted from 0.
    ripe_day: u32,
}

/// All that sets one family apart.
struct Season {
    /// The problem's own keys.
    settings: Problem,
    /// What each center has.
    kinds: Vec<Machine>,
    /// The centers' places, in km.
    sites: Vec<[f64; 2]>,
    orders: Vec<Order>,
}

pub fn harvest(draw: &mut Draw, options: &GenerateOptions, days: u32) -> Problem {
    let side_km = 40.0 * (f64::from(options.centers) / 2.0).max(1.0).sqrt();
    let sites = draw.sites(options.centers, side_km);
    let order = |number: u32| {
        // By number, so that even a small problem has a field of several days and one of less than a hectare.
        let (least, most, last_ripe_day) = match number % 20 {
            0 => (900, 1400, 0),
            1 | 11 => (3, 9, days * 4 / 7),
            2 | 7 | 12 | 17 => (200, 450, days * 3 / 7),
            _ => (10, 160, days * 4 / 7),
        };
        Order {
            place: draw.place_within(25.0, &sites, side_km).0,
            area_ha: draw.whole(least, most) / 10.0,
            ripe_day: draw.whole(0, last_ripe_day) as u32,
        }
    };
    let orders = (0..options.fields).map(order).collect();
    let combine = |id: &str, rate, cost_per_hour| Machine {
        id: id.to_string(),
        speed_kmh: 20.0,
        work_rate_ha_per_h: Some(rate),
        start_cost: Some(40.0),
        cost_per_hour: Some(cost_per_hour),
        overnight_cost: Some(60.0),
        setup_min: Some(20.0),
        shift: Some([480.0, 1380.0]),
        breaks: Some(vec![[780.0, 810.0]]),
        ..Machine::default()
    };
    let settings = Problem {
        min_piece_ha: Some(2.0),
        // Grain is too damp to thresh until the dew has dried, and again once it falls.
        hours: Some([600.0, 1290.0]),
        costs: Some(costs(3.0, 0.5, 4.0)),
        ..Problem::default()
    };
    let kinds = vec![combine("small", 2.2, 110.0), combine("large", 3.8, 170.0)];
    // Around Magdeburg, where a degree is 68 km from west to east.
    let location = |place: [f64; 2]| on_map([11.4, 52.0], 68.0, place.map(|km| km - side_km / 2.0));
    Season { settings, kinds, sites, orders }.into_problem(days, &location)
}

pub fn migration(draw: &mut Draw, options: &GenerateOptions, days: u32) -> Problem {
    let centers = f64::from(options.centers);
    let ripening_days = f64::from((days * 2).div_ceil(3));
    // Short enough for a lone center in the middle to reach either end and be back within a shift.
    let length_km = (30.0 * ripening_days).min(270.0);
    let width_km = (25.0 * centers.sqrt()).clamp(50.0, 200.0);
    let site = |number: u32| {
        [(0.3 + 0.4 * draw.share()) * width_km, (f64::from(number) + 0.5) / centers * length_km]
    };
    let sites = (0..options.centers).map(site).collect();
    let order = |number: u32| {
        let (east, north) = (draw.share(), draw.share());
        let (least, most) = if number.is_multiple_of(8) { (60, 200) } else { (3, 40) };
        Order {
            place: [east * width_km, north * length_km],
            area_ha: draw.whole(least, most) / 10.0,
            ripe_day: (north * ripening_days) as u32,
        }
    };
    let orders = (0..options.fields).map(order).collect();
    let kinds = vec![Machine {
        id: "combine".to_string(),
        speed_kmh: 40.0,
        work_rate_ha_per_h: Some(1.0),
        start_cost: Some(30.0),
        cost_per_hour: Some(60.0),
        overnight_cost: Some(100.0),
        setup_min: Some(5.0),
        shift: Some([360.0, 1320.0]),
        ..Machine::default()
    }];
    let settings =
        Problem { min_piece_ha: Some(0.5), costs: Some(costs(4.0, 0.2, 10.0)), ..Problem::default() };
    // Northwards from Zhumadian on the North China Plain, where a degree is 92 km from west to east.
    let location = |[x, y]: [f64; 2]| on_map([114.4, 32.8], 92.0, [x - width_km / 2.0, y]);
    Season { settings, kinds, sites, orders }.into_problem(days, &location)
}

fn costs(per_km: f64, late_per_min: f64, delay_per_ha_day: f64) -> Costs {
    Costs {
        per_km: Some(per_km),
        waiting_per_min: Some(0.0),
        late_per_min: Some(late_per_min),
        delay_per_ha_day: Some(delay_per_ha_day),
        ..Costs::default()
    }
}

impl Season {
    fn into_problem(mut self, days: u32, location: &dyn Fn([f64; 2]) -> [f64; 2]) -> Problem {
        let mut counts = self.counts(days);
        // Where the largest fleet allowed could not do the work, there is less of it.
        while counts.iter().sum::<u32>() as usize * self.kinds.len() > limits::MAX_UNITS {
            self.orders.iter_mut().for_each(|order| order.area_ha *= 0.7);
            counts = self.counts(days);
        }
        let mut problem =
            Problem { coordinates: Some(Coordinates::Wgs84), detour_factor: Some(DETOUR), ..self.settings };
        for (&site, count) in self.sites.iter().zip(counts) {
            let kinds = self.kinds.iter().map(|kind| Machine { count: Some(count), ..kind.clone() });
            add_center(&mut problem, location(site), kinds.collect());
        }
        for (order, number) in self.orders.iter().zip(1u32..) {
            problem.fields.push(Field {
                id: format!("F{number}"),
                location: location(order.place),
                area_ha: tidy(order.area_ha, 10.0).max(0.1),
                earliest: Some(DAY_MIN * f64::from(order.ripe_day)),
                finish_by: Some(DAY_MIN * f64::from(days.min(order.ripe_day + DAYS_TO_FINISH))),
                ..Field::default()
            });
        }
        problem
    }

    /// For each center, the units of each kind that finish its nearest fields by the last day, even with no night out.
    fn counts(&self, days: u32) -> Vec<u32> {
        let mut work_by_ripe_day = vec![vec![0.0; days as usize]; self.sites.len()];
        for order in &self.orders {
            let (square, center) = nearest(&self.sites, order.place);
            let a_day = self.kinds.iter().map(|kind| self.share_in_a_day(kind, order, square.sqrt()));
            work_by_ripe_day[center][order.ripe_day as usize] += SPARE / a_day.sum::<f64>();
        }
        let count = |work: &Vec<f64>| {
            let (mut unripe, mut most) = (0.0, 1.0f64);
            for (work, days_left) in work.iter().rev().zip(1u32..) {
                unripe += work;
                most = most.max(unripe / f64::from(days_left));
            }
            most.ceil() as u32
        };
        work_by_ripe_day.iter().map(count).collect()
    }

    /// How much of an order one unit does in a day, from a center `km` away.
    fn share_in_a_day(&self, kind: &Machine, order: &Order, km: f64) -> f64 {
        let drive = km * DETOUR / kind.speed_kmh * 60.0;
        let ([leaves, returns], [opens, closes]) =
            (kind.shift_on(1), self.settings.hours.unwrap_or([0.0, DAY_MIN]));
        let breaks: Minutes = kind.breaks.iter().flatten().map(|[from, to]| to - from).sum();
        let at_work = closes.min(returns - drive) - opens.max(leaves + drive) - breaks;
        let work = order.area_ha / kind.work_rate_ha_per_h.unwrap_or(1.0) * 60.0;
        at_work / (work + kind.setup_min.unwrap_or(0.0) + MOVE_MIN)
    }
}
