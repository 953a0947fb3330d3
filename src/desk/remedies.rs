//! Finds the edits that would let an unserved field be served, by trying each on the field alone.

use super::RemedyAction::{self, *};
use super::chains::Chains;
use super::deadlines::{closing_day, day_begins};
use super::fitting_machine::nearest_center;
use super::remedy::MAX_PARTS;
use super::split;
use super::stops::{starts_in, unplanned_ha};
use super::trial::Trial;
use super::{Remedy, apply_remedy, find_field};
use crate::model::limits::{MAX_DAYS, MAX_FIELDS, MAX_UNITS};
use crate::model::{Field, InputErrors, Message, Problem, defaults, rounded};
use crate::plan::{ANY_START, NO_START, Outline, Reason, Slot, evaluate};
use crate::say;

/// The remedies for a field, or for what its pieces leave of it, from the plan's `now` on and the mildest first.
/// A field that is served, done or cancelled has none.
///
/// After any of them the fleet can serve the field alone. Only where two things stand in the way, such as its size
/// and a missed deadline, does a remedy remove just one, and the next call offers the rest. An order that it
/// follows is taken to stay where the plan has it.
pub fn remedies(problem: &Problem, plan: &Outline, field: &str) -> Result<Vec<Remedy>, InputErrors> {
    let index = find_field(problem, field, "field")?;
    let field = &problem.fields[index];
    // Pricing adds the recorded work that the plan does not have yet, and the times of the earlier order.
    let priced = (field.worked.is_some() || field.after.is_some())
        .then(|| Outline::from(&evaluate(problem, plan).plan));
    let plan = priced.as_ref().unwrap_or(plan);
    let Some(area_ha) = unplanned_ha(plan, field).filter(|_| field.is_open()) else { return Ok(Vec::new()) };
    let alone = Trial::new(problem, index, area_ha, plan.now);
    let unlink = field.after.as_ref().map(|after| {
        alone.remedy(Unlink, say!("Do it without waiting for {earlier}", earlier = after.field))
    });
    let starts = starts_in(problem, plan, field);
    if starts == ANY_START {
        return Ok(own_remedies(problem, plan, index, &alone));
    }
    let is_servable_alone = alone.is_servable();
    if starts == NO_START {
        // An earlier order that was declined is served for the sake of a required one.
        let may_decline = |field: &Field| field.is_open() && problem.revenue_of(field).is_some();
        let earlier = Chains::new(problem).earlier(index).map(|earlier| &problem.fields[earlier]);
        let own = match is_servable_alone {
            true => Vec::from_iter(
                (may_decline(field) && earlier.is_some_and(may_decline)).then(|| alone.require()),
            ),
            false => own_remedies(problem, plan, index, &alone),
        };
        return Ok(own.into_iter().chain(unlink).collect());
    }
    let trial = Trial { starts, ..alone };
    let unlink = unlink.filter(|_| is_servable_alone && !trial.is_servable());
    Ok(own_remedies(problem, plan, index, &trial).into_iter().chain(unlink).collect())
}

/// Those that leave the field in its chain.
fn own_remedies(problem: &Problem, plan: &Outline, index: usize, trial: &Trial) -> Vec<Remedy> {
    let (field, area_ha, is_servable) = (&problem.fields[index], trial.field().area_ha, trial.is_servable());
    let mut found = Vec::new();
    if !is_servable {
        found.extend(trial.pieces_or_nights());
    } else if let Some(revenue) = problem.revenue_of(field).filter(|_| area_ha == field.area_ha) {
        found.push(trial.require());
        // No further machine or day makes up for an order that does not pay.
        if trial.cheapest(&|_| true).is_some_and(|(_, cost)| cost >= revenue) {
            return found;
        }
    }
    found.extend(trial.unpin());
    if !is_servable {
        let spare = MAX_FIELDS - problem.fields.len();
        let most_parts = split::orders(problem, index)
            .map_or(0, |orders| MAX_PARTS.min((spare / orders.len()) as u32 + 1));
        found.extend(trial.split(most_parts).filter(|_| area_ha == field.area_ha));
        found.extend(trial.lifts().filter_map(|lift| trial.if_it_helps(lift, &|_| true)));
    }
    found.extend(trial.postpone(plan));
    if problem.machines.iter().map(|machine| machine.units() as usize).sum::<usize>() < MAX_UNITS {
        found.extend(trial.add_unit());
        found.extend(trial.add_machine());
    }
    found.extend(trial.more_days());
    if found.is_empty() { trial.first_of_several() } else { found }
}

