//! What a cut takes away from a part.

use crate::analysis::{Cut, Level};
use crate::geometry::{Point, Vector};
use crate::model::{Axis, Part};
use crate::scene::Cutaway;

/// What lies beyond all of its walls: none, one, or the two of a quarter.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Removal {
    /// Each with 1 if what lies above it goes, and -1 if what lies below: for a plane, the side nearer to the eye.
    pub walls: Vec<(Level, f64)>,
}

impl Removal {
    /// A quarter or a half of a layered body follows its axis, and is left to its [`Arrangement`](crate::figure::layers::Arrangement).
    pub(crate) fn new(part: &Part, cut: Option<Cutaway>, toward: Vector) -> Self {
        let axis = if part.has_wall() && part.stack.is_some() { part.upright } else { part.radial.axis() };
        let through_middle = |across: Axis| Cut::Across(across, across.coordinate(part.hull().centre()));
        let [first, second] = axis.across();
        let facing = |across: Axis| across.direction().dot(&toward).abs();
        let cuts = match cut {
            Some(Cutaway::At(cut)) => vec![cut],
            Some(Cutaway::Quarter) if part.body.is_none() => vec![through_middle(first), through_middle(second)],
            Some(Cutaway::Half) if part.body.is_none() => {
                vec![through_middle(if facing(first) > facing(second) + 0.02 { first } else { second })]
            }
            _ => Vec::new(),
        };
        let sided = |level: Level| {
            (
                level,
                if matches!(level, Level::Plane { normal, .. } if normal.dot(&toward) < -1e-9) { -1.0 } else { 1.0 },
            )
        };
        Self { walls: cuts.into_iter().map(|cut| sided(cut.level(part))).collect() }
    }

    pub fn takes(&self, point: Point) -> bool {
        self.takes_beyond(point, 0.0)
    }

    pub(crate) fn takes_beyond(&self, point: Point, margin: f64) -> bool {
        !self.walls.is_empty() && self.walls.iter().all(|(level, side)| side * level.height(point) > margin)
    }
}
