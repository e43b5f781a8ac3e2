//! What lies under the cursor.

use nalgebra::Rotation3;

use crate::analysis::fields::{Field, LayerSample, Sample, Sampler};
use crate::analysis::{self, Hit};
use crate::figure::{Arrangement, Clipping, Composition, Position};
use crate::geometry::{Point, Shape, Vector};
use crate::model::{Part, Radial};
use crate::scene::{Overlay, View};
use crate::viewer::render::{MeshedPart, SceneDisplay};

/// The fields that the status line shows whatever the overlay is, with their short labels.
const ALWAYS_READ: [(&str, Overlay); 3] = [("k₁", Overlay::K1), ("k₂", Overlay::K2), ("Wall", Overlay::Thickness)];
/// Past its end a layer of tape fades to a trace. One thinner than this fraction of the thickest there is not listed.
const TRACE_FRACTION: f64 = 5e-4;

/// What is known about the point of the model under the cursor.
#[derive(Debug, Clone, PartialEq)]
pub struct HoverInfo {
    /// The index of the part.
    pub part: usize,
    /// The true point and its normal, taken from the spline and not from the mesh.
    pub shape: Shape,
    /// Where the point is drawn, which on exaggerated or exploded layers is elsewhere.
    pub drawn: Point,
    /// Each field that has a value there, with its label. There are none on a cap, a wall or the face of a cut.
    pub readings: Vec<(&'static str, &'static Field, f64)>,
    pub radial: Radial,
    /// The number of the layer, from 1. It is `None` on the mandrel, and on a part that has no layers.
    pub layer: Option<usize>,
    /// The number and the thickness of every layer along the normal there, from the inside out.
    pub stack: Vec<(usize, f64)>,
}

/// The line of sight through the cursor.
struct Ray {
    origin: Point,
    direction: Vector,
}

/// The depth at which a ray meets a part, and what is known there. Some faces only hide what lies behind them.
type PartHit = (f64, Option<HoverInfo>);

impl HoverInfo {
    /// What is drawn at a position on the canvas. `None` on the background, a hub or shroud, or a solid's cut face.
    pub fn under(display: &SceneDisplay, composition: &Composition, position: Position) -> Option<Self> {
        let ray = Ray { origin: composition.camera.point_at(position), direction: -composition.camera.frame.toward };
        let hit_on = |meshed_part: &MeshedPart| {
            let clipping = composition.clipping(&meshed_part.built.part, display.view.removing_cut());
            match composition.arrangement(meshed_part.shown_part.index) {
                Some(arrangement) => hit_on_layers(meshed_part, arrangement, &display.view, &clipping, &ray),
                None => hit_on_faces(meshed_part, &display.view, &clipping, &ray),
            }
        };
        let (depth, info) = display.shown().filter_map(hit_on).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let walls = display.shown().filter(|_| display.view.row).flat_map(|meshed_part| &meshed_part.shown_part.walls);
        let mut wall_hits = walls.filter_map(|wall| analysis::pick(&wall.mesh, ray.origin, ray.direction, |_| true));
        info.filter(|_| !wall_hits.any(|hit| hit.depth < depth && hit.normal.dot(&ray.direction) < 0.0))
    }
}

fn hit_on_faces(meshed_part: &MeshedPart, view: &View, clipping: &Clipping, ray: &Ray) -> Option<PartHit> {
    let part = &meshed_part.built.part;
    let hull = part.hull();
    // Each hit comes with the rotation of its blade and the index of its face.
    let mut hits: Vec<(Hit, Rotation3<f64>, usize)> = Vec::new();
    for rotation in part.turns(view.row) {
        let (origin, direction) = (rotation.inverse() * ray.origin, rotation.inverse() * ray.direction);
        if hull.line_entry(origin, direction).is_none() {
            continue;
        }
        for (index, face) in meshed_part.shown_part.faces.iter().enumerate() {
            let hit = analysis::pick(&face.mesh, origin, direction, |point| !clipping.removes(rotation * point));
            hits.extend(hit.map(|hit| (hit, rotation, index)));
        }
    }
    let (hit, rotation, index) = hits.into_iter().min_by(|a, b| a.0.depth.total_cmp(&b.0.depth))?;
    // A ray meets a solid from within only after it has passed through the face of a cut. The bound is above zero
    // because near the silhouette the outside's normal may also point slightly away.
    if part.is_solid && (rotation * hit.normal).dot(&ray.direction) > 0.2 {
        return Some((hit.depth, None));
    }
    let face = part.faces.get(index).map(|face| &**face);
    let shape = hit.uv.zip(face).map_or(hit.shape, |(uv, face)| face.surface.shape(uv));
    let sample = hit.uv.map(|uv| Sample::on_surface(shape, &meshed_part.built.prober, face, uv));
    let info = HoverInfo {
        part: meshed_part.shown_part.index,
        shape: Shape { point: rotation * shape.point, normal: rotation * shape.normal, ..shape },
        drawn: rotation * shape.point,
        readings: sample.map(|sample| read_fields(sample, part, view)).unwrap_or_default(),
        radial: part.placement.radial,
        layer: None,
        stack: Vec::new(),
    };
    Some((hit.depth, Some(info)))
}

