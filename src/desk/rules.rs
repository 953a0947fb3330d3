//! The rules that a front end needs before it has asked about any problem.

use crate::model::{Costs, Machine, Status, defaults};
use serde::Serialize;

/// The default prices and machine, and what the statuses mean for planning.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Rules {
    /// The prices of a problem that gives none.
    pub default_costs: Costs,
    /// The machine that a fleet begins with. Its id and its center are empty.
    pub default_machine: Machine,
    /// Work with one of these statuses stands, so a search must start from the plan that holds it.
    pub standing: Vec<Status>,
    /// The changes of status, as `[from, to]`, by which work goes or comes back. Any other only reports progress,
    /// and must not reshuffle the drivers' routes. A field with no status is `ordered`.
    pub replanning: Vec<[Status; 2]>,
}

/// The rules.
pub fn rules() -> Rules {
    use Status::*;
    let all = [Ordered, Planned, UnderWay, Done, Cancelled];
    let changes = all.into_iter().flat_map(|from| all.map(|to| [from, to])).filter(|[from, to]| from != to);
    Rules {
        default_costs: Costs {
            per_km: Some(defaults::PER_KM),
            waiting_per_min: Some(defaults::WAITING_PER_MIN),
            late_per_min: Some(defaults::LATE_PER_MIN),
            ..Costs::default()
        },
        default_machine: defaults::machine(String::new(), String::new()),
        standing: vec![UnderWay, Done],
        replanning: changes
            .filter(|change| matches!(change, [Cancelled, _] | [_, Cancelled] | [Done, Ordered | Planned]))
            .collect(),
    }
}
