//! Pictures of numbers.

mod band;
mod canvas;
mod chart;
mod eye;
mod heat;
mod pen;
mod plot;
mod room;
mod waterfall;

pub use band::Band;
pub use chart::Chart;
pub use eye::eye;
pub use heat::paint_heat;
pub use pen::Pen;
pub use plot::{Axis, Line, Plot, ticks};
pub use room::{paths_plot, room_plot};
pub use waterfall::Waterfall;
