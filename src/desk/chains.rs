//! Finds a field's way along the orders that follow one another, and closes the gaps that removed ones leave.

use crate::model::limits::MAX_NUMBER;
use crate::model::{After, Problem, Status};
use crate::plan::Ids;

/// The links between the orders of a valid problem, by their places in `fields`.
pub(super) struct Chains {
    earlier: Vec<Option<usize>>,
    followers: Vec<Vec<usize>>,
}

impl Chains {
    pub fn new(problem: &Problem) -> Self {
        let ids = Ids::new(problem);
        let earlier = problem.fields.iter().map(|field| Some(ids.field(&field.after.as_ref()?.field)?.at()));
        let earlier: Vec<_> = earlier.collect();
        let mut followers = vec![Vec::new(); earlier.len()];
        for (field, earlier) in earlier.iter().enumerate() {
            earlier.iter().for_each(|&earlier| followers[earlier].push(field));
        }
        Self { earlier, followers }
    }

    /// The order that a field comes after.
    pub fn earlier(&self, field: usize) -> Option<usize> {
        self.earlier[field]
    }

    /// Whether a field follows another, or is followed.
    pub fn holds(&self, field: usize) -> bool {
        self.earlier[field].is_some() || !self.followers[field].is_empty()
    }

    /// The field and the orders after it, each behind the one that it follows. A branch ends before an order that
    /// is not `wanted`.
    pub fn onward(&self, field: usize, wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let (mut found, mut next) = (vec![field], 0);
        while let Some(&at) = found.get(next) {
            found.extend(self.followers[at].iter().filter(|&&follower| wanted(follower)));
            next += 1;
        }
        found
    }

    /// The last order of a field's chain on the same place that is not cancelled, or else the field.
    pub fn last_on_place(&self, problem: &Problem, field: usize) -> usize {
        let fields = &problem.fields;
        let goes_on = |at: usize| {
            fields[at].location == fields[field].location && fields[at].status != Some(Status::Cancelled)
        };
        self.onward(field, goes_on).pop().unwrap_or(field)
    }

    /// All orders, each behind the one that it follows.
    pub fn in_order(&self) -> impl Iterator<Item = usize> {
        let firsts = (0..self.earlier.len()).filter(|&field| self.earlier[field].is_none());
        firsts.flat_map(|first| self.onward(first, |_| true))
    }
}

/// An order after one that `goes` follows what that one followed, or else nothing. The lags add up, since hay needs
/// its time to dry whether it is turned or not.
pub(super) fn bypass(problem: &mut Problem, goes: impl Fn(usize) -> bool) {
    let chains = Chains::new(problem);
    for field in chains.in_order() {
        let Some(gone) = chains.earlier(field).filter(|&earlier| goes(earlier)) else { continue };
        let links = problem.fields[gone].after.clone().zip(problem.fields[field].after.take());
        problem.fields[field].after = links.map(|(first, second)| After {
            min_lag_min: (first.min_lag_min.into_iter().chain(second.min_lag_min))
                .reduce(|a, b| (a + b).min(MAX_NUMBER)),
            max_lag_min: first.max_lag_min.zip(second.max_lag_min).map(|(a, b)| (a + b).min(f64::MAX)),
            field: first.field,
        });
    }
}
