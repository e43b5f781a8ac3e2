//! Sheets cut along their creases, and in two where they close on themselves, since some CAD kernels take neither.

use super::BoundarySurface;
use crate::error::Result;
use crate::geometry::{Border, Surface, Uv};

/// The sine of the least angle between two normals that is a crease.
const CREASE: f64 = 0.02;

pub fn cut(sheets: Vec<BoundarySurface>, tolerance: f64) -> Result<Vec<BoundarySurface>> {
    let mut patches = Vec::new();
    for sheet in sheets {
        let BoundarySurface::Spline(surface) = &sheet else {
            patches.push(sheet);
            continue;
        };
        let [us, vs] = [0, 1].map(|direction| stops(surface, direction, tolerance));
        for (u, v) in vs.windows(2).flat_map(|v| us.windows(2).map(move |u| (u, v))) {
            patches.push(BoundarySurface::Spline(surface.portion([Uv::new(u[0], v[0]), Uv::new(u[1], v[1])])?));
        }
    }
    Ok(patches)
}

/// Along u (`direction` 0) or v (1), ends included.
fn stops(surface: &Surface, direction: usize, tolerance: f64) -> Vec<f64> {
    let [own, other] = if direction == 0 { [surface.u(), surface.v()] } else { [surface.v(), surface.u()] };
    let normal = |t: f64, s: f64| surface.shape(if direction == 0 { Uv::new(t, s) } else { Uv::new(s, t) }).normal;
    // The crease of a ruled cap is slight, and would cut it into slivers.
    let is_sharp = |&t: &f64| {
        other.degree() > 1
            && (1..12)
                .map(|k| other.at_fraction(f64::from(k) / 12.0))
                .any(|s| (normal(t, s) - normal(t.next_down(), s)).norm() > CREASE)
    };
    let mut inner: Vec<f64> = own.creases().into_iter().filter(is_sharp).collect();
    let [first, last] = [[Border::UStart, Border::UEnd], [Border::VStart, Border::VEnd]][direction]
        .map(|border| surface.border(border));
    let is_near = |k: usize| (first.control()[k] - last.control()[k]).norm() <= tolerance;
    if inner.is_empty() && own.control_count() > 2 && (is_near(0) || is_near(first.control().len() - 1)) {
        // On a knot if there is one near, so that no span becomes a sliver.
        let middle = own.at_fraction(0.5);
        let nearest = own.breaks().into_iter().min_by(|a, b| (a - middle).abs().total_cmp(&(b - middle).abs()));
        inner.push(nearest.filter(|knot| (knot - middle).abs() < 0.2 * (middle - own.start())).unwrap_or(middle));
    }
    [vec![own.start()], inner, vec![own.end()]].concat()
}
