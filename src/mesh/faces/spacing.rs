//! Where to put the grid lines of one direction: close together where the surface bends.

use crate::geometry::spacing::{evenly_by, grade, middles};
use crate::geometry::{Knots, Surface, SurfaceJet};
use crate::mesh::quality::Quality;

/// The share of the tolerance that the bend along one direction may use.
const SHARE: f64 = 0.35;
/// How fast the step may grow, per unit of parameter.
const GROWTH: f64 = 0.5;
/// The least number of steps in a display mesh, over which colours are interpolated.
const DISPLAY_STEPS: f64 = 48.0;

/// Rising parameters along u (`direction` 0) or v (1), with the ends and every crease among them.
pub fn lines(surface: &Surface, direction: usize, quality: Quality) -> Vec<f64> {
    let [own, other] = if direction == 0 { [surface.u(), surface.v()] } else { [surface.v(), surface.u()] };
    let samples = own.subdivided(2, 48);
    let across = thinned(other.subdivided(1, 8), if direction == 0 { 24 } else { 96 });
    let longest = (own.end() - own.start()) / if quality.every_knot { DISPLAY_STEPS } else { 2.0 };
    let step = |jet: &SurfaceJet| {
        let forms = jet.forms()?;
        let (speed2, bend) = if direction == 0 { (forms.e, forms.l.abs()) } else { (forms.g, forms.n.abs()) };
        // A turn within a length below the tolerance cannot be seen.
        let by_turn = (quality.max_turn_rad * speed2.sqrt() / bend).max(0.25 * quality.tolerance / speed2.sqrt());
        Some((8.0 * SHARE * quality.tolerance / bend).sqrt().min(by_turn).min(quality.longest / speed2.sqrt()))
    };
    let middles = middles(&samples);
    let (mut steps, [us, vs], mut k) =
        (vec![longest; middles.len()], if direction == 0 { [&middles, &across] } else { [&across, &middles] }, 0);
    surface.for_each_jet(us, vs, |_, jet| {
        let own = &mut steps[if direction == 0 { k % us.len() } else { k / us.len() }];
        (*own, k) = (step(jet).map_or(*own, |step| own.min(step).max(longest * 1e-6)), k + 1);
    });
    grade(&middles, &mut steps, GROWTH);
    evenly_by(&samples, &steps, &stops(own, quality))
}

fn stops(knots: &Knots, quality: Quality) -> Vec<f64> {
    if quality.every_knot { knots.breaks() } else { [&[knots.start()][..], &knots.creases(), &[knots.end()]].concat() }
}

fn thinned(values: Vec<f64>, most: usize) -> Vec<f64> {
    let last = values[values.len() - 1];
    values.iter().copied().step_by(values.len().div_ceil(most)).chain([last]).collect()
}
