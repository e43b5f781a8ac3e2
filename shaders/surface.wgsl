// A face or a triangle mesh, either matt or coloured by an overlay.

#import bevy_pbr::mesh_functions::get_world_from_local
#import loftwind::common::{Cut, cut_depth, linear_from_srgb, normalize_or_zero, toward_eye, view}
#import loftwind::shading::{NORMALS, Overlay, PLAIN, SCALAR, STOPS, ZEBRA, has_value, matt_light, overlay_light, ramp_index, zebra}

// It is laid out as `SurfaceUniform` in materials/surface.rs. Its colours are sRGB.
struct Material {
    cut: Cut,
    ramp: array<vec4<f32>, STOPS>,
    overlay: Overlay,
    colour: vec4<f32>,
    no_value_colour: vec4<f32>,
    // How much nearer to the eye the back of the surface is drawn.
    back_offset: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> material: Material;

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) normal: vec3<f32>,
    @location(2) interpolant: f32,
    // It is 1 on a cap, and 0 on the spline.
    @location(3) is_cap: f32,
}

// All are sampled at the centroid, since beside a thin triangle they would be extrapolated far beyond their range.
struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) @interpolate(perspective, centroid) position: vec3<f32>,
    @location(1) @interpolate(perspective, centroid) normal: vec3<f32>,
    @location(2) @interpolate(perspective, centroid) interpolant: f32,
    @location(3) @interpolate(perspective, centroid) is_cap: f32,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let world_from_local = get_world_from_local(in.instance);
    let position = world_from_local * vec4(in.position, 1.0);
    let normal = (world_from_local * vec4(in.normal, 0.0)).xyz;
    let offset = toward_eye() * (material.back_offset * smoothstep(0.0, 0.15, -dot(normal, toward_eye())));
    let clip = view.clip_from_world * (position + vec4(offset, 0.0));
    return Fragment(clip, position.xyz, normal, in.interpolant, in.is_cap);
}

@fragment
fn fragment(in: Fragment, @builtin(front_facing) is_front: bool) -> @location(0) vec4<f32> {
    let normal = normalize_or_zero(in.normal);
    let outward = (view.view_from_world * vec4(normal, 0.0)).xyz;
    // Near the silhouette a front triangle's normal may point slightly away, and is not flipped for that.
    let view_normal = select(-outward, outward, outward.z > select(0.0, -0.3, is_front));
    let stripes = zebra(view_normal);
    if cut_depth(material.cut, in.position) > 0.0 {
        discard;
    }

    // A software driver runs every branch, so all kinds of shading share the costly steps and select their result.
    let shading = material.overlay.shading;
    let is_blank = (shading == ZEBRA && in.is_cap > 0.5) || (shading == SCALAR && !has_value(in.interpolant));
    let is_matt = shading == PLAIN || is_blank;
    let index = ramp_index(material.overlay, in.interpolant);
    let mapped = mix(material.ramp[u32(index)].rgb, material.ramp[u32(index) + 1u].rgb, fract(index));
    let overlaid = select(select(mapped, vec3(stripes), shading == ZEBRA), normal * 0.5 + 0.5, shading == NORMALS);
    let colour = select(overlaid, select(material.colour.rgb, material.no_value_colour.rgb, is_blank), is_matt);
    let overlaid_light = select(overlay_light(view_normal), 1.0, shading == NORMALS);
    let light = select(vec2(overlaid_light, 0.0), matt_light(view_normal), is_matt);
    return vec4(linear_from_srgb(colour) * light.x + light.y, 1.0);
}
