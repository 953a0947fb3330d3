//! Writes what has happened into a problem, and brings its plan in line. Plan again from both afterwards.

use super::begun::{self, Begun};
use super::deadlines::{day_at, day_begins, postpone};
use super::knock_on::move_followers;
use super::rain::rain_off_since;
use super::{Event, EventAction, Update, check_day, check_unit, find_field, find_machine, needed, refusal};
use crate::model::limits::{MAX_DAYS, MAX_NUMBER};
use crate::model::{DAY_MIN, InputErrors, ListedOutage, Minutes, Problem, Status, rules};
use crate::plan::{FieldIx, Instance, MachineIx, Outline, UnitDay, evaluate};
use crate::say;

/// A job sheet shows areas to two decimals, so a driver's may be this much more than the field has.
const SHEET_ROUNDING_HA: f64 = 0.01;

/// The problem and the plan after an event at the plan's `now`.
pub fn record(problem: &Problem, plan: &Outline, event: &Event) -> Result<Update, InputErrors> {
    let Some(now) = plan.now else {
        return Err(refusal("now", "missing-key", say!("The time is not known. Give it as now.")));
    };
    for (key, value) in
        [("minutes", event.minutes), ("areaHa", event.area_ha), ("from", event.from), ("to", event.to)]
    {
        if let Some(text) = value.and_then(|value| rules::out_of_range(value, 0.0..=MAX_NUMBER)) {
            return Err(refusal(&format!("event.{key}"), "range", text));
        }
    }
    // Once priced, the plan lists each stop that has begun, with the times that the past gives it.
    let plan = Outline::from(&evaluate(problem, plan).plan);
    let instance = Instance::of_plan(problem, &plan);
    let mut desk =
        Desk { begun: begun::all(&instance), problem: problem.clone(), plan, instance, now, event };
    match event.action {
        EventAction::Confirm => desk.confirm()?,
        EventAction::Late => desk.late()?,
        EventAction::Finished | EventAction::PartDone => desk.end_stop()?,
        EventAction::NotDone => desk.not_done()?,
        EventAction::Breakdown => desk.breakdown()?,
        EventAction::Rain => desk.rain()?,
        EventAction::Report => desk.report()?,
        EventAction::RollOn => desk.roll_on()?,
    }
    Update::new(desk.problem, desk.plan)
}

struct Desk<'a> {
    problem: Problem,
    plan: Outline,
    /// These two are of the time before the event.
    instance: Instance,
    begun: Vec<Begun>,
    now: Minutes,
    event: &'a Event,
}

