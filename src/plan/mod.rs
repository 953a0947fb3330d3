//! The one schedule, list of limits and score; the plan's format; and the reasons for unserved fields.
//!
//! A *field* is an order, a *task* is the part of it that one stop works, and a *place* is where that is. A *slot*
//! is a machine's day. `schedule` drives tasks on a slot, `limits` says what that overruns, `departure` finds
//! the cheapest time to leave, and `price` puts the three together for every algorithm.

mod assemble;
mod departure;
mod draft;
mod earlier;
mod evaluate;
mod fleet;
mod format;
mod index;
mod instance;
mod job;
mod limits;
mod nights;
mod outline;
mod pauses;
mod price;
mod reasons;
mod schedule;
#[cfg(feature = "solver")]
mod score;
mod slot;
mod standing;
mod unit_day;
mod violations;

use assemble::UnitRoute;
pub use evaluate::evaluate;
pub use format::*;
pub use outline::{Ids, Outline, RouteOutline};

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

pub(crate) use departure::{larger, smaller};
pub(crate) use draft::DraftRoute;
#[cfg(feature = "desk")]
pub(crate) use evaluate::PIECE_SLACK_HA;
pub(crate) use job::Task;
pub(crate) use limits::Excess;
use limits::{Limit, Overrun};
pub(crate) use nights::{Ending, Origin};
use schedule::Schedule;
pub(crate) use slot::Travel;
use unit_day::{RouteIndex, UnitDay};
#[cfg(feature = "solver")]
pub(crate) use {index::index_type, job::Demand, price::Priced, score::Score};
