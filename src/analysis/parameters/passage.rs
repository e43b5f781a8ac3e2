//! The area of a duct or a volute along its way, measured on its surface.

use rayon::prelude::*;

use crate::geometry::spacing::{insert, look_up};
use crate::geometry::{Point, polygon};
use crate::model::{Axis, Part, Passage};
use crate::text::significant;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PassageRow {
    /// The distance along a duct's spine, or a volute's wrap angle in degrees.
    pub at: f64,
    /// Without a volute's slot.
    pub area: f64,
    /// Of a volute: the area over the radius of its centroid, and the area that its law asks for.
    pub wrap: Option<[f64; 2]>,
}

impl PassageRow {
    /// `None` if it is neither.
    pub fn all(part: &Part) -> Option<Vec<Self>> {
        let (passage, surface, tolerance) = (part.details.passage()?, &part.faces.first()?.surface, 2e-7 * part.size());
        let section = |v: f64| -> Vec<Point> { surface.curve_at_v(v).polyline(tolerance) };
        let Passage::Volute(wrap) = passage else {
            let row = |k: u32| surface.v().at_fraction(f64::from(k) / 60.0);
            return Some(
                (0..=60)
                    .into_par_iter()
                    .map(row)
                    .map(|at| Self { at, area: polygon::area_vector(&section(at)).norm(), wrap: None })
                    .collect(),
            );
        };
        let mut angles = vec![wrap.angles_deg[0], 360.0];
        insert(&mut angles, (1..144).map(|k| 2.5 * f64::from(k)), 1e-6);
        let row = |&at: &f64| {
            let points = section(wrap.base_radius * at.to_radians());
            let area = polygon::area_vector(&points).norm();
            let radius = if area > tolerance * part.size() {
                Axis::Z.radius(polygon::area_centroid(&points))
            } else {
                wrap.base_radius
            };
            Self { at, area, wrap: Some([area / radius, look_up(&wrap.angles_deg, &wrap.areas, at)]) }
        };
        Some(angles.par_iter().map(row).collect())
    }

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

/// A volute's main figures.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize)]
pub struct Throat {
    pub throat_area: f64,
    pub a_over_r: f64,
    /// From this angle on, the tongue does not narrow the scroll.
    pub tongue_angle: f64,
}

impl Throat {
    pub fn of(part: &Part) -> Option<Self> {
        let Some(Passage::Volute(wrap)) = part.details.passage() else { return None };
        let last = PassageRow::all(part)?.pop()?;
        Some(Self { throat_area: last.area, a_over_r: last.wrap?[0], tongue_angle: wrap.tongue_deg })
    }
}
