//! The window's 3D picture. It is drawn into an image that the panels show, and only when it would differ.

use std::sync::Arc;

use bevy::prelude::*;
use bevy::render::render_resource::Extent3d;
use bevy::window::RequestRedraw;
use bevy_egui::{EguiTextureHandle, EguiUserTextures, egui};

use super::capture::Capture;
use super::level_of_detail::{self, FrameRate, WantsCoarseLevels};
use super::readiness::{Readiness, Ticket};
use super::stage::{SceneDisplay, aimed, plain_camera, target_image};
use crate::figure::{Canvas, Composition, Palette};
use crate::viewer::meshing::RenderOrigin;
use crate::viewer::schedule::ViewerSystems;

#[derive(Resource)]
pub struct Viewport {
    pub texture: egui::TextureId,
    /// The canvas in points and its size in pixels, while the panels show it.
    pub wanted: Option<(Canvas, [u32; 2])>,
    /// The user is turning, moving or zooming it.
    pub is_moving: bool,
    /// The panels are dark.
    pub is_dark: bool,
    pace: FrameRate,
    image: Handle<Image>,
    camera: Entity,
    drawn: Option<(Arc<Composition>, [u32; 2], Ticket)>,
}

pub fn plugin(app: &mut App) {
    app.add_plugins(level_of_detail::plugin)
        .add_systems(Startup, create)
        .add_systems(PostUpdate, (keep_pace.in_set(ViewerSystems::Show), aim.in_set(ViewerSystems::Aim)));
}

fn keep_pace(
    mut commands: Commands,
    mut viewport: ResMut<Viewport>,
    mut display: ResMut<SceneDisplay>,
    captures: Query<(), With<Capture>>,
) {
    viewport.pace.end_frame();
    if viewport.pace.is_slow {
        commands.insert_resource(WantsCoarseLevels);
    }
    display.is_dimmed = viewport.is_dark && captures.is_empty();
    display.is_drafting = viewport.is_moving && viewport.pace.is_slow && display.has_drafts() && captures.is_empty();
}

fn create(mut commands: Commands, mut images: ResMut<Assets<Image>>, mut textures: ResMut<EguiUserTextures>) {
    let image = images.add(target_image([16, 16]));
    let camera =
        commands.spawn(plain_camera(image.clone().into(), Camera { order: -1, is_active: false, ..default() })).id();
    commands.insert_resource(Viewport {
        texture: textures.add_image(EguiTextureHandle::Strong(image.clone())),
        wanted: None,
        is_moving: false,
        is_dark: false,
        pace: default(),
        image,
        camera,
        drawn: None,
    });
}

fn aim(
    mut viewport: ResMut<Viewport>,
    (mut display, anchor): (ResMut<SceneDisplay>, Res<RenderOrigin>),
    mut cameras: Query<(&mut Camera, &mut Transform, &mut Projection, &mut Msaa)>,
    (mut images, mut readiness): (ResMut<Assets<Image>>, ResMut<Readiness>),
    mut redraw: MessageWriter<RequestRedraw>,
) {
    let Ok((mut camera, mut transform, mut projection, mut msaa)) = cameras.get_mut(viewport.camera) else { return };
    let Some((canvas, size)) = viewport.wanted else {
        (camera.is_active, viewport.drawn) = (false, None);
        return;
    };
    let fraction = if display.is_drafting { viewport.pace.draft_share(size) } else { 1.0 };
    let (composition, size) = (display.compose(canvas), size.map(|side| (f64::from(side) * fraction).round() as u32));
    match &viewport.drawn {
        Some((drawn, drawn_size, ticket)) if Arc::ptr_eq(drawn, &composition) && *drawn_size == size => {
            camera.is_active = !readiness.is_met(*ticket)
        }
        _ => {
            if images.get(&viewport.image).is_some_and(|image| image.size().to_array() != size)
                && let Some(mut image) = images.get_mut(&viewport.image)
            {
                image.resize(Extent3d { width: size[0], height: size[1], depth_or_array_layers: 1 });
            }
            msaa.set_if_neq(if display.is_drafting { Msaa::Off } else { Msaa::Sample4 });
            (*transform, *projection) = aimed(&composition.camera, anchor.0);
            let [red, green, blue] = Palette::on(display.drawn_view().background).background.0;
            (camera.is_active, camera.clear_color) = (true, Color::srgb_u8(red, green, blue).into());
            viewport.drawn = Some((composition, size, readiness.ticket()));
        }
    }
    if camera.is_active {
        redraw.write(RequestRedraw);
        viewport.pace.begin_frame(display.is_drafting);
    }
}
