//! What lies under the cursor, and the status line that says so.

use bevy_egui::egui::{self, Ui};

use crate::figure::{Composition, Field, Position};
use crate::inspect::{self, Hit};
use crate::model::Radial;
use crate::scene::Overlay;
use crate::spline::{Point, Shape};
use crate::viewer::stage::Stage;
use crate::words::{coordinates, significant};

const HINT: &str =
    "Drag to turn, right-drag to move, wheel to zoom.  F fits, 1 to 9 pick a view, O steps through the overlays.";

#[derive(Debug, Clone, PartialEq)]
pub struct Spot {
    pub part: usize,
    /// From the spline, not the mesh.
    pub shape: Shape,
    /// It lies on a cap or the face of a cut, which have no curvature of their own.
    is_flat: bool,
    thickness: Option<f64>,
    radial: Radial,
}

impl Spot {
    pub fn under(stage: &Stage, composition: &Composition, position: Position) -> Option<Self> {
        let (origin, direction) = (composition.camera.point_at(position), -composition.camera.frame.toward);
        let mut hits: Vec<(Hit, _, _, usize)> = Vec::new();
        for actor in stage.shown() {
            let level = stage.view.removing_cut().map(|cut| cut.level(&actor.built.part));
            let hull = actor.built.part.hull();
            for turn in actor.built.part.turns(stage.view.row) {
                let (origin, direction) = (turn.inverse() * origin, turn.inverse() * direction);
                let is_shown = |point: Point| {
                    level.is_none_or(|level| composition.cut_side(&level) * level.height(turn * point) <= 0.0)
                };
                for (face, sampled) in
                    actor.subject.faces.iter().enumerate().filter(|_| hull.line_entry(origin, direction).is_some())
                {
                    hits.extend(
                        inspect::pick(&sampled.mesh, origin, direction, is_shown).map(|hit| (hit, actor, turn, face)),
                    );
                }
            }
        }
        let (hit, actor, turn, face) = hits.into_iter().min_by(|a, b| a.0.depth.total_cmp(&b.0.depth))?;
        let part = &actor.built.part;
        let walls = stage.shown().filter(|_| stage.view.row).flat_map(|actor| &actor.subject.walls);
        let is_behind_wall = walls
            .filter_map(|wall| inspect::pick(&wall.mesh, origin, direction, |_| true))
            .any(|wall| wall.depth < hit.depth && wall.normal.dot(&direction) < 0.0);
        // A solid's inside is met only through the face of a cut, which hides it.
        if is_behind_wall || (part.is_solid && (turn * hit.normal).dot(&direction) > 0.2) {
            return None;
        }
        let on_cap = Shape { point: hit.point, normal: hit.normal, k1: 0.0, k2: 0.0 };
        let shape = hit.uv.zip(part.faces.get(face)).map_or(on_cap, |(uv, face)| face.surface.shape(uv));
        let thickness = hit.uv.and_then(|_| actor.built.prober.thickness(&shape));
        let shape = Shape { point: turn * shape.point, normal: turn * shape.normal, ..shape };
        Some(Self { part: actor.subject.index, shape, is_flat: hit.uv.is_none(), thickness, radial: part.radial })
    }

    fn readings(&self, stage: &Stage) -> Vec<(&'static str, String)> {
        let (units, Shape { point, normal, .. }) = (stage.units, self.shape);
        let mut readings = vec![("Point", format!("{} {units}", coordinates(point)))];
        if let Radial::About(axis) = self.radial {
            readings.push(("r", format!("{} {units}", significant(axis.radius(point), 5))));
        }
        let normal = normal.map(|component| (component * 1e3).round() / 1e3 + 0.0);
        readings.push(("Normal", format!("({:.3}, {:.3}, {:.3})", normal.x, normal.y, normal.z)));
        let always = [("k₁", Overlay::K1), ("k₂", Overlay::K2), ("Wall", Overlay::Thickness)];
        let shown =
            Field::of(stage.view.overlay).filter(|_| always.iter().all(|(_, overlay)| *overlay != stage.view.overlay));
        let fields = always
            .into_iter()
            .filter_map(|(label, overlay)| Some((label, Field::of(overlay)?)))
            .chain(shown.map(|field| (field.name, field)));
        for (label, field) in fields.filter(|_| !self.is_flat) {
            readings.extend(
                field
                    .value(&self.shape, self.thickness)
                    .map(|value| (label, format!("{} {}", significant(value, 3), field.unit(units)))),
            );
        }
        readings
    }
}

pub fn status_line(ui: &mut Ui, spot: Option<&Spot>, stage: &Stage, notice: Option<&str>, is_busy: bool) {
    let left = |ui: &mut Ui| match spot {
        Some(spot) => spot.readings(stage).into_iter().for_each(|(label, value)| {
            ui.weak(label);
            ui.label(value);
            ui.add_space(8.0);
        }),
        None if stage.actors.is_empty() => drop(ui.weak("Open a file, or drop it on this window.")),
        None => drop(ui.weak(HINT)),
    };
    egui::Sides::new()
        .height(16.0)
        .shrink_left()
        .truncate()
        .show(ui, left, |ui| ui.label(if is_busy { "Working…" } else { notice.unwrap_or_default() }));
}
