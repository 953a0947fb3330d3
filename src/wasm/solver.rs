//! Validating, partitioning, pricing and searching, for JavaScript.

use super::tables::read_problem;
use super::{to_js, to_json};
use crate::model::InputErrors;
use crate::plan::{self, Outline};
use crate::solver::{self, SearchOptions, Step, Team};
use js_sys::Uint32Array;
use wasm_bindgen::prelude::*;

/// Every error in a problem's JSON text.
#[wasm_bindgen(unchecked_return_type = "InputError[]")]
pub fn validate(problem: &str) -> JsValue {
    read_problem(problem).err().unwrap_or(InputErrors(Vec::new())).into()
}

/// The `Problem`, with clock times turned to minutes.
#[wasm_bindgen]
pub fn normalize(problem: &str) -> Result<String, InputErrors> {
    Ok(to_json(&read_problem(problem)?))
}

/// The `Partition` of a problem.
#[wasm_bindgen]
pub fn partition(problem: &str) -> Result<String, InputErrors> {
    Ok(to_json(&crate::geometry::partition(&read_problem(problem)?)))
}

/// The `Evaluation` of a plan.
#[wasm_bindgen]
pub fn evaluate(problem: &str, plan: &str) -> Result<String, InputErrors> {
    Ok(to_json(&plan::evaluate(&read_problem(problem)?, &Outline::from_json(plan)?)))
}

/// A seed from the system's entropy.
#[wasm_bindgen(js_name = randomSeed)]
pub fn random_seed() -> f64 {
    solver::random_seed() as f64
}

/// A search in progress.
#[wasm_bindgen]
pub struct Search(solver::Search);

#[wasm_bindgen]
impl Search {
    /// Prepares one worker's part of a search.
    #[wasm_bindgen(constructor)]
    pub fn new(
        problem: &str,
        options: &str,
        start: Option<String>,
        worker: u32,
        workers: u32,
    ) -> Result<Search, InputErrors> {
        let (problem, options) = (read_problem(problem)?, SearchOptions::from_json(options)?);
        let start = start.as_deref().map(Outline::from_json).transpose()?;
        solver::Search::on_valid(problem, &options, start.as_ref(), Team { worker, workers }).map(Self)
    }

    /// Works for about a millisecond.
    pub fn step(&mut self, elapsed_seconds: f64) -> Step {
        self.0.step(elapsed_seconds)
    }

    /// The figures of each iteration since the last call.
    #[wasm_bindgen(js_name = takeFigures, unchecked_return_type = "Figures[]")]
    pub fn take_figures(&mut self) -> JsValue {
        to_js(&self.0.take_figures())
    }

    /// Whether there is a full plan that is better than at the last call of `plan`.
    pub fn improved(&self) -> bool {
        self.0.improved()
    }

    /// The best `Plan` so far.
    pub fn plan(&mut self, elapsed_seconds: f64) -> String {
        to_json(&self.0.plan(elapsed_seconds))
    }

    /// Ends the search this long before its budget.
    pub fn reserve(&mut self, seconds: f64) {
        self.0.reserve(seconds);
    }

    /// This worker's part in a trade.
    pub fn offer(&mut self) -> Vec<u32> {
        self.0.offer()
    }

    /// Takes the offers of all workers, in their order.
    pub fn trade(&mut self, offers: Vec<Uint32Array>) {
        self.0.trade(&offers.iter().map(Uint32Array::to_vec).collect::<Vec<_>>());
    }
}