impl Desk<'_> {
    fn unit(&self) -> Result<(MachineIx, u32), InputErrors> {
        let id = needed("event", "machine", self.event.machine.as_ref())?;
        let (machine, unit) =
            (find_machine(&self.problem, id, "event.machine")?, self.event.unit.unwrap_or(1));
        check_unit(&self.problem.machines[machine], unit, "event.unit")?;
        Ok((MachineIx(machine as u32), unit))
    }

    /// The stops that the event names.
    fn chosen(&self) -> Result<Vec<Begun>, InputErrors> {
        let Event { field, machine, day, start, .. } = self.event;
        let field = field.as_ref().map(|id| find_field(&self.problem, id, "event.field")).transpose()?;
        let unit = machine.as_ref().map(|_| self.unit()).transpose()?;
        let is_chosen = |stop: &&Begun| {
            field.is_none_or(|field| field == stop.field.at())
                && unit.is_none_or(|unit| unit == (stop.who.machine, stop.who.unit))
                && day.is_none_or(|day| day == stop.who.day)
                && start.is_none_or(|start| (start - stop.start).abs() < 1.0)
        };
        Ok(self.begun.iter().filter(is_chosen).copied().collect())
    }

    /// The last of them.
    fn current(&self) -> Result<Begun, InputErrors> {
        needed("event", "machine", self.event.machine.as_ref().or(self.event.field.as_ref()))?;
        let last = self.chosen()?.into_iter().max_by(|a, b| a.start.total_cmp(&b.start));
        last.ok_or_else(|| self.not_begun())
    }

    fn not_begun(&self) -> InputErrors {
        let text = say!(
            "No such work has begun by {now}. Check the time, the machine and the field.",
            now = self.problem.time_text(self.now)
        );
        refusal("event", "not-begun", text)
    }

    fn confirm(&mut self) -> Result<(), InputErrors> {
        let chosen = self.chosen()?;
        let ended = chosen.iter().filter(|stop| !stop.is_recorded && stop.end <= self.now);
        ended.for_each(|stop| stop.write(&mut self.problem));
        Ok(())
    }

    /// A unit that is still on the road starts later too.
    fn late(&mut self) -> Result<(), InputErrors> {
        let (stop, minutes) = (self.current()?, needed("event", "minutes", self.event.minutes)?);
        let shift = self.instance.whole_shift(&self.problem, stop.who);
        let later = |time| shift.pauses.advance(time, minutes);
        let start = if stop.start > self.now { later(stop.start) } else { stop.start };
        let is_same_day = self.problem.machines[stop.who.machine].day_of_work(start) == stop.who.day;
        let start = if is_same_day { start } else { stop.start };
        stop.correct(&mut self.problem, Begun { start, end: later(stop.end), ..stop });
        Ok(())
    }

    fn end_stop(&mut self) -> Result<(), InputErrors> {
        let (stop, is_part) = (self.current()?, self.event.action == EventAction::PartDone);
        let area_ha = if is_part { needed("event", "areaHa", self.event.area_ha)? } else { stop.area_ha };
        // Ahead of the clock, it may have done the work in the time that was meant for driving and waiting.
        let before = self.begun.iter().filter(|other| other.who == stop.who && other.start < stop.start);
        let work_min =
            self.instance.whole_shift(&self.problem, stop.who).pauses.working_min(stop.start, stop.end);
        let midnight = DAY_MIN * f64::from(stop.who.day - 1);
        let soonest = before.map(|other| other.end).fold((self.now - work_min).max(midnight), f64::max);
        let start = if stop.start < self.now { stop.start } else { soonest.min(self.now) };
        stop.erase(&mut self.problem);
        let area_ha = self.within_field(stop.field, area_ha, "event.areaHa")?;
        Begun { start, end: stop.end.min(self.now).max(start), area_ha, ..stop }.write(&mut self.problem);
        if is_part {
            self.problem.fields[stop.field].status.take_if(|status| *status == Status::Done);
        }
        Ok(())
    }

    /// An area that is to be recorded, unless it is more than the records leave of the field.
    fn within_field(&self, field: FieldIx, area_ha: f64, path: &str) -> Result<f64, InputErrors> {
        let field = &self.problem.fields[field];
        let left_ha = field.area_ha - field.work().iter().filter_map(|entry| entry.area_ha).sum::<f64>();
        if area_ha > left_ha + SHEET_ROUNDING_HA {
            let text = say!(
                "{area}, but only {left} of field {field} are not recorded yet. Correct this area or the field's.",
                area = self.problem.area_text(area_ha),
                left = self.problem.area_text(left_ha),
                field = field.id,
            );
            return Err(refusal(path, "range", text));
        }
        Ok(if area_ha > left_ha - SHEET_ROUNDING_HA { left_ha.max(0.0) } else { area_ha })
    }

    /// With no field named, it takes back only what the clock assumes.
    fn not_done(&mut self) -> Result<(), InputErrors> {
        let chosen = self.chosen()?;
        if self.event.field.is_some() && chosen.is_empty() {
            return Err(self.not_begun());
        }
        for stop in chosen.iter().filter(|stop| self.event.field.is_some() || !stop.is_recorded) {
            self.take_back(stop);
        }
        Ok(())
    }

    fn take_back(&mut self, stop: &Begun) {
        stop.erase(&mut self.problem);
        let status = &mut self.problem.fields[stop.field].status;
        status.take_if(|status| matches!(status, Status::Done | Status::UnderWay));
        stop.stop_in(&self.problem, &mut self.plan).into_iter().for_each(|stop| stop.is_ahead = true);
    }

    fn breakdown(&mut self) -> Result<(), InputErrors> {
        let ((machine, unit), &Event { to, in_place, .. }) = (self.unit()?, self.event);
        let from = self.event.from.unwrap_or(self.now);
        let to = if in_place { Some(needed("event", "to", to)?) } else { to };
        if let Some(text) = to.and_then(|to| rules::out_of_range(to, from..=MAX_NUMBER)) {
            return Err(refusal("event.to", "range", text));
        }
        let is_hit = |stop: &&Begun| {
            let is_own = (stop.who.machine, stop.who.unit) == (machine, unit);
            is_own && from < stop.end && to.is_none_or(|to| stop.start < to) && from <= self.now
        };
        let hit: Vec<Begun> = self.begun.iter().filter(is_hit).copied().collect();
        for (at, stop) in hit.iter().enumerate() {
            // In place, the unit goes on with the stop that it is at, if its shift still holds that.
            let shift = self.instance.whole_shift(&self.problem, stop.who);
            let resumes = to
                .filter(|_| in_place && at == 0)
                .map(|to| shift.pauses.advance(to, shift.pauses.working_min(from.max(stop.start), stop.end)));
            match resumes.filter(|&end| end <= shift.hours.closes.max(stop.end)) {
                Some(end) if stop.is_recorded && stop.end > self.now => {
                    stop.correct(&mut self.problem, Begun { end, ..*stop })
                }
                Some(_) => {}
                // What is recorded as over has happened, breakdown or not.
                None if stop.is_recorded && stop.end <= self.now => {}
                None if stop.start < from => stop.cut(&mut self.problem, &self.instance, from),
                None => self.take_back(stop),
            }
        }
        let machine = &mut self.problem.machines[machine];
        let mut outages = machine.listed_outages().unwrap_or_default();
        outages.push(ListedOutage { unit: Some(unit), from, to, in_place });
        machine.set_outages(Some(outages));
        Ok(())
    }

    fn rain(&mut self) -> Result<(), InputErrors> {
        let from = self.event.from.unwrap_or(self.now);
        let day = self.event.day.unwrap_or(day_at(from));
        check_day(&self.problem, day, "event.day")?;
        if from > self.now.max(DAY_MIN * f64::from(day - 1)) {
            let text = say!(
                "{time} has not come yet. Record the rain once work has stopped.",
                time = self.problem.time_text(from)
            );
            return Err(refusal("event.from", "range", text));
        }
        let from = from.min(self.now);
        let later = self.begun.clone().into_iter().filter(|stop| stop.who.day == day && stop.start >= from);
        for stop in later.filter(|stop| !stop.is_recorded || stop.end > self.now).collect::<Vec<_>>() {
            self.take_back(&stop);
        }
        let at_the_time = Outline { now: Some(from), ..self.plan.clone() };
        self.problem = rain_off_since(&self.problem, &at_the_time, day, self.now)?;
        Ok(())
    }

    /// A report replaces what was known of its fields on that unit's day. A stop that the clock has finished and
    /// the driver has not is still to do, and so is what follows it.
    fn report(&mut self) -> Result<(), InputErrors> {
        let ((machine, unit), day) = (self.unit()?, needed("event", "day", self.event.day)?);
        check_day(&self.problem, day, "event.day")?;
        let (who, reported) = (UnitDay { machine, day, unit }, &self.event.stops);
        let own: Vec<Begun> = self.begun.iter().filter(|stop| stop.who == who).copied().collect();
        let mut is_behind = false;
        for stop in own {
            if reported.iter().any(|ticked| ticked.field == self.problem.fields[stop.field].id) {
                stop.erase(&mut self.problem);
                // The record takes the place of one stop at that field, and any other is ahead.
                stop.stop_in(&self.problem, &mut self.plan).into_iter().for_each(|stop| stop.is_ahead = true);
            } else if !stop.is_recorded && (is_behind || stop.end <= self.now) {
                is_behind = true;
                self.take_back(&stop);
            } else if stop.is_recorded {
                // A record gives way to a sheet's rounding, and an expected end to what really came before it.
                let mut kept = stop;
                for ticked in
                    reported.iter().filter(|ticked| ticked.start < stop.end && stop.start < ticked.end)
                {
                    if ticked.end < stop.start + 1.0 || stop.end > self.now {
                        (kept.start, kept.end) = (kept.start.max(ticked.end), kept.end.max(ticked.end));
                    } else if ticked.start > stop.end - 1.0 {
                        kept.end = ticked.start.max(kept.start);
                    }
                }
                if (kept.start, kept.end) != (stop.start, stop.end) {
                    stop.correct(&mut self.problem, kept);
                }
            }
        }
        for (at, stop) in reported.iter().enumerate() {
            let path = |key: &str| format!("event.stops[{at}].{key}");
            let field = FieldIx(find_field(&self.problem, &stop.field, &path("field"))? as u32);
            let area_ha = self.within_field(field, stop.area_ha, &path("areaHa"))?;
            let (start, end) = (stop.start, stop.end);
            Begun { who, field, start, end, area_ha, is_recorded: true }.write(&mut self.problem);
        }
        Ok(())
    }

    /// Windows that have closed on open work move to the new last day, and those of the orders after it further.
    fn roll_on(&mut self) -> Result<(), InputErrors> {
        let day = self.event.day.unwrap_or(day_at(self.now));
        if let Some(text) = rules::out_of_range(day.into(), 1.0..=MAX_DAYS.into()) {
            return Err(refusal("event.day", "limit", text));
        }
        let before = self.problem.clone();
        self.problem.days = Some(day.max(before.day_count()));
        let (day_begins, mut is_left) = (day_begins(&before), vec![false; before.fields.len()]);
        for (index, field) in FieldIx::all(is_left.len()).zip(&mut self.problem.fields) {
            is_left[index] = field.is_open() && !self.instance.terms[index].is_finished;
            if is_left[index] {
                postpone(field, day, day_begins);
            }
        }
        move_followers(&mut self.problem, (&before, &self.plan), &is_left, [day, day]);
        Ok(())
    }
}
