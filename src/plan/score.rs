//! The one ranking of plans.

use super::*;

/// Less is better: first in unserved fields that may not be declined, then in cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Score {
    pub unserved: u32,
    pub cost: f64,
}

impl Score {
    pub const WORST: Self = Self { unserved: u32::MAX, cost: 0.0 };

    /// Better by more than rounding: the same costs add up differently in another order.
    #[inline]
    pub fn beats(self, other: Self) -> bool {
        self < Self { cost: other.cost - 1e-11 * other.cost.abs(), ..other }
    }
}

impl std::ops::Add for Score {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { unserved: self.unserved + other.unserved, cost: self.cost + other.cost }
    }
}

impl Instance {
    /// What leaving these fields out counts.
    pub(crate) fn score_without(&self, fields: impl Iterator<Item = FieldIx>) -> Score {
        fields.fold(Score::default(), |sum, field| match self.terms[field].revenue {
            Some(revenue) => Score { cost: sum.cost + revenue, ..sum },
            None => Score { unserved: sum.unserved + 1, ..sum },
        })
    }

    /// The score of routes that were to serve `fields`, changes counted. Its cost is infinite if they break a limit.
    pub(crate) fn score(&self, routes: &[DraftRoute], fields: &[FieldIx]) -> Score {
        let mut is_served = vec![false; self.jobs.len()];
        let mut cost = 0.0;
        for (route, origin) in routes.iter().zip(self.origins(routes)) {
            route.fields().for_each(|field| is_served[field] = true);
            cost += self.price_of(route, origin).unwrap_or(f64::INFINITY);
        }
        Score { unserved: 0, cost }
            + self.score_without(fields.iter().copied().filter(|&field| !is_served[field]))
    }
}
