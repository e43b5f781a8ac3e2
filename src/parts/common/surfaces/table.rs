//! Takes the sections of surfaces from a data file, checks them, and prepares them for lofting.

use super::alignment::{align_closed_rows, align_open_rows, put_in_order};
use super::loft::Loft;
use crate::error::{Error, Place, Result};
use crate::geometry::{Bounds, Point, StraightSegments, chord_lengths, polygon};
use crate::model::Finding;
use crate::parts::common::inputs::Tables;
use crate::read::{Content, Section};

/// Points closer together than this fraction of the surface's size are one point.
const SAME_POINT: f64 = 1e-7;
/// A row is closed if the gap between its ends is less than this many times its longest segment.
const MAX_CLOSING_GAP: f64 = 1.6;
/// An end section that is a single point becomes a copy of its neighbour at this scale.
const POLE_SCALE: f64 = 1e-4;

/// Every surface that `file` holds, ready to be lofted. Fails if there is none.
pub fn lofts_in_file(file: &str, tables: &Tables, findings: &mut Vec<Finding>) -> Result<Vec<Loft>> {
    let rows_of = |sections: &[Section]| {
        sections.iter().map(|section| (section.place.clone(), join_curves(&section.curves))).collect::<Vec<_>>()
    };
    let surfaces: Vec<Vec<(Place, Vec<Point>)>> = match tables.get(file) {
        Some(Content::Interfaces(interfaces)) => interfaces.iter().map(|sections| rows_of(sections)).collect(),
        Some(Content::Blades(blades)) => blades.iter().map(|blade| rows_of(&blade.sections)).collect(),
        Some(Content::Nets(nets)) => nets
            .iter()
            .map(|net| with_closed_rows(&net.rows).into_iter().map(|row| (net.place.clone(), row)).collect())
            .collect(),
        _ => Vec::new(),
    };
    if surfaces.iter().all(Vec::is_empty) {
        return Err(Error::new(
            format!("{file} holds no sections in space"),
            "Give a table with the columns section, x, y, z, or a Plot3D grid.",
        ));
    }
    surfaces.into_iter().filter(|rows| !rows.is_empty()).map(|rows| prepare(rows, findings)).collect()
}

/// Chains the curves of one section into a row, and reverses those that run backward.
fn join_curves(curves: &[Vec<Point>]) -> Vec<Point> {
    let mut row: Vec<Point> = Vec::new();
    for curve in curves.iter().filter(|curve| !curve.is_empty()) {
        let is_reversed = row.last().is_some_and(|end| (curve[curve.len() - 1] - end).norm() < (curve[0] - end).norm());
        if is_reversed { row.extend(curve.iter().rev()) } else { row.extend(curve) }
    }
    row
}

/// The rows of a net, or its columns if only those are closed.
fn with_closed_rows(rows: &[Vec<Point>]) -> Vec<Vec<Point>> {
    let columns: Vec<Vec<Point>> = (0..rows[0].len()).map(|i| rows.iter().map(|row| row[i]).collect()).collect();
    if !looks_closed(&rows[rows.len() / 2]) && looks_closed(&columns[columns.len() / 2]) {
        columns
    } else {
        rows.to_vec()
    }
}

fn looks_closed(row: &[Point]) -> bool {
    let longest = row.windows(2).map(|segment| (segment[1] - segment[0]).norm()).fold(0.0, f64::max);
    row.len() > 3 && (row[0] - row[row.len() - 1]).norm() < MAX_CLOSING_GAP * longest
}

/// Cleans and aligns the sections of one surface. Each comes with its place in the file, for errors.
fn prepare(mut sections: Vec<(Place, Vec<Point>)>, findings: &mut Vec<Finding>) -> Result<Loft> {
    let place = sections[0].0.clone();
    let tolerance = SAME_POINT * sections.iter().flat_map(|(_, row)| row).copied().collect::<Bounds>().diagonal();
    sections.iter_mut().for_each(|(_, row)| row.dedup_by(|a, b| (*a - *b).norm() <= tolerance));
    sections.dedup_by(|a, b| a.1 == b.1);
    let curves = || sections.iter().filter(|(_, row)| row.len() > 1);
    // The surface is closed if most of its sections are.
    let is_closed = 2 * curves().filter(|(_, row)| looks_closed(row)).count() > curves().count();
    for (place, row) in &mut sections {
        clean_row(row, is_closed, place)?;
    }
    if sections.len() < 2 {
        return Err(place.error(
            "the surface that starts here has one section only",
            "Give two or more, and number them in a `section` column.",
        ));
    }

    let mut rows: Vec<Vec<Point>> = sections.into_iter().map(|(_, row)| row).collect();
    let input_points = rows.concat();
    put_in_order(&mut rows, findings);
    expand_poles(&mut rows);
    if rows.iter().any(|row| row.len() < 2 || row[0] == row[1]) {
        return Err(place.error(
            "a section within the surface that starts here is a single point",
            "Only the first and the last may be.",
        ));
    }
    let starts_are_aligned = if is_closed {
        align_closed_rows(&mut rows)
    } else {
        align_open_rows(&mut rows, None);
        true
    };
    let mut loft = Loft { rows, input_points, is_closed, starts_are_aligned, place };
    subdivide_flat_sides(&mut loft);
    if loft.row_parameters().windows(2).any(|pair| pair[1] - pair[0] <= 10.0 * tolerance) {
        return Err(loft.place.error("two sections of the surface that starts here coincide", "Remove one of them."));
    }
    Ok(loft)
}

/// Drops the last point of a closed row if it repeats the first, and refuses a row that is too short.
fn clean_row(row: &mut Vec<Point>, is_closed: bool, place: &Place) -> Result<()> {
    let gap = |row: &[Point]| (row[0] - row[row.len() - 1]).norm();
    // The first point is often repeated with other rounding.
    if is_closed && row.len() > 2 && gap(row) <= 0.05 * (row[1] - row[0]).norm() {
        row.pop();
    }
    let length = chord_lengths(row).last().copied().unwrap_or(0.0);
    // The gap of a half circle is 0.64 of its length, and that of a square a third.
    let is_short = row.len() < 2 || (is_closed && (row.len() < 4 || gap(row) > 0.55 * length));
    let is_pole = is_closed && row.len() == 1;
    if is_short && !is_pole {
        return Err(place.error(
            "the section that starts here has too few points to go round",
            "Give all its points, or remove it.",
        ));
    }
    Ok(())
}

/// Gives an end section that is a single point the shape of its neighbour, so that the surface has a normal there.
fn expand_poles(rows: &mut [Vec<Point>]) {
    let last = rows.len() - 1;
    for (end, neighbour) in [(0, 1), (last, last - 1)] {
        if let [pole] = rows[end][..] {
            let centre = polygon::centroid(&rows[neighbour]);
            rows[end] = rows[neighbour].iter().map(|point| pole + (point - centre) * POLE_SCALE).collect();
        }
    }
}

/// Adds points along the flat sides that are given by their two ends alone, so that the spline keeps them flat.
fn subdivide_flat_sides(loft: &mut Loft) {
    for k in 0..loft.rows.len() {
        let polyline = loft.polyline(&loft.rows[k]);
        for (segment, fraction) in StraightSegments::of_polyline(&polyline).extra_points() {
            loft.rows[k].insert(segment + 1, polyline[segment].lerp(&polyline[segment + 1], fraction));
        }
    }
}
