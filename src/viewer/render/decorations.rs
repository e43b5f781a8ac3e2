//! Everything drawn beside a part's own meshes: row copies, silhouettes, lines and the face of a cut.
//!
//! Each is made anew only when what it depends on changes. Colours and cuts are uniforms.

use std::sync::Arc;

use bevy::camera::visibility::NoFrustumCulling;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use nalgebra::Rotation3;

use super::materials::{CutUniform, OutlineMaterial, StrokeMaterial, SurfaceMaterial, set};
use super::stage::{DrawList, DrawListKey, MeshedPart, SceneDisplay};
use crate::figure::details::{self, Stroke};
use crate::figure::{Arrangement, Clipping, Composition, CutFace, Feed, Palette};
use crate::geometry::Point;
use crate::model::FindingKind;
use crate::scene::View;
use crate::viewer::meshing::{BuiltPart, MeshTolerance, RenderOrigin, Role, buffers, single, srgb};
use crate::viewer::schedule::ViewerSystems;

pub fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, dress.in_set(ViewerSystems::Dress));
}

/// The entities that were made for one value of `K`.
#[derive(Default)]
struct Batch<K> {
    key: Option<(u64, K)>,
    root: Option<Entity>,
}

#[derive(Component)]
struct Dress {
    materials: Materials,
    copies: Batch<[bool; 2]>,
    details: Batch<Details>,
    cut: Batch<(Clipping, [bool; 2], usize)>,
    feed: Batch<Option<(usize, f64)>>,
}

/// The view's switches, its computed sections, the magnification of a scan's hairs, and how the layers stand.
type Details = ([bool; 4], u8, Option<Option<f64>>, Option<Arrangement>);

struct Materials {
    face: Handle<SurfaceMaterial>,
    hub: Handle<SurfaceMaterial>,
    shroud: Handle<SurfaceMaterial>,
    cut_face: Handle<SurfaceMaterial>,
    tape: Handle<SurfaceMaterial>,
    eye: Handle<SurfaceMaterial>,
    outline: Handle<OutlineMaterial>,
    stroke: Handle<StrokeMaterial>,
}

#[derive(SystemParam)]
struct Workshop<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    surfaces: ResMut<'w, Assets<SurfaceMaterial>>,
    outlines: ResMut<'w, Assets<OutlineMaterial>>,
    strokes: ResMut<'w, Assets<StrokeMaterial>>,
    anchor: Res<'w, RenderOrigin>,
    tolerance: Res<'w, MeshTolerance>,
}

fn dress(
    mut display: ResMut<SceneDisplay>,
    mut dresses: Query<&mut Dress>,
    mut shop: Workshop,
    mut done: Local<Option<DrawListKey>>,
) {
    if done.replace(display.draw_list_key()) == *done {
        return;
    }
    let draw_list = display.draw_list();
    draw_list
        .resting
        .iter()
        .for_each(|meshed_part| _ = shop.commands.entity(meshed_part.entity).insert(Visibility::Hidden));
    for meshed_part in draw_list.meshed_parts {
        // A twin shows though its parent is hidden.
        let shown = if draw_list.is_draft { Visibility::Visible } else { Visibility::Inherited };
        shop.commands.entity(meshed_part.entity).insert(if draw_list.view.shows(meshed_part.shown_part.index) {
            shown
        } else {
            Visibility::Hidden
        });
        match dresses.get_mut(meshed_part.entity) {
            Ok(mut dress) => shop.update(&mut dress, meshed_part, &draw_list),
            Err(_) => {
                let mut dress = Dress {
                    materials: shop.new_materials(),
                    copies: default(),
                    details: default(),
                    cut: default(),
                    feed: default(),
                };
                shop.update(&mut dress, meshed_part, &draw_list);
                shop.commands.entity(meshed_part.entity).insert(dress);
            }
        }
    }
}

impl Workshop<'_, '_> {
    fn new_materials(&mut self) -> Materials {
        let [face, hub, shroud, cut_face, tape] =
            [(); 5].map(|()| self.surfaces.add(SurfaceMaterial::matt(Palette::CUT)));
        Materials {
            face,
            hub,
            shroud,
            cut_face,
            tape,
            eye: self.surfaces.add(SurfaceMaterial::matt(Palette::EYE)),
            outline: self.outlines.add(OutlineMaterial::default()),
            stroke: self.strokes.add(StrokeMaterial::default()),
        }
    }

