//! Spline surfaces from an engineer's sections, or from a meridian.
//!
//! `table` takes sections from a file and cleans them, `alignment` gives them one order, direction and start, and
//! `loft` interpolates them. `revolution` turns a meridian about an axis. These use only `common::inputs` of the parts.

mod alignment;
mod loft;
mod revolution;
mod table;

pub use alignment::align_open_rows;
pub use loft::{Loft, horizontal_placement, sample_section};
pub use revolution::revolve;
pub use table::lofts_in_file;
