//! The shape of an airfoil's trailing edge, told from its points.

use crate::geometry::fit::turning_angles;
use crate::geometry::primitives::Point;

/// The two ends of a blunt edge together turn by more than this.
const MIN_BLUNT_TURN_RAD: f64 = 70f64.to_radians();
/// A sharp edge turns by more than this at one point.
const MIN_SHARP_TURN_RAD: f64 = 60f64.to_radians();

/// The kind of an airfoil's trailing edge, and where it is.
///
/// Indices are into a loop of points that runs anticlockwise in the plane z = 0, with its chord along +x.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TrailingEdge {
    /// The edge is round, and this point lies furthest back.
    Round(usize),
    /// The two sides meet in a corner at this point.
    Sharp(usize),
    /// The edge is cut off, between the corner of the upper side and that of the lower.
    Blunt(usize, usize),
}

impl TrailingEdge {
    /// Classifies the edge of a loop that has three points or more and does not repeat its first.
    pub fn of(points: &[Point]) -> Self {
        let count = points.len();
        let turns = turning_angles(points);
        let tip = (0..count).max_by(|&a, &b| points[a].x.total_cmp(&points[b].x)).unwrap_or(0);
        // The first point, stepping one way round from the tip, that is not on the steep base of a blunt edge.
        let corner = |step: usize| {
            let is_steep = |&at: &usize| {
                let segment = points[(at + step) % count] - points[at];
                segment.x.abs() < 0.5 * segment.y.abs()
            };
            (0..count / 2).map(|k| (tip + k * step) % count).find(|at| !is_steep(at)).unwrap_or(tip)
        };
        let (upper, lower) = (corner(1), corner(count - 1));
        if upper != lower && turns[upper] + turns[lower] > MIN_BLUNT_TURN_RAD {
            Self::Blunt(upper, lower)
        } else if turns[tip] > MIN_SHARP_TURN_RAD {
            Self::Sharp(tip)
        } else {
            Self::Round(tip)
        }
    }

    /// The points from the end of the upper side, round the leading edge, to the end of the lower side.
    pub fn sides(self, points: &[Point]) -> Vec<Point> {
        let (first, last) = match self {
            Self::Round(tip) | Self::Sharp(tip) => (tip, tip),
            Self::Blunt(upper, lower) => (upper, lower),
        };
        let count = points.len();
        (0..=(last + count - first - 1) % count + 1).map(|k| points[(first + k) % count]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{ellipse, xy};

    #[test]
    fn round_sharp_and_blunt_edges_are_told_apart() {
        assert_eq!(TrailingEdge::of(&ellipse(1.0, 1.0, 12)), TrailingEdge::Round(0));
        assert_eq!(TrailingEdge::of(&[xy(1.0, 0.0), xy(0.0, 0.1), xy(0.0, -0.1)]), TrailingEdge::Sharp(0));
        let cut_off = [xy(1.0, 0.1), xy(0.3, 0.2), xy(0.0, 0.0), xy(0.3, -0.2), xy(1.0, -0.1)];
        assert_eq!(TrailingEdge::of(&cut_off), TrailingEdge::Blunt(0, 4));
    }
}
