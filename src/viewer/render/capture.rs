//! Taking a figure of the stage. `render` and the Screenshot button both come here.

use std::sync::Arc;

use bevy::prelude::*;
use bevy::render::camera::MipBias;
use bevy::render::gpu_readback::{Readback, ReadbackComplete};
use bevy::render::renderer::RenderDevice;
use bevy::window::RequestRedraw;

use super::readiness::{Readiness, Ticket};
use super::stage::{SceneDisplay, aimed, plain_camera, target_image};
use crate::error::Error;
use crate::figure::{Canvas, Composition, Picture};
use crate::scene::Background;
use crate::viewer::meshing::RenderOrigin;
use crate::viewer::schedule::ViewerSystems;

/// The side of the image in which pipelines are got ready, since a large one is slow without a GPU.
const REHEARSAL: [u32; 2] = [16, 16];
/// A larger figure is drawn in tiles, which bounds the memory that the driver needs.
const LARGEST_TILE: u32 = 4096;

/// Spawn one, and take its result when it has one.
#[derive(Component)]
#[require(Transform, Visibility)]
pub struct Capture {
    canvas: Canvas,
    step: Step,
    /// The tiles so far.
    picture: Option<Picture>,
    /// Each by its upper left and its size. The last is being drawn.
    tiles: Vec<[[u32; 2]; 2]>,
}

enum Step {
    Asked,
    Rehearsing(Ticket),
    /// The next tile can be drawn.
    Ready,
    Reading(Arc<Composition>, Background),
    Done(Option<Result<Picture, Error>>),
}

impl Capture {
    pub fn new(canvas: Canvas) -> Self {
        Self { canvas, step: Step::Asked, picture: None, tiles: Vec::new() }
    }

    pub fn take(&mut self) -> Option<Result<Picture, Error>> {
        if let Step::Done(result) = &mut self.step { result.take() } else { None }
    }

    /// It falls as the work goes on.
    pub fn tiles_left(&self) -> usize {
        self.tiles.len()
    }
}

/// Only where the model is, since a software driver takes long even over empty pixels.
fn tiles([first, last]: [[u32; 2]; 2], largest: u32) -> Vec<[[u32; 2]; 2]> {
    let stretches =
        |k: usize| (first[k]..last[k]).step_by(largest as usize).map(move |from| (from, largest.min(last[k] - from)));
    stretches(1).flat_map(|(top, high)| stretches(0).map(move |(left, wide)| [[left, top], [wide, high]])).collect()
}

pub fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, advance.in_set(ViewerSystems::Aim).run_if(any_with_component::<Capture>))
        .add_observer(receive);
}

fn advance(
    mut commands: Commands,
    mut captures: Query<(Entity, &mut Capture)>,
    (mut display, anchor): (ResMut<SceneDisplay>, Res<RenderOrigin>),
    (mut images, mut readiness, device): (ResMut<Assets<Image>>, ResMut<Readiness>, Res<RenderDevice>),
    mut redraw: MessageWriter<RequestRedraw>,
) {
    for (entity, mut capture) in &mut captures {
        redraw.write(RequestRedraw);
        let tile = match capture.step {
            Step::Asked if !display.is_busy() => None,
            Step::Rehearsing(ticket) if readiness.is_met(ticket) => {
                let largest = LARGEST_TILE.min(device.limits().max_texture_dimension_2d);
                capture.tiles = tiles(display.compose(capture.canvas).camera.covered(), largest);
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
        let (composition, image) =
            (display.compose(capture.canvas), images.add(target_image(tile.map_or(REHEARSAL, |[_, size]| size))));
        let shown = tile.map_or(composition.camera, |[corner, size]| {
            composition.camera.cropped(corner.map(f64::from), size.map(f64::from))
        });
        let camera = Camera { clear_color: Color::NONE.into(), order: -2, ..default() };
        let aim = (aimed(&shown, anchor.0), MipBias(capture.canvas.zoom as f32));
        commands.entity(entity).despawn_children().with_child((plain_camera(image.clone().into(), camera), aim));
        capture.step = if tile.is_none() {
            Step::Rehearsing(readiness.ticket())
        } else {
            commands.entity(entity).insert(Readback::texture(image));
            Step::Reading(composition, display.view.background)
        };
    }
}

fn receive(read: On<ReadbackComplete>, mut captures: Query<&mut Capture>) {
    let Ok(capture) = captures.get_mut(read.entity).map(Mut::into_inner) else { return };
    let Step::Reading(composition, background) = &capture.step else { return };
    let Some([[left, top], [width, _]]) = capture.tiles.pop() else { return };
    let picture = capture.picture.get_or_insert_with(|| Picture::clear(capture.canvas.pixels()));
    for (row, y) in read.data.chunks(RenderDevice::align_copy_bytes_per_row(4 * width as usize)).zip(top..) {
        let pixels: Vec<[u8; 4]> = row.as_chunks().0.iter().take(width as usize).copied().map(unmultiplied).collect();
        picture.paste([left, y], width, &pixels);
    }
    capture.step = match capture.picture.take_if(|_| capture.tiles.is_empty()) {
        Some(picture) => Step::Done(Some(picture.finished(*background, &composition.marks))),
        None => Step::Ready,
    };
}

/// The GPU averages a pixel with the empty ground in linear light. Undoing that leaves no dark fringe.
fn unmultiplied(pixel: [u8; 4]) -> [u8; 4] {
    if matches!(pixel[3], 0 | 255) {
        return pixel;
    }
    let mixed = LinearRgba::from(Srgba::from_u8_array(pixel));
    Srgba::from((mixed * (1.0 / mixed.alpha)).with_alpha(mixed.alpha)).to_u8_array()
}
