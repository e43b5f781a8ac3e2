//! The banner that shows an error over the top of the 3D view, while the last good model stays under it.

use bevy_egui::egui;

use crate::error::Error;
use crate::text::sentence;
use crate::viewer::ui::theme::theme_colours;

/// Shows an error's place, cause and remedy at the top of `area`. Returns whether the user dismissed it.
pub fn show(context: &egui::Context, area: egui::Rect, error: &Error, can_dismiss: bool) -> bool {
    let banner = egui::Area::new("error banner".into())
        .pivot(egui::Align2::CENTER_TOP)
        .fixed_pos(area.center_top() + egui::vec2(0.0, 12.0));
    let frame = egui::Frame::popup(&context.global_style()).fill(theme_colours().failure_background).inner_margin(12);
    let mut is_dismissed = false;
    banner.show(context, |ui| {
        frame.show(ui, |ui| {
            ui.set_width((area.width() - 56.0).clamp(120.0, 560.0));
            if let Some(place) = &error.place {
                ui.weak(place.to_string());
            }
            ui.colored_label(theme_colours().failure, sentence(&error.cause));
            ui.label(&error.remedy);
            is_dismissed = can_dismiss && ui.button("Dismiss").clicked();
        })
    });
    is_dismissed
}
