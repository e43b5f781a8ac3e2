//! A volute's passage as one solid: the scroll, its outlet pipe, and the slot to the wheel if it has one.
//!
//! The pipe's inner wall is the base circle's tangent at 360°, and the scroll's start is held clear of it (`growth`), so
//! nothing overlaps and nothing is trimmed. With no slot the solid is one tube, which starts as a thin tip. With a slot
//! the scroll grows out of the slot's mouth, and the solid is a ring.

mod builder;
mod scroll;
mod section;
mod spec;

use std::sync::Arc;

use super::common::{Tables, checked, positive};
use crate::error::Result;
use crate::geometry::{Border, Curve, Interpolation, Knots, Point, Scheme, Surface, Vector, chord_lengths};
use crate::model::{Axis, Details, Face, Part, Passage};
use scroll::Growth;

pub use spec::{AreaLaw, Slot, VoluteSpec};

/// The pipe's length when none is given, in base radii.
const DEFAULT_PIPE: f64 = 0.9;

pub fn build(name: &str, spec: &VoluteSpec, tables: &Tables) -> Result<Part> {
    let radius = positive("base_radius", spec.base_radius)?;
    let length = positive("length", spec.outlet.length.unwrap_or(DEFAULT_PIPE * radius))?;
    if let Some(Slot { width, radius: inner }) = spec.slot {
        checked("radius", positive("radius", inner)?, inner < radius, "Give the slot a radius below `base_radius`.")?;
        positive("width", width)?;
    }
    let Growth { angles_deg, sections, outlet, wrap } = Growth::new(spec, tables)?;
    // Both ends of the turn lie in the plane y = 0 to the last bit.
    let placed =
        |angle_deg: f64, point: Point| Axis::Z.cylindrical(point.y, radius + point.x, (angle_deg % 360.0).to_radians());
    let along =
        Interpolation::open(Scheme::Cubic, angles_deg.iter().map(|angle| radius * angle.to_radians()).collect());
    let rows: Vec<Curve> = angles_deg
        .iter()
        .zip(&sections)
        .map(|(&angle, section)| section.mapped(|point| placed(angle, point)))
        .collect();
    let scroll = along.loft(&rows)?;
    let pipe = Pipe::after(&scroll, length, radius + section::bounds(&sections[sections.len() - 1]).centre().x, radius);
    let end = outlet.mapped(|point| Point::new(radius + point.x, length, point.y));
    let faces = match spec.slot {
        None => vec![Face { capped: true, ..continued(&scroll, &pipe.to(&end)?)?.into() }],
        Some(Slot { width, radius: inner }) => {
            let corners = [[0.0, -0.5], [inner - radius, -0.5], [inner - radius, 0.5], [0.0, 0.5]]
                .map(|[x, fraction]| Point::new(x, fraction * width, 0.0));
            let walls = Curve::new(Knots::at_nodes(1, &chord_lengths(&corners), &[])?, corners.to_vec())?;
            let slot = along.loft(
                &angles_deg.iter().map(|&angle| walls.mapped(|point| placed(angle, point))).collect::<Vec<_>>(),
            )?;
            ring(scroll, slot, &pipe, &end, width)?
        }
    };
    let faces = faces.into_iter().map(|face| if spec.clockwise { mirrored(face) } else { Ok(face) }.map(Arc::new));
    Ok(Part {
        is_solid: true,
        ..Part::new(name, Details::Passage(Passage::Volute(wrap)), faces.collect::<Result<_>>()?)
    })
}

/// One cubic from the throat, which it leaves as the scroll arrives, to an end that it reaches along y.
struct Pipe {
    /// The throat's control points, and those of the next row.
    rows: [Vec<Point>; 2],
    length: f64,
    v: [f64; 2],
}

impl Pipe {
    fn after(scroll: &Surface, length: f64, middle_radius: f64, base_radius: f64) -> Self {
        let (from, reach) = (scroll.v().end(), length * base_radius / middle_radius);
        let (throat, next) = scroll
            .columns()
            .iter()
            .map(|column| column.jet(from))
            .map(|jet| (jet.point, jet.point + jet.dt * (reach / 3.0)))
            .unzip();
        Self { rows: [throat, next], length, v: [from, from + reach] }
    }

    fn to(&self, end: &Curve) -> Result<Surface> {
        let before = end.control().iter().map(|point| point - Vector::y() * (self.length / 3.0));
        let control = self.rows.concat().into_iter().chain(before).chain(end.control().iter().copied());
        Ok(Surface::new(end.knots().clone(), Knots::at_nodes(3, &self.v, &[])?, control.collect())?)
    }

    /// The flat wall that closes an open throat, from the end of u back to its start.
    fn closing(&self, knots: &Knots) -> Self {
        let across =
            |row: &Vec<Point>| knots.sites().into_iter().map(|u| row[row.len() - 1].lerp(&row[0], u)).collect();
        Self { rows: self.rows.each_ref().map(across), ..*self }
    }
}

/// One surface with the second after the first along v.
fn continued(first: &Surface, second: &Surface) -> Result<Surface> {
    let knots = [first.v().values().split_last().map_or(&[][..], |(_, most)| most), &second.v().values()[4..]].concat();
    let control = [first.control(), &second.control()[first.u().control_count()..]].concat();
    Ok(Surface::new(first.u().clone(), Knots::new(3, knots)?, control)?)
}

/// The scroll, the slot, the pipe's outer and inner wall, and the outlet. The scroll's first section is the mouth, which is
/// the start of the pipe's inner wall too: they meet there in the tongue's edge.
fn ring(scroll: Surface, slot: Surface, pipe: &Pipe, end: &Curve, mouth: f64) -> Result<Vec<Face>> {
    let girth = chord_lengths(end.control())[end.control().len() - 1];
    let half = (0.5 * mouth / girth).min(0.1);
    let outer = Curve::sampled(end.knots().clone(), |u| end.point(half + (1.0 - 2.0 * half) * u))?;
    let inner =
        Curve::sampled(end.reversed().knots().clone(), |u| end.point((half * (2.0 * u - 1.0)).rem_euclid(1.0)))?;
    let outlet = Surface::new(
        end.knots().clone(),
        Knots::at_nodes(1, &[0.0, girth], &[])?,
        [outer.control(), inner.reversed().control()].concat(),
    )?;
    let face = |surface: Surface| Face { shared: Border::ALL.into(), ..surface.into() };
    let edged =
        |surface: Surface, borders: &[Border]| Face { shared: borders.into(), sharp: borders.into(), ..surface.into() };
    Ok(vec![
        face(scroll),
        edged(slot, &[Border::UStart, Border::UEnd]),
        face(pipe.to(&outer)?),
        face(pipe.closing(inner.knots()).to(&inner)?),
        edged(outlet, &[Border::VStart, Border::VEnd]),
    ])
}

/// In the plane y = 0. u is reversed, so that the normals still point out.
fn mirrored(face: Face) -> Result<Face> {
    let control = face.surface.control().iter().map(|point| Point::new(point.x, -point.y, point.z)).collect();
    Ok(Face { surface: face.surface.with_control(control)?.flipped()?, ..face })
}
