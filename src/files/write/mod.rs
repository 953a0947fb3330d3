//! Plans and problems as files for other programs.

mod isoxml;
mod map;
mod problem;
mod schedule;
mod sheet;
mod wording;
mod work;

pub use problem::{export_problem, template};

use super::{DecimalMark, Finding};
use crate::say;
use crate::{
    model::{Center, Field, Machine, Problem, Status},
    plan::{self, Ids, Outline, Plan, Refill, Route, Stop},
};
use serde::Deserialize;
use std::collections::BTreeMap;

/// A kind of file that a plan can become.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum PlanFormat {
    /// The schedule, the routes and the unserved fields, each on a sheet.
    Xlsx,
    /// The schedule, with the unserved fields at its end.
    Csv,
    /// Routes, cells, centers, stations, refills and fields.
    Geojson,
    /// Routes and their stops, for a navigation device.
    Gpx,
    /// An xlsx workbook of the work that has ended by the plan's `now`, stop by stop and by farmer.
    Work,
    /// The first sheet of that, as CSV.
    #[serde(rename = "work-csv")]
    WorkCsv,
}

/// What to write, and for whom.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase", default, deny_unknown_fields)]
pub struct ExportOptions {
    /// Of headers and sheet names: `en` (the default) or `zh`.
    pub language: Option<String>,
    /// For CSV. With `comma`, semicolons part the cells, as Excel expects where numbers are written so.
    pub decimal: Option<DecimalMark>,
    /// Only the routes of the machine with this id.
    pub machine: Option<String>,
    /// Only the routes of this unit.
    pub unit: Option<u32>,
    /// Only the routes of this day.
    pub day: Option<u32>,
    /// By a field's id, why it is unserved, in place of the English sentence.
    #[cfg_attr(feature = "wasm", tsify(type = "Record<string, string>"))]
    pub reasons: BTreeMap<String, String>,
    /// For GeoJSON and GPX: the routes' ways on the roads. A route without one goes straight from stop to stop.
    pub lines: Vec<RouteLine>,
}

/// The way that a route takes.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct RouteLine {
    /// The machine's id.
    pub machine: String,
    /// Counted from 1.
    pub unit: u32,
    /// Counted from 1.
    pub day: u32,
    /// From its start to its end.
    pub line: Vec<[f64; 2]>,
}

