//! The plan for maps and navigation devices.

use super::{
    Export,
    wording::{self, time_of_day},
};
use crate::say;
use crate::{
    files::{Finding, place::Point},
    geometry,
    model::{Coordinates, Field},
    plan::Route,
};
use serde_json::{Value, json};

fn feature(geometry: &str, coordinates: Value, mut properties: Value) -> Value {
    properties.as_object_mut().into_iter().for_each(|all| all.retain(|_, value| !value.is_null()));
    json!({"type": "Feature", "geometry": {"type": geometry, "coordinates": coordinates}, "properties": properties})
}

/// Lines on the roads are made from OpenStreetMap, whose licence asks for this.
const CREDIT: &str = "Roads © OpenStreetMap contributors, https://www.openstreetmap.org/copyright";

impl Export<'_> {
    fn line_of(&self, route: &Route) -> Option<&Vec<Point>> {
        let mut lines = self.options.lines.iter().filter(|own| own.line.len() >= 2);
        let own =
            lines.find(|own| (&own.machine, own.unit, own.day) == (&route.machine, route.unit, route.day));
        own.map(|own| &own.line)
    }

    fn credit(&self) -> Option<&str> {
        self.plan.routes.iter().any(|route| self.line_of(route).is_some()).then_some(CREDIT)
    }

    /// Each feature's `kind` says what it is.
    pub(super) fn geojson(&self) -> Value {
        let mut features = Vec::new();
        for mut cell in geometry::partition(self.problem).cells {
            cell.polygon.extend(cell.polygon.first().copied());
            features.push(feature(
                "Polygon",
                json!([cell.polygon]),
                json!({"kind": "cell", "center": cell.center}),
            ));
        }
        for route in &self.plan.routes {
            let home = self.center(route).map(|center| center.location);
            let start = self.first_place(route).map(Field::entrance).or(home);
            let stops = self.stops(route).flat_map(|(stop, field)| {
                self.place_before(stop).map(|place| place.location).into_iter().chain([field.entrance()])
            });
            let line: Vec<_> =
                start.into_iter().chain(stops).chain(home.filter(|_| !route.stays_out)).collect();
            let properties = json!({
                "kind": "route", "machine": route.machine, "unit": route.unit, "day": route.day, "center": route.center,
                "departure": route.departure, "return": route.back, "km": route.km, "areaHa": route.area_ha,
                "cost": route.cost, "from": route.from, "staysOut": route.stays_out.then_some(true),
                "pauses": Some(&route.pauses).filter(|pauses| !pauses.is_empty()),
            });
            features.push(feature("LineString", json!(self.line_of(route).unwrap_or(&line)), properties));
        }
        for (kind, places) in
            [("center", self.problem.centers.as_slice()), ("station", self.problem.stations())]
        {
            for place in places {
                let properties = json!({"kind": kind, "id": place.id, "name": place.name});
                features.push(feature("Point", json!(place.location), properties));
            }
        }
        for route in &self.plan.routes {
            for ((stop, field), position) in self.stops(route).zip(1..) {
                if let Some((refill, place)) = self.refill(stop) {
                    let properties = json!({
                        "kind": "refill", "station": place.id, "name": place.name, "machine": route.machine, "unit": route.unit,
                        "day": route.day, "beforeStop": position, "arrival": refill.arrival, "end": refill.end,
                        "amount": refill.amount,
                    });
                    features.push(feature("Point", json!(place.location), properties));
                }
                let properties = json!({
                    "kind": "stop", "id": field.id, "name": field.name, "areaHa": stop.area_ha.unwrap_or(field.area_ha),
                    "fieldAreaHa": stop.area_ha.and(Some(field.area_ha)), "machine": route.machine,
                    "unit": route.unit, "day": route.day, "stop": position, "arrival": stop.arrival, "start": stop.start,
                    "end": stop.end, "lateMin": stop.late_min, "operation": field.operation,
                    "after": field.after.as_ref().map(|after| &after.field), "readyAt": stop.ready_at,
                });
                features.push(feature("Point", json!(field.location), properties));
            }
        }
        for (entry, field) in
            self.plan.unserved.iter().filter_map(|entry| Some((entry, self.field(&entry.field)?)))
        {
            let properties = json!({
                "kind": "unserved", "id": field.id, "name": field.name, "areaHa": field.area_ha, "reason": entry.reason,
                "revenue": self.problem.revenue_of(field), "operation": field.operation,
                "after": field.after.as_ref().map(|after| &after.field),
            });
            features.push(feature("Point", json!(field.location), properties));
        }
        let mut map = json!({"type": "FeatureCollection", "features": features});
        if self.has_cost_parts {
            map["cost"] = json!(self.plan.cost);
        }
        if let Some(credit) = self.credit() {
            map["attribution"] = json!(credit);
        }
        map
    }

    /// GPX 1.1. Some devices follow routes and others list only waypoints, so each stop and refill is both.
    /// A route's way on the roads is a track.
    pub(super) fn gpx(&self) -> Result<String, Finding> {
        if self.problem.coordinates != Some(Coordinates::Wgs84) {
            return Err(Finding::new(
                "planar",
                say!("GPX needs longitudes and latitudes, but this problem lies on a plane."),
            ));
        }
        let (mut waypoints, mut routes, mut tracks) = (String::new(), String::new(), String::new());
        for route in &self.plan.routes {
            let day = self.options.pick(["day {}", "第{}天"]).replace("{}", &route.day.to_string());
            let title = format!("<name>{} #{}, {day}</name>", escaped(self.machine_name(route)), route.unit);
            routes += &format!("<rte>{title}\n");
            if let Some(line) = self.line_of(route) {
                let points: String =
                    line.iter().map(|[lon, lat]| format!("<trkpt lat=\"{lat}\" lon=\"{lon}\"/>\n")).collect();
                tracks += &format!("<trk>{title}<trkseg>\n{points}</trkseg></trk>\n");
            }
            let home = |time| {
                self.center(route).map(|center| {
                    point("rtept", center.location, self.center_name(route), &time_of_day(route, time))
                })
            };
            if let Some(pauses) = wording::pauses(route, route.departure..route.back) {
                routes += &format!("<desc>{} {pauses}</desc>\n", self.options.pick(wording::PAUSES));
            }
            let departure = time_of_day(route, route.departure);
            let start = self
                .first_place(route)
                .map(|field| point("rtept", field.entrance(), wording::name(field), &departure));
            routes.extend(start.or_else(|| home(route.departure)));
            for ((stop, field), position) in self.stops(route).zip(1..) {
                let name = format!("{position}. {}", wording::name(field));
                let times =
                    Some(format!("{}–{}", time_of_day(route, stop.start), time_of_day(route, stop.end)));
                let (piece, night, after) =
                    (self.piece(stop, field), self.night_after(route, position), self.after(field));
                let details = [
                    &times,
                    &piece,
                    &night,
                    &field.operation,
                    &after,
                    &field.contact,
                    &field.phone,
                    &field.note,
                ]
                .into_iter()
                .flatten();
                let details = details.map(String::as_str).collect::<Vec<_>>().join(", ");
                if let Some((refill, place)) = self.refill(stop) {
                    let name = format!("{}, {}", self.refill_text(refill), wording::place_name(place));
                    let times = [refill.arrival, refill.end].map(|time| time_of_day(route, time)).join("–");
                    waypoints += &point("wpt", place.location, &name, &times);
                    routes += &point("rtept", place.location, &name, &times);
                } else {
                    routes.extend(stop.refill.as_ref().and_then(|stay| home(stay.end)));
                }
                waypoints += &point("wpt", field.entrance(), &name, &details);
                routes += &point("rtept", field.entrance(), &name, &details);
            }
            routes.extend(home(route.back).filter(|_| !route.stays_out));
            routes += "</rte>\n";
        }
        for station in self.problem.stations() {
            let (name, kind) = (wording::place_name(station), self.options.pick(["Station", "补给点"]));
            waypoints += &point("wpt", station.location, name, kind);
        }
        let credit =
            self.credit().map_or(String::new(), |text| format!("<metadata><desc>{text}</desc></metadata>\n"));
        Ok(format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
             <gpx version=\"1.1\" creator=\"fieldroute\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n\
             {credit}{waypoints}{routes}{tracks}</gpx>\n"
        ))
    }
}

fn point(tag: &str, [longitude, latitude]: Point, name: &str, details: &str) -> String {
    format!(
        "<{tag} lat=\"{latitude}\" lon=\"{longitude}\"><name>{}</name><desc>{}</desc></{tag}>\n",
        escaped(name),
        escaped(details)
    )
}

/// XML has no way to write most control characters.
pub(super) fn escaped(text: &str) -> String {
    let text =
        text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
