//! The one material that draws a whole layered body. layers.wgsl explains each field of its uniforms.

use bevy::asset::{load_internal_asset, uuid_handle};
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use bevy::render::erased_render_asset::prepare_erased_assets;
use bevy::render::render_asset::prepare_assets;
use bevy::render::render_resource::{AsBindGroup, Face, ShaderType};
use bevy::render::storage::{GpuShaderBuffer, ShaderBuffer};
use bevy::render::{Render, RenderApp};

use super::pipeline::impl_material;
use super::uniforms::{CutUniform, OverlayUniform, ramp_uniform};
use crate::analysis::fields::Domain;
use crate::figure::{Arrangement, Composition, Palette, RAMP_STOPS, Rgb};
use crate::model::MAX_LAYERS;
use crate::scene::{MandrelLook, View};
use crate::viewer::meshing::buffers::{IN_LAYER, INTERPOLANT, to_vec3};
use crate::viewer::meshing::{VolumeTessellation, VolumeValues};

const SHADER: Handle<Shader> = uuid_handle!("7c1f0a52-61d3-4b0e-9a57-3d0c5e8f1a06");
/// The distance between lines of fibre, as a fraction of the body's size.
const FIBRE_PITCH: f64 = 0.0125;
/// The end row of a layer that is not drawn.
const HIDDEN: f32 = -1.0;

/// Adds [`LayerMaterial`] and its shader.
pub fn plugin(app: &mut App) {
    load_internal_asset!(app, SHADER, "../../../../shaders/layers.wgsl", Shader::from_wgsl);
    app.add_plugins(MaterialPlugin::<LayerMaterial>::default());
    // Bevy does not order these two. A material that came before its new buffer would draw nothing for a frame.
    if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
        let buffers_first = (|| {}).after(prepare_assets::<GpuShaderBuffer>);
        render_app.add_systems(Render, buffers_first.before(prepare_erased_assets::<MeshMaterial3d<LayerMaterial>>));
    }
}

/// What an entity draws of its layer, numbered as in layers.wgsl.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Piece {
    Outer,
    Inner,
    OuterSilhouette,
    InnerSilhouette,
    /// The two ends of a layer, and the two edges of its sector.
    Walls,
    /// The flat ends of the mandrel.
    Caps,
    /// The faces of a cut, for all layers at once.
    Slice,
    /// The bands of tape, for all layers at once.
    Bands,
}

impl Piece {
    /// Tells the shader what an entity draws: three bits for the piece, one for the sector, and then the layer's number.
    pub fn tag(self, number: usize, sector: usize) -> MeshTag {
        MeshTag(self as u32 | (sector as u32) << 3 | (number as u32) << 4)
    }
}

/// How a piece is drawn over what is already there. Each pass has its own copy of the material.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DrawPass {
    Solid,
    /// The translucent mandrel.
    Ghost,
    /// This writes no depth, so each band covers the earlier ones however little they differ in height.
    Bands,
}

/// It is laid out as `Layer` in layers.wgsl.
#[derive(ShaderType, Debug, Clone, Copy, Default, PartialEq)]
struct LayerUniform {
    colour: u32,
    min_thickness: f32,
    fibre_angle_rad: f32,
    fibre_directions: u32,
    colour_sum: Vec3,
    relative_thickness: f32,
    end_row: f32,
    lift: f32,
    run: Vec2,
    outer_rows: Vec2,
    inner_rows: Vec2,
}

/// It is laid out as `Sector` in layers.wgsl.
#[derive(ShaderType, Debug, Clone, Copy, PartialEq)]
struct SectorUniform {
    direction: Vec3,
    has_edges: u32,
    columns: Vec2,
}

/// It is laid out as `Body` in layers.wgsl, and must stay within the 64 KiB that every driver allows a uniform.
#[derive(ShaderType, Debug, Clone, PartialEq)]
struct BodyUniform {
    cut: CutUniform,
    ramp: [Vec4; RAMP_STOPS],
    overlay: OverlayUniform,
    sectors: [SectorUniform; 2],
    layers: [LayerUniform; MAX_LAYERS + 1],
    columns: u32,
    rows: u32,
    interfaces: u32,
    fibre_lines: u32,
    poles: UVec2,
    size: f32,
    exaggeration: f32,
    draw_pass: u32,
    core: u32,
    is_of_tape: u32,
    shows_bands: u32,
    winding_layer: u32,
    winding_fraction: f32,
    inner_grid_shift: i32,
    measures_wall: u32,
    bands_have_values: u32,
}

/// Draws every piece of every layer of one body.
#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, PartialEq)]
pub struct LayerMaterial {
    #[uniform(0)]
    body: BodyUniform,
    #[storage(1, read_only, visibility(vertex))]
    nodes: Handle<ShaderBuffer>,
    #[storage(2, read_only, visibility(vertex))]
    tables: Handle<ShaderBuffer>,
    #[storage(3, read_only, visibility(vertex))]
    values: Handle<ShaderBuffer>,
}

