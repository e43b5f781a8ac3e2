//! A part's materials, and all that is drawn beside its own meshes: row copies, silhouettes, lines, cut faces, feed eye.
//!
//! Each group of entities is made again only when what it depends on changes. Colours and cuts are uniforms.

use std::sync::Arc;

use bevy::camera::visibility::NoFrustumCulling;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use nalgebra::Rotation3;

use super::display::{DrawList, DrawListKey, MeshedPart, SceneDisplay};
use super::materials::{CutUniform, OutlineMaterial, StrokeMaterial, SurfaceMaterial, set_if_changed};
use crate::figure::details::{feature_edges, part_strokes};
use crate::figure::{Arrangement, Clipping, CutFace, FeedEye, LineStyle, Palette, Stroke};
use crate::geometry::Point;
use crate::model::FindingKind;
use crate::scene::View;
use crate::viewer::meshing::buffers::{self, srgb, to_vec3};
use crate::viewer::meshing::{BuiltPart, MeshTolerance, RenderOrigin, Role};
use crate::viewer::schedule::ViewerSystems;

/// The inside of a hub is drawn nearer by this fraction of the blade's size, to hide the roots that reach through it.
const HUB_BACK_OFFSET: f64 = 0.05;

/// Keeps the materials and the decorations of every part as the view says.
pub fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, decorate_parts.in_set(ViewerSystems::Decorate));
}

/// The materials of one part, and the groups of entities that decorate it.
#[derive(Component)]
struct Decorations {
    materials: Materials,
    /// Row copies, silhouettes and edges. They depend on whether the row is drawn, and whether its shroud is.
    copies: Group<[bool; 2]>,
    lines: Group<LinesKey>,
    cut: Group<CutKey>,
    /// The feed eye depends on the layer that is being wound, and on how much of it is on.
    feed_eye: Group<Option<(usize, f64)>>,
}

struct Materials {
    face: Handle<SurfaceMaterial>,
    hub: Handle<SurfaceMaterial>,
    shroud: Handle<SurfaceMaterial>,
    cut_face: Handle<SurfaceMaterial>,
    free_tape: Handle<SurfaceMaterial>,
    feed_eye: Handle<SurfaceMaterial>,
    outline: Handle<OutlineMaterial>,
    stroke: Handle<StrokeMaterial>,
}

/// The parent of some entities, with the version of the parts and the key `K` that they were made for.
#[derive(Default)]
struct Group<K> {
    made_for: Option<(u64, K)>,
    root: Option<Entity>,
}

/// What the optional lines and dots on a part depend on.
#[derive(Default, PartialEq)]
struct LinesKey {
    switches: [bool; 5],
    sections: u8,
    magnify: Option<f64>,
    /// It is `None` unless lines lie on the layers, so that peeling does not otherwise make them again.
    arrangement: Option<Arrangement>,
}

impl LinesKey {
    fn new(view: &View, arrangement: Option<&Arrangement>) -> Self {
        let lie_on_layers = view.given_sections || view.hairs || view.mesh || view.sections > 0;
        Self {
            switches: [view.points, view.given_sections, view.hairs, view.mesh, view.scan_hairs],
            sections: view.sections,
            magnify: view.magnify.filter(|_| view.scan_hairs),
            arrangement: arrangement.filter(|_| lie_on_layers).cloned(),
        }
    }
}

/// What the faces and the outline of a cut depend on.
#[derive(Default, PartialEq)]
struct CutKey {
    clipping: Clipping,
    is_line_only: bool,
    whole_row: bool,
    peel: usize,
}

/// The access to the world that decorating a part needs.
#[derive(SystemParam)]
struct Decorator<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    surfaces: ResMut<'w, Assets<SurfaceMaterial>>,
    outlines: ResMut<'w, Assets<OutlineMaterial>>,
    strokes: ResMut<'w, Assets<StrokeMaterial>>,
    origin: Res<'w, RenderOrigin>,
    tolerance: Res<'w, MeshTolerance>,
}

fn decorate_parts(
    mut display: ResMut<SceneDisplay>,
    mut decorated: Query<&mut Decorations>,
    mut decorator: Decorator,
    mut last_key: Local<Option<DrawListKey>>,
) {
    let key = Some(display.draw_list_key());
    if key == *last_key {
        return;
    }
    *last_key = key;
    let draw_list = display.draw_list();
    for hidden in draw_list.hidden_parts {
        decorator.commands.entity(hidden.entity).insert(Visibility::Hidden);
    }
    for meshed_part in draw_list.meshed_parts {
        let visibility = match draw_list.view.shows(meshed_part.shown_part.index) {
            false => Visibility::Hidden,
            // A coarse level must show although its parent, the part itself, is hidden.
            true if draw_list.is_coarse => Visibility::Visible,
            true => Visibility::Inherited,
        };
        decorator.commands.entity(meshed_part.entity).insert(visibility);
        match decorated.get_mut(meshed_part.entity) {
            Ok(mut decorations) => decorator.update(&mut decorations, meshed_part, &draw_list),
            Err(_) => {
                let mut decorations = decorator.new_decorations();
                decorator.update(&mut decorations, meshed_part, &draw_list);
                decorator.commands.entity(meshed_part.entity).insert(decorations);
            }
        }
    }
}

