//! Where the starter's centers go: amid the fields, and amid each group that lies far from them.

use super::visit::{StarterMachine, Visit};
use crate::{
    files::{import::outlier, place::Point},
    geometry::distance::great_circle_km,
    model::{Center, Coordinates, Minutes, Problem, Table, limits},
};

/// A field is near a center within this drive, or within a quarter of a shorter shift.
const NEAR_MIN: Minutes = 180.0;
/// A group gets a center if it has this many fields, or this many that would need a night out.
const LARGE_GROUP: usize = 8;
const MANY_NIGHTS: usize = 3;
/// The share of a shift that the drive to a field may take.
const LONGEST_DRIVE: f64 = 0.7;

struct Group {
    middle: Point,
    /// Their indices in the problem.
    fields: Vec<usize>,
}

/// Beside the user's own centers, one is added only for fields that could not be served otherwise.
pub fn add(problem: &mut Problem, machine: &StarterMachine) {
    let has_own = !problem.centers.is_empty();
    // A road table has no row for a new center.
    if has_own && Table::BOTH.into_iter().any(|table| problem.has(table)) {
        return;
    }
    let is_unserved = |index: usize| {
        problem.fields[index].is_open()
            && is_out_of_reach(problem, machine, &from_nearest_center(problem, machine, index))
    };
    let fields: Vec<_> = (0..problem.fields.len()).filter(|&index| !has_own || is_unserved(index)).collect();
    let near_km = NEAR_MIN.min(machine.shift_min() / 4.0) / 60.0 * machine.speed_kmh;
    // A speed or a shift that is refused later must not scatter centers first.
    let near_km = if near_km > 0.0 { near_km } else { f64::INFINITY };
    let most = limits::MAX_CENTERS.saturating_sub(problem.centers.len());
    let mut groups = Vec::new();
    for widening in [1.0, 2.0, 4.0] {
        groups = group(problem, fields.clone(), near_km * widening, most);
        if groups.len() < most {
            break;
        }
    }
    groups.sort_by_key(|group| std::cmp::Reverse(group.fields.len()));
    for Group { middle, mut fields } in groups {
        fields.retain(|&index| problem.fields[index].is_open());
        let visits: Vec<_> =
            fields.iter().map(|&index| from_nearest_center(problem, machine, index)).collect();
        if problem.centers.is_empty() || has_own || is_worth_a_center(problem, machine, &visits) {
            problem.centers.push(Center { id: free_id(problem), location: middle, ..Center::default() });
        }
    }
}

/// Centers and stations share their ids.
pub fn free_id(problem: &Problem) -> String {
    problem.free_place_id("C", problem.centers.len())
}

fn from_nearest_center(problem: &Problem, machine: &StarterMachine, index: usize) -> Visit {
    let to_field = |center: &Center| km(problem, center.location, problem.fields[index].location);
    machine.visit(problem, index, problem.centers.iter().map(to_field).fold(f64::MAX, f64::min))
}

/// Whether the distance alone keeps a field from being served, or from being served in time.
fn is_out_of_reach(problem: &Problem, machine: &StarterMachine, visit: &Visit) -> bool {
    (!visit.is_possible || visit.is_late && visit.drive > NEAR_MIN)
        && machine.visit(problem, visit.field, 0.0).is_possible
}

fn is_worth_a_center(problem: &Problem, machine: &StarterMachine, visits: &[Visit]) -> bool {
    let is_too_far = |visit: &Visit| {
        visit.drive > LONGEST_DRIVE * machine.shift_min() || is_out_of_reach(problem, machine, visit)
    };
    visits.len() >= LARGE_GROUP
        || visits.iter().filter(|visit| visit.stays_out).count() >= MANY_NIGHTS
        || visits.iter().map(|visit| visit.work).sum::<Minutes>() >= machine.shift_min()
        || visits.iter().any(is_too_far)
}

/// Takes one disc of fields after another, starting from the middle of those that are left.
fn group(problem: &Problem, mut left: Vec<usize>, radius_km: f64, most: usize) -> Vec<Group> {
    let place = |index: &usize| problem.fields[*index].location;
    let median = |fields: &[usize]| outlier::median(&fields.iter().map(place).collect::<Vec<_>>());
    let within = |fields: &[usize], middle: Point, radius_km: f64| -> Vec<usize> {
        fields.iter().copied().filter(|index| km(problem, middle, place(index)) <= radius_km).collect()
    };
    let mut groups = Vec::new();
    while let Some(start) = median(&left).filter(|_| groups.len() < most) {
        // The middle of two groups lies in neither.
        let away = |point: &Point| (point[0] - start[0]).abs() + (point[1] - start[1]).abs();
        let first = left.iter().map(place).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(start);
        let around = within(&left, first, 2.0 * radius_km);
        let mut group = Group { middle: first, fields: within(&around, first, radius_km) };
        for _ in 0..3 {
            let middle = median(&group.fields).unwrap_or(first);
            let fields = within(&around, middle, radius_km);
            if fields.len() >= group.fields.len() {
                group = Group { middle, fields };
            }
        }
        left.retain(|index| group.fields.binary_search(index).is_err());
        groups.push(group);
    }
    groups
}

fn km(problem: &Problem, a: Point, b: Point) -> f64 {
    let straight = match problem.coordinates.unwrap_or_default() {
        Coordinates::Wgs84 => great_circle_km(a, b),
        Coordinates::Planar => (a[0] - b[0]).hypot(a[1] - b[1]),
    };
    straight * problem.detour_factor.unwrap_or(1.0)
}
