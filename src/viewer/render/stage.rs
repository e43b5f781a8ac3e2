//! What is on show: the view, the parts that have meshes, and cameras aimed by a composition.

use std::sync::Arc;

use bevy::asset::RenderAssetUsages;
use bevy::camera::{RenderTarget, ScalingMode};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::ecs::query::QueryItem;
use bevy::light::cluster::ClusterConfig;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat, TextureUsages};
use bevy::render::view::NoIndirectDrawing;

use crate::figure::{self, Canvas, Composition, Gauge, ShownPart};
use crate::geometry::Point;
use crate::model::{Face, Units};
use crate::scene::{Background, View};
use crate::viewer::job::Job;
use crate::viewer::meshing::{
    Building, BuiltPart, CoarseLevel, Gauging, PartIndex, Role, Sampling, SplineSurface, SubstitutePart, Taping,
    Tessellating, Tessellation, VolumeTessellation, WantedGauge, single,
};
use crate::viewer::schedule::ViewerSystems;

#[derive(Resource, Debug, Default)]
pub struct SceneDisplay {
    pub view: View,
    pub units: Units,
    pub meshed_parts: Vec<MeshedPart>,
    /// Counts the changes of `actors`.
    pub parts_version: u64,
    pub is_busy: bool,
    /// The coarse twins, with the count of their changes.
    drafts: (Vec<MeshedPart>, u64),
    are_drafts_busy: bool,
    /// The twins are drawn in place of the parts.
    pub is_drafting: bool,
    /// The ground is dark whatever the view says, to suit a dark window.
    pub is_dimmed: bool,
    composed: Option<(View, Units, u64, Arc<Composition>)>,
}

/// A part all of whose surfaces have meshes.
#[derive(Debug, Clone)]
pub struct MeshedPart {
    pub entity: Entity,
    /// As it is shown: the part, or one of its surfaces.
    pub built: BuiltPart,
    pub whole: BuiltPart,
    pub volume: Option<VolumeTessellation>,
    pub shown_part: ShownPart,
    pub surfaces: Vec<PlacedSurface>,
}

#[derive(Debug, Clone)]
pub struct PlacedSurface {
    pub entity: Entity,
    pub role: Role,
    pub mesh: Handle<Mesh>,
    pub tessellation: Tessellation,
    /// `None` for facets.
    pub face: Option<Arc<Face>>,
}

pub struct DrawList<'a> {
    pub meshed_parts: &'a [MeshedPart],
    /// Those that are not drawn meanwhile.
    pub resting: &'a [MeshedPart],
    /// Counts the changes of `actors`.
    pub version: u64,
    pub view: View,
    pub composition: Arc<Composition>,
    pub is_draft: bool,
}

pub type DrawListKey = ([u64; 2], bool, View);

impl SceneDisplay {
    pub fn new(view: View, units: Units) -> Self {
        Self { view, units, ..Self::default() }
    }

    /// A part or a mesh is being made.
    pub fn is_busy(&self) -> bool {
        self.is_busy
    }

    pub fn shown(&self) -> impl Iterator<Item = &MeshedPart> {
        self.meshed_parts.iter().filter(|meshed_part| self.view.shows(meshed_part.shown_part.index))
    }

    pub fn drawn_view(&self) -> View {
        View { background: if self.is_dimmed { Background::Dark } else { self.view.background }, ..self.view.clone() }
    }

    /// The latest is kept, so asking again costs nothing.
    pub fn compose(&mut self, canvas: Canvas) -> Arc<Composition> {
        let drawn = self.drawn_view();
        if let Some((view, units, version, composition)) = &self.composed
            && (view, *units, *version, composition.camera.canvas) == (&drawn, self.units, self.parts_version, canvas)
        {
            return composition.clone();
        }
        let shown_parts: Vec<ShownPart> = self.shown().map(|meshed_part| meshed_part.shown_part.clone()).collect();
        let composition = Arc::new(Composition::new(&shown_parts, self.units, &drawn, canvas));
        self.composed = Some((drawn, self.units, self.parts_version, composition.clone()));
        composition
    }

