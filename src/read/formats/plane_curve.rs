//! A table of two coordinates: an airfoil in the Selig, Lednicer or MSES layout, or the contour of a mandrel.
//!
//! Both are written alike, so the shape of the curve decides which it is.

use crate::error::{Place, Result};
use crate::geometry::{Bounds, Point};
use crate::model::Finding;
use crate::read::data::{BladeData, Content, Contour, FileData, Section};
use crate::read::decode::as_count;
use crate::read::format::{Claim, Confidence, Format, Reader, TextFile};
use crate::read::table::{PlaneTable, has_plane_header, is_in_plane};
use crate::text::significant;

/// The entry of this format in the list of all formats.
pub const FORMAT: Format =
    Format { name: "an airfoil or contour", reader: Reader::Text { recognise, read: |file, _| read(file) } };

/// MSES puts a row with this value in both columns between the elements of a multi-element airfoil.
const ELEMENT_SEPARATOR: f64 = 999.0;
/// A point within this fraction of the chord from the smallest x counts as the leading edge.
const LEADING_EDGE_ZONE: f64 = 0.05;
/// One side is cut short if it ends this fraction of the chord before the other, or more.
const MIN_SHORTFALL: f64 = 0.02;
/// A contour may run backward by this fraction of its length, as near a pole. An airfoil runs back its whole chord.
const MAX_STEP_BACK: f64 = 0.2;
/// A contour may dip below its axis by this fraction of its height, which allows for rounded digits.
const MAX_DIP: f64 = 1e-3;
/// Points above this fraction of the largest height form the curve's crest.
const CREST_HEIGHT: f64 = 0.9995;
/// A crest that spans this fraction of the length is a cylinder. An airfoil's rounded crest is far shorter.
const MIN_CYLINDER_LENGTH: f64 = 0.2;
/// An end above this fraction of the largest height is an opening. Half an airfoil ends on or near its chord.
const MIN_OPENING_HEIGHT: f64 = 0.1;
/// Half an airfoil is no higher than this fraction of its length, which makes the whole airfoil 30 % thick.
const MAX_HALF_THICKNESS: f64 = 0.15;

fn recognise(file: &TextFile) -> Option<Claim> {
    if has_plane_header(&file.table, file.header.as_ref()) {
        return Some(Confidence::ColumnNames.because("its header names two coordinates"));
    }
    is_in_plane(&file.table, None).then(|| Confidence::Guess.because("its rows hold 2 numbers"))
}

fn read(file: &TextFile) -> Result<FileData> {
    let table = PlaneTable::read(&file.table)?;
    let is_contour = table.has_radius_column || is_shaped_like_a_contour(&table.points);
    Ok(if is_contour { into_contour(table) } else { into_airfoil(table) })
}

/// Whether two or more points are the meridian of a body of revolution, and not an airfoil or half of one.
///
/// A whole airfoil turns back toward its start. Half of one begins and ends on its chord, is slender, and has no long
/// stretch of constant height.
fn is_shaped_like_a_contour(all_points: &[Point]) -> bool {
    // The first row may be Lednicer's counts, so it is left out unless the points are very few.
    let points = &all_points[usize::from(all_points.len() > 8)..];
    let (first, last) = (points[0], points[points.len() - 1]);
    let bounds: Bounds = points.iter().copied().collect();
    let extent = bounds.max - bounds.min;

    // Progress is measured toward the last point, so that the curve may run either way along x.
    let direction = (last.x - first.x).signum();
    let steps_back = points.iter().scan(f64::NEG_INFINITY, |farthest, point| {
        let progress = point.x * direction;
        *farthest = farthest.max(progress);
        Some(*farthest - progress)
    });
    let runs_one_way = steps_back.fold(0.0, f64::max) < MAX_STEP_BACK * extent.x;
    let stays_above_axis = bounds.min.y > -MAX_DIP * extent.y;

    let crest: Bounds = points.iter().copied().filter(|point| point.y > CREST_HEIGHT * bounds.max.y).collect();
    let has_cylinder = crest.max.x - crest.min.x > MIN_CYLINDER_LENGTH * extent.x;
    let ends_off_axis = all_points[0].y.max(last.y) > MIN_OPENING_HEIGHT * bounds.max.y;
    let is_thick = extent.y > MAX_HALF_THICKNESS * extent.x;
    runs_one_way && stays_above_axis && (has_cylinder || ends_off_axis || is_thick)
}

