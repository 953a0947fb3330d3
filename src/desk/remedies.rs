//! Finds the edits that would let an unserved field be served, by trying each on the field alone.

use super::amend::{amend, closing_day, nearest_center};
use super::find_field;
use super::roads::keep_places;
use crate::model::json::{self, Node, Read};
use crate::model::limits::{MAX_DAYS, MAX_FIELDS, MAX_UNITS};
use crate::model::{InputErrors, Message, Minutes, Problem};
use crate::plan::{FieldIx, Instance, Outline, Setup, Slot, SlotIx};
use crate::say;
use serde::Serialize;

/// The most parts that a field is split into.
pub(super) const MAX_PARTS: u32 = 100;

/// An edit of the problem that removes what keeps a field from being served.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Remedy {
    /// The field's id.
    pub field: String,
    /// What to do.
    pub action: RemedyAction,
    /// For `add-unit`: the machine's id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine: Option<String>,
    /// For `split`: into how many.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parts: Option<u32>,
    /// For `postpone` and `add-day`: the day, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub day: Option<u32>,
    /// The edit in words.
    #[serde(flatten)]
    pub text: Message,
}

/// A kind of remedy. They are offered in this order, the mildest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum RemedyAction {
    /// Lets any machine serve it.
    #[default]
    Unpin,
    /// Splits it into equal parts.
    Split,
    /// Removes the end of its window.
    LiftDeadline,
    /// Moves its window to a later day of the problem.
    Postpone,
    /// Adds a unit to a machine that can serve it.
    AddUnit,
    /// Adds a machine with the operation and the limits that it needs, at the nearest center.
    AddMachine,
    /// Adds a day, and moves its window there if that would have closed.
    AddDay,
}

impl Remedy {
    /// Reads a remedy's JSON. Paths in errors start with `remedy`.
    pub fn from_json(text: &str) -> Result<Self, InputErrors> {
        json::read_text(text, "remedy")
    }
}

impl Read for Remedy {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        Some(Self {
            field: keys.required("field"),
            action: keys.required("action"),
            machine: keys.optional("machine"),
            parts: keys.optional("parts"),
            day: keys.optional("day"),
            text: Message::default(),
        })
    }
}

impl Read for RemedyAction {
    fn read(node: &Node) -> Option<Self> {
        node.choice(&[
            ("unpin", Self::Unpin),
            ("split", Self::Split),
            ("lift-deadline", Self::LiftDeadline),
            ("postpone", Self::Postpone),
            ("add-unit", Self::AddUnit),
            ("add-machine", Self::AddMachine),
            ("add-day", Self::AddDay),
        ])
    }
}

/// The remedies for a field, from the plan's `now` on. A field that is served, done or cancelled has none.
///
/// After any of them a machine can serve the field alone. Only where two things stand in the way, such as its size
/// and a missed deadline, does a remedy remove just one, and the next call offers the rest.
pub fn remedies(problem: &Problem, plan: &Outline, field: &str) -> Result<Vec<Remedy>, InputErrors> {
    let index = find_field(problem, field, "field")?;
    let field = &problem.fields[index];
    if !field.is_open() || plan.routes.iter().any(|route| route.fields.contains(&field.id)) {
        return Ok(Vec::new());
    }
    let mut alone = problem.clone();
    alone.fields = vec![field.clone()];
    let places: Vec<usize> = (0..problem.centers.len()).chain([problem.centers.len() + index]).collect();
    keep_places(&mut alone, &places);

    let trial = Trial { problem: alone, now: plan.now };
    let units: usize = problem.machines.iter().map(|machine| machine.units() as usize).sum();
    let mut found = Vec::new();
    found.extend(trial.unpin());
    found.extend(trial.split(MAX_PARTS.min((MAX_FIELDS + 1 - problem.fields.len()) as u32)));
    found.extend(trial.lift_deadline());
    found.extend(trial.postpone(plan));
    if units < MAX_UNITS {
        found.extend(trial.add_unit());
        found.extend(trial.add_machine());
    }
    found.extend(trial.add_day());
    if found.is_empty()
        && let Some(equipped) = trial.after(&trial.remedy(RemedyAction::AddMachine, Message::default()))
    {
        found.extend(equipped.lift_deadline());
        found.extend(equipped.add_day());
    }
    Ok(found)
}

/// The fleet with one field, so that a remedy is quick to try however large the problem.
struct Trial {
    problem: Problem,
    now: Option<Minutes>,
}

impl Trial {
    fn remedy(&self, action: RemedyAction, text: Message) -> Remedy {
        Remedy { field: self.problem.fields[0].id.clone(), action, text, ..Remedy::default() }
    }

    fn after(&self, remedy: &Remedy) -> Option<Self> {
        let problem = amend(self.problem.clone(), remedy).ok()?;
        Some(Self { problem, now: self.now })
    }

