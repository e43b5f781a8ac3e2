// The silhouette: the surface's far side, drawn a line's width larger and behind it.

#import bevy_pbr::mesh_functions::get_world_from_local
#import loftwind::common::{Cut, beyond, length_per_pixel, toward_eye, view, zoom}

const WIDTH: f32 = 1.05;

struct Look {
    cut: Cut,
    // Linear.
    colour: vec4<f32>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> look: Look;

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) position: vec3<f32>,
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
    // It stops short of a cut, whose own edge is drawn as a line. A sliver may face away where the surface does not.
    if beyond(look.cut, in.position) > -2.0 * zoom() * length_per_pixel() || in.facing > 0.15 {
        discard;
    }
    return vec4(look.colour.rgb, 1.0);
}
