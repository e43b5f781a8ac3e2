//! Sections as closed cubics on common knots. u runs from 0 at +x, anticlockwise, to 1.

use std::f64::consts::TAU;

use super::conic;
use super::pieces::{self, Closeness};
use super::rectangle::{LONGEST, Rectangle, Template};
use super::shape::{PlanePoints, SectionShape};
use crate::error::{Error, Place, Result};
use crate::geometry::densify::Polyline;
use crate::geometry::spacing::{insert, look_up, middles};
use crate::geometry::{Approximation, Bounds, Curve, Interpolation, Point, Point2, Scheme, chord_lengths, polygon};
use crate::parts::common::{Tables, checked, positive};
use crate::parts::curve::{self, CurveSpec, in_space};
use crate::text::{round_down, rounded};

const SAMPLES: u32 = 4096;

const MAX_NODES: usize = 1200;

/// The curves, and the greatest distance of any from its section. `x_sign` is -1 to mirror them.
pub fn curves(
    outlines: &[&SectionShape],
    tables: &Tables,
    closeness: Closeness,
    x_sign: f64,
) -> Result<(Vec<Curve>, f64)> {
    let ideals =
        outlines.iter().map(|outline| Ideal::new(outline, tables, closeness, x_sign)).collect::<Result<Vec<_>>>()?;
    let rectangles: Vec<Rectangle> = ideals.iter().filter_map(|ideal| ideal.rectangle).collect();
    let template = Template::new(&rectangles, closeness.tolerance);
    let mut nodes = template.nodes.clone();
    for _ in 0..12 {
        let mut is_coarse: Vec<bool> = nodes.windows(2).map(|cell| cell[1] - cell[0] > 1.001 * LONGEST).collect();
        for ideal in ideals.iter().filter(|ideal| ideal.rectangle.is_none()) {
            let curve = ideal.on(&nodes)?;
            for (cell, is_coarse) in nodes.windows(2).zip(&mut is_coarse) {
                *is_coarse |= [0.0, 0.25, 0.5, 0.75, 1.0]
                    .map(|fraction| cell[0] + (cell[1] - cell[0]) * fraction)
                    .iter()
                    .any(|&u| {
                        let point = ideal.at(u);
                        (curve.point(curve.project(point, u)) - point).norm() > 0.4 * closeness.tolerance
                    });
            }
        }
        if !is_coarse.contains(&true) || nodes.len() > MAX_NODES {
            break;
        }
        let halves: Vec<f64> = middles(&nodes)
            .into_iter()
            .zip(is_coarse)
            .filter_map(|(middle, is_coarse)| is_coarse.then_some(middle))
            .collect();
        insert(&mut nodes, halves, 1e-9);
    }
    let fit = |ideal: &Ideal| match ideal.rectangle {
        Some(rectangle) => Ok(Curve::closed(&template.nodes, &template.control(rectangle))?.refined(&nodes)?),
        None => ideal.on(&nodes),
    };
    let curves = ideals.iter().map(fit).collect::<Result<Vec<_>>>()?;
    let deviation = curves
        .iter()
        .zip(&ideals)
        .map(|(curve, ideal)| curve.farthest(&ideal.checks, 2.0 * closeness.for_points(&ideal.checks)));
    let deviation = deviation.fold(0.0, f64::max);
    Ok((curves, deviation))
}

/// Half the greatest width or height.
pub fn reach(outline: &SectionShape, tables: &Tables) -> Result<f64> {
    match *outline {
        SectionShape::Circle { radius } => positive("radius", radius),
        SectionShape::Ellipse { width, height }
        | SectionShape::Rectangle { width, height, .. }
        | SectionShape::Contour { width, height, .. } => {
            Ok(positive("width", width)?.max(positive("height", height)?) / 2.0)
        }
        SectionShape::Points { .. } | SectionShape::Densified(_) | SectionShape::Conics { .. } => {
            let [from, to] = polygon::farthest_pair(&drawn(outline, tables)?.0);
            positive("a section's size", (to - from).norm() / 2.0)
        }
    }
}

