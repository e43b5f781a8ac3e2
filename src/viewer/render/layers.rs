//! An entity for each layer, whose children draw what can be seen of it. All of them share a few meshes and one material.

use std::sync::Arc;

use bevy::camera::visibility::NoFrustumCulling;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use nalgebra::Rotation3;

use super::materials::{CutUniform, DrawPass, LayerMaterial, Piece, set};
use super::stage::{DrawList, DrawListKey, MeshedPart, SceneDisplay};
use crate::analysis::{self, CutSurface};
use crate::figure::{Arrangement, Clipping, Composition, CutFace};
use crate::mesh::LayerMesh;
use crate::scene::{MandrelLook, View};
use crate::viewer::job::Jobs;
use crate::viewer::meshing::{RenderOrigin, Taping, VolumeTessellation, layer_buffers, single};
use crate::viewer::schedule::ViewerSystems;

pub fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        (show_tape.in_set(ViewerSystems::Tessellate), (arrange, note_taping).chain().in_set(ViewerSystems::Dress)),
    );
}

/// A layer of the part that it descends from, counted from 1. The mandrel is 0. It is visible if the view shows it.
#[derive(Component, Debug, Clone, Copy, PartialEq, Eq)]
#[require(Transform, Visibility)]
pub struct Layer(pub usize);

/// What a piece is drawn with: its sector, its mesh, and whether it is seen through.
type Drawn = (Piece, usize, Handle<Mesh>, bool);

#[derive(Component)]
struct Stack {
    mesh: Arc<LayerMesh>,
    root: Entity,
    /// By [`DrawPass`].
    materials: [Handle<LayerMaterial>; 3],
    /// For some layers, and so many sectors.
    tape: Option<((Vec<usize>, usize), Entity)>,
    layers: Vec<(Entity, Vec<Drawn>)>,
    /// For a level and an exaggeration.
    cut: Option<((CutSurface, f64), Entity)>,
}

#[derive(SystemParam)]
struct Shop<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    materials: ResMut<'w, Assets<LayerMaterial>>,
    anchor: Res<'w, RenderOrigin>,
    jobs: Jobs<'w>,
}

/// How the mesh of a [`Taping`] is to be drawn.
#[derive(Component)]
struct TapeLook {
    material: Handle<LayerMaterial>,
    sectors: usize,
}

/// The bands that were there stay until the new ones are ready.
fn show_tape(
    mut commands: Commands,
    running: Query<(Entity, &Taping, &TapeLook)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut display: ResMut<SceneDisplay>,
) {
    for (root, job, look) in &running {
        let Some(bands) = job.take() else { continue };
        commands.entity(root).remove::<Taping>().despawn_children();
        display.ask_for_redraw();
        let Some(mesh) = bands.map(|mesh| meshes.add(mesh)) else { continue };
        for sector in 0..look.sectors {
            let drawn = (Mesh3d(mesh.clone()), MeshMaterial3d(look.material.clone()), Piece::Tape.tag(0, sector));
            commands.spawn((drawn, NoFrustumCulling, ChildOf(root)));
        }
    }
}

fn arrange(
    mut display: ResMut<SceneDisplay>,
    mut stacks: Query<&mut Stack>,
    mut shop: Shop,
    mut done: Local<Option<DrawListKey>>,
) {
    if done.replace(display.draw_list_key()) == *done && !shop.anchor.is_changed() {
        return;
    }
    let DrawList { meshed_parts, view, composition, is_draft, .. } = display.draw_list();
    for meshed_part in meshed_parts {
        let shown = composition.arrangement(meshed_part.shown_part.index).zip(meshed_part.volume.as_ref());
        let mut old = stacks.get_mut(meshed_part.entity).ok();
        if let Some(stale) = old.take_if(|stack| shown.is_none_or(|(body, _)| !Arc::ptr_eq(&stack.mesh, &body.mesh))) {
            shop.commands.entity(stale.root).despawn();
            shop.commands.entity(meshed_part.entity).remove::<Stack>();
        }
        let Some((body, volume)) = shown else { continue };
        let showing = Showing { meshed_part, body, volume, view: &view, composition: &composition, is_draft };
        match old {
            Some(mut stack) => shop.update(&mut stack, &showing),
            None => {
                let mut stack = shop.new_stack(&showing);
                shop.update(&mut stack, &showing);
                shop.commands.entity(meshed_part.entity).insert(stack);
            }
        }
    }
}

