//! The plan as tables: a row for each stop, each route and each unserved field.

use super::{Export, sheet::Sheet};
use crate::{
    files::{
        table::Cell,
        value::{Day, Measure, decimals},
    },
    model::{AreaUnit, Coordinates, DAY_MIN, Field},
    plan::{Route, Stop},
};

/// A column's header, and its cell in one row.
type Entry = (&'static str, Cell);

fn text(text: Option<&str>) -> Cell {
    text.map_or(Cell::Empty, |text| Cell::Text(text.to_string()))
}

fn number(number: f64, places: i32) -> Cell {
    Cell::Number(decimals(number, places))
}

/// On the clock of the route's own day.
fn clock(route: &Route, time: f64) -> Cell {
    Cell::Clock((time - DAY_MIN * (f64::from(route.day) - 1.0)).round().max(0.0))
}

/// `blank` gives the headers, so that a sheet with no rows has them too.
fn sheet(name: &'static str, blank: Vec<Entry>, rows: impl Iterator<Item = Vec<Entry>>) -> Sheet {
    let headers = blank.into_iter().map(|entry| entry.0.to_string()).collect();
    Sheet { name, headers, rows: rows.map(|row| row.into_iter().map(|entry| entry.1).collect()).collect() }
}

impl Export<'_> {
    pub(super) fn sheets(&self) -> Vec<Sheet> {
        let routes = self.plan.routes.iter().map(|route| self.route_row(route));
        let routes = sheet(self.options.pick(["Routes", "路线"]), self.route_row(&Route::default()), routes);
        let mut sheets = vec![self.schedule(), routes];
        sheets.extend(Some(self.unserved()).filter(|sheet| !sheet.rows.is_empty()));
        sheets
    }

    /// One table for a format that has no second sheet.
    pub(super) fn schedule_with_unserved(&self) -> Sheet {
        let (mut all, unserved) = (self.schedule(), self.unserved());
        if let Some(reason) = unserved.headers.last().filter(|_| !unserved.rows.is_empty()) {
            all.headers.push(reason.clone());
            all.rows.iter_mut().for_each(|row| row.push(Cell::Empty));
        }
        for row in &unserved.rows {
            let cell =
                |header| unserved.headers.iter().position(|own| own == header).map(|at| row[at].clone());
            all.rows.push(all.headers.iter().map(|header| cell(header).unwrap_or_default()).collect());
        }
        all
    }

    fn schedule(&self) -> Sheet {
        let rows = self.plan.routes.iter().flat_map(|route| {
            self.stops(route)
                .zip(1..)
                .map(move |((stop, field), position)| self.stop_row(route, position, stop, field))
        });
        let blank = self.stop_row(&Route::default(), 0, &Stop::default(), &Field::default());
        sheet(self.options.pick(["Schedule", "作业计划"]), blank, rows)
    }

    fn unserved(&self) -> Sheet {
        let row = |field: &Field, reason: &str| {
            let reason = self.options.reasons.get(&field.id).map_or(reason, String::as_str);
            let reason = self.entry(["Unserved because", "未安排原因"], text(Some(reason)));
            [self.field_names(field), self.field_details(field), vec![reason]].concat()
        };
        let rows = self
            .plan
            .unserved
            .iter()
            .filter_map(|entry| Some(row(self.field(&entry.field)?, &entry.text.message)));
        sheet(self.options.pick(["Unserved", "未安排"]), row(&Field::default(), ""), rows)
    }

    fn entry(&self, headers: [&'static str; 2], cell: Cell) -> Entry {
        (self.options.pick(headers), cell)
    }

    fn who_and_when(&self, route: &Route) -> Vec<Entry> {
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

    fn area(&self, hectares: f64) -> Entry {
        let (unit, headers) = match self.problem.area_unit.unwrap_or_default() {
            AreaUnit::Ha => ("ha", ["Area (ha)", "面积（公顷）"]),
            AreaUnit::Mu => ("mu", ["Area (mu)", "面积（亩）"]),
            AreaUnit::Acre => ("acre", ["Area (acres)", "面积（英亩）"]),
        };
        self.entry(headers, number(hectares / Measure::Area.named(unit).map_or(1.0, |unit| unit.size), 4))
    }

    fn field_names(&self, field: &Field) -> Vec<Entry> {
        vec![
            self.entry(["Field", "地块编号"], text(Some(&field.id))),
            self.entry(["Name", "名称"], text(field.name.as_deref())),
        ]
    }

    fn field_details(&self, field: &Field) -> Vec<Entry> {
        let axes = match self.problem.coordinates.unwrap_or_default() {
            Coordinates::Planar => [["X (km)", "X（公里）"], ["Y (km)", "Y（公里）"]],
            Coordinates::Wgs84 => [["Longitude", "经度"], ["Latitude", "纬度"]],
        };
        vec![
            self.area(field.area_ha),
            self.entry(["Operation", "作业类型"], text(field.operation.as_deref())),
            self.entry(["Contact", "联系人"], text(field.contact.as_deref())),
            self.entry(["Phone", "电话"], text(field.phone.as_deref())),
            self.entry(axes[0], number(field.location[0], 6)),
            self.entry(axes[1], number(field.location[1], 6)),
        ]
    }

    fn stop_row(&self, route: &Route, position: u32, stop: &Stop, field: &Field) -> Vec<Entry> {
        let times = vec![
            self.entry(["Arrival", "到达"], clock(route, stop.arrival)),
            self.entry(["Start", "开始"], clock(route, stop.start)),
            self.entry(["End", "结束"], clock(route, stop.end)),
            self.entry(["Waiting (min)", "等待（分钟）"], number(stop.waiting_min, 1)),
            self.entry(["Late (min)", "迟到（分钟）"], number(stop.late_min, 1)),
        ];
        let position = vec![self.entry(["Stop", "顺序"], Cell::Number(position.into()))];
        [self.who_and_when(route), position, self.field_names(field), times, self.field_details(field)]
            .concat()
    }

    fn route_row(&self, route: &Route) -> Vec<Entry> {
        let figures = vec![
            self.entry(["Departure", "出发"], clock(route, route.departure)),
            self.entry(["Return", "返回"], clock(route, route.back)),
            self.entry(["Fields", "地块数"], Cell::Number(route.stops.len() as f64)),
            self.area(route.area_ha),
            self.entry(["Distance (km)", "里程（公里）"], number(route.km, 2)),
            self.entry(["Cost", "成本"], number(route.cost, 2)),
        ];
        [self.who_and_when(route), figures].concat()
    }
}
