//! The axis along which sections are carried, with a frame that does not twist about it.

use super::shape::Spine;
use crate::error::{Error, Result};
use crate::geometry::spacing::look_up;
use crate::geometry::{Curve, Interpolation, Point, Scheme, Vector, chord_lengths};
use crate::parts::common::{checked, finite, positive};
use crate::text::significant;

const SAMPLES: u32 = 512;

/// Places a section's own x and y in space, at a distance along the axis.
pub enum Carrier {
    Straight,
    Bend(f64),
    /// The centre, and the two directions of the frame.
    Curved(Box<[Curve; 3]>),
}

impl Carrier {
    /// It must reach over `range`.
    pub fn new(spine: &Spine, [from, to]: [f64; 2]) -> Result<Self> {
        match spine {
            Spine::Straight => Ok(Self::Straight),
            Spine::Bend { radius } => {
                let is_open = to - from < std::f64::consts::TAU * positive("radius", *radius)?;
                checked("radius", *radius, is_open, "The axis would bend by more than a whole turn. Give a larger one.")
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

    fn curved(curve: &Curve, [from, to]: [f64; 2]) -> Result<Self> {
        let parameters = curve.knots().subdivided(8, 16 * SAMPLES as usize);
        let lengths = chord_lengths(&parameters.iter().map(|&t| curve.point(t)).collect::<Vec<_>>());
        let whole = lengths[lengths.len() - 1];
        if from < 0.0 || to > 1.001 * whole {
            let remedy = format!("Keep each `at` from 0 to {}, the axis's length.", significant(whole, 6));
            return Err(Error::new("a section lies beyond the end of the axis", remedy));
        }
        // A length that was rounded up still ends at the last point.
        let nodes: Vec<f64> = (0..=SAMPLES).map(|k| whole.max(to) * f64::from(k) / f64::from(SAMPLES)).collect();
        let jets: Vec<_> = nodes
            .iter()
            .map(|length| curve.jet(look_up(&lengths, &parameters, length * whole / whole.max(to))))
            .collect();
        let tangents: Vec<Vector> =
            jets.iter().map(|jet| jet.dt.try_normalize(0.0).unwrap_or_else(Vector::z)).collect();
        let seed = if tangents[0].x.abs() < 0.9 { Vector::x() } else { -Vector::z() * tangents[0].x.signum() };
        let mut firsts = vec![(seed - tangents[0] * seed.dot(&tangents[0])).normalize()];
        // Double reflection (Wang, Jüttler, Zheng and Liu).
        let reflect = |vector: Vector, across: Vector| {
            across.try_normalize(1e-300).map_or(vector, |across| vector - across * (2.0 * vector.dot(&across)))
        };
        for k in 1..jets.len() {
            let chord = jets[k].point - jets[k - 1].point;
            firsts.push(reflect(reflect(firsts[k - 1], chord), tangents[k] - reflect(tangents[k - 1], chord)));
        }
        let along = Interpolation::open(Scheme::Cubic, nodes);
        let through =
            |at: &dyn Fn(usize) -> Vector| along.curve(&(0..jets.len()).map(|k| at(k).into()).collect::<Vec<_>>());
        Ok(Self::Curved(Box::new([
            through(&|k| jets[k].point.coords)?,
            through(&|k| firsts[k])?,
            through(&|k| tangents[k].cross(&firsts[k]))?,
        ])))
    }

    /// The centre, and the directions of a section's x and y.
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

    /// The angle through which it turns between two distances.
    pub fn turn_rad(&self, from: f64, to: f64) -> f64 {
        let tangent = |k: u32| {
            let [first, second] = self.frame(from + (to - from) * f64::from(k) / 32.0).1;
            first.cross(&second)
        };
        (0..32).map(|k| (tangent(k + 1) - tangent(k)).norm()).sum()
    }
}
