//! Problems made up from a seed, for examples, tests and benchmarks.

use super::json::{self, Node, Read};
use super::{
    Center, Coordinates, Costs, DAY_MIN, FORMAT_VERSION, Field, InputError, InputErrors, Machine, Problem,
    limits, rules,
};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::Serialize;

/// A kind of problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Family {
    /// The ranges of Huang et al. (2023): a plane, two sizes of machine, and windows open for most of the day.
    #[default]
    Farm,
    /// As `farm`, with windows of 30 to 90 minutes.
    Tight,
    /// Harvest and tillage over several days on the real map, timed by work rates.
    Campaign,
}

impl Family {
    const NAMES: [(&str, Self); 3] =
        [("farm", Self::Farm), ("tight", Self::Tight), ("campaign", Self::Campaign)];
}

impl Read for Family {
    fn read(node: &Node) -> Option<Self> {
        node.choice(&Self::NAMES)
    }
}

/// What to generate. The same options give the same problem everywhere.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct GenerateOptions {
    /// Default `farm`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub family: Option<Family>,
    /// How many centers, at least 1.
    pub centers: u32,
    /// How many fields.
    pub fields: u32,
    /// A whole number below 2^53.
    pub seed: u64,
    /// Default 3 for `campaign`, else 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub days: Option<u32>,
}

impl GenerateOptions {
    /// Reads options from JSON.
    pub fn from_json(text: &str) -> Result<Self, InputErrors> {
        json::read_text(text, "")
    }
}

impl Read for GenerateOptions {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let options = Self {
            family: keys.optional("family"),
            centers: keys.required("centers"),
            fields: keys.required("fields"),
            seed: keys.required("seed"),
            days: keys.optional("days"),
        };
        keys.refuse_other_keys();
        Some(options)
    }
}

