//! Carries a planned path onto a mandrel that is no body of revolution, and moves it sideways until it slips least.
//!
//! By the Jacobi equation, a sideways move w changes the geodesic curvature by w″ + K w, where K is the Gaussian
//! curvature. Each Gauss-Newton step is therefore one banded least-squares problem, which weighs the error in slippage
//! against the distance moved. The ends are held, so the circuit stays closed, which shooting could not guarantee.
//!
//! The result may still slip. That is measured afterward, and reported.

use super::equivalent_body::GirthMap;
use super::planning::{Meridian, Path};
use crate::geometry::{Heading, NormalEquations, TangentFrame, Uv, UvRate, WindingSurface, wrap_angle};
use crate::model::{Course, TapePoint};
use crate::parts::common::tape::MIN_CURVATURE_FRACTION;

/// An error of this size in the slippage coefficient costs as much as a move by a point's whole freedom.
const SLIPPAGE_SCALE: f64 = 0.03;
/// Every point may move by this fraction of the radius. That lets a hoop change its pitch on the corners, and run
/// straight over the flats.
const MIN_FREEDOM: f64 = 2e-3;
const MAX_ITERATIONS: usize = 8;
/// The factor on the cost of moving a point that must stay where it is.
const HELD_WEIGHT: f64 = 1e12;

/// A planned path at even steps of length, ready to be put on the mandrel at any angle round it.
pub struct SampledPath {
    /// The angle and the v of each point on the equivalent body.
    uvs: Vec<Uv>,
    /// The planned slippage coefficient at each point.
    slippages: Vec<f64>,
    /// How far each point may move sideways.
    freedoms: Vec<f64>,
    /// The normal curvature that a flat counts as having, so that its slippage is finite.
    min_curvature: f64,
    /// Whether pins hold each point, so that it neither moves nor needs friction.
    is_held: Vec<bool>,
}

impl SampledPath {
    /// Samples `path` every `step`. It may move by about `freedom` where it runs most nearly along the axis, and hardly
    /// at all where it turns round.
    pub fn new(meridian: &Meridian, path: &Path, step: f64, freedom: f64) -> Self {
        let course = path.course(meridian, 0.0);
        let count = (path.last().length / step).ceil().max(8.0);
        let max_cosine = path.0.iter().map(|point| point.heading.angle_rad.cos().abs()).fold(1e-9, f64::max);
        let mut sampled = Self {
            uvs: Vec::new(),
            slippages: Vec::new(),
            freedoms: Vec::new(),
            min_curvature: 0.0,
            is_held: vec![false; count as usize + 1],
        };
        for length in (0..=count as usize).map(|k| course.length() * k as f64 / count) {
            let uv = course.uv_at(length).0;
            let near = course.segment_at(length)[0];
            let normal_curvature = meridian.parallel(near.heading.uv.y).normal_curvature(near.heading.angle_rad.sin());
            sampled.uvs.push(uv);
            sampled.slippages.push(near.geodesic_curvature / normal_curvature.max(1e-6 / meridian.length()));
            let fraction = (near.heading.angle_rad.cos().abs() / max_cosine).powi(2).max(0.01);
            sampled.freedoms.push((freedom * fraction).max(MIN_FREEDOM * meridian.parallel(uv.y).radius));
            sampled.min_curvature += MIN_CURVATURE_FRACTION * normal_curvature / count;
        }
        sampled
    }

    /// Lets pins hold the path within `distance` of its turning circles, and for one point further.
    pub fn pinned(self, meridian: &Meridian, distance: f64) -> Self {
        let lengths: Vec<f64> = self.uvs.iter().map(|uv| meridian.length_at(uv.y)).collect();
        let [min, max] = [f64::min, f64::max].map(|pick| lengths.iter().copied().fold(lengths[0], pick));
        let is_near = |length: &f64| *length < min + distance || *length > max - distance;
        let is_held = |k: usize| lengths[k.saturating_sub(1)..lengths.len().min(k + 2)].iter().any(is_near);
        Self { is_held: (0..lengths.len()).map(is_held).collect(), ..self }
    }

