//! The panels' colours, light and dark, and their fonts and spacing.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bevy_egui::egui::{self, Color32, FontFamily, FontId, Stroke, TextStyle};

use crate::figure::FONT;

pub struct ThemeColours {
    pub ink: Color32,
    pub accent: Color32,
    pub warning: Color32,
    pub failure: Color32,
    pub failure_ground: Color32,
    pub rule: Color32,
    /// The line through the tips of a comb's teeth.
    pub envelope: Color32,
    pub residual: Color32,
    /// Under plots, tables and dialogs.
    pub paper: Color32,
    pub panel: Color32,
    weak: Color32,
    field: Color32,
    rail: Color32,
    selection: Color32,
}

const LIGHT: ThemeColours = ThemeColours {
    ink: Color32::from_rgb(36, 42, 52),
    accent: Color32::from_rgb(32, 96, 176),
    warning: Color32::from_rgb(166, 96, 0),
    failure: Color32::from_rgb(168, 32, 40),
    failure_ground: Color32::from_rgb(255, 244, 242),
    rule: Color32::from_rgb(218, 222, 228),
    envelope: Color32::from_rgb(190, 72, 60),
    residual: Color32::from_rgb(0, 140, 96),
    paper: Color32::WHITE,
    panel: Color32::from_rgb(246, 247, 249),
    weak: Color32::from_rgb(104, 112, 124),
    field: Color32::from_rgb(232, 235, 240),
    rail: Color32::from_rgb(212, 217, 226),
    selection: Color32::from_rgb(208, 225, 248),
};

const DARK: ThemeColours = ThemeColours {
    ink: Color32::from_rgb(226, 230, 236),
    accent: Color32::from_rgb(132, 184, 255),
    warning: Color32::from_rgb(240, 180, 84),
    failure: Color32::from_rgb(255, 140, 136),
    failure_ground: Color32::from_rgb(62, 32, 36),
    rule: Color32::from_rgb(60, 66, 77),
    envelope: Color32::from_rgb(238, 128, 112),
    residual: Color32::from_rgb(76, 204, 156),
    paper: Color32::from_rgb(26, 29, 35),
    panel: Color32::from_rgb(36, 40, 48),
    weak: Color32::from_rgb(156, 164, 177),
    field: Color32::from_rgb(54, 60, 71),
    rail: Color32::from_rgb(74, 81, 95),
    selection: Color32::from_rgb(40, 70, 112),
};

/// A process has one window, and a plot's closures have no way to its context.
static IS_DARK: AtomicBool = AtomicBool::new(false);

pub fn theme_colours() -> &'static ThemeColours {
    if IS_DARK.load(Ordering::Relaxed) { &DARK } else { &LIGHT }
}

pub fn apply(context: &egui::Context, is_dark: bool) {
    IS_DARK.store(is_dark, Ordering::Relaxed);
    let mut fonts = egui::FontDefinitions::default();
    fonts.font_data.insert("Inter".into(), Arc::new(egui::FontData::from_static(FONT)));
    fonts.families.entry(FontFamily::Proportional).or_default().insert(0, "Inter".into());
    context.set_fonts(fonts);
    context.set_theme(egui::Theme::from_dark_mode(is_dark));
    // As desktops allow. A slow frame between two clicks would break a shorter one.
    context.options_mut(|options| options.input_options.max_double_click_delay = 0.5);
    context.global_style_mut(|style| {
        for (text, size) in
            [(TextStyle::Body, 13.0), (TextStyle::Button, 13.0), (TextStyle::Small, 11.0), (TextStyle::Heading, 20.0)]
        {
            style.text_styles.insert(text, FontId::proportional(size));
        }
        style.spacing.item_spacing = egui::vec2(7.0, 6.0);
        style.spacing.button_padding = egui::vec2(8.0, 3.0);
        style.spacing.interact_size.y = 22.0;
        style.spacing.combo_height = 400.0;
        style.spacing.tooltip_width = 340.0;
        // A bar that floats is out of sight until it is touched, and nothing would show that a panel goes on.
        style.spacing.scroll =
            egui::style::ScrollStyle { bar_width: 4.0, bar_inner_margin: 3.0, ..egui::style::ScrollStyle::solid() };
        // Nothing that blinks or fades, so that the window can sleep.
        style.animation_time = 0.0;
        style.visuals.text_cursor.blink = false;
        paint(&mut style.visuals, theme_colours());
    });
}

fn paint(visuals: &mut egui::Visuals, inks: &ThemeColours) {
    (visuals.panel_fill, visuals.window_fill) = (inks.panel, inks.paper);
    (visuals.weak_text_color, visuals.text_edit_bg_color) = (Some(inks.weak), Some(inks.field));
    (visuals.selection.bg_fill, visuals.selection.stroke.color) = (inks.selection, inks.accent);
    (visuals.extreme_bg_color, visuals.window_stroke.color) = (inks.paper, inks.rail);
    // Bevy blends in linear light, where dark text on a light ground would look thin.
    visuals.text_options.color_transfer_function = match visuals.dark_mode {
        true => egui::epaint::FontColorTransferFunction::Gamma(0.9),
        false => egui::epaint::FontColorTransferFunction::TwoCoverageMinusCoverageSq,
    };
    // For the same reason a smoothed round corner gets a dark fringe.
    (visuals.window_corner_radius, visuals.menu_corner_radius) = (egui::CornerRadius::ZERO, egui::CornerRadius::ZERO);
    let widgets = &mut visuals.widgets;
    for state in [
        &mut widgets.noninteractive,
        &mut widgets.inactive,
        &mut widgets.hovered,
        &mut widgets.active,
        &mut widgets.open,
    ] {
        (state.corner_radius, state.fg_stroke.color) = (egui::CornerRadius::ZERO, inks.ink);
    }
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, inks.rule);
    (widgets.inactive.weak_bg_fill, widgets.inactive.bg_fill) = (inks.field, inks.rail);
    (widgets.hovered.weak_bg_fill, widgets.open.weak_bg_fill) = (inks.rail, inks.rail);
}
