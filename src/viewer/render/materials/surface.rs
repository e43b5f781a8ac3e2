//! The materials of surfaces, their silhouettes, and lines. Colours, overlays and cuts are uniforms.

use bevy::asset::{load_internal_asset, uuid_handle};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, Face, ShaderType};

use super::pipeline::impl_material;
use super::uniforms::{CutUniform, OverlayUniform, ramp_uniform};
use crate::figure::{ColourScale, Palette, RAMP_STOPS, Rgb};
use crate::model::Part;
use crate::scene::View;
use crate::viewer::meshing::SplineSurface;
use crate::viewer::meshing::buffers::{INTERPOLANT, IS_CAP, STROKE_CORNER, STROKE_END, srgb};
use crate::viewer::schedule::ViewerSystems;

const COMMON: Handle<Shader> = uuid_handle!("7c1f0a52-61d3-4b0e-9a57-3d0c5e8f1a01");
const SURFACE: Handle<Shader> = uuid_handle!("7c1f0a52-61d3-4b0e-9a57-3d0c5e8f1a02");
const OUTLINE: Handle<Shader> = uuid_handle!("7c1f0a52-61d3-4b0e-9a57-3d0c5e8f1a03");
const STROKE: Handle<Shader> = uuid_handle!("7c1f0a52-61d3-4b0e-9a57-3d0c5e8f1a04");
const SHADING: Handle<Shader> = uuid_handle!("7c1f0a52-61d3-4b0e-9a57-3d0c5e8f1a05");

/// Adds the shaders and materials that draw spline surfaces.
///
/// A [`SplineSurface`] that is spawned without a material gets a matt one, which needs no lights.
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

type NewWithoutMaterial = (Added<SplineSurface>, Without<MeshMaterial3d<SurfaceMaterial>>);

fn give_default_material(
    mut commands: Commands,
    surfaces: Query<Entity, NewWithoutMaterial>,
    mut materials: ResMut<Assets<SurfaceMaterial>>,
) {
    for entity in &surfaces {
        commands.entity(entity).insert(MeshMaterial3d(materials.add(SurfaceMaterial::matt(Palette::part(0)))));
    }
}

/// It is laid out as `Material` in surface.wgsl.
#[derive(ShaderType, Debug, Clone, PartialEq)]
struct SurfaceUniform {
    cut: CutUniform,
    ramp: [Vec4; RAMP_STOPS],
    overlay: OverlayUniform,
    colour: Vec4,
    no_value_colour: Vec4,
    back_offset: f32,
}

/// Draws a face or a triangle mesh, matt or coloured by an overlay. Its light moves with the eye.
#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, PartialEq)]
#[bind_group_data(Culled)]
pub struct SurfaceMaterial {
    #[uniform(0)]
    uniform: SurfaceUniform,
    culled: Culled,
}

/// The side of the triangles that is not drawn, if any. Each choice needs a pipeline of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Culled(Option<Face>);

impl From<&SurfaceMaterial> for Culled {
    fn from(material: &SurfaceMaterial) -> Self {
        material.culled
    }
}

impl SurfaceMaterial {
    /// One matt colour, on both sides.
    pub fn matt(colour: Rgb) -> Self {
        let uniform = SurfaceUniform {
            cut: CutUniform::default(),
            ramp: ramp_uniform(None),
            overlay: OverlayUniform::new(Default::default(), None),
            colour: srgb(colour),
            no_value_colour: srgb(Palette::NO_VALUE),
            back_offset: 0.0,
        };
        Self { uniform, culled: Culled(None) }
    }

    /// Colours a part's faces by the view's overlay. Give a field's `scale` only once the mesh carries its values.
    ///
    /// Without a scale a field leaves the faces grey. One that sorts layers into categories leaves them as they are.
    pub fn with_overlay(mut self, view: &View, part: &Part, scale: Option<&ColourScale>) -> Self {
        if scale.is_none() && view.overlay.field().is_some_and(|field| field.categories.is_none()) {
            return Self::matt(Palette::NO_VALUE);
        }
        self.uniform.overlay = OverlayUniform::new(view.overlay, scale.zip(view.sampler(part).as_ref()));
        self.uniform.ramp = ramp_uniform(scale);
        self
    }

    /// Leaves out what a cut removes.
    pub fn with_cut(mut self, cut: CutUniform) -> Self {
        self.uniform.cut = cut;
        self
    }

    /// Draws the back nearer to the eye by `offset`, so that it hides what reaches a little way through the surface.
    pub fn with_back_offset(mut self, offset: f64) -> Self {
        self.uniform.back_offset = offset as f32;
        self
    }

    /// Draws only the side that the normals point to. A shroud then never hides the blades, and a solid draws faster.
    pub fn one_sided(mut self) -> Self {
        self.culled = Culled(Some(Face::Back));
        self
    }
}

/// Draws the silhouette of a surface from the surface's own mesh.
#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, Default, PartialEq)]
pub struct OutlineMaterial {
    #[uniform(0)]
    pub cut: CutUniform,
    /// The colour in linear light.
    #[uniform(0)]
    pub colour: Vec4,
}

/// Draws lines and dots of a constant width in the picture.
#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, Default, PartialEq)]
pub struct StrokeMaterial {
    #[uniform(0)]
    pub cut: CutUniform,
    /// How far a line on the true surface may lie under its mesh.
    #[uniform(0)]
    pub tolerance: f32,
}

impl_material!(
    SurfaceMaterial,
    SURFACE,
    |_| AlphaMode::Opaque,
    |Culled(face)| face,
    [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL, INTERPOLANT, IS_CAP]
);
// An outline is masked so that it is drawn after the opaque surfaces, which by then hide nearly all of it.
impl_material!(
    OutlineMaterial,
    OUTLINE,
    |_| AlphaMode::Mask(0.5),
    |()| Some(Face::Front),
    [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL]
);
impl_material!(
    StrokeMaterial,
    STROKE,
    |_| AlphaMode::Blend,
    |()| None,
    [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL, STROKE_END, Mesh::ATTRIBUTE_COLOR, STROKE_CORNER]
);
