//! Planned stops as ISOXML tasks (ISO 11783-10, version 4.3), for a tractor's terminal.
//!
//! The standard names attributes by letters. An id is an element's name and a number.

use super::{Export, map::escaped, wording};
use crate::{
    files::{
        Finding,
        place::{Point, Shape},
        value::{Day, decimals},
    },
    model::{Coordinates, DAY_MIN, Field, Minutes},
    plan::{Route, Stop},
    say,
};
use std::{
    collections::BTreeMap,
    io::{Cursor, Write},
};
use zip::{ZipWriter, write::SimpleFileOptions};

/// The most letters in a name, and in a phone number.
const NAME_LETTERS: usize = 32;
const PHONE_LETTERS: usize = 20;

/// The elements that tasks refer to, each written once.
#[derive(Default)]
struct Elements {
    /// By an element's name: the ids by what tells its elements apart, and their text.
    kinds: BTreeMap<&'static str, (BTreeMap<String, String>, String)>,
}

impl Elements {
    /// The id of the element with this key. `rest` gives what follows the id in a new one.
    fn id(&mut self, name: &'static str, key: &str, rest: impl FnOnce() -> String) -> String {
        let (ids, text) = self.kinds.entry(name).or_default();
        let id = format!("{name}{}", ids.len() + 1);
        let add = || {
            *text += &format!("<{name} A=\"{id}\"{}\n", rest());
            id
        };
        ids.entry(key.to_string()).or_insert_with(add).clone()
    }

    fn named(&mut self, element: &'static str, name: &str) -> String {
        self.id(element, name, || format!("{}/>", text("B", name, NAME_LETTERS)))
    }
}

impl Export<'_> {
    /// A zip to unpack onto a USB stick.
    pub(super) fn isoxml(&self) -> Result<Vec<u8>, Finding> {
        if self.problem.coordinates != Some(Coordinates::Wgs84) {
            let text = say!("ISOXML needs longitudes and latitudes, but this problem lies on a plane.");
            return Err(Finding::new("planar", text));
        }
        let stops = self
            .plan
            .routes
            .iter()
            .flat_map(|route| self.stops(route).map(move |(stop, field)| (route, stop, field)));
        let stops: Vec<_> = stops.filter(|(_, stop, field)| !self.has_ended(stop, field)).collect();
        if stops.is_empty() {
            return Err(Finding::new("empty", say!("These routes have no work left to do.")));
        }
        let mut elements = Elements::default();
        // Terminals list tasks by name, so the number in front keeps their order.
        let digits = stops.len().to_string().len();
        for (&(route, stop, field), number) in stops.iter().zip(1..) {
            self.add_task(&mut elements, &format!("{number:0digits$}"), route, stop, field);
        }
        let body: String = elements.kinds.into_values().map(|kind| kind.1).collect();
        let xml = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
             <ISO11783_TaskData VersionMajor=\"4\" VersionMinor=\"3\" ManagementSoftwareManufacturer=\"fieldroute\" \
             ManagementSoftwareVersion=\"{}\" DataTransferOrigin=\"1\">\n{body}</ISO11783_TaskData>\n",
            env!("CARGO_PKG_VERSION")
        );
        zipped("TASKDATA/TASKDATA.XML", &xml).map_err(|cause| {
            Finding::new("export", say!("The file could not be written: {cause}", cause = cause))
        })
    }

    fn add_task(&self, elements: &mut Elements, number: &str, route: &Route, stop: &Stop, field: &Field) {
        // Some terminals show only tasks that have a customer and a farm.
        let contact = field.contact.as_deref().filter(|name| !name.trim().is_empty()).unwrap_or("-");
        let name = text("B", contact, NAME_LETTERS);
        // A number that was cut short would be another number.
        let phone = field.phone.as_deref().filter(|phone| phone.chars().count() <= PHONE_LETTERS);
        let phone = phone.map_or(String::new(), |phone| text("J", phone, PHONE_LETTERS));
        let customer = elements.id("CTR", &format!("{contact}{phone}"), || format!("{name}{phone}/>"));
        let farm = elements.id("FRM", &customer, || format!("{name} I=\"{customer}\"/>"));
        let parcel = self.parcel(field);
        let partfield = elements.id("PFD", &parcel.id, || {
            let field = parcel;
            let (code, name) =
                (text("B", &field.id, NAME_LETTERS), text("C", wording::name(field), NAME_LETTERS));
            let square_metres = ((field.area_ha * 10_000.0).round() as u32).min(u32::MAX - 1);
            format!(
                "{code}{name} D=\"{square_metres}\" E=\"{customer}\" F=\"{farm}\">\n{}</PFD>",
                places(field)
            )
        });
        // A device needs the description that the implement itself sends, so the unit is named as the worker.
        let unit = format!(" #{}", route.unit);
        let machine = cut(self.machine_name(route), NAME_LETTERS - unit.len());
        let worker = elements.id("WKR", &format!("{}{unit}", route.machine), || {
            format!("{}/>", text("B", &(machine + &unit), NAME_LETTERS))
        });
        let practice = field.operation.as_ref().map(|operation| elements.named("CPC", operation));
        let practice = practice.map_or(String::new(), |id| format!("<OTP A=\"{id}\"/>"));
        let is_ahead = |end| self.plan.now.is_none_or(|now| end > now);
        if let Some((refill, place)) = self.refill(stop).filter(|found| is_ahead(found.0.end)) {
            // It has the number of the stop that it leads to, and a sign that sorts before that stop's name.
            let title = format!("{number} + {}, {}", self.refill_text(refill), wording::place_name(place));
            let (title, times) = (text("B", &title, NAME_LETTERS), self.times(refill.arrival, refill.end));
            elements.id("TSK", &format!("{number}+"), || {
                format!("{title} C=\"{customer}\" D=\"{farm}\" F=\"{worker}\" G=\"1\">{times}</TSK>")
            });
        }
        let times = self.times(stop.start, stop.end);
        let after = self
            .after(field)
            .map_or(String::new(), |after| format!("<CAN{}/>", text("C", &after, NAME_LETTERS)));
        // The orders of one field share its name.
        let operation = field.operation.clone().filter(|_| field.after.is_some() && field.name.is_some());
        let details = [operation.map(|operation| cut(&operation, NAME_LETTERS / 3)), self.piece(stop, field)];
        let piece: String = details.iter().flatten().map(|detail| format!(", {detail}")).collect();
        let room = NAME_LETTERS.saturating_sub(number.len() + 1 + piece.chars().count());
        let title = text("B", &format!("{number} {}{piece}", cut(wording::name(field), room)), NAME_LETTERS);
        elements.id("TSK", number, || {
            format!("{title} C=\"{customer}\" D=\"{farm}\" E=\"{partfield}\" F=\"{worker}\" G=\"1\">{times}{practice}{after}</TSK>")
        });
    }

    /// The first of the orders that follow one another on this piece of land. A terminal should list it once.
    fn parcel<'f>(&'f self, field: &'f Field) -> &'f Field {
        let land = |field: &'f Field| {
            (field.location, field.area_ha, field.gate, &field.boundary, &field.contact, &field.phone)
        };
        let earlier = |later: &&'f Field| {
            self.field(&later.after.as_ref()?.field).filter(|own| land(own) == land(field))
        };
        std::iter::successors(Some(field), earlier).take(self.problem.fields.len()).last().unwrap_or(field)
    }

    fn times(&self, start: Minutes, end: Minutes) -> String {
        let times = self.date_time(start).zip(self.date_time(end));
        times.map_or(String::new(), |(start, end)| format!("<TIM A=\"{start}\" B=\"{end}\" D=\"1\"/>"))
    }

    /// Local time, with no zone. None if the plan has no dates.
    fn date_time(&self, time: Minutes) -> Option<String> {
        let (first, minutes) = (Day::parse(self.problem.first_day.as_ref()?)?, time.round());
        let (day, clock) = ((minutes / DAY_MIN).floor() as i32, minutes.rem_euclid(DAY_MIN) as u32);
        Some(format!("{}T{:02}:{:02}:00", Day(first.0.checked_add(day)?), clock / 60, clock % 60))
    }
}

