//! An order that follows another on the same field: rake after mowing, sow after tilling.

use super::{After, Field};

impl Field {
    /// The order for the next operation, to start between the least and the most lag in minutes after this one.
    ///
    /// It has what belongs to the land and its farmer, and nothing that belongs to this order's work.
    pub fn followed_by(&self, id: String, operation: Option<String>, lags: [Option<f64>; 2]) -> Self {
        Self {
            id,
            operation,
            after: Some(After { field: self.id.clone(), min_lag_min: lags[0], max_lag_min: lags[1] }),
            name: self.name.clone(),
            location: self.location,
            gate: self.gate,
            area_ha: self.area_ha,
            min_piece_ha: self.min_piece_ha,
            boundary: self.boundary.clone(),
            contact: self.contact.clone(),
            phone: self.phone.clone(),
            ..Self::default()
        }
    }

    /// A free id for the order that follows: `F1-rake` after `F1`, `F1-bale` after that, `F1-rake-2` for a second.
    pub fn following_id(&self, operation: Option<&str>, is_taken: impl Fn(&str) -> bool) -> String {
        let ending = |operation: Option<&str>| format!("-{}", operation.unwrap_or("then"));
        let own = ending(self.operation.as_deref());
        let unnumbered = self.id.rsplit_once('-').filter(|parts| parts.1.parse::<u32>().is_ok());
        let stem = self.id.strip_suffix(&own).or_else(|| unnumbered?.0.strip_suffix(&own));
        let first = stem.unwrap_or(&self.id).to_string() + &ending(operation);
        let (mut id, mut number) = (first.clone(), 1);
        while is_taken(&id) {
            number += 1;
            id = format!("{first}-{number}");
        }
        id
    }
}
