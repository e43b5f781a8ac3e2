//! The faces of a volute, from the sections of its scroll.
//!
//! The inner wall of the outlet pipe is the base circle's tangent at 360°, and the start of the scroll stays clear of
//! it, so nothing overlaps and no face is trimmed. Without a slot the solid is one tube, which starts as a thin tip.
//! With a slot the scroll grows out of the slot's mouth, and the solid is a ring.

use super::scroll::Scroll;
use super::section::bounds;
use super::spec::{Slot, VoluteSpec};
use crate::error::Result;
use crate::geometry::{Border, Curve, Interpolation, Knots, Point, Scheme, Surface, Vector, chord_lengths};
use crate::model::{Axis, Face};

/// The faces that enclose the volute, with outward normals. v is the length along the base circle.
pub fn faces(spec: &VoluteSpec, scroll: &Scroll, pipe_length: f64) -> Result<Vec<Face>> {
    let radius = spec.base_radius;
    let angles_deg = &scroll.wrap.angles_deg;
    // The remainder puts both ends of the turn in the plane y = 0 exactly.
    let in_space =
        |angle_deg: f64, point: Point| Axis::Z.cylindrical(point.y, radius + point.x, (angle_deg % 360.0).to_radians());
    let along =
        Interpolation::open(Scheme::Cubic, angles_deg.iter().map(|angle| radius * angle.to_radians()).collect());
    let rows: Vec<Curve> = angles_deg
        .iter()
        .zip(&scroll.sections)
        .map(|(&angle, section)| section.mapped(|point| in_space(angle, point)))
        .collect();
    let wall = along.loft(&rows)?;
    let throat_radius = radius + bounds(&scroll.sections[scroll.sections.len() - 1]).centre().x;
    let pipe = Pipe::after(&wall, pipe_length, throat_radius, radius);
    let end = scroll.outlet.mapped(|point| Point::new(radius + point.x, pipe_length, point.y));
    let faces = match spec.slot {
        None => vec![Face { capped: true, ..joined_along_v(&wall, &pipe.surface_to(&end)?)?.into() }],
        Some(Slot { width, radius: inner }) => {
            let corners = [[0.0, -0.5], [inner - radius, -0.5], [inner - radius, 0.5], [0.0, 0.5]]
                .map(|[x, fraction]| Point::new(x, fraction * width, 0.0));
            let slot_section = Curve::new(Knots::at_nodes(1, &chord_lengths(&corners), &[])?, corners.to_vec())?;
            let slot_rows: Vec<Curve> =
                angles_deg.iter().map(|&angle| slot_section.mapped(|point| in_space(angle, point))).collect();
            let slot = along.loft(&slot_rows)?;
            ring_faces(wall, slot, &pipe, &end, width)?
        }
    };
    if spec.clockwise { faces.into_iter().map(mirrored).collect() } else { Ok(faces) }
}

/// The outlet pipe: one cubic span that leaves the throat as the scroll arrives there, and ends along y.
struct Pipe {
    /// The first two rows of control points, which fix the throat and the tangents there.
    rows: [Vec<Point>; 2],
    length: f64,
    /// The range of v, which continues the scroll's.
    v: [f64; 2],
}

impl Pipe {
    /// The pipe that continues `scroll`. Its v is scaled so that, at `throat_radius`, it keeps the scroll's speed.
    fn after(scroll: &Surface, length: f64, throat_radius: f64, base_radius: f64) -> Self {
        let from = scroll.v().end();
        let v_length = length * base_radius / throat_radius;
        let (throat, next) = scroll
            .columns()
            .iter()
            .map(|column| column.jet(from))
            .map(|jet| (jet.point, jet.point + jet.dt * (v_length / 3.0)))
            .unzip();
        Self { rows: [throat, next], length, v: [from, from + v_length] }
    }

    /// The wall of the pipe, up to the curve `end`.
    fn surface_to(&self, end: &Curve) -> Result<Surface> {
        let before = end.control().iter().map(|point| point - Vector::y() * (self.length / 3.0));
        let control = self.rows.concat().into_iter().chain(before).chain(end.control().iter().copied());
        Ok(Surface::new(end.knots().clone(), Knots::at_nodes(3, &self.v, &[])?, control.collect())?)
    }

