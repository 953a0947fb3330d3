//! What one header says: a role, and perhaps a unit.

use super::{
    chain_header, languages,
    roles::{Holds, ROLES, Role},
    season_header,
};
use crate::files::{
    TableKind,
    value::{Measure, Unit, compact, plain, without_currency},
};
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::LazyLock,
};

/// Words around a header that change nothing: "Operation area", "Earliest arrival time".
const FILLERS: &str = "operation working work total estimated planned net gps center centre centroid point \
    coordinate coord arrival start time date wgs84 gcj02 bd09 degrees deg decimal dd hhmmss hhmm hmm required optional \
    作业 预计 总 到达 开始 时间 时刻 日期 坐标 中心点 度";

/// Wider tables are searched no further for headers.
pub const SEARCHED_COLUMNS: usize = 512;

/// For each word, its roles, its position among their words, and whether it counts in spreadsheets only.
type Index = BTreeMap<String, Vec<(&'static Role, usize, bool)>>;

static WORDS: LazyLock<Index> = LazyLock::new(|| {
    let mut index = Index::new();
    for role in ROLES.iter().filter(|role| role.holds != Holds::Json) {
        let mut is_weak = matches!(role.holds, Holds::Date | Holds::Status);
        let own = [role.key, role.names[0], role.names[1]].map(compact);
        let foreign = languages::WORDS.iter().filter(|words| words.0 == role.key).flat_map(|words| words.1);
        let others = [role.words, "?"].into_iter().chain(foreign).flat_map(str::split_whitespace);
        for (position, word) in own.iter().map(String::as_str).chain(others).enumerate() {
            is_weak |= word == "?";
            index.entry(word.to_string()).or_default().push((role, position, is_weak));
        }
    }
    index
});

/// One way to read a header.
pub struct Meaning {
    pub role: &'static Role,
    pub unit: Option<&'static Unit>,
    /// Lower is surer.
    pub rank: usize,
}

/// A header's words outside brackets, and those inside, in compact form.
pub(super) fn parts(header: &str) -> (String, String) {
    let header = plain(&header.chars().take(80).collect::<String>()).replace('№', "no").replace("n°", "no");
    let (name, rest) = header.split_once(['(', '[']).unwrap_or((&header, ""));
    let (inside, after) = rest.split_once([')', ']']).unwrap_or((rest, ""));
    (compact(name) + &compact(after), compact(inside))
}

/// The unit that any header gives to a measure.
pub fn unit_in(header: &str, measure: Measure) -> Option<&'static Unit> {
    if measure.is_price() {
        let header = without_currency(header);
        return header.match_indices("per").find_map(|(at, _)| measure.written(&header[at..]));
    }
    let (name, remark) = parts(header);
    let last_word = compact(header.rsplit([' ', '_']).next()?);
    [remark, last_word, name].iter().find_map(|word| measure.written(word))
}

/// Whether a header with no known unit has a remark that may be an unknown one, such as "Area (dunam)".
pub fn has_remark(header: &str) -> bool {
    let remark = parts(header).1;
    !without_currency(&remark).is_empty() && !is_filler(&remark)
}

fn fillers() -> impl Iterator<Item = &'static str> {
    [FILLERS, languages::FILLERS].into_iter().flat_map(str::split_whitespace)
}

pub fn is_filler(word: &str) -> bool {
    fillers().any(|filler| filler == word)
}

/// Whether a header has a second meaning, which only its cells can rule out.
pub fn is_doubtful(header: &str) -> bool {
    let name = parts(header).0;
    languages::DOUBTFUL.iter().any(|word| name.ends_with(word) || name.strip_suffix('m') == Some(word))
}

/// The likeliest meaning of a header in a table of this kind.
pub fn meaning(header: &str, kind: TableKind, is_layer: bool) -> Option<Meaning> {
    let (name, remark) = parts(header);
    if remark == "json" && (name.starts_with("more") || name.starts_with("其他")) {
        return kind.role("more").map(|role| Meaning { role, unit: None, rank: 0 });
    }
    if let Some(role) =
        super::hemisphere::axis(header).and_then(|axis| kind.role(["longitude", "latitude"][axis]))
    {
        return Some(Meaning { role, unit: None, rank: 1 });
    }
    // A register's `job_nr` or `plan_date` is too likely to be something else.
    let ignored = || kind.nouns().chain(fillers().filter(|_| !is_layer));
    let mut names = vec![name.as_str()];
    // Each round strips one more word off either end.
    for stripped in 0..4 {
        // "Order date" is not the day of the work, and "Start date" is the start.
        let found = names.iter().filter_map(|name| exact(name, kind, is_layer));
        let found = found.filter(|found| stripped == 0 || found.role.holds != Holds::Date);
        if let Some(found) = found.min_by_key(|found| found.rank) {
            let stated = found.role.measure().and_then(|measure| measure.written(&remark));
            return Some(Meaning { unit: stated.or(found.unit), rank: found.rank + 100 * stripped, ..found });
        }
        let strip =
            |name| ignored().flat_map(move |word| [str::strip_prefix(name, word), name.strip_suffix(word)]);
        names =
            names.iter().flat_map(|name| strip(*name)).flatten().filter(|name| !name.is_empty()).collect();
    }
    if let Some(found) = season_header::meaning(header, kind) {
        return Some(found);
    }
    // "Field" alone heads the ids, or a layer's names, and "Hectares" or "Wheat (ha)" the areas.
    let is_noun = kind.nouns().any(|noun| noun == name);
    let noun_key = if is_layer { "name" } else { "id" };
    let by_unit = kind.roles().find_map(|role| {
        let measure =
            role.measure().filter(|_| matches!(role.key, "area" | "speed" | "workRate" | "location"));
        let unit = measure.and_then(|measure| measure.written(&name).or_else(|| measure.written(&remark)));
        (unit.is_some() || (is_noun && role.key == noun_key)).then_some(Meaning { role, unit, rank: 190 })
    });
    by_unit.or_else(|| chain_header::meaning(header, kind))
}

/// A known word, alone or followed by a unit.
fn exact(name: &str, kind: TableKind, is_layer: bool) -> Option<Meaning> {
    let cuts = name.char_indices().map(|(at, _)| at).chain([name.len()]).rev();
    cuts.map(|at| name.split_at(at)).find_map(|(word, rest)| {
        let roles = WORDS.get(word)?.iter().filter(|found| found.0.kinds.contains(&kind));
        roles.filter(|found| !(found.2 && is_layer)).find_map(|&(role, position, is_weak)| {
            let unit = role.measure().and_then(|measure| measure.written(rest));
            let rank = position + 200 * usize::from(is_weak);
            (rest.is_empty() || unit.is_some()).then_some(Meaning { role, unit, rank })
        })
    })
}

/// How many different roles the texts of one row name.
pub fn known_headers(texts: impl Iterator<Item = impl AsRef<str>>, kinds: &[TableKind]) -> usize {
    let words = texts.take(SEARCHED_COLUMNS).filter(|text| text.as_ref().contains(char::is_alphabetic));
    let roles = words.filter_map(|text| kinds.iter().find_map(|&kind| meaning(text.as_ref(), kind, false)));
    roles.map(|found| found.role.key).collect::<BTreeSet<_>>().len()
}

pub fn is_chinese(header: &str) -> bool {
    header.contains(|letter| ('一'..='鿿').contains(&letter))
}

/// Whether a text holds one of the Chinese headers, which tells GB18030 from other encodings.
pub fn has_chinese_header(text: &str) -> bool {
    WORDS.keys().any(|word| word.len() >= 6 && is_chinese(word) && text.contains(word))
}
