//! The first guess at a face's grid lines in one direction, which are close together where the surface bends.

use crate::geometry::spacing::{equidistribute, grade, midpoints};
use crate::geometry::{Knots, Surface, SurfaceJet};
use crate::mesh::quality::Quality;

/// The fraction of the tolerance that bending in one direction may use. The other direction and twist take the rest.
const TOLERANCE_FRACTION: f64 = 0.35;
/// How fast the step may grow, per unit of parameter, so that cells change their size gradually.
const MAX_GROWTH: f64 = 0.5;
/// The minimum number of steps in a display mesh, since colours are only interpolated between its vertices.
const MIN_DISPLAY_STEPS: f64 = 48.0;

/// Increasing parameters along u (`direction` 0) or v (1), with both ends and every crease among them.
///
/// Each interval takes the smallest step that any of several probes across the surface asks for. A feature between the
/// probes can be missed, so the grid is measured and refined afterwards.
pub fn lines(surface: &Surface, direction: usize, quality: Quality) -> Vec<f64> {
    let is_along_u = direction == 0;
    let [knots, knots_across] = if is_along_u { [surface.u(), surface.v()] } else { [surface.v(), surface.u()] };
    let samples = knots.subdivided(2, 48);
    let centres = midpoints(&samples);
    let probes = thinned(knots_across.subdivided(1, 8), if is_along_u { 24 } else { 96 });
    let max_step = (knots.end() - knots.start()) / if quality.every_knot { MIN_DISPLAY_STEPS } else { 2.0 };

    let mut steps = vec![max_step; centres.len()];
    let [us, vs] = if is_along_u { [&centres, &probes] } else { [&probes, &centres] };
    let mut visited = 0;
    surface.for_each_jet(us, vs, |_, jet| {
        let step = &mut steps[if is_along_u { visited % us.len() } else { visited / us.len() }];
        if let Some(allowed) = allowed_step(jet, is_along_u, quality) {
            *step = step.min(allowed).max(max_step * 1e-6);
        }
        visited += 1;
    });
    grade(&centres, &mut steps, MAX_GROWTH);
    equidistribute(&samples, &steps, &required_lines(knots, quality))
}

/// The longest step of the parameter that keeps to the quality at one point. `None` at a pole.
fn allowed_step(jet: &SurfaceJet, is_along_u: bool, quality: Quality) -> Option<f64> {
    let forms = jet.forms()?;
    let (speed, bend) = if is_along_u { (forms.e.sqrt(), forms.l.abs()) } else { (forms.g.sqrt(), forms.n.abs()) };
    // A chord over a step h lies bend * h² / 8 from its arc.
    let by_distance = (8.0 * TOLERANCE_FRACTION * quality.tolerance / bend).sqrt();
    // A turn within a length well below the tolerance cannot be seen.
    let by_turn = (quality.max_turn_rad * speed / bend).max(0.25 * quality.tolerance / speed);
    Some(by_distance.min(by_turn).min(quality.longest / speed))
}

fn required_lines(knots: &Knots, quality: Quality) -> Vec<f64> {
    if quality.every_knot { knots.breaks() } else { [&[knots.start()][..], &knots.creases(), &[knots.end()]].concat() }
}

/// About `max_count` of the values at an even stride, and the last.
fn thinned(values: Vec<f64>, max_count: usize) -> Vec<f64> {
    let last = values[values.len() - 1];
    values.iter().copied().step_by(values.len().div_ceil(max_count)).chain([last]).collect()
}
