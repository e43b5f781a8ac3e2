//! The path of the tape from where one layer ends to where the next begins. Both of those are turning circles.
//!
//! Here c is Clairaut's constant, r sin α. A geodesic keeps it, and friction can change it.

use std::f64::consts::{FRAC_PI_2, PI};

use super::context::{FRICTION_MARGIN, LayerContext};
use super::helical_pass::PassConstraints;
use super::path::{Path, PathPoint};
use super::plan::LayerPlan;
use crate::geometry::spacing::look_up;
use crate::geometry::{Heading, TangentFrame, Uv};

/// A steered transition is given up if it has not arrived after this many lengths of the meridian.
const MAX_LENGTHS: f64 = 80.0;
/// A steered transition is also given up after this many steps.
const MAX_STEPS: usize = 100_000;
/// Tape comes up to a hoop layer at this angle, so that it gets there in few turns, unless it needs a larger one to
/// turn.
const APPROACH_DEG: f64 = 60.0;

/// The path from the turning circle at the v `from` to the start of the `next` layer.
///
/// It is a direct spiral if friction or pins hold that. Otherwise it is steered onto a pass that turns where the next
/// layer begins, unless that would slip even more. So there is always a path, but it may slip.
pub fn transition_path(context: &LayerContext, from: f64, next: &LayerPlan, is_pinned: bool) -> Path {
    let direct = spiral(context, from, next.pass.0[0].v());
    if is_pinned || direct.max_slippage(context.meridian) <= context.band.friction {
        return direct;
    }
    let guide = if next.is_hoop() { hoop_approach(context, &next.pass) } else { Some(next.pass.clone()) };
    let steered = guide.and_then(|guide| steered(context, from, &guide));
    steered.filter(|path| path.max_slippage(context.meridian) < direct.max_slippage(context.meridian)).unwrap_or(direct)
}

/// The path between two circles whose v follows a half cosine of the rotation.
fn spiral(context: &LayerContext, from: f64, to: f64) -> Path {
    let meridian = context.meridian;
    let friction = context.band.friction.max(0.05);
    let radius = meridian.parallel(from).radius.min(meridian.parallel(to).radius);
    let length = meridian.length_at(to) - meridian.length_at(from);
    // On a cylinder this uses half the friction.
    let total_rad = (PI * (length.abs() / (friction * radius)).sqrt()).clamp(PI, 40.0 * PI);
    let steps = (total_rad / 0.1).max(2.0 * meridian.indices_between(from, to).len() as f64).ceil();
    let uv_at = |fraction: f64| Uv::new(total_rad * fraction, from + (to - from) * (1.0 - (PI * fraction).cos()) / 2.0);
    Path::through(meridian, &(0..=steps as usize).map(|k| uv_at(k as f64 / steps)).collect::<Vec<_>>())
}

/// A helical pass that turns at the two ends of a `hoop` layer's pass.
fn hoop_approach(context: &LayerContext, hoop: &Path) -> Option<Path> {
    let [from, to] = hoop.end_vs();
    let context = LayerContext { equator: (from + to) / 2.0, part_ends: [from, to], ..*context };
    let constraints = PassConstraints {
        context: &context,
        turning_circles: [Some(from), Some(to)],
        slippage: None,
        is_pinned: false,
    };
    // On a cylinder, a turnaround from the angle α takes the length (R/λ)(1/sin α − 1). It may take a quarter of the
    // layer's.
    let room_in_radii = (context.meridian.length_at(to) - context.meridian.length_at(from))
        / (4.0 * context.meridian.parallel(context.equator).radius);
    let min_deg = (1.0 / (1.0 + context.band.friction * room_in_radii)).asin().to_degrees();
    constraints.solve(constraints.clairaut_constant(min_deg.max(APPROACH_DEG)))?.path(false)
}

