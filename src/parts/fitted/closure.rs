//! Closes the two sides of a blade into one surface: by the inlet strip through the leading-edge line, and by a ruled
//! face at the outlet.
//!
//! Across the strip run two cubics. Each leaves its side along a multiple of that side's cross tangent, and both meet
//! the leading edge along one direction. The multiples are linear in v and the surface has a degree to spare, so the
//! seams are exactly tangent-continuous (G1).

use crate::geometry::{BladeEdges, Curve, Knots, Point, SplineError, Surface, Uv, Vector, chord_lengths, polygon};
use crate::model::SurfaceJoint;
use crate::read::{PointSetKind, Side};

/// How far a cubic's inner control points lie toward the crossing of its end tangents. A parabola's lie at two thirds.
const FULLNESS: f64 = 0.64;
/// Means and lengths over 0..1 are taken in this many steps.
const SAMPLES: u32 = 16;

/// A blade as one surface that is closed in u.
pub struct ClosedBlade {
    /// The surface. Its parameters are about lengths, and its normals point out.
    pub surface: Surface,
    /// Where the leading and the trailing edge lie in u.
    pub edges: BladeEdges,
    /// Where the sides, the inlet strip and the outlet meet.
    pub joints: Vec<SurfaceJoint>,
}

/// The parameters from 0 to 1 at which means and lengths are sampled.
fn fractions() -> impl Iterator<Item = f64> + Clone {
    (0..=SAMPLES).map(|k| f64::from(k) / f64::from(SAMPLES))
}

/// The mean of a function over 0..1.
fn mean(of: impl Fn(f64) -> f64) -> f64 {
    fractions().map(of).sum::<f64>() / f64::from(SAMPLES + 1)
}

/// The length of a curve over 0..1.
fn length(point: impl Fn(f64) -> Point) -> f64 {
    chord_lengths(&fractions().map(point).collect::<Vec<_>>())[SAMPLES as usize]
}

/// The least-squares line through a positive function of v, kept positive.
fn linear(of: impl Fn(f64) -> f64) -> impl Fn(f64) -> f64 {
    let middle = mean(&of);
    let slope = (mean(|v| of(v) * (v - 0.5)) / mean(|v| (v - 0.5).powi(2))).clamp(-1.8 * middle, 1.8 * middle);
    move |v| middle + slope * (v - 0.5)
}

/// The mean distance of one side's line at `u` from the other side.
fn gap([side, other]: [&Surface; 2], u: f64) -> f64 {
    let line = other.curve_at_u(u);
    mean(|v| {
        side.point(Uv::new(u, v)).coords.metric_distance(&line.point(line.project(side.point(Uv::new(u, v)), v)).coords)
    })
}

/// A leading-edge line for a blade that has none. It makes the inlet about a half circle.
pub fn rounded_leading_edge(sides: [&Surface; 2]) -> Result<Curve, SplineError> {
    Curve::sampled(Knots::uniform(3, 2)?, |v| {
        let [side, other] = sides.map(|side| side.jet(Uv::new(0.0, v)));
        let unit = |vector: Vector| vector.try_normalize(0.0).unwrap_or_default();
        let span = unit(side.dv + other.dv);
        let across = |vector: Vector| vector - span * vector.dot(&span);
        nalgebra::center(&side.point, &other.point)
            - unit(across(unit(side.du) + unit(other.du))) * (across(side.point - other.point).norm() / 2.0)
    })
}

