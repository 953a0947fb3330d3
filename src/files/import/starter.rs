//! A center and a fleet for a problem that has only fields.

use super::outlier::median;
use crate::{
    files::Starter,
    geometry::distance::{Distances, PlaceIx},
    model::{Center, DAY_MIN, Machine, Problem, limits},
};
use std::collections::BTreeSet;

const SMALL_FLEET: f64 = 6.0;
const USUAL_SHIFT: [f64; 2] = [300.0, 1320.0];
/// A guess at the drive from one field to the next.
const MOVE_MIN: f64 = 15.0;

impl Starter {
    /// Adds what the problem lacks. Returns the values used, and none for a part that was not needed.
    pub(super) fn add_to(&self, problem: &mut Problem) -> Self {
        let mut used = Self::default();
        let places: Vec<_> = problem.fields.iter().map(|field| field.location).collect();
        let Some(middle) = median(&places) else { return used };
        if problem.centers.is_empty() {
            let location = *used.location.insert(self.location.unwrap_or(middle));
            let mut ids: BTreeSet<_> =
                problem.machines.iter().map(|machine| machine.center.clone()).collect();
            ids.extend(ids.is_empty().then(|| "C1".to_string()));
            problem.centers =
                ids.into_iter().map(|id| Center { id, location, ..Center::default() }).collect();
        }
        if problem.machines.is_empty() {
            used = Self { location: used.location, ..self.add_fleet(problem) };
        }
        used
    }

    fn add_fleet(&self, problem: &mut Problem) -> Self {
        let (speed, rate) = (self.speed_kmh.unwrap_or(30.0), self.work_rate_ha_per_h.unwrap_or(3.0));
        let openings = || problem.fields.iter().filter_map(|field| field.earliest);
        let closings = || problem.fields.iter().filter_map(|field| field.latest);
        let is_nightly = openings().any(|time| time % DAY_MIN > USUAL_SHIFT[1] - 180.0)
            || closings().any(|time| time < USUAL_SHIFT[0] + 120.0);
        let shift = self.shift.unwrap_or(if is_nightly { [0.0, DAY_MIN] } else { USUAL_SHIFT });

        // Each field takes a share of a machine's day: of its window, or of what the drive there and back leaves.
        let (distances, centers) = (Distances::new(problem), problem.centers.len());
        let shares = problem.fields.iter().zip(centers as u32..).map(|(field, place)| {
            let km = (0..centers as u32)
                .map(|center| distances.km(PlaceIx(center), PlaceIx(place)))
                .fold(f64::MAX, f64::min);
            let work = field.duration_min.unwrap_or(field.area_ha / rate * 60.0) + MOVE_MIN;
            let window = field.latest.unwrap_or(f64::MAX) - field.earliest.unwrap_or(0.0) + work;
            (work / window.min(shift[1] - shift[0] - 2.0 * km / speed * 60.0).max(1.0)).min(1.0)
        });
        // Routes never fill their days to the brim, and an idle machine costs nothing.
        let machine_days = shares.sum::<f64>() * 1.3 + 1.0;
        let by_work = if closings().next().is_some() { 1.0 } else { (machine_days / SMALL_FLEET).ceil() };
        let needed = openings().map(|time| time / DAY_MIN + 1.0).fold(by_work, f64::max) as u32;
        let days = self.days.unwrap_or(needed.max(problem.day_count()).min(limits::MAX_DAYS));
        let enough = (machine_days / f64::from(days) / centers as f64).ceil() as usize;
        let count = self.count.unwrap_or(enough.min(limits::MAX_UNITS / centers).max(1) as u32);

        let machine = |(center, number): (&Center, u32)| Machine {
            id: format!("M{number}"),
            center: center.id.clone(),
            count: Some(count),
            speed_kmh: speed,
            start_cost: Some(30.0),
            shift: Some(shift),
            work_rate_ha_per_h: Some(rate),
            ..Machine::default()
        };
        problem.machines = problem.centers.iter().zip(1..).map(machine).collect();
        problem.days = Some(days).filter(|&days| days != 1);
        Self {
            location: None,
            count: Some(count),
            speed_kmh: Some(speed),
            work_rate_ha_per_h: Some(rate),
            shift: Some(shift),
            days: Some(days),
        }
    }
}
