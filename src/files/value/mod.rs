//! Numbers, units, times, dates and angles as people write them.

mod angle;
mod area;
mod date;
mod number;
mod price;
mod time;
mod unit;

pub use angle::{angle, angle_pair};
pub use area::{area_in_hectares, area_in_parts};
pub use date::{Calendar, DateFault, Day, lacks_year, order_shown, split_date};
pub use number::{Numeral, split_unit};
pub use price::{split_price, without_currency};
pub use time::{clock_time, minutes_of_days, span, span_ends, split_spans, with_shared_mark, written_ends};
pub use unit::{Measure, Unit};

/// With full-width forms, typographic signs and odd spaces as their ASCII forms, in lower case.
pub fn plain(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let ascii = |letter: char| match letter {
        '\u{ff01}'..='\u{ff5e}' => char::from((letter as u32 - 0xfee0) as u8),
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '′' | '’' | '‘' | '´' => '\'',
        '″' | '”' | '“' => '"',
        'º' | '˚' => '°',
        '²' => '2',
        '。' => '.',
        '【' => '(',
        '】' => ')',
        _ if letter.is_whitespace() => ' ',
        _ => letter,
    };
    text.chars().map(ascii).flat_map(char::to_lowercase).collect::<String>().replace('㎡', "m2")
}

/// Letters and digits alone, less common accents, so that `Area_Ha` and `area (ha)` are one word.
pub fn compact(text: &str) -> String {
    const ACCENTED: [(&str, char); 8] = [
        ("àáâãäå", 'a'),
        ("èéêë", 'e'),
        ("íîï", 'i'),
        ("óôõöø", 'o'),
        ("ùúûü", 'u'),
        ("ç", 'c'),
        ("ñ", 'n'),
        ("ё", 'е'),
    ];
    let bare =
        |letter: char| ACCENTED.iter().find(|pair| pair.0.contains(letter)).map_or(letter, |pair| pair.1);
    plain(text).chars().filter(|letter| letter.is_alphanumeric()).map(bare).collect()
}

/// The words of a cell that holds several.
pub fn list(text: &str) -> Vec<&str> {
    text.split([';', ',', '|', '；', '，', '、']).map(str::trim).filter(|word| !word.is_empty()).collect()
}

/// Whether a cell says that there is nothing to say.
pub fn is_nothing(text: &str) -> bool {
    matches!(plain(text).as_str(), "-" | "/" | "none" | "n/a" | "无")
}

/// `yes`, `no` and their like. An `x` is neither: it ticks a box in some countries and crosses it out in others.
pub fn yes_or_no(text: &str) -> Option<bool> {
    let is_among = |words: &str| words.split(' ').any(|word| word == plain(text));
    let is_yes = is_among("yes y true 1 ja wahr oui vrai sí si sim да 是 必须 √ ✓ ✔");
    (is_yes || is_among("no n false 0 nein falsch non faux não nao нет 否 不是 不 ✗ ✘")).then_some(is_yes)
}

/// Rounded to a number of decimal places.
pub fn decimals(value: f64, places: i32) -> f64 {
    let scale = 10f64.powi(places);
    (value * scale).round() / scale
}

/// Without the noise that arithmetic leaves in the last digits: 0.3 h is 18 min, not 17.999999999999996.
pub fn tidy(value: f64) -> f64 {
    format!("{value:.12e}").parse().unwrap_or(value)
}
