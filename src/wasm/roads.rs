//! Reading OpenStreetMap and routing on it, for JavaScript. Locations cross as one array of longitudes and latitudes.

use super::to_json;
use crate::model::{Coordinates, InputError, InputErrors, Problem};
use crate::roads::{self, Area, Location, MAX_OSM_BYTES, Network, Place};
use crate::say;
use js_sys::{Float64Array, Function, Uint8Array};
use serde::de::DeserializeOwned;
use std::io;
use wasm_bindgen::prelude::*;

/// Asks a JavaScript function for the next bytes of a file, at most as many as it is told.
struct Source(Function);

impl io::Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes: Uint8Array = self
            .0
            .call1(&JsValue::NULL, &buffer.len().into())
            .map_err(|error| io::Error::other(String::from(js_sys::Error::from(error).message())))?
            .into();
        let count = bytes.length() as usize;
        bytes.copy_to(&mut buffer[..count]);
        Ok(count)
    }
}

fn locations(flat: &[f64]) -> &[Location] {
    flat.as_chunks().0
}

fn parse<T: DeserializeOwned>(text: &str, path: &str) -> Result<T, InputError> {
    serde_json::from_str(text)
        .map_err(|cause| InputError::new(path, "option", say!("An option is wrong: {cause}.", cause = cause)))
}

/// Refuses a problem that is not valid, or not on the globe.
#[wasm_bindgen(js_name = checkProblem)]
pub fn check_problem(problem: &str) -> Result<(), InputErrors> {
    if Problem::from_json(problem)?.coordinates == Some(Coordinates::Wgs84) {
        return Ok(());
    }
    let text = say!(
        "Roads need longitudes and latitudes, but this problem lies on a plane. Set coordinates to wgs84 if it has them."
    );
    Err(InputError::new("coordinates", "planar", text).into())
}

/// The stored form of the roads around some places, from a file of `size` bytes.
#[wasm_bindgen(js_name = readNetwork)]
pub fn read_network(
    #[wasm_bindgen(unchecked_param_type = "(most: number) => Uint8Array")] next: Function,
    size: f64,
    places: &[f64],
) -> Result<Vec<u8>, InputErrors> {
    if size > MAX_OSM_BYTES as f64 {
        let text = say!(
            "The limit is {limit} GB a file. Use the extract of a smaller region.",
            limit = MAX_OSM_BYTES / 1_000_000_000
        );
        return Err(InputError::new("", "limit", text).into());
    }
    Ok(Network::read(Source(next), Area::around(locations(places))?)?.to_bytes())
}

/// The Overpass query for the roads around some places.
#[wasm_bindgen(js_name = overpassQuery)]
pub fn overpass_query(places: &[f64]) -> Result<String, InputErrors> {
    Ok(roads::overpass_query(locations(places))?)
}

/// The roads that one size of machine can drive.
#[wasm_bindgen]
pub struct Router(roads::Router);

#[wasm_bindgen]
impl Router {
    /// Takes a network in its stored form, and a `Size`.
    #[wasm_bindgen(constructor)]
    pub fn new(network: &[u8], size: &str) -> Result<Router, InputErrors> {
        Ok(Self(roads::Router::new(Network::from_bytes(network)?, parse(size, "size")?)?))
    }

    /// The `Entrance` of each place.
    pub fn entrances(&self, places: &str) -> Result<String, InputErrors> {
        let places: Vec<Place> = parse(places, "fields")?;
        Ok(to_json(&places.iter().map(|place| self.0.entrance(place)).collect::<Vec<_>>()))
    }

    /// Calls `take` with each row's number, km and minutes.
    pub fn table(
        &self,
        entrances: &[f64],
        #[wasm_bindgen(
            unchecked_param_type = "(row: number, km: Float64Array, minutes: Float64Array) => void"
        )]
        take: Function,
    ) -> Result<(), InputErrors> {
        let array = |values: &[f64]| JsValue::from(Float64Array::from(values));
        Ok(self.0.table(locations(entrances), |index, row| {
            take.call3(&JsValue::NULL, &index.into(), &array(&row.km), &array(&row.minutes))
                .unwrap_or_else(|error| wasm_bindgen::throw_val(error));
        })?)
    }

    /// A place's row and column of km, then those of minutes.
    #[wasm_bindgen(js_name = rowAndColumn)]
    pub fn row_and_column(&self, entrances: &[f64], place: usize) -> Result<Vec<f64>, InputErrors> {
        let [row, column] = self.0.row_and_column(locations(entrances), place)?;
        Ok([row.km, column.km, row.minutes, column.minutes].concat())
    }

    /// The line from the first entrance to the second, from the third to the fourth, and so on.
    pub fn lines(&self, entrances: &[f64]) -> String {
        to_json(&self.0.lines(locations(entrances).as_chunks().0))
    }

    /// For each road: its class, the number of its points, and their locations.
    pub fn roads(&self) -> Vec<f64> {
        let mut numbers = Vec::new();
        for (class, line) in self.0.network().lines() {
            numbers.extend([f64::from(class as u8), line.len() as f64]);
            numbers.extend(line.flatten());
        }
        numbers
    }

    /// Each `Village`.
    pub fn villages(&self) -> String {
        to_json(&self.0.network().villages())
    }
}
