//! The one route schedule and cost, the plan's format, and the reasons for unserved fields.

mod assemble;
mod evaluate;
mod fleet;
mod format;
mod index;
mod instance;
mod journey;
mod outline;
mod reasons;
mod seat;
mod standing;
mod timing;

use assemble::Duty;
pub use evaluate::evaluate;
pub use format::*;
#[cfg(feature = "solver")]
pub(crate) use index::index_type;
pub use index::{FieldIx, MachineIx, SlotIx};
pub use instance::{Draft, Instance, Job, Measure, Setup, Slot, Trip};
use journey::Journey;
pub use outline::{Ids, Outline, RouteOutline};
pub use reasons::Reasons;
use seat::{Seat, Seating};
pub use timing::{Hours, Prices, SLACK, Timing, Visit, Window};
pub(crate) use timing::{larger, smaller};
