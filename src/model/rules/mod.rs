//! What a problem must satisfy beyond its shape. Each rule names the place, the cause and the remedy.

mod chains;
mod refills;
mod work;

use super::json::nearest_word;
use super::limits::*;
use super::*;
use crate::say;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

const AMOUNT: RangeInclusive<f64> = 0.0..=MAX_NUMBER;
/// A limit may be as large as a number gets, which is how some programs write "no limit".
const LIMIT: RangeInclusive<f64> = 0.0..=f64::MAX;
/// Something that is divided by, or that must not shrink everything to a point.
const RATE: RangeInclusive<f64> = 0.001..=MAX_NUMBER;

impl Problem {
    /// Every error in the problem; none when it can be planned.
    pub fn validate(&self) -> Vec<InputError> {
        let units =
            self.machines.iter().fold(0usize, |sum, machine| sum.saturating_add(machine.units() as usize));
        let mut errors = sizes(self.fields.len(), self.centers.len(), units.max(self.machines.len()));
        errors.extend(version("version", self.version.map(u64::from)));
        let mut check = Check { problem: self, errors, item: None };
        check.settings();
        Table::BOTH.into_iter().for_each(|table| check.road_table(table));
        let centers = check.ids("centers", self.centers.iter().map(|center| center.id.as_str()).collect());
        let machines =
            check.ids("machines", self.machines.iter().map(|machine| machine.id.as_str()).collect());
        let fields = check.ids("fields", self.fields.iter().map(|field| field.id.as_str()).collect());
        for (index, center) in self.centers.iter().enumerate() {
            check.item = Some(("centers", index));
            check.point("location", center.location);
        }
        let refill_places = check.stations(&centers);
        let untimed = self.untimed_fields();
        for (index, machine) in self.machines.iter().enumerate() {
            check.item = Some(("machines", index));
            check.machine(machine, &centers, &untimed);
            check.tank(machine, &refill_places);
        }
        let mut work_by_machine = vec![Vec::new(); self.machines.len()];
        for (index, field) in self.fields.iter().enumerate() {
            check.item = Some(("fields", index));
            check.field(field, &machines);
            check.work(field, &machines, &mut work_by_machine);
        }
        check.chains(&fields);
        check.errors
    }

    /// Of the fields without a work time, those that are pinned and one for each operation.
    fn untimed_fields(&self) -> Vec<&Field> {
        let mut first_of = Ids::new();
        let untimed = self
            .fields
            .iter()
            .enumerate()
            .filter(|(_, field)| field.duration_min.is_none() && !field.id.is_empty());
        let telling = untimed.filter(|&(index, field)| {
            field.pinned_to.is_some()
                || *first_of.entry(field.operation.as_deref().unwrap_or_default()).or_insert(index) == index
        });
        telling.map(|(_, field)| field).collect()
    }
}

pub(super) fn sizes(fields: usize, centers: usize, units: usize) -> Vec<InputError> {
    let mut errors = Vec::new();
    let mut refuse = |path: &str, text| errors.push(InputError::new(path, "limit", text));
    if fields > MAX_FIELDS {
        refuse(
            "fields",
            say!("{count} fields are over the limit of 20,000 fields. Split the problem.", count = fields),
        );
    }
    if centers > MAX_CENTERS {
        refuse(
            "centers",
            say!("{count} centers are over the limit of 500 centers. Split the problem.", count = centers),
        );
    }
    if units > MAX_UNITS {
        refuse(
            "machines",
            say!("{count} machine units are over the limit of 5,000 units. Lower the counts.", count = units),
        );
    }
    errors
}

/// The error for a format version that this release does not read.
pub(crate) fn version(path: &str, version: Option<u64>) -> Option<InputError> {
    let found = version.filter(|&version| version != u64::from(FORMAT_VERSION))?;
    let text = say!(
        "This is format version {found}, and this release reads version {known}. Open it with a newer fieldroute.",
        found = found,
        known = FORMAT_VERSION,
    );
    Some(InputError::new(path, "version", text))
}

