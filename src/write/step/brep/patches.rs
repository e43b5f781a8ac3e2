//! Splitting surfaces along their creases, and in two where they close on themselves. Some CAD kernels accept neither a
//! crease nor a seam within a face.

use super::topology::BoundarySurface;
use crate::error::Result;
use crate::geometry::{Border, Surface, Uv};

/// Normals that differ by more than this across a knot make a crease.
const CREASE_RAD: f64 = 0.02;

/// The surfaces as patches with no crease or seam. Trimmed and plane ones are left as they are.
pub fn split(surfaces: Vec<BoundarySurface>, tolerance: f64) -> Result<Vec<BoundarySurface>> {
    let mut patches = Vec::new();
    for boundary in surfaces {
        let BoundarySurface::Spline(surface) = &boundary else {
            patches.push(boundary);
            continue;
        };
        let [us, vs] = [0, 1].map(|direction| split_parameters(surface, direction, tolerance));
        for (u, v) in vs.windows(2).flat_map(|v| us.windows(2).map(move |u| (u, v))) {
            patches.push(BoundarySurface::Spline(surface.portion([Uv::new(u[0], v[0]), Uv::new(u[1], v[1])])?));
        }
    }
    Ok(patches)
}

/// The parameters at which a surface is split along u (`direction` 0) or v (1), with the two ends of its domain.
fn split_parameters(surface: &Surface, direction: usize, tolerance: f64) -> Vec<f64> {
    let [knots, cross_knots] = if direction == 0 { [surface.u(), surface.v()] } else { [surface.v(), surface.u()] };
    let normal = |t: f64, s: f64| surface.shape(if direction == 0 { Uv::new(t, s) } else { Uv::new(s, t) }).normal;
    // A ruled cap, which has degree 1 across, has only slight creases. Splitting at them would leave slivers.
    let is_sharp = |&t: &f64| {
        cross_knots.degree() > 1
            && (1..12)
                .map(|k| cross_knots.at_fraction(f64::from(k) / 12.0))
                .any(|s| (normal(t, s) - normal(t.next_down(), s)).norm() > CREASE_RAD)
    };
    let mut splits: Vec<f64> = knots.creases().into_iter().filter(is_sharp).collect();
    let [first, last] = [[Border::UStart, Border::UEnd], [Border::VStart, Border::VEnd]][direction]
        .map(|border| surface.border(border));
    let is_near = |k: usize| (first.control()[k] - last.control()[k]).norm() <= tolerance;
    if splits.is_empty() && knots.control_count() > 2 && (is_near(0) || is_near(first.control().len() - 1)) {
        // The surface closes on itself, and is split in the middle. That is on a knot if one is near,
        // so that no span becomes a sliver.
        let middle = knots.at_fraction(0.5);
        let nearest = knots.breaks().into_iter().min_by(|a, b| (a - middle).abs().total_cmp(&(b - middle).abs()));
        splits.push(nearest.filter(|knot| (knot - middle).abs() < 0.2 * (middle - knots.start())).unwrap_or(middle));
    }
    [vec![knots.start()], splits, vec![knots.end()]].concat()
}
