//! What one field asks of a starter machine: a day trip, pieces, or a night out.

use crate::files::value::tidy;
use crate::model::{DAY_MIN, Field, Minutes, Problem, limits};

/// No piece is worth less work than this, unless the day is shorter than two of them.
const PIECE_MIN: Minutes = 60.0;

/// The machine, as far as it decides what can be done.
pub struct StarterMachine {
    pub speed_kmh: f64,
    pub work_rate_ha_per_h: f64,
    pub shift: [Minutes; 2],
    pub most_days: u32,
}

/// One field, served from one center. Days are counted from 1.
pub struct Visit {
    /// Its index in the problem.
    pub field: usize,
    /// One way.
    pub drive: Minutes,
    pub work: Minutes,
    /// The time that one route can spend on it, and on others with the same window.
    pub time_there: Minutes,
    pub is_whole: bool,
    /// Set if it needs pieces and the problem allows none yet.
    pub min_piece_ha: Option<f64>,
    pub stays_out: bool,
    pub is_possible: bool,
    /// Whether even the first machine to leave would arrive after its window.
    pub is_late: bool,
    pub first_day: u32,
    /// The plan needs this many days for it.
    pub least_days: u32,
    /// After this day it is late.
    pub last_day: Option<u32>,
    /// The orders that follow it need this many further days.
    pub days_after: u32,
}

impl StarterMachine {
    pub fn shift_min(&self) -> Minutes {
        self.shift[1] - self.shift[0]
    }

    pub fn work_min(&self, field: &Field) -> Minutes {
        field.duration_min.unwrap_or(field.area_ha / self.work_rate_ha_per_h * 60.0)
    }

    /// From a center `km` away.
    pub fn visit(&self, problem: &Problem, index: usize, km: f64) -> Visit {
        let field = &problem.fields[index];
        let (drive, work) = (km / self.speed_kmh * 60.0, self.work_min(field));
        let [opens, closes] = problem.hours_of(field).unwrap_or([0.0, f64::MAX]);
        let between = |from: Minutes, drive_home: Minutes| {
            closes.min(self.shift[1] - drive_home) - opens.max(from).max(self.shift[0] + drive)
        };
        let working_day = |from: u32| (from..).find(|&day| !problem.is_day_off(day)).unwrap_or(from);
        let earliest = field.earliest.unwrap_or(0.0);
        let opening_day = (earliest / DAY_MIN).min(limits::MAX_DAYS.into()) as u32 + 1;
        let deadline = [field.latest, field.finish_by].into_iter().flatten().reduce(f64::min);
        let last_day = deadline.map(|time| (time / DAY_MIN).ceil() as u32);

        // Driving home takes over a sixteenth of the shift, and the work is not done by then.
        let wants_night = drive * 16.0 > self.shift_min() && work > between(0.0, drive);
        let stays_out = wants_night && working_day(working_day(opening_day) + 1) <= self.most_days;
        let drive_home = if stays_out { 0.0 } else { drive };
        let (on_opening_day, on_any_day) =
            (between(earliest % DAY_MIN, drive_home), between(0.0, drive_home));
        let can_be_cut = |time: Minutes| field.area_ha / work > 0.0 && time >= PIECE_MIN;
        let is_last_chance = last_day.unwrap_or(self.most_days).min(self.most_days) <= opening_day;
        let (first_day, time) = if work <= on_opening_day || is_last_chance && can_be_cut(on_opening_day) {
            (opening_day, on_opening_day)
        } else {
            (opening_day + u32::from(on_opening_day < on_any_day), on_any_day)
        };
        let first_day = working_day(first_day);

        let is_whole = work <= time;
        let needs_pieces = !is_whole && can_be_cut(time) && problem.min_piece_ha_of(field).is_none();
        let window = field.latest.map_or(f64::MAX, |latest| latest - earliest + work);
        Visit {
            field: index,
            drive,
            work,
            time_there: time.min(window),
            is_whole,
            min_piece_ha: needs_pieces
                .then(|| rounded_down(field.area_ha / work * PIECE_MIN.min(time / 2.0))),
            stays_out,
            is_possible: (is_whole || can_be_cut(time)) && first_day <= self.most_days,
            is_late: deadline
                .is_some_and(|time| time < DAY_MIN * f64::from(first_day - 1) + self.shift[0] + drive),
            first_day,
            least_days: if stays_out { working_day(first_day + 1) } else { first_day },
            last_day,
            days_after: 0,
        }
    }
}

/// To its first digit.
fn rounded_down(value: f64) -> f64 {
    let step = 10f64.powf(tidy(value).log10().floor());
    tidy(tidy(value / step).floor() * step)
}