impl Decorator<'_, '_> {
    /// Only the colours of the cut face and the feed eye are final. [`Self::update`] sets the other materials.
    fn new_decorations(&mut self) -> Decorations {
        let [face, hub, shroud, cut_face, free_tape] =
            [(); 5].map(|()| self.surfaces.add(SurfaceMaterial::matt(Palette::CUT)));
        let materials = Materials {
            face,
            hub,
            shroud,
            cut_face,
            free_tape,
            feed_eye: self.surfaces.add(SurfaceMaterial::matt(Palette::EYE)),
            outline: self.outlines.add(OutlineMaterial::default()),
            stroke: self.strokes.add(StrokeMaterial::default()),
        };
        Decorations { materials, copies: default(), lines: default(), cut: default(), feed_eye: default() }
    }

    fn update(&mut self, decorations: &mut Decorations, part: &MeshedPart, draw_list: &DrawList) {
        let DrawList { view, version, composition, .. } = draw_list;
        let materials = &decorations.materials;
        let arrangement = composition.arrangement(part.shown_part.index);
        self.update_materials(materials, part, draw_list);

        if let Some(root) = self.renew(&mut decorations.copies, (*version, [view.row, view.no_shroud]), part) {
            self.add_copies(root, materials, part, draw_list);
        }
        if let Some(root) = self.renew(&mut decorations.lines, (*version, LinesKey::new(view, arrangement)), part) {
            let strokes = part_strokes(&part.shown_part, arrangement, &part.built.prober, view);
            self.add_strokes(root, materials, &strokes, &[Transform::IDENTITY]);
        }
        let winding = arrangement.and_then(|arrangement| arrangement.winding);
        if let Some(root) = self.renew(&mut decorations.feed_eye, (*version, winding), part)
            && let Some(eye) = winding.and_then(|(number, fraction)| FeedEye::new(&part.built.part, number, fraction))
        {
            self.add_surface(root, &materials.free_tape, &eye.tape);
            self.add_surface(root, &materials.feed_eye, &eye.ring);
            self.add_strokes(root, materials, &eye.edges, &[Transform::IDENTITY]);
        }
        let clipping = composition.clipping(&part.built.part, view.cut);
        let key = CutKey { clipping: clipping.clone(), is_line_only: view.whole, whole_row: view.row, peel: view.peel };
        // A layered body draws the faces of its own cut, and needs only a cut that is drawn as a line.
        if let Some(root) = self.renew(&mut decorations.cut, (*version, key), part)
            && (arrangement.is_none() || view.whole)
            && !clipping.surfaces.is_empty()
        {
            self.add_cut(root, materials, part, view, &clipping);
        }
    }

    /// If the group was made for another key, despawns its entities and returns a new, empty parent for them.
    fn renew<K: PartialEq>(&mut self, group: &mut Group<K>, key: (u64, K), part: &MeshedPart) -> Option<Entity> {
        if group.made_for.as_ref() == Some(&key) {
            return None;
        }
        if let Some(old) = group.root {
            self.commands.entity(old).despawn();
        }
        let root = self.commands.spawn((Transform::IDENTITY, Visibility::Inherited, ChildOf(part.entity))).id();
        *group = Group { made_for: Some(key), root: Some(root) };
        Some(root)
    }

    fn update_materials(&mut self, materials: &Materials, meshed_part: &MeshedPart, draw_list: &DrawList) {
        let DrawList { view, composition, .. } = draw_list;
        let (part, shown_part) = (&meshed_part.built.part, &meshed_part.shown_part);
        let cut = CutUniform::new(&composition.clipping(part, view.removing_cut()), self.origin.0);

        let scale = composition.scale.as_ref().filter(|_| shown_part.has_values_for(view));
        let face = SurfaceMaterial::matt(Palette::part(shown_part.index)).with_overlay(view, part, scale);
        let has_no_defect = part.findings.iter().all(|finding| finding.kind != FindingKind::Defect);
        let hides_its_inside = part.is_solid && has_no_defect && view.removing_cut().is_none();
        let face = if hides_its_inside { face.one_sided() } else { face.with_cut(cut) };
        set_if_changed(&mut self.surfaces, &materials.face, face);

        let wall = SurfaceMaterial::matt(Palette::WALL).with_cut(cut);
        set_if_changed(&mut self.surfaces, &materials.shroud, wall.clone().one_sided());
        set_if_changed(&mut self.surfaces, &materials.hub, wall.with_back_offset(HUB_BACK_OFFSET * part.size()));
        let colour = LinearRgba::from(Srgba::from_vec4(srgb(Palette::EDGE))).to_vec4();
        set_if_changed(&mut self.outlines, &materials.outline, OutlineMaterial { cut, colour });
        let tolerance = (self.tolerance.0 * part.size()) as f32;
        set_if_changed(&mut self.strokes, &materials.stroke, StrokeMaterial { cut, tolerance });

        if let Some(arrangement) = composition.arrangement(shown_part.index)
            && let Some((number, _)) = arrangement.winding
        {
            let colour = composition.layer_colours.of(&arrangement.mesh.body, number);
            set_if_changed(&mut self.surfaces, &materials.free_tape, SurfaceMaterial::matt(colour));
        }
    }

