//! Keeping [`SceneDisplay`] and the part entities in step: the overlay goes out to them, and their meshes come back.

use bevy::ecs::query::QueryData;
use bevy::prelude::*;

use super::bands::{MeshingBands, SamplingBands};
use super::display::{MeshedPart, MeshedSurface, SceneDisplay};
use crate::figure::ShownPart;
use crate::viewer::job::Job;
use crate::viewer::meshing::{
    Building, BuiltPart, CoarseLevel, MeshingVolume, OverlaySampler, PartIndex, Role, SamplingSurface, SamplingVolume,
    SplineSurface, SubstitutePart, SurfaceValues, Tessellating, Tessellation, VolumeTessellation, VolumeValues,
};
use crate::viewer::schedule::ViewerSystems;

/// Adds the [`SceneDisplay`] resource, and the systems that keep it up to date.
pub fn plugin(app: &mut App) {
    let gather = (note_running_jobs, gather_parts).after(ViewerSystems::Tessellate).before(ViewerSystems::Decorate);
    app.init_resource::<SceneDisplay>().add_systems(PostUpdate, (request_overlay.in_set(ViewerSystems::Show), gather));
}

fn request_overlay(display: Res<SceneDisplay>, mut parts: Query<(&BuiltPart, &mut OverlaySampler)>) {
    for (built, mut sampler) in &mut parts {
        sampler.set_if_neq(OverlaySampler(display.view.sampler(&built.part)));
    }
}

type IsSampling = Or<(With<SamplingSurface>, With<SamplingVolume>, With<SamplingBands>)>;
type IsWorking = Or<(
    With<Building>,
    With<Job<SubstitutePart>>,
    With<Tessellating>,
    With<MeshingVolume>,
    With<MeshingBands>,
    IsSampling,
)>;

fn note_running_jobs(
    mut display: ResMut<SceneDisplay>,
    working: Query<Has<CoarseLevel>, IsWorking>,
    sampling: Query<(), (IsSampling, Without<CoarseLevel>)>,
) {
    display.is_busy = working.iter().any(|is_coarse| !is_coarse);
    display.coarse.is_busy = working.iter().any(|is_coarse| is_coarse);
    display.is_sampling = !sampling.is_empty();
}

#[derive(QueryData)]
struct PartData {
    entity: Entity,
    index: &'static PartIndex,
    built: &'static BuiltPart,
    substitute: &'static SubstitutePart,
    volume: Option<&'static VolumeTessellation>,
    volume_values: Option<&'static VolumeValues>,
    children: Option<&'static Children>,
    is_coarse: Has<CoarseLevel>,
}

#[derive(QueryData)]
struct SurfaceData {
    entity: Entity,
    role: &'static Role,
    spline: Option<&'static SplineSurface>,
    meshed: Option<(&'static Tessellation, &'static Mesh3d, &'static SurfaceValues)>,
}

type GeometryChanged = Or<(
    Changed<BuiltPart>,
    Changed<PartIndex>,
    Changed<Tessellation>,
    Changed<SubstitutePart>,
    Changed<VolumeTessellation>,
)>;
type ValuesChanged = Or<(Changed<SurfaceValues>, Changed<VolumeValues>)>;

/// Lists the parts again, at each level of detail, if any of them has changed or gone.
fn gather_parts(
    mut display: ResMut<SceneDisplay>,
    parts: Query<PartData>,
    surfaces: Query<SurfaceData>,
    new_geometry: Query<Has<CoarseLevel>, GeometryChanged>,
    new_values: Query<(), ValuesChanged>,
) {
    let display = &mut *display;
    display.values_version += u64::from(!new_values.is_empty());
    for (is_coarse, list, version) in [
        (false, &mut display.meshed_parts, &mut display.parts_version),
        (true, &mut display.coarse.meshed_parts, &mut display.coarse.version),
    ] {
        let has_new_geometry = new_geometry.iter().any(|changed_is_coarse| changed_is_coarse == is_coarse)
            || list.iter().any(|meshed_part| !parts.contains(meshed_part.entity));
        if !has_new_geometry && new_values.is_empty() {
            continue;
        }
        *version += u64::from(has_new_geometry);
        let old_list = std::mem::take(list);
        for part in parts.iter().sort::<&PartIndex>().filter(|part| part.is_coarse == is_coarse) {
            // Layers stay in sight until the surface that substitutes for them is meshed.
            let old_layers =
                || old_list.iter().find(|old| old.entity == part.entity && old.surfaces.is_empty()).cloned();
            list.extend(meshed_part(&part, &surfaces, list).or_else(old_layers));
        }
    }
}

/// `None` while any of the part's meshes is missing. A hub or shroud that an `earlier` part draws is left out.
fn meshed_part(part: &PartDataItem, surfaces: &Query<SurfaceData>, earlier: &[MeshedPart]) -> Option<MeshedPart> {
    let built = part.substitute.0.as_ref().unwrap_or(part.built);
    let layers = part.volume.filter(|_| built.part.layers().is_some()).map(|volume| volume.mesh.clone());
    let mut children: Vec<(MeshedSurface, &SurfaceValues)> = Vec::new();
    for child in surfaces.iter_many(part.children.into_iter().flatten()) {
        let (tessellation, mesh, values) = child.meshed?;
        let surface = MeshedSurface {
            entity: child.entity,
            role: *child.role,
            mesh: mesh.0.clone(),
            tessellation: tessellation.clone(),
            face: child.spline.map(|spline| spline.face.clone()),
        };
        children.push((surface, values));
    }
    if children.is_empty() && layers.is_none() {
        return None;
    }
    let is_face = |surface: &MeshedSurface| matches!(surface.role, Role::Face(_));
    let is_drawn_already =
        |wall: &MeshedSurface| earlier.iter().flat_map(|part| &part.surfaces).any(|other| other.face == wall.face);
    children.retain(|(surface, _)| is_face(surface) || !is_drawn_already(surface));
    children.sort_by_key(|(surface, _)| surface.role);
    let (faces, walls) = children.split_at(children.partition_point(|(surface, _)| is_face(surface)));
    let shown_part = ShownPart {
        index: part.index.0,
        part: built.part.clone(),
        faces: faces.iter().map(|(face, _)| face.tessellation.0.clone()).collect(),
        values: faces.iter().map(|(_, values)| values.0.clone()).collect(),
        walls: walls.iter().map(|(wall, _)| wall.tessellation.0.clone()).collect(),
        layers,
    };
    Some(MeshedPart {
        entity: part.entity,
        built: built.clone(),
        original: part.built.clone(),
        volume: part.volume.cloned(),
        volume_values: part.volume_values.cloned(),
        shown_part,
        surfaces: children.into_iter().map(|(surface, _)| surface).collect(),
    })
}