    /// For a change that neither the view nor the cast shows.
    pub fn ask_for_redraw(&mut self) {
        self.composed = None;
    }

    /// Every part has a twin that is up to date.
    pub fn has_drafts(&self) -> bool {
        let is_alike = |(own, twin): (&MeshedPart, &MeshedPart)| Arc::ptr_eq(&own.whole.part, &twin.whole.part);
        !self.are_drafts_busy
            && self.meshed_parts.len() == self.drafts.0.len()
            && self.meshed_parts.iter().zip(&self.drafts.0).all(is_alike)
    }

    /// The parts or their twins, whichever are drawn.
    pub fn draw_list(&mut self) -> DrawList<'_> {
        let composition = self.any_composition();
        if !self.is_drafting {
            return DrawList {
                meshed_parts: &self.meshed_parts,
                resting: &self.drafts.0,
                version: self.parts_version,
                view: self.drawn_view(),
                composition,
                is_draft: false,
            };
        }
        let ((meshed_parts, version), own) = (&self.drafts, self.drawn_view());
        let view = View {
            points: false,
            given_sections: false,
            sections: 0,
            hairs: false,
            scan_hairs: false,
            mesh: false,
            tape: false,
            ..own
        };
        let composition =
            Arc::new(composition.with_layers_of(meshed_parts.iter().map(|meshed_part| &meshed_part.shown_part), &view));
        DrawList { meshed_parts, resting: &self.meshed_parts, version: *version, view, composition, is_draft: true }
    }

    /// It changes whenever the cast may look different.
    pub fn draw_list_key(&self) -> DrawListKey {
        ([self.parts_version, self.drafts.1], self.is_drafting, self.drawn_view())
    }

    /// For what does not depend on the canvas.
    pub fn any_composition(&mut self) -> Arc<Composition> {
        self.compose(
            self.composed.as_ref().map_or(Canvas::figure([800, 600]), |(.., composition)| composition.camera.canvas),
        )
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<SceneDisplay>().add_systems(
        PostUpdate,
        (
            ask_for_gauge.in_set(ViewerSystems::Show),
            gather.after(ViewerSystems::Tessellate).before(ViewerSystems::Dress),
        ),
    );
}

fn ask_for_gauge(display: Res<SceneDisplay>, mut wanted: ResMut<WantedGauge>) {
    wanted.0 = Gauge::of(display.view.overlay);
}

type SurfaceParts<'a> = (Entity, &'a Role, Option<&'a SplineSurface>, Option<(&'a Tessellation, &'a Mesh3d)>);
type Recast = Or<(
    Changed<BuiltPart>,
    Changed<PartIndex>,
    Changed<Tessellation>,
    Changed<SubstitutePart>,
    Changed<VolumeTessellation>,
)>;
type Working =
    Or<(With<Building>, With<Tessellating>, With<Gauging>, With<Sampling>, With<Taping>, With<Job<SubstitutePart>>)>;
type PartParts<'a> = (
    Entity,
    &'a PartIndex,
    &'a BuiltPart,
    &'a SubstitutePart,
    Option<&'a VolumeTessellation>,
    Option<&'a Children>,
    Has<CoarseLevel>,
);

fn gather(
    mut display: ResMut<SceneDisplay>,
    parts: Query<PartParts>,
    surfaces: Query<SurfaceParts>,
    changed: Query<Has<CoarseLevel>, Recast>,
    working: Query<Has<CoarseLevel>, Working>,
) {
    [display.is_busy, display.are_drafts_busy] =
        [false, true].map(|of_drafts| working.iter().any(|own| own == of_drafts));
    let renewed = |of_drafts: bool, old: &[MeshedPart]| {
        let is_stale = changed.iter().any(|own| own == of_drafts)
            || old.iter().any(|meshed_part| !parts.contains(meshed_part.entity));
        is_stale
            .then(|| meshed_parts(parts.iter().sort::<&PartIndex>().filter(|own| own.6 == of_drafts), &surfaces, old))
    };
    if let Some(meshed_parts) = renewed(false, &display.meshed_parts) {
        (display.meshed_parts, display.parts_version) = (meshed_parts, display.parts_version + 1);
    }
    if let Some(meshed_parts) = renewed(true, &display.drafts.0) {
        display.drafts = (meshed_parts, display.drafts.1 + 1);
    }
}