    /// Gives each surface its material, silhouette and edges, for every blade of the row. All the blades share one mesh.
    fn add_copies(&mut self, root: Entity, materials: &Materials, part: &MeshedPart, draw_list: &DrawList) {
        let view = &draw_list.view;
        let rotations = part.built.part.turns(view.row);
        let blades: Vec<Transform> = rotations.iter().map(|rotation| rotated(rotation, self.origin.0)).collect();
        for surface in &part.surfaces {
            // A wall is drawn once, where the first blade is, or not at all.
            let (material, transforms) = match surface.role {
                Role::Face(_) => (&materials.face, &blades[..]),
                Role::Hub => (&materials.hub, &blades[..usize::from(view.row)]),
                Role::Shroud => (&materials.shroud, &blades[..usize::from(view.row && !view.no_shroud)]),
            };
            let visibility = if transforms.is_empty() { Visibility::Hidden } else { Visibility::Inherited };
            self.commands.entity(surface.entity).insert((MeshMaterial3d(material.clone()), visibility));
            for (index, transform) in transforms.iter().enumerate() {
                let copy = (Mesh3d(surface.mesh.clone()), *transform, ChildOf(root));
                if index > 0 {
                    self.commands.spawn((copy.clone(), MeshMaterial3d(material.clone())));
                }
                if surface.role != Role::Shroud && !draw_list.is_coarse {
                    // A silhouette reaches beyond its mesh, perhaps into a tile that the mesh does not reach.
                    self.commands.spawn((copy, MeshMaterial3d(materials.outline.clone()), NoFrustumCulling));
                }
            }
            // The shroud is seen through, so its edges pass in front of the blades.
            let style = if surface.role == Role::Shroud { LineStyle::FAINT_EDGE } else { LineStyle::EDGE };
            self.add_strokes(root, materials, &feature_edges(&surface.tessellation.0.mesh, style), transforms);
        }
    }

    /// Adds the outline and the faces of a cut. On a layered part, it is traced on the outermost layer that is left.
    fn add_cut(
        &mut self,
        root: Entity,
        materials: &Materials,
        meshed_part: &MeshedPart,
        view: &View,
        clipping: &Clipping,
    ) {
        let part = &meshed_part.built.part;
        let outermost =
            part.layers().and_then(|body| part.surface_at(body.layers.len().saturating_sub(view.peel) as f64));
        let outermost = outermost.map(|surface| BuiltPart::new(Arc::new(surface)));
        let built = outermost.as_ref().unwrap_or(&meshed_part.built);
        for index in 0..clipping.surfaces.len() {
            let face = CutFace::new(&built.part, built.section_mesh(), view, clipping, index);
            self.add_strokes(root, materials, &face.strokes, &[Transform::IDENTITY]);
            self.add_surface(root, &materials.cut_face, &face.mesh);
        }
    }

    fn add_surface(&mut self, root: Entity, material: &Handle<SurfaceMaterial>, mesh: &crate::mesh::Mesh) {
        if !mesh.triangles.is_empty() {
            let mesh = self.meshes.add(buffers::surface(mesh, self.origin.0));
            self.commands.spawn((Mesh3d(mesh), MeshMaterial3d(material.clone()), NoFrustumCulling, ChildOf(root)));
        }
    }

    /// Makes one mesh of the strokes, and draws it once with each transform.
    fn add_strokes(&mut self, root: Entity, materials: &Materials, strokes: &[Stroke], transforms: &[Transform]) {
        if strokes.is_empty() || transforms.is_empty() {
            return;
        }
        let mesh = self.meshes.add(buffers::strokes(strokes, self.origin.0));
        for transform in transforms {
            let material = MeshMaterial3d(materials.stroke.clone());
            self.commands.spawn((Mesh3d(mesh.clone()), material, *transform, NoFrustumCulling, ChildOf(root)));
        }
    }
}

/// The transform that rotates a mesh about the model's origin, given that its vertices are relative to `render_origin`.
fn rotated(rotation: &Rotation3<f64>, render_origin: Point) -> Transform {
    let [x, y, z] = [0, 1, 2].map(|k| to_vec3(rotation.matrix().column(k).into()));
    Transform::from_translation(to_vec3(rotation * render_origin - render_origin))
        .with_rotation(Quat::from_mat3(&Mat3::from_cols(x, y, z)))
}
