//! A layer's tape as bands of its true width, in the order of laying and in the coordinates of the body's grid.

use rayon::prelude::*;

use super::layer_mesh::LayerMesh;
use super::lookup::{extrapolated_index_of, index_of};
use super::tape_map::TapeSample;
use crate::geometry::{Uv, WindingSurface};
use crate::model::{Course, Tape};

/// However straight a band is, it has at least this many cross-sections in a length of the body's size.
const MIN_SECTIONS_PER_SIZE: f64 = 60.0;

/// A line across a band.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BandSection {
    /// The fractional column and row of one edge, the centre and the other edge. They may lie beyond the grid.
    pub grid_positions: [[f32; 2]; 3],
    /// The fraction of the layer's tape that is laid before this line.
    pub laid_fraction: f32,
    /// The cosine of the angle between the band and the direction along the body.
    pub axial_cosine: f32,
    /// How the tape lies there.
    pub tape: TapeSample,
    /// Whether a course begins here, so that no strip joins this line to the one before it.
    pub starts_course: bool,
}

/// A line across a course, before the course is repeated round the body.
struct CourseSection {
    uvs: [Uv; 3],
    /// The distance from the start of the course.
    length: f64,
    axial_cosine: f64,
    tape: TapeSample,
}

/// The cross-sections of all of a layer's bands. From one to the next, a band turns in space by about `turn_rad`.
pub fn band_sections(mesh: &LayerMesh, tape: &Tape, turn_rad: f64) -> Vec<BandSection> {
    let surface = &*tape.surface;
    let max_step = mesh.size / MIN_SECTIONS_PER_SIZE;
    let courses: Vec<_> =
        tape.courses.par_iter().map(|course| course_sections(tape, course, turn_rad, max_step)).collect();
    let total_length = tape.length();
    let mut laid_length = 0.0;
    let mut all = Vec::new();
    for ((course, shift), sections) in tape.placed_courses().zip(courses.iter().cycle()) {
        let grid_position = |uv: Uv| {
            let u = surface.wrapped(uv.x + shift);
            let is_open = matches!(surface, WindingSurface::Sheet(_));
            let column = if is_open { extrapolated_index_of(&mesh.us, u) } else { index_of(&mesh.us, u) };
            [column as f32, extrapolated_index_of(&mesh.vs, uv.y) as f32]
        };
        all.extend(sections.iter().map(|section| BandSection {
            grid_positions: section.uvs.map(grid_position),
            laid_fraction: ((laid_length + section.length) / total_length) as f32,
            axial_cosine: section.axial_cosine as f32,
            tape: section.tape,
            starts_course: section.length == 0.0,
        }));
        laid_length += course.length();
    }
    all
}

fn course_sections(tape: &Tape, course: &Course, turn_rad: f64, max_step: f64) -> Vec<CourseSection> {
    let surface = &*tape.surface;
    let section = |length: f64| {
        let contact = course.contact(surface, length, 0.0);
        let edge =
            |side: f64| surface.offset_parameters(contact.uv, &contact.frame, contact.sideways() * (side * tape.width));
        let [before, after] = course.segment_at(length);
        let nearer = if length - before.length < after.length - length { before } else { after };
        CourseSection {
            uvs: [edge(-0.5), contact.uv, edge(0.5)],
            length,
            axial_cosine: nearer.heading.angle_rad.cos(),
            tape: TapeSample::at(tape, nearer),
        }
    };
    course.stations(surface, turn_rad, max_step).into_iter().map(section).collect()
}
