//! The surfaces that bound a part or a layer, all facing out: its own, its caps, and the walls at its ends.

use super::{BoundarySurface, SAME_POINT};
use crate::error::Result;
use crate::geometry::{Border, Bounds, Curve, Knots, Surface, Uv, polygon};
use crate::model::{LayeredBody, Part};

/// A wall thinner than this share of the size has ended.
const THINNEST: f64 = 1e-9;

fn is_point(curve: &Curve, tolerance: f64) -> bool {
    curve.control().iter().copied().collect::<Bounds>().diagonal() <= tolerance
}

pub fn of_faces(part: &Part) -> Result<Vec<BoundarySurface>> {
    let (tolerance, mut sheets) = (SAME_POINT * part.size(), Vec::new());
    for face in &part.faces {
        let surface = &face.surface;
        sheets.push(BoundarySurface::Spline(surface.clone()));
        let nose = part.blade().map_or(surface.u().at_fraction(0.5), |(_, edges)| edges.leading[0]);
        for border in [Border::VStart, Border::VEnd].into_iter().filter(|_| face.capped) {
            let rim = surface.border(border);
            if !is_point(&rim, tolerance) {
                sheets.push(cap(&rim, nose, border == Border::VStart, tolerance)?);
            }
        }
    }
    Ok(sheets)
}

/// Plane if it can be, and else ruled between the rim's two sides, which meet at `nose`.
fn cap(rim: &Curve, nose: f64, is_root: bool, tolerance: f64) -> Result<BoundarySurface> {
    let normal =
        polygon::area_vector(rim.control()).try_normalize(0.0).unwrap_or_default() * if is_root { -1.0 } else { 1.0 };
    if normal.norm() > 0.0
        && rim.control().iter().all(|point| (point - rim.control()[0]).dot(&normal).abs() <= tolerance)
    {
        return Ok(BoundarySurface::Plane { normal, rim: if is_root { rim.reversed() } else { rim.clone() } });
    }
    let (first, second) =
        (rim.portion([rim.knots().start(), nose])?, rim.portion([nose, rim.knots().end()])?.reversed());
    let mapped = |side: &Curve, map: &dyn Fn(f64) -> f64| {
        Knots::new(side.knots().degree(), side.knots().values().iter().map(|&t| map(t)).collect())
    };
    let fraction = |side: &Curve, t: f64| (t - side.knots().start()) / (side.knots().end() - side.knots().start());
    let common = Knots::holding(
        rim.knots().degree(),
        &[&mapped(&first, &|t| fraction(&first, t))?, &mapped(&second, &|t| fraction(&second, t))?],
    )?;
    // A knot of one side that is nearly one of the other's has become that.
    let breaks = common.breaks();
    let on_common = |side: &Curve| {
        let snapped = mapped(side, &|t| breaks[breaks.partition_point(|&knot| knot <= fraction(side, t)).max(1) - 1])?;
        Curve::new(snapped, side.control().to_vec())?.on_knots(common.clone())
    };
    let [first, second] = [on_common(&first)?, on_common(&second)?];
    Ok(BoundarySurface::Spline(if is_root {
        Surface::ruled(&second, &first)
    } else {
        Surface::ruled(&first, &second)
    }?))
}

/// Cuts that leave few spans in each band, all of about one width. A kernel that integrates a long face in one piece misses a short ramp on it.
fn bands(knots: &Knots) -> Vec<f64> {
    let (mut cuts, mut widths) = (vec![knots.start()], Vec::new());
    for span in knots.breaks().windows(2) {
        let width = span[1] - span[0];
        if widths.len() == 16 || widths.iter().any(|other: &f64| (width / other).max(other / width) > 5.0) {
            cuts.push(span[0]);
            widths.clear();
        }
        widths.push(width);
    }
    [cuts, vec![knots.end()]].concat()
}

/// A skin for each stretch of v along which the layer is there.
pub fn of_layer(body: &LayeredBody, number: usize, size: f64) -> Result<Vec<Vec<BoundarySurface>>> {
    let [inner, outer] = [number - 1, number].map(|k| &body.volume.interfaces()[k]);
    let (width, knots, degree) = (inner.u().control_count(), inner.v().values(), inner.v().degree());
    let rows = inner.control().chunks(width).zip(outer.control().chunks(width));
    let is_thick: Vec<bool> =
        rows.map(|(own, other)| own.iter().zip(other).any(|(a, b)| (a - b).norm() > THINNEST * size)).collect();
    let mut stretches: Vec<[f64; 2]> = Vec::new();
    for j in (0..is_thick.len()).filter(|&j| is_thick[j]) {
        match stretches.last_mut() {
            Some(last) if last[1] > knots[j] => last[1] = knots[j + degree + 1],
            _ => stretches.push([knots[j], knots[j + degree + 1]]),
        }
    }
    let skin = |[from, to]: [f64; 2]| -> Result<Vec<BoundarySurface>> {
        let domain = [Uv::new(inner.u().start(), from), Uv::new(inner.u().end(), to)];
        let (inner, outer) = (inner.portion(domain)?, outer.portion(domain)?);
        let mut surfaces = Vec::new();
        for border in Border::ALL.into_iter().filter(|border| border.runs_along_u() || !body.is_tube) {
            let (below, above) = (inner.border(border), outer.border(border));
            let is_knife =
                below.control().iter().zip(above.control()).all(|(a, b)| (a - b).norm() <= SAME_POINT * size);
            if !(is_knife || (is_point(&below, SAME_POINT * size) && is_point(&above, SAME_POINT * size))) {
                surfaces.push(if matches!(border, Border::VStart | Border::UEnd) {
                    Surface::ruled(&below, &above)
                } else {
                    Surface::ruled(&above, &below)
                }?);
            }
        }
        for band in bands(outer.v()).windows(2) {
            let domain = [Uv::new(domain[0].x, band[0]), Uv::new(domain[1].x, band[1])];
            surfaces.extend([outer.portion(domain)?, inner.portion(domain)?.flipped()?]);
        }
        Ok(surfaces.into_iter().map(BoundarySurface::Spline).collect())
    };
    stretches.into_iter().map(skin).collect()
}
