//! What is read from a given plan: who goes where, and when they did. Every other figure is computed again.

use super::{FieldIx, MachineIx, Plan, Reason, Route, StationIx};
use crate::model::json::{self, Node, Read};
use crate::model::{InputErrors, Machine, Minutes, Problem, limits::MAX_NUMBER, positions, rules};
use serde_json::Value;
use std::collections::BTreeMap;

/// The reasons that strict regions can give a field that other centers could serve.
const REGIONAL: [(&str, Reason); 4] =
    [("region", Reason::Region), ("area", Reason::Area), ("reach", Reason::Reach), ("time", Reason::Time)];

/// The decisions of a plan, without its figures.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outline {
    /// The routes, as they were listed.
    pub routes: Vec<RouteOutline>,
    /// The time that the plan was made from.
    pub now: Option<Minutes>,
    /// The fields that a search found no room for. Pricing alone could not tell them from forgotten ones.
    pub fleet_full: Vec<String>,
    /// The fields left out for a reason that may hold only under strict regions, which pricing knows nothing of.
    pub ruled_out: Vec<(String, Reason)>,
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
    /// What else is known of each stop. One that is not at the place of its field in `fields` is ignored.
    pub details: Vec<StopOutline>,
    /// Whether it ends at its last stop.
    pub stays_out: bool,
    /// When it stands still, each as `[from, to]`.
    pub pauses: Vec<[Minutes; 2]>,
}

/// The decisions of one stop.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StopOutline {
    /// The field's id.
    pub field: String,
    /// The area of this piece. Absent: the whole field.
    pub area_ha: Option<f64>,
    /// Its arrival, start and end. Those before the plan's `now` have happened.
    pub times: Option<[Minutes; 3]>,
    /// The id of the station or center that the unit passes through on its way here, and when it leaves that.
    pub refill: Option<(String, Option<Minutes>)>,
    /// That is a stay at its center, even if it has a tank.
    pub is_stay: bool,
    /// It came from the field's `worked`, and has happened only as long as it is there.
    pub is_recorded: bool,
    /// It is still to come, whatever the clock says, and its route's refills are to be placed anew.
    pub is_ahead: bool,
}

impl StopOutline {
    /// Whether the unit stays at its center on the way here, and else where it refills.
    pub(super) fn way(&self, machine: &Machine, ids: &Ids) -> (bool, Option<StationIx>) {
        let Some((id, _)) = &self.refill else { return (false, None) };
        let is_stay = self.is_stay || machine.tank.is_none();
        (
            is_stay,
            ids.refill_places.get(id.as_str()).filter(|_| !is_stay).map(|&place| StationIx(place as u16)),
        )
    }
}

impl RouteOutline {
    /// In driving order.
    pub fn stops(&self) -> Vec<StopOutline> {
        let stop = |(at, field): (usize, &String)| {
            let known = self.details.get(at).filter(|stop| stop.field == *field).cloned();
            known.unwrap_or_else(|| StopOutline { field: field.clone(), ..StopOutline::default() })
        };
        self.fields.iter().enumerate().map(stop).collect()
    }

    /// Replaces the stops, keeping `fields` and `details` in step.
    pub fn set_stops(&mut self, stops: Vec<StopOutline>) {
        self.fields = stops.iter().map(|stop| stop.field.clone()).collect();
        self.details = stops;
    }
}

impl Outline {
    /// Reads a plan's JSON. Paths in errors start with `plan`.
    pub fn from_json(text: &str) -> Result<Self, InputErrors> {
        json::read_text(text, "plan")
    }
}

