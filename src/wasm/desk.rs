//! The dispatcher's rules, for JavaScript. A given `now` replaces the plan's own.

use super::tables::read_problem;
use super::to_json;
use crate::desk::{self, Edit, Event, Placements, Remedy, StopMove};
use crate::model::{InputError, InputErrors, Problem, json};
use crate::plan::Outline;
use crate::say;
use wasm_bindgen::prelude::*;

fn read(problem: &str, plan: &str, now: Option<f64>) -> Result<(Problem, Outline), InputErrors> {
    if now.is_some_and(|now| !(0.0..f64::INFINITY).contains(&now)) {
        let text = say!("Write the minutes since 00:00 of the first day, 0 or more.");
        return Err(InputError::new("now", "range", text).into());
    }
    let (problem, plan) = (read_problem(problem)?, Outline::from_json(plan)?);
    Ok((problem, Outline { now: now.or(plan.now), ..plan }))
}

/// A `Task` for each field.
#[wasm_bindgen]
pub fn tasks(problem: &str, plan: &str, now: Option<f64>) -> Result<String, InputErrors> {
    let (problem, plan) = read(problem, plan, now)?;
    Ok(to_json(&desk::tasks(&problem, &plan)))
}

/// Each `Change` from one plan to another.
#[wasm_bindgen]
pub fn changes(before: &str, after: &str) -> Result<String, InputErrors> {
    Ok(to_json(&desk::changes(
        &Placements::from_json(before, "before")?,
        &Placements::from_json(after, "after")?,
    )))
}

/// Each `Remedy` for an unserved field.
#[wasm_bindgen]
pub fn remedies(problem: &str, plan: &str, field: &str, now: Option<f64>) -> Result<String, InputErrors> {
    let (problem, plan) = read(problem, plan, now)?;
    Ok(to_json(&desk::remedies(&problem, &plan, field)?))
}

/// The `Problem` with a remedy applied.
#[wasm_bindgen(js_name = applyRemedy)]
pub fn apply_remedy(problem: &str, remedy: &str) -> Result<String, InputErrors> {
    Ok(to_json(&desk::apply_remedy(&read_problem(problem)?, &Remedy::from_json(remedy)?)?))
}

/// The `Evaluation` of a plan after a `StopMove`.
#[wasm_bindgen(js_name = moveStop)]
pub fn move_stop(problem: &str, plan: &str, wish: &str, now: Option<f64>) -> Result<String, InputErrors> {
    let (problem, plan) = read(problem, plan, now)?;
    Ok(to_json(&desk::move_stop(&problem, &plan, &StopMove::from_json(wish)?)?))
}

/// The `Problem` with a day rained off.
#[wasm_bindgen(js_name = rainOff)]
pub fn rain_off(problem: &str, plan: &str, day: f64, now: Option<f64>) -> Result<String, InputErrors> {
    let (problem, plan) = read(problem, plan, now)?;
    // No problem has a day 0, so a fraction is refused with it.
    let day = if day.fract() == 0.0 { day as u32 } else { 0 };
    Ok(to_json(&desk::rain_off(&problem, &plan, day)?))
}

/// The `Problem` after an `Edit`.
#[wasm_bindgen]
pub fn edit(problem: &str, edit: &str) -> Result<String, InputErrors> {
    Ok(to_json(&desk::edit(&read_problem(problem)?, &Edit::from_json(edit)?)?))
}

/// The `Update` of a problem and its plan by an `Edit`.
#[wasm_bindgen(js_name = editPlanned)]
pub fn edit_planned(problem: &str, plan: &str, edit: &str, now: Option<f64>) -> Result<String, InputErrors> {
    let (problem, plan) = read(problem, plan, now)?;
    Ok(to_json(&desk::edit_planned(&problem, &plan, &Edit::from_json(edit)?)?))
}

/// The `Update` of a problem and its plan by a `DayEvent`.
#[wasm_bindgen]
pub fn record(problem: &str, plan: &str, event: &str, now: Option<f64>) -> Result<String, InputErrors> {
    let (problem, plan) = read(problem, plan, now)?;
    Ok(to_json(&desk::record(&problem, &plan, &Event::from_json(event)?)?))
}

/// The `Rules`.
#[wasm_bindgen]
pub fn rules() -> String {
    to_json(&desk::rules())
}

/// For each of a list of locations, the estimated km to each place.
#[wasm_bindgen(js_name = estimateRoads)]
pub fn estimate_roads(problem: &str, locations: &str) -> Result<String, InputErrors> {
    let problem = read_problem(problem)?;
    let locations: Vec<[f64; 2]> = json::read_text(locations, "locations")?;
    Ok(to_json(&locations.into_iter().map(|from| desk::estimate_roads(&problem, from)).collect::<Vec<_>>()))
}

/// The rows of the road table that hold estimates.
#[wasm_bindgen(js_name = estimatedPlaces)]
pub fn estimated_places(problem: &str) -> Result<String, InputErrors> {
    Ok(to_json(&desk::estimated_places(&read_problem(problem)?)))
}
