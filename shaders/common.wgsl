// What all the shaders share: the orthographic view, cuts, and the conversion of colours.

#define_import_path loftwind::common

#import bevy_render::view::View

@group(0) @binding(0) var<uniform> view: View;

// The pixels of a figure of 800 by 600, in which one nominal unit is one pixel.
const NOMINAL_PIXELS: f32 = 480000.0;
// Lines get no thinner in a picture smaller than this fraction of that figure, or they would vanish.
const MIN_ZOOM: f32 = 0.6;

// The region that a cut removes. It is laid out as `CutUniform` in materials/uniforms.rs.
struct Cut {
    // The first plane's normal and offset, or for a cylinder its axis and radius.
    first: vec4<f32>,
    // The second plane's normal and offset.
    second: vec4<f32>,
    // A point on the cylinder's axis.
    axis_point: vec3<f32>,
    kind: u32,
}

const NO_CUT: u32 = 0u;
const PLANE: u32 = 1u;
const CYLINDER: u32 = 2u;
const TWO_PLANES: u32 = 3u;

// How far a point lies within what is removed. It is negative if the point stays.
fn cut_depth(cut: Cut, point: vec3<f32>) -> f32 {
    if cut.kind == TWO_PLANES {
        return min(dot(point, cut.first.xyz) - cut.first.w, dot(point, cut.second.xyz) - cut.second.w);
    }
    if cut.kind == CYLINDER {
        return length(cross(point - cut.axis_point, cut.first.xyz)) - cut.first.w;
    }
    return select(-1e30, dot(point, cut.first.xyz) - cut.first.w, cut.kind == PLANE);
}

// The pixels in one nominal unit of a figure, by which lines scale with the picture.
//
// A tile is smaller than its figure, so its camera states the zoom. It does so in the mip bias, which is free because
// nothing here has a texture.
fn zoom() -> f32 {
    let from_size = sqrt(view.viewport.z * view.viewport.w / NOMINAL_PIXELS);
    return max(select(from_size, view.mip_bias, view.mip_bias > 0.0), MIN_ZOOM);
}

// The length in the model that one pixel covers.
fn length_per_pixel() -> f32 {
    return 2.0 / (view.clip_from_view[1][1] * view.viewport.w);
}

// The unit vector from the model to the eye.
fn toward_eye() -> vec3<f32> {
    return view.world_from_view[2].xyz;
}

// The unit vector along `vector`, or zero if it has no length.
fn normalize_or_zero(vector: vec3<f32>) -> vec3<f32> {
    return vector * inverseSqrt(max(dot(vector, vector), 1e-20));
}

fn linear_from_srgb(colour: vec3<f32>) -> vec3<f32> {
    return select(pow((colour + 0.055) / 1.055, vec3(2.4)), colour / 12.92, colour <= vec3(0.04045));
}
