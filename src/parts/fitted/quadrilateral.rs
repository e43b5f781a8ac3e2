//! The four curved sides of a flat cloud.
//!
//! Its corners span the largest quadrilateral in it. Each side is the lowest polynomial over its chord that has no
//! point
//! above it, which for evenly scattered points is the likeliest (Hall, Park and Stern).

use nalgebra::{DMatrix, DVector, Vector2};

use crate::geometry::{Newton, Point2};

/// A further power must save the area that so many points take up.
const WORTH: f64 = 3.0;

/// The heights at its two ends count so much beside its area, so that a side does not flare past its corners.
const ENDS: f64 = 0.01;

/// Four runs of `count` points, anticlockwise from corner to corner.
pub fn sides(flat: &[Point2], count: u32) -> Option<[Vec<Point2>; 4]> {
    let corners @ [a, b, c, d] = corners(flat)?;
    let room = (c - a).perp(&(d - b)) / (2.0 * flat.len() as f64);
    let wires = (0..4).map(|k| Rim::fit(flat, corners[k], corners[(k + 1) % 4], room)).collect::<Option<Vec<Rim>>>()?;
    let meetings = [0, 1, 2, 3].map(|k| wires[k].meeting(&wires[(k + 1) % 4], 2.5 * room.sqrt()));
    Some([0, 1, 2, 3].map(|k| {
        let (from, to) = (meetings[(k + 3) % 4].y, meetings[k].x);
        (0..count).map(|step| wires[k].point(from + (to - from) * f64::from(step) / f64::from(count - 1))).collect()
    }))
}

/// Anticlockwise.
fn corners(flat: &[Point2]) -> Option<[Point2; 4]> {
    let farthest =
        |way: Vector2<f64>| flat.iter().copied().max_by(|a, b| a.coords.dot(&way).total_cmp(&b.coords.dot(&way)));
    let hull: Vec<Point2> = (0..90)
        .filter_map(|k| farthest(nalgebra::Rotation2::new(f64::from(4 * k).to_radians()) * Vector2::x()))
        .collect();
    let beside = |from: Point2, to: Point2| {
        hull.iter().copied().max_by(|a, b| (a - from).perp(&(to - from)).total_cmp(&(b - from).perp(&(to - from))))
    };
    let on_diagonal = |a: Point2, c: Point2| Some([a, beside(a, c)?, c, beside(c, a)?]);
    let area = |[a, b, c, d]: &[Point2; 4]| (c - a).perp(&(d - b));
    let all = hull.iter().enumerate().flat_map(|(k, &a)| hull[..k].iter().map(move |&c| (a, c)));
    all.filter_map(|(a, c)| on_diagonal(a, c)).max_by(|a, b| area(a).total_cmp(&area(b)))
}

/// A boundary, as its height over the chord between two corners.
struct Rim {
    from: Point2,
    chord: Vector2<f64>,
    /// Of the polynomial, in chords.
    factors: DVector<f64>,
}

/// The polynomial of least area over 0..1 that lies above every `[s, height]`, with that area. By a logarithmic
/// barrier.
fn envelope(points: &[[f64; 2]], order: usize) -> Option<(f64, DVector<f64>)> {
    let powers = DMatrix::from_fn(points.len(), order, |row, power| points[row][0].powi(power as i32));
    let (heights, areas) = (
        DVector::from_iterator(points.len(), points.iter().map(|[_, height]| *height)),
        DVector::from_fn(order, |power, _| 1.0 / (power + 1) as f64 + ENDS * if power == 0 { 2.0 } else { 1.0 }),
    );
    let mut factors = DVector::zeros(order);
    factors[0] = heights.max() + 0.1;
    for step in 0..160 {
        let pushes = (&powers * &factors - &heights).map(f64::recip);
        let (slope, pulled) =
            (&areas * (100.0 * 1.08f64.powi(step)) - powers.tr_mul(&pushes), DMatrix::from_diagonal(&pushes) * &powers);
        let change = pulled.tr_mul(&pulled).cholesky()?.solve(&slope);
        factors -= &change / (1.0 + change.dot(&slope).abs().sqrt());
    }
    Some((areas.dot(&factors), factors)).filter(|(area, _)| area.is_finite())
}

impl Rim {
    /// `room` is the area for each point.
    fn fit(flat: &[Point2], from: Point2, to: Point2, room: f64) -> Option<Self> {
        const BINS: usize = 80;
        let (chord, mut outermost) = (to - from, [None::<[f64; 2]>; BINS]);
        for [s, height] in flat
            .iter()
            .map(|at| [(at - from).dot(&chord), (at - from).perp(&chord)].map(|value| value / chord.norm_squared()))
        {
            if let Some(known) = outermost.get_mut((s * BINS as f64) as usize).filter(|_| s >= 0.0) {
                *known = known.filter(|[_, own]| *own > height).or(Some([s, height]));
            }
        }
        let outermost: Vec<[f64; 2]> = outermost.into_iter().flatten().chain([[0.0, 0.0], [1.0, 0.0]]).collect();
        let room = room / chord.norm_squared();
        let cost = |(area, factors): &(f64, DVector<f64>)| area + WORTH * room * factors.len() as f64;
        let (_, mut factors) = (2..=if flat.len() < 500 { 4 } else { 5 })
            .filter_map(|order| envelope(&outermost, order))
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
        let rim = Self { from, chord, factors: factors.clone() };
        // Points that lie along it in a row were measured on the boundary itself.
        let is_lined =
            outermost.iter().filter(|[s, height]| rim.height(*s) - height < 2.0 * room).count() > 2 * factors.len() + 3;
        // Scattered points stop short of the true boundary, by about one point's room for each that holds it up.
        factors[0] += (room * factors.len() as f64).min(0.02) * f64::from(!is_lined);
        Some(Self { from, chord, factors })
    }

    fn height(&self, s: f64) -> f64 {
        self.factors.iter().rev().fold(0.0, |sum, factor| sum * s + factor)
    }

    fn point(&self, s: f64) -> Point2 {
        self.from + self.chord * s + Vector2::new(self.chord.y, -self.chord.x) * self.height(s)
    }

    /// The parameters, on this side and on `next`, at which the two cross. They stay within `max_distance` of the
    /// corner between them.
    fn meeting(&self, next: &Self, max_distance: f64) -> Vector2<f64> {
        let corner = Vector2::new(1.0, 0.0);
        let range = Vector2::new(max_distance / self.chord.norm(), max_distance / next.chord.norm())
            .inf(&Vector2::repeat(0.15));
        let gap = |at: Vector2<f64>| (self.point(at.x) - next.point(at.y)).push(0.0);
        let newton = Newton { difference_step: 1e-6, tolerance: 0.0, max_steps: 6 };
        newton
            .solve(gap, corner, |at| Some(at.sup(&(corner - range)).inf(&(corner + range))))
            .unwrap_or_else(|last| last)
    }
}
