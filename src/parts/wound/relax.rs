//! A planned path carried onto a mandrel that is no body of revolution, and moved sideways until it slips least.
//!
//! A move w changes the geodesic curvature by w″ + K w, with K Gauss's curvature. So each step of Gauss and Newton is
//! one banded solve, and the circuit stays closed throughout, which shooting could not promise.

use rayon::prelude::*;

use super::equivalent_body::Chart;
use super::meridian::Profile;
use super::pass::{Node, Path};
use crate::geometry::{Heading, TangentFrame, Uv, UvRate, Vector, WindingSurface, solve_banded};
use crate::model::{Course, TapePoint};
use crate::parts::common::stability::FLAT;

/// A slippage this far from the planned one is as bad as a move by the whole freedom.
const BAD_SLIPPAGE: f64 = 0.03;
/// In radii. It lets a hoop change its pitch on the corners, and run straight over the flats.
const MIN_FREEDOM: f64 = 2e-3;
const ROUNDS: usize = 8;

/// A path at even steps, ready to be carried over at any angle round the body.
pub struct Draft {
    places: Vec<Uv>,
    slippages: Vec<f64>,
    /// How far each place may move.
    freedoms: Vec<f64>,
    least_press: f64,
    /// Where pins hold it, so that it neither moves nor needs friction.
    is_held: Vec<bool>,
}

impl Draft {
    /// It may move by about `freedom` where it runs most nearly along the axis, and hardly at all where it turns.
    pub fn new(profile: &Profile, path: &Path, step: f64, freedom: f64) -> Self {
        let (course, count) = (planned(profile, path, 0.0), (path.last().length / step).ceil().max(8.0));
        let freest = path.0.iter().map(|node| node.heading.angle_rad.cos().abs()).fold(1e-9, f64::max);
        let mut draft = Self {
            places: Vec::new(),
            slippages: Vec::new(),
            freedoms: Vec::new(),
            least_press: 0.0,
            is_held: vec![false; count as usize + 1],
        };
        for length in (0..=count as usize).map(|k| course.length() * k as f64 / count) {
            let (uv, near) = (course.place(length).0, course.span(length)[0]);
            let press = profile.ring(near.heading.uv.y).press(near.heading.angle_rad.sin());
            draft.places.push(uv);
            draft.slippages.push(near.geodesic_curvature / press.max(1e-6 / profile.length()));
            let fraction = (near.heading.angle_rad.cos().abs() / freest).powi(2).max(0.01);
            draft.freedoms.push((freedom * fraction).max(MIN_FREEDOM * profile.ring(uv.y).radius));
            draft.least_press += FLAT * press / count;
        }
        draft
    }

    /// Pins hold it within `reach` of its turning circles, and one place further.
    pub fn pinned(self, profile: &Profile, reach: f64) -> Self {
        let lengths: Vec<f64> = self.places.iter().map(|uv| profile.length_at(uv.y)).collect();
        let [least, most] = [f64::min, f64::max].map(|pick| lengths.iter().copied().fold(lengths[0], pick));
        let is_near = |length: &f64| *length < least + reach || *length > most - reach;
        let is_held = |k: usize| lengths[k.saturating_sub(1)..lengths.len().min(k + 2)].iter().any(is_near);
        Self { is_held: (0..lengths.len()).map(is_held).collect(), ..self }
    }

