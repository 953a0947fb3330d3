//! The one schedule, list of limits and score; the plan's format; and the reasons for unserved fields.
//!
//! A *field* is an order, a *task* is the part of it that one stop works, and a *place* is where that is. A *slot*
//! is a machine's day. `schedule` drives tasks on a slot, `limits` says what that overruns, `departure` finds
//! the cheapest time to leave, and `price` puts the three together for every algorithm. `past` says what has
//! happened, and `free_time` what that leaves of a day.

mod assemble;
mod chains;
mod departure;
mod draft;
mod earlier;
mod evaluate;
mod fleet;
mod format;
mod free_time;
mod given;
mod index;
mod instance;
mod job;
mod limits;
mod nights;
mod outings;
mod outline;
mod past;
mod pauses;
mod pieces;
mod price;
mod reasons;
mod refills;
mod schedule;
#[cfg(feature = "solver")]
mod score;
mod slot;
mod standing;
mod tank;
mod unit_day;
mod unit_route;
mod violations;

pub use evaluate::evaluate;
pub use format::*;
pub use outline::{Ids, Outline, RouteOutline, StopOutline};

// The solver's inner types. They are public, but no part of the manual.
#[doc(hidden)]
pub use {
    departure::{Hours, Prices, Timing, Visit, Window},
    draft::{Draft, Trip},
    index::{FieldIx, MachineIx, SlotIx},
    instance::{Instance, Setup},
    job::Job,
    limits::SLACK,
    nights::Nights,
    pauses::Pauses,
    price::Measure,
    reasons::Reasons,
    slot::Slot,
};

pub(crate) use chains::{ANY_START, Chains, NO_START, Starts};
pub(crate) use departure::{larger, smaller};
pub(crate) use draft::DraftRoute;
pub(crate) use job::Task;
pub(crate) use limits::Excess;
use limits::{Limit, Overrun};
pub(crate) use nights::{Ending, Origin};
pub(crate) use past::PastRoute;
pub(crate) use price::Priced;
use schedule::Schedule;
pub(crate) use slot::Travel;
pub(crate) use tank::{StationIx, Tank};
use unit_day::RouteIndex;
pub(crate) use unit_day::UnitDay;
pub(crate) use unit_route::{RouteStop, UnitRoute};
#[cfg(feature = "solver")]
pub(crate) use {index::index_type, job::Demand, score::Score};
