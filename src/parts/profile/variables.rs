//! The numbers that an optimiser moves. Within their bounds, every side is tangent to the circles and has no more
//! inflections than it is allowed, since a spline has no more than its control polygon.

use nalgebra::Complex;

use super::candidate::{Draft, Given, STEEPEST_RAD, convex_cubic, heading};
use super::input::{Anchor, mirrored};
use crate::geometry::{Curve, Point, Vector};
use crate::model::ProfileCurves;

/// Of the tangents, at the inner control points of a convex cubic.
const SHARES: [f64; 2] = [1e-3, 0.999];
/// Of a link of a control polygon, in chords.
const SHORTEST: f64 = 1e-4;

#[derive(Debug, Clone, Copy)]
pub struct Variable {
    pub value: f64,
    pub bounds: [f64; 2],
    /// The side and the inner control point, if it is a turn there.
    pub turn: Option<(usize, usize)>,
}

#[derive(Debug, Clone, Copy)]
enum Polygon {
    /// Two shares along the tangents.
    ConvexCubic,
    /// The logarithm of each link's length, and the turn at each inner point. The links between the first inner point
    /// and the pivot are turned and scaled to close the polygon, which takes two turns and a length.
    Chain { pivot: usize },
}

pub struct Chart {
    pub draft: Draft,
    allowed: Vec<usize>,
    polygons: Vec<Polygon>,
    pub variables: Vec<Variable>,
}

