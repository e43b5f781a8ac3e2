//! Two sides closed into one tube: by the inlet strip through the leading-edge line, and by a ruled face at the outlet.
//!
//! Across the strip run two cubics. Each leaves its side along a multiple of that side's own cross tangent, and both
//! meet the
//! leading edge along one direction. The multiples are linear in v and the tube has a degree to spare, so the seams are
//! G1 exactly.

use crate::geometry::{BladeEdges, Curve, Knots, Point, SplineError, Surface, Uv, Vector, chord_lengths, polygon};
use crate::model::SurfaceJoint;
use crate::read::{PointSetKind, Side};

/// How far a cubic's inner control points reach toward the crossing of its end tangents. A parabola's reach two thirds.
const FULLNESS: f64 = 0.64;
const SAMPLES: u32 = 16;

pub struct Tube {
    /// Its parameters are about lengths, and its normals point out.
    pub surface: Surface,
    pub edges: BladeEdges,
    pub joints: Vec<SurfaceJoint>,
}

fn fractions() -> impl Iterator<Item = f64> + Clone {
    (0..=SAMPLES).map(|k| f64::from(k) / f64::from(SAMPLES))
}

fn mean(of: impl Fn(f64) -> f64) -> f64 {
    fractions().map(of).sum::<f64>() / f64::from(SAMPLES + 1)
}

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
fn gap([own, other]: [&Surface; 2], u: f64) -> f64 {
    let line = other.curve_at_u(u);
    mean(|v| {
        own.point(Uv::new(u, v)).coords.metric_distance(&line.point(line.project(own.point(Uv::new(u, v)), v)).coords)
    })
}

/// The line that makes the inlet about a half circle.
pub fn rounded_nose(sides: [&Surface; 2]) -> Result<Curve, SplineError> {
    Curve::sampled(Knots::uniform(3, 2)?, |v| {
        let [own, other] = sides.map(|side| side.jet(Uv::new(0.0, v)));
        let unit = |way: Vector| way.try_normalize(0.0).unwrap_or_default();
        let span = unit(own.dv + other.dv);
        let across = |way: Vector| way - span * way.dot(&span);
        nalgebra::center(&own.point, &other.point)
            - unit(across(unit(own.du) + unit(other.du))) * (across(own.point - other.point).norm() / 2.0)
    })
}

/// From a side's inlet to the leading edge, over 0..1.
fn half_strip([own, other]: [&Surface; 2], nose: &Curve, v_knots: &Knots) -> Result<Surface, SplineError> {
    let parts = |v: f64| {
        let jet = own.jet(Uv::new(0.0, v));
        (jet.point, -jet.du, nose.point(v), jet.point - other.point(Uv::new(0.0, v)))
    };
    // As multiples of the two tangents, seen along the leading edge.
    let reaches = |v: f64| {
        let ((from, forward, to, back), span) = (parts(v), nose.jet(v).dt.try_normalize(0.0).unwrap_or_default());
        let [forward, back, chord] = [forward, back, to - from].map(|way| way - span * way.dot(&span));
        let turn = forward.cross(&back).dot(&span);
        [(chord.cross(&back), forward), (chord.cross(&forward), back)].map(|(area, way)| {
            let whole = chord.norm() / way.norm().max(f64::MIN_POSITIVE);
            let reach = FULLNESS * area.dot(&span) / turn;
            if reach.is_finite() { reach.clamp(0.1 * whole, 0.8 * whole) } else { whole / 3.0 }
        })
    };
    let [leaving, arriving] = [0, 1].map(|end| linear(move |v| reaches(v)[end]));
    let column = |k: usize| {
        Curve::sampled(v_knots.clone(), |v| {
            let (from, forward, to, back) = parts(v);
            [from, from + forward * leaving(v), to + back * arriving(v), to][k]
        })
    };
    Surface::from_columns(Knots::uniform(3, 1)?, &(0..4).map(column).collect::<Result<Vec<_>, _>>()?)
}

/// A stretch of the way round the tube.
struct Stretch<'a> {
    name: String,
    surface: &'a Surface,
    is_reversed: bool,
}