impl From<&Route> for RouteOutline {
    fn from(route: &Route) -> Self {
        let mut outline = Self {
            machine: route.machine.clone(),
            unit: route.unit,
            day: route.day,
            departure: Some(route.departure),
            stays_out: route.stays_out,
            pauses: route.pauses.clone(),
            ..Self::default()
        };
        let stops = route.stops.iter().map(|stop| StopOutline {
            field: stop.field.clone(),
            area_ha: stop.area_ha,
            times: Some([stop.arrival, stop.start, stop.end]),
            refill: stop.refill.as_ref().map(|refill| (refill.station.clone(), Some(refill.end))),
            is_stay: stop.refill.as_ref().is_some_and(|refill| refill.stay),
            is_recorded: stop.recorded,
            is_ahead: false,
        });
        outline.set_stops(stops.collect());
        outline
    }
}

impl From<&Plan> for Outline {
    fn from(plan: &Plan) -> Self {
        let routes = plan.routes.iter().map(RouteOutline::from).collect();
        let mut outline = Self { routes, now: plan.now, ..Self::default() };
        for entry in &plan.unserved {
            if entry.reason == Reason::FleetFull {
                outline.fleet_full.push(entry.field.clone());
            } else if REGIONAL.iter().any(|&(_, reason)| reason == entry.reason) {
                outline.ruled_out.push((entry.field.clone(), entry.reason));
            }
        }
        outline
    }
}

impl Read for Outline {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        if let Some(error) = rules::version("", keys.optional("version")) {
            return node.refuse(error.code, error.text);
        }
        let mut outline = Self { routes: keys.required("routes"), now: keys.time("now"), ..Self::default() };
        for entry in items(&node.value["unserved"]) {
            let Some(field) = entry["field"].as_str() else { continue };
            if entry["reason"] == "fleet-full" {
                outline.fleet_full.push(field.to_string());
            } else if let Some(&(_, reason)) = REGIONAL.iter().find(|(name, _)| entry["reason"] == *name) {
                outline.ruled_out.push((field.to_string(), reason));
            }
        }
        Some(outline)
    }
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

impl Read for RouteOutline {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let pause = |pause: &Value| Some([pause[0].as_f64()?, pause[1].as_f64()?]);
        let mut route = Self {
            machine: keys.required("machine"),
            unit: keys.optional("unit").unwrap_or(1),
            day: keys.optional("day").unwrap_or(1),
            departure: keys.time("departure"),
            stays_out: keys.optional("staysOut").unwrap_or(false),
            pauses: items(&node.value["pauses"]).iter().filter_map(pause).collect(),
            ..Self::default()
        };
        route.set_stops(keys.required("stops"));
        Some(route)
    }
}

impl Read for StopOutline {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        // A plan written by hand need not have times, so they are taken only as a plan writes them.
        let time = |key| node.value[key].as_f64();
        Some(Self {
            field: keys.required("field"),
            area_ha: keys.optional("areaHa").map(|Area(area_ha)| area_ha),
            times: time("arrival").and_then(|arrival| Some([arrival, time("start")?, time("end")?])),
            refill: keys.optional("refill").map(|GivenRefill(station, end)| (station, end)),
            is_stay: node.value["refill"]["stay"] == true,
            is_recorded: keys.optional("recorded").unwrap_or(false),
            is_ahead: false,
        })
    }
}

struct GivenRefill(String, Option<Minutes>);

impl Read for GivenRefill {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        Some(Self(keys.required("station"), keys.time("end")))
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

/// The places of the centers and stations, by id.
pub(super) fn refill_places(problem: &Problem) -> BTreeMap<&str, usize> {
    let mut places = BTreeMap::new();
    problem
        .refill_places()
        .for_each(|(station, place)| _ = places.entry(station.id.as_str()).or_insert(place));
    places
}

/// Finds a problem's fields and machines by id.
pub struct Ids<'a> {
    fields: BTreeMap<&'a str, usize>,
    machines: BTreeMap<&'a str, usize>,
    refill_places: BTreeMap<&'a str, usize>,
}

impl<'a> Ids<'a> {
    /// Indexes a valid problem.
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            fields: positions(&mut problem.fields.iter().map(|field| field.id.as_str())),
            machines: positions(&mut problem.machines.iter().map(|machine| machine.id.as_str())),
            refill_places: refill_places(problem),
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
