//! Plane polylines, with their turning angles and discrete curvature.

use crate::geometry::primitives::Point2;

/// A turn smaller than this is rounding.
const STRAIGHT_RAD: f64 = 1e-9;

/// Points in a plane that are joined in order, and stand for a curve that is smooth but for its marked corners.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Polyline {
    /// The points in order. If the polyline is closed, the last does not repeat the first.
    pub points: Vec<Point2>,
    /// Whether the last point is joined to the first.
    pub is_closed: bool,
    /// The indices of the points at which the curve may have a corner.
    pub corners: Vec<usize>,
}

impl Polyline {
    /// The number of straight segments, the closing one included.
    pub fn segment_count(&self) -> usize {
        self.points.len().saturating_sub(usize::from(!self.is_closed))
    }

    /// The points in order, with the first repeated at the end if the polyline is closed.
    pub fn path(&self) -> impl Iterator<Item = Point2> + Clone {
        self.points.iter().chain(self.points.first().filter(|_| self.is_closed)).copied()
    }

    /// Point `i` between its two neighbours. Returns `None` at an end.
    pub(super) fn around(&self, i: usize) -> Option<[Point2; 3]> {
        let count = self.points.len();
        (self.is_closed || (i > 0 && i + 1 < count)).then(|| [i + count - 1, i, i + 1].map(|k| self.points[k % count]))
    }

    /// The turning angle at point `i`, positive to the left. It is zero at an end, and where the points lie in line but
    /// for rounding.
    pub fn turn_rad(&self, i: usize) -> f64 {
        let Some([before, at, after]) = self.around(i) else { return 0.0 };
        let (first, second) = (at - before, after - at);
        let turn = first.perp(&second).atan2(first.dot(&second));
        let rounding = 8.0 * f64::EPSILON * at.coords.amax() / first.norm().min(second.norm());
        if turn.abs() > STRAIGHT_RAD.max(rounding) { turn } else { 0.0 }
    }

    /// The signed curvature of the circle through point `i` and its neighbours. Returns `None` at an end or a corner.
    pub fn curvature(&self, i: usize) -> Option<f64> {
        let [before, _, after] = self.around(i).filter(|_| !self.corners.contains(&i))?;
        Some(2.0 * self.turn_rad(i).sin() / (after - before).norm()).filter(|curvature| curvature.is_finite())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::assert_near;

    #[test]
    fn uneven_points_of_a_circle_have_its_curvature() {
        let points = [0.0, 0.2, 1.5, 2.0f64].map(|t| Point2::new(t.cos(), -t.sin()) * 4.0).to_vec();
        let polyline = Polyline { points, is_closed: false, corners: vec![2] };
        assert_near(polyline.curvature(1).unwrap(), -0.25, 1e-14);
        assert_eq!([0, 2, 3].map(|i| polyline.curvature(i)), [None; 3]);
    }
}
