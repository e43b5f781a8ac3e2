#define_import_path loftwind::common

#import bevy_render::view::View

@group(0) @binding(0) var<uniform> view: View;

// What a cut takes away. `direction.w` is 0 for no cut, 1 for a plane, 2 for a cylinder and 3 for two planes.
// A plane has its normal in `direction` and its offset in `origin.w`. A cylinder has its axis in
// `direction`, a point of that axis in `origin`, and its radius in `origin.w`. A second plane is normal and offset.
struct Cut {
    direction: vec4<f32>,
    origin: vec4<f32>,
    second: vec4<f32>,
}

// How far a point lies within what is taken away; negative if it stays.
fn beyond(cut: Cut, point: vec3<f32>) -> f32 {
    if cut.direction.w > 2.5 {
        return min(dot(point, cut.direction.xyz) - cut.origin.w, dot(point, cut.second.xyz) - cut.second.w);
    }
    if cut.direction.w > 1.5 {
        return length(cross(point - cut.origin.xyz, cut.direction.xyz)) - cut.origin.w;
    }
    return select(-1e30, dot(point, cut.direction.xyz) - cut.origin.w, cut.direction.w > 0.5);
}

// Pixels in one of a figure's nominal units, so that lines scale with the picture. A tile of a figure is smaller than its
// picture, so its camera states the zoom, as the bias of the textures that nothing here has.
fn zoom() -> f32 {
    return max(select(sqrt(view.viewport.z * view.viewport.w / 480000.0), view.mip_bias, view.mip_bias > 0.0), 0.6);
}

fn length_per_pixel() -> f32 {
    return 2.0 / (view.clip_from_view[1][1] * view.viewport.w);
}

// From the model to the eye.
fn toward_eye() -> vec3<f32> {
    return view.world_from_view[2].xyz;
}

fn linear_from_srgb(colour: vec3<f32>) -> vec3<f32> {
    return select(pow((colour + 0.055) / 1.055, vec3(2.4)), colour / 12.92, colour <= vec3(0.04045));
}