/// The points of a section that has no formula, with the place of their file.
fn drawn(outline: &SectionShape, tables: &Tables) -> Result<(Vec<Point>, Option<Place>)> {
    let flat = match outline {
        SectionShape::Points { points } => return points.read(tables, 3),
        SectionShape::Densified(curve_spec) => curve_spec.densified(tables, true)?.1.curve.points,
        SectionShape::Conics { nodes } => conic::points(nodes, 512)?,
        _ => Vec::new(),
    };
    Ok((flat.into_iter().map(in_space).collect(), None))
}

/// Osipov's special contour, at a share of the turn from +x. `fullness` is m for the upper and the lower half.
fn special_point(width: f64, height: f64, [upper, lower]: [f64; 2], fraction: f64) -> Point {
    let (sin, cos) = (TAU * fraction).sin_cos();
    let fullness = if sin >= 0.0 { upper } else { lower };
    let radius = (2.0 / (1.0 + (1.0 - fullness * (2.0 * sin * cos).powi(2)).max(0.0).sqrt())).sqrt();
    Point::new(width * cos, height * sin, 0.0) * (radius / 2.0)
}

impl SectionShape {
    /// A few points that densify to about the same shape, to be edited.
    pub fn sketched(&self) -> CurveSpec {
        let special = |width: f64, height: f64, fullness: [f64; 2], count: u32| {
            let points = (0..count)
                .map(|k| special_point(width, height, fullness, f64::from(k) / f64::from(count)).xy())
                .collect();
            let corners = (0..4).filter(|k| fullness[k / 2] == 1.0).map(|k| (2 * k + 1) * count as usize / 8).collect();
            Polyline { points, corners, is_closed: true }
        };
        let smooth = |points| Polyline { points, corners: Vec::new(), is_closed: true };
        let mut curve = match *self {
            Self::Densified(ref curve_spec) => return curve_spec.clone(),
            Self::Points { ref points } => return CurveSpec::new(points.clone()),
            Self::Circle { radius } => special(2.0 * radius, 2.0 * radius, [0.0; 2], 8),
            Self::Ellipse { width, height } => special(width, height, [0.0; 2], 16),
            Self::Contour { width, height, upper, lower } => special(width, height, [upper, lower], 16),
            Self::Conics { ref nodes } => smooth(conic::points(nodes, 4).unwrap_or_default()),
            Self::Rectangle { width, height, radius: 0.0 } => special(width, height, [1.0; 2], 8),
            Self::Rectangle { width, height, radius } => {
                let (x, y) = (width / 2.0, height / 2.0);
                let quarter = [[x, 0.0], [x, y - radius], [x - radius, y]].map(Point2::from);
                let half = quarter
                    .into_iter()
                    .chain([Point2::new(0.0, y)])
                    .chain(quarter[1..].iter().rev().map(|at| Point2::new(-at.x, at.y)));
                smooth(half.clone().chain(half.map(|at| -at)).collect())
            }
        };
        let step = round_down(1e-5 * curve::size(&curve.points)).max(f64::MIN_POSITIVE);
        curve.points.iter_mut().for_each(|at| *at = at.map(|value| rounded((value / step).round() * step, 8)));
        curve.points.dedup();
        CurveSpec { closed: false, ..CurveSpec::new(PlanePoints::Listed(Vec::new())).listing(&curve) }
    }
}

type Path = Box<dyn Fn(f64) -> Point>;

/// A section as it was asked for.
struct Ideal {
    /// Once round from 0 to 1.
    path: Path,
    /// The share of the length at each sample of the path.
    fractions: Vec<f64>,
    parameters: Vec<f64>,
    /// The share at which it crosses +x.
    start: f64,
    rectangle: Option<Rectangle>,
    /// Its curvature has no jump.
    is_smooth: bool,
    /// What the result is measured against.
    checks: Vec<Point>,
}

