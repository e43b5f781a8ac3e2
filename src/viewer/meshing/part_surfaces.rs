//! Giving each built part what is meshed for it: a child for each of its surfaces, or a volume for its layers.

use std::sync::Arc;

use bevy::prelude::*;

use super::parts::{self, BuiltPart, PartIndex, SubstitutePart};
use super::settings::{CoarseLevel, RenderOrigin};
use super::surface::{SplineSurface, TriangleSurface};
use super::volume::{MeshingVolume, SamplingVolume, SplineVolume, VolumeTessellation, VolumeValues};
use crate::model::{Face, Part};
use crate::viewer::schedule::{self, ViewerSystems};

/// The origin moves to a part that lies more than this many of its own sizes away, since rounding would then show.
const MAX_ORIGIN_DISTANCE: f64 = 20.0;

/// Builds every `PartSource` that changes, and keeps each part's surfaces as its children.
pub struct PartPlugin;

impl Plugin for PartPlugin {
    fn build(&self, app: &mut App) {
        schedule::order(app);
        let systems = (move_origin, update_faces, update_triangles, update_volume).in_set(ViewerSystems::Show);
        app.init_resource::<RenderOrigin>().add_plugins(parts::plugin).add_systems(PostUpdate, systems);
    }
}

/// Which of a part's surfaces a child is.
#[derive(Component, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// The part's face with this index, or with 0 its triangle mesh.
    Face(usize),
    Hub,
    Shroud,
}

/// Keeps the render origin near the first part.
fn move_origin(changed: Query<(&BuiltPart, &PartIndex), Changed<BuiltPart>>, mut origin: ResMut<RenderOrigin>) {
    if let Some(hull) = changed.iter().find(|(_, index)| index.0 == 0).map(|(built, _)| built.part.hull())
        && (hull.centre() - origin.0).norm() > MAX_ORIGIN_DISTANCE * hull.diagonal()
    {
        origin.0 = hull.centre();
    }
}

/// A volume whose body is unchanged is left alone, so that it is not meshed again.
fn update_volume(
    mut commands: Commands,
    changed: Query<(Entity, &BuiltPart, Option<&SplineVolume>), Changed<BuiltPart>>,
) {
    for (entity, built, old) in &changed {
        let mut entity = commands.entity(entity);
        match built.part.layers().cloned().map(SplineVolume) {
            Some(volume) if old == Some(&volume) => continue,
            Some(volume) => entity.insert(volume),
            None => entity.remove::<(SplineVolume, MeshingVolume, SamplingVolume, VolumeTessellation, VolumeValues)>(),
        };
    }
}

type PartWithChildren<'a> = (Entity, &'a BuiltPart, &'a SubstitutePart, Option<&'a Children>, Has<CoarseLevel>);

/// A part that is a triangle mesh has one child, which draws it.
fn update_triangles(
    mut commands: Commands,
    changed: Query<PartWithChildren, Changed<BuiltPart>>,
    surfaces: Query<Entity, With<TriangleSurface>>,
) {
    for (entity, built, _, children, is_coarse) in &changed {
        let old = surfaces.iter_many(children.into_iter().flatten()).next();
        let new = built.part.mesh().map(|_| TriangleSurface(built.prober.clone()));
        match (old, new) {
            (Some(child), Some(surface)) => _ = commands.entity(child).insert(surface),
            (Some(child), None) => commands.entity(child).despawn(),
            (None, Some(surface)) => {
                commands.spawn((Role::Face(0), surface, ChildOf(entity))).insert_if(CoarseLevel, || is_coarse);
            }
            (None, None) => {}
        }
    }
}

type ShownPartChanged = Or<(Changed<BuiltPart>, Changed<SubstitutePart>)>;

/// A child whose face is unchanged is left alone, so that it is not meshed again.
fn update_faces(
    mut commands: Commands,
    changed: Query<PartWithChildren, ShownPartChanged>,
    mut surfaces: Query<(&Role, &mut SplineSurface)>,
) {
    for (entity, built, substitute, children, is_coarse) in &changed {
        let mut missing = spline_surfaces(substitute.0.as_ref().unwrap_or(built));
        for &child in children.into_iter().flatten() {
            let Ok((role, mut old)) = surfaces.get_mut(child) else { continue };
            match missing.iter().position(|(wanted, _)| wanted == role).map(|index| missing.remove(index).1) {
                Some(new) if is_equivalent(&new, &old) => {}
                Some(new) => *old = new,
                None => commands.entity(child).despawn(),
            }
        }
        for (role, surface) in missing {
            // The hub and the shroud show only once the view asks for the whole row.
            let visibility = if matches!(role, Role::Face(_)) { Visibility::Inherited } else { Visibility::Hidden };
            commands.spawn((role, surface, visibility, ChildOf(entity))).insert_if(CoarseLevel, || is_coarse);
        }
    }
}

/// The faces of a part that has no layers, and the hub and shroud of its row.
fn spline_surfaces(built: &BuiltPart) -> Vec<(Role, SplineSurface)> {
    let faces = built.part.faces.iter().filter(|_| built.part.layers().is_none()).enumerate();
    let of_face = |(index, face): (usize, &Arc<Face>)| {
        (Role::Face(index), SplineSurface { face: face.clone(), part: Some(built.prober.clone()) })
    };
    let walls = built.part.placement.row.iter().flat_map(|row| [(Role::Hub, &row.hub), (Role::Shroud, &row.shroud)]);
    let walls = walls.filter_map(|(role, wall)| Some((role, SplineSurface { face: wall.clone()?, part: None })));
    faces.map(of_face).chain(walls).collect()
}

/// Whether two surfaces have the same mesh and fields. A field may depend on all the faces of the part, and on its scan.
fn is_equivalent(new: &SplineSurface, old: &SplineSurface) -> bool {
    let have_same_fields =
        |a: &Part, b: &Part| a.faces == b.faces && a.comparison().map(Arc::as_ptr) == b.comparison().map(Arc::as_ptr);
    let parts = new.part.as_ref().zip(old.part.as_ref());
    new.face == old.face && parts.is_none_or(|(a, b)| have_same_fields(a.part(), b.part()))
}