    pub fn course(&self, chart: &Chart, ground: &WindingSurface, turned_rad: f64) -> Course {
        let mut places: Vec<Uv> = self.places.iter().map(|&uv| chart.place(uv + UvRate::x() * turned_rad)).collect();
        let mut moved = vec![0.0; places.len()];
        let range = [ground.v().start(), ground.v().end()];
        for _ in 0..ROUNDS {
            let (course, footings) = measured(ground, &places);
            let moves = self.moves(&course, &footings, &moved);
            let step = course.length() / places.len() as f64;
            let most = moves.iter().map(|own| own.abs()).fold(0.0, f64::max);
            for (k, point) in course.0.iter().enumerate().filter(|_| most.is_finite()) {
                // The parameters are far from even round a corner, so a long move must be made in space.
                let own = moves[k] * (4.0 * step / most).min(1.0);
                places[k] = ground.beside(places[k], &footings[k], footings[k].sideways(point.heading.angle_rad) * own);
                (places[k].y, moved[k]) = (places[k].y.clamp(range[0], range[1]), moved[k] + own);
            }
            if most < 2e-3 * step {
                break;
            }
        }
        let mut course = measured(ground, &places).0;
        course
            .0
            .iter_mut()
            .zip(&self.is_held)
            .filter(|(_, is_held)| **is_held)
            .for_each(|(point, _)| point.geodesic_curvature = 0.0);
        course
    }

    fn moves(&self, Course(points): &Course, footings: &[TangentFrame], moved: &[f64]) -> Vec<f64> {
        let last = points.len() - 1;
        let (mut rows, mut sums) = (vec![[0.0; 4]; points.len()], vec![Vector::zeros(); points.len()]);
        for k in 0..=last {
            // The first and last link stay, so that each circuit goes on from the one before.
            let weight = if k < 2 || k + 2 > last || self.is_held[k] { 1e12 } else { 1.0 } / self.freedoms[k].powi(2);
            rows[k][0] += weight;
            sums[k].x -= weight * moved[k];
        }
        for k in (1..last).filter(|&k| !self.is_held[k]) {
            let [before, after] = [points[k].length - points[k - 1].length, points[k + 1].length - points[k].length];
            let press = footings[k].normal_curvature(points[k].heading.angle_rad).max(0.0);
            let gaussian = footings[k].jet.forms().map_or(0.0, |forms| forms.principal_curvatures().iter().product());
            let factors = [
                2.0 / (before * (before + after)),
                gaussian - 2.0 / (before * after),
                2.0 / (after * (before + after)),
            ];
            let weight = (BAD_SLIPPAGE * (press + 5.0 * self.least_press)).powi(-2);
            for a in 0..3 {
                sums[k - 1 + a].x += weight * factors[a] * (self.slippages[k] * press - points[k].geodesic_curvature);
                (a..3).for_each(|b| rows[k - 1 + a][b - a] += weight * factors[a] * factors[b]);
            }
        }
        solve_banded(rows, sums).into_iter().map(|own| own.x).collect()
    }
}

/// A path as it is, on its body of revolution, so far round.
pub fn planned(profile: &Profile, path: &Path, turned_rad: f64) -> Course {
    let point = |node: &Node| {
        let heading = Heading { uv: node.heading.uv + UvRate::x() * turned_rad, ..node.heading };
        TapePoint::new(&profile.ground.frame(heading.uv), heading, node.length, node.bend)
    };
    Course(path.0.par_iter().with_min_len(512).map(point).collect())
}

/// The course through places, with its directions and geodesic curvature from the chords on either side.
fn measured(ground: &WindingSurface, places: &[Uv]) -> (Course, Vec<TangentFrame>) {
    let footings: Vec<TangentFrame> = places.iter().map(|&uv| ground.frame(uv)).collect();
    let (last, mut length) = (places.len() - 1, 0.0);
    let point = |k: usize| {
        let chords = [k.max(1), (k + 1).min(last)].map(|to| footings[to].jet.point - footings[to - 1].jet.point);
        let ([before, after], [first, second]) =
            (chords.map(|chord| chord.norm().max(1e-150)), chords.map(|chord| footings[k].angle_rad(chord)));
        let turn = crate::geometry::wrap_angle(second - first);
        length += if k > 0 { before } else { 0.0 };
        let heading = Heading { uv: places[k], angle_rad: first + turn * before / (before + after) };
        TapePoint::new(&footings[k], heading, length, 2.0 * turn / (before + after))
    };
    (Course((0..=last).map(point).collect()), footings)
}
