//! TODO

pub mod font;
mod layout;
mod marks;
mod painter;
mod palette;
pub mod svg;

pub use font::{FONT, text_width};
pub use layout::Canvas;
pub(crate) use layout::{CORNER, LEAST_SIDE, LEGEND_WIDTH, MARGIN, Room, TITLE_HEIGHT};
pub use marks::{Anchor, Mark, Position};
pub(crate) use marks::{disc, rectangle};
pub use painter::{Pen, RULE, TEXT};
pub use palette::{Palette, Rgb};
