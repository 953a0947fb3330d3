//! Times when a machine cannot work. A problem lists them together; they either end a route or pause it.

use super::{Machine, Minutes};
use serde::{Serialize, Serializer};

/// A breakdown or a service: no work is planned from `from` until `to`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Outage {
    /// The unit, counted from 1. Default: all of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<u32>,
    /// When it stops.
    #[cfg_attr(feature = "schema", schemars(with = "super::clock::WrittenTime"))]
    pub from: f64,
    /// When it can leave its center again. Default: never.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<super::clock::WrittenTime>"))]
    pub to: Option<f64>,
}

/// A breakdown or a service, as a problem lists it: no work is planned from `from` until `to`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify), tsify(rename = "Outage"))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename = "Outage", rename_all = "camelCase", deny_unknown_fields)]
pub struct ListedOutage {
    /// The unit, counted from 1. Default: all of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<u32>,
    /// When it stops.
    #[cfg_attr(feature = "schema", schemars(with = "super::clock::WrittenTime"))]
    pub from: f64,
    /// When it can go on. Default: never.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<super::clock::WrittenTime>"))]
    pub to: Option<f64>,
    /// The unit stands still where it is, and goes on afterwards. Needs `to`. Default: its route ends.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub in_place: bool,
}

impl Outage {
    fn span_for(&self, unit: u32) -> Option<[Minutes; 2]> {
        self.unit.is_none_or(|only| only == unit).then(|| [self.from, self.to.unwrap_or(f64::INFINITY)])
    }

    fn listed(&self, in_place: bool) -> ListedOutage {
        ListedOutage { unit: self.unit, from: self.from, to: self.to, in_place }
    }
}

impl Machine {
    /// The outages that end the route of a unit counted from 1, as `[from, to]`.
    pub fn outages_of(&self, unit: u32) -> impl Iterator<Item = [Minutes; 2]> {
        self.outages.iter().flatten().filter_map(move |outage| outage.span_for(unit))
    }

    /// The outages that a unit counted from 1 waits out where it is, as `[from, to]`.
    pub fn outages_in_place_of(&self, unit: u32) -> impl Iterator<Item = [Minutes; 2]> {
        self.outages_in_place.iter().filter_map(move |(_, outage)| outage.span_for(unit))
    }

    /// The outages of both kinds, in the order that they were listed.
    pub fn listed_outages(&self) -> Option<Vec<ListedOutage>> {
        let mut listed: Vec<_> = self.outages.iter().flatten().map(|outage| outage.listed(false)).collect();
        for (position, outage) in &self.outages_in_place {
            listed.insert(listed.len().min(*position), outage.listed(true));
        }
        (self.outages.is_some() || !listed.is_empty()).then_some(listed)
    }

    /// Replaces the outages of both kinds.
    pub fn set_outages(&mut self, listed: Option<Vec<ListedOutage>>) {
        (self.outages, self.outages_in_place) = (listed.as_ref().map(|_| Vec::new()), Vec::new());
        for (position, ListedOutage { unit, from, to, in_place }) in listed.into_iter().flatten().enumerate()
        {
            if in_place {
                self.outages_in_place.push((position, Outage { unit, from, to }));
            } else {
                self.outages.get_or_insert_default().push(Outage { unit, from, to });
            }
        }
    }
}

pub(super) fn written_apart(_: &Option<Vec<Outage>>) -> bool {
    true
}

// Programs build an `Outage` by naming all of its parts, so it cannot gain one. Hence the two lists, joined here.
impl Serialize for Machine {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Written<'a> {
            #[serde(flatten, with = "Machine")]
            machine: &'a Machine,
            #[serde(skip_serializing_if = "Option::is_none")]
            outages: Option<Vec<ListedOutage>>,
        }
        Written { machine: self, outages: self.listed_outages() }.serialize(out)
    }
}
