//! The types of a boundary representation: solids, shells, faces, edges and vertices.

use crate::figure::Rgb;
use crate::geometry::{Curve, Point, Surface, Vector};

/// Points closer than this fraction of the part's size are one vertex.
pub const SAME_POINT: f64 = 1e-7;

/// Connected faces, with the edges and vertices that they share.
#[derive(Debug, Clone)]
pub struct Shell {
    pub vertices: Vec<Point>,
    pub edges: Vec<Edge>,
    pub faces: Vec<Face>,
    /// Whether every edge is used once in each direction, so that the shell encloses a solid.
    pub is_closed: bool,
}

/// A curve between two vertices of a shell.
#[derive(Debug, Clone)]
pub struct Edge {
    pub curve: Curve,
    /// The indices of the vertices at the curve's start and at its end.
    pub ends: [usize; 2],
}

/// A surface, with the loops of edges that bound it.
#[derive(Debug, Clone)]
pub struct Face {
    pub surface: BoundarySurface,
    /// The outer loop, anticlockwise about the normal, and then any holes. Each entry is the index of an edge, and
    /// whether the loop follows that edge forward.
    pub wires: Vec<Vec<(usize, bool)>>,
}

/// A piece of a solid's boundary, before it is sewn to the others. Its normal points out of the solid.
#[derive(Debug, Clone)]
pub enum BoundarySurface {
    /// A whole spline surface, bounded by its own four borders.
    Spline(Surface),
    /// The part of a surface within loops of curves that lie on it. The loops are ordered and directed as a face's
    /// wires are.
    Trimmed { surface: Surface, loops: Vec<Vec<Curve>> },
    /// The part of a plane within a closed curve, which runs anticlockwise about the normal.
    Plane { normal: Vector, outline: Curve },
}

/// A part, a layer or a mandrel, as it is written to a CAD file.
#[derive(Debug, Clone)]
pub struct Solid {
    pub name: String,
    pub colour: Rgb,
    /// One shell, or several if the layer stops and starts again.
    pub shells: Vec<Shell>,
}
