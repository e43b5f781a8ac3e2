//! The materials of surfaces, their silhouettes, and lines. Colours, overlays and cuts are uniforms.

use bevy::asset::{load_internal_asset, uuid_handle};

use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, Face, ShaderType};

use super::pipeline::material;
use crate::analysis::CutSurface;
use crate::figure::{Clipping, ColourScale, Field, Palette, RAMP_STOPS, Rgb};
use crate::geometry::Point;
use crate::scene::Overlay;
use crate::viewer::meshing::{FIELDS, STROKE_CORNER, STROKE_END, SplineSurface, single, srgb};
use crate::viewer::schedule::ViewerSystems;

const COMMON: Handle<Shader> = uuid_handle!("7c1f0a52-61d3-4b0e-9a57-3d0c5e8f1a01");
const SURFACE: Handle<Shader> = uuid_handle!("7c1f0a52-61d3-4b0e-9a57-3d0c5e8f1a02");
const OUTLINE: Handle<Shader> = uuid_handle!("7c1f0a52-61d3-4b0e-9a57-3d0c5e8f1a03");
const STROKE: Handle<Shader> = uuid_handle!("7c1f0a52-61d3-4b0e-9a57-3d0c5e8f1a04");

const SHADING: Handle<Shader> = uuid_handle!("7c1f0a52-61d3-4b0e-9a57-3d0c5e8f1a05");

/// Draws spline surfaces. One spawned with no material gets a matt one.
pub struct SurfaceMaterialPlugin;

impl Plugin for SurfaceMaterialPlugin {
    fn build(&self, app: &mut App) {
        load_internal_asset!(app, COMMON, "../../../../shaders/common.wgsl", Shader::from_wgsl);
        load_internal_asset!(app, SHADING, "../../../../shaders/shading.wgsl", Shader::from_wgsl);
        load_internal_asset!(app, SURFACE, "../../../../shaders/surface.wgsl", Shader::from_wgsl);
        load_internal_asset!(app, OUTLINE, "../../../../shaders/outline.wgsl", Shader::from_wgsl);
        load_internal_asset!(app, STROKE, "../../../../shaders/stroke.wgsl", Shader::from_wgsl);
        app.add_plugins((
            MaterialPlugin::<SurfaceMaterial>::default(),
            MaterialPlugin::<OutlineMaterial>::default(),
            MaterialPlugin::<StrokeMaterial>::default(),
        ))
        .add_systems(PostUpdate, give_default_material.in_set(ViewerSystems::Tessellate));
    }
}

type Bare = (Added<SplineSurface>, Without<MeshMaterial3d<SurfaceMaterial>>);

fn give_default_material(
    mut commands: Commands,
    bare: Query<Entity, Bare>,
    mut materials: ResMut<Assets<SurfaceMaterial>>,
) {
    for entity in &bare {
        commands.entity(entity).insert(MeshMaterial3d(materials.add(SurfaceMaterial::matt(Palette::part(0)))));
    }
}

/// Laid out as `Cut` in common.wgsl.
#[derive(ShaderType, Debug, Clone, Copy, Default, PartialEq)]
pub struct CutUniform {
    direction: Vec4,
    origin: Vec4,
    second: Vec4,
}

impl CutUniform {
    pub fn new(clipping: &Clipping, anchor: Point) -> Self {
        match clipping.surfaces.iter().map(|(level, side)| Self::beyond(level, *side, anchor)).collect::<Vec<_>>()[..] {
            [first, second] => Self {
                direction: first.direction.with_w(3.0),
                second: second.direction.with_w(second.origin.w),
                ..first
            },
            [only] => only,
            _ => Self::default(),
        }
    }

    fn beyond(level: &CutSurface, side: f64, anchor: Point) -> Self {
        match *level {
            CutSurface::Plane { normal, .. } => Self {
                direction: single(normal * side).extend(1.0),
                origin: Vec4::W * (-side * level.height(anchor)) as f32,
                second: Vec4::ZERO,
            },
            CutSurface::Cylinder { axis, radius, .. } => Self {
                direction: single(axis.direction()).extend(2.0),
                origin: single(-anchor.coords).extend(radius as f32),
                second: Vec4::ZERO,
            },
        }
    }
}

