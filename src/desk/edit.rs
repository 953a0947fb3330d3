//! Adds, renames and removes centers, machines, fields and stations, with all that follows from it.

use super::chains;
use super::roads::{insert_place, keep_places};
use super::{
    Update, additions, begun, find_center, find_field, find_machine, find_station, refill_places, refusal,
    then,
};
use crate::model::json::{self, Node, Read};
use crate::model::{InputErrors, Machine, Problem};
use crate::plan::{Instance, Outline};
use crate::say;
use serde::Serialize;
use std::collections::BTreeSet;

/// One of a problem's lists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum List {
    /// The centers.
    Centers,
    /// The machines.
    Machines,
    /// The fields.
    #[default]
    Fields,
    /// The stations.
    Stations,
}

/// A change to a problem's lists. What is added gets a free id, and comes last in its list.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "action", rename_all = "kebab-case")]
pub enum Edit {
    /// Changes an id. Whatever names it follows: machines, places to refill at, pins, recorded work and later orders.
    Rename {
        /// Where the id is.
        list: List,
        /// The id that it has.
        id: String,
        /// The id that it gets.
        to: String,
    },
    /// Removes an item. A center takes its machines with it, and a machine its pins. A machine with
    /// recorded work cannot be removed. The orders after a field follow what that one followed.
    Remove {
        /// Where the id is.
        list: List,
        /// The item's id.
        id: String,
    },
    /// Removes several items of one list, all or none.
    RemoveMany {
        /// Where the ids are.
        list: List,
        /// The items' ids.
        ids: Vec<String>,
    },
    /// Adds a field like the last one, with a guessed work time unless every machine has a work rate.
    #[serde(rename_all = "camelCase")]
    AddField {
        /// Where it lies.
        location: [f64; 2],
        /// Default: that of the last field.
        #[serde(skip_serializing_if = "Option::is_none")]
        area_ha: Option<f64>,
    },
    /// Adds a center and a machine there, since it could serve nothing without one.
    AddCenter {
        /// Where it lies.
        location: [f64; 2],
    },
    /// Adds a copy of the center's last machine, or else of the fleet's, or else the default machine.
    AddMachine {
        /// The center's id.
        center: String,
    },
    /// Adds a station, where the machines with a tank may then refill.
    AddStation {
        /// Where it lies.
        location: [f64; 2],
    },
    /// Adds an order to each field, after the last one of its chain on the same place.
    #[serde(rename_all = "camelCase")]
    Then {
        /// The fields' ids. Those of one chain get one order between them.
        ids: Vec<String>,
        /// What the new orders are for.
        operation: String,
        /// Default 0.
        #[serde(skip_serializing_if = "Option::is_none")]
        min_lag_min: Option<f64>,
        /// Default: no limit.
        #[serde(skip_serializing_if = "Option::is_none")]
        max_lag_min: Option<f64>,
    },
}

impl Edit {
    /// Reads an edit's JSON. Paths in errors start with `edit`.
    pub fn from_json(text: &str) -> Result<Self, InputErrors> {
        json::read_text(text, "edit")
    }
}

/// The problem after the edit. Its road table, if it has one, gets estimates for a new place.
pub fn edit(problem: &Problem, edit: &Edit) -> Result<Problem, InputErrors> {
    let mut next = problem.clone();
    match edit {
        Edit::Rename { list, id, to } => rename(&mut next, *list, id, to)?,
        Edit::Remove { list, id } => remove(&mut next, *list, std::slice::from_ref(id), "edit.id")?,
        Edit::RemoveMany { list, ids } => remove(&mut next, *list, ids, "edit.ids")?,
        Edit::AddField { location, area_ha } => {
            next.fields.push(additions::field(problem, *location, *area_ha));
            insert_place(&mut next, problem.centers.len() + problem.fields.len());
        }
        Edit::AddCenter { location } => {
            let center = additions::place(problem, "C", &problem.centers, *location);
            next.machines.push(additions::machine(problem, &center.id));
            next.centers.push(center);
            insert_place(&mut next, problem.centers.len());
        }
        Edit::AddMachine { center } => {
            find_center(problem, center, "edit.center")?;
            next.machines.push(additions::machine(problem, center));
        }
        Edit::AddStation { location } => {
            let station = additions::place(problem, "S", problem.stations(), *location);
            refill_places::allow(&mut next, &station.id);
            next.stations.get_or_insert_default().push(station);
            insert_place(&mut next, problem.place_count());
        }
        Edit::Then { ids, operation, min_lag_min, max_lag_min } => {
            then::add(&mut next, ids, operation, [*min_lag_min, *max_lag_min])?
        }
    }
    if let Edit::Remove { .. } | Edit::RemoveMany { .. } = edit {
        let worked = problem.fields.iter().flat_map(|field| field.work());
        check_machines_stay(&next, worked.map(|entry| &entry.machine))?;
    }
    InputErrors::or(next.validate(), next)
}