/// The half of the inlet strip from the inlet of `side` to the leading edge, over 0..1 both ways.
fn half_strip([side, other]: [&Surface; 2], leading_edge: &Curve, v_knots: &Knots) -> Result<Surface, SplineError> {
    // At one v: the start and its tangent, and the end and its tangent backward.
    let ends_at = |v: f64| {
        let jet = side.jet(Uv::new(0.0, v));
        (jet.point, -jet.du, leading_edge.point(v), jet.point - other.point(Uv::new(0.0, v)))
    };
    // How far the inner control points lie along the two tangents, seen along the leading edge.
    let tangent_lengths = |v: f64| {
        let (from, forward, to, back) = ends_at(v);
        let span = leading_edge.jet(v).dt.try_normalize(0.0).unwrap_or_default();
        let [forward, back, chord] = [forward, back, to - from].map(|vector| vector - span * vector.dot(&span));
        let turn = forward.cross(&back).dot(&span);
        [(chord.cross(&back), forward), (chord.cross(&forward), back)].map(|(area, vector)| {
            let chord_factor = chord.norm() / vector.norm().max(f64::MIN_POSITIVE);
            let factor = FULLNESS * area.dot(&span) / turn;
            if factor.is_finite() { factor.clamp(0.1 * chord_factor, 0.8 * chord_factor) } else { chord_factor / 3.0 }
        })
    };
    let [leaving, arriving] = [0, 1].map(|end| linear(move |v| tangent_lengths(v)[end]));
    let column = |k: usize| {
        Curve::sampled(v_knots.clone(), |v| {
            let (from, forward, to, back) = ends_at(v);
            [from, from + forward * leaving(v), to + back * arriving(v), to][k]
        })
    };
    Surface::from_columns(Knots::uniform(3, 1)?, &(0..4).map(column).collect::<Result<Vec<_>, _>>()?)
}

/// One of the surfaces that follow one another round the blade.
struct Patch<'a> {
    name: String,
    surface: &'a Surface,
    /// Whether the way round the blade runs against the patch's u.
    is_reversed: bool,
}

/// Joins `sides`, the suction and the pressure side, into one surface.
///
/// An edge at which they come within `tolerance` of one another is made sharp.
pub fn close(sides: [&Surface; 2], leading_edge: &Curve, tolerance: f64) -> Result<ClosedBlade, SplineError> {
    // The first side runs toward the inlet, so its normal must point into the blade.
    let facing = |uv: Uv| (sides[1].point(uv) - sides[0].point(uv)).dot(&sides[0].shape(uv).normal);
    let order =
        if mean(|v| mean(|u| facing(Uv::new(u, v)))) > 0.0 { Side::ALL } else { [Side::Pressure, Side::Suction] };
    let [first, second] = order.map(|side| sides[side as usize]);
    // The outlet's thickness is taken along the normal, since the two sides may end a little apart.
    let outlet_thickness = |v: f64| {
        (second.point(Uv::new(1.0, v)) - first.point(Uv::new(1.0, v))).dot(&first.shape(Uv::new(1.0, v)).normal)
    };
    let has_strip = gap(sides, 0.0) > tolerance;
    let has_base = mean(outlet_thickness) > tolerance && fractions().all(|v| outlet_thickness(v) > -tolerance);
    let knots_along_v = [first.v(), second.v(), leading_edge.knots()];
    let v_degree = knots_along_v.iter().map(|knots| knots.degree()).max().unwrap_or(3);
    // A linear factor raises the degree, and leaves the knots as smooth as they were.
    let v_knots = Knots::union(v_degree + 1, &knots_along_v)?;
    let halves =
        [half_strip([first, second], leading_edge, &v_knots)?, half_strip([second, first], leading_edge, &v_knots)?];
    let base = Surface::sampled(Knots::uniform(1, 1)?, v_knots.clone(), |uv| {
        second.point(Uv::new(1.0, uv.y)).lerp(&first.point(Uv::new(1.0, uv.y)), uv.x)
    })?;
    let [first_name, second_name] = order.map(|side| format!("{} side", PointSetKind::Interior(side)));
    let patches = [
        (first_name, first, true, true),
        ("inlet strip".into(), &halves[0], false, has_strip),
        ("inlet strip".into(), &halves[1], true, has_strip),
        (second_name, second, false, true),
        ("outlet".into(), &base, false, has_base),
    ];
    let patches: Vec<Patch> = patches
        .into_iter()
        .filter(|&(.., is_present)| is_present)
        .map(|(name, surface, is_reversed, _)| Patch { name, surface, is_reversed })
        .collect();
    let (surface, stops) = joined(&patches, &v_knots, length(|v| first.point(Uv::new(0.5, v))))?;
    // Joint `k` follows patch `k - 1`. The first three are smooth if there is an inlet strip.
    let joint = |k: usize| {
        let names = [k - 1, k % patches.len()].map(|k| patches[k].name.as_str());
        let name = if names[0] == names[1] { "leading edge".to_owned() } else { names.join(" to ") };
        SurfaceJoint { name, u: stops[k], is_corner: !(has_strip && k <= 3) }
    };
    let leading = stops[1 + usize::from(has_strip)];
    let last = patches.len();
    let edges = BladeEdges { leading: [leading; 2], trailing: [stops[last - usize::from(has_base)], stops[last]] };
    Ok(ClosedBlade { surface, edges, joints: (1..=last).map(joint).collect() })
}

