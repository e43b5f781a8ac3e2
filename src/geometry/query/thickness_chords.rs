//! Straight rungs across a blade from one side to the other, and how deep under the surface their points lie.

use crate::geometry::fit::chord_lengths;
use crate::geometry::nurbs::{Shape, Surface};
use crate::geometry::primitives::{Point, Vector};
use crate::geometry::solve::spacing::{crowded, look_up};

/// Depths are taken at these shares of the way from a side to the middle.
const STEPS: [f64; 8] = [0.0, 0.03, 0.11, 0.24, 0.41, 0.6, 0.8, 1.0];
/// Holds a rung where it is round an edge, at which any direction would do.
const STEADY: f64 = 0.3;

/// The u at which each edge of a blade begins and ends. The two are one unless the edge is blunt.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BladeEdges {
    pub leading: [f64; 2],
    pub trailing: [f64; 2],
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ThicknessChord {
    pub ends: [Point; 2],
    /// The share of the way at which it is equally far from both sides.
    pub middle: f64,
    /// The distance from there to the surface.
    pub depth: f64,
    /// The same within the section, which is more where that cuts the blade aslant.
    pub radius: f64,
    /// The depth; or, within a round edge, that of its centre.
    pub half_thickness: f64,
    /// From each side, at [`STEPS`], as shares of the depth.
    climbs: [[f64; STEPS.len()]; 2],
}

impl ThicknessChord {
    pub fn point(&self, fraction: f64) -> Point {
        self.ends[0].lerp(&self.ends[1], fraction)
    }

    /// The share of the way at which it lies `depth` under a side, or its middle if it never does.
    pub fn fraction(&self, side: usize, depth: f64) -> f64 {
        let step = if depth < self.depth { look_up(&self.climbs[side], &STEPS, depth / self.depth) } else { 1.0 };
        side as f64 + (self.middle - side as f64) * step
    }

    pub fn reversed(self) -> Self {
        Self {
            ends: [self.ends[1], self.ends[0]],
            middle: 1.0 - self.middle,
            climbs: [self.climbs[1], self.climbs[0]],
            ..self
        }
    }
}

/// One side of a section as a close polyline, from the leading edge.
struct Flank {
    shapes: Vec<Shape>,
    lengths: Vec<f64>,
}

impl Flank {
    fn length(&self) -> f64 {
        self.lengths[self.lengths.len() - 1]
    }

    fn link(&self, along: f64) -> usize {
        self.lengths[1..self.lengths.len() - 1].partition_point(|&known| known <= along)
    }

    /// With the unit tangent. The link is bent to the normals at its ends.
    fn at(&self, along: f64) -> (Point, Vector) {
        let i = self.link(along);
        let (from, to) = (self.shapes[i], self.shapes[i + 1]);
        let (link, fraction) = (
            to.point - from.point,
            (along - self.lengths[i]) / (self.lengths[i + 1] - self.lengths[i]).max(f64::MIN_POSITIVE),
        );
        let bulge = from.normal.lerp(&to.normal, fraction)
            * (link.dot(&(to.normal - from.normal)) * fraction * (1.0 - fraction) / 2.0);
        (from.point + link * fraction + bulge, link.try_normalize(0.0).unwrap_or_default())
    }

