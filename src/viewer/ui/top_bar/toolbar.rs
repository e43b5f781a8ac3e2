//! The right half of the top bar: viewpoint, overlay and cut.

use bevy_egui::egui::{self, Ui};

use crate::analysis::{Cut, CutRange};
use crate::model::Axis;
use crate::scene::{Cutaway, Overlay, Viewpoint};
use crate::text::rounded;
use crate::viewer::render::SceneDisplay;
use crate::viewer::ui::actions::{colour_by, look_from, overlays};
use crate::viewer::ui::widgets::{choice, number, tick};

const VIEWPOINTS: [&str; 9] = ["Isometric", "Dimetric", "Trimetric", "Front", "Back", "Left", "Right", "Top", "Bottom"];

const OVERLAYS: [(Overlay, &str); 18] = [
    (Overlay::None, "Plain"),
    (Overlay::Deviation, "Deviation"),
    (Overlay::Material, "Material"),
    (Overlay::Angle, "Fibre angle"),
    (Overlay::Plies, "Number of plies"),
    (Overlay::Slippage, "Slippage"),
    (Overlay::Bridging, "Bridging"),
    (Overlay::Gaps, "Gaps and overlaps"),
    (Overlay::Steering, "Steering radius"),
    (Overlay::Normals, "Normals"),
    (Overlay::Gaussian, "Gaussian curvature"),
    (Overlay::Mean, "Mean curvature"),
    (Overlay::K1, "Curvature k₁"),
    (Overlay::K2, "Curvature k₂"),
    (Overlay::Radius, "Least radius"),
    (Overlay::Fairness, "Fairness"),
    (Overlay::Zebra, "Zebra"),
    (Overlay::Thickness, "Wall thickness"),
];

#[derive(Default)]
pub struct Toolbar {
    /// For a kind of cut, the parts on show and whether as a row.
    reach: Option<((Cut, u64, bool), CutRange)>,
}

impl Toolbar {
    pub fn show(&mut self, ui: &mut Ui, display: &mut SceneDisplay) {
        let has_layers = display.meshed_parts.iter().any(|meshed_part| meshed_part.volume.is_some());
        let meaningful = overlays(
            display.meshed_parts.iter().flat_map(|meshed_part| [&*meshed_part.whole.part, &*meshed_part.built.part]),
        );
        let mut offered: Vec<_> = OVERLAYS.into_iter().filter(|(overlay, _)| meaningful.contains(overlay)).collect();
        if has_layers {
            offered[0].1 = "By layer";
        }
        let view = &mut display.view;
        let (mut from, mut overlay) = (view.from, view.overlay);
        let viewpoints: Vec<(Viewpoint, &str)> =
            Viewpoint::NAMED.iter().map(|(named, _)| *named).zip(VIEWPOINTS).collect();
        if choice(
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
        if choice(ui, "What colours the surface. O steps through the overlays", 152.0, &mut overlay, &offered, "") {
            colour_by(view, overlay);
        }
        self.cut_controls(ui, display);
    }

    fn cut_controls(&mut self, ui: &mut Ui, display: &mut SceneDisplay) {
        let normal = match display.view.level_cut() {
            Some(Cut::Plane(normal, _)) => normal,
            _ => display.any_composition().camera.frame.toward.map(|component| (component * 1e3).round() / 1e3),
        };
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
            (Some(Cutaway::At(Cut::Plane(normal, 0.0))), "Cut facing me"),
        ];
        let mut kind = display.view.level_cut().map(|cut| Cutaway::At(cut.at(0.0))).or(display.view.cut);
        let is_new = choice(ui, "Cuts the model open, and shows the section below", 112.0, &mut kind, &kinds, "");
        let Some(Cutaway::At(kind)) = kind else {
            if is_new {
                (display.view.cut, display.view.whole) = (kind, false);
            }
            return;
        };
        let key = (kind, display.parts_version, display.view.row);
        self.reach.take_if(|(known, _)| *known != key);
        let (_, reach) = *self.reach.get_or_insert_with(|| {
            (
                key,
                CutRange::of(
                    display.meshed_parts.iter().map(|meshed_part| &*meshed_part.built.part),
                    kind,
                    display.view.row,
                ),
            )
        });
        if reach.min > reach.max {
            return;
        }
        let middle = rounded(reach.middle(), 4);
        let mut value = display.view.level_cut().filter(|_| !is_new).map_or(middle, Cut::value);
        ui.spacing_mut().slider_width = 130.0;
        ui.add(
            egui::Slider::new(&mut value, reach.min..=reach.max)
                .show_value(false)
                .clamping(egui::SliderClamping::Never),
        )
        .on_hover_text("Where the cut lies");
        let unit = if matches!(kind, Cut::Angle(_)) { "°".into() } else { format!(" {}", display.units) };
        ui.add(number(&mut value, (reach.max - reach.min) / 400.0).suffix(unit));
        if !is_new && Some(value) != display.view.level_cut().map(Cut::value) {
            // The view would otherwise be fitted anew at every step of the slider.
            display.view.focus = Some(display.any_composition().camera.focus);
        }
        display.view.cut = Some(Cutaway::At(kind.at(value)));
        tick(ui, &mut display.view.whole, "Line only", "Draws where the cut runs, and leaves the part whole");
    }
}
