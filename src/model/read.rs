//! Reads a problem from JSON.

use super::json::{self, Node, Read, Span, Time};
use super::*;
use serde_json::Value;

impl Problem {
    /// Reads and validates a problem, reporting every error.
    pub fn from_json(text: &str) -> Result<Self, InputErrors> {
        Self::from_value(&json::parse(text)?)
    }

    /// Reads and validates a problem that is already parsed.
    pub fn from_value(value: &Value) -> Result<Self, InputErrors> {
        // A newer format or an oversized list is the one thing to say; the rest would be noise.
        let length = |key| value.get(key).and_then(Value::as_array).map_or(0, Vec::len);
        let mut refusals = rules::sizes(length("fields"), length("centers"), length("machines"));
        refusals.extend(rules::version("version", value.get("version").and_then(Value::as_u64)));
        InputErrors::or(refusals, ())?;

        let (problem, mut errors) = json::read::<Self>(value, "");
        // What could not be read stands at its default, which must not be blamed a second time.
        let unread = positions(&mut errors.iter().map(|error| error.path.as_str()));
        let was_read = |error: &InputError| {
            let path = &error.path;
            // Recorded work is measured against its field's area.
            let area = path.strip_suffix("worked").map(|field| format!("{field}areaHa"));
            !unread.contains_key(path.as_str())
                && !area.is_some_and(|area| unread.contains_key(area.as_str()))
                && !path
                    .match_indices(['.', '['])
                    .any(|(end, _)| path.get(..end).is_some_and(|owner| unread.contains_key(owner)))
        };
        let mut broken = problem.validate();
        broken.retain(was_read);
        errors.append(&mut broken);
        InputErrors::or(errors, problem)
    }
}

impl<'de> serde::Deserialize<'de> for Problem {
    fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Self::from_value(&Value::deserialize(input)?).map_err(serde::de::Error::custom)
    }
}

impl Read for Problem {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let problem = Self {
            version: keys.optional("version"),
            name: keys.optional("name"),
            coordinates: keys.optional("coordinates"),
            detour_factor: keys.optional("detourFactor"),
            distances_km: road_table(&mut keys, Table::Km),
            durations_min: road_table(&mut keys, Table::Minutes),
            shared_tables: SharedTables::default(),
            days: keys.optional("days"),
            days_off: keys.optional("daysOff"),
            max_late_min: keys.optional("maxLateMin"),
            min_piece_ha: keys.optional("minPieceHa"),
            hours: keys.span("hours"),
            costs: keys.optional("costs"),
            currency: keys.optional("currency"),
            first_day: keys.optional("firstDay"),
            area_unit: keys.optional("areaUnit"),
            centers: keys.required("centers"),
            machines: keys.optional("machines").unwrap_or_default(),
            fields: keys.optional("fields").unwrap_or_default(),
            stations: keys.optional("stations"),
            meta: keys.optional("meta"),
        };
        keys.refuse_other_keys();
        Some(problem)
    }
}

#[inline(never)]
fn road_table(keys: &mut json::Object, table: Table) -> Option<Vec<Vec<f64>>> {
    keys.optional::<Vec<RoadRow>>(table.key()).map(|rows| rows.into_iter().map(|row| row.0).collect())
}

/// A row of a road table. It gets one error at most, since a table has millions of entries.
#[derive(Default)]
struct RoadRow(Vec<f64>);

impl Read for RoadRow {
    fn read(node: &Node) -> Option<Self> {
        let Some(entries) = node.value.as_array() else { return Vec::read(node).map(Self) };
        let read =
            |(index, entry): (usize, &Value)| entry.as_f64().or_else(|| f64::read(&node.item(index, entry)));
        let row: Option<Vec<f64>> = entries.iter().enumerate().map(read).collect();
        Some(Self(row.unwrap_or_else(|| vec![0.0; entries.len()])))
    }
}

impl Read for Costs {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let costs = Self {
            per_km: keys.optional("perKm"),
            waiting_per_min: keys.optional("waitingPerMin"),
            late_per_min: keys.optional("latePerMin"),
            delay_per_ha_day: keys.optional("delayPerHaDay"),
            revenue_per_ha: keys.optional("revenuePerHa"),
            name: keys.optional("name"),
            meta: keys.optional("meta"),
        };
        keys.refuse_other_keys();
        Some(costs)
    }
}

