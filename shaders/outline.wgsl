// The silhouette of a surface, by the inverted hull method: its far side is drawn a line's width larger, behind it.

#import bevy_pbr::mesh_functions::get_world_from_local
#import loftwind::common::{Cut, cut_depth, length_per_pixel, toward_eye, view, zoom}

// The line's width in a figure's nominal units.
const WIDTH: f32 = 1.05;

// It is laid out as `OutlineMaterial` in materials/surface.rs.
struct Material {
    cut: Cut,
    // The colour in linear light.
    colour: vec4<f32>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> material: Material;

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) position: vec3<f32>,
    // The cosine between the surface's normal and the direction to the eye.
    @location(1) @interpolate(flat) facing: f32,
}

@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) local: vec3<f32>, @location(1) normal: vec3<f32>) -> Fragment {
    let world_from_local = get_world_from_local(instance);
    let position = (world_from_local * vec4(local, 1.0)).xyz;
    let outward = normalize((world_from_local * vec4(normal, 0.0)).xyz);
    let moved = position + (outward - 2.0 * toward_eye()) * (WIDTH * zoom() * length_per_pixel());
    return Fragment(view.clip_from_world * vec4(moved, 1.0), position, dot(outward, toward_eye()));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    // The outline stops short of a cut, whose edge is drawn as a line. It also leaves out any sliver of a triangle that
    // faces away where the surface itself does not.
    if cut_depth(material.cut, in.position) > -2.0 * zoom() * length_per_pixel() || in.facing > 0.15 {
        discard;
    }
    return vec4(material.colour.rgb, 1.0);
}
