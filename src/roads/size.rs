//! The size of a machine, and the limits that roads set on it.

use super::profile::Tags;
use crate::model::{InputError, rules::out_of_range};
use serde::{Deserialize, Serialize};

/// Of the largest machine. What is absent fits everywhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase", default, deny_unknown_fields)]
pub struct Size {
    /// In meters.
    pub width_m: Option<f64>,
    /// In meters.
    pub height_m: Option<f64>,
    /// In tonnes.
    pub weight_t: Option<f64>,
}

/// The most width, height and weight that a road or a barrier allows, in hundredths; 0 sets no limit. A large file has
/// millions of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Limits([u16; 3]);

impl Limits {
    pub fn of(tags: Tags) -> Self {
        let limit = |keys: &[&str], read: fn(&str) -> Option<f64>| {
            let values = keys.iter().filter_map(|key| tags.for_farming(key)).filter_map(read);
            values.map(|value| (100.0 * value + 1e-6) as u16).filter(|&value| value > 0).min().unwrap_or(0)
        };
        // A road's verges take what overhangs it, but nothing is wider than its gate.
        let width_keys = if tags.get("barrier").is_some() { 3 } else { 2 };
        Self([
            limit(&["maxwidth", "maxwidth:physical", "width"][..width_keys], meters),
            limit(&["maxheight", "maxheight:physical"], meters),
            limit(&["maxweight", "maxweightrating"], tonnes),
        ])
    }
}

impl Size {
    pub(super) fn fits(self, Limits(limits): Limits) -> bool {
        let mut pairs = self.measures().into_iter().zip(limits);
        pairs.all(|(own, most)| most == 0 || own.is_none_or(|own| 100.0 * own <= f64::from(most) + 1e-6))
    }

    pub(super) fn check(self) -> Result<(), InputError> {
        let ranges = [("widthM", 0.0..=30.0), ("heightM", 0.0..=30.0), ("weightT", 0.0..=500.0)];
        for (value, (key, range)) in self.measures().into_iter().zip(ranges) {
            if let Some(text) = value.and_then(|value| out_of_range(value, range)) {
                return Err(InputError::new(key, "range", text));
            }
        }
        Ok(())
    }

    fn measures(self) -> [Option<f64>; 3] {
        [self.width_m, self.height_m, self.weight_t]
    }
}

/// The number that a value starts with, and what follows it.
pub(super) fn number_and_unit(text: &str) -> Option<(f64, &str)> {
    let text = text.split(';').next()?.trim();
    let end = text.find(|letter: char| !letter.is_ascii_digit() && !".,".contains(letter));
    let (number, unit) = text.split_at(end.unwrap_or(text.len()));
    // A comma before three digits and a small unit groups thousands. Any other is a decimal mark.
    let is_grouped = number.rsplit_once(',').is_some_and(|(_, rest)| rest.len() == 3)
        && matches!(unit.trim(), "kg" | "lb" | "lbs");
    Some((number.replace(',', if is_grouped { "" } else { "." }).parse().ok()?, unit.trim()))
}

/// Reads `3.5`, `3.5 m`, `350 cm` and `11'6"`.
fn meters(text: &str) -> Option<f64> {
    let (number, unit) = number_and_unit(text)?;
    if let Some(inches) = unit.strip_prefix('\'').or(unit.strip_prefix("ft")) {
        return Some(0.3048 * number + 0.0254 * number_and_unit(inches).map_or(0.0, |(inches, _)| inches));
    }
    match unit {
        "" | "m" => Some(number),
        "cm" => Some(number / 100.0),
        _ => None,
    }
}

/// Reads `7.5`, `7.5 t`, `7500 kg`, `8 st` and `16000 lbs`.
fn tonnes(text: &str) -> Option<f64> {
    let (number, unit) = number_and_unit(text)?;
    match unit {
        "" | "t" | "T" => Some(number),
        "kg" => Some(number / 1000.0),
        "st" => Some(number * 0.907_184_74),
        "lt" => Some(number * 1.016_046_91),
        "lb" | "lbs" => Some(number * 0.000_453_592_37),
        _ => None,
    }
}
