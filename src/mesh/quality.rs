//! How fine a mesh is.

use crate::model::Part;

/// Vertices that are closer together than this fraction of the part's size are one vertex.
pub(crate) const WELD_TOLERANCE: f64 = 1e-9;

/// How closely a mesh follows its surface. Start from [`Quality::within`] or [`Quality::for_display`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Quality {
    /// The maximum distance between the mesh and the surface, in the model's units.
    pub tolerance: f64,
    /// The maximum angle between the normals of neighbouring vertices, approximately.
    pub max_turn_rad: f64,
    /// Whether every knot gets a line of vertices. A spline's curvature peaks there, so colour maps need them.
    pub every_knot: bool,
    /// The maximum length of an edge, approximately, however straight the surface is.
    pub longest: f64,
}

impl Quality {
    /// The smallest useful tolerance as a fraction of the size, since single precision resolves no finer.
    pub const FINEST: f64 = 1e-6;
    /// The default tolerance, as a fraction of the size.
    pub const DEFAULT_TOLERANCE: f64 = 1e-4;
    /// Another name for [`DEFAULT_TOLERANCE`](Self::DEFAULT_TOLERANCE).
    pub const USUAL: f64 = Self::DEFAULT_TOLERANCE;

    /// A mesh within `tolerance` of the surface and with few triangles, as for export.
    pub fn within(tolerance: f64) -> Self {
        Self { tolerance, max_turn_rad: 25f64.to_radians(), every_knot: false, longest: f64::INFINITY }
    }

    /// A coarse mesh that is just enough to recognise a part of this size while the view moves.
    pub fn draft(size: f64) -> Self {
        Self { max_turn_rad: 0.7, ..Self::within(1e-3 * size) }
    }

    /// A mesh within `tolerance` that is also fine enough for smooth shading and curvature maps.
    pub fn for_display(tolerance: f64) -> Self {
        Self { max_turn_rad: 8f64.to_radians(), every_knot: true, ..Self::within(tolerance) }
    }

    /// A mesh as for display. A part with a scan gets vertices where it is flat too, to show the deviation there.
    pub fn for_fields(part: &Part, tolerance: f64) -> Self {
        let longest = if part.comparison().is_some() { 0.005 * part.size() } else { f64::INFINITY };
        Self { longest, ..Self::for_display(tolerance) }
    }
}