impl ExportOptions {
    /// One of an English and a Chinese text.
    fn pick(&self, texts: [&'static str; 2]) -> &'static str {
        texts[usize::from(self.language.as_deref().is_some_and(|language| language.starts_with("zh")))]
    }
}

/// Writes a plan of a valid problem. Its figures are computed afresh, so an edited plan comes out right.
pub fn export_plan(
    problem: &Problem,
    outline: &Outline,
    format: PlanFormat,
    options: &ExportOptions,
) -> Result<Vec<u8>, Finding> {
    write(problem, outline, options, |export| match format {
        PlanFormat::Xlsx => sheet::to_xlsx(&export.sheets()),
        PlanFormat::Csv => sheet::to_csv(&export.schedule_with_unserved(), options.decimal),
        PlanFormat::Work => sheet::to_xlsx(&export.work_sheets()),
        PlanFormat::WorkCsv => sheet::to_csv(&export.work_sheets()[0], options.decimal),
        PlanFormat::Geojson => Ok(export.geojson().to_string().into_bytes()),
        PlanFormat::Gpx => export.gpx().map(String::into_bytes),
    })
}

/// Writes the stops that have not ended as ISOXML tasks with their boundaries: a zip of `TASKDATA/TASKDATA.XML`.
pub fn export_isoxml(
    problem: &Problem,
    outline: &Outline,
    options: &ExportOptions,
) -> Result<Vec<u8>, Finding> {
    write(problem, outline, options, |export| export.isoxml())
}

/// Gives the routes that the options choose to `format`.
fn write(
    problem: &Problem,
    outline: &Outline,
    options: &ExportOptions,
    format: impl FnOnce(&Export) -> Result<Vec<u8>, Finding>,
) -> Result<Vec<u8>, Finding> {
    let plan::Evaluation { mut plan, violations } = plan::evaluate(problem, outline);
    if let Some(unknown) =
        violations.into_iter().find(|found| matches!(found.code, "unknown-field" | "unknown-machine"))
    {
        return Err(Finding::new(unknown.code, unknown.text).in_table(&format!("plan.{}", unknown.path)));
    }
    let is_whole = options.machine.is_none() && options.unit.is_none() && options.day.is_none();
    if !is_whole {
        plan.unserved.clear();
        plan.routes.retain(|route| {
            options.machine.as_ref().is_none_or(|id| *id == route.machine)
                && options.unit.is_none_or(|unit| unit == route.unit)
                && options.day.is_none_or(|day| day == route.day)
        });
        if plan.routes.is_empty() {
            return Err(Finding::new(
                "option",
                say!("The plan has no route for that machine, unit and day."),
            ));
        }
    }
    plan.routes.sort_by_key(|route| route.day);
    let has_cost_parts = is_whole && plan.cost.hours.is_some();
    let has_loads = problem.fields.iter().any(|field| field.load.is_some());
    format(&Export { problem, plan: &plan, options, ids: Ids::new(problem), has_cost_parts, has_loads })
}

/// A plan, with the things that its ids stand for.
struct Export<'a> {
    problem: &'a Problem,
    plan: &'a Plan,
    options: &'a ExportOptions,
    ids: Ids<'a>,
    /// Whether to write the plan's cost by part: it is the whole plan of a season.
    has_cost_parts: bool,
    /// If no field has a load, a tank holds hectares.
    has_loads: bool,
}

impl Export<'_> {
    fn field(&self, id: &str) -> Option<&Field> {
        self.ids.field(id).map(|index| &self.problem.fields[index])
    }

    fn machine(&self, route: &Route) -> Option<&Machine> {
        self.ids.machine(&route.machine).map(|index| &self.problem.machines[index])
    }

    fn center(&self, route: &Route) -> Option<&Center> {
        self.problem.centers.iter().find(|center| center.id == route.center)
    }

    fn stops<'r>(&'r self, route: &'r Route) -> impl Iterator<Item = (&'r Stop, &'r Field)> {
        route.stops.iter().filter_map(|stop| Some((stop, self.field(&stop.field)?)))
    }

    /// The center or the station that a route passes on its way to a stop.
    fn place_before(&self, stop: &Stop) -> Option<&Center> {
        let id = &stop.refill.as_ref()?.station;
        self.problem.refill_places().map(|found| found.0).find(|place| place.id == *id)
    }

    /// The same, if the route refills there and does not stay.
    fn refill<'r>(&'r self, stop: &'r Stop) -> Option<(&'r Refill, &'r Center)> {
        stop.refill.as_ref().filter(|refill| !refill.stay).zip(self.place_before(stop))
    }

    /// Without a clock, only what is recorded or marked done has.
    fn has_ended(&self, stop: &Stop, field: &Field) -> bool {
        match self.plan.now {
            Some(now) => stop.end <= now && (stop.recorded || stop.start < now),
            None => stop.recorded || field.status == Some(Status::Done),
        }
    }

    /// The field that it starts at, after a night there.
    fn first_place(&self, route: &Route) -> Option<&Field> {
        self.field(route.from.as_ref()?)
    }

    fn machine_name<'r>(&'r self, route: &'r Route) -> &'r str {
        self.machine(route).and_then(|machine| machine.name.as_deref()).unwrap_or(&route.machine)
    }

    fn center_name<'r>(&'r self, route: &'r Route) -> &'r str {
        self.center(route).and_then(|center| center.name.as_deref()).unwrap_or(&route.center)
    }
}
