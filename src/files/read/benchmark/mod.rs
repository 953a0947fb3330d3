//! The formats of the vehicle routing literature.
//!
//! A customer becomes a field and its demand an area. Machines drive at 60 km/h, so that a unit of distance takes a
//! unit of time; windows are hard, and the cost is the distance, unrounded.

mod cordeau;
mod solomon;
mod vrplib;

use crate::say;
use crate::{
    files::{Finding, finding::excerpt, table::too_many_rows},
    model::{Center, Coordinates, Costs, FORMAT_VERSION, Field, Machine, Problem, limits},
};
use serde_json::{Value, json};

/// The shift of an instance that has no windows.
const ENDLESS: [f64; 2] = [0.0, 10_000_000.0];

/// A line that is not empty.
#[derive(Clone, Copy)]
struct Line<'a> {
    number: u32,
    text: &'a str,
}

/// A depot or a customer.
#[derive(Clone, Default)]
struct Node {
    location: [f64; 2],
    demand: f64,
    service: f64,
    window: Option<[f64; 2]>,
}

/// The problem as JSON, or None if the text is in none of these formats.
pub fn read(name: &str, text: &str) -> Option<Result<Value, Finding>> {
    let lines = || {
        let all = text.lines().flat_map(|line| line.split('\r')).zip(1..);
        all.map(|(text, number)| Line { number, text: text.trim() }).filter(|line| !line.text.is_empty())
    };
    let head: Vec<_> = lines().take(40).collect();
    let read = if vrplib::matches(&head) {
        vrplib::read
    } else if solomon::matches(&head) {
        solomon::read
    } else if cordeau::matches(&head) {
        cordeau::read
    } else {
        return None;
    };
    Some(read(&lines().collect::<Vec<_>>()).map(|problem| {
        let costs = Costs {
            per_km: Some(1.0),
            waiting_per_min: Some(0.0),
            late_per_min: Some(0.0),
            ..Costs::default()
        };
        json!(Problem {
            version: Some(FORMAT_VERSION),
            name: problem.name.clone().or(Some(name.to_string())),
            coordinates: Some(Coordinates::Planar),
            max_late_min: Some(0.0),
            costs: Some(costs),
            ..problem
        })
    }))
}

impl Line<'_> {
    /// At least `least` numbers, and nothing else.
    fn numbers(self, least: usize) -> Result<Vec<f64>, Finding> {
        let number = |word: &str| word.parse().ok().filter(|number: &f64| number.is_finite());
        let numbers: Option<Vec<f64>> = self.text.split_whitespace().map(number).collect();
        numbers.filter(|numbers| numbers.len() >= least).ok_or_else(|| {
            Finding::new(
                "benchmark",
                say!("“{text}” should be {count} or more numbers.", text = excerpt(self.text), count = least),
            )
            .in_row(self.number)
        })
    }
}

fn missing(what: &str) -> Finding {
    Finding::new(
        "benchmark",
        say!("The instance is incomplete: {what} is missing or too short.", what = what),
    )
}

/// A count of nodes, checked before memory is set aside for them.
fn node_count(count: f64) -> Result<usize, Finding> {
    if count > (limits::MAX_FIELDS + limits::MAX_CENTERS) as f64 {
        Err(too_many_rows())
    } else {
        Ok(count as usize)
    }
}

impl Node {
    fn center(&self, index: usize) -> Center {
        Center { id: format!("C{}", index + 1), location: self.location, ..Center::default() }
    }

    fn field(&self, index: usize) -> Field {
        Field {
            id: format!("F{}", index + 1),
            location: self.location,
            area_ha: self.demand,
            duration_min: Some(self.service),
            earliest: self.window.map(|window| window[0]),
            latest: self.window.map(|window| window[1]),
            ..Field::default()
        }
    }

    /// A machine based at this depot, which is center number `depot`.
    fn machine(&self, index: usize, depot: usize, count: f64) -> Machine {
        Machine {
            id: format!("M{}", index + 1),
            center: self.center(depot).id,
            count: Some(count as u32),
            speed_kmh: 60.0,
            shift: Some(self.window.unwrap_or(ENDLESS)),
            ..Machine::default()
        }
    }
}

/// Site dependence as operations: each set of machines that a field allows becomes one operation.
fn restrict(problem: &mut Problem, allows: impl Fn(usize, usize) -> bool) {
    for (at, field) in problem.fields.iter_mut().enumerate() {
        let allowed: Vec<_> = (0..problem.machines.len()).filter(|&machine| allows(at, machine)).collect();
        let numbers: Vec<_> = allowed.iter().map(|machine| (machine + 1).to_string()).collect();
        let operation = format!("op{}", numbers.join("-"));
        for (index, machine) in problem.machines.iter_mut().enumerate() {
            let operations = machine.operations.get_or_insert_default();
            if allowed.binary_search(&index).is_ok() && !operations.contains(&operation) {
                operations.push(operation.clone());
            }
        }
        field.operation = Some(operation);
    }
}
