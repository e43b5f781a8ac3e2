//! A triangle mesh that is opened as a part.
//!
//! `topology` orients its triangles and splits its vertices at sharp edges, and `curvature` estimates normals and
//! curvatures. This uses no other kind of part.

mod builder;
mod curvature;
mod spec;
mod topology;

pub use spec::MeshSpec;
