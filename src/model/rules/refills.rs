//! What stations and tanks must satisfy.

use super::{AMOUNT, Check, Ids, LIMIT};
use crate::model::json::nearest_word;
use crate::model::{InputError, Machine, limits::MAX_STATIONS};
use crate::say;

impl<'a> Check<'a> {
    /// Returns the ids of all places to refill at, the centers among them.
    #[cold]
    pub(super) fn stations(&mut self, centers: &Ids<'a>) -> Ids<'a> {
        let stations = self.problem.stations();
        if stations.len() > MAX_STATIONS {
            let text = say!(
                "{count} stations are over the limit of 500 stations. Split the problem.",
                count = stations.len()
            );
            self.errors.push(InputError::new("stations", "limit", text));
        }
        let mut ids = self.ids("stations", stations.iter().map(|station| station.id.as_str()).collect());
        for (index, station) in stations.iter().enumerate() {
            self.item = Some(("stations", index));
            self.point("location", station.location);
            if let Some(center) = centers.get(station.id.as_str()) {
                self.duplicate_id(&station.id, "centers", *center);
            }
        }
        centers.iter().for_each(|(&id, &index)| _ = ids.entry(id).or_insert(index));
        ids
    }

    #[cold]
    pub(super) fn tank(&mut self, machine: &Machine, places: &Ids) {
        self.within("tank", machine.tank, LIMIT);
        self.within("refillMin", machine.refill_min, AMOUNT);
        for (index, id) in machine.refill_at.iter().flatten().enumerate() {
            if !places.contains_key(id.as_str()) {
                let text = say!(
                    "The station {id} is unknown. Add it, or use a station or center that exists, such as {nearest}.",
                    id = id,
                    nearest = nearest_word(id, places.keys().copied()).unwrap_or(&machine.center)
                );
                self.refuse(&format!("refillAt[{index}]"), "unknown-station", text);
            }
        }
    }
}
