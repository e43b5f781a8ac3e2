//! A surface given as rows of points along an axis, each row a section: put in order (`order`), and interpolated (`loft`).

mod loft;
mod order;

use super::inputs::Tables;
use crate::error::{Error, Place, Result};
use crate::geometry::{Bounds, Point, Vector, chord_lengths, polygon};
use crate::model::{Axis, Finding, Part, Placement, Radial};
use crate::read::{Content, Section};

pub use loft::ring;

#[derive(Debug, Clone)]
pub struct Tube {
    /// In order along the axis. Closed ones run anticlockwise about it, and do not repeat their first point.
    pub rows: Vec<Vec<Point>>,
    /// As they were given.
    pub points: Vec<Point>,
    pub is_closed: bool,
    /// The rows' first points lie on one line along the surface.
    is_aligned: bool,
    pub place: Place,
}

/// Every surface that a file holds; at least one.
pub fn in_table(file: &str, tables: &Tables, findings: &mut Vec<Finding>) -> Result<Vec<Tube>> {
    let of_sections = |sections: &[Section]| {
        sections.iter().map(|section| (section.place.clone(), joined(&section.curves))).collect::<Vec<_>>()
    };
    let surfaces: Vec<Vec<(Place, Vec<Point>)>> = match tables.get(file) {
        Some(Content::Interfaces(interfaces)) => interfaces.iter().map(|sections| of_sections(sections)).collect(),
        Some(Content::Blades(blades)) => blades.iter().map(|blade| of_sections(&blade.sections)).collect(),
        Some(Content::Nets(nets)) => nets
            .iter()
            .map(|net| closing_along_rows(&net.rows).into_iter().map(|row| (net.place.clone(), row)).collect())
            .collect(),
        _ => Vec::new(),
    };
    if surfaces.iter().all(Vec::is_empty) {
        return Err(Error::new(
            format!("{file} holds no sections in space"),
            "Give a table with the columns section, x, y, z, or a Plot3D grid.",
        ));
    }
    surfaces.into_iter().filter(|rows| !rows.is_empty()).map(|rows| Tube::new(rows, findings)).collect()
}

/// A long part is seen best lying down.
pub fn lying_along(axis: Axis, part: Part) -> Part {
    let upright = if axis == Axis::Z { Axis::Y } else { Axis::Z };
    Part { placement: Placement { radial: Radial::About(axis), upright, row: None }, ..part }
}

fn joined(curves: &[Vec<Point>]) -> Vec<Point> {
    let mut all: Vec<Point> = Vec::new();
    for curve in curves.iter().filter(|curve| !curve.is_empty()) {
        let is_reversed = all.last().is_some_and(|end| (curve[curve.len() - 1] - end).norm() < (curve[0] - end).norm());
        if is_reversed { all.extend(curve.iter().rev()) } else { all.extend(curve) }
    }
    all
}

fn closing_along_rows(rows: &[Vec<Point>]) -> Vec<Vec<Point>> {
    let columns: Vec<Vec<Point>> = (0..rows[0].len()).map(|i| rows.iter().map(|row| row[i]).collect()).collect();
    if !closes(&rows[rows.len() / 2]) && closes(&columns[columns.len() / 2]) { columns } else { rows.to_vec() }
}

fn closes(row: &[Point]) -> bool {
    let longest = row.windows(2).map(|link| (link[1] - link[0]).norm()).fold(0.0, f64::max);
    row.len() > 3 && (row[0] - row[row.len() - 1]).norm() < 1.6 * longest
}

impl Tube {
    fn new(mut sections: Vec<(Place, Vec<Point>)>, findings: &mut Vec<Finding>) -> Result<Self> {
        let place = sections[0].0.clone();
        let tolerance = 1e-7 * sections.iter().flat_map(|(_, row)| row).copied().collect::<Bounds>().diagonal();
        sections.iter_mut().for_each(|(_, row)| row.dedup_by(|a, b| (*a - *b).norm() <= tolerance));
        sections.dedup_by(|a, b| a.1 == b.1);
        let curves = || sections.iter().filter(|(_, row)| row.len() > 1);
        let is_closed = 2 * curves().filter(|(_, row)| closes(row)).count() > curves().count();
        for (place, row) in &mut sections {
            // The first point is often repeated with other rounding.
            if is_closed && row.len() > 2 && (row[0] - row[row.len() - 1]).norm() <= 0.05 * (row[1] - row[0]).norm() {
                row.pop();
            }
            let length = chord_lengths(row).last().copied().unwrap_or(0.0);
            let is_short =
                row.len() < 2 || (is_closed && (row.len() < 4 || (row[0] - row[row.len() - 1]).norm() > 0.55 * length));
            if is_short && !(is_closed && row.len() == 1) {
                return Err(place.error(
                    "the section that starts here has too few points to go round",
                    "Give all its points, or remove it.",
                ));
            }
        }
        if sections.len() < 2 {
            return Err(place.error(
                "the surface that starts here has one section only",
                "Give two or more, and number them in a `section` column.",
            ));
        }
        let rows: Vec<Vec<Point>> = sections.into_iter().map(|(_, row)| row).collect();
        let mut tube = Self { points: rows.concat(), rows, is_closed, is_aligned: true, place };
        tube.put_in_order(findings);
        tube.open_poles();
        if tube.rows.iter().any(|row| row.len() < 2 || row[0] == row[1]) {
            return Err(tube.place.error(
                "a section within the surface that starts here is a single point",
                "Only the first and the last may be.",
            ));
        }
        if is_closed {
            tube.align_loops()
        } else {
            tube.align_ends(None)
        }
        tube.fill_flats();
        if tube.vs().windows(2).any(|cell| cell[1] - cell[0] <= 10.0 * tolerance) {
            return Err(tube
                .place
                .error("two sections of the surface that starts here coincide", "Remove one of them."));
        }
        Ok(tube)
    }

    fn span(&self) -> Vector {
        polygon::centroid(&self.rows[self.rows.len() - 1]) - polygon::centroid(&self.rows[0])
    }

    /// The coordinate axis that it runs along most.
    pub fn axis(&self) -> Axis {
        let normals = || self.rows.iter().map(|row| polygon::area_vector(row));
        let level = Axis::ALL
            .into_iter()
            .find(|axis| normals().all(|normal| normal.dot(&axis.direction()).abs() > 0.999_999 * normal.norm()));
        level.unwrap_or_else(|| Axis::nearest(self.span()))
    }

    /// With the first point repeated, if it is closed.
    pub fn whole(&self, row: &[Point]) -> Vec<Point> {
        row.iter().chain(row.first().filter(|_| self.is_closed)).copied().collect()
    }
}
