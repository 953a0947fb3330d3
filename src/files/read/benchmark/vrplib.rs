//! VRPLIB: `KEY : value` lines and `…_SECTION`s of numbers, with the sections for mixed fleets and several depots.

use super::{Line, Node, missing, node_count, restrict};
use crate::say;
use crate::{
    files::Finding,
    model::{Machine, Problem, limits},
};
use std::collections::BTreeMap;

/// Keys that say nothing about the plan.
const REMARKS: [&str; 6] =
    ["COMMENT", "TYPE", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "DISPLAY_DATA_SECTION", "BEST_KNOWN"];

/// Each key with its own line's value and the lines below it. Reading a key removes it.
struct Entries<'a>(BTreeMap<String, (Line<'a>, &'a [Line<'a>])>);

pub fn matches(head: &[Line]) -> bool {
    let has = |key: &str| head.iter().any(|line| split(*line).0 == key);
    has("DIMENSION") && (has("EDGE_WEIGHT_TYPE") || has("NODE_COORD_SECTION"))
}

fn split(line: Line<'_>) -> (String, Line<'_>) {
    let (key, value) = line.text.split_once([':', ' ', '\t']).unwrap_or((line.text, ""));
    (key.to_uppercase(), Line { text: value.trim_matches([':', ' ', '\t', '"']), ..line })
}

pub fn read(lines: &[Line]) -> Result<Problem, Finding> {
    let groups = lines.chunk_by(|_, next| !next.text.starts_with(char::is_alphabetic));
    let entries = groups.map(|group| (split(group[0]).0, (split(group[0]).1, &group[1..])));
    let mut entries = Entries(entries.take_while(|entry| entry.0 != "EOF").collect());

    let count = node_count(entries.number("DIMENSION")?.unwrap_or(0.0))?;
    let nodes = nodes(&mut entries, count)?;
    let listed = entries.numbers("DEPOT_SECTION")?.unwrap_or(vec![1.0]);
    let depots: Vec<usize> = listed.iter().filter(|&&id| id >= 1.0).map(|&id| id as usize - 1).collect();
    if depots.is_empty() || depots.len() > count || depots.iter().any(|&depot| depot >= count) {
        return Err(missing("DEPOT_SECTION"));
    }
    let customers: Vec<usize> = (0..count).filter(|node| !depots.contains(node)).collect();
    let order = [depots.as_slice(), &customers].concat();
    let (machines, allowed) = fleet(&mut entries, &nodes, &depots)?;
    let mut problem = Problem {
        name: entries.text("NAME").map(str::to_string),
        distances_km: distances(&mut entries, count)?.map(|matrix| {
            order.iter().map(|&from| order.iter().map(|&to| matrix[from][to]).collect()).collect()
        }),
        centers: depots.iter().enumerate().map(|(index, &node)| nodes[node].center(index)).collect(),
        machines,
        fields: customers.iter().enumerate().map(|(index, &node)| nodes[node].field(index)).collect(),
        ..Problem::default()
    };
    if allowed.iter().any(Option::is_some) {
        restrict(&mut problem, |field, machine| {
            allowed[machine].as_ref().is_none_or(|nodes| nodes.contains(&(customers[field] as f64 + 1.0)))
        });
    }
    // Ignoring prizes or pickups would solve a different problem without a word.
    match entries.0.iter().find(|entry| !REMARKS.contains(&entry.0.as_str())) {
        Some((key, (line, _))) => Err(unsupported(key).in_row(line.number)),
        None => Ok(problem),
    }
}

fn unsupported(what: &str) -> Finding {
    Finding::new(
        "benchmark",
        say!("The instance uses {what}, which a plan cannot take into account.", what = what),
    )
}

fn nodes(entries: &mut Entries, count: usize) -> Result<Vec<Node>, Finding> {
    let service = entries.number("SERVICE_TIME")?.unwrap_or(0.0);
    let mut nodes = vec![Node { service, ..Node::default() }; count];
    let places = if entries.0.contains_key("NODE_COORD_SECTION") {
        "NODE_COORD_SECTION"
    } else {
        "DISPLAY_DATA_SECTION"
    };
    if !entries.0.contains_key(places) && !entries.0.contains_key("EDGE_WEIGHT_SECTION") {
        return Err(missing("NODE_COORD_SECTION"));
    }
    entries.each(places, 2, &mut nodes, |node, row| node.location = [row[0], row[1]])?;
    entries.each("DEMAND_SECTION", 1, &mut nodes, |node, row| node.demand = row[0])?;
    entries.each("SERVICE_TIME_SECTION", 1, &mut nodes, |node, row| node.service = row[0])?;
    entries.each("TIME_WINDOW_SECTION", 2, &mut nodes, |node, row| node.window = Some([row[0], row[1]]))?;
    Ok(nodes)
}

#[derive(Clone, PartialEq)]
struct Vehicle {
    depot: usize,
    capacity: Option<f64>,
    duration: Option<f64>,
    distance: Option<f64>,
    fixed_cost: Option<f64>,
    unit_cost: Option<f64>,
    allowed: AllowedNodes,
}

type AllowedNodes = Option<Vec<f64>>;

