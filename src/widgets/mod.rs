//! Small parts that several screens use.

mod animation;
mod controls;
mod notice;
mod play;
mod running;
mod share;
mod symbol;

pub use animation::use_animation;
pub use controls::{Checkbox, FileButton, Select, Slider, TextField};
pub use notice::{Notice, Severity};
pub use play::{PlayButton, Sound, Volume, VolumeSlider};
pub use running::use_running;
pub use share::ShareButton;
pub use symbol::{SymbolIcon, SymbolPicker, icon_name};