impl Trial {
    fn remedy(&self, action: RemedyAction, text: Message) -> Remedy {
        Remedy { field: self.field().id.clone(), action, text, ..Remedy::default() }
    }

    fn after(&self, remedy: &Remedy) -> Option<Self> {
        let last_start = if remedy.action == LiftMaxLag { f64::INFINITY } else { self.starts[1] };
        let problem = apply_remedy(&self.problem, remedy).ok()?;
        Some(Self { problem, now: self.now, starts: [self.starts[0], last_start] })
    }

    fn if_it_helps(&self, remedy: Remedy, wanted: &dyn Fn(&Slot) -> bool) -> Option<Remedy> {
        self.after(&remedy)?.is_servable_by(wanted).then_some(remedy)
    }

    /// Within the problem's days; or else with further days, if no machine of any size could do it in one.
    fn pieces_or_nights(&self) -> Vec<Remedy> {
        let within_days = |trial: &Self| {
            let either: Vec<_> = trial.allow_pieces().into_iter().chain(trial.allow_nights()).collect();
            if either.is_empty() { Vec::from_iter(trial.all_staying_out().allow_pieces()) } else { either }
        };
        let found = within_days(self);
        let large = self.with(|problem| {
            problem.machines.iter_mut().for_each(|each| (each.capacity_ha, each.tank) = (None, None))
        });
        let (longer, outlasts_a_day) = (
            self.with_most_days(),
            matches!(large.obstacle(), Some(Reason::Reach | Reason::Time | Reason::After)),
        );
        if found.is_empty() && outlasts_a_day && !longer.is_servable() { within_days(&longer) } else { found }
    }

    fn allow_pieces(&self) -> Option<Remedy> {
        let least = self.least_piece_ha().filter(|_| !self.is_servable())?;
        let text = say!("Allow it in pieces of {least} or more", least = self.problem.area_text(least));
        Some(Remedy { min_piece_ha: Some(least), ..self.remedy(AllowPieces, text) })
    }

    fn all_staying_out(&self) -> Self {
        self.with(|problem| {
            for machine in &mut problem.machines {
                machine.overnight_cost.get_or_insert(defaults::OVERNIGHT_COST);
            }
        })
    }

    /// For the cheapest machine that goes home so far, if it is enough that all stay out.
    fn allow_nights(&self) -> Option<Remedy> {
        let machines = &self.problem.machines;
        let out = Some(self.all_staying_out()).filter(Self::is_servable)?;
        let machine = &machines[out.cheapest(&|slot| machines[slot.machine].overnight_cost.is_none())?.0];
        let cost = machines.iter().find_map(|other| other.overnight_cost).unwrap_or(defaults::OVERNIGHT_COST);
        let text = say!(
            "Let {machine} stay in the field overnight, at {cost} a night",
            machine = machine.name.as_ref().unwrap_or(&machine.id),
            cost = rounded(cost),
        );
        let remedy = self.remedy(AllowNights, text);
        Some(Remedy { machine: Some(machine.id.clone()), overnight_cost: Some(cost), ..remedy })
    }

    fn require(&self) -> Remedy {
        self.remedy(Require, say!("Mark it as required"))
    }

    fn unpin(&self) -> Option<Remedy> {
        let pin = self.field().pinned_to.as_ref()?;
        let remedy = self.remedy(Unpin, say!("Unpin it from {machine}", machine = pin));
        self.if_it_helps(remedy, &|slot| self.problem.machines[slot.machine].id != *pin)
    }

    /// Not a field that may be worked in pieces.
    fn split(&self, most: u32) -> Option<Remedy> {
        let into = |parts: u32| {
            let text = say!("Split it into {parts} equal parts", parts = parts);
            let remedy = Remedy { parts: Some(parts), ..self.remedy(Split, text) };
            self.after(&remedy)?.cheapest(&|_| true).map(|_| remedy)
        };
        let is_whole = self.problem.min_piece_ha_of(self.field()).is_none();
        let counts: Vec<u32> = (2..=most).filter(|_| is_whole).collect();
        into(*counts.get(counts.partition_point(|&parts| into(parts).is_none()))?)
    }

