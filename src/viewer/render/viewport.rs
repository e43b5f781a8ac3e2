//! The window's 3D picture. It is drawn into an image that the panels show, and only when it would differ.

use std::sync::Arc;

use bevy::prelude::*;
use bevy::render::render_resource::Extent3d;
use bevy::window::RequestRedraw;
use bevy_egui::{EguiTextureHandle, EguiUserTextures, egui};

use super::camera::{plain_camera, pose_and_projection, target_image};
use super::capture::Capture;
use super::display::SceneDisplay;
use super::level_of_detail::{self, FrameRate, WantsCoarseLevels};
use super::readiness::{Readiness, Ticket};
use crate::figure::{Canvas, Composition, Palette};
use crate::viewer::meshing::RenderOrigin;
use crate::viewer::schedule::ViewerSystems;

/// The image of the model in the window, and what the panels tell the renderer about it.
#[derive(Resource)]
pub struct Viewport {
    /// The image, for egui to show.
    pub texture: egui::TextureId,
    /// The canvas in points and its size in pixels, or `None` while the panels do not show it.
    pub wanted: Option<(Canvas, [u32; 2])>,
    /// Whether the user is orbiting, panning or zooming.
    pub is_moving: bool,
    /// Whether the panels are dark.
    pub is_dark: bool,
    frame_rate: FrameRate,
    image: Handle<Image>,
    camera: Entity,
    drawn: Option<DrawnFrame>,
}

/// What the image shows, or will show once the ticket is met.
struct DrawnFrame {
    composition: Arc<Composition>,
    size: [u32; 2],
    ticket: Ticket,
}

/// Adds the [`Viewport`] resource with its camera.
pub fn plugin(app: &mut App) {
    let systems = (choose_level_of_detail.in_set(ViewerSystems::Show), update_camera.in_set(ViewerSystems::Aim));
    app.add_plugins(level_of_detail::plugin).add_systems(Startup, spawn_viewport).add_systems(PostUpdate, systems);
}

fn spawn_viewport(mut commands: Commands, mut images: ResMut<Assets<Image>>, mut textures: ResMut<EguiUserTextures>) {
    let image = images.add(target_image([16, 16]));
    let camera = plain_camera(image.clone().into(), Camera { order: -1, is_active: false, ..default() });
    let camera = commands.spawn(camera).id();
    commands.insert_resource(Viewport {
        texture: textures.add_image(EguiTextureHandle::Strong(image.clone())),
        wanted: None,
        is_moving: false,
        is_dark: false,
        frame_rate: default(),
        image,
        camera,
        drawn: None,
    });
}

/// While a figure is being captured, the parts are drawn in full and on the view's own background.
fn choose_level_of_detail(
    mut commands: Commands,
    mut viewport: ResMut<Viewport>,
    mut display: ResMut<SceneDisplay>,
    captures: Query<(), With<Capture>>,
) {
    viewport.frame_rate.end_frame();
    let is_slow = viewport.frame_rate.is_slow;
    if is_slow {
        commands.insert_resource(WantsCoarseLevels);
    }
    display.is_dimmed = viewport.is_dark && captures.is_empty();
    display.draws_coarse = viewport.is_moving && is_slow && display.has_coarse_levels() && captures.is_empty();
}

/// Aims the camera if the picture has changed, and keeps it active only until that picture is complete.
fn update_camera(
    mut viewport: ResMut<Viewport>,
    (mut display, origin): (ResMut<SceneDisplay>, Res<RenderOrigin>),
    mut cameras: Query<(&mut Camera, &mut Transform, &mut Projection, &mut Msaa)>,
    (mut images, mut readiness): (ResMut<Assets<Image>>, ResMut<Readiness>),
    mut redraw: MessageWriter<RequestRedraw>,
) {
    let Ok((mut camera, mut transform, mut projection, mut msaa)) = cameras.get_mut(viewport.camera) else { return };
    let Some((canvas, full_size)) = viewport.wanted else {
        camera.is_active = false;
        viewport.drawn = None;
        return;
    };
    let scale = if display.draws_coarse { viewport.frame_rate.coarse_scale(full_size) } else { 1.0 };
    let size = full_size.map(|side| (f64::from(side) * scale).round() as u32);
    let composition = display.compose(canvas);
    let field_of = |composition: &Composition| composition.scale.map(|scale| scale.field);
    match &viewport.drawn {
        Some(drawn) if Arc::ptr_eq(&drawn.composition, &composition) && drawn.size == size => {
            camera.is_active = !readiness.is_met(drawn.ticket);
        }
        // The values of a quick field are a moment away, so the old picture stays and no grey one flashes up.
        Some(drawn)
            if display.is_sampling
                && !viewport.is_moving
                && field_of(&composition).is_some_and(|field| {
                    !field.domain.is_slow_on_faces() && Some(field) != field_of(&drawn.composition)
                }) =>
        {
            camera.is_active = false;
        }
        _ => {
            if images.get(&viewport.image).is_some_and(|image| image.size().to_array() != size)
                && let Some(mut image) = images.get_mut(&viewport.image)
            {
                image.resize(Extent3d { width: size[0], height: size[1], depth_or_array_layers: 1 });
            }
            msaa.set_if_neq(if display.draws_coarse { Msaa::Off } else { Msaa::Sample4 });
            (*transform, *projection) = pose_and_projection(&composition.camera, origin.0);
            let [red, green, blue] = Palette::on(display.drawn_view().background).background.0;
            camera.clear_color = Color::srgb_u8(red, green, blue).into();
            camera.is_active = true;
            viewport.drawn = Some(DrawnFrame { composition, size, ticket: readiness.ticket() });
        }
    }
    if camera.is_active {
        redraw.write(RequestRedraw);
        viewport.frame_rate.begin_frame(display.draws_coarse);
    }
}