#[derive(ShaderType, Debug, Clone, PartialEq)]
struct SurfaceLook {
    cut: CutUniform,
    ramp: [Vec4; RAMP_STOPS],
    colour: Vec4,
    no_value: Vec4,
    range: Vec2,
    overlay: u32,
    is_logarithmic: u32,
    lining: f32,
}

#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, PartialEq)]
#[bind_group_data(Culled)]
pub struct SurfaceMaterial {
    #[uniform(0)]
    look: SurfaceLook,
    culled: Culled,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Culled(Option<Face>);

impl From<&SurfaceMaterial> for Culled {
    fn from(material: &SurfaceMaterial) -> Self {
        material.culled
    }
}

impl SurfaceMaterial {
    pub fn matt(colour: Rgb) -> Self {
        let (cut, ramp, no_value) = (CutUniform::default(), [Vec4::ZERO; RAMP_STOPS], srgb(Palette::NO_VALUE));
        Self {
            culled: Culled(None),
            look: SurfaceLook {
                cut,
                ramp,
                colour: srgb(colour),
                no_value,
                range: Vec2::Y,
                overlay: 0,
                is_logarithmic: 0,
                lining: 0.0,
            },
        }
    }

    /// A field of values needs its `scale`, and is grey without one. shading.wgsl numbers the overlays in their order.
    pub fn with_overlay(mut self, overlay: Overlay, scale: Option<&ColourScale>) -> Self {
        match overlay {
            Overlay::Material | Overlay::Angle => return self,
            Overlay::Slippage | Overlay::Bridging | Overlay::Gaps | Overlay::Steering | Overlay::Plies => {
                return Self::matt(Palette::NO_VALUE);
            }
            _ => self.look.overlay = overlay as u32,
        }
        match scale {
            Some(scale) => {
                self.look.ramp = scale.ramp.0.map(srgb);
                self.look.range = Vec2::new(scale.range.min as f32, scale.range.max as f32);
                self.look.is_logarithmic = scale.is_logarithmic.into();
            }
            None if Field::of(overlay).is_some() => return Self::matt(Palette::NO_VALUE),
            None => {}
        }
        self
    }

    pub fn with_cut(mut self, cut: CutUniform) -> Self {
        self.look.cut = cut;
        self
    }

    /// Its back is drawn nearer by `depth`, so the roots of the blades do not show through the inside of a hub.
    pub fn lined(mut self, depth: f64) -> Self {
        self.look.lining = depth as f32;
        self
    }

    /// Only the side that its normals point to is drawn: a shroud never hides the blades, and a whole solid takes half the time.
    pub fn one_sided(mut self) -> Self {
        self.culled = Culled(Some(Face::Back));
        self
    }
}

#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, Default, PartialEq)]
pub struct OutlineMaterial {
    #[uniform(0)]
    pub cut: CutUniform,
    #[uniform(0)]
    pub colour: Vec4,
}

#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, Default, PartialEq)]
pub struct StrokeMaterial {
    #[uniform(0)]
    pub cut: CutUniform,
    /// How far a line on the true surface may lie under its mesh.
    #[uniform(0)]
    pub tolerance: f32,
}

/// Changes a material only if it differs, since any change sends it to the GPU again.
pub fn set<M: Asset + PartialEq>(materials: &mut Assets<M>, handle: &Handle<M>, wanted: M) {
    if materials.get(handle) != Some(&wanted)
        && let Some(mut material) = materials.get_mut(handle)
    {
        *material = wanted;
    }
}

material!(
    SurfaceMaterial,
    SURFACE,
    |_| AlphaMode::Opaque,
    |Culled(face)| face,
    [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL, FIELDS]
);
// Masked things are drawn after opaque ones, which by then hide nearly all of an outline.
material!(
    OutlineMaterial,
    OUTLINE,
    |_| AlphaMode::Mask(0.5),
    |()| Some(Face::Front),
    [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL]
);
material!(
    StrokeMaterial,
    STROKE,
    |_| AlphaMode::Blend,
    |()| None,
    [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL, STROKE_END, Mesh::ATTRIBUTE_COLOR, STROKE_CORNER]
);
