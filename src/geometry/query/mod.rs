//! Questions to a surface: its closest point and wall thickness, the chords across a blade, and paths of a chosen
//! geodesic curvature. It uses `nurbs`, `fit`, `solve` and `spatial`.

mod closest_point;
mod thickness_chords;
mod winding_surface;

pub use closest_point::{Projection, SurfaceLocator};
pub use thickness_chords::{BladeEdges, CamberLine, ThicknessChord};
pub use winding_surface::{Heading, TangentFrame, UvRate, WindingSurface, wrap_angle};
