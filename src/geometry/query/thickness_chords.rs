//! Thickness chords: straight lines across a blade from one side to the other, with how deep under the surface their
//! points lie. Their midpoints trace the camber line.

use crate::geometry::fit::chord_lengths;
use crate::geometry::nurbs::{Shape, Surface};
use crate::geometry::primitives::{Point, Vector};
use crate::geometry::solve::spacing::{cosine_spaced, look_up};

/// Depths are sampled at these fractions of the way from a side to the middle of a chord.
const DEPTH_FRACTIONS: [f64; 8] = [0.0, 0.03, 0.11, 0.24, 0.41, 0.6, 0.8, 1.0];
/// How firmly a chord is held at equal fractions of both sides. It matters round an edge, where any direction would be
/// as short as another.
const SHIFT_STIFFNESS: f64 = 0.3;

/// Where the leading and the trailing edge lie in u, on a surface whose u runs once round each section.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BladeEdges {
    /// The u at which the leading edge begins and ends. The two are equal unless the edge is blunt.
    pub leading: [f64; 2],
    /// The u at which the trailing edge begins and ends. The two are equal unless the edge is blunt.
    pub trailing: [f64; 2],
}

/// A straight line across a section of a blade, from side 0 to side 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ThicknessChord {
    /// The points at which the chord meets the two sides.
    pub ends: [Point; 2],
    /// The fraction of the chord at which it is equally deep under both sides.
    pub middle: f64,
    /// The distance from that middle to the surface, along the surface's normal.
    pub depth: f64,
    /// The distance from the middle to the surface within the section. It is more than `depth` where the section cuts
    /// the blade aslant.
    pub radius: f64,
    /// Half the blade's thickness here. It is `depth`, except within a round edge, where it is the depth of the edge's
    /// centre.
    pub half_thickness: f64,
    /// For each side, the depth at each of [`DEPTH_FRACTIONS`], as a fraction of `depth`.
    depth_profiles: [[f64; DEPTH_FRACTIONS.len()]; 2],
}

impl ThicknessChord {
    /// The point at this fraction of the way from side 0 to side 1.
    pub fn point(&self, fraction: f64) -> Point {
        self.ends[0].lerp(&self.ends[1], fraction)
    }

    /// The fraction of the chord at which it lies `depth` under `side`, or its middle if it is nowhere that deep.
    pub fn fraction(&self, side: usize, depth: f64) -> f64 {
        let step = if depth < self.depth {
            look_up(&self.depth_profiles[side], &DEPTH_FRACTIONS, depth / self.depth)
        } else {
            1.0
        };
        side as f64 + (self.middle - side as f64) * step
    }

    /// This chord with its two sides exchanged.
    pub fn reversed(self) -> Self {
        Self {
            ends: [self.ends[1], self.ends[0]],
            middle: 1.0 - self.middle,
            depth_profiles: [self.depth_profiles[1], self.depth_profiles[0]],
            ..self
        }
    }
}

/// One side of a section as a dense polyline, from the leading edge.
struct Side {
    shapes: Vec<Shape>,
    /// The length along the polyline to each of its points.
    lengths: Vec<f64>,
}

impl Side {
    fn length(&self) -> f64 {
        self.lengths[self.lengths.len() - 1]
    }

    /// The index of the segment that holds the point at this length along the side.
    fn segment(&self, along: f64) -> usize {
        self.lengths[1..self.lengths.len() - 1].partition_point(|&length| length <= along)
    }

    /// The point and the unit tangent at this length along the side. The segment is bent to suit the normals at its
    /// ends.
    fn at(&self, along: f64) -> (Point, Vector) {
        let i = self.segment(along);
        let (from, to) = (self.shapes[i], self.shapes[i + 1]);
        let segment = to.point - from.point;
        let fraction = (along - self.lengths[i]) / (self.lengths[i + 1] - self.lengths[i]).max(f64::MIN_POSITIVE);
        let bulge = from.normal.lerp(&to.normal, fraction)
            * (segment.dot(&(to.normal - from.normal)) * fraction * (1.0 - fraction) / 2.0);
        (from.point + segment * fraction + bulge, segment.try_normalize(0.0).unwrap_or_default())
    }

