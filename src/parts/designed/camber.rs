//! Camber lines. Each is kept as its direction along its length, so that a blend of two circular arcs is one too.

use super::spec::CamberSpec;
use crate::error::{Error, Result};
use crate::geometry::spacing::{cosine_spaced, look_up};
use crate::geometry::{Curve, CurveJet, HermiteFunction, Point, Vector, chord_lengths, find_root};
use crate::parts::common::{checked, finite};

/// The number of equal lengths into which a camber line is divided.
const SEGMENTS: usize = 40;
const MAX_TURN_DEG: f64 = 170.0;

/// The shape of a camber line, as the angle of its tangent in radians at evenly spaced points along it.
#[derive(Debug, Clone, PartialEq)]
pub struct Camber(pub Vec<f64>);

impl Camber {
    /// The camber line that `spec` describes. Fails if a value is out of range.
    pub fn new(spec: &CamberSpec) -> Result<Self> {
        let turn_rad = |angle: f64| {
            checked("camber", angle, angle.abs() <= MAX_TURN_DEG, "Give a turn of at most 170 degrees.")
                .map(f64::to_radians)
        };
        match *spec {
            CamberSpec::Arc(angle) => {
                let turn_rad = turn_rad(angle)?;
                Ok(Self(cosine_spaced(SEGMENTS, 0.0).into_iter().map(|fraction| turn_rad * (0.5 - fraction)).collect()))
            }
            CamberSpec::Parabola { angle, peak } => {
                let turn_rad = turn_rad(angle)?;
                checked("peak", peak, (0.26..=0.74).contains(&peak), "Give a share of the chord from 0.26 to 0.74.")?;
                // A quadratic Bezier curve peaks halfway between its middle control point and the middle of its chord.
                let apex = 2.0 * peak - 0.5;
                let height = find_root(
                    |height| (height / apex).atan() + (height / (1.0 - apex)).atan() - turn_rad,
                    [-20.0, 20.0],
                    1e-12,
                )
                .unwrap_or(0.0);
                let parabola =
                    Curve::bezier(vec![Point::origin(), Point::new(apex, height, 0.0), Point::new(1.0, 0.0, 0.0)])?;
                Ok(Self::of_curve(|t| parabola.point(t)))
            }
            CamberSpec::Points(ref points) => {
                let column = |of: fn(&(f64, f64)) -> f64| {
                    points.iter().map(|point| finite("camber", of(point))).collect::<Result<Vec<f64>>>()
                };
                let (xs, ys) = (column(|point| point.0)?, column(|point| point.1)?);
                let spline = HermiteFunction::smooth(&xs, &ys).map_err(|_| {
                    Error::new("`camber` needs two or more points whose x rise", "List them from the leading edge.")
                })?;
                Ok(Self::of_heights([xs[0], xs[xs.len() - 1]], |x| spline.at(x)))
            }
        }
    }

    /// A camber line with no camber.
    pub fn straight() -> Self {
        Self(vec![0.0; SEGMENTS + 1])
    }

    /// The graph of `height` over a range of x.
    pub fn of_heights([from, to]: [f64; 2], height: impl Fn(f64) -> f64) -> Self {
        Self::of_curve(|fraction| {
            let x = from + (to - from) * fraction;
            Point::new(x, height(x), 0.0)
        })
    }

    /// The shape of the curve that `point` traces from 0 to 1.
    fn of_curve(point: impl Fn(f64) -> Point) -> Self {
        let ts = cosine_spaced(400, 0.0);
        let lengths = chord_lengths(&ts.iter().map(|&t| point(t)).collect::<Vec<_>>());
        let direction = |fraction: f64| {
            let t = look_up(&lengths, &ts, fraction * lengths[lengths.len() - 1]);
            let tangent = point((t + 1e-6).min(1.0)) - point((t - 1e-6).max(0.0));
            tangent.y.atan2(tangent.x)
        };
        Self(cosine_spaced(SEGMENTS, 0.0).into_iter().map(direction).collect())
    }

    /// The line itself, from the origin to x = `chord`, with its arc length as parameter. Simpson's rule integrates the
    /// directions.
    pub fn line(&self, chord: f64) -> Result<Curve> {
        let fractions = cosine_spaced(SEGMENTS, 0.0);
        let spline = HermiteFunction::smooth(&fractions, &self.0)?;
        let direction = |angle_rad: f64| Vector::new(angle_rad.cos(), angle_rad.sin(), 0.0);
        let mut points = vec![Vector::zeros()];
        for (k, segment) in fractions.windows(2).enumerate() {
            let simpson = direction(self.0[k])
                + direction(spline.at((segment[0] + segment[1]) / 2.0)) * 4.0
                + direction(self.0[k + 1]);
            points.push(points[k] + simpson * ((segment[1] - segment[0]) / 6.0));
        }
        let length = chord / points[SEGMENTS].norm();
        let chord_angle_rad = points[SEGMENTS].y.atan2(points[SEGMENTS].x);
        let onto_x_axis = nalgebra::Rotation3::new(Vector::z() * -chord_angle_rad);
        let jet = |k: usize| {
            let tangent = direction(self.0[k] - chord_angle_rad);
            CurveJet {
                point: (onto_x_axis * points[k] * length).into(),
                dt: tangent,
                dtt: Vector::z().cross(&tangent) * (spline.with_slope(fractions[k]).1 / length),
            }
        };
        Ok(Curve::from_jets(&fractions.iter().map(|fraction| fraction * length).collect::<Vec<_>>(), jet)?)
    }
}

/// The point that lies `at.x` along a camber `line`, and `at.y` from it along its normal.
pub fn from_camber_coordinates(line: &Curve, at: Point) -> Point {
    let jet = line.jet(at.x);
    jet.point + Vector::z().cross(&jet.dt).normalize() * at.y
}

/// The inverse of [`from_camber_coordinates`]. Beyond its ends, the line continues along its tangent.
pub fn to_camber_coordinates(line: &Curve, point: Point) -> Point {
    let along = line.project(point, point.x.clamp(0.0, line.knots().end()));
    let jet = line.jet(along);
    let tangent = jet.dt.normalize();
    let offset = point - jet.point;
    Point::new(along + offset.dot(&tangent), tangent.cross(&offset).z, 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_arc_has_the_length_and_the_height_of_its_circle() {
        let line = Camber::new(&CamberSpec::Arc(60.0)).unwrap().line(10.0).unwrap();
        let length = line.knots().end();
        assert!((length - 10.0 * 60f64.to_radians()).abs() < 1e-7);
        assert!((line.point(length / 2.0) - Point::new(5.0, 10.0 - 75f64.sqrt(), 0.0)).norm() < 1e-6);
    }

    #[test]
    fn a_parabola_turns_by_its_angle_and_peaks_where_it_is_told() {
        let camber = Camber::new(&CamberSpec::Parabola { angle: 40.0, peak: 0.35 }).unwrap();
        assert!(((camber.0[0] - camber.0[SEGMENTS]).to_degrees() - 40.0).abs() < 1e-3);
        let line = camber.line(1.0).unwrap();
        let peak = find_root(|t| line.jet(t).dt.y, [0.0, 1.0], 1e-12).unwrap();
        assert!((line.point(peak).x - 0.35).abs() < 1e-4);
    }

    #[test]
    fn camber_coordinates_convert_both_ways() {
        let line = Camber::new(&CamberSpec::Arc(-50.0)).unwrap().line(10.0).unwrap();
        let at = Point::new(3.0, 0.7, 0.0);
        assert!((to_camber_coordinates(&line, from_camber_coordinates(&line, at)) - at).norm() < 1e-9);
    }
}
