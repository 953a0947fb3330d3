//! Centers and their machines.

use crate::model::{Center, Machine, Problem, limits};

/// Adds the next center, with a machine of each kind.
pub fn add_center(problem: &mut Problem, location: [f64; 2], kinds: Vec<Machine>) {
    let id = format!("C{}", problem.centers.len() + 1);
    let based = |kind: Machine| Machine { id: format!("{id}-{}", kind.id), center: id.clone(), ..kind };
    problem.machines.extend(kinds.into_iter().map(based));
    problem.centers.push(Center { id, location, ..Center::default() });
}

/// Shrinks every count alike, keeping one unit of each machine.
pub fn trim_to_limit(machines: &mut [Machine]) {
    let further: u32 = machines.iter().map(|machine| machine.units() - 1).sum();
    let allowed = limits::MAX_UNITS as u32 - machines.len() as u32;
    if further > allowed {
        for machine in machines {
            machine.count = Some(1 + (machine.units() - 1) * allowed / further);
        }
    }
}
