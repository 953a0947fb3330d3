//! The question that gets an area's roads from an Overpass server.

use super::{Area, Location, profile};
use crate::model::InputError;
use crate::say;

/// Public servers are shared by everybody, so the margin is narrower than for a file, and the area has a limit.
const MARGIN_KM: f64 = 5.0;
const MOST_KM2: f64 = 2500.0;

/// The query for the roads, barriers and villages around some places, as OpenStreetMap XML.
pub fn overpass_query(places: &[Location]) -> Result<String, InputError> {
    let area = Area::of(places)?.widened(MARGIN_KM);
    let km2: f64 = area.sides_km().iter().product();
    if km2 > MOST_KM2 {
        let text = say!(
            "The area is {area} km², and a shared server is asked for {limit} km² at most. Download the region as an .osm.pbf file and open that.",
            area = km2.round(),
            limit = MOST_KM2,
        );
        return Err(InputError::new("", "limit", text));
    }
    let Area { low: [west, south], high: [east, north] } = area;
    let inside = format!("({south:.5},{west:.5},{north:.5},{east:.5})");
    let roads = profile::ROADS.map(|(kind, ..)| kind).join("|");
    let (paths, villages) = (profile::PATHS.join("|"), profile::VILLAGES.join("|"));
    let access = profile::ACCESS_KEYS.join("|");
    Ok(format!(
        "[out:xml][timeout:120];\
         (way[highway~\"^({roads})(_link)?$\"]{inside};\
         way[highway~\"^({paths})$\"][~\"^({access})$\"~\".\"]{inside};)->.roads;\
         (.roads;node(w.roads);node[place~\"^({villages})$\"][name]{inside};);\
         out body qt;"
    ))
}
