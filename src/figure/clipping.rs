//! What a cut takes away from a part.

use crate::analysis::{Cut, CutSurface};
use crate::geometry::{Point, Vector};
use crate::model::{Axis, Part};
use crate::scene::Cutaway;

/// A half cut takes the second of its two possible planes unless the first faces the eye by this much more, as a cosine.
const TIE_MARGIN: f64 = 0.02;

/// The region that a cut removes, which is what lies beyond all of its surfaces.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Clipping {
    /// No surface, one, or the two of a quarter. Each has 1 if what lies above it is removed, and else -1.
    pub surfaces: Vec<(CutSurface, f64)>,
}

impl Clipping {
    /// A plane removes the side that faces the eye, toward which `toward` points.
    ///
    /// A quarter or a half of a layered body follows its axis, and so is left to its `Arrangement`.
    pub(crate) fn new(part: &Part, cut: Option<Cutaway>, toward: Vector) -> Self {
        let is_lofted_solid = part.has_wall() && part.sections.is_some();
        let axis = if is_lofted_solid { part.placement.upright } else { part.placement.radial.axis() };
        let through_centre = |normal: Axis| Cut::Across(normal, normal.coordinate(part.hull().centre()));
        let [first, second] = axis.across();
        let facing = |normal: Axis| normal.direction().dot(&toward).abs();
        let cuts = match cut {
            Some(Cutaway::At(cut)) => vec![cut],
            Some(Cutaway::Quarter) if part.layers().is_none() => vec![through_centre(first), through_centre(second)],
            Some(Cutaway::Half) if part.layers().is_none() => {
                vec![through_centre(if facing(first) > facing(second) + TIE_MARGIN { first } else { second })]
            }
            _ => Vec::new(),
        };
        let with_side = |surface: CutSurface| {
            let faces_away = matches!(surface, CutSurface::Plane { normal, .. } if normal.dot(&toward) < -1e-9);
            (surface, if faces_away { -1.0 } else { 1.0 })
        };
        Self { surfaces: cuts.into_iter().map(|cut| with_side(cut.surface(part))).collect() }
    }

    /// Whether the point is cut away.
    pub fn removes(&self, point: Point) -> bool {
        self.depth(point) > 0.0
    }

    /// How far a point lies within what is removed; negative if it stays. `cut_depth` in common.wgsl does the same.
    pub(crate) fn depth(&self, point: Point) -> f64 {
        let heights = self.surfaces.iter().map(|(surface, side)| side * surface.height(point));
        heights.reduce(f64::min).unwrap_or(-1e30)
    }
}
