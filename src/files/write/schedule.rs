//! The plan as tables: a row for each stop, each route and each unserved field.

use super::{Export, sheet::Sheet, wording};
use crate::{
    files::{
        table::Cell,
        value::{Day, decimals},
    },
    model::{AreaUnit, Coordinates, DAY_MIN, Field},
    plan::{Route, Stop},
};
use std::collections::BTreeSet;

const ARRIVAL: [&str; 2] = ["Arrival", "到达"];
const PIECE: [&str; 2] = ["Piece", "分块"];
const OUT_AGAIN: [&str; 2] = ["Leaves the center again", "再次从中心出发"];
const NIGHTS: [&str; 2] = ["Nights", "过夜"];
const STARTS_AT: [&str; 2] = ["Starts at", "出发地块"];
const STAYS_AT: [&str; 2] = ["Stays overnight at", "过夜地块"];
const HOURS: [&str; 2] = ["Hours", "工时"];
const NOTE: [&str; 2] = ["Note", "备注"];
const REVENUE: [&str; 2] = ["Revenue", "收入"];
const AFTER: [&str; 2] = ["Comes after", "前序订单"];
const REFILLS: [&str; 2] = ["Refills", "补给次数"];
const REFILL: [[&str; 2]; 3] =
    [["Refills first at", "先到补给点"], ["Refill arrival", "补给到达"], ["Refill end", "补给结束"]];
/// In the tank's unit, then in each unit of area.
const AMOUNTS: [[&str; 2]; 4] = [
    ["Refill amount", "补给量"],
    ["Refill amount (ha)", "补给量（公顷）"],
    ["Refill amount (mu)", "补给量（亩）"],
    ["Refill amount (acres)", "补给量（英亩）"],
];
/// Left out of a sheet in which they would be empty.
const OPTIONAL: [&[[&str; 2]]; 3] = [
    &[OUT_AGAIN, PIECE, NIGHTS, STARTS_AT, STAYS_AT, HOURS, REVENUE, NOTE, wording::PAUSES, AFTER, REFILLS],
    &REFILL,
    &AMOUNTS,
];

