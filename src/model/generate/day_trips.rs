//! The families of small fields, which machines work whole and drive home from every day.

use super::draw::{Draw, on_map, tidy};
use super::fleet::{add_center, trim_to_limit};
use super::{Family, GenerateOptions};
use crate::model::{Coordinates, Costs, DAY_MIN, Field, Machine, Problem};

pub fn problem(draw: &mut Draw, family: Family, options: &GenerateOptions, days: u32) -> Problem {
    let campaign = family == Family::Campaign;
    let (side_km, centers_on_it) = if campaign { (50.0, 4.0) } else { (100.0, 10.0) };
    let side_km = side_km * (f64::from(options.centers) / centers_on_it).max(1.0).sqrt();
    let location = |[x, y]: [f64; 2]| {
        if campaign {
            // On the Jianghan Plain, where a degree is 96 km from west to east.
            on_map([112.45, 30.5], 96.0, [x, y].map(|km| km - side_km / 2.0))
        } else {
            [tidy(x, 10.0), tidy(y, 10.0)]
        }
    };

    let sites = draw.sites(options.centers, side_km);
    let mut orders = vec![0u32; sites.len()];
    let fields = (1..=options.fields).map(|number| {
        // Near enough for the machine of least reach to get there and back.
        let (place, center) = draw.place_within(if campaign { 40.0 } else { 72.0 }, &sites, side_km);
        orders[center] += 1;
        Field { id: format!("F{number}"), location: location(place), ..draw.order(family, days) }
    });
    let fields = fields.collect();

    let mut problem = Problem { fields, ..Problem::default() };
    for (&site, orders) in sites.iter().zip(orders) {
        let mut kinds = if campaign { campaign_fleet() } else { draw.farm_fleet() };
        // Of each kind, with some to spare: the cheapest plan should not depend on a lucky packing.
        let count = Some(orders.div_ceil(10 * days) + if campaign { 1 } else { 2 });
        kinds.iter_mut().for_each(|kind| kind.count = count);
        add_center(&mut problem, location(site), kinds);
    }
    trim_to_limit(&mut problem.machines);

    let (waiting, late) = if campaign { (0.0, 1.0) } else { (2.0, 30.0) };
    Problem {
        coordinates: Some(if campaign { Coordinates::Wgs84 } else { Coordinates::Planar }),
        detour_factor: campaign.then_some(1.3),
        costs: Some(Costs {
            per_km: Some(3.0),
            waiting_per_min: Some(waiting),
            late_per_min: Some(late),
            ..Costs::default()
        }),
        ..problem
    }
}

fn campaign_fleet() -> Vec<Machine> {
    let kind = |id: &str, operation: &str, rate, speed_kmh, start_cost, per_km| Machine {
        id: id.to_string(),
        operations: Some(vec![operation.to_string()]),
        work_rate_ha_per_h: Some(rate),
        speed_kmh,
        start_cost: Some(start_cost),
        cost_per_km: Some(per_km),
        max_km: Some(120.0),
        shift: Some([360.0, 1200.0]),
        ..Machine::default()
    };
    vec![
        kind("combine-a", "harvest", 0.9, 18.0, 120.0, 5.0),
        kind("combine-b", "harvest", 1.4, 22.0, 190.0, 7.0),
        kind("tractor", "till", 1.1, 28.0, 60.0, 3.0),
    ]
}

impl Draw {
    /// A field's work and window.
    fn order(&mut self, family: Family, days: u32) -> Field {
        let day = self.whole(0, days - 1);
        let [opens, closes] = match family {
            Family::Tight => {
                let opens = 420.0 + 15.0 * self.whole(0, 36);
                [opens, opens + 30.0 * self.whole(1, 3)]
            }
            Family::Campaign => {
                let further_days = self.whole(0, 1).min(f64::from(days - 1) - day);
                [120.0 * self.whole(3, 5), 180.0 * self.whole(4, 6) + DAY_MIN * further_days]
            }
            _ => [60.0 * self.whole(5, 9), 60.0 * self.whole(17, 19)],
        };
        let (earliest, latest) = (Some(opens + DAY_MIN * day), Some(closes + DAY_MIN * day));
        let field = Field { earliest, latest, ..Field::default() };
        if family == Family::Campaign {
            let operation = if self.whole(1, 3) == 1.0 { "till" } else { "harvest" };
            Field { area_ha: self.whole(30, 200) / 100.0, operation: Some(operation.to_string()), ..field }
        } else {
            Field { area_ha: self.whole(14, 31) / 10.0, duration_min: Some(6.0 * self.whole(2, 5)), ..field }
        }
    }

    fn farm_fleet(&mut self) -> Vec<Machine> {
        let mut kind = |id: &str, start_cost: u32, capacity_ha: u32, max_km: u32| Machine {
            id: id.to_string(),
            start_cost: Some(self.whole(start_cost, start_cost + 5)),
            capacity_ha: Some(self.whole(capacity_ha, capacity_ha + 2)),
            max_km: Some(self.whole(max_km, max_km + 25)),
            speed_kmh: 40.0,
            shift: Some([240.0, 1380.0]),
            ..Machine::default()
        };
        vec![kind("small", 25, 15, 150), kind("large", 30, 18, 175)]
    }
}