fn meshed_parts<'a>(
    parts: impl Iterator<Item = QueryItem<'a, 'a, PartParts<'static>>>,
    surfaces: &Query<SurfaceParts>,
    old: &[MeshedPart],
) -> Vec<MeshedPart> {
    let mut meshed_parts: Vec<MeshedPart> = Vec::new();
    for (entity, &PartIndex(index), whole, stand_in, volume, children, _) in parts {
        let built = stand_in.0.as_ref().unwrap_or(whole);
        let layers = volume.filter(|_| built.part.layers().is_some()).map(|volume| volume.mesh.clone());
        let place = |(entity, &role, surface, meshed): SurfaceParts| {
            meshed.map(|(tessellation, mesh)| PlacedSurface {
                entity,
                role,
                mesh: mesh.0.clone(),
                tessellation: tessellation.clone(),
                face: surface.map(|own| own.face.clone()),
            })
        };
        let placed =
            surfaces.iter_many(children.into_iter().flatten()).map(place).collect::<Option<Vec<PlacedSurface>>>();
        let Some(mut placed) = placed.filter(|placed| !placed.is_empty() || layers.is_some()) else {
            // The layers stay in sight until the surface that stands in for them is meshed.
            meshed_parts.extend(
                old.iter().find(|meshed_part| meshed_part.entity == entity && meshed_part.surfaces.is_empty()).cloned(),
            );
            continue;
        };
        placed.sort_by_key(|own| own.role);
        let is_drawn_already = |wall: &PlacedSurface| {
            meshed_parts.iter().flat_map(|meshed_part| &meshed_part.surfaces).any(|other| other.face == wall.face)
        };
        placed.retain(|own| matches!(own.role, Role::Face(_)) || !is_drawn_already(own));
        let mut faces: Vec<_> = placed.iter().map(|own| own.tessellation.0.clone()).collect();
        let walls = faces.split_off(placed.partition_point(|own| matches!(own.role, Role::Face(_))));
        meshed_parts.push(MeshedPart {
            entity,
            built: built.clone(),
            whole: whole.clone(),
            volume: volume.cloned(),
            shown_part: ShownPart { index, part: built.part.clone(), faces, walls, layers },
            surfaces: placed,
        });
    }
    meshed_parts
}

pub fn target_image([width, height]: [u32; 2]) -> Image {
    let size = Extent3d { width, height, depth_or_array_layers: 1 };
    let mut image =
        Image::new_uninit(size, TextureDimension::D2, TextureFormat::Rgba8UnormSrgb, RenderAssetUsages::default());
    image.texture_descriptor.usage |= TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC;
    image
}

/// A camera that leaves colours as the shaders give them.
pub fn plain_camera(target: RenderTarget, camera: Camera) -> impl Bundle {
    (
        Camera3d::default(),
        camera,
        target,
        Tonemapping::None,
        DebandDither::Disabled,
        ClusterConfig::None,
        NoIndirectDrawing,
    )
}

pub fn aimed(camera: &figure::Camera, anchor: Point) -> (Transform, Projection) {
    let (frame, (middle, radius)) = (camera.frame, camera.extent);
    // Lines are lifted toward the eye by some pixels, which count for much in a distant view.
    let depth = 1.1 * radius + 0.1 * camera.focus.height.max(600.0 * camera.canvas.zoom * camera.length_per_pixel());
    let eye = camera.focus.centre + frame.toward * ((middle - camera.focus.centre).dot(&frame.toward) + depth);
    let rotation = Quat::from_mat3(&Mat3::from_cols(single(frame.right), single(frame.up), single(frame.toward)));
    let scaling_mode = ScalingMode::FixedVertical { viewport_height: camera.focus.height as f32 };
    let projection = OrthographicProjection {
        near: 0.0,
        far: 2.0 * depth as f32,
        scaling_mode,
        ..OrthographicProjection::default_3d()
    };
    (Transform::from_translation(single(eye - anchor)).with_rotation(rotation), projection.into())
}
