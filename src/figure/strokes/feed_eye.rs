//! The feed eye and the free tape at one moment of a winding. The part stays still, and the eye goes round it.

use std::f64::consts::TAU;

use super::stroke::{LineStyle, Stroke};
use crate::geometry::{Point, Vector};
use crate::machine::EyeEnvelope;
use crate::mesh::{Mesh, Vertex};
use crate::model::{Contact, LayeredBody, Part};

/// The picture of a feed eye with the tape that runs from it to the part.
#[derive(Debug, Clone)]
pub struct FeedEye {
    /// The free tape between the eye and the point where it touches the part.
    pub tape: Mesh,
    /// The ring that stands for the eye.
    pub ring: Mesh,
    /// The two edges of the free tape.
    pub edges: Vec<Stroke>,
}

impl FeedEye {
    /// The eye when `fraction` of the tape of layer `number` is on. `None` if that layer is not made of tape.
    pub fn new(part: &Part, number: usize, fraction: f64) -> Option<Self> {
        let body = part.layers()?;
        let tape = body.layers.get(number - 1)?.tape.as_ref()?;
        let contact = tape.contact(fraction)?;
        let eye = eye_position(part, envelope(part, body, number).as_ref(), &contact);
        let sideways = contact.sideways();
        let along_tape = (eye - contact.point()).try_normalize(0.0)?;
        let normal = sideways.cross(&along_tape);
        let corners = [(contact.point(), -0.5), (contact.point(), 0.5), (eye, 0.5), (eye, -0.5)]
            .map(|(end, side)| end + sideways * (side * tape.width));
        let edge_style = LineStyle { width: 0.6, ..LineStyle::EDGE };
        Some(Self {
            tape: Mesh {
                vertices: corners.map(|point| Vertex::flat(point, normal)).into(),
                triangles: vec![[0, 1, 2], [0, 2, 3]],
                ..Mesh::default()
            },
            ring: torus(eye, [sideways, normal, along_tape], ring_radius(part, tape.width)),
            edges: [[0, 3], [1, 2]].map(|ends| Stroke::two_sided(ends.map(|k| corners[k]), edge_style)).into(),
        })
    }
}

/// Points that enclose every position of the eye, so that the camera need not move as the winding is played.
pub(crate) fn eye_path_bounds(part: &Part) -> Vec<Point> {
    const POINTS_PER_COURSE: u32 = 48;
    let Some(body) = part.layers() else { return Vec::new() };
    let envelope = envelope(part, body, body.layers.len());
    let middle_courses = body.tapes().map(|(_, tape)| (tape, &tape.courses[tape.courses.len() / 2]));
    let contacts = middle_courses.flat_map(|(tape, course)| {
        let length = |k: u32| course.length() * f64::from(k) / f64::from(POINTS_PER_COURSE);
        (0..=POINTS_PER_COURSE).map(move |k| course.contact(&tape.surface, length(k), 0.0))
    });
    // A winder's eye comes to every angle round the axis, whereas a laying head does not.
    let angles = if envelope.is_some() { 12 } else { 1 };
    let axis = part.placement.radial.axis();
    let margin = ring_radius(part, 0.0);
    let round_axis = |eye: Point| {
        let angle_rad = move |k: u32| axis.angle_rad(eye) + TAU * f64::from(k) / f64::from(angles);
        (0..angles).map(move |k| axis.cylindrical(axis.coordinate(eye), axis.radius(eye) + margin, angle_rad(k)))
    };
    contacts.flat_map(|contact| round_axis(eye_position(part, envelope.as_ref(), &contact))).collect()
}

/// The surface on which a winder keeps its eye for layer `number`. `None` for laid tape, and on a sharp bend.
///
/// If the part's machine cannot wind it, the default machine is drawn. Exporting the program reports the fault.
fn envelope(part: &Part, body: &LayeredBody, number: usize) -> Option<EyeEnvelope> {
    let mandrel = &body.volume.interfaces()[0];
    let axis = part.placement.radial.axis();
    // An eye that went round a bend about one straight axis would be far out of the picture.
    let is_off_axis = |v: f64| {
        let [one, opposite] = [0.0, 0.5].map(|fraction| mandrel.point([mandrel.u().at_fraction(fraction), v].into()));
        axis.radius(nalgebra::center(&one, &opposite)) > (opposite - one).norm().max(0.01 * part.size())
    };
    if [mandrel.v().start(), mandrel.v().end()].into_iter().any(is_off_axis) {
        return None;
    }
    let for_machine = EyeEnvelope::new(body, body.machine.as_ref()?, axis, number);
    for_machine.or_else(|_| EyeEnvelope::new(body, &Default::default(), axis, number)).ok()
}

/// The ring is wide enough for the tape, and large enough to see.
fn ring_radius(part: &Part, tape_width: f64) -> f64 {
    (0.8 * tape_width).max(0.018 * part.size())
}

/// The eye stands on the envelope. Without one it stands a little ahead of the contact and above, as a laying head does.
fn eye_position(part: &Part, envelope: Option<&EyeEnvelope>, contact: &Contact) -> Point {
    let on_envelope = envelope.and_then(|envelope| envelope.eye(contact));
    let ahead = contact.point() + (contact.tangent + contact.frame.normal * 0.7) * (0.06 * part.size());
    on_envelope.filter(|eye| (eye - contact.point()).norm() < 2.0 * part.size()).unwrap_or(ahead)
}

/// A torus whose centre line has this radius and lies in the plane of the first two of three orthonormal axes.
fn torus(centre: Point, [first, second, axis]: [Vector; 3], radius: f64) -> Mesh {
    const STEPS_ROUND_AXIS: u32 = 40;
    const STEPS_ROUND_TUBE: u32 = 12;
    /// The radius of the tube as a fraction of the centre line's.
    const TUBE_FRACTION: f64 = 0.26;
    let nodes = || (0..STEPS_ROUND_AXIS).flat_map(|i| (0..STEPS_ROUND_TUBE).map(move |j| (i, j)));
    let vertex = |(i, j): (u32, u32)| {
        let (sin, cos) = (TAU * f64::from(i) / f64::from(STEPS_ROUND_AXIS)).sin_cos();
        let outward = first * cos + second * sin;
        let (sin, cos) = (TAU * f64::from(j) / f64::from(STEPS_ROUND_TUBE)).sin_cos();
        let normal = outward * cos + axis * sin;
        Vertex::flat(centre + (outward + normal * TUBE_FRACTION) * radius, normal)
    };
    let index = |i: u32, j: u32| i % STEPS_ROUND_AXIS * STEPS_ROUND_TUBE + j % STEPS_ROUND_TUBE;
    let cell = |(i, j): (u32, u32)| {
        [[index(i, j), index(i + 1, j + 1), index(i + 1, j)], [index(i, j), index(i, j + 1), index(i + 1, j + 1)]]
    };
    Mesh { vertices: nodes().map(vertex).collect(), triangles: nodes().flat_map(cell).collect(), ..Mesh::default() }
}