/// A problem whose land and fleet grow with its size, so that each center can serve the fields nearest to it.
///
/// ```
/// use fieldroute::model::{GenerateOptions, generate};
///
/// let problem = generate(&GenerateOptions { centers: 10, fields: 120, seed: 1, ..Default::default() })?;
/// assert_eq!(problem.fields.len(), 120);
/// # Ok::<(), fieldroute::model::InputErrors>(())
/// ```
pub fn generate(options: &GenerateOptions) -> Result<Problem, InputErrors> {
    let family = options.family.unwrap_or_default();
    let campaign = family == Family::Campaign;
    let days = options.days.unwrap_or(if campaign { 3 } else { 1 });
    check_sizes(options, days)?;

    let mut draw = Draw(Xoshiro256PlusPlus::seed_from_u64(options.seed));
    let (side_km, centers_on_it) = if campaign { (50.0, 4.0) } else { (100.0, 10.0) };
    let side_km = side_km * (f64::from(options.centers) / centers_on_it).max(1.0).sqrt();
    let location = |[x, y]: [f64; 2]| {
        if campaign {
            // On the Jianghan Plain, where a degree is 96 km from west to east and 111 km from south to north.
            [(112.45, x, 96.0), (30.5, y, 111.0)]
                .map(|(middle, km, per)| tidy(middle + (km - side_km / 2.0) / per, 1e5))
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

    let (mut centers, mut machines) = (Vec::new(), Vec::new());
    for (&site, orders) in sites.iter().zip(orders) {
        let id = format!("C{}", centers.len() + 1);
        // Of each kind, with some to spare: the cheapest plan should not depend on a lucky packing.
        let count = Some(orders.div_ceil(10 * days) + if campaign { 1 } else { 2 });
        let kinds = if campaign { campaign_fleet() } else { draw.farm_fleet() };
        machines.extend(kinds.into_iter().map(|kind| Machine {
            id: format!("{id}-{}", kind.id),
            center: id.clone(),
            count,
            ..kind
        }));
        centers.push(Center { id, location: location(site), ..Center::default() });
    }
    trim_to_limit(&mut machines);

    let (waiting, late) = if campaign { (0.0, 1.0) } else { (2.0, 30.0) };
    let name = Family::NAMES[family as usize].0;
    Ok(Problem {
        version: Some(FORMAT_VERSION),
        name: Some(format!("{name}-{}x{}", options.centers, options.fields)),
        coordinates: Some(if campaign { Coordinates::Wgs84 } else { Coordinates::Planar }),
        detour_factor: campaign.then_some(1.3),
        days: (days > 1).then_some(days),
        costs: Some(Costs {
            per_km: Some(3.0),
            waiting_per_min: Some(waiting),
            late_per_min: Some(late),
            ..Costs::default()
        }),
        centers,
        machines,
        fields,
        ..Problem::default()
    })
}

fn check_sizes(options: &GenerateOptions, days: u32) -> Result<(), InputErrors> {
    let sizes = [
        ("centers", options.centers, 1, limits::MAX_CENTERS as u32),
        ("fields", options.fields, 0, limits::MAX_FIELDS as u32),
        ("days", days, 1, limits::MAX_DAYS),
    ];
    let check = |(path, value, least, most): (&str, u32, u32, u32)| {
        Some(InputError::new(path, "range", rules::out_of_range(value.into(), least.into()..=most.into())?))
    };
    InputErrors::or(sizes.into_iter().filter_map(check).collect(), ())
}

/// Shrinks every count alike, keeping one unit of each machine.
fn trim_to_limit(machines: &mut [Machine]) {
    let further: u32 = machines.iter().map(|machine| machine.units() - 1).sum();
    let allowed = limits::MAX_UNITS as u32 - machines.len() as u32;
    if further > allowed {
        for machine in machines {
            machine.count = Some(1 + (machine.units() - 1) * allowed / further);
        }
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

fn tidy(value: f64, steps_per_unit: f64) -> f64 {
    (value * steps_per_unit).round() / steps_per_unit
}

/// The squared distance to the nearest site, and its index.
fn nearest(sites: &[[f64; 2]], [x, y]: [f64; 2]) -> (f64, usize) {
    let squares = sites.iter().map(|site| (site[0] - x) * (site[0] - x) + (site[1] - y) * (site[1] - y));
    squares.zip(0..).fold((f64::INFINITY, 0), |best, next| if next.0 < best.0 { next } else { best })
}

/// Random draws. None is a `usize`, whose width would make them differ between WebAssembly and native code.
struct Draw(Xoshiro256PlusPlus);

impl Draw {
    fn whole(&mut self, least: u32, most: u32) -> f64 {
        f64::from(self.0.random_range(least..=most))
    }

    fn place(&mut self, side_km: f64) -> [f64; 2] {
        [(); 2].map(|()| self.0.random::<f64>() * side_km)
    }

    /// Each center is the loneliest of a few places, so that they spread over the land as real ones do.
    fn sites(&mut self, count: u32, side_km: f64) -> Vec<[f64; 2]> {
        if count == 1 {
            return vec![[side_km / 2.0; 2]];
        }
        let mut sites = Vec::new();
        for _ in 0..count {
            let places = [(); 6].map(|()| self.place(side_km * 0.84).map(|km| km + side_km * 0.08));
            let lonelier = |a, b| if nearest(&sites, b).0 > nearest(&sites, a).0 { b } else { a };
            sites.push(places.into_iter().fold(places[0], lonelier));
        }
        sites
    }

    fn place_within(&mut self, km: f64, sites: &[[f64; 2]], side_km: f64) -> ([f64; 2], usize) {
        loop {
            let place = self.place(side_km);
            let (square, center) = nearest(sites, place);
            if square <= km * km {
                return (place, center);
            }
        }
    }

    /// A field's work and window.
    fn order(&mut self, family: Family, days: u32) -> Field {
        let day = self.whole(0, days - 1);
        let [opens, closes] = match family {
            Family::Farm => [60.0 * self.whole(5, 9), 60.0 * self.whole(17, 19)],
            Family::Tight => {
                let opens = 420.0 + 15.0 * self.whole(0, 36);
                [opens, opens + 30.0 * self.whole(1, 3)]
            }
            Family::Campaign => {
                let further_days = self.whole(0, 1).min(f64::from(days - 1) - day);
                [120.0 * self.whole(3, 5), 180.0 * self.whole(4, 6) + DAY_MIN * further_days]
            }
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
