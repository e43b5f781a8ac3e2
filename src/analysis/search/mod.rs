//! TODO

mod facet_search;
mod pick;
mod probe;
mod self_intersection;

pub use facet_search::TriangleSearch;
pub use pick::Hit;
pub use pick::pick;
pub use probe::{Prober, Reading};
pub use self_intersection::self_intersections;
