//! The spine along which sections are swept, with a rotation-minimising frame: one that does not twist about it.

use super::spec::Spine;
use crate::error::{Error, Result};
use crate::geometry::spacing::look_up;
use crate::geometry::{Curve, Interpolation, Point, Scheme, Vector, chord_lengths};
use crate::parts::common::{checked, finite, positive};
use crate::text::significant;

/// The number of steps in which the frame is carried along a curved spine.
const SAMPLES: u32 = 512;

/// The frame that places a section's x and y in space, at each distance along a spine.
pub enum SpineFrame {
    /// The spine is the z axis.
    Straight,
    /// The spine is an arc of this radius.
    Bend(f64),
    /// The origin and the x and y directions, each as a spline of the distance.
    Curved(Box<[Curve; 3]>),
}

impl SpineFrame {
    /// The frame of `spine`, which must be long enough for sections at the distances `from` and `to`.
    pub fn new(spine: &Spine, [from, to]: [f64; 2]) -> Result<Self> {
        match spine {
            Spine::Straight => Ok(Self::Straight),
            Spine::Bend { radius } => {
                let is_under_a_turn = to - from < std::f64::consts::TAU * positive("radius", *radius)?;
                checked(
                    "radius",
                    *radius,
                    is_under_a_turn,
                    "The axis would bend by more than a whole turn. Give a larger one.",
                )
                .map(Self::Bend)
            }
            Spine::Through(triples) => {
                let point =
                    |&(x, y, z): &(f64, f64, f64)| Ok(Point::new(finite("x", x)?, finite("y", y)?, finite("z", z)?));
                let mut points = triples.iter().map(point).collect::<Result<Vec<_>>>()?;
                points.dedup();
                if points.len() < 2 {
                    return Err(Error::new("the axis has fewer than 2 different points", "Give more of them."));
                }
                Self::curved(&super::pieces::through(&points)?, [from, to])
            }
        }
    }

    /// Reparametrises `curve` by arc length, and carries a frame along it.
    fn curved(curve: &Curve, [from, to]: [f64; 2]) -> Result<Self> {
        let parameters = curve.knots().subdivided(8, 16 * SAMPLES as usize);
        let lengths = chord_lengths(&parameters.iter().map(|&t| curve.point(t)).collect::<Vec<_>>());
        let spine_length = lengths[lengths.len() - 1];
        if from < 0.0 || to > 1.001 * spine_length {
            let remedy = format!("Keep each `at` from 0 to {}, the axis's length.", significant(spine_length, 6));
            return Err(Error::new("a section lies beyond the end of the axis", remedy));
        }
        // A length that was rounded up still ends at the last point.
        let nodes: Vec<f64> = (0..=SAMPLES).map(|k| spine_length.max(to) * f64::from(k) / f64::from(SAMPLES)).collect();
        let jets: Vec<_> = nodes
            .iter()
            .map(|length| curve.jet(look_up(&lengths, &parameters, length * spine_length / spine_length.max(to))))
            .collect();
        let tangents: Vec<Vector> =
            jets.iter().map(|jet| jet.dt.try_normalize(0.0).unwrap_or_else(Vector::z)).collect();
        let x_directions = rotation_minimising(&jets.iter().map(|jet| jet.point).collect::<Vec<_>>(), &tangents);
        let interpolation = Interpolation::open(Scheme::Cubic, nodes);
        let spline_of = |at: &dyn Fn(usize) -> Vector| {
            interpolation.curve(&(0..jets.len()).map(|k| at(k).into()).collect::<Vec<_>>())
        };
        Ok(Self::Curved(Box::new([
            spline_of(&|k| jets[k].point.coords)?,
            spline_of(&|k| x_directions[k])?,
            spline_of(&|k| tangents[k].cross(&x_directions[k]))?,
        ])))
    }

    /// The point of the spine at the distance `at`, and the directions of a section's x and y there.
    pub fn frame(&self, at: f64) -> (Point, [Vector; 2]) {
        match self {
            Self::Straight => (Point::new(0.0, 0.0, at), [Vector::x(), Vector::y()]),
            Self::Bend(radius) => {
                let (sin, cos) = (at / radius).sin_cos();
                (Point::new(radius * (1.0 - cos), 0.0, radius * sin), [Vector::new(cos, 0.0, -sin), Vector::y()])
            }
            Self::Curved(curves) => (curves[0].point(at), [1, 2].map(|k| curves[k].point(at).coords)),
        }
    }

    /// The total angle through which the spine turns between two distances.
    pub fn turn_rad(&self, from: f64, to: f64) -> f64 {
        let tangent = |k: u32| {
            let [x, y] = self.frame(from + (to - from) * f64::from(k) / 32.0).1;
            x.cross(&y)
        };
        (0..32).map(|k| (tangent(k + 1) - tangent(k)).norm()).sum()
    }
}

/// A unit normal at each point of a curve, such that the normals do not twist about its unit `tangents`.
///
/// This is the double reflection method of Wang, Jüttler, Zheng and Liu, whose error is of fourth order in the step.
/// The first normal lies toward +x, unless the curve starts nearly along x.
fn rotation_minimising(points: &[Point], tangents: &[Vector]) -> Vec<Vector> {
    let seed = if tangents[0].x.abs() < 0.9 { Vector::x() } else { -Vector::z() * tangents[0].x.signum() };
    let mut normals = vec![(seed - tangents[0] * seed.dot(&tangents[0])).normalize()];
    let reflect = |vector: Vector, across: Vector| {
        across.try_normalize(1e-300).map_or(vector, |across| vector - across * (2.0 * vector.dot(&across)))
    };
    for k in 1..points.len() {
        let chord = points[k] - points[k - 1];
        normals.push(reflect(reflect(normals[k - 1], chord), tangents[k] - reflect(tangents[k - 1], chord)));
    }
    normals
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn on_a_helix_the_frame_lags_the_frenet_frame_by_the_torsion() {
        // The helix (cos t, sin t, t) has the torsion 1/2, and the length √2 for each unit of t.
        let ts: Vec<f64> = (0..=100).map(|k| f64::from(k) / 50.0).collect();
        let points: Vec<Point> = ts.iter().map(|&t| Point::new(t.cos(), t.sin(), t)).collect();
        let tangents: Vec<Vector> = ts.iter().map(|t| Vector::new(-t.sin(), t.cos(), 1.0).normalize()).collect();
        for (k, normal) in rotation_minimising(&points, &tangents).into_iter().enumerate() {
            let outward = Vector::new(ts[k].cos(), ts[k].sin(), 0.0);
            let (sin, cos) = (-ts[k] / 2f64.sqrt()).sin_cos();
            assert!((normal - (outward * cos + tangents[k].cross(&outward) * sin)).norm() < 1e-8);
        }
    }

    #[test]
    fn a_spine_through_points_of_an_arc_has_the_frame_of_that_bend() {
        let bend = SpineFrame::Bend(50.0);
        let points = (0..=30).map(|k| bend.frame(2.0 * f64::from(k)).0).map(|point| (point.x, point.y, point.z));
        let curved = SpineFrame::new(&Spine::Through(points.collect()), [0.0, 55.0]).unwrap();
        let ((centre, [x, y]), (true_centre, [true_x, true_y])) = (curved.frame(40.0), bend.frame(40.0));
        assert!((centre - true_centre).norm() < 1e-4 && (x - true_x).norm() < 1e-4 && (y - true_y).norm() < 1e-9);
        assert!((curved.turn_rad(0.0, 50.0) - 1.0).abs() < 1e-3);
    }
}
