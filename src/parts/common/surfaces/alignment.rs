//! Gives the sections of a surface one order, one direction and one starting side, so that their loft does not twist.
//!
//! A section is a row of points. A closed row does not repeat its first point.

use crate::geometry::{Point, Vector, chord_lengths, polygon};
use crate::model::{Axis, Finding};

/// The sections are reordered only if that shortens the path through their centres to less than this fraction.
const SHORTER: f64 = 0.98;
/// The starts of the rows follow one another smoothly if the twist from row to row changes by less than this.
const MAX_TWIST_CHANGE_RAD: f64 = 0.05;
/// A larger twist from one row's start to the next is taken as an arbitrary start, and not as the part's shape.
const MAX_TWIST_RAD: f64 = 0.35;

/// The vector from the centre of the first section to the centre of the last.
pub fn end_to_end(rows: &[Vec<Point>]) -> Vector {
    polygon::centroid(&rows[rows.len() - 1]) - polygon::centroid(&rows[0])
}

/// The coordinate axis that is normal to every section, or else the one along which the sections advance most.
pub fn main_axis(rows: &[Vec<Point>]) -> Axis {
    let normals = || rows.iter().map(|row| polygon::area_vector(row));
    let is_normal =
        |axis: &Axis| normals().all(|normal| normal.dot(&axis.direction()).abs() > 0.999_999 * normal.norm());
    Axis::ALL.into_iter().find(is_normal).unwrap_or_else(|| Axis::nearest(end_to_end(rows)))
}

/// Makes the sections advance along their main axis. They are sorted only if that gives a shorter surface, so the order
/// of a bent part is kept.
pub fn put_in_order(rows: &mut Vec<Vec<Point>>, findings: &mut Vec<Finding>) {
    let centres = |rows: &[Vec<Point>]| rows.iter().map(|row| polygon::centroid(row)).collect::<Vec<_>>();
    let path_length = |rows: &[Vec<Point>]| chord_lengths(&centres(rows))[rows.len() - 1];
    let [first, last] = polygon::farthest_pair(&centres(rows));
    let position = |row: &[Point]| (polygon::centroid(row) - first).dot(&(last - first));
    let mut sorted = rows.clone();
    sorted.sort_by(|a, b| position(a).total_cmp(&position(b)));
    if path_length(&sorted) < SHORTER * path_length(rows) {
        *rows = sorted;
        let finding = Finding::repair("put the sections in order along the axis");
        if !findings.contains(&finding) {
            findings.push(finding);
        }
    }
    if end_to_end(rows).dot(&main_axis(rows).direction()) < 0.0 {
        rows.reverse();
    }
}

/// Reverses open rows so that each runs like the one before it, and the first like `reference` if there is one.
pub fn align_open_rows(rows: &mut [Vec<Point>], reference: Option<&[Point]>) {
    let direction = |row: &[Point]| row[row.len() - 1] - row[0];
    let mut previous = direction(reference.unwrap_or(&rows[0]));
    for row in rows {
        if direction(row).dot(&previous) < 0.0 {
            row.reverse();
        }
        previous = direction(row);
    }
}

/// Makes closed rows run anticlockwise about the direction in which they advance, and start on the same side.
///
/// Starts that follow one another smoothly, as on a twisted part, stay together. Returns whether the first points then
/// lie on one line along the surface.
pub fn align_closed_rows(rows: &mut [Vec<Point>]) -> bool {
    let mut normal = polygon::centroid(&rows[rows.len().div_ceil(2)]) - polygon::centroid(&rows[0]);
    for row in rows.iter_mut() {
        if polygon::area_vector(row).dot(&normal) < 0.0 {
            row[1..].reverse();
        }
        normal = polygon::area_vector(row);
    }

    let twists = twists_rad(rows);
    // Three rows or fewer cannot show that a twist is steady.
    let max_twist = if twists.len() > 2 { MAX_TWIST_RAD } else { MAX_TWIST_CHANGE_RAD };
    let starts_match = twists.windows(2).all(|pair| (pair[1] - pair[0]).abs() < MAX_TWIST_CHANGE_RAD)
        && twists.iter().all(|twist| twist.abs() < max_twist)
        && rows.iter().all(|row| row.len() == rows[0].len());

    let mut start_side = main_axis(rows).across()[0].direction();
    let mut common_shift = None;
    for row in rows.iter_mut() {
        let centre = polygon::centroid(row);
        let side = |i: usize| (row[i] - centre).try_normalize(0.0).unwrap_or_default();
        let nearest = || (0..row.len()).max_by(|&a, &b| side(a).dot(&start_side).total_cmp(&side(b).dot(&start_side)));
        let shift = common_shift.or_else(nearest).unwrap_or(0);
        common_shift = starts_match.then_some(shift);
        start_side = side(shift);
        row.rotate_left(shift);
    }
    // This is about a twentieth of the angle between neighbouring points.
    let negligible_rad = 0.3 / rows[0].len() as f64;
    starts_match || twists_rad(rows).iter().all(|twist| twist.abs() < negligible_rad)
}

/// The angle about the centre from the start of each section to the start of the next.
fn twists_rad(rows: &[Vec<Point>]) -> Vec<f64> {
    let twist = |pair: &[Vec<Point>]| {
        let [before, after] = [0, 1].map(|k| pair[k][0] - polygon::centroid(&pair[k]));
        let normal = polygon::area_vector(&pair[1]).try_normalize(0.0).unwrap_or_default();
        before.cross(&after).dot(&normal).atan2(before.dot(&after))
    };
    rows.windows(2).map(twist).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Twelve points of the unit circle at the height `z`, from the `first` on.
    fn circle(z: f64, first: u32) -> Vec<Point> {
        (first..first + 12).map(|k| Axis::Z.cylindrical(z, 1.0, (30.0 * f64::from(k)).to_radians())).collect()
    }

    #[test]
    fn shuffled_reversed_and_rotated_circles_become_a_cylinder() {
        let mut rows = vec![circle(2.0, 5), circle(0.0, 3), circle(3.0, 0), circle(1.0, 10)];
        rows[0].reverse();
        let mut findings = Vec::new();
        put_in_order(&mut rows, &mut findings);
        assert!(align_closed_rows(&mut rows));
        assert_eq!(findings.len(), 1);
        for (row, z) in rows.iter().zip([0.0, 1.0, 2.0, 3.0]) {
            assert!(row.iter().zip(circle(z, 0)).all(|(found, expected)| (found - expected).norm() < 1e-12));
        }
    }
}
