//! Which columns make up each link of a chain: an order's own "After", and each "Then", with their lags.

use super::layout::{Column, Layout, is_date};
use crate::files::{
    Finding, TableChoices,
    columns::{chain_header, header, roles, season_header::is_own_name},
    table::Cell,
    value::{clock_time, compact, is_nothing, plain, yes_or_no},
};
use crate::say;
use std::collections::BTreeSet;

/// The column that names an order or an operation, and those of its least and its most lag.
struct Link {
    head: Column,
    number: Option<u32>,
    lags: [Option<Column>; 2],
}

impl Layout<'_> {
    /// `found` has the roles of a first link. A lag with no order or operation beside it is something else.
    pub(super) fn assign_chain(&mut self, mut found: Vec<Column>) {
        found.sort_by_key(|column| column.index);
        let (mut links, mut lags) = (Vec::<Link>::new(), Vec::new());
        for column in found {
            let number = chain_header::number(&self.headers[column.index]);
            let is_beside_then =
                links.last().is_some_and(|link| link.is_then() && link.head.index + 1 == column.index);
            let is_head = match column.role.key {
                "then" => self.has_operations(column.index),
                "after" if is_beside_then && self.has_numbers(column.index) => {
                    lags.extend(self.kind.role("thenAfter").map(|role| (Column { role, ..column }, number)));
                    false
                }
                "after" => links.iter().all(Link::is_then) && self.has_orders(&column),
                _ => {
                    lags.push((column, number));
                    continue;
                }
            };
            links.extend(is_head.then_some(Link { head: column, number, lags: [None, None] }));
        }
        // Beside "Lag max", the `min` of "Lag min" is no unit.
        let name = |column: &Column| compact(&self.headers[column.index]);
        let stems: Vec<_> =
            lags.iter().filter_map(|lag| Some(name(&lag.0).strip_suffix("max")?.to_string())).collect();
        let names: BTreeSet<_> = lags.iter().map(|lag| name(&lag.0)).collect();
        let is_literal = names.len() == lags.len()
            && lags
                .iter()
                .all(|(lag, number)| number.is_some() || is_own_name(&self.headers[lag.index], lag.role));
        lags.sort_by_key(|lag| lag.1.is_none());
        for (mut lag, number) in lags {
            let is_least =
                name(&lag).strip_suffix("min").is_some_and(|stem| stems.iter().any(|own| own == stem));
            lag.unit = lag.unit.filter(|_| !is_least);
            add_lag(&mut links, lag, number, is_literal);
        }
        links.sort_by_key(|link| (link.is_then(), link.number));
        let mut steps = roles::THEN_ROLES.iter();
        for link in links {
            let roles = if link.is_then() { steps.next() } else { Some(&roles::AFTER_ROLES) };
            let [least, most] = link.lags;
            let columns = [Some(link.head), least, most].into_iter().zip(roles.into_iter().flatten());
            self.columns.extend(columns.filter_map(|(column, role)| Some(Column { role, ..column? })));
        }
    }

    fn texts(&self, index: usize) -> impl Iterator<Item = String> {
        let cells = self.rows.iter().map(move |row| row.cell(index)).filter(|cell| **cell != Cell::Empty);
        cells.map(Cell::text).filter(|text| !is_nothing(text))
    }

    fn has_numbers(&self, index: usize) -> bool {
        self.texts(index).all(|text| text.starts_with(char::is_numeric))
    }

    fn has_operations(&self, index: usize) -> bool {
        let is_operation = |text: String| !is_moment(&text) && yes_or_no(&text).is_none();
        self.texts(index).next().is_none() || !self.has_numbers(index) && self.texts(index).any(is_operation)
    }

    /// "After" may also head a time before which work must not start, or the crop of the year before.
    fn has_orders(&self, column: &Column) -> bool {
        let texts_of = |key| self.column(key).into_iter().flat_map(|column| self.texts(column.index));
        let known: BTreeSet<_> =
            ["id", "name", "operation"].into_iter().flat_map(texts_of).map(|text| compact(&text)).collect();
        let has_digit = |text: &str| text.contains(char::is_numeric);
        let words_are_ids = texts_of("id").any(|id| !has_digit(&id)) || self.column("id").is_none();
        let is_order = |text: String| {
            if is_moment(&text) {
                texts_of("id").any(|id| id == text)
            } else {
                known.contains(&compact(&text)) || words_are_ids || has_digit(&text)
            }
        };
        is_own_name(&self.headers[column.index], column.role)
            || self.texts(column.index).next().is_none()
            || self.texts(column.index).take(200).any(is_order)
    }

    /// A note for each column that sounds like "After", but was not read.
    pub fn doubts(&self, choices: &TableChoices) -> impl Iterator<Item = Finding> {
        let is_doubtful = |&(index, header): &(usize, &String)| {
            !choices.columns.contains_key("after")
                && self.columns.iter().all(|column| column.index != index)
                && self.texts(index).next().is_some()
                && chain_header::meaning(header, self.kind).is_some_and(|found| found.role.key == "after")
        };
        let headers = self.headers.iter().take(header::SEARCHED_COLUMNS).enumerate();
        headers.filter(is_doubtful).collect::<Vec<_>>().into_iter().map(|(_, header)| {
            let text = say!("Not read, since its meaning is not clear. Read it as “Comes after” if it names the order to wait for, or as “Earliest” if it gives a time.");
            Finding::new("column-doubtful", text).in_column(header)
        })
    }
}

impl Link {
    fn is_then(&self) -> bool {
        self.head.role.key == "then"
    }
}

/// To the link with its number, or else to the nearest on its left that has room for it. `is_literal`: all lags are
/// headed as we head them, so their words say more than their order.
fn add_lag(links: &mut [Link], lag: Column, number: Option<u32>, is_literal: bool) {
    let end = usize::from(matches!(lag.role.key, "maxLag" | "thenWithin"));
    let is_of_then = lag.role.key.starts_with("then");
    let fits = |link: &&mut Link| {
        link.lags[end].is_none()
            && (link.is_then() || !is_of_then && number.is_none())
            && number.is_none_or(|number| link.number.unwrap_or(1) == number)
    };
    let distance = |link: &&mut Link| {
        let is_named = is_literal && link.is_then() == is_of_then && link.number.unwrap_or(1) == 1;
        (!is_named, link.head.index > lag.index, link.head.index.abs_diff(lag.index))
    };
    if let Some(link) = links.iter_mut().filter(fits).min_by_key(distance) {
        link.lags[end] = Some(lag);
    }
}

fn is_moment(text: &str) -> bool {
    is_date(text) || clock_time(&plain(text)).is_some()
}
