//! The feed eye and the free tape, as they stand at one moment of the winding. The part stays still, and the eye goes round it.

use std::f64::consts::TAU;

use super::details::{EDGE, LineStyle, Stroke};
use crate::geometry::{Point, Shape, Vector};
use crate::machine::Envelope;
use crate::mesh::{Mesh, Vertex};
use crate::model::{Contact, LayeredBody, Part};

#[derive(Debug, Clone)]
pub struct Feed {
    pub tape: Mesh,
    pub eye: Mesh,
    pub edges: Vec<Stroke>,
}

/// A machine that cannot wind the part is drawn as the usual one; the export says what is wrong with it.
fn envelope(part: &Part, body: &LayeredBody, number: usize) -> Option<Envelope> {
    // About one straight axis, the eye of a sharp bend would be far out of the picture.
    let (mandrel, axis) = (&body.volume.interfaces()[0], part.placement.radial.axis());
    let is_off_axis = |v: f64| {
        let [one, other] = [0.0, 0.5].map(|fraction| mandrel.point([mandrel.u().at_fraction(fraction), v].into()));
        axis.radius(nalgebra::center(&one, &other)) > (other - one).norm().max(0.01 * part.size())
    };
    if [mandrel.v().start(), mandrel.v().end()].into_iter().any(is_off_axis) {
        return None;
    }
    let with = |machine| Envelope::new(body, machine, part.placement.radial.axis(), number).ok();
    with(body.machine.as_ref()?)
        .or_else(|| Envelope::new(body, &Default::default(), part.placement.radial.axis(), number).ok())
}

/// The radius of the eye's ring.
fn ring_radius(part: &Part, width: f64) -> f64 {
    (0.8 * width).max(0.018 * part.size())
}

/// A head that lays tape stands a little ahead of it, and above.
fn eye_of(part: &Part, envelope: Option<&Envelope>, contact: &Contact) -> Point {
    let ahead = contact.point() + (contact.tangent + contact.frame.normal * 0.7) * (0.06 * part.size());
    envelope
        .and_then(|envelope| envelope.eye(contact))
        .filter(|eye| (eye - contact.point()).norm() < 2.0 * part.size())
        .unwrap_or(ahead)
}

/// Points round all the places that the eye comes to, so that the view need not move with it.
pub(crate) fn sweep(part: &Part) -> Vec<Point> {
    let Some(body) = part.layers() else { return Vec::new() };
    let (envelope, axis) = (envelope(part, body, body.layers.len()), part.placement.radial.axis());
    let courses = body.tapes().map(|(_, tape)| (tape, &tape.courses[tape.courses.len() / 2]));
    let contacts = courses.flat_map(|(tape, course)| {
        (0..=48).map(|k| course.contact(&tape.surface, course.length() * f64::from(k) / 48.0, 0.0))
    });
    let (turns, margin) = (if envelope.is_some() { 12 } else { 1 }, ring_radius(part, 0.0));
    let ring = |eye: Point| {
        let turned = move |k: u32| axis.angle_rad(eye) + TAU * f64::from(k) / f64::from(turns);
        (0..turns).map(move |k| axis.cylindrical(axis.coordinate(eye), axis.radius(eye) + margin, turned(k)))
    };
    contacts.flat_map(|contact| ring(eye_of(part, envelope.as_ref(), &contact))).collect()
}

impl Feed {
    /// When `share` of layer `number` is on.
    pub fn new(part: &Part, number: usize, fraction: f64) -> Option<Self> {
        let body = part.layers()?;
        let tape = body.layers.get(number - 1)?.tape.as_ref()?;
        let contact = tape.contact(fraction)?;
        let (eye, side) = (eye_of(part, envelope(part, body, number).as_ref(), &contact), contact.sideways());
        let ahead = (eye - contact.point()).try_normalize(0.0)?;
        let normal = side.cross(&ahead);
        let corners = [(contact.point(), -0.5), (contact.point(), 0.5), (eye, 0.5), (eye, -0.5)]
            .map(|(end, way)| end + side * (way * tape.width));
        let vertex =
            |point: Point, normal: Vector| Vertex { shape: Shape { point, normal, k1: 0.0, k2: 0.0 }, uv: None };
        let (radius, [round, across]) = (ring_radius(part, tape.width), [40, 12]);
        let on_ring = |k: u32| {
            let [(sin, cos), (rise, out)] = [(k / across, round), (k % across, across)]
                .map(|(own, all)| (TAU * f64::from(own) / f64::from(all)).sin_cos());
            let outward = side * cos + normal * sin;
            vertex(eye + (outward + (outward * out + ahead * rise) * 0.26) * radius, outward * out + ahead * rise)
        };
        let cell = |k: u32| {
            let at = |i: u32, j: u32| (k / across + i) % round * across + (k % across + j) % across;
            [[at(0, 0), at(1, 1), at(1, 0)], [at(0, 0), at(0, 1), at(1, 1)]]
        };
        Some(Self {
            tape: Mesh {
                vertices: corners.map(|point| vertex(point, normal)).into(),
                triangles: vec![[0, 1, 2], [0, 2, 3]],
                ..Mesh::default()
            },
            eye: Mesh {
                vertices: (0..round * across).map(on_ring).collect(),
                triangles: (0..round * across).flat_map(cell).collect(),
                ..Mesh::default()
            },
            edges: [[0, 3], [1, 2]]
                .map(|ends| Stroke {
                    ends: ends.map(|k| corners[k]),
                    normal: Vector::zeros(),
                    style: LineStyle { width: 0.6, ..EDGE },
                })
                .into(),
        })
    }
}
