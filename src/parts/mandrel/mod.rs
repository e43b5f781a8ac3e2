//! A mandrel as one C2 surface, which is closed round u and runs along its axis in v.
//!
//! There are three ways to it, and each ends in a `Mandrel` (`body`):
//!
//! - A body of revolution has a `meridian`, which is joined from smooth `pieces` such as a vessel's `dome`.
//! - A `sweep` carries cross-sections along a `spine`, and changes each into the next (`blend`). The sections
//!   (`section`, `rectangle`, `conic`) first become splines on common knots (`section_curves`).
//! - A table of section points is `lofted`.
//!
//! `sketch` turns a section into points to edit. Of the other kinds this uses only `curve`.

mod blend;
mod body;
mod builder;
mod conic;
mod dome;
mod lofted;
mod meridian;
mod pieces;
mod rectangle;
mod section;
mod section_curves;
mod sketch;
mod spec;
mod spine;
mod sweep;

pub use super::curve::PlanePoints;
pub(super) use blend::Blend;
pub(super) use body::{DEFAULT_TOLERANCE, Mandrel};
pub use conic::{Conic, ConicNode};
pub(super) use section::half_size;
pub use spec::{Dome, MandrelShape, MandrelSpec, SectionShape, SectionStation, Spine, Vessel};
pub(super) use sweep::CompatibleSections;