/// One closed surface from the patches, and the u at their ends. Neighbours share the mean of their borders.
///
/// u is scaled to about the length round the blade, and v to `span`.
fn joined(patches: &[Patch], v_knots: &Knots, span: f64) -> Result<(Surface, Vec<f64>), SplineError> {
    let degree = patches.iter().map(|patch| patch.surface.u().degree()).max().unwrap_or(3);
    let mut stops = vec![0.0];
    let mut us = vec![0.0];
    let mut columns = Vec::<Vec<Point>>::new();
    let midpoints = |first: &[Point], second: &[Point]| {
        first.iter().zip(second).map(|(a, b)| polygon::centroid(&[*a, *b])).collect::<Vec<_>>()
    };
    for Patch { surface, is_reversed, .. } in patches {
        let raised = Surface::sampled(Knots::union(degree, &[surface.u()])?, v_knots.clone(), |uv| surface.point(uv))?;
        let mut added = raised.columns();
        let mut knots = raised.u().values().to_vec();
        if *is_reversed {
            added.reverse();
            knots = knots.iter().rev().map(|t| 1.0 - t).collect();
        }
        let start = stops[stops.len() - 1];
        let width = mean(|v| length(|u| surface.point(Uv::new(u, v))));
        us.extend(knots[1..knots.len() - degree - 1].iter().map(|t| start + width * t));
        stops.push(start + width);
        let seam =
            columns.pop().map_or_else(|| added[0].control().to_vec(), |last| midpoints(&last, added[0].control()));
        columns.extend([seam].into_iter().chain(added[1..].iter().map(|column| column.control().to_vec())));
    }
    us.extend(vec![stops[patches.len()]; degree + 1]);
    let last = columns.len() - 1;
    columns[0] = midpoints(&columns[0], &columns[last]);
    columns[last] = columns[0].clone();
    let v = Knots::new(v_knots.degree(), v_knots.values().iter().map(|t| span * t).collect())?;
    let control = (0..v.control_count()).flat_map(|j| columns.iter().map(move |column| column[j])).collect();
    Ok((Surface::new(Knots::new(degree, us)?, v, control)?, stops))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::surface_of;

    #[test]
    fn two_plates_close_into_a_blade_with_no_kink_at_its_inlet() {
        let [upper, lower] =
            [0.1, -0.1].map(|y| surface_of(2, |u, v| Point::new(u, y * (1.0 + v) * (1.0 - 0.5 * u), v)));
        let sides = [&upper, &lower];
        let closed = close(sides, &rounded_leading_edge(sides).unwrap(), 1e-6).unwrap();
        let normal = |u: f64| closed.surface.shape(Uv::new(u, 0.3)).normal;
        assert_eq!(
            closed.joints.iter().map(|joint| joint.is_corner).collect::<Vec<_>>(),
            [false, false, false, true, true]
        );
        assert!(closed.joints[..3].iter().all(|joint| (normal(joint.u.next_down()) - normal(joint.u)).norm() < 1e-9));
        assert!(normal(closed.edges.leading[0]).x < -0.9);
    }
}