    /// How far `point` lies under this side: along the surface's normal, and within the section.
    ///
    /// The search walks downhill from segment `seed`, and leaves there the segment that it found.
    fn depths(&self, point: Point, seed: &mut usize) -> [f64; 2] {
        let projection = |i: usize| {
            let from = self.shapes[i].point;
            let segment = self.shapes[i + 1].point - self.shapes[i].point;
            let fraction =
                ((point - from).dot(&segment) / segment.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            ((from + segment * fraction - point).norm_squared(), fraction)
        };
        let mut best = projection(*seed);
        for step in [1, -1] {
            while let Some((next, candidate)) = seed
                .checked_add_signed(step)
                .filter(|&i| i + 1 < self.shapes.len())
                .map(|i| (i, projection(i)))
                .filter(|(_, candidate)| candidate.0 <= best.0)
            {
                (*seed, best) = (next, candidate);
            }
        }
        let normal = self.shapes[*seed]
            .normal
            .lerp(&self.shapes[*seed + 1].normal, best.1)
            .try_normalize(0.0)
            .unwrap_or_default();
        let offset = self.at(self.lengths[*seed] + (self.lengths[*seed + 1] - self.lengths[*seed]) * best.1).0 - point;
        [offset.dot(&normal).max(0.0), offset.norm()]
    }
}

/// A blade's surface, prepared for taking thickness chords across its section at any v.
pub struct CamberLine<'a> {
    surface: &'a Surface,
    /// For each side, the u of dense samples from the leading edge. Side 0 runs against u.
    us: [Vec<f64>; 2],
}

impl<'a> CamberLine<'a> {
    /// Prepares a surface whose u runs once round each section.
    pub fn new(surface: &'a Surface, edges: BladeEdges) -> Self {
        let start = surface.u().start();
        let period = surface.u().end() - surface.u().start();
        let side = |from: f64, to: f64| {
            // The samples stop just inside the side's ends, so that a corner gives this side's normal.
            let tolerance = 1e-10 * period;
            let length = (to - from).rem_euclid(period);
            let mut offsets: Vec<f64> = surface
                .u()
                .subdivided(3, 400)
                .iter()
                .map(|u| (u - from).rem_euclid(period))
                .filter(|offset| (1e3 * tolerance..length - 1e3 * tolerance).contains(offset))
                .chain([tolerance, length - tolerance])
                .collect();
            offsets.sort_by(f64::total_cmp);
            offsets.dedup_by(|a, b| *a - *b < tolerance);
            offsets.into_iter().map(|offset| start + (from + offset - start).rem_euclid(period)).collect::<Vec<f64>>()
        };
        let mut first = side(edges.trailing[1], edges.leading[0]);
        first.reverse();
        Self { surface, us: [first, side(edges.leading[1], edges.trailing[0])] }
    }

    fn side_curves(&self, v: f64) -> [Side; 2] {
        self.us.each_ref().map(|us| {
            let shapes = self.surface.shapes(us, &[v]);
            Side { lengths: chord_lengths(&shapes.iter().map(|shape| shape.point).collect::<Vec<_>>()), shapes }
        })
    }

    /// Dense points of each side of the section at `v`, from the leading edge.
    pub fn sides(&self, v: f64) -> [Vec<Point>; 2] {
        self.side_curves(v).map(|side| side.shapes.iter().map(|shape| shape.point).collect())
    }

    /// The side that is longer over the whole span, which is the suction side. On a symmetric blade it is side 0.
    pub fn longer_side(&self) -> usize {
        let lengths = cosine_spaced(8, 0.0)
            .into_iter()
            .map(|fraction| self.side_curves(self.surface.v().at_fraction(fraction)).map(|side| side.length()));
        usize::from(lengths.map(|[first, second]| second - first * (1.0 + 1e-6)).sum::<f64>() > 0.0)
    }