impl LayerMaterial {
    /// The material of the solid pass. The layers keep their own colours while `values` lack the overlay's field.
    pub(in crate::viewer) fn new(
        volume: &VolumeTessellation,
        values: Option<&VolumeValues>,
        arrangement: &Arrangement,
        view: &View,
        composition: &Composition,
        cut: CutUniform,
    ) -> Self {
        let mesh = &arrangement.mesh;
        let domain = view.overlay.field().map(|field| field.domain);
        let measures_wall = domain == Some(Domain::Wall);
        let values = values.filter(|values| Some(values.sampler.field()) == view.overlay.field());
        let sampler = values.filter(|values| values.buffer.is_some() || measures_wall).map(|values| &values.sampler);
        // Some buffer must be bound even when the shader reads no values.
        let (values, inner_grid_shift) =
            values.and_then(|values| values.buffer.clone()).unwrap_or((volume.tables.clone(), 0));

        let sector = |index: usize| {
            let sector = arrangement.sectors[index.min(arrangement.sectors.len() - 1)];
            SectorUniform {
                direction: to_vec3(sector.direction),
                has_edges: (!arrangement.is_whole()).into(),
                columns: Vec2::from(sector.columns.map(|column| column as f32)),
            }
        };
        let max_circumference = mesh.circumferences.iter().copied().fold(0.0, f64::max);
        let (winding_layer, winding_fraction) = arrangement.winding.unwrap_or_default();
        let body = BodyUniform {
            cut,
            ramp: ramp_uniform(composition.scale.as_ref()),
            overlay: OverlayUniform::new(view.overlay, composition.scale.as_ref().zip(sampler)),
            sectors: [0, 1].map(sector),
            layers: layer_table(arrangement, view, composition),
            columns: mesh.us.len() as u32,
            rows: mesh.vs.len() as u32,
            interfaces: mesh.body.layers.len() as u32 + 1,
            fibre_lines: (max_circumference / (FIBRE_PITCH * mesh.size)).clamp(12.0, 96.0) as u32,
            poles: UVec2::from([0, mesh.last_row()].map(|row| u32::from(mesh.is_pole(row)))),
            size: mesh.size as f32,
            exaggeration: arrangement.exaggeration as f32,
            draw_pass: DrawPass::Solid as u32,
            core: mesh.body.laminate.as_ref().map_or(0, |laminate| laminate.core() as u32),
            is_of_tape: mesh.body.has_tape().into(),
            shows_bands: (view.shows_tape() && mesh.body.has_tape()).into(),
            winding_layer: winding_layer as u32,
            winding_fraction: winding_fraction as f32,
            inner_grid_shift,
            measures_wall: measures_wall.into(),
            bands_have_values: (domain == Some(Domain::Layer)).into(),
        };
        Self { body, nodes: volume.nodes.clone(), tables: volume.tables.clone(), values }
    }

    /// This material's copy for another pass. A translucent mandrel is hidden in every pass but its own.
    pub(in crate::viewer) fn for_pass(&self, pass: DrawPass) -> Self {
        let mut copy = self.clone();
        copy.body.draw_pass = pass as u32;
        if pass == DrawPass::Ghost {
            copy.body.layers[0].end_row = (copy.body.rows - 1) as f32;
        }
        copy
    }

    fn alpha_mode_of_pass(&self) -> AlphaMode {
        if self.body.draw_pass == DrawPass::Solid as u32 { AlphaMode::Opaque } else { AlphaMode::Blend }
    }
}

/// The colour and the placement of each layer by its number, with the mandrel as 0.
fn layer_table(arrangement: &Arrangement, view: &View, composition: &Composition) -> [LayerUniform; MAX_LAYERS + 1] {
    let mesh = &arrangement.mesh;
    let mut table = [LayerUniform { end_row: HIDDEN, ..default() }; MAX_LAYERS + 1];
    let packed = |Rgb([red, green, blue]): Rgb| u32::from_le_bytes([red, green, blue, 255]);
    table[0].colour = packed(Palette::MANDREL);
    let mean_thickness =
        mesh.coverage.iter().map(|coverage| coverage.max_thickness).sum::<f64>() / mesh.coverage.len() as f64;
    for ((layer, coverage), number) in mesh.body.layers.iter().zip(&mesh.coverage).zip(1..) {
        let colour = composition.layer_colours.highlighted(&mesh.body, number, view);
        let fibres = layer.fibres.filter(|_| !view.no_fibres);
        table[number] = LayerUniform {
            colour: packed(colour),
            min_thickness: coverage.min_thickness as f32,
            fibre_angle_rad: fibres.map_or(0.0, |fibres| fibres.angle_deg.to_radians() as f32),
            fibre_directions: fibres.map_or(0, |fibres| 1 + u32::from(fibres.is_balanced)),
            colour_sum: table[number - 1].colour_sum
                + LinearRgba::from(Srgba::from_u8_array_no_alpha(colour.0)).to_vec3(),
            relative_thickness: (coverage.max_thickness / mean_thickness).min(1.0) as f32,
            ..table[number]
        };
    }
    let rows = |rows: Option<[f64; 2]>| Vec2::from(rows.unwrap_or_default().map(|row| row as f32));
    for (number, placement) in arrangement.shown() {
        table[number] = LayerUniform {
            end_row: placement.end as f32,
            lift: placement.lift as f32,
            run: Vec2::from(placement.run.map(|interface| interface as f32)),
            outer_rows: rows(placement.outer),
            inner_rows: rows(placement.inner),
            ..table[number]
        };
    }
    // The layer that is being wound has only bands, which may lie anywhere along the body.
    if let Some((number, _)) = arrangement.winding {
        let end_row = mesh.last_row() as f32;
        table[number] =
            LayerUniform { end_row, run: Vec2::Y * number as f32, outer_rows: Vec2::Y * end_row, ..table[number] };
    }
    if view.mandrel == MandrelLook::Ghost {
        table[0].end_row = HIDDEN;
    }
    table
}

impl_material!(
    LayerMaterial,
    SHADER,
    LayerMaterial::alpha_mode_of_pass,
    |()| Some(Face::Back),
    [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL, IN_LAYER, INTERPOLANT]
);
