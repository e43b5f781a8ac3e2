//! What lies under the cursor.

use crate::analysis::{self, Hit};
use crate::figure::{Arrangement, Clipping, Composition, Gauge, Position};
use crate::geometry::{Point, Shape, Vector};
use crate::mesh::TapeSample;
use crate::model::Radial;
use crate::scene::View;
use crate::viewer::render::{MeshedPart, SceneDisplay};

#[derive(Debug, Clone, PartialEq)]
pub struct HoverInfo {
    pub part: usize,
    /// From the spline, not the mesh.
    pub shape: Shape,
    /// Where it is drawn, which for exaggerated or exploded layers is elsewhere.
    pub drawn: Point,
    /// It lies on a cap or the face of a cut, which have no curvature of their own.
    pub is_flat: bool,
    pub thickness: Option<f64>,
    /// What the overlay's gauge reads.
    pub gauged: Option<f64>,
    pub sample: Option<TapeSample>,
    pub plies: Option<usize>,
    pub radial: Radial,
    /// From 1. `None` on the mandrel, and on a part that has none.
    pub layer: Option<usize>,
    /// Every layer on the normal there, from the inside out, with its thickness.
    pub stack: Vec<(usize, f64)>,
}

struct Sight {
    origin: Point,
    direction: Vector,
}

impl HoverInfo {
    pub fn under(display: &SceneDisplay, composition: &Composition, position: Position) -> Option<Self> {
        let sight =
            Sight { origin: composition.camera.point_at(position), direction: -composition.camera.frame.toward };
        let on_actor = |meshed_part: &MeshedPart| {
            let clipping = composition.clipping(&meshed_part.built.part, display.view.removing_cut());
            match composition.arrangement(meshed_part.shown_part.index) {
                Some(body) => {
                    Self::on_layers(meshed_part, body, &clipping, &sight).map(|(depth, spot)| (depth, Some(spot)))
                }
                None => Self::on_faces(meshed_part, &display.view, &clipping, &sight),
            }
        };
        let (depth, spot) = display.shown().filter_map(on_actor).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let walls = display.shown().filter(|_| display.view.row).flat_map(|meshed_part| &meshed_part.shown_part.walls);
        let mut on_walls = walls.filter_map(|wall| analysis::pick(&wall.mesh, sight.origin, sight.direction, |_| true));
        spot.filter(|_| !on_walls.any(|wall| wall.depth < depth && wall.normal.dot(&sight.direction) < 0.0))
    }

    /// With its depth. A solid's inside is met only through the face of a cut, which hides it and gives no spot.
    fn on_faces(
        meshed_part: &MeshedPart,
        view: &View,
        clipping: &Clipping,
        sight: &Sight,
    ) -> Option<(f64, Option<Self>)> {
        let (part, mut hits) = (&meshed_part.built.part, Vec::<(Hit, _, usize)>::new());
        let hull = part.hull();
        for turn in part.turns(view.row) {
            let (origin, direction) = (turn.inverse() * sight.origin, turn.inverse() * sight.direction);
            for (face, sampled) in
                meshed_part.shown_part.faces.iter().enumerate().filter(|_| hull.line_entry(origin, direction).is_some())
            {
                hits.extend(
                    analysis::pick(&sampled.mesh, origin, direction, |point| !clipping.removes(turn * point))
                        .map(|hit| (hit, turn, face)),
                );
            }
        }
        let (hit, turn, face) = hits.into_iter().min_by(|a, b| a.0.depth.total_cmp(&b.0.depth))?;
        if part.is_solid && (turn * hit.normal).dot(&sight.direction) > 0.2 {
            return Some((hit.depth, None));
        }
        let face = part.faces.get(face).map(|face| &**face);
        let shape = hit.uv.zip(face).map_or(hit.shape, |(uv, face)| face.surface.shape(uv));
        let gauged = Gauge::of(view.overlay)
            .and_then(|gauge| gauge.read(Some(&meshed_part.built.prober), face, &shape, hit.uv?));
        let thickness = hit.uv.and_then(|_| meshed_part.built.prober.thickness(&shape));
        let shape = Shape { point: turn * shape.point, normal: turn * shape.normal, ..shape };
        let spot = Self {
            part: meshed_part.shown_part.index,
            shape,
            drawn: shape.point,
            is_flat: hit.uv.is_none(),
            thickness,
            gauged,
            sample: None,
            plies: None,
            radial: part.placement.radial,
            layer: None,
            stack: Vec::new(),
        };
        Some((hit.depth, Some(spot)))
    }

    fn on_layers(
        meshed_part: &MeshedPart,
        body: &Arrangement,
        clipping: &Clipping,
        sight: &Sight,
    ) -> Option<(f64, Self)> {
        let slice = clipping
            .surfaces
            .first()
            .zip(meshed_part.volume.as_ref())
            .map(|((level, _), volume)| volume.slice(*level, body.exaggeration));
        let is_kept = |point: Point| !clipping.removes(point);
        let touch =
            body.ray_hit(sight.origin, sight.direction, slice.as_deref().map(|slice| (slice, &is_kept as _)))?;
        let (layers, uv, w) = (&body.mesh.body, body.mesh.uv(touch.place.x, touch.place.y), touch.place.z);
        let [inner, outer] =
            [touch.layer.saturating_sub(1), touch.layer].map(|k| layers.volume.interfaces()[k].shape(uv));
        let fraction = w - touch.layer.saturating_sub(1) as f64;
        let nearer = if fraction < 0.5 { inner } else { outer };
        let depths = analysis::depths(layers, uv, &nearer);
        // Past its end, a layer of tape fades to a trace.
        let trace = 5e-4 * depths.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
        let stack = layers
            .numbers()
            .map(|number| (number, depths[number] - depths[number - 1]))
            .filter(|(_, thickness)| *thickness > trace);
        // A laminate has two outsides.
        let is_turned = layers.laminate.is_some() && fraction < 0.5;
        let outward =
            if is_turned { Shape { normal: -nearer.normal, k1: -nearer.k2, k2: -nearer.k1, ..nearer } } else { nearer };
        let run = body.placements[touch.layer]?.run;
        let spot = Self {
            part: meshed_part.shown_part.index,
            shape: Shape { point: inner.point.lerp(&outer.point, fraction), ..outward },
            drawn: sight.origin + sight.direction * touch.depth,
            is_flat: touch.is_flat,
            thickness: (touch.layer > 0)
                .then(|| depths[if fraction < 0.5 { run[1] } else { touch.layer }] - depths[run[0]]),
            gauged: None,
            sample: body.mesh.sample(touch.layer, touch.place.x.round() as usize, touch.place.y.round() as usize),
            plies: body.mesh.ply_count(touch.place.x.round() as usize, touch.place.y.round() as usize),
            radial: meshed_part.built.part.placement.radial,
            layer: Some(touch.layer).filter(|&number| number > 0),
            stack: stack.collect(),
        };
        Some((touch.depth, spot))
    }
}
