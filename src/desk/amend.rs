//! Carries out a remedy.

use super::additions::suffixed_ids;
use super::deadlines::{day_begins, postpone};
use super::remedy::MAX_PARTS;
use super::roads::keep_places;
use super::{Remedy, RemedyAction, find_field, find_machine, fitting_machine, needed, refusal};
use crate::model::limits::MAX_DAYS;
use crate::model::{DAY_MIN, Field, InputErrors, ListedOutage, Machine, Problem};
use crate::say;

/// The problem with the remedy applied. Plan again to serve the field.
pub fn apply_remedy(problem: &Problem, remedy: &Remedy) -> Result<Problem, InputErrors> {
    let index = find_field(problem, &remedy.field, "remedy.field")?;
    let within = |path, given: Option<u32>, least, most| {
        let text = || say!("Write a whole number from {least} to {most}.", least = least, most = most);
        given.filter(|number| (least..=most).contains(number)).ok_or_else(|| refusal(path, "range", text()))
    };
    let machine = || find_machine(problem, remedy.machine.as_deref().unwrap_or_default(), "remedy.machine");

    let mut next = problem.clone();
    let field = &mut next.fields[index];
    match remedy.action {
        RemedyAction::AllowPieces => {
            field.min_piece_ha = Some(needed("remedy", "minPieceHa", remedy.min_piece_ha)?)
        }
        RemedyAction::AllowNights => {
            next.machines[machine()?].overnight_cost =
                Some(needed("remedy", "overnightCost", remedy.overnight_cost)?)
        }
        RemedyAction::Require => field.required = Some(true),
        RemedyAction::Unpin => field.pinned_to = None,
        RemedyAction::LiftDeadline => field.latest = None,
        RemedyAction::LiftFinishBy => field.finish_by = None,
        RemedyAction::LiftHours => field.hours = problem.hours.map(|[_, to]| [0.0, to.max(DAY_MIN)]),
        RemedyAction::Split => split(&mut next, index, within("remedy.parts", remedy.parts, 2, MAX_PARTS)?),
        RemedyAction::Postpone | RemedyAction::AddDay | RemedyAction::ExtendDays => {
            let day = within("remedy.day", remedy.day, 1, MAX_DAYS)?;
            next.days = Some(day.max(problem.day_count()));
            if remedy.action != RemedyAction::ExtendDays {
                postpone(field, day, day_begins(problem));
            }
            // Pieces, of which some may be done, keep the days before.
            if problem.min_piece_ha_of(field).is_some() {
                field.earliest = problem.fields[index].earliest;
            }
        }
        RemedyAction::AddUnit => add_unit(&mut next.machines[machine()?]),
        RemedyAction::AddMachine => fitting_machine::add(&mut next, index),
    }
    InputErrors::or(next.validate(), next)
}

/// The first part keeps the id and the boundary, so that whatever names the field still finds it.
fn split(problem: &mut Problem, index: usize, parts: u32) {
    let place = problem.centers.len() + index;
    let mut places: Vec<usize> = (0..problem.centers.len() + problem.fields.len()).collect();
    let first = &mut problem.fields[index];
    first.area_ha /= f64::from(parts);
    first.duration_min = first.duration_min.map(|minutes| minutes / f64::from(parts));
    first.revenue = first.revenue.map(|revenue| revenue / f64::from(parts));
    let model = Field { boundary: None, worked: None, ..first.clone() };
    let name = |part: u32| model.name.as_ref().map(|name| format!("{name} ({part}/{parts})"));
    first.name = name(1);
    let taken = problem.fields.iter().map(|field| &field.id);
    for (part, id) in (2..=parts).zip(suffixed_ids(&model.id, taken, parts - 1)) {
        problem.fields.insert(index + part as usize - 1, Field { id, name: name(part), ..model.clone() });
        places.insert(place, place);
    }
    keep_places(problem, &places);
}

/// The new unit is sound: an outage of all units becomes one for each of the old ones.
fn add_unit(machine: &mut Machine) {
    let units = machine.units();
    machine.count = Some(units + 1);
    let for_each_unit = |outage: ListedOutage| {
        let struck = (1..=units).filter(move |&unit| outage.unit.is_none_or(|own| own == unit));
        struck.map(move |unit| ListedOutage { unit: Some(unit), ..outage })
    };
    let outages = machine.listed_outages();
    machine.set_outages(outages.map(|outages| outages.into_iter().flat_map(for_each_unit).collect()));
}
