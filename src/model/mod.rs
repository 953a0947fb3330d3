//! The problem's types, its reader and its rules.

mod message;
mod problem;

pub use message::{InputError, InputErrors, Message, rounded};
pub use problem::*;
