//! A part as CAD systems hold it: a boundary representation (B-rep) of exact faces that share their edges and vertices.
//!
//! `solids` takes three steps. `boundary` or `plies` gives the surfaces that bound a solid. `patches` splits them so that
//! none has a seam or a crease. `sew` joins those into a shell. The types are in `topology`.

mod boundary;
mod patches;
mod plies;
mod sew;
mod solids;
mod topology;

pub use solids::solids;
pub use topology::{BoundarySurface, Face, SAME_POINT, Shell, Solid};
