//! The envelope on which the feed eye moves. The free tape continues along its path's tangent until it gets there.
//!
//! Without a cross-feed the envelope is a cylinder. With one, it is the convex hull of the part's outline, widened by
//! the clearance, and no nearer to the axis than clears the shaft.

use crate::error::{Error, Result};
use crate::geometry::{Point, Vector, WindingSurface};
use crate::model::{Axis, Contact, LayeredBody, Machine, Motion};
use crate::text::{rounded, significant};

/// The convex hull is approximated by this many tangent cones toward each end, and a cylinder.
const CONES_PER_END: i32 = 45;
/// The longest free tape, in distances of the eye from the axis. On a cylinder it allows angles down to about 2°.
const MAX_FREE_LENGTH: f64 = 20.0;
/// The clearance when none is given, as a fraction of the mandrel's largest radius. It is at least two band widths.
const DEFAULT_CLEARANCE: f64 = 0.3;

/// The surface of revolution on which the feed eye moves while one layer is wound.
#[derive(Debug, Clone, PartialEq)]
pub struct EyeEnvelope {
    /// The axis about which the mandrel turns.
    pub axis: Axis,
    /// The distance that the eye keeps from the part and from the shaft.
    pub clearance: f64,
    /// The eye's distance from the axis. With a cross-feed, this is its smallest distance.
    pub radius: f64,
    /// The largest radius of the part.
    pub part_radius: f64,
    /// The axial position of each end of the mandrel, and the radius of the shaft beyond it.
    pub shafts: [(f64, f64); 2],
    hull: Vec<TangentCone>,
    has_cross_feed: bool,
}

/// A cone that touches the part's outline. In the plane of axial position and radius it is a line.
#[derive(Debug, Clone, Copy, PartialEq)]
struct TangentCone {
    /// The axial component of the line's unit normal.
    axial: f64,
    /// The radial component of that normal, which is always above 0.
    radial: f64,
    /// The line's distance from the origin.
    offset: f64,
}

/// The axial position and the radius of points round an interface at each of `vs`.
fn outline(body: &LayeredBody, axis: Axis, interface: usize, vs: &[f64]) -> Vec<[f64; 2]> {
    let surface = &body.volume.interfaces()[interface];
    let mut points = Vec::new();
    let is_revolved = body.tapes().all(|(_, tape)| matches!(*tape.surface, WindingSurface::Revolved(_)));
    let us = if is_revolved { vec![surface.u().start()] } else { surface.u().subdivided(1, 64) };
    surface.for_each_jet(&us, vs, |_, jet| points.push([axis.coordinate(jet.point), axis.radius(jet.point)]));
    points
}

/// The cones that touch an outline, evenly spaced in the angle of their normals.
fn tangent_cones(outline: &[[f64; 2]]) -> Vec<TangentCone> {
    let cone = |k: i32| {
        let (axial, radial) =
            (f64::from(k) / (f64::from(CONES_PER_END) + 0.25) * std::f64::consts::FRAC_PI_2).sin_cos();
        let offset = outline.iter().map(|point| axial * point[0] + radial * point[1]).fold(f64::NEG_INFINITY, f64::max);
        TangentCone { axial, radial, offset }
    };
    (-CONES_PER_END..=CONES_PER_END).map(cone).collect()
}

fn checked_eye_radius(radius: f64, allowed: std::ops::Range<f64>) -> Result<f64> {
    if allowed.contains(&radius) {
        return Ok(radius);
    }
    Err(Error::new(
        format!("at a radius of {} the eye would not clear the finished part", significant(radius, 6)),
        format!("Give an `eye_radius` of {} or more.", significant(1.001 * allowed.start, 4)),
    ))
}

impl EyeEnvelope {
    /// The envelope for winding layer `number`. It clears that layer when it is finished, and without a cross-feed it
    /// clears the whole part. Fails if the machine's stated distances would let the eye touch.
    pub fn new(body: &LayeredBody, machine: &Machine, axis: Axis, number: usize) -> Result<Self> {
        let knots = body.volume.outermost().v();
        let has_cross_feed = machine.has(Motion::CrossFeed);
        let points =
            outline(body, axis, if has_cross_feed { number } else { body.layers.len() }, &knots.subdivided(2, 64));
        let widest = |points: &[[f64; 2]]| points.iter().map(|[_, radius]| *radius).fold(0.0, f64::max);
        let shafts = [knots.start(), knots.end()].map(|v| {
            let end_section = outline(body, axis, 0, &[v]);
            (end_section[0][0], machine.shaft_radius.unwrap_or(widest(&end_section)))
        });
        let band_width = body.tapes().map(|(_, tape)| tape.width).fold(0.0, f64::max);
        let mandrel_radius = widest(&outline(body, axis, 0, &knots.breaks()));
        let default_clearance = rounded((DEFAULT_CLEARANCE * mandrel_radius).max(2.0 * band_width), 1);
        let clearance = machine.clearance.unwrap_or(default_clearance);
        let part_radius = widest(&points);
        let shaft = shafts[0].1.max(shafts[1].1);
        if !(band_width / 2.0..1e3 * part_radius).contains(&clearance) || !(0.0..1e3 * part_radius).contains(&shaft) {
            let remedy = format!(
                "Give a `clearance` of {} or more, which is half the band, and a `shaft_radius` of 0 or more.",
                significant(band_width / 2.0, 4)
            );
            return Err(Error::new("the eye would touch the part or its shaft", remedy));
        }

        let nearest = clearance + if has_cross_feed { shaft } else { part_radius.max(shaft) };
        let radius = match machine.eye_radius {
            None => nearest,
            Some(_) if has_cross_feed => {
                return Err(Error::new(
                    "an eye with a cross-feed has no fixed `eye_radius`",
                    "Remove it, or give `axes: 2`.",
                ));
            }
            Some(stated) => {
                // A stated radius may undercut the default clearance, as long as the band clears the part.
                let min = if machine.clearance.is_some() { nearest } else { nearest - clearance + band_width / 2.0 };
                checked_eye_radius(stated, min..1e3 * nearest)?
            }
        };
        Ok(Self { axis, clearance, radius, part_radius, shafts, hull: tangent_cones(&points), has_cross_feed })
    }

