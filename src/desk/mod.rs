//! The dispatcher's rules: recording what has happened, how far each task has come, what changed between two plans,
//! moving a stop by hand, remedies for an unserved field, a rained-off day, and edits of the lists. Each takes a
//! valid problem.

mod additions;
mod amend;
mod begun;
mod chains;
mod changes;
mod deadlines;
mod edit;
mod event;
mod fitting_machine;
mod knock_on;
mod move_stop;
mod mover;
mod rain;
mod record;
mod refill_places;
mod remedies;
mod remedy;
mod roads;
mod rules;
mod split;
mod stops;
mod tasks;
mod then;
mod trial;
mod update;

pub use amend::apply_remedy;
pub use changes::{Change, ChangeKind, Placement, Placements, changes};
pub use edit::{Edit, List, edit, edit_planned};
pub use event::{Event, EventAction, ReportedStop};
pub use move_stop::{StopMove, move_stop};
pub use rain::rain_off;
pub use record::record;
pub use remedies::remedies;
pub use remedy::{Remedy, RemedyAction};
pub use roads::{estimate_roads, estimated_places};
pub use rules::{Rules, rules};
pub use tasks::{Task, Work, tasks};
pub use update::Update;

use crate::model::{InputError, InputErrors, Machine, Message, Problem};
use crate::say;

fn refusal(path: &str, code: &'static str, text: Message) -> InputErrors {
    InputError::new(path, code, text).into()
}

fn find_field(problem: &Problem, id: &str, path: &str) -> Result<usize, InputErrors> {
    let unknown = || refusal(path, "unknown-field", say!("The field {id} is unknown.", id = id));
    problem.fields.iter().position(|field| field.id == id).ok_or_else(unknown)
}

fn find_center(problem: &Problem, id: &str, path: &str) -> Result<usize, InputErrors> {
    let unknown = || refusal(path, "unknown-center", say!("The center {id} is unknown.", id = id));
    problem.centers.iter().position(|center| center.id == id).ok_or_else(unknown)
}

fn find_station(problem: &Problem, id: &str, path: &str) -> Result<usize, InputErrors> {
    let unknown = || refusal(path, "unknown-station", say!("The station {id} is unknown.", id = id));
    problem.stations().iter().position(|station| station.id == id).ok_or_else(unknown)
}

fn find_machine(problem: &Problem, id: &str, path: &str) -> Result<usize, InputErrors> {
    let unknown = || refusal(path, "unknown-machine", say!("The machine {id} is unknown.", id = id));
    problem.machines.iter().position(|machine| machine.id == id).ok_or_else(unknown)
}

fn check_day(problem: &Problem, day: u32, path: &str) -> Result<(), InputErrors> {
    if (1..=problem.day_count()).contains(&day) {
        return Ok(());
    }
    Err(refusal(path, "unknown-day", say!("The problem has no day {day}.", day = day)))
}

fn check_unit(machine: &Machine, unit: u32, path: &str) -> Result<(), InputErrors> {
    if (1..=machine.units()).contains(&unit) {
        return Ok(());
    }
    let text = say!("{machine} has no unit {unit}.", machine = machine.id, unit = unit);
    Err(refusal(path, "unknown-unit", text))
}

/// The value of a key of `owner` that is optional but for the action at hand.
fn needed<T>(owner: &str, key: &str, given: Option<T>) -> Result<T, InputErrors> {
    let text = || say!("The key {key} is missing. Add it.", key = key);
    given.ok_or_else(|| refusal(&format!("{owner}.{key}"), "missing-key", text()))
}