/// A field's boundary, its gate, and its location if it has no boundary.
fn places(field: &Field) -> String {
    const ON_BOUNDARY: u8 = 2;
    const ACCESS: u8 = 3;
    const REFERENCE: u8 = 10;
    // A boundary is carried through unchecked, and one bad point would make a terminal refuse all tasks.
    let is_on_globe = |&[x, y]: &Point| x.abs() <= 180.0 && y.abs() <= 90.0;
    let boundary = field.boundary.as_ref().and_then(Shape::from_geojson);
    let polygons = boundary
        .map(|shape| shape.polygons)
        .filter(|all| all.iter().flatten().flatten().all(is_on_globe))
        .unwrap_or_default();
    let mut xml = String::new();
    for rings in &polygons {
        xml += "<PLN A=\"1\">\n";
        for (at, ring) in rings.iter().enumerate() {
            let points: String = ring.iter().map(|&place| point(ON_BOUNDARY, place)).collect();
            xml += &format!("<LSG A=\"{}\">\n{points}</LSG>\n", if at == 0 { 1 } else { 2 });
        }
        xml += "</PLN>\n";
    }
    xml.extend(polygons.is_empty().then(|| point(REFERENCE, field.location)));
    xml.extend(field.gate.map(|gate| point(ACCESS, gate)));
    xml
}

fn point(kind: u8, place: Point) -> String {
    let [east, north] = place.map(|degrees| decimals(degrees, 9));
    format!("<PNT A=\"{kind}\" C=\"{north}\" D=\"{east}\"/>\n")
}

/// Terminals count letters as UTF-16 does.
fn cut(text: &str, most: usize) -> String {
    let mut length = 0;
    let fits = |letter: &char| {
        length += letter.len_utf16();
        length <= most
    };
    text.chars().take_while(fits).collect()
}

/// An attribute that holds a user's text.
fn text(letter: &str, text: &str, most: usize) -> String {
    format!(" {letter}=\"{}\"", escaped(&cut(text, most)).replace('"', "&quot;"))
}

fn zipped(name: &str, text: &str) -> zip::result::ZipResult<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file(name, SimpleFileOptions::default())?;
    zip.write_all(text.as_bytes())?;
    Ok(zip.finish()?.into_inner())
}
