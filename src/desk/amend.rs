//! Carries out a remedy.

use super::deadlines::{day_begins, postpone};
use super::remedy::MAX_PARTS;
use super::split::split;
use super::{Remedy, RemedyAction, find_field, find_machine, fitting_machine, needed, refusal};
use crate::model::limits::MAX_DAYS;
use crate::model::{DAY_MIN, InputErrors, ListedOutage, Machine, Problem};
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
        RemedyAction::LiftMaxLag => field.after.iter_mut().for_each(|after| after.max_lag_min = None),
        RemedyAction::Unlink => field.after = None,
        RemedyAction::Split => split(&mut next, index, within("remedy.parts", remedy.parts, 2, MAX_PARTS)?)?,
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
