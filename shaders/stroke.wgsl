// Lines and dots of a constant width on the picture. Each is a quad that holds a smooth-edged capsule.

#import bevy_pbr::mesh_functions::get_world_from_local
#import loftwind::common::{Cut, cut_depth, length_per_pixel, linear_from_srgb, toward_eye, view, zoom}

// It is laid out as `StrokeMaterial` in materials/surface.rs.
struct Material {
    cut: Cut,
    // How far a line on the true surface may lie under its mesh.
    tolerance: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> material: Material;

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) start: vec3<f32>,
    @location(1) normal: vec3<f32>,
    @location(2) end: vec3<f32>,
    // The colour in sRGB, and the opacity.
    @location(3) colour: vec4<f32>,
    // Which corner this is (0 at the start or 1 at the end, and -1 or 1 for the side), and the stroke's width.
    @location(4) corner: vec3<f32>,
}

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) position: vec3<f32>,
    // In pixels: the distance along from the start, the distance across, the stroke's length and its radius.
    @location(1) capsule: vec4<f32>,
    @location(2) colour: vec4<f32>,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let world_from_local = get_world_from_local(in.instance);
    let start = (world_from_local * vec4(in.start, 1.0)).xyz;
    let end = (world_from_local * vec4(in.end, 1.0)).xyz;
    let normal = (world_from_local * vec4(in.normal, 0.0)).xyz;
    let pixel = length_per_pixel();
    let projected = (end - start) - toward_eye() * dot(end - start, toward_eye());
    let length_px = length(projected) / pixel;
    let along = select(view.world_from_view[0].xyz, projected / max(length_px * pixel, 1e-30), length_px > 1e-3);
    let radius = 0.5 * in.corner.z * zoom();
    let half_extent = radius + 1.0;
    let offset = vec2(2.0 * in.corner.x - 1.0, in.corner.y) * half_extent;
    let position = mix(start, end, in.corner.x);
    // A line with a normal is hidden by that normal, so it can be lifted well clear of its surface. Any other is lifted
    // only as far as it must be, or it would show through thin walls.
    let lift = select(1.6, 4.0, dot(normal, normal) > 0.0) * half_extent * pixel + material.tolerance;
    let moved = position + (along * offset.x + cross(toward_eye(), along) * offset.y) * pixel + toward_eye() * lift;
    let is_shown = dot(normal, toward_eye()) > -0.08;
    let clip = select(vec4(0.0, 0.0, -1.0, 1.0), view.clip_from_world * vec4(moved, 1.0), is_shown);
    return Fragment(clip, position, vec4(offset.x + length_px * in.corner.x, offset.y, length_px, radius), vec4(linear_from_srgb(in.colour.rgb), in.colour.a));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let distance = length(vec2(in.capsule.x - clamp(in.capsule.x, 0.0, in.capsule.z), in.capsule.y));
    let cover = saturate(in.capsule.w + 0.5 - distance) * min(2.0 * in.capsule.w, 1.0);
    if cover <= 0.0 || cut_depth(material.cut, in.position) > material.tolerance {
        discard;
    }
    // Blending is in linear light, where a dark line's partial cover would look too faint.
    return vec4(in.colour.rgb, in.colour.a * (1.0 - (1.0 - cover) * (1.0 - cover)));
}
