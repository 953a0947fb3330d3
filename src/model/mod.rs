//! The problem's types, its reader and its rules.

pub mod clock;
pub mod defaults;
mod following;
mod generate;
pub(crate) mod json;
pub mod limits;
mod message;
mod outage;
mod problem;
mod read;
pub(crate) mod rules;
mod season;
mod tables;
mod wording;
mod worked;

pub use generate::{Family, GenerateOptions, generate};
pub use message::{InputError, InputErrors, Message, rounded};
pub use outage::{ListedOutage, Outage};
pub use problem::*;
pub use tables::SharedTables;
pub(crate) use tables::Table;
pub(crate) use worked::PIECE_SLACK_HA;
pub use worked::Worked;
