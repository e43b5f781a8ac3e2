//! The start page: recent files, and a card for each example with a picture that `scripts/make_pictures` rendered.

use std::path::PathBuf;

use bevy::asset::RenderAssetUsages;
use bevy::image::{CompressedImageFormats, Image, ImageSampler, ImageType};
use bevy_egui::egui::{self, Ui, vec2};

use crate::scene::examples::{EXAMPLES, Example};
use crate::viewer::ui::actions::Action;
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::top_bar::menus::recent_files;

const CARD_SIZE: egui::Vec2 = vec2(280.0, 268.0);
/// The space between cards.
const GAP: f32 = 18.0;
const MAX_COLUMNS: usize = 4;

/// A PNG for each of [`EXAMPLES`], in the same order.
const PICTURES: [&[u8]; EXAMPLES.len()] = [
    include_bytes!("../../../../assets/gallery/compressor-blade.png"),
    include_bytes!("../../../../assets/gallery/compressor-blade-21.png"),
    include_bytes!("../../../../assets/gallery/turbine-row.png"),
    include_bytes!("../../../../assets/gallery/impeller.png"),
    include_bytes!("../../../../assets/gallery/wing.png"),
    include_bytes!("../../../../assets/gallery/profile-fit.png"),
    include_bytes!("../../../../assets/gallery/designed-row.png"),
    include_bytes!("../../../../assets/gallery/laminated-fan.png"),
    include_bytes!("../../../../assets/gallery/runner-blade.png"),
    include_bytes!("../../../../assets/gallery/runner.png"),
    include_bytes!("../../../../assets/gallery/runner-scan.png"),
    include_bytes!("../../../../assets/gallery/contour.png"),
    include_bytes!("../../../../assets/gallery/duct.png"),
    include_bytes!("../../../../assets/gallery/volute.png"),
    include_bytes!("../../../../assets/gallery/torus.png"),
    include_bytes!("../../../../assets/gallery/vessel.png"),
    include_bytes!("../../../../assets/gallery/vessel-layers.png"),
    include_bytes!("../../../../assets/gallery/nozzle.png"),
    include_bytes!("../../../../assets/gallery/spar.png"),
    include_bytes!("../../../../assets/gallery/spar-layers.png"),
    include_bytes!("../../../../assets/gallery/elbow.png"),
    include_bytes!("../../../../assets/gallery/wound-vessel.png"),
    include_bytes!("../../../../assets/gallery/wound-spar.png"),
    include_bytes!("../../../../assets/gallery/wound-tube.png"),
    include_bytes!("../../../../assets/gallery/slip-and-bridge.png"),
    include_bytes!("../../../../assets/gallery/laid-panel.png"),
];

/// The start page, which keeps its pictures once they have been decoded.
#[derive(Default)]
pub struct Gallery {
    /// A texture for each example, made when the page is first shown. One that could not be decoded is `None`.
    textures: Option<[Option<egui::TextureHandle>; EXAMPLES.len()]>,
}

impl Gallery {
    /// Shows the page in all of `ui`. A click on a card or on a recent file adds an action that opens it.
    pub fn show(&mut self, ui: &mut Ui, recent: &[Vec<PathBuf>], actions: &mut Vec<Action>) {
        let textures = self.textures.get_or_insert_with(|| PICTURES.map(|png| texture(ui.ctx(), png)));
        let column_pitch = CARD_SIZE.x + GAP;
        let columns = ((ui.available_width() / column_pitch) as usize).clamp(1, MAX_COLUMNS);
        let indent = (ui.available_width() - columns as f32 * column_pitch + GAP).max(0.0) / 2.0;
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.vertical_centered(|ui| introduction(ui, actions));
            if !recent.is_empty() {
                // A margin is an i8.
                let margin = egui::Margin::symmetric(indent.min(120.0) as i8, 0);
                egui::Frame::NONE.inner_margin(margin).show(ui, |ui| {
                    ui.horizontal_wrapped(|ui| {
                        ui.weak("Recent");
                        recent_files(ui, recent, actions);
                    })
                });
                ui.add_space(6.0);
            }
            ui.spacing_mut().item_spacing = vec2(GAP, GAP);
            for (examples, textures) in EXAMPLES.chunks(columns).zip(textures.chunks(columns)) {
                ui.horizontal(|ui| {
                    ui.add_space(indent);
                    for (example, texture) in examples.iter().zip(textures) {
                        if card(ui, example, texture.as_ref()).clicked() {
                            actions.push(Action::Open(vec![example.argument()]));
                        }
                    }
                });
            }
        });
    }
}

fn introduction(ui: &mut Ui, actions: &mut Vec<Action>) {
    ui.add_space(28.0);
    ui.heading("Open the file you already have");
    ui.weak(
        "Section tables, TurboGrid, geomTurbo, IBL, Plot3D, windIO, airfoils, dome contours, lay-up tables or .wind \
         files. Drop it here, or start from an example.",
    );
    ui.add_space(6.0);
    if ui.button("Open a file").on_hover_text(Action::Browse.hint()).clicked() {
        actions.push(Action::Browse);
    }
    ui.add_space(GAP);
}

/// Decodes a PNG with Bevy's decoder, which the viewer has anyway.
fn texture(context: &egui::Context, png: &[u8]) -> Option<egui::TextureHandle> {
    let (format, is_srgb) = (ImageType::Extension("png"), true);
    let image = Image::from_buffer(
        png,
        format,
        CompressedImageFormats::NONE,
        is_srgb,
        ImageSampler::Default,
        RenderAssetUsages::MAIN_WORLD,
    )
    .ok()?;
    let size = [image.width() as usize, image.height() as usize];
    let pixels = egui::ColorImage::from_rgba_unmultiplied(size, image.data.as_deref()?);
    Some(context.load_texture("example", pixels, egui::TextureOptions::LINEAR))
}

/// An example's picture, title and summary, as one button.
fn card(ui: &mut Ui, example: &Example, texture: Option<&egui::TextureHandle>) -> egui::Response {
    let (area, response) = ui.allocate_exact_size(CARD_SIZE, egui::Sense::click());
    let (painter, colours) = (ui.painter(), theme_colours());
    if let Some(texture) = texture {
        egui::Image::new(texture)
            .paint_at(ui, egui::Rect::from_min_size(area.min + vec2(8.0, 4.0), vec2(264.0, 198.0)));
    }
    let [title_font, summary_font] = [15.0, 12.0].map(egui::FontId::proportional);
    painter.text(area.min + vec2(14.0, 205.0), egui::Align2::LEFT_TOP, example.title, title_font, colours.text);
    let summary =
        painter.layout(example.summary.into(), summary_font, ui.visuals().weak_text_color(), CARD_SIZE.x - 28.0);
    painter.galley(area.min + vec2(14.0, 227.0), summary, colours.text);
    let border = if response.hovered() || response.has_focus() { colours.accent } else { colours.separator };
    painter.rect_stroke(area, 0.0, egui::Stroke::new(1.0, border), egui::StrokeKind::Inside);
    response.on_hover_cursor(egui::CursorIcon::PointingHand)
}
