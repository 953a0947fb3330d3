//! Prices, and what they are paid for.

use super::{compact, plain, split_unit};

const CURRENCIES: &str = "eur euro euros usd cny rmb yuan gbp chf sek nok dkk pln czk huf ron uah inr cad aud nzd brl \
    zar jpy kr";

/// A header or a unit in compact form, less its currency and with `per` for `/` and `每`: `Cost (€/h)` is `costperh`.
pub fn without_currency(text: &str) -> String {
    let text = plain(text).replace(['/', '每'], " per ").replace('元', " ");
    let words = text.split(|letter: char| !letter.is_alphanumeric());
    compact(&words.filter(|word| CURRENCIES.split(' ').all(|currency| currency != *word)).collect::<String>())
}

/// The number of a [`plain`] price such as `€110/h` or `eur 1,200`, and what it is paid for.
pub fn split_price(text: &str) -> (&str, String) {
    let start = text.find(|letter: char| letter.is_ascii_digit() || "-+.,".contains(letter)).unwrap_or(0);
    let digits = split_unit(&text[start..]).0.trim_end_matches(['€', '$', '£', '¥', '￥', '/', ' ']);
    let after = text[start..].strip_prefix(digits).unwrap_or(text);
    (digits, without_currency(&format!("{} {after}", &text[..start])))
}

/// The `perha` of `perhaandday` or `perdayperha`.
pub fn without_day(unit: &str) -> &str {
    const DAYS: [&str; 8] = ["perday", "andday", "day", "perd", "per天", "per日", "天", "日"];
    DAYS.iter().find_map(|day| unit.strip_suffix(day).or_else(|| unit.strip_prefix(day))).unwrap_or(unit)
}
