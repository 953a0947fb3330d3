//! The XML format, as the OpenStreetMap site, Overpass and editors write it.

use super::{Collector, cut_short, not_osm, not_utf8, refusal, unreadable};
use crate::model::InputError;
use crate::roads::Location;
use crate::roads::profile::{Tag, Tags};
use crate::say;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Error, Reader, XmlVersion, errors::SyntaxError};
use std::borrow::Cow;
use std::io::{self, BufRead, Read};

/// No real file comes near these. They bound the memory that a packed file can ask for.
const MOST_EVENT_BYTES: u64 = 1 << 20;
const MOST_CHILDREN: usize = 1_000_000;
const MOST_TAG_BYTES: usize = 1 << 20;
const DEEPEST: usize = 16;

/// The child of `<osm>` that is being read.
#[derive(Default)]
enum Open {
    #[default]
    Other,
    Node(i64, Location),
    Way,
    /// Where Overpass tells that it gave up half way.
    Remark,
}

#[derive(Default)]
struct Element {
    open: Open,
    tags: Vec<Tag<'static>>,
    tag_bytes: usize,
    nodes: Vec<i64>,
}

pub fn read(file: &mut dyn BufRead, collector: &mut Collector) -> Result<(), InputError> {
    let mut reader = Reader::from_reader(file.take(0));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut element, mut depth, mut is_whole) = (Vec::new(), Element::default(), 0, false);
    loop {
        buffer.clear();
        reader.get_mut().set_limit(MOST_EVENT_BYTES);
        let at = reader.buffer_position();
        let damaged =
            || refusal("damaged", say!("The XML is damaged at byte {at}. Download the file again.", at = at));
        let event = reader.read_event_into(&mut buffer);
        if reader.get_ref().limit() == 0 || depth > DEEPEST {
            return Err(damaged());
        }
        let event = event.map_err(|error| match error {
            Error::Io(error) => unreadable(io::Error::new(error.kind(), error)),
            Error::Encoding(_) => not_utf8(),
            Error::Syntax(kind) if kind != SyntaxError::InvalidBangMarkup => cut_short(),
            _ => damaged(),
        })?;
        match event {
            Event::Start(start) => {
                depth += 1;
                let outcome = match depth {
                    1 if start.name().0 != "osm" => return Err(not_osm()),
                    2 => element.open(&start, collector).map(Ok),
                    3 => element.add(&start, collector),
                    _ => Some(Ok(())),
                };
                outcome.ok_or_else(damaged)??;
            }
            Event::End(_) => {
                if depth == 2 {
                    element.close(collector)?;
                }
                depth = depth.saturating_sub(1);
                is_whole = depth == 0;
            }
            Event::Text(text) if matches!(element.open, Open::Remark) && text.contains("error") => {
                let remark: String = text.trim().chars().take(200).collect();
                let text = say!(
                    "The server gave up before it had sent all roads (“{remark}”). Try later, or open an .osm.pbf file.",
                    remark = remark
                );
                return Err(refusal("incomplete", text));
            }
            Event::Eof => return if is_whole && depth == 0 { Ok(()) } else { Err(cut_short()) },
            _ => {}
        }
    }
}

/// The values of some attributes; `None` if the list is malformed.
fn attributes<'a, const N: usize>(
    start: &'a BytesStart,
    keys: [&str; N],
) -> Option<[Option<Cow<'a, str>>; N]> {
    let mut values = [const { None }; N];
    for attribute in start.attributes().with_checks(false) {
        let attribute = attribute.ok()?;
        if let Some(at) = keys.iter().position(|&key| key == attribute.key.0) {
            values[at] = Some(attribute.normalized_value(XmlVersion::Implicit1_0).ok()?);
        }
    }
    Some(values)
}

fn number<T: std::str::FromStr>(text: Option<Cow<str>>) -> Option<T> {
    text?.trim().parse().ok()
}

impl Element {
    fn open(&mut self, start: &BytesStart, collector: &mut Collector) -> Option<()> {
        self.open = match start.name().0 {
            name @ ("node" | "way") => {
                let [id, lon, lat, action, visible] =
                    attributes(start, ["id", "lon", "lat", "action", "visible"])?;
                if action.as_deref() == Some("delete") || visible.as_deref() == Some("false") {
                    Open::Other
                } else if name == "way" {
                    Open::Way
                } else {
                    Open::Node(number(id)?, [number(lon)?, number(lat)?])
                }
            }
            "bounds" => {
                let [west, south, east, north] = attributes(start, ["minlon", "minlat", "maxlon", "maxlat"])?;
                collector.bounds([[number(west)?, number(south)?], [number(east)?, number(north)?]]);
                Open::Other
            }
            "remark" => Open::Remark,
            _ => Open::Other,
        };
        Some(())
    }

    /// `None` if the child is malformed.
    fn add(&mut self, start: &BytesStart, collector: &mut Collector) -> Option<Result<(), InputError>> {
        match (&self.open, start.name().0) {
            (Open::Node(..) | Open::Way, "tag") => {
                let [key, value] = attributes(start, ["k", "v"])?;
                self.tags.push((key?.into_owned().into(), value?.into_owned().into()));
                self.tag_bytes += start.len();
            }
            (Open::Way, "nd") => {
                let [id, lon, lat] = attributes(start, ["ref", "lon", "lat"])?;
                let id = number(id)?;
                self.nodes.push(id);
                // Overpass can put each node's location into its way, and leave the node out.
                if lon.is_some() {
                    return Some(collector.node(id, [number(lon)?, number(lat)?], Tags(&[])));
                }
            }
            _ => {}
        }
        (self.tag_bytes <= MOST_TAG_BYTES && self.nodes.len() <= MOST_CHILDREN).then_some(Ok(()))
    }

    fn close(&mut self, collector: &mut Collector) -> Result<(), InputError> {
        match std::mem::take(&mut self.open) {
            Open::Node(id, location) => collector.node(id, location, Tags(&self.tags))?,
            Open::Way => collector.way(&self.nodes, Tags(&self.tags))?,
            Open::Remark | Open::Other => {}
        }
        self.tags.clear();
        self.nodes.clear();
        self.tag_bytes = 0;
        Ok(())
    }
}
