//! Line segments and dots in space that are drawn at a constant width, and their styles.

use crate::figure::canvas::{Palette, Rgb};
use crate::geometry::{Point, Shape, Vector};

/// The length at which normals are drawn, as a fraction of the part's size.
pub const NORMAL_LENGTH: f64 = 0.035;

/// The look of a stroke.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LineStyle {
    pub colour: Rgb,
    /// The opacity, from 0 to 1.
    pub opacity: f32,
    /// The width in a figure's nominal units.
    pub width: f32,
}

impl LineStyle {
    /// A border or a crease.
    pub const EDGE: Self = Self::opaque(Palette::EDGE, 1.0);
    /// An edge of a wall that is seen through.
    pub const FAINT_EDGE: Self = Self::opaque(Rgb([140, 144, 150]), 0.75);
    /// A section from the input.
    pub const GIVEN_SECTION: Self = Self::opaque(Palette::GIVEN, 1.3);
    /// One of the evenly spaced sections that the view asks for.
    pub const COMPUTED_SECTION: Self = Self::opaque(Palette::COMPUTED, 0.75);
    /// An edge of the mesh.
    pub const WIREFRAME: Self = Self { colour: Palette::EDGE, opacity: 0.6, width: 0.4 };
    /// A surface normal.
    pub const NORMAL: Self = Self::opaque(Palette::GIVEN, 0.75);
    /// The dot at an input point.
    pub const INPUT_POINT: Self = Self::opaque(Palette::POINTS, 3.8);
    /// The dot where a finding lies.
    pub const FINDING: Self = Self::opaque(Palette::DEFECT, 10.0);
    /// The line along which a cut runs, where it leaves no face.
    pub const CUT: Self = Self::opaque(Palette::POINTS, 1.8);

    /// A style that hides what is behind it.
    pub const fn opaque(colour: Rgb, width: f32) -> Self {
        Self { colour, opacity: 1.0, width }
    }
}

/// A line segment with round ends. If it has no length, it is a dot.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stroke {
    pub ends: [Point; 2],
    /// The stroke is hidden when this faces away, so that it never shows through a thin wall. Zero never hides it.
    pub normal: Vector,
    pub style: LineStyle,
}

impl Stroke {
    /// A stroke that may be seen from any side.
    pub fn two_sided(ends: [Point; 2], style: LineStyle) -> Self {
        Self { ends, normal: Vector::zeros(), style }
    }

    /// A segment on a surface, which is seen from the side that the surface faces.
    pub fn on_surface([from, to]: [Shape; 2], style: LineStyle) -> Self {
        Self { ends: [from.point, to.point], normal: (from.normal + to.normal) / 2.0, style }
    }

    /// The normal at a point, as a line of this length that starts just off the surface.
    pub fn along_normal(shape: &Shape, length: f64) -> Self {
        let ends = [0.02 * length, length].map(|distance| shape.point + shape.normal * distance);
        Self { ends, normal: shape.normal, style: LineStyle::NORMAL }
    }
}
