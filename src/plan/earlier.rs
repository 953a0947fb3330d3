//! Matches an earlier plan to the problem by id. What no longer exists is dropped, and so planned anew.

use super::*;
use crate::model::{Minutes, Problem};

/// The start plan's routes, on the units and days that still exist.
#[derive(Default)]
pub(super) struct Earlier {
    pub routes: Vec<EarlierRoute>,
    pub index: RouteIndex,
    /// For each field, the route that has its first piece.
    pub first_route: Vec<usize>,
}

#[derive(Default)]
pub(super) struct EarlierRoute {
    pub who: UnitDay,
    pub departure: Option<Minutes>,
    pub tasks: Vec<Task>,
    pub stays_out: bool,
    /// Whether it had no stops, and only brought the unit home.
    pub only_drives_home: bool,
}

impl Earlier {
    pub fn route(&self, who: UnitDay) -> Option<&EarlierRoute> {
        self.index.route(who).map(|index| &self.routes[index])
    }
}

pub(super) fn match_routes(instance: &Instance, problem: &Problem, start: &Outline) -> Earlier {
    let mut earlier = Earlier::default();
    let ids = Ids::new(problem);
    for route in &start.routes {
        let Some(machine) = ids.machine(&route.machine) else { continue };
        let (day, units) = (route.day, 1..=problem.machines[machine].units());
        let may_stay = problem.machines[machine].overnight_cost.is_some();
        let only_drives_home = route.fields.is_empty();
        if !(1..=problem.day_count()).contains(&day)
            || !units.contains(&route.unit)
            || (only_drives_home && !may_stay)
        {
            continue;
        }
        // A plan written by hand may leave its units unnumbered, so that all ask for the first.
        let mut wishes = std::iter::once(route.unit).chain(units).map(|unit| UnitDay { machine, day, unit });
        let Some(who) = wishes.find(|&who| earlier.index.take(who, earlier.routes.len())) else { continue };
        let tasks = route.stops().filter_map(|(id, area_ha)| {
            let field = ids.field(id)?;
            Some(Task { field, area_ha: area_ha.unwrap_or(instance.jobs[field].area_ha) })
        });
        earlier.routes.push(EarlierRoute {
            who,
            departure: route.departure,
            tasks: tasks.collect(),
            stays_out: route.stays_out && may_stay,
            only_drives_home,
        });
    }
    fit_pieces(instance, &mut earlier);
    earlier
}

/// Brings the pieces in line with each field's area and `minPieceHa`, which may have been edited. Earlier pieces
/// keep their size where they can. What they leave over is nothing, or enough for a piece.
fn fit_pieces(instance: &Instance, earlier: &mut Earlier) {
    const NONE: usize = usize::MAX;
    earlier.first_route = vec![NONE; instance.jobs.len()];
    let mut left_ha: Vec<Option<f64>> = instance.jobs.iter().map(|job| Some(job.area_ha)).collect();
    let by_time = earlier.routes.iter().zip(0u64..).map(|(route, index)| {
        // Where no field is divided, the first listed has it.
        let day = if instance.is_plain { 0 } else { u64::from(route.who.day) };
        day << 32 | index
    });
    let mut keys: Vec<u64> = by_time.collect();
    keys.sort_unstable();
    for index in keys.into_iter().map(|key| key as u32 as usize) {
        earlier.routes[index].tasks.retain_mut(|task| {
            let Some(left) = left_ha[task.field] else { return false };
            let least = instance.terms[task.field].least_piece_ha;
            if task.area_ha < least - 1e-9 {
                task.area_ha = least;
            }
            left_ha[task.field] =
                Some(left - task.area_ha).filter(|&rest| rest > 0.0 && rest >= least - SLACK / 2.0);
            // A last piece keeps its very digits, so that what stands does not move by rounding.
            if left_ha[task.field].is_none()
                && (earlier.first_route[task.field] == NONE || (task.area_ha - left).abs() > 1e-9)
            {
                task.area_ha = left;
            }
            if earlier.first_route[task.field] == NONE {
                earlier.first_route[task.field] = index;
            }
            true
        });
    }
}
