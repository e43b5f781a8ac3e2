//! Surfaces through rectangular nets of points, such as the blocks of a Plot3D grid.
//!
//! `topology` finds the borders that nets share and orients the nets alike, and `faces` interpolates them so that they
//! meet without a gap. This uses no other kind of part.

mod builder;
mod faces;
mod spec;
mod topology;

pub use spec::NetSpec;
