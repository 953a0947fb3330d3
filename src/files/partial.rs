//! A problem that an import has not finished yet.

use crate::model::{InputError, InputErrors, Problem, json};
use serde_json::Value;

/// Reads a problem that may still lack its centers or its machines, and so cannot know their ids.
pub fn read_partial(json: &Value) -> Result<Problem, Vec<InputError>> {
    let (problem, mut errors) = json::read::<Problem>(json, "");
    if errors.is_empty() {
        errors = problem.validate();
        errors.retain(|error| match error.code {
            "unknown-center" | "unknown-station" => !problem.centers.is_empty(),
            "unknown-machine" => !problem.machines.is_empty(),
            _ => true,
        });
    }
    if errors.is_empty() { Ok(problem) } else { Err(errors) }
}

/// Reads the JSON of a problem to import into, which may be the partial result of an earlier import.
pub fn read_base(text: &str) -> Result<Problem, InputErrors> {
    read_partial(&json::parse(text)?).map_err(InputErrors)
}
