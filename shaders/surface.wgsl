// A spline surface: matt, or coloured by what the spline's own derivatives give at each vertex.

#import bevy_pbr::mesh_functions::get_world_from_local
#import loftwind::common::{Cut, beyond, linear_from_srgb, toward_eye, view}
#import loftwind::shading::{NORMALS, STOPS, THICKNESS, ZEBRA, field_value, matt_light, ramp_place, true_light, zebra}

// Colours are sRGB.
struct Look {
    cut: Cut,
    ramp: array<vec4<f32>, STOPS>,
    colour: vec4<f32>,
    no_value: vec4<f32>,
    range: vec2<f32>,
    overlay: u32,
    is_logarithmic: u32,
    lining: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> look: Look;

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) normal: vec3<f32>,
    // k1, k2, a gauge's value (below -1e20 if there is none), and 1 on a cap.
    @location(2) fields: vec4<f32>,
}

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    // Sampled within the triangle: beside a thin one, values would be extrapolated far beyond their range.
    @location(0) @interpolate(perspective, centroid) position: vec3<f32>,
    @location(1) @interpolate(perspective, centroid) normal: vec3<f32>,
    @location(2) @interpolate(perspective, centroid) fields: vec4<f32>,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let world_from_local = get_world_from_local(in.instance);
    let position = world_from_local * vec4(in.position, 1.0);
    let normal = (world_from_local * vec4(in.normal, 0.0)).xyz;
    let lift = toward_eye() * (look.lining * smoothstep(0.0, 0.15, -dot(normal, toward_eye())));
    return Fragment(view.clip_from_world * (position + vec4(lift, 0.0)), position.xyz, normal, in.fields);
}

@fragment
fn fragment(in: Fragment, @builtin(front_facing) is_front: bool) -> @location(0) vec4<f32> {
    let normal = in.normal * inverseSqrt(max(dot(in.normal, in.normal), 1e-20));
    let from_outside = (view.view_from_world * vec4(normal, 0.0)).xyz;
    let seen = select(-from_outside, from_outside, from_outside.z > select(0.0, -0.3, is_front));
    let stripes = zebra(seen);
    if beyond(look.cut, in.position) > 0.0 {
        discard;
    }
    // A software driver runs every branch, so the ways share what is costly.
    let is_blank = look.overlay > NORMALS && (in.fields.w > 0.5 || (look.overlay >= THICKNESS && in.fields.z < -1e20));
    let is_matt = look.overlay == 0u || is_blank;
    let place = ramp_place(field_value(look.overlay, in.fields.xyz), look.range, look.is_logarithmic);
    let mapped = mix(look.ramp[u32(place)].rgb, look.ramp[u32(place) + 1u].rgb, fract(place));
    let overlaid = select(select(mapped, vec3(stripes), look.overlay == ZEBRA), normal * 0.5 + 0.5, look.overlay == NORMALS);
    let colour = select(overlaid, select(look.colour.rgb, look.no_value.rgb, is_blank), is_matt);
    let light = select(vec2(select(true_light(seen), 1.0, look.overlay == NORMALS), 0.0), matt_light(seen), is_matt);
    return vec4(linear_from_srgb(colour) * light.x + light.y, 1.0);
}
