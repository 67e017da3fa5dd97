//! Small parts that several screens use.

mod animation;
mod controls;
mod notice;

pub use animation::use_animation;
pub use controls::{Checkbox, FileButton, Select, Slider};
pub use notice::{Notice, Severity};