    /// The course on `surface`, starting `rotation_rad` round the mandrel, that slips least.
    pub fn relaxed_course(&self, girth_map: &GirthMap, surface: &WindingSurface, rotation_rad: f64) -> Course {
        let mut uvs: Vec<Uv> =
            self.uvs.iter().map(|&uv| girth_map.to_mandrel(uv + UvRate::x() * rotation_rad)).collect();
        let mut moved = vec![0.0; uvs.len()];
        let range = [surface.v().start(), surface.v().end()];
        for _ in 0..MAX_ITERATIONS {
            let (course, frames) = course_through(surface, &uvs);
            let sideways_moves = self.sideways_moves(&course, &frames, &moved);
            let step = course.length() / uvs.len() as f64;
            let largest = sideways_moves.iter().map(|distance| distance.abs()).fold(0.0, f64::max);
            if !largest.is_finite() {
                break;
            }
            // The linearisation holds only for moves of a few steps.
            let damping = (4.0 * step / largest).min(1.0);
            for (k, point) in course.0.iter().enumerate() {
                let distance = sideways_moves[k] * damping;
                // The parameters are far from even round a corner, so a long move must be made in space.
                uvs[k] = surface.offset_parameters(
                    uvs[k],
                    &frames[k],
                    frames[k].sideways(point.heading.angle_rad) * distance,
                );
                uvs[k].y = uvs[k].y.clamp(range[0], range[1]);
                moved[k] += distance;
            }
            // The iteration has converged once no point moves by more than 0.2 % of a step.
            if largest < 2e-3 * step {
                break;
            }
        }
        let mut course = course_through(surface, &uvs).0;
        for (point, _) in course.0.iter_mut().zip(&self.is_held).filter(|(_, is_held)| **is_held) {
            point.geodesic_curvature = 0.0;
        }
        course
    }

    /// One Gauss-Newton step: the sideways move of each point, which has already `moved` so far from its plan.
    fn sideways_moves(&self, Course(points): &Course, frames: &[TangentFrame], moved: &[f64]) -> Vec<f64> {
        let last = points.len() - 1;
        let mut equations = NormalEquations::<f64>::new(points.len(), 3);
        for (k, distance) in moved.iter().enumerate() {
            // The first and the last segment stay, so that each circuit continues the one before.
            let is_held = k < 2 || k + 2 > last || self.is_held[k];
            equations.add(k, [1.0], -distance, if is_held { HELD_WEIGHT } else { 1.0 } / self.freedoms[k].powi(2));
        }
        for k in (1..last).filter(|&k| !self.is_held[k]) {
            let [before, after] = [points[k].length - points[k - 1].length, points[k + 1].length - points[k].length];
            let curvature = frames[k].normal_curvature(points[k].heading.angle_rad).max(0.0);
            let gaussian = frames[k].jet.forms().map_or(0.0, |forms| forms.principal_curvatures().iter().product());
            let jacobi_row = [
                2.0 / (before * (before + after)),
                gaussian - 2.0 / (before * after),
                2.0 / (after * (before + after)),
            ];
            // An error of curvature over the normal curvature is one of slippage. The floor keeps flats from
            // dominating.
            let weight = (SLIPPAGE_SCALE * (curvature + 5.0 * self.min_curvature)).powi(-2);
            equations.add(k - 1, jacobi_row, self.slippages[k] * curvature - points[k].geodesic_curvature, weight);
        }
        equations.solve()
    }
}

/// The course through `uvs`, and the tangent frame at each. Directions and geodesic curvature come from the chords on
/// either side of each point.
fn course_through(surface: &WindingSurface, uvs: &[Uv]) -> (Course, Vec<TangentFrame>) {
    let frames: Vec<TangentFrame> = uvs.iter().map(|&uv| surface.frame(uv)).collect();
    let last = uvs.len() - 1;
    let mut length = 0.0;
    let point = |k: usize| {
        let chords = [k.max(1), (k + 1).min(last)].map(|to| frames[to].jet.point - frames[to - 1].jet.point);
        let [before, after] = chords.map(|chord| chord.norm().max(1e-150));
        let [first, second] = chords.map(|chord| frames[k].angle_rad(chord));
        let turn = wrap_angle(second - first);
        length += if k > 0 { before } else { 0.0 };
        let heading = Heading { uv: uvs[k], angle_rad: first + turn * before / (before + after) };
        TapePoint::new(&frames[k], heading, length, 2.0 * turn / (before + after))
    };
    (Course((0..=last).map(point).collect()), frames)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parts::common::revolve;
    use crate::parts::wound::planning::fixtures::cone;

    #[test]
    fn a_wavy_path_on_a_cylinder_relaxes_to_the_planned_helix() {
        let meridian = cone([20.0, 20.0], 100.0);
        let WindingSurface::Revolved(curve) = &*meridian.surface else { unreachable!() };
        let tube = revolve(curve, crate::model::Axis::Z).unwrap();
        let wavy = |k: u32| {
            let fraction = f64::from(k) / 50.0;
            Uv::new(2.0 * fraction + 0.1 * (std::f64::consts::PI * fraction).sin().powi(4), 100.0 * fraction)
        };
        let sampled = SampledPath {
            uvs: (0..=50).map(wavy).collect(),
            slippages: vec![0.0; 51],
            freedoms: vec![50.0; 51],
            min_curvature: 1e-4,
            is_held: vec![false; 51],
        };
        let course = sampled.relaxed_course(&GirthMap::new(&tube), &WindingSurface::Tube(tube), 0.0);
        assert!(course.0.iter().all(|point| (point.heading.uv.x - point.heading.uv.y / 50.0).abs() < 2e-3));
    }
}
