//! The exact shape of a cross-section, as a closed path that runs anticlockwise from +x.

use std::f64::consts::TAU;

use super::conic;
use super::pieces::{self, Accuracy};
use super::rectangle::RoundedRectangle;
use super::spec::SectionShape;
use crate::error::{Error, Place, Result};
use crate::geometry::spacing::look_up;
use crate::geometry::{Approximation, Bounds, Curve, Interpolation, Point, Scheme, chord_lengths, polygon};
use crate::parts::common::{Tables, checked, positive};
use crate::parts::curve::in_space;

/// The number of chords by which the length along a section is measured.
const SAMPLES: u32 = 4096;
/// The number of points that stand for each conic arc.
const POINTS_PER_CONIC: u32 = 512;

/// Half a section's largest width or height, which stands for its radius when tolerances are chosen.
pub fn half_size(shape: &SectionShape, tables: &Tables) -> Result<f64> {
    match *shape {
        SectionShape::Circle { radius } => positive("radius", radius),
        SectionShape::Ellipse { width, height }
        | SectionShape::Rectangle { width, height, .. }
        | SectionShape::Contour { width, height, .. } => {
            Ok(positive("width", width)?.max(positive("height", height)?) / 2.0)
        }
        SectionShape::Points { .. } | SectionShape::Densified(_) | SectionShape::Conics { .. } => {
            let [from, to] = polygon::farthest_pair(&section_points(shape, tables)?.0);
            positive("a section's size", (to - from).norm() / 2.0)
        }
    }
}

/// The points of a section that has no formula, with the place of their file.
fn section_points(shape: &SectionShape, tables: &Tables) -> Result<(Vec<Point>, Option<Place>)> {
    let plane_points = match shape {
        SectionShape::Points { points } => return points.distinct(tables, 3),
        SectionShape::Densified(curve_spec) => curve_spec.densified(tables, true)?.1.curve.points,
        SectionShape::Conics { nodes } => conic::points(nodes, POINTS_PER_CONIC)?,
        _ => Vec::new(),
    };
    Ok((plane_points.into_iter().map(in_space).collect(), None))
}

/// The point of Osipov's special contour at a `fraction` of the turn from +x. `upper` and `lower` are the fullness m of
/// its halves.
pub fn special_contour(width: f64, height: f64, [upper, lower]: [f64; 2], fraction: f64) -> Point {
    let (sin, cos) = (TAU * fraction).sin_cos();
    let fullness = if sin >= 0.0 { upper } else { lower };
    let radius = (2.0 / (1.0 + (1.0 - fullness * (2.0 * sin * cos).powi(2)).max(0.0).sqrt())).sqrt();
    Point::new(width * cos, height * sin, 0.0) * (radius / 2.0)
}

/// A curve that goes once round as its parameter runs from 0 to 1, at any speed.
type ClosedPath = Box<dyn Fn(f64) -> Point>;

/// A section as it was asked for, which a spline is to approximate.
pub struct ExactSection {
    path: ClosedPath,
    /// The path's parameter at each sample.
    parameters: Vec<f64>,
    /// The fraction of the path's length up to each sample.
    fractions: Vec<f64>,
    /// The fraction of the length at which the path passes +x of its centre.
    start: f64,
    /// Whether the curvature is continuous.
    is_smooth: bool,
    /// The shape again, if it is a rounded rectangle. Rectangles get their control points by a rule of their own.
    pub rectangle: Option<RoundedRectangle>,
    /// The points from which the spline's deviation is measured.
    pub check_points: Vec<Point>,
}

