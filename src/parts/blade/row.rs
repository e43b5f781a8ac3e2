//! A blade's row: how many blades stand in it, and the hub and the shroud beside them.

use std::sync::Arc;

use super::spec::BladeOptions;
use crate::error::{Error, Result};
use crate::geometry::{Bounds, CornerDetector, Point, fair, polygon};
use crate::model::{Axis, BladeRow, Face, Radial};
use crate::parts::common::revolve;
use crate::read::{BladeData, WallPoint};

/// A greater count of blades in a row is taken for a mistake.
const MAX_BLADES: usize = 1000;
/// How far the hub and the shroud run on before and after the blades, as a fraction of the length that the blades
/// cover.
const WALL_MARGIN: f64 = 0.25;

/// The row of the blade in `data`, or `None` if no count of blades is known.
///
/// The walls are drawn long enough for the `neighbours` too. Fails if the count is out of range, or there is no axis.
pub fn build(
    data: &BladeData,
    neighbours: &[BladeData],
    options: &BladeOptions,
    radial: Radial,
) -> Result<Option<BladeRow>> {
    let Some(count) = options.count.or(data.row.count) else { return Ok(None) };
    if !(1..=MAX_BLADES).contains(&count) {
        return Err(Error::new(
            format!("a row cannot have {count} blades"),
            format!("Give a count from 1 to {MAX_BLADES}."),
        ));
    }
    let Radial::About(axis) = radial else {
        return Err(Error::new("the blade has a count, but no axis to turn about", "Add `axis: X`, `Y` or `Z` to it."));
    };
    let sections = neighbours.iter().chain([data]).flat_map(|blade| &blade.sections);
    let meridional = |point: &Point| Point::new(axis.coordinate(*point), axis.radius(*point), 0.0);
    let ends: Vec<Point> =
        sections.flat_map(|section| &section.curves).flat_map(|curve| far_ends(curve, meridional)).collect();
    let hub = wall(&data.row.hub, &ends, axis, false)?;
    Ok(Some(BladeRow { axis, count, hub, shroud: wall(&data.row.shroud, &ends, axis, true)? }))
}

/// The two ends of a section's curve in the meridional plane.
fn far_ends(curve: &[Point], meridional: impl Fn(&Point) -> Point) -> Vec<Point> {
    let points: Vec<Point> = curve.iter().map(meridional).collect();
    if points.is_empty() { points } else { polygon::farthest_pair(&points).to_vec() }
}

/// The hub or the shroud beside `blade_ends`, revolved about the axis, with its normals toward the flow.
///
/// Points are (axial, radius). Returns `None` if the contour has fewer than two distinct points.
fn wall(contour: &[WallPoint], blade_ends: &[Point], axis: Axis, is_outer: bool) -> Result<Option<Arc<Face>>> {
    let mut points: Vec<Point> = contour.iter().map(|at| Point::new(at.axial, at.radius, 0.0)).collect();
    let tolerance = 1e-6 * points.iter().copied().collect::<Bounds>().diagonal();
    points.dedup_by(|a, b| (*a - *b).norm() <= tolerance);
    let [first, .., last] = points[..] else { return Ok(None) };
    if (first.x > last.x) != is_outer {
        points.reverse();
    }
    let curve = fair::through(&points, &CornerDetector::OPEN_POLYLINE.find(&points), false)?;
    let beside: Vec<f64> = blade_ends.iter().map(|&end| curve.closest(end)).collect();
    let from = beside.iter().copied().fold(f64::INFINITY, f64::min);
    let to = beside.iter().copied().fold(0.0, f64::max);
    let margin = WALL_MARGIN * (to - from);
    let shown = if margin > tolerance {
        fair::trimmed(&curve, (from - margin).max(0.0), (to + margin).min(curve.knots().end()))?
    } else {
        curve
    };
    Ok(Some(Arc::new(revolve(&shown, axis)?.into())))
}
