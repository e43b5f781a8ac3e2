//! A layer's tape as strips of its true width, in the order of laying, placed on the body's grid.

use rayon::prelude::*;

use super::layer_mesh::{LayerMesh, index_of};
use super::tape_map::TapeSample;
use crate::geometry::{Uv, WindingSurface};
use crate::model::{Course, Tape};

/// A line across the band.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BandSection {
    /// The column and the row of one edge, the centre and the other edge. Beyond a border they go on past the grid.
    pub places: [[f32; 2]; 3],
    /// The share of the layer's tape up to it.
    pub laid: f32,
    /// The cosine of its angle from the direction along the body.
    pub direction: f32,
    pub sample: TapeSample,
    /// The strip before it ends short of it.
    pub starts: bool,
}

/// `turn_rad` is about how far the band turns in space from one rung to the next.
pub fn chords(mesh: &LayerMesh, tape: &Tape, turn_rad: f64) -> Vec<BandSection> {
    let ground = &*tape.surface;
    let of_course = |course: &Course| {
        let chord = |length: f64| {
            let (contact, [from, to]) = (course.contact(ground, length, 0.0), course.span(length));
            let edge = |side: f64| ground.beside(contact.uv, &contact.frame, contact.sideways() * (side * tape.width));
            let nearer = if length - from.length < to.length - length { from } else { to };
            ([edge(-0.5), contact.uv, edge(0.5)], length, nearer.heading.angle_rad.cos(), TapeSample::at(tape, nearer))
        };
        course.stations(ground, turn_rad, mesh.size / 60.0).into_iter().map(chord).collect::<Vec<_>>()
    };
    let courses: Vec<_> = tape.courses.par_iter().map(of_course).collect();
    let (whole, mut before, mut all) = (tape.length(), 0.0, Vec::new());
    for ((course, shift), own) in tape.laid().zip(courses.iter().cycle()) {
        let place = |uv: Uv| {
            let u = ground.wrapped(uv.x + shift);
            let column =
                if matches!(ground, WindingSurface::Sheet(_)) { reaching(&mesh.us, u) } else { index_of(&mesh.us, u) };
            [column as f32, reaching(&mesh.vs, uv.y) as f32]
        };
        all.extend(own.iter().map(|&(uvs, length, way, sample)| BandSection {
            places: uvs.map(place),
            laid: ((before + length) / whole) as f32,
            direction: way as f32,
            sample,
            starts: length == 0.0,
        }));
        before += course.length();
    }
    all
}

/// The index of a value in a rising table, which goes on evenly beyond its ends.
fn reaching(values: &[f64], value: f64) -> f64 {
    let last = values.len() - 1;
    index_of(values, value)
        + (value - values[0]).min(0.0) / (values[1] - values[0])
        + (value - values[last]).max(0.0) / (values[last] - values[last - 1])
}
