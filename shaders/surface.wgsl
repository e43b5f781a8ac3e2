// A spline surface: matt, or coloured by what the spline's own derivatives give at each vertex.

#import bevy_pbr::mesh_functions::get_world_from_local
#import loftwind::common::{Cut, beyond, linear_from_srgb, toward_eye, view}

const NORMALS: u32 = 1u;
const GAUSSIAN: u32 = 2u;
const MEAN: u32 = 3u;
const K1: u32 = 4u;
const K2: u32 = 5u;
const RADIUS: u32 = 6u;
const ZEBRA: u32 = 7u;
const THICKNESS: u32 = 8u;

const STOPS: u32 = 33u;
const STRIPES_PER_RADIAN: f32 = 7.0;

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
    // k1, k2, wall thickness (negative if there is none), and 1 on a cap.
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

fn field_value(fields: vec4<f32>) -> f32 {
    switch look.overlay {
        case GAUSSIAN: { return fields.x * fields.y; }
        case MEAN: { return (fields.x + fields.y) / 2.0; }
        case K1: { return fields.x; }
        case K2: { return fields.y; }
        case RADIUS: { return 1.0 / max(max(abs(fields.x), abs(fields.y)), 1e-30); }
        default: { return fields.z; }
    }
}

fn field_colour(fields: vec4<f32>) -> vec3<f32> {
    var values = vec3(field_value(fields), look.range);
    if look.is_logarithmic != 0u {
        values = log(values);
    }
    let place = saturate((values.x - values.y) / (values.z - values.y)) * f32(STOPS - 1u);
    let below = min(u32(place), STOPS - 2u);
    return mix(look.ramp[below].rgb, look.ramp[below + 1u].rgb, place - f32(below));
}

// The reflection of level bands of light round the model, fading to grey where they are finer than pixels.
fn zebra(seen: vec3<f32>) -> f32 {
    let phase = STRIPES_PER_RADIAN * asin(clamp(dot(seen, vec3(0.6, 0.8, 0.0)), -1.0, 1.0));
    let blur = max(fwidth(phase), 1e-5);
    let stripe = saturate((abs(fract(phase) - 0.5) - 0.25) / blur + 0.5);
    return mix(0.13, 0.97, mix(stripe, 0.5, saturate(2.0 * blur - 0.5)));
}

// A key light from the upper left, a fill from the right, and a soft highlight. All move with the eye.
fn matt(colour: vec3<f32>, seen: vec3<f32>) -> vec3<f32> {
    let key = dot(seen, vec3(-0.45, 0.33, 0.83)) * 0.5 + 0.5;
    let fill = max(dot(seen, vec3(0.8, -0.1, 0.59)), 0.0);
    let highlight = pow(max(dot(seen, vec3(-0.235, 0.173, 0.956)), 0.0), 24.0);
    return linear_from_srgb(colour) * (0.2 + 0.92 * key * key * key + 0.2 * fill) + 0.08 * highlight;
}

// Within 37 degrees of facing the eye, a colour is exactly the legend's.
fn true_colour(colour: vec3<f32>, seen: vec3<f32>) -> vec3<f32> {
    return linear_from_srgb(colour) * mix(0.5, 1.0, smoothstep(-0.15, 0.8, seen.z));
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
    if in.fields.w > 0.5 || (look.overlay == THICKNESS && in.fields.z < 0.0) {
        return vec4(matt(look.no_value.rgb, seen), 1.0);
    }
    return vec4(true_colour(select(field_colour(in.fields), vec3(stripes), look.overlay == ZEBRA), seen), 1.0);
}