/// These jobs start after the stage has looked for work, and a capture in the same frame must wait for them.
fn note_taping(mut display: ResMut<SceneDisplay>, running: Query<(), With<Taping>>) {
    display.is_busy |= !running.is_empty();
}

struct Showing<'a> {
    meshed_part: &'a MeshedPart,
    body: &'a Arrangement,
    volume: &'a VolumeTessellation,
    view: &'a View,
    composition: &'a Composition,
    is_draft: bool,
}

impl Showing<'_> {
    fn clipping(&self) -> Clipping {
        self.composition.clipping(&self.meshed_part.built.part, self.view.removing_cut())
    }

    fn pieces(&self, number: usize) -> Vec<Drawn> {
        let Some(own) = self.body.placements[number] else { return Vec::new() };
        let (volume, is_ghost) = (self.volume, number == 0 && self.view.mandrel == MandrelLook::Ghost);
        let sectors = self.body.sectors_of(number);
        let columns = sectors.iter().map(|sector| sector.columns[1] - sector.columns[0]).max().unwrap_or(0);
        let side = |rows: Option<[f64; 2]>, faces_inward| rows.map(|rows| volume.side(columns, rows, faces_inward));
        let of_sector = [
            (Piece::Outer, side(own.outer, false)),
            (Piece::OuterLine, side(own.outer.filter(|_| !is_ghost && !self.is_draft), true)),
            (Piece::Inner, side(own.inner, true)),
            (Piece::InnerLine, side(own.inner.filter(|_| !self.is_draft), false)),
            if number == 0 { (Piece::Caps, volume.caps.as_ref()) } else { (Piece::Walls, Some(&volume.walls)) },
        ];
        (0..sectors.len())
            .flat_map(|sector| {
                of_sector.into_iter().filter_map(move |(piece, mesh)| Some((piece, sector, mesh?.clone(), is_ghost)))
            })
            .collect()
    }
}

impl Shop<'_, '_> {
    fn material(&self, showing: &Showing) -> LayerMaterial {
        LayerMaterial::new(
            &showing.volume.nodes,
            showing.body,
            showing.view,
            showing.composition,
            CutUniform::new(&showing.clipping(), self.anchor.0),
        )
    }

    fn new_stack(&mut self, showing: &Showing) -> Stack {
        let root =
            self.commands.spawn((Transform::IDENTITY, Visibility::Inherited, ChildOf(showing.meshed_part.entity))).id();
        let solid = self.material(showing);
        Stack {
            mesh: showing.body.mesh.clone(),
            root,
            materials: [DrawPass::Solid, DrawPass::Ghost, DrawPass::Tape]
                .map(|coat| self.materials.add(solid.for_pass(coat, showing.body))),
            tape: None,
            layers: (0..showing.body.placements.len())
                .map(|number| (self.commands.spawn((Layer(number), ChildOf(root))).id(), Vec::new()))
                .collect(),
            cut: None,
        }
    }

