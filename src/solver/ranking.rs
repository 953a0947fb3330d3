//! Sorting by a number, done on plain integers: the quickest sort there is, and the module needs one copy of it.

use crate::plan::FieldIx;

/// A key that sorts by `value`, and carries `index` in its low half.
#[inline]
pub fn rank_key(value: f64, index: u32) -> u64 {
    let bits = (value as f32).to_bits();
    let ordered = if bits >> 31 == 0 { bits | 1 << 31 } else { !bits };
    u64::from(ordered) << 32 | u64::from(index)
}

/// The value of a key, if that is not negative.
#[inline]
pub fn value_of(key: u64) -> f32 {
    f32::from_bits((key >> 32) as u32).abs()
}

/// Keeps the `count` least keys, in order.
pub fn keep_least(keys: &mut Vec<u64>, count: usize) {
    if keys.len() > count {
        keys.select_nth_unstable(count);
        keys.truncate(count);
    }
    keys.sort_unstable();
}

/// Sorts fields from the least value up.
#[inline]
pub fn sort_fields(fields: &mut [FieldIx], keys: &mut Vec<u64>, mut value: impl FnMut(FieldIx) -> f64) {
    keys.clear();
    keys.extend(fields.iter().map(|&field| rank_key(value(field), field.0)));
    keys.sort_unstable();
    fields.iter_mut().zip(keys).for_each(|(field, key)| *field = FieldIx(*key as u32));
}
