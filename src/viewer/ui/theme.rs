//! The panels' colours, light and dark, and their fonts and spacing.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bevy_egui::egui::{self, Color32, FontFamily, FontId, Stroke, TextStyle};

use crate::figure::FONT;

/// The colours of the panels in one theme. Those of charts are in `figure::chart`.
pub struct ThemeColours {
    /// Ordinary text and lines.
    pub text: Color32,
    /// What is selected, hovered or read out.
    pub accent: Color32,
    /// Text about a repair, or about a view that is not to scale.
    pub warning: Color32,
    /// Text about an error or a defect.
    pub failure: Color32,
    /// The background of an error message.
    pub failure_background: Color32,
    /// Separators, borders and grid lines.
    pub separator: Color32,
    /// Text about the residuals of a fit. It matches their colour in charts.
    pub residual: Color32,
    /// The background of charts, tables and dialogs.
    pub background: Color32,
    /// The background of bars and side panels.
    pub panel: Color32,
    /// Labels and other secondary text.
    weak_text: Color32,
    /// The background of buttons and text fields.
    control: Color32,
    /// Slider rails, check boxes, and controls under the cursor.
    strong_control: Color32,
    /// The background of what is selected.
    selection: Color32,
}

const LIGHT: ThemeColours = ThemeColours {
    text: Color32::from_rgb(36, 42, 52),
    accent: Color32::from_rgb(32, 96, 176),
    warning: Color32::from_rgb(166, 96, 0),
    failure: Color32::from_rgb(168, 32, 40),
    failure_background: Color32::from_rgb(255, 244, 242),
    separator: Color32::from_rgb(218, 222, 228),
    residual: Color32::from_rgb(0, 140, 96),
    background: Color32::WHITE,
    panel: Color32::from_rgb(246, 247, 249),
    weak_text: Color32::from_rgb(104, 112, 124),
    control: Color32::from_rgb(232, 235, 240),
    strong_control: Color32::from_rgb(212, 217, 226),
    selection: Color32::from_rgb(208, 225, 248),
};

const DARK: ThemeColours = ThemeColours {
    text: Color32::from_rgb(226, 230, 236),
    accent: Color32::from_rgb(132, 184, 255),
    warning: Color32::from_rgb(240, 180, 84),
    failure: Color32::from_rgb(255, 140, 136),
    failure_background: Color32::from_rgb(62, 32, 36),
    separator: Color32::from_rgb(60, 66, 77),
    residual: Color32::from_rgb(76, 204, 156),
    background: Color32::from_rgb(26, 29, 35),
    panel: Color32::from_rgb(36, 40, 48),
    weak_text: Color32::from_rgb(156, 164, 177),
    control: Color32::from_rgb(54, 60, 71),
    strong_control: Color32::from_rgb(74, 81, 95),
    selection: Color32::from_rgb(40, 70, 112),
};

/// The theme in use. A process has only one window, so this saves passing its colours to every widget.
static IS_DARK: AtomicBool = AtomicBool::new(false);

/// The colours of the theme that was last applied.
pub fn theme_colours() -> &'static ThemeColours {
    if IS_DARK.load(Ordering::Relaxed) { &DARK } else { &LIGHT }
}

/// Styles every panel for the light or the dark theme.
pub fn apply(context: &egui::Context, is_dark: bool) {
    IS_DARK.store(is_dark, Ordering::Relaxed);
    let mut fonts = egui::FontDefinitions::default();
    fonts.font_data.insert("Inter".into(), Arc::new(egui::FontData::from_static(FONT)));
    fonts.families.entry(FontFamily::Proportional).or_default().insert(0, "Inter".into());
    context.set_fonts(fonts);
    context.set_theme(egui::Theme::from_dark_mode(is_dark));
    // Half a second is what desktops allow. With egui's shorter default, one slow frame would break a double click.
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
        // A floating scroll bar is hidden until it is touched, so nothing would show that a panel has more below.
        style.spacing.scroll =
            egui::style::ScrollStyle { bar_width: 4.0, bar_inner_margin: 3.0, ..egui::style::ScrollStyle::solid() };
        // Nothing blinks or fades, so that the window can sleep.
        style.animation_time = 0.0;
        style.visuals.text_cursor.blink = false;
        set_colours(&mut style.visuals, theme_colours());
    });
}

fn set_colours(visuals: &mut egui::Visuals, colours: &ThemeColours) {
    visuals.panel_fill = colours.panel;
    visuals.window_fill = colours.background;
    visuals.weak_text_color = Some(colours.weak_text);
    visuals.text_edit_bg_color = Some(colours.control);
    visuals.selection.bg_fill = colours.selection;
    visuals.selection.stroke.color = colours.accent;
    visuals.extreme_bg_color = colours.background;
    visuals.window_stroke.color = colours.strong_control;
    // Bevy blends in linear light, where dark text on a light background would look thin.
    visuals.text_options.color_transfer_function = match visuals.dark_mode {
        true => egui::epaint::FontColorTransferFunction::Gamma(0.9),
        false => egui::epaint::FontColorTransferFunction::TwoCoverageMinusCoverageSq,
    };
    // For the same reason a smoothed round corner gets a dark fringe.
    visuals.window_corner_radius = egui::CornerRadius::ZERO;
    visuals.menu_corner_radius = egui::CornerRadius::ZERO;
    let widgets = &mut visuals.widgets;
    for state in [
        &mut widgets.noninteractive,
        &mut widgets.inactive,
        &mut widgets.hovered,
        &mut widgets.active,
        &mut widgets.open,
    ] {
        state.corner_radius = egui::CornerRadius::ZERO;
        state.fg_stroke.color = colours.text;
    }
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, colours.separator);
    widgets.inactive.weak_bg_fill = colours.control;
    widgets.inactive.bg_fill = colours.strong_control;
    widgets.hovered.weak_bg_fill = colours.strong_control;
    widgets.open.weak_bg_fill = colours.strong_control;
}
