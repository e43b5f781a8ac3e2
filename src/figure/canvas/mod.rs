//! TODO

pub mod font;
mod layout;
mod marks;
mod painter;
mod palette;
pub mod svg;

pub use font::{FONT, text_width};
pub use layout::Canvas;
pub(crate) use layout::{CORNER, FreeArea, LEGEND_WIDTH, MARGIN, MIN_SIDE, TITLE_HEIGHT};
pub use marks::{Mark, Position, TextAnchor};
pub(crate) use marks::{disc, rectangle};
pub use painter::{Painter, RULE, TEXT};
pub use palette::{Palette, Rgb};
