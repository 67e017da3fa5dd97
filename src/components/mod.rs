//! Parts of screens: props in, callbacks out. None of them knows a service.

mod animation;
mod controls;
mod failures;
mod icon;
mod input;
pub mod inspector;
mod map_view;
mod meter;
mod notice;
mod packet_row;
mod place_picker;
mod play;
pub mod plots;
mod running;
mod share;
mod sound_settings;
mod symbol;
mod update_offer;

pub use controls::{Checkbox, FileButton, Select, Slider, TextField};
pub use failures::FailureList;
pub(crate) use icon::icon;
pub use icon::{Icon, SymbolIcon};
pub use input::{InputSelect, InputStatus, use_devices};
pub use map_view::{MapView, Pin, Shape};
pub use meter::{Meter, signed};
pub use notice::{Notice, Severity};
pub use packet_row::PacketRow;
pub use place_picker::PlacePicker;
pub use play::{PlayButton, Sound, Speaker, VolumeSlider};
pub use running::use_running;
pub use share::ShareButton;
pub use sound_settings::{ModeSelect, SoundSettings, mode_advice};
pub use symbol::{SymbolPicker, icon_for};
pub use update_offer::UpdateOffer;
