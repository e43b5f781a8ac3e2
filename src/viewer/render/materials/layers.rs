//! The one material that draws a whole layered body. Laid out as in layers.wgsl.

use bevy::asset::{load_internal_asset, uuid_handle};
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, Face, ShaderType};
use bevy::render::storage::ShaderBuffer;

use super::pipeline::material;
use super::surface::CutUniform;
use crate::figure::{Arrangement, Composition, Field, Palette, RAMP_STOPS, Rgb};
use crate::model::MAX_LAYERS;
use crate::scene::{MandrelLook, Overlay, View};
use crate::viewer::meshing::{FIELDS, single, srgb};

const SHADER: Handle<Shader> = uuid_handle!("7c1f0a52-61d3-4b0e-9a57-3d0c5e8f1a06");
/// Lines of fibre lie this share of the size apart.
const FIBRE_PITCH: f64 = 0.0125;

pub fn plugin(app: &mut App) {
    load_internal_asset!(app, SHADER, "../../../../shaders/layers.wgsl", Shader::from_wgsl);
    app.add_plugins(MaterialPlugin::<LayerMaterial>::default());
}

/// What an entity draws of its layer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Piece {
    Outer,
    Inner,
    /// The silhouette of the outer side.
    OuterLine,
    InnerLine,
    /// The two ends and the two edges of a sector.
    Walls,
    /// The ends of the mandrel.
    Caps,
    /// The faces of a cut, for all layers.
    Slice,
    /// The bands, for all layers.
    Tape,
}

/// How a piece is drawn over what is there. Each has its own copy of the material.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DrawPass {
    Solid,
    Ghost,
    /// Writes no depth, so each band covers those before it however little they differ in height.
    Tape,
}

impl Piece {
    pub fn tag(self, number: usize, sector: usize) -> MeshTag {
        MeshTag(self as u32 | (sector as u32) << 3 | (number as u32) << 4)
    }
}

#[derive(ShaderType, Debug, Clone, Copy, Default, PartialEq)]
struct LayerRow {
    colour: u32,
    least: f32,
    angle: f32,
    fibres: f32,
    sum: Vec4,
    place: Vec4,
    rows: Vec4,
}

#[derive(ShaderType, Debug, Clone, PartialEq)]
struct LayerLook {
    cut: CutUniform,
    ramp: [Vec4; RAMP_STOPS],
    sectors: [Vec4; 2],
    ways: [Vec4; 2],
    tape: Vec4,
    grid: UVec4,
    range: Vec2,
    poles: Vec2,
    overlay: u32,
    is_logarithmic: u32,
    exaggeration: f32,
    coat: u32,
    ranks: Vec4,
    layers: [LayerRow; MAX_LAYERS + 1],
}

#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, PartialEq)]
pub struct LayerMaterial {
    #[uniform(0)]
    look: LayerLook,
    #[storage(1, read_only, visibility(vertex))]
    nodes: Handle<ShaderBuffer>,
}