    fn update(&mut self, dress: &mut Dress, meshed_part: &MeshedPart, draw_list: &DrawList) {
        let (view, version, composition, materials) =
            (&draw_list.view, draw_list.version, &*draw_list.composition, &dress.materials);
        self.paint(materials, meshed_part, view, composition);
        if let Some(root) = self.renew(&mut dress.copies, (version, [view.row, view.no_shroud]), meshed_part) {
            self.add_copies(root, materials, meshed_part, draw_list);
        }
        let (body, switches) = (
            composition.arrangement(meshed_part.shown_part.index),
            [view.points, view.given_sections, view.hairs, view.mesh],
        );
        let follows_layers = switches[1..].contains(&true) || view.sections > 0;
        if let Some(root) = self.renew(
            &mut dress.details,
            (
                version,
                (
                    switches,
                    view.sections,
                    view.scan_hairs.then_some(view.magnify),
                    body.filter(|_| follows_layers).cloned(),
                ),
            ),
            meshed_part,
        ) {
            self.add_strokes(
                root,
                materials,
                &details::details(&meshed_part.shown_part, body, &meshed_part.built.prober, view),
                &[Transform::IDENTITY],
            );
        }
        let winding = body.and_then(|body| body.winding);
        if let Some((body, (number, _))) = body.zip(winding) {
            set(
                &mut self.surfaces,
                &materials.tape,
                SurfaceMaterial::matt(composition.layer_colours.of(&body.mesh.body, number)),
            );
        }
        let feed = |root| {
            Some((root, winding.and_then(|(number, fraction)| Feed::new(&meshed_part.built.part, number, fraction))?))
        };
        if let Some((root, feed)) = self.renew(&mut dress.feed, (version, winding), meshed_part).and_then(feed) {
            for (mesh, material) in [(&feed.tape, &materials.tape), (&feed.eye, &materials.eye)] {
                let mesh = self.meshes.add(buffers::surface(mesh, &[], self.anchor.0));
                self.commands.spawn((Mesh3d(mesh), MeshMaterial3d(material.clone()), NoFrustumCulling, ChildOf(root)));
            }
            self.add_strokes(root, materials, &feed.edges, &[Transform::IDENTITY]);
        }
        let clipping = composition.clipping(&meshed_part.built.part, view.cut);
        // A layered body fills the faces of its own cut.
        let is_wanted = body.is_none() || view.whole;
        if let Some(root) = self
            .renew(&mut dress.cut, (version, (clipping.clone(), [view.whole, view.row], view.peel)), meshed_part)
            .filter(|_| is_wanted)
        {
            (0..clipping.surfaces.len())
                .for_each(|wall| self.add_cut(root, materials, meshed_part, view, (&clipping, wall)));
        }
    }

    /// An empty parent for the batch's entities, if the old ones are out of date.
    fn renew<K: PartialEq>(&mut self, batch: &mut Batch<K>, key: (u64, K), meshed_part: &MeshedPart) -> Option<Entity> {
        if batch.key.as_ref() == Some(&key) {
            return None;
        }
        if let Some(old) = batch.root {
            self.commands.entity(old).despawn();
        }
        *batch = Batch {
            key: Some(key),
            root: Some(
                self.commands.spawn((Transform::IDENTITY, Visibility::Inherited, ChildOf(meshed_part.entity))).id(),
            ),
        };
        batch.root
    }

    fn paint(&mut self, materials: &Materials, meshed_part: &MeshedPart, view: &View, composition: &Composition) {
        let part = &meshed_part.built.part;
        let cut = CutUniform::new(&composition.clipping(part, view.removing_cut()), self.anchor.0);
        let face = SurfaceMaterial::matt(Palette::part(meshed_part.shown_part.index))
            .with_overlay(view.overlay, composition.scale.as_ref());
        let wall = SurfaceMaterial::matt(Palette::WALL).with_cut(cut);
        let is_sound = part.findings.iter().all(|finding| finding.kind != FindingKind::Defect);
        let is_closed = part.is_solid && is_sound && view.removing_cut().is_none();
        set(&mut self.surfaces, &materials.face, if is_closed { face.one_sided() } else { face.with_cut(cut) });
        set(&mut self.surfaces, &materials.shroud, wall.clone().one_sided());
        set(&mut self.surfaces, &materials.hub, wall.lined(0.05 * part.size()));
        set(
            &mut self.outlines,
            &materials.outline,
            OutlineMaterial { cut, colour: LinearRgba::from(Srgba::from_vec4(srgb(Palette::EDGE))).to_vec4() },
        );
        set(
            &mut self.strokes,
            &materials.stroke,
            StrokeMaterial { cut, tolerance: (self.tolerance.0 * part.size()) as f32 },
        );
    }

