//! A mandrel's sections as closed cubics on common knots. u runs from 0 at +x, anticlockwise, to 1.

use std::f64::consts::TAU;

use super::pieces::{self, Closeness};
use super::rectangle::{LONGEST, Rectangle, Template};
use super::shape::Outline;
use crate::error::{Error, Result};
use crate::parts::values::{Tables, checked, positive};
use crate::spline::spacing::{insert, look_up, middles};
use crate::spline::{Approximation, Curve, Interpolation, Point, Scheme, chord_lengths, polygon};

const SAMPLES: u32 = 4096;

const MOST_NODES: usize = 1200;

/// The curves, and the greatest distance of any from its section.
pub fn curves(outlines: &[&Outline], tables: &Tables, closeness: Closeness) -> Result<(Vec<Curve>, f64)> {
    let ideals = outlines.iter().map(|outline| Ideal::new(outline, tables, closeness)).collect::<Result<Vec<_>>>()?;
    let rectangles: Vec<Rectangle> = ideals.iter().filter_map(|ideal| ideal.rectangle).collect();
    let template = Template::new(&rectangles, closeness.tolerance);
    let mut nodes = template.nodes.clone();
    for _ in 0..12 {
        let mut is_coarse: Vec<bool> = nodes.windows(2).map(|cell| cell[1] - cell[0] > 1.001 * LONGEST).collect();
        for ideal in ideals.iter().filter(|ideal| ideal.rectangle.is_none()) {
            let curve = ideal.on(&nodes)?;
            for (cell, is_coarse) in nodes.windows(2).zip(&mut is_coarse) {
                *is_coarse |=
                    [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| cell[0] + (cell[1] - cell[0]) * share).iter().any(|&u| {
                        let point = ideal.at(u);
                        (curve.point(curve.project(point, u)) - point).norm() > 0.4 * closeness.tolerance
                    });
            }
        }
        if !is_coarse.contains(&true) || nodes.len() > MOST_NODES {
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
pub fn reach(outline: &Outline, tables: &Tables) -> Result<f64> {
    match *outline {
        Outline::Circle { radius } => positive("radius", radius),
        Outline::Ellipse { width, height }
        | Outline::Rectangle { width, height, .. }
        | Outline::Contour { width, height, .. } => {
            Ok(positive("width", width)?.max(positive("height", height)?) / 2.0)
        }
        Outline::Points { ref points } => Ok((polygon::far_pair(&points.read(tables, 3)?.0))
            .windows(2)
            .map(|ends| (ends[1] - ends[0]).norm() / 2.0)
            .sum()),
    }
}

type Path = Box<dyn Fn(f64) -> Point>;

/// A section as it was asked for.
struct Ideal {
    /// Once round from 0 to 1.
    path: Path,
    /// The share of the length at each sample of the path.
    shares: Vec<f64>,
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
    fn new(outline: &Outline, tables: &Tables, closeness: Closeness) -> Result<Self> {
        let special = |width: f64, height: f64, [upper, lower]: [f64; 2]| -> Path {
            Box::new(move |share| {
                let (sin, cos) = (TAU * share).sin_cos();
                let fullness = if sin >= 0.0 { upper } else { lower };
                let radius = (2.0 / (1.0 + (1.0 - fullness * (2.0 * sin * cos).powi(2)).max(0.0).sqrt())).sqrt();
                Point::new(width * cos, height * sin, 0.0) * (radius / 2.0)
            })
        };
        let fullness = |name: &str, m: f64| {
            checked(name, m, (-3.0..=1.0).contains(&m), "Give from -3 to 1: 0 is the ellipse, and 1 the rectangle.")
        };
        let (mut rectangle, mut given) = (None, None);
        let path = match *outline {
            Outline::Circle { radius } => special(2.0 * radius, 2.0 * radius, [0.0; 2]),
            Outline::Ellipse { width, height } => special(width, height, [0.0; 2]),
            Outline::Contour { width, height, upper, lower } => {
                special(width, height, [fullness("upper", upper)?, fullness("lower", lower)?])
            }
            Outline::Rectangle { width, height, radius } => {
                checked(
                    "radius",
                    positive("radius", radius)?,
                    2.0 * radius <= width.min(height),
                    "A corner's radius is at most half the shorter side.",
                )?;
                let own = *rectangle.insert(Rectangle { flats: [height / 2.0 - radius, width / 2.0 - radius], radius });
                Box::new(move |share| own.at(4.0 * share))
            }
            Outline::Points { ref points } => {
                let (points, place) = points.read(tables, 3)?;
                path_through(given.insert(anticlockwise(points).map_err(|error| Error { place, ..error })?), closeness)?
            }
        };
        let parameters: Vec<f64> = (0..=SAMPLES).map(|k| f64::from(k) / f64::from(SAMPLES)).collect();
        let samples: Vec<Point> = parameters.iter().map(|&share| path(share)).collect();
        let lengths = chord_lengths(&samples);
        let shares: Vec<f64> = lengths.iter().map(|length| length / lengths[lengths.len() - 1]).collect();
        let centre = polygon::centroid(given.as_deref().unwrap_or(&samples));
        let crossings =
            (1..samples.len()).filter(|&k| given.is_some() && samples[k - 1].y <= centre.y && samples[k].y > centre.y);
        let start = crossings
            .max_by(|&a, &b| samples[a].x.total_cmp(&samples[b].x))
            .map_or(0.0, |k| look_up(&[samples[k - 1].y, samples[k].y], &shares[k - 1..=k], centre.y));
        let is_smooth = matches!(outline, Outline::Circle { .. } | Outline::Ellipse { .. });
        let checks = given.unwrap_or_else(|| samples.iter().copied().step_by(4).collect());
        Ok(Self { path, shares, parameters, start, rectangle, is_smooth, checks })
    }

    fn at(&self, u: f64) -> Point {
        (self.path)(look_up(&self.shares, &self.parameters, (u + self.start).fract()))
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
    let size = points.iter().copied().collect::<crate::spline::Bounds>().diagonal();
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

fn path_through(points: &[Point], closeness: Closeness) -> Result<Path> {
    // Two turns that start half a turn apart have every point inside one of them.
    let (thrice, count) = ([points; 3].concat(), points.len());
    let first_joint = |start: usize| {
        pieces::joints(&thrice[start..=start + count], closeness.tolerance).first().map(|i| (start + i) % count)
    };
    let corner = [0, count / 2].into_iter().find_map(first_joint);
    let Some(corner) = corner else {
        let (curve, [from, to]) = Approximation::round(closeness.for_points(points), points)?;
        return Ok(Box::new(move |share| curve.point(from + (to - from) * share)));
    };
    let pieces = pieces::fitted(&thrice[corner..=corner + points.len()], closeness, true, None)?;
    let whole: f64 = pieces.iter().map(|piece| piece.knots().end()).sum();
    Ok(Box::new(move |share| {
        let (mut k, mut left) = (0, share * whole);
        while k + 1 < pieces.len() && left > pieces[k].knots().end() {
            (k, left) = (k + 1, left - pieces[k].knots().end());
        }
        pieces[k].point(left)
    }))
}
