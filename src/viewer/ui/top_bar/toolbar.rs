//! The right half of the top bar: the viewpoint, the overlay with its parameters, and the cut.

use bevy_egui::egui::{self, Ui};

use crate::analysis::fields::{Parameter, ParameterValue, ParameterValues};
use crate::analysis::{Cut, CutRange};
use crate::model::Axis;
use crate::scene::{Cutaway, Overlay, View, Viewpoint};
use crate::text::rounded;
use crate::viewer::render::SceneDisplay;
use crate::viewer::ui::actions::{colour_by, look_from, overlays};
use crate::viewer::ui::widgets::{checkbox, dropdown, number_field};

/// The names of [`Viewpoint::NAMED`] in the menu.
const VIEWPOINTS: [&str; 9] = ["Isometric", "Dimetric", "Trimetric", "Front", "Back", "Left", "Right", "Top", "Bottom"];

/// The controls of the view in the top bar.
#[derive(Default)]
pub struct Toolbar {
    /// The range of the cut's slider, with the kind of cut, the version of the parts and the row setting that it is for.
    cut_range: Option<((Cut, u64, bool), CutRange)>,
}

impl Toolbar {
    /// Shows the controls, which edit the display's view.
    pub fn show(&mut self, ui: &mut Ui, display: &mut SceneDisplay) {
        viewpoint_controls(ui, &mut display.view);
        overlay_controls(ui, display);
        if let Some((cut, is_new)) = cut_menu(ui, display) {
            self.cut_position(ui, display, cut, is_new);
        }
    }

    /// Shows where a plane or cylinder of this `kind` lies. A new one starts in the middle of the model.
    fn cut_position(&mut self, ui: &mut Ui, display: &mut SceneDisplay, kind: Cut, is_new: bool) {
        let key = (kind, display.parts_version, display.view.row);
        self.cut_range.take_if(|(known, _)| *known != key);
        let parts = display.meshed_parts.iter().map(|meshed_part| &*meshed_part.built.part);
        let (_, range) = *self.cut_range.get_or_insert_with(|| (key, CutRange::of(parts, kind, display.view.row)));
        if range.min > range.max {
            return;
        }
        let before = display.view.section_cut().filter(|_| !is_new).map(Cut::value);
        let mut value = before.unwrap_or(rounded(range.middle(), 4));
        ui.spacing_mut().slider_width = 130.0;
        let slider = egui::Slider::new(&mut value, range.min..=range.max);
        ui.add(slider.show_value(false).clamping(egui::SliderClamping::Never)).on_hover_text("Where the cut lies");
        let unit = if matches!(kind, Cut::Angle(_)) { "°".into() } else { format!(" {}", display.units) };
        ui.add(number_field(&mut value, (range.max - range.min) / 400.0).suffix(unit));
        if before.is_some_and(|before| before != value) {
            // The camera is held, or it would be fitted again at every step of the slider.
            display.view.focus = Some(display.any_composition().camera.focus);
        }
        display.view.cut = Some(Cutaway::At(kind.at(value)));
        checkbox(ui, &mut display.view.whole, "Line only", "Draws where the cut runs, and leaves the part whole");
    }
}

fn viewpoint_controls(ui: &mut Ui, view: &mut View) {
    let viewpoints: Vec<(Viewpoint, &str)> = Viewpoint::NAMED.iter().map(|(named, _)| *named).zip(VIEWPOINTS).collect();
    let mut from = view.from;
    if dropdown(
        ui,
        "Where the model is seen from. The keys 1 to 9 pick a view",
        96.0,
        &mut from,
        &viewpoints,
        "Free view",
    ) {
        look_from(view, from);
    }
    if ui.button("Fit").on_hover_text("Shows the whole model (F)").clicked() {
        view.focus = None;
    }
}

/// The menu of the overlays that apply to the model, and a control for each parameter of the chosen one.
fn overlay_controls(ui: &mut Ui, display: &mut SceneDisplay) {
    let meshed_parts = &display.meshed_parts;
    let has_layers = meshed_parts.iter().any(|meshed_part| meshed_part.volume.is_some());
    let name = |overlay: Overlay| if overlay == Overlay::None && has_layers { "By layer" } else { overlay.name() };
    let parts = meshed_parts.iter().flat_map(|meshed_part| [&*meshed_part.original.part, &*meshed_part.built.part]);
    let offered: Vec<_> = overlays(parts).into_iter().map(|overlay| (overlay, name(overlay))).collect();
    let mut overlay = display.view.overlay;
    let hint = "What colours the surface. O steps through the overlays";
    if dropdown(ui, hint, 152.0, &mut overlay, &offered, display.view.overlay.name()) {
        colour_by(&mut display.view, overlay);
    }
    let Some(first_part) = display.shown().next().map(|meshed_part| meshed_part.original.part.clone()) else { return };
    for parameter in overlay.field().into_iter().flat_map(|field| field.parameters) {
        parameter_control(ui, parameter, parameter.default_for(&first_part), &mut display.view.parameters);
    }
}

