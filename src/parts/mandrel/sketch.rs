//! Turns any cross-section into a few points that the user can drag in the curve editor.

use super::conic;
use super::section::special_contour;
use super::spec::SectionShape;
use crate::geometry::Point2;
use crate::geometry::densify::Polyline;
use crate::parts::curve::{self, CurveSpec};
use crate::text::{round_down, rounded};

impl SectionShape {
    /// A few points that densify to about the same shape, for the user to edit.
    #[doc(hidden)]
    pub fn sketched(&self) -> CurveSpec {
        // A half whose fullness is 1 is half a rectangle, and has corners on its diagonals.
        let special = |width: f64, height: f64, fullness: [f64; 2], count: u32| {
            let points = (0..count)
                .map(|k| special_contour(width, height, fullness, f64::from(k) / f64::from(count)).xy())
                .collect();
            let corners = (0..4).filter(|k| fullness[k / 2] == 1.0).map(|k| (2 * k + 1) * count as usize / 8).collect();
            Polyline { points, corners, is_closed: true }
        };
        let smooth = |points| Polyline { points, corners: Vec::new(), is_closed: true };
        let mut curve = match *self {
            Self::Densified(ref curve_spec) => return curve_spec.clone(),
            Self::Points { ref points } => return CurveSpec::new(points.clone()),
            Self::Circle { radius } => special(2.0 * radius, 2.0 * radius, [0.0; 2], 8),
            Self::Ellipse { width, height } => special(width, height, [0.0; 2], 16),
            Self::Contour { width, height, upper, lower } => special(width, height, [upper, lower], 16),
            Self::Conics { ref nodes } => smooth(conic::points(nodes, 4).unwrap_or_default()),
            Self::Rectangle { width, height, radius: 0.0 } => special(width, height, [1.0; 2], 8),
            Self::Rectangle { width, height, radius } => {
                let (x, y) = (width / 2.0, height / 2.0);
                let quarter = [[x, 0.0], [x, y - radius], [x - radius, y]].map(Point2::from);
                let half = quarter
                    .into_iter()
                    .chain([Point2::new(0.0, y)])
                    .chain(quarter[1..].iter().rev().map(|at| Point2::new(-at.x, at.y)));
                smooth(half.clone().chain(half.map(|at| -at)).collect())
            }
        };
        // The coordinates are rounded, since they are shown and saved as text.
        let step = round_down(1e-5 * curve::size(&curve.points)).max(f64::MIN_POSITIVE);
        curve.points.iter_mut().for_each(|at| *at = at.map(|value| rounded((value / step).round() * step, 8)));
        curve.points.dedup();
        // A cross-section is closed in any case, so the scene need not say so.
        CurveSpec { closed: false, ..CurveSpec::default().with_listed_points(&curve) }
    }
}