/// The same for a problem with a plan, whose ids follow a rename. A machine that has begun work by the plan's `now`
/// cannot be removed.
pub fn edit_planned(problem: &Problem, plan: &Outline, change: &Edit) -> Result<Update, InputErrors> {
    let (next, mut plan) = (edit(problem, change)?, plan.clone());
    if let Edit::Rename { list, id, to } = change {
        let rename = |name: &mut String, own: List| {
            if *list == own && name == id {
                name.clone_from(to);
            }
        };
        for route in &mut plan.routes {
            rename(&mut route.machine, List::Machines);
            let mut stops = route.stops();
            for stop in &mut stops {
                rename(&mut stop.field, List::Fields);
                if let Some((place, _)) = &mut stop.refill {
                    rename(place, List::Centers);
                    rename(place, List::Stations);
                }
            }
            route.set_stops(stops);
        }
    } else {
        let begun = begun::all(&Instance::of_plan(problem, &plan));
        check_machines_stay(&next, begun.iter().map(|stop| &problem.machines[stop.who.machine].id))?;
    }
    Update::new(next, plan)
}

fn check_machines_stay<'a>(
    next: &Problem,
    mut ids: impl Iterator<Item = &'a String>,
) -> Result<(), InputErrors> {
    let Some(id) = ids.find(|&id| next.machines.iter().all(|machine| machine.id != *id)) else {
        return Ok(());
    };
    let text = say!(
        "{machine} has done work, which would be planned again without it. Give it an outage with no end instead.",
        machine = id
    );
    Err(refusal("edit.id", "has-worked", text))
}

fn find(problem: &Problem, list: List, id: &str, path: &str) -> Result<usize, InputErrors> {
    match list {
        List::Centers => find_center(problem, id, path),
        List::Machines => find_machine(problem, id, path),
        List::Fields => find_field(problem, id, path),
        List::Stations => find_station(problem, id, path),
    }
}

fn repin(problem: &mut Problem, from: &str, to: Option<&str>) {
    for field in problem.fields.iter_mut().filter(|field| field.pinned_to.as_deref() == Some(from)) {
        field.pinned_to = to.map(str::to_string);
    }
}

fn rename(problem: &mut Problem, list: List, id: &str, to: &str) -> Result<(), InputErrors> {
    let index = find(problem, list, id, "edit.id")?;
    match list {
        List::Centers => {
            problem.centers[index].id = to.to_string();
            for machine in problem.machines.iter_mut().filter(|machine| machine.center == id) {
                machine.center = to.to_string();
            }
        }
        List::Machines => {
            problem.machines[index].id = to.to_string();
            repin(problem, id, Some(to));
            let worked = problem.fields.iter_mut().flat_map(|field| field.worked.iter_mut().flatten());
            worked.filter(|entry| entry.machine == id).for_each(|entry| entry.machine = to.to_string());
        }
        List::Fields => {
            problem.fields[index].id = to.to_string();
            let links = problem.fields.iter_mut().filter_map(|field| field.after.as_mut());
            links.filter(|after| after.field == id).for_each(|after| after.field = to.to_string());
        }
        List::Stations => problem.stations.get_or_insert_default()[index].id = to.to_string(),
    }
    if let List::Centers | List::Stations = list {
        problem.machines.iter_mut().for_each(|machine| refill_places::rename(machine, id, to));
    }
    Ok(())
}

