//! How many days and machines the work needs.

use super::visit::Visit;
use crate::model::{Problem, limits};

/// A center has no more machines than this if further days will do instead.
const SMALL_FLEET: u32 = 6;
/// Routes never fill their days completely, and an idle machine costs nothing.
const SPARE: f64 = 1.3;
/// The least time from one field to the next.
const MOVE_MIN: f64 = 10.0;

pub struct Size {
    pub days: u32,
    /// For each center.
    pub counts: Vec<u32>,
    /// Whether the limits or the user's numbers leave less than the work needs.
    pub is_short: bool,
}

/// The days that a field takes from a machine, and between which days.
struct Load {
    machine_days: f64,
    days: [u32; 2],
    /// It leaves this many of the plan's last days to the orders that follow it.
    days_after: u32,
}

/// `count` and `days` are the user's.
pub fn choose(problem: &Problem, by_center: &[Vec<Visit>], count: Option<u32>, days: Option<u32>) -> Size {
    let loads: Vec<_> = by_center.iter().map(|visits| loads(visits)).collect();
    let needs = |days| loads.iter().map(|loads| units(problem, loads, days)).collect::<Vec<_>>();
    let with_spare = |need: &f64| (need * SPARE).ceil().max(1.0) as u32;
    let days = days.unwrap_or_else(|| {
        // Where windows call for a large fleet, more days would not make it smaller.
        let wanted: Vec<_> = needs(limits::MAX_DAYS)
            .iter()
            .map(|need| with_spare(need).max(count.unwrap_or(SMALL_FLEET)))
            .collect();
        let is_too_few =
            |days: &u32| needs(*days).iter().zip(&wanted).any(|(need, &most)| with_spare(need) > most);
        let least =
            by_center.iter().flatten().map(|visit| visit.least_days).fold(problem.day_count(), u32::max);
        let choices: Vec<_> = (least..limits::MAX_DAYS).collect();
        choices.get(choices.partition_point(is_too_few)).copied().unwrap_or(limits::MAX_DAYS)
    });

    let needs = needs(days.clamp(1, limits::MAX_DAYS));
    let mut counts: Vec<_> = needs.iter().map(|need| count.unwrap_or(with_spare(need))).collect();
    let further: f64 = counts.iter().map(|&count| f64::from(count) - 1.0).sum();
    let allowed = limits::MAX_UNITS.saturating_sub(counts.len()) as f64;
    if count.is_none() && further > allowed {
        counts.iter_mut().for_each(|count| *count = 1 + (f64::from(*count - 1) * allowed / further) as u32);
    }
    let is_short = needs.iter().zip(&counts).any(|(need, &count)| *need > f64::from(count));
    Size { days, counts, is_short }
}

fn loads(visits: &[Visit]) -> Vec<Load> {
    // A tour of n places on a disc takes about 1.3 r / √n from one to the next (Beardwood, Halton and Hammersley 1959).
    let mean_square = visits.iter().map(|visit| visit.drive * visit.drive).sum::<f64>() / visits.len() as f64;
    let usual_move = 1.3 * (2.0 * mean_square / visits.len() as f64).sqrt();
    let load = |visit: &Visit| {
        let moving = usual_move.min(2.0 * visit.drive).max(MOVE_MIN);
        let share = (visit.work + moving) / visit.time_there.max(1.0);
        // Only a whole number of whole fields fit into a day.
        let routes = if visit.is_whole { 1.0 / (1.0 / share).floor().max(1.0) } else { share };
        Load {
            // A night out takes a second day for the way home, and may leave a third too short to use.
            machine_days: routes
                * if visit.stays_out && visit.time_there < 4.0 * visit.drive { 3.0 } else { 1.0 },
            days: [visit.first_day, visit.last_day.unwrap_or(u32::MAX).max(visit.least_days)],
            days_after: visit.days_after,
        }
    };
    visits.iter().filter(|visit| visit.is_possible).map(load).collect()
}

/// The most machines that any stretch of days needs for the fields that must be served within it.
fn units(problem: &Problem, loads: &[Load], days: u32) -> f64 {
    let days = days as usize;
    let mut by_days = vec![vec![0.0; days + 1]; days + 1];
    for load in loads {
        let [first, last] = load.days.map(|day| (day as usize).min(days));
        let last = last.min(days.saturating_sub(load.days_after as usize).max(first));
        by_days[first][last] += load.machine_days;
    }
    let (mut by_last_day, mut most) = (vec![0.0; days + 1], 0.0f64);
    for first in (1..=days).rev() {
        let (mut work, mut working_days) = (0.0, 0.0f64);
        for last in first..=days {
            by_last_day[last] += by_days[first][last];
            work += by_last_day[last];
            working_days += f64::from(!problem.is_day_off(last as u32));
            most = most.max(work / working_days.max(1.0));
        }
    }
    most
}
