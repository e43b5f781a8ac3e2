// A spline surface: matt, or coloured by what the spline's own derivatives give at each vertex.

#import bevy_pbr::mesh_functions::get_world_from_local
#import loftwind::common::{Cut, beyond, linear_from_srgb, toward_eye, view}
#import loftwind::shading::{NORMALS, STOPS, THICKNESS, ZEBRA, field_value, matt, ramp_place, true_colour, zebra}

// Colours are sRGB.
struct Look {
    cut: Cut,
    ramp: array<vec4<f32>, STOPS>,
    colour: vec4<f32>,
    no_value: vec4<f32>,
    range: vec2<f32>,
    overlay: u32,
    is_logarithmic: u32,
    hides_back: u32,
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
    var stripes = 0.0;
    if look.overlay == ZEBRA {
        stripes = zebra(seen);
    }
    if beyond(look.cut, in.position) > 0.0 || (look.hides_back != 0u && !is_front) {
        discard;
    }
    if look.overlay == 0u {
        return vec4(matt(look.colour.rgb, seen), 1.0);
    }
    if look.overlay == NORMALS {
        return vec4(linear_from_srgb(normal * 0.5 + 0.5), 1.0);
    }
    if in.fields.w > 0.5 || (look.overlay >= THICKNESS && in.fields.z < -1e20) {
        return vec4(matt(look.no_value.rgb, seen), 1.0);
    }
    let place = ramp_place(field_value(look.overlay, in.fields.xyz), look.range, look.is_logarithmic);
    let mapped = mix(look.ramp[u32(place)].rgb, look.ramp[u32(place) + 1u].rgb, fract(place));
    return vec4(true_colour(select(mapped, vec3(stripes), look.overlay == ZEBRA), seen), 1.0);
}
