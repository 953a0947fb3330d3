//! Problems made up from a seed, for examples, tests and benchmarks.

mod day_trips;
mod draw;
mod fleet;
mod hay;
mod season;
mod spraying;

use super::json::{self, Node, Read};
use super::{FORMAT_VERSION, InputError, InputErrors, Problem, limits, rules};
use draw::Draw;
use serde::Serialize;

/// A kind of problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Family {
    /// The ranges of Huang et al. (2023): a plane, two sizes of machine, and windows open for most of the day.
    #[default]
    Farm,
    /// As `farm`, with windows of 30 to 90 minutes.
    Tight,
    /// Harvest and tillage over several days on the real map, timed by work rates.
    Campaign,
    /// A harvest week: fields of up to several days' work, with pieces, dew hours, breaks, hourly pay and crop loss.
    Harvest,
    /// Combines follow the wheat from south to north as it ripens, and spend the nights in the fields.
    Migration,
    /// A day of spraying: tanks that run empty, stations to refill at, and windows.
    Spraying,
    /// A hay week. Each meadow is three of the fields: the orders to mow, rake and bale it, with lags between them.
    Hay,
}

impl Family {
    const NAMES: [(&str, Self); 7] = [
        ("farm", Self::Farm),
        ("tight", Self::Tight),
        ("campaign", Self::Campaign),
        ("harvest", Self::Harvest),
        ("migration", Self::Migration),
        ("spraying", Self::Spraying),
        ("hay", Self::Hay),
    ];
}

impl Read for Family {
    fn read(node: &Node) -> Option<Self> {
        node.choice(&Self::NAMES)
    }
}

/// What to generate. The same options give the same problem everywhere.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct GenerateOptions {
    /// Default `farm`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub family: Option<Family>,
    /// How many centers, at least 1.
    pub centers: u32,
    /// How many fields.
    pub fields: u32,
    /// A whole number below 2^53.
    pub seed: u64,
    /// Default 3 for `campaign`, 7 for `harvest` and `hay`, 12 for `migration`, else 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub days: Option<u32>,
}

impl GenerateOptions {
    /// Reads options from JSON.
    pub fn from_json(text: &str) -> Result<Self, InputErrors> {
        json::read_text(text, "")
    }
}

impl Read for GenerateOptions {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let options = Self {
            family: keys.optional("family"),
            centers: keys.required("centers"),
            fields: keys.required("fields"),
            seed: keys.required("seed"),
            days: keys.optional("days"),
        };
        keys.refuse_other_keys();
        Some(options)
    }
}

/// A problem whose land and fleet grow with its size, so that each center can serve the fields nearest to it.
///
/// ```
/// use fieldroute::model::{GenerateOptions, generate};
///
/// let problem = generate(&GenerateOptions { centers: 10, fields: 120, seed: 1, ..Default::default() })?;
/// assert_eq!(problem.fields.len(), 120);
/// # Ok::<(), fieldroute::model::InputErrors>(())
/// ```
pub fn generate(options: &GenerateOptions) -> Result<Problem, InputErrors> {
    let family = options.family.unwrap_or_default();
    let days = options.days.unwrap_or(match family {
        Family::Farm | Family::Tight | Family::Spraying => 1,
        Family::Campaign => 3,
        Family::Harvest | Family::Hay => 7,
        Family::Migration => 12,
    });
    check_sizes(options, days)?;

    let mut draw = Draw::new(options.seed);
    let problem = match family {
        Family::Harvest => season::harvest(&mut draw, options, days),
        Family::Migration => season::migration(&mut draw, options, days),
        Family::Spraying => spraying::problem(&mut draw, options, days),
        Family::Hay => hay::problem(&mut draw, options, days),
        _ => day_trips::problem(&mut draw, family, options, days),
    };
    let name = Family::NAMES[family as usize].0;
    Ok(Problem {
        version: Some(FORMAT_VERSION),
        name: Some(format!("{name}-{}x{}", options.centers, options.fields)),
        days: (days > 1).then_some(days),
        ..problem
    })
}

fn check_sizes(options: &GenerateOptions, days: u32) -> Result<(), InputErrors> {
    let sizes = [
        ("centers", options.centers, 1, limits::MAX_CENTERS as u32),
        ("fields", options.fields, 0, limits::MAX_FIELDS as u32),
        ("days", days, 1, limits::MAX_DAYS),
    ];
    let check = |(path, value, least, most): (&str, u32, u32, u32)| {
        Some(InputError::new(path, "range", rules::out_of_range(value.into(), least.into()..=most.into())?))
    };
    InputErrors::or(sizes.into_iter().filter_map(check).collect(), ())
}
