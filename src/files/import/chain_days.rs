//! How many days the orders that follow one another need.

use crate::files::Finding;
use crate::model::{DAY_MIN, Minutes, Problem, limits, positions};
use crate::say;

/// For a valid problem: each order that comes after another, with that one and its least lag. Earlier links come first.
pub fn links(problem: &Problem) -> Vec<(usize, usize, Minutes)> {
    let fields = &problem.fields;
    let ids = positions(&mut fields.iter().map(|field| field.id.as_str()));
    let link = |index: usize| {
        let after = fields[index].after.as_ref()?;
        Some((index, *ids.get(after.field.as_str())?, after.min_lag_min.unwrap_or(0.0)))
    };
    let (mut links, mut is_listed) = (Vec::new(), vec![false; fields.len()]);
    for index in 0..fields.len() {
        let (first, mut next) = (links.len(), index);
        while let Some(link) = link(next).filter(|_| !is_listed[next]) {
            (is_listed[next], next) = (true, link.1);
            links.push(link);
        }
        links[first..].reverse();
    }
    links
}

/// Adds days until every chain of open orders could end, if its first work is done by noon.
pub fn make_room(problem: &mut Problem) -> Option<Finding> {
    let earliest = |index: usize| problem.fields[index].earliest.unwrap_or(0.0);
    let noon = |time: Minutes| time.max(time - time % DAY_MIN + DAY_MIN / 2.0);
    let mut ready: Vec<_> = (0..problem.fields.len()).map(|index| noon(earliest(index))).collect();
    let mut last = 0.0f64;
    for (index, earlier, lag) in links(problem).into_iter().filter(|link| problem.fields[link.0].is_open()) {
        ready[index] = ready[index].max(ready[earlier] + lag);
        last = last.max(ready[earlier] + lag);
    }
    let days = ((last / DAY_MIN) as u32).min(limits::MAX_DAYS - 1) + 1;
    (days > problem.day_count()).then(|| {
        problem.days = Some(days);
        Finding::new("days", say!("The plan now has {days} days, so that the lags fit.", days = days))
    })
}
