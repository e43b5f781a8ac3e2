//! TODO

pub mod airfoil;
pub mod chord_table;
pub mod geomturbo;
pub mod ibl;
pub mod layup_table;
pub mod plot3d;
pub mod point_sets;
pub mod section_table;
pub mod turbogrid;
pub mod wind;
pub mod windio;

pub use point_sets::{Boundary, MeasuredPoint, PointSetKind, PointSets, Side};