/// Equal vehicles become one machine with a count.
fn fleet(
    entries: &mut Entries,
    nodes: &[Node],
    depots: &[usize],
) -> Result<(Vec<Machine>, Vec<AllowedNodes>), Finding> {
    let unlimited = (nodes.len() - depots.len()).clamp(1, limits::MAX_UNITS);
    let count =
        entries.number("VEHICLES")?.map_or(unlimited, |count| count as usize).min(limits::MAX_UNITS + 1);
    let usual = Vehicle {
        depot: 0,
        capacity: entries.number("CAPACITY")?,
        // Christofides' DISTANCE counts the service times too.
        duration: entries.number("VEHICLES_MAX_DURATION")?.or(entries.number("DISTANCE")?),
        distance: entries.number("VEHICLES_MAX_DISTANCE")?,
        fixed_cost: entries.number("VEHICLES_FIXED_COST")?,
        unit_cost: entries.number("VEHICLES_UNIT_DISTANCE_COST")?,
        allowed: None,
    };
    let mut all: Vec<_> =
        (0..count).map(|at| Vehicle { depot: depots[at % depots.len()], ..usual.clone() }).collect();
    entries.each("VEHICLES_DEPOT_SECTION", 1, &mut all, |it, row| {
        it.depot = (row[0] as usize).wrapping_sub(1)
    })?;
    entries.each("CAPACITY_SECTION", 1, &mut all, |it, row| it.capacity = Some(row[0]))?;
    entries.each("VEHICLES_MAX_DURATION_SECTION", 1, &mut all, |it, row| it.duration = Some(row[0]))?;
    entries.each("VEHICLES_MAX_DISTANCE_SECTION", 1, &mut all, |it, row| it.distance = Some(row[0]))?;
    entries.each("VEHICLES_FIXED_COST_SECTION", 1, &mut all, |it, row| it.fixed_cost = Some(row[0]))?;
    entries
        .each("VEHICLES_UNIT_DISTANCE_COST_SECTION", 1, &mut all, |it, row| it.unit_cost = Some(row[0]))?;
    entries
        .each("VEHICLES_ALLOWED_CLIENTS_SECTION", 0, &mut all, |it, row| it.allowed = Some(row.to_vec()))?;

    let mut kinds: Vec<(Vehicle, f64)> = Vec::new();
    for vehicle in all {
        match kinds.iter_mut().find(|kind| kind.0 == vehicle) {
            Some(kind) => kind.1 += 1.0,
            None => kinds.push((vehicle, 1.0)),
        }
    }
    let machine = |(index, (vehicle, count)): (usize, (Vehicle, f64))| {
        let center = depots
            .iter()
            .position(|&depot| depot == vehicle.depot)
            .ok_or_else(|| missing("DEPOT_SECTION"))?;
        let machine = Machine {
            capacity_ha: vehicle.capacity,
            max_duration_min: vehicle.duration,
            max_km: vehicle.distance,
            start_cost: vehicle.fixed_cost,
            cost_per_km: vehicle.unit_cost,
            ..nodes[vehicle.depot].machine(index, center, count)
        };
        Ok((machine, vehicle.allowed))
    };
    kinds.into_iter().enumerate().map(machine).collect()
}

fn distances(entries: &mut Entries, count: usize) -> Result<Option<Vec<Vec<f64>>>, Finding> {
    let format = entries.text("EDGE_WEIGHT_FORMAT").unwrap_or("FULL_MATRIX").to_uppercase();
    match entries.text("EDGE_WEIGHT_TYPE").unwrap_or("EUC_2D").to_uppercase().as_str() {
        "EUC_2D" | "EXACT_2D" | "FLOOR_2D" | "CEIL_2D" => return Ok(None),
        "EXPLICIT" => {}
        other => return Err(unsupported(other)),
    }
    let is_listed: fn(&usize, &usize) -> bool = match format.as_str() {
        "FULL_MATRIX" => |_, _| true,
        "LOWER_ROW" | "UPPER_COL" => usize::gt,
        "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => usize::ge,
        "UPPER_ROW" | "LOWER_COL" => usize::lt,
        "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => usize::le,
        other => return Err(unsupported(other)),
    };
    let weights =
        entries.numbers("EDGE_WEIGHT_SECTION")?.filter(|weights| weights.len() >= count * (count - 1) / 2);
    let mut weights = weights.ok_or_else(|| missing("EDGE_WEIGHT_SECTION"))?.into_iter();
    let mut matrix = vec![vec![0.0; count]; count];
    for (from, to) in
        (0..count * count).map(|at| (at / count, at % count)).filter(|(from, to)| is_listed(from, to))
    {
        matrix[from][to] = weights.next().ok_or_else(|| missing("EDGE_WEIGHT_SECTION"))?;
        if !is_listed(&to, &from) {
            matrix[to][from] = matrix[from][to];
        }
    }
    Ok(Some(matrix))
}

impl<'a> Entries<'a> {
    fn text(&mut self, key: &str) -> Option<&'a str> {
        self.0.remove(key).map(|entry| entry.0.text)
    }

    fn number(&mut self, key: &str) -> Result<Option<f64>, Finding> {
        self.0.remove(key).map(|entry| Ok(entry.0.numbers(1)?[0])).transpose()
    }

    fn numbers(&mut self, section: &str) -> Result<Option<Vec<f64>>, Finding> {
        let all = |lines: &[Line]| lines.iter().map(|line| line.numbers(1)).collect::<Result<Vec<_>, _>>();
        self.0.remove(section).map(|entry| Ok(all(entry.1)?.concat())).transpose()
    }

    /// A section with a line for each item: its number, then `width` or more values.
    fn each<T>(
        &mut self,
        section: &str,
        width: usize,
        items: &mut [T],
        set: fn(&mut T, &[f64]),
    ) -> Result<(), Finding> {
        let Some((title, lines)) = self.0.remove(section) else { return Ok(()) };
        if lines.len() != items.len() {
            return Err(Finding::new(
                "benchmark",
                say!(
                    "{section} has {found} lines, but should have {count}.",
                    section = section,
                    found = lines.len(),
                    count = items.len()
                ),
            )
            .in_row(title.number));
        }
        items
            .iter_mut()
            .zip(lines)
            .try_for_each(|(item, line)| line.numbers(1 + width).map(|row| set(item, &row[1..])))
    }
}