    /// How far under it a point lies: along the normal, and within the section. The search starts at link `seed`.
    fn depths(&self, point: Point, seed: &mut usize) -> [f64; 2] {
        let foot = |i: usize| {
            let (from, link) = (self.shapes[i].point, self.shapes[i + 1].point - self.shapes[i].point);
            let fraction = ((point - from).dot(&link) / link.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            ((from + link * fraction - point).norm_squared(), fraction)
        };
        let mut best = foot(*seed);
        for step in [1, -1] {
            while let Some((next, own)) = seed
                .checked_add_signed(step)
                .filter(|&i| i + 1 < self.shapes.len())
                .map(|i| (i, foot(i)))
                .filter(|(_, own)| own.0 <= best.0)
            {
                (*seed, best) = (next, own);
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

/// A blade's surface, prepared for taking rungs at any v.
pub struct CamberLine<'a> {
    surface: &'a Surface,
    /// From the leading edge. Side 0 runs against u.
    us: [Vec<f64>; 2],
}

impl<'a> CamberLine<'a> {
    pub fn new(surface: &'a Surface, edges: BladeEdges) -> Self {
        let (start, period) = (surface.u().start(), surface.u().end() - surface.u().start());
        let side = |from: f64, to: f64| {
            // Just inside its ends, so that a corner gives this side's normal.
            let (tolerance, length) = (1e-10 * period, (to - from).rem_euclid(period));
            let mut offsets: Vec<f64> = surface
                .u()
                .subdivided(3, 400)
                .iter()
                .map(|u| (u - from).rem_euclid(period))
                .filter(|own| (1e3 * tolerance..length - 1e3 * tolerance).contains(own))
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

    fn flanks(&self, v: f64) -> [Flank; 2] {
        self.us.each_ref().map(|us| {
            let shapes = self.surface.shapes(us, &[v]);
            Flank { lengths: chord_lengths(&shapes.iter().map(|shape| shape.point).collect::<Vec<_>>()), shapes }
        })
    }

    /// Each side of a section, from the leading edge.
    pub fn sides(&self, v: f64) -> [Vec<Point>; 2] {
        self.flanks(v).map(|flank| flank.shapes.iter().map(|shape| shape.point).collect())
    }

    /// The one that is longer, over the whole span. That is the suction side.
    pub fn longer_side(&self) -> usize {
        let lengths = crowded(8, 0.0)
            .into_iter()
            .map(|fraction| self.flanks(self.surface.v().at_fraction(fraction)).map(|flank| flank.length()));
        usize::from(lengths.map(|[first, second]| second - first * (1.0 + 1e-6)).sum::<f64>() > 0.0)
    }

    /// About at `shares` of each side's length, which rise from 0 to 1. Their ends keep their order, so none cross.
    pub fn chords(&self, v: f64, fractions: &[f64]) -> Vec<ThicknessChord> {
        let flanks = self.flanks(v);
        let place =
            |i: usize, shift: f64| [0, 1].map(|side| fractions[i] * flanks[side].length() + [shift, -shift][side]);
        let (last, shortest) = (fractions.len() - 1, flanks[0].length().min(flanks[1].length()));
        let mut shifts = vec![0.0; fractions.len()];
        // The shortest rung meets both sides at equal angles.
        for _ in 0..6 {
            let shortened = |i: usize| {
                let [(a, first), (b, second)] = [0, 1].map(|side| flanks[side].at(place(i, shifts[i])[side]));
                shifts[i]
                    - ((a - b).dot(&(first + second)) + STEADY * shifts[i])
                        / ((first + second).norm_squared() + 4.0 * STEADY)
            };
            let moved: Vec<f64> = (0..=last).map(shortened).collect();
            (1..last).for_each(|i| shifts[i] = (moved[i - 1] + 2.0 * moved[i] + moved[i + 1]) / 4.0);
            for (i, before) in (1..last).map(|i| (i, i - 1)).chain((1..last).rev().map(|i| (i, i + 1))) {
                let most = 0.6 * (fractions[i] - fractions[before]).abs() * shortest;
                shifts[i] = shifts[i].clamp(shifts[before] - most, shifts[before] + most);
            }
        }
        let mut chords: Vec<ThicknessChord> = (0..=last).map(|i| chord(&flanks, place(i, shifts[i]))).collect();
        let balls: Vec<(Point, f64, f64)> =
            chords.iter().map(|chord| (chord.point(chord.middle), chord.radius, chord.depth)).collect();
        for (chord, (centre, radius, _)) in chords.iter_mut().zip(&balls) {
            let holding = balls.iter().filter(|(other, larger, _)| (other - centre).norm() + radius <= 1.02 * larger);
            chord.half_thickness = holding.map(|(.., depth)| *depth).fold(chord.depth, f64::max);
        }
        chords
    }
}

fn chord(flanks: &[Flank; 2], places: [f64; 2]) -> ThicknessChord {
    let ends = [0, 1].map(|side| flanks[side].at(places[side]).0);
    let (width, mut seeds) =
        ((ends[1] - ends[0]).norm().max(f64::MIN_POSITIVE), [0, 1].map(|side| flanks[side].link(places[side])));
    let mut depths =
        |side: usize, fraction: f64| flanks[side].depths(ends[0].lerp(&ends[1], fraction), &mut seeds[side]);
    let mut middle = 0.5;
    for _ in 0..3 {
        middle = (middle + (depths(1, middle)[0] - depths(0, middle)[0]) / (2.0 * width)).clamp(0.3, 0.7);
    }
    let [first, second] = [0, 1].map(|side| depths(side, middle));
    let climbs = [0, 1].map(|side| {
        let mut climb = STEPS;
        for k in (1..STEPS.len() - 1).rev() {
            let own = depths(side, side as f64 + (middle - side as f64) * STEPS[k])[0] / [first, second][side][0];
            climb[k] = own.min(climb[k + 1] - 1e-6).max(1e-3 * STEPS[k]);
        }
        climb
    });
    let [depth, radius] = [0, 1].map(|k| (first[k] + second[k]) / 2.0);
    ThicknessChord { ends, middle, depth, radius, half_thickness: depth, climbs }
}