    fn update(&mut self, stack: &mut Stack, showing: &Showing) {
        let solid = self.material(showing);
        let in_use = [
            (DrawPass::Ghost, showing.view.mandrel == MandrelLook::Ghost),
            (DrawPass::Tape, showing.view.shows_tape()),
        ];
        for (coat, _) in in_use.into_iter().filter(|(_, is_in_use)| *is_in_use) {
            set(&mut self.materials, &stack.materials[coat as usize], solid.for_pass(coat, showing.body));
        }
        set(&mut self.materials, &stack.materials[0], solid);
        self.commands.entity(stack.root).insert(Transform::from_translation(single(stack.mesh.origin - self.anchor.0)));
        for (number, (entity, drawn)) in stack.layers.iter_mut().enumerate() {
            let wanted = showing.pieces(number);
            if *drawn == wanted && !wanted.is_empty() {
                continue;
            }
            let visibility =
                if showing.body.placements[number].is_some() { Visibility::Inherited } else { Visibility::Hidden };
            self.commands.entity(*entity).despawn_children().insert(visibility);
            for (piece, sector, mesh, is_ghost) in &wanted {
                let material = MeshMaterial3d(stack.materials[usize::from(*is_ghost)].clone());
                self.commands.spawn((
                    Mesh3d(mesh.clone()),
                    material,
                    piece.tag(number, *sector),
                    NoFrustumCulling,
                    ChildOf(*entity),
                ));
            }
            *drawn = wanted;
        }
        self.update_cut(stack, showing);
        self.update_tape(stack, showing);
    }

    /// All of a layer's tape is in the mesh, so the scrubber only changes the material.
    fn update_tape(&mut self, stack: &mut Stack, showing: &Showing) {
        let (is_draft, sectors) = (showing.is_draft, showing.body.sectors.len());
        let is_going_on = |number: &usize| showing.body.winding.is_some_and(|(own, _)| own == *number);
        let numbers: Vec<usize> = showing.body.taped().filter(|number| !is_draft || is_going_on(number)).collect();
        let key = showing.view.shows_tape().then_some((numbers, sectors));
        if stack.tape.as_ref().map(|(known, _)| known) == key.as_ref() {
            return;
        }
        let old = stack.tape.take().map(|(_, root)| root);
        let Some(key) = key else {
            old.into_iter().for_each(|root| self.commands.entity(root).despawn());
            return;
        };
        let root = old.unwrap_or_else(|| {
            self.commands.spawn((Transform::IDENTITY, Visibility::Inherited, ChildOf(stack.root))).id()
        });
        let (mesh, numbers) = (stack.mesh.clone(), key.0.clone());
        let job: Taping = self.jobs.start(move || layer_buffers::tape(&mesh, &numbers, is_draft));
        let material = stack.materials[DrawPass::Tape as usize].clone();
        self.commands.entity(root).insert((job, TapeLook { material, sectors }));
        stack.tape = Some((key, root));
    }

    /// The faces are traced for every layer, so hiding one only changes the material.
    fn update_cut(&mut self, stack: &mut Stack, showing: &Showing) {
        let key = showing.clipping().surfaces.first().map(|(level, _)| (*level, showing.body.exaggeration));
        if let Some((_, stale)) = stack.cut.take_if(|(known, _)| Some(*known) != key) {
            self.commands.entity(stale).despawn();
        }
        let Some((level, exaggeration)) = key.filter(|_| stack.cut.is_none()) else { return };
        let (built, mut mandrel) = (&showing.meshed_part.built, CutFace::default());
        if stack.mesh.body.has_mandrel {
            mandrel.add(&analysis::section(&built.part, built.traced(), level), &level, &Rotation3::identity(), true);
        }
        let mut entity = self.commands.spawn((Transform::IDENTITY, Visibility::Inherited, ChildOf(stack.root)));
        if let Some(faces) =
            layer_buffers::cut_faces(&stack.mesh, &showing.volume.slice(level, exaggeration), &mandrel.mesh, &level)
        {
            entity.insert((
                Mesh3d(self.meshes.add(faces)),
                MeshMaterial3d(stack.materials[0].clone()),
                Piece::Slice.tag(0, 0),
                NoFrustumCulling,
            ));
        }
        stack.cut = Some(((level, exaggeration), entity.id()));
    }
}