impl ExactSection {
    /// Checks a section's values and measures it. `x_sign` is −1 to mirror it in the y axis, and otherwise 1.
    pub fn new(shape: &SectionShape, tables: &Tables, accuracy: Accuracy, x_sign: f64) -> Result<Self> {
        let special = |width: f64, height: f64, fullness: [f64; 2]| -> ClosedPath {
            Box::new(move |fraction| special_contour(width, height, fullness, fraction))
        };
        let fullness = |name: &str, m: f64| {
            checked(name, m, (-3.0..=1.0).contains(&m), "Give from -3 to 1: 0 is the ellipse, and 1 the rectangle.")
        };
        let mut rectangle = None;
        let mut input = None;
        let path = match *shape {
            SectionShape::Circle { radius } => special(2.0 * radius, 2.0 * radius, [0.0; 2]),
            SectionShape::Ellipse { width, height } => special(width, height, [0.0; 2]),
            SectionShape::Contour { width, height, upper, lower } => {
                special(width, height, [fullness("upper", upper)?, fullness("lower", lower)?])
            }
            SectionShape::Rectangle { width, height, radius: 0.0 } => special(width, height, [1.0; 2]),
            SectionShape::Rectangle { width, height, radius } => {
                checked(
                    "radius",
                    positive("radius", radius)?,
                    2.0 * radius <= width.min(height),
                    "A corner's radius is at most half the shorter side.",
                )?;
                let rounded = *rectangle
                    .insert(RoundedRectangle { flats: [height / 2.0 - radius, width / 2.0 - radius], radius });
                Box::new(move |fraction| rounded.at(4.0 * fraction))
            }
            SectionShape::Points { .. } | SectionShape::Densified(_) | SectionShape::Conics { .. } => {
                let (mut points, place) = section_points(shape, tables)?;
                points.iter_mut().for_each(|point| point.x *= x_sign);
                let points = input.insert(anticlockwise(points).map_err(|error| Error { place, ..error })?);
                if matches!(shape, SectionShape::Points { .. }) {
                    path_through(points, accuracy)?
                } else {
                    path_along(points)
                }
            }
        };

        let parameters: Vec<f64> = (0..=SAMPLES).map(|k| f64::from(k) / f64::from(SAMPLES)).collect();
        let samples: Vec<Point> = parameters.iter().map(|&fraction| path(fraction)).collect();
        let lengths = chord_lengths(&samples);
        let fractions: Vec<f64> = lengths.iter().map(|length| length / lengths[lengths.len() - 1]).collect();
        // A formula starts at +x already.
        let start =
            input.as_ref().map_or(0.0, |points| fraction_at_plus_x(&samples, &fractions, polygon::centroid(points)));
        let is_smooth = matches!(shape, SectionShape::Circle { .. } | SectionShape::Ellipse { .. });
        let check_points = input
            .filter(|_| matches!(shape, SectionShape::Points { .. }))
            .unwrap_or_else(|| samples.iter().copied().step_by(4).collect());
        Ok(Self { path, fractions, parameters, start, rectangle, is_smooth, check_points })
    }

    /// The point at the fraction `u` of the section's length from +x.
    pub fn at(&self, u: f64) -> Point {
        (self.path)(look_up(&self.fractions, &self.parameters, (u + self.start).fract()))
    }

    /// A periodic cubic on these nodes of u. It interpolates a smooth section. Any other it only follows, since an
    /// interpolant would overshoot at a jump of curvature.
    pub fn spline(&self, nodes: &[f64]) -> Result<Curve> {
        let periodic = Interpolation::periodic(Scheme::Cubic, nodes.to_vec());
        let points: Vec<Point> = nodes.iter().map(|&u| self.at(u % 1.0)).collect();
        Ok(if self.is_smooth { periodic.curve(&points) } else { periodic.follow(&points) }?)
    }
}

/// The fraction of the length at which a sampled anticlockwise curve passes furthest toward +x of `centre`.
fn fraction_at_plus_x(samples: &[Point], fractions: &[f64], centre: Point) -> f64 {
    let crossings = (1..samples.len()).filter(|&k| samples[k - 1].y <= centre.y && samples[k].y > centre.y);
    let outermost = crossings.max_by(|&a, &b| samples[a].x.total_cmp(&samples[b].x));
    outermost.map_or(0.0, |k| look_up(&[samples[k - 1].y, samples[k].y], &fractions[k - 1..=k], centre.y))
}