/// Steers the tape from the circle at `from` with nearly all its friction, until it meets `guide` with the same
/// Clairaut's constant, and then follows that. Returns `None` if it runs off the surface or never meets it.
fn steered(context: &LayerContext, from: f64, guide: &Path) -> Option<Path> {
    let meridian = context.meridian;
    let surface = &meridian.surface;
    let clairaut_constant = |heading: Heading| meridian.parallel(heading.uv.y).radius * heading.angle_rad.sin();
    let vs: Vec<f64> = guide.0.iter().map(PathPoint::v).collect();
    let guide_cs: Vec<f64> = guide.0.iter().map(|point| clairaut_constant(point.heading)).collect();
    let range = vs[0]..=vs[vs.len() - 1];
    let min_c = guide_cs.iter().copied().fold(f64::INFINITY, f64::min);
    // This is how much smaller the tape's c is than the guide's, where the guide reaches that far.
    let deficit = |heading: Heading| {
        range.contains(&heading.uv.y).then(|| look_up(&vs, &guide_cs, heading.uv.y) - clairaut_constant(heading))
    };
    let slippage = FRICTION_MARGIN * context.band.friction;
    let meridional_step = (meridian.length() / meridian.vs.len() as f64).max(context.band.width / 2.0);
    let mut path = Path(vec![PathPoint {
        heading: Heading { uv: Uv::new(0.0, from), angle_rad: FRAC_PI_2 },
        length: 0.0,
        geodesic_curvature: 0.0,
    }]);
    while path.last().length < MAX_LENGTHS * meridian.length() && path.0.len() < MAX_STEPS {
        let PathPoint { heading, length, .. } = *path.last();
        let v = heading.uv.y;
        let cosine = heading.angle_rad.cos();
        let inward = ((vs[0] + vs[vs.len() - 1]) / 2.0 - v).signum();
        let direction = if cosine.abs() < 1e-9 { inward } else { cosine.signum() };
        // This is the sign of the change of c that is wanted. A larger c turns the tape sooner.
        let c_sign = match deficit(heading) {
            Some(deficit) => deficit.signum(),
            None if direction != inward => 1.0,
            None => (min_c - clairaut_constant(heading)).signum(),
        };
        let steer = |frame: &TangentFrame, angle_rad: f64| {
            c_sign * direction * slippage * frame.normal_curvature(angle_rad).max(0.0)
        };
        // A step turns the mandrel by at most 0.08 rad, and advances by at most one meridional step.
        let mut step = (0.08 * meridian.parallel(v).radius).min(meridional_step / cosine.abs().max(1e-9));
        let mut next = surface.step(heading, step, steer);
        // The step in which the deficit changes its sign is shortened, to end on the guide.
        let crossing =
            deficit(heading).zip(deficit(next)).filter(|(before, after)| before * after <= 0.0 && before != after);
        if let Some((before, after)) = crossing {
            step *= (before / (before - after)).clamp(1e-3, 1.0);
            next = surface.step(heading, step, steer);
        }
        if !(meridian.ends()[0]..=meridian.ends()[1]).contains(&next.uv.y) || !(0.0..PI).contains(&next.angle_rad) {
            return None;
        }
        path.0.push(PathPoint {
            heading: next,
            length: length + step,
            geodesic_curvature: steer(&surface.frame(next.uv), next.angle_rad),
        });
        if crossing.is_some() {
            return Some(follow_to_start(path, guide));
        }
    }
    None
}

/// Continues a `path` that has just met `guide`, or its return pass, along that to the start of `guide`.
fn follow_to_start(path: Path, guide: &Path) -> Path {
    let end = *path.last();
    let back = guide.return_pass();
    let is_outbound = end.heading.angle_rad < FRAC_PI_2;
    let joined = if is_outbound { guide } else { &back };
    let next = joined.0.partition_point(|point| (point.v() <= end.v()) == is_outbound).clamp(1, joined.0.len() - 1);
    let [before, after] = [joined.0[next - 1], joined.0[next]];
    let fraction = ((end.v() - before.v()) / (after.v() - before.v())).clamp(0.0, 1.0);
    let uv = before.heading.uv.lerp(&after.heading.uv, fraction);
    let start = PathPoint {
        heading: Heading { uv, ..end.heading },
        length: before.length + (after.length - before.length) * fraction,
        ..end
    };
    let path = path.then(&[&[start], &joined.0[next..]].concat());
    if is_outbound { path.then(&back.0) } else { path }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parts::wound::planning::fixtures::{BAND, cone, sphere, with_context};
    use crate::parts::wound::planning::helical;
    use crate::parts::wound::spec::WindingSpec;

    #[test]
    fn a_spiral_on_a_cylinder_uses_half_the_friction() {
        let cylinder = cone([20.0; 2], 100.0);
        let path = with_context(&cylinder, false, |context| spiral(context, 90.0, 10.0));
        assert_eq!(path.end_vs(), [90.0, 10.0]);
        assert!((path.max_slippage(&cylinder) - BAND.friction / 2.0).abs() < 1e-3);
    }

    #[test]
    fn on_a_dome_the_tape_is_steered_to_the_next_layer_within_its_friction() {
        let sphere = sphere(50.0);
        with_context(&sphere, true, |context| {
            let next = helical::plan(context, &WindingSpec { angle: Some(40.0), ..WindingSpec::default() }).unwrap();
            let (from, to) = (context.v_at_radius(15.0, 0).unwrap(), next.pass.0[0].v());
            assert!(spiral(context, from, to).max_slippage(&sphere) > BAND.friction);
            let path = transition_path(context, from, &next, false);
            assert_eq!(path.end_vs(), [from, to]);
            assert!(path.max_slippage(&sphere) <= BAND.friction);
        });
    }
}
