//! Taking a figure of the stage. `render` and the Screenshot button both come here.

use std::sync::Arc;

use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::window::RequestRedraw;

use super::readiness::{Readiness, Ticket};
use super::schedule::ViewerSystems;
use super::stage::{Stage, aimed, plain_camera, target_image};
use super::surface::Anchor;
use crate::error::Error;
use crate::figure::{Canvas, Composition, Picture};
use crate::scene::Background;

/// The side of the image in which pipelines are got ready, since a large one is slow without a GPU.
const REHEARSAL: [u32; 2] = [16, 16];

/// Spawn one, and take its result when it has one.
#[derive(Component)]
#[require(Transform, Visibility)]
pub struct Capture {
    size: [u32; 2],
    step: Step,
}

enum Step {
    Asked,
    Rehearsing(Ticket),
    Reading(Arc<Composition>, Background),
    Done(Option<Result<Picture, Error>>),
}

impl Capture {
    pub fn new(size: [u32; 2]) -> Self {
        Self { size, step: Step::Asked }
    }

    pub fn take(&mut self) -> Option<Result<Picture, Error>> {
        if let Step::Done(result) = &mut self.step { result.take() } else { None }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, advance.in_set(ViewerSystems::Aim).run_if(any_with_component::<Capture>));
}

fn advance(
    mut commands: Commands,
    mut captures: Query<(Entity, &mut Capture)>,
    (mut stage, anchor): (ResMut<Stage>, Res<Anchor>),
    (mut images, mut readiness, device): (ResMut<Assets<Image>>, ResMut<Readiness>, Res<RenderDevice>),
    mut redraw: MessageWriter<RequestRedraw>,
) {
    for (entity, mut capture) in &mut captures {
        redraw.write(RequestRedraw);
        let largest = device.limits().max_texture_dimension_2d;
        let size = match capture.step {
            Step::Asked if capture.size.iter().any(|&side| side > largest) => {
                let error = Error::new(
                    "the figure is too large for this graphics driver",
                    format!("Keep both sides within {largest} pixels."),
                );
                capture.step = Step::Done(Some(Err(error)));
                continue;
            }
            Step::Asked if !stage.is_busy() => REHEARSAL,
            Step::Rehearsing(ticket) if readiness.is_met(ticket) => capture.size,
            Step::Reading(..) => {
                // The frame has been drawn, and is on its way back.
                commands.entity(entity).despawn_children();
                continue;
            }
            _ => continue,
        };
        let (composition, image) = (stage.compose(Canvas::figure(capture.size)), images.add(target_image(size)));
        let camera = Camera { clear_color: Color::NONE.into(), order: -2, ..default() };
        commands
            .entity(entity)
            .despawn_children()
            .with_child((plain_camera(image.clone().into(), camera), aimed(&composition.camera, anchor.0)));
        capture.step = if matches!(capture.step, Step::Asked) {
            Step::Rehearsing(readiness.ticket())
        } else {
            commands.spawn(Screenshot::image(image)).observe(
                move |shot: On<ScreenshotCaptured>, captures: Query<&mut Capture>| {
                    receive(entity, &shot.image, captures);
                },
            );
            Step::Reading(composition, stage.view.background)
        };
    }
}

fn receive(entity: Entity, image: &Image, mut captures: Query<&mut Capture>) {
    let Ok(mut capture) = captures.get_mut(entity) else { return };
    let Step::Reading(composition, background) = &capture.step else { return };
    let pixels = image.data.as_deref().unwrap_or_default().as_chunks().0.iter().copied().map(unmultiplied).collect();
    capture.step = Step::Done(Some(Picture { size: capture.size, pixels }.finished(*background, &composition.marks)));
}

/// The GPU averages a pixel with the empty ground in linear light. Undoing that leaves no dark fringe.
fn unmultiplied(pixel: [u8; 4]) -> [u8; 4] {
    if matches!(pixel[3], 0 | 255) {
        return pixel;
    }
    let mixed = LinearRgba::from(Srgba::from_u8_array(pixel));
    Srgba::from((mixed * (1.0 / mixed.alpha)).with_alpha(mixed.alpha)).to_u8_array()
}
