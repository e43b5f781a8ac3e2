//! A fitted profile as CSV: points along its outline, or the control points of its Bezier curves.

use crate::geometry::Point;
use crate::model::Profile;
use crate::text::significant;

/// The number of points that is written by default, which is enough for a figure or a mesh.
pub const DEFAULT_COUNT: usize = 200;

/// A point's x and y as text. A coordinate that is only rounding noise is written as 0.
fn cells(point: &Point, chord: f64) -> [String; 2] {
    [point.x, point.y].map(|value| significant(if value.abs() < 1e-12 * chord { 0.0 } else { value }, 9))
}

/// A table of `count` points on the outline, in the order of [`Profile::points`].
pub fn csv(profile: &Profile, count: usize) -> String {
    let (points, chord) = (profile.points(count), profile.chord());
    points.iter().fold("x,y\n".into(), |text, point| text + &cells(point, chord).join(",") + "\n")
}

/// A table of the control points of each Bezier piece of each side, from the leading edge.
pub fn control_csv(profile: &Profile) -> String {
    let mut text = String::from("side,piece,x,y\n");
    for (side, curve) in ["upper", "lower"].into_iter().zip(&profile.curves.sides) {
        for (piece, number) in curve.bezier_segments().iter().zip(1..) {
            text.extend(
                piece.iter().map(|point| format!("{side},{number},{}\n", cells(point, profile.chord()).join(","))),
            );
        }
    }
    text
}
