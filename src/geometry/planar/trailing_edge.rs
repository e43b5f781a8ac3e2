//! The shape of an airfoil's trailing edge, told from its points.

use crate::geometry::fit::fair;
use crate::geometry::primitives::Point;

/// Indices are into a loop that runs anticlockwise in the plane z = 0, with its chord along +x.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TrailingEdge {
    Round(usize),
    Sharp(usize),
    /// The corner of the upper side, and that of the lower.
    Blunt(usize, usize),
}

impl TrailingEdge {
    /// The loop has three points or more, and does not repeat its first.
    pub fn of(points: &[Point]) -> Self {
        let (count, turns) = (points.len(), fair::turns(points));
        let tip = (0..count).max_by(|&a, &b| points[a].x.total_cmp(&points[b].x)).unwrap_or(0);
        let corner = |step: usize| {
            let is_steep = |&at: &usize| {
                let link = points[(at + step) % count] - points[at];
                link.x.abs() < 0.5 * link.y.abs()
            };
            (0..count / 2).map(|k| (tip + k * step) % count).find(|at| !is_steep(at)).unwrap_or(tip)
        };
        let (upper, lower) = (corner(1), corner(count - 1));
        match () {
            _ if upper != lower && turns[upper] + turns[lower] > 70f64.to_radians() => Self::Blunt(upper, lower),
            _ if turns[tip] > 60f64.to_radians() => Self::Sharp(tip),
            _ => Self::Round(tip),
        }
    }

    /// The points from the end of the upper side, round the nose, to the end of the lower.
    pub fn sides(self, points: &[Point]) -> Vec<Point> {
        let (first, last) = match self {
            Self::Round(tip) | Self::Sharp(tip) => (tip, tip),
            Self::Blunt(upper, lower) => (upper, lower),
        };
        let count = points.len();
        (0..=(last + count - first - 1) % count + 1).map(|k| points[(first + k) % count]).collect()
    }
}
