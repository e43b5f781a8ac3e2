//! Camber lines, kept as their direction along their length, so that a blend of arcs is an arc.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::geometry::spacing::{crowded, look_up};
use crate::geometry::{Curve, CurveJet, HermiteFunction, Point, Vector, chord_lengths, find_root};
use crate::parts::common::{checked, finite};

const CELLS: usize = 40;
const MAX_TURN_DEG: f64 = 170.0;

/// Positive angles and heights bulge toward +y.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum CamberSpec {
    /// A circular arc that turns by so many degrees.
    Arc(f64),
    /// It turns by `angle` degrees, and is highest at `peak`, a share of the chord.
    Parabola { angle: f64, peak: f64 },
    /// Through these x and y, at any scale. Its chord runs from the first to the last.
    Points(Vec<(f64, f64)>),
}

/// The direction at evenly spaced places along it.
#[derive(Debug, Clone, PartialEq)]
pub struct Camber(pub Vec<f64>);

impl CamberSpec {
    pub fn camber(&self) -> Result<Camber> {
        let turn_rad = |angle: f64| {
            Ok::<_, Error>(
                checked("camber", angle, angle.abs() <= MAX_TURN_DEG, "Give a turn of at most 170 degrees.")?
                    .to_radians(),
            )
        };
        match *self {
            Self::Arc(angle) => {
                let turn_rad = turn_rad(angle)?;
                Ok(Camber(crowded(CELLS, 0.0).into_iter().map(|fraction| turn_rad * (0.5 - fraction)).collect()))
            }
            Self::Parabola { angle, peak } => {
                let (turn_rad, apex) = (
                    turn_rad(angle)?,
                    2.0 * checked(
                        "peak",
                        peak,
                        (0.26..=0.74).contains(&peak),
                        "Give a share of the chord from 0.26 to 0.74.",
                    )? - 0.5,
                );
                let height = find_root(
                    |height| (height / apex).atan() + (height / (1.0 - apex)).atan() - turn_rad,
                    [-20.0, 20.0],
                    1e-12,
                )
                .unwrap_or(0.0);
                let parabola =
                    Curve::bezier(vec![Point::origin(), Point::new(apex, height, 0.0), Point::new(1.0, 0.0, 0.0)])?;
                Ok(Camber::along(|t| parabola.point(t)))
            }
            Self::Points(ref points) => {
                let column = |of: fn(&(f64, f64)) -> f64| {
                    points.iter().map(|point| finite("camber", of(point))).collect::<Result<Vec<f64>>>()
                };
                let (xs, ys) = (column(|point| point.0)?, column(|point| point.1)?);
                let law = HermiteFunction::smooth(&xs, &ys).map_err(|_| {
                    Error::new("`camber` needs two or more points whose x rise", "List them from the leading edge.")
                })?;
                Ok(Camber::of_heights([xs[0], xs[xs.len() - 1]], |x| law.at(x)))
            }
        }
    }
}

impl Camber {
    pub fn straight() -> Self {
        Self(vec![0.0; CELLS + 1])
    }

    pub fn of_heights([from, to]: [f64; 2], height: impl Fn(f64) -> f64) -> Self {
        Self::along(|fraction| {
            let x = from + (to - from) * fraction;
            Point::new(x, height(x), 0.0)
        })
    }

    /// Of a curve over 0..1.
    fn along(point: impl Fn(f64) -> Point) -> Self {
        let ts = crowded(400, 0.0);
        let lengths = chord_lengths(&ts.iter().map(|&t| point(t)).collect::<Vec<_>>());
        let direction = |fraction: f64| {
            let t = look_up(&lengths, &ts, fraction * lengths[lengths.len() - 1]);
            let way = point((t + 1e-6).min(1.0)) - point((t - 1e-6).max(0.0));
            way.y.atan2(way.x)
        };
        Self(crowded(CELLS, 0.0).into_iter().map(direction).collect())
    }

    /// From the origin to x = `chord`. Its parameter is its length.
    pub fn line(&self, chord: f64) -> Result<Curve> {
        let fractions = crowded(CELLS, 0.0);
        let law = HermiteFunction::smooth(&fractions, &self.0)?;
        let way = |angle_rad: f64| Vector::new(angle_rad.cos(), angle_rad.sin(), 0.0);
        let mut points = vec![Vector::zeros()];
        for (k, cell) in fractions.windows(2).enumerate() {
            let simpson = way(self.0[k]) + way(law.at((cell[0] + cell[1]) / 2.0)) * 4.0 + way(self.0[k + 1]);
            points.push(points[k] + simpson * ((cell[1] - cell[0]) / 6.0));
        }
        let (length, slant_rad) = (chord / points[CELLS].norm(), points[CELLS].y.atan2(points[CELLS].x));
        let level = nalgebra::Rotation3::new(Vector::z() * -slant_rad);
        let jet = |k: usize| {
            let tangent = way(self.0[k] - slant_rad);
            CurveJet {
                point: (level * points[k] * length).into(),
                dt: tangent,
                dtt: Vector::z().cross(&tangent) * (law.with_slope(fractions[k]).1 / length),
            }
        };
        Ok(Curve::from_jets(&fractions.iter().map(|fraction| fraction * length).collect::<Vec<_>>(), jet)?)
    }
}

/// The point `at.y` from a line along its normal, `at.x` along it.
pub fn laid(line: &Curve, at: Point) -> Point {
    let jet = line.jet(at.x);
    jet.point + Vector::z().cross(&jet.dt).normalize() * at.y
}

/// The inverse of [`laid`].
pub fn lifted(line: &Curve, point: Point) -> Point {
    let along = line.project(point, point.x.clamp(0.0, line.knots().end()));
    let jet = line.jet(along);
    let (way, offset) = (jet.dt.normalize(), point - jet.point);
    Point::new(along + offset.dot(&way), way.cross(&offset).z, 0.0)
}