    /// The length of the free tape, from its `contact` with the part to the eye.
    ///
    /// Returns `None` if the tape runs so nearly along the axis that no eye could follow it.
    pub fn free_length(&self, contact: &Contact) -> Option<f64> {
        let (point, tangent) = (contact.point(), contact.tangent);
        let axial = self.axis.coordinate(point);
        let axial_rate = tangent.dot(&self.axis.direction());
        // These are the point and the tangent as seen along the axis.
        let from: Vector = point.coords - self.axis.direction() * axial;
        let across: Vector = tangent - self.axis.direction() * axial_rate;
        // The tape leaves a cone, whose radius is `start` at the contact and grows by `slope` along the tape, at a root
        // of a quadratic. This form of the root does not cancel.
        let length_to_cone = |start: f64, slope: f64| {
            let margin = start * start - from.norm_squared();
            let half_linear = from.dot(&across) - start * slope;
            let root = (half_linear * half_linear + (across.norm_squared() - slope * slope) * margin).sqrt();
            Some(margin / (half_linear + root)).filter(|length| *length >= 0.0).unwrap_or(f64::INFINITY)
        };
        let length_to = |cone: &TangentCone| {
            let start = (cone.offset + self.clearance - cone.axial * axial) / cone.radial;
            length_to_cone(start, -cone.axial * axial_rate / cone.radial)
        };
        let to_hull =
            if self.has_cross_feed { self.hull.iter().map(length_to).fold(f64::INFINITY, f64::min) } else { 0.0 };
        let is_outside = self.axis.radius(point + tangent * to_hull) >= self.radius;
        // The larger root is taken, since from a dome the tape may first come nearer to the axis.
        let squared = across.norm_squared();
        let half_linear = from.dot(&across);
        let to_cylinder = ((half_linear * half_linear + squared * (self.radius.powi(2) - from.norm_squared())).sqrt()
            - half_linear)
            / squared;
        Some(if is_outside { to_hull } else { to_cylinder })
            .filter(|length| *length <= MAX_FREE_LENGTH * (self.radius.max(self.part_radius) + self.clearance))
    }

    /// The position of the eye, in the part's coordinates, while the tape meets the part at `contact`.
    pub fn eye(&self, contact: &Contact) -> Option<Point> {
        Some(contact.point() + contact.tangent * self.free_length(contact)?)
    }

    /// How far a position lies outside both the part's convex hull and the shaft. It is negative inside either.
    pub fn distance_from_part(&self, axial: f64, radius: f64) -> f64 {
        let distances = self.hull.iter().map(|cone| cone.axial * axial + cone.radial * radius - cone.offset);
        distances.fold(f64::NEG_INFINITY, f64::max).min(radius - self.shafts[0].1.min(self.shafts[1].1))
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::geometry::{Curve, Uv};

    /// A cylinder of radius 30 from z = 0 to 1000, whose v runs from 0 to 1, and an envelope of radius 50 round it.
    pub fn cylinder(has_cross_feed: bool) -> (WindingSurface, EyeEnvelope) {
        let meridian = Curve::bezier(vec![Point::new(0.0, 30.0, 0.0), Point::new(1000.0, 30.0, 0.0)]).unwrap();
        let envelope = EyeEnvelope {
            axis: Axis::Z,
            clearance: 20.0,
            radius: if has_cross_feed { 25.0 } else { 50.0 },
            part_radius: 30.0,
            shafts: [(0.0, 5.0), (1000.0, 5.0)],
            hull: tangent_cones(&[[0.0, 30.0], [1000.0, 30.0]]),
            has_cross_feed,
        };
        (WindingSurface::Revolved(meridian), envelope)
    }

    #[test]
    fn on_a_cylinder_the_eye_leads_the_contact_by_the_closed_form() {
        for (surface, envelope) in [false, true].map(cylinder) {
            let uv = Uv::new(1.0, 0.5);
            let frame = surface.frame(uv);
            let eye =
                |angle_deg: f64| envelope.eye(&Contact { uv, frame, tangent: frame.direction(angle_deg.to_radians()) });
            for angle_deg in [15.0f64, 45.0, 89.0] {
                // The lead is √(50² − 30²) / tan α.
                let eye = eye(angle_deg).unwrap();
                assert!((eye.z - 500.0 - 40.0 / angle_deg.to_radians().tan()).abs() < 1e-9);
                assert!((envelope.distance_from_part(eye.z, Axis::Z.radius(eye)) - 20.0).abs() < 1e-9);
            }
            assert!(envelope.has_cross_feed || eye(0.5).is_none());
        }
    }
}
