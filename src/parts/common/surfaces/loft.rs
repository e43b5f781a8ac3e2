//! Lofting: the cubic spline surface through a series of sections. u runs along each section, and v across them.

use super::alignment::{end_to_end, main_axis};
use crate::error::{Place, Result};
use crate::geometry::{Curve, Interpolation, Point, Scheme, StraightSegments, Surface, Vector, chord_lengths, polygon};
use crate::model::{AxialStations, Axis, Placement, Radial};

/// Rows are joined point to point if each point's fraction of its row's length is within this of the mean.
const MAX_COLUMN_SCATTER: f64 = 0.08;
/// Rows with more points than this are resampled.
const MAX_COLUMNS: usize = 400;
/// The distance between two rows is the mean over this many pairs of points.
const DISTANCE_SAMPLES: u32 = 32;

/// The sections of one surface as rows of points, in order and aligned.
#[derive(Debug, Clone)]
pub struct Loft {
    /// The sections, in order along the axis. Closed ones run anticlockwise about it, and do not repeat their first
    /// point.
    pub rows: Vec<Vec<Point>>,
    /// The points from the file, without those that were added to the rows.
    pub input_points: Vec<Point>,
    /// Whether the sections are closed, so that the surface is a tube and not a panel.
    pub is_closed: bool,
    /// Whether the first points of the rows lie on one line along the surface.
    pub(super) starts_are_aligned: bool,
    /// Where the surface starts in its file.
    pub place: Place,
}

impl Loft {
    /// The coordinate axis along which the surface mainly runs.
    pub fn axis(&self) -> Axis {
        main_axis(&self.rows)
    }

    /// A row's points, with the first repeated at the end if the sections are closed.
    pub fn polyline(&self, row: &[Point]) -> Vec<Point> {
        row.iter().chain(row.first().filter(|_| self.is_closed)).copied().collect()
    }

    /// The fraction of a row's length up to each of its points.
    fn length_fractions(&self, row: &[Point]) -> Vec<f64> {
        let lengths = chord_lengths(&self.polyline(row));
        lengths.iter().map(|length| length / lengths[lengths.len() - 1]).collect()
    }

    /// The cubic interpolation along a row at these values of u. It is periodic if the sections are closed.
    pub fn row_interpolation(&self, nodes: Vec<f64>) -> Interpolation {
        Interpolation { periodic: self.is_closed, ..Interpolation::open(Scheme::Cubic, nodes) }
    }

    /// The u of each column, from 0 to 1, if the points of the rows correspond one to one.
    pub fn column_parameters(&self) -> Option<Vec<f64>> {
        let all: Vec<Vec<f64>> = self.rows.iter().map(|row| self.length_fractions(row)).collect();
        if !self.starts_are_aligned || all[0].len() > MAX_COLUMNS || all.iter().any(|row| row.len() != all[0].len()) {
            return None;
        }
        let mean: Vec<f64> =
            (0..all[0].len()).map(|i| all.iter().map(|row| row[i]).sum::<f64>() / all.len() as f64).collect();
        all.iter().all(|row| row.iter().zip(&mean).all(|(a, b)| (a - b).abs() < MAX_COLUMN_SCATTER)).then_some(mean)
    }

    /// Each row as the same number of evenly spaced points.
    fn resampled_rows(&self) -> Vec<Vec<Point>> {
        let resample = |row: &Vec<Point>| -> Vec<Point> {
            let fractions = self.length_fractions(row);
            let polyline = self.polyline(row);
            let at = |fraction: f64| {
                let i = fractions[1..fractions.len() - 1].partition_point(|&known| known <= fraction);
                polyline[i].lerp(&polyline[i + 1], (fraction - fractions[i]) / (fractions[i + 1] - fractions[i]))
            };
            (0..DISTANCE_SAMPLES).map(|k| at((f64::from(k) + 0.5) / f64::from(DISTANCE_SAMPLES))).collect()
        };
        self.rows.iter().map(resample).collect()
    }

    /// The v of each row, which is its mean distance from the first row along the surface.
    pub fn row_parameters(&self) -> Vec<f64> {
        let mut vs = vec![0.0];
        for pair in self.resampled_rows().windows(2) {
            let sum: f64 = pair[0].iter().zip(&pair[1]).map(|(a, b)| (b - a).norm()).sum();
            vs.push(vs[vs.len() - 1] + sum / f64::from(DISTANCE_SAMPLES));
        }
        vs
    }

    /// The lofted surface.
    ///
    /// If the points of the rows correspond, it passes through all of them. Otherwise each row is interpolated alone
    /// and resampled densely, so the surface passes close to its points.
    pub fn surface(&self) -> Result<Surface> {
        if let Some(us) = self.column_parameters() {
            return self.surface_like(self, &us);
        }
        let count = (4 * self.rows.iter().map(Vec::len).max().unwrap_or(0)).clamp(48, MAX_COLUMNS).next_multiple_of(4);
        let along = self.row_interpolation((0..=count).map(|k| k as f64 / count as f64).collect());
        let mut side = self.rows[0][0] - polygon::centroid(&self.rows[0]);
        let mut curves = Vec::new();
        for row in &self.rows {
            let section = self.row_interpolation(self.length_fractions(row)).curve(&self.polyline(row))?;
            let start =
                if self.is_closed { parameter_toward(&section, polygon::centroid(row), &mut side) } else { 0.0 };
            let at = |&u: &f64| section.point(if self.is_closed { (u % 1.0 + start) % 1.0 } else { u });
            curves.push(along.curve(&along.nodes.iter().map(at).collect::<Vec<_>>())?);
        }
        self.loft(curves)
    }