/// `sides` are suction and pressure. An edge at which they come within `slack` of one another is made sharp.
pub fn close(sides: [&Surface; 2], nose: &Curve, tolerance: f64) -> Result<Tube, SplineError> {
    // The first side runs toward the inlet, so its own normal must point into the blade.
    let facing = |uv: Uv| (sides[1].point(uv) - sides[0].point(uv)).dot(&sides[0].shape(uv).normal);
    let order =
        if mean(|v| mean(|u| facing(Uv::new(u, v)))) > 0.0 { Side::ALL } else { [Side::Pressure, Side::Suction] };
    let [first, second] = order.map(|side| sides[side as usize]);
    // Along the normal, since the two outlets may end a little apart.
    let outlet = |v: f64| {
        (second.point(Uv::new(1.0, v)) - first.point(Uv::new(1.0, v))).dot(&first.shape(Uv::new(1.0, v)).normal)
    };
    let (has_strip, has_base) =
        (gap(sides, 0.0) > tolerance, mean(outlet) > tolerance && fractions().all(|v| outlet(v) > -tolerance));
    let along = [first.v(), second.v(), nose.knots()];
    let v_degree = along.iter().map(|knots| knots.degree()).max().unwrap_or(3);
    // A linear factor raises the degree, and leaves the knots as smooth as they were.
    let v_knots = Knots::union(v_degree + 1, &along)?;
    let halves = [half_strip([first, second], nose, &v_knots)?, half_strip([second, first], nose, &v_knots)?];
    let base = Surface::sampled(Knots::uniform(1, 1)?, v_knots.clone(), |uv| {
        second.point(Uv::new(1.0, uv.y)).lerp(&first.point(Uv::new(1.0, uv.y)), uv.x)
    })?;
    let [first_name, second_name] = order.map(|side| format!("{} side", PointSetKind::Inside(side)));
    let stretches = [
        (first_name, first, true, true),
        ("inlet strip".into(), &halves[0], false, has_strip),
        ("inlet strip".into(), &halves[1], true, has_strip),
        (second_name, second, false, true),
        ("outlet".into(), &base, false, has_base),
    ];
    let stretches: Vec<Stretch> = stretches
        .into_iter()
        .filter(|own| own.3)
        .map(|(name, surface, is_reversed, _)| Stretch { name, surface, is_reversed })
        .collect();
    let (surface, stops) = joined(&stretches, &v_knots, length(|v| first.point(Uv::new(0.5, v))))?;
    let joint = |k: usize| {
        let names = [k - 1, k % stretches.len()].map(|k| stretches[k].name.as_str());
        let name = if names[0] == names[1] { "leading edge".to_owned() } else { names.join(" to ") };
        SurfaceJoint { name, u: stops[k], is_corner: !(has_strip && k <= 3) }
    };
    let (leading, last) = (stops[1 + usize::from(has_strip)], stretches.len());
    let edges = BladeEdges { leading: [leading; 2], trailing: [stops[last - usize::from(has_base)], stops[last]] };
    Ok(Tube { surface, edges, joints: (1..=last).map(joint).collect() })
}

/// One closed surface, and the u at the ends of the stretches. Neighbours share the mean of their borders.
fn joined(stretches: &[Stretch], v_knots: &Knots, span: f64) -> Result<(Surface, Vec<f64>), SplineError> {
    let degree = stretches.iter().map(|own| own.surface.u().degree()).max().unwrap_or(3);
    let (mut stops, mut us, mut columns) = (vec![0.0], vec![0.0], Vec::<Vec<Point>>::new());
    let middles = |own: &[Point], other: &[Point]| {
        own.iter().zip(other).map(|(a, b)| polygon::centroid(&[*a, *b])).collect::<Vec<_>>()
    };
    for Stretch { surface, is_reversed, .. } in stretches {
        let raised = Surface::sampled(Knots::union(degree, &[surface.u()])?, v_knots.clone(), |uv| surface.point(uv))?;
        let (mut own, mut knots) = (raised.columns(), raised.u().values().to_vec());
        if *is_reversed {
            own.reverse();
            knots = knots.iter().rev().map(|t| 1.0 - t).collect();
        }
        let (start, width) = (stops[stops.len() - 1], mean(|v| length(|u| surface.point(Uv::new(u, v)))));
        us.extend(knots[1..knots.len() - degree - 1].iter().map(|t| start + width * t));
        stops.push(start + width);
        let seam = columns.pop().map_or_else(|| own[0].control().to_vec(), |last| middles(&last, own[0].control()));
        columns.extend([seam].into_iter().chain(own[1..].iter().map(|column| column.control().to_vec())));
    }
    us.extend(vec![stops[stretches.len()]; degree + 1]);
    let last = columns.len() - 1;
    columns[0] = middles(&columns[0], &columns[last]);
    columns[last] = columns[0].clone();
    let v = Knots::new(v_knots.degree(), v_knots.values().iter().map(|t| span * t).collect())?;
    let control = (0..v.control_count()).flat_map(|j| columns.iter().map(move |column| column[j])).collect();
    Ok((Surface::new(Knots::new(degree, us)?, v, control)?, stops))
}
