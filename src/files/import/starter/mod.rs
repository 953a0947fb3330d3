//! Centers and a fleet for a problem that has only fields.

mod centers;
mod chains;
mod size;
mod visit;

use super::outlier::median;
use crate::{
    files::{Finding, Starter},
    geometry::distance::{Distances, PlaceIx},
    model::{Center, DAY_MIN, Machine, Problem, Table, defaults, limits},
    say,
};
use std::collections::BTreeSet;
use visit::{StarterMachine, Visit};

impl Starter {
    /// Adds what the problem lacks. Returns the values used, and none for a part that was not needed.
    pub(super) fn add_to(&self, problem: &mut Problem, notes: &mut Vec<Finding>) -> Self {
        let places: Vec<_> = problem.fields.iter().map(|field| field.location).collect();
        let Some(middle) = median(&places) else { return Self::default() };
        let had_centers = !problem.centers.is_empty();
        let has_fleet = !problem.machines.is_empty();
        if !had_centers && (has_fleet || self.location.is_some()) {
            let location = self.location.unwrap_or(middle);
            let mut ids: BTreeSet<_> =
                problem.machines.iter().map(|machine| machine.center.clone()).collect();
            ids.extend(ids.is_empty().then(|| centers::free_id(problem)));
            problem.centers =
                ids.into_iter().map(|id| Center { id, location, ..Center::default() }).collect();
        }
        let used = if has_fleet { Self::default() } else { self.add_fleet(problem, notes) };
        let location = problem.centers.first().filter(|_| !had_centers).map(|center| center.location);
        Self { location, ..used }
    }

    fn add_fleet(&self, problem: &mut Problem, notes: &mut Vec<Finding>) -> Self {
        let machine = StarterMachine {
            speed_kmh: self.speed_kmh.unwrap_or(defaults::SPEED_KMH),
            work_rate_ha_per_h: self.work_rate_ha_per_h.unwrap_or(defaults::WORK_RATE_HA_PER_H),
            shift: self.shift.unwrap_or_else(|| shift_for(problem)),
            most_days: self.days.unwrap_or(limits::MAX_DAYS).clamp(1, limits::MAX_DAYS),
        };
        let mut note = |text| notes.push(Finding::new("starter", text));
        let first_centers = problem.centers.len().max(1);
        centers::add(problem, &machine);
        if let Some(center) = problem.centers.get(first_centers) {
            note(say!(
                "Some fields lie far from the others, so centers were added for them, from {center} on.",
                center = center.id
            ));
        }

        let mut visits = visits_by_center(problem, &machine);
        chains::narrow_days(problem, &machine, &mut visits);
        let size = size::choose(problem, &visits, self.count, self.days);
        for (center, (visits, &count)) in problem.centers.iter().zip(visits.iter().zip(&size.counts)) {
            let id = format!("M{}", problem.machines.len() + 1);
            problem.machines.push(Machine {
                count: Some(count),
                speed_kmh: machine.speed_kmh,
                shift: Some(machine.shift),
                work_rate_ha_per_h: Some(machine.work_rate_ha_per_h),
                overnight_cost: visits
                    .iter()
                    .any(|visit| visit.stays_out)
                    .then_some(defaults::OVERNIGHT_COST),
                ..defaults::machine(id, center.id.clone())
            });
        }
        problem.days = Some(size.days).filter(|&days| days != 1);

        let first = |test: fn(&Visit) -> bool| visits.iter().flatten().find(|visit| test(visit));
        let id = |visit: &Visit| &problem.fields[visit.field].id;
        if let Some(field) = first(|visit| visit.min_piece_ha.is_some()).map(id) {
            note(say!(
                "Fields too large for one day, such as {field}, may be worked in pieces.",
                field = field
            ));
        }
        if let Some(field) = first(|visit| visit.stays_out).map(id) {
            note(say!("Machines may stay overnight at distant fields, such as {field}.", field = field));
        }
        if let Some(field) = first(|visit| !visit.is_possible).map(id) {
            note(say!(
                "Some fields, such as {field}, do not fit into a shift. Lengthen it, or raise the speed or the days.",
                field = field
            ));
        }
        if size.is_short {
            note(say!(
                "The fleet may be too small for the work. Add machines or days, or raise the work rate."
            ));
        }
        for visit in visits.iter().flatten() {
            let field = &mut problem.fields[visit.field];
            field.min_piece_ha = field.min_piece_ha.or(visit.min_piece_ha);
        }
        Self {
            location: None,
            count: size.counts.iter().max().copied(),
            speed_kmh: Some(machine.speed_kmh),
            work_rate_ha_per_h: Some(machine.work_rate_ha_per_h),
            shift: Some(machine.shift),
            days: Some(size.days),
        }
    }
}

/// The usual shift, or the whole day if some field is to be worked at night.
fn shift_for(problem: &Problem) -> [f64; 2] {
    let is_late = |time: f64| time % DAY_MIN > defaults::SHIFT[1] - 180.0;
    let is_early = |time: f64| time < defaults::SHIFT[0] + 120.0;
    let is_nightly = problem.fields.iter().any(|field| {
        field.earliest.is_some_and(is_late)
            || field.latest.is_some_and(is_early)
            || problem.hours_of(field).is_some_and(|[from, to]| is_late(from) || is_early(to))
    });
    if is_nightly { [0.0, DAY_MIN] } else { defaults::SHIFT }
}

/// Each open field, under its nearest center.
fn visits_by_center(problem: &Problem, machine: &StarterMachine) -> Vec<Vec<Visit>> {
    let centers = problem.centers.len();
    // A road table that lacks the new center is refused later.
    let fits = |table: &Vec<Vec<f64>>| table.len() == problem.place_count();
    let mut visits: Vec<Vec<Visit>> = problem.centers.iter().map(|_| Vec::new()).collect();
    if !Table::BOTH.into_iter().all(|table| problem.written(table).is_none_or(fits)) {
        return visits;
    }
    let distances = Distances::new(problem);
    for index in (0..problem.fields.len()).filter(|&index| problem.fields[index].is_open()) {
        let place = PlaceIx((centers + index) as u32);
        let km = |center: usize| {
            distances.km(PlaceIx(center as u32), place).max(distances.km(place, PlaceIx(center as u32)))
        };
        let nearest = (0..centers).map(|center| (km(center), center)).min_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((km, center)) = nearest {
            visits[center].push(machine.visit(problem, index, km));
        }
    }
    visits
}