    /// The surface through every point, on the knots of `other`, which has as many rows and whose columns are at `us`.
    pub fn surface_like(&self, other: &Self, us: &[f64]) -> Result<Surface> {
        let along = self.row_interpolation(us.to_vec());
        other.loft(self.rows.iter().map(|row| Ok(along.curve(&self.polyline(row))?)).collect::<Result<_>>()?)
    }

    /// Interpolates across the section curves. A long gap between two sections is kept straight by extra sections.
    fn loft(&self, sections: Vec<Curve>) -> Result<Surface> {
        let vs = self.row_parameters();
        let straights = StraightSegments::of_rows(&vs, &self.resampled_rows());
        let (mut nodes, mut rows) = (vs.clone(), sections.clone());
        for (segment, fraction) in straights.extra_points() {
            let control = sections[segment]
                .control()
                .iter()
                .zip(sections[segment + 1].control())
                .map(|(from, to)| from.lerp(to, fraction));
            nodes.insert(segment + 1, vs[segment] + (vs[segment + 1] - vs[segment]) * fraction);
            rows.insert(segment + 1, Curve::new(sections[segment].knots().clone(), control.collect())?);
        }
        Ok(Interpolation::open(Scheme::Cubic, nodes).loft(&rows)?)
    }

    /// The axial position at each v of the lofted `surface`.
    ///
    /// It is the coordinate along the axis if every section is perpendicular to that, and otherwise the distance along
    /// the centres of the sections.
    pub fn stations(&self, surface: &Surface) -> AxialStations {
        let axis = self.axis();
        let vs = surface.v().subdivided(4, 1);
        let centres: Vec<Point> = vs.iter().map(|&v| polygon::centroid(&sample_section(surface, v))).collect();
        // A section counts as perpendicular if its points lie within 0.1 % of the length of one plane.
        let tolerance = 1e-3 * end_to_end(&self.rows).norm();
        let is_perpendicular = |row: &Vec<Point>| {
            row.iter().all(|&point| (axis.coordinate(point) - axis.coordinate(row[0])).abs() < tolerance)
        };
        let axial = if self.rows.iter().all(is_perpendicular) {
            centres.iter().map(|&point| axis.coordinate(point)).collect()
        } else {
            chord_lengths(&centres)
        };
        AxialStations { vs, axial }
    }
}

/// The placement that shows a long part lying down, with `axis` horizontal.
pub fn horizontal_placement(axis: Axis) -> Placement {
    let upright = if axis == Axis::Z { Axis::Y } else { Axis::Z };
    Placement { radial: Radial::About(axis), upright, row: None }
}

/// Enough points of a surface's section at `v` to find its centre and its plane.
pub fn sample_section(surface: &Surface, v: f64) -> Vec<Point> {
    let curve = surface.curve_at_v(v);
    (0..=64).map(|k| curve.point(curve.knots().at_fraction(f64::from(k) / 64.0))).collect()
}

/// The parameter at which a closed curve lies most nearly in the direction `side` from its centre.
///
/// It searches on four ever finer grids, and then sets `side` to the direction found, ready for the next section.
fn parameter_toward(curve: &Curve, centre: Point, side: &mut Vector) -> f64 {
    let angle_to_side = |u: f64| (curve.point(u.rem_euclid(1.0)) - centre).angle(side);
    let mut best = 0.0;
    for half_range in [0.25, 1e-2, 4e-4, 2e-5] {
        let trials = (-25..=25).map(|k| best + half_range * f64::from(k) / 25.0);
        best = trials.min_by(|&a, &b| angle_to_side(a).total_cmp(&angle_to_side(b))).unwrap_or(best);
    }
    *side = curve.point(best.rem_euclid(1.0)) - centre;
    best.rem_euclid(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::SurfaceLocator;

    /// Circles of radius 2, one unit apart, with these numbers of points.
    fn cylinder(counts: [u32; 3]) -> Loft {
        let circle = |(count, z): (u32, f64)| {
            let angle_rad = |k: u32| std::f64::consts::TAU * f64::from(k) / f64::from(count);
            (0..count).map(|k| Axis::Z.cylindrical(z, 2.0, angle_rad(k))).collect()
        };
        let rows: Vec<Vec<Point>> = counts.into_iter().zip([0.0, 1.0, 2.0]).map(circle).collect();
        Loft { input_points: rows.concat(), rows, is_closed: true, starts_are_aligned: true, place: Place::default() }
    }

    #[test]
    fn the_surface_passes_through_matching_rows_and_close_to_others() {
        for (counts, tolerance) in [([16, 16, 16], 1e-7), ([16, 21, 30], 1e-4)] {
            let loft = cylinder(counts);
            assert_eq!(loft.column_parameters().is_some(), counts[0] == counts[1]);
            let locator = SurfaceLocator::new(&loft.surface().unwrap());
            assert!(loft.input_points.iter().all(|&point| locator.closest(point).distance < tolerance));
        }
    }

    #[test]
    fn v_is_the_distance_along_the_surface() {
        let vs = cylinder([16; 3]).row_parameters();
        assert!((vs[1] - 1.0).abs() < 1e-12 && (vs[2] - 2.0).abs() < 1e-12);
    }
}
