//! Pieces, refills, nights and pauses in words, for the schedule and for navigation devices.

use super::Export;
use crate::{
    files::{DecimalMark, value::decimals},
    model::{AreaUnit, Center, DAY_MIN, Field, Minutes, clock},
    plan::{Refill, Route, Stop},
};
use std::ops::Range;

pub const PAUSES: [&str; 2] = ["Breaks", "休息"];

pub fn name(field: &Field) -> &str {
    field.name.as_ref().unwrap_or(&field.id)
}

pub fn place_name(place: &Center) -> &str {
    place.name.as_ref().unwrap_or(&place.id)
}

pub fn time_of_day(route: &Route, time: f64) -> String {
    clock::show(time - DAY_MIN * (f64::from(route.day) - 1.0))
}

/// The route's pauses that begin within these times, as `13:00–13:30`.
pub fn pauses(route: &Route, times: Range<Minutes>) -> Option<String> {
    let pauses = route.pauses.iter().filter(|pause| times.contains(&pause[0].max(route.departure)));
    let spans = pauses.map(|pause| pause.map(|time| time_of_day(route, time)).join("–"));
    spans.reduce(|all, next| format!("{all}; {next}"))
}

impl Export<'_> {
    /// In English and Chinese.
    fn area_unit(&self) -> [&'static str; 2] {
        match self.problem.area_unit.unwrap_or_default() {
            AreaUnit::Ha => ["ha", "公顷"],
            AreaUnit::Mu => ["mu", "亩"],
            AreaUnit::Acre => ["acres", "英亩"],
        }
    }

    pub(super) fn in_area_unit(&self, hectares: f64) -> f64 {
        hectares * self.problem.area_unit.unwrap_or_default().name_and_count().1
    }

    fn figure(&self, number: f64) -> String {
        let text = decimals(number, 2).to_string();
        if self.options.decimal == Some(DecimalMark::Comma) { text.replace('.', ",") } else { text }
    }

    /// In the tank's unit, or in the unit that people see areas in.
    pub(super) fn amount(&self, refill: &Refill) -> Option<f64> {
        refill.amount.map(|amount| if self.has_loads { amount } else { self.in_area_unit(amount) })
    }

    /// `Refill 2400`, or `Refill 12 ha`.
    pub(super) fn refill_text(&self, refill: &Refill) -> String {
        let amount = self.amount(refill).map(|amount| self.figure(amount));
        let unit = amount.as_ref().filter(|_| !self.has_loads).map(|_| self.options.pick(self.area_unit()));
        let words = [Some(self.options.pick(["Refill", "补给"])), amount.as_deref(), unit];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// `After F1`. None for an order that follows none.
    pub(super) fn after(&self, field: &Field) -> Option<String> {
        Some(self.options.pick(["After {}", "在 {} 之后"]).replace("{}", &field.after.as_ref()?.field))
    }

    /// `18 of 42 ha`. None for a whole field.
    pub(super) fn piece(&self, stop: &Stop, field: &Field) -> Option<String> {
        let number = |hectares| self.figure(self.in_area_unit(hectares));
        let words = self.options.pick(["{piece} of {whole} {unit}", "{whole} {unit}中的 {piece} {unit}"]);
        let words =
            words.replace("{piece}", &number(stop.area_ha?)).replace("{whole}", &number(field.area_ha));
        Some(words.replace("{unit}", self.options.pick(self.area_unit())))
    }

    /// Where and when a route sets out, if that is not from its center.
    pub(super) fn night_before(&self, route: &Route) -> Option<String> {
        let words = if route.stops.is_empty() {
            ["Leaves {field} for home at {time}", "{time} 从 {field} 出发返回"]
        } else {
            ["Leaves {field} at {time}", "{time} 从 {field} 出发"]
        };
        let words = self.options.pick(words).replace("{time}", &time_of_day(route, route.departure));
        Some(words.replace("{field}", name(self.first_place(route)?)))
    }

    /// For the stop, counted from 1, at which a route stays out.
    pub(super) fn night_after(&self, route: &Route, position: u32) -> Option<String> {
        let stays = route.stays_out && position as usize == route.stops.len();
        stays.then(|| self.options.pick(["Stays here overnight", "在此过夜"]).to_string())
    }
}
