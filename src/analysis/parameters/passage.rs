//! The cross-sectional area along a duct or round a volute, measured on its surface.

use rayon::prelude::*;

use crate::geometry::spacing::{insert, look_up};
use crate::geometry::{Point, polygon};
use crate::model::{Axis, Part, Passage};
use crate::text::significant;

/// The area of a duct or a volute at one cross-section.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct PassageRow {
    /// The distance along a duct's spine, or a volute's wrap angle in degrees.
    pub at: f64,
    /// The area of the cross-section. A volute's slot is not counted.
    pub area: f64,
    /// For a volute only: A/R, which is the area over the radius of its centroid, and then the area that the area law
    /// asks for.
    pub wrap: Option<[f64; 2]>,
}

impl PassageRow {
    /// Measures a duct at 61 stations, or a volute at every 2.5°. Returns `None` if the part is neither.
    pub fn all(part: &Part) -> Option<Vec<Self>> {
        let (passage, surface) = (part.details.passage()?, &part.faces.first()?.surface);
        // A polygon has less area than its curve. At this tolerance the loss is about a millionth.
        let tolerance = 2e-7 * part.size();
        let section = |v: f64| -> Vec<Point> { surface.curve_at_v(v).polyline(tolerance) };
        let Passage::Volute(wrap) = passage else {
            let station = |k: u32| surface.v().at_fraction(f64::from(k) / 60.0);
            return Some(
                (0..=60)
                    .into_par_iter()
                    .map(station)
                    .map(|at| Self { at, area: polygon::area_vector(&section(at)).norm(), wrap: None })
                    .collect(),
            );
        };
        let mut angles = vec![wrap.angles_deg[0], 360.0];
        insert(&mut angles, (1..144).map(|k| 2.5 * f64::from(k)), 1e-6);
        let row = |&at: &f64| {
            let points = section(wrap.base_radius * at.to_radians());
            let area = polygon::area_vector(&points).norm();
            // At the tongue the section shrinks to a point, which has no centroid.
            let radius = if area > tolerance * part.size() {
                Axis::Z.radius(polygon::area_centroid(&points))
            } else {
                wrap.base_radius
            };
            Self { at, area, wrap: Some([area / radius, look_up(&wrap.angles_deg, &wrap.areas, at)]) }
        };
        Some(angles.par_iter().map(row).collect())
    }

    /// The rows as a CSV table with a header.
    pub fn csv(rows: &[Self]) -> String {
        let line = |row: &Self| {
            let cells: Vec<String> = [row.at, row.area]
                .into_iter()
                .chain(row.wrap.into_iter().flatten())
                .map(|value| significant(value, 7))
                .collect();
            cells.join(",") + "\n"
        };
        let header = if rows.iter().any(|row| row.wrap.is_some()) { "angle,area,a_over_r,law_area" } else { "at,area" };
        format!("{header}\n{}", rows.iter().map(line).collect::<String>())
    }
}

/// The figures by which a volute is specified.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Throat {
    /// The area of the scroll after a full turn, where the outlet pipe begins.
    pub throat_area: f64,
    /// The throat area over the radius of its centroid.
    pub a_over_r: f64,
    /// The wrap angle in degrees from which the tongue no longer narrows the scroll.
    pub tongue_angle: f64,
}

impl Throat {
    /// Measures a volute. Returns `None` for any other part.
    pub fn of(part: &Part) -> Option<Self> {
        let Some(Passage::Volute(wrap)) = part.details.passage() else { return None };
        let last = PassageRow::all(part)?.pop()?;
        Some(Self { throat_area: last.area, a_over_r: last.wrap?[0], tongue_angle: wrap.tongue_deg })
    }
}
