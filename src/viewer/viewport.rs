//! The window's 3D picture. It is drawn into an image that the panels show, and only when it would differ.

use std::sync::Arc;

use bevy::prelude::*;
use bevy::render::render_resource::Extent3d;
use bevy::window::RequestRedraw;
use bevy_egui::{EguiTextureHandle, EguiUserTextures, egui};

use super::readiness::{Readiness, Ticket};
use super::schedule::ViewerSystems;
use super::stage::{Stage, aimed, plain_camera, target_image};
use super::surface::Anchor;
use crate::figure::{Canvas, Composition, Palette};

#[derive(Resource)]
pub struct Viewport {
    pub texture: egui::TextureId,
    /// The canvas in points and its size in pixels, while the panels show it.
    pub wanted: Option<(Canvas, [u32; 2])>,
    image: Handle<Image>,
    camera: Entity,
    drawn: Option<(Arc<Composition>, [u32; 2], Ticket)>,
}

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, create).add_systems(PostUpdate, aim.in_set(ViewerSystems::Aim));
}

fn create(mut commands: Commands, mut images: ResMut<Assets<Image>>, mut textures: ResMut<EguiUserTextures>) {
    let image = images.add(target_image([16, 16]));
    let camera =
        commands.spawn(plain_camera(image.clone().into(), Camera { order: -1, is_active: false, ..default() })).id();
    commands.insert_resource(Viewport {
        texture: textures.add_image(EguiTextureHandle::Strong(image.clone())),
        wanted: None,
        image,
        camera,
        drawn: None,
    });
}

fn aim(
    mut viewport: ResMut<Viewport>,
    (mut stage, anchor): (ResMut<Stage>, Res<Anchor>),
    mut cameras: Query<(&mut Camera, &mut Transform, &mut Projection)>,
    (mut images, mut readiness): (ResMut<Assets<Image>>, ResMut<Readiness>),
    mut redraw: MessageWriter<RequestRedraw>,
) {
    let Ok((mut camera, mut transform, mut projection)) = cameras.get_mut(viewport.camera) else { return };
    let Some((canvas, size)) = viewport.wanted else {
        (camera.is_active, viewport.drawn) = (false, None);
        return;
    };
    let composition = stage.compose(canvas);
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
            (*transform, *projection) = aimed(&composition.camera, anchor.0);
            let [red, green, blue] = Palette::on(stage.view.background).ground.0;
            (camera.is_active, camera.clear_color) = (true, Color::srgb_u8(red, green, blue).into());
            viewport.drawn = Some((composition, size, readiness.ticket()));
        }
    }
    if camera.is_active {
        redraw.write(RequestRedraw);
    }
}
