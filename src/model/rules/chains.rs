//! What orders that follow one another must satisfy.

use super::{AMOUNT, Check, Ids, LIMIT};
use crate::model::rounded;
use crate::say;

impl Check<'_> {
    #[cold]
    pub(super) fn chains(&mut self, ids: &Ids) {
        let fields = &self.problem.fields;
        let earlier = |index: usize| ids.get(fields[index].after.as_ref()?.field.as_str()).copied();
        // For each field, the one from which it was first reached.
        let mut reached_from = vec![usize::MAX; fields.len()];
        for (index, field) in fields.iter().enumerate() {
            let Some(after) = &field.after else { continue };
            self.item = Some(("fields", index));
            self.within("after.minLagMin", after.min_lag_min, AMOUNT);
            self.within("after.maxLagMin", after.max_lag_min, LIMIT);
            if let (Some(least), Some(most)) = (after.min_lag_min, after.max_lag_min)
                && (0.0..least).contains(&most)
            {
                let text = say!(
                    "Field {field} is to start at least {least} min after {earlier}, and at most {most} min. Swap or correct the lags.",
                    field = field.id,
                    least = rounded(least),
                    earlier = after.field,
                    most = rounded(most),
                );
                self.refuse("after.maxLagMin", "lag", text);
            }
            if earlier(index).is_none() {
                let text = say!(
                    "Field {field} comes after {earlier}, which is unknown. Add that order, or name one that exists.",
                    field = field.id,
                    earlier = after.field
                );
                self.refuse("after.field", "unknown-field", text);
            }
            let mut next = Some(index);
            while let Some(at) = next.filter(|&at| reached_from[at] == usize::MAX) {
                (reached_from[at], next) = (index, earlier(at));
            }
            if let Some(at) = next.filter(|&at| reached_from[at] == index) {
                let text = say!(
                    "Field {field} comes after {earlier}, which leads in a circle back to it. Let one of these orders come first.",
                    field = fields[at].id,
                    earlier = fields[earlier(at).unwrap_or(at)].id
                );
                self.item = Some(("fields", at));
                self.refuse("after.field", "circle", text);
            }
        }
    }
}
