//! Section curves laid flat, with a comb whose teeth show their curvature.

use nalgebra::{Isometry2, Point2, Vector2};

use crate::analysis::{CutSurface, SectionCurve, SectionPoint};
use crate::figure::canvas::Position;
use crate::geometry::{Point, polygon};

/// The longest tooth at a gain of one, as a share of the chord.
const LONGEST: f64 = 0.09;
/// Teeth stand this far apart along the curve, as a share of the chord, or closer where it turns.
const PITCH: f64 = 0.008;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tooth {
    pub root: Position,
    /// Outside the material where the curve is convex.
    pub tip: Position,
    pub curvature: f64,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Comb {
    pub outlines: Vec<Vec<Position>>,
    pub teeth: Vec<Tooth>,
    /// The lines through the tips.
    pub envelopes: Vec<Vec<Position>>,
}

impl Comb {
    /// Teeth grow in proportion to the curvature of the sides, and level off for edges, which bend a hundred times more.
    /// With `is_levelled` the chord lies along the first axis, from the origin.
    pub fn new(curves: &[SectionCurve], level: &CutSurface, gain: f64, is_levelled: bool) -> Self {
        let flat = |at: &SectionPoint| Point2::from(level.flat(at.point));
        let all: Vec<Point> =
            curves.iter().flat_map(|curve| &curve.points).map(|at| flat(at).coords.push(0.0).into()).collect();
        if all.is_empty() {
            return Self::default();
        }
        let (chord, levelled) = levelling(&all);
        let placed = if is_levelled { levelled } else { Isometry2::identity() };
        let knee = 3.0 * usual_curvature(curves).max(0.05 / chord);
        let mut comb = Self::default();
        for curve in curves {
            let round = || curve.points.iter().chain(curve.points.first().filter(|_| curve.is_closed));
            comb.outlines.push(round().map(|at| (placed * flat(at)).into()).collect());
            let tooth = |at: &SectionPoint| {
                let (curvature, root) = (at.curvature?, placed * flat(at));
                let outward = placed * Vector2::from(level.flat_axes(at.point).map(|way| way.dot(&at.outward)));
                let length = gain * LONGEST * chord * curvature / curvature.hypot(knee);
                Some(Tooth { root: root.into(), tip: (root + outward * length).into(), curvature })
            };
            for run in round().map(tooth).collect::<Vec<_>>().split(Option::is_none) {
                let run: Vec<Tooth> = run.iter().flatten().copied().collect();
                comb.envelopes.push(run.iter().map(|tooth| tooth.tip).collect());
                comb.teeth.extend(spaced(&run, PITCH * chord));
            }
        }
        comb
    }

    pub fn nearest(&self, position: Position) -> Option<Tooth> {
        self.teeth.iter().copied().min_by(|a, b| distance(a.root, position).total_cmp(&distance(b.root, position)))
    }
}

/// The chord of some points in the plane z = 0, and the motion that lays it along the first axis, from the origin.
pub fn levelling(points: &[Point]) -> (f64, Isometry2<f64>) {
    let mut ends = polygon::farthest_pair(points).map(|end| end.xy());
    ends.sort_by(|a, b| a.x.total_cmp(&b.x));
    let chord = ends[1] - ends[0];
    (chord.norm(), Isometry2::new(ends[0].coords, chord.y.atan2(chord.x)).inverse())
}

fn distance(a: Position, b: Position) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The size of curvature that three quarters of the length stay below.
fn usual_curvature(curves: &[SectionCurve]) -> f64 {
    let links = curves.iter().flat_map(|curve| curve.points.windows(2));
    let mut samples: Vec<(f64, f64)> =
        links.filter_map(|link| Some((link[0].curvature?.abs(), (link[1].point - link[0].point).norm()))).collect();
    samples.sort_by(|a, b| a.0.total_cmp(&b.0));
    crate::figure::legend::percentile(&samples, 0.75)
}

/// Teeth between the given ones, evenly spaced by how far root and tip move.
fn spaced(run: &[Tooth], pitch: f64) -> Vec<Tooth> {
    let (mut teeth, mut next) = (Vec::new(), 0.0);
    for pair in run.windows(2) {
        let [a, b] = [pair[0], pair[1]];
        let step = distance(a.root, b.root).max(0.5 * distance(a.tip, b.tip));
        while next < step {
            let mix = |from: f64, to: f64| from + (to - from) * next / step;
            teeth.push(Tooth {
                root: [0, 1].map(|k| mix(a.root[k], b.root[k])),
                tip: [0, 1].map(|k| mix(a.tip[k], b.tip[k])),
                curvature: mix(a.curvature, b.curvature),
            });
            next += pitch;
        }
        next -= step;
    }
    teeth
}