/// What is wrong with `value` for this range, if anything.
pub(crate) fn out_of_range(value: f64, range: RangeInclusive<f64>) -> Option<Message> {
    let exact = |number: f64| match serde_json::Number::from_f64(number) {
        Some(number) => number.to_string().trim_end_matches(".0").to_string(),
        None if number.is_nan() => "NaN".to_string(),
        None => "Infinity".to_string(),
    };
    if !value.is_finite() {
        Some(say!("Found {found}. Write a finite number.", found = exact(value)))
    } else if value < *range.start() {
        Some(say!(
            "{found} is too small. Write {least} or more.",
            found = exact(value),
            least = exact(*range.start())
        ))
    } else if value > *range.end() {
        Some(say!(
            "{found} is too large. Write {most} or less.",
            found = exact(value),
            most = exact(*range.end())
        ))
    } else {
        None
    }
}

type Ids<'a> = BTreeMap<&'a str, usize>;

struct Check<'a> {
    problem: &'a Problem,
    errors: Vec<InputError>,
    /// The list and the index of what is being checked.
    item: Option<(&'static str, usize)>,
}

impl<'a> Check<'a> {
    #[inline(never)]
    fn refuse(&mut self, key: &str, code: &'static str, text: Message) {
        let path =
            self.item.map_or_else(|| key.to_string(), |(list, index)| format!("{list}[{index}].{key}"));
        self.errors.push(InputError::new(path, code, text));
    }

    #[inline(never)]
    fn within(&mut self, key: &str, value: Option<f64>, range: RangeInclusive<f64>) {
        if let Some(text) = value.and_then(|value| out_of_range(value, range)) {
            self.refuse(key, "range", text);
        }
    }

    fn settings(&mut self) {
        let problem = self.problem;
        self.within("detourFactor", problem.detour_factor, 0.001..=1000.0);
        self.within("maxLateMin", problem.max_late_min, LIMIT);
        self.within("minPieceHa", problem.min_piece_ha, LIMIT);
        self.clock_span("hours", problem.hours);
        if let Some(costs) = &problem.costs {
            self.within("costs.perKm", costs.per_km, AMOUNT);
            self.within("costs.waitingPerMin", costs.waiting_per_min, AMOUNT);
            self.within("costs.latePerMin", costs.late_per_min, AMOUNT);
            self.within("costs.delayPerHaDay", costs.delay_per_ha_day, AMOUNT);
            self.within("costs.revenuePerHa", costs.revenue_per_ha, AMOUNT);
        }
        let days = problem.days.unwrap_or(1);
        self.within("days", Some(days.into()), 1.0..=f64::MAX);
        if days > MAX_DAYS {
            self.refuse(
                "days",
                "limit",
                say!("{count} days are over the limit of 60 days. Plan a shorter period.", count = days),
            );
        }
        for (index, &day) in problem.days_off.iter().flatten().enumerate() {
            self.within(&format!("daysOff[{index}]"), Some(day.into()), 1.0..=MAX_DAYS.into());
        }
        if let Some(date) = problem.first_day.as_ref().filter(|date| wording::parse_date(date).is_none()) {
            self.refuse(
                "firstDay",
                "date",
                say!("“{found}” is not a date. Write it as 2026-06-01.", found = date),
            );
        }
    }

    #[inline(never)]
    fn road_table(&mut self, table: Table) {
        let Some(rows) = self.problem.written(table) else { return };
        let (key, places) = (table.key(), self.problem.place_count());
        let has_stations = !self.problem.stations().is_empty();
        let wrong_length = |count: usize| match has_stations {
            true => say!(
                "Found {count} entries. Write {places}: one for each center, then each field, then each station.",
                count = count,
                places = places
            ),
            false => say!(
                "Found {count} entries. Write {places}: one for each center, then one for each field.",
                count = count,
                places = places
            ),
        };
        if rows.len() != places {
            return self.refuse(key, "length", wrong_length(rows.len()));
        }
        for (from, row) in rows.iter().enumerate() {
            if row.len() != places {
                self.refuse(&format!("{key}[{from}]"), "length", wrong_length(row.len()));
            } else if let Some(to) = row.iter().position(|km| !AMOUNT.contains(km)) {
                self.within(&format!("{key}[{from}][{to}]"), Some(row[to]), AMOUNT);
            }
        }
    }