    /// Every blade of a row draws the same mesh.
    fn add_copies(
        &mut self,
        root: Entity,
        materials: &Materials,
        meshed_part: &MeshedPart,
        DrawList { view, is_draft, .. }: &DrawList,
    ) {
        let turns: Vec<Transform> =
            meshed_part.built.part.turns(view.row).iter().map(|turn| placed(turn, self.anchor.0)).collect();
        for own in &meshed_part.surfaces {
            let (material, places) = match own.role {
                Role::Face(_) => (&materials.face, &turns[..]),
                Role::Hub => (&materials.hub, &turns[..usize::from(view.row)]),
                Role::Shroud => (&materials.shroud, &turns[..usize::from(view.row && !view.no_shroud)]),
            };
            let visibility = if places.is_empty() { Visibility::Hidden } else { Visibility::Inherited };
            self.commands.entity(own.entity).insert((MeshMaterial3d(material.clone()), visibility));
            for (k, place) in places.iter().enumerate() {
                let copy = (Mesh3d(own.mesh.clone()), *place, ChildOf(root));
                if k > 0 {
                    self.commands.spawn((copy.clone(), MeshMaterial3d(material.clone())));
                }
                if own.role != Role::Shroud && !is_draft {
                    // It reaches beyond its mesh, perhaps into a tile that the mesh does not.
                    self.commands.spawn((copy, MeshMaterial3d(materials.outline.clone()), NoFrustumCulling));
                }
            }
            self.add_strokes(
                root,
                materials,
                &details::feature_edges(&own.tessellation.0, own.role == Role::Shroud),
                places,
            );
        }
    }

    fn add_strokes(&mut self, root: Entity, materials: &Materials, strokes: &[Stroke], places: &[Transform]) {
        if strokes.is_empty() || places.is_empty() {
            return;
        }
        let mesh = self.meshes.add(buffers::strokes(strokes, self.anchor.0));
        for place in places {
            self.commands.spawn((
                Mesh3d(mesh.clone()),
                MeshMaterial3d(materials.stroke.clone()),
                *place,
                NoFrustumCulling,
                ChildOf(root),
            ));
        }
    }

    fn add_cut(
        &mut self,
        root: Entity,
        materials: &Materials,
        meshed_part: &MeshedPart,
        view: &View,
        (clipping, wall): (&Clipping, usize),
    ) {
        let part = &meshed_part.built.part;
        let outermost =
            part.layers().and_then(|body| part.surface_at(body.layers.len().saturating_sub(view.peel) as f64));
        let outermost = outermost.map(|part| BuiltPart::new(Arc::new(part)));
        let built = outermost.as_ref().unwrap_or(&meshed_part.built);
        let face = CutFace::new(&built.part, built.traced(), view, clipping, wall);
        self.add_strokes(root, materials, &face.strokes, &[Transform::IDENTITY]);
        if !face.mesh.triangles.is_empty() {
            let mesh = self.meshes.add(buffers::surface(&face.mesh, &[], self.anchor.0));
            self.commands.spawn((Mesh3d(mesh), MeshMaterial3d(materials.cut_face.clone()), ChildOf(root)));
        }
    }
}

/// A turn about the model's origin, for meshes that are stored from the anchor.
fn placed(turn: &Rotation3<f64>, anchor: Point) -> Transform {
    let [x, y, z] = [0, 1, 2].map(|k| single(turn.matrix().column(k).into()));
    Transform::from_translation(single(turn * anchor - anchor))
        .with_rotation(Quat::from_mat3(&Mat3::from_cols(x, y, z)))
}
