//! Rounded rectangles, and the knots that they share with the other sections of a mandrel.

use std::f64::consts::FRAC_PI_2;

use crate::geometry::Point;

/// No span of a section is longer than this share of the way round.
pub const LONGEST: f64 = 1.0 / 48.0;
/// Along a rectangle's side, each span may be this many times as long as the one before.
const GROWTH: f64 = 1.4;

#[derive(Debug, Clone, Copy)]
pub struct Rectangle {
    /// From +x to the corner, and from the corner to +y.
    pub flats: [f64; 2],
    pub radius: f64,
}

impl Rectangle {
    fn quarter(&self) -> f64 {
        self.flats[0] + self.flats[1] + FRAC_PI_2 * self.radius
    }

    /// By length, in quarters from 0 to 4.
    pub fn at(&self, quarters: f64) -> Point {
        let from_side = (1.0 - (quarters % 2.0 - 1.0).abs()) * self.quarter();
        let angle_rad = ((from_side - self.flats[0]) / self.radius).clamp(0.0, FRAC_PI_2);
        let beyond = (from_side - self.flats[0] - FRAC_PI_2 * self.radius).max(0.0);
        let (x, y) = (
            self.flats[1] + self.radius * angle_rad.cos() - beyond,
            from_side.min(self.flats[0]) + self.radius * angle_rad.sin(),
        );
        Point::new(if (1.0..3.0).contains(&quarters) { -x } else { x }, if quarters > 2.0 { -y } else { y }, 0.0)
    }
}

/// The same control points lie on the corner of every rectangle, so a blend of two is a rounded rectangle too.
/// They lie on the section itself (Schoenberg's rule), which keeps its sides flat and its curvature from ringing.
pub struct Template {
    /// The spans on the first flat, the corner and the second flat.
    spans: [usize; 3],
    pub nodes: Vec<f64>,
}

impl Template {
    pub fn new(rectangles: &[Rectangle], tolerance: f64) -> Self {
        let most = |value: &dyn Fn(&Rectangle) -> f64| rectangles.iter().map(value).fold(0.0, f64::max).ceil();
        let corner = most(&|own| FRAC_PI_2 * (own.radius / (5.4 * tolerance)).sqrt()).clamp(6.0, 160.0);
        let flat = |k: usize| {
            most(&|own| (1.0 + (GROWTH - 1.0) * own.flats[k] * corner / (FRAC_PI_2 * own.radius)).log(GROWTH)) as usize
        };
        let mut template = Self {
            spans: [flat(0), corner as usize, flat(1)],
            nodes: (0..=48).map(|k| f64::from(k) * LONGEST).collect(),
        };
        let all: Vec<Vec<f64>> = rectangles.iter().map(|&own| template.places(own)).collect();
        if let Some(first) = all.first() {
            template.nodes = (0..first.len())
                .map(|i| all.iter().map(|own| own[i]).sum::<f64>() / (4.0 * all.len() as f64))
                .collect();
        }
        template
    }

    pub fn control(&self, rectangle: Rectangle) -> Vec<Point> {
        let places = self.places(rectangle);
        // At the mean of three places, the curve runs along a flat at an even speed.
        let site = |i: usize| if i == 0 { 0.0 } else { (places[i - 1] + places[i] + places[i + 1]) / 3.0 };
        (0..places.len() - 1).map(|i| rectangle.at(site(i))).collect()
    }

    /// In quarters, from 0 to 4. The spans of a flat that is too short for them go on round the corner.
    fn places(&self, rectangle: Rectangle) -> Vec<f64> {
        let ([first, corner, second], [a, b], whole) =
            (self.spans.map(|count| count as f64), rectangle.flats, rectangle.quarter());
        let step = [
            (whole - a - b) / corner,
            (whole - a) / (corner + second),
            (whole - b) / (corner + first),
            whole / (corner + first + second),
        ]
        .into_iter()
        .fold(f64::INFINITY, f64::min);
        let mut steps = growing(step, self.spans[0], a);
        steps.reverse();
        steps.extend(std::iter::repeat_n(step, self.spans[1]).chain(growing(step, self.spans[2], b)));
        let mirrored: Vec<f64> = steps.iter().chain(steps.iter().rev()).copied().collect();
        let sum: f64 = steps.iter().sum();
        let mut places = vec![0.0];
        for step in mirrored.iter().chain(&mirrored) {
            places.push(places[places.len() - 1] + step / sum);
        }
        places[4 * steps.len()] = 4.0;
        places
    }
}

/// `count` steps from `first` on, in the constant ratio of one or more that makes them reach `length`.
fn growing(first: f64, count: usize, length: f64) -> Vec<f64> {
    let steps = |ratio: f64| (0..count).map(move |k| first * ratio.powi(k as i32));
    let (mut low, mut high) = (1.0, 64.0);
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        *if steps(middle).sum::<f64>() < length { &mut low } else { &mut high } = middle;
    }
    steps(low).collect()
}
