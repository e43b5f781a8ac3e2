//! A fitted profile written out: points along it, or its control points.

use crate::geometry::Point;
use crate::model::Profile;
use crate::text::significant;

/// As many as a figure or a mesh needs.
pub const DEFAULT_COUNT: usize = 200;

fn cells(point: &Point, chord: f64) -> [String; 2] {
    [point.x, point.y].map(|value| significant(if value.abs() < 1e-12 * chord { 0.0 } else { value }, 9))
}

pub fn csv(profile: &Profile, count: usize) -> String {
    let (points, chord) = (profile.points(count), profile.chord());
    points.iter().fold("x,y\n".into(), |text, point| text + &cells(point, chord).join(",") + "\n")
}

/// The Bezier pieces of each side, from the nose.
pub fn control_csv(profile: &Profile) -> String {
    let mut text = String::from("side,piece,x,y\n");
    for (side, curve) in ["upper", "lower"].into_iter().zip(&profile.curves.sides) {
        for (piece, number) in curve.pieces().iter().zip(1..) {
            text.extend(
                piece.iter().map(|point| format!("{side},{number},{}\n", cells(point, profile.chord()).join(","))),
            );
        }
    }
    text
}