/// A column's header, and its cell in one row.
pub(super) type Entry = (&'static str, Cell);

pub(super) fn text(text: Option<&str>) -> Cell {
    text.map_or(Cell::Empty, |text| Cell::Text(text.to_string()))
}

pub(super) fn number(number: f64, places: i32) -> Cell {
    Cell::Number(decimals(number, places))
}

/// On the clock of the route's own day.
pub(super) fn clock(route: &Route, time: f64) -> Cell {
    Cell::Clock((time - DAY_MIN * (f64::from(route.day) - 1.0)).round().max(0.0))
}

/// `blank` gives the headers, so that a sheet with no rows has them too.
pub(super) fn sheet(name: &'static str, blank: Vec<Entry>, rows: impl Iterator<Item = Vec<Entry>>) -> Sheet {
    let rows: Vec<_> = rows.collect();
    let optional = OPTIONAL.concat();
    let is_shown = |&at: &usize| {
        !optional.as_flattened().contains(&blank[at].0) || rows.iter().any(|row| row[at].1 != Cell::Empty)
    };
    let shown: Vec<_> = (0..blank.len()).filter(is_shown).collect();
    Sheet {
        name,
        headers: shown.iter().map(|&at| blank[at].0.to_string()).collect(),
        rows: rows.iter().map(|row| shown.iter().map(|&at| row[at].1.clone()).collect()).collect(),
    }
}

impl Export<'_> {
    pub(super) fn sheets(&self) -> Vec<Sheet> {
        let routes = self.plan.routes.iter().map(|route| self.route_row(route));
        let routes = sheet(self.options.pick(["Routes", "路线"]), self.route_row(&Route::default()), routes);
        let mut sheets = vec![self.schedule(), routes];
        sheets.extend(Some(self.unserved()).filter(|sheet| !sheet.rows.is_empty()));
        sheets.extend(self.has_cost_parts.then(|| self.costs()));
        sheets
    }

    /// One table for a format that has no second sheet.
    pub(super) fn schedule_with_unserved(&self) -> Sheet {
        let (mut all, unserved) = (self.schedule(), self.unserved());
        for header in unserved.headers.iter().filter(|_| !unserved.rows.is_empty()) {
            if !all.headers.contains(header) {
                all.headers.push(header.clone());
                all.rows.iter_mut().for_each(|row| row.push(Cell::Empty));
            }
        }
        for row in &unserved.rows {
            let cell =
                |header| unserved.headers.iter().position(|own| own == header).map(|at| row[at].clone());
            all.rows.push(all.headers.iter().map(|header| cell(header).unwrap_or_default()).collect());
        }
        all
    }

    fn schedule(&self) -> Sheet {
        let blank = self.stop_row(&Route::default(), 0, &Stop::default(), &Field::default());
        let mut rows = Vec::new();
        for route in &self.plan.routes {
            let stops = self.stops(route).zip(1..);
            rows.extend(stops.map(|((stop, field), position)| self.stop_row(route, position, stop, field)));
            rows.extend(route.stops.is_empty().then(|| self.drive_home_row(route, &blank)));
        }
        sheet(self.options.pick(["Schedule", "作业计划"]), blank, rows.into_iter())
    }

    fn unserved(&self) -> Sheet {
        let row = |field: &Field, reason: &str| {
            let reason = self.options.reasons.get(&field.id).map_or(reason, String::as_str);
            let reason = self.entry(["Unserved because", "未安排原因"], text(Some(reason)));
            let revenue = self.problem.revenue_of(field).map_or(Cell::Empty, |revenue| number(revenue, 2));
            [
                self.field_names(field),
                self.field_details(field, field.area_ha),
                vec![self.entry(REVENUE, revenue), reason],
            ]
            .concat()
        };
        let rows = self
            .plan
            .unserved
            .iter()
            .filter_map(|entry| Some(row(self.field(&entry.field)?, &entry.text.message)));
        sheet(self.options.pick(["Unserved", "未安排"]), row(&Field::default(), ""), rows)
    }

    fn costs(&self) -> Sheet {
        let cost = self.plan.cost;
        let parts = [
            (["Starts", "出车"], Some(cost.start)),
            (["Driving", "行驶"], Some(cost.driving)),
            (["Waiting", "等待"], Some(cost.waiting)),
            (["Lateness", "迟到"], Some(cost.late)),
            (HOURS, cost.hours),
            (["Crop loss", "延误损失"], cost.delay),
            (NIGHTS, cost.nights),
            (["Declined orders", "放弃的订单"], cost.declined),
            (["Total", "合计"], Some(cost.total)),
        ];
        let row = |(name, part): (_, Option<f64>)| {
            Some(vec![text(Some(self.options.pick(name))), number(part?, 2)])
        };
        Sheet {
            name: self.options.pick(["Costs", "成本"]),
            headers: [["Part", "项目"], ["Cost", "成本"]]
                .map(|header| self.options.pick(header).to_string())
                .into(),
            rows: parts.into_iter().filter_map(row).collect(),
        }
    }

    pub(super) fn entry(&self, headers: [&'static str; 2], cell: Cell) -> Entry {
        (self.options.pick(headers), cell)
    }

    pub(super) fn who_and_when(&self, route: &Route) -> Vec<Entry> {
        let first_day = self.problem.first_day.as_deref().and_then(Day::parse);
        let date = first_day.map(|first| {
            self.entry(["Date", "日期"], Cell::Date(Day(first.0 + route.day.min(9999) as i32 - 1), None))
        });
        let mut entries = vec![self.entry(["Day", "第几天"], Cell::Number(route.day.into()))];
        entries.extend(date);
        entries.extend([
            self.entry(["Machine", "农机"], text(Some(self.machine_name(route)))),
            self.entry(["Unit", "台号"], Cell::Number(route.unit.into())),
            self.entry(["Center", "服务中心"], text(Some(self.center_name(route)))),
        ]);
        entries
    }

    pub(super) fn area(&self, hectares: f64) -> Entry {
        let headers = match self.problem.area_unit.unwrap_or_default() {
            AreaUnit::Ha => ["Area (ha)", "面积（公顷）"],
            AreaUnit::Mu => ["Area (mu)", "面积（亩）"],
            AreaUnit::Acre => ["Area (acres)", "面积（英亩）"],
        };
        self.entry(headers, number(self.in_area_unit(hectares), 4))
    }

    pub(super) fn field_names(&self, field: &Field) -> Vec<Entry> {
        vec![
            self.entry(["Field", "地块编号"], text(Some(&field.id))),
            self.entry(["Name", "名称"], text(field.name.as_deref())),
        ]
    }

    fn field_details(&self, field: &Field, area_ha: f64) -> Vec<Entry> {
        let axes = match self.problem.coordinates.unwrap_or_default() {
            Coordinates::Planar => [["X (km)", "X（公里）"], ["Y (km)", "Y（公里）"]],
            Coordinates::Wgs84 => [["Longitude", "经度"], ["Latitude", "纬度"]],
        };
        vec![
            self.area(area_ha),
            self.entry(["Operation", "作业类型"], text(field.operation.as_deref())),
            self.entry(AFTER, text(field.after.as_ref().map(|after| after.field.as_str()))),
            self.entry(["Contact", "联系人"], text(field.contact.as_deref())),
            self.entry(["Phone", "电话"], text(field.phone.as_deref())),
            self.entry(NOTE, text(field.note.as_deref())),
            self.entry(axes[0], number(field.location[0], 6)),
            self.entry(axes[1], number(field.location[1], 6)),
        ]
    }

    fn stop_row(&self, route: &Route, position: u32, stop: &Stop, field: &Field) -> Vec<Entry> {
        let times = vec![
            self.entry(ARRIVAL, clock(route, stop.arrival)),
            self.entry(["Start", "开始"], clock(route, stop.start)),
            self.entry(["End", "结束"], clock(route, stop.end)),
            self.entry(["Waiting (min)", "等待（分钟）"], number(stop.waiting_min, 1)),
            self.entry(["Late (min)", "迟到（分钟）"], number(stop.late_min, 1)),
        ];
        // From the end of the stop before, and after the last stop on the way home too.
        let before = (position as usize).checked_sub(2).and_then(|at| route.stops.get(at));
        let until = if position as usize == route.stops.len() { route.back } else { stop.end };
        let pauses = wording::pauses(route, before.map_or(route.departure, |before| before.end)..until);
        let nights = [self.night_before(route).filter(|_| position == 1), self.night_after(route, position)];
        let nights = nights.into_iter().flatten().reduce(|before, after| format!("{before}; {after}"));
        let stay = stop.refill.as_ref().filter(|refill| refill.stay);
        let season = vec![
            self.entry(OUT_AGAIN, stay.map_or(Cell::Empty, |stay| clock(route, stay.end))),
            self.entry(PIECE, text(self.piece(stop, field).as_deref())),
            self.entry(wording::PAUSES, text(pauses.as_deref())),
            self.entry(NIGHTS, text(nights.as_deref())),
        ];
        let position = vec![self.entry(["Stop", "顺序"], Cell::Number(position.into()))];
        let details = self.field_details(field, stop.area_ha.unwrap_or(field.area_ha));
        let (names, refill) = (self.field_names(field), self.refill_entries(route, stop));
        [self.who_and_when(route), position, names, refill, times, details, season].concat()
    }

    fn refill_entries(&self, route: &Route, stop: &Stop) -> Vec<Entry> {
        let amount = match self.problem.area_unit.unwrap_or_default() {
            _ if self.has_loads => AMOUNTS[0],
            AreaUnit::Ha => AMOUNTS[1],
            AreaUnit::Mu => AMOUNTS[2],
            AreaUnit::Acre => AMOUNTS[3],
        };
        let cells = self.refill(stop).map(|(refill, place)| {
            let amount = self.amount(refill).map_or(Cell::Empty, |amount| number(amount, 2));
            [
                text(Some(wording::place_name(place))),
                clock(route, refill.arrival),
                clock(route, refill.end),
                amount,
            ]
        });
        let headers = REFILL.into_iter().chain([amount]);
        headers.zip(cells.unwrap_or_default()).map(|(header, cell)| self.entry(header, cell)).collect()
    }

    /// A route with no stops still takes a driver's day. Its arrival is at the center.
    fn drive_home_row(&self, route: &Route, blank: &[Entry]) -> Vec<Entry> {
        let mut known = self.who_and_when(route);
        known.extend([
            self.entry(ARRIVAL, clock(route, route.back)),
            self.entry(wording::PAUSES, text(wording::pauses(route, route.departure..route.back).as_deref())),
            self.entry(NIGHTS, text(self.night_before(route).as_deref())),
        ]);
        let entry =
            |header| known.iter().find(|entry| entry.0 == header).cloned().unwrap_or((header, Cell::Empty));
        blank.iter().map(|blank| entry(blank.0)).collect()
    }

    fn route_row(&self, route: &Route) -> Vec<Entry> {
        let night = self.stops(route).last().filter(|_| route.stays_out);
        let paused: f64 = route.pauses.iter().map(|[from, to]| to - from).sum();
        let hours = (route.back - route.departure - paused) / 60.0;
        let fields: BTreeSet<_> = route.stops.iter().map(|stop| &stop.field).collect();
        let refills = route.stops.iter().filter_map(|stop| self.refill(stop)).count();
        let figures = vec![
            self.entry(["Departure", "出发"], clock(route, route.departure)),
            self.entry(["Return", "返回"], clock(route, route.back)),
            self.entry(STARTS_AT, text(self.first_place(route).map(wording::name))),
            self.entry(STAYS_AT, text(night.map(|stop| wording::name(stop.1)))),
            self.entry(wording::PAUSES, text(wording::pauses(route, route.departure..route.back).as_deref())),
            self.entry(HOURS, self.plan.cost.hours.map_or(Cell::Empty, |_| number(hours, 2))),
            self.entry(["Fields", "地块数"], Cell::Number(fields.len() as f64)),
            self.entry(REFILLS, if refills > 0 { Cell::Number(refills as f64) } else { Cell::Empty }),
            self.area(route.area_ha),
            self.entry(["Distance (km)", "里程（公里）"], number(route.km, 2)),
            self.entry(["Cost", "成本"], number(route.cost, 2)),
        ];
        [self.who_and_when(route), figures].concat()
    }
}