fn remove(problem: &mut Problem, list: List, ids: &[String], path: &str) -> Result<(), InputErrors> {
    ids.iter().try_for_each(|id| find(problem, list, id, path).map(drop))?;
    let ids: BTreeSet<_> = ids.iter().collect();
    let goes = |own: List, id: &String| own == list && ids.contains(id);
    let centers = problem.centers.iter().map(|center| goes(List::Centers, &center.id));
    let fields: Vec<bool> = problem.fields.iter().map(|field| goes(List::Fields, &field.id)).collect();
    let stations = problem.stations().iter().map(|station| goes(List::Stations, &station.id));
    let places = centers.chain(fields.iter().copied()).chain(stations);
    let kept: Vec<_> = places.enumerate().filter(|place| !place.1).map(|place| place.0).collect();
    chains::bypass(problem, |field| fields[field]);
    if let Some(stations) = problem.stations.as_mut().filter(|_| list == List::Stations) {
        stations.retain(|station| !ids.contains(&station.id));
        problem.stations.take_if(|stations| stations.is_empty());
    }
    problem.centers.retain(|center| !goes(List::Centers, &center.id));
    problem.fields.retain(|field| !goes(List::Fields, &field.id));
    let is_gone =
        |machine: &mut Machine| goes(List::Machines, &machine.id) || goes(List::Centers, &machine.center);
    let machines: Vec<_> = problem.machines.extract_if(.., is_gone).collect();
    machines.iter().for_each(|machine| repin(problem, &machine.id, None));
    for machine in &mut problem.machines {
        refill_places::forget(machine, |id| goes(List::Centers, id) || goes(List::Stations, id));
    }
    keep_places(problem, &kept);
    Ok(())
}

/// What the reader leaves in place of an edit that it has refused.
impl Default for Edit {
    fn default() -> Self {
        Self::AddMachine { center: String::new() }
    }
}

impl Read for List {
    fn read(node: &Node) -> Option<Self> {
        node.choice(&[
            ("centers", Self::Centers),
            ("machines", Self::Machines),
            ("fields", Self::Fields),
            ("stations", Self::Stations),
        ])
    }
}

/// The word that says which keys an edit has.
#[derive(Clone, Copy, Default)]
enum Action {
    #[default]
    Unread,
    Rename,
    Remove,
    RemoveMany,
    AddField,
    AddCenter,
    AddMachine,
    AddStation,
    Then,
}

impl Read for Action {
    fn read(node: &Node) -> Option<Self> {
        node.choice(&[
            ("rename", Self::Rename),
            ("remove", Self::Remove),
            ("remove-many", Self::RemoveMany),
            ("add-field", Self::AddField),
            ("add-center", Self::AddCenter),
            ("add-machine", Self::AddMachine),
            ("add-station", Self::AddStation),
            ("then", Self::Then),
        ])
    }
}

impl Read for Edit {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let edit = match keys.required("action") {
            Action::Unread => return None,
            Action::Rename => {
                Self::Rename { list: keys.required("list"), id: keys.required("id"), to: keys.required("to") }
            }
            Action::Remove => Self::Remove { list: keys.required("list"), id: keys.required("id") },
            Action::RemoveMany => Self::RemoveMany { list: keys.required("list"), ids: keys.required("ids") },
            Action::AddField => {
                Self::AddField { location: keys.required("location"), area_ha: keys.optional("areaHa") }
            }
            Action::AddCenter => Self::AddCenter { location: keys.required("location") },
            Action::AddMachine => Self::AddMachine { center: keys.required("center") },
            Action::AddStation => Self::AddStation { location: keys.required("location") },
            Action::Then => Self::Then {
                ids: keys.required("ids"),
                operation: keys.required("operation"),
                min_lag_min: keys.optional("minLagMin"),
                max_lag_min: keys.optional("maxLagMin"),
            },
        };
        keys.refuse_other_keys();
        Some(edit)
    }
}
