//! The surfaces that bound a part or a layer, all facing outward: its faces, its caps, and the walls at a layer's ends.

use super::topology::{BoundarySurface, SAME_POINT};
use crate::error::Result;
use crate::geometry::{Border, Bounds, Curve, Knots, Surface, Uv, polygon};
use crate::model::Part;

/// Where a layer is thinner than this fraction of the part's size, it has ended.
const MIN_THICKNESS: f64 = 1e-9;
/// The most knot spans along one face of a layer. See [`face_breaks`].
const MAX_SPANS_PER_FACE: usize = 16;
/// The largest ratio of the widths of two knot spans along one face of a layer. See [`face_breaks`].
const MAX_SPAN_RATIO: f64 = 5.0;

/// The part's faces, with the caps that close them.
pub fn of_faces(part: &Part) -> Result<Vec<BoundarySurface>> {
    let tolerance = SAME_POINT * part.size();
    let mut surfaces = Vec::new();
    for face in &part.faces {
        let surface = &face.surface;
        surfaces.push(BoundarySurface::Spline(surface.clone()));
        let leading_edge = part.blade().map_or(surface.u().at_fraction(0.5), |(_, edges)| edges.leading[0]);
        for border in [Border::VStart, Border::VEnd].into_iter().filter(|_| face.capped) {
            let outline = surface.border(border);
            if !is_point(&outline, tolerance) {
                surfaces.push(cap(&outline, leading_edge, border == Border::VStart, tolerance)?);
            }
        }
    }
    Ok(surfaces)
}

fn is_point(curve: &Curve, tolerance: f64) -> bool {
    curve.control().iter().copied().collect::<Bounds>().diagonal() <= tolerance
}

/// The cap within a closed `outline`. It is a plane if the outline is plane. Otherwise it is ruled between the outline's
/// two sides, which meet at the parameter `leading_edge`.
fn cap(outline: &Curve, leading_edge: f64, is_root: bool, tolerance: f64) -> Result<BoundarySurface> {
    let control = outline.control();
    let normal =
        polygon::area_vector(control).try_normalize(0.0).unwrap_or_default() * if is_root { -1.0 } else { 1.0 };
    if normal.norm() > 0.0 && control.iter().all(|point| (point - control[0]).dot(&normal).abs() <= tolerance) {
        return Ok(BoundarySurface::Plane {
            normal,
            outline: if is_root { outline.reversed() } else { outline.clone() },
        });
    }
    let first = outline.portion([outline.knots().start(), leading_edge])?;
    let second = outline.portion([leading_edge, outline.knots().end()])?.reversed();
    let [first, second] = on_common_knots([&first, &second])?;
    let ruled = if is_root { Surface::ruled(&second, &first) } else { Surface::ruled(&first, &second) };
    Ok(BoundarySurface::Spline(ruled?))
}

/// Two curves of one degree, each reparameterised to 0..1, on the same knots.
fn on_common_knots([first, second]: [&Curve; 2]) -> Result<[Curve; 2]> {
    let mapped_knots = |curve: &Curve, map: &dyn Fn(f64) -> f64| {
        let (start, end) = (curve.knots().start(), curve.knots().end());
        let values = curve.knots().values().iter().map(|&t| map((t - start) / (end - start)));
        Knots::new(curve.knots().degree(), values.collect())
    };
    let unit_knots = [mapped_knots(first, &|t| t)?, mapped_knots(second, &|t| t)?];
    let common = Knots::union(first.knots().degree(), &unit_knots.each_ref())?;
    // Two knots that were nearly equal are one in the union, so each curve's knots are first moved onto the union's.
    let breaks = common.breaks();
    let snap = |t: f64| breaks[breaks.partition_point(|&knot| knot <= t).max(1) - 1];
    let refined =
        |curve: &Curve| Curve::new(mapped_knots(curve, &snap)?, curve.control().to_vec())?.on_knots(common.clone());
    Ok([refined(first)?, refined(second)?])
}

/// The boundary of each separate piece of the layer between two interfaces. `size` is that of the part.
pub fn of_layer([inner, outer]: [&Surface; 2], is_tube: bool, size: f64) -> Result<Vec<Vec<BoundarySurface>>> {
    let domain_between = |from: f64, to: f64| [Uv::new(inner.u().start(), from), Uv::new(inner.u().end(), to)];
    let boundary = |[from, to]: [f64; 2]| -> Result<Vec<BoundarySurface>> {
        let (inner, outer) = (inner.portion(domain_between(from, to))?, outer.portion(domain_between(from, to))?);
        let mut surfaces = Vec::new();
        for border in Border::ALL.into_iter().filter(|border| border.runs_along_u() || !is_tube) {
            surfaces.extend(end_wall([&inner, &outer], border, SAME_POINT * size)?);
        }
        for pair in face_breaks(outer.v()).windows(2) {
            let domain = domain_between(pair[0], pair[1]);
            surfaces.extend([outer.portion(domain)?, inner.portion(domain)?.flipped()?]);
        }
        Ok(surfaces.into_iter().map(BoundarySurface::Spline).collect())
    };
    ranges_with_thickness([inner, outer], MIN_THICKNESS * size).into_iter().map(boundary).collect()
}

/// The ranges of v over which two surfaces on the same knots differ: the supports of their unequal rows of control points.
fn ranges_with_thickness([inner, outer]: [&Surface; 2], min_thickness: f64) -> Vec<[f64; 2]> {
    let (width, knots, degree) = (inner.u().control_count(), inner.v().values(), inner.v().degree());
    let mut ranges: Vec<[f64; 2]> = Vec::new();
    for (row, (below, above)) in inner.control().chunks(width).zip(outer.control().chunks(width)).enumerate() {
        if below.iter().zip(above).any(|(a, b)| (a - b).norm() > min_thickness) {
            let [from, to] = [knots[row], knots[row + degree + 1]];
            match ranges.last_mut() {
                Some(last) if last[1] > from => last[1] = to,
                _ => ranges.push([from, to]),
            }
        }
    }
    ranges
}

/// The ruled wall between the two interfaces along a border, or `None` where they meet in a knife edge or at a pole.
fn end_wall([inner, outer]: [&Surface; 2], border: Border, tolerance: f64) -> Result<Option<Surface>> {
    let (below, above) = (inner.border(border), outer.border(border));
    let is_knife_edge = below.control().iter().zip(above.control()).all(|(a, b)| (a - b).norm() <= tolerance);
    if is_knife_edge || (is_point(&below, tolerance) && is_point(&above, tolerance)) {
        return Ok(None);
    }
    let faces_outward = matches!(border, Border::VStart | Border::UEnd);
    Ok(Some(if faces_outward { Surface::ruled(&below, &above) } else { Surface::ruled(&above, &below) }?))
}

/// The values of v at which a layer's side is split into faces, each with few knot spans of about one width.
///
/// A CAD kernel that integrates a long face in one piece misses a short taper on it, and gets the volume wrong.
fn face_breaks(knots: &Knots) -> Vec<f64> {
    let (mut breaks, mut widths) = (vec![knots.start()], Vec::new());
    for span in knots.breaks().windows(2) {
        let width = span[1] - span[0];
        let is_unlike = |other: &f64| (width / other).max(other / width) > MAX_SPAN_RATIO;
        if widths.len() == MAX_SPANS_PER_FACE || widths.iter().any(is_unlike) {
            breaks.push(span[0]);
            widths.clear();
        }
        widths.push(width);
    }
    breaks.push(knots.end());
    breaks
}
