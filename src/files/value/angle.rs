//! Longitudes and latitudes. The parsers take [`plain`](super::plain) text.

use super::{Numeral, decimals};

/// Each hemisphere's words, its axis (0 for longitude) and its sign.
const HEMISPHERES: [([&str; 2], usize, f64); 4] =
    [(["e", "东经"], 0, 1.0), (["w", "西经"], 0, -1.0), (["n", "北纬"], 1, 1.0), (["s", "南纬"], 1, -1.0)];

/// Degrees, and the axis that a hemisphere letter gives them.
pub type Angle = (f64, Option<usize>);

/// `30.41873`, `30,41873°`, `30°25'07.4"N`, `N 30 25.124`, `北纬30度25分7.4秒`.
pub fn angle(text: &str) -> Option<Angle> {
    let text = text.trim();
    let marked = HEMISPHERES.iter().find_map(|(words, axis, sign)| {
        let rest =
            words.iter().find_map(|word| text.strip_prefix(word).or_else(|| text.strip_suffix(word)))?;
        Some((rest.trim(), Some(*axis), *sign))
    });
    let (text, axis, sign) = marked.unwrap_or((text, None, 1.0));
    let parts = text.split(['°', '\'', '"', ':', ' ', '度', '分', '秒']).filter(|part| !part.is_empty());
    let parts: Vec<f64> =
        parts.map(|part| Numeral::parse(part).map(Numeral::small)).collect::<Option<_>>()?;
    let (degrees, smaller) = parts.split_first()?;
    let is_valid = smaller.len() <= 2
        && smaller.iter().all(|part| (0.0..=60.0).contains(part))
        && parts[..parts.len() - 1].iter().all(|part| part.fract() == 0.0);
    let size = smaller.iter().zip([60.0, 3600.0]).fold(degrees.abs(), |sum, (part, per)| sum + part / per);
    let size = if smaller.is_empty() { size } else { decimals(size, 8) };
    is_valid.then_some((if text.starts_with('-') { -size } else { sign * size }, axis))
}

/// Two angles in one cell, in the order written.
pub fn angle_pair(text: &str) -> Option<[Angle; 2]> {
    let text = text.trim_matches(['(', ')', '[', ']', ' ']);
    let halves = |(a, b): (&str, &str)| Some([angle(a)?, angle(b)?]);
    let at_only =
        |mark: &str| text.split_once(mark).filter(|_| text.matches(mark).count() == 1).and_then(halves);
    [";", "/", ", ", ",", " "].into_iter().find_map(at_only).or_else(|| {
        let cuts = text.match_indices(' ').take(12).map(|(at, _)| text.split_at(at));
        cuts.filter_map(halves).find(|pair| pair.iter().all(|angle| angle.1.is_some()))
    })
}