/// A button that shows a parameter's value, and opens a small panel in which to edit it or return it to its default.
fn parameter_control(ui: &mut Ui, parameter: &Parameter, default: ParameterValue, values: &mut ParameterValues) {
    let given = values.get(parameter);
    let value = given.unwrap_or(default);
    let text = format!("{} {}{}", parameter.label, value.caption(), if given.is_none() { " (auto)" } else { "" });
    let button = ui.button(text).on_hover_text(parameter.help);
    egui::Popup::menu(&button).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        let mut edited = value;
        // An edit is taken only if a scene could hold it, which a direction of zero length is not.
        if value_editor(ui, &mut edited) && parameter.parse(&edited.to_string()).is_ok() {
            values.set(parameter, Some(edited));
        }
        if ui.add_enabled(given.is_some(), egui::Button::new("Reset to auto")).clicked() {
            values.set(parameter, None);
        }
    });
}

/// Shows the fields of a value, and for a direction a button for each axis. Returns whether it was edited.
fn value_editor(ui: &mut Ui, value: &mut ParameterValue) -> bool {
    const DRAG_STEP: f64 = 0.01;
    let direction = match value {
        ParameterValue::Number(value) => return ui.add(number_field(value, DRAG_STEP)).changed(),
        ParameterValue::Direction(direction) => direction,
    };
    let mut is_edited = false;
    ui.horizontal(|ui| {
        for (axis, component) in Axis::ALL.into_iter().zip(direction.iter_mut()) {
            let field = number_field(component, DRAG_STEP).prefix(format!("{} ", axis.letter()));
            is_edited |= ui.add(field).on_hover_text("Any length will do, but not all three may be zero").changed();
        }
    });
    ui.horizontal(|ui| {
        for along_axis in Axis::ALL.into_iter().flat_map(|axis| [1.0, -1.0].map(|sign| axis.direction() * sign)) {
            if ui.button(ParameterValue::Direction(along_axis).caption()).clicked() {
                // Adding zero turns the negative zeros into plain ones.
                *direction = along_axis.add_scalar(0.0);
                is_edited = true;
            }
        }
    });
    is_edited
}

/// The menu of the kinds of cut. If the cut has a position to set, returns its kind and whether that was just chosen.
fn cut_menu(ui: &mut Ui, display: &mut SceneDisplay) -> Option<(Cut, bool)> {
    let facing_normal = match display.view.section_cut() {
        Some(Cut::Plane(normal, _)) => normal,
        _ => display.any_composition().camera.frame.toward.map(|component| (component * 1e3).round() / 1e3),
    };
    // A kind of cut is represented by that cut at the position 0.
    let [x, y, z] = Axis::ALL.map(|axis| Some(Cutaway::At(Cut::Across(axis, 0.0))));
    let kinds = [
        (None, "No cut"),
        (Some(Cutaway::Quarter), "Quarter cut"),
        (Some(Cutaway::Half), "Half cut"),
        (Some(Cutaway::At(Cut::Radius(0.0))), "Cut at radius"),
        (x, "Cut at x"),
        (y, "Cut at y"),
        (z, "Cut at z"),
        (Some(Cutaway::At(Cut::Angle(0.0))), "Cut at angle"),
        (Some(Cutaway::At(Cut::Plane(facing_normal, 0.0))), "Cut facing me"),
    ];
    let mut kind = display.view.section_cut().map(|cut| Cutaway::At(cut.at(0.0))).or(display.view.cut);
    let is_new = dropdown(ui, "Cuts the model open, and shows the section below", 112.0, &mut kind, &kinds, "");
    let positioned = kind.and_then(Cutaway::at);
    if is_new && positioned.is_none() {
        display.view.cut = kind;
        display.view.whole = false;
    }
    positioned.map(|cut| (cut, is_new))
}
