//! What a cut takes away from a part.

use crate::analysis::{Cut, CutSurface};
use crate::geometry::{Point, Vector};
use crate::model::{Axis, Part};
use crate::scene::Cutaway;

/// What lies beyond all of its walls: none, one, or the two of a quarter.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Clipping {
    /// Each with 1 if what lies above it goes, and -1 if what lies below: for a plane, the side nearer to the eye.
    pub surfaces: Vec<(CutSurface, f64)>,
}

impl Clipping {
    /// A quarter or a half of a layered body follows its axis, and is left to its [`Arrangement`](crate::figure::layers::Arrangement).
    pub(crate) fn new(part: &Part, cut: Option<Cutaway>, toward: Vector) -> Self {
        let axis = if part.has_wall() && part.sections.is_some() {
            part.placement.upright
        } else {
            part.placement.radial.axis()
        };
        let through_middle = |across: Axis| Cut::Across(across, across.coordinate(part.hull().centre()));
        let [first, second] = axis.across();
        let facing = |across: Axis| across.direction().dot(&toward).abs();
        let cuts = match cut {
            Some(Cutaway::At(cut)) => vec![cut],
            Some(Cutaway::Quarter) if part.layers().is_none() => vec![through_middle(first), through_middle(second)],
            Some(Cutaway::Half) if part.layers().is_none() => {
                vec![through_middle(if facing(first) > facing(second) + 0.02 { first } else { second })]
            }
            _ => Vec::new(),
        };
        let sided = |level: CutSurface| {
            (
                level,
                if matches!(level, CutSurface::Plane { normal, .. } if normal.dot(&toward) < -1e-9) {
                    -1.0
                } else {
                    1.0
                },
            )
        };
        Self { surfaces: cuts.into_iter().map(|cut| sided(cut.surface(part))).collect() }
    }

    pub fn removes(&self, point: Point) -> bool {
        self.removes_beyond(point, 0.0)
    }

    pub(crate) fn removes_beyond(&self, point: Point, margin: f64) -> bool {
        !self.surfaces.is_empty() && self.surfaces.iter().all(|(level, side)| side * level.height(point) > margin)
    }
}
