//! Cordeau's format: `type m n t`, then `t` lines of `duration capacity`, then `i x y d q f a list [e l]` per node.

use super::{Line, Node, missing, node_count, restrict};
use crate::say;
use crate::{
    files::Finding,
    model::{Machine, Problem},
};

pub fn matches(head: &[Line]) -> bool {
    let width = |at: usize| head.get(at).and_then(|line| line.numbers(0).ok()).map(|numbers| numbers.len());
    width(0) == Some(4) && width(1) == Some(2)
}

pub fn read(lines: &[Line]) -> Result<Problem, Finding> {
    let head = lines[0].numbers(4)?;
    // Types 0 to 3 are the plain, periodic, multi-depot and site-dependent problems; 4 to 7 add windows.
    let (family, has_windows) = (head[0] as u32 % 4, head[0] >= 4.0);
    if family == 1 || head[0] > 7.0 {
        return Err(Finding::new(
            "benchmark",
            say!("Periodic and split-delivery instances cannot be planned: a field is served once."),
        ));
    }
    let (count, kinds) = (node_count(head[2])?, node_count(head[3])?);
    let depot_count = if family == 2 { kinds } else { 1 };
    let fleet = lines.get(1..=kinds).ok_or_else(|| missing("the list of vehicles"))?;
    let rows = lines
        .get(1 + kinds..1 + kinds + count + depot_count)
        .ok_or_else(|| missing("the list of customers"))?;
    let rows = rows
        .iter()
        .map(|line| line.numbers(if has_windows { 9 } else { 5 }))
        .collect::<Result<Vec<_>, _>>()?;
    let (customers, depots) = if family == 2 { rows.split_at(count) } else { (&rows[1..], &rows[..1]) };
    let node = |row: &Vec<f64>| Node {
        location: [row[1], row[2]],
        service: row[3],
        demand: row[4],
        window: row.last_chunk().copied().filter(|_| has_windows),
    };
    let machine = |(index, line): (usize, &Line)| {
        let limits = line.numbers(2)?;
        let depot = if family == 2 { index } else { 0 };
        Ok(Machine {
            max_duration_min: Some(limits[0]).filter(|&limit| limit > 0.0),
            capacity_ha: Some(limits[1]),
            ..node(&depots[depot]).machine(index, depot, head[1])
        })
    };
    let mut problem = Problem {
        centers: depots.iter().enumerate().map(|(index, row)| node(row).center(index)).collect(),
        machines: fleet.iter().enumerate().map(machine).collect::<Result<_, Finding>>()?,
        fields: customers.iter().enumerate().map(|(index, row)| node(row).field(index)).collect(),
        ..Problem::default()
    };
    if family == 3 && kinds < 32 {
        // Each entry of the list is one kind of vehicle as a bit, the first kind highest.
        restrict(&mut problem, |field, machine| {
            let row = &customers[field];
            let mut list = row.iter().skip(7).take(row.get(6).map_or(0, |&length| length as usize));
            list.any(|&bits| bits as u32 >> (kinds - 1 - machine) & 1 == 1)
        });
    }
    Ok(problem)
}
