//! The surface on which the feed eye moves. The free tape goes on along the path's tangent until it gets there.

use crate::error::{Error, Result};
use crate::geometry::{Point, Vector, WindingSurface};
use crate::model::{Axis, Contact, LayeredBody, Machine, Motion};
use crate::text::{rounded, significant};

/// The part's outline is widened by so many tangents.
const WALLS: i32 = 45;
/// Of the free tape, in distances of the eye from the axis. On a cylinder it allows about 2°.
const LONGEST: f64 = 20.0;

#[derive(Debug, Clone, PartialEq)]
pub struct Envelope {
    pub axis: Axis,
    pub clearance: f64,
    /// The eye's distance from the axis, if it has no cross-feed. Else the least.
    pub radius: f64,
    /// The part's greatest.
    pub part_radius: f64,
    /// Where each end of the mandrel is, with the radius of the shaft there.
    pub shafts: [(f64, f64); 2],
    /// Each tangent to the part: its normal's axial and radial share, and its distance from the origin.
    walls: Vec<[f64; 3]>,
    has_cross_feed: bool,
}

/// The axial place and the radius of points all over an interface.
fn outline(body: &LayeredBody, axis: Axis, interface: usize, vs: &[f64]) -> Vec<[f64; 2]> {
    let (surface, mut points) = (&body.volume.interfaces()[interface], Vec::new());
    let is_revolved = body.tapes().all(|(_, tape)| matches!(*tape.surface, WindingSurface::Revolved(_)));
    let us = if is_revolved { vec![surface.u().start()] } else { surface.u().subdivided(1, 64) };
    surface.for_each_jet(&us, vs, |_, jet| points.push([axis.coordinate(jet.point), axis.radius(jet.point)]));
    points
}

impl Envelope {
    /// For the winding of layer `number`. It clears that layer when it is finished.
    pub fn new(body: &LayeredBody, machine: &Machine, axis: Axis, number: usize) -> Result<Self> {
        let (knots, has_cross_feed) = (body.volume.outermost().v(), machine.has(Motion::CrossFeed));
        let points =
            outline(body, axis, if has_cross_feed { number } else { body.layers.len() }, &knots.subdivided(2, 64));
        let widest = |points: &[[f64; 2]]| points.iter().map(|[_, radius]| *radius).fold(0.0, f64::max);
        let shafts = [knots.start(), knots.end()].map(|v| {
            let rim = outline(body, axis, 0, &[v]);
            (rim[0][0], machine.shaft_radius.unwrap_or(widest(&rim)))
        });
        let band = body.tapes().map(|(_, tape)| tape.width).fold(0.0, f64::max);
        let usual = rounded((0.3 * widest(&outline(body, axis, 0, &knots.breaks()))).max(2.0 * band), 1);
        let (part_radius, clearance) = (widest(&points), machine.clearance.unwrap_or(usual));
        let shaft = shafts[0].1.max(shafts[1].1);
        if !(band / 2.0..1e3 * part_radius).contains(&clearance) || !(0.0..1e3 * part_radius).contains(&shaft) {
            let remedy = format!(
                "Give a `clearance` of {} or more, which is half the band, and a `shaft_radius` of 0 or more.",
                significant(band / 2.0, 4)
            );
            return Err(Error::new("the eye would touch the part or its shaft", remedy));
        }
        let nearest = clearance + if has_cross_feed { shaft } else { part_radius.max(shaft) };
        let radius = machine.eye_radius.unwrap_or(nearest);
        let least = if machine.clearance.is_some() { nearest } else { nearest - clearance + band / 2.0 };
        if machine.eye_radius.is_some() && (has_cross_feed || !(least..1e3 * nearest).contains(&radius)) {
            return Err(match has_cross_feed {
                true => {
                    Error::new("an eye with a cross-feed has no fixed `eye_radius`", "Remove it, or give `axes: 2`.")
                }
                false => Error::new(
                    format!("at a radius of {} the eye would not clear the finished part", significant(radius, 6)),
                    format!("Give an `eye_radius` of {} or more.", significant(1.001 * least, 4)),
                ),
            });
        }
        let wall = |k: i32| {
            let (axial, radial) = (f64::from(k) / (f64::from(WALLS) + 0.25) * std::f64::consts::FRAC_PI_2).sin_cos();
            [
                axial,
                radial,
                points.iter().map(|point| axial * point[0] + radial * point[1]).fold(f64::NEG_INFINITY, f64::max),
            ]
        };
        Ok(Self {
            axis,
            clearance,
            radius,
            part_radius,
            shafts,
            walls: (-WALLS..=WALLS).map(wall).collect(),
            has_cross_feed,
        })
    }

    /// The length of the free tape. `None` if it runs so nearly along the axis that no eye could follow it.
    pub fn free_length(&self, contact: &Contact) -> Option<f64> {
        let (point, way) = (contact.point(), self.axis.direction());
        let (axial, ahead) = (self.axis.coordinate(point), contact.tangent.dot(&way));
        let (from, across): (Vector, Vector) = (point.coords - way * axial, contact.tangent - way * ahead);
        // Where it leaves the cone whose radius is `start` at the contact, and grows by `slope` along the tape.
        let leaves = |start: f64, slope: f64| {
            let (room, half) = (start * start - from.norm_squared(), from.dot(&across) - start * slope);
            let root = (half * half + (across.norm_squared() - slope * slope) * room).sqrt();
            Some(room / (half + root)).filter(|length| *length >= 0.0).unwrap_or(f64::INFINITY)
        };
        let wall = |&[along, radial, offset]: &[f64; 3]| {
            leaves((offset + self.clearance - along * axial) / radial, -along * ahead / radial)
        };
        let to_walls =
            if self.has_cross_feed { self.walls.iter().map(wall).fold(f64::INFINITY, f64::min) } else { 0.0 };
        let is_outside = self.axis.radius(point + contact.tangent * to_walls) >= self.radius;
        // The greater root: on a dome, the tape may first come nearer to the axis.
        let (squared, half) = (across.norm_squared(), from.dot(&across));
        let to_radius = ((half * half + squared * (self.radius.powi(2) - from.norm_squared())).sqrt() - half) / squared;
        Some(if is_outside { to_walls } else { to_radius })
            .filter(|length| *length <= LONGEST * (self.radius.max(self.part_radius) + self.clearance))
    }

    pub fn eye(&self, contact: &Contact) -> Option<Point> {
        Some(contact.point() + contact.tangent * self.free_length(contact)?)
    }

    /// How far a place is from the part's convex outline and from the shaft.
    pub fn room(&self, axial: f64, radius: f64) -> f64 {
        let from_part = self
            .walls
            .iter()
            .map(|[along, radial, offset]| along * axial + radial * radius - offset)
            .fold(f64::NEG_INFINITY, f64::max);
        from_part.min(radius - self.shafts[0].1.min(self.shafts[1].1))
    }
}
