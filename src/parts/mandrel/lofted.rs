//! A mandrel that is lofted through a table of section points.

use super::body::{Mandrel, checked_accuracy};
use crate::error::{Error, Result};
use crate::geometry::{Approximation, Point, SurfaceLocator, estimate_noise, polygon};
use crate::parts::common::Tables;
use crate::parts::common::surfaces::lofts_in_file;

/// The mandrel through the closed sections in `file`. Noisy sections are smoothed first.
pub fn through_sections(file: &str, tables: &Tables, tolerance: Option<f64>) -> Result<Mandrel> {
    let mut findings = Vec::new();
    let mut lofts = lofts_in_file(file, tables, &mut findings)?;
    let mut loft = lofts.remove(0);
    if !lofts.is_empty() || !loft.is_closed {
        return Err(Error::new(
            format!("{file} does not hold the closed sections of one surface"),
            "Give one surface, each of its sections once round.",
        ));
    }
    let points = loft.input_points.clone();
    let radius = |row: &Vec<Point>| {
        let [from, to] = polygon::farthest_pair(row);
        (from - to).norm() / 2.0
    };
    let accuracy = checked_accuracy(tolerance, loft.rows.iter().map(radius).fold(0.0, f64::max))?;
    for row in loft.rows.iter_mut().filter(|row| estimate_noise(row) > 0.0) {
        let (curve, [mut t, _]) = Approximation::closed_curve(accuracy.for_points(row), row)?;
        for point in row {
            t = curve.project(*point, t);
            *point = curve.point(t);
        }
    }
    let surface = loft.surface()?;
    let locator = SurfaceLocator::new(&surface);
    let deviation = points.iter().map(|&point| locator.closest(point).distance).fold(0.0, f64::max);
    Ok(Mandrel {
        stations: loft.stations(&surface),
        surface,
        deviation,
        axis: loft.axis(),
        points,
        section_vs: Some(loft.row_parameters()),
        accuracy,
        findings,
    })
}
