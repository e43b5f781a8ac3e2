//! Sections of a part: the planes and cylinders that cut it, the curves of intersection, and those curves laid flat.
//!
//! This folder uses `geometry`, `model` and `mesh`.

mod curves;
mod cut;
mod cut_range;
mod section;

pub use curves::{SectionChoice, SectionTrace, laid_flat};
pub use cut::{Cut, CutSurface};
pub use cut_range::CutRange;
pub use section::{SectionCurve, SectionPoint, even_sections, section};
