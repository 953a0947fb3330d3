//! Generated problems, for JavaScript.

use super::to_json;
use crate::model::{self, GenerateOptions, InputErrors};
use wasm_bindgen::prelude::*;

/// The `Problem` that the `GenerateOptions` describe.
#[wasm_bindgen]
pub fn generate(options: &str) -> Result<String, InputErrors> {
    Ok(to_json(&model::generate(&GenerateOptions::from_json(options)?)?))
}