pub fn changes(bends: &[f64]) -> usize {
    usize::from(bends[0] < 0.0) + bends.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

impl Chart {
    /// `allowed` holds the most inflections of each side.
    pub fn at(draft: Draft, given: &Given, allowed: &[usize]) -> Self {
        let (edges, side_count) = (draft.edges, draft.curves.sides.len());
        let is_symmetric = side_count == 1;
        let mut chart = Self { draft, allowed: allowed.to_vec(), polygons: Vec::new(), variables: Vec::new() };
        for (edge, radius) in edges.iter().zip(given.radii) {
            let is_blunt = matches!(edge.anchor, Anchor::Blunt(_));
            chart.add(edge.radius, (radius.is_none() && !is_blunt).then_some([0.0, 0.45]));
            chart.add(edge.x, (edge.anchor == Anchor::Free).then_some([-0.01, 0.01]));
            chart.add(edge.y[0], (!is_symmetric).then_some([-1.0, 1.0]));
            chart.add(edge.y[1], is_blunt.then_some([-1.0, 1.0]));
        }
        for side in 0..side_count {
            let headings = chart.draft.headings_rad(side);
            for (angle, given) in [headings[0], -headings[headings.len() - 1]].into_iter().zip(given.angles_rad) {
                chart.add(given.unwrap_or(angle), given.is_none().then_some([-STEEPEST_RAD, STEEPEST_RAD]));
            }
            let polygon = chart.add_polygon(side, &headings);
            chart.polygons.push(polygon);
        }
        chart
    }

    /// One with no bounds is fixed.
    fn add(&mut self, value: f64, bounds: Option<[f64; 2]>) {
        let [low, high] = bounds.unwrap_or([value; 2]);
        self.variables.push(Variable { value: value.clamp(low, high), bounds: [low, high], turn: None });
    }

    fn add_polygon(&mut self, side: usize, headings: &[f64]) -> Polygon {
        let control = self.draft.curves.sides[side].control();
        let lengths: Vec<f64> = control.windows(2).map(|link| (link[1] - link[0]).norm()).collect();
        let turns: Vec<f64> = headings.windows(2).map(|pair| pair[0] - pair[1]).collect();
        if let ([first, middle, last], 0) = (&lengths[..], self.allowed[side]) {
            // By the law of sines, in the triangle of the inner two points and the crossing.
            let [ahead, behind] = [turns[1], turns[0]].map(|turn| middle * turn.sin() / (turns[0] + turns[1]).sin());
            self.add(first / (first + ahead), Some(SHARES));
            self.add(behind / (behind + last), Some(SHARES));
            return Polygon::ConvexCubic;
        }
        let hold = |&point: &usize| turns[point - 1].abs() * (control[point].x - control[1].x).abs();
        let pivot = (2..control.len() - 1).max_by(|a, b| hold(a).total_cmp(&hold(b))).unwrap_or(2);
        for (link, length) in lengths.iter().enumerate() {
            self.add(length.ln(), (link + 1 != pivot).then_some([SHORTEST.min(*length).ln(), 0.5]));
        }
        for (k, &turn) in turns.iter().enumerate() {
            let bend = self.draft.bends[side][k];
            let is_free = k != 0 && k + 1 != pivot;
            self.add(turn, is_free.then_some([(2.0 * bend).min(0.0), (2.0 * bend).max(0.0)]));
            self.variables.last_mut().into_iter().for_each(|own| own.turn = is_free.then_some((side, k)));
        }
        Polygon::Chain { pivot }
    }

    pub fn values(&self) -> Vec<f64> {
        self.variables.iter().map(|variable| variable.value).collect()
    }

    /// `None` where the values, though within bounds, give no side that is allowed.
    pub fn draft(&self, values: &[f64]) -> Option<Draft> {
        let (of_edges, mut rest) = values.split_at(8);
        let (mut edges, mut bends) = (self.draft.edges, self.draft.bends.clone());
        for (edge, own) in edges.iter_mut().zip(of_edges.chunks(4)) {
            (edge.radius, edge.x, edge.y) = (own[0], own[1], [own[2], own[3]]);
        }
        let circles = [0, 1].map(|end| edges[end].circle(end, rest[end]));
        let mut sides = Vec::new();
        for (side, (curve, polygon)) in self.draft.curves.sides.iter().zip(&self.polygons).enumerate() {
            let (angles, links) = ([rest[0], rest[1]], curve.control().len() - 1);
            let ends = [0, 1].map(|end| edges[end].touch(end, side, angles[end]));
            let (control, used) = match *polygon {
                Polygon::ConvexCubic => (convex_cubic(ends, angles, [rest[2], rest[3]])?, 4),
                Polygon::Chain { pivot } => {
                    let control = chain(ends, angles, &rest[2..2 + links], &rest[2 + links..1 + 2 * links], pivot);
                    for point in [1, pivot] {
                        let turn =
                            (control[point + 1] - control[point]).cross(&(control[point] - control[point - 1])).z;
                        bends[side][point - 1] = turn.signum();
                    }
                    let runs_on = control.windows(2).all(|link| link[1].x > link[0].x);
                    (runs_on && changes(&bends[side]) <= self.allowed[side]).then_some((control, 1 + 2 * links))?
                }
            };
            rest = &rest[used..];
            sides.push(
                Curve::new(curve.knots().clone(), control.into_iter().map(|point| mirrored(point, side)).collect())
                    .ok()?,
            );
        }
        Some(Draft { edges, curves: ProfileCurves { sides, circles }, bends })
    }
}

fn chain([first, last]: [Point; 2], angles: [f64; 2], logarithms: &[f64], turns: &[f64], pivot: usize) -> Vec<Point> {
    let links = logarithms.len();
    let mut control = vec![last; links + 1];
    (control[0], control[1]) = (first, first + heading(angles[0]) * logarithms[0].exp());
    let mut way = -angles[1];
    for link in (pivot..links).rev() {
        control[link] = control[link + 1] - heading(way) * logarithms[link].exp();
        way += turns[link - 1];
    }
    let (mut reached, mut way) = (vec![Complex::new(0.0, 0.0)], 0.0);
    for link in 1..pivot {
        let step = heading(way) * logarithms[link].exp();
        reached.push(reached[link - 1] + Complex::new(step.x, step.y));
        way -= turns[link];
    }
    let gap = control[pivot] - control[1];
    let closing = Complex::new(gap.x, gap.y) / reached[pivot - 1];
    for point in 2..pivot {
        let offset = reached[point - 1] * closing;
        control[point] = control[1] + Vector::new(offset.re, offset.im, 0.0);
    }
    control
}
