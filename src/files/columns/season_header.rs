//! The headers of a season's keys. They are matched strictly, since older sheets have columns that sound alike.

use super::{
    header::{Meaning, is_filler},
    roles::{Holds, Role, SEASON_ROLES},
};
use crate::files::{
    TableKind,
    value::{Measure, plain, without_currency},
};
use std::sync::LazyLock;

/// A word of a role, and whether it counts only with a unit.
static WORDS: LazyLock<Vec<(String, &Role, bool)>> = LazyLock::new(|| {
    let words = |role: &'static Role| {
        // A crop loss with no unit may be a percentage or a sum.
        let key = Some(role.key).filter(|&key| key != "cropLoss");
        let all = role.names.into_iter().chain(key).chain(role.words.split_whitespace());
        all.map(move |word| (without_currency(word.trim_end_matches('+')), role, word.ends_with('+')))
    };
    SEASON_ROLES.iter().flat_map(words).collect()
});

/// A known word, with nothing beside it but the table's noun and a unit that fits.
pub fn meaning(header: &str, kind: TableKind) -> Option<Meaning> {
    let header = plain(&header.chars().take(80).collect::<String>());
    if header.contains('%') {
        return None;
    }
    let mut parts = header.split(['(', '[']).map(without_currency);
    let name = parts.next()?;
    let name = kind.nouns().find_map(|noun| name.strip_prefix(noun)).unwrap_or(&name);
    // A row of units may repeat the header's own.
    let mut remarks: Vec<_> = parts.filter(|remark| !is_filler(remark)).collect();
    remarks.dedup();
    let remark = remarks.concat();
    let whole = format!("{name}{remark}");
    let mut words = WORDS.iter().enumerate().filter(|(_, word)| word.1.kinds.contains(&kind));
    words.find_map(|(rank, &(ref word, role, needs_unit))| {
        let unit = match role.holds {
            Holds::Number(measure) => {
                // Chinese puts "for each mu" first.
                let rest = whole.strip_prefix(word).or_else(|| whole.strip_suffix(word))?;
                // "Refills" are no seconds, and a field's "Load (ha)" is its area.
                let is_area = role.key == "load" && Measure::Area.written(rest).is_some();
                let is_unit = !(rest.is_empty() || rest == "s" && remark.is_empty() || is_area);
                let unit = measure.written(rest).filter(|_| is_unit);
                // A loss for each hectare may be that of the whole season.
                let lacks_day = role.key == "cropLoss" && needs_unit && !names_a_day(&whole);
                (unit.is_some() && !lacks_day || rest.is_empty() && !needs_unit).then_some(unit)?
            }
            _ if name != word => return None,
            Holds::YesNo | Holds::List => None,
            _ => Measure::Time.written(&remark),
        };
        Some(Meaning { role, unit, rank })
    })
}

fn names_a_day(header: &str) -> bool {
    ["day", "perd", "delay", "天", "日"].iter().any(|word| header.contains(word))
}

/// Whether it starts with the name that we write for the role.
pub fn is_own_name(header: &str, role: &Role) -> bool {
    role.names.iter().any(|name| without_currency(header).starts_with(&without_currency(name)))
}