    /// The pipe's flat inner wall, which closes an open throat from the end of u back to its start.
    fn closing_wall(&self, knots: &Knots) -> Self {
        let across = |row: &Vec<Point>| {
            knots.greville_abscissae().into_iter().map(|u| row[row.len() - 1].lerp(&row[0], u)).collect()
        };
        Self { rows: self.rows.each_ref().map(across), ..*self }
    }
}

/// One surface from two that are cubic in v, where the second starts with the first's last row.
fn joined_along_v(first: &Surface, second: &Surface) -> Result<Surface> {
    // The knot at the joint is kept three times, of the four that each surface has there.
    let first_knots = first.v().values();
    let knots = [&first_knots[..first_knots.len() - 1], &second.v().values()[4..]].concat();
    let control = [first.control(), &second.control()[first.u().control_count()..]].concat();
    Ok(Surface::new(first.u().clone(), Knots::new(3, knots)?, control)?)
}

/// The faces of a volute with a slot: the scroll, the slot, the pipe's outer and inner wall, and the outlet's cap.
///
/// The scroll's first section is the slot's mouth, and so is the start of the pipe's inner wall. They meet there in the
/// edge of the tongue.
fn ring_faces(scroll: Surface, slot: Surface, pipe: &Pipe, end: &Curve, slot_width: f64) -> Result<Vec<Face>> {
    let girth = chord_lengths(end.control())[end.control().len() - 1];
    // The inner wall takes as much of the outlet's girth as the slot is wide, and at most a fifth.
    let inner_half = (0.5 * slot_width / girth).min(0.1);
    let outer = Curve::sampled(end.knots().clone(), |u| end.point(inner_half + (1.0 - 2.0 * inner_half) * u))?;
    let inner =
        Curve::sampled(end.reversed().knots().clone(), |u| end.point((inner_half * (2.0 * u - 1.0)).rem_euclid(1.0)))?;
    let outlet = Surface::new(
        end.knots().clone(),
        Knots::at_nodes(1, &[0.0, girth], &[])?,
        [outer.control(), inner.reversed().control()].concat(),
    )?;
    let face = |surface: Surface| Face { shared: Border::ALL.into(), ..surface.into() };
    let sharp_face =
        |surface: Surface, borders: &[Border]| Face { shared: borders.into(), sharp: borders.into(), ..surface.into() };
    Ok(vec![
        face(scroll),
        sharp_face(slot, &[Border::UStart, Border::UEnd]),
        face(pipe.surface_to(&outer)?),
        face(pipe.closing_wall(inner.knots()).surface_to(&inner)?),
        sharp_face(outlet, &[Border::VStart, Border::VEnd]),
    ])
}

/// The face mirrored in the plane y = 0. u is reversed, so that the normals still point outward.
fn mirrored(face: Face) -> Result<Face> {
    let control = face.surface.control().iter().map(|point| Point::new(point.x, -point.y, point.z)).collect();
    Ok(Face { surface: face.surface.with_control(control)?.flipped()?, ..face })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Uv;
    use crate::parts::common::Tables;

    #[test]
    fn the_pipe_leaves_the_scroll_without_a_kink_and_ends_in_its_plane() {
        let spec = VoluteSpec { base_radius: 100.0, throat_area: Some(2000.0), ..VoluteSpec::default() };
        let faces = faces(&spec, &Scroll::new(&spec, &Tables::new()).unwrap(), 80.0).unwrap();
        let wall = &faces[0].surface;
        let throat_v = 100.0 * std::f64::consts::TAU;
        for u in [0.0, 0.3, 0.5, 0.8] {
            let [before, after] = [-1e-6, 1e-6].map(|step| wall.jet(Uv::new(u, throat_v + step)));
            assert!(before.point.y.abs() < 1e-5 && (before.dv - after.dv).norm() < 1e-5);
            assert!((wall.point(Uv::new(u, wall.v().end())).y - 80.0).abs() < 1e-9);
        }
    }
}
