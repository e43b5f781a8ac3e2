//! Searches over a part's surface: the point nearest to a target, the first hit of a ray, and self-intersections.
//!
//! This folder uses `geometry`, `model` and `mesh`.

mod pick;
mod probe;
mod self_intersection;
mod triangle_search;

pub use pick::{Hit, pick};
pub use probe::{Prober, Reading};
pub use self_intersection::self_intersections;
pub use triangle_search::TriangleSearch;
