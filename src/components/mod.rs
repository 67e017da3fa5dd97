//! Parts of screens: props in, callbacks out. None of them knows a service.

mod animation;
mod controls;
mod cover;
mod failures;
mod file_button;
mod filter_bar;
mod fold;
mod icon;
mod input;
pub mod inspector;
mod later;
mod map_view;
mod menu;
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
mod time_field;
mod update_offer;
mod views;

pub use controls::{Checkbox, Segments, Select, Slider, TextField, single_click};
pub use cover::use_cover;
pub use failures::FailureList;
pub use file_button::{FileButton, FilesButton};
pub use filter_bar::{FilterBar, FilterStatus, LimitsForm};
pub use fold::Fold;
pub(crate) use icon::icon;
pub use icon::{Icon, SymbolIcon};
pub use input::{InputSelect, InputStatus, use_devices};
pub use later::{Later, Loading};
pub use map_view::{
    CourseLayer, MapPosition, MapView, Mark, NamedPoint, Pin, Rank, STREET_MAP_LABEL, Shape, point,
};
pub use menu::Menu;
pub use meter::{Meter, signed};
pub use notice::{Notice, Severity};
pub use packet_row::{PacketRow, icon_of_payload};
pub use place_picker::PlacePicker;
pub use play::{PlayButton, Sound, Speaker, VolumeSlider};
pub use running::use_running;
pub use share::ShareButton;
pub use sound_settings::{ModeSelect, SoundSettings, mode_advice};
pub use symbol::{SymbolPicker, hue_of, icon_for};
pub use time_field::{Span, SpanFields};
pub use update_offer::UpdateOffer;
pub use views::Views;
