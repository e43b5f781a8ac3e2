//! A layer's tape as strips of its true width, in the order of laying, placed on the body's grid.

use rayon::prelude::*;

use super::layer_mesh::LayerMesh;
use super::lookup::{extrapolated_index_of, index_of};
use super::tape_map::TapeSample;
use crate::geometry::{Uv, WindingSurface};
use crate::model::{Course, Tape};

/// A line across the band.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BandSection {
    /// The column and the row of one edge, the centre and the other edge. Beyond a border they go on past the grid.
    pub grid_positions: [[f32; 2]; 3],
    /// The share of the layer's tape up to it.
    pub laid_fraction: f32,
    /// The cosine of its angle from the direction along the body.
    pub axial_cosine: f32,
    pub tape: TapeSample,
    /// The strip before it ends short of it.
    pub starts_course: bool,
}

/// `turn_rad` is about how far the band turns in space from one rung to the next.
pub fn band_sections(mesh: &LayerMesh, tape: &Tape, turn_rad: f64) -> Vec<BandSection> {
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
            let column = if matches!(ground, WindingSurface::Sheet(_)) {
                extrapolated_index_of(&mesh.us, u)
            } else {
                index_of(&mesh.us, u)
            };
            [column as f32, extrapolated_index_of(&mesh.vs, uv.y) as f32]
        };
        all.extend(own.iter().map(|&(uvs, length, way, sample)| BandSection {
            grid_positions: uvs.map(place),
            laid_fraction: ((before + length) / whole) as f32,
            axial_cosine: way as f32,
            tape: sample,
            starts_course: length == 0.0,
        }));
        before += course.length();
    }
    all
}
