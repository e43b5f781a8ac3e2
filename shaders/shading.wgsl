// From a normal and the spline's own derivatives to a colour.

#define_import_path loftwind::shading

#import loftwind::common::linear_from_srgb

const NORMALS: u32 = 1u;
const GAUSSIAN: u32 = 2u;
const MEAN: u32 = 3u;
const K1: u32 = 4u;
const K2: u32 = 5u;
const RADIUS: u32 = 6u;
const ZEBRA: u32 = 7u;
const THICKNESS: u32 = 8u;
const ANGLE: u32 = 10u;
const SLIPPAGE: u32 = 11u;
const BRIDGING: u32 = 12u;
const GAPS: u32 = 13u;
const STEERING: u32 = 14u;
const PLIES: u32 = 15u;

const STOPS: u32 = 33u;
const STRIPES_PER_RADIAN: f32 = 7.0;

// `fields` holds k1, k2, and a value of a gauge or of the tape.
fn field_value(overlay: u32, fields: vec3<f32>) -> f32 {
    switch overlay {
        case GAUSSIAN: { return fields.x * fields.y; }
        case MEAN: { return (fields.x + fields.y) / 2.0; }
        case K1: { return fields.x; }
        case K2: { return fields.y; }
        case RADIUS: { return 1.0 / max(max(abs(fields.x), abs(fields.y)), 1e-30); }
        case STEERING: { return 1.0 / max(fields.z, 1e-30); }
        default: { return fields.z; }
    }
}

// Where a value lies among the stops of the colour map, short of the last.
fn ramp_place(value: f32, range: vec2<f32>, is_logarithmic: u32) -> f32 {
    var values = vec3(value, range);
    if is_logarithmic != 0u {
        values = log(max(values, vec3(1e-30)));
    }
    return min(saturate((values.x - values.y) / (values.z - values.y)) * f32(STOPS - 1u), f32(STOPS) - 1.001);
}

// The reflection of level bands of light round the model, fading to grey where they are finer than pixels.
fn zebra(seen: vec3<f32>) -> f32 {
    let phase = STRIPES_PER_RADIAN * asin(clamp(dot(seen, vec3(0.6, 0.8, 0.0)), -1.0, 1.0));
    let blur = max(fwidth(phase), 1e-5);
    let stripe = saturate((abs(fract(phase) - 0.5) - 0.25) / blur + 0.5);
    return mix(0.13, 0.97, mix(stripe, 0.5, saturate(2.0 * blur - 0.5)));
}

// A key light from the upper left, a fill from the right, and a soft highlight. All move with the eye.
// Gives the factor on the colour, and the white that is added.
fn matt_light(seen: vec3<f32>) -> vec2<f32> {
    let key = dot(seen, vec3(-0.45, 0.33, 0.83)) * 0.5 + 0.5;
    let fill = max(dot(seen, vec3(0.8, -0.1, 0.59)), 0.0);
    let highlight = pow(max(dot(seen, vec3(-0.235, 0.173, 0.956)), 0.0), 24.0);
    return vec2(0.2 + 0.92 * key * key * key + 0.2 * fill, 0.08 * highlight);
}

fn matt(colour: vec3<f32>, seen: vec3<f32>) -> vec3<f32> {
    let light = matt_light(seen);
    return linear_from_srgb(colour) * light.x + light.y;
}

// Within 37 degrees of facing the eye, a colour is exactly the legend's.
fn true_light(seen: vec3<f32>) -> f32 {
    return mix(0.5, 1.0, smoothstep(-0.15, 0.8, seen.z));
}

fn true_colour(colour: vec3<f32>, seen: vec3<f32>) -> vec3<f32> {
    return linear_from_srgb(colour) * true_light(seen);
}
