//! The uniforms that several materials share: the cut, and the overlay with its colour map.

use bevy::prelude::*;
use bevy::render::render_resource::ShaderType;

use crate::analysis::CutSurface;
use crate::analysis::fields::{Blend, Sampler};
use crate::figure::{Clipping, ColourScale, RAMP_STOPS};
use crate::geometry::Point;
use crate::scene::Overlay;
use crate::viewer::meshing::buffers::{srgb, to_vec3};

/// The shapes of what a cut removes, numbered as in common.wgsl. No cut is 0.
enum CutKind {
    Plane = 1,
    Cylinder = 2,
    TwoPlanes = 3,
}

/// The region that a cut removes, laid out as `Cut` in common.wgsl. The default removes nothing.
#[derive(ShaderType, Debug, Clone, Copy, Default, PartialEq)]
pub struct CutUniform {
    first: Vec4,
    second: Vec4,
    axis_point: Vec3,
    kind: u32,
}

impl CutUniform {
    /// The clipping in coordinates relative to the render origin.
    pub fn new(clipping: &Clipping, origin: Point) -> Self {
        let packed = |&(surface, side): &(CutSurface, f64)| match surface {
            CutSurface::Plane { normal, .. } => to_vec3(normal * side).extend((-side * surface.height(origin)) as f32),
            CutSurface::Cylinder { axis, radius, .. } => to_vec3(axis.direction()).extend(radius as f32),
        };
        let (kind, first, second) = match &clipping.surfaces[..] {
            [] => return Self::default(),
            [only @ (CutSurface::Cylinder { .. }, _)] => (CutKind::Cylinder, packed(only), Vec4::ZERO),
            [only] => (CutKind::Plane, packed(only), Vec4::ZERO),
            [first, second, ..] => (CutKind::TwoPlanes, packed(first), packed(second)),
        };
        Self { first, second, axis_point: to_vec3(-origin.coords), kind: kind as u32 }
    }
}

/// The ways to colour a surface, numbered as in shading.wgsl. All fields share the last.
enum Shading {
    Plain,
    Normals,
    Zebra,
    Scalar,
}

/// How a surface is coloured, laid out as `Overlay` in shading.wgsl. The default is plain.
#[derive(ShaderType, Debug, Clone, Copy, Default, PartialEq)]
pub struct OverlayUniform {
    range: Vec2,
    shading: u32,
    is_logarithmic: u32,
    is_reciprocal: u32,
    rounding_step: f32,
    max_value: f32,
}

impl OverlayUniform {
    /// A field is drawn only if it comes with its scale and its sampler. Without those, the shading is plain.
    pub fn new(overlay: Overlay, field: Option<(&ColourScale, &Sampler)>) -> Self {
        let shading = match overlay {
            Overlay::Normals => Shading::Normals,
            Overlay::Zebra => Shading::Zebra,
            _ if field.is_some() => Shading::Scalar,
            _ => Shading::Plain,
        };
        let Some((scale, sampler)) = field else {
            return Self { shading: shading as u32, range: Vec2::Y, ..default() };
        };
        Self {
            range: Vec2::new(scale.range.min as f32, scale.range.max as f32),
            shading: shading as u32,
            is_logarithmic: scale.is_logarithmic.into(),
            is_reciprocal: matches!(scale.field.blend, Blend::Reciprocal).into(),
            rounding_step: if let Blend::Stepped { step, .. } = scale.field.blend { step as f32 } else { 0.0 },
            max_value: (sampler.max() as f32).min(f32::MAX),
        }
    }
}

/// The stops of a scale's colour map in sRGB, or black without a scale.
pub fn ramp_uniform(scale: Option<&ColourScale>) -> [Vec4; RAMP_STOPS] {
    scale.map_or([Vec4::ZERO; RAMP_STOPS], |scale| scale.ramp.0.map(srgb))
}
