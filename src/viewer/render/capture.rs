//! Capturing a figure of what is on show. `render` and the window's Screenshot button both come here.

use std::sync::Arc;

use bevy::prelude::*;
use bevy::render::camera::MipBias;
use bevy::render::gpu_readback::{Readback, ReadbackComplete};
use bevy::render::renderer::RenderDevice;
use bevy::window::RequestRedraw;

use super::camera::{plain_camera, pose_and_projection, target_image};
use super::display::SceneDisplay;
use super::readiness::{Readiness, Ticket};
use crate::error::Error;
use crate::figure::{Canvas, Composition, Picture};
use crate::scene::Background;
use crate::viewer::meshing::RenderOrigin;
use crate::viewer::schedule::ViewerSystems;

/// The size of the image that is drawn until the pipelines are ready, since a large one is slow without a GPU.
const WARM_UP_SIZE: [u32; 2] = [16, 16];
/// A larger figure is drawn in tiles, which bounds the memory that the driver needs.
const MAX_TILE_SIDE: u32 = 4096;

/// A request for a figure of the present view. Spawn one, and [`take`](Self::take) its result once it has one.
#[derive(Component)]
#[require(Transform, Visibility)]
pub struct Capture {
    canvas: Canvas,
    step: Step,
    /// The picture, with the tiles that have been read back so far.
    picture: Option<Picture>,
    /// The upper left corner and the size of each tile that is still to come. The last is the one being drawn.
    tiles: Vec<[[u32; 2]; 2]>,
}

/// How far a capture has come.
enum Step {
    /// It waits for the parts to be meshed.
    Requested,
    /// A tiny image is drawn until a frame has shown everything.
    WarmingUp(Ticket),
    /// The next tile can be drawn.
    Ready,
    /// A tile has been drawn, and is being read back from the GPU.
    Reading(Arc<Composition>, Background),
    /// The result, until it is taken.
    Done(Option<Result<Picture, Error>>),
}

impl Capture {
    /// Asks for a figure on this canvas.
    pub fn new(canvas: Canvas) -> Self {
        Self { canvas, step: Step::Requested, picture: None, tiles: Vec::new() }
    }

    /// The finished figure with its legend and annotations. It is given once, and is `None` before and after.
    pub fn take(&mut self) -> Option<Result<Picture, Error>> {
        if let Step::Done(result) = &mut self.step { result.take() } else { None }
    }

    /// The number of tiles that are still to be drawn, by which a caller can tell that the work goes on.
    pub fn tiles_left(&self) -> usize {
        self.tiles.len()
    }
}

/// Splits the rectangle that the model covers into tiles. The rest is not drawn, since empty pixels take time too.
fn tiles([first, last]: [[u32; 2]; 2], max_side: u32) -> Vec<[[u32; 2]; 2]> {
    let intervals =
        |k: usize| (first[k]..last[k]).step_by(max_side as usize).map(move |from| (from, max_side.min(last[k] - from)));
    intervals(1)
        .flat_map(|(top, height)| intervals(0).map(move |(left, width)| [[left, top], [width, height]]))
        .collect()
}

/// Carries out every [`Capture`].
pub fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, advance_captures.in_set(ViewerSystems::Aim).run_if(any_with_component::<Capture>))
        .add_observer(receive_tile);
}

fn advance_captures(
    mut commands: Commands,
    mut captures: Query<(Entity, &mut Capture)>,
    (mut display, origin): (ResMut<SceneDisplay>, Res<RenderOrigin>),
    (mut images, mut readiness, device): (ResMut<Assets<Image>>, ResMut<Readiness>, Res<RenderDevice>),
    mut redraw: MessageWriter<RequestRedraw>,
) {
    for (entity, mut capture) in &mut captures {
        redraw.write(RequestRedraw);
        let tile = match capture.step {
            Step::Requested if !display.is_busy() => None,
            Step::WarmingUp(ticket) if readiness.is_met(ticket) => {
                let max_side = MAX_TILE_SIDE.min(device.limits().max_texture_dimension_2d);
                capture.tiles = tiles(display.compose(capture.canvas).camera.covered_pixels(), max_side);
                capture.tiles.last().copied()
            }
            Step::Ready => capture.tiles.last().copied(),
            Step::Reading(..) => {
                // The frame has been drawn, and is on its way back.
                commands.entity(entity).despawn_children().remove::<Readback>();
                continue;
            }
            _ => continue,
        };
        let composition = display.compose(capture.canvas);
        let image = images.add(target_image(tile.map_or(WARM_UP_SIZE, |[_, size]| size)));
        let tile_camera = tile.map_or(composition.camera, |[corner, size]| {
            composition.camera.cropped(corner.map(f64::from), size.map(f64::from))
        });
        let camera = Camera { clear_color: Color::NONE.into(), order: -2, ..default() };
        // The shaders take the figure's zoom from the mip bias, as `zoom` in common.wgsl explains.
        let aim = (pose_and_projection(&tile_camera, origin.0), MipBias(capture.canvas.zoom as f32));
        commands.entity(entity).despawn_children().with_child((plain_camera(image.clone().into(), camera), aim));
        capture.step = if tile.is_none() {
            Step::WarmingUp(readiness.ticket())
        } else {
            commands.entity(entity).insert(Readback::texture(image));
            Step::Reading(composition, display.view.background)
        };
    }
}

fn receive_tile(read: On<ReadbackComplete>, mut captures: Query<&mut Capture>) {
    let Ok(capture) = captures.get_mut(read.entity).map(Mut::into_inner) else { return };
    let Step::Reading(composition, background) = &capture.step else { return };
    let Some([[left, top], [width, _]]) = capture.tiles.pop() else { return };
    let picture = capture.picture.get_or_insert_with(|| Picture::transparent(capture.canvas.pixels()));
    for (row, y) in read.data.chunks(RenderDevice::align_copy_bytes_per_row(4 * width as usize)).zip(top..) {
        let pixels: Vec<[u8; 4]> =
            row.as_chunks().0.iter().take(width as usize).copied().map(with_straight_alpha).collect();
        picture.paste([left, y], width, &pixels);
    }
    capture.step = match capture.picture.take_if(|_| capture.tiles.is_empty()) {
        Some(picture) => Step::Done(Some(picture.finished(*background, &composition.marks))),
        None => Step::Ready,
    };
}

/// Multisampling blends edge pixels with the transparent background in linear light. Undoing that avoids a dark fringe.
fn with_straight_alpha(pixel: [u8; 4]) -> [u8; 4] {
    if matches!(pixel[3], 0 | 255) {
        return pixel;
    }
    let premultiplied = LinearRgba::from(Srgba::from_u8_array(pixel));
    Srgba::from((premultiplied * (1.0 / premultiplied.alpha)).with_alpha(premultiplied.alpha)).to_u8_array()
}
