//! TODO

mod curves;
mod cut;
mod cut_range;
mod section;

pub use curves::{Sections, Trace, laid_flat};
pub use cut::{Cut, Level};
pub use cut_range::Reach;
pub use section::{SectionCurve, SectionPoint, even_sections, section};
