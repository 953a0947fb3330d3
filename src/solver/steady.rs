//! A search that gains nothing changes nothing: routes go back to the start plan's where those cost no more.
//!
//! With a change cost, a new order of the same stops counts as one change: a driver's day is not turned round to save
//! a few metres.

use crate::plan::{DraftRoute, Ending, FieldIx, Instance, SLACK};

/// The plan, with each group of routes that is no better than in the start plan put back as it was. A group is
/// what shared fields, nights and chains tie together, in either plan.
#[cold]
pub fn keep_unimproved(instance: &Instance, found: Vec<DraftRoute>) -> Vec<DraftRoute> {
    if instance.start_routes.is_empty() {
        return found;
    }
    let (start, unfit) = with_fitting_nights(instance);
    let plans = [&found, &start];
    // A group is named by one of its members, which are the fields and then the slots.
    let mut groups: Vec<usize> = (0..instance.jobs.len() + instance.slots.len()).collect();
    let member = |route: &DraftRoute| match instance.slots[route.slot].nights {
        Some(nights) => instance.jobs.len() + nights.first.at(),
        None => route.fields().next().map_or(0, FieldIx::at),
    };
    for route in plans.into_iter().flatten() {
        for field in route.fields() {
            let (own, other) = (group(&mut groups, member(route)), group(&mut groups, field.at()));
            groups[other] = own;
        }
    }
    for (&field, link) in
        instance.chains.order.iter().filter_map(|field| Some((field, instance.chains.link(*field)?)))
    {
        let (own, other) = (group(&mut groups, link.earlier.at()), group(&mut groups, field.at()));
        groups[other] = own;
    }
    // For each group: what the found plan saves, infinitely much if the start plan breaks a limit or differs in area.
    let (mut saved, mut more_ha) = (vec![0.0; groups.len()], vec![None; instance.jobs.len()]);
    let (mut scale, mut has_moves) = (vec![0.0; groups.len()], vec![false; groups.len()]);
    unfit.into_iter().for_each(|at| saved[group(&mut groups, member(&start[at]))] = f64::INFINITY);
    for (routes, sign) in plans.into_iter().zip([-1.0, 1.0]) {
        for (route, origin) in routes.iter().zip(instance.origins(routes)) {
            let (at, price) = (group(&mut groups, member(route)), instance.price_of(route, origin));
            saved[at] += price.map_or(f64::INFINITY, |price| sign * price);
            has_moves[at] |= sign < 0.0 && instance.changes_of(route.slot, &route.tasks) > 0.0;
            scale[at] += price.map_or(0.0, f64::abs);
            for task in &route.tasks {
                // A field with no area counts too.
                let [area_ha, count] = more_ha[task.field].get_or_insert([0.0, 0.0]);
                (*area_ha, *count) = (*area_ha + sign * task.area_ha, *count + sign);
            }
        }
    }
    for (field, [area_ha, count]) in
        more_ha.into_iter().enumerate().filter_map(|(at, more)| Some((at, more?)))
    {
        if area_ha.abs() > SLACK || (count != 0.0 && !instance.jobs[field].is_divisible) {
            saved[group(&mut groups, field)] = f64::INFINITY;
        }
    }

    // A group that goes back may need a unit that another has taken. Then it stays as it was found.
    loop {
        let (mut routes, mut units) = (Vec::new(), vec![0; instance.slots.len()]);
        let mut is_back = |route: &DraftRoute| {
            let at = group(&mut groups, member(route));
            let least = if has_moves[at] { 0.0 } else { instance.change_cost };
            (at, saved[at] <= least + 1e-9 + 1e-12 * scale[at])
        };
        routes.extend(found.iter().filter(|route| !is_back(route).1).cloned());
        routes.iter().for_each(|route| units[route.slot] += 1);
        let mut crowded = Vec::new();
        for route in &start {
            if let (at, true) = is_back(route) {
                units[route.slot] += 1;
                crowded.extend((units[route.slot] > instance.slots[route.slot].units.len()).then_some(at));
                routes.push(route.clone());
            }
        }
        if crowded.is_empty() {
            return routes;
        }
        crowded.into_iter().for_each(|at| saved[at] = f64::INFINITY);
    }
}

/// The start plan's routes, and the places of those whose night no longer leads to the unit's next route. These
/// are sent home.
fn with_fitting_nights(instance: &Instance) -> (Vec<DraftRoute>, Vec<usize>) {
    let (mut routes, mut unfit) = (instance.start_routes.clone(), Vec::new());
    for at in 0..routes.len() {
        let DraftRoute { slot, ending, ref tasks, .. } = routes[at];
        let Some(nights) = instance.slots[slot].nights.filter(|_| ending != Ending::Home) else { continue };
        let next = routes.get(at + 1).map(|next| next.slot).filter(|&next| next <= nights.last);
        let home = || instance.drive_home(slot, instance.last_place(slot, tasks));
        let fits = match ending {
            Ending::Field => next.is_some(),
            _ => next.is_none_or(|next| home().is_some_and(|(home, _)| home < next)),
        };
        if !fits {
            routes[at].ending = Ending::Home;
            unfit.push(at);
        }
    }
    (routes, unfit)
}

fn group(groups: &mut [usize], mut member: usize) -> usize {
    while groups[member] != member {
        groups[member] = groups[groups[member]];
        member = groups[member];
    }
    member
}