/// The points in anticlockwise order, without a repeat of the first. Fails if they enclose no area.
fn anticlockwise(mut points: Vec<Point>) -> Result<Vec<Point>> {
    let size = points.iter().copied().collect::<Bounds>().diagonal();
    if (points[0] - points[points.len() - 1]).norm() < 1e-6 * size {
        points.pop();
    }
    let area = polygon::area_vector(&points).z;
    if area.abs() < 1e-6 * size * size {
        return Err(Error::new("the section's points enclose no area", "List them in order, once round the section."));
    }
    if area < 0.0 {
        points.reverse();
    }
    Ok(points)
}

/// The polygon with these corners.
fn path_along(points: &[Point]) -> ClosedPath {
    let points = [points, &points[..1]].concat();
    let lengths = chord_lengths(&points);
    Box::new(move |fraction| {
        let length = fraction * lengths[lengths.len() - 1];
        let i = lengths[1..lengths.len() - 1].partition_point(|&known| known <= length);
        points[i].lerp(&points[i + 1], (length - lengths[i]) / (lengths[i + 1] - lengths[i]).max(f64::MIN_POSITIVE))
    })
}

/// A smooth fit to the points, in one piece or in a piece from each corner to the next.
fn path_through(points: &[Point], accuracy: Accuracy) -> Result<ClosedPath> {
    // A corner cannot be seen at the end of a run of points, so two runs are searched, half a turn apart.
    let thrice = [points; 3].concat();
    let count = points.len();
    let first_joint = |start: usize| {
        pieces::joints(&thrice[start..=start + count], accuracy.tolerance).first().map(|i| (start + i) % count)
    };
    let corner = [0, count / 2].into_iter().find_map(first_joint);
    let Some(corner) = corner else {
        let (curve, [from, to]) = Approximation::closed_curve(accuracy.for_points(points), points)?;
        return Ok(Box::new(move |fraction| curve.point(from + (to - from) * fraction)));
    };
    let pieces = pieces::fitted(&thrice[corner..=corner + points.len()], accuracy, true, None)?;
    let length: f64 = pieces.iter().map(|piece| piece.knots().end()).sum();
    Ok(Box::new(move |fraction| {
        let (mut k, mut remaining) = (0, fraction * length);
        while k + 1 < pieces.len() && remaining > pieces[k].knots().end() {
            (k, remaining) = (k + 1, remaining - pieces[k].knots().end());
        }
        pieces[k].point(remaining)
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_special_contour_satisfies_its_equation() {
        for m in [-3.0, 0.0, 0.6, 1.0] {
            for point in (0..50).map(|k| special_contour(2.0, 2.0, [m; 2], f64::from(k) / 50.0)) {
                let [xx, yy] = [point.x * point.x, point.y * point.y];
                assert!((xx + yy - m * xx * yy - 1.0).abs() < 1e-12);
            }
        }
    }

    #[test]
    fn a_polygon_is_run_anticlockwise_by_length_from_plus_x() {
        let corners = vec![(-2.0, 1.0), (2.0, 1.0), (2.0, -1.0), (-2.0, -1.0)];
        let nodes = corners.into_iter().map(|at| conic::ConicNode { at, ..Default::default() }).collect();
        let accuracy = Accuracy { tolerance: 1e-3, is_stated: true };
        let section = ExactSection::new(&SectionShape::Conics { nodes }, &Tables::new(), accuracy, 1.0).unwrap();
        for (u, [x, y]) in [(0.0, [2.0, 0.0]), (0.25, [0.0, 1.0]), (0.5, [-2.0, 0.0])] {
            assert!((section.at(u) - Point::new(x, y, 0.0)).norm() < 2e-3);
        }
    }
}
