//! Weather reports, with or without a position, and raw Ultimeter data.

mod fields;
mod measurements;
mod quantity;
pub(super) mod report;
pub(super) mod ultimeter;

pub(super) use fields::starts_with_field;
pub use measurements::Weather;
pub use quantity::Quantity;
