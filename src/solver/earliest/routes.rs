//! Moves whole routes to earlier days. Routes that nights tie together move as one.

use super::{Reordering, is_equal};
use crate::plan::{DraftRoute, Ending, Instance, SlotIx, larger, smaller};
use crate::solver::ranking::rank_key;

/// A unit's routes from leaving its center to coming back: mostly one.
struct Outing {
    routes: Vec<DraftRoute>,
    area_ha: f64,
    /// Whether it has an order of a chain, and so is left to `chains`.
    is_in_chain: bool,
    /// Its first day cannot end before this, nor start after that, without costing more.
    first_opening: f64,
    first_closing: f64,
}

impl Outing {
    fn slot(&self) -> SlotIx {
        self.routes[0].slot
    }

    fn is_one_day(&self) -> bool {
        self.routes[0].ending == Ending::Home
    }
}

/// The slots that routes take up: those of their days, and of the days that their unit stays out on.
fn days_out(instance: &Instance, routes: &[DraftRoute]) -> impl Iterator<Item = SlotIx> + use<> {
    let last = &routes[routes.len() - 1];
    let drive_home = || instance.drive_home(last.slot, instance.last_place(last.slot, &last.tasks));
    let home = (last.ending == Ending::HomeLater).then(drive_home).flatten();
    (routes[0].slot.0..=home.map_or(last.slot, |(slot, _)| slot).0).map(SlotIx)
}

/// The routes with their first day on another slot, and the others following as they did.
fn moved(instance: &Instance, routes: &[DraftRoute], first: SlotIx) -> Option<Vec<DraftRoute>> {
    let (day, last) = (
        |slot: SlotIx| instance.slots[slot].day,
        instance.slots[first].nights.map_or(first, |nights| nights.last),
    );
    let on_its_day = |route: &DraftRoute| {
        let wanted = day(first) + day(route.slot) - day(routes[0].slot);
        let slot = (first.0..=last.0).map(SlotIx).find(|&slot| day(slot) == wanted)?;
        Some(DraftRoute { slot, ..route.clone() })
    };
    routes.iter().map(on_its_day).collect()
}

fn price(instance: &Instance, routes: &[DraftRoute]) -> f64 {
    let prices =
        routes.iter().zip(instance.origins(routes)).map(|(route, origin)| instance.price_of(route, origin));
    prices.map(|price| price.unwrap_or(f64::INFINITY)).sum()
}

impl Reordering<'_> {
    /// From the largest down, each outing takes the earliest day that is idle or has a smaller one. Returns whether
    /// any moved.
    pub(super) fn move_routes(&mut self) -> bool {
        let instance = self.instance;
        let mut outings = self.take_outings();
        self.idle_units = instance.slots.iter().map(|slot| slot.units.len() as i32).collect();
        let mut on_slot = vec![Vec::new(); instance.slots.len()];
        for (index, outing) in outings.iter().enumerate() {
            self.count_units(&outing.routes, -1);
            on_slot[outing.slot()].push(index);
        }
        let mut keys: Vec<u64> =
            outings.iter().zip(0..).map(|(outing, at)| rank_key(-outing.area_ha, at)).collect();
        keys.sort_unstable();
        let mut has_moved = false;
        for index in keys.into_iter().map(|key| key as u32 as usize) {
            let old = outings[index].slot();
            self.count_units(&outings[index].routes, 1);
            if let Some((routes, partner)) = self.earlier_day(&outings, index, &on_slot) {
                let new = routes[0].slot;
                on_slot[old].retain(|&other| other != index);
                on_slot[new].retain(|&other| Some(other) != partner);
                on_slot[new].push(index);
                if let Some(partner) = partner {
                    (outings[partner].routes[0].slot, self.idle_units[new]) = (old, self.idle_units[new] + 1);
                    self.idle_units[old] -= 1;
                    on_slot[old].push(partner);
                }
                (outings[index].routes, has_moved) = (routes, true);
            }
            self.count_units(&outings[index].routes, -1);
        }
        self.routes = outings.into_iter().flat_map(|outing| outing.routes).collect();
        has_moved
    }

    /// The outing on the earliest day that costs the same, and the one that takes its day in exchange.
    fn earlier_day(
        &mut self,
        outings: &[Outing],
        index: usize,
        on_slot: &[Vec<usize>],
    ) -> Option<(Vec<DraftRoute>, Option<usize>)> {
        let (instance, outing) = (self.instance, &outings[index]);
        let old = &instance.slots[outing.slot()];
        let mut old_price = None;
        for at in 0..self.slots_at[old.home.0 as usize].len() {
            let slot = self.slots_at[old.home.0 as usize][at];
            let new = &instance.slots[slot];
            if new.day >= old.day || old.from != old.home || outing.is_in_chain {
                break;
            }
            let is_alike =
                (new.start_cost, new.per_km, new.per_min) == (old.start_cost, old.per_km, old.per_min);
            if !is_alike || new.hours.closes < outing.first_opening {
                continue;
            }
            let may_trade = |&other: &usize| {
                let other = &outings[other];
                outing.is_one_day()
                    && other.is_one_day()
                    && !other.is_in_chain
                    && other.area_ha < outing.area_ha - 1e-9
                    && old.hours.opens <= other.first_closing
            };
            let is_idle = self.idle_units[slot] > 0;
            let partners = on_slot[slot.at()].iter().copied().filter(may_trade).map(Some);
            for partner in is_idle.then_some(None).into_iter().chain(partners) {
                self.may_price(outing.routes.len() + 2).then_some(())?;
                let Some(routes) = moved(instance, &outing.routes, slot) else { break };
                let mut costs = [
                    *old_price.get_or_insert_with(|| price(instance, &outing.routes)),
                    price(instance, &routes),
                ];
                if let Some(other) = partner.map(|other| &outings[other].routes) {
                    costs[0] += price(instance, other);
                    costs[1] += price(instance, &[DraftRoute { slot: outing.slot(), ..other[0].clone() }]);
                }
                let has_room =
                    partner.is_some() || days_out(instance, &routes).all(|slot| self.idle_units[slot] > 0);
                if has_room && is_equal(costs[0], costs[1]) {
                    return Some((routes, partner));
                }
            }
        }
        None
    }

    fn count_units(&mut self, routes: &[DraftRoute], change: i32) {
        days_out(self.instance, routes).for_each(|slot| self.idle_units[slot] += change);
    }

    fn take_outings(&mut self) -> Vec<Outing> {
        let mut keys: Vec<u64> =
            self.routes.iter().zip(0..).map(|(route, at)| u64::from(route.slot.0) << 32 | at).collect();
        keys.sort_unstable();
        let (mut outings, mut is_out) = (Vec::<Outing>::new(), false);
        for key in keys {
            let route = std::mem::take(&mut self.routes[key as u32 as usize]);
            if !is_out {
                let windows = || route.fields().map(|field| self.instance.jobs[field].window);
                outings.push(Outing {
                    routes: Vec::new(),
                    area_ha: 0.0,
                    is_in_chain: false,
                    first_opening: windows().map(|window| window.earliest).fold(0.0, larger),
                    first_closing: windows().map(|window| window.deadline).fold(f64::INFINITY, smaller),
                });
            }
            is_out = route.ending == Ending::Field;
            if let Some(outing) = outings.last_mut() {
                outing.area_ha += route.tasks.iter().map(|task| task.area_ha).sum::<f64>();
                outing.is_in_chain |= self.instance.chains.holds_any(&route.tasks);
                outing.routes.push(route);
            }
        }
        outings
    }
}
