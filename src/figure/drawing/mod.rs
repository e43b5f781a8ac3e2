//! Line drawings as SVG: silhouettes, edges, sections and hatched cuts, with hidden lines removed or dashed.
//!
//! `surfaces` and `layers` turn parts into `primitives`, which are triangles that hide and segments that may be hidden.
//! `polylines` joins the segments, `visibility` splits them into seen and hidden runs, and `trace` runs these steps
//! for `svg` to write. It uses the composition of a figure, and needs no GPU.

mod layers;
mod polylines;
mod primitives;
mod surfaces;
mod svg;
mod trace;
mod visibility;

pub use svg::{line_drawing, unsupported_warning};
