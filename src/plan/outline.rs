//! What is read from a given plan: who goes where. Every figure is computed again.

use super::{FieldIx, MachineIx, Plan, Reason};
use crate::model::json::{self, Node, Read};
use crate::model::{InputErrors, Minutes, Problem, limits::MAX_NUMBER, positions, rules};
use std::collections::BTreeMap;

/// The decisions of a plan, without its figures.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outline {
    /// The routes, as they were listed.
    pub routes: Vec<RouteOutline>,
    /// The time that the plan was made from.
    pub now: Option<Minutes>,
    /// The fields that a search found no room for. Pricing alone could not tell them from forgotten ones.
    pub fleet_full: Vec<String>,
}

/// The decisions of one route.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RouteOutline {
    /// The machine's id.
    pub machine: String,
    /// Counted from 1.
    pub unit: u32,
    /// Counted from 1.
    pub day: u32,
    /// When absent, the cheapest is taken.
    pub departure: Option<Minutes>,
    /// The ids of the fields, in driving order.
    pub fields: Vec<String>,
    /// The area of each stop that is a piece, in the order of `fields`. Stops past its end are whole fields.
    pub areas_ha: Vec<Option<f64>>,
    /// Whether it ends at its last stop.
    pub stays_out: bool,
}

impl RouteOutline {
    /// Each stop's field, and its area if it is a piece.
    pub fn stops(&self) -> impl Iterator<Item = (&String, Option<f64>)> {
        self.fields.iter().enumerate().map(|(at, id)| (id, self.areas_ha.get(at).copied().flatten()))
    }

    /// Replaces the stops, keeping `fields` and `areas_ha` in step.
    pub fn set_stops(&mut self, stops: Vec<(String, Option<f64>)>) {
        (self.fields, self.areas_ha) = stops.into_iter().unzip();
        while self.areas_ha.last() == Some(&None) {
            self.areas_ha.pop();
        }
    }
}

impl Outline {
    /// Reads a plan's JSON. Paths in errors start with `plan`.
    pub fn from_json(text: &str) -> Result<Self, InputErrors> {
        json::read_text(text, "plan")
    }
}

impl From<&Plan> for Outline {
    fn from(plan: &Plan) -> Self {
        let routes = plan.routes.iter().map(|route| {
            let mut outline = RouteOutline {
                machine: route.machine.clone(),
                unit: route.unit,
                day: route.day,
                departure: Some(route.departure),
                stays_out: route.stays_out,
                ..RouteOutline::default()
            };
            outline.set_stops(route.stops.iter().map(|stop| (stop.field.clone(), stop.area_ha)).collect());
            outline
        });
        let left_out = plan.unserved.iter().filter(|entry| entry.reason == Reason::FleetFull);
        Self {
            routes: routes.collect(),
            now: plan.now,
            fleet_full: left_out.map(|entry| entry.field.clone()).collect(),
        }
    }
}

impl Read for Outline {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        if let Some(error) = rules::version("", keys.optional("version")) {
            return node.refuse(error.code, error.text);
        }
        let unserved = node.value["unserved"].as_array().into_iter().flatten();
        let left_out = unserved.filter(|entry| entry["reason"] == "fleet-full");
        let fleet_full = left_out.filter_map(|entry| Some(entry["field"].as_str()?.to_string())).collect();
        Some(Self { routes: keys.required("routes"), now: keys.time("now"), fleet_full })
    }
}

impl Read for RouteOutline {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let mut route = Self {
            machine: keys.required("machine"),
            unit: keys.optional("unit").unwrap_or(1),
            day: keys.optional("day").unwrap_or(1),
            departure: keys.time("departure"),
            stays_out: keys.optional("staysOut").unwrap_or(false),
            ..Self::default()
        };
        let stops = keys.required::<Vec<GivenStop>>("stops");
        route.set_stops(stops.into_iter().map(|stop| (stop.field, stop.area.map(|area| area.0))).collect());
        Some(route)
    }
}

#[derive(Default)]
struct GivenStop {
    field: String,
    area: Option<Area>,
}

impl Read for GivenStop {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        Some(Self { field: keys.required("field"), area: keys.optional("areaHa") })
    }
}

struct Area(f64);

impl Read for Area {
    fn read(node: &Node) -> Option<Self> {
        let area_ha = f64::read(node)?;
        rules::out_of_range(area_ha, 0.0..=MAX_NUMBER)
            .map_or(Some(Self(area_ha)), |text| node.refuse("range", text))
    }
}

/// Finds a problem's fields and machines by id.
pub struct Ids<'a> {
    fields: BTreeMap<&'a str, usize>,
    machines: BTreeMap<&'a str, usize>,
}

impl<'a> Ids<'a> {
    /// Indexes a valid problem.
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            fields: positions(&mut problem.fields.iter().map(|field| field.id.as_str())),
            machines: positions(&mut problem.machines.iter().map(|machine| machine.id.as_str())),
        }
    }

    /// The field with this id.
    pub fn field(&self, id: &str) -> Option<FieldIx> {
        self.fields.get(id).map(|&index| FieldIx(index as u32))
    }

    /// The machine with this id.
    pub fn machine(&self, id: &str) -> Option<MachineIx> {
        self.machines.get(id).map(|&index| MachineIx(index as u32))
    }
}
