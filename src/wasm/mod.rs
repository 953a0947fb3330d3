//! The wasm-bindgen surface: conversion only.
//!
//! Problems and plans cross as JSON text, which is several times faster than walking JavaScript objects. Bad input
//! throws an array of [`InputError`](crate::model::InputError).

#[cfg(feature = "desk")]
mod desk;
#[cfg(feature = "files")]
mod files;
#[cfg(feature = "solver")]
mod generate;
#[cfg(feature = "roads")]
mod roads;
#[cfg(feature = "solver")]
mod solver;
#[cfg(any(feature = "desk", feature = "files", feature = "solver"))]
mod tables;

use crate::model::InputErrors;
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

/// A small value as plain JavaScript objects and arrays.
fn to_js<T: Serialize>(value: &T) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or_else(JsValue::from)
}

/// A large value as JSON text.
fn to_json<T: Serialize>(value: &T) -> String {
    // `expect` would bring in the code and the tables that quote any text, some kB of them.
    serde_json::to_string(value).unwrap_or_else(|_| unreachable!("every map in our types has text keys"))
}

impl From<InputErrors> for JsValue {
    fn from(errors: InputErrors) -> Self {
        to_js(&errors.0)
    }
}
