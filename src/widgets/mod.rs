//! Small parts that several screens use.

mod animation;
mod controls;
mod notice;
mod symbol;

pub use animation::use_animation;
pub use controls::{Checkbox, FileButton, Select, Slider, TextField};
pub use notice::{Notice, Severity};
pub use symbol::{SymbolIcon, icon_name};