    /// The machine of the `wanted` slot that serves the field alone at the least cost.
    fn server(&self, wanted: &dyn Fn(&Slot) -> bool) -> Option<usize> {
        let instance = Instance::new(&self.problem, Setup { now: self.now, ..Setup::default() });
        let slots = SlotIx::all(instance.slots.len()).zip(&instance.slots).filter(|(_, slot)| wanted(slot));
        let prices = slots
            .filter_map(|(index, slot)| Some((instance.price(index, &[FieldIx(0)])?, slot.machine.at())));
        prices.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, machine)| machine)
    }

    fn is_servable(&self) -> bool {
        self.server(&|_| true).is_some()
    }

    fn if_it_helps(&self, remedy: Remedy, wanted: &dyn Fn(&Slot) -> bool) -> Option<Remedy> {
        self.after(&remedy)?.server(wanted).map(|_| remedy)
    }

    fn unpin(&self) -> Option<Remedy> {
        let pin = self.problem.fields[0].pinned_to.as_ref()?;
        let remedy = self.remedy(RemedyAction::Unpin, say!("Unpin it from {machine}", machine = pin));
        self.if_it_helps(remedy, &|slot| self.problem.machines[slot.machine].id != *pin)
    }

    fn split(&self, most: u32) -> Option<Remedy> {
        let into = |parts: u32| {
            let text = say!("Split it into {parts} equal parts", parts = parts);
            self.if_it_helps(Remedy { parts: Some(parts), ..self.remedy(RemedyAction::Split, text) }, &|_| {
                true
            })
        };
        let counts: Vec<u32> = (2..=most).collect();
        if self.is_servable() {
            return None;
        }
        into(*counts.get(counts.partition_point(|&parts| into(parts).is_none()))?)
    }

    fn lift_deadline(&self) -> Option<Remedy> {
        self.problem.fields[0].latest.filter(|_| !self.is_servable())?;
        self.if_it_helps(
            self.remedy(RemedyAction::LiftDeadline, say!("Drop its latest arrival time")),
            &|_| true,
        )
    }

    /// To the first day after its window on which a unit that could serve it stands idle.
    fn postpone(&self, plan: &Outline) -> Option<Remedy> {
        let closes_on = closing_day(self.problem.fields[0].latest?);
        (closes_on.saturating_add(1)..=self.problem.day_count()).find_map(|day| {
            let is_idle = |slot: &Slot| {
                let id = &self.problem.machines[slot.machine].id;
                let routes = plan.routes.iter().filter(|route| route.day == day && route.machine == *id);
                slot.day == day
                    && routes.filter(|route| slot.units.contains(&route.unit)).count() < slot.units.len()
            };
            let text = say!("Move its window to day {day}", day = day);
            self.if_it_helps(Remedy { day: Some(day), ..self.remedy(RemedyAction::Postpone, text) }, &is_idle)
        })
    }

    /// With one sound unit of every machine.
    fn renewed(&self) -> Self {
        let mut problem = self.problem.clone();
        for machine in &mut problem.machines {
            (machine.count, machine.outages) = (None, None);
        }
        Self { problem, now: self.now }
    }

    fn add_unit(&self) -> Option<Remedy> {
        let machine = &self.problem.machines[self.renewed().server(&|_| true)?];
        let text =
            say!("Add a machine: one more {machine}", machine = machine.name.as_ref().unwrap_or(&machine.id));
        Some(Remedy { machine: Some(machine.id.clone()), ..self.remedy(RemedyAction::AddUnit, text) })
    }

    /// Unless a further unit at the nearest center would do.
    fn add_machine(&self) -> Option<Remedy> {
        let nearest = nearest_center(&self.problem, 0);
        let text = match nearest.map(|center| &self.problem.centers[center]) {
            Some(center) => {
                say!(
                    "Add a machine that fits it, at {center}",
                    center = center.name.as_ref().unwrap_or(&center.id)
                )
            }
            None => say!("Add a center and a machine that fits it"),
        };
        if self.renewed().server(&|slot| Some(slot.home.0 as usize) == nearest).is_some() {
            return None;
        }
        let is_new = |slot: &Slot| slot.machine.at() == self.problem.machines.len();
        self.if_it_helps(self.remedy(RemedyAction::AddMachine, text), &is_new)
    }

    fn add_day(&self) -> Option<Remedy> {
        let day = (self.problem.day_count() + 1..=MAX_DAYS).find(|&day| !self.problem.is_day_off(day))?;
        let text = say!("Add a day, and allow it on day {day}", day = day);
        self.if_it_helps(Remedy { day: Some(day), ..self.remedy(RemedyAction::AddDay, text) }, &|slot| {
            slot.day == day
        })
    }
}
