//! Splits a field into equal parts, each with the whole chain of orders that follows on it.

use super::additions::suffixed_ids;
use super::chains::Chains;
use super::refusal;
use super::roads::copy_fields;
use crate::model::{Field, InputErrors, Problem};
use crate::say;
use std::collections::BTreeMap;

/// The orders that are split together: the field and those after it. An order can wait for only one other, so one
/// that lies elsewhere could not wait for all of the parts.
pub(super) fn orders(problem: &Problem, index: usize) -> Result<Vec<usize>, InputErrors> {
    let (orders, field) = (Chains::new(problem).onward(index, |_| true), &problem.fields[index]);
    let mut later = orders[1..].iter().map(|&at| &problem.fields[at]);
    let Some(other) = later.find(|other| other.location != field.location || !other.work().is_empty()) else {
        return Ok(orders);
    };
    let text = say!(
        "Field {field} cannot be split, since {later} comes after all of it. Allow it in pieces instead.",
        field = field.id,
        later = other.id
    );
    Err(refusal("remedy.field", "followed", text))
}

/// The first part keeps the id and the boundary, so that whatever names the field still finds it.
pub(super) fn split(problem: &mut Problem, index: usize, parts: u32) -> Result<(), InputErrors> {
    let mut ids: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for at in orders(problem, index)? {
        let id = problem.fields[at].id.clone();
        let taken = problem.fields.iter().map(|field| &field.id).chain(ids.values().flatten());
        let all = [id.clone()].into_iter().chain(suffixed_ids(&id, taken, parts - 1)).collect();
        ids.insert(id, all);
    }
    let count = |at: usize| ids.get(&problem.fields[at].id).map_or(1, Vec::len);
    let (fields, numbers): (Vec<usize>, Vec<usize>) =
        (0..problem.fields.len()).flat_map(|at| (0..count(at)).map(move |part| (at, part))).unzip();
    copy_fields(problem, &fields);
    for (field, part) in problem.fields.iter_mut().zip(numbers) {
        let Some(own) = ids.get(&field.id) else { continue };
        field.id.clone_from(&own[part]);
        divide(field, part, parts);
        if let Some(after) = &mut field.after
            && let Some(earlier) = ids.get(&after.field)
        {
            after.field.clone_from(&earlier[part]);
        }
    }
    Ok(())
}

/// `part` counts from 0.
fn divide(field: &mut Field, part: usize, parts: u32) {
    let shared = [&mut field.duration_min, &mut field.revenue, &mut field.load];
    shared.into_iter().flatten().chain([&mut field.area_ha]).for_each(|whole| *whole /= f64::from(parts));
    field.name = field.name.take().map(|name| format!("{name} ({}/{parts})", part + 1));
    if part > 0 {
        (field.boundary, field.worked) = (None, None);
    }
}