    fn ids(&mut self, list: &'static str, ids: Vec<&'a str>) -> Ids<'a> {
        let mut seen = Ids::new();
        for (index, id) in ids.into_iter().enumerate() {
            self.item = Some((list, index));
            let first = *seen.entry(id).or_insert(index);
            if id.is_empty() {
                self.refuse("id", "empty-id", say!("The id is empty. Give it one."));
            } else if first != index {
                self.duplicate_id(id, list, first);
            }
        }
        seen
    }

    fn duplicate_id(&mut self, id: &str, list: &str, index: usize) {
        let first = format!("{list}[{index}]");
        let text =
            say!("The id {id} is a duplicate of {first}. Give each its own id.", id = id, first = first);
        self.refuse("id", "duplicate-id", text);
    }

    #[inline(never)]
    fn point(&mut self, key: &str, [x, y]: [f64; 2]) {
        let is_globe = self.problem.coordinates == Some(Coordinates::Wgs84);
        if is_globe && (x.abs() > 180.0 || y.abs() > 90.0) {
            let text = say!(
                "[{x}, {y}] is not on the globe. Write the longitude (-180 to 180) first, then the latitude (-90 to 90).",
                x = rounded(x),
                y = rounded(y),
            );
            return self.refuse(key, "range", text);
        }
        for (axis, value) in [x, y].into_iter().enumerate() {
            if let Some(text) = out_of_range(value, -MAX_NUMBER..=MAX_NUMBER) {
                self.refuse(&format!("{key}[{axis}]"), "range", text);
            }
        }
    }

    fn machine(&mut self, machine: &Machine, centers: &Ids, untimed: &[&Field]) {
        if !centers.contains_key(machine.center.as_str()) {
            let text = match nearest_word(&machine.center, centers.keys().copied()) {
                Some(nearest) => say!(
                    "The center {id} is unknown. Add it, or use one that exists, such as {nearest}.",
                    id = machine.center,
                    nearest = nearest
                ),
                None => say!("The center {id} is unknown. Add it.", id = machine.center),
            };
            self.refuse("center", "unknown-center", text);
        }
        self.within("speedKmh", Some(machine.speed_kmh), RATE);
        self.within("startCost", machine.start_cost, AMOUNT);
        self.within("costPerKm", machine.cost_per_km, AMOUNT);
        self.within("costPerHour", machine.cost_per_hour, AMOUNT);
        self.within("overnightCost", machine.overnight_cost, AMOUNT);
        self.within("setupMin", machine.setup_min, AMOUNT);
        self.within("capacityHa", machine.capacity_ha, LIMIT);
        self.within("maxKm", machine.max_km, LIMIT);
        self.within("maxDurationMin", machine.max_duration_min, LIMIT);
        self.within("workRateHaPerH", machine.work_rate_ha_per_h, RATE);
        if machine.work_rate_ha_per_h.is_none()
            && let Some(field) = untimed.iter().find(|field| machine.may_serve(field))
        {
            let text = say!(
                "Field {field} has no durationMin, and machine {machine} has no workRateHaPerH. Give one of the two.",
                field = field.id,
                machine = machine.id,
            );
            self.refuse("workRateHaPerH", "missing-work-rate", text);
        }
        if let Some(shift) = machine.shift {
            self.shift(shift);
        }
        for (index, &times) in machine.breaks.iter().flatten().enumerate() {
            self.clock_span(&format!("breaks[{index}]"), Some(times));
        }
        for (index, outage) in machine.listed_outages().iter().flatten().enumerate() {
            self.within(
                &format!("outages[{index}].unit"),
                outage.unit.map(f64::from),
                1.0..=MAX_UNITS as f64,
            );
            self.within(&format!("outages[{index}].from"), Some(outage.from), AMOUNT);
            self.within(
                &format!("outages[{index}].to"),
                outage.to,
                outage.from..=if outage.in_place { MAX_NUMBER } else { f64::MAX },
            );
            if outage.in_place && outage.to.is_none() {
                let text = say!("An outage in place needs an end. Add to, or remove inPlace.");
                self.refuse(&format!("outages[{index}].to"), "missing-key", text);
            }
        }
    }

    /// Two clock times that hold for each day.
    #[inline(never)]
    fn clock_span(&mut self, key: &str, times: Option<[Minutes; 2]>) {
        let Some([from, to]) = times else { return };
        self.within(&format!("{key}[0]"), Some(from), AMOUNT);
        self.within(&format!("{key}[1]"), Some(to), AMOUNT);
        self.in_order(key, [from, to]);
    }

    fn in_order(&mut self, key: &str, [from, to]: [Minutes; 2]) {
        if (0.0..from).contains(&to) {
            let text = say!(
                "It ends at {end}, before it starts at {start}. Swap them, or add 24 hours to an end after midnight.",
                start = clock::show(from),
                end = clock::show(to),
            );
            self.refuse(key, "window", text);
        }
    }

    fn shift(&mut self, [opens, closes]: [Minutes; 2]) {
        self.within("shift[0]", Some(opens), AMOUNT);
        self.within("shift[1]", Some(closes), LIMIT);
        if closes < opens {
            let text = say!(
                "The shift ends at {end}, before it starts at {start}. Swap them, or add 24 hours for a night shift.",
                start = clock::show(opens),
                end = clock::show(closes),
            );
            self.refuse("shift", "shift", text);
        } else if closes - opens > DAY_MIN && self.problem.days.unwrap_or(1) > 1 {
            self.refuse(
                "shift",
                "shift",
                say!("The shift is longer than a day. Shorten it, or plan a single day."),
            );
        }
    }

    fn field(&mut self, field: &Field, machines: &Ids) {
        self.point("location", field.location);
        if let Some(gate) = field.gate {
            self.point("gate", gate);
        }
        self.within("areaHa", Some(field.area_ha), AMOUNT);
        self.within("durationMin", field.duration_min, AMOUNT);
        self.within("load", field.load, AMOUNT);
        self.within("earliest", field.earliest, AMOUNT);
        self.within("latest", field.latest, LIMIT);
        self.within("maxLateMin", field.max_late_min, LIMIT);
        self.within("finishBy", field.finish_by, LIMIT);
        self.within("minPieceHa", field.min_piece_ha, LIMIT);
        self.within("delayPerHaDay", field.delay_per_ha_day, AMOUNT);
        self.within("revenue", field.revenue, AMOUNT);
        self.clock_span("hours", field.hours);
        if let (Some(earliest), Some(finish_by)) = (field.earliest, field.finish_by)
            && (0.0..earliest).contains(&finish_by)
        {
            let text = say!(
                "Field {field} is to be finished by {finish}, before its window opens at {earliest}. Correct one of them.",
                field = field.id,
                earliest = self.problem.time_text(earliest),
                finish = self.problem.time_text(finish_by),
            );
            self.refuse("finishBy", "window", text);
        }
        if let (Some(earliest), Some(latest)) = (field.earliest, field.latest)
            && latest < earliest
        {
            let text = say!(
                "The window of field {field} closes at {latest}, before it opens at {earliest}. Swap or correct them.",
                field = field.id,
                earliest = self.problem.time_text(earliest),
                latest = self.problem.time_text(latest),
            );
            self.refuse("latest", "window", text);
        }
        if let Some(id) = field.pinned_to.as_ref().filter(|id| !machines.contains_key(id.as_str())) {
            self.refuse(
                "pinnedTo",
                "unknown-machine",
                say!("The machine {id} is unknown. Add it, or remove the pin.", id = id),
            );
        }
    }
}