impl Ideal {
    fn new(outline: &SectionShape, tables: &Tables, closeness: Closeness, x_sign: f64) -> Result<Self> {
        let special = |width: f64, height: f64, fullness: [f64; 2]| -> Path {
            Box::new(move |fraction| special_point(width, height, fullness, fraction))
        };
        let fullness = |name: &str, m: f64| {
            checked(name, m, (-3.0..=1.0).contains(&m), "Give from -3 to 1: 0 is the ellipse, and 1 the rectangle.")
        };
        let (mut rectangle, mut given) = (None, None);
        let path = match *outline {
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
                let own = *rectangle.insert(Rectangle { flats: [height / 2.0 - radius, width / 2.0 - radius], radius });
                Box::new(move |fraction| own.at(4.0 * fraction))
            }
            SectionShape::Points { .. } | SectionShape::Densified(_) | SectionShape::Conics { .. } => {
                let (mut points, place) = drawn(outline, tables)?;
                points.iter_mut().for_each(|point| point.x *= x_sign);
                let points = given.insert(anticlockwise(points).map_err(|error| Error { place, ..error })?);
                if matches!(outline, SectionShape::Points { .. }) {
                    path_through(points, closeness)?
                } else {
                    path_along(points)
                }
            }
        };
        let parameters: Vec<f64> = (0..=SAMPLES).map(|k| f64::from(k) / f64::from(SAMPLES)).collect();
        let samples: Vec<Point> = parameters.iter().map(|&fraction| path(fraction)).collect();
        let lengths = chord_lengths(&samples);
        let fractions: Vec<f64> = lengths.iter().map(|length| length / lengths[lengths.len() - 1]).collect();
        let centre = polygon::centroid(given.as_deref().unwrap_or(&samples));
        let crossings =
            (1..samples.len()).filter(|&k| given.is_some() && samples[k - 1].y <= centre.y && samples[k].y > centre.y);
        let start = crossings
            .max_by(|&a, &b| samples[a].x.total_cmp(&samples[b].x))
            .map_or(0.0, |k| look_up(&[samples[k - 1].y, samples[k].y], &fractions[k - 1..=k], centre.y));
        let is_smooth = matches!(outline, SectionShape::Circle { .. } | SectionShape::Ellipse { .. });
        let checks = given
            .filter(|_| matches!(outline, SectionShape::Points { .. }))
            .unwrap_or_else(|| samples.iter().copied().step_by(4).collect());
        Ok(Self { path, fractions, parameters, start, rectangle, is_smooth, checks })
    }

    fn at(&self, u: f64) -> Point {
        (self.path)(look_up(&self.fractions, &self.parameters, (u + self.start).fract()))
    }

    fn on(&self, nodes: &[f64]) -> Result<Curve> {
        let (round, points) = (
            Interpolation::periodic(Scheme::Cubic, nodes.to_vec()),
            nodes.iter().map(|&u| self.at(u % 1.0)).collect::<Vec<_>>(),
        );
        Ok(if self.is_smooth { round.curve(&points) } else { round.follow(&points) }?)
    }
}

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

/// Straight from each point to the next.
fn path_along(points: &[Point]) -> Path {
    let points = [points, &points[..1]].concat();
    let lengths = chord_lengths(&points);
    Box::new(move |fraction| {
        let length = fraction * lengths[lengths.len() - 1];
        let i = lengths[1..lengths.len() - 1].partition_point(|&known| known <= length);
        points[i].lerp(&points[i + 1], (length - lengths[i]) / (lengths[i + 1] - lengths[i]).max(f64::MIN_POSITIVE))
    })
}

fn path_through(points: &[Point], closeness: Closeness) -> Result<Path> {
    // Two turns that start half a turn apart have every point inside one of them.
    let (thrice, count) = ([points; 3].concat(), points.len());
    let first_joint = |start: usize| {
        pieces::joints(&thrice[start..=start + count], closeness.tolerance).first().map(|i| (start + i) % count)
    };
    let corner = [0, count / 2].into_iter().find_map(first_joint);
    let Some(corner) = corner else {
        let (curve, [from, to]) = Approximation::closed_curve(closeness.for_points(points), points)?;
        return Ok(Box::new(move |fraction| curve.point(from + (to - from) * fraction)));
    };
    let pieces = pieces::fitted(&thrice[corner..=corner + points.len()], closeness, true, None)?;
    let whole: f64 = pieces.iter().map(|piece| piece.knots().end()).sum();
    Ok(Box::new(move |fraction| {
        let (mut k, mut left) = (0, fraction * whole);
        while k + 1 < pieces.len() && left > pieces[k].knots().end() {
            (k, left) = (k + 1, left - pieces[k].knots().end());
        }
        pieces[k].point(left)
    }))
}
