//! Adds a following order to each of several fields.

use super::chains::Chains;
use super::roads::copy_fields;
use super::{additions, find_field, refusal};
use crate::model::limits::MAX_NUMBER;
use crate::model::{InputErrors, Minutes, Problem, rules};
use crate::say;
use std::collections::BTreeSet;

/// The new orders come last, in the order of those that they follow. `lags` are the least and the most.
pub(super) fn add(
    problem: &mut Problem,
    ids: &[String],
    operation: &str,
    lags: [Option<Minutes>; 2],
) -> Result<(), InputErrors> {
    let operation = operation.trim();
    check(operation, lags)?;
    let chains = Chains::new(problem);
    let last = |id: &String| Ok(chains.last_on_place(problem, find_field(problem, id, "edit.ids")?));
    let lasts = ids.iter().map(last).collect::<Result<BTreeSet<usize>, InputErrors>>()?;

    let (count, work_time) = (problem.fields.len(), additions::work_time(problem));
    let mut taken: BTreeSet<String> = problem.fields.iter().map(|field| field.id.clone()).collect();
    copy_fields(problem, &(0..count).chain(lasts).collect::<Vec<_>>());
    for field in &mut problem.fields[count..] {
        let id = field.following_id(Some(operation), |id| taken.contains(id));
        taken.insert(id.clone());
        *field = field.followed_by(id, Some(operation.to_string()), lags);
        let mut machines = problem.machines.iter().filter(|machine| machine.may_serve(field));
        if machines.any(|machine| machine.work_rate_ha_per_h.is_none()) {
            field.duration_min = Some(work_time(field.area_ha));
        }
    }
    Ok(())
}

/// The problem's rules would find bad lags too, but once for each new order, and by ids that nobody has seen.
fn check(operation: &str, [least, most]: [Option<Minutes>; 2]) -> Result<(), InputErrors> {
    if operation.is_empty() {
        return Err(refusal("edit.operation", "missing-key", say!("Name the operation that follows.")));
    }
    for (path, lag) in [("edit.minLagMin", least), ("edit.maxLagMin", most)] {
        if let Some(text) = lag.and_then(|lag| rules::out_of_range(lag, 0.0..=MAX_NUMBER)) {
            return Err(refusal(path, "range", text));
        }
    }
    if least.zip(most).is_some_and(|(least, most)| most < least) {
        let text = say!("The most lag is less than the least. Swap or correct them.");
        return Err(refusal("edit.maxLagMin", "lag", text));
    }
    Ok(())
}