    /// One for each limit on time that the field has.
    fn lifts(&self) -> impl Iterator<Item = Remedy> {
        let field = self.field();
        let lifts = [
            field.latest.map(|_| self.remedy(LiftDeadline, say!("Drop its latest arrival time"))),
            field.finish_by.map(|_| self.remedy(LiftFinishBy, say!("Drop its time to finish by"))),
            self.problem.hours_of(field).map(|_| self.remedy(LiftHours, say!("Allow it at any hour"))),
            self.starts[1]
                .is_finite()
                .then(|| self.remedy(LiftMaxLag, say!("Drop its most lag, so that it may start later"))),
        ];
        lifts.into_iter().flatten()
    }

    /// To the first day after its window on which a unit that could serve it stands idle.
    fn postpone(&self, plan: &Outline) -> Option<Remedy> {
        (closing_day(self.field(), day_begins(&self.problem))?.saturating_add(1)..=self.problem.day_count())
            .find_map(|day| {
                let is_idle = |slot: &Slot| {
                    let id = &self.problem.machines[slot.machine].id;
                    let routes = plan.routes.iter().filter(|route| route.day == day && route.machine == *id);
                    slot.day == day
                        && routes.filter(|route| slot.units.contains(&route.unit)).count() < slot.units.len()
                };
                let text = say!("Move its window to {day}", day = self.problem.day_text(day));
                self.if_it_helps(Remedy { day: Some(day), ..self.remedy(Postpone, text) }, &is_idle)
            })
    }

    /// With one sound unit of every machine.
    fn renewed(&self) -> Self {
        self.with(|problem| {
            for machine in &mut problem.machines {
                machine.count = None;
                machine.set_outages(None);
            }
        })
    }

    /// A field in pieces may need several, one after another.
    fn add_unit(&self) -> Option<Remedy> {
        let machine = &self.problem.machines[self.renewed().cheapest(&|_| true)?.0];
        let text =
            say!("Add a machine: one more {machine}", machine = machine.name.as_ref().unwrap_or(&machine.id));
        Some(Remedy { machine: Some(machine.id.clone()), ..self.remedy(AddUnit, text) })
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
        if self.renewed().cheapest(&|slot| Some(slot.home.0 as usize) == nearest).is_some() {
            return None;
        }
        let is_new = |slot: &Slot| slot.machine.at() == self.problem.machines.len();
        self.if_it_helps(self.remedy(AddMachine, text), &is_new)
    }

    /// One day to serve it on, or else the fewest days that hold its pieces and nights.
    fn more_days(&self) -> Option<Remedy> {
        let days: Vec<u32> = (self.problem.day_count() + 1..=MAX_DAYS).collect();
        let day = *days.iter().find(|&&day| !self.problem.is_day_off(day))?;
        let text = say!("Add a day, and allow it on {day}", day = self.problem.day_text(day));
        let one_day = Remedy { day: Some(day), ..self.remedy(AddDay, text) };
        self.if_it_helps(one_day, &|slot| slot.day == day).or_else(|| {
            let enough = days.partition_point(|&days| !self.with_days(days).is_servable());
            let days = *days.get(enough).filter(|_| !self.is_servable())?;
            Some(Remedy { day: Some(days), ..self.remedy(ExtendDays, say!("Plan {days} days", days = days)) })
        })
    }

    /// Where no one remedy is enough: those after which a machine that fits it would be, or else the limits on
    /// time that have to go together.
    fn first_of_several(&self) -> Vec<Remedy> {
        let equip = |trial: &Self| trial.after(&trial.remedy(AddMachine, Message::default()));
        let Some(equipped) = equip(self) else { return Vec::new() };
        let lifts = equipped.lifts().filter_map(|lift| equipped.if_it_helps(lift, &|_| true));
        let found: Vec<_> = lifts.filter(|_| !equipped.is_servable()).chain(equipped.more_days()).collect();
        if !found.is_empty() {
            return found;
        }
        let is_servable_keeping = |kept: Option<RemedyAction>| {
            let mut lifts = self.lifts().filter(|lift| Some(lift.action) != kept);
            let lifted = lifts.try_fold(self.with_most_days(), |trial, lift| trial.after(&lift));
            lifted.as_ref().and_then(equip).is_some_and(|trial| trial.is_servable())
        };
        let is_needed = |lift: &Remedy| is_servable_keeping(None) && !is_servable_keeping(Some(lift.action));
        self.lifts().filter(is_needed).collect()
    }
}