    /// The thickness chords of the section at `v`, at about these `fractions` of each side's length.
    ///
    /// The fractions must increase from 0 to 1. Each chord's ends slide in opposite directions to shorten it, but keep
    /// their order along the sides, so no two chords cross.
    pub fn chords(&self, v: f64, fractions: &[f64]) -> Vec<ThicknessChord> {
        let side_curves = self.side_curves(v);
        let lengths_at =
            |i: usize, shift: f64| [0, 1].map(|side| fractions[i] * side_curves[side].length() + [shift, -shift][side]);
        let last = fractions.len() - 1;
        let shortest = side_curves[0].length().min(side_curves[1].length());
        let mut shifts = vec![0.0; fractions.len()];
        // The shortest chord meets both sides at equal angles. Each round is a damped step toward that, smoothed along
        // the section.
        for _ in 0..6 {
            let shortened = |i: usize| {
                let [(a, first), (b, second)] = [0, 1].map(|side| side_curves[side].at(lengths_at(i, shifts[i])[side]));
                shifts[i]
                    - ((a - b).dot(&(first + second)) + SHIFT_STIFFNESS * shifts[i])
                        / ((first + second).norm_squared() + 4.0 * SHIFT_STIFFNESS)
            };
            let moved: Vec<f64> = (0..=last).map(shortened).collect();
            (1..last).for_each(|i| shifts[i] = (moved[i - 1] + 2.0 * moved[i] + moved[i + 1]) / 4.0);
            for (i, before) in (1..last).map(|i| (i, i - 1)).chain((1..last).rev().map(|i| (i, i + 1))) {
                let max_change = 0.6 * (fractions[i] - fractions[before]).abs() * shortest;
                shifts[i] = shifts[i].clamp(shifts[before] - max_change, shifts[before] + max_change);
            }
        }
        let mut chords: Vec<ThicknessChord> =
            (0..=last).map(|i| chord(&side_curves, lengths_at(i, shifts[i]))).collect();
        // Within a round edge, the circle on a chord lies inside the circle of the edge itself.
        let balls: Vec<(Point, f64, f64)> =
            chords.iter().map(|chord| (chord.point(chord.middle), chord.radius, chord.depth)).collect();
        for (chord, (centre, radius, _)) in chords.iter_mut().zip(&balls) {
            let holding = balls.iter().filter(|(other, larger, _)| (other - centre).norm() + radius <= 1.02 * larger);
            chord.half_thickness = holding.map(|(.., depth)| *depth).fold(chord.depth, f64::max);
        }
        chords
    }
}

/// The chord between the points at these lengths along the two sides.
fn chord(side_curves: &[Side; 2], lengths: [f64; 2]) -> ThicknessChord {
    let ends = [0, 1].map(|side| side_curves[side].at(lengths[side]).0);
    let width = (ends[1] - ends[0]).norm().max(f64::MIN_POSITIVE);
    let mut seeds = [0, 1].map(|side| side_curves[side].segment(lengths[side]));
    let mut depths =
        |side: usize, fraction: f64| side_curves[side].depths(ends[0].lerp(&ends[1], fraction), &mut seeds[side]);
    let mut middle = 0.5;
    for _ in 0..3 {
        middle = (middle + (depths(1, middle)[0] - depths(0, middle)[0]) / (2.0 * width)).clamp(0.3, 0.7);
    }
    let [first, second] = [0, 1].map(|side| depths(side, middle));
    let depth_profiles = [0, 1].map(|side| {
        let mut profile = DEPTH_FRACTIONS;
        for k in (1..DEPTH_FRACTIONS.len() - 1).rev() {
            let relative_depth =
                depths(side, side as f64 + (middle - side as f64) * DEPTH_FRACTIONS[k])[0] / [first, second][side][0];
            profile[k] = relative_depth.min(profile[k + 1] - 1e-6).max(1e-3 * DEPTH_FRACTIONS[k]);
        }
        profile
    });
    let [depth, radius] = [0, 1].map(|k| (first[k] + second[k]) / 2.0);
    ThicknessChord { ends, middle, depth, radius, half_thickness: depth, depth_profiles }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, steps_of, surface_of};
    use std::f64::consts::TAU;

    #[test]
    fn a_symmetric_section_has_chords_square_to_its_axis() {
        let surface = surface_of(48, |u, v| Point::new(5.0 * (TAU * u).cos(), 0.5 * (TAU * u).sin(), v));
        let camber_line = CamberLine::new(&surface, BladeEdges { leading: [0.5; 2], trailing: [1.0, 0.0] });
        let chords = camber_line.chords(0.5, &steps_of(10).collect::<Vec<_>>());
        chords.iter().for_each(|chord| assert_near(chord.point(chord.middle).y, 0.0, 1e-6));
        assert_near(chords[5].depth, 0.5, 1e-4);
        assert_near(chords[5].fraction(1, 0.25), 0.75, 1e-3);
    }
}