impl LayerMaterial {
    pub fn new(
        nodes: &Handle<ShaderBuffer>,
        body: &Arrangement,
        view: &View,
        composition: &Composition,
        cut: CutUniform,
    ) -> Self {
        let (mesh, scale) = (&body.mesh, composition.scale.as_ref());
        let sectors = [0, 1].map(|k| body.sectors[k.min(body.sectors.len() - 1)]);
        let lines =
            (mesh.circumferences.iter().copied().fold(0.0, f64::max) / (FIBRE_PITCH * mesh.size)).clamp(12.0, 96.0);
        let has_values = match view.overlay {
            Overlay::Material | Overlay::Deviation | Overlay::Fairness => false,
            Overlay::Plies if mesh.plies.is_empty() => false,
            Overlay::Angle | Overlay::Slippage | Overlay::Bridging | Overlay::Gaps | Overlay::Steering
                if mesh.tape_maps.is_empty() =>
            {
                false
            }
            overlay => scale.is_some() || Field::of(overlay).is_none(),
        };
        let (number, fraction) = body.winding.unwrap_or_default();
        let look = LayerLook {
            cut,
            ramp: scale.map_or([Vec4::ZERO; RAMP_STOPS], |scale| scale.ramp.0.map(srgb)),
            sectors: sectors.map(|sector| {
                Vec4::new(sector.columns[0] as f32, sector.columns[1] as f32, f32::from(!body.is_whole()), 0.0)
            }),
            ways: sectors.map(|sector| single(sector.direction).extend(0.0)),
            grid: UVec4::from_array(
                [mesh.us.len(), mesh.vs.len(), mesh.coverage.len() + 1, lines as usize].map(|count| count as u32),
            ),
            range: scale.map_or(Vec2::Y, |scale| Vec2::new(scale.range.min as f32, scale.range.max as f32)),
            poles: Vec2::from([0, mesh.last_row()].map(|row| f32::from(mesh.is_pole(row)))),
            overlay: if has_values { view.overlay as u32 } else { 0 },
            tape: Vec4::new(
                number as f32,
                fraction as f32,
                mesh.tape_maps.first().map_or(0.0, |map| map.width as f32),
                if view.shows_tape() && !mesh.tape_maps.is_empty() { mesh.size as f32 } else { 0.0 },
            ),
            is_logarithmic: scale.is_some_and(|scale| scale.is_logarithmic).into(),
            exaggeration: body.exaggeration as f32,
            coat: DrawPass::Solid as u32,
            ranks: Vec4::X * mesh.body.laminate.as_ref().map_or(0.0, |laminate| laminate.plies_per_side as f32),
            layers: rows(body, view, composition),
        };
        Self { look, nodes: nodes.clone() }
    }

    pub fn for_pass(&self, coat: DrawPass, body: &Arrangement) -> Self {
        let mut own = self.clone();
        own.look.coat = coat as u32;
        if coat == DrawPass::Ghost {
            own.look.layers[0].place.x = body.mesh.last_row() as f32;
        }
        own
    }
}

fn rows(body: &Arrangement, view: &View, composition: &Composition) -> [LayerRow; MAX_LAYERS + 1] {
    let (mesh, mut rows) = (&body.mesh, [LayerRow::default(); MAX_LAYERS + 1]);
    let usual = mesh.coverage.iter().map(|cover| cover.thickest).sum::<f64>() / mesh.coverage.len() as f64;
    let packed = |Rgb([red, green, blue]): Rgb| u32::from_le_bytes([red, green, blue, 255]);
    rows[0].colour = packed(Palette::MANDREL);
    for ((layer, cover), number) in mesh.body.layers.iter().zip(&mesh.coverage).zip(1..) {
        let (colour, fibres) =
            (composition.layer_colours.marked(&mesh.body, number, view), layer.fibres.filter(|_| !view.no_fibres));
        rows[number] = LayerRow {
            colour: packed(colour),
            least: cover.least as f32,
            angle: fibres.map_or(0.0, |fibres| fibres.angle_deg.to_radians() as f32),
            fibres: fibres.map_or(0.0, |fibres| 1.0 + f32::from(fibres.is_balanced)),
            sum: (rows[number - 1].sum.truncate()
                + LinearRgba::from(Srgba::from_u8_array_no_alpha(colour.0)).to_vec3())
            .extend((cover.thickest / usual).min(1.0) as f32),
            ..default()
        };
    }
    for (row, placement) in rows.iter_mut().zip(&body.placements) {
        let four = |values: [f64; 4]| Vec4::from_array(values.map(|value| value as f32));
        row.place =
            placement.map_or(Vec4::NEG_X, |own| four([own.end, own.lift, own.run[0] as f64, own.run[1] as f64]));
        let [[a, b], [c, d]] =
            placement.map_or([[0.0; 2]; 2], |own| [own.outer, own.inner].map(Option::unwrap_or_default));
        row.rows = four([a, b, c, d]);
    }
    if let Some((number, _)) = body.winding {
        let last = mesh.last_row() as f32;
        (rows[number].place, rows[number].rows) = (Vec4::new(last, 0.0, 0.0, number as f32), Vec4::Y * last);
    }
    if view.mandrel == MandrelLook::Ghost {
        rows[0].place.x = -1.0;
    }
    rows
}

material!(
    LayerMaterial,
    SHADER,
    |own: &LayerMaterial| if own.look.coat == DrawPass::Solid as u32 { AlphaMode::Opaque } else { AlphaMode::Blend },
    |()| Some(Face::Back),
    [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL, FIELDS]
);