fn hit_on_layers(
    meshed_part: &MeshedPart,
    arrangement: &Arrangement,
    view: &View,
    clipping: &Clipping,
    ray: &Ray,
) -> Option<PartHit> {
    let cut = clipping.surfaces.first().zip(meshed_part.volume.as_ref());
    let slice = cut.map(|((surface, _), volume)| volume.slice(*surface, arrangement.exaggeration));
    let hit = arrangement.ray_hit(ray.origin, ray.direction, clipping, slice.as_deref())?;
    let Some([column, row, w]) = hit.coordinates.map(<[f64; 3]>::from) else { return Some((hit.depth, None)) };

    let (mesh, body) = (&arrangement.mesh, &arrangement.mesh.body);
    let uv = mesh.uv(column, row);
    let inner_interface = hit.layer.saturating_sub(1);
    let [inner, outer] = [inner_interface, hit.layer].map(|interface| body.volume.interfaces()[interface].shape(uv));
    let fraction_through = w - inner_interface as f64;
    let is_inner = fraction_through < 0.5;
    let nearer = if is_inner { inner } else { outer };
    // Layers that fill a solid have two outsides.
    let outward = if is_inner && body.fills_faces() { nearer.flipped() } else { nearer };
    let shape = Shape { point: inner.point.lerp(&outer.point, fraction_through), ..outward };

    let depths = analysis::depths(body, uv, &nearer);
    let thicknesses = body.numbers().map(|number| (number, depths[number] - depths[number - 1]));
    let trace = TRACE_FRACTION * thicknesses.clone().map(|(_, thickness)| thickness).fold(0.0, f64::max);
    let [run_start, run_end] = arrangement.placements[hit.layer]?.run;
    let wall_thickness = depths[if is_inner { run_end } else { hit.layer }] - depths[run_start];
    let nearest_node = Sample::at_node(mesh, [run_start, hit.layer], column.round() as usize, row.round() as usize);
    let sample = Sample::on_layer(shape, nearest_node.layer.map(|layer| LayerSample { wall_thickness, ..layer }));
    let part = &meshed_part.built.part;
    let info = HoverInfo {
        part: meshed_part.shown_part.index,
        shape,
        drawn: ray.origin + ray.direction * hit.depth,
        readings: if hit.is_flat { Vec::new() } else { read_fields(sample, part, view) },
        radial: part.placement.radial,
        layer: Some(hit.layer).filter(|&number| number > 0),
        stack: thicknesses.filter(|(_, thickness)| *thickness > trace).collect(),
    };
    Some((hit.depth, Some(info)))
}

/// The values of the fields that are always read, and of the overlay's.
fn read_fields(mut sample: Sample, part: &Part, view: &View) -> Vec<(&'static str, &'static Field, f64)> {
    // One curvature of a ruled surface is zero but for rounding, and is shown as zero.
    let Shape { k1, k2, .. } = sample.shape;
    [sample.shape.k1, sample.shape.k2] = [k1, k2].map(|k| if k.abs() < 1e-7 * (k1 - k2) { 0.0 } else { k });
    let is_extra = ALWAYS_READ.iter().all(|(_, overlay)| *overlay != view.overlay);
    let overlays = ALWAYS_READ.into_iter().chain(is_extra.then_some((view.overlay.name(), view.overlay)));
    let read = |(label, overlay): (&'static str, Overlay)| {
        let field = overlay.scalar_field()?;
        Some((label, field, Sampler::new(field, &view.parameters, part).value(&sample)?))
    };
    overlays.filter_map(read).collect()
}