/// The table as a plain curve, with its points as they stand.
pub fn into_contour(table: PlaneTable) -> FileData {
    let PlaneTable { place, points, corners, units, findings, .. } = table;
    FileData { units, content: Content::Contour(Contour { place, points, corners }), findings }
}

/// The table as an airfoil: one blade of a single section for each of its elements.
pub fn into_airfoil(table: PlaneTable) -> FileData {
    let PlaneTable { place, title, mut points, units, mut findings, .. } = table;
    // Lednicer's counts are often wrong, so they are only dropped.
    if starts_with_lednicer_counts(&points) {
        points.remove(0);
    }
    let elements: Vec<&[Point]> = points
        .split(|point| point.x == ELEMENT_SEPARATOR && point.y == ELEMENT_SEPARATOR)
        .filter(|points| !points.is_empty())
        .collect();
    let blade = |points: &&[Point]| BladeData {
        name: title.clone().filter(|_| elements.len() == 1),
        sections: vec![airfoil_section(place.clone(), points, &mut findings)],
        ..BladeData::default()
    };
    let blades = elements.iter().map(blade).collect();
    FileData { units, content: Content::Blades(blades), findings }
}

/// Whether the first row holds the point counts of the two sides: whole numbers off the airfoil, above its leading edge.
fn starts_with_lednicer_counts(points: &[Point]) -> bool {
    let [counts, leading_edge, ..] = points else { return false };
    let bounds: Bounds = points[1..].iter().copied().collect();
    let is_count = |value: f64| as_count(value).is_some_and(|count| count > 1);
    let chord = bounds.max.x - bounds.min.x;
    is_count(counts.x)
        && is_count(counts.y)
        && leading_edge.x - bounds.min.x < LEADING_EDGE_ZONE * chord
        && bounds.distance_squared(*counts) > 0.0
}

/// The section of one element. If its points start and end at the trailing edge, the gap there is examined: it may be
/// a blunt edge, or one side may be cut short.
fn airfoil_section(place: Place, points: &[Point], findings: &mut Vec<Finding>) -> Section {
    let bounds: Bounds = points.iter().copied().collect();
    let chord = bounds.max.x - bounds.min.x;
    let mut blunt_corners = Vec::new();
    if let [first, second, .., last_but_one, last] = *points
        && first.x.min(last.x) > bounds.centre().x
    {
        // A gap of about one step only means that the closing point is not repeated, so it must be clearly longer.
        let end_step = (second - first).norm().max((last - last_but_one).norm());
        if (first.x - last.x).abs() > (MIN_SHORTFALL * chord).max(1.5 * end_step) {
            let end = significant(first.x.min(last.x), 3);
            findings.push(Finding::repair(format!(
                "one side is cut short at x = {end}; it was continued to the trailing edge"
            )));
        } else if (first - last).norm() > 2.0 * end_step {
            blunt_corners = vec![first, last];
        }
    }
    let leading_edge = points.iter().copied().min_by(|a, b| a.x.total_cmp(&b.x));
    Section { place, curves: vec![points.to_vec()], leading_edge, blunt_corners, edge_circles: None }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve(height: impl Fn(f64) -> f64) -> Vec<Point> {
        (0..=40).map(|k| f64::from(k) / 40.0).map(|x| Point::new(x, height(x), 0.0)).collect()
    }

    #[test]
    fn domes_and_vessels_are_contours_and_airfoils_are_not() {
        let half_airfoil = curve(|x| 0.15 * x.sqrt() * (1.0 - x));
        let lower_side = half_airfoil.iter().map(|point| Point::new(point.x, -point.y, 0.0));
        let airfoil: Vec<Point> = half_airfoil.iter().copied().rev().chain(lower_side).collect();
        assert!(!is_shaped_like_a_contour(&half_airfoil) && !is_shaped_like_a_contour(&airfoil));

        let dome = curve(|x| (1.0 - x * x).sqrt());
        let slender_vessel = curve(|x| x.min(1.0 - x).min(0.05));
        assert!(is_shaped_like_a_contour(&dome) && is_shaped_like_a_contour(&slender_vessel));
    }
}
