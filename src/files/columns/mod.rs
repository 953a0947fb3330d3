//! What a table's columns can mean. The readers, the import and the exports all go by it.

pub mod chain_header;
pub mod header;
pub mod hemisphere;
pub mod languages;
pub mod roles;
pub mod season_header;
