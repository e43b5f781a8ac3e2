//! A face: one spline surface of a part.

use crate::geometry::{Border, Surface};

/// A spline surface of a part, and how it meets the surfaces around it.
#[derive(Debug, Clone, PartialEq)]
pub struct Face {
    /// The untrimmed surface. Its normal points out of the material.
    pub surface: Surface,
    /// Whether the surface is a tube, closed in u, whose two open ends are closed by caps.
    pub capped: bool,
    /// The borders that another face has too. They are meshed from the border curve alone, so the two meshes meet.
    pub shared: Vec<Border>,
    /// The shared borders that are drawn as edges.
    pub sharp: Vec<Border>,
}

impl From<Surface> for Face {
    fn from(surface: Surface) -> Self {
        Self { surface, capped: false, shared: Vec::new(), sharp: Vec::new() }
    }
}