impl Read for Center {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let center = Self {
            id: keys.required("id"),
            name: keys.optional("name"),
            location: keys.required("location"),
            meta: keys.optional("meta"),
        };
        keys.refuse_other_keys();
        Some(center)
    }
}

impl Read for Machine {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let mut machine = Self {
            id: keys.required("id"),
            name: keys.optional("name"),
            center: keys.required("center"),
            count: keys.optional("count"),
            speed_kmh: keys.required("speedKmh"),
            start_cost: keys.optional("startCost"),
            cost_per_km: keys.optional("costPerKm"),
            cost_per_hour: keys.optional("costPerHour"),
            overnight_cost: keys.optional("overnightCost"),
            capacity_ha: keys.optional("capacityHa"),
            max_km: keys.optional("maxKm"),
            max_duration_min: keys.optional("maxDurationMin"),
            shift: keys.span("shift"),
            breaks: keys
                .optional::<Vec<Span>>("breaks")
                .map(|all| all.into_iter().map(|span| span.0).collect()),
            setup_min: keys.optional("setupMin"),
            tank: keys.optional("tank"),
            refill_min: keys.optional("refillMin"),
            refill_at: keys.optional("refillAt"),
            operations: keys.optional("operations"),
            work_rate_ha_per_h: keys.optional("workRateHaPerH"),
            meta: keys.optional("meta"),
            ..Self::default()
        };
        machine.set_outages(keys.optional("outages"));
        keys.refuse_other_keys();
        Some(machine)
    }
}

impl Read for ListedOutage {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let outage = Self {
            unit: keys.optional("unit"),
            from: keys.required::<Time>("from").0,
            to: keys.time("to"),
            in_place: keys.optional("inPlace").unwrap_or(false),
        };
        keys.refuse_other_keys();
        Some(outage)
    }
}

impl Read for Field {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let field = Self {
            id: keys.required("id"),
            name: keys.optional("name"),
            location: keys.required("location"),
            gate: keys.optional("gate"),
            area_ha: keys.required("areaHa"),
            duration_min: keys.optional("durationMin"),
            load: keys.optional("load"),
            after: keys.optional("after"),
            earliest: keys.time("earliest"),
            latest: keys.time("latest"),
            finish_by: keys.time("finishBy"),
            max_late_min: keys.optional("maxLateMin"),
            hours: keys.span("hours"),
            min_piece_ha: keys.optional("minPieceHa"),
            delay_per_ha_day: keys.optional("delayPerHaDay"),
            revenue: keys.optional("revenue"),
            required: keys.optional("required"),
            operation: keys.optional("operation"),
            pinned_to: keys.optional("pinnedTo"),
            status: keys.optional("status"),
            worked: keys.optional("worked"),
            contact: keys.optional("contact"),
            phone: keys.optional("phone"),
            note: keys.optional("note"),
            boundary: keys.optional("boundary"),
            meta: keys.optional("meta"),
        };
        keys.refuse_other_keys();
        Some(field)
    }
}

impl Read for After {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let after = Self {
            field: keys.required("field"),
            min_lag_min: keys.optional("minLagMin"),
            max_lag_min: keys.optional("maxLagMin"),
        };
        keys.refuse_other_keys();
        Some(after)
    }
}

impl Read for Coordinates {
    fn read(node: &Node) -> Option<Self> {
        node.choice(&[("planar", Self::Planar), ("wgs84", Self::Wgs84)])
    }
}

impl Read for AreaUnit {
    fn read(node: &Node) -> Option<Self> {
        node.choice(&[("ha", Self::Ha), ("mu", Self::Mu), ("acre", Self::Acre)])
    }
}

impl Read for Status {
    fn read(node: &Node) -> Option<Self> {
        node.choice(&[
            ("ordered", Self::Ordered),
            ("planned", Self::Planned),
            ("underWay", Self::UnderWay),
            ("done", Self::Done),
            ("cancelled", Self::Cancelled),
        ])
    }
}
