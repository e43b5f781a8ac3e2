//! Bevy cameras that show what a figure's camera does, and the images that they draw into.

use bevy::asset::RenderAssetUsages;
use bevy::camera::{RenderTarget, ScalingMode};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::light::cluster::ClusterConfig;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat, TextureUsages};
use bevy::render::view::NoIndirectDrawing;

use crate::figure;
use crate::geometry::Point;
use crate::viewer::meshing::buffers::to_vec3;

/// An sRGB image that a camera can draw into, and that can be read back.
pub fn target_image([width, height]: [u32; 2]) -> Image {
    let size = Extent3d { width, height, depth_or_array_layers: 1 };
    let mut image =
        Image::new_uninit(size, TextureDimension::D2, TextureFormat::Rgba8UnormSrgb, RenderAssetUsages::default());
    image.texture_descriptor.usage |= TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC;
    image
}

/// A camera that leaves colours exactly as the shaders give them, so that they match the legend.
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

/// The pose and the projection of a Bevy camera that sees what `camera` does, with the whole model in its depth range.
pub fn pose_and_projection(camera: &figure::Camera, origin: Point) -> (Transform, Projection) {
    let frame = camera.frame;
    let (centre, radius) = camera.bounding_sphere;
    // Lines are lifted toward the eye by some pixels, which is a long way in a distant view.
    let room_for_lines = 0.1 * camera.focus.height.max(600.0 * camera.canvas.zoom * camera.length_per_pixel());
    let half_depth = 1.1 * radius + room_for_lines;
    let eye = camera.focus.centre + frame.toward * ((centre - camera.focus.centre).dot(&frame.toward) + half_depth);
    let rotation = Quat::from_mat3(&Mat3::from_cols(to_vec3(frame.right), to_vec3(frame.up), to_vec3(frame.toward)));
    let projection = OrthographicProjection {
        near: 0.0,
        far: 2.0 * half_depth as f32,
        scaling_mode: ScalingMode::FixedVertical { viewport_height: camera.focus.height as f32 },
        ..OrthographicProjection::default_3d()
    };
    (Transform::from_translation(to_vec3(eye - origin)).with_rotation(rotation), projection.into())
}
