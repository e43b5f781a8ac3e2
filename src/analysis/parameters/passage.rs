//! The cross-sectional area along a duct or round a volute, measured on its surface.

use rayon::prelude::*;

use crate::geometry::spacing::{insert, look_up};
use crate::geometry::{Point, Surface, polygon};
use crate::model::{Axis, Part, Passage, Wrap};
use crate::text::significant;

/// How closely a cross-section's polygon follows its curve, as a fraction of the part's size. A polygon has less area
/// than its curve, and at this tolerance the loss is about a millionth.
const OUTLINE_TOLERANCE: f64 = 2e-7;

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
        let size = part.size();
        let Passage::Volute(wrap) = passage else {
            let station = |k: u32| surface.v().at_fraction(f64::from(k) / 60.0);
            let row = |at: f64| Self { at, area: polygon::area_vector(&outline(surface, at, size)).norm(), wrap: None };
            return Some((0..=60).into_par_iter().map(station).map(row).collect());
        };
        let mut angles = vec![wrap.angles_deg[0], 360.0];
        insert(&mut angles, (1..144).map(|k| 2.5 * f64::from(k)), 1e-6);
        Some(angles.par_iter().map(|&at| Self::of_scroll(surface, wrap, at, size)).collect())
    }

    /// Measures a volute's scroll at the wrap angle `at`, in degrees. `size` is that of the part.
    fn of_scroll(surface: &Surface, wrap: &Wrap, at: f64, size: f64) -> Self {
        let points = outline(surface, wrap.base_radius * at.to_radians(), size);
        let area = polygon::area_vector(&points).norm();
        // At the tongue the section shrinks to a point, which has no centroid.
        let has_centroid = area > OUTLINE_TOLERANCE * size * size;
        let radius = if has_centroid { Axis::Z.radius(polygon::area_centroid(&points)) } else { wrap.base_radius };
        Self { at, area, wrap: Some([area / radius, look_up(&wrap.angles_deg, &wrap.areas, at)]) }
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

/// The cross-section at `v` as a polygon, on a part of this `size`.
fn outline(surface: &Surface, v: f64, size: f64) -> Vec<Point> {
    surface.curve_at_v(v).polyline(OUTLINE_TOLERANCE * size)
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
        let throat = PassageRow::of_scroll(&part.faces.first()?.surface, wrap, 360.0, part.size());
        Some(Self { throat_area: throat.area, a_over_r: throat.wrap?[0], tongue_angle: wrap.tongue_deg })
    }
}
