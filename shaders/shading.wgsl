// Lighting and overlays. A `view_normal` is a unit normal in the camera's coordinates, with z toward the eye.
//
// No shader knows any field by name. Whatever field is shown arrives as one number at each vertex, its interpolant.

#define_import_path loftwind::shading

#import loftwind::common::linear_from_srgb

// The ways to colour a surface, as in the enum `Shading`.
const PLAIN: u32 = 0u;
const NORMALS: u32 = 1u;
const ZEBRA: u32 = 2u;
const SCALAR: u32 = 3u;

// The number of colours in a colour map, as `RAMP_STOPS`.
const STOPS: u32 = 33u;
// The interpolant of a vertex at which the field has no value, as in meshing/buffers.rs.
const NO_VALUE: f32 = -1e30;
const STRIPES_PER_RADIAN: f32 = 7.0;
// The direction toward the main light, which is at the upper left of the eye.
const KEY_LIGHT: vec3<f32> = vec3(-0.45, 0.33, 0.83);

// How a surface is coloured. It is laid out as `OverlayUniform` in materials/uniforms.rs.
struct Overlay {
    // The values at the two ends of the colour map.
    range: vec2<f32>,
    shading: u32,
    is_logarithmic: u32,
    // Whether the interpolant is the reciprocal of the value.
    is_reciprocal: u32,
    // If this is positive, values are rounded to its multiples and clamped to `max_value`.
    rounding_step: f32,
    max_value: f32,
}

// A triangle has no values at all if one of its vertices has none, since even a trace of `NO_VALUE` is below this bound.
fn has_value(interpolant: f32) -> bool {
    return interpolant > 1e-10 * NO_VALUE;
}

// The value for which an interpolant stands. `Sampler::value_from` does the same.
fn field_value(overlay: Overlay, interpolant: f32) -> f32 {
    let rounded = overlay.rounding_step * floor(interpolant / max(overlay.rounding_step, 1e-30) + 0.5);
    let direct = select(interpolant, min(rounded, overlay.max_value), overlay.rounding_step > 0.0);
    return select(direct, 1.0 / max(interpolant, 1e-30), overlay.is_reciprocal != 0u);
}

// The fractional index of an interpolant's colour among the stops of the colour map. It stays short of the last stop.
fn ramp_index(overlay: Overlay, interpolant: f32) -> f32 {
    var values = vec3(field_value(overlay, interpolant), overlay.range);
    if overlay.is_logarithmic != 0u {
        values = log(max(values, vec3(1e-30)));
    }
    return min(saturate((values.x - values.y) / (values.z - values.y)) * f32(STOPS - 1u), f32(STOPS) - 1.001);
}

// The brightness of reflected bands of light, which fade to grey where they are finer than pixels.
fn zebra(view_normal: vec3<f32>) -> f32 {
    let phase = STRIPES_PER_RADIAN * asin(clamp(dot(view_normal, vec3(0.6, 0.8, 0.0)), -1.0, 1.0));
    let blur = max(fwidth(phase), 1e-5);
    let stripe = saturate((abs(fract(phase) - 0.5) - 0.25) / blur + 0.5);
    return mix(0.13, 0.97, mix(stripe, 0.5, saturate(2.0 * blur - 0.5)));
}

// The light on a matt surface, from a key light, a fill light at the right and a soft highlight that move with the eye.
// The result is the factor on the colour, and the white that is added to it.
fn matt_light(view_normal: vec3<f32>) -> vec2<f32> {
    let key = dot(view_normal, KEY_LIGHT) * 0.5 + 0.5;
    let fill = max(dot(view_normal, vec3(0.8, -0.1, 0.59)), 0.0);
    let highlight = pow(max(dot(view_normal, vec3(-0.235, 0.173, 0.956)), 0.0), 24.0);
    return vec2(0.2 + 0.92 * key * key * key + 0.2 * fill, 0.08 * highlight);
}

// An sRGB colour on a matt surface, in linear light.
fn matt(colour: vec3<f32>, view_normal: vec3<f32>) -> vec3<f32> {
    let light = matt_light(view_normal);
    return linear_from_srgb(colour) * light.x + light.y;
}

// The factor on an overlay's colour. It is 1 within 37 degrees of facing the eye, so that colours match the legend.
fn overlay_light(view_normal: vec3<f32>) -> f32 {
    return mix(0.5, 1.0, smoothstep(-0.15, 0.8, view_normal.z));
}
